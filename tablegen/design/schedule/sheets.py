"""A schedule's file as rows of cells. A workbook's numbers are those stored, where it shows them."""

import re
from datetime import date, time, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.files import decode, read_bytes
from tablegen.read.formats.delimited import split_rows
from tablegen.read.notation import is_dash, parse_number, tidy
from tablegen.wording import Message

if TYPE_CHECKING:
    from tablegen.read.formats.sheets import Sheet, SheetCell


class Percent(float):
    """A cell formatted as a percentage. It shows 1.9 % and stores 0.019, which is not 0.019 ‰."""


class Measure(float):
    """A number whose format shows a unit behind it. 0.9 shown as "0.9 MN" is not 0.9 kN."""

    unit: str


class Thousandths(float):
    """A number shown with three decimals, so that 1.2 looks like twelve hundred."""


class Unread(str):
    """A cell whose value cannot be trusted, such as a formula that was saved without one."""

    reason: Message


Cell = str | float | bool | date | time | timedelta

_ZIP, _OLD_EXCEL, _PDF = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF"
_LITERAL = re.compile(r'"[^"]*"|\\.')
_THREE_DECIMALS = re.compile(r"[#,0]*\.000(?![0#])")
_SCALING = re.compile(r"[0#](,+)(?![0#,])")
_FIRST_NUMBER = re.compile(r"(\d*\.?\d+)(?:[eE]([-+]?\d{1,2}))?")
_RAISED = {ord(sign): raised for sign, raised in zip("0123456789()abcd*", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈ*", strict=True)}
_SUFFIX = re.compile(r'[^;]*?[0#]((?:"[^"]*"|\\.|[ ‰°])+)(?:;|$)')


class Line(NamedTuple):
    number: int  # in the file or the sheet, from 1
    cells: list[Cell]

    def cell(self, position: int) -> Cell:
        return self.cells[position] if position < len(self.cells) else ""


class Worktable(NamedTuple):
    name: str  # of the sheet; empty for a text file
    lines: list[Line]
    delimiter: str = ""  # empty for a sheet
    hidden: bool = False


def is_blank(cell: Cell) -> bool:
    return type(cell) is str and not cell[:1].isalnum() and (not tidy(cell) or is_dash(cell))


def read_sheets(path: Path) -> list[Worktable]:
    data = read_bytes(path)
    if data.startswith((_OLD_EXCEL, _PDF)):
        raise ReadError("schedule.format", file=path)
    if not data.startswith(_ZIP):
        rows, delimiter = split_rows(decode(data, path), path)
        return [Worktable("", [Line(line, [*fields]) for line, fields in rows], delimiter)]
    from tablegen.read.formats.sheets import shown_sheets  # a CSV file need not pay for openpyxl

    return [
        Worktable(each.title, _lines(each, path), hidden=each.hidden) for each in shown_sheets(data, path)
    ]


def _lines(sheet: "Sheet", path: Path) -> list[Line]:
    found = {place: _value(cell) for place, cell in sheet.cells.items()}
    # A value merged down several rows holds for each of them.
    for merged_rows, merged_columns in sheet.merged:
        if (value := found.get((merged_rows.start, merged_columns.start))) is not None:
            found |= {(row, merged_columns.start): value for row in merged_rows}
    rows, columns = (max((place[axis] for place in found), default=0) for axis in (0, 1))
    if rows * columns > limits.CELLS_READ:
        raise ReadError("read.too_many_cells", file=path, limit=limits.CELLS_READ)
    # A value may have been written over an empty cell, in a text box.
    for box in (drawing for drawing in sheet.drawings if any(map(str.isdigit, drawing.text))):
        for row in range(max(box.rows.start, 1), min(box.rows.stop, rows + 1)):
            for column in range(max(box.columns.start, 1), min(box.columns.stop, columns + 1)):
                found.setdefault((row, column), _unread("", Message("unread.covered")))
    return [
        Line(row, [found.get((row, column), "") for column in range(1, columns + 1)])
        for row in range(1, rows + 1)
    ]


def _unread(text: str, reason: Message) -> Unread:
    cell = Unread(text)
    cell.reason = reason
    return cell


def _value(cell: "SheetCell") -> Cell:
    shown, value = cell.shown, cell.value
    if shown.doubt == "no_cached_value":
        return _unread(cell.formula, Message("schedule.uncalculated"))
    if shown.doubt and shown.doubt != "date":
        return _unread(shown.text, Message(f"unread.{shown.doubt}"))
    if isinstance(value, str):
        return value + _raised(shown.mark)
    if not isinstance(value, float | int) or isinstance(value, bool):
        return value if isinstance(value, bool | date | time | timedelta) else ""
    if not _shows(shown.text, value, cell.number_format):
        return _unread(shown.text, Message("schedule.shown_otherwise", shown=shown.text, stored=value))
    return _formatted(value, cell.number_format)


def _raised(mark: str) -> str:
    """A footnote mark in characters that cannot be taken for part of a number."""
    raised = mark.strip().translate(_RAISED)
    return raised if all(sign in _RAISED.values() for sign in raised) else "*"


def _shows(text: str, value: float, number_format: str) -> bool:
    """Whether a cell's text is its number, rounded, in per cent or in thousands."""
    if (digits := _FIRST_NUMBER.search(text)) is None:
        return not value
    mantissa = parse_number(digits[1], ".")
    if mantissa is None:
        return False
    power, scaling = 10.0 ** int(digits[2] or 0), _SCALING.search(number_format)
    return any(
        abs(abs(value) * scale - mantissa.value * power)
        <= power * 10.0**-mantissa.decimals + 1e-9 * abs(value)
        for scale in (100 if "%" in text else 1, 1000.0 ** -len(scaling[1]) if scaling else 1)
    )


def _formatted(value: float, number_format: str) -> float:
    if number_format == "General":
        return value
    if "%" in _LITERAL.sub("", number_format):
        return Percent(value)
    suffix = _SUFFIX.match(number_format.replace("General", "0"))
    if suffix and (unit := re.sub(r'["\\]', "", suffix[1]).strip()):
        measure = Measure(value)
        measure.unit = unit
        return measure
    return Thousandths(value) if _THREE_DECIMALS.match(number_format) else value
