"""Edge contact: whether the tilted, compressed joint closes at the member's edge. Plain geometry."""

from collections.abc import Sequence
from dataclasses import replace

from tablegen.design.actions import Actions
from tablegen.design.curves import read_curve
from tablegen.design.lookup import Lookup
from tablegen.design.resistance import sides_of
from tablegen.design.rotation import total_rotation
from tablegen.design.steps import GEOMETRY, Verification, Working
from tablegen.wording import Message


def verify_edge_contact(working: Working, bearing: Lookup, actions: Actions) -> Verification:
    """Rigid members tilt about the bearing's centre, and meet first at a corner.

    Obliquity and unevenness act about both axes, whether or not a rotation was given for them.
    """
    assert actions.member_edge is not None
    if actions.deflection is not None:
        working.values["Delta_t"] = actions.deflection
    elif not read_curve(working, "deflection"):
        working.warnings.append(Message("caution.no_deflection"))
        return Verification("edge_contact")
    along_length = actions.member_edge if actions.member_edge_length is None else actions.member_edge_length
    given = (actions.rotation, actions.member_edge), (actions.rotation_length, along_length)
    terms = ["Delta_t"]
    for number, (side, (rotation, edge)) in enumerate(zip(sides_of(bearing.size), given, strict=False), 1):
        working.values[f"c_{number}"] = edge
        if side.rotation not in working.values:
            total_rotation(working, side, rotation)
        tilt = f"{side.rotation} / 1000 * ({side.variable} / 2 + c_{number})"
        terms.append(working.compute(f"tilt_{side.name}", f"Delta_{number}", tilt, "mm", GEOMETRY).symbol)
    working.compute("closure", "Delta", " + ".join(terms), "mm", GEOMETRY)
    has_allowances = "obliquity" in working.rules.laws or "unevenness" in working.rules.laws
    working.notes.append(Message("remark.rigid_members" if has_allowances else "remark.rigid_members_alone"))
    if actions.rotation is None and actions.rotation_length is None:
        working.warnings.append(Message("caution.contact_without_rotation"))
    return working.verify("edge_contact", "Delta", "t", "mm", GEOMETRY)


def at_greatest_deflection(bearing: Lookup, cases: Sequence[Actions]) -> dict[Actions, Actions]:
    """The load cases of one bearing that must take another's deflection, each with what it becomes.

    The approvals ask for the greatest compression and the greatest rotation together. A case whose own
    deflection is not known takes it only if it is no heavier than one whose deflection is.
    """
    if len(cases) < 2 or not bearing.permitted or all(case.member_edge is None for case in cases):
        return {}
    known = {case: found for case in cases if (found := _deflection(bearing, case)) is not None}
    greatest, heaviest = max(known.values(), default=0), max((case.load for case in known), default=0)
    return {
        case: replace(case, deflection=greatest)
        for case in cases
        if case.member_edge is not None
        and (known[case] < greatest if case in known else case.load <= heaviest)
    }


def _deflection(bearing: Lookup, actions: Actions) -> float | None:
    if actions.deflection is not None:
        return actions.deflection
    values = bearing.steps[-1].values
    working = Working(bearing.rules, {**values, "sigma_Ed": 1000 * actions.load / values["A_E"]})
    return step.value if (step := read_curve(working, "deflection")) else None
