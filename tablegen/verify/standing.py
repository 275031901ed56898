"""Findings about the approval itself: its number, its validity, and whether there is one to compare with."""

from collections.abc import Iterator
from datetime import date

from tablegen.catalog.model import Product
from tablegen.read.document import Document
from tablegen.verify.recognise import same_number
from tablegen.verify.report import Finding
from tablegen.wording import Message


def approval_numbers(document: Document, product: Product) -> Iterator[Finding]:
    if product.approval is None:
        return
    own = product.approval.number
    foreign = [number for number in document.approval_numbers if not same_number(own, number)]
    # Beside the right number, another may belong to an accessory.
    alone = len(foreign) == len(document.approval_numbers)
    for number in foreign:
        yield Finding(
            "wrong-approval-number",
            "error" if alone else "warning",
            (Message("finding.approval_number", found=number, product=product.name, number=own),),
            correction=Message("finding.print_value", value=own),
            subject=number,
        )


def approval_standing(product: Product, as_of: date) -> Iterator[Finding]:
    approval = product.approval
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
