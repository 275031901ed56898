"""Where a sheet's bearings begin, and which of its columns holds what."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from tablegen.design.schedule.columns import (
    Column,
    columns_of,
    is_unit,
    labels_of,
    refuse_unclear,
    says,
    usual_names,
)
from tablegen.design.schedule.numbers import Notation, notation_of
from tablegen.design.schedule.sheets import Line, Worktable, is_blank
from tablegen.design.schedule.unknown import OtherColumn, assigned, choices_for, other_column
from tablegen.errors import InputError
from tablegen.numbers import LANGUAGES
from tablegen.read.notation import Mark, is_dash, is_number, tidy
from tablegen.wording import Message, say

# A title block above the headings is never as long as this.
_LINES_ABOVE_HEADINGS = 100
_SIZES = ("width", "diameter", "size")
_LOADS = ("load", "permanent", "characteristic_load")


@dataclass(frozen=True)
class Layout:
    headings: Line
    first_row: int  # the position among the sheet's lines
    columns: tuple[Column, ...]  # the inputs
    labels: Mapping[str, Column]  # position, load case and quantity, which no check depends on
    others: tuple[OtherColumn, ...]
    notation: Notation
    usual_length: int | None  # the cells in a line of a text file
    earlier_results: range  # the columns that an earlier run added
    choices_used: frozenset[str]

    @property
    def mark(self) -> Mark | None:
        return self.notation.mark

    @property
    def load_mark(self) -> Mark | None:
        """The decimal mark of the loads. It and `inputs` serve programs written against release 1.0."""
        styles = (self.notation.loads.get(each.position) for each in self.columns if each.field == "load")
        return next((style.mark for style in styles if style), self.mark)

    def inputs(self, line: Line) -> dict[str, Any]:
        """The keywords of `check` that a line states, with its greatest load."""
        from tablegen.design.schedule.stated import read_line  # which needs this module

        stated = read_line(self, line)
        if not (loads := [each for each in stated.loads if each[0].field == "load"]):
            return stated.inputs
        column, load = max(loads, key=lambda each: each[1])
        unit = self.notation.amount(line.cell(column.position), column).unit
        return stated.inputs | {"load": load, "load_unit": unit}

    @property
    def ignored(self) -> tuple[str, ...]:
        return tuple(other.name for other in self.others)

    def is_filler(self, line: Line) -> bool:
        """Whether a line states no input: it is empty, a comment, a subheading, a total or the headings."""
        return _is_filler(line, self.headings, self.columns, self.labels)

    def label(self, line: Line, field: str) -> str:
        if (column := self.labels.get(field)) is None or is_blank(cell := line.cell(column.position)):
            return ""
        return f"{cell:.12g}" if isinstance(cell, float) else tidy(str(cell))


def _is_filler(line: Line, headings: Line, columns: Collection[Column], labels: Mapping[str, Column]) -> bool:
    cells = line.cells
    is_comment = len(cells) == 1 and str(cells[0]).startswith("#")
    is_total = isinstance(first := next(filter(None, cells), ""), str) and says("total", first)
    if is_total and (case := labels.get("load_case")) and line.cell(case.position) == first:
        is_total = False  # a load case of that name
    stated = (line.cell(column.position) for column in columns)
    return is_comment or is_total or cells == headings.cells or all(map(is_blank, stated))


def find_layout(sheet: Worktable, choices: Mapping[str, str], least_columns: int) -> Layout | None:
    """None for a sheet without headings. `choices` assigns columns to inputs, or sets them aside."""
    candidates = [_recognised(line, choices) for line in sheet.lines[:_LINES_ABOVE_HEADINGS]]
    position = max(range(len(candidates)), key=lambda n: candidates[n], default=None)
    if position is None or candidates[position] < least_columns:
        return None
    headings, below = sheet.lines[position], sheet.lines[position + 1 :]
    lengths = Counter(len(row.cells) for row in below if len(row.cells) > 1).most_common(1)
    width = max([len(headings.cells), *(length for length, _ in lengths)])
    earlier, chosen = _earlier_results(headings), choices_for(headings, width, choices)
    texts = [tidy(str(headings.cell(n))) for n in range(width)]
    found = columns_of(["" if n in earlier or n in chosen else text for n, text in enumerate(texts)])
    found += filter(None, (assigned(n, texts[n], choice) for n, (_, choice) in chosen.items()))
    columns, labels = sorted(each for each in found if each.kind != "label"), labels_of(found)
    units = Line(0, [])
    if below and (with_units := _with_units(columns, below[0])):
        columns, units, below = with_units, below[0], below[1:]
    rows = [line for line in below if not _is_filler(line, headings, columns, labels)]
    used = {*earlier, *(column.position for column in (*columns, *labels.values()))}
    # An action may stand alone on a line, below its bearing.
    others = (
        other_column(n, text, str(units.cell(n)), below, columns, settled=n in chosen)
        for n, text in enumerate(texts)
        if n not in used and columns and (n < len(headings.cells) or not sheet.delimiter)
    )
    return Layout(
        *(headings, len(sheet.lines) - len(below), tuple(columns), labels, tuple(filter(None, others))),
        *(notation_of(sheet, columns, rows), width if sheet.delimiter else None, earlier),
        frozenset(key for key, _ in chosen.values()),
    )


def _recognised(line: Line, choices: Mapping[str, str]) -> int:
    known = {column.position for column in columns_of(line.cells) if column.kind != "label"}
    return len(known | choices_for(line, 0, choices).keys())


def refuse_unsafe(layout: Layout, where: object, supplied: Collection[str]) -> None:
    """Stop where an input is missing or doubled, or a column that may hold an action would go unread."""
    refuse_unclear(layout.columns, where)
    headings = {column.field: column.heading for column in layout.columns}
    for needed in (_SIZES, _LOADS, ("product",)):
        if {*supplied, *headings}.isdisjoint(needed):
            raise missing_column(layout, where, needed[:1] if needed is _LOADS else needed)
    if "size" in headings and (side := headings.get("width") or headings.get("length")):
        raise InputError("schedule.twice", where=where, first=headings["size"], second=side, name=side)
    if suspects := [other for other in layout.others if other.suspect]:
        names = [Message("schedule.quoted", text=other.name) for other in suspects]
        free = [field for field in suspects[0].suggestions if field == "load" or field not in headings]
        facts = {"names": names, "name": suspects[0].name, "field": next(iter(free), "load")}
        raise InputError("schedule.unclear", where=where, count=len(names), **facts)


def missing_column(layout: Layout, where: object, fields: Collection[str]) -> InputError:
    key = "no_product" if "product" in fields else "no_column"
    names = [name for field in fields for name in usual_names(field)]
    return InputError(f"schedule.{key}", where=where, names=names, others=layout.ignored or "–")


def starts_another_table(layout: Layout, line: Line) -> bool:
    """Whether a line holds other headings or units, which would hold for the rows below it."""
    has_number = any(is_number(str(line.cell(column.position))) for column in layout.columns)
    return not has_number and (_recognised(line, {}) > 1 or bool(_with_units(list(layout.columns), line)))


def _with_units(columns: list[Column], line: Line) -> list[Column] | None:
    """The columns with the units of a second heading row, if the line is one."""
    below = {column: tidy(str(line.cell(column.position))).strip("[]()") for column in columns}
    stated = [text for text in below.values() if text and not is_dash(text)]
    if not any(map(is_unit, stated)) or any(map(is_number, stated)):
        return None
    return [each._replace(unit=text) if text in stated else each for each, text in below.items()]


def _earlier_results(headings: Line) -> range:
    for lang in LANGUAGES:
        first, last = say("schedule.first_column", lang), say("schedule.last_column", lang)
        if first in headings.cells and last in headings.cells:
            return range(headings.cells.index(first), headings.cells.index(last) + 1)
    return range(0)
