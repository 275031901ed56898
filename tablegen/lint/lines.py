"""Every line of cells that differ in one label: as it stands, and divided by each line parallel to it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tablegen.lint.series import Direction
from tablegen.lint.sheets import Bools, Floats, Ints, Sheet

# In place of a partner's number: the line is not divided. The numbers below it stand for other tables.
ALONE = -1
# So many other values must show a ratio, where no axis says how it runs.
FEWEST_RATIOS = 4
# Fixed factors are sought among all pairs of rows or columns, if there are at most so many.
_MOST_TIED = 60


class Lines(NamedTuple):
    """Lines laid end to end, with an entry for each of their cells."""

    cell: Ints
    line: Ints
    pool: Ints  # lines that are compared alike share one
    way: Ints  # which label varies: even down the columns, odd along the rows
    partner: Ints  # the cell that it is divided by
    is_measure: Bools
    x: Floats  # on the axis; NaN along names
    y: Floats  # the logarithm of the value, or of the ratio
    noise: Floats  # how far rounding may have moved y
    divisor: Floats

    def only(self, places: Ints) -> "Lines":
        return Lines._make(part.take(places) for part in self)

    @staticmethod
    def joined(parts: Sequence["Lines"]) -> "Lines":
        return Lines._make(map(np.concatenate, zip(*parts, strict=True)))


def lines_of(sheet: Sheet) -> Lines:
    parts = list(_all_lines(sheet))
    lines = Lines.joined(parts)._replace(
        pool=np.repeat(range(len(parts)), [len(part.cell) for part in parts])
    )
    lines = lines.only(np.flatnonzero(~np.isnan(lines.y)))
    starts = np.diff(lines.line, prepend=-1) | np.diff(lines.pool, prepend=-1)
    return lines._replace(line=np.cumsum(starts != 0))


def _all_lines(sheet: Sheet) -> Iterator[Lines]:
    logs = sheet.logs()
    ways = [(side, direction) for side in (0, 1) for direction in sheet.sides[side].directions]
    beside = [
        (direction, sheet.moved(side, nearest))
        for side, direction in ways
        for nearest in direction.beside
        if max(nearest) >= 0
    ]
    others = [(counterpart.logs(), places) for counterpart, places in sheet.counterparts]
    for number, (side, direction) in enumerate(ways):
        if direction.series:
            yield (own := _lines(sheet.lines(side), direction, 2 * number + side, logs))
            yield from (_divided(own, cells, logs) for other, cells in beside if other is not direction)
            for other, (there, places) in enumerate(others):
                yield _divided(own, places, there)._replace(partner=np.full(len(own.cell), ALONE - 1 - other))
    for side in (0, 1):
        whole = sheet.sides[side].alike
        yield (own := _lines(sheet.lines(side), whole, 2 * len(ways) + side, logs))
        for nearest in _ties(*logs[:, own.cell.reshape(sheet.lines(side).shape[1], -1)]):
            yield _divided(own, sheet.moved(1 - side, nearest), logs)


def _lines(cells: Ints, direction: Direction, way: int, logs: Floats) -> Lines:
    kept = [
        (member, number, series.is_measure, series.axis[at] if series.axis else np.nan)
        for number, series in enumerate(direction.series)
        for at, member in enumerate(series.members)
        if at not in series.strays[-1:]
    ]
    members, numbers, measured, axis = map(np.array, zip(*kept, strict=True))
    count, cell = cells.shape[1], cells[members].T.ravel()
    line = (np.arange(count)[:, None] * len(direction.series) + numbers).ravel()
    x = np.tile(axis if (axis <= 0).any() else np.log(axis), count)
    zeros = np.zeros(len(cell), int)
    y, noise = logs[:, cell]
    return Lines(cell, line, zeros, zeros + way, zeros + ALONE, np.tile(measured, count), x, y, noise, 0 * y)


def _divided(lines: Lines, partners: Ints, logs: Floats) -> Lines:
    divisor, noise = logs[:, partner := partners[lines.cell]]
    return lines._replace(partner=partner, y=lines.y - divisor, noise=lines.noise + noise, divisor=divisor)


def _ties(logs: Floats, noise: Floats) -> Iterator[list[int]]:
    """For each line, the two that most often change as it does from one place to the next, or -1."""
    if not 1 < len(logs) <= _MOST_TIED or logs.shape[1] <= FEWEST_RATIOS:
        return
    change, blur = np.diff(logs), noise[:, 1:] + noise[:, :-1]
    moving = np.abs(change) > 2 * blur
    alike = (np.abs(change[:, None] - change) <= blur[:, None] + blur) & moving
    agreed = (alike & moving[:, None]).sum(axis=2) * (1 - np.eye(len(logs)))
    # One wrong value spoils two steps.
    agreed[agreed < np.maximum(2, 0.8 * moving.sum(axis=1)[:, None] - 2)] = 0
    for nearest in np.argsort(-agreed, axis=1, kind="stable").T[:2]:
        if (tied := agreed[np.arange(len(logs)), nearest] > 0).any():
            yield np.where(tied, nearest, -1).tolist()
