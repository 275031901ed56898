"""Labelled values: blocks of rows and columns, each row and column with its path of labels."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from tablegen.read.labelled.figures import Kind, Reading, kind_of, numerals, read_number
from tablegen.read.notation import Mark, is_dash
from tablegen.read.raw import Box, RawCell, RawTable

State = Literal["number", "text", "dash", "blank", "unread"]

_UNIT = re.compile(r"\[([^\[\]]{1,16})\]|\((?:in )?([^()\s\d][^()\s]{0,11})\)\W*$")
# A numbered caption, such as "Table 5", begins within this many lines of its table.
_CAPTION_LINES = 3
_NUMBERED = re.compile(r"[^\W\d_]{3,9}\.? [A-Z]?\d[\w.]*(?:$|[.:]| [-–A-Z])")


@dataclass(slots=True, eq=False)
class Row:
    source: RawTable
    table: int  # the raw table's position in the document
    index: int  # in the raw table
    cells: list[RawCell]
    shown: list[RawCell]  # at each position, the cell that covers it
    columns: Sequence[int]  # the raw table's column for each position
    kinds: list[Kind]  # of `cells`
    mark: Mark | None  # the table's decimal mark
    bands: tuple["Label", ...] = ()  # the rows of one text that it stands under, outermost first
    stubs: dict[int, "Label"] = field(default_factory=dict)  # by position, from left to right
    turn: int = 0  # how many rows directly above it have the same labels

    @property
    def labels(self) -> tuple["Label", ...]:
        return (*self.bands, *dict.fromkeys(self.stubs.values()))

    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells if cell.text)

    def filled(self) -> list[int]:
        return [position for position, kind in enumerate(self.kinds) if kind is not Kind.BLANK]

    def label(self, position: int) -> "Label":
        cell = self.cells[position]
        return Label((cell.text,), cell, self, position)


@dataclass(slots=True, eq=False)
class Label:
    """A cell that leads to values. All the rows or columns that it governs share the one object."""

    lines: tuple[str, ...]  # several where it wraps over cells
    cell: RawCell  # of its last line
    row: Row  # where that cell stands
    position: int

    @property
    def text(self) -> str:
        return " ".join(self.lines)

    @property
    def column(self) -> int:
        return self.row.columns[self.position]

    @property
    def form(self) -> str:
        """The text with # for each number. Labels of one form lie on one scale: `t = # mm`, `# V`."""
        return numerals(self.text, self._mark)[0]

    @property
    def numbers(self) -> tuple[float, ...]:
        return () if self.cell.doubt else numerals(self.text, self._mark)[1]

    @property
    def _mark(self) -> Mark | None:
        return "." if self.cell.stored else self.row.mark


@dataclass(slots=True, eq=False)
class Column:
    position: int  # in the cells of the block's rows
    labels: tuple[Label, ...]  # outermost first; for a stub, its heading


@dataclass(eq=False)
class Block:
    """Rows under one header, in one raw table. Tables that stand side by side are blocks of their own."""

    header: list[Row]  # those of an earlier block, if this one has none
    rows: list[Row]
    stubs: list[Column]  # the columns that label the rows
    columns: list[Column]  # the columns of values
    titles: tuple[Label, ...]  # rows of one text above the header
    above: tuple[str, ...]  # lines of text, nearest last; the titles are among them
    below: tuple[str, ...]  # nearest first
    borrowed: bool  # whether the header is an earlier block's
    continues: "Block | None"  # the block whose rows these take up, under the same header

    @property
    def source(self) -> RawTable:
        return (self.rows or self.header)[0].source

    @cached_property
    def axes(self) -> list[Row]:
        """The header's rows of numbers."""
        return [row for row in self.header if Kind.NUMBER in row.kinds]

    @cached_property
    def caption(self) -> str:
        if self.continues and (self.borrowed or not self.above):
            return self.continues.caption
        lines = self.above[-_CAPTION_LINES:]
        start = max((at for at, line in enumerate(lines) if _NUMBERED.match(line)), default=-1)
        return " ".join(lines[start:])

    @cached_property
    def values(self) -> list["Value"]:
        """One for each row and column, row by row."""
        return [Value(self, row, column) for row in self.rows for column in self.columns]

    @cached_property
    def units(self) -> dict[int, str | None]:
        """The unit in each column's labels. One label over a whole scale gives the scale's unit."""
        shared = set.intersection(*(set(column.labels) for column in self.columns)) if self.columns else set()
        return {
            column.position: _unit(
                label.text
                for label, inner in zip(column.labels, [*column.labels[1:], None], strict=False)
                if not (label in shared and inner and inner.numbers)
            )
            for column in self.columns
        }


@dataclass(slots=True, eq=False)
class Value:
    block: Block
    row: Row
    column: Column

    @property
    def labels(self) -> tuple[Label, ...]:
        return (*self.block.titles, *self.row.labels, *self.column.labels)

    @property
    def cell(self) -> RawCell:
        """The cell that covers this position."""
        return self.row.shown[self.column.position]

    @property
    def is_covered(self) -> bool:
        """Whether a merged cell that begins elsewhere covers it."""
        return self.cell is not self.row.cells[self.column.position]

    @property
    def text(self) -> str:
        return self.cell.text

    @property
    def number(self) -> Reading | None:
        cell = self.cell
        return None if cell.doubt else read_number(cell.text, "." if cell.stored else self.row.mark)

    @property
    def state(self) -> State:
        if kind_of(self.cell) is Kind.BLANK:
            return "blank"
        if self.cell.doubt:
            return "unread"
        return "number" if self.number else "dash" if is_dash(self.text) else "text"

    @property
    def unit(self) -> str | None:
        """As printed: in the cell, or in brackets in a label or the caption."""
        return (
            ((number := self.number) and number.unit)
            or self.block.units[self.column.position]
            or _unit(label.text for label in self.row.labels)
            or _unit(iter([self.block.caption]))
        )

    @property
    def place(self) -> tuple[int, int, int]:
        """The raw table's position in the document, and the row and column in it."""
        return self.row.table, self.row.index, self.row.columns[self.column.position]

    @property
    def page(self) -> int:
        return self.row.source.page

    @property
    def box(self) -> Box | None:
        return self.row.cells[self.column.position].box


def _unit(texts: Iterator[str]) -> str | None:
    """The last unit in brackets."""
    found = [square or round_ for text in texts for square, round_ in _UNIT.findall(text)]
    return found[-1] if found else None
