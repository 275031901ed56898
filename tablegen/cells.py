"""The one table of cells. The generator and every reader produce it, and the verifier joins two of them."""

from collections.abc import Iterable, Mapping
from typing import Literal

import polars as pl

Quantity = Literal["sigma_Rd", "alpha", "F_Rd"]
Layout = Literal["grid", "strip"]
State = Literal["number", "cap", "withheld", "unread"]

UNITS: dict[str, str] = {"sigma_Rd": "N/mm²", "alpha": "‰", "F_Rd": "kN/m"}

SCHEMA = pl.Schema(
    {
        # Which value this is
        "quantity": pl.String,
        "layout": pl.String,
        "variant": pl.String,  # null where the product has none, or the document names none
        "axes": pl.String,  # "mm", or "elements" where width and length count spring elements
        "thickness": pl.Float64,
        "width": pl.Float64,
        "length": pl.Float64,  # null for rotations and strips
        # What the table shows
        "state": pl.String,  # "cap" is a cell that the cap region's one number stands for
        "printed": pl.Float64,  # the cap in the cap region; null where withheld or unread
        "decimals": pl.Int8,  # of the printed number
        "text": pl.String,  # the cell's own characters; empty for a blank
        "reason": pl.String,  # why it is unread: a name in the wording's [unread] section
        # Where it stands
        "table": pl.Int32,  # the table's position in the document, from 0
        "row": pl.Int32,  # in the raw table, from 0
        "column": pl.Int32,
        "origin": pl.String,  # pdf, ocr, text, xlsx, html, markdown or csv
        "page": pl.Int32,  # from 1; a workbook's sheets count as pages
        "line": pl.Int32,  # from 1
        "address": pl.String,  # in a workbook: Tabelle1!E7
        "x0": pl.Float64,  # points from the top left corner of the page as a viewer shows it
        "top": pl.Float64,
        "x1": pl.Float64,
        "bottom": pl.Float64,
    }
)

KEY = ["quantity", "layout", "variant", "axes", "thickness", "width", "length"]


def frame(cells: Iterable[Mapping[str, object]]) -> pl.DataFrame:
    """A frame of cells from one mapping a cell. A column that a mapping lacks is null."""
    rows = list(cells)
    return pl.DataFrame({name: [row.get(name) for row in rows] for name in SCHEMA}, schema=SCHEMA)
