"""Passages of a page of a PDF."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from statistics import median

from tablegen.read.pages.content import Content, Glyph, around, holds, upright
from tablegen.read.pages.pdfium import Page
from tablegen.read.pages.rules import Ruling
from tablegen.read.passages.built import Rebuilding, bars_of, drawn_radicals
from tablegen.read.passages.flow import passages_of
from tablegen.read.passages.passage import UNKNOWN, Passage
from tablegen.read.passages.pieces import AXIS, Line, lines_of
from tablegen.read.passages.rows import body_rows
from tablegen.read.passages.signs import pieces_of
from tablegen.read.passages.spelling import RELATION
from tablegen.read.raw import Box, RawTable

# Em. A drawing or picture of this height in a line of formulas may be a sign of it.
DRAWN = 0.6, 5.0
# A formula is this many times as wide as high, and within this many em of the colon before it.
SLENDER, ANNOUNCED = 2.0, 2.0
# Em of the running text. The letters of a heading stand taller than this.
HEADING = 1.08


def page_passages(number: int, page: Page, content: Content, tables: list[RawTable]) -> list[Passage]:
    bodies = [box for table in tables for box in _bodies(table)]
    directions: dict[int, list[Glyph]] = defaultdict(list)
    for glyph in content.glyphs:
        directions[glyph.turn].append(glyph)
    found = []
    for turn in sorted(directions, key=lambda turn: -len(directions[turn])):
        glyphs, rules = directions[turn], [upright(rule, turn) for rule in content.rules]
        for x0, top, x1, bottom in (upright(body, turn) for body in bodies):
            glyphs = [
                g for g in glyphs if not (top < g.baseline - g.size / 4 < bottom and x0 < g.x1 and g.x0 < x1)
            ]
            rules = [r for r in rules if not (top + 1 < r.top < bottom and x0 < r.x1 and r.x0 < x1)]
        if not glyphs:
            continue
        for box in (upright(doubt.box, turn) for doubt in content.doubts if doubt.cause != "struck"):
            glyphs = [g._replace(text=UNKNOWN) if _is_figure_in(box, g) else g for g in glyphs]
        ruling = Ruling.of(rules)
        bars = bars_of(rules, ruling)
        pieces = pieces_of(glyphs, page, has_bars=bool(bars))
        radicals, drawings = drawn_radicals(bars, [upright(box, turn) for box in content.drawings])
        pictures = [upright(box, turn) for box in content.pictures]
        struck = [upright(doubt.box, turn) for doubt in content.doubts if doubt.cause == "struck"]
        drawings += pictures + struck
        lines = lines_of(Rebuilding(pieces + radicals, ruling).rebuilt(bars), ruling)
        for line in lines:
            _doubt_drawings(line, drawings)
        lines += list(_pictured_formulas(lines, pictures))
        size = median(glyph.size for glyph in glyphs)
        found += [_on_page(passage, number, turn, size) for passage in passages_of(lines, ruling)]
    return found


def _bodies(table: RawTable) -> list[Box]:
    body = body_rows([[cell.text for cell in row] for row in table.rows])
    runs = [list(run) for is_body, run in groupby(range(len(table.rows)), body.__contains__) if is_body]
    # A tall cell reaches beyond its row.
    boxes = [
        [c.box for n in (run[0], run[-1]) for c in table.rows[n] if c.box and c.row_span == 1] for run in runs
    ]
    return [around(corners) for corners in boxes if corners]


def _is_figure_in(box: Box, glyph: Glyph) -> bool:
    return glyph.text.isdigit() and holds(box, (glyph.x0 + glyph.x1) / 2, glyph.baseline - glyph.size / 3)


def _doubt_drawings(line: Line, drawings: list[Box]) -> None:
    """A formula that goes on in a drawing is not all there."""
    if not drawings or not RELATION.search(line.text):
        return
    em = line.size
    for x0, top, x1, bottom in drawings:
        if (
            DRAWN[0] * em < bottom - top < DRAWN[1] * em
            and top < line.axis < bottom
            and line.x0 < x0 < line.x1 + em
        ):
            at = next((n for n, box in enumerate(line.boxes) if box and box.x1 > x0 + em / 4), len(line.text))
            line.text = line.text[:at] + UNKNOWN + line.text[at:]
            line.boxes.insert(at, Box(x0, top, x1, bottom))


def _pictured_formulas(lines: list[Line], pictures: list[Box]) -> Iterator[Line]:
    """A picture the shape of a formula, where a colon announces one or a condition stands beside it."""
    for x0, top, x1, bottom in pictures:
        for line in lines if x1 - x0 > SLENDER * (bottom - top) else ():
            em = line.size
            is_beside = top < line.axis < bottom and (x0 > line.x1 + em or x1 < line.x0)
            is_announced = line.text.endswith(":") and -em < top - line.bottom < ANNOUNCED * em
            if DRAWN[0] * em < bottom - top < DRAWN[1] * em and (
                is_announced or (is_beside and RELATION.search(line.text))
            ):
                baseline = (top + bottom) / 2 + AXIS * em
                yield Line(UNKNOWN, x0, x1, baseline, em, top, bottom, boxes=[Box(x0, top, x1, bottom)])
                break


def _on_page(passage: Passage, number: int, turn: int, size: float) -> Passage:
    """`size` is that of the page's running text."""
    is_large = all(box.bottom - box.top > HEADING * size for box in passage.boxes if box)
    is_title = passage.table is None and passage.text[0].isalnum() and not RELATION.search(passage.text)
    boxes = tuple(box and upright(box, -turn) for box in passage.boxes) if turn else passage.boxes
    return replace(passage, page=number, boxes=boxes, turn=turn, heading=is_large and is_title)
