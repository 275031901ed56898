"""Expected values: ../shared/data/endplate-cases.csv, and the core datasheet's equations worked by hand."""

import csv
import math

import pytest

from tablegen.design.endplate import SYMBOLS, check_endplate
from tablegen.errors import InputError

approx = pytest.approx
JOINT = {"plate_height": 320, "plate_width": 170, "edge": 10, "thickness": 10, "bolts": 4, "hole": 20}
JOINT |= {"bolt_spacing": 200, "moment": 42, "axial": 0, "preload": 75}


def options(values):
    return " ".join(f"--{name.replace('_', '-')} {values[name]}" for name in SYMBOLS)


def test_the_published_cases(shared, run_json):
    text = (shared / "data" / "endplate-cases.csv").read_text(encoding="utf-8")
    cases = list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))
    assert [case["case"] for case in cases] == ["b", "a"]
    for case in cases:
        status, found = run_json(f"endplate {options(case)}")
        assert (status, found["passed"], found["case"]) == (0, True, case["case"])
        for key in ("z0", "F", "h_m", "S", "sigma_Ed", "sigma_Rd"):
            assert found[key] == approx(float(case[key]), abs=0.0005), key


def test_case_b_with_one_row_by_hand():
    result = check_endplate(**JOINT)
    # 300 kN and 30 kNm on 150 × 300: z0 = 75, F = −75 + 112.5, h_m = 300 − 52500 / 337.5.
    assert (result.case, result.one_row) == ("b", True)
    assert (result.z0, result.F, result.h_m) == approx((75, 37.5, 1300 / 9))
    assert result.sigma_Ed == approx(1.4 * 337_500 / (150 * 1300 / 9))
    assert approx((150 * 1300 / 9 - 200 * math.pi) / (20 * (1300 / 9 + 150 + 20 * math.pi))) == result.S


def test_without_a_moment_all_is_in_compression(run_json):
    status, found = run_json(f"endplate {options(JOINT | {'moment': 0})}")
    assert (status, found["case"], found["z0"], found["F"], found["h_m"]) == (0, "a", None, 0, 300)
    assert found["sigma_Ed"] == approx(1.4 * 300_000 / 45_000)
    assert found["S"] == approx((45_000 - 400 * math.pi) / (10 * (900 + 80 * math.pi)))


def test_a_negative_moment_mirrors_the_plate():
    upright, mirrored = check_endplate(**JOINT), check_endplate(**JOINT | {"moment": -42})
    assert (mirrored.h_m, mirrored.sigma_Ed, mirrored.S) == (upright.h_m, upright.sigma_Ed, upright.S)
    assert "mirrored" in str(mirrored.notes[0])


def test_the_cases_meet_at_the_edge_of_the_kern():
    below, above = (check_endplate(**JOINT | {"moment": moment}) for moment in (20.9999, 21.0001))
    assert (below.case, above.case) == ("a", "b")
    assert below.sigma_Ed == approx(above.sigma_Ed, rel=1e-4)


def test_too_much_moment_fails(run_json):
    status, found = run_json(f"endplate {options(JOINT | {'moment': 90})}")
    assert (status, found["passed"]) == (1, False)
    assert found["sigma_Ed"] > found["sigma_Rd"]


def test_a_layer_below_the_smallest_cut_gets_no_resistance(run_json):
    status, found = run_json(f"endplate {options(JOINT | {'plate_width': 110})}")
    assert (status, found["passed"], found["sigma_Rd"]) == (1, False, None)
    assert found["breaches"][0]["limit"] == "100 ≤ a ≤ 1200"


def test_the_compressed_row_counts_its_own_holes():
    # The same preload in all as above, and so the same height, with four holes in the row.
    result, height = check_endplate(**JOINT | {"bolts": 8, "preload": 37.5}), 1300 / 9
    assert approx((150 * height - 400 * math.pi) / (10 * (2 * height + 300 + 80 * math.pi))) == result.S
    assert "extended" in str(result.warnings[0])


def test_more_bolts_than_the_method_draws_are_warned_of():
    assert not check_endplate(**JOINT).warnings
    assert "6 bolts" in str(check_endplate(**JOINT | {"bolts": 6, "preload": 50}).warnings[0])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"axial": 420}, "not in compression"),
        ({"preload": 0}, "not in compression"),
        ({"preload": -75}, "from 0"),
        ({"edge": 85}, "leaves no layer"),
        ({"hole": 150}, "do not fit"),
        ({"bolt_spacing": 290}, "at most 280 mm"),
        ({"bolt_spacing": 20}, "above 20 mm"),
        ({"bolt_spacing": 60, "moment": 900}, "compressed area"),
        ({"bolts": 1}, "whole number from 2"),
        ({"thickness": 12}, "5, 10, 15 or 20"),
        ({"moment": math.inf}, "finite"),
        ({"product": "s65"}, "Use core"),
    ],
)
def test_net_tension_and_impossible_geometry_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        check_endplate(**JOINT | change)
