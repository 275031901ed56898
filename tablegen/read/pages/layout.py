"""One page: from phrases and rules to raw tables with their captions, in whichever direction they run."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, pairwise
from math import inf
from typing import NamedTuple

from tablegen.read.pages.columns import Column
from tablegen.read.pages.content import UNMAPPED, Content, around, centre, holds, upright
from tablegen.read.pages.finder import SIDE_REACH, Finder
from tablegen.read.pages.grid import Grid, grid_of
from tablegen.read.pages.phrases import phrases
from tablegen.read.pages.regions import Region, distance, is_scale, level_with
from tablegen.read.pages.rules import Ruling
from tablegen.read.pages.table import cells_of
from tablegen.read.pages.words import ASCENT, DESCENT, UNEVEN, Text, lines, words
from tablegen.read.raw import Box, Gap, Origin, Overlay, RawCell, RawDocument, RawTable
from tablegen.wording import Message

# A line outside every table with this many numbers, and little else, is a lost row.
LOST_ROW = 4
# A page with no more lines than this has only a running head, a foot and the rest of what came before.
NEARLY_EMPTY = 8
# This many glyphs without a character can be a table; fewer are bullets and symbols.
ILLEGIBLE = 20
# Em. A shape at least this high in an empty cell may be a figure drawn as an outline.
FIGURE_HEIGHT = 0.25
# Em. The lines of a paragraph are closer than this, and differ in size by less than the second.
LEADING, SAME_SIZE = 1.8, 0.1

# A line that begins with a sign, a number that counts no item, or a small word that is no symbol.
_GOES_ON = re.compile(r"[=≤≥<>\[]|\d(?!\d*[.)] )|[a-zäöü]{2,}\b(?! ?[=.])")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?,?")
_SIZE = re.compile(r"[1-9]\d{1,3}")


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
    strokes = {turn: _turned(content.rules, turn) for turn in glyphs}
    rulings = {turn: Ruling.of(strokes[turn]) for turn in glyphs}
    texts = {turn: phrases(words(glyphs[turn]), rulings[turn], strokes[turn]) for turn in glyphs}
    sheet = Sheet()
    # Tables run in the direction of their numbers, however long their turned headings are.
    for turn in sorted(texts, key=lambda turn: -sum(phrase.value for phrase in texts[turn])):
        across = [_seen_from(phrase, own, turn) for own in texts if own != turn for phrase in texts[own]]
        finder = Finder(texts[turn] + across, rulings[turn], _turned(content.fills, turn))
        shapes = _turned(content.shapes + content.pictures, turn)
        arrange(
            sheet,
            finder,
            Frame(number, "pdf", partial(upright, turn=-turn) if turn else lambda box: box, shapes),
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
    across = [_line_text([phrase]) for phrase in finder.free if phrase.turned]
    for region in regions:
        grid = grid_of(region, finder.ruling)
        rows, overlays = cells_of(region, grid)
        above, below = _captions(region, regions, free)
        box = Box(grid.xs[0], grid.ys[0], grid.xs[-1], grid.ys[-1])
        table = RawTable(rows, frame.origin, frame.page, (*across, *above), below, tuple(overlays), box)
        _doubt_drawn_figures(table, grid, frame.shapes, region.size)
        sheet.tables.append(_on_page(table, frame.to_page))
        sheet.columns = grid.columns if len(grid.columns) > 1 else []
    sheet.prose += [_line_text(line) for line in lines(wording)]
    sheet.lines += [frame.to_page(phrase.box) for phrase in free]
    sheet.gaps += _gaps(free, regions, frame, after_table=bool(previous))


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


def _captions(
    region: Region, regions: list[Region], free: list[Text]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    box = region.box
    others = [other.box for other in regions if other is not region]
    stacked = [other for other in others if other.x0 < box.x1 and other.x1 > box.x0]
    top = max((other.bottom for other in stacked if other.top < box.top), default=-inf)
    bottom = min((other.top for other in stacked if other.top > box.top), default=inf)
    beside = level_with(box, others)
    own = [phrase for phrase in free if all(distance(phrase, box) <= distance(phrase, o) for o in beside)]
    above = lines([phrase for phrase in own if top < phrase.y < box.top])
    below = lines([phrase for phrase in own if box.bottom < phrase.y < bottom])
    return _unwrapped(above), _unwrapped(below)


def _unwrapped(found: list[list[Text]]) -> tuple[str, ...]:
    """The texts of the lines, joined where one breaks off within a statement, such as "t = 10 mm"."""
    texts = [_line_text(line) for line in found[:1]]
    for upper, lower in pairwise(found):
        text, last, first = _line_text(lower), upper[-1], lower[0]
        if (
            abs(last.size - first.size) < SAME_SIZE * first.size
            and first.baseline - last.baseline < LEADING * first.size
            and lower[-1].x1 - first.x0 < last.x1 - upper[0].x0
            and first.x0 < last.x1
            and (last.text[-1] in "=≤≥<>(" or (last.text[-1] not in ".:;" and _GOES_ON.match(text)))
        ):
            texts[-1] += " " + text
        else:
            texts.append(text)
    return tuple(texts)


def _line_text(line: list[Text]) -> str:
    """Text that cannot be trusted loses its figures, so that no thickness is taken from it."""
    return " ".join(re.sub(r"\d", UNMAPPED, phrase.text) if phrase.doubt else phrase.text for phrase in line)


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


def _gaps(free: list[Text], regions: list[Region], frame: Frame, after_table: bool) -> list[Gap]:
    number, to_page, loose = frame.page, frame.to_page, lines(free)
    lost = [phrase for line in loose if _is_lost_row(line) for phrase in line]
    # Two scanned pages do not lie alike, so a short last row may miss the columns of its table.
    if after_table and frame.origin == "ocr" and not regions and len(loose) <= NEARLY_EMPTY:
        lost += [phrase for line in loose if _is_short_row(line, number) for phrase in line]
    lost += [phrase for phrase in free if phrase.value and any(_is_lost_size(phrase, r) for r in regions)]
    illegible = [phrase for phrase in free if phrase.doubt == "unmapped"]
    if sum(phrase.text.count(UNMAPPED) for phrase in illegible) < ILLEGIBLE:
        illegible = []
    return [
        Gap(Message(key, page=number), number, box=to_page(around([phrase.box for phrase in found])))
        for key, found in (("pages.lost_rows", lost), ("pages.illegible", illegible))
        if found
    ]


def _is_lost_size(phrase: Text, region: Region) -> bool:
    """A number that goes on from a table's first row of sizes. Its column would be missed, being empty."""
    if not phrase.text.isdecimal() or not 0 < phrase.x0 - region.box.x1 < SIDE_REACH * region.size:
        return False
    sizes = next(filter(None, ([p for p in row if p.value] for row in region.rows())), [])
    is_axis = len(sizes) > 2 and all(size.text.isdecimal() for size in sizes)
    return is_axis and abs(sizes[-1].baseline - phrase.baseline) < UNEVEN * region.size


def _is_short_row(line: list[Text], page: int) -> bool:
    """A size and nothing but values, which may all be blank. The page's number is no size."""
    size = line[0].text
    return bool(_SIZE.fullmatch(size)) and size != str(page) and all(phrase.value for phrase in line)


def _is_lost_row(line: list[Text]) -> bool:
    """Nearly all numbers, and not a formula, a chart's scale or a telephone number."""
    text = " ".join(phrase.text for phrase in line)
    parts = re.findall(r"[^\s;]+", text)
    numbers = [part for part in parts if _NUMBER.fullmatch(part)]
    if len(numbers) < max(LOST_ROW, len(parts) - 2) or is_scale(line) or re.search(r"[=≤≥<>·⋅×+]", text):
        return False
    return 2 * sum(not number.isdecimal() for number in numbers) >= len(numbers)
