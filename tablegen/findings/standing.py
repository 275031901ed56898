"""Findings about the approval itself: its validity, and whether there is one to compare with."""

from collections.abc import Iterator
from datetime import date

from tablegen.catalog.model import Product
from tablegen.findings.report import Finding
from tablegen.wording import Message


def approval_standing(product: Product, as_of: date) -> Iterator[Finding]:
    approval = product.approval
    for warning in product.warnings:
        rule = "doubtful-formula" if warning in product.doubts else "unconfirmed-product"
        yield Finding(rule, "warning", (warning,))
    if product.inferred:
        yield Finding("inferred-product", "warning", (Message("finding.inferred"),))
    elif "approval" not in product.bases:
        sentence = (
            Message("finding.number_only", number=approval.number) if approval else Message("finding.none")
        )
        yield Finding("no-approval-on-record", "note", (sentence,))
    if approval and approval.valid_until and as_of > approval.valid_until:
        yield Finding(
            "approval-expired",
            "warning",
            (Message("finding.expired", number=approval.number, until=approval.valid_until, as_of=as_of),),
            clause=Message("finding.validity", number=approval.number),
            correction=Message("finding.look_for_renewal"),
            subject=f"{approval.number} until {approval.valid_until}",
        )
    if approval and approval.valid_from and as_of < approval.valid_from:
        yield Finding(
            "approval-not-yet-valid",
            "warning",
            (Message("finding.not_yet", number=approval.number, since=approval.valid_from, as_of=as_of),),
            clause=Message("finding.validity", number=approval.number),
            correction=Message("finding.look_for_earlier"),
            subject=f"{approval.number} from {approval.valid_from}",
        )
