"""Edge contact: whether the tilted, compressed joint closes at the member's edge. Plain geometry."""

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
    working.notes.append(Message("remark.rigid_members"))
    return working.verify("edge_contact", "Delta", "t", "mm", GEOMETRY)
