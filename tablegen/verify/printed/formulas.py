"""Printed formulas and headlines against the product's laws, by value over the permitted sizes."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from tablegen.catalog.laws import LAWS
from tablegen.catalog.model import Branch, Shape
from tablegen.formula.tree import Call, Name, Node, Number, walk
from tablegen.numbers import round_printed
from tablegen.statements.chains import names_in
from tablegen.statements.model import Figure, Formula, Headline, Statement
from tablegen.statements.reading import quoted, reading
from tablegen.statements.trees import comparisons
from tablegen.verify.printed.bearings import Bearings
from tablegen.verify.printed.reference import Reference, branch_reading
from tablegen.verify.printed.verdicts import Verdict, differing, not_compared
from tablegen.wording import Message

_SAME = 1e-9
# Of the value: 5.66 is another spelling of 4·√2.
_SAME_BUT_FOR_A_ROOT = 2e-3
# Too little of these is unsafe; of all other laws, too much.
ACTIONS = {"obliquity", "unevenness", "unevenness_factor", "min_pressure", "horizontal_force"}
ACTIONS |= {law for law in LAWS if law.startswith("Z_")}


class Difference(NamedTuple):
    """Where a printed formula is furthest from a law, on the unsafe side if it is there at all."""

    row: int
    printed: float
    expected: float

    @property
    def percent(self) -> float:
        return 100 * (self.printed / self.expected - 1) if self.expected else 100.0


def bearings_for(formula: Formula, reference: Reference) -> Iterator[Bearings]:
    law = formula.law
    shapes: tuple[Shape, ...] = formula.shapes
    if "round" in law or "D" in names_in(formula.tree):
        shapes = ("round",)
    elif law.startswith("S_"):
        shapes = ("strip",) if law == "S_strip" else ("rectangle",)
    return reference.bearings(formula.variant, shapes, law.endswith("_holes"))


def difference(formula: Formula, law: Sequence[Branch], bearings: Bearings) -> Difference | None:
    printed, expected = bearings.value(formula.tree, formula.cap), bearings.values(law)
    irrational = {_is_irrational(tree) for tree in (formula.tree, *(branch.formula.tree for branch in law))}
    tolerance = _SAME_BUT_FOR_A_ROOT if len(irrational) > 1 else _SAME
    gap = (
        (printed.fill_null(0) - expected) / expected.abs().clip(_SAME) * (-1 if formula.law in ACTIONS else 1)
    )
    apart = bearings.permitted & bearings.holds(formula.when) & (gap.abs() > tolerance).fill_null(False)
    if (product := bearings.rules.product).inferred:
        # A fitted law is known only as closely as its tables are printed.
        apart &= (printed - expected).abs().fill_null(0) > 10.0 ** -product.tables.decimals.get(
            formula.law, 1
        )
    if not apart.any():
        return None
    gaps = gap.filter(apart)
    worst = float(gaps.max() if (gaps > 0).any() else gaps.min())  # type: ignore[arg-type]
    row = bearings.plainest(apart & (gap / worst > 0.98))
    return Difference(row, printed[row] or 0.0, expected[row])


def _is_irrational(tree: Node) -> bool:
    return any(
        node == Name("pi") or (isinstance(node, Call) and node.function == "sqrt") for node in walk(tree)
    )


def check_formula(formula: Formula, reference: Reference, statements: Sequence[Statement]) -> Verdict:
    if (
        formula.variant
        and reference.product.variants
        and formula.variant not in reference.product.variant_ids
    ):
        known = reference.product.variant_ids
        sentence = Message(
            "printed.variant", text=quoted(formula.place), variant=formula.variant, known=known
        )
        return differing(formula, "printed-formula", True, sentence)
    if headline := _as_headline(formula, reference):
        return check_headline(headline, reference)._replace(statement=formula)
    verdicts = [
        _against(_capped(formula, statements), each, statements) for each in bearings_for(formula, reference)
    ]
    # One that names no variant is right if it is any variant's.
    best = next((verdict for verdict in verdicts if verdict.status == "confirmed"), verdicts[0])
    return best._replace(statement=formula)


def _as_headline(formula: Formula, reference: Reference) -> Headline | None:
    """ "Load capacity: 14 N/mm²" names the most, where the product's law is no constant."""
    is_narrowed = formula.shapes or (formula.when and names_in(formula.when) != {"t"})
    if not isinstance(formula.tree, Figure) or is_narrowed:
        return None
    branches = [
        branch for rules in reference.rules(formula.variant) for branch in rules.laws.get(formula.law, ())
    ]
    if formula.law not in {"sigma_Rd", "alpha"} or not any(branch.formula.names for branch in branches):
        return None
    return Headline(formula.place, formula.law, formula.tree, formula.when, formula.variant)


def _capped(formula: Formula, statements: Sequence[Statement]) -> Formula:
    """A formula may leave its cap to a headline."""
    caps = [
        each.figure.value for each in statements if isinstance(each, Headline) and each.law == formula.law
    ]
    return formula._replace(cap=max(caps)) if caps and formula.cap is None and not formula.when else formula


def _against(formula: Formula, bearings: Bearings, statements: Sequence[Statement]) -> Verdict:
    rules = bearings.rules
    law = rules.laws.get(formula.law)
    if not law or not (bearings.holds(formula.when) & bearings.values(law).is_not_null()).any():
        if law and formula.when and formula.law == "sigma_Rd" and not bearings.holds(formula.when).any():
            sentence = Message("printed.range_empty", text=quoted(formula.place))
            return differing(formula, "printed-formula", False, sentence)
        return _range(formula, bearings, law or (), statements) or not_compared(formula)
    found = difference(formula, law, bearings)
    # A datasheet may quote the approval's formula beside its own.
    approved = rules.approval.laws.get(formula.law) if rules.approval and formula.when else None
    if found and approved and not difference(formula, approved, bearings):
        found, law = None, approved
    if not found:
        return _range(formula, bearings, law, statements) or Verdict(formula, "confirmed")
    return formula_differs(formula, bearings, law, found, "printed-formula")


def formula_differs(
    formula: Formula, bearings: Bearings, law: Sequence[Branch], found: Difference, rule: str
) -> Verdict:
    branch = bearings.branch_at(law, found.row)
    carried, names = branch_reading(formula.law, branch), names_in(formula.tree) | branch.names
    sentences = [
        Message("printed.differs", text=quoted(formula.place), carried=carried, source=branch.source)
    ]
    if names:
        sentences.append(
            Message(
                "printed.higher" if found.percent > 0 else "printed.lower",
                at=bearings.described(found.row, names),
                printed=_shown(found.printed),
                expected=_shown(found.expected),
                percent=abs(found.percent),
            )
        )
    unsafe = (found.percent > 0) != (formula.law in ACTIONS)
    return differing(formula, rule, unsafe, *sentences, carried=carried, percent=found.percent)


def _shown(value: float) -> float:
    return float(f"{value:.4g}")


def _range(
    formula: Formula, bearings: Bearings, law: Sequence[Branch], statements: Sequence[Statement]
) -> Verdict | None:
    """A formula that is right where it holds may still be given too wide or too narrow a range."""
    if (
        formula.when is None
        or formula.law not in {"sigma_Rd", "alpha"}
        or not law
        or bearings.rules.product.inferred
    ):
        return None
    for name, value in _just_inside(formula.when):
        for limit in bearings.binding(bearings.rules.limits):
            if limit.condition.names == {name} and not limit.condition.holds({name: value}):
                sentence = Message(
                    "printed.range_wider", text=quoted(formula.place), limit=limit, source=limit.source
                )
                return differing(formula, "printed-formula", True, sentence, carried=limit)
    pieces = _pieces(formula, statements)
    covered = pl.select(
        pl.any_horizontal(pl.lit(bearings.holds(each.when)).alias(str(at)) for at, each in enumerate(pieces))
    ).to_series()
    agrees = (bearings.value(formula.tree, formula.cap) - bearings.values(law)).abs() <= _SAME
    left_out = bearings.permitted & ~covered & agrees.fill_null(False)
    if not left_out.any() or (len(pieces) == 1 and names_in(formula.when) == {"t"}):
        return None
    row = bearings.plainest(left_out)
    branch = bearings.branch_at(law, row)
    carried, at = branch_reading(formula.law, branch), bearings.described(row, names_in(formula.when))
    sentence = Message(
        "printed.range_narrower", text=quoted(formula.place), carried=carried, source=branch.source, at=at
    )
    return differing(formula, "printed-formula", False, sentence, carried=carried)


def _just_inside(when: Node) -> Iterator[tuple[str, float]]:
    for link in comparisons(when):
        match link.operands, link.relations[0]:
            case (Name(name), Number(bound)), relation:
                upwards = ">" in relation
            case (Number(bound), Name(name)), relation:
                upwards = "<" in relation
            case _:
                continue
        step = 0 if "=" in relation else 1 if name == "n" else 1e-6
        if name in {"S", "n"} or relation == "=":
            yield name, bound + (step if upwards else -step)


def _pieces(formula: Formula, statements: Sequence[Statement]) -> list[Formula]:
    """The formulas of its law that stand together with it, and so are the pieces of one definition."""
    runs: list[list[Formula]] = [[]]
    for each in statements:
        if isinstance(each, Formula) and each.law != formula.law:
            runs.append([])
        elif isinstance(each, Formula) and each.variant in {None, formula.variant}:
            runs[-1].append(each)
    return next(run for run in runs if any(each.place == formula.place for each in run))


def check_headline(headline: Headline, reference: Reference) -> Verdict:
    """It should be the most that the formulas give: for all sizes, or for one thickness or variant."""
    peaks: list[float] = []
    for bearings in reference.bearings(headline.variant):
        values = bearings.values(bearings.rules.laws.get(headline.law, ()))
        meant = bearings.frame.select("t", value=values).filter(
            bearings.permitted & bearings.holds(headline.when)
        )
        peaks += meant.group_by("t").agg(pl.col("value").max())["value"].drop_nulls().to_list()
    if not peaks:
        return _unknown_thickness(headline, reference) or not_compared(headline)
    figure, top = headline.figure, min(peaks) if headline.when else max(peaks)
    rounded = {round_printed(peak, figure.decimals, "down") for peak in peaks}
    rounded |= {round_printed(peak, figure.decimals) for peak in peaks if figure.decimals}
    exceeds = figure.value > max(top + _SAME, round_printed(top, max(figure.decimals, 1)))
    if not exceeds and (figure.value in rounded or not _is_bounded(headline, reference)):
        return _unknown_thickness(headline, reference) or Verdict(headline, "confirmed")
    most = Message("printed.amount", value=_shown(top), unit=LAWS[headline.law].unit)
    sentence = Message(
        f"printed.headline_{'above' if exceeds else 'below'}", text=quoted(headline.place), most=most
    )
    percent = 100 * (figure.value / top - 1) if top else math.inf
    return differing(headline, "printed-headline", exceeds, sentence, carried=most, percent=percent)


def _is_bounded(headline: Headline, reference: Reference) -> bool:
    """Without a cap, the most that a formula gives depends on the sizes on offer.

    An approval makes no claims, so there a lower value is a cap that the product file lacks.
    """
    branches = [
        branch for rules in reference.rules(headline.variant) for branch in rules.laws.get(headline.law, ())
    ]
    capped = any(branch.cap is not None or not branch.formula.names for branch in branches)
    return capped or reference.basis == "approval"


def _unknown_thickness(headline: Headline, reference: Reference) -> Verdict | None:
    known = reference.product.thicknesses
    for name, value in _just_inside(headline.when) if headline.when else ():
        if name == "t" and value not in known:
            sentence = Message(
                "printed.thickness", text=quoted(headline.place), values=[value], count=1, known=known
            )
            return differing(headline, "printed-thickness", True, sentence)
    return None


def misprinted_unit(statement: Formula | Headline) -> Verdict:
    sentence = Message(
        "printed.unit",
        text=quoted(statement.place),
        unit=statement.misprinted_unit,
        reading=reading(statement),
    )
    return differing(statement, "printed-unit", False, sentence)
