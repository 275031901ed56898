"""A document to the laws that reproduce its tables, and to the cells that they do not."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import NamedTuple, get_args

import numpy as np
import polars as pl

from tablegen.cells import Concept, unpack_conditions
from tablegen.errors import ReadError
from tablegen.findings.precision import common_decimals, with_precision
from tablegen.fit.bounds import infer_bounds
from tablegen.fit.groups import Group, group_thicknesses
from tablegen.fit.readings import Readings, readings, variables_to_try, with_scale
from tablegen.fit.result import Fit, Part
from tablegen.formula.column import round_column
from tablegen.numbers import Rounding
from tablegen.read.document import Document, require_cells
from tablegen.read.reader import read_document

_MOST_DECIMALS = 6  # that a product file can state


# What a round pad's load may be taken over: the circle, or the square inside it.
_ROUND_AREAS = ("pi * D^2 / 4", "D^2 / 2")
_LAW = pl.col("quantity").replace("F_Rd", "sigma_Rd")
_ORDER = ("sigma_Rd", "alpha", "u")


class _Fitted(NamedTuple):
    quantity: str
    variant: str | None
    conditions: str | None
    group: Group
    cells: Readings


def fit_file(path: str | PathLike[str], *, password: str | None = None) -> Fit:
    """Recover the formulas of a bearing datasheet from its tables. See `Fit.verdict` for whether any fit."""
    return fit_document(read_document(Path(path), password=password, prose=False))


def fit_document(document: Document) -> Fit:
    require_cells(document)
    # As `verify` compares them, so that it agrees on which cells the draft explains.
    cells = with_precision(document.cells.lazy(), common_decimals().over("quantity", "unit")).collect()
    cells = cells.with_row_index("position")
    printed = cells.filter(pl.col("printed").is_not_null())
    counted = cells.filter(axes="elements")
    if printed.is_empty():
        raise ReadError("fit.no_values", file=document.path)
    if not counted.is_empty() and not cells.filter(quantity="sigma_Rd", axes="mm").is_empty():
        raise ReadError("fit.mixed_axes", file=document.path)
    elements = counted.select((pl.col("width") * pl.col("length")).max()).item()
    # One rule rounds the whole document. Half up comes first, and so wins where both explain as much.
    discs = printed.filter(quantity="F_Rd")["diameter"].count() > 0
    attempts = {
        (rounding, area): _fit_all(with_scale(printed, area), rounding, elements)
        for rounding in get_args(Rounding)
        for area in _ROUND_AREAS[: 1 + discs]
    }
    rounding, area = min(attempts, key=lambda each: sum(fitted.group.cost for fitted in attempts[each]))
    found = attempts[rounding, area]
    stated = printed.filter(_LAW == "sigma_Rd")["concept"]
    concept: Concept = "permissible" if "permissible" in stated else "design"
    bounds, dashes = infer_bounds(cells)
    usual = printed.group_by("quantity").agg(pl.col("precision").mode().max().clip(0, _MOST_DECIMALS))
    return Fit(
        document,
        tuple(replace(_part(fitted), concept=concept) for fitted in found),
        rounding,
        dict(usual.sort("quantity").rows()),
        elements,
        bounds,
        _judged(with_scale(cells, area), found, rounding, dashes),
        area if discs else None,
    )


def _fit_all(printed: pl.DataFrame, rounding: Rounding, elements: float | None) -> list[_Fitted]:
    found = []
    # A value that belongs to no size, or to a load that has no area, is evidence for no law.
    sized = pl.coalesce("width", "diameter").is_not_null() | (pl.col("quantity") == "u")
    usable = printed.filter(sized).drop_nulls(["scale", "thickness"])
    usable = usable.with_columns(law=_LAW, round=pl.col("diameter").is_not_null())
    for quantity in _ORDER:
        families = usable.filter(law=quantity).group_by("variant", "round", "conditions", maintain_order=True)
        for (variant, _, conditions), alike in families:
            own, groups = _best_variable(alike, quantity, rounding, elements)
            found += [
                _Fitted(quantity, variant, conditions, each, own[np.isin(own.t, each.thicknesses)])
                for each in groups
            ]
    return found


def _best_variable(
    cells: pl.DataFrame, quantity: str, rounding: Rounding, elements: float | None
) -> tuple[Readings, list[Group]]:
    tried: list[tuple[Readings, list[Group]]] = []
    for variable in variables_to_try(cells, quantity, elements):
        own = readings(cells, quantity, variable, rounding, elements)
        groups = group_thicknesses(own)
        believed = all(group.believed for group in groups)
        # Each further variable is a further chance for noise to fit, so it must explain every thickness.
        # A constant is the same law in any variable, and has been judged.
        rises = any(group.candidate and group.candidate.law.formula.names for group in groups)
        if not tried or (believed and rises):
            tried.append((own, groups))
        # What follows the shape factor of two sides follows no single one.
        if believed and variable == "S" and own.side == "a":
            break
    return min(tried, key=lambda each: sum(group.cost for group in each[1]))


def _part(fitted: _Fitted) -> Part:
    quantity, variant, conditions, group, cells = fitted
    law = group.candidate.law if group.candidate else None
    explained = int(cells.hit(cells.values(law)).sum()) if law else 0
    rotation = unpack_conditions(conditions).get("rotation")
    part = Part(quantity, variant, group.thicknesses, law, len(cells), explained)
    part = replace(part, round=cells.side == "D", rotation=None if rotation is None else float(rotation))
    if group.believed:
        return part
    near = law is not None and bool(law.formula.names) and explained > len(cells) / 2
    return replace(part, law=None, explained=explained * near, rejected=law if near else None)


def _judged(cells: pl.DataFrame, found: list[_Fitted], rounding: Rounding, dashes: set[int]) -> pl.DataFrame:
    values = np.full(cells.height, np.nan)
    for *_, group, own in found:
        if group.believed and group.candidate:
            values[own.row] = own.values(group.candidate.law)
    exact = pl.col("exact") * pl.col("scale")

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
        .drop("exact", "position", "scale")
    )
