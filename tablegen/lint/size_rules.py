"""Tables over two sides of a rectangle: `asymmetry` and `shape-factor`, where the table shows the law."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tablegen.findings.report import Severity
from tablegen.lint.grid import Floats, Grid, Index
from tablegen.lint.survey import BRANCH_JUMP, Survey, suggestion
from tablegen.lint.suspects import LARGE, Suspicion, set_aside
from tablegen.numbers import settle

# A law holds in a table if this share of its cells obeys it.
_MOST = 0.8
_FEWEST_PAIRS = 3
_FEWEST_SIZES = 10
# A size is compared with this many others on each side of it, in the order of their shape factors.
_COMPARED = 12
# Two tables follow one law if this many of their sizes are there to compare.
_FEWEST_SHARED = 5


def asymmetry(survey: Survey) -> Iterator[Suspicion]:
    """a × b differs from b × a, where the rest of the table is symmetric."""
    grid = survey.grid
    pairs = _mirrored(grid)
    unequal = [(a, b) for a, b in pairs if grid.values[a] != grid.values[b]]
    # Cells at the cap are equal in any table.
    equal = {grid.values[a] for a, b in pairs if grid.values[a] == grid.values[b]}
    if len(equal) < _FEWEST_PAIRS or len(unequal) > max(1, (1 - _MOST) * len(equal)):
        return
    for pair in unequal:
        heard = [survey.opinions(a, b) for a, b in (pair, pair[::-1])]
        likely = [value for opinions in heard if (value := suggestion(opinions)) is not None]
        middle = np.median([each.likely for opinions in heard for each in opinions if each] or [np.nan])
        first, second = (abs(grid.values[at] - np.mean(likely or [np.nan])) for at in pair)
        wrong, right = pair if first > second else pair[::-1]
        severity = _severity(grid, wrong, float(grid.values[right]))
        agreed = abs(grid.values[wrong] - middle) > abs(grid.values[right] - middle)
        if agreed and abs(first - second) > grid.steps[wrong] * 0.6:
            suspects = (set_aside(grid, wrong, float(grid.values[right])),)
            yield Suspicion("asymmetry", severity, grid, suspects, "asymmetry", (grid, right))
        else:
            both = tuple(set_aside(grid, at, None) for at in pair)
            yield Suspicion("asymmetry", severity, grid, both, "asymmetry_undecided")


def _mirrored(grid: Grid) -> list[tuple[Index, Index]]:
    rows, columns = (
        {size: i for i, size in enumerate(each.axis or ())} for each in (grid.rows, grid.columns)
    )
    sizes = sorted(rows.keys() & columns.keys())
    pairs = [((rows[a], columns[b]), (rows[b], columns[a])) for a in sizes for b in sizes if a < b]
    return [(a, b) for a, b in pairs if not np.isnan(grid.values[a] + grid.values[b])]


def _severity(grid: Grid, at: Index, right: float) -> Severity:
    difference = abs(grid.values[at] - right)
    return (
        "error" if difference > 1.5 * grid.steps[at] and difference >= BRANCH_JUMP * abs(right) else "warning"
    )


class _Size(NamedTuple):
    grid: Grid
    at: Index
    sides: frozenset[float]  # relative to the thickness


@dataclass(frozen=True)
class _Curve:
    """The values of one or more grids, in the order of their shape factors S = a·b / (2·t·(a + b))."""

    sizes: list[_Size]
    factors: Floats
    values: Floats
    steps: Floats

    @classmethod
    def of(cls, grids: Sequence[Grid]) -> "_Curve":
        found = []
        for grid in grids:
            assert grid.rows.axis and grid.columns.axis
            for row, column in np.argwhere(~np.isnan(grid.values)).tolist():
                a, b = (
                    side / (grid.thickness or 1) for side in (grid.rows.axis[row], grid.columns.axis[column])
                )
                found.append((settle(a * b / (2 * (a + b))), _Size(grid, (row, column), frozenset((a, b)))))
        found.sort(key=lambda each: each[0])
        sizes = [size for _, size in found]
        values, steps = (
            np.array([getattr(s.grid, name)[s.at] for s in sizes]) for name in ("values", "steps")
        )
        return cls(sizes, np.array([factor for factor, _ in found]), values, steps)

    def is_a_law(self) -> bool:
        """Whether bearings of all proportions lie on one rising curve, to the printed precision."""
        first = list({size.sides: i for i, size in reversed(list(enumerate(self.sizes)))}.values())[::-1]
        x, y, steps = self.factors[first], self.values[first], self.steps[first]
        if len(y) < _FEWEST_SIZES:
            return False
        between = np.divide(x[1:-1] - x[:-2], x[2:] - x[:-2], out=np.zeros(len(x) - 2), where=x[2:] > x[:-2])
        misses = np.abs(y[1:-1] - y[:-2] - between * (y[2:] - y[:-2]))
        fits = (misses <= steps[1:-1] + 0.002 * np.abs(y[1:-1]))[y[1:-1] != np.median(y[-3:])]
        # Each wrong cell spoils three of these.
        return len(fits) >= _FEWEST_SIZES - 2 and fits.mean() >= _MOST - 0.1 and y[-1] > y[0]

    def conflicts(self) -> list[set[int]]:
        """For each size, those with no larger shape factor and a higher value, or the reverse."""
        found: list[set[int]] = [set() for _ in self.sizes]
        for gap in range(1, min(_COMPARED + 1, len(self.sizes))):
            fall = self.values[:-gap] - self.values[gap:]
            equal = self.factors[:-gap] == self.factors[gap:]
            clash = np.where(equal, np.abs(fall), fall) > 0.75 * np.maximum(
                self.steps[:-gap], self.steps[gap:]
            )
            for i in np.flatnonzero(clash).tolist():
                found[i].add(i + gap)
                found[i + gap].add(i)
        return found


def shape_factor(grids: Sequence[Grid]) -> Iterator[Suspicion]:
    """A stress that differs at an equal shape factor, or is lower at a larger one."""
    sized = [
        grid
        for grid in grids
        if all(
            each.axis and min(each.axis) > 0 and not each.is_catalogue for each in (grid.rows, grid.columns)
        )
    ]
    for family in _families(sized):
        curve = _Curve.of(family)
        if curve.is_a_law():
            yield from _off_the_curve(curve)


def _families(grids: Sequence[Grid]) -> list[list[Grid]]:
    """Tables of different thicknesses that follow one law are judged together."""
    families: list[list[Grid]] = []
    for grid in grids:
        family = next((each for each in families if _same_law(each, grid)), None)
        if family is None:
            families.append([grid])
        else:
            family.append(grid)
    return families


def _same_law(family: list[Grid], grid: Grid) -> bool:
    if not grid.thickness or any(other.thickness in (None, grid.thickness) for other in family):
        return False
    known, own = _Curve.of(family), _Curve.of([grid])
    if not known.sizes or not own.sizes:
        return False
    implied = np.interp(own.factors, known.factors, known.values, left=np.nan, right=np.nan)
    shared = implied < np.median(known.values[-3:])
    if shared.sum() < _FEWEST_SHARED:
        return False
    differences = ((own.values - implied) / own.steps)[shared]
    return bool(np.mean(np.abs(differences) <= 1.01) >= _MOST and abs(np.median(differences)) < 0.5)


def _off_the_curve(curve: _Curve) -> Iterator[Suspicion]:
    conflicts = curve.conflicts()
    blamed = {}
    # A cell with one opponent may be the one that is right.
    while (
        len(conflicts[worst := max(range(len(conflicts)), key=lambda i: len(conflicts[i]))]) > 1
        or (worst := _loner(curve, conflicts)) >= 0
    ):
        blamed[worst], conflicts[worst] = conflicts[worst], set()
        for other in blamed[worst]:
            conflicts[other].discard(worst)
    if len(blamed) > (1 - _MOST) * len(curve.sizes):
        return
    sound = [i for i in range(len(curve.sizes)) if i not in blamed]
    for i, opponents in blamed.items():
        implied = float(
            np.interp(curve.factors[i], curve.factors[sound], curve.values[sound], left=np.nan, right=np.nan)
        )
        if witnesses := opponents - blamed.keys():
            nearest = min(
                witnesses,
                key=lambda j: (
                    abs(curve.factors[j] - curve.factors[i]),
                    curve.sizes[j].sides != curve.sizes[i].sides,
                    curve.sizes[j].grid is not curve.sizes[i].grid,
                ),
            )
            if suspicion := _accuse(curve, i, nearest, implied):
                yield suspicion


def _loner(curve: _Curve, conflicts: list[set[int]]) -> int:
    """Of two cells that contradict only each other, the one that is clearly further from the rest; or -1."""
    calm = [i for i, opponents in enumerate(conflicts) if not opponents]
    for i, opponents in enumerate(conflicts):
        for pair in ([i, other] for other in opponents if calm):
            implied = np.interp(
                curve.factors[pair], curve.factors[calm], curve.values[calm], left=np.nan, right=np.nan
            )
            own, others = np.abs(curve.values[pair] - implied)
            if own > others + 0.6 * curve.steps[i] and own > 2 * others:
                return i
    return -1


def _accuse(curve: _Curve, i: int, witness: int, implied: float) -> Suspicion | None:
    size, other = curve.sizes[i], curve.sizes[witness]
    value, cited = float(curve.values[i]), float(curve.values[witness])
    equal = curve.factors[i] == curve.factors[witness]
    right = cited if equal or np.isnan(implied) else implied
    severity = _severity(size.grid, size.at, right)
    if equal and other.grid is size.grid and other.sides == size.sides:
        rule = sentence = "asymmetry"
    else:
        rule, sentence = (
            "shape-factor",
            "equal_factor" if equal else "larger_factor" if witness > i else "smaller_factor",
        )
        difference = abs(value - right)
        if not equal and difference < BRANCH_JUMP / 3 * right:
            return None
        # A tie may be rounded either way, and a formula's branches may not quite meet.
        slight = max(1.5 * curve.steps[i], BRANCH_JUMP / 3 * cited)
        above_plateau = cited == np.median(curve.values[-3:]) and 0 < value - cited < slight
        if difference < 1.5 * curve.steps[i] or (above_plateau and not equal):
            severity = "note"
        elif not equal and difference < LARGE * right:
            severity = "warning"
    suspect = set_aside(size.grid, size.at, None if np.isnan(implied) and not equal else right)
    return Suspicion(rule, severity, size.grid, (suspect,), sentence, (other.grid, other.at))
