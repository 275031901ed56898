"""Excel workbooks to raw tables. Each sheet is a page, and each value is the text that Excel shows."""

import re
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from openpyxl.utils import coordinate_to_tuple

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.read.formats.blocks import Block, assemble, split_sheet
from tablegen.read.formats.drawings import Drawing
from tablegen.read.formats.runs import is_mostly_numbers
from tablegen.read.formats.sheets import Place, Sheet, shown_sheets
from tablegen.read.notation import is_number
from tablegen.read.raw import Gap, RawCell, RawDocument, RawTable
from tablegen.wording import Message


def read_workbook(data: bytes, path: Path) -> RawDocument:
    sheets = shown_sheets(data, path)
    document = RawDocument([], "", pages=len(sheets))
    prose = []
    positions = 0
    for page, sheet in enumerate(sheets, start=1):
        cells = _cells(sheet)
        rows, columns = _axis({row for row, _ in cells}), _axis({column for _, column in cells})
        positions += len(rows) * len(columns)
        if positions > limits.CELLS_READ:
            raise ReadError("read.too_many_cells", file=path, limit=limits.CELLS_READ)
        grid = _grid(sheet, cells, rows, columns)
        document.sheets.append([list(row) for row in grid])
        blocks: list[Block] = [sheet.title, *split_sheet(grid, "xlsx", path)]
        if not sheet.hidden:
            document.gaps += tuple(_account_for_drawings(sheet, blocks, page))
        part = assemble(blocks)
        for table in part.tables:
            table.page = page
        document.tables += part.tables
        if not sheet.hidden:
            # The sheet's name may give a thickness, but its cells say more about the product.
            prose += part.text.split("\n")[1:]
    document.text = "\n".join(prose)
    return document


def _cells(sheet: Sheet) -> dict[Place, RawCell]:
    """The cells that show something, or should, and the positions that merged cells cover."""
    cells = {place: cell.shown for place, cell in sheet.cells.items()}
    for rows, columns in sheet.merged:
        if first := cells.get((rows.start, columns.start)):
            first.row_span, first.column_span = len(rows), len(columns)
            for place in product(rows, columns):
                cells.setdefault(place, RawCell())
    return cells


def _axis(used: set[int]) -> list[int]:
    """The rows or columns in use, and one of each stretch of empty ones between them."""
    return sorted(used | {number + 1 for number in used} - {max(used, default=0) + 1})


def _grid(
    sheet: Sheet, cells: dict[Place, RawCell], rows: list[int], columns: list[int]
) -> list[list[RawCell]]:
    grid = [[cells.get((row, column)) or RawCell() for column in columns] for row in rows]
    for row, line in zip(rows, grid, strict=True):
        for column, cell in zip(columns, line, strict=True):
            cell.address = sheet.address(row, column)
            if sheet.hidden or row in sheet.hidden_rows or column in sheet.hidden_columns:
                cell.doubt = "hidden"
    return grid


def _account_for_drawings(sheet: Sheet, blocks: list[Block], page: int) -> Iterator[Gap]:
    """Give each drawing's text to the empty cells under it or to the prose, or else report the drawing."""
    if not sheet.drawings:
        return
    tables = [(table, _placed(table)) for table in blocks if isinstance(table, RawTable)]
    for drawing in sheet.drawings:
        place = sheet.address(drawing.rows.start, drawing.columns.start)
        under = [
            cell
            for _, cells in tables
            for (row, column), cell in cells.items()
            if row in drawing.rows and column in drawing.columns
        ]
        if drawing.unread:
            yield Gap(Message(f"unseen.{drawing.unread}", place=place), page)
        if under and is_number(drawing.text) and not any(cell.text or cell.doubt for cell in under):
            # The cap region's large number.
            under[len(under) // 2].text = drawing.text
        elif drawing.text or drawing.unread or (drawing.is_picture and _is_in_body(drawing, tables)):
            for cell in under:
                cell.doubt = "covered"
        is_loose = not under and any(map(is_mostly_numbers, drawing.text.split("\n")))
        if is_loose or _amends_words(drawing, sheet):
            yield Gap(Message("unseen.text_box", place=place), page)
        elif drawing.text and not is_number(drawing.text):
            _insert_text(drawing, blocks, tables)


def _is_in_body(drawing: Drawing, tables: list[tuple[RawTable, dict[Place, RawCell]]]) -> bool:
    """Whether a number stands to its left. There a picture may be a value, and in a corner it is a logo."""
    return any(
        row in drawing.rows and column < drawing.columns.start and is_number(cell.text)
        for _, cells in tables
        for (row, column), cell in cells.items()
    )


def _amends_words(drawing: Drawing, sheet: Sheet) -> bool:
    """Whether it puts a figure over a heading or a caption, which have no way of being unread."""
    return bool(re.search(r"\d", drawing.text)) and any(
        row in drawing.rows and column in drawing.columns and re.search(r"[^\W\d]", cell.shown.text)
        for (row, column), cell in sheet.cells.items()
    )


def _placed(table: RawTable) -> dict[Place, RawCell]:
    cells = (cell for row in table.rows for cell in row)
    return {coordinate_to_tuple(cell.address.rpartition("!")[2]): cell for cell in cells if cell.address}


def _insert_text(
    drawing: Drawing, blocks: list[Block], tables: list[tuple[RawTable, dict[Place, RawCell]]]
) -> None:
    """A text box is a caption of the first table below it."""
    below = next((table for table, cells in tables if min(cells)[0] > drawing.rows.start), None)
    index = next((index for index, block in enumerate(blocks) if block is below), len(blocks))
    blocks[index:index] = drawing.text.split("\n")
