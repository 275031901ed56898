"""Merged cells: those that rules enclose, and headings that stand over several columns."""

from bisect import bisect, bisect_left
from collections.abc import Iterator
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from tablegen.read.pages.columns import touched
from tablegen.read.pages.grid import SPACER, Grid
from tablegen.read.pages.regions import shape
from tablegen.read.pages.rules import Rule, between, connected
from tablegen.read.pages.words import Text, lines

Position = tuple[int, int]
Placed = dict[Position, list[Text]]

# Of a column's width. A heading is centred over its columns within this distance.
CENTRED = 0.3


class Span(NamedTuple):
    row: int
    column: int
    rows: int
    columns: int

    def positions(self) -> list[Position]:
        return [(self.row + r, self.column + c) for r in range(self.rows) for c in range(self.columns)]


def ruled_spans(grid: Grid, placed: Placed, size: float) -> list[Span]:
    """Rectangles without inner rules that hold one text. A staircase is no rectangle."""
    valued = {
        at for at, phrases in placed.items() if any(p.value and p not in grid.floating for p in phrases)
    }
    across = _openings(grid.ruling.plumb, grid.xs, grid.ys, valued, size)
    down = _openings(grid.ruling.level, grid.ys, grid.xs, {(c, r) for r, c in valued}, size)
    links = [((r, c - 1), (r, c)) for r, c in across] + [((r - 1, c), (r, c)) for c, r in down]
    spans = []
    for group in connected(sorted({position for link in links for position in link}), links):
        (top, left), (bottom, right) = group[0], group[-1]
        span = Span(top, left, bottom - top + 1, right - left + 1)
        phrases = [phrase for at in group for phrase in placed.get(at, ())]
        if span.positions() == group and _is_one_text(phrases) and _is_closed(span, grid, size):
            spans.append(span)
    return spans


def _openings(
    rules: list[Rule], edges: list[float], along: list[float], valued: set[Position], size: float
) -> Iterator[Position]:
    """(position along the edge, edge) wherever an edge that is ruled elsewhere has no rule."""
    middles = [(low + high) / 2 for low, high in pairwise(along)]
    for edge, at in enumerate(edges[1:-1], 1):
        reach = min(SPACER * size, (at - edges[edge - 1]) / 2, (edges[edge + 1] - at) / 2)
        near = between(rules, at - reach, at + reach)
        if not near or any(rule.start <= middles[0] and rule.end >= middles[-1] for rule in near):
            continue
        ruled = {n for r in near for n in range(bisect_left(middles, r.start), bisect(middles, r.end))}
        gaps = [n for n in range(len(middles)) if n not in ruled]
        # Where two values face each other without a rule, a missing rule means nothing.
        if not any((n, edge - 1) in valued and (n, edge) in valued for n in gaps):
            yield from ((n, edge) for n in gaps)


def _is_closed(span: Span, grid: Grid, size: float) -> bool:
    """Whether rules, or the table's own edges, end the span in each direction that it runs."""

    def is_ruled(rules: list[Rule], edges: list[float], edge: int, along: float) -> bool:
        near = between(rules, edges[edge] - SPACER * size, edges[edge] + SPACER * size)
        return edge in (0, len(edges) - 1) or any(rule.start <= along <= rule.end for rule in near)

    x, y = fmean(grid.xs[span.column : span.column + 2]), fmean(grid.ys[span.row : span.row + 2])
    across = (is_ruled(grid.ruling.plumb, grid.xs, span.column + n, y) for n in (0, span.columns))
    down = (is_ruled(grid.ruling.level, grid.ys, span.row + n, x) for n in (0, span.rows))
    return (span.columns == 1 or all(across)) and (span.rows == 1 or all(down))


def _is_one_text(phrases: list[Text]) -> bool:
    if not phrases or sum(phrase.value for phrase in phrases) > 1:
        return False
    level = lines([phrase for phrase in phrases if not phrase.turned])
    apart = any(b.x0 - a.x1 > 2 * a.size for line in level for a, b in pairwise(line))
    return not apart and all(b[0].baseline - a[0].baseline < 2 * b[0].size for a, b in pairwise(level))


def heading_spans(grid: Grid, row: int, headings: list[Text], numbered: set[int]) -> dict[Text, Span]:
    """The columns that each text of an unruled header row stands for, where that is more than one.

    `numbered` are the columns that a number heads further down, such as the lengths of a grid.
    """
    ranges = _groups(grid, headings) or [_range(grid, row, each, headings, numbered) for each in headings]
    clear = all(a[1] < b[0] for a, b in pairwise(ranges))
    return {
        heading: Span(row, first, 1, last - first + 1)
        for heading, (first, last) in zip(headings, ranges, strict=True)
        if last > first and clear
    }


def _groups(grid: Grid, headings: list[Text]) -> list[tuple[int, int]]:
    """Headings such as "t = 10 mm", "t = 15 mm" share the last columns equally, however they are aligned."""
    alike = [heading for heading in headings if shape(heading.text) == shape(headings[-1].text)]
    others = headings[: len(headings) - len(alike)]
    if len({heading.text for heading in alike}) < 2 or alike != headings[len(others) :]:
        return []
    places = [grid.position(heading)[1] for heading in alike]
    offsets = [(h.x - grid.xs[n]) / (grid.xs[n + 1] - grid.xs[n]) for h, n in zip(alike, places, strict=True)]
    width = round((places[-1] + offsets[-1] - places[0] - offsets[0]) / (len(alike) - 1))
    start = len(grid.xs) - 1 - width * len(alike)
    if width < 2 or start < 0 or any((place - start) // width != n for n, place in enumerate(places)):
        return []
    stubs = [(grid.position(other)[1],) * 2 for other in others]
    return [*stubs, *((start + n * width, start + (n + 1) * width - 1) for n in range(len(alike)))]


def _range(grid: Grid, row: int, heading: Text, headings: list[Text], numbered: set[int]) -> tuple[int, int]:
    """The columns of the rule beneath the heading, or else the most columns that it is centred over."""
    xs, own = grid.xs, grid.position(heading)[1]
    middles = [(low + high) / 2 for low, high in pairwise(xs)]
    for rule in between(grid.ruling.level, heading.y, grid.ys[row + 1] + heading.size / 2):
        over = [other for other in headings if rule.start < other.x < rule.end]
        under = [n for n, middle in enumerate(middles) if rule.start < middle < rule.end]
        if over == [heading] and own in under and under[0] > 0:
            return under[0], under[-1]
    margin = heading.size / 2
    if xs[own] - margin < heading.x0 and heading.x1 < xs[own + 1] + margin and _sits_in_column(grid, heading):
        return own, own
    is_own = (bool(numbered) and own not in numbered) or heading.text[0] in "[("  # a row label's, or a unit
    if is_own and len(touched(grid.columns, heading)) == 1:
        return own, own
    low = max((_limit(other, heading, grid) for other in headings if other.x < heading.x), default=xs[0])
    high = min((_limit(other, heading, grid) for other in headings if other.x > heading.x), default=xs[-1])
    free = [n for n, middle in enumerate(middles) if low < middle < high]
    if numbered:
        others = [n for n in free if (n in numbered) != (own in numbered)]
        free = [n for n in free if not any(min(n, own) <= other <= max(n, own) for other in others)]
    tolerance = CENTRED * (xs[own + 1] - xs[own])
    centred = [
        (first, last)
        for first in free
        for last in free
        if first <= own <= last and abs((xs[first] + xs[last + 1]) / 2 - heading.x) < tolerance
    ]
    covered = [n for n in free if heading.x0 < middles[n] < heading.x1] or [own]
    return max(centred, key=lambda pair: pair[1] - pair[0], default=(covered[0], covered[-1]))


def _sits_in_column(grid: Grid, heading: Text) -> bool:
    return any(column.x0 < heading.x1 and heading.x0 < column.x1 for column in grid.columns)


def _limit(other: Text, heading: Text, grid: Grid) -> float:
    """How far towards another heading a heading's columns may reach."""
    column = grid.position(other)[1]
    if (
        grid.xs[column] <= other.x0
        and other.x1 <= grid.xs[column + 1]
        and shape(other.text) != shape(heading.text)
    ):
        return grid.xs[column + (other.x < heading.x)]
    return (other.x + heading.x) / 2
