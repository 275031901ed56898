"""The one table of cells. The generator and every reader produce it, and the verifier joins two of them."""

import json
from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple

import polars as pl

Quantity = Literal["sigma_Rd", "alpha", "F_Rd", "u"]
Layout = Literal["grid", "strip"]
State = Literal["number", "cap", "withheld", "unread"]
# Design values are compared with factored loads, and permissible ones with characteristic loads.
Concept = Literal["design", "permissible"]

UNITS: dict[str, str] = {"sigma_Rd": "N/mm²", "alpha": "‰", "F_Rd": "kN/m"}


class Term(NamedTuple):
    """An input or quantity that a product file declares. The reader learns its headings, and no formula."""

    name: str
    role: Literal["input", "quantity"]
    headings: tuple[str, ...]
    unit: str = ""


SCHEMA = pl.Schema(
    {
        # Which value this is
        "quantity": pl.String,  # a `Quantity`, or a name that the product file declares
        "layout": pl.String,
        "variant": pl.String,  # null where the product has none, or the document names none
        "axes": pl.String,  # "mm", or "elements" where width and length count spring elements
        "thickness": pl.Float64,
        "width": pl.Float64,  # sizes are mm, and null where the table does not give them
        "length": pl.Float64,  # null for rotations, strips and tables by shorter side
        "diameter": pl.Float64,
        "conditions": pl.String,  # further inputs, as `pack_conditions` writes them
        # What the table shows
        "unit": pl.String,  # of the printed number
        "concept": pl.String,  # null where the document does not say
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

SIZES = ("thickness", "width", "length", "diameter")
KEY = ["quantity", "layout", "variant", "axes", *SIZES, "conditions"]
# Of the table that a cell stands in: its layout, or "round". A grid's bearings are rectangles.
FORM = pl.when(pl.col("diameter").is_not_null()).then(pl.lit("round")).otherwise("layout")
SHAPE = FORM.replace("grid", "rectangle")

Inputs = dict[str, float | str]


def frame(cells: Iterable[Mapping[str, object]]) -> pl.DataFrame:
    """A frame of cells from one mapping a cell. A column that a mapping lacks is null."""
    rows = list(cells)
    return pl.DataFrame({name: [row.get(name) for row in rows] for name in SCHEMA}, schema=SCHEMA)


def pack_conditions(conditions: Mapping[str, float | str]) -> str | None:
    """JSON that is the same text for the same inputs, so that it can be joined on: {"rotation": 10}."""
    plain = {
        name: int(value) if isinstance(value, float) and value.is_integer() else value
        for name, value in conditions.items()
    }
    return json.dumps(plain, sort_keys=True, ensure_ascii=False) if plain else None


def unpack_conditions(packed: str | None) -> Inputs:
    return dict(json.loads(packed)) if packed else {}


def inputs_of(cell: Mapping[str, Any]) -> Inputs:
    """All that a cell's value depends on, whichever column holds it."""
    return {name: cell[name] for name in SIZES if cell[name] is not None} | unpack_conditions(
        cell["conditions"]
    )


def input_columns(inputs: Inputs) -> dict[str, Any]:
    """The way back from `inputs_of`."""
    further = {name: value for name, value in inputs.items() if name not in SIZES}
    return {name: inputs.get(name) for name in SIZES} | {"conditions": pack_conditions(further)}
