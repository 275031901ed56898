"""A whole schedule, checked: every sheet that has the headings, and every row that states a bearing."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from tablegen.catalog.loader import ProductLike, load_product
from tablegen.design.schedule.columns import vocabulary
from tablegen.design.schedule.layout import Layout, find_layout, starts_another_table
from tablegen.design.schedule.rows import Defaults, Row, check_lines
from tablegen.design.schedule.sheets import Worktable, read_sheets
from tablegen.errors import InputError
from tablegen.wording import Message

# Enough rows to outweigh starting a process. Their working is forgotten after each batch.
_ROWS_IN_A_BATCH = 5_000
# Beyond this, reading and writing the file take longer than the checks.
_MOST_WORKERS = 8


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

    @property
    def counts(self) -> Counter[str]:
        """The number of rows by status."""
        return Counter(row.status for row in self.rows)

    @property
    def passed(self) -> bool:
        return all(row.status == "passed" for row in self.rows)


def check_schedule(
    path: str | os.PathLike[str],
    product: ProductLike | None = None,
    *,
    as_of: date | None = None,
    workers: int = 1,
    **given: Any,
) -> Schedule:
    """Check each row of a CSV file or workbook. `product` and the keywords of `check` fill empty cells.

    With several `workers`, a long schedule is shared among as many processes.
    """
    path = Path(path)
    if unknown := given.keys() - vocabulary()["columns"].keys():
        raise TypeError(f"check_schedule() got an unexpected keyword argument {unknown.pop()!r}")
    inputs = {name: value for name, value in given.items() if value is not None and value is not False}
    supplied = [*inputs] if product is None else [*inputs, "product"]
    defaults = Defaults(
        *(
            None if product is None else load_product(product),
            inputs.pop("basis", None),
            inputs.pop("variant", None),
        ),
        *(inputs, as_of or date.today(), path.parent),
    )
    checked, left_out = [], []
    for sheet in read_sheets(path):
        where = Message("schedule.in_sheet", file=path, sheet=sheet.name) if sheet.name else path
        if layout := None if sheet.hidden else find_layout(sheet, where, supplied):
            checked.append(_check_sheet(sheet, where, layout, defaults, workers))
        elif sheet.lines:
            left_out.append(sheet.name)
    if not checked:
        raise InputError("schedule.no_headings", file=path)
    if not any(sheet.rows for sheet in checked):
        raise InputError("schedule.no_rows", file=path)
    return Schedule(path, tuple(checked), tuple(left_out))


def _check_sheet(
    sheet: Worktable, where: object, layout: Layout, defaults: Defaults, workers: int
) -> CheckedSheet:
    bearings, passed_over = [], []
    for line in sheet.lines[layout.first_row :]:
        if not layout.is_filler(line):
            bearings.append(line)
        elif any(line.cells):
            passed_over.append(line.number)
    batches = [bearings[n : n + _ROWS_IN_A_BATCH] for n in range(0, len(bearings), _ROWS_IN_A_BATCH)]
    check = partial(check_lines, layout, defaults)
    if (workers := min(workers, len(batches), _MOST_WORKERS)) > 1:
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
            results = list(pool.map(check, batches))
    else:
        results = list(map(check, batches))
    rows = {row.line: row for batch in results for row in batch}
    for line in bearings:
        if rows[line.number].error and starts_another_table(layout, line):
            raise InputError("schedule.second_table", where=where, line=line.number)
    return CheckedSheet(sheet, layout, rows, tuple(passed_over))
