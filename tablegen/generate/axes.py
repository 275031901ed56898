"""A product with other table axes than those of its file."""

import math
from collections.abc import Iterable
from dataclasses import replace

from tablegen.catalog.model import Axis, GridAxes, Product
from tablegen.catalog.plan import Plan
from tablegen.errors import InputError


def with_axes(
    product: Product,
    *,
    thicknesses: Iterable[float] | None = None,
    widths: Iterable[float] | None = None,
    lengths: Iterable[float] | None = None,
    strip_widths: Iterable[float] | None = None,
    diameters: Iterable[float] | None = None,
) -> Product:
    """Each axis given, in mm, replaces the file's in every table. Thicknesses can only be narrowed."""
    given = {"widths": widths, "lengths": lengths, "strip widths": strip_widths, "diameters": diameters}
    new = {name: _axis(name, values) for name, values in given.items()}
    tables = product.tables
    if unused := [name for name, axis in new.items() if axis and name not in _settable(product)]:
        raise InputError(f"generate.no_{unused[0].replace(' ', '_')}", product=product.id)
    grids = tables.grids
    if new["widths"] and new["lengths"] and (grids or not tables.plans):
        grids = (GridAxes(product.thicknesses, new["widths"], new["lengths"]),)
    tables = replace(
        tables,
        thicknesses=_thicknesses(product, thicknesses),
        grids=tuple(
            GridAxes(grid.thicknesses, new["widths"] or grid.widths, new["lengths"] or grid.lengths)
            for grid in grids
        ),
        strip=tables.strip and replace(tables.strip, widths=new["strip widths"] or tables.strip.widths),
        plans=tuple(_with_axes(plan, new) for plan in tables.plans),
    )
    return replace(product, tables=tables)


def _options(plan: Plan) -> dict[str, str]:
    """The option that sets each input which runs alone in its direction."""
    names = {"width": "strip widths" if plan.shape == "strip" else "widths"}
    names |= {"length": "lengths", "diameter": "diameters"}
    return {name: names[name] for name in names if any(run.inputs == (name,) for run in plan.runs.values())}


def _with_axes(plan: Plan, new: dict[str, Axis]) -> Plan:
    for name, option in _options(plan).items():
        plan = plan.with_axis(name, new[option])
    return plan


def _settable(product: Product) -> set[str]:
    tables = product.tables
    options = {option for plan in tables.plans for option in _options(plan).values()}
    if product.is_bearing and (tables.grids or tables.strip or tables.elements_across or not tables.plans):
        options |= {"widths"} if product.counts_elements else {"widths", "lengths"}
    return options | ({"strip widths"} if tables.strip else set())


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
