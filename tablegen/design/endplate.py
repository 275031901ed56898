"""A bolted end plate with an elastomer layer as thermal break, by the method in the product's datasheet.

The method (Nasdala, Hohn and Rühl, Bauingenieur 11/2005, as the datasheet gives it) works at the
characteristic level, because the bolts' preload has no partial factor. Compression is negative.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from tablegen.catalog import endplate as formulas
from tablegen.catalog.loader import ProductLike, load_product, shipped_products
from tablegen.catalog.model import EndplateMethod, Product
from tablegen.catalog.rules import Rules, Size, require_bearing, rules_for
from tablegen.design.holes import holes_fit
from tablegen.design.inputs import thickness_of
from tablegen.design.lookup import product_warnings
from tablegen.design.permission import Breach, breaches
from tablegen.design.ranges import not_negative, positive, signed, whole
from tablegen.design.resistance import design_stress
from tablegen.design.steps import Step, Verification, Working
from tablegen.errors import InputError
from tablegen.formula.tree import TOLERANCE
from tablegen.wording import Message, Wordable

# Each input's symbol in the method, and its unit.
SYMBOLS = {
    "plate_height": ("h_p", "mm"),
    "plate_width": ("b_p", "mm"),
    "edge": ("d_r", "mm"),
    "thickness": ("t", "mm"),
    "bolts": ("n", ""),
    "hole": ("d", "mm"),
    "bolt_spacing": ("e_2", "mm"),
    "moment": ("M_y_d", "kNm"),
    "axial": ("N_d", "kN"),
    "preload": ("F_s", "kN"),
}

# The method has two rows of bolts, and its formula for one row has the terms of two holes.
_ROWS, _HOLES_DRAWN = 2, 2


class Stage(NamedTuple):
    title: Message
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class EndPlate:
    """Lengths are mm, forces kN and stresses N/mm². A layer that is not permitted has no results."""

    rules: Rules
    given: Mapping[str, float]  # by the names in `SYMBOLS`
    layer: Size
    breaches: tuple[Breach, ...]
    warnings: tuple[Message, ...]
    notes: tuple[Message, ...] = ()
    stages: tuple[Stage, ...] = ()
    verification: Verification | None = None
    case: Literal["a", "b"] | None = None
    one_row: bool | None = None  # only one row of bolts lies in the compressed area
    z0: float | None = None  # from the middle towards the side in tension; None without a moment
    F: float | None = None  # the bolts' characteristic tension
    h_m: float | None = None
    S: float | None = None
    sigma_Ed: float | None = None  # by magnitude
    sigma_Rd: float | None = None

    @property
    def status(self) -> str:
        return self.verification.status if self.verification else "not_permitted"

    @property
    def passed(self) -> bool:
        return self.status == "passed"

    @property
    def utilisation(self) -> float | None:
        return self.verification.utilisation if self.verification else None


def check_endplate(
    product: ProductLike | None = None,
    *,
    plate_height: float,
    plate_width: float,
    edge: float | None = None,
    thickness: float,
    bolts: float,
    hole: float,
    bolt_spacing: float,
    moment: float,
    axial: float,
    preload: float,
    variant: str | None = None,
    as_of: date | None = None,
    doubts: Sequence[Message] = (),
) -> EndPlate:
    """Check the layer under a design `moment` (kNm) and `axial` force (kN, compression negative).

    `edge` is the layer's distance from the plate's edge, by default its thickness, as the datasheet
    recommends. `preload` is per bolt. Without `product`, the shipped one that has this method is used.
    """
    chosen, method = _with_method(product)
    rules = rules_for(chosen, variant=variant)
    thickness = thickness_of(rules, thickness)
    given = {
        "plate_height": positive("plate_height", plate_height),
        "plate_width": positive("plate_width", plate_width),
        "edge": thickness if edge is None else not_negative("edge", edge),
        "thickness": thickness,
        "bolts": whole("bolts", bolts, least=2),
        "hole": positive("hole", hole),
        "bolt_spacing": positive("bolt_spacing", bolt_spacing),
        "moment": signed("moment", moment),
        "axial": signed("axial", axial),
        "preload": not_negative("preload", preload),
    }
    working = Working(rules, {SYMBOLS[name][0]: value for name, value in given.items()})
    working.warnings += [*doubts, *product_warnings(rules, thickness, as_of)]
    layer = _layer(working, method.source)
    _characteristic_actions(working, method)
    if broken := breaches(rules, layer):
        return EndPlate(rules, given, layer, broken, tuple(working.warnings))
    return _verify(working, given, layer, method.source)


def _with_method(product: ProductLike | None) -> tuple[Product, EndplateMethod]:
    having = [each for each in shipped_products() if each.endplate]
    chosen = having[0] if product is None else load_product(product)
    require_bearing(chosen)
    if chosen.endplate is None or chosen.concept != "design":
        raise InputError("endplate.no_method", product=chosen.id, allowed=[each.id for each in having])
    return chosen, chosen.endplate


def _layer(working: Working, source: Wordable) -> Size:
    values = working.values
    height = working.compute("h_e", "h_e", formulas.LAYER_HEIGHT, "mm", source).value
    width = working.compute("b_e", "b_e", formulas.LAYER_WIDTH, "mm", source).value
    hole, spacing, bolts = values["d"], values["e_2"], int(values["n"])
    if min(height, width) <= 0:
        raise InputError("endplate.no_layer", edge=values["d_r"], limit=min(values["h_p"], values["b_p"]) / 2)
    layer = Size("rectangle", values["t"], width, height, holes=bolts, hole_diameter=hole)
    if hole >= height / 2 or _holes_in_a_row(bolts) * hole >= width or not holes_fit(layer):
        raise InputError("endplate.holes_too_large", count=bolts, hole=hole, width=width, height=height)
    if not hole < spacing <= height - hole:
        raise InputError("endplate.rows_outside", spacing=spacing, least=hole, most=height - hole)
    return layer


def _holes_in_a_row(bolts: float) -> int:
    return math.ceil(bolts / _ROWS)


def _characteristic_actions(working: Working, method: EndplateMethod) -> None:
    values = working.values
    values["gamma_F"] = method.load_factor
    working.compute("M_y", "M_y", "1000 * abs(M_y_d) / gamma_F", "kNmm", method.source)
    working.compute("N", "N", "N_d / gamma_F", "kN", method.source)
    if values["M_y_d"] < 0:
        working.notes.append(Message("remark.mirrored"))
    if values["N"] >= (clamping := values["n"] * values["F_s"]) - TOLERANCE:
        raise InputError("endplate.net_tension", axial=values["N"], clamping=clamping)


def _verify(working: Working, given: Mapping[str, float], layer: Size, source: Wordable) -> EndPlate:
    values = working.values
    bending = values["M_y"] > TOLERANCE
    if bending:
        working.compute("z_0", "z_0", formulas.ZERO_LINE, "mm", source)
    stages = [Stage(Message("endplate.stage_actions"), working.take())]

    case: Literal["a", "b"] = "b" if bending and values["z_0"] <= values["h_e"] / 2 else "a"
    _acting_stress(working, case, source)
    facts = {"z0": values.get("z_0"), "half": values["h_e"] / 2}
    stages.append(Stage(Message(f"endplate.case_{case if bending else 'centric'}", **facts), working.take()))

    one_row = values["h_m"] <= 2 / 3 * values["h_e"]
    verification = _resistance(working, one_row, source)
    facts = {"h_m": values["h_m"], "limit": 2 / 3 * values["h_e"]}
    title = Message("endplate.one_row" if one_row else "endplate.all_bolts", **facts)
    return EndPlate(
        *(working.rules, given, layer, (), tuple(working.warnings), tuple(working.notes)),
        stages=(*stages, Stage(title, verification.steps)),
        verification=verification,
        case=case,
        one_row=one_row,
        z0=values.get("z_0"),
        F=values.get("F", 0.0),
        h_m=values["h_m"],
        S=values["S"],
        sigma_Ed=values["sigma_Ed"],
        sigma_Rd=values.get("sigma_Rd"),
    )


def _acting_stress(working: Working, case: str, source: Wordable) -> None:
    if case == "b":
        working.compute("bolt_tension", "F", formulas.BOLT_TENSION, "kN", source)
    working.compute("h_m", "h_m", formulas.HEIGHT[case], "mm", source)
    working.compute("sigma_exist", "sigma_Ek", formulas.STRESS[case], "N/mm²", source)
    working.compute("sigma_Ed", "sigma_Ed", formulas.DESIGN_STRESS, "N/mm²", source)


def _resistance(working: Working, one_row: bool, source: Wordable) -> Verification:
    values = working.values
    in_a_row = _holes_in_a_row(values["n"])
    if one_row and in_a_row != _HOLES_DRAWN:
        extended = Message("endplate.extended", source=source)
        working.compute("holes_in_row", "n_r", str(in_a_row), "", extended)
        shape_factor = working.compute("S_rectangle_holes", "S", formulas.S_ROW_OF_ANY, "", extended)
        working.warnings.append(Message("caution.bolt_rows", bolts=values["n"], count=in_a_row))
    else:
        text = formulas.S_ONE_ROW if one_row else formulas.S_ALL_BOLTS
        shape_factor = working.compute("S_rectangle_holes", "S", text, "", source)
    if not (values["h_m"] > 0 and shape_factor.value > 0):
        raise InputError("endplate.no_compressed_area", height=values["h_m"])
    if values["n"] % _ROWS:
        working.warnings.append(Message("caution.odd_bolts", bolts=values["n"]))
    values["a"], values["b"] = sorted((values["h_m"], values["b_e"]))
    if design_stress(working) is None:
        return Verification("compression", working.take())
    return working.verify("compression", "sigma_Ed", "sigma_Rd", "N/mm²", source)
