"""Which tables a product has on one basis and in one variant."""

from collections.abc import Iterator
from dataclasses import replace

from tablegen.catalog.laws import PRINTED
from tablegen.catalog.model import Tables
from tablegen.catalog.plan import Axis, Plan, Run
from tablegen.catalog.rules import Rules
from tablegen.catalog.units import units_of


def planned_tables(rules: Rules) -> list[Plan]:
    """One plan a printed table, with only the quantities and the thicknesses that these rules have."""
    tables = rules.product.tables
    thicknesses = tuple(thickness for thickness in rules.thicknesses if thickness in tables.thicknesses)
    plans: list[Plan] = []
    for plan in (*_short_forms(rules, thicknesses), *tables.plans):
        laws = rules.for_shape(plan.shape).laws
        stated = tuple(name for name in plan.quantities if PRINTED.get(name, name) in laws)
        own = replace(plan, quantities=stated).narrowed("thickness", thicknesses)
        plans += own.each_table() if own.cell_count else ()
    # Some table must remain, or there would be nothing on paper to verify.
    constant = [_is_constant(plan, rules) for plan in plans]
    return [
        replace(plan, constant=each and not all(constant)) for plan, each in zip(plans, constant, strict=True)
    ]


def _is_constant(plan: Plan, rules: Rules) -> bool:
    """A grid of stresses alone, whose one formula is a number."""
    branches = rules.for_shape(plan.shape).laws.get("sigma_Rd", ())
    is_grid = plan.quantities == ("sigma_Rd",) and plan.kind in {"grid", "elements"}
    return is_grid and len(branches) == 1 and not branches[0].formula.names and branches[0].cap is None


def _short_forms(rules: Rules, thicknesses: Axis) -> Iterator[Plan]:
    """`[[tables.grid]]`, `[tables.elements]` and `[tables.strip]`, written out."""
    tables = rules.product.tables
    stress = "sigma_Rd" in rules.for_shape("rectangle").laws
    rotations_alone: dict[Axis, list[float]] = {}
    plans = []
    for thickness in thicknesses:
        grid, one = tables.grid(thickness), Run.of("thickness", (thickness,))
        if tables.elements_across:
            sides = Run.of("width", tables.elements_across), Run.of("length", tables.elements_along)
            plans.append(Plan("rectangle", ("sigma_Rd",), *sides, separate=one, axes="elements"))
        if grid and grid.lengths and stress and not tables.elements_across:
            sides = Run.of("width", grid.widths), Run.of("length", grid.lengths)
            plans.append(Plan("rectangle", ("alpha", "sigma_Rd"), *sides, separate=one, per_row=("alpha",)))
        elif grid:
            rotations_alone.setdefault(grid.widths, []).append(thickness)
    for widths, alike in rotations_alone.items():
        groups = Run.of("thickness", tuple(alike))
        plans.append(Plan("rectangle", ("alpha",), Run.of("width", widths), groups=groups))
    if (strip := tables.strip) and "sigma_Rd" in rules.for_shape("strip").laws:
        down, groups = Run.of("width", strip.widths), Run.of("thickness", thicknesses)
        plans.append(Plan("strip", ("F_Rd", "alpha"), down, groups=groups, derived=strip.derived))
    return (in_usual_units(plan, tables) for plan in plans)


def in_usual_units(plan: Plan, tables: Tables) -> Plan:
    """With the product's decimals, and the unit of the formulas for whatever has none yet."""
    names = (name for name in (*plan.quantities, *plan.inputs) if name not in plan.units)
    units = {name: next(iter(units_of(name, plan.shape))) for name in names}
    return replace(plan, units={**plan.units, **units}, precisions=tables.precisions)
