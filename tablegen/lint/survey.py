"""What a grid teaches about itself: which way it runs, how smooth it is, and what each cell should be."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tablegen.lint.grid import Floats, Grid, Index
from tablegen.lint.neighbours import (
    Bools,
    Forecast,
    Scale,
    across_corners,
    along_rows,
    best_scale,
    neighbour_columns,
    pick,
)
from tablegen.lint.series import SHORTEST_AXIS, Series

# Two branches of a formula miss each other by less than this share.
BRANCH_JUMP = 0.015
# In a calculated table, the typical cell lies this close to a line through its neighbours.
SMOOTH = 0.02
# Fewer steps than this may all point one way by chance.
_FEWEST_STEPS = 5
_FEWEST_SAMPLES = 3
# With more steps the wrong way than this share, a table has no trend to break.
STRAY_STEPS = 0.1
_FEW_MISPRINTS = 3
# One value that fills this share of a grid is its cap.
_PLATEAU = 0.7
# Where too few cells are there to measure how rough a table is.
_ASSUMED_ROUGHNESS = 0.04
# A cell is judged by the rows and columns within this distance, as smoothness varies across a table.
_REACH = 6
_NEAR = 3


@dataclass(frozen=True)
class Opinion:
    """One forecast's range for one cell, and how well that forecast does around the cell."""

    low: float
    high: float
    likely: float
    enclosed: bool
    roughness: float

    def widened(self, times: float) -> "Opinion":
        """With a margin of some times the roughness. The rougher a table, the less that figure is worth."""
        margin = max(times * self.roughness * (1 + self.roughness / SMOOTH / 2), BRANCH_JUMP / 2)
        slack = margin * abs(self.likely)
        low = self.low / (1 + margin) if self.low > 0 else self.low - slack
        return replace(self, low=low, high=self.high + slack)

    def excess(self, value: float) -> float:
        """How far the value lies above (positive) or below the range, as a share."""
        bound = min(max(value, self.low), self.high)
        return (value - bound) / max(min(abs(self.likely), abs(bound)), 1e-12)

    @property
    def vagueness(self) -> float:
        return (self.high - self.low) / max(abs(self.likely), 1e-12) + 4 * self.roughness


@dataclass(frozen=True)
class Trend:
    """The steps along each row, from the value on the left to the cell."""

    signs: Floats  # 1 for a row that rises, -1 for one that falls, 0 for neither
    along: Bools
    against: Bools
    ordered: bool  # the rows have an axis too, as those of statistics seldom do

    def holds(self, share: float) -> bool:
        """Whether at most this share of the steps, or a single one, goes the other way."""
        if self.along.any(axis=0).sum() < 2:
            return False  # one jump between two plateaus is no direction
        along, against = int(self.along.sum()), int(self.against.sum())
        # Even a small table may have a few misprints.
        few = min(_FEW_MISPRINTS, 2.5 * share * along) * self.ordered
        return (
            along >= _FEWEST_STEPS - 1
            and against <= max(1, few, share * along)
            and along + against >= _FEWEST_STEPS
        )


def row_trend(grid: Grid) -> Trend | None:
    if grid.columns.axis is None:
        return None
    before = pick(grid.values, neighbour_columns(grid.values, -1, 1)[0])
    change = grid.values - before
    votes = np.nan_to_num(np.sign(change))
    signs = np.full(len(votes), np.sign(votes.sum()))
    if grid.rows.axis is None:
        # Such rows may be different quantities, so a row that is long enough speaks for itself.
        signs = np.where(np.abs(votes.sum(axis=1)) >= _FEWEST_STEPS - 2, np.sign(votes.sum(axis=1)), signs)
    forward = change * signs[:, None]
    noticeable = np.maximum(1.5 * grid.steps, BRANCH_JUMP * np.abs(before))
    return Trend(signs, forward > 0, forward < -noticeable, grid.rows.axis is not None)


def _has_direction(grid: Grid) -> bool:
    trend, width = row_trend(grid), len(grid.columns.positions)
    if trend is None:
        return False
    # A whole column that is wrong makes many steps go the wrong way.
    after = int(trend.against.sum(axis=0).argmax())
    return trend.holds(STRAY_STEPS) or (
        width > SHORTEST_AXIS and any(holds_without(grid, c) for c in (after - 1, after))
    )


def holds_without(grid: Grid, column: int) -> bool:
    """Whether the rows keep one direction once a column is left out."""
    rest = row_trend(grid.without_columns([column]))
    return column >= 0 and rest is not None and rest.holds(STRAY_STEPS / 5)


class Survey:
    """Its answers follow the grid as suspects are set aside."""

    def __init__(self, grid: Grid, scales: tuple[Scale | None, Scale | None] | None = None) -> None:
        self.grid = grid
        self.scales = scales or (best_scale(grid), best_scale(grid.transposed))  # along rows, along columns

    @cached_property
    def transposed(self) -> "Survey":
        return Survey(self.grid.transposed, (self.scales[1], self.scales[0]))

    def is_design_table(self) -> bool:
        """Whether the numbers follow an axis, smoothly or at least in one direction."""
        _, counts = np.unique(self.grid.values[~np.isnan(self.grid.values)], return_counts=True)
        if len(counts) <= _FEWEST_SAMPLES and counts.max(initial=0) < _PLATEAU * counts.sum():
            return False  # a few values that take turns, such as pack sizes
        for grid, forecast in zip((self.grid, self.grid.transposed), self.forecasts(), strict=False):
            roughness = forecast.roughness(0.5, _FEWEST_SAMPLES) if forecast else None
            smooth = roughness is not None and roughness <= SMOOTH
            if grid.columns.is_serial and not grid.columns.is_catalogue and grid.rows.axis is None:
                # Capacities fall over spans of 1, 2, 3 m. What rises or wavers may be counted by the week.
                if smooth and _has_direction(grid) and np.nanmedian(np.diff(grid.values)) < 0:
                    return True
            elif smooth or _has_direction(grid):
                return True
        return False

    def forecasts(self) -> list[Forecast | None]:
        """Along the rows, along the columns, and across the corners."""
        return self._forecasts(self.grid.values, slice(None), slice(None))

    def opinions(self, at: Index, *others: Index) -> list[Opinion | None]:
        """The forecasts for one cell, as if it and `others` were blank."""
        values, rows, columns = self._around(at, [at, *others])
        row, column = at[0] - rows.start, at[1] - columns.start
        near_rows, near_columns = (
            slice(max(centre - _NEAR, 0), centre + _NEAR + 1) for centre in (row, column)
        )
        lines = [(row, near_columns), (near_rows, column), (slice(0), 0)]
        least = [_least_roughness(self.grid.columns), _least_roughness(self.grid.rows), 0]
        return [
            _opinion(forecast, (row, column), forecast.misfit[line][forecast.enclosed[line]], floor)
            if forecast
            else None
            for forecast, line, floor in zip(
                self._forecasts(values, rows, columns), lines, least, strict=True
            )
        ]

    def unrest(self, at: Index, without: Index) -> float:
        """How much the cells around one cell miss their forecasts, once a cell is blank."""
        values, rows, columns = self._around(at, [without])
        return sum(float(np.nansum(each.misfit)) for each in self._forecasts(values, rows, columns) if each)

    def _around(self, at: Index, blanks: list[Index]) -> tuple[Floats, slice, slice]:
        rows, columns = (slice(max(centre - _REACH, 0), centre + _REACH + 1) for centre in at)
        values = self.grid.values[rows, columns].copy()
        for row, column in ((r - rows.start, c - columns.start) for r, c in blanks):
            if 0 <= row < values.shape[0] and 0 <= column < values.shape[1]:
                values[row, column] = np.nan
        return values, rows, columns

    def _forecasts(self, values: Floats, rows: slice, columns: slice) -> list[Forecast | None]:
        steps = self.grid.steps[rows, columns]
        by_row, by_column = self.scales
        return [
            by_row and along_rows(values, steps, by_row.cut(columns)),
            by_column and along_rows(values.T, steps.T, by_column.cut(rows)).transposed,
            across_corners(values, steps),
        ]


def suggestion(opinions: list[Opinion | None]) -> float | None:
    """The likely value by the sharpest opinion, kept within the ranges of the others."""
    given = sorted(filter(None, opinions), key=lambda opinion: (not opinion.enclosed, opinion.vagueness))
    if not given:
        return None
    value = given[0].likely
    for opinion in reversed(given):
        if opinion.enclosed:
            value = min(max(value, opinion.low), opinion.high)
    return value


def _least_roughness(series: Series) -> float:
    """A line through a few values or a range of products may look smooth by chance."""
    return SMOOTH if series.is_catalogue or len(series.positions) < _FEWEST_STEPS else 0


def _opinion(forecast: Forecast, at: Index, own_line: Floats, least: float) -> Opinion | None:
    if not np.isfinite(forecast.likely[at]):
        return None
    around = forecast.roughness(0.8, _FEWEST_SAMPLES)
    # One irregular line among smooth ones is no misprint.
    roughness = np.fmax.reduce(own_line, initial=max(least, _ASSUMED_ROUGHNESS if around is None else around))
    low, high, likely = (float(part[at]) for part in (forecast.low, forecast.high, forecast.likely))
    return Opinion(low, high, likely, bool(forecast.enclosed[at]), float(roughness))
