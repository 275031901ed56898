"""The number in a schedule's cell, in our own unit. One that could be a thousand times greater is refused."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from typing import NamedTuple

from tablegen.design.schedule.columns import Column, unit_factor
from tablegen.design.schedule.sheets import Cell, Line, Measure, Percent, Thousandths, Worktable, is_blank
from tablegen.errors import InputError
from tablegen.numbers import format_number, parse_typed, settle
from tablegen.read.notation import FOOTNOTE_MARK, Mark, decimal_mark, is_ambiguous, parse_number, tidy
from tablegen.wording import Message

_WITH_UNIT = re.compile(r"(.*\d) ?(\D.*)")
_MARKED = re.compile(rf"(.+?)({FOOTNOTE_MARK})")
_THREE_DECIMALS = re.compile(r"([-+−]?\d+([.,])\d{3})(?: ?[^\d.,].*)?")
_SURELY_DECIMAL = 100  # kN; no bearing takes a thousand times as much


class Amount(NamedTuple):
    value: float
    unit: str  # as written
    doubts: tuple[Message, ...] = ()


class LoadStyle(NamedTuple):
    """How a column of forces shows that 1.200 is meant."""

    mark: Mark  # its decimal mark
    proven: bool  # by a number that can be read in one way only


@dataclass(frozen=True)
class Notation:
    mark: Mark | None  # None where the file does not show its decimal mark
    loads: dict[int, LoadStyle]  # by position, the columns of forces that settle what 1.200 means

    def amount(self, cell: Cell, column: Column) -> Amount:
        if isinstance(cell, date | time | timedelta):
            raise InputError("schedule.date", heading=column.heading, text=str(cell))
        found = None
        if isinstance(cell, str):
            found = self._written(cell, column)
        elif isinstance(cell, Percent):
            found = Amount(cell * 100, "%")
        elif isinstance(cell, Measure):
            found = Amount(float(cell), cell.unit)
        elif isinstance(cell, Thousandths) and column.kind == "force" and column.position not in self.loads:
            found = self._written(_shown(cell), column)
        elif not isinstance(cell, bool):
            found = Amount(cell, column.unit)
        if found is None or (factor := unit_factor(column.kind, found.unit)) is None:
            text = f"{cell:g} {cell.unit}" if isinstance(cell, Measure) else str(cell)[:60]
            raise InputError("schedule.not_a_number", heading=column.heading, text=text)
        return found if factor == 1 else found._replace(value=settle(found.value * factor))

    def _written(self, text: str, column: Column) -> Amount | None:
        if found := self._plain(text, column):
            return found
        # 10³ may be a thousand.
        if (marked := _MARKED.fullmatch(tidy(text))) and marked[1] != "10":
            found = self._written(marked[1], column)
            if found and unit_factor(column.kind, found.unit) is not None and marked[1][-1] != "m":
                doubt = Message("caution.footnote", name=column.heading, text=text, value=marked[1])
                return found._replace(doubts=(*found.doubts, doubt))
        parts = _WITH_UNIT.fullmatch(tidy(text))
        return self._plain(parts[1], column._replace(unit=parts[2])) if parts else None

    def _plain(self, text: str, column: Column) -> Amount | None:
        if is_ambiguous(text):
            return self._ambiguous(text, column)
        number = parse_number(text, self.mark)
        value = number.value if number else parse_typed(text)
        return None if value is None else Amount(value, column.unit)

    def _ambiguous(self, text: str, column: Column) -> Amount:
        style = self.loads.get(column.position) if column.kind == "force" else None
        mark = style.mark if style else None if column.kind == "force" else self.mark
        if (number := parse_number(text, mark)) is None:
            raise InputError(
                "schedule.ambiguous", heading=column.heading, text=text, whole=re.sub("[.,]", "", text)
            )
        if style is None or style.proven:
            return Amount(number.value, column.unit)
        value = number.value if number.decimals else number.value / 1000
        key = "caution.decimal_or_thousands" if number.decimals else "caution.thousands_or_decimal"
        doubt = Message(key, name=column.heading, text=text, value=value, whole=1000 * value)
        return Amount(number.value, column.unit, (doubt,))


def notation_of(sheet: Worktable, columns: Sequence[Column], rows: Sequence[Line]) -> Notation:
    numeric = [column for column in columns if column.kind not in {"text", "flag"}]
    cells = (row.cell(column.position) for row in rows for column in numeric)
    shown = decimal_mark(cell for cell in cells if isinstance(cell, str) and not cell.isdigit())
    styles = {each.position: _load_style(each, rows, shown) for each in numeric if each.kind == "force"}
    # Where commas divide the cells, a number's point is its decimal mark.
    mark = shown or ("." if sheet.delimiter == "," else None)
    return Notation(mark, {position: style for position, style in styles.items() if style})


def _load_style(column: Column, rows: Sequence[Line], shown: Mark | None) -> LoadStyle | None:
    """Only a column in which every load shows three decimals can settle it, and only by one of its own."""
    factor = unit_factor(column.kind, column.unit) or 1
    if factor < 1 and shown:
        # In N, nearly every load has a thousands separator, and none has three decimals.
        grouped = (str(row.cell(column.position)) for row in rows)
        return (
            None if any(shown in text for text in grouped if is_ambiguous(text)) else LoadStyle(shown, True)
        )
    numbers = []
    for row in rows:
        if found := _THREE_DECIMALS.fullmatch(text := _shown(row.cell(column.position))):
            numbers.append(found)
        elif not is_blank(text) and text.lstrip("+-−")[:1].isdigit():
            return None
    if len({number[2] for number in numbers}) != 1:
        return None
    mark: Mark = "." if numbers[0][2] == "." else ","
    if not all(is_ambiguous(number[1]) for number in numbers):
        return LoadStyle(mark, True)
    if shown and shown != mark:
        return LoadStyle(shown, False)
    greatest = factor * max(abs(parse_typed(number[1]) or 0) for number in numbers)
    return LoadStyle(mark, False) if greatest >= _SURELY_DECIMAL else None


def _shown(cell: Cell) -> str:
    if isinstance(cell, Thousandths):
        return format_number(cell, 3)
    return cell if isinstance(cell, str) else "0"
