"""What a cell's neighbours allow it to be. A cell's own value never enters its own range.

Along a line there are three forecasts: the chord between the two neighbours, and the line continued from
either side. Wherever a cap, a kink or a jump lies, the true value is on one of them or between them.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.lint.grid import Floats, Grid

Bools = NDArray[np.bool_]

# Beyond a line's end another limit may govern. From shear (1/L) to deflection (1/L³) the fall triples.
_STEEPEST_FALL = 3.0
_STEEPEST_RISE = 1.6


class Scale(NamedTuple):
    """The paper on which a grid's rows come out straightest."""

    axis: Floats
    logarithmic: bool  # of the values

    def cut(self, part: slice) -> "Scale":
        return Scale(self.axis[part], self.logarithmic)


@dataclass(frozen=True)
class Forecast:
    """For each cell of a grid; NaN where the neighbours say nothing."""

    low: Floats
    high: Floats
    likely: Floats
    misfit: Floats  # the distance to the nearest forecast that rounding does not explain, as a share
    enclosed: Bools  # it has neighbours on both sides

    @property
    def transposed(self) -> "Forecast":
        return Forecast(self.low.T, self.high.T, self.likely.T, self.misfit.T, self.enclosed.T)

    def excess(self, values: Floats) -> Floats:
        """How far each value lies above (positive) or below its range, as a share of the likely value."""
        outside = values - np.clip(values, self.low, self.high)
        return np.nan_to_num(outside / np.maximum(np.abs(self.likely), 1e-12))

    def roughness(self, quantile: float, fewest: int = 1) -> float | None:
        """The misfit that this share of the enclosed cells stays within."""
        misfits = self.misfit[self.enclosed & ~np.isnan(self.misfit)]
        return float(np.quantile(misfits, quantile)) if len(misfits) >= fewest else None


def best_scale(grid: Grid) -> Scale | None:
    """Power laws are straight on log-log paper, sums on plain paper. None if the columns have no axis."""
    if grid.columns.axis is None:
        return None
    axis = np.array(grid.columns.axis)
    axes = [np.log(axis), axis] if axis.min() > 0 else [axis]
    papers = (True, False) if is_positive(grid.values) else (False,)

    def bend(scale: Scale) -> float:
        forecast = along_rows(grid.values, grid.steps, scale)
        widths = ((forecast.high - forecast.low) / np.maximum(np.abs(forecast.likely), grid.steps))[
            forecast.enclosed & ~np.isnan(grid.values)
        ]
        return float(np.median(widths)) if len(widths) else 0.0

    return min((Scale(positions, logarithmic) for logarithmic in papers for positions in axes), key=bend)


def is_positive(values: Floats) -> bool:
    return not (values <= 0).any()


def neighbour_columns(values: Floats, side: int, count: int) -> list[NDArray[np.int64]]:
    """The columns of each cell's nearest values to the left (-1) or right (1); the width if there is none."""
    width = values.shape[1]
    columns = np.arange(width)
    nearest = np.full((len(values), width + 1), width)
    if side < 0:
        last = np.maximum.accumulate(np.where(np.isnan(values), -1, columns), axis=1)
        nearest[:, 1:width] = np.where(last < 0, width, last)[:, :-1]
    else:
        first = np.minimum.accumulate(np.where(np.isnan(values), width, columns)[:, ::-1], axis=1)
        nearest[:, : width - 1] = first[:, ::-1][:, 1:]
    found = [nearest[:, :width]]
    while len(found) < count:
        found.append(nearest[np.arange(len(values))[:, None], found[-1]])
    return found


def pick(values: Floats, columns: NDArray[np.int64]) -> Floats:
    """Each row's values at the columns that `neighbour_columns` gave."""
    padded = np.concatenate([values, np.full((len(values), 1), np.nan)], axis=1)
    return padded[np.arange(len(values))[:, None], columns]


class _Point(NamedTuple):
    x: Floats  # from the cell
    y: Floats
    noise: Floats


@np.errstate(all="ignore")
def along_rows(values: Floats, steps: Floats, scale: Scale) -> Forecast:
    y, noise = _on_paper(values, steps, scale.logarithmic)
    axis = np.append(scale.axis, np.nan)
    left, right = (
        [
            _Point(axis[at] - scale.axis, pick(y, at), pick(noise, at))
            for at in neighbour_columns(values, side, 3)
        ]
        for side in (-1, 1)
    )
    lines = [_through(left[0], right[0]), _through(*left[:2]), _through(*right[:2])]
    chord, from_left, from_right = (line for line, _ in lines)
    enclosed = ~np.isnan(chord)
    continued = np.where(
        np.isnan(from_left),
        from_right,
        np.where(np.isnan(from_right), from_left, (from_left + from_right) / 2),
    )
    # On an even curve, a continued line is twice as far off as the chord, on the other side.
    likely = np.where(enclosed, np.where(np.isnan(continued), chord, (2 * chord + continued) / 3), continued)
    bounds = [line + sign * blur for line, blur in lines for sign in (-1, 1)]
    # With three values in a line, the middle one may be anywhere between the others.
    bounds += [np.where(enclosed & np.isnan(continued), side[0].y, np.nan) for side in (left, right)]
    for side in (left, right):
        bounds += [np.where(enclosed, np.nan, bound) for bound in _beyond_end(side)]
    return _forecast(
        values, steps, [*lines, (likely, lines[0][1])], bounds, likely, enclosed, scale.logarithmic
    )


@np.errstate(all="ignore")
def across_corners(values: Floats, steps: Floats) -> Forecast:
    """Neighbouring rows keep their ratio from one column to the next. This needs no axis."""
    logarithmic = is_positive(values)
    y, noise = (np.pad(part, 1, constant_values=np.nan) for part in _on_paper(values, steps, logarithmic))
    middle, sides = slice(1, -1), (slice(None, -2), slice(2, None))
    corners = [
        (y[r, middle] + y[middle, c] - y[r, c], noise[r, middle] + noise[middle, c] + noise[r, c])
        for r in sides
        for c in sides
    ]
    guesses = np.array([guess for guess, _ in corners])
    count = (~np.isnan(guesses)).sum(axis=0)
    bounds = [guess + sign * blur for guess, blur in corners for sign in (-1, 1)]
    likely = np.nansum(guesses, axis=0) / count
    blur = np.fmax.reduce([blur for _, blur in corners])
    return _forecast(values, steps, [*corners, (likely, blur)], bounds, likely, count > 1, logarithmic)


def _on_paper(values: Floats, steps: Floats, logarithmic: bool) -> tuple[Floats, Floats]:
    """The values, and how far rounding may have moved them."""
    return (np.log(values), steps / 2 / values) if logarithmic else (values, steps / 2)


def _through(near: _Point, far: _Point) -> tuple[Floats, Floats]:
    """The straight line through two points at the cell, and how far their rounding may move it."""
    weight = far.x / (far.x - near.x)
    return (
        weight * near.y + (1 - weight) * far.y,
        np.abs(weight) * near.noise + np.abs(1 - weight) * far.noise,
    )


def _beyond_end(side: list[_Point]) -> list[Floats]:
    """What the last cell of a line may be: level, steeper, or curving on. After a plateau, anything."""
    near, far, farthest = side
    straight = _through(near, far)[0]
    change = straight - near.y
    curved = straight + (straight - _through(far, farthest)[0]) * near.x / (farthest.x - near.x)
    steepest = near.y + change * np.where(change < 0, _STEEPEST_FALL, _STEEPEST_RISE)
    free = np.where(near.y == far.y, np.inf, np.nan)
    return [np.where(np.isnan(straight), np.nan, near.y), steepest, curved, free, -free]


def _forecast(
    values: Floats,
    steps: Floats,
    guesses: list[tuple[Floats, Floats]],
    bounds: list[Floats],
    likely: Floats,
    enclosed: Bools,
    logarithmic: bool,
) -> Forecast:
    y, noise = _on_paper(values, steps, logarithmic)
    misfit = np.maximum(np.fmin.reduce([np.abs(y - guess) - blur for guess, blur in guesses]) - noise, 0)
    low, high = np.fmin.reduce(bounds), np.fmax.reduce(bounds)
    if logarithmic:
        low, high, likely = np.exp(low), np.exp(high), np.exp(likely)
    else:
        misfit = misfit / np.maximum(np.maximum(np.abs(values), np.abs(likely)), steps)
    return Forecast(low - steps / 2, high + steps / 2, likely, misfit, enclosed)
