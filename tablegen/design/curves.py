"""Deflection and shear stiffness from a product's curves: linear between their points, and never beyond."""

from bisect import bisect_left

from tablegen.catalog.model import Curve, CurveName
from tablegen.design.steps import Step, Working
from tablegen.formula.tree import TOLERANCE
from tablegen.numbers import format_number
from tablegen.wording import Message

_RESULTS = {"deflection": ("Delta_t", "mm"), "stiffness": ("c_s", "kN/mm")}


def read_curve(working: Working, name: CurveName) -> Step | None:
    """The step to the curve's value at the acting stress; None without a curve, or beyond its ends."""
    if (curve := _curve_for(working, name)) is None:
        return None
    stress, stresses = working.values["sigma_Ed"], [point[0] for point in curve.points]
    if not stresses[0] - TOLERANCE <= stress <= stresses[-1] + TOLERANCE:
        facts = {"stress": stress, "least": stresses[0], "most": stresses[-1]}
        working.warnings.append(Message("caution.beyond_curve", name=Message(f"given_name.{name}"), **facts))
        return None
    upper = min(max(bisect_left(stresses, stress), 1), len(stresses) - 1)
    x0, y0, x1, y1 = (format_number(each) for point in curve.points[upper - 1 : upper + 1] for each in point)
    symbol, unit = _RESULTS[name]
    text = f"{y0} + ({y1} - {y0}) * (sigma_Ed - {x0}) / ({x1} - {x0})"
    return working.compute(f"{name}_curve", symbol, text, unit, curve.source)


def _curve_for(working: Working, name: CurveName) -> Curve | None:
    rules, values = working.rules, working.values
    for curve in rules.product.curves:
        holds = curve.when is None or (curve.when.names <= values.keys() and curve.when.holds(values))
        if holds and curve.name == name and curve.variant in {None, rules.variant_id}:
            return curve
    return None
