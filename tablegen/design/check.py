"""A bearing under its actions: every verification that the documents ask for, with its working."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from tablegen.catalog.loader import ProductLike
from tablegen.design.actions import Actions, actions_of
from tablegen.design.contact import verify_edge_contact
from tablegen.design.curves import read_curve
from tablegen.design.doubts import action_doubts
from tablegen.design.lookup import Lookup, at_rotation, look_up_size, lookup
from tablegen.design.resistance import force_unit, safer
from tablegen.design.rotation import acting_rotation, verify_rotations
from tablegen.design.shear import verify_shear
from tablegen.design.steps import NO_ALIASES, STATICS, Step, Verification, Working
from tablegen.formula.tree import TOLERANCE
from tablegen.wording import Message

_COMBINATIONS = {
    "design": ("gamma_G * G_k + gamma_Q * Q_k", Message("design.combination_rule")),
    "permissible": ("G_k + Q_k", Message("design.unfactored")),
}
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
    def deflection(self) -> float | None:
        """In mm: as given, or from the product's curve."""
        return next((step.value for step in self.steps if step.symbol == "Delta_t"), self.actions.deflection)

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
    width: float | None = None,
    length: float | None = None,
    strip: bool = False,
    diameter: float | None = None,
    thickness: float | None = None,
    variant: str | None = None,
    basis: str | None = None,
    elements: float | None = None,
    holes: float | None = None,
    hole: float | None = None,
    hole_edge: float | None = None,
    hole_spacing: float | None = None,
    load: float | None = None,
    permanent: float | None = None,
    variable: float | None = None,
    gamma_g: float | None = None,
    gamma_q: float | None = None,
    rotation: float | None = None,
    rotation_length: float | None = None,
    shear: float | None = None,
    shear_length: float | None = None,
    min_load: float | None = None,
    stiffness: float | None = None,
    horizontal: float | None = None,
    deflection: float | None = None,
    member_edge: float | None = None,
    member_edge_length: float | None = None,
    halve_unevenness: bool = False,
    as_of: date | None = None,
    doubts: Sequence[Message] = (),
) -> Check:
    """Check the bearing that the keywords of `lookup` describe, under the actions that the others give.

    `load` is the design load in kN, for a strip in kN/m. In its place, `permanent` and `variable` are
    characteristic loads, combined with the factors `gamma_g` and `gamma_q`. For a product with permissible
    values, `load` is characteristic too, and nothing is factored. `min_load` is the least characteristic
    load and `horizontal` a horizontal force.

    `rotation` (‰) tilts the width and `rotation_length` the length; `shear` and
    `shear_length` are deformations in mm, and `stiffness` is the shear stiffness in kN/mm.
    `halve_unevenness` is for steel and in-situ concrete. `member_edge` (and `member_edge_length`, where it
    differs) is the distance in mm to the member's edge, for edge contact under the `deflection` in mm.
    """
    found = lookup(
        product, width=width, length=length, strip=strip, diameter=diameter, thickness=thickness,
        variant=variant, basis=basis, elements=elements, holes=holes, hole=hole, hole_edge=hole_edge,
        hole_spacing=hole_spacing, as_of=as_of, doubts=doubts,
    )  # fmt: skip
    actions = actions_of(
        found.size.shape, found.rules.product.concept, load=load, permanent=permanent, variable=variable,
        gamma_g=gamma_g, gamma_q=gamma_q, rotation=rotation, rotation_length=rotation_length, shear=shear,
        shear_length=shear_length, min_load=min_load, stiffness=stiffness, horizontal=horizontal,
        deflection=deflection, member_edge=member_edge, member_edge_length=member_edge_length,
        halve_unevenness=halve_unevenness,
    )  # fmt: skip
    return check_bearing(found, actions)


def check_bearing(bearing: Lookup, actions: Actions) -> Check:
    lead: tuple[Step, ...] = ()
    if bearing.permitted and bearing.rules.product.depends_on_rotation:
        bearing, lead = _rotated(bearing, actions)
    if not bearing.permitted:
        return Check(bearing, actions, warnings=bearing.cautions)
    working = Working(bearing.rules, {**(lead[-1].values if lead else {}), **bearing.steps[-1].values})
    working.steps += lead
    if lead and lead[-1].name == "tilted_sides":
        working.warnings.append(Message("caution.rotations_added"))
    if (concept := bearing.rules.product.concept) == "permissible":
        working.notes.append(Message("remark.permissible"))
    verifications = [_compression(working, bearing, actions)]
    if (piece := bearing.longest_piece) and actions.load > piece.per_metre + TOLERANCE:
        verifications.append(_overloaded_piece(bearing, piece.length, actions.load))
    verifications += verify_rotations(working, bearing, actions)
    if actions.member_edge is not None:
        verifications.append(verify_edge_contact(working, bearing, actions))
    verifications += verify_shear(working, bearing, actions)
    if actions.member_edge is None:
        read_curve(working, "deflection")
    _transverse_forces(working, bearing)
    steps = working.take()
    every = (
        *(step for each in verifications if each.name == "horizontal_force" for step in each.steps),
        *steps,
    )
    forces = tuple(step for step in every if step.name == "horizontal_force" or step.name.startswith("Z_"))
    warnings = (*bearing.cautions, *working.warnings, *action_doubts(actions, concept))
    return Check(bearing, actions, tuple(verifications), forces, steps, warnings, tuple(working.notes))


def _rotated(bearing: Lookup, actions: Actions) -> tuple[Lookup, tuple[Step, ...]]:
    """The bearing under its rotation, and the steps to that rotation."""
    working = Working(bearing.rules, bearing.rules.variables(bearing.size))
    if not acting_rotation(working, bearing, actions):
        return bearing, ()
    return at_rotation(bearing, working.values["alpha"], working.values["w"]), working.take()


def _compression(working: Working, bearing: Lookup, actions: Actions) -> Verification:
    unit = force_unit(bearing.size)
    working.values["F_Ed"] = actions.load
    if actions.combination:
        working.values |= dict(zip(("G_k", "Q_k", "gamma_G", "gamma_Q"), actions.combination, strict=True))
        text, source = _COMBINATIONS[working.rules.product.concept]
        working.compute("combination", "F_Ed", text, unit, source)
    working.steps += bearing.steps
    working.compute("sigma_Ed", "sigma_Ed", "1000 * F_Ed / A_E", "N/mm²", STATICS)
    if (stress := bearing.step("sigma_Rd")) is None:
        return Verification("compression", working.take())
    return working.verify("compression", "F_Ed", "F_Rd", unit, stress.source)


def _overloaded_piece(strip: Lookup, length: float, load: float) -> Verification:
    """No strip is longer than its longest piece, so what that cannot carry does not pass."""
    piece = look_up_size(strip.rules, replace(strip.size, shape="rectangle", length=length))
    working = Working(piece.rules, {**piece.steps[-1].values, "F_Ed": load})
    working.steps += piece.steps
    working.compute("piece_load", "F_b", "F_Ed * b / 1000", "kN", STATICS)
    return working.verify("longest_piece", "F_b", "F_Rd", "kN", STATICS)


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
