"""A document to the laws that reproduce its tables, and to the cells that they do not."""

from os import PathLike
from pathlib import Path
from typing import NamedTuple, get_args

import numpy as np
import polars as pl

from tablegen.errors import ReadError
from tablegen.findings.precision import common_decimals, with_precision
from tablegen.fit.bounds import infer_bounds
from tablegen.fit.groups import Group, group_thicknesses
from tablegen.fit.readings import Readings, readings
from tablegen.fit.result import Fit, Part
from tablegen.formula.column import round_column
from tablegen.numbers import Rounding
from tablegen.read.document import Document, require_cells
from tablegen.read.reader import read_document

_MOST_DECIMALS = 6  # that a product file can state


class _Fitted(NamedTuple):
    quantity: str
    variant: str | None
    group: Group
    cells: Readings


def fit_file(path: str | PathLike[str], *, password: str | None = None) -> Fit:
    """Recover the formulas of a bearing datasheet from its tables. See `Fit.verdict` for whether any fit."""
    return fit_document(read_document(Path(path), password=password))


def fit_document(document: Document) -> Fit:
    require_cells(document)
    # As `verify` compares them, so that it agrees on which cells the draft explains.
    cells = with_precision(document.cells.lazy(), common_decimals().over("quantity")).collect()
    cells = cells.with_row_index("position")
    printed = cells.filter(pl.col("printed").is_not_null())
    counted = cells.filter(axes="elements")
    if printed.is_empty():
        raise ReadError("fit.no_values", file=document.path)
    if not counted.is_empty() and not cells.filter(quantity="sigma_Rd", axes="mm").is_empty():
        raise ReadError("fit.mixed_axes", file=document.path)
    elements = counted.select((pl.col("width") * pl.col("length")).max()).item()
    # One rule rounds the whole document. Half up comes first, and so wins where both explain as much.
    attempts = {rounding: _fit_all(printed, rounding, elements) for rounding in get_args(Rounding)}
    rounding = min(attempts, key=lambda each: sum(fitted.group.cost for fitted in attempts[each]))
    bounds, dashes = infer_bounds(cells)
    usual = printed.group_by("quantity").agg(pl.col("precision").mode().max().clip(0, _MOST_DECIMALS))
    return Fit(
        document,
        tuple(map(_part, attempts[rounding])),
        rounding,
        dict(usual.sort("quantity").rows()),
        elements,
        bounds,
        _judged(cells, attempts[rounding], rounding, dashes),
    )


def _fit_all(printed: pl.DataFrame, rounding: Rounding, elements: float | None) -> list[_Fitted]:
    found = []
    rotation = pl.col("quantity") == "alpha"
    for quantity, cells in (("sigma_Rd", printed.filter(~rotation)), ("alpha", printed.filter(rotation))):
        for (variant,), alike in cells.group_by("variant", maintain_order=True):
            own = readings(alike, quantity, rounding, elements)
            groups = group_thicknesses(own)
            found += [
                _Fitted(quantity, variant, each, own[np.isin(own.t, each.thicknesses)]) for each in groups
            ]
    return found


def _part(fitted: _Fitted) -> Part:
    quantity, variant, group, cells = fitted
    law = group.candidate.law if group.candidate else None
    explained = int(cells.hit(cells.values(law)).sum()) if law else 0
    if group.believed:
        return Part(quantity, variant, group.thicknesses, law, len(cells), explained)
    near = law is not None and bool(law.formula.names) and explained > len(cells) / 2
    return Part(
        quantity, variant, group.thicknesses, None, len(cells), explained * near, law if near else None
    )


def _judged(cells: pl.DataFrame, found: list[_Fitted], rounding: Rounding, dashes: set[int]) -> pl.DataFrame:
    values = np.full(cells.height, np.nan)
    for _, _, group, own in found:
        if group.believed and group.candidate:
            values[own.row] = own.values(group.candidate.law)
    exact = pl.col("exact") * pl.when(quantity="F_Rd").then("width").otherwise(1)

    def prints_as(rule: Rounding) -> pl.Expr:
        return (round_column(exact, pl.col("precision"), rule) - pl.col("printed")).abs() < 1e-9

    status = (
        pl.when(pl.col("state") == "withheld", ~pl.col("position").is_in(list(dashes)))
        .then(pl.lit("unexplained"))
        .when(pl.col("printed").is_null())
        .then("state")
        .when(exact.is_null())
        .then(pl.lit("no-law"))
        .when(prints_as(rounding))
        .then(pl.lit("explained"))
        .otherwise(pl.lit("unexplained"))
    )
    return (
        cells.with_columns(exact=pl.Series(values, nan_to_null=True))
        .with_columns(
            status=status,
            expected=round_column(exact, pl.col("precision"), rounding),
            truncated=(prints_as("down") & ~prints_as(rounding)).fill_null(False),
        )
        .drop("exact", "position")
    )
