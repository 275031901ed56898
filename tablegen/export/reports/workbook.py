"""The report as a workbook: published, expected and difference, as tables and as one list to filter."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from io import BytesIO
from textwrap import wrap
from typing import Any

import polars as pl
import xlsxwriter

from tablegen.cells import SIZES, unpack_conditions
from tablegen.export.reports.marks import COLOURS, SIGNS, Cell, Mark, comment
from tablegen.export.reports.printed import PrintedTable, Slot
from tablegen.export.reports.understood import TONES
from tablegen.export.reports.view import View
from tablegen.findings.naming import extent, quantity_name
from tablegen.numbers import Language, settle
from tablegen.statements.reading import position, quoted
from tablegen.wording import Message, Wordable, say

Sheet = Any  # XlsxWriter has no type hints

# Excel opens a workbook with more than these slowly. Marked cells come first.
MOST_LISTED = 200_000
MOST_COMMENTS = 3_000

_HEAD = {"bold": True, "bg_color": "#edf2f6", "border": 1, "border_color": "#c9d1d8", "text_wrap": True}
_TITLE = {"bold": True, "font_color": "#1f4e6b", "font_size": 13}
_PROSE = {"text_wrap": True, "valign": "top", "align": "left"}
_VALUES = ("published", "expected", "difference")
_SUMMARY_WIDTHS = (32, 100)
_FINDING_COLUMNS = {"number": 5, "severity": 12, "rule": 18, "place": 26, "message": 46, "cells": 8}
_FINDING_COLUMNS |= {"correction": 32, "clause": 24, "caveat": 28, "accepted": 20}
_STATEMENT_COLUMNS = {"file": 20, "place": 20, "statement": 24, "reading": 46, "original": 46, "status": 17}
_STATEMENT_COLUMNS |= {"on_record": 36}
_PASSED = "#1e6b3a", "#e2f1e5"
_SIZES = ("variant", *SIZES)
_CELL_COLUMNS = (
    "table",
    "place",
    "quantity",
    *_SIZES,
    "conditions",
    *_VALUES,
    "percent",
    "unit",
    "status",
    "findings",
)
_WHERE_USED = ("diameter", "conditions")


def report_workbook(view: View, lang: Language) -> bytes:
    buffer = BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        # A fixed date, so that the same input gives the same bytes.
        book.set_properties({"author": "tablegen", "created": datetime(2000, 1, 1)})
        writer = _Writer(book, view, lang)
        writer.summary()
        writer.findings()
        if view.report.statements:
            writer.statements()
        for name in _VALUES if view.shown_tables else ():
            writer.tables(name)
        if not view.report.of_approval:
            writer.cells()
    return buffer.getvalue()


def _value(cell: Cell, name: str) -> float | None:
    printed, expected = cell["printed"], cell["expected"]
    if name != "difference":
        return printed if name == "published" else expected  # type: ignore[no-any-return]
    return None if printed is None or expected is None else round(settle(printed - expected), 9)


class _Writer:
    def __init__(self, book: Any, view: View, lang: Language) -> None:
        self.book, self.view = book, view
        self.lang: Language = lang
        self.formats: dict[str, Any] = {}
        worst_first = sorted(view.marks.values(), key=lambda mark: mark.findings[:1])[:MOST_COMMENTS]
        self.comments = {mark.index: comment(mark, view.report, lang) for mark in worst_first}

    def summary(self) -> None:
        view, summary = self.view, self.view.summary
        sheet = self.sheet("summary", _SUMMARY_WIDTHS)
        self.put(sheet, 0, 0, Message("report.title", file=view.report.path.name), **_TITLE)
        ink, tint = COLOURS.get(summary.tone, _PASSED)
        for column, text in enumerate((summary.verdict, summary.tally)):
            self.put(sheet, 2, column, text, bold=True, font_color=ink, bg_color=tint, **_PROSE)
        remarks = list(summary.reservations)
        if left_out := len(view.tables) - len(view.shown_tables):
            remarks.append(Message("report.tables_left_out", count=left_out))
        if view.report.cells.height > MOST_LISTED:
            remarks.append(Message("report.cells_left_out", count=MOST_LISTED))
        legend = [(sign, Message(f"report_legend.{kind}")) for kind, sign in SIGNS.items()]
        blocks: list[Sequence[Sequence[object]]] = [[("", remark) for remark in remarks], summary.coverage]
        blocks += [view.gaps, summary.provenance, legend, [("", Message("report.disclaimer"))]]
        rows = [row for block in blocks if block for row in (*block, ())]
        self.put_rows(sheet, 3, rows, _SUMMARY_WIDTHS)

    def findings(self) -> None:
        sheet = self.sheet("findings", _FINDING_COLUMNS.values(), _FINDING_COLUMNS)
        for entry in self.view.entries:
            finding = entry.finding
            place = Message("report.list", items=[part for part in (entry.location, finding.place) if part])
            text = " ".join(sentence.text(self.lang) for sentence in finding.sentences)
            row: list[object] = [entry.number, None, finding.rule, place, text, len(finding.cells) or None]
            row += [finding.correction, finding.clause, finding.caveat, finding.accepted]
            self.put_rows(sheet, entry.number, [row], _FINDING_COLUMNS.values())
            ink, tint = COLOURS[entry.tone]
            severity = Message(f"report_severity.{finding.severity}")
            self.put(sheet, entry.number, 1, severity, bold=True, font_color=ink, bg_color=tint, **_PROSE)
        sheet.autofilter(0, 0, len(self.view.entries), len(_FINDING_COLUMNS) - 1)

    def statements(self) -> None:
        sheet = self.sheet("statements", _STATEMENT_COLUMNS.values(), _STATEMENT_COLUMNS, "understood")
        for row, (status, reading, file, place, carried) in enumerate(self.view.report.statements, 1):
            where, original = (position(place), quoted(place.as_printed())) if place else (None, None)
            entries = [file.name, where, reading.label, reading, original, None, carried]
            self.put_rows(sheet, row, [entries], _STATEMENT_COLUMNS.values())
            ink, tint = COLOURS.get(TONES.get(status, "note"), _PASSED)
            self.put(sheet, row, 5, Message(f"printed.{status}"), font_color=ink, bg_color=tint, **_PROSE)
        sheet.autofilter(0, 0, len(self.view.report.statements), len(_STATEMENT_COLUMNS) - 1)

    def tables(self, name: str) -> None:
        """The three sheets have the same layout, so that one can flip between them."""
        sheet = self.sheet(name, [8] * max(len(table.raw.rows[0]) for table in self.view.shown_tables))
        top = 0
        for table in self.view.shown_tables:
            self.put(sheet, top, 0, table.title, **_TITLE)
            self.table(sheet, top + 1, table, name)
            top += len(table.raw.rows) + 3

    def table(self, sheet: Sheet, top: int, table: PrintedTable, name: str) -> None:
        cells = {cell["index"]: cell for cell in table.cells.iter_rows(named=True)}
        for slots in table.rows():
            for slot in slots:
                if slot.cell is None:
                    self.heading(sheet, top + slot.row, slot)
                else:
                    mark = slot.marks[0] if slot.marks else None
                    cell = mark.cell if mark else cells[slot.cell]
                    self.number(sheet, top + slot.row, slot.column, cell, name, mark)
                    self.comment(sheet, top + slot.row, slot.column, mark)

    def heading(self, sheet: Sheet, row: int, slot: Slot) -> None:
        style = _HEAD | {"align": "center", "valign": "vcenter"}
        if slot.row_span * slot.column_span > 1:
            last = row + slot.row_span - 1, slot.column + slot.column_span - 1
            sheet.merge_range(row, slot.column, *last, "", self.format(style))
        self.put(sheet, row, slot.column, slot.text, **style)

    def cells(self) -> None:
        view = self.view
        cells = view.report.cells.with_row_index()
        columns = [name for name in _CELL_COLUMNS if name not in _WHERE_USED or cells[name].count()]
        widths = [{"place": 18, "status": 18, "conditions": 26}.get(name, 13) for name in columns]
        sheet = self.sheet("cells", widths, columns)
        if cells.height > MOST_LISTED:
            marked = pl.col("index").is_in(list(view.marks))
            cells = cells.sort(~marked, maintain_order=True).head(MOST_LISTED)
        for row, cell in enumerate(cells.iter_rows(named=True), 1):
            self.listed_cell(sheet, row, columns, cell, view.marks.get(cell["index"]))
        sheet.autofilter(0, 0, cells.height, len(columns) - 1)

    def listed_cell(self, sheet: Sheet, row: int, columns: list[str], cell: Cell, mark: Mark | None) -> None:
        table, difference = self.view.tables.get(cell["table"]), _value(cell, "difference")
        place = next((name for name in ("address", "line", "page") if cell[name]), None)
        entries = {name: cell[name] for name in _SIZES} | {
            "table": table and table.number,
            "place": place and Message(f"report.{place}", **{place: cell[place]}),
            "quantity": cell["quantity"] and quantity_name(cell["quantity"], cell["concept"]),
            "conditions": cell["conditions"]
            and Message("report.list", items=extent([unpack_conditions(cell["conditions"])])),
            "percent": round(100 * difference / cell["expected"], 1)
            if difference and cell["expected"]
            else None,
            "unit": cell["unit"],
            "status": Message(f"report_status.{cell['status']}"),
            "findings": mark and ", ".join(map(str, mark.findings)),
        }
        for column, name in enumerate(columns):
            if name in _VALUES:
                self.number(sheet, row, column, cell, name, mark)
            elif entries[name] is not None:
                self.put(sheet, row, column, entries[name], align="center")
        self.comment(sheet, row, columns.index("published"), mark)

    def number(self, sheet: Sheet, row: int, column: int, cell: Cell, name: str, mark: Mark | None) -> None:
        """A real number; its format adds the mark's sign."""
        value = _value(cell, name)
        digits = f"{0:.{1 if cell['decimals'] is None else cell['decimals']}f}"
        sign = f'"{mark.sign} "' if mark else ""
        pattern = f"{sign}+{digits};{sign}-{digits};{sign}{digits}" if name == "difference" else sign + digits
        style = {"border": 1, "border_color": "#c9d1d8", "align": "right", "num_format": pattern}
        if mark:
            ink, tint = COLOURS[mark.tone]
            style |= {"bold": True, "font_color": ink, "bg_color": tint}
        elif cell["state"] == "cap":
            style |= {"italic": True, "font_color": "#56626c", "bg_color": "#dfebdc"}
        words = [mark.sign if mark else "", cell["text"] if name == "published" else ""]
        self.put(sheet, row, column, " ".join(filter(None, words)) if value is None else value, **style)

    def comment(self, sheet: Sheet, row: int, column: int, mark: Mark | None) -> None:
        if mark and (text := self.comments.get(mark.index)):
            # Excel does not fit a comment to its text: about 60 characters a line, 17 pixels each.
            lines = sum(len(line) // 60 + 1 for line in text.split("\n"))
            options = {"author": "tablegen", "width": 420, "height": 17 * lines + 20}
            sheet.write_comment(row, column, _storable(text), options)

    def sheet(
        self, name: str, widths: Iterable[int], headings: Iterable[str] = (), section: str = "report_label"
    ) -> Sheet:
        sheet = self.book.add_worksheet(say(f"{section}.{name}", self.lang))
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&F, &A&R&P / &N")
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        for column, heading in enumerate(headings):
            self.put(sheet, 0, column, Message(f"{section}.{heading}"), align="center", **_HEAD)
        if headings:
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)
        return sheet

    def put_rows(
        self, sheet: Sheet, top: int, rows: Iterable[Sequence[object]], widths: Iterable[int]
    ) -> None:
        """Wrapped text. LibreOffice and previewers do not fit a row to it by themselves."""
        for row, values in enumerate(rows, top):
            lines = (
                len(wrap(self.words(value), width)) for value, width in zip(values, widths, strict=False)
            )
            sheet.set_row(row, 15 * max([1, *lines]) + 3)
            for column, value in enumerate(values):
                self.put(sheet, row, column, value, **_PROSE)

    def put(self, sheet: Sheet, row: int, column: int, value: object, **style: object) -> None:
        """Text is always written as text, so that nothing from a document becomes a formula or a link."""
        form = self.format(style)
        if isinstance(value, int | float):
            sheet.write_number(row, column, value, form)
        elif not value:
            sheet.write_blank(row, column, None, form)
        else:
            sheet.write_string(row, column, _storable(self.words(value)), form)

    def words(self, value: object) -> str:
        return value.text(self.lang) if isinstance(value, Wordable) else str(value)

    def format(self, style: dict[str, object]) -> Any:
        if (key := repr(style)) not in self.formats:
            self.formats[key] = self.book.add_format(style)
        return self.formats[key]


def _storable(text: str) -> str:
    """XlsxWriter takes text in <r>…</r> for its own markup, and cannot encode half a surrogate pair."""
    text = text.encode("utf-8", "replace").decode()
    return f"{text} " if text.endswith("</r>") else text
