"""Rotation about each axis, with the approval's allowances, and the resultant of both."""

from tablegen.catalog.rules import Rules
from tablegen.design.actions import Actions
from tablegen.design.lookup import Lookup
from tablegen.design.resistance import Side, sides_of
from tablegen.design.steps import GEOMETRY, STATICS, Step, Verification, Working
from tablegen.formula.scalar import Values
from tablegen.formula.tree import TOLERANCE
from tablegen.wording import Message

# ‰. A rotation below this was probably typed in radians.
_TINY = 0.1


def verify_rotations(working: Working, bearing: Lookup, actions: Actions) -> list[Verification]:
    """One verification for each rotation given. With none given, the allowances still tilt the short side."""
    sides = sides_of(bearing.size)
    given = dict(zip(sides, (actions.rotation, actions.rotation_length), strict=False))
    allowable = dict(zip(sides, bearing.rotations, strict=False))
    asked = [side for side in sides if given[side] is not None]
    has_allowances = "obliquity" in working.rules.laws or "unevenness" in working.rules.laws
    factor = working.law("unevenness_factor") if actions.halve_unevenness else None
    if actions.halve_unevenness and not factor:
        working.notes.append(Message("remark.not_halved"))
    if tiny := [rotation for rotation in given.values() if rotation and rotation < _TINY]:
        working.warnings.append(Message("caution.tiny_rotation", rotation=tiny[0], whole=1000 * tiny[0]))

    if limited_by_stress_alone(working.rules):
        if not asked and has_allowances:
            working.warnings.append(Message("caution.allowances_only"))
        if len(asked) == 1 and bearing.size.shape == "rectangle":
            working.notes.append(Message("sizing.other_axis"))
        working.take()
        return []  # the stress has taken the rotation into account

    verifications = [
        _verify(working, f"rotation_{side.name}", side, given[side], allowable[side]) for side in asked
    ]
    if not asked:
        short = next(side for side in sides if side.variable != "b")
        if has_allowances and allowable[short]:
            verifications.append(_verify(working, "allowances", short, None, allowable[short]))
            asked = [short]
        working.warnings.append(Message("caution.allowances_only" if asked else "caution.no_rotation"))
    elif not has_allowances and any(allowable.values()):
        working.notes.append(Message("remark.no_allowances"))
    if len(asked) == 2:
        verifications.append(_verify_resultant(working, asked, allowable[asked[0]]))
        if has_allowances:
            working.notes.append(Message("remark.allowances_twice"))
    elif asked and bearing.size.shape == "rectangle":
        other = next(side for side in sides if side not in asked)
        _mention_unchecked(working, other, allowable[other])
    working.take()
    return verifications


def limited_by_stress_alone(rules: Rules) -> bool:
    return rules.product.depends_on_rotation and not rules.laws.keys() & {"alpha", "alpha_resultant"}


def acting_rotation(working: Working, bearing: Lookup, actions: Actions) -> bool:
    """The steps to `alpha` and `w`, on which some products' stress depends. False where nothing rotates it.

    Their formula has one axis. Rotations about both are added, and taken to tilt the longer side.
    """
    sides, laws = sides_of(bearing.size), working.rules.laws
    has_allowances = "obliquity" in laws or "unevenness" in laws
    given = zip(sides, (actions.rotation, actions.rotation_length), strict=False)
    tilted: dict[Side, float | None] = {side: rotation for side, rotation in given if rotation is not None}
    if not has_allowances and any(tilted.values()):
        tilted = {side: rotation for side, rotation in tilted.items() if rotation}
    if not tilted and has_allowances:
        tilted = {next(side for side in sides if side.variable != "b"): None}
    if not tilted:
        return False
    if actions.halve_unevenness:
        working.law("unevenness_factor")
    totals = [total_rotation(working, side, rotation).symbol for side, rotation in tilted.items()]
    side, both = max(side.variable for side in tilted), len(tilted) > 1
    source = Message("design.assumption") if both else GEOMETRY
    working.compute("acting_rotation", "alpha", " + ".join(totals), "‰", source)
    working.compute(
        "tilted_sides" if both and any(tilted.values()) else "tilted_side", "w", side, "mm", source
    )
    return True


def _verify(
    working: Working, name: str, side: Side, rotation: float | None, allowable: Step | None
) -> Verification:
    if allowable is None:
        return Verification(name)
    total_rotation(working, side, rotation)
    working.keep(allowable)
    return working.verify(name, side.rotation, allowable.symbol, "‰", allowable.source)


def total_rotation(working: Working, side: Side, rotation: float | None) -> Step:
    """The rotation given, plus obliquity and unevenness as far as the documents state them.

    The allowances take the short side as their a, whichever side tilts.
    """
    terms = []
    if rotation is not None:
        terms.append(f"{side.rotation}_Ed")
        working.values[terms[0]] = rotation
    obliquity = working.law("obliquity", f"{side.rotation}_obl")
    unevenness = working.law("unevenness", f"{side.rotation}_un")
    if obliquity:
        terms.append(obliquity.symbol)
    if unevenness:
        terms.append(f"k_un * {unevenness.symbol}" if "k_un" in working.values else unevenness.symbol)
    stated = obliquity or unevenness
    source = stated.source if stated else STATICS
    return working.compute("rotation", side.rotation, " + ".join(terms) or "0", "‰", source)


def allowances(rules: Rules, values: Values, *, halved: bool) -> float:
    """Obliquity and unevenness together in ‰, where no working is wanted."""
    obliquity, unevenness = rules.evaluate("obliquity", values), rules.evaluate("unevenness", values)
    factor = rules.evaluate("unevenness_factor", values) if halved else None
    uneven = unevenness.value * (factor.value if factor else 1) if unevenness else 0
    return (obliquity.value if obliquity else 0) + uneven


def _verify_resultant(working: Working, sides: list[Side], allowable: Step | None) -> Verification:
    if (limit := working.law("alpha_resultant")) is None:
        return Verification("rotation_resultant")
    if allowable is None or any(side.rotation not in working.values for side in sides):
        return Verification("rotation_resultant")
    squares = " + ".join(sorted(f"{side.rotation}^2" for side in sides))
    working.compute("resultant", "alpha_res", f"sqrt({squares})", "‰", limit.source)
    # A round pad has no axes of its own: the resultant tilts its diameter like any single rotation.
    if sides[0].variable == "D" and allowable.value < limit.value:
        limit = working.keep(allowable)
        working.notes.append(Message("remark.round_resultant"))
    return working.verify("rotation_resultant", "alpha_res", limit.symbol, "‰", limit.source)


def _mention_unchecked(working: Working, side: Side, allowable: Step | None) -> None:
    """The datasheet's own example checks one axis. The other is named, so that it never looks checked."""
    if allowable is None:
        return
    facts = {"side": working.values[side.variable], "allowable": allowable.value}
    total = allowances(working.rules, working.values, halved="k_un" in working.values)
    if total > allowable.value + TOLERANCE:
        working.warnings.append(Message("caution.other_axis_exceeded", allowances=total, **facts))
    else:
        working.notes.append(Message("remark.other_axis", **facts))
