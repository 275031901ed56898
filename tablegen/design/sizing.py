"""The smallest bearings that pass, among all sizes of a regular grid within the space available."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from tablegen.catalog.loader import ProductLike, load_product, shipped_products
from tablegen.catalog.model import Product, Shape
from tablegen.catalog.rules import Rules, Size, require_bearing, rules_for
from tablegen.design.actions import Actions, actions_of
from tablegen.design.check import Check, check_bearing
from tablegen.design.concept import term
from tablegen.design.contact import at_greatest_deflection
from tablegen.design.holes import holes_fit
from tablegen.design.inputs import elements_of, holes_of, named, thickness_of
from tablegen.design.lookup import look_up_size
from tablegen.design.ranges import positive
from tablegen.design.resistance import STRIP_LENGTH, sides_of
from tablegen.design.rotation import allowances, limited_by_stress_alone
from tablegen.errors import InputError, ProductError
from tablegen.formula.scalar import Values
from tablegen.formula.tree import TOLERANCE
from tablegen.numbers import settle
from tablegen.wording import Message

# The longest side in the published tables. With more room by default, long slivers would win on area.
DEFAULT_SIDE = 600.0
DEFAULT_STEP = 10.0
MOST_CANDIDATES = 1_000_000

Plan = tuple[float, float | None]


class Omission(NamedTuple):
    """A product, or one of its variants, that offers no bearing."""

    product: str
    variant: str | None
    reason: Message


@dataclass(frozen=True)
class Sizing:
    """For each product, variant and thickness the smallest bearing that passes; the least area first.

    A pad whose other side fails on the allowances alone comes last, and the smallest without that fault is
    listed too.
    """

    options: tuple[Check, ...]
    omissions: tuple[Omission, ...]
    shape: Shape
    max_width: float
    max_length: float | None
    step: float
    warnings: tuple[Message, ...] = ()  # about the inputs and the product file; each option has them too


def find_sizes(
    product: ProductLike | None = None,
    *,
    shape: Shape = "rectangle",
    max_width: float = DEFAULT_SIDE,
    max_length: float = DEFAULT_SIDE,
    step: float = DEFAULT_STEP,
    thickness: float | None = None,
    variant: str | None = None,
    basis: str | None = None,
    elements: float | None = None,
    holes: float | None = None,
    hole: float | None = None,
    as_of: date | None = None,
    doubts: Sequence[Message] = (),
    **actions: Any,
) -> Sizing:
    """Search one product, or all that are shipped, for the `actions` (the keywords of `check`).

    Sides are multiples of `step` mm. A thickness without approval is tried only when it is named.
    """
    if shape not in {"rectangle", "strip", "round"}:
        raise InputError("sizing.one_shape")
    products = shipped_products() if product is None else [load_product(product)]
    require_bearing(products[0])
    demands = {each.concept: actions_of(shape, each.concept, **actions) for each in products}
    step = positive("step", step)
    room = _room(shape, max_width, max_length)
    plans = _plans(room, step)
    count = holes_of(holes, hole)
    blank = Size(shape, 0, 0, holes=count, hole_diameter=positive("hole", hole) if count else None)

    options: list[Check] = []
    omissions = []
    for each in products:
        # Over all products, a variant or an element count concerns only those that have them.
        own_variant = variant if product is not None or each.variants else None
        own_elements = elements if product is not None or each.counts_elements else None
        try:
            series = _series(each, blank, basis, own_variant, thickness, own_elements)
        except InputError as error:
            if product is not None:
                raise
            omissions.append(Omission(each.id, None, error.message))
            continue
        for rules, blanks in series:
            found, reason = _search(rules.for_shape(shape), blanks, plans, demands[each.concept], as_of)
            options += [replace(each, warnings=(*doubts, *each.warnings)) for each in found]
            omissions += [Omission(each.id, rules.variant_id, reason)] if reason else []
    warnings = (*doubts, *(warning for each in products for warning in each.warnings))
    return Sizing(tuple(sorted(options, key=_rank)), tuple(omissions), shape, *room, step, warnings)


def smallest_for_all(
    rules: Rules,
    blank: Size,
    cases: Sequence[Actions],
    as_of: date | None = None,
    *,
    max_width: float = DEFAULT_SIDE,
    max_length: float = DEFAULT_SIDE,
    step: float = DEFAULT_STEP,
) -> Size:
    """The best size that passes every load case. `blank` lacks its sides, and perhaps its thickness (0)."""
    rules = rules.for_shape(blank.shape)
    plans = _plans(_room(blank.shape, max_width, max_length), positive("step", step))
    approved = [t for t in rules.thicknesses if t not in rules.product.unapproved_thicknesses]
    if lacking := _unstated(rules, cases):
        raise InputError("sizing.not_verifiable", product=named(rules), checks=lacking)
    best: Check | None = None
    for thickness in [blank.thickness] if blank.thickness else approved:
        found = _smallest(rules, replace(blank, thickness=thickness), plans, cases, as_of)
        best = min(filter(None, (best, *found)), key=_rank, default=None)
        if best and not fails_other_side(best):
            plans = plans[: plans.index((best.bearing.size.width, best.bearing.size.length)) + 1]
    if best is None:
        raise InputError("sizing.none_passes", product=named(rules))
    return best.bearing.size


def fails_other_side(option: Check) -> bool:
    """Whether the allowances alone exceed the limit of the side for which no rotation was given."""
    return any(warning.key == "caution.other_axis_exceeded" for warning in option.warnings)


def _rank(option: Check) -> tuple[bool, float, float]:
    return fails_other_side(option), plan_area(option.bearing.size), option.bearing.size.thickness


def _room(shape: Shape, max_width: float, max_length: float) -> Plan:
    width, length = positive("max_width", max_width), positive("max_length", max_length)
    return (
        (width, length) if shape == "rectangle" else (min(width, length) if shape == "round" else width, None)
    )


def plan_area(size: Size) -> float:
    """The room that a bearing takes in mm²; for a strip, that of one metre."""
    return (
        math.pi * size.width**2 / 4 if size.shape == "round" else size.width * (size.length or STRIP_LENGTH)
    )


@lru_cache(maxsize=1)  # a schedule searches the same room for each of its positions
def _plans(room: Plan, step: float) -> list[Plan]:
    """Every candidate, by area. Of equal areas the squarest comes first, and then the narrower."""
    counts = [int(side / step + TOLERANCE) for side in room if side]
    if math.prod(counts) > MOST_CANDIDATES:
        raise InputError("sizing.too_many", count=math.prod(counts), limit=MOST_CANDIDATES)
    if not all(counts):
        raise InputError("sizing.no_candidate", step=step)
    widths, *lengths = ([settle(step * (n + 1)) for n in range(count)] for count in counts)
    if not lengths:
        return [(width, None) for width in widths]
    plans = [(width, length) for width in widths for length in lengths[0]]
    return [*sorted(plans, key=lambda plan: (plan[0] * plan[1], max(plan), plan[0]))]


def _series(
    product: Product,
    blank: Size,
    basis: str | None,
    variant: str | None,
    thickness: float | None,
    elements: float | None,
) -> list[tuple[Rules, list[Size]]]:
    """Each variant to try, with a bearing of each thickness that lacks only its sides."""
    variants = [rules_for(product, basis, each) for each in ([variant] if variant else product.variant_ids)]
    blank = replace(blank, elements=elements_of(variants[0], elements))
    if thickness is None:
        wanted = [t for t in product.thicknesses if t not in product.unapproved_thicknesses]
    else:
        variants = [rules for rules in variants if thickness in rules.thicknesses] or variants
        wanted = [thickness_of(variants[0], thickness)]
    return [
        (rules, [replace(blank, thickness=t) for t in wanted if t in rules.thicknesses]) for rules in variants
    ]


def _search(
    rules: Rules, blanks: list[Size], plans: list[Plan], actions: Actions, as_of: date | None
) -> tuple[list[Check], Message | None]:
    """The smallest of each thickness, or else why there is none."""
    if lacking := _unstated(rules, [actions]):
        return [], Message("sizing.not_verifiable", product=named(rules), checks=lacking)
    found = [best for blank in blanks for best in _smallest(rules, blank, plans, [actions], as_of)]
    return found, None if found else Message("sizing.none_passes", product=named(rules))


def _unstated(rules: Rules, cases: Sequence[Actions]) -> list[Message]:
    """What is asked for and has no formula, so that no size could pass."""
    asked = dict.fromkeys(law for actions in cases for law in _laws_asked(actions))
    if limited_by_stress_alone(rules):
        asked = {law: None for law in asked if law not in {"alpha", "alpha_resultant"}}
    has_curve = any(curve.name == "deflection" for curve in rules.product.curves)
    is_given = any(actions.deflection is not None for actions in cases)
    if any(actions.member_edge is not None for actions in cases) and not (is_given or has_curve):
        asked["deflection_curve"] = None
    return [term(f"step.{law}", rules.product.concept) for law in asked if law not in rules.laws]


def _laws_asked(actions: Actions) -> list[str]:
    asked = {
        "sigma_Rd": actions.load,
        "alpha": actions.rotation_length if actions.rotation is None else actions.rotation,
        "alpha_resultant": None if actions.rotation is None else actions.rotation_length,
        "shear": actions.shears or None,
        "min_pressure": actions.min_load,
        "horizontal_force": actions.stiffness,
        "horizontal_limit": actions.horizontal or None,
    }
    return [law for law, value in asked.items() if value is not None]


def _smallest(
    rules: Rules, blank: Size, plans: list[Plan], cases: Sequence[Actions], as_of: date | None
) -> Iterator[Check]:
    """The smallest that passes and, if its other side fails on the allowances, the next that does not.

    Only `check_bearing` accepts a size. The shortcuts pass over those that are certain to fail.
    """
    if blank.shape not in rules.product.shapes:
        return
    both_sides, load = False, max(actions.load for actions in cases)
    for width, length in plans:
        size = replace(blank, width=width, length=length)
        if (size.holes and not holes_fit(size)) or _certain_to_fail(rules, size, load, cases, both_sides):
            continue
        bearing = look_up_size(rules, size, as_of)
        deeper = at_greatest_deflection(bearing, cases)
        results = [check_bearing(bearing, deeper.get(actions, actions)) for actions in cases]
        if all(result.passed for result in results):
            result = max(results, key=fails_other_side)
            if not (both_sides and fails_other_side(result)):
                yield _with_assumptions(result)
            if not (both_sides := fails_other_side(result)):
                return
        failed = {each.name for result in results for each in result.verifications if each.status == "failed"}
        # A larger area only lowers the pressure, and no plan helps a shear limit that depends on t alone.
        if "sliding" in failed or ("shear" in failed and _by_thickness_alone(rules, "shear")):
            return


def _with_assumptions(result: Check) -> Check:
    if count := result.bearing.size.elements:
        return replace(result, warnings=(*result.warnings, Message("caution.elements_assumed", count=count)))
    return result


def _certain_to_fail(
    rules: Rules, size: Size, load: float, cases: Sequence[Actions], both_sides: bool
) -> bool:
    try:
        values = rules.variables(size)
        return _too_weak(rules, size, values, load) or any(
            _tilts_too_far(rules, size, values, actions, both_sides) for actions in cases
        )
    except ProductError:
        # A formula need not have a value at a size that is not permitted. The full check decides.
        return False


def _too_weak(rules: Rules, size: Size, values: Values, load: float) -> bool:
    """Whether even the gross area could not carry the load."""
    stress = rules.evaluate("sigma_Rd", values)
    return stress is None or stress.value * plan_area(size) / 1000 < load * (1 - 2 * TOLERANCE)


def _tilts_too_far(rules: Rules, size: Size, values: Values, actions: Actions, both_sides: bool) -> bool:
    added = allowances(rules, values, halved=actions.halve_unevenness)
    for side, rotation in zip(sides_of(size), (actions.rotation, actions.rotation_length), strict=False):
        if rotation is not None or both_sides:
            allowable = rules.evaluate("alpha", {**values, "a": values[side.variable]})
            if allowable and (rotation or 0) + added > allowable.value * (1 + 2 * TOLERANCE):
                return True
    return False


def _by_thickness_alone(rules: Rules, law: str) -> bool:
    binding = (each.laws.get(law, ()) for each in (rules, rules.approval) if each)
    return all(branch.names <= {"t"} for branches in binding for branch in branches)
