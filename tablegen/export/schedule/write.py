"""A schedule's results as CSV or as a workbook. The user's text stays text in both."""

import io
import os
from datetime import date, datetime, time, timedelta
from functools import cache
from pathlib import Path
from typing import Any

from tablegen.design.schedule.checking import CheckedSheet, Schedule
from tablegen.design.schedule.sheets import Cell, Measure, Percent, Thousandths
from tablegen.errors import InputError
from tablegen.export.schedule.lines import Figure, result_lines
from tablegen.files import csv_line, write_atomic
from tablegen.numbers import Language, format_number
from tablegen.read.notation import is_ambiguous, is_dash, is_number, parse_number
from tablegen.wording import say

_HEADING = {
    "align": "center",
    "bold": True,
    "bg_color": "#edf2f6",
    "bottom": 1,
    "text_wrap": True,
    "valign": "top",
}
_PASSED = {"font_color": "#1e6b3a", "bg_color": "#e2f1e5"}
_NOT_PASSED = {"font_color": "#a82419", "bg_color": "#fbe3e0", "bold": True}
_TIME_FORMATS = {datetime: "yyyy-mm-dd", date: "yyyy-mm-dd", time: "hh:mm", timedelta: "[h]:mm"}
# In characters. A longer text wraps; a title runs on into its empty neighbours.
_NARROWEST, _WIDEST = 8, 50
_A4 = 9
_LINE_HEIGHT = 15  # points
_EXCEL_ROWS, _EXCEL_COLUMNS = 1_048_576, 16_384


def results_path(schedule: Path, out: str | os.PathLike[str] | None = None) -> Path:
    """By default the results lie beside the schedule, in its format."""
    if out is None:
        suffix = ".xlsx" if schedule.suffix.lower().startswith(".xl") else ".csv"
        return schedule.parent / f"{schedule.stem}-checked{suffix}"
    if Path(out).suffix.lower() not in {".csv", ".tsv", ".txt", ".xlsx"}:
        raise InputError("schedule.out_format", file=out)
    return Path(out)


def write_schedule(
    result: Schedule, path: str | os.PathLike[str] | None = None, *, lang: Language = "en"
) -> Path:
    """Write the results as CSV or xlsx, whichever the extension says, and never over the schedule."""
    path = results_path(result.path, path)
    return write_atomic(path, results_file(result, path, lang), inputs=[result.path])


def results_file(result: Schedule, path: Path, lang: Language) -> bytes:
    return _workbook(result, path, lang) if path.suffix.lower() == ".xlsx" else _delimited(result, lang)


def _delimited(result: Schedule, lang: Language) -> bytes:
    """With the schedule's own delimiter and decimal mark. Excel knows UTF-8 by its byte-order mark."""
    first = result.sheets[0]
    delimiter = first.sheet.delimiter or (";" if lang == "de" else ",")
    mark = first.layout.mark if first.sheet.delimiter else None
    notation: Language = "de" if (mark or ("," if delimiter == ";" else ".")) == "," else "en"
    lines = (
        csv_line((_text(cell, notation) for cell in line.cells), delimiter) + "\r\n"
        for checked in result.sheets
        for line in result_lines(checked, lang)
    )
    return "".join(lines).encode("utf-8-sig", "replace")


def _text(cell: Cell | Figure, notation: Language) -> str:
    if isinstance(cell, str):
        # A spreadsheet would take such a text for a formula, and run it.
        risky = cell.lstrip().startswith(("=", "+", "-", "@")) and not (is_number(cell) or is_dash(cell))
        return f"'{cell}" if risky else cell
    if isinstance(cell, Figure):
        return format_number(cell.value, cell.decimals, notation)
    if isinstance(cell, Percent):
        return f"{format_number(cell * 100, None, notation)} %"
    if isinstance(cell, Measure):
        return f"{format_number(cell, None, notation)} {cell.unit}"
    if isinstance(cell, float):
        return format_number(cell, 3 if isinstance(cell, Thousandths) else None, notation)
    return str(cell).removesuffix(" 00:00:00")


def _workbook(result: Schedule, path: Path, lang: Language) -> bytes:
    import xlsxwriter

    stream = io.BytesIO()
    # Rows leave memory one by one, so that a long schedule is not held twice.
    with xlsxwriter.Workbook(
        stream, {"constant_memory": True, "nan_inf_to_errors": True, "remove_timezone": True}
    ) as book:
        book.set_properties({"author": "tablegen", "created": datetime(2000, 1, 1)})
        for checked in result.sheets:
            if not _write_sheet(book, checked, lang):
                raise InputError("schedule.too_large", file=path)
    return stream.getvalue()


def _write_sheet(book: Any, checked: CheckedSheet, lang: Language) -> bool:
    """False if a sheet cannot hold it."""
    sheet = book.add_worksheet(checked.sheet.name[:31] or say("schedule.sheet_name", lang))
    style = cache(lambda **properties: book.add_format(properties))
    # Only the columns that were read are known to hold numbers. A position such as 1.10 must stay text.
    numeric = {column.position for column in checked.layout.columns if column.kind != "text"}
    widths: dict[int, int] = {}
    verdict_column = None
    for row, (cells, kind) in enumerate(result_lines(checked, lang)):
        if row >= _EXCEL_ROWS or len(cells) > _EXCEL_COLUMNS:
            return False
        if kind == "heading":
            verdict_column = cells.index(say("schedule.first_column", lang))
            sheet.set_row(row, 3 * _LINE_HEIGHT)
            sheet.freeze_panes(row + 1, 0)
            sheet.repeat_rows(row)
            sheet.autofilter(row, 0, len(checked.sheet.lines) - 1, len(cells) - 1)
        elif kind and (longest := max(len(cell) for cell in cells if isinstance(cell, str))) > _WIDEST:
            sheet.set_row(row, _LINE_HEIGHT * -(-longest // (_WIDEST - 5)))  # lines end short, at a space
        for column, cell in enumerate(cells):
            if cell == "":
                continue
            if kind and isinstance(cell, str):
                # A heading wraps, and leaves room for its filter's button.
                length = max(map(len, cell.split()), default=0) + 2 if kind == "heading" else len(cell)
                widths[column] = max(widths.get(column, _NARROWEST), length)
            if kind == "heading":
                sheet.write_string(row, column, str(cell), style(**_HEADING))
            elif column == verdict_column:
                sheet.write_string(row, column, cell, style(**(_PASSED if kind == "passed" else _NOT_PASSED)))
            elif (
                column in numeric
                and isinstance(cell, str)
                and not is_ambiguous(cell)  # as a number, it would lose its doubt
                and (number := parse_number(cell, checked.layout.mark))
            ):
                sheet.write_number(row, column, number.value)
            elif kind and isinstance(cell, str):
                sheet.write_string(row, column, cell, style(indent=1, text_wrap=len(cell) > _WIDEST))
            else:
                _put(sheet, (row, column), cell, style)
    for column, width in widths.items():
        sheet.set_column(column, column, min(width, _WIDEST) + 2)
    sheet.set_paper(_A4)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return True


def _put(sheet: Any, place: tuple[int, int], cell: Cell | Figure, style: Any) -> None:
    if isinstance(cell, str):
        sheet.write_string(*place, cell)
    elif isinstance(cell, Figure):
        sheet.write_number(*place, cell.value, style(num_format="0." + "0" * cell.decimals))
    elif isinstance(cell, date | time | timedelta):
        sheet.write_datetime(*place, cell, style(num_format=_TIME_FORMATS[type(cell)]))
    elif isinstance(cell, Measure):
        sheet.write_number(*place, cell, style(num_format=f'General" {cell.unit}"'))
    elif isinstance(cell, bool):
        sheet.write_boolean(*place, cell)
    else:
        shown = {Percent: "0.0#%", Thousandths: "0.000"}.get(type(cell))
        sheet.write_number(*place, cell, style(num_format=shown) if shown else None)
