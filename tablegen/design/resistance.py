"""What a permitted bearing can take: S, σRd, F_Rd and the allowable rotations, step by step."""

from typing import NamedTuple

from tablegen.catalog.rules import Size
from tablegen.design.concept import term
from tablegen.design.steps import GEOMETRY, NO_ALIASES, STATICS, Aliases, Step, Working
from tablegen.errors import InputError
from tablegen.formula.tree import TOLERANCE
from tablegen.wording import Message

STRIP_LENGTH = 1000.0  # mm: a strip's forces are those of one metre
LESS_HOLES = " - n_h * pi * d^2 / 4"


class Side(NamedTuple):
    """A side that tilts. The approvals name a rotation after its axis: α_b tilts the side a."""

    name: str  # width or length
    variable: str
    rotation: str  # the symbol

    @property
    def aliases(self) -> Aliases:
        return NO_ALIASES if self.variable == "a" else {"a": self.variable}


def sides_of(size: Size) -> tuple[Side, ...]:
    """The width's side first, whether or not it is the shorter."""
    if size.shape == "round":
        return Side("width", "D", "alpha_1"), Side("length", "D", "alpha_2")
    if size.length is None:
        return (Side("width", "a", "alpha_b"),)
    if size.width <= size.length:
        return Side("width", "a", "alpha_b"), Side("length", "b", "alpha_a")
    return Side("width", "b", "alpha_a"), Side("length", "a", "alpha_b")


def force_unit(size: Size) -> str:
    return "kN/m" if size.shape == "strip" else "kN"


def load_capacity(working: Working, size: Size) -> None:
    """The steps to F_Rd, as far as the documents state them."""
    rules = working.rules
    if law := rules.shape_factor_law(size.shape, holes=size.holes > 0):
        working.law(law)
    approval_factor = None
    if law and rules.approval and law in rules.basis.laws:
        approval_factor = working.trial(rules.approval, law, "S_Z", NO_ALIASES)
    stress = design_stress(working, approval_factor)
    if _loaded_area(working, size) <= 0:
        raise InputError("given.holes_too_large", count=size.holes, hole=size.hole_diameter)
    if stress:
        working.compute("F_Rd", "F_Rd", "sigma_Rd * A_E / 1000", force_unit(size), STATICS)


def design_stress(working: Working, approval_factor: Step | None = None) -> Step | None:
    """σRd. Where the approval has its own shape factor, `approval_factor` is the step to it."""
    if approval_factor and abs(approval_factor.value - working.values["S"]) > TOLERANCE:
        working.keep(approval_factor._replace(name="S_approval"))
        return safer(working, "sigma_Rd", "sigma_Rd", approval_aliases={"S": approval_factor.symbol})
    return safer(working, "sigma_Rd", "sigma_Rd")


def allowable_rotation(working: Working, side: Side) -> Step | None:
    return safer(working, "alpha", f"{side.rotation}_max", side.aliases)


def safer(
    working: Working,
    law: str,
    symbol: str,
    aliases: Aliases = NO_ALIASES,
    *,
    approval_aliases: Aliases | None = None,
    demand: bool = False,
) -> Step | None:
    """A law's step, unless the approval gives a lower resistance or a higher `demand`: then that one."""
    rules, approval = working.rules, working.rules.approval
    own = working.trial(rules, law, symbol, aliases)
    binding = None
    if approval and law in rules.basis.laws:
        binding = working.trial(approval, law, symbol, approval_aliases or aliases)
    if own and binding and (binding.value - own.value if demand else own.value - binding.value) > TOLERANCE:
        name = term(f"step.{law}", rules.product.concept)
        facts = {"datasheet": own.value, "approval": binding.value, "unit": own.unit}
        working.warnings.append(Message("caution.approval_governs", name=name, **facts))
        return working.keep(binding)
    step = own or binding
    return step and working.keep(step)


def _loaded_area(working: Working, size: Size) -> float:
    """A_E in mm²: as a rule a round pad's inscribed square, a strip's one metre, and less any holes."""
    holes = LESS_HOLES if size.holes else ""
    if size.shape == "strip":
        working.values["l"] = STRIP_LENGTH
        return working.compute("area_strip", "A_E", "a * l", "mm²", GEOMETRY).value
    if size.shape == "rectangle":
        return working.compute("area", "A_E", f"a * b{holes}", "mm²", GEOMETRY).value
    square = working.law("area_round", "A_sq" if holes else "A_E")
    if square and abs(square.value - size.width**2 / 2) > TOLERANCE:  # the product has an area of its own
        working.steps[-1] = square._replace(name="area")
    if square and holes:
        return working.compute("area", "A_E", f"A_sq{holes}", "mm²", GEOMETRY).value
    return square.value if square else 0
