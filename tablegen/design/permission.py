"""Whether the documents permit a size, and which permitted size lies nearest to one that they do not."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import islice, product
from typing import NamedTuple

from tablegen.catalog.model import Limit
from tablegen.catalog.rules import Rules, Size, applies
from tablegen.design.concept import term
from tablegen.design.holes import holes_fit, least_distance
from tablegen.design.ranges import LARGEST
from tablegen.formula.scalar import Values
from tablegen.formula.typeset import Text
from tablegen.numbers import round_printed
from tablegen.wording import Message, Wordable

Plan = tuple[float, ...]  # the width, and the length if there is one

# Sides from 10 mm to 6 m, a fifth apart: where the search for a permitted size starts.
_LADDER = [float(round(10 * 1.2**rung)) for rung in range(36)]
# Permitted sizes need not form one region, so the search starts from several.
_STARTS = 6


class Breach(NamedTuple):
    """Why a size is not permitted."""

    reason: Message
    source: Wordable
    limit: Limit | None = None


def breaches(rules: Rules, size: Size) -> tuple[Breach, ...]:
    if size.shape not in rules.product.shapes:
        shapes = [Message(f"bearing_shape.{shape}") for shape in rules.product.shapes]
        return (Breach(Message("breach.shape", shapes=shapes), rules.source),)
    if size.holes and not _holes_covered(rules, size):
        shape = Message(f"bearing_shape.{size.shape}")
        return (Breach(term("breach.holes", rules.product.concept, shape=shape), rules.source),)
    broken = tuple(_breach(rules, size, limit) for limit in rules.breaches(size))
    if size.holes and not broken:
        edge, spacing = least_distance(rules, size, "e_h"), least_distance(rules, size, "s_h")
        if not holes_fit(size, edge, spacing):
            stated = (limit.source for limit in rules.limits if limit.condition.names & {"e_h", "s_h"})
            spacing = max(spacing, size.hole_diameter or 0)
            reason = Message("breach.no_room", count=size.holes, edge=edge, spacing=spacing)
            return (Breach(reason, next(stated, rules.source)),)
    return broken


def limit_values(rules: Rules, size: Size, limit: Limit) -> Values:
    """The variables as the limit's own document defines them: its shape factor may differ."""
    return (rules.approval if rules.approval and limit.basis == "approval" else rules).variables(size)


def limits_met(rules: Rules, size: Size) -> Iterator[tuple[Limit, Values]]:
    for limit in rules.limits:
        values = limit_values(rules, size, limit)
        testable = limit.kind == "stated" and applies(limit, size) and limit.condition.names <= values.keys()
        if testable and limit.condition.holds(values):
            yield limit, values


def _holes_covered(rules: Rules, size: Size) -> bool:
    law = f"S_{size.shape}_holes"
    return any(each.evaluate(law, each.variables(size)) for each in (rules, rules.approval) if each)


def _breach(rules: Rules, size: Size, limit: Limit) -> Breach:
    values = limit_values(rules, size, limit)
    at = [
        Message("product.variable", name=Text().variable(name), value=round_printed(values[name], 3))
        for name in sorted(limit.condition.names)
        if math.isfinite(values[name])
    ]
    return Breach(Message("breach.limit", limit=limit, at=at or "–"), limit.source, limit)


def other_thicknesses(rules: Rules, size: Size) -> tuple[float, ...]:
    """The approved thicknesses in which the same plan is permitted."""
    offered = (t for t in rules.thicknesses if t not in rules.product.unapproved_thicknesses)
    return tuple(
        t for t in offered if t != size.thickness and not breaches(rules, replace(size, thickness=t))
    )


def longest_length(rules: Rules, strip: Size) -> float | None:
    """The greatest permitted length of a rectangle of the strip's section; None where there is no end."""

    def permitted(length: float) -> bool:
        return not breaches(rules, replace(strip, shape="rectangle", length=float(length)))

    if permitted(LARGEST):
        return None
    start = next((side for side in (*reversed(_LADDER), strip.width) if permitted(side)), None)
    if start is None:
        return None
    lengths = range(math.floor(start), LARGEST)
    return float(lengths[bisect_left(lengths, True, 1, key=lambda length: not permitted(length)) - 1])


def nearest_permitted(rules: Rules, size: Size) -> Size | None:
    """The permitted size of the same thickness whose sides differ least, in whole millimetres."""
    size = _without_other_faults(rules, size)
    target = (size.width,) if size.length is None else (size.width, size.length)

    def resized(plan: Plan) -> Size:
        return replace(size, width=plan[0], length=None if size.length is None else plan[1])

    @cache
    def permitted(plan: Plan) -> bool:
        return min(plan) > 0 and not breaches(rules, resized(plan))

    def distance(plan: Plan) -> float:
        return math.dist(plan, target)

    trials = sorted(product(*([side, *_LADDER] for side in target)), key=distance)
    found = [_approach(start, target, permitted) for start in islice(filter(permitted, trials), _STARTS)]
    return resized(min(found, key=distance)) if found else None


def _approach(plan: Plan, target: Plan, permitted: Callable[[Plan], bool]) -> Plan:
    """Move towards the target through permitted sizes, in ever smaller strides."""
    stride = 256
    while stride:
        sides = (
            {goal, *(float(round(side) + k * stride) for k in range(-2, 3))}
            for side, goal in zip(plan, target, strict=True)
        )
        moves = sorted((math.dist(move, target), move) for move in product(*sides))
        closer = (move for distance, move in moves if distance < math.dist(plan, target))
        if better := next(filter(permitted, closer), None):
            plan = better
        else:
            stride //= 2
    return plan


def _without_other_faults(rules: Rules, size: Size) -> Size:
    """The size with those faults mended that no width or length can mend."""
    size = replace(size, hole_edge=None, hole_spacing=None)
    if size.shape not in rules.product.shapes:
        shape = rules.product.shapes[0]
        size = replace(size, shape=shape, length=size.width if shape == "rectangle" else None)
    if size.holes and not _holes_covered(rules, size):
        size = replace(size, holes=0, hole_diameter=None)
    return replace(
        size,
        elements=size.elements and round(_nearest_allowed(rules, "n", size.elements)),
        holes=size.holes and round(_nearest_allowed(rules, "n_h", size.holes)),
        hole_diameter=size.hole_diameter and _nearest_allowed(rules, "d", size.hole_diameter),
    )


def _nearest_allowed(rules: Rules, variable: str, given: float) -> float:
    """The value itself, or the nearest whole number that the limits on this variable alone accept."""
    own = [limit.condition for limit in rules.limits if limit.condition.names == {variable}]
    trials = sorted((given, *range(1, 1001)), key=lambda trial: abs(trial - given))
    return next((trial for trial in trials if all(each.holds({variable: trial}) for each in own)), given)
