"""Tables that follow from a product's formulas, and that its documents do not print."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from tablegen.catalog.model import Axis, Product
from tablegen.catalog.plan import Plan, Run
from tablegen.catalog.planning import in_usual_units, planned_tables
from tablegen.catalog.rules import Size, rules_for
from tablegen.errors import InputError

DERIVED = ("loads", "round")


def with_derived(product: Product, names: Iterable[str], *, where_possible: bool = False) -> Product:
    """With "loads" in kN beside the tables of stress, and with "round" pads by diameter."""
    wanted = derived_names(names)
    if not where_possible and (lacking := [name for name in wanted if not any(_PLANS[name](product))]):
        raise InputError(f"generate.cannot_derive_{lacking[0]}", product=product.id)
    plans = [plan for name in wanted for plan in _PLANS[name](product)]
    return replace(product, tables=replace(product.tables, plans=(*product.tables.plans, *plans)))


def derived_names(names: Iterable[str]) -> list[str]:
    """Each item may be a list with commas, as on the command line."""
    items = [names] if isinstance(names, str) else names
    given = {part.strip().lower() for item in items for part in item.split(",")}
    if unknown := sorted(given - set(DERIVED)):
        raise InputError("generate.unknown_derived", name=unknown[0], allowed=DERIVED)
    return [name for name in DERIVED if name in given]


def _pad_tables(product: Product) -> list[Plan]:
    """The product's tables of rectangular pads in mm, with the thicknesses of all variants."""
    plans = (
        plan for variant in product.variant_ids for plan in planned_tables(rules_for(product, None, variant))
    )
    own = (plan for plan in plans if plan.shape == "rectangle" and plan.axes == "mm" and plan.widths)
    return list({tuple(plan.runs.values()): plan for plan in own}.values())


def _loads(product: Product) -> Iterator[Plan]:
    if product.counts_elements and product.tables.elements is None:
        return
    done: set[float] = set()
    for plan in _pad_tables(product) if _has_stress(product) else ():
        if plan.lengths and "sigma_Rd" in plan.quantities and "F_Rd" not in plan.quantities:
            yield _derived(product, replace(plan, quantities=("F_Rd",), per_row=(), title=None))
        elif not plan.lengths and not product.depends_on_rotation:
            # The file gives no lengths, so the widths serve for both sides.
            sides = Run.of("width", plan.widths), Run.of("length", plan.widths)
            thicknesses = tuple(each for each in plan.thicknesses if each not in done)
            done.update(thicknesses)
            yield _derived(
                product, Plan("rectangle", ("F_Rd",), *sides, separate=Run.of("thickness", thicknesses))
            )


def _round(product: Product) -> Iterator[Plan]:
    pads = _pad_tables(product)
    printed = any(plan.shape == "round" for plan in product.tables.plans)
    if "round" in product.shapes and pads and not printed and not product.counts_elements:
        down, groups = Run.of("diameter", _diameters(product, pads)), Run.of("thickness", product.thicknesses)
        plan = Plan("round", ("sigma_Rd", "F_Rd", "alpha"), down, groups=groups)
        if product.depends_on_rotation:
            plan = replace(plan, separate=Run.of("rotation", _values(pads, "rotation") or (0.0,)))
        yield _derived(product, plan)


def _diameters(product: Product, pads: list[Plan]) -> Axis:
    """The tables' widths, less those that no round pad may have."""
    widths, variants = (
        _values(pads, "width"),
        [rules_for(product, None, each) for each in product.variant_ids],
    )
    cases = [(rules, thickness) for rules in variants for thickness in rules.thicknesses]
    offered = (
        width for width in widths if not all(rules.breaches(Size("round", t, width)) for rules, t in cases)
    )
    return tuple(offered) or widths


def _has_stress(product: Product) -> bool:
    return any("sigma_Rd" in basis.laws for basis in product.bases.values())


def _values(plans: list[Plan], name: str) -> Axis:
    return tuple(sorted({value for plan in plans for value in plan.axis(name)}))


def _derived(product: Product, plan: Plan) -> Plan:
    return in_usual_units(replace(plan, derived=True), product.tables)


_PLANS = {"loads": _loads, "round": _round}
