"""A product with other table axes than those of its file."""

import math
from collections.abc import Iterable
from dataclasses import replace

from tablegen.catalog.model import Axis, GridAxes, Product
from tablegen.errors import InputError


def with_axes(
    product: Product,
    *,
    thicknesses: Iterable[float] | None = None,
    widths: Iterable[float] | None = None,
    lengths: Iterable[float] | None = None,
    strip_widths: Iterable[float] | None = None,
) -> Product:
    """Each axis given, in mm, replaces the file's in every table. Thicknesses can only be narrowed."""
    tables = product.tables
    new_widths, new_lengths = _axis("widths", widths), _axis("lengths", lengths)
    if new_lengths and product.counts_elements:
        raise InputError("generate.lengths_unused", product=product.id)
    grids = tables.grids
    if new_widths and new_lengths:
        grids = (GridAxes(product.thicknesses, new_widths, new_lengths),)
    grids = tuple(GridAxes(g.thicknesses, new_widths or g.widths, new_lengths or g.lengths) for g in grids)
    tables = replace(tables, grids=grids, thicknesses=_thicknesses(product, thicknesses))
    if new_strip_widths := _axis("strip widths", strip_widths):
        if tables.strip is None:
            raise InputError("generate.no_strip", product=product.id)
        tables = replace(tables, strip=replace(tables.strip, widths=new_strip_widths))
    return replace(product, tables=tables)


def _thicknesses(product: Product, chosen: Iterable[float] | None) -> Axis:
    axis = _axis("thicknesses", chosen)
    for thickness in axis:
        if thickness not in product.thicknesses:
            allowed = product.thicknesses
            raise InputError(
                "generate.unknown_thickness", product=product.id, thickness=thickness, allowed=allowed
            )
    return axis or product.tables.thicknesses


def _axis(name: str, values: Iterable[float] | None) -> Axis:
    if values is None:
        return ()
    axis = tuple(sorted({float(value) for value in values}))
    if not axis or not all(0 < value < math.inf for value in axis):
        raise InputError("generate.bad_axis", name=name)
    return axis
