"""The actions on a bearing as an engineer states them, and the load that they combine to."""

from dataclasses import dataclass, fields, replace
from typing import NamedTuple

from tablegen.catalog.model import Concept, Shape
from tablegen.design.concept import term
from tablegen.design.ranges import at_least_one, not_negative, positive, signed
from tablegen.errors import InputError

# EN 1990, Table A1.2(B), for unfavourable actions.
GAMMA_G, GAMMA_Q = 1.35, 1.5


class Combination(NamedTuple):
    """Characteristic loads in kN, for a strip in kN/m, with their partial factors."""

    permanent: float
    variable: float
    gamma_g: float
    gamma_q: float

    @property
    def load(self) -> float:
        return self.gamma_g * self.permanent + self.gamma_q * self.variable


@dataclass(frozen=True)
class Actions:
    """Actions by magnitude. None means not given, and so not asked for."""

    load: float  # kN; for a strip kN/m
    rotation: float | None = None  # ‰, tilting the width
    rotation_length: float | None = None  # ‰, tilting the length
    shear: float | None = None  # mm, along the width
    min_load: float | None = None  # the least characteristic load, against sliding
    stiffness: float | None = None  # c_s in kN/mm
    halve_unevenness: bool = False  # the adjacent members are steel or in-situ concrete
    shear_length: float | None = None  # mm, along the length
    deflection: float | None = None  # mm, under the load
    member_edge: float | None = None  # mm from the bearing's edge to the member's, along the width
    member_edge_length: float | None = None  # the same along the length, where it differs
    horizontal: float | None = None  # kN, besides the force that the shear deformation causes
    combination: Combination | None = None  # what gave the load

    @property
    def shears(self) -> bool:
        """Whether a shear deformation was given, even one of zero."""
        return self.shear is not None or self.shear_length is not None


# The keywords of `actions_of`.
ACTION_NAMES = (*(each.name for each in fields(Actions) if each.name != "combination"), *Combination._fields)


def actions_of(
    shape: Shape,
    concept: Concept = "design",
    *,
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
    deflection: float | None = None,
    member_edge: float | None = None,
    member_edge_length: float | None = None,
    horizontal: float | None = None,
    halve_unevenness: bool = False,
) -> Actions:
    """Permissible values take characteristic loads, so nothing is factored for them."""
    if concept == "permissible" and (gamma_g, gamma_q) != (None, None):
        raise InputError("given.factors_unused")
    combination = _combination(concept, permanent, variable, gamma_g, gamma_q)
    if combination and load is not None:
        raise InputError("given.two_loads")
    actions = Actions(
        positive("load", combination.load if combination else load, term("given_name.load", concept)),
        rotation=_magnitude("rotation", rotation),
        rotation_length=_magnitude("rotation_length", rotation_length),
        shear=_magnitude("shear", shear),
        shear_length=_magnitude("shear_length", shear_length),
        min_load=_optional("min_load", min_load),
        stiffness=None if stiffness is None else positive("stiffness", stiffness),
        halve_unevenness=bool(halve_unevenness),
        deflection=_optional("deflection", deflection),
        member_edge=_optional("member_edge", member_edge),
        member_edge_length=_optional("member_edge_length", member_edge_length),
        horizontal=_magnitude("horizontal", horizontal),
        combination=combination,
    )
    _refuse_contradictions(actions, shape)
    return replace(actions, rotation_length=None, member_edge_length=None) if shape == "strip" else actions


def _combination(
    concept: Concept,
    permanent: float | None,
    variable: float | None,
    gamma_g: float | None,
    gamma_q: float | None,
) -> Combination | None:
    if permanent is None and variable is None:
        if gamma_g is not None or gamma_q is not None:
            raise InputError("given.factors_alone")
        return None
    usual_g, usual_q = (GAMMA_G, GAMMA_Q) if concept == "design" else (1, 1)
    return Combination(
        not_negative("permanent", permanent),
        0 if variable is None else not_negative("variable", variable),
        usual_g if gamma_g is None else at_least_one("gamma_g", gamma_g),
        usual_q if gamma_q is None else positive("gamma_q", gamma_q),
    )


def _refuse_contradictions(actions: Actions, shape: Shape) -> None:
    if actions.min_load is not None and actions.min_load > actions.load:
        raise InputError("given.min_load_above", min_load=actions.min_load, load=actions.load)
    if actions.stiffness is not None and not actions.shears:
        raise InputError("given.stiffness_alone")
    if actions.member_edge is None and (actions.deflection, actions.member_edge_length) != (None, None):
        raise InputError("given.member_edge_missing")
    if shape == "strip" and actions.rotation_length:
        raise InputError("given.strip_has_no_length")


def _magnitude(name: str, value: float | None) -> float | None:
    return None if value is None else abs(signed(name, value))


def _optional(name: str, value: float | None) -> float | None:
    return None if value is None else not_negative(name, value)
