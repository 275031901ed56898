"""What a page shows besides its text, set against its tables. It leaves a cell unread, or is a gap."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from statistics import median, mode
from typing import NamedTuple

from tablegen.read.pages.columns import Column
from tablegen.read.pages.content import UNMAPPED, Content, Doubt, around, centre, holds, overlap, upright
from tablegen.read.pages.layout import Sheet
from tablegen.read.pages.lettering import ROW, height, rows_of, short_words, table_areas
from tablegen.read.raw import Box, Gap, RawCell, RawTable
from tablegen.wording import Message

# All in em of the table's text.
# A figure is at least this high. A mark beyond the second on both sides frames a number, and is none.
FIGURE, FRAME = 0.5, 1.15
# Marks in one cell that spread over more than this height are a sketch.
SKETCH = 4.0
# A further row begins within the first distance of its table, and a further column within the second.
NEXT_ROW, NEXT_COLUMN = 3.5, 9.0
# A number of a further column is this level with its row.
LEVEL = 0.3
# A further column has a word for at least this share of the table's rows.
FILLED = 0.5
# A table with fewer numbers is a list, or the lines of a sketch.
FEWEST_NUMBERS = 4
# Of the page's height. A table that goes on from the page before does so above this.
PAGE_TOP = 0.3
# Points, for a table without text of its own.
USUAL_SIZE = 9.0

_WORD = re.compile(r"[^\W\d]{3}")


class _Type(NamedTuple):
    """How a table is set."""

    size: float
    turn: int
    baselines: set[float]


def account(
    sheet: Sheet, content: Content, marks: list[Box], number: int, previous: list[Column]
) -> list[Box]:
    """Doubt the cells that marks and doubts lie on. Returns where marks make tables of their own."""
    if not (marks or content.doubts):
        return []
    sheet.tables = [table for table in sheet.tables if not _is_mostly_drawn(table, marks)]
    tables = [(table, table.box) for table in sheet.tables if table.box]
    loose = [mark for mark in marks if not any(holds(box, *centre(mark)) for _, box in tables)]
    areas = table_areas(loose, content.pictures)
    loose = [mark for mark in loose if not any(overlap(mark, area) for area in areas)]
    parts = [] if areas else list(_continued_rows(sheet, loose, previous, content.height))
    for table, box in tables:
        style = _type_of(box, content)
        apply_doubts(table, content)
        inside = [mark for mark in marks if holds(box, *centre(mark))]
        _doubt_drawn(table, inside, style)
        parts += table_areas(inside, [])
        parts += [*_unread_lines(table), *_parts_beside(table, loose, style)]
    for part in dict.fromkeys(parts):
        sheet.gaps.append(Gap(Message("pages.drawn_part", page=number), number, box=part))
    for doubt in content.doubts:
        if doubt.alone and not any(table.box and overlap(table.box, doubt.box) for table in sheet.tables):
            sheet.gaps.append(Gap(Message("pages.annotation", page=number), number, box=doubt.box))
    return areas


def _type_of(box: Box, content: Content) -> _Type:
    frames = [upright(box, turn) for turn in range(4)]
    glyphs = [g for g in content.glyphs if g.text.isdigit() and holds(frames[g.turn], g.x0, g.baseline)]
    if not glyphs:
        return _Type(USUAL_SIZE, 0, set())
    turn = mode(glyph.turn for glyph in glyphs)
    baselines = {round(glyph.baseline, 1) for glyph in glyphs if glyph.turn == turn}
    return _Type(median(glyph.size for glyph in glyphs), turn, baselines)


def _position(table: RawTable, x: float, y: float) -> tuple[int, int] | None:
    """A merged cell comes before the positions that it covers."""
    cells = ((r, c, cell.box) for r, row in enumerate(table.rows) for c, cell in enumerate(row))
    return next(((r, c) for r, c, box in cells if box and holds(box, x, y)), None)


def _is_number(cell: RawCell) -> bool:
    return any(map(str.isdigit, cell.text)) and not _WORD.search(cell.text)


def _is_mostly_drawn(table: RawTable, marks: list[Box]) -> bool:
    """Live headings over a pictured body. The whole is then read as a picture."""
    inside = [mark for mark in marks if table.box and holds(table.box, *centre(mark))]
    numbers = sum(_is_number(cell) for row in table.rows for cell in row) if inside else 0
    return len(short_words(inside)) > numbers and bool(table_areas(inside, []))


def _leave_unread(cell: RawCell, cause: str) -> None:
    # A blank would claim the cap.
    cell.text, cell.doubt = cell.text or UNMAPPED, cause


def _doubt_drawn(table: RawTable, marks: list[Box], style: _Type) -> None:
    """Marks among numbers may be numbers, and so may a row or column of words. Others are sketches."""
    drawn = defaultdict(list)
    for mark in marks:
        if height(upright(mark, style.turn)) >= FIGURE * style.size and (
            at := _position(table, *centre(mark))
        ):
            drawn[at].append(mark)
    for (r, c), own in list(drawn.items()):
        if not _may_be_number(table.rows[r][c], own, style):
            del drawn[r, c]
    if not drawn:
        return
    numbers = [(r, c) for r, row in enumerate(table.rows) for c, cell in enumerate(row) if _is_number(cell)]
    if len(numbers) < FEWEST_NUMBERS:
        return
    words = [position for position, own in drawn.items() if len(_figure_words(own, style)) == 1]
    numbers += words
    rows, columns = Counter(r for r, _ in numbers), Counter(c for _, c in numbers)
    for r, c in drawn:
        fewer, more = sorted(count - numbers.count((r, c)) for count in (rows[r], columns[c]))
        if fewer or (more >= ROW and (r, c) in words):  # a size may head nothing but blanks
            _leave_unread(table.rows[r][c], "drawn")


def _may_be_number(cell: RawCell, marks: list[Box], style: _Type) -> bool:
    """Not if they frame the cell's text, adorn its words, or spread as a sketch does."""
    if cell.text:
        marks = [mark for mark in marks if min(mark.x1 - mark.x0, height(mark)) < FRAME * style.size]
    if not marks or _WORD.search(cell.text):
        return False
    return height(upright(around(marks), style.turn)) < SKETCH * style.size


def _unread_lines(table: RawTable) -> Iterator[Box]:
    """Rows and columns that are drawn from end to end. With no label, nothing would miss their cells."""
    for line in (*table.rows, *zip(*table.rows, strict=True)):
        drawn = [cell.box for cell in line if cell.doubt == "drawn" and cell.box]
        if len(drawn) > 1 and not any(_is_number(cell) for cell in line):
            yield around(drawn)


def _figure_words(marks: list[Box], style: _Type) -> list[Box]:
    """The words that could be numbers of this table, in its frame."""
    words = short_words([upright(mark, style.turn) for mark in marks])
    return [word for word in words if FIGURE * style.size < height(word) < FRAME * style.size]


def apply_doubts(table: RawTable, content: Content) -> None:
    for doubt in content.doubts:
        _apply(doubt, table)


def _apply(doubt: Doubt, table: RawTable) -> None:
    if not (table.box and overlap(table.box, doubt.box)):
        return
    cells = [cell for row in table.rows for cell in row if cell.box and _lies_on(doubt.box, cell.box)]
    if doubt.cause == "struck":  # what stands beside it is the correction
        cells = [cell for cell in cells[:1] if not cell.text]
    for cell in cells:
        if not (doubt.says and _figures(doubt.says) == _figures(cell.text)):
            _leave_unread(cell, doubt.cause)
    for overlay in table.overlays:
        if doubt.cause != "struck" and overlay.box and overlap(overlay.box, doubt.box):
            overlay.doubt = overlay.doubt or doubt.cause


def _lies_on(box: Box, cell: Box) -> bool:
    """Whether it does more than graze the cell's edge."""
    dx, dy = (cell.x1 - cell.x0) / 4, height(cell) / 4
    core = Box(cell.x0 + dx, cell.top + dy, cell.x1 - dx, cell.bottom - dy)
    return holds(cell, *centre(box)) or overlap(box, core)


def _figures(text: str) -> str:
    return re.sub(r"\D", "", text).strip("0")


def _parts_beside(table: RawTable, marks: list[Box], style: _Type) -> Iterator[Box]:
    """Words that go on from the table as a row or a column of it would."""
    size, turn, baselines = style
    x0, top, x1, bottom = upright(table.box or Box(0, 0, 0, 0), turn)
    words = _figure_words(marks, style) if baselines else []
    reach = Box(x0, top - NEXT_ROW * size, x1, bottom + NEXT_ROW * size)
    labels = [upright(cell.box, turn) for cell in (table.rows[-1][0],) if cell.box]
    near = [word for word in words if holds(reach, *centre(word))]
    for row in rows_of(near, 2):
        # The last rows of a staircase hold little more than their label.
        if len(row) > ROW or any(label.x0 < centre(min(row))[0] < label.x1 for label in labels):
            yield upright(around(row), -turn)
    for side in (x0 - NEXT_COLUMN * size, x0), (x1, x1 + NEXT_COLUMN * size):
        column = [
            word
            for word in words
            if side[0] < centre(word)[0] < side[1]
            and any(abs(word.bottom - baseline) < LEVEL * size for baseline in baselines)
        ]
        if len({round(word.bottom / size) for word in column}) >= max(FILLED * len(baselines), 2):
            yield upright(around(column), -turn)


def _continued_rows(
    sheet: Sheet, marks: list[Box], previous: list[Column], page_height: float
) -> Iterator[Box]:
    """Rows in the first columns of the page before, ahead of this page's first table."""
    limit = min([PAGE_TOP * page_height] + [table.box.top for table in sheet.tables if table.box])
    for row in rows_of(short_words([mark for mark in marks if mark.top < limit]), ROW) if previous else ():
        if all(
            w.x0 < column.x1 and column.x0 < w.x1 for w, column in zip(sorted(row), previous, strict=False)
        ):
            yield around(row)
