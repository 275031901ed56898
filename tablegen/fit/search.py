"""The best law for some cells: the one that takes the fewest digits to write, misprints included."""

import math
from collections.abc import Iterator
from heapq import nsmallest
from typing import NamedTuple

import numpy as np

from tablegen.fit import forms
from tablegen.fit.forms import MISS_COST, Form, Formula, digits, parsed, round_numbers, written
from tablegen.fit.readings import Readings
from tablegen.fit.result import Law
from tablegen.formula.array import Array, as_array

_CAP_COST, _PLATEAU_COST = 0.5, 2.0  # digits
# A rotation falls with the width, so one that stays constant is a cap that no printed width leaves.
_CONSTANT_ROTATION_COST = 3.0
_CAP_DIGITS = 5  # as in 31.875
_SLIGHT_STEP = 0.005  # of the cap: what an approval's three-digit constants leave between its branches
_LEEWAY = 2  # digits by which a formula may trail on the rising cells, and still win with its cap
_FINALISTS = 3  # of each form
_MOST_CELLS = 3000  # a larger table is searched on a sample, and judged in full


class Candidate(NamedTuple):
    law: Law
    cost: float  # of the law and of the cells that it misses
    digits: float  # of the formula's constants
    constants: int


def best_law(cells: Readings, *, over_thicknesses: bool, usual_cap: float | None) -> Candidate | None:
    """Whether the best is good enough is not decided here.

    `over_thicknesses` admits rotation laws in t. `usual_cap` is a level that other thicknesses show too.
    """
    sample = cells[np.random.default_rng(0).permutation(len(cells))[:_MOST_CELLS]]
    level, count = sample.shared_level()
    levelled = sample.hit(level) & (count > 2 and cells.quantity != "u")
    rising = sample[~sample.blank & ~levelled].distinct()
    candidates = list(_constants(sample, level))
    budget = math.inf
    for form in _forms(cells, over_thicknesses):
        costed = (
            (each.cost + _misses(rising, each.values), each) for each in forms.formulas(form, rising, budget)
        )
        for cost, formula in nsmallest(_FINALISTS, costed, lambda pair: pair[0]):
            if cost <= budget:
                candidates.append(_with_best_cap(formula, sample, usual_cap))
                budget = min(budget, cost + _LEEWAY)
    if not candidates:
        return None
    best = min(candidates, key=lambda candidate: candidate.cost)
    left_out = _misses(cells, cells.values(best.law)) - _misses(sample, sample.values(best.law))
    return best._replace(cost=best.cost + left_out)


def _forms(cells: Readings, over_thicknesses: bool) -> Iterator[Form]:
    # Any two thicknesses lie on a straight line.
    thicknesses = len(np.unique(cells.t))
    if cells.quantity == "sigma_Rd":
        yield from forms.STRESS
        return
    if cells.quantity == "u":
        yield from [*forms.SHEAR * (thicknesses > 1), *[forms.SHEAR_WITH_OFFSET] * (thicknesses > 2)]
        return
    if over_thicknesses:
        yield from forms.ROTATION_OVER_THICKNESSES
    yield forms.ROTATION
    if thicknesses > 2:
        yield forms.ROTATION_WITH_OFFSET


def _misses(cells: Readings, values: Array | float) -> float:
    return MISS_COST * float(np.count_nonzero(~cells.hit(values)))


def _levels(cells: Readings, level: float) -> list[float]:
    spread = float(cells.step[cells.hit(level)].max(initial=0))
    near = [number for number in round_numbers(level, spread, _CAP_DIGITS) if number > 0]
    # Of numbers that explain the same cells, only the roundest can win.
    return list({cells.hit(number).tobytes(): number for number in sorted(near, key=digits)[::-1]}.values())


def _constants(cells: Readings, level: float) -> Iterator[Candidate]:
    for number in _levels(cells, level):
        formula = Formula(written(number), np.full(len(cells), number), digits(number), 1)
        law = Law(parsed(formula.text), cells.variable, number if cells.blank.any() else None)
        cost = formula.cost + _CONSTANT_ROTATION_COST * cells.of_rotation
        yield Candidate(law, cost + _misses(cells, number), formula.digits, 1)


def _with_best_cap(formula: Formula, cells: Readings, usual_cap: float | None) -> Candidate:
    expression = parsed(formula.text)
    values = as_array(expression.tree, cells.variables)
    cost, cap, above = min(
        (
            (cost + _misses(cells, cells.levelled(values, cap, above)), cap, above)
            for cost, cap, above in _caps(cells, values, usual_cap)
        ),
        key=lambda option: option[0],
    )
    return Candidate(
        Law(expression, cells.variable, cap, above), formula.cost + cost, formula.digits, formula.constants
    )


def _caps(
    cells: Readings, values: Array, usual_cap: float | None
) -> Iterator[tuple[float, float | None, float | None]]:
    """Ways for a formula to level off: the cost, the cap, and where a detached plateau starts."""
    yield 0, None, None
    if cells.quantity == "u":
        return
    missed = cells[~cells.hit(values)]
    # One cell is enough for the cap of other thicknesses, and for a rotation of so many whole per mille.
    if usual_cap is not None:
        yield from ((_CAP_COST + digits(cap) * 0.01, cap, None) for cap in _levels(missed, usual_cap))
    if cells.of_rotation:
        narrowest = int(values.argmax())
        if (whole := round(float(cells.middle[narrowest]))) > 0 and cells.hit(whole)[narrowest]:
            yield 2 * _CAP_COST, float(whole), None
    # A cap that the table prints in its cap region costs nothing. Any other must explain two cells.
    for evidence, fewest, cost in ((cells[cells.blank], 1, -0.5), (missed, 2, _CAP_COST)):
        if len(evidence) >= fewest and (shared := evidence.shared_level())[1] >= fewest:
            caps = [
                (cost + digits(cap) * (0.01 if cost < 0 else 1), cap) for cap in _levels(evidence, shared[0])
            ]
            yield from ((own_cost, cap, None) for own_cost, cap in caps)
            if caps and not cells.of_rotation and (above := _plateau_start(cells, values, shared[0])):
                yield from ((own_cost + _PLATEAU_COST, cap, above) for own_cost, cap in caps)


def _plateau_start(cells: Readings, values: Array, level: float) -> float | None:
    """The roundest boundary between the formula's cells and the plateau's, if a plain cap would not do."""
    on_formula, on_plateau, capped = cells.hit(values), cells.hit(level), cells.hit(np.minimum(values, level))
    xs, position = np.unique(cells.x, return_inverse=True)
    last = int(np.cumsum(np.bincount(position, on_formula.astype(int) - on_plateau)).argmax())
    gained = np.where(position <= last, on_formula, on_plateau) & ~capped
    # One size too many at the edge of the cap region is a misprint, unless the step is slight.
    slight = (np.abs(values[gained] / level - 1) < _SLIGHT_STEP).all()
    if last == len(xs) - 1 or len(np.unique(position[gained])) < (1 if slight else 2):
        return None
    low, high = xs[last], xs[last + 1]
    between = [x for x in round_numbers((low + high) / 2, (high - low) / 2 + 1e-9, 8) if low <= x < high]
    return min(between, key=digits, default=None)
