"""Tables for a reference table, which keeps the values of a document and not its layout."""

from collections import defaultdict
from dataclasses import replace

import polars as pl

from tablegen.export.reports.marks import Cell
from tablegen.findings.report import Report
from tablegen.read.raw import RawCell, RawTable

_SYMBOLS = {"sigma_Rd": "σRd", "alpha": "α", "F_Rd": "F_Rd"}


def with_tables(report: Report) -> Report:
    """The report with one table for each grid and strip table: a row a width."""
    groups: dict[object, list[Cell]] = defaultdict(list)
    cell: Cell
    for cell in report.document.cells.with_row_index().iter_rows(named=True):
        groups[cell["table"], cell["variant"], cell["layout"] == "grid" and cell["thickness"]].append(cell)
    tables, places = [], {}
    for number, cells in enumerate(groups.values()):
        widths = {width: row for row, width in enumerate(sorted({cell["width"] for cell in cells}), 1)}
        headings = {text: column for column, text in enumerate(dict.fromkeys(map(_heading, cells)), 1)}
        rows = [[RawCell(), *map(RawCell, headings)]]
        rows += [[RawCell(f"{width:g}"), *(RawCell() for _ in headings)] for width in widths]
        for cell in cells:
            row, column = widths[cell["width"]], headings[_heading(cell)]
            rows[row][column].text = cell["text"] or ""
            places[cell["index"]] = number, row, column
        tables.append(RawTable(rows, "csv"))
    schema = dict.fromkeys(("table", "row", "column"), pl.Int32)
    indices = sorted(places)
    if report.command == "lint":  # which has only the cells that it examined
        by_spot = dict(zip(report.document.cells.select(*schema).rows(), indices, strict=True))
        indices = [by_spot[spot] for spot in report.cells.select(*schema).rows()]
    positions = pl.DataFrame([places[index] for index in indices], schema, orient="row")
    document = replace(report.document, tables=tuple(tables))
    return replace(report, document=document, cells=report.cells.with_columns(positions))


def _heading(cell: Cell) -> str:
    if cell["layout"] == "strip":
        return f"{_SYMBOLS[cell['quantity']]}, t = {cell['thickness']:g}"
    return _SYMBOLS[cell["quantity"]] if cell["length"] is None else f"{cell['length']:g}"
