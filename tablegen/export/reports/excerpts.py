"""The part of a table that a finding is about: its cells, their neighbours and their headings."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from tablegen.export.reports.marks import Mark
from tablegen.export.reports.printed import PrintedTable, Slot
from tablegen.findings.report import Finding

# What fits beside a finding. The whole table follows further down.
MOST_TABLES = 2
MOST_ROWS = 12
MOST_COLUMNS = 22
# A single cell gets this many columns on each side, so that the trend of its row shows.
_BESIDE_ONE = 2


@dataclass(frozen=True)
class Excerpt:
    table: PrintedTable
    rows: list[int]
    columns: list[int]
    marks: list[Mark]  # the finding's cells that lie inside

    def slots(self, row: int) -> list[Slot]:
        slots = (self.table.slot(row, column) for column in self.columns)
        own = {mark.index for mark in self.marks}
        return [
            slot._replace(marks=tuple(mark for mark in slot.marks if mark.index in own)) for slot in slots
        ]


def excerpts(
    finding: Finding, marks: Mapping[int, Mark], tables: Mapping[int, PrintedTable]
) -> list[Excerpt]:
    by_table: dict[int, list[Mark]] = defaultdict(list)
    for index in finding.cells:
        by_table[marks[index].cell["table"]].append(marks[index])
    return [_excerpt(tables[table], own) for table, own in list(by_table.items())[:MOST_TABLES]]


def _excerpt(table: PrintedTable, marks: list[Mark]) -> Excerpt:
    height, width = len(table.raw.rows), len(table.raw.rows[0])
    rows = _around((mark.cell["row"] for mark in marks), 1, range(table.head_rows, height))[:MOST_ROWS]
    marks = [mark for mark in marks if mark.cell["row"] in rows]
    reach = _BESIDE_ONE if len(marks) == 1 else 1
    columns = _around((mark.cell["column"] for mark in marks), reach, range(width))[:MOST_COLUMNS]
    marks = [mark for mark in marks if mark.cell["column"] in columns]
    headings = [_heading_row(table, mark.cell["column"]) for mark in marks]
    stubs = [column for column in table.stub_columns if column < columns[-1]]
    filled = {column for _, column in table.values}
    columns = [column for column in columns if column in filled]
    return Excerpt(
        table,
        sorted({*rows, *(row for row in headings if row is not None)}),
        sorted({*stubs, *columns}),
        marks,
    )


def _around(positions: Iterable[int], reach: int, within: range) -> list[int]:
    near = {position + step for position in positions for step in range(-reach, reach + 1)}
    return sorted(position for position in near if position in within)


def _heading_row(table: PrintedTable, column: int) -> int | None:
    return next((row for row in reversed(range(table.head_rows)) if table.raw.rows[row][column].text), None)
