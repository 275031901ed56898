"""What a page shows besides its text, set against its tables. It leaves a cell unread, or is a gap."""

import re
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
FIGURE, FRAME = 0.45, 1.15
# A further row begins within the first distance of its table, and a further column within the second.
NEXT_ROW, NEXT_COLUMN = 3.5, 9.0
# A number of a further column is this level with its row.
LEVEL = 0.3
# A further row or column has a word for at least this share of the table's.
FILLED = 0.5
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
    tables = [(table, table.box) for table in sheet.tables if table.box]
    loose = [mark for mark in marks if not any(holds(box, *centre(mark)) for _, box in tables)]
    areas = table_areas(loose, content.pictures)
    loose = [mark for mark in loose if not any(overlap(mark, area) for area in areas)]
    parts = [] if areas else list(_continued_rows(sheet, loose, previous))
    for table, box in tables:
        style = _type_of(box, content)
        for doubt in content.doubts:
            _apply(doubt, table)
        for mark in marks:
            if holds(box, *centre(mark)):
                _doubt_drawn(table, mark, style.size)
        parts += _parts_beside(table, loose, style)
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


def _cell_at(table: RawTable, x: float, y: float) -> RawCell | None:
    """A merged cell comes before the positions that it covers."""
    return next((cell for row in table.rows for cell in row if cell.box and holds(cell.box, x, y)), None)


def _leave_unread(cell: RawCell, cause: str) -> None:
    # A blank would claim the cap.
    cell.text, cell.doubt = cell.text or UNMAPPED, cell.doubt or cause


def _doubt_drawn(table: RawTable, mark: Box, size: float) -> None:
    cell = _cell_at(table, *centre(mark))
    short, long = sorted((mark.x1 - mark.x0, height(mark)))
    if cell is None or long < FIGURE * size:
        return
    if not cell.text or (short < FRAME * size and not _WORD.search(cell.text)):
        _leave_unread(cell, "drawn")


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
    words = short_words([upright(mark, turn) for mark in marks])
    words = [word for word in words if FIGURE * size < height(word) < FRAME * size]
    reach = Box(x0, top - NEXT_ROW * size, x1, bottom + NEXT_ROW * size)
    columns = len(table.rows[0])
    for row in rows_of([word for word in words if holds(reach, *centre(word))], min(ROW, max(columns, 2))):
        if len(row) >= min(FILLED * columns, ROW + 1):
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


def _continued_rows(sheet: Sheet, marks: list[Box], previous: list[Column]) -> Iterator[Box]:
    """Rows in the columns of the page before, ahead of this page's first table."""
    for row in rows_of(short_words(marks), ROW) if previous else ():
        met = sum(any(word.x0 < column.x1 and column.x0 < word.x1 for word in row) for column in previous)
        is_first = all(table.box and table.box.top > row[0].top for table in sheet.tables)
        if is_first and met >= max(len(row), ROW):
            yield around(row)
