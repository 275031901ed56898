"""Which constants are formulas, which the cap of the formula before them, and which are headlines."""

from collections.abc import Iterator, Sequence

from tablegen.formula.tree import Number
from tablegen.statements.chains import names_in
from tablegen.statements.model import Figure, Formula, Headline, Statement, Unclear
from tablegen.statements.trees import figures_in

_HEADLINED = {"sigma_Rd", "alpha"}


def settle_constants(statements: Sequence[Statement]) -> Iterator[Statement]:
    formulas = [each for each in statements if isinstance(each, Formula)]
    variants = {each.variant for each in formulas if each.law == "sigma_Rd"} - {None}
    kept: list[Statement] = []
    for each in statements:
        if isinstance(each, Formula):
            # One strain alone is the criterion of failure, and no choice.
            each = each if len(variants) > 1 else each._replace(variant=None)
            if _is_in_series(each, formulas):
                each = Unclear(each.place, "other")
            elif each.law in _HEADLINED and isinstance(each.tree, Number) and _is_claim(each, formulas):
                if _caps(each, each.tree.value, kept):
                    continue
                figure = (
                    figures_in(each.tree) or [Figure(each.tree.value, each.tree.decimals, each.place.text)]
                )[0]
                each = Headline(each.place, each.law, figure, each.when, each.variant, each.misprinted_unit)
            elif kept and isinstance(last := kept[-1], Headline) and _is_cap_before(last, each):
                kept[-1] = each._replace(cap=last.figure.value, place=each.place.joined(last.place))
                continue
        kept.append(each)
    return iter(kept)


def _is_in_series(constant: Formula, formulas: Sequence[Formula]) -> bool:
    """One of the stresses across the top of a table of deflections."""
    plain = [each for each in formulas if isinstance(each.tree, Number) and not (each.when or each.variant)]
    row = [
        each for each in plain if each.place.passage is constant.place.passage and each.law == constant.law
    ]
    return len(row) > 2 and constant in row


def _is_claim(constant: Formula, formulas: Sequence[Formula]) -> bool:
    if constant.when and names_in(constant.when) - {"t"}:
        return False
    varying = any(each.law == constant.law and names_in(each.tree) for each in formulas)
    return constant.upper_bound or (varying and not constant.shapes)


def _is_cap_before(headline: Headline, formula: Formula) -> bool:
    """ "The resistance is capped at 14 N/mm², and is given by σ = 4 · S"."""
    together = headline.place.passage is formula.place.passage and headline.law == formula.law
    return together and formula.cap is None and not (headline.when or formula.when)


def _caps(constant: Formula, value: float, kept: list[Statement]) -> bool:
    """Give it as a cap to all the formulas before it that lack one."""
    lacking = [
        (at, each) for at, each in enumerate(kept) if isinstance(each, Formula) and _is_cap(constant, each)
    ]
    for at, formula in lacking:
        kept[at] = formula._replace(cap=value, place=formula.place.joined(constant.place))
    return bool(lacking)


def _is_cap(constant: Formula, formula: Formula) -> bool:
    """ "R = 2.75 · S^1.25, but not more than 25.8 N/mm²"."""
    first, second = formula.place.passage, constant.place.passage
    near = first.clause == second.clause and (first.page == second.page or bool(first.clause))
    near &= constant.shapes in {(), formula.shapes}
    open_ended = formula.cap is None and bool(names_in(formula.tree))
    bounds = constant.upper_bound or (
        constant.law == "sigma_Rd" and "max" in constant.place.text
    )  # σRd,max = 18
    return (
        near
        and open_ended
        and bounds
        and constant.law == formula.law
        and constant.when in {None, formula.when}
    )
