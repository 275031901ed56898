"""Single cells that are out of line: `trend-break` and `spike`."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tablegen.lint.grid import Grid, Index
from tablegen.lint.neighbours import neighbour_columns, pick
from tablegen.lint.survey import (
    BRANCH_JUMP,
    SMOOTH,
    STRAY_STEPS,
    Opinion,
    Survey,
    row_trend,
    suggestion,
)
from tablegen.lint.suspects import LARGE, Suspect, Suspicion, set_aside

# A cell is out of line when it misses its range by this many times what the cells around it miss theirs by.
SPIKE_MARGIN = 5
BREAK_MARGIN = 2
# A plateau may end in a line's last cell, but not by this factor.
_HIGHEST_CLIFF = 4
_GROSS = 2.0  # a factor
# In a range of products, a size may be off the curve by this share, as when it is set less deep.
CATALOGUE_SPREAD = 0.3
# Two wrong neighbours hide each other until one is set aside.
_PASSES = 3


Breaks = dict[Index, list[tuple[int, float]]]  # for a cell: 0 in a row or 1 in a column, and the direction


def cells_out_of_line(survey: Survey) -> Iterator[Suspicion]:
    grid = survey.grid
    printed = grid.values.copy()
    found: dict[Index, Suspicion] = {}
    for _ in range(_PASSES):
        breaks, known = _against_the_trend(grid), len(found)
        for at in _candidates(survey, breaks):
            if (suspicion := _judge(survey, at, breaks)) and not _is_bystander(survey, at, breaks):
                found[at] = suspicion
                set_aside(grid, at, None)
        if len(found) == known:
            break
    # A suspect was judged by neighbours that may since have proved wrong themselves.
    for at, suspicion in found.items():
        grid.values[at] = value = printed[at]
        opinions = survey.opinions(at)
        near = any(abs(value - each.likely) < 2 * LARGE * abs(each.likely) for each in opinions if each)
        if not near or _judge(survey, at, _against_the_trend(grid)):
            yield replace(suspicion, suspects=(set_aside(grid, at, suggestion(opinions)),))


def _judge(survey: Survey, at: Index, breaks: Breaks, *blanks: Index) -> Suspicion | None:
    opinions = survey.opinions(at, *blanks)
    grid = survey.grid
    if any(_continues(opinions[side], grid, at) for side in _measured(grid)):
        return None
    suspicion = (
        trend_break(grid, at, opinions, breaks.get(at, []))
        or spike(grid, at, opinions)
        or raised_edge(grid, at, opinions)
    )
    if suspicion is None or any(opinion and opinion.roughness <= SMOOTH for opinion in opinions):
        return suspicion
    # Among values set by hand, such as prices, only the one break of a trend stands out, or a gross error.
    alone = suspicion.rule == "trend-break" and all(at[0] == row or at[1] == column for row, column in breaks)
    value, likely = abs(grid.values[at]), abs(suspicion.suspects[0].suggested or 0)
    return (
        suspicion if max(value, likely) > (1 + 5 * LARGE if alone else _GROSS) * min(value, likely) else None
    )


def _continues(line: Opinion | None, grid: Grid, at: Index) -> bool:
    """Whether a line's last value is just where its curve leads. If it looks odd, its neighbours are."""
    if line is None or line.enclosed or np.isinf(line.high):
        return False
    return bool(
        abs(grid.values[at] - line.likely) <= min(1.5 * grid.steps[at], BRANCH_JUMP * abs(line.likely))
    )


def _is_bystander(survey: Survey, at: Index, breaks: Breaks) -> bool:
    """Whether a neighbour explains more of the unrest, and this cell looks right without it."""
    values, (row, column) = survey.grid.values, at
    nearby = [near for step in (-2, -1, 1, 2) for near in ((row + step, column), (row, column + step))]
    rivals = [
        (r, c)
        for r, c in nearby
        if 0 <= r < values.shape[0] and 0 <= c < values.shape[1] and not np.isnan(values[r, c])
    ]
    left = survey.unrest(at, without=at)
    return any(
        survey.unrest(at, without=rival) < left and not _judge(survey, at, breaks, rival) for rival in rivals
    )


def dents(survey: Survey) -> Iterator[Suspicion]:
    """One value that differs within a plateau, where rounding moves all alike, or is far off at its end."""
    grid = survey.grid
    trend = row_trend(grid)
    if trend is None or trend.against.sum() > max(1, STRAY_STEPS * trend.along.sum()):
        return
    (left, far_left), (right, far_right) = (
        [pick(grid.values, columns) for columns in neighbour_columns(grid.values, side, 2)]
        for side in (-1, 1)
    )
    dented = (left == right) & (np.abs(grid.values - left) > 0) & ((far_left == left) | (far_right == left))
    # On the flat top of a hump, one value may well be rounded up alone.
    ends = np.fmin.accumulate(grid.values, axis=1), np.fmin.accumulate(grid.values[:, ::-1], axis=1)[:, ::-1]
    hump = (grid.values > left) & (ends[0] < left) & (ends[1] < left)
    for row, column in np.argwhere(dented & ~hump).tolist():
        suspect = set_aside(grid, (row, column), float(left[row, column]))
        yield Suspicion("spike", "warning", grid, (suspect,), "dent")
    for level, further, other_side in ((left, far_left, right), (right, far_right, left)):
        cliff = np.isnan(other_side) & (level == further) & (level > 0) & (grid.values > 0)
        cliff &= np.maximum(grid.values, level) > _HIGHEST_CLIFF * np.minimum(grid.values, level)
        for row, column in np.argwhere(cliff).tolist():
            yield Suspicion("spike", "warning", grid, (set_aside(grid, (row, column), None),), "cliff")


def trend_break(
    grid: Grid, at: Index, opinions: list[Opinion | None], broken: list[tuple[int, float]]
) -> Suspicion | None:
    """A value that goes against the direction of its row or column, by more than the table is uneven."""
    value = float(grid.values[at])
    for side, sign in broken:
        if (along := opinions[side]) is None:
            continue
        if np.isinf(along.high):  # a plateau may end, but only in the table's direction
            along = replace(along, low=along.likely, high=along.likely)
        heard = [along if i == side else opinion for i, opinion in enumerate(opinions)]
        miss = along.excess(value)
        if abs(miss) > BRANCH_JUMP and (accusers := _accusers(heard, value, BREAK_MARGIN, miss)):
            strong = abs(miss) >= LARGE and (len(accusers) > 1 or _accusers(heard, value, SPIKE_MARGIN, miss))
            sentence = f"{('row', 'column')[side]}_{'rises' if sign > 0 else 'falls'}"
            suspect = Suspect(at, suggestion(heard))
            return Suspicion("trend-break", "error" if strong else "warning", grid, (suspect,), sentence)
    return None


def spike(grid: Grid, at: Index, opinions: list[Opinion | None]) -> Suspicion | None:
    """A value that keeps the direction, and that no cap, kink or rounding explains."""
    value = float(grid.values[at])
    likely = suggestion(opinions)
    if likely is None or abs(value - likely) < max(BRANCH_JUMP / 2 * abs(likely), grid.steps[at]):
        return None
    accusers = _accusers(opinions, value, SPIKE_MARGIN, value - likely)
    lines = [opinion for side, opinion in accusers.items() if side < 2]
    if _is_irregular_range(grid, value, opinions, accusers) or _is_kink(grid, at, opinions, accusers):
        return None
    # The fewer forecasts agree, and the less they see, the further out the value must be.
    needed = LARGE / 2 * (len(accusers) == 1) + LARGE * (3 - len(lines)) * (
        not any(line.enclosed for line in lines)
    )
    if not any(abs(line.excess(value)) > needed for line in lines):
        return None
    strong = len(accusers) > 1 and abs(value - likely) >= LARGE * abs(likely)
    return Suspicion("spike", "error" if strong else "warning", grid, (Suspect(at, likely),), "spike")


def _measured(grid: Grid) -> list[int]:
    """The sides, 0 along rows and 1 along columns, whose axis is a measure and no range of products."""
    return [
        side for side, lines in enumerate((grid.columns, grid.rows)) if lines.axis and not lines.is_catalogue
    ]


def _is_irregular_range(
    grid: Grid, value: float, opinions: list[Opinion | None], accusers: dict[int, Opinion]
) -> bool:
    """Only a range of products objects, and not by much or not with the support of neighbouring lines."""
    if accusers.keys() & _measured(grid):
        return False
    corners = opinions[2]
    if corners and corners.vagueness < 2 * LARGE:
        return 2 not in accusers
    return all(abs(value / (each.likely or 1) - 1) < CATALOGUE_SPREAD for each in accusers.values())


def _is_kink(grid: Grid, at: Index, opinions: list[Opinion | None], accusers: dict[int, Opinion]) -> bool:
    """One line accounts for the value, and the other merely ends here or runs through a range of products."""
    value, measured = grid.values[at], _measured(grid)
    for side in set(measured) - accusers.keys():
        own, other = opinions[side], accusers.get(1 - side)
        fits = own and (own.enclosed or abs(value - own.likely) <= grid.steps[at] + BRANCH_JUMP * abs(value))
        if fits and other and not (other.enclosed and 1 - side in measured):
            return True
    return False


def raised_edge(grid: Grid, at: Index, opinions: list[Opinion | None]) -> Suspicion | None:
    """A value at the edge that is well above what all forecasts agree on. A further limit would lower it."""
    value, step = float(grid.values[at]), float(grid.steps[at])
    heard = [opinion for side in (2, *_measured(grid)) if (opinion := opinions[side])]
    if len(heard) < 2 or opinions[2] is None or all(opinion.enclosed for opinion in heard):
        return None
    lowest, highest = (extreme(opinion.likely for opinion in heard) for extreme in (min, max))
    doubt = highest - lowest + step + highest * max(opinion.roughness for opinion in heard)
    if lowest <= 0 or value - highest < max(3 * doubt, 2 * LARGE * highest):
        return None
    # A least value, such as 200 mm, is round or is shared with another cell of its row or column.
    is_round = round(value / step) % 5 == 0 and value <= np.nanmin(grid.values)
    if is_round or (grid.values[at[0]] == value).sum() + (grid.values[:, at[1]] == value).sum() > 2:
        return None
    return Suspicion("spike", "warning", grid, (Suspect(at, suggestion(opinions)),), "raised_edge")


def _accusers(opinions: list[Opinion | None], value: float, times: float, side: float) -> dict[int, Opinion]:
    """The forecasts that the value misses on one side. None, if another rules out all that they would allow:
    then a whole line differs from its neighbours, and not this cell from its line."""
    ranges = {i: opinion.widened(times) for i, opinion in enumerate(opinions) if opinion}
    accusers = {i: each for i, each in ranges.items() if each.excess(value) * side > 0}
    # A single corner brackets nothing.
    defenders = [each for i, each in ranges.items() if i not in accusers and (i < 2 or each.enclosed)]
    refuted = any(
        one.low > other.high or one.high < other.low for one in defenders for other in accusers.values()
    )
    return {} if refuted else accusers


def _against_the_trend(grid: Grid) -> Breaks:
    """Both ends of each step the wrong way."""
    breaks: Breaks = {}
    for side, view in enumerate((grid, grid.transposed)):
        trend = row_trend(view)
        if trend is None or not trend.holds(STRAY_STEPS):
            continue
        before = neighbour_columns(view.values, -1, 1)[0]
        dip = np.abs(view.values - pick(view.values, before))
        usual = view.columns.is_catalogue & (dip < 2 * LARGE * np.abs(view.values))
        for row, column in np.argwhere(trend.against & ~usual).tolist():
            for end in (column, int(before[row, column])):
                breaks.setdefault((end, row) if side else (row, end), []).append((side, trend.signs[row]))
    return breaks


def _candidates(survey: Survey, breaks: Breaks) -> list[Index]:
    """The cells worth a closer look. The one that most forecasts object to comes before its neighbours."""
    values = survey.grid.values
    outside = np.zeros(values.shape, bool)
    score = np.zeros(values.shape)
    for side, forecast in enumerate(survey.forecasts()):
        if forecast is None:
            continue
        excess = np.abs(forecast.excess(values))
        score += np.sqrt(np.minimum(excess, 1)) * np.where(forecast.enclosed, 1, 0.5)
        if side < 2:
            outside |= excess > max(BRANCH_JUMP / 2, 2 * (forecast.roughness(0.5) or 0))
        else:
            outside |= forecast.excess(values) > LARGE
    found = {(row, column) for row, column in np.argwhere(outside).tolist()} | breaks.keys()
    return sorted(found, key=lambda at: (-score[at], at))
