"""The `[[table]]` entries of a product file."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product as combinations
from typing import get_args

from tablegen import limits
from tablegen.catalog.laws import PRINTED
from tablegen.catalog.load_tables import DECIMALS, read_axis
from tablegen.catalog.model import Branch, Product
from tablegen.catalog.plan import BEARING_INPUTS, DIRECTIONS, SIZES, Axis, Plan, Run, Shape
from tablegen.catalog.rules import rules_for
from tablegen.catalog.units import Precision, units_of
from tablegen.tomlfile import Section
from tablegen.wording import Message

TABLE_KEYS = (
    *("quantities", *DIRECTIONS, "rows", "shape", "units", "decimals", "significant", "title", "derived"),
)
_SIGNIFICANT = range(1, 11)
# The input that gives each variable. A round pad's diameter stands for its sides.
_GIVEN_BY = {"t": "thickness", "alpha": "rotation", "D": "diameter", "n": "n"}
_GIVEN_BY |= dict.fromkeys(("a", "b", "w", "A", "S"), "width")


def read_plan(entry: Section, product: Product) -> Plan:
    inputs = (*(BEARING_INPUTS if product.is_bearing else ()), *product.inputs)
    entry.only(*TABLE_KEYS, *inputs)
    quantities = _names(entry, "quantities", (*(PRINTED if product.is_bearing else ()), *product.quantities))
    plan = Plan(
        "rectangle",
        quantities,
        **_runs(entry, inputs, product),  # type: ignore[arg-type]
        derived=entry.flag("derived"),
        title=entry.phrase("title") if "title" in entry else None,
    )
    plan = replace(plan, shape=_shape(entry, plan))
    plan = _with_units(entry, replace(plan, per_row=_per_row(plan, product)), product)
    _check(entry, plan, product)
    return plan


def read_precision(decimals: tuple[Section, str], significant: tuple[Section, str]) -> Precision | None:
    """From the section and the key of each part. None where neither is given."""
    parts = [
        section.whole(key, allowed) if key in section else None
        for (section, key), allowed in ((decimals, DECIMALS), (significant, _SIGNIFICANT))
    ]
    return None if parts == [None, None] else Precision(*parts)


def _names(entry: Section, key: str, allowed: tuple[str, ...]) -> tuple[str, ...]:
    """One name, or a list of them."""
    if not isinstance(entry.data.get(key), list):
        return (entry.choice(key, allowed),)
    names = tuple(item.choice(place, allowed) for item, place in entry.items(key))
    if not names or len(set(names)) < len(names):
        raise entry.fault(key, Message("product_table.each_once"))
    return names


def _runs(entry: Section, inputs: tuple[str, ...], product: Product) -> dict[str, Run]:
    placed = {way: _names(entry, way, inputs) for way in DIRECTIONS if way in entry or way == "down"}
    for way, names in placed.items():
        if way in {"across", "groups"} and len(names) > 1:
            raise entry.fault(way, Message("product_table.one_input"))
        if twice := [name for name in names if sum(name in other for other in placed.values()) > 1]:
            raise entry.fault(way, Message("product_table.two_directions", name=twice[0]))
    # What has values and no direction gets a table for each value. The thickness needs neither.
    given = [name for name in inputs if name in entry or name == "thickness"]
    loose = [name for name in given if not any(name in names for names in placed.values())]
    if "thickness" in loose and not placed.keys() & {"across", "groups"}:
        placed["groups"] = (loose.pop(0),)
    placed["separate"] = (*loose, *placed.get("separate", ()))
    listed = "rows" in entry or len(placed["down"]) > 1
    return {
        way: _rows(entry, names, product) if way == "down" and listed else _crossed(entry, names, product)
        for way, names in placed.items()
    }


def _crossed(entry: Section, names: tuple[str, ...], product: Product) -> Run:
    axes = [_axis(entry, name, product) for name in names]
    if math.prod(map(len, axes)) > limits.AXIS_VALUES:
        raise entry.fault(names[-1], Message("product.axis_too_long", limit=limits.AXIS_VALUES))
    return Run(names, tuple(combinations(*axes)))


def _axis(entry: Section, name: str, product: Product) -> Axis:
    if name == "thickness" and name not in entry:
        return product.thicknesses
    number = _number(name, product)
    if type(entry.data.get(name)) in {int, float}:
        return (number(entry, name),)
    return read_axis(entry, name, number)


def _number(name: str, product: Product) -> Callable[[Section, str], float]:
    def read(section: Section, key: str) -> float:
        value = section.positive(key) if name in SIZES else section.number(key)
        if name == "thickness" and value not in product.thicknesses:
            known = product.thicknesses
            raise section.fault(key, Message("product.foreign_thickness", thickness=value, known=known))
        if name == "rotation" and value < 0:
            raise section.fault(key, Message("product_table.negative"))
        return value

    return read


def _rows(entry: Section, names: tuple[str, ...], product: Product) -> Run:
    if also := [name for name in names if name in entry]:
        raise entry.fault(also[0], Message("product_table.in_rows", names=names))
    rows: dict[tuple[float, ...], None] = {}
    for item, key in entry.items("rows"):
        if len(parts := list(item.items(key))) != len(names):
            raise item.fault(key, Message("product_table.row_length", names=names))
        row = tuple(_number(name, product)(*part) for name, part in zip(names, parts, strict=True))
        if row in rows:
            raise item.fault(key, Message("product.twice", value=row))
        rows[row] = None
    if not rows:
        raise entry.fault("rows", Message("product_table.in_rows", names=names))
    return Run(names, tuple(rows))


def _shape(entry: Section, plan: Plan) -> Shape:
    sides = set(plan.inputs) & {"width", "length", "diameter"}
    shape: Shape = entry.choice("shape", get_args(Shape), "round" if "diameter" in sides else "rectangle")
    possible = {"rectangle": {"width", "length"}, "strip": {"width"}, "round": {"diameter"}}[shape]
    if not sides <= possible or sides == {"length"}:
        raise entry.fault("", Message("product_table.sides"))
    return shape


def _per_row(plan: Plan, product: Product) -> tuple[str, ...]:
    """Beside values that run along the length, a row has one rotation, and mostly one shear deformation."""
    if plan.across.inputs != ("length",) or plan.groups.inputs:
        return ()
    by_width = {"alpha"} if "width" in _needs("u", plan, product) else {"alpha", "u"}
    own = tuple(name for name in plan.quantities if name in by_width)
    return own if own != plan.quantities else ()


def _with_units(entry: Section, plan: Plan, product: Product) -> Plan:
    declared = {**product.inputs, **product.quantities}
    names = (*plan.quantities, *plan.inputs)
    chosen = entry.section("units").only(*(name for name in names if name not in declared))
    units = {}
    for name in names:
        allowed = [declared[name].unit] if name in declared else list(units_of(name, plan.shape))
        units[name] = chosen.choice(name, allowed, allowed[0])
    plan = replace(plan, units=units)
    decimals, significant = (entry.section(key).only(*plan.quantities) for key in ("decimals", "significant"))
    precisions = {
        name: read_precision((decimals, name), (significant, name))
        or product.tables.precisions[name].scaled(plan.factor(name))
        for name in plan.quantities
    }
    return replace(plan, precisions=precisions)


def _check(entry: Section, plan: Plan, product: Product) -> None:
    """A table of dashes would be a riddle, so whatever a quantity lacks is named here."""
    given = {*plan.inputs, *(["width"] if "diameter" in plan.inputs else [])}
    if product.tables.elements is not None:
        given |= {"n"} if "sigma_Rd" not in plan.quantities else set()
    for name in plan.quantities:
        if not any(_branches(PRINTED.get(name, name), plan, product)):
            raise entry.fault("quantities", Message("product_table.no_formula", law=PRINTED.get(name, name)))
        needs = _needs(name, plan, product)
        if name == "F_Rd":
            needs |= {"width", "length"} if plan.shape == "rectangle" else {"width"}
        if lacking := sorted(needs - given):
            raise entry.fault("", Message("product_table.lacks_input", quantity=name, inputs=lacking))


def _branches(law: str, plan: Plan, product: Product) -> Iterator[Branch]:
    """On every basis and in every variant."""
    for basis, variant in combinations(product.bases, product.variant_ids):
        yield from rules_for(product, basis, variant).for_shape(plan.shape).laws.get(law, ())


def _needs(quantity: str, plan: Plan, product: Product) -> set[str]:
    """The inputs on which a quantity depends, also through other quantities."""
    needs: set[str] = set()
    seen: set[str] = set()
    waiting = [PRINTED.get(quantity, quantity)]
    while waiting:
        names = {name for branch in _branches(waiting.pop(), plan, product) for name in branch.names} - seen
        seen |= names
        for name in names:
            if name in product.quantities or name == "sigma_Rd":
                waiting.append(name)
            else:
                needs.add(name if name in product.inputs else _GIVEN_BY[name])
    return needs
