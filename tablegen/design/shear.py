"""Shear deformation, the pressure that keeps a bearing from slipping, and the horizontal force."""

from collections.abc import Iterator

from tablegen.design.actions import Actions
from tablegen.design.curves import read_curve
from tablegen.design.lookup import Lookup
from tablegen.design.resistance import LESS_HOLES, force_unit, safer
from tablegen.design.steps import GEOMETRY, STATICS, Verification, Working
from tablegen.wording import Message

# Design load over characteristic load, between 1.35 for permanent and 1.5 for variable loads, as the
# S 65 datasheet suggests. It stands in for a least load that was not given, and the result says so.
ASSUMED_LOAD_FACTOR = 1.4


def verify_shear(working: Working, bearing: Lookup, actions: Actions) -> list[Verification]:
    """The steps to a horizontal force that nothing limits are left in `working`."""
    verifications = [_deformation(working, actions)] if actions.shears else []
    if actions.min_load is not None or (working.values.get("u") and "min_pressure" in working.rules.laws):
        verifications.append(_sliding(working, bearing, actions))
    return [*verifications, *_horizontal(working, bearing, actions)]


def _deformation(working: Working, actions: Actions) -> Verification:
    if actions.shear is None or actions.shear_length is None:
        working.values["u"] = actions.shear or actions.shear_length or 0
    else:
        working.values |= {"u_1": actions.shear, "u_2": actions.shear_length}
        working.compute("shear_resultant", "u", "sqrt(u_1^2 + u_2^2)", "mm", GEOMETRY)
    if (allowable := safer(working, "shear", "u_max")) is None:
        return Verification("shear", working.take())
    return working.verify("shear", "u", "u_max", "mm", allowable.source)


def _sliding(working: Working, bearing: Lookup, actions: Actions) -> Verification:
    """The pressure that keeps the bearing from slipping is a characteristic stress."""
    if (required := safer(working, "min_pressure", "sigma_min", demand=True)) is None:
        return Verification("sliding")
    least, area = _least_load(working, bearing, actions), _base_area(working, bearing)
    working.compute("sigma_Ek", "sigma_Ek", f"1000 * {least} / {area}", "N/mm²", STATICS)
    return working.verify("sliding", "sigma_min", "sigma_Ek", "N/mm²", required.source)


def _least_load(working: Working, bearing: Lookup, actions: Actions) -> str:
    """The symbol of the least characteristic load: as given, or the permanent load, or else assumed."""
    symbol, unit = "F_Ek_min", force_unit(bearing.size)
    if symbol in working.values:
        return symbol
    if actions.min_load is not None:
        working.values[symbol] = actions.min_load
    elif actions.combination:
        working.compute("min_load", symbol, "G_k", unit, Message("design.permanent_alone"))
    elif working.rules.product.concept == "permissible":
        working.compute("min_load", symbol, "F_Ed", unit, Message("design.assumption"))
        working.notes.append(Message("remark.whole_load_assumed"))
    else:
        source = Message("design.assumption")
        working.compute("min_load", symbol, f"F_Ed / {ASSUMED_LOAD_FACTOR}", unit, source)
        working.notes.append(Message("remark.min_load_assumed", factor=ASSUMED_LOAD_FACTOR))
    return symbol


def _base_area(working: Working, bearing: Lookup) -> str:
    """The symbol of the area in contact. A round pad takes horizontal loads on its actual base."""
    if bearing.size.shape != "round":
        return "A_E"
    if "A_0" not in working.values:
        holes = LESS_HOLES if bearing.size.holes else ""
        working.compute("base_area", "A_0", f"pi * D^2 / 4{holes}", "mm²", GEOMETRY)
    return "A_0"


def _horizontal(working: Working, bearing: Lookup, actions: Actions) -> Iterator[Verification]:
    """The force from the shear deformation and any that is given act together, against the least load."""
    is_limited, unit = "horizontal_limit" in working.rules.laws, force_unit(bearing.size)
    restoring = actions.shears and _restoring_force(working, bearing, actions.stiffness)
    if (actions.stiffness is not None and not restoring) or (actions.horizontal and not is_limited):
        yield Verification("horizontal_force")
        return
    if is_limited and working.values.get("u") and not restoring:
        working.warnings.append(Message("caution.restoring_force_unknown"))
    if not is_limited or (actions.horizontal is None and not restoring):
        return
    demand = "H_d"
    if actions.horizontal is not None:
        demand, working.values["H_Ed"] = "H_Ed", actions.horizontal
        if restoring:
            demand = working.compute("horizontal_sum", "H_res", "H_Ed + H_d", unit, STATICS).symbol
    aliases = {"F_Ed": _least_load(working, bearing, actions), "A_E": _base_area(working, bearing)}
    if (limit := safer(working, "horizontal_limit", "H_max", aliases)) is None:
        yield Verification("horizontal_force")
        return
    working.steps[-1] = limit._replace(unit=unit)
    yield working.verify("horizontal_force", demand, "H_max", unit, limit.source)


def _restoring_force(working: Working, bearing: Lookup, stiffness: float | None) -> bool:
    """The step to H_d, with the stiffness as given or from the product's curve. False where there is none."""
    if stiffness is not None:
        working.values["c_s"] = stiffness
    elif not read_curve(working, "stiffness") and _needs_stiffness(working):
        return False
    if "horizontal_force" not in working.rules.laws:
        return False
    step = working.law("horizontal_force", aliases={"A_E": _base_area(working, bearing)})
    if step:
        working.steps[-1] = step._replace(unit=force_unit(bearing.size))
    return step is not None


def _needs_stiffness(working: Working) -> bool:
    return any("c_s" in branch.names for branch in working.rules.laws.get("horizontal_force", ()))
