"""Excel workbooks to raw tables. Each sheet is a page, and each value is the text that Excel shows."""

import io
import re
import warnings
import zipfile
import zlib
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.worksheet.worksheet import Worksheet

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.read.formats.blocks import assemble, split_sheet
from tablegen.read.formats.number_format import shown_number
from tablegen.read.notation import tidy
from tablegen.read.raw import RawCell, RawDocument

# openpyxl has no error of its own for a damaged file. SyntaxError is the base of both XML parsers' errors.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    RuntimeError,
    SyntaxError,
    LookupError,
    ValueError,
    TypeError,
)
_MERGED = re.compile(
    rb"<(?:\w+:)?(?:mergeCell|hyperlink) [^>]*?ref=\"([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})\""
)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


def open_workbook(data: bytes, path: Path) -> tuple[Workbook, Workbook]:
    """The workbook with its stored values, and with its formulas (the same object if it has none)."""
    try:
        has_formulas = _inspect(data, path)
        values = _load(data, data_only=True)
        return values, _load(data, data_only=False) if has_formulas else values
    except _DAMAGE as error:
        raise ReadError("read.damaged_workbook", file=path) from error


def read_workbook(data: bytes, path: Path) -> RawDocument:
    values, formulas = open_workbook(data, path)
    document = RawDocument([], "", pages=len(values.worksheets))
    prose = []
    positions = 0
    for page, (sheet, written) in enumerate(
        zip(values.worksheets, formulas.worksheets, strict=True), start=1
    ):
        cells = _cells(sheet, written)
        rows, columns = _axis({row for row, _ in cells}), _axis({column for _, column in cells})
        positions += len(rows) * len(columns)
        if positions > limits.CELLS_READ:
            raise ReadError("read.too_many_cells", file=path, limit=limits.CELLS_READ)
        part = assemble([sheet.title, *split_sheet(_grid(sheet, cells, rows, columns), "xlsx", path)])
        for table in part.tables:
            table.page = page
        document.tables += part.tables
        if sheet.sheet_state == "visible":
            # The sheet's name may give a thickness, but its cells say more about the product.
            prose += part.text.split("\n")[1:]
    document.text = "\n".join(prose)
    return document


def _inspect(data: bytes, path: Path) -> bool:
    """Refuse what is no workbook, or too large to load. Returns whether it has formulas."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
            limit = limits.UNPACKED_WORKBOOK_BYTES / limits.MEGABYTE
            raise ReadError("read.workbook_too_large", file=path, limit=limit)
        if not any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in archive.namelist()):
            raise ReadError("read.not_a_workbook", file=path)
        sheets = [name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
        if len(sheets) > limits.PAGES:
            raise ReadError("read.too_many_sheets", file=path, limit=limits.PAGES)
        cells, has_formulas = 0, False
        for xml in map(archive.read, sheets):
            cells += xml.count(b"<c ") + xml.count(b":c ") + sum(map(_area, _MERGED.findall(xml)))
            has_formulas = has_formulas or _FORMULA.search(xml) is not None
            if cells > limits.CELLS_READ:
                raise ReadError("read.too_many_cells", file=path, limit=limits.CELLS_READ)
    return has_formulas


def _area(reference: bytes) -> int:
    left, top, right, bottom = (edge or 0 for edge in range_boundaries(reference.decode()))
    return abs((right - left + 1) * (bottom - top + 1))


def _load(data: bytes, data_only: bool) -> Workbook:
    with warnings.catch_warnings():
        # They concern features that would be lost on saving, and nothing is saved.
        warnings.simplefilter("ignore", UserWarning)
        return load_workbook(io.BytesIO(data), data_only=data_only, keep_links=False)


def _cells(sheet: Worksheet, written: Worksheet) -> dict[tuple[int, int], RawCell]:
    """The cells that show something, or should, and the positions that merged cells cover."""
    # The public iterators create every empty cell up to the farthest one.
    stored: dict[tuple[int, int], Any] = sheet._cells
    cells = {}
    for place, cell in stored.items():
        value = cell.value
        if isinstance(value, date | time | timedelta):
            cells[place] = RawCell(str(value).removesuffix(" 00:00:00"), doubt="date")
        elif isinstance(value, int | float) and not isinstance(value, bool):
            cells[place] = RawCell(tidy(shown_number(value, cell.number_format)), stored=True)
        elif value is not None:
            cells[place] = RawCell(tidy(str(value)))
        elif written.cell(*place).data_type == "f" and cell.data_type != "str":
            cells[place] = RawCell(doubt="no_cached_value")
    for merged in sheet.merged_cells.ranges:
        if first := cells.get((merged.min_row, merged.min_col)):
            first.row_span, first.column_span = merged.size["rows"], merged.size["columns"]
            for place in merged.cells:
                cells.setdefault(place, RawCell())
    return cells


def _axis(used: set[int]) -> list[int]:
    """The rows or columns in use, and one of each stretch of empty ones between them."""
    return sorted(used | {number + 1 for number in used} - {max(used, default=0) + 1})


def _grid(
    sheet: Worksheet, cells: dict[tuple[int, int], RawCell], rows: list[int], columns: list[int]
) -> list[list[RawCell]]:
    hidden_rows = {number for number, row in sheet.row_dimensions.items() if row.hidden}
    hidden = [range(c.min or 0, (c.max or 0) + 1) for c in sheet.column_dimensions.values() if c.hidden]
    hidden_columns = {column for column in columns if any(column in group for group in hidden)}
    name = (
        sheet.title
        if re.fullmatch(r"[^\W\d]\w*", sheet.title)
        else "'{}'".format(sheet.title.replace("'", "''"))
    )
    grid = [[cells.get((row, column)) or RawCell() for column in columns] for row in rows]
    for row, line in zip(rows, grid, strict=True):
        for column, cell in zip(columns, line, strict=True):
            cell.address = f"{name}!{get_column_letter(column)}{row}"
            if sheet.sheet_state != "visible" or row in hidden_rows or column in hidden_columns:
                cell.doubt = "hidden"
    return grid
