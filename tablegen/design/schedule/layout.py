"""Where a sheet's bearings begin, and how its cells are to be read."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, time, timedelta
from typing import Any

from tablegen.design.schedule.columns import (
    Column,
    columns_of,
    is_unit,
    refuse_unclear,
    resembled,
    squeezed,
    unit_factor,
    vocabulary,
)
from tablegen.design.schedule.sheets import Cell, Line, Measure, Percent, Uncalculated, Worktable
from tablegen.errors import InputError
from tablegen.numbers import LANGUAGES, parse_typed, settle
from tablegen.read.notation import Mark, decimal_mark, is_ambiguous, is_dash, is_number, parse_number, tidy
from tablegen.wording import say

# A title block above the headings is never as long as this.
_LINES_ABOVE_HEADINGS = 100
_NEEDLESS_DECIMALS = re.compile(r"^(\d+)[.,]0+$")  # a spreadsheet saves the variant 40 as 40.0
_TIMES = re.compile(r" ?[x×X*/] ?")
_SIDES = ("width", "length", "thickness")
_WITH_UNIT = re.compile(r"(.*\d) ?(\D.*)")


@dataclass(frozen=True)
class Layout:
    headings: Line
    first_row: int  # the position among the sheet's lines
    columns: tuple[Column, ...]
    ignored: tuple[str, ...]
    mark: Mark | None  # None where the file does not show its decimal mark
    load_mark: Mark | None  # the one that may decide whether a load of 1.200 is twelve hundred
    usual_length: int | None  # the cells in a line of a text file
    earlier_results: range  # the columns that an earlier run added

    def is_filler(self, line: Line) -> bool:
        """Whether a line states no input: it is empty, a comment, a subheading, a total or the headings."""
        cells = line.cells
        is_comment = len(cells) == 1 and str(cells[0]).startswith("#")
        is_total = isinstance(first := next(filter(None, cells), ""), str) and _says("total", first)
        stated = (_cell(line, column.position) for column in self.columns)
        return is_comment or is_total or cells == self.headings.cells or all(map(_is_blank, stated))

    def inputs(self, line: Line) -> dict[str, Any]:
        """The keywords of `check` that a line states, in our own units, and the unit of its load."""
        cells, found, sides = line.cells, dict[str, Any](), dict[str, float]()
        if self.usual_length and (len(cells) > self.usual_length or any(self._beyond_headings(line))):
            raise InputError("schedule.extra_cells", count=len(cells), expected=len(self.headings.cells))
        for column in self.columns:
            if column.position >= len(cells) or _is_blank(cell := cells[column.position]):
                continue
            if isinstance(cell, Uncalculated):
                raise InputError("schedule.uncalculated", heading=column.heading)
            if (kind := column.kind) == "text":
                found[column.field] = _NEEDLESS_DECIMALS.sub(r"\1", tidy(str(cell)))
            elif kind == "flag":
                found[column.field] = _flag(cell, column)
            elif column.field == "length" and isinstance(cell, str) and _says("strip", cell):
                found["strip"] = True
            elif column.field == "size":
                sides = self._sides(str(cell), column)
            else:
                found[column.field], unit = self._number(cell, column)
                if column.field == "load":
                    found["load_unit"] = unit
        if "thickness" in sides and found.get("thickness", sides["thickness"]) != sides["thickness"]:
            raise InputError("schedule.two_thicknesses")
        return found | sides

    def _sides(self, text: str, column: Column) -> dict[str, float]:
        """Width × length, or width × length × thickness, with at most one unit for them all."""
        *first, last = _TIMES.split(tidy(text))
        if len(first) not in {1, 2}:
            raise InputError("schedule.not_a_size", heading=column.heading, text=text[:60])
        column = column._replace(unit=self._number(last, column)[1])
        sides = (self._number(side, column)[0] for side in (*first, last))
        return dict(zip(_SIDES, sides, strict=False))

    def _beyond_headings(self, line: Line) -> list[Cell]:
        return line.cells[len(self.headings.cells) :]

    def _number(self, cell: Cell, column: Column) -> tuple[float, str]:
        if isinstance(cell, date | time | timedelta):
            raise InputError("schedule.date", heading=column.heading, text=str(cell))
        value, unit = None, column.unit
        if isinstance(cell, Percent):
            value, unit = cell * 100, "%"
        elif isinstance(cell, Measure):
            value, unit = float(cell), cell.unit
        elif not isinstance(cell, str | bool):
            value = cell
        elif isinstance(cell, str):
            value = self._parsed(cell, column)
            if value is None and (parts := _WITH_UNIT.fullmatch(tidy(cell))):
                value, unit = self._parsed(parts[1], column), parts[2]
        if value is None or (factor := unit_factor(column.kind, unit)) is None:
            text = f"{cell:g} {unit}" if isinstance(cell, Measure) else str(cell)[:60]
            raise InputError("schedule.not_a_number", heading=column.heading, text=text)
        return value if factor == 1 else settle(value * factor), unit

    def _parsed(self, text: str, column: Column) -> float | None:
        mark = self.load_mark if column.kind == "force" and is_ambiguous(text) else self.mark
        if (number := parse_number(text, mark)) is not None:
            return number.value
        if is_ambiguous(text):
            raise InputError("schedule.ambiguous", heading=column.heading, text=text)
        return parse_typed(text)


def find_layout(sheet: Worktable, where: object, supplied: Collection[str]) -> Layout | None:
    """None for a sheet without headings. `supplied` names the inputs that need no column."""
    candidates = [columns_of(line.cells) for line in sheet.lines[:_LINES_ABOVE_HEADINGS]]
    position = max(range(len(candidates)), key=lambda n: len(candidates[n]), default=None)
    if position is None or len(candidates[position]) < (1 if supplied else 2):
        return None
    headings, rows = sheet.lines[position], sheet.lines[position + 1 :]
    earlier = _earlier_results(headings)
    columns = [column for column in candidates[position] if column.position not in earlier]
    if rows and (with_units := _with_units(columns, rows[0])):
        columns, rows = with_units, rows[1:]
    refuse_unclear(columns, where)
    used = {*earlier, *(column.position for column in columns)}
    others = {n: tidy(str(text)) for n, text in enumerate(headings.cells) if n not in used and text != ""}
    _refuse_gaps(columns, others, rows, where, supplied)
    lengths = Counter(len(row.cells) for row in rows if len(row.cells) > 1).most_common(1)
    usual = max([len(headings.cells), *(length for length, _ in lengths)]) if sheet.delimiter else None
    first_row, mark = len(sheet.lines) - len(rows), _mark(sheet, columns, rows)
    # In a German file, a thickness typed as 10.8 says nothing about the points in its loads.
    loads = [column for column in columns if column.kind == "force"]
    load_mark = _mark(sheet, loads, rows) if mark == "." else mark
    ignored = tuple(others.values())
    return Layout(headings, first_row, tuple(columns), ignored, mark, load_mark, usual, earlier)


def starts_another_table(layout: Layout, line: Line) -> bool:
    """Whether a line holds other headings or units, which would hold for the rows below it."""
    return len(columns_of(line.cells)) > 1 or _with_units(list(layout.columns), line) is not None


def _with_units(columns: list[Column], line: Line) -> list[Column] | None:
    """The columns with the units of a second heading row, if the line is one."""
    below = {column: tidy(str(_cell(line, column.position))).strip("[]()") for column in columns}
    stated = [text for text in below.values() if text and not is_dash(text)]
    if not any(map(is_unit, stated)) or any(map(is_number, stated)):
        return None
    return [each._replace(unit=text) if text in stated else each for each, text in below.items()]


def _refuse_gaps(
    columns: list[Column], others: dict[int, str], rows: list[Line], where: object, supplied: Collection[str]
) -> None:
    known = {*supplied, *(column.field for column in columns)}
    for needed in (("width", "diameter", "size"), ("load",), ("product",)):
        if known.isdisjoint(needed):
            key = "no_product" if "product" in needed else "no_column"
            names = [name for field in needed for name in _usual_names(field)]
            raise InputError(f"schedule.{key}", where=where, names=names, others=[*others.values()] or "–")
    by_field = {column.field: column.heading for column in columns}
    if "size" in by_field and (side := by_field.get("width") or by_field.get("length")):
        raise InputError("schedule.twice", where=where, first=by_field["size"], second=side)
    for position, heading in others.items():
        fields = [field for field in resembled(heading, columns) if field not in supplied]
        if fields and any(str(_cell(row, position)).lstrip("+-−")[:1].isdigit() for row in rows):
            names = [name for field in fields for name in _usual_names(field)]
            raise InputError("schedule.unclear", where=where, heading=heading, names=names)


def _usual_names(field: str) -> list[str]:
    """The first English and the first German name. German nouns have a capital."""
    names = vocabulary()["columns"][field]["names"]
    return [names[0], next(name for name in names if name[0].isupper())]


def _mark(sheet: Worktable, columns: list[Column], rows: list[Line]) -> Mark | None:
    positions = [column.position for column in columns if column.kind not in {"text", "flag"}]
    cells = (_cell(row, position) for row in rows for position in positions)
    shown = decimal_mark(cell for cell in cells if isinstance(cell, str) and not cell.isdigit())
    # Where commas divide the cells, a number's point is its decimal mark.
    return shown or ("." if sheet.delimiter == "," else None)


def _earlier_results(headings: Line) -> range:
    for lang in LANGUAGES:
        first, last = say("schedule.first_column", lang), say("schedule.last_column", lang)
        if first in headings.cells and last in headings.cells:
            return range(headings.cells.index(first), headings.cells.index(last) + 1)
    return range(0)


def _cell(line: Line, position: int) -> Cell:
    return line.cells[position] if position < len(line.cells) else ""


def _is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell[:1].isalnum() and (not tidy(cell) or is_dash(cell))


def _says(word: str, text: str) -> bool:
    return not text[:1].isdigit() and squeezed(text) in vocabulary()["words"][word]


def _flag(cell: Cell, column: Column) -> bool:
    words, text = vocabulary()["words"], _NEEDLESS_DECIMALS.sub(r"\1", tidy(str(cell))).casefold()
    if text not in words["yes"] and text not in words["no"]:
        raise InputError("schedule.not_a_flag", heading=column.heading, text=str(cell)[:60])
    return text in words["yes"]
