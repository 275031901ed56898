"""Every formula that a product file can state: its key, its symbol, its unit and its variables."""

from typing import NamedTuple

_SIZE = ("a", "b", "t", "S", "n")
_HOLES = ("n_h", "d")
_ACTIONS = ("a", "b", "t", "n", "D", "A_E", "F_Ed", "sigma_Ed")

# A limit can also use the round pad's diameter, the gross area, and the holes' edge distance and spacing.
LIMIT_VARIABLES = (*_SIZE, "D", "A", *_HOLES, "e_h", "s_h")
HOLE_VARIABLES = frozenset({*_HOLES, "e_h", "s_h"})
# The acting rotation in ‰, and the side that it tilts, which is a table's width.
ROTATION_VARIABLES = ("alpha", "w")
# What a bearing gives to the formula of a quantity that its product file declares.
BEARING_VARIABLES = (*_SIZE, "D", "A", *ROTATION_VARIABLES, "sigma_Rd")


class LawKind(NamedTuple):
    symbol: str
    unit: str
    variables: tuple[str, ...]
    standard: str | None = None  # geometry that holds unless the product file says otherwise


LAWS = {
    "sigma_Rd": LawKind("sigma_Rd", "N/mm²", (*_SIZE, "D", *ROTATION_VARIABLES)),
    # Here a is the side that tilts, even where it is the longer one.
    "alpha": LawKind("alpha_max", "‰", ("a", "t", "D")),
    "S_rectangle": LawKind("S", "", ("a", "b", "t"), "a * b / (2 * t * (a + b))"),
    "S_strip": LawKind("S", "", ("a", "t"), "a / (2 * t)"),
    "S_round": LawKind("S", "", ("D", "t"), "D / (4 * sqrt(2) * t)"),
    "S_rectangle_holes": LawKind("S", "", ("a", "b", "t", *_HOLES)),
    "S_round_holes": LawKind("S", "", ("D", "t", *_HOLES)),
    "area_round": LawKind("A_E", "mm²", ("D",), "D^2 / 2"),
    "obliquity": LawKind("alpha_obl", "‰", ("a", "t")),
    "unevenness": LawKind("alpha_un", "‰", ("a", "t")),
    "unevenness_factor": LawKind("k_un", "", ()),
    "alpha_resultant": LawKind("alpha_res_max", "‰", ("t",)),
    "shear": LawKind("u_max", "mm", ("a", "b", "t", "D")),
    "min_pressure": LawKind("sigma_min", "N/mm²", ("t",)),
    "horizontal_force": LawKind("H_d", "kN", ("c_s", "u", "A_E", "t")),
    # Here F_Ed is the least vertical load that acts together with the horizontal one.
    "horizontal_limit": LawKind("H_max", "kN", ("F_Ed", "A_E", "t")),
    "Z_a": LawKind("Z_a", "kN", _ACTIONS),
    "Z_b": LawKind("Z_b", "kN", _ACTIONS),
    "Z_round": LawKind("Z", "kN", _ACTIONS),
    "Z_element": LawKind("Z_o", "kN", _ACTIONS),
}

# The quantities that a bearing's tables can print, each with the law behind it.
PRINTED = {"sigma_Rd": "sigma_Rd", "F_Rd": "sigma_Rd", "alpha": "alpha", "u": "shear"}

_PERMISSIBLE = {
    "sigma_Rd": "sigma_perm",
    "F_Rd": "F_perm",
    "H_d": "H",
    "F_Ed": "F_Ek",
    "sigma_Ed": "sigma_Ek",
}


def symbol_for(symbol: str, concept: str) -> str:
    """A permissible value never carries the symbol of a design value."""
    return _PERMISSIBLE.get(symbol, symbol) if concept == "permissible" else symbol
