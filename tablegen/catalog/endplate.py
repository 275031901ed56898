"""The formulas of the end-plate method, which a check works through and a datasheet prints.

Lengths are mm, forces kN and moments kNmm, all characteristic. Compression is negative.
"""

from typing import NamedTuple

LAYER_HEIGHT, LAYER_WIDTH = "h_p - 2 * d_r", "b_p - 2 * d_r"
ZERO_LINE = "(n * F_s - N) / (12 * M_y) * h_e^2"
BOLT_TENSION = "(N - n * F_s) / h_e * (h_e / 2 - z_0) + 6 * M_y / h_e^3 * (h_e^2 / 4 - z_0^2)"
HEIGHT = {"a": "h_e + 2 * M_y / (N - n * F_s)", "b": "h_e + (2 * M_y - F * e_2) / (N - n * F_s - F)"}
STRESS = {
    "a": "1000 * (N - n * F_s)^2 / (b_e * (h_e * (N - n * F_s) + 2 * M_y))",
    "b": "1000 * (N - n * F_s - F)^2 / (b_e * (h_e * (N - n * F_s - F) + 2 * M_y - F * e_2))",
}
DESIGN_STRESS = "gamma_F * abs(sigma_Ek)"
S_ONE_ROW = "(h_m * b_e - pi * d^2 / 2) / (2 * t * (h_m + b_e + pi * d))"
S_ROW_OF_ANY = "(h_m * b_e - n_r * pi * d^2 / 4) / (t * (2 * h_m + 2 * b_e + n_r * pi * d))"
S_ALL_BOLTS = "(h_m * b_e - n * pi * d^2 / 4) / (t * (2 * h_m + 2 * b_e + n * pi * d))"


class Line(NamedTuple):
    name: str  # of the step
    symbol: str
    formula: str
    unit: str
    when: str = ""


_CASE = {"a": "z_0 > h_e / 2", "b": "z_0 <= h_e / 2"}
METHOD = (
    Line("h_e", "h_e", LAYER_HEIGHT, "mm"),
    Line("b_e", "b_e", LAYER_WIDTH, "mm"),
    Line("z_0", "z_0", ZERO_LINE, "mm"),
    Line("bolt_tension", "F", BOLT_TENSION, "kN", _CASE["b"]),
    *(Line("h_m", "h_m", HEIGHT[case], "mm", when) for case, when in _CASE.items()),
    *(Line("sigma_exist", "sigma_Ek", STRESS[case], "N/mm²", when) for case, when in _CASE.items()),
    Line("sigma_Ed", "sigma_Ed", DESIGN_STRESS, "N/mm²"),
    Line("S_rectangle_holes", "S", S_ROW_OF_ANY, "", "h_m <= 2 * h_e / 3"),
    Line("S_rectangle_holes", "S", S_ALL_BOLTS, "", "h_m > 2 * h_e / 3"),
)
VARIABLES = (
    *("h_p", "b_p", "d_r", "t", "n", "n_r", "d", "e_2", "F_s", "N", "M_y", "gamma_F"),
    *dict.fromkeys(line.symbol for line in METHOD),
)
