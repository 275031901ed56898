"""Tables for a reference table, which keeps the values of a document and not its layout."""

from dataclasses import replace

import polars as pl

from tablegen.export.pivot import pivots
from tablegen.findings.report import Report
from tablegen.read.raw import RawCell, RawTable


def with_tables(report: Report) -> Report:
    """The report with a table for each of the document's, set out by what its cells mean."""
    tables, places = [], {}
    for number, pivot in enumerate(pivots(report.document.cells)):
        rows = [[RawCell(), *map(RawCell, pivot.columns)]]
        rows += [[RawCell(label), *(RawCell() for _ in pivot.columns)] for label in pivot.rows]
        for row, column, cell in pivot.cells:
            rows[row + 1][column + 1].text = cell["text"] or ""
            places[cell["index"]] = number, row + 1, column + 1
        tables.append(RawTable(rows, "csv"))
    schema = dict.fromkeys(("table", "row", "column"), pl.Int32)
    indices = sorted(places)
    if report.command == "lint":  # which has only the cells that it examined
        by_spot = dict(zip(report.document.cells.select(*schema).rows(), indices, strict=True))
        indices = [by_spot[spot] for spot in report.cells.select(*schema).rows()]
    positions = pl.DataFrame([places[index] for index in indices], schema, orient="row")
    document = replace(report.document, tables=tuple(tables))
    return replace(report, document=document, cells=report.cells.with_columns(positions))
