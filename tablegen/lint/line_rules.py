"""Whole rows and columns: `axis-order`, `copied-line`, and a `trend-break` or `spike` along a line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from tablegen.lint.cell_rules import CATALOGUE_SPREAD, SPIKE_MARGIN
from tablegen.lint.grid import Floats, Grid
from tablegen.lint.neighbours import along_rows, best_scale, is_positive
from tablegen.lint.series import SHORTEST_AXIS, disorders
from tablegen.lint.survey import BRANCH_JUMP, Survey, holds_without, row_trend
from tablegen.lint.suspects import LARGE, Suspect, Suspicion, set_aside

# A position in a grid that stands for its column's label.
LABEL = -1

# Lines with fewer different values than this are alike by chance, or because both are at the cap.
_FEWEST_VALUES = 3
# A line is judged at this many of its cells, spread along it.
_SAMPLES = 9


def axis_order(grid: Grid) -> tuple[Grid, list[Suspicion]]:
    """Column labels out of order, and the grid without their columns, whose true place is unknown."""
    suspicions, dropped = [], []
    for _, strays in disorders(grid.columns.axis or ()):
        if len(strays) > 1:
            strays = _culprits(grid, strays)
        if fresh := [stray for stray in strays if stray not in dropped]:
            dropped += fresh
            suspects = tuple(Suspect((LABEL, stray), None) for stray in fresh)
            suspicions.append(Suspicion("axis-order", "error", grid, suspects, "axis_order"))
    if not dropped:
        return grid, []
    # Values that are in order as they stand prove the label wrong; otherwise it may only be misplaced.
    trend = row_trend(grid)
    if trend is None or trend.against.any():
        suspicions = [replace(suspicion, severity="warning") for suspicion in suspicions]
    return grid.without_columns(dropped), suspicions


def _culprits(grid: Grid, pair: list[int]) -> list[int]:
    """Of two labels out of order, the one without which the rows are smooth; both if they changed places."""
    first, second = (_unevenness(grid.without_columns([stray])) for stray in pair)
    return pair[:1] if first < second / 3 else pair[1:] if second < first / 3 else pair


def _unevenness(grid: Grid) -> float:
    scale = best_scale(grid)
    assert scale is not None
    forecast = along_rows(grid.values, grid.steps, scale)
    misses = np.abs(grid.values - forecast.likely) / np.maximum(np.abs(grid.values), grid.steps)
    return float(np.nan_to_num(misses[forecast.enclosed], posinf=0).sum())


def copied_lines(surveys: Sequence[Survey]) -> Iterator[Suspicion]:
    """A column or row that is printed elsewhere too, and does not fit here."""
    twins: dict[tuple[float, ...], list[tuple[Survey, int]]] = defaultdict(list)
    for survey in (view for each in surveys for view in (each, each.transposed)):
        for column, line in enumerate(survey.grid.values.T):
            values = tuple(line[~np.isnan(line)].tolist())
            if len(set(values)) >= _FEWEST_VALUES:
                twins[values].append((survey, column))
    for group in twins.values():
        # A symmetric table repeats every row as a column.
        for turned in (False, True):
            alike = [(survey, column) for survey, column in group if survey.grid.turned == turned]
            if len(alike) > 1:
                yield from _misplaced(alike)


def _misplaced(twins: list[tuple[Survey, int]]) -> Iterator[Suspicion]:
    misses = [_copy_miss(survey, column) for survey, column in twins]
    if len(twins) == 2 and not any(misses):
        misses = [_sibling_miss(*twins[0], *twins[1]), _sibling_miss(*twins[1], *twins[0])]
    source, source_column = twins[int(np.argmin(misses))]
    if min(misses) > 0:
        return  # the line is equally strange wherever it stands
    for (survey, column), miss in zip(twins, misses, strict=True):
        # Within one table, the eye slips by one line. A line that returns further on is meant.
        slipped = abs(column - source_column) == 1 and 0 < column < len(survey.grid.columns.positions) - 1
        if miss > 0 and (survey is not source or (slipped and not survey.grid.columns.is_catalogue)):
            witness = source.grid, (_filled_rows(source.grid, source_column)[0], source_column)
            sentence = "copied_row" if survey.grid.turned else "copied_column"
            suspects = _set_column_aside(survey, column, _filled_rows(survey.grid, column))
            yield Suspicion(
                "copied-line",
                "error" if miss >= LARGE else "warning",
                survey.grid,
                suspects,
                sentence,
                witness,
            )


def _copy_miss(survey: Survey, column: int) -> float:
    """By what share the typical cell of a column misses what its row allows."""
    grid = survey.grid
    rows = _filled_rows(grid, column)
    if grid.columns.axis is None or not rows:
        return 0
    misses = []
    for row in rows[:: -(-len(rows) // _SAMPLES)]:
        along = survey.opinions((row, column), *((other, column) for other in rows))[0]
        if along is None:
            continue
        if not along.enclosed and np.isfinite(along.high):
            # A limit that two tables share can only lower their values.
            along = replace(along, high=along.likely * (1 + LARGE) + float(grid.steps[row, column]) * 2)
        misses.append(abs(along.widened(SPIKE_MARGIN).excess(float(grid.values[row, column]))))
    return float(np.median(misses)) if misses else 0


def _sibling_miss(survey: Survey, column: int, source: Survey, source_column: int) -> float:
    """Two tables of one layout differ widely beside a column that they share, and it suits only `source`."""
    own, other = survey.grid.values, source.grid.values
    if (
        survey is source
        or own.shape != other.shape
        or column != source_column
        or not is_positive(own * other)
    ):
        return 0
    beside = [c for c in (column - 1, column + 1) if 0 <= c < own.shape[1]]
    gaps = [_typical(np.log(other[:, c] / own[:, c])) for c in beside]
    gap = min(gaps, key=abs, default=0)
    # An outer column may be a limit that both share, which can only lower it.
    if abs(gap) < 2 * LARGE or min(gaps) * max(gaps) < 0 or (len(beside) == 1 and gap < 0):
        return 0
    here, there = (_displacement(each, column) * np.sign(gap) for each in (survey, source))
    least = abs(gap) / 2 if survey.scales[0] else BRANCH_JUMP
    return abs(gap) if here > least and abs(there) < here / 2 else 0


def _displacement(survey: Survey, column: int) -> float:
    """How far a column typically lies off its rows' curves; without an axis, outside its two neighbours."""
    values, scale = survey.grid.values, survey.scales[0]
    if scale:
        likely = along_rows(values, survey.grid.steps, scale).likely[:, column]
    elif 0 < column < values.shape[1] - 1:
        likely = np.median(values[:, column - 1 : column + 2], axis=1)
    else:
        return 0
    return _typical(np.log(values[:, column] / np.where(likely > 0, likely, np.nan)))


def _typical(values: Floats) -> float:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else 0


def broken_columns(survey: Survey) -> Iterator[Suspicion]:
    """A column that goes against the direction in most rows, where the other columns all keep it."""
    grid = survey.grid
    trend = row_trend(grid)
    if trend is None or len(grid.columns.positions) <= SHORTEST_AXIS:
        return
    against = trend.against
    if grid.columns.is_catalogue:
        against = against & (
            np.abs(np.diff(grid.values, prepend=np.nan)) > CATALOGUE_SPREAD * np.abs(grid.values)
        )
    counts = against.sum(axis=0)
    after = int(counts.argmax())
    if counts[after] < 2:
        return
    choices = []
    for column in (after - 1, after):
        if holds_without(grid, column):
            rows = _filled_rows(grid, column)
            misses = {row: _abruptness(survey, row, column, rows) for row in rows}
            choices.append((sum(misses.values()), column, [row for row in rows if misses[row]], rows))
    for _, column, wrong, rows in sorted(choices, reverse=True)[:1]:
        if sum(trend.against[row, after] for row in wrong) >= max(2, len(rows) / 2):
            rises = trend.signs[wrong[0]] > 0
            sentence = f"{'columns' if grid.turned else 'rows'}_{'rise' if rises else 'fall'}"
            # The last column may be meant as something else, such as a limit or a total.
            last = column in (0, len(grid.columns.positions) - 1)
            yield Suspicion(
                "trend-break",
                "warning" if last else "error",
                grid,
                _set_column_aside(survey, column, wrong),
                sentence,
            )


def displaced_columns(survey: Survey) -> Iterator[Suspicion]:
    """A stretch of a column that keeps the direction, and lies off every row's curve on the same side."""
    grid = survey.grid
    forecast = survey.forecasts()[0]
    if forecast is None or len(grid.columns.positions) < 2 * SHORTEST_AXIS or grid.columns.is_catalogue:
        return
    excess = np.where(forecast.enclosed, forecast.excess(grid.values), 0)
    sides = np.sign(excess) * (np.abs(excess) > BRANCH_JUMP)
    for column in np.argsort(-np.abs(excess).sum(axis=0)).tolist():
        own = sides[:, column].tolist()
        stretches = (list(rows) for side, rows in groupby(range(len(own)), own.__getitem__) if side)
        rows = max(stretches, key=len, default=[])
        if (
            len(rows) >= _FEWEST_VALUES
            and np.median([_abruptness(survey, row, column, rows) for row in rows]) > 0
        ):
            yield Suspicion("spike", "warning", grid, _set_column_aside(survey, column, rows), "run")


def _abruptness(survey: Survey, row: int, column: int, rows: list[int]) -> float:
    along = survey.opinions((row, column), *((other, column) for other in rows))[0]
    if along is None:
        return 0
    if np.isinf(along.high):
        along = replace(along, low=along.likely, high=along.likely)
    miss = abs(along.widened(SPIKE_MARGIN).excess(float(survey.grid.values[row, column])))
    return min(miss, 1) if miss > (BRANCH_JUMP if along.enclosed else LARGE) else 0


def _filled_rows(grid: Grid, column: int) -> list[int]:
    return [int(row) for row in np.flatnonzero(~np.isnan(grid.values[:, column]))]


def _set_column_aside(survey: Survey, column: int, rows: list[int]) -> tuple[Suspect, ...]:
    scale = survey.scales[0]
    if scale is None:
        return tuple(set_aside(survey.grid, (row, column), None) for row in rows)
    likely = along_rows(survey.grid.values, survey.grid.steps, scale).likely[:, column]
    return tuple(
        set_aside(survey.grid, (row, column), float(likely[row]) if np.isfinite(likely[row]) else None)
        for row in rows
    )
