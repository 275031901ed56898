"""Expected values: the S 65 datasheet's design example, and the approvals' clause 3.2 worked by hand."""

import math

import pytest

from tablegen.design.check import check
from tablegen.errors import InputError, ProductError
from tablegen.export.steps import step_lines

approx = pytest.approx
EXAMPLE = "check s65 --width 160 --length 370 --thickness 15 --load 826 --rotation 19 --shear 6,2"
PAD = {"width": 160, "length": 370, "thickness": 15}


def ratios(result):
    return {each.name: each.utilisation for each in result.verifications}


def remarks(result):
    return {message.key.split(".")[1] for message in result.warnings + result.notes}


def forces(result):
    return {(step.symbol, step.unit): step.value for step in result.forces}


def test_the_datasheets_example_line_by_line():
    result = check("s65", **PAD, load=826, rotation=19, shear=6.2)
    lines = {line.symbol: (line.numbers, line.result) for line in step_lines(result.steps, "en")}
    assert lines["S"] == ("160 · 370 / (2 · 15 · (160 + 370))", "3.723")
    assert lines["σRd"] == ("min(4 · 3.723, 14) = min(14.89, 14)", "14")  # 14,8 there, from S = 3,7
    assert lines["F_Rd"] == ("14 · 59200 / 1000", "828.8")
    assert lines["αb,obl"] == ("", "10")
    assert lines["αb,un"] == ("625 / 160", "3.9")
    assert lines["αb"] == ("19 + 10 + 3.9", "32.9")
    assert lines["αb,max"] == ("min(450 · 15 / 160, 40) = min(42.2, 40)", "40")
    assert lines["u_max"] == ("0.6 · (15 − 2)", "7.8")
    assert lines["F_Ek,min"] == ("826 / 1.4", "590")


def test_the_example_passes_with_the_contracts_flags(run_json):
    status, found = run_json(EXAMPLE)
    assert (status, found["passed"], found["governing"]) == (0, True, "compression")
    assert found["utilisation"] == approx(826 / 828.8)
    assert {each["name"]: each["utilisation"] for each in found["checks"]} == approx(
        {
            "compression": 826 / 828.8,
            "rotation_width": 32.90625 / 40,
            "shear": 6.2 / 7.8,
            "sliding": 59.2 / 590,
        }
    )
    assert {force["name"]: force["value"] for force in found["forces"]} == approx(
        {"Z_a": 1.5 * 826 * 15 / 370, "Z_b": 1.5 * 826 * 15 / 160}
    )
    assert {"min-load-assumed", "other-axis"} <= {note["rule"] for note in found["notes"]}
    assert any("Positional stability" in duty for duty in found["to_verify"])


@pytest.mark.parametrize(
    ("change", "failing"),
    [
        ({"load": 828.81}, "compression"),
        ({"rotation": 26.1}, "rotation_width"),
        ({"rotation": -26.1}, "rotation_width"),
        ({"rotation_length": 6.6}, "rotation_length"),
        ({"rotation": 24, "rotation_length": 3}, "rotation_resultant"),
        ({"shear": -7.81}, "shear"),
        ({"min_load": 59}, "sliding"),
        ({"min_load": 0}, "sliding"),
        ({"load": 80}, "sliding"),  # 1.35 N/mm² by design, and 0.97 characteristic
    ],
)
def test_each_verification_can_fail_alone(change, failing):
    result = check("s65", **PAD, **{"load": 826, "rotation": 19, "shear": 6.2} | change)
    assert [each.name for each in result.verifications if each.status == "failed"] == [failing]
    assert (result.status, result.governing.name) == ("failed", failing)


def test_a_demand_that_equals_the_resistance_passes():
    assert check("s65", **PAD, load=828.8, rotation=26.09375, shear=7.8, min_load=59.2).passed


def test_a_narrow_failure_never_reads_as_one(run):
    status, out, _ = run(*EXAMPLE.replace("826", "828,81").split())
    assert status == 1
    assert "1.001" in out


def test_nothing_to_resist_is_still_json(run_json):
    status, found = run_json(f"{EXAMPLE} --min-load 0")
    assert (status, found["utilisation"], found["governing"]) == (1, None, "sliding")


def test_each_axis_has_its_own_limit_and_halving_concerns_only_the_unevenness():
    result = check(
        "s65",
        width=300,
        length=200,
        thickness=20,
        load=99,
        rotation=5,
        rotation_length=8,
        halve_unevenness=True,
    )
    across_width, across_length = 15 + 312.5 / 200, 18 + 312.5 / 200
    assert ratios(result)["rotation_width"] == approx(across_width / 30)
    assert ratios(result)["rotation_length"] == approx(across_length / 40)
    assert ratios(result)["rotation_resultant"] == approx(math.hypot(across_width, across_length) / 40)


def test_a_round_pads_resultant_tilts_its_diameter():
    result = check("s65", diameter=250, thickness=10, load=99, rotation=1, rotation_length=1)
    assert ratios(result)["rotation_width"] == approx(13.5 / 18)
    assert ratios(result)["rotation_resultant"] == approx(13.5 * math.sqrt(2) / 18)


def test_without_a_rotation_the_allowances_still_act():
    result = check("pyramid", variant="40", width=300, length=200, load=100)
    assert ratios(result)["allowances"] == approx((10 + 625 / 200) / (2500 / 200))
    assert not result.passed
    assert "allowances_only" in remarks(result)


def test_an_axis_that_the_allowances_alone_would_exceed_is_warned_of():
    result = check("s65", width=100, length=500, thickness=10, load=100, rotation=5)
    assert result.passed
    assert "other_axis_exceeded" in remarks(result)


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        ("core --thickness 10 --rotation 1", "rotation_width"),
        ("core --thickness 10 --shear 1", "shear"),
        ("s65 --thickness 10 --basis approval --shear 1", "shear"),
        ("pyramid --variant 51 --min-load 50", "sliding"),
        ("pyramid --variant 51 --shear 1 --stiffness 2", "horizontal_force"),
    ],
)
def test_a_check_without_a_formula_is_not_a_pass(run_json, arguments, name):
    status, found = run_json(f"check {arguments} --width 150 --length 150 --load 100")
    assert (status, found["passed"], found["status"]) == (1, False, "not_verified")
    assert {each["name"]: each["status"] for each in found["checks"]}[name] == "not_verified"


def test_a_product_without_rotation_passes_on_compression_and_says_so():
    result = check("core", width=100, length=100, thickness=10, load=300)
    assert result.passed
    assert ratios(result) == approx({"compression": 30 / (16.2 * 2.5**0.75)})
    assert {"no_rotation", "no_transverse_force"} <= remarks(result)


def test_a_strips_forces_are_per_metre():
    for basis in ("datasheet", "approval"):
        result = check("s65", basis=basis, width=100, strip=True, thickness=10, load=1000)
        assert forces(result) == approx({("Z_a", "kN"): 15, ("Z_b", "kN/m"): 150})
    result = check("s65", width=100, strip=True, thickness=10, load=1000, shear=2, stiffness=3)
    assert ratios(result)["compression"] == approx(1000 / 1400)
    assert forces(result)["H_d", "kN/m"] == approx(3 * 2 * 100_000 / 20_000)


def test_a_round_pad_takes_horizontal_force_on_its_actual_base():
    result = check("s65", diameter=200, thickness=15, load=100, shear=4, stiffness=2, min_load=50)
    base = math.pi * 100**2
    assert forces(result) == approx(
        {("H_d", "kN"): 8 * base / 20_000, ("Z", "kN"): 1.5 * 5 * 200 * 15 / 1000}
    )
    assert ratios(result)["sliding"] == approx(base / 50_000)


def test_with_holes_the_approvals_greater_transverse_force_is_used():
    result = check("s65", width=200, length=200, thickness=15, holes=1, hole=40, load=300)
    stress = 300_000 / (40_000 - math.pi * 400)
    assert forces(result)["Z_a", "kN"] == approx(1.5 * stress * 200 * 15 / 1000)


def test_cibaturs_transverse_force_is_that_of_one_element():
    result = check("cibatur", variant="56", width=200, length=300, thickness=30, elements=12, load=60)
    assert forces(result) == approx({("Z_o", "kN"): 2.67 * 60 / (12 * math.pi)})


def test_a_size_that_is_not_permitted_is_not_checked(run_json):
    status, found = run_json("check s65 --width 70 --length 200 --thickness 15 --load 1")
    assert (status, found["passed"], found["utilisation"], found["checks"]) == (1, False, None, [])


def test_another_product_borrows_no_allowances(plain):
    result = check(plain, width=100, length=100, load=50, rotation=10, halve_unevenness=True)
    assert ratios(result) == approx({"compression": 5 / (9.75 / 0.85), "rotation_width": 10 / 20})
    assert {"no_allowances", "not_halved"} <= remarks(result)


@pytest.mark.parametrize(
    ("actions", "message"),
    [
        ({"load": None}, "--load"),
        ({"load": -100}, "above zero"),
        ({"load": 100, "rotation": math.nan}, "finite"),
        ({"load": 100, "min_load": 101}, "cannot exceed"),
        ({"load": 100, "stiffness": 2}, "--shear"),
    ],
)
def test_impossible_actions_are_refused(actions, message):
    with pytest.raises(InputError, match=message):
        check("s65", **PAD, **actions)


def test_what_looks_like_a_thousands_separator_is_refused_or_pointed_out(run):
    status, _, err = run(*EXAMPLE.replace("826", "1.200").split())
    assert (status, "Write 1200" in err) == (2, True)
    status, _, err = run(*EXAMPLE.replace("826", "825.125").split())
    assert (status, "read as the decimal number 825.125" in err) == (0, True)


def test_a_formula_that_turns_negative_is_a_fault_and_never_a_pass(plain):
    unevenness = '[datasheet.unevenness]\nformula = "10 - a"\nsource = "a slip"\n'
    plain.write_text(plain.read_text(encoding="utf-8") + unevenness, encoding="utf-8")
    with pytest.raises(ProductError, match=r"datasheet\.unevenness: the formula gives -90 .* a = 100"):
        check(plain, width=100, length=200, load=10, rotation=100)


def test_a_rotation_that_looks_like_radians_and_a_day_before_the_approval_are_warned_of(run_json):
    _, result = run_json(EXAMPLE.replace("--rotation 19", "--rotation 0,019") + " --as-of 2021-08-19")
    assert {each["rule"] for each in result["warnings"]} == {"tiny-rotation", "approval-not-yet"}
