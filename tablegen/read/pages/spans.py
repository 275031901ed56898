"""Merged cells: those that rules enclose, and labels that stand for several rows."""

import re
from bisect import bisect, bisect_left
from collections.abc import Iterator
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from tablegen.read.pages.grid import SPACER, Grid
from tablegen.read.pages.rules import Rule, between, connected
from tablegen.read.pages.words import LEVEL, Text, lines

Position = tuple[int, int]
Placed = dict[Position, list[Text]]

# A column that has an entry on this share of the rows has no tall cells.
EVERY_ROW = 0.7
# Em. A label is centred on its rows within this distance.
CENTRED = 0.45
# Em. The lines of one text are closer than the first; without a rule around them, than the second.
ONE_TEXT, LEADING = 2.0, 1.5

_WRAPPED = re.compile(r"^[a-zäöü(\[]|[-,/&]$")


class Span(NamedTuple):
    row: int
    column: int
    rows: int
    columns: int

    def positions(self) -> list[Position]:
        return [(self.row + r, self.column + c) for r in range(self.rows) for c in range(self.columns)]


def covered(spans: list[Span]) -> set[Position]:
    return {position for span in spans for position in span.positions()}


def ruled_spans(grid: Grid, placed: Placed, size: float) -> list[Span]:
    """Rectangles without inner rules that hold one text. A staircase is no rectangle."""
    valued = {at for at, phrases in placed.items() for p in phrases if p.value and p not in grid.floating}
    across = _openings(grid.ruling.plumb, grid.xs, grid.ys, valued, size)
    down = _openings(grid.ruling.level, grid.ys, grid.xs, {(c, r) for r, c in valued}, size)
    links = [((r, c - 1), (r, c)) for r, c in across] + [((r - 1, c), (r, c)) for c, r in down]
    spans = []
    for group in connected(sorted({position for link in links for position in link}), links):
        (top, left), (bottom, right) = group[0], group[-1]
        span = Span(top, left, bottom - top + 1, right - left + 1)
        phrases = [phrase for at in group for phrase in placed.get(at, ())]
        is_own = span.rows > 1 and all(_is_label(at, grid, placed, valued) for at in group)
        if (
            span.positions() == group
            and not is_own
            and _is_one_text(phrases)
            and _is_closed(span, grid, size)
        ):
            spans.append(span)
    return spans


def _is_label(at: Position, grid: Grid, placed: Placed, valued: set[Position]) -> bool:
    """Whether a position has a line of its own, level with the values of its row, as do those around it."""
    row, column = at
    if not any((row, other) in valued for other in range(column + 1, len(grid.xs))):
        return _has_entry(grid, placed, at) and any(r < row and c > column for r, c in valued)
    rows = {r for r, c in valued if c > column}
    return _has_entry(grid, placed, at) and sum(
        _has_entry(grid, placed, (r, column)) for r in rows
    ) > EVERY_ROW * len(rows)


def lists_its_rows(span: Span, placed: Placed) -> bool:
    """Whether a tall cell is a list with an entry for each row, and so no one label."""
    return span.rows > 2 and all(_names_its_row(at, placed) for at in span.positions())


def _names_its_row(at: Position, placed: Placed) -> bool:
    """Whether it is one line, level with the value beside it, and does not read as wrapped."""
    own, beside = placed.get(at, []), placed.get((at[0], at[1] + 1), [])
    if len(own) != 1 or len(beside) != 1 or not beside[0].value:
        return False
    is_level = abs(own[0].baseline - beside[0].baseline) < LEVEL * own[0].size
    return is_level and not _WRAPPED.search(own[0].text)


def _has_entry(grid: Grid, placed: Placed, at: Position) -> bool:
    return not grid.floating.issuperset(placed.get(at, ()))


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
    return not apart and all(b[0].baseline - a[0].baseline < ONE_TEXT * b[0].size for a, b in pairwise(level))


def stub_spans(grid: Grid, placed: Placed, merged: set[Position]) -> list[Span]:
    """Row labels that run on through the next column, where no rule stands in their way."""
    spans = []
    first = min((row for (row, _), phrases in placed.items() if any(p.value for p in phrases)), default=0)
    for row in range(first, len(grid.ys) - 1):
        phrases = [phrase for column in (0, 1) for phrase in placed.get((row, column), ())]
        if (
            any(p.x0 + p.size < grid.xs[1] < p.x1 - p.size / 2 for p in phrases)
            and not any(phrase.value for phrase in phrases)
            and any(placed.get((row, column)) for column in range(2, len(grid.xs)))
            and merged.isdisjoint([(row, 0), (row, 1)])
            and not grid.ruling.parts(grid.xs[1] - 1, grid.xs[1] + 1, phrases[0].y)
        ):
            spans.append(Span(row, 0, 1, 2))
    return spans


def tall_spans(grid: Grid, placed: Placed, merged: set[Position], body: int, size: float) -> list[Span]:
    """Labels of several rows: each has its rows between two rules, or is centred on them."""
    count = len(grid.xs) - 1
    # A line that has only one text is a subheading.
    rows = [
        r
        for r in range(body, len(grid.ys) - 1)
        if any(_has_entry(grid, placed, (r, c)) for c in range(1, count))
    ]
    spans, is_stub = [], True
    for column in range(count):
        free = [row for row in rows if (row, column) not in merged]
        entries = {row for row in free if _has_entry(grid, placed, (row, column))}
        if len(entries) > EVERY_ROW * len(free):
            is_stub = False
        elif is_stub or not entries:
            spans += _tall_cells(grid, placed, column, _stretches(grid, column, free, size), size)
    return [span for span in spans if span.rows > 1]


def _stretches(grid: Grid, column: int, rows: list[int], size: float) -> list[list[int]]:
    """The runs of these rows that no rule parts in this column."""
    x = fmean(grid.xs[column : column + 2])
    found: list[list[int]] = []
    for row in rows:
        near = between(grid.ruling.level, grid.ys[row] - size / 2, grid.ys[row] + size / 2)
        if not found or found[-1][-1] < row - 1 or any(rule.start < x < rule.end for rule in near):
            found.append([])
        found[-1].append(row)
    return found


def _tall_cells(
    grid: Grid, placed: Placed, column: int, stretches: list[list[int]], size: float
) -> list[Span]:
    spans, labels = [], 0
    for rows in stretches:
        phrases = [phrase for row in rows for phrase in placed.get((row, column), ())]
        texts = _paragraphs(phrases, grid)
        if not texts or len(rows) == 1:
            labels += len(texts)
            continue
        middles = [(min(p.y for p in text) + max(p.y for p in text)) / 2 for text in texts]
        ranges = tiling(middles, [(grid.middles[row],) * 2 for row in rows], CENTRED * size)
        # Labels at the top of their rows can look centred too, but then the first has one row only.
        is_centred = ranges and ranges[-1][1] == len(rows) - 1
        is_centred = is_centred and (ranges[0][1] > 0 or not grid.floating.isdisjoint(phrases))
        is_words = not any(phrase.value for phrase in phrases)
        is_enclosed = (len(stretches) > 1 or 2 * len(rows) < len(grid.middles)) and (
            (len(texts) == 1 and (is_words or grid.position(phrases[0])[0] == rows[0]))
            or (is_words and len(texts[0]) > 1)
        )
        if not is_centred and not is_enclosed:
            return []
        labels += len(texts) + (is_words and len(phrases) > 1)
        spans += [
            Span(rows[first], column, last - first + 1, 1)
            for first, last in (ranges if is_centred else [(0, len(rows) - 1)])
        ]
    # A single number may be a thickness for the whole table, wherever its rules fall.
    return spans if labels > 1 else []


def _paragraphs(phrases: list[Text], grid: Grid) -> list[list[Text]]:
    """From the top down. Two values that each stand on a row are never one."""
    found: list[list[Text]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.y):
        last = found[-1][-1] if found else None
        if (
            last is None
            or phrase.box.top - last.box.bottom > (LEADING - 1) * phrase.size
            or all(each.value and each not in grid.floating for each in (last, phrase))
        ):
            found.append([])
        found[-1].append(phrase)
    return found


def tiling(centres: list[float], cells: list[tuple[float, float]], tolerance: float) -> list[tuple[int, int]]:
    """For each centre, the run of cells that it is the middle of, each run beginning where the last ended."""
    found, first = [], 0
    for centre in centres:
        misses = {abs((cells[first][0] + cells[n][1]) / 2 - centre): n for n in range(first, len(cells))}
        if not misses or min(misses) > tolerance:
            return []
        found.append((first, misses[min(misses)]))
        first = found[-1][1] + 1
    return found
