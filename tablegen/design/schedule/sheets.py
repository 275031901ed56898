"""A schedule's file as rows of cells. A workbook's numbers are those stored, not those shown."""

import re
from datetime import date, time, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.files import decode, read_bytes
from tablegen.read.formats.delimited import split_rows

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet


class Percent(float):
    """A cell formatted as a percentage. It shows 1.9 % and stores 0.019, which is not 0.019 ‰."""


class Measure(float):
    """A number whose format shows a unit behind it. 0.9 shown as "0.9 MN" is not 0.9 kN."""

    unit: str


class Uncalculated(str):
    """A formula that was saved without its value."""


Cell = str | float | bool | date | time | timedelta

_ZIP, _OLD_EXCEL, _PDF = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF"
_LITERAL = re.compile(r'"[^"]*"|\\.')
_SUFFIX = re.compile(r'[^;]*?[0#]((?:"[^"]*"|\\.|[ ‰°])+)(?:;|$)')


class Line(NamedTuple):
    number: int  # in the file or the sheet, from 1
    cells: list[Cell]


class Worktable(NamedTuple):
    name: str  # of the sheet; empty for a text file
    lines: list[Line]
    delimiter: str = ""  # empty for a sheet
    hidden: bool = False


def read_sheets(path: Path) -> list[Worktable]:
    data = read_bytes(path)
    if data.startswith((_OLD_EXCEL, _PDF)):
        raise ReadError("schedule.format", file=path)
    if not data.startswith(_ZIP):
        rows, delimiter = split_rows(decode(data, path), path)
        return [Worktable("", [Line(line, [*fields]) for line, fields in rows], delimiter)]
    from tablegen.read.formats.workbook import open_workbook  # a CSV file need not pay for openpyxl

    values, formulas = open_workbook(data, path)
    return [
        Worktable(sheet.title, _lines(sheet, written, path), hidden=sheet.sheet_state != "visible")
        for sheet, written in zip(values.worksheets, formulas.worksheets, strict=True)
    ]


def _lines(sheet: "Worksheet", written: "Worksheet", path: Path) -> list[Line]:
    # The public iterators create every empty cell up to the farthest one that was ever formatted.
    stored: dict[tuple[int, int], Any] = sheet._cells
    found: dict[tuple[int, int], Cell] = {}
    for place, cell in stored.items():
        if cell.value is not None:
            found[place] = _value(cell)
        elif written.cell(*place).data_type == "f" and cell.data_type != "str":
            found[place] = Uncalculated(written.cell(*place).value)
    # A value merged down several rows holds for each of them.
    for merged in sheet.merged_cells.ranges:
        if (value := found.get((merged.min_row, merged.min_col))) is not None:
            found |= {(row, merged.min_col): value for row in range(merged.min_row, merged.max_row + 1)}
    rows, columns = (max((place[axis] for place in found), default=0) for axis in (0, 1))
    if rows * columns > limits.CELLS_READ:
        raise ReadError("read.too_many_cells", file=path, limit=limits.CELLS_READ)
    return [
        Line(row, [found.get((row, column), "") for column in range(1, columns + 1)])
        for row in range(1, rows + 1)
    ]


def _value(cell: Any) -> Cell:
    value: Cell = cell.value
    if not isinstance(value, float | int) or isinstance(value, bool) or cell.number_format == "General":
        return value
    if "%" in _LITERAL.sub("", cell.number_format):
        return Percent(value)
    suffix = _SUFFIX.match(cell.number_format.replace("General", "0"))
    if suffix and (unit := re.sub(r'["\\]', "", suffix[1]).strip()):
        value = Measure(value)
        value.unit = unit
    return value
