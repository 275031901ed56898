"""A document's tables as they are printed, with the checked cells in their positions."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product, takewhile
from string import ascii_uppercase
from typing import NamedTuple

import polars as pl

from tablegen.export.reports.marks import Mark
from tablegen.findings.report import Report
from tablegen.read.raw import RawTable
from tablegen.wording import Message

Position = tuple[int, int]

# A page or sheet with more positions than this is too slow to open. Tables with marks come first.
MOST_POSITIONS = 100_000


class Slot(NamedTuple):
    """A position of a table that no merged cell covers."""

    row: int
    column: int
    text: str
    row_span: int
    column_span: int
    cell: int | None  # the row of `Report.cells`; None for a heading
    cap: bool
    marks: tuple[Mark, ...]  # several where one printed number stands for several sizes


@dataclass(frozen=True)
class PrintedTable:
    number: int  # from 1
    raw: RawTable
    cells: pl.DataFrame  # with `index`, their rows of `Report.cells`
    marks: Mapping[Position, list[Mark]]

    @cached_property
    def values(self) -> dict[Position, tuple[int, bool]]:
        """For each position with a checked value, its row of `Report.cells` and whether it claims the cap."""
        rows = self.cells.select("row", "column", "index", "state").iter_rows()
        return {(row, column): (index, state == "cap") for row, column, index, state in rows}

    @cached_property
    def head_rows(self) -> int:
        return min(row for row, _ in self.values)

    @cached_property
    def stub_columns(self) -> list[int]:
        """Those with a heading for most rows. One thickness for the whole table is in the title."""
        filled, body = {column for _, column in self.values}, self.raw.rows[self.head_rows :]
        others = (column for column in range(max(filled)) if column not in filled)
        return [column for column in others if 2 * sum(bool(row[column].text) for row in body) > len(body)]

    @property
    def caps(self) -> list[float]:
        return self.cells.filter(state="cap")["printed"].unique().sort().to_list()

    @property
    def title(self) -> Message:
        facts: list[object] = [Message("report.table", number=self.number)]
        if self.raw.origin in ("pdf", "ocr"):
            facts.append(Message("report.page", page=self.raw.page))
        if variants := self.cells["variant"].drop_nulls().unique().sort().to_list():
            facts.append(Message("report_cell.variant", value=variants))
        if thicknesses := self.cells["thickness"].drop_nulls().unique().sort().to_list():
            facts.append(Message("report_cell.thickness", value=thicknesses))
        return Message("report.list", items=facts)

    def rows(self) -> Iterator[list[Slot]]:
        covered: set[Position] = set()
        for row, cells in enumerate(self.raw.rows):
            slots = []
            for column, cell in enumerate(cells):
                if (row, column) in covered:
                    continue
                down, across = cell.row_span, self._column_span(row, column)
                area = set(product(range(row, row + down), range(column, column + across)))
                # A merged cap region is shown cell by cell, because any one of its cells can be wrong.
                merged = len(area) > 1 and covered.isdisjoint(area) and self.values.keys().isdisjoint(area)
                if merged:
                    covered |= area
                slots.append(self.slot(row, column, down, across) if merged else self.slot(row, column))
            yield slots

    def slot(self, row: int, column: int, row_span: int = 1, column_span: int = 1) -> Slot:
        index, cap = self.values.get((row, column), (None, False))
        text = self.raw.rows[row][column].text or self._overlays.get((row, column), "")
        marks = tuple(self.marks.get((row, column), ()))
        return Slot(row, column, text, row_span, column_span, index, cap, marks)

    def source_row(self, row: int) -> str:
        """The row's number in a text file or a workbook."""
        for cell in self.raw.rows[row]:
            if cell.line or cell.address:
                return str(cell.line or (cell.address or "").rpartition("!")[2].lstrip(ascii_uppercase))
        return ""

    def _column_span(self, row: int, column: int) -> int:
        """Text formats cannot merge cells, so there an upper heading takes the blanks to its right."""
        cells = self.raw.rows[row]
        if self.raw.origin in ("text", "csv", "markdown") and row < self.head_rows - 1 and cells[column].text:
            return 1 + sum(1 for _ in takewhile(lambda cell: not cell.text, cells[column + 1 :]))
        return cells[column].column_span

    @cached_property
    def _overlays(self) -> dict[Position, str]:
        return {(overlay.row, overlay.column): overlay.text for overlay in self.raw.overlays}


def printed_tables(report: Report, marks: Mapping[int, Mark]) -> dict[int, PrintedTable]:
    """The tables that hold checked cells, by their position in the document."""
    placed: dict[int, dict[Position, list[Mark]]] = defaultdict(lambda: defaultdict(list))
    for mark in sorted(marks.values(), key=lambda mark: mark.findings[:1] or (len(report.findings) + 1,)):
        placed[mark.cell["table"]][mark.cell["row"], mark.cell["column"]].append(mark)
    raw = report.document.tables
    groups = sorted(report.cells.with_row_index().partition_by("table", as_dict=True).items())
    return {
        table: PrintedTable(number, raw[table], own, placed[table])
        for number, ((table,), own) in enumerate(groups, 1)
    }


def tables_to_show(tables: Mapping[int, PrintedTable]) -> list[PrintedTable]:
    """As many as a page or a sheet can take, in the document's order."""
    room, shown = MOST_POSITIONS, []
    for table in sorted(tables.values(), key=lambda table: not table.marks):
        size = len(table.raw.rows) * len(table.raw.rows[0])
        if size <= room:
            room -= size
            shown.append(table)
    return sorted(shown, key=lambda table: table.number)
