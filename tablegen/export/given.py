"""A result's inputs as a sheet lists them, each with the symbol that the working uses."""

from typing import NamedTuple

from tablegen.catalog.model import Concept
from tablegen.catalog.rules import Size
from tablegen.design.actions import Actions
from tablegen.design.check import Check
from tablegen.design.concept import shown_symbol
from tablegen.design.endplate import SYMBOLS, EndPlate
from tablegen.design.lookup import Lookup
from tablegen.design.resistance import force_unit, sides_of
from tablegen.numbers import Language, format_number, round_printed

Result = Lookup | Check | EndPlate
_Entry = tuple[str, str, float | None, str]


class Input(NamedTuple):
    name: str  # its wording in [given_name]
    symbol: str
    value: float
    unit: str

    def amount(self, lang: Language) -> str:
        return f"{format_number(self.value, None, lang).replace('-', '−')} {self.unit}".strip()


def concept_of(result: Result) -> Concept:
    return (result.bearing if isinstance(result, Check) else result).rules.product.concept


def inputs_of(result: Result) -> list[Input]:
    if isinstance(result, EndPlate):
        return [
            Input(name, SYMBOLS[name][0], value, SYMBOLS[name][1]) for name, value in result.given.items()
        ]
    size, concept = result.bearing.size if isinstance(result, Check) else result.size, concept_of(result)
    entries = _size(size)
    if isinstance(result, Check):
        entries += _actions(result.actions, size)
    else:
        entries.append(("rotation", "alpha", size.rotation, "‰"))
    return [
        Input(name, shown_symbol(symbol, concept), value, unit)
        for name, symbol, value, unit in entries
        if value is not None
    ]


def _size(size: Size) -> list[_Entry]:
    sides = sides_of(size)
    return [
        ("diameter" if size.shape == "round" else "width", sides[0].variable, size.width, "mm"),
        ("length", sides[-1].variable, size.length, "mm"),
        ("thickness", "t", size.thickness, "mm"),
        ("elements", "n", size.elements, ""),
        ("holes", "n_h", size.holes or None, ""),
        ("hole", "d", size.hole_diameter, "mm"),
        ("hole_edge", "e_h", size.hole_edge, "mm"),
        ("hole_spacing", "s_h", size.hole_spacing, "mm"),
    ]


def _actions(actions: Actions, size: Size) -> list[_Entry]:
    sides, force, parts = sides_of(size), force_unit(size), actions.combination
    both_ways = actions.shear is not None and actions.shear_length is not None
    # Edge contact takes the same distance along the length, unless another is given.
    edge = actions.member_edge if actions.member_edge_length is None else actions.member_edge_length
    return [
        ("permanent", "G_k", parts and parts.permanent, force),
        ("variable", "Q_k", parts and parts.variable, force),
        ("load", "F_Ed", round_printed(actions.load, 2) if parts else actions.load, force),
        ("min_load", "F_Ek_min", actions.min_load, force),
        ("rotation", f"{sides[0].rotation}_Ed", actions.rotation, "‰"),
        ("rotation_length", f"{sides[-1].rotation}_Ed", actions.rotation_length, "‰"),
        ("shear", "u_1" if both_ways else "u", actions.shear, "mm"),
        ("shear_length", "u_2" if both_ways else "u", actions.shear_length, "mm"),
        ("stiffness", "c_s", actions.stiffness, "kN/mm"),
        ("horizontal", "H_Ed", actions.horizontal, force),
        ("deflection", "Delta_t", actions.deflection, "mm"),
        ("member_edge", "c_1", actions.member_edge, "mm"),
        ("member_edge_length", "c_2", None if size.shape == "strip" else edge, "mm"),
    ]
