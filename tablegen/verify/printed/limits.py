"""Printed size limits against the product's, by the bearings that each lets through."""

from collections.abc import Iterator, Sequence
from functools import cache

import polars as pl

from tablegen.catalog.laws import HOLE_VARIABLES
from tablegen.catalog.model import Limit, Product
from tablegen.formula.expression import Expression
from tablegen.formula.scalar import as_function
from tablegen.formula.tree import Comparison, Name, Node
from tablegen.statements.chains import names_in
from tablegen.statements.model import Figure, Part, SizeLimit
from tablegen.statements.reading import quoted
from tablegen.statements.trees import comparisons, operands_of
from tablegen.verify.printed.bearings import Bearings
from tablegen.verify.printed.reference import Reference
from tablegen.verify.printed.verdicts import Verdict, differing
from tablegen.wording import Message

Family = tuple[frozenset[str], bool]


def check_limit(limit: SizeLimit, reference: Reference, printed: Sequence[SizeLimit]) -> Verdict:
    holes = bool(names_in(limit.condition) & HOLE_VARIABLES)
    if beyond := _beyond_thicknesses(limit, reference.product):
        return beyond
    verdicts = [
        _too_lax(limit, bearings, printed) or _too_strict(limit, bearings)
        for bearings in reference.bearings(limit.variant, limit.shapes, holes)
    ]
    # A variant's range is repeated under its tables, without the variant's name.
    of_a_variant = names_in(limit.condition) <= {"S", "n"} and not all(verdicts)
    return next((each for each in verdicts if each and not of_a_variant), Verdict(limit, "confirmed"))


def _beyond_thicknesses(limit: SizeLimit, product: Product) -> Verdict | None:
    """ "From 5 to 30 mm" offers both its ends, unless the approval itself gives only such a range."""
    ranged = product.approval and any(each.condition.names == {"t"} for each in product.approval.limits)
    match limit.condition:
        case Comparison((Name("t"), Figure() as end) | (Figure() as end, Name("t")), ("<=" | ">=",)) if (
            not ranged
        ):
            if not product.thicknesses[0] <= end.value <= product.thicknesses[-1]:
                facts = {"values": [end.text], "count": 1, "known": product.thicknesses}
                return differing(
                    limit,
                    "printed-thickness",
                    True,
                    Message("printed.thickness", text=quoted(limit.place), **facts),
                )
    return None


def single_limits(limits: Sequence[Limit]) -> Iterator[Limit]:
    """ "a >= 50 and b >= 100" is two limits, and so is "100 <= a <= 1200"."""
    for limit in limits:
        for tree in operands_of("and", limit.condition.tree) if limit.kind == "stated" else ():
            for link in comparisons(tree) if isinstance(tree, Comparison) else [tree]:
                yield Limit(Expression("", link), limit.source, limit.basis, limit.shapes, limit.variant)


def offered(bearings: Bearings, printed: Sequence[SizeLimit]) -> pl.Series:
    """The bearings that the document's limits let through."""
    return bearings.all_hold(
        limit.condition
        for limit in printed
        if bearings.shape in (limit.shapes or [bearings.shape])
        and limit.variant in {None, bearings.rules.variant_id}
        if bearings.holes or not names_in(limit.condition) & HOLE_VARIABLES
    )


@cache
def _family(link: Comparison) -> Family:
    """Its variables, and whether it bounds the first from below: a ≥ 5·t and t ≤ a/4 are of one family."""
    names = names_in(link)
    return frozenset(names), bool(names) and bool(
        as_function(link)(dict.fromkeys(names, 50.0) | {min(names): 1e9})
    )


def families(condition: Node) -> set[Family]:
    return {_family(link) for link in comparisons(condition) if link.relations[0] not in {"=", "!="}}


def _counterparts(limit: SizeLimit, bearings: Bearings) -> list[Limit]:
    own = single_limits(bearings.binding(bearings.rules.limits))
    alike = [each for each in own if families(each.condition.tree) & families(limit.parts[0].comparison)]
    return [each for each in alike if bool(each.condition.names & HOLE_VARIABLES) == bearings.holes]


def _too_lax(limit: SizeLimit, bearings: Bearings, printed: Sequence[SizeLimit]) -> Verdict | None:
    """A document need not print every limit, so only those that it speaks of are held against it."""
    through = offered(bearings, printed)
    # A limit for some thicknesses says nothing about the others.
    binds = bearings.frame["t"].is_in(
        bearings.frame["t"].filter(~bearings.holds(limit.condition)).unique().implode()
    )
    through = through & binds if binds.any() else through
    for own in _counterparts(limit, bearings):
        beyond = through & ~bearings.holds(own.condition.tree)
        # The family of a limit may be only a condition in another, as b ≥ 100 is in "a ≥ 50 if b ≥ 100".
        first = next(comparisons(own.condition.tree))
        leads = _family(first) in families(limit.parts[0].comparison) or first.relations[0] in {"=", "!="}
        if leads and beyond.any():
            return _verdict(limit, bearings, own, beyond, lax=True)
    return None


def _too_strict(limit: SizeLimit, bearings: Bearings) -> Verdict | None:
    withheld = bearings.permitted & ~bearings.holds(limit.condition)
    if not withheld.any():
        return None
    return _verdict(limit, bearings, next(iter(_counterparts(limit, bearings)), None), withheld, lax=False)


def _verdict(limit: SizeLimit, bearings: Bearings, own: Limit | None, mask: pl.Series, lax: bool) -> Verdict:
    place = _odd_part(limit, bearings, own).place
    names = names_in(limit.condition) | (own.condition.names if own else set())
    at = bearings.described(bearings.plainest(mask), names)
    first = (
        Message("printed.differs", text=quoted(place), carried=own, source=own.source)
        if own
        else Message("printed.limit_unknown", text=quoted(place))
    )
    second = Message("printed.limit_lax" if lax else "printed.limit_strict", at=at)
    return differing(limit, "printed-limit", lax, first, second, carried=own, place=place)


def _odd_part(limit: SizeLimit, bearings: Bearings, own: Limit | None) -> Part:
    """The first comparison that the product's limit does not have."""
    truths = [bearings.holds(link) for link in comparisons(own.condition.tree)] if own else []
    for part in limit.parts:
        truth = bearings.holds(part.comparison)
        if not any(truth.equals(each) or truth.equals(~each) for each in truths):
            return part
    return limit.parts[0]
