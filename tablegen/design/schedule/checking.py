"""A whole schedule, checked: every sheet that has the headings, and every row that states a bearing."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple

from tablegen.catalog.loader import ProductLike, load_product
from tablegen.catalog.rules import require_bearing
from tablegen.design.schedule.columns import field_names
from tablegen.design.schedule.layout import (
    Layout,
    find_layout,
    missing_column,
    refuse_unsafe,
    starts_another_table,
)
from tablegen.design.schedule.results import Position, Row, positions_of
from tablegen.design.schedule.rows import Defaults, check_positions
from tablegen.design.schedule.sheets import Line, Worktable, is_blank, read_sheets
from tablegen.design.schedule.unknown import samples_of
from tablegen.errors import InputError
from tablegen.wording import Message

# Enough positions to outweigh starting a process. Their working is forgotten after each batch.
_ROWS_IN_A_BATCH = 5_000
# Beyond this, reading and writing the file take longer than the checks.
_MOST_WORKERS = 8
_ONLY_IN_COLUMNS = {"position", "load_case", "quantity", "size", "characteristic_load"}


class CheckedSheet(NamedTuple):
    sheet: Worktable
    layout: Layout
    rows: Mapping[int, Row]  # by line number
    passed_over: tuple[int, ...]  # the lines with text and no input, such as subheadings


@dataclass(frozen=True)
class Schedule:
    path: Path
    sheets: tuple[CheckedSheet, ...]
    sheets_left_out: tuple[str, ...]  # hidden, or without a schedule's headings

    @property
    def rows(self) -> Iterator[Row]:
        return (row for sheet in self.sheets for row in sheet.rows.values())

    @cached_property
    def positions(self) -> tuple[Position, ...]:
        return tuple(each for one in self.sheets for each in positions_of(one.sheet.name, one.rows.values()))

    @property
    def counts(self) -> Counter[str]:
        """The number of rows by status."""
        return Counter(row.status for row in self.rows)

    @property
    def passed(self) -> bool:
        return all(row.status == "passed" for row in self.rows)


class ScheduleColumn(NamedTuple):
    """A column as a form shows it. `name` is its key in `columns`."""

    sheet: str
    name: str
    field: str | None  # None where it is not read
    samples: tuple[str, ...]
    suspect: bool = False  # the run stops until it is assigned or set aside
    suggestions: tuple[str, ...] = ()


def check_schedule(
    path: str | os.PathLike[str],
    product: ProductLike | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    size_missing: bool = False,
    product_files: bool = True,
    as_of: date | None = None,
    workers: int = 1,
    doubts: Sequence[Message] = (),
    **given: Any,
) -> Schedule:
    """Check each row of a CSV file or workbook. `product` and the keywords of `check` fill empty cells.

    `columns` says what a heading holds, as in {"Last LF2": "load", "OK [mm]": "ignore"}. With `size_missing`,
    a position without a size gets the smallest that passes, within `max_width` and `max_length` by `step`.
    Without `product_files`, a cell cannot name a product by the path of its file.
    With several `workers`, a long schedule is shared among as many processes.
    """
    path = Path(path)
    if unknown := given.keys() - ({*field_names(), "step"} - _ONLY_IN_COLUMNS):
        raise TypeError(f"check_schedule() got an unexpected keyword argument {unknown.pop()!r}")
    inputs = {name: value for name, value in given.items() if value is not None and value is not False}
    supplied = [*inputs, *["product"] * (product is not None), *["size"] * size_missing]
    if chosen := None if product is None else load_product(product):
        require_bearing(chosen)
    basis, variant, day = inputs.pop("basis", None), inputs.pop("variant", None), as_of or date.today()
    folder = path.parent if product_files else None
    defaults = Defaults(chosen, basis, variant, inputs, day, folder, size_missing, tuple(doubts))
    tables, left_out = _tables(path, columns or {}, 1 if supplied else 2)
    checked = []
    for sheet, layout in tables:
        where = Message("schedule.in_sheet", file=path, sheet=sheet.name) if sheet.name else path
        refuse_unsafe(layout, where, supplied)
        checked.append(_check_sheet(sheet, where, layout, defaults, workers))
    if not any(sheet.rows for sheet in checked):
        raise InputError("schedule.no_rows", file=path)
    return Schedule(path, tuple(checked), left_out)


def schedule_columns(
    path: str | os.PathLike[str], columns: Mapping[str, str] | None = None
) -> list[ScheduleColumn]:
    """Every column with what it would be read as, given these `columns`. Nothing is checked."""
    tables, _ = _tables(Path(path), columns or {}, 1)
    return [column for sheet, layout in tables for _, column in sorted(_described(sheet, layout))]


def _described(sheet: Worktable, layout: Layout) -> Iterator[tuple[int, ScheduleColumn]]:
    headings = [*map(str, layout.headings.cells)]

    def name(position: int, heading: str) -> str:
        return f"#{position + 1}" if headings.count(heading) > 1 else heading

    for position, heading, field, *_ in (*layout.columns, *layout.labels.values()):
        cells = (line.cell(position) for line in sheet.lines[layout.first_row :])
        yield position, ScheduleColumn(sheet.name, name(position, heading), field, samples_of(cells))
    for each in layout.others:
        facts = each.samples, each.suspect, each.suggestions
        yield each.position, ScheduleColumn(sheet.name, name(each.position, each.name), None, *facts)


def _tables(
    path: Path, choices: Mapping[str, str], least_columns: int
) -> tuple[list[tuple[Worktable, Layout]], tuple[str, ...]]:
    """The sheets that have a schedule's headings, and the names of the others."""
    tables, left_out = [], []
    for sheet in read_sheets(path):
        if layout := None if sheet.hidden else find_layout(sheet, choices, least_columns):
            tables.append((sheet, layout))
        elif sheet.lines:
            left_out.append(sheet.name)
    if not tables:
        raise InputError("schedule.no_headings", file=path)
    for heading in choices:
        if not any(heading in layout.choices_used for _, layout in tables):
            raise InputError("schedule.no_such_column", file=path, heading=heading[:60])
    return tables, tuple(left_out)


def _check_sheet(
    sheet: Worktable, where: object, layout: Layout, defaults: Defaults, workers: int
) -> CheckedSheet:
    bearings, passed_over = [], []
    for line in sheet.lines[layout.first_row :]:
        if not layout.is_filler(line):
            bearings.append(line)
        elif any(line.cells):
            passed_over.append(line.number)
    positions = _by_position(layout, bearings)
    batches = [positions[n : n + _ROWS_IN_A_BATCH] for n in range(0, len(positions), _ROWS_IN_A_BATCH)]
    check = partial(check_positions, layout, defaults)
    if (workers := min(workers, len(batches), _MOST_WORKERS)) > 1:
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
            results = list(pool.map(check, batches))
    else:
        results = list(map(check, batches))
    found = {row.line: row for batch in results for row in batch}
    rows = {line.number: found[line.number] for line in bearings}
    for line in bearings:
        if rows[line.number].error and starts_another_table(layout, line):
            raise InputError("schedule.second_table", where=where, line=line.number)
    _refuse_characteristic_loads(layout, where, rows)
    return CheckedSheet(sheet, layout, rows, tuple(passed_over))


def _refuse_characteristic_loads(layout: Layout, where: object, rows: Mapping[int, Row]) -> None:
    """Where they are the only loads and no product takes them, the column of design loads is missing."""
    fields = {column.field for column in layout.columns}
    if "characteristic_load" in fields and "load" not in fields and all(row.error for row in rows.values()):
        raise missing_column(layout, where, ["load"])


def _by_position(layout: Layout, lines: list[Line]) -> list[list[Line]]:
    """A line that names a load case, and neither a position nor a size, continues the position above."""
    sides = [each.position for each in layout.columns if each.field in {"width", "diameter", "size"}]
    positions: dict[str | int, list[Line]] = {}
    key: str | int = 0
    for line in lines:
        if name := layout.label(line, "position"):
            key = name
        elif not (
            isinstance(key, str)
            and layout.label(line, "load_case")
            and all(is_blank(line.cell(n)) for n in sides)
        ):
            key = line.number
        positions.setdefault(key, []).append(line)
    return [*positions.values()]
