"""Which thicknesses share a law, and whether a law is believed at all."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tablegen.catalog.model import Axis
from tablegen.fit.forms import MISS_COST
from tablegen.fit.readings import Readings
from tablegen.fit.search import Candidate, best_law
from tablegen.formula.array import Array

# Of the cells that a law must explain. Noise of half a step already leaves any law well short of the first.
_SHARE, _SHARE_IN_EACH_THICKNESS = 0.8, 0.5
_BAD_LUCK = 1  # cell more that may miss, which matters only in a small table
_FEWEST_SIZES = 3
_ROUND = 2.5  # digits, as in 625
# Misprints fall anywhere. Misses in a row, in order of size, show a range in which the law does not hold.
_RUN_AT_AN_END, _RUN = 4, 10
# A form that only imitates the true law misses often, and by a hair. Misprints do neither.
_DIGITS_TO_IMITATE = 3
_NEAR_SHARE = 0.06  # of the cells, missed by less than half a step
_TOO_UNLIKELY = {2: 0.001, 3: 0.05}  # by the number of constants: three can follow almost any smooth curve


class Group(NamedTuple):
    thicknesses: Axis
    candidate: Candidate | None
    believed: bool
    cost: float


def group_thicknesses(cells: Readings) -> list[Group]:
    """One law for all if that is the cheapest; otherwise neighbours are joined while it saves digits."""
    thicknesses = tuple(np.unique(cells.t).tolist())
    level, count = cells.shared_level()
    usual_cap = level if count > _FEWEST_SIZES else None

    @cache
    def fitted(some: Axis) -> Group:
        own = cells[np.isin(cells.t, some)]
        # Two of several constants by thickness are often in proportion by chance.
        candidate = best_law(own, over_thicknesses=some == thicknesses or len(some) > 2, usual_cap=usual_cap)
        if candidate and _believable(candidate, own):
            return Group(some, candidate, True, candidate.cost)
        return Group(some, candidate, False, MISS_COST * len(own))

    whole = fitted(thicknesses)
    if whole.candidate and whole.believed and cells.hit(cells.values(whole.candidate.law)).all():
        return [whole]
    groups = [fitted((thickness,)) for thickness in thicknesses]
    while len(groups) > 1:
        # Three at once, too: a law in t needs three thicknesses.
        spans = [
            (start, end)
            for start in range(len(groups))
            for end in (start + 2, start + 3)
            if end <= len(groups)
        ]
        joined = {
            span: fitted(sum((each.thicknesses for each in groups[slice(*span)]), ())) for span in spans
        }
        saving = {span: sum(each.cost for each in groups[slice(*span)]) - joined[span].cost for span in spans}
        best = max(saving, key=lambda span: saving[span])
        if saving[best] <= 0:
            break
        groups[slice(*best)] = [joined[best]]
    return [whole] if whole.believed and whole.cost <= sum(group.cost for group in groups) else groups


def _believable(candidate: Candidate, cells: Readings) -> bool:
    law = candidate.law
    values = cells.values(law)
    hit = cells.hit(values)
    # A cap region is easy to explain and says nothing for the formula, so the two are judged apart.
    on_formula = (values != law.cap) | (not law.formula.names)
    regions = on_formula, ~on_formula
    in_each_thickness = (region & (cells.t == each) for region in regions for each in np.unique(cells.t))
    return (
        len(cells[hit].distinct()) >= _FEWEST_SIZES
        and len(cells[hit & on_formula].distinct()) >= _sizes_needed(candidate, cells)
        and all(_mostly(hit[region], _SHARE) for region in regions)
        and all(_mostly(hit[region], _SHARE_IN_EACH_THICKNESS) for region in in_each_thickness)
        and not any(_misses_in_a_run(x, own) for x, own in _courses(cells, hit))
        and not _imitates(candidate, cells.distance(values)[on_formula])
    )


def _sizes_needed(candidate: Candidate, cells: Readings) -> float:
    """Below the cap. A rotation has few forms and is mostly capped, so a round constant needs only one."""
    if not candidate.law.formula.names:
        return 0
    if cells.of_rotation and candidate.constants == 1 and candidate.law.cap is not None:
        return 1 + (candidate.digits > _ROUND)
    return candidate.digits + (1 if cells.of_rotation else 2) * candidate.constants


def _mostly(hit: Array, share: float) -> bool:
    return bool(np.count_nonzero(hit) + _BAD_LUCK >= share * len(hit))


def _courses(cells: Readings, hit: Array) -> Iterator[tuple[Array, Array]]:
    """The orders in which misses may form a run. No law for shear has the width, which may limit it too."""
    yield cells.x, hit
    for thickness in np.unique(cells.t) if cells.quantity == "u" else ():
        yield cells.a[cells.t == thickness], hit[cells.t == thickness]


def _misses_in_a_run(x: Array, hit: Array) -> bool:
    xs, position = np.unique(x, return_inverse=True)
    reached = [-1, *np.unique(position[hit]).tolist(), len(xs)]
    runs = [after - before - 1 for before, after in pairwise(reached)]
    return max(runs[0], runs[-1]) >= _RUN_AT_AN_END or max(runs) >= _RUN


def _imitates(candidate: Candidate, distances: Array) -> bool:
    """Whether a flexible formula misses too often by too little. `distances` are in steps, one a cell."""
    if candidate.constants < 2 or candidate.digits < _DIGITS_TO_IMITATE:
        return False
    # An exact tie that was rounded the other way is no sign of a wrong law.
    near = distances[(distances > 1e-6) & (distances < 0.5 - 1e-6)]
    if len(near) > max(1, _NEAR_SHARE * len(distances)):
        return True
    # Fisher's test that they are spread evenly over the half step, as misprints and truncations are.
    near = np.unique(near.round(9))
    surprise = -np.log(2 * near).sum()
    chance = sum(math.exp(k * math.log(surprise) - surprise - math.lgamma(k + 1)) for k in range(len(near)))
    return len(near) > 0 and chance < _TOO_UNLIKELY[candidate.constants]
