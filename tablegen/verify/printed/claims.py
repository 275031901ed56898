"""Printed thicknesses, approval numbers and dates against the product's."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from tablegen.catalog.model import Product
from tablegen.statements.model import ApprovalNumber, Dated, Statement, Thicknesses
from tablegen.statements.reading import quoted
from tablegen.verify.printed.verdicts import Verdict, differing
from tablegen.verify.recognise import same_number
from tablegen.wording import Message

_ISSUED_WITHIN = 180  # days


def check_thicknesses(listed: Thicknesses, product: Product, tabulated: set[float]) -> Verdict:
    """A thickness that has a table gets its finding there."""
    values = [figure.value for figure in listed.values]
    unknown = [figure for figure in listed.values if figure.value not in product.thicknesses]
    approved = [each for each in product.thicknesses if each not in product.unapproved_thicknesses]
    if unknown:
        texts = [figure.text for figure in unknown]
        sentence = Message(
            "printed.thickness", text=quoted(listed.place), values=texts, count=len(texts), known=approved
        )
        # A footnote may well say that it has no approval.
        verdict = differing(listed, "printed-thickness", not all(each.marked for each in unknown), sentence)
        return verdict._replace(findings=()) if {each.value for each in unknown} <= tabulated else verdict
    if len(set(values)) < len(values):
        return differing(
            listed, "printed-thickness", False, Message("printed.thickness_twice", text=quoted(listed.place))
        )
    return Verdict(listed, "confirmed")


def check_number(printed: ApprovalNumber, product: Product) -> Verdict | None:
    """The finding is `wrong-approval-number`."""
    if product.approval is None or product.approval.number is None:
        return None
    if same_number(product.approval.number, printed.number):
        return Verdict(printed, "confirmed")
    return Verdict(printed, "differing", carried=Message("statement.plain", text=product.approval.number))


def check_date(
    dated: Dated, product: Product, statements: Sequence[Statement], is_approval: bool
) -> Verdict | None:
    basis = product.approval if is_approval or dated.of_approval else product.datasheet
    own: date | None = getattr(basis, dated.role, None)
    if own is None and dated.role == "issued" and dated.of_approval and not is_approval:
        # "Approval of 2 May 2024": it was issued about when its validity begins.
        own = basis.valid_from if basis else None
        if own and abs((dated.day - own).days) <= _ISSUED_WITHIN:
            return None
    if own is None:
        return None
    if dated.agrees_with(own):
        return Verdict(dated, "confirmed")
    if is_approval and dated.day in _superseded(statements, product):
        return None
    carried = Message("statement.plain", text=own)
    sentence = Message(
        "printed.date", text=quoted(dated.place), role=Message(f"statement.{dated.role}"), carried=carried
    )
    longer = dated.role != "issued" and (dated.day > own) == (dated.role == "valid_until")
    verdict = differing(dated, "printed-date", longer, sentence, carried=carried)
    if basis is product.datasheet:  # a new edition rightly has a new date
        return verdict._replace(
            findings=tuple(replace(each, severity="note", correction=None) for each in verdict.findings)
        )
    return verdict


def periods(statements: Sequence[Statement]) -> list[tuple[date, date]]:
    dates = [each for each in statements if isinstance(each, Dated)]
    starts, ends = (
        [each.day for each in dates if each.role == role] for role in ("valid_from", "valid_until")
    )
    return list(zip(starts, ends, strict=False))


def _superseded(statements: Sequence[Statement], product: Product) -> set[date]:
    """The dates of an earlier decision that is bound in behind the renewal which the product file carries."""
    approval, found = product.approval, periods(statements)
    if approval is None or len(found) < 2:
        return set()
    current = {approval.valid_from, approval.valid_until}
    issued = [each.day for each in statements if isinstance(each, Dated) and each.role == "issued"]
    earlier = [
        (start, end)
        for start, end in found
        if not current & {start, end} and start < end < (approval.valid_until or end)
    ]
    # Its date of issue is repeated on each of its pages.
    repeated = {day for day in issued if issued.count(day) > 1 and any(day <= end for _, end in earlier)}
    return {day for period in earlier for day in period} | repeated
