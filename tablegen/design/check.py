"""A bearing under its actions: every verification that the documents ask for, with its working."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from tablegen.catalog.loader import ProductLike
from tablegen.design.inputs import Actions, actions_of
from tablegen.design.lookup import Lookup, lookup
from tablegen.design.resistance import LESS_HOLES, force_unit, safer
from tablegen.design.rotation import verify_rotations
from tablegen.design.steps import GEOMETRY, NO_ALIASES, STATICS, Step, Verification, Working
from tablegen.wording import Message

# Design load over characteristic load, between 1.35 for permanent and 1.5 for variable loads, as the
# S 65 datasheet suggests. It stands in for a least load that was not given, and the result says so.
ASSUMED_LOAD_FACTOR = 1.4

_TRANSVERSE_LAWS = {
    "rectangle": {"Z_a": "Z_a", "Z_b": "Z_b", "Z_element": "Z_o"},
    "round": {"Z_round": "Z", "Z_element": "Z_o"},
}


@dataclass(frozen=True)
class Check:
    bearing: Lookup
    actions: Actions
    verifications: tuple[Verification, ...] = ()  # none for a size that is not permitted
    forces: tuple[Step, ...] = ()  # on the adjacent members: H_d and the transverse tensile forces
    force_steps: tuple[Step, ...] = ()  # the same, with the steps that lead to them
    warnings: tuple[Message, ...] = ()
    notes: tuple[Message, ...] = ()

    @property
    def steps(self) -> tuple[Step, ...]:
        return (*(step for each in self.verifications for step in each.steps), *self.force_steps)

    @property
    def status(self) -> str:
        """passed, failed, not_verified or not_permitted."""
        if not self.bearing.permitted:
            return "not_permitted"
        found = {verification.status for verification in self.verifications}
        return next(status for status in ("failed", "not_verified", "passed") if status in found)

    @property
    def passed(self) -> bool:
        return self.status == "passed"

    @property
    def governing(self) -> Verification | None:
        """The verification with the highest utilisation."""
        made = [each for each in self.verifications if each.utilisation is not None]
        return max(made, key=lambda each: each.utilisation or 0, default=None)

    @property
    def utilisation(self) -> float | None:
        return governing.utilisation if (governing := self.governing) else None


def check(
    product: ProductLike,
    *,
    load: float | None,
    rotation: float | None = None,
    rotation_length: float | None = None,
    shear: float | None = None,
    min_load: float | None = None,
    stiffness: float | None = None,
    halve_unevenness: bool = False,
    as_of: date | None = None,
    **bearing: Any,
) -> Check:
    """Check the bearing that the other keywords describe, as for `lookup`.

    `load` is the design load in kN, for a strip in kN/m, and `min_load` the least characteristic one.
    `rotation` (‰) tilts the width and `rotation_length` the length; `shear` is the deformation in mm and
    `stiffness` the shear stiffness in kN/mm. `halve_unevenness` is for steel and in-situ concrete.
    """
    found = lookup(product, as_of=as_of, **bearing)
    actions = actions_of(
        found.size.shape,
        load=load,
        rotation=rotation,
        rotation_length=rotation_length,
        shear=shear,
        min_load=min_load,
        stiffness=stiffness,
        halve_unevenness=halve_unevenness,
    )
    return check_bearing(found, actions)


def check_bearing(bearing: Lookup, actions: Actions) -> Check:
    if not bearing.permitted:
        return Check(bearing, actions, warnings=bearing.cautions)
    working = Working(bearing.rules, bearing.steps[-1].values)
    verifications = [
        _compression(working, bearing, actions.load),
        *verify_rotations(working, bearing, actions),
    ]
    if actions.shear is not None:
        verifications.append(_shear(working, actions.shear))
    if actions.min_load is not None or (actions.shear and "min_pressure" in working.rules.laws):
        verifications.append(_sliding(working, bearing, actions.min_load))
    if actions.stiffness is not None and not _horizontal_force(working, bearing, actions.stiffness):
        verifications.append(Verification("horizontal_force"))
    _transverse_forces(working, bearing)
    steps = working.take()
    forces = tuple(step for step in steps if step.unit.startswith("kN"))
    warnings = (*bearing.cautions, *working.warnings)
    return Check(bearing, actions, tuple(verifications), forces, steps, warnings, tuple(working.notes))


def _compression(working: Working, bearing: Lookup, load: float) -> Verification:
    working.steps += bearing.steps
    working.values["F_Ed"] = load
    working.compute("sigma_Ed", "sigma_Ed", "1000 * F_Ed / A_E", "N/mm²", STATICS)
    if (stress := bearing.step("sigma_Rd")) is None:
        return Verification("compression", working.take())
    return working.verify("compression", "F_Ed", "F_Rd", force_unit(bearing.size), stress.source)


def _shear(working: Working, deformation: float) -> Verification:
    working.values["u"] = deformation
    if (allowable := safer(working, "shear", "u_max")) is None:
        return Verification("shear")
    return working.verify("shear", "u", "u_max", "mm", allowable.source)


def _sliding(working: Working, bearing: Lookup, min_load: float | None) -> Verification:
    """The pressure that keeps the bearing from slipping is a characteristic stress."""
    if (required := safer(working, "min_pressure", "sigma_min", demand=True)) is None:
        return Verification("sliding")
    if min_load is None:
        source, unit = Message("design.assumption"), force_unit(bearing.size)
        working.compute("min_load", "F_Ek_min", f"F_Ed / {ASSUMED_LOAD_FACTOR}", unit, source)
        working.notes.append(Message("remark.min_load_assumed", factor=ASSUMED_LOAD_FACTOR))
    else:
        working.values["F_Ek_min"] = min_load
    area = _base_area(working, bearing)
    working.compute("sigma_Ek", "sigma_Ek", f"1000 * F_Ek_min / {area}", "N/mm²", STATICS)
    return working.verify("sliding", "sigma_min", "sigma_Ek", "N/mm²", required.source)


def _base_area(working: Working, bearing: Lookup) -> str:
    """The symbol of the area in contact. A round pad takes horizontal loads on its actual base."""
    if bearing.size.shape != "round":
        return "A_E"
    if "A_0" not in working.values:
        holes = LESS_HOLES if bearing.size.holes else ""
        working.compute("base_area", "A_0", f"pi * D^2 / 4{holes}", "mm²", GEOMETRY)
    return "A_0"


def _horizontal_force(working: Working, bearing: Lookup, stiffness: float) -> bool:
    if "horizontal_force" not in working.rules.laws:
        return False
    working.values["c_s"] = stiffness
    step = working.law("horizontal_force", aliases={"A_E": _base_area(working, bearing)})
    if step:
        working.steps[-1] = step._replace(unit=force_unit(bearing.size))
    return step is not None


def _transverse_forces(working: Working, bearing: Lookup) -> None:
    """A strip is taken as one metre, so that the force across its long side is per metre."""
    shape, stated = bearing.size.shape, False
    aliases = {"b": "l"} if shape == "strip" else NO_ALIASES
    for law, symbol in _TRANSVERSE_LAWS["round" if shape == "round" else "rectangle"].items():
        if law in working.rules.laws and (step := safer(working, law, symbol, aliases, demand=True)):
            stated = True
            if law == "Z_b":
                working.steps[-1] = step._replace(unit=force_unit(bearing.size))
    if not stated:
        working.notes.append(Message("remark.no_transverse_force"))
