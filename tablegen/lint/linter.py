"""A file in, a report out."""

import re
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import polars as pl

from tablegen.cells import frame
from tablegen.findings.report import Report, by_danger
from tablegen.lint import findings
from tablegen.lint.grid import Grid, Spot, find_grids, printed_numbers
from tablegen.lint.lawful import held_to_the_law
from tablegen.lint.layout import read_sheets
from tablegen.lint.rules import examine
from tablegen.read.document import Document, require_tables
from tablegen.read.notation import Number, parse_number
from tablegen.read.reader import read_document

_PLACE = ("text", "state", "reason", "table", "row", "column", "origin", "page", "line", "address")
_BOX = ("x0", "top", "x1", "bottom")
# A number with a letter for a digit, or with a separator too many: 1O.4, 4G9, 12..5.
_GARBLED = re.compile(r"(?=.*\d)[\d.,OolISBG]{2,}")


def lint_file(path: str | PathLike[str], *, password: str | None = None) -> Report:
    """The suspect cells of every design table in a file. Raises `ReadError` if the file has no table."""
    return lint_document(read_document(Path(path), password=password, prose=False))


def lint_document(document: Document) -> Report:
    if document.cells.is_empty():  # a reference table has cells and no raw tables
        require_tables(document)
    sheets = read_sheets(document.tables)
    numbers = printed_numbers(sheets, document.cells)
    all_grids = find_grids(sheets, numbers, document.cells)
    grids, suspicions = examine(all_grids)
    suspicions = held_to_the_law(suspicions, grids, document)
    suggested = {
        findings.spot_of(each.grid, suspect.at): findings.suggested(each.grid, suspect)
        for each in suspicions
        for suspect in each.suspects
    }
    cells = _cells(document, grids, numbers, set(suggested))
    for spot, expected in suggested.items():
        cells[spot] |= {"status": "suspect", "expected": expected}
    values = {spot for grid in all_grids for spot in grid.all_spots()} & numbers.keys()
    values |= set(document.cells.drop_nulls("printed").select("table", "row", "column").rows())
    found = [
        *(findings.finding(suspicion, cells, grids) for suspicion in suspicions),
        *findings.unread(document, cells),
        *findings.not_examined(document, values, cells),
    ]
    table = frame(cells.values()).with_columns(
        status=pl.Series([cell["status"] for cell in cells.values()], dtype=pl.String),
        expected=pl.Series([cell.get("expected") for cell in cells.values()], dtype=pl.Float64),
    )
    return Report("lint", document, table, by_danger(found))


def _cells(
    document: Document, grids: Sequence[Grid], numbers: Mapping[Spot, Number], suspects: set[Spot]
) -> dict[Spot, dict[str, Any]]:
    """A row of `Report.cells` for each number and unread cell of the grids and each suspect label."""
    understood = {
        (cell["table"], cell["row"], cell["column"]): cell
        for cell in document.cells.select(*_PLACE, *_BOX).iter_rows(named=True)
    }
    cells: dict[Spot, dict[str, Any]] = {}
    for spot in sorted(suspects | {spot for grid in grids for spot in grid.all_spots()}):
        if min(spot) < 0:
            continue
        cell = understood.get(spot) or _raw_cell(document, spot)
        if number := numbers.get(spot):
            cell |= {"printed": number.value, "decimals": number.decimals, "reason": None}
            cell |= {"state": "cap" if cell["state"] == "cap" else "number"}
        if number or spot in suspects or cell["state"] == "unread":
            status = "unread" if cell["state"] == "unread" else "checked"
            cells[spot] = {"printed": None, "expected": None, **cell, "status": status, "number": len(cells)}
    return cells


def _raw_cell(document: Document, spot: Spot) -> dict[str, Any]:
    table = document.tables[spot[0]]
    cell = table.rows[spot[1]][spot[2]]
    garbled = _GARBLED.fullmatch(cell.text.strip()) and not parse_number(cell.text, ".")
    doubt = cell.doubt or ("not_a_number" if garbled else None)
    place = (
        cell.text,
        "unread" if doubt else "number",
        doubt,
        *spot,
        table.origin,
        table.page,
        cell.line,
        cell.address,
    )
    return dict(zip(_PLACE, place, strict=True)) | (cell.box._asdict() if cell.box else {})
