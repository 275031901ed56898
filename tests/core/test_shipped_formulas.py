"""Every branch of every shipped formula, at and around its boundaries.

Expected values are the approvals' and datasheets' formulas written out here in plain Python, and where a
number is given, it is the one in the documents or in their errata.
"""

from math import pi, sqrt

import pytest

from tablegen.catalog.loader import load_product, shipped_names, shipped_products
from tablegen.catalog.rules import Size, rules_for

STEP = 1e-4
ACTIONS = {"a": 160, "b": 370, "t": 15, "D": 200, "n": 30, "A_E": 59200, "F_Ed": 826, "sigma_Ed": 12}
HOLES = {"a": 200, "b": 300, "t": 10, "D": 200, "n_h": 2, "d": 30}
WITH_HOLES = (200 * 300 - 2 * pi * 15**2) / (10 * (1000 + 2 * pi * 30))


def stress(product, basis, variant, *points):
    return [(product, basis, variant, "sigma_Rd", values, expected) for values, expected in points]


def rotation(product, basis, variant, t, constant):
    kink = constant / 40
    return [
        (product, basis, variant, "alpha", {"a": a, "t": t}, min(constant / a, 40))
        for a in (kink - 1, kink, kink + 1)
    ]


def power_law(factor, exponent, low, high, above, name="S", step=STEP):
    inside = [({name: x}, factor * x**exponent) for x in (low, low + step, high - step, high)]
    return [({name: low - step}, None), *inside, ({name: high + step}, above), ({name: 1000}, above)]


def capped_law(t, factor, exponent, cap):
    kink = (cap / factor) ** (1 / exponent)
    below = [({"t": t, "S": x}, factor * x**exponent) for x in (1.25, kink - STEP)]
    return [*below, ({"t": t, "S": kink}, cap), ({"t": t, "S": kink + STEP}, cap)]


def common(product, variant):
    rows = [("alpha_resultant", 40), ("obliquity", 10), ("unevenness", 625 / 160), ("unevenness_factor", 0.5)]
    return [(product, "approval", variant, law, ACTIONS, expected) for law, expected in rows]


CASES = [
    *stress("s65", "datasheet", None, *capped_law(10, 4, 1, 14)),
    *stress("s65", "approval", None, *power_law(4.03, 1.16, 1.25, 6.25, 33.9)),
    *stress(
        "core", "datasheet", None, *(point for t in (5, 10, 15) for point in capped_law(t, 16.2, 0.75, 42))
    ),
    *stress("core", "datasheet", None, *capped_law(20, 34.2, 0.7, 63), ({"t": 17, "S": 2}, None)),
    *stress("pyramid", "approval", "40", *power_law(1.30, 1.65, 1.54, 5.56, 22.04)),
    *stress("pyramid", "approval", "51", *power_law(2.51, 1.55, 1.54, 5.14, 31.79)),
    *stress("cibatur", "approval", "40", ({"n": 3}, None), ({"n": 4}, 0.17), ({"n": 99}, 0.17)),
    *stress("cibatur", "approval", "56", *power_law(0.9, 0.21, 4, 25, 1.77, "n", 1)),
    *stress("cibatur", "approval", "50", ({"n": 15}, None), ({"n": 16}, 0.70), ({"n": 17}, 0.70)),
    *rotation("s65", "datasheet", None, 10, 4500),
    *rotation("s65", "approval", None, 30, 13500),
    *rotation("pyramid", "approval", "51", 10.8, 2500),
    *rotation("cibatur", "approval", "40", 30, 0.5 * 30 * 1000),
    *rotation("cibatur", "approval", "50", 62.8, 0.5 * 62.8 * 1000),
    *common("s65", None),
    *common("pyramid", "40"),
    *common("cibatur", "56"),
    ("s65", "datasheet", None, "shear", ACTIONS, 7.8),
    ("s65", "datasheet", None, "min_pressure", ACTIONS, 1),
    ("s65", "datasheet", None, "horizontal_force", ACTIONS | {"c_s": 2, "u": 5}, 29.6),
    ("s65", "datasheet", None, "Z_a", ACTIONS, 1.5 * 826 * 15 / 370),
    ("s65", "datasheet", None, "Z_b", ACTIONS, 1.5 * 826 * 15 / 160),
    ("s65", "datasheet", None, "S_round_holes", HOLES | {"n_h": 1}, 170 / (4 * sqrt(2) * 10)),
    ("s65", "datasheet", None, "S_round_holes", HOLES, None),
    ("s65", "approval", None, "S_rectangle", ACTIONS, 160 * 370 / (30 * 530)),
    ("s65", "approval", None, "S_strip", ACTIONS, 160 / 30),
    ("s65", "approval", None, "S_round", ACTIONS, 100 / (sqrt(8) * 15)),
    ("s65", "approval", None, "area_round", ACTIONS, (200 / sqrt(2)) ** 2),
    ("s65", "approval", None, "S_rectangle_holes", HOLES, WITH_HOLES),
    ("s65", "approval", None, "S_round_holes", HOLES, (20000 - 450 * pi) / (10 * (800 / sqrt(2) + 60 * pi))),
    ("s65", "approval", None, "Z_a", ACTIONS, 43.2),
    ("s65", "approval", None, "Z_b", ACTIONS, 99.9),
    ("s65", "approval", None, "Z_round", ACTIONS, 54),
    ("s65", "approval", None, "shear", ACTIONS, None),
    ("core", "datasheet", None, "S_rectangle_holes", HOLES, WITH_HOLES),
    ("core", "datasheet", None, "alpha", ACTIONS, None),
    ("pyramid", "approval", "40", "S_rectangle", ACTIONS, 160 * 370 / (30 * 530)),
    ("pyramid", "approval", "40", "S_rectangle_holes", HOLES, WITH_HOLES),
    ("pyramid", "approval", "40", "Z_a", ACTIONS, 43.2),
    ("pyramid", "approval", "40", "Z_b", ACTIONS, 99.9),
    ("cibatur", "approval", "56", "Z_element", ACTIONS, 2.67 * 12 * 59200 / (30 * pi) / 1000),
]


def outcome(product, basis, variant, law, values):
    return rules_for(load_product(product), basis, variant).evaluate(law, values)


@pytest.mark.parametrize("case", CASES, ids=lambda case: "-".join(map(str, case[:4])))
def test_value(case):
    found, expected = outcome(*case[:5]), case[5]
    assert (found and found.value) == (expected and pytest.approx(expected, rel=1e-12))


def test_no_branch_is_left_out():
    reached = {(case[0], found.branch.key) for case in CASES if (found := outcome(*case[:5]))}
    for product in shipped_products():
        for basis in product.bases.values():
            assert {(product.id, branch.key) for law in basis.laws.values() for branch in law} <= reached


@pytest.mark.parametrize(
    ("product", "variant", "size", "broken"),  # clause 2.1.1 of each approval; the core datasheet's cut sizes
    [
        ("s65", None, Size("rectangle", 15, 75, 75), []),
        ("s65", None, Size("rectangle", 15, 500, 74.9), ["t ≤ a / 5"]),
        ("s65", None, Size("rectangle", 15, 70, 75), ["t ≤ a / 5", "S ≥ 1.25"]),
        ("s65", None, Size("rectangle", 10, 600, 300), []),
        ("s65", None, Size("rectangle", 10, 301, 301), ["t ≥ a / 30"]),
        ("s65", None, Size("rectangle", 10, 100, 50), []),
        ("s65", None, Size("rectangle", 10, 69, 99), ["a ≥ 70 or (t = 10 and a ≥ 50 and b ≥ 100)"]),
        ("s65", None, Size("rectangle", 12, 100, 100), ["t = 10, 15, 20, 25 or 30 mm"]),
        ("s65", None, Size("strip", 10, 50), []),
        ("s65", None, Size("round", 10, 80), []),
        ("s65", None, Size("round", 10, 79), ["D ≥ 80"]),
        ("s65", None, Size("rectangle", 10, 300, 300, None, 4, 50, 10, 100), []),
        (
            "s65",
            None,
            Size("rectangle", 10, 300, 400, None, 5, 51, 9, 101),
            ["n_h ≤ 4", "d ≤ 50", "s_h ≥ 2 · d", "e_h ≥ t"],
        ),
        ("s65", None, Size("rectangle", 10, 100, 100, None, 1, 36), ["n_h · π · d² / 4 ≤ 0.1 · A"]),
        ("core", None, Size("rectangle", 5, 100, 1200), []),
        ("core", None, Size("rectangle", 20, 99, 1201), ["100 ≤ a ≤ 1200", "b ≤ 1200"]),
        ("pyramid", "40", Size("rectangle", 10.8, 50, 100), []),
        ("pyramid", "40", Size("rectangle", 10.8, 99, 99), ["a ≥ 50 and b ≥ 100"]),
        (
            "pyramid",
            "40",
            Size("rectangle", 10.8, 99, 200, None, 1, 10, 29),
            ["n_h = 0 or a ≥ 100", "e_h ≥ 0.3 · a"],
        ),
        ("cibatur", "56", Size("rectangle", 30, 128, 128, 4), []),
        ("cibatur", "56", Size("rectangle", 30, 127, 128, 3), ["a ≥ 128 and b ≥ 128", "n ≥ 4"]),
        ("cibatur", "50", Size("rectangle", 30, 300, 300, 15), ["t = 62.8 mm", "n ≥ 16"]),
    ],
)
def test_limits(product, variant, size, broken):
    assert [
        limit.text() for limit in rules_for(load_product(product), None, variant).breaches(size)
    ] == broken


def test_the_head_of_a_shipped_file_has_all_its_names():
    for product in shipped_products():
        assert set(shipped_names(product.id)) == {product.name.en, product.name.text("de"), *product.aliases}
