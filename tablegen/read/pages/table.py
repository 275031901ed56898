"""A region's text, put into the cells of its grid."""

from collections import defaultdict
from itertools import pairwise

from tablegen.read.pages.blocks import LARGE
from tablegen.read.pages.grid import Grid
from tablegen.read.pages.headings import heading_spans, with_wrapped_headings
from tablegen.read.pages.regions import Region
from tablegen.read.pages.spans import (
    Placed,
    Position,
    covered,
    lists_its_rows,
    ruled_spans,
    stub_spans,
    tall_spans,
)
from tablegen.read.pages.words import Text, lines
from tablegen.read.raw import Box, Overlay, RawCell


def cells_of(region: Region, grid: Grid) -> tuple[list[list[RawCell]], list[Overlay]]:
    """Rows and overlays, with boxes in the region's frame."""
    placed: Placed = defaultdict(list)
    for phrase in region.phrases:
        placed[grid.position(phrase)].append(phrase)
    body = _first_body_row(grid, placed)
    spans = ruled_spans(grid, placed, region.size) if grid.ruling.plumb else []
    spans += tall_spans(grid, placed, covered(spans), body, region.size)
    spans = [span for span in spans if not lists_its_rows(span, placed)]
    spans += stub_spans(grid, placed, covered(spans))
    merged = covered(spans)
    overlays = []
    for position, phrases in placed.items():
        if grid.floating.isdisjoint(phrases):
            continue
        for phrase in [phrase for phrase in phrases if phrase in grid.floating]:
            outside = not grid.xs[0] <= phrase.x <= grid.xs[-1]
            if outside or (
                position not in merged and _lies_over(phrase, position, placed, body, region.size)
            ):
                phrases.remove(phrase)
                overlays.append(Overlay(phrase.text, *position, phrase.box, phrase.doubt))
    for span in spans:
        placed[span.row, span.column] = [phrase for at in span.positions() for phrase in placed.pop(at, ())]
    spans = with_wrapped_headings(grid, placed, spans + heading_spans(grid, placed, merged, body), body)
    rows = [
        [RawCell(box=Box(x0, y0, x1, y1)) for x0, x1 in pairwise(grid.xs)] for y0, y1 in pairwise(grid.ys)
    ]
    for (row, column), phrases in placed.items():
        if phrases:
            _fill(rows[row][column], phrases)
    for row, column, down, across in spans:
        cell = rows[row][column]
        cell.row_span, cell.column_span = down, across
        cell.box = Box(grid.xs[column], grid.ys[row], grid.xs[column + across], grid.ys[row + down])
    return _without_spent_rows(rows, overlays, covered(spans), body), overlays


def _without_spent_rows(
    rows: list[list[RawCell]], overlays: list[Overlay], merged: set[Position], body: int
) -> list[list[RawCell]]:
    """A line of the header is no row once all its text has gone to the headings that it continues."""
    for spent in reversed(range(1, body)):
        if any(cell.text for cell in rows[spent]) or not any(row == spent for row, _ in merged):
            continue
        for number, row in enumerate(rows[:spent]):
            for cell, under in zip(row, rows[spent], strict=True):
                if number + cell.row_span > spent:
                    cell.row_span -= 1
                elif number + cell.row_span == spent and cell.box and under.box:
                    cell.box = cell.box._replace(bottom=under.box.bottom)
        del rows[spent]
        for overlay in overlays:
            overlay.row -= overlay.row >= spent
    return rows


def _first_body_row(grid: Grid, placed: Placed) -> int:
    """The first row with a value in the leftmost column that holds values all the way down."""
    rows = defaultdict(list)
    for (row, column), phrases in placed.items():
        if any(phrase.value and phrase not in grid.floating for phrase in phrases):
            rows[column].append(row)
    longest = max(map(len, rows.values()), default=0)
    return next((min(rows[column]) for column in sorted(rows) if 2 * len(rows[column]) > longest), 0)


def _lies_over(phrase: Text, position: Position, placed: Placed, body: int, size: float) -> bool:
    """Whether text that keeps to no row is an overlay, and not a heading, a wrapped label or a bold value."""
    row, column = position
    if row < body:
        return False
    if phrase.size >= LARGE * size or phrase.value or phrase.turned:
        between_values = column > 2 and all(placed.get((row, column + side)) for side in (-1, 1))
        return not between_values or len(placed[position]) > 1
    labels = sum(
        any(not p.value for p in phrases) for (r, c), phrases in placed.items() if c == column and r >= body
    )
    return labels < 3


def _fill(cell: RawCell, phrases: list[Text]) -> None:
    if len(phrases) == 1:
        cell.text, cell.mark, cell.doubt = phrases[0].text, phrases[0].mark, phrases[0].doubt
        return
    level = [phrase for line in lines([p for p in phrases if not p.turned]) for phrase in line]
    phrases = level + [
        phrase for line in lines([p.source or p for p in phrases if p.turned]) for phrase in line
    ]
    cell.text = " ".join(phrase.text for phrase in phrases)
    cell.mark = "".join(phrase.mark for phrase in phrases)
    cell.doubt = next((phrase.doubt for phrase in phrases if phrase.doubt), None)
