"""Whole rows and columns: `axis-order`, `copied-line`, `shifted-run`, and a `trend-break` across a table.

A line that is merely off its neighbours' curve is not reported: another product or material looks the same.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tablegen.findings.report import Severity
from tablegen.lint.series import SHORTEST, Series, nearest
from tablegen.lint.sheets import BRANCH_JUMP, LARGE, Floats, Ints, Sheet, Suspicion

_SIDES = ("row", "column")
# Most of the values in a line, such that one misprint among them changes nothing.
_MOST = 0.75
# A misfit counts if it is this many times what the other lines miss by.
_SHARP = 4


class _Scale(NamedTuple):
    """The lines of one series, one under the other, whether they are rows or columns."""

    sheet: Sheet
    side: int
    series: Series
    cells: Ints
    x: Floats
    y: Floats  # logarithms

    def accuse(self, place: int, implied: Floats) -> dict[int, float | None]:
        cells, values = self.cells[place], self.sheet.values[self.cells[place]]
        found = zip(cells.tolist(), values, (np.sign(values) * np.exp(implied)).tolist(), strict=True)
        return {
            cell: None if np.isnan(right) else right for cell, value, right in found if not np.isnan(value)
        }


def lines_out_of_place(sheet: Sheet) -> Iterator[Suspicion]:
    for side in (0, 1):
        for series in (series for direction in sheet.sides[side].directions for series in direction.series):
            if not series.is_measure or series.axis is None or len(series.members) <= SHORTEST:
                continue
            cells, axis = sheet.lines(side)[series.members], np.array(series.axis)
            y = np.log(np.abs(sheet.values[cells]))
            scale = _Scale(sheet, side, series, cells, np.log(axis) if axis.min() > 0 else axis, y)
            rules = [_axis_order] if series.strays else [_copied, _against_the_trend, _shifted]
            if suspicion := next((found for rule in rules for found in rule(scale)), None):
                sheet.set_aside(suspicion.suspects)
                yield suspicion


def _implied(x: Floats, y: Floats, place: int) -> Floats:
    """A line's values by the two nearest lines."""
    one, other = nearest(place, len(y))
    return np.asarray(y[one] + (y[other] - y[one]) * (x[place] - x[one]) / (x[other] - x[one]))


def _typical(values: Floats) -> float:
    known = np.sort(values[np.isfinite(values)])
    return float(known[len(known) // 2]) if len(known) else np.nan


def _unevenness(x: Floats, y: Floats, without: int) -> float:
    """By what share the other lines lie off the curve through their neighbours, on average."""
    x, y = np.delete(x, without), np.delete(y, without, axis=0)
    misses = [abs(_typical(y[at] - _implied(x, y, at))) for at in range(1, len(y) - 1)]
    return float(np.nansum(misses)) / len(misses)


def _keeps_direction(y: Floats) -> bool:
    """Whether hardly any step down the lines goes against the others of its line."""
    change = np.diff(y, axis=0)
    rises, falls = (change > BRANCH_JUMP).sum(axis=0), (change < -BRANCH_JUMP).sum(axis=0)
    return bool(np.minimum(rises, falls).sum() * 20 < np.maximum(rises, falls).sum())


def _axis_order(scale: _Scale) -> Iterator[Suspicion]:
    """A heading is out of order, while the values run on evenly beneath it as if it were not."""
    x, y, choices = scale.x, scale.y, []
    for stray in scale.series.strays if _keeps_direction(y) else ():
        uneven = _unevenness(x, y, stray)
        one, other = nearest(stray, len(y))
        with np.errstate(all="ignore"):
            between = (y[stray] - y[one]) / (y[other] - y[one])
        between = between[np.isfinite(between)]
        fits = np.abs(between - 0.5) < 0.4 if one < stray < other else np.abs(between + 1.6) < 1.4
        # A list of products may put 243 after 245.
        off = abs(x[one] + _typical(between) * (x[other] - x[one]) - x[stray])
        if fits.sum() >= max(2, _MOST * len(fits)) and uneven < LARGE and off > 2 * LARGE:
            choices.append((uneven, stray))
    if choices and (label := scale.series.headings[min(choices)[1]].label):
        scale.sheet.set_aside(scale.cells[min(choices)[1]])
        yield Suspicion("axis-order", "error", scale.sheet, {}, "axis_order", heading=label)


def _copied(scale: _Scale) -> Iterator[Suspicion]:
    """A line repeats the one before it, or the one at its place in the next table, and only fits there."""
    sheet, x, y = scale.sheet, scale.x, scale.y
    beside = [
        (sheet, sheet.moved(scale.side, lines)[scale.cells])
        for direction in sheet.sides[scale.side].directions
        for lines in direction.beside
    ]
    for source, cells in beside + [(other, places[scale.cells]) for other, places in sheet.counterparts]:
        there = np.log(np.abs(source.values[cells]))
        is_next = source is sheet and bool((cells[1:] == scale.cells[:-1]).all())
        equal = (y == there).sum(axis=1)
        place = int(equal.argmax())
        # Where other lines share values too, they come from a list of sizes or a cap.
        if equal[place] >= max(np.isfinite(y[place]).sum(), SHORTEST, equal.sum() / (1.5 + is_next)):
            inner, implied = 0 < place < len(y) - 1, _implied(x, y, place)
            off, home = _typical(y[place] - implied), abs(_typical(there[place] - _implied(x, there, place)))
            # A limit that two tables share can only lower an outer line.
            misfit = abs(off) if inner else off * (not is_next)
            fits_there = (
                len(y) > SHORTEST + 1
                if is_next
                else (misfit > _SHARP * home and not (source is sheet and cells[place, 0] in scale.cells))
            )
            varied = len(set(y[place][np.isfinite(y[place])])) >= SHORTEST
            if varied and fits_there and misfit > max(2 * LARGE, _SHARP * _unevenness(x, y, place)):
                cited = source, [cell for cell in cells[place].tolist() if cell in source.entries]
                sentence = f"copied_{_SIDES[scale.side]}"
                yield Suspicion("copied-line", "error", sheet, scale.accuse(place, implied), sentence, cited)


def _against_the_trend(scale: _Scale) -> Iterator[Suspicion]:
    """Most of a line goes against the direction that all the other lines keep."""
    x, y = scale.x, scale.y
    change = np.diff(y, axis=0)
    direction = np.sign(np.nansum(np.sign(change), axis=0))
    against = (change * direction < -2 * LARGE).sum(axis=1)
    step = int(against.argmax())
    if len(y) <= SHORTEST + 1 or against[step] < max(SHORTEST, _MOST * np.isfinite(change[step]).sum()):
        return
    choices = [
        (abs(off), place)
        for place in (step, step + 1)
        if _keeps_direction(np.delete(y, place, axis=0))
        # A further limit may lower an outer line.
        and ((off := _typical(y[place] - _implied(x, y, place))) > 0 or 0 < place < len(y) - 1)
    ]
    for _, place in sorted(choices)[-1:]:
        sentence = f"{_SIDES[1 - scale.side]}s_{'rise' if direction.sum() > 0 else 'fall'}"
        suspects = scale.accuse(place, _implied(x, y, place))
        severity: Severity = "error" if _typical(y[place] - _implied(x, y, place)) > np.log(2) else "warning"
        yield Suspicion("trend-break", severity, scale.sheet, suspects, sentence)


def _shifted(scale: _Scale) -> Iterator[Suspicion]:
    """A value was left out. Only a line that ends before both its neighbours is tried: a kink looks alike."""
    sheet, y = scale.sheet, scale.y.T
    ends = (np.isfinite(y) * np.arange(1, y.shape[1] + 1)).max(axis=1)
    for direction in sheet.sides[1 - scale.side].directions:
        before, after = map(np.array, direction.beside)
        lines = np.arange(len(y))
        for line in lines[(before < lines) & (lines < after) & (ends < ends[before]) & (ends < ends[after])]:
            three, end = [line, before[line], after[line]], ends[line]
            own, above, below = np.diff(y[three])
            usual = (above + below) / 2
            noise = np.fmax.reduce(2 * sheet.logs()[1][scale.cells.T[three]])[1:]
            slack = np.abs(above - below) / 2 + noise + BRANCH_JUMP
            for start in range(1, end - SHORTEST + 1):
                # One step takes in the missing value, and each later one is that of the next place.
                moved = np.array([usual[start - 1] + usual[start], *usual[start + 1 : end]])
                jumps = abs(usual[start]) > _SHARP * max(slack[start - 1], slack[start])
                if jumps and (np.abs(own[start - 1 : end - 1] - moved) <= slack[start:end]).all():
                    cells = scale.cells[start:end, line]
                    suspects = dict(zip(cells.tolist(), [None, *sheet.values[cells].tolist()], strict=False))
                    yield Suspicion(
                        "shifted-run", "error", sheet, suspects, f"shifted_{_SIDES[1 - scale.side]}"
                    )
