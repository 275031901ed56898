"""What the cells that differ from a cell in one label say of it. Its own value never enters their word.

Everything is in logarithms, where a power law is straight, a ratio is a difference and a miss is a share.
"""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from tablegen.lint.lines import ALONE, FEWEST_RATIOS, Lines, lines_of
from tablegen.lint.sheets import Bools, Floats, Ints, Sheet

# Beyond a line's end another limit may govern. From shear (1/L) to deflection (1/L³) the fall triples.
_STEEPEST_FALL = 3.0
_STEEPEST_RISE = 1.6
# A plateau may end in a line's last cell, but not by this factor.
_CLIFF = float(np.log(3))
# A table has a direction if its steps that way outnumber the others by this share of all.
_ONE_WAY = 0.8
# Rounded values that were multiplied and rounded again may spread by this share more.
_FIXED = 0.005
# In a long list they may spread by this share for each value, up to the second: masses are often nominal.
_NOMINAL, _MOST_NOMINAL = 0.0005, 0.03
# One in so many of a long list may be a misprint too.
_ONE_IN = 25
# Values that rounding moves by more than this share fit a factor by chance.
_COARSE = 0.03
# A ratio that is not fixed says nothing of a value, unless that is off by this factor.
_LOOSE = float(np.log(2.5))


class Kind(IntEnum):
    ORDER = 0  # along a scale, a value lies between its neighbours
    CURVE = 1  # and on the line through them, or where the lines from both sides meet in a kink
    RATIO = 2  # its ratio to the same place in a parallel line lies between its neighbours' ratios
    FACTOR = 3  # along names, that ratio is the one that all the others have


class Word(NamedTuple):
    low: Floats  # what a line expects of each of its cells; NaN where it says nothing
    high: Floats
    likely: Floats
    least: Floats  # what it would put up with
    most: Floats
    enclosed: Bools  # the cell has neighbours on both sides


class Testimony(NamedTuple):
    """One entry for each cell and each line through it. The bounds are relative to the printed value."""

    kind: Ints
    lines: Lines
    word: Word
    miss: Floats  # how far the value lies above (positive) or below what is expected


@np.errstate(all="ignore")
def testimony(sheet: Sheet) -> Testimony:
    every = lines_of(sheet)
    named, alone = np.isnan(every.x), every.partner == ALONE
    plain, *divided = (
        every.only(np.flatnonzero(each)) for each in (alone & ~named, ~alone & ~named, ~alone & named)
    )
    parts = [plain, plain, *divided]
    witnesses: list[Callable[[Lines], Word]] = [_order, _curve, _ratio, _factor]
    kind = np.repeat(list(Kind), [len(part.cell) for part in parts])
    lines = Lines.joined(parts)
    words = [witness(part) for witness, part in zip(witnesses, parts, strict=True)]
    *bounds, enclosed = map(np.concatenate, zip(*words, strict=True))
    low, high, likely, least, most = np.array(bounds) - lines.y
    miss = np.maximum(-high, 0) - np.maximum(low, 0)
    lines = lines._replace(
        line=lines.line * len(Kind) + kind, pool=lines.pool + kind * (every.pool.max(initial=0) + 1)
    )
    return Testimony(kind, lines, Word(low, high, likely, least, most, enclosed), miss)


class _Point(NamedTuple):
    x: Floats  # from the cell
    y: Floats
    noise: Floats


def _around(lines: Lines, reach: int) -> tuple[list[_Point], list[_Point], list[_Point]]:
    """The points before each cell, those after it, and for a cell at an end the ones that there are."""
    own = np.array([lines.x, lines.y, lines.noise])
    before, after = np.full((2, reach, *own.shape), np.nan)
    for step in range(1, reach + 1):
        same = lines.line[step:] == lines.line[:-step]
        np.copyto(before[step - 1, :, step:], own[:, :-step], where=same)
        np.copyto(after[step - 1, :, :-step], own[:, step:], where=same)
    before[:, 0] -= lines.x
    after[:, 0] -= lines.x
    inward = np.where(np.isnan(before[0, 1]), after, before)
    return [_Point(*p) for p in before], [_Point(*p) for p in after], [_Point(*p) for p in inward]


def _through(near: _Point, far: _Point) -> _Point:
    """The straight line through two points at the cell, and how far their rounding may move it."""
    weight = far.x / (far.x - near.x)
    blur = np.abs(weight) * near.noise + np.abs(1 - weight) * far.noise
    return _Point(weight, weight * near.y + (1 - weight) * far.y, blur)


def _hull(lines: Lines, *points: _Point) -> tuple[Floats, Floats]:
    low = np.fmin.reduce([point.y - point.noise for point in points])
    high = np.fmax.reduce([point.y + point.noise for point in points])
    return low - lines.noise, high + lines.noise


def _order(lines: Lines) -> Word:
    """Rounding keeps the order, so it needs no allowance."""
    (before, _), (after, _), (near, far) = _around(lines, 2)
    enclosed = ~np.isnan(before.y + after.y)
    onward, hither = np.nan_to_num(np.sign([after.y - lines.y, lines.y - before.y]))
    # The steps that do not touch the cell show the line's direction; in a short or flat line, its pool's do.
    own, pooled = (np.bincount(each, onward)[each] - onward - hither for each in (lines.line, lines.pool))
    pooled[np.abs(pooled) < _ONE_WAY * np.bincount(lines.pool, np.abs(onward))[lines.pool] - 2] = 0
    outward = np.sign(np.where(np.abs(own) > 1, own, pooled)) * np.where(np.isnan(before.y), -1, 1)
    outward[~(outward * (near.y - far.y) >= 0)] = np.nan
    low = np.where(enclosed, np.minimum(before.y, after.y), np.where(outward > 0, near.y, -np.inf))
    high = np.where(enclosed, np.maximum(before.y, after.y), np.where(outward < 0, near.y, np.inf))
    return Word(low, high, (before.y + after.y) / 2, low, high, enclosed)


def _curve(lines: Lines) -> Word:
    """Wherever a cap, a kink or a jump lies, the value is on the chord, on a continued line, or between."""
    before, after, (near, far, farthest) = _around(lines, 3)
    chord, left, right = _through(before[0], after[0]), _through(*before[:2]), _through(*after[:2])
    enclosed, straight = ~np.isnan(chord.y), np.fmax(left.y, right.y)
    bend = np.where(enclosed, np.nan, straight - _through(far, farthest).y) * near.x / (farthest.x - near.x)
    low, high = _hull(
        lines, chord, left, right, _Point(bend, straight + bend, np.fmax(left.noise, right.noise))
    )
    # A line passes its two neighbours only where it turns.
    rises = left.y - before[0].y, right.y - after[0].y
    hump = np.where(rises[0] * rises[1] > 0, np.minimum(*np.abs(rises)), 0) + 2 * lines.noise
    low = np.where(enclosed, np.maximum(low, np.minimum(before[0].y, after[0].y) - hump), low)
    high = np.where(enclosed, np.minimum(high, np.maximum(before[0].y, after[0].y) + hump), high)
    # On an even curve, a continued line is twice as far off as the chord, on the other side.
    continued = np.nan_to_num((np.fmin(left.y, right.y) + straight) / 2 - chord.y)
    likely = np.where(
        enclosed, np.clip(chord.y + continued / 3, low, high), straight + np.nan_to_num(bend) / 2
    )
    change = np.where(enclosed, np.nan, straight - near.y)
    steepest = near.y + change * np.where(change < 0, _STEEPEST_FALL, _STEEPEST_RISE)
    free = _CLIFF * (change == 0)
    least, most = np.fmin.reduce([low, near.y + 0 * change, steepest]) - free, np.fmax(high, steepest) + free
    return Word(low, high, likely, least, most, enclosed)


def _ratio(lines: Lines) -> Word:
    (before, _), (after, _), (near, far) = _around(lines, 2)
    chord, straight = _through(before, after), _through(near, far)
    enclosed = ~np.isnan(chord.y)
    straight.y[enclosed] = np.nan
    low, high = _hull(lines, before, after, straight)
    # Two plateaus keep any ratio, until one of them ends.
    own = _around(lines._replace(y=lines.y + lines.divisor), 2)[2]
    low[~enclosed & ~(np.abs(own[0].y - own[1].y) > 1e-9)] = np.nan
    return Word(low, high, np.where(enclosed, chord.y, (near.y + straight.y) / 2), low, high, enclosed)


def _factor(lines: Lines) -> Word:
    """Names have no order, so each ratio is held against all the others."""
    top, bottom = (sign * _greatest_other(lines, sign * lines.y - lines.noise) for sign in (1, -1))
    low, high = np.minimum(bottom, top) - lines.noise, np.maximum(bottom, top) + lines.noise
    # Lines that hardly change keep a ratio by chance.
    moves = np.abs(_around(lines._replace(y=lines.divisor), 1)[1][0].y - lines.divisor) > 2 * lines.noise
    count, moving, blur = (np.bincount(lines.line, each)[lines.line] for each in (None, moves, lines.noise))
    low[(count <= FEWEST_RATIOS) | (moving < FEWEST_RATIOS - 1)] = np.nan
    # Variants of a product fill rows that are equal in all but a column or two.
    variants = (low < 0) & (high > 0) & (lines.way % 2 == 1)
    spread = np.maximum(top - bottom, 0)
    fixed = (
        (spread <= np.clip(_NOMINAL * count, _FIXED, _MOST_NOMINAL)) & (blur < _COARSE * count) & ~variants
    )
    slack = np.where(fixed, lines.noise + np.where(spread > _FIXED, spread, 0), _LOOSE + spread)
    return Word(low, high, (low + high) / 2, low - slack, high + slack, fixed)


def _greatest_other(lines: Lines, values: Floats) -> Floats:
    order = np.lexsort((-values, lines.line))
    first = np.searchsorted(lines.line, lines.line) + np.bincount(lines.line)[lines.line] // _ONE_IN
    is_above = np.argsort(order) <= first
    return np.asarray(values[order[np.minimum(first + is_above, len(values) - 1)]])
