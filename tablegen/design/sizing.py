"""The smallest bearings that pass, among all sizes of a regular grid within the space available."""

import math
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, NamedTuple

from tablegen.catalog.loader import ProductLike, load_product, shipped_products
from tablegen.catalog.model import Product, Shape
from tablegen.catalog.rules import Rules, Size, rules_for
from tablegen.design.check import Check, check_bearing
from tablegen.design.holes import holes_fit
from tablegen.design.inputs import Actions, actions_of, elements_of, holes_of, named, positive, thickness_of
from tablegen.design.lookup import look_up_size
from tablegen.design.resistance import STRIP_LENGTH
from tablegen.errors import InputError, ProductError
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
    """For each product, variant and thickness the smallest bearing that passes; the least area first."""

    options: tuple[Check, ...]
    omissions: tuple[Omission, ...]
    shape: Shape
    max_width: float
    max_length: float | None
    step: float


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
    **actions: Any,
) -> Sizing:
    """Search one product, or all that are shipped, for the `actions` (the keywords of `check`).

    Sides are multiples of `step` mm. A thickness without approval is tried only when it is named.
    """
    if shape not in {"rectangle", "strip", "round"}:
        raise InputError("sizing.one_shape")
    demand, step = actions_of(shape, **actions), positive("step", step)
    max_width, max_length = positive("max_width", max_width), positive("max_length", max_length)
    if shape == "round":
        max_width = min(max_width, max_length)
    room = (max_width, max_length if shape == "rectangle" else None)
    plans = _plans(room, step)
    count = holes_of(holes, hole)
    blank = Size(shape, 0, 0, holes=count, hole_diameter=positive("hole", hole) if count else None)

    options: list[Check] = []
    omissions = []
    for each in shipped_products() if product is None else [load_product(product)]:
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
            found, reason = _search(rules, blanks, plans, demand, as_of)
            options += found
            omissions += [Omission(each.id, rules.variant_id, reason)] if reason else []
    options.sort(key=lambda option: (plan_area(option.bearing.size), option.bearing.size.thickness))
    return Sizing(tuple(options), tuple(omissions), shape, *room, step)


def plan_area(size: Size) -> float:
    """The room that a bearing takes in mm²; for a strip, that of one metre."""
    return (
        math.pi * size.width**2 / 4 if size.shape == "round" else size.width * (size.length or STRIP_LENGTH)
    )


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
    if lacking := _unstated(rules, actions):
        return [], Message("sizing.not_verifiable", product=named(rules), checks=lacking)
    found = [best for blank in blanks if (best := _smallest(rules, blank, plans, actions, as_of))]
    return found, None if found else Message("sizing.none_passes", product=named(rules))


def _unstated(rules: Rules, actions: Actions) -> list[Message]:
    """What is asked for and has no formula, so that no size could pass."""
    asked = {
        "sigma_Rd": actions.load,
        "alpha": actions.rotation_length if actions.rotation is None else actions.rotation,
        "alpha_resultant": None if actions.rotation is None else actions.rotation_length,
        "shear": actions.shear,
        "min_pressure": actions.min_load,
        "horizontal_force": actions.stiffness,
    }
    return [
        Message(f"step.{law}") for law, value in asked.items() if value is not None and law not in rules.laws
    ]


def _smallest(
    rules: Rules, blank: Size, plans: list[Plan], actions: Actions, as_of: date | None
) -> Check | None:
    """Only `check_bearing` accepts a size. The shortcuts pass over those that are certain to fail."""
    if blank.shape not in rules.product.shapes:
        return None
    tilted_too_far: dict[str, set[float | None]] = {"rotation_width": set(), "rotation_length": set()}
    for width, length in plans:
        if width in tilted_too_far["rotation_width"] or length in tilted_too_far["rotation_length"]:
            continue
        size = replace(blank, width=width, length=length)
        if (size.holes and not holes_fit(size)) or _too_weak(rules, size, actions.load):
            continue
        result = check_bearing(look_up_size(rules, size, as_of), actions)
        if result.passed and size.elements:
            caution = Message("caution.elements_assumed", count=size.elements)
            return replace(result, warnings=(*result.warnings, caution))
        if result.passed:
            return result
        failed = {each.name for each in result.verifications if each.status == "failed"}
        # A larger area only lowers the pressure, and no plan helps a shear limit that depends on t alone.
        if "sliding" in failed or ("shear" in failed and _by_thickness_alone(rules, "shear")):
            return None
        for name, side in (("rotation_width", width), ("rotation_length", length)):
            if name in failed and side:
                tilted_too_far[name].add(side)
    return None


def _too_weak(rules: Rules, size: Size, load: float) -> bool:
    """Whether even the gross area could not carry the load."""
    try:
        stress = rules.evaluate("sigma_Rd", rules.variables(size))
    except ProductError:
        # A formula need not have a value at a size that is not permitted. The full check decides.
        return False
    return stress is None or stress.value * plan_area(size) / 1000 < load * (1 - 2 * TOLERANCE)


def _by_thickness_alone(rules: Rules, law: str) -> bool:
    binding = (each.laws.get(law, ()) for each in (rules, rules.approval) if each)
    return all(branch.names <= {"t"} for branches in binding for branch in branches)
