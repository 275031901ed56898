"""What a product file attributes to its approval, and the approval's text does not bear out."""

from collections.abc import Iterator, Sequence

from tablegen.catalog.laws import HOLE_VARIABLES
from tablegen.catalog.model import Product, Shape
from tablegen.findings.report import Severity
from tablegen.statements.chains import names_in
from tablegen.statements.model import ApprovalNumber, Dated, Formula, SizeLimit, Statement, Thicknesses
from tablegen.statements.reading import Reading
from tablegen.statements.trees import joined
from tablegen.verify.printed.formulas import bearings_for
from tablegen.verify.printed.limits import families, offered, single_limits
from tablegen.verify.printed.reference import Reference, branch_reading
from tablegen.wording import Message

Missing = tuple[Reading, Severity]


def not_found(product: Product, statements: Sequence[Statement]) -> Iterator[Missing]:
    """A resistance or a thickness without support is an error. A limit without one only withholds sizes."""
    reference, approval = Reference(product, "approval", statements), product.approval
    yield from _formulas(reference, [each for each in statements if isinstance(each, Formula)])
    yield from _limits(reference, statements)
    printed = {figure.value for each in statements if isinstance(each, Thicknesses) for figure in each.values}
    ranged = any(isinstance(each, SizeLimit) and names_in(each.condition) == {"t"} for each in statements)
    lacking = [
        each for each in product.thicknesses if each not in {*printed, *product.unapproved_thicknesses}
    ]
    if lacking and (printed or not ranged):
        words = (Message("statement.millimetres", values=lacking),)
        yield Reading("thicknesses", Message("statement.thicknesses"), words=words), "error"
    if approval and not any(isinstance(each, ApprovalNumber) for each in statements):
        words = (Message("statement.plain", text=approval.number),)
        yield Reading("number", Message("statement.number"), words=words), "warning"
    for role in ("issued", "valid_from", "valid_until"):
        if (day := getattr(approval, role, None)) and not any(
            isinstance(s, Dated) and s.role == role for s in statements
        ):
            entry = Reading(
                "date", Message(f"statement.{role}"), words=(Message("statement.plain", text=day),)
            )
            yield entry, "note" if role == "issued" else "warning"


def _formulas(reference: Reference, printed: Sequence[Formula]) -> Iterator[Missing]:
    for law, branches in reference.product.bases["approval"].laws.items():
        for branch in branches:
            when = branch.when.tree if branch.when else None
            alike = [
                each
                for each in printed
                if each.law == law and (branch.variant is None or each.variant in {None, branch.variant})
            ]
            overlaps = (
                (bearings.holds(each.when) & bearings.holds(when) & bearings.permitted).any()
                for each in alike
                if not (each.shapes and branch.shapes) or set(each.shapes) & set(branch.shapes)
                for bearings in bearings_for(each, reference)
            )
            if not any(overlaps):
                yield branch_reading(law, branch), "error" if law in {"sigma_Rd", "alpha"} else "note"


def _limits(reference: Reference, statements: Sequence[Statement]) -> Iterator[Missing]:
    printed = [each for each in statements if isinstance(each, SizeLimit)]
    stresses = [each for each in statements if isinstance(each, Formula) and each.law == "sigma_Rd"]
    for limit in single_limits(reference.product.bases["approval"].limits):
        condition, holes = limit.condition.tree, bool(limit.condition.names & HOLE_VARIABLES)
        shapes: Sequence[Shape] = ["round"] if "D" in limit.condition.names else limit.shapes
        bearings = next(reference.bearings(limit.variant, shapes, holes))
        through = offered(bearings, printed)
        ranges = [each.when for each in stresses if each.variant in {None, bearings.rules.variant_id}]
        if ranges and all(ranges):
            through &= bearings.holds(joined("or", filter(None, ranges)))
        spoken_of = any(families(condition) & families(tree) for tree in reference.conditions)
        if not spoken_of and (through & ~bearings.holds(condition)).any():
            yield Reading("limit", Message("statement.limit"), condition), "note"
