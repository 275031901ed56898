"""Whether drilled holes have room. Edge distance is taken from a hole's rim, spacing between axes."""

import math

from tablegen.catalog.rules import Rules, Size, applies
from tablegen.formula.tree import TOLERANCE
from tablegen.numbers import round_printed


def holes_fit(size: Size, edge: float = 0, spacing: float = 0) -> bool:
    """False where no layout keeps these distances and the size's own. Exact for up to four holes."""
    diameter = size.hole_diameter or 0
    margin = 2 * max(edge, size.hole_edge or 0) + diameter
    spacing = max(spacing, size.hole_spacing or 0, diameter) - TOLERANCE
    if diameter >= size.width or size.shape == "strip":
        return diameter < size.width
    # The axes lie within a smaller figure of the same shape.
    short, long = sorted((size.width - margin, (size.length or size.width) - margin))
    if short < -TOLERANCE or size.holes == 1:
        return short >= -TOLERANCE
    if size.shape == "round":
        area, half_perimeter = math.pi * short**2 / 4, math.pi * short / 2
        widest = short * math.sin(math.pi / min(size.holes, 6))
    else:
        area, half_perimeter = short * long, short + long
        widest = _widest_spacing(min(size.holes, 4), short, long)
    # Oler's inequality bounds the number of points that keep a distance within any convex figure.
    most = 2 / math.sqrt(3) * area / spacing**2 + half_perimeter / spacing + 1
    return widest >= spacing and size.holes <= most


def _widest_spacing(count: int, short: float, long: float) -> float:
    """How far apart two, three or four points can be in a rectangle."""
    zigzag = math.hypot(long / (count - 1), short)
    if count == 3 and short > long * math.sqrt(3) / 2:
        return 2 * math.sqrt(long**2 + short**2 - math.sqrt(3) * long * short)  # a tilted triangle
    if count == 4 and short > long / math.sqrt(3):
        return (long**2 + short**2) / (2 * long)  # a rhombus
    return zigzag


def least_distance(rules: Rules, size: Size, variable: str) -> float:
    """The least edge distance (`e_h`) or spacing (`s_h`) in mm that the limits accept, or else 0."""
    values = rules.variables(size)
    conditions = [
        limit.condition
        for limit in rules.limits
        if variable in limit.condition.names
        and applies(limit, size)
        and limit.condition.names <= {*values, variable}
    ]
    low, high = 0.0, 10 * max(size.width, size.length or 0, size.thickness)
    if not conditions or not all(condition.holds(values | {variable: high}) for condition in conditions):
        return 0
    while high - low > 1e-4:
        middle = values[variable] = (low + high) / 2
        low, high = (low, middle) if all(each.holds(values) for each in conditions) else (middle, high)
    return round_printed(high, 3)
