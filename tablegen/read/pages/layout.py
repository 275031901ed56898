"""One page: from phrases and rules to raw tables with their captions, in whichever direction they run."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

from tablegen.read.pages.captions import captions, line_text
from tablegen.read.pages.columns import Column
from tablegen.read.pages.content import UNMAPPED, Content, around, centre, holds, upright
from tablegen.read.pages.finder import Finder
from tablegen.read.pages.grid import Grid, grid_of
from tablegen.read.pages.phrases import phrases
from tablegen.read.pages.regions import Region
from tablegen.read.pages.rules import Ruling
from tablegen.read.pages.strays import strays
from tablegen.read.pages.table import cells_of
from tablegen.read.pages.words import ASCENT, DESCENT, Text, lines, words
from tablegen.read.raw import Box, Gap, Origin, Overlay, RawCell, RawDocument, RawTable
from tablegen.wording import Message

# Em. A shape at least this high in an empty cell may be a figure drawn as an outline.
FIGURE_HEIGHT = 0.25


@dataclass(slots=True)
class Sheet:
    """What was read on one page."""

    tables: list[RawTable] = field(default_factory=list)
    prose: list[str] = field(default_factory=list)
    lines: list[Box] = field(default_factory=list)  # where text stands outside the tables
    gaps: list[Gap] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)  # of the last table, which the next page may continue
    needs_ocr: bool = False


class Frame(NamedTuple):
    """A page, turned so that one direction of its text is upright."""

    page: int
    origin: Origin
    to_page: Callable[[Box], Box]
    shapes: list[Box]  # ink that is not text


def document_of(sheets: list[Sheet]) -> RawDocument:
    gaps = [gap for sheet in sheets for gap in sheet.gaps]
    if pictured := [number for number, sheet in enumerate(sheets, 1) if sheet.needs_ocr]:
        gaps.append(Gap(Message("pages.needs_ocr", pages=pictured, count=len(pictured)), pictured[0]))
    tables = [table for sheet in sheets for table in sheet.tables]
    return RawDocument(
        tables, "\n".join(line for sheet in sheets for line in sheet.prose), len(sheets), tuple(gaps)
    )


def read_page(content: Content, number: int, previous: list[Column]) -> Sheet:
    glyphs = defaultdict(list)
    for glyph in content.glyphs:
        glyphs[glyph.turn].append(glyph)
    ruling = Ruling.of(content.rules)
    rulings = {turn: ruling.turned(turn) for turn in glyphs}
    texts = {
        turn: phrases(words(glyphs[turn]), rulings[turn], cache(partial(_turned, content.rules, turn)))
        for turn in glyphs
    }
    sheet = Sheet()
    # Tables run in the direction of their numbers, however long their turned headings are.
    for turn in sorted(texts, key=lambda turn: -sum(phrase.value for phrase in texts[turn])):
        across = [_seen_from(phrase, own, turn) for own in texts if own != turn for phrase in texts[own]]
        finder = Finder(texts[turn] + across, rulings[turn], _turned(content.fills, turn))
        arrange(
            sheet,
            finder,
            Frame(number, "pdf", partial(upright, turn=-turn) if turn else lambda box: box, []),
            previous,
        )
        left = {phrase.source for phrase in finder.free}
        texts = {own: [phrase for phrase in texts[own] if phrase in left] for own in texts}
    return sheet


def arrange(sheet: Sheet, finder: Finder, frame: Frame, previous: list[Column]) -> None:
    """Add the tables, prose and gaps of one direction to the sheet."""
    wording = [phrase for phrase in finder.free if not phrase.turned and not phrase.value]
    regions = _in_reading_order(finder.find(previous))
    free = [phrase for phrase in finder.free if not phrase.turned]
    across = [line_text([phrase]) for phrase in finder.free if phrase.turned]
    for region in regions:
        grid = grid_of(region, finder.ruling, finder.fills)
        rows, overlays = cells_of(region, grid)
        above, below = captions(region, regions, free)
        box = Box(grid.xs[0], grid.ys[0], grid.xs[-1], grid.ys[-1])
        table = RawTable(rows, frame.origin, frame.page, (*across, *above), below, tuple(overlays), box)
        _doubt_drawn_figures(table, grid, frame.shapes, region.size)
        sheet.tables.append(_on_page(table, frame.to_page))
        sheet.columns = grid.columns if len(grid.columns) > 1 else []
    sheet.prose += [line_text(line) for line in lines(wording)]
    sheet.lines += [frame.to_page(phrase.box) for phrase in free]
    # Two scanned pages do not lie alike, so a short last row may miss the columns of its table.
    may_go_on = bool(previous) and frame.origin == "ocr"
    for key, found in strays(free, regions, frame.page, may_go_on=may_go_on).items():
        box = frame.to_page(around([phrase.box for phrase in found]))
        sheet.gaps.append(Gap(Message(key, page=frame.page), frame.page, box=box))


def _turned(boxes: list[Box], turn: int) -> list[Box]:
    return [upright(box, turn) for box in boxes] if turn else boxes


def _seen_from(phrase: Text, own: int, turn: int) -> Text:
    box = upright(phrase.box, turn - own)
    baseline = centre(box)[1] + phrase.size * (ASCENT - DESCENT) / 2
    return replace(phrase, baseline=baseline, x0=box.x0, x1=box.x1, turned=box, source=phrase)


def _in_reading_order(regions: list[Region]) -> list[Region]:
    """From the top down; tables that begin level with each other, from the left."""
    bands: list[list[Region]] = []
    for region in sorted(regions, key=lambda region: region.box.top):
        if not bands or region.box.top > centre(bands[-1][0].box)[1]:
            bands.append([])
        bands[-1].append(region)
    return [region for band in bands for region in sorted(band, key=lambda region: region.box.x0)]


def _doubt_drawn_figures(table: RawTable, grid: Grid, shapes: list[Box], size: float) -> None:
    """A blank claims the cap, so a cell whose number is a drawing must not pass for one."""
    for shape in shapes:
        x, y = centre(shape)
        if (
            table.box
            and holds(table.box, x, y)
            and FIGURE_HEIGHT * size < shape.bottom - shape.top < 2 * size
        ):
            row, column = grid.at(x, y)
            cell = table.rows[row][column]
            if not cell.text and shape.x1 - shape.x0 <= grid.xs[column + 1] - grid.xs[column]:
                cell.text, cell.doubt = UNMAPPED, "ocr_no_reading" if table.origin == "ocr" else "unmapped"


def _on_page(table: RawTable, to_page: Callable[[Box], Box]) -> RawTable:
    parts: list[RawTable | Overlay | RawCell] = [table, *table.overlays]
    for part in chain(parts, *table.rows):
        part.box = part.box and to_page(part.box)
    return table
