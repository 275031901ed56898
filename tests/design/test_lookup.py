"""Expected values: the S 65 and core datasheets' tables, and the approvals' formulas worked by hand."""

import math
import subprocess
import sys
from datetime import date
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen.catalog.loader import load_product
from tablegen.design.lookup import lookup
from tablegen.errors import InputError
from tablegen.generate.tables import generate
from tablegen.numbers import round_printed

approx = pytest.approx


def keys(messages):
    return [message.key.split(".")[1] for message in messages]


def test_exact_and_interpolated_values_with_the_cells_used(run_json):
    status, found = run_json("lookup s65 --width 165 --length 187,5 --thickness 15")
    shape_factor = 165 * 187.5 / (30 * 352.5)
    assert status == 0
    assert (found["S"], found["sigma_Rd"]) == approx((shape_factor, 4 * shape_factor))
    assert found["F_Rd"] == approx(4 * shape_factor * 165 * 187.5 / 1000)
    assert (found["alpha"], found["alpha_length"]) == approx((40, 36))
    # Published: 11,1 and 11,9 in row 160; 11,7 and 12,4 in row 175; rotations 40,0 and 38,6.
    assert [cell["printed"] for cell in found["interpolated"]["cells"]] == [11.1, 11.9, 11.7, 12.4, 40, 38.6]
    assert found["interpolated"]["sigma_Rd"] == approx(11.5 * 2 / 3 + 12.05 / 3)
    assert found["interpolated"]["alpha"] == approx(40 - 1.4 / 3)


def test_interpolated_rotation_above_the_formula_is_warned_of():
    found = lookup("s65", width=225, length=100, thickness=10)
    assert (found.alpha, found.interpolated.alpha) == approx((20, 20.25))
    assert "interpolation_above" in keys(found.warnings)
    assert "interpolation_above" not in keys(lookup("s65", width=130, length=100, thickness=10).warnings)


def test_the_table_is_turned_where_only_that_fits():
    found = lookup("s65", width=100, length=550, thickness=20)
    assert found.interpolated.sigma_Rd == 8.5  # published in row 550, column 100
    assert found.interpolated.alpha == 40


@pytest.mark.parametrize(
    "bearing",
    [
        {"width": 200, "length": 700, "thickness": 20},  # beyond the last row and column
        {"width": 77, "length": 78, "thickness": 15},  # either way round, between a dash at 70 and 80
        {"width": 260, "strip": True, "thickness": 20},
        {"width": 127, "strip": True, "thickness": 25},  # the strip table has a dash at 120
        {"diameter": 200, "thickness": 15},
        {"width": 200, "length": 200, "thickness": 15, "holes": 1, "hole": 20},
    ],
)
def test_no_interpolation_outside_the_table_or_across_a_dash(bearing):
    found = lookup("s65", **bearing)
    assert found.sigma_Rd
    assert found.interpolated.sigma_Rd is None


def test_a_strip_is_read_from_the_strip_table():
    found = lookup("s65", width=85, strip=True, thickness=15)
    assert found.F_Rd == approx(4 * 85 / 30 * 85)
    assert found.interpolated.F_Rd == approx((853 + 1080) / 2)
    assert "interpolation_above" in keys(found.warnings)


@pytest.mark.parametrize("name", ["s65", "core", "pyramid", "cibatur"])
def test_at_a_tables_own_sizes_the_lookup_rounds_to_the_table(name):
    bearing = load_product(name)
    for table in generate(bearing).tables:
        for cell in table.cells.iter_rows(named=True):
            size = {"width": cell["width"], "length": cell["length"], "strip": cell["layout"] == "strip"}
            if cell["axes"] == "elements":
                size = {"width": 500, "length": 500, "elements": cell["width"] * cell["length"]}
            elif bearing.counts_elements:
                size["elements"] = 26
            if not size["length"] and not size["strip"]:
                size["length"] = max(table.lengths[len(table.lengths) // 3 :][:1] or [cell["width"]])
            found = lookup(bearing, thickness=cell["thickness"], variant=cell["variant"], **size)
            exact = getattr(found, cell["quantity"])
            if cell["state"] == "withheld":
                assert exact is None, cell
            elif exact is not None or cell["quantity"] != "alpha":
                assert round_printed(exact, cell["decimals"]) == cell["printed"], cell
                if cell["axes"] == "mm":
                    assert getattr(found.interpolated, cell["quantity"]) == cell["printed"], cell


def test_a_round_pad_carries_load_on_its_inscribed_square():
    found, side = lookup("s65", diameter=200, thickness=15), 200 / math.sqrt(2)
    assert approx(side / (4 * 15)) == found.S
    assert found.F_Rd == approx(4 * found.S * side**2 / 1000)
    assert found.alpha == approx(450 * 15 / 200)


def test_holes_reduce_the_area_and_leave_their_distances_to_the_engineer():
    found = lookup("s65", width=150, length=200, thickness=15, holes=2, hole=20)
    area = 150 * 200 - 2 * math.pi * 100
    assert approx(area / (30 * 350 + 15 * math.pi * 40)) == found.S
    assert found.F_Rd == approx(4 * found.S * area / 1000)
    assert sorted(keys(found.open_limits)) == ["open_hole_edge", "open_hole_spacing"]
    placed = lookup(
        "s65", width=150, length=200, thickness=15, holes=2, hole=20, hole_edge=20, hole_spacing=60
    )
    assert placed.permitted
    assert not placed.open_limits


def test_the_approval_caps_the_datasheets_round_pad_with_a_hole():
    found = lookup("s65", diameter=105, thickness=10, holes=1, hole=28)
    side = 105 / math.sqrt(2)
    square = (side**2 - math.pi * 14**2) / (4 * side * 10 + math.pi * 28 * 10)
    assert 4.03 * square**1.16 < 4 * (105 - 28) / (4 * math.sqrt(2) * 10)
    assert found.sigma_Rd == approx(4.03 * square**1.16)
    assert "approval_governs" in keys(found.warnings)


@given(st.integers(80, 300), st.sampled_from([10, 15, 20]), st.integers(1, 3), st.integers(5, 50))
def test_the_datasheet_basis_never_gives_more_than_the_approval(diameter, thickness, holes, hole):
    bearing = {"diameter": diameter, "thickness": thickness, "holes": holes, "hole": min(hole, diameter / 3)}
    found, approved = lookup("s65", **bearing), lookup("s65", basis="approval", **bearing)
    assert found.permitted == approved.permitted
    assert (found.sigma_Rd or 0) <= (approved.sigma_Rd or 0)


@pytest.mark.parametrize(
    ("arguments", "reason", "nearest"),
    [
        ("s65 --width 70 --length 200 --thickness 15", "t ≤ a / 5", (75, 200)),
        ("s65 --width 400 --length 500 --thickness 10", "t ≥ a / 30", (300, 500)),
        ("s65 --width 60 --length 80 --thickness 10", "a ≥ 70", (70, 80)),
        ("s65 --width 55 --length 95 --thickness 10", "a ≥ 70", (55, 100)),
        ("s65 --width 40 --strip --thickness 10", "t ≤ a / 5", (50, None)),
        ("s65 --width 400 --length 400 --thickness 20 --holes 5 --hole 20", "n_h ≤ 4", (400, 400)),
        ("s65 --width 400 --length 400 --thickness 20 --holes 1 --hole 60", "d ≤ 50", (400, 400)),
        ("s65 --width 200 --strip --thickness 20 --holes 1 --hole 20", "no design value", (200, None)),
        ("core --width 90 --length 1300 --thickness 10", "100 ≤ a ≤ 1200", (100, 1200)),
        ("core --diameter 200 --thickness 10", "only rectangles and strips", (200, 200)),
        ("pyramid --variant 40 --width 100 --length 220 --holes 1 --hole 45", "no room", (113, 220)),
        ("cibatur --variant 50 --width 200 --length 200 --elements 9", "n ≥ 16", (200, 200)),
    ],
)
def test_a_size_that_is_not_permitted_gets_no_value(run_json, arguments, reason, nearest):
    status, found = run_json(f"lookup {arguments}")
    assert status == 1
    assert reason in found["breaches"][0]["message"]
    assert found["breaches"][0]["source"]
    assert (found["nearest"]["width"], found["nearest"]["length"]) == nearest
    assert [found[key] for key in ("S", "sigma_Rd", "F_Rd", "alpha")] == [None] * 4
    assert found["interpolated"]["sigma_Rd"] is None


@given(st.integers(20, 700), st.integers(20, 700), st.sampled_from([10, 15, 20]))
def test_no_permitted_size_is_nearer_than_the_nearest(width, length, t):
    def permitted(a, b):  # approval Z-16.32-474, 2.1.1 and Table 1
        a, b = sorted((a, b))
        return 5 * t <= a <= 30 * t and (a >= 70 or (t == 10 and b >= 100)) and a * b >= 2.5 * t * (a + b)

    found = lookup("s65", width=width, length=length, thickness=t)
    assert found.permitted == permitted(width, length)
    if not found.permitted:
        edges = (50, 70, 100, 5 * t, 30 * t)
        best = (plan for plan in product((width, *edges), (length, *edges)) if permitted(*plan))
        nearest = found.nearest.width, found.nearest.length
        assert permitted(*nearest)
        assert math.dist(nearest, (width, length)) == approx(min(math.dist(p, (width, length)) for p in best))


def test_cibatur_goes_by_spring_elements():
    found = lookup("cibatur", variant="56", width=200, length=500, elements=12)
    assert found.sigma_Rd == approx(0.9 * 12**0.21)
    assert (found.S, found.alpha_length) == (None, 30)
    assert "thickness_assumed" in keys(found.warnings)
    few = lookup("cibatur", variant="56", width=200, strip=True, thickness=30, elements=12)
    assert few.interpolated.F_Rd is None  # the strip table holds for more than 25


def test_what_is_not_stated_or_not_approved_is_said():
    found = lookup("core", width=100, length=100, thickness=5)
    assert (found.sigma_Rd, found.alpha) == (42, None)
    assert "unapproved_thickness" in keys(found.warnings)


@pytest.mark.parametrize(("day", "expired"), [(date(2026, 5, 21), False), (date(2026, 5, 22), True)])
def test_an_approval_that_has_run_out_is_warned_of(day, expired):
    found = lookup("s65", width=100, length=100, thickness=10, as_of=day)
    assert ("approval_expired" in keys(found.warnings)) == expired


@pytest.mark.parametrize(
    ("arguments", "allowed"),
    [
        ("s65 --width 0 --length 100 --thickness 10", "above zero"),
        ("s65 --width 100 --length -5 --thickness 10", "above zero"),
        ("s65 --width 1e300 --length 100 --thickness 10", "0.001 to 1000000"),
        ("s65 --width nan --length 100 --thickness 10", "finite number"),
        ("s65 --width 100 --length 100 --thickness 12", "10, 15, 20, 25 or 30 mm"),
        ("s65 --width 100 --length 100", "10, 15, 20, 25 or 30 mm"),
        ("s65 --width 100 --thickness 10", "--strip"),
        ("s65 --width 100 --length 100 --strip --thickness 10", "--strip"),
        ("s65 --width 100 --length 100 --thickness 10 --hole 20", "--holes"),
        ("s65 --width 100 --length 100 --thickness 10 --holes 1,5 --hole 20", "whole number"),
        ("s65 --width 100 --length 100 --thickness 10 --holes 4 --hole 60", "do not fit"),
        ("s65 --width 100 --length 100 --thickness 10 --elements 9", "no spring elements"),
        ("pyramid --width 100 --length 100", "40 (compressive strain 40 %) or 51"),
        ("cibatur --variant 40 --width 200 --strip", "--elements"),
        ("cibatur --variant 50 --width 200 --strip --elements 30 --thickness 30", "62.8 mm"),
    ],
)
def test_impossible_input_is_told_what_is_allowed(run, arguments, allowed):
    status, out, err = run("lookup", *arguments.split())
    assert (status, out) == (2, "")
    assert allowed in err


@pytest.mark.parametrize("width", [math.nan, math.inf, "100", True])
def test_the_function_refuses_what_is_no_finite_number(width):
    with pytest.raises(InputError, match="finite number above zero"):
        lookup("s65", width=width, length=100, thickness=10)


def test_a_lookup_loads_no_heavy_library():
    script = (
        "import sys; from tablegen.cli import run;"
        "run('lookup s65 --width 165 --length 240 --thickness 15'.split());"
        "sys.exit(str({'polars', 'jinja2', 'rich', 'numpy', 'typst', 'openpyxl'} & {*sys.modules} or ''))"
    )
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", script], capture_output=True, check=False)
    assert b"N/mm" in done.stdout
    assert not done.stderr.strip()
