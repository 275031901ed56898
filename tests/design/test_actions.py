"""Load combinations, shear in two directions, edge contact and curves, each worked by hand."""

import math

import pytest
from pypdf import PdfReader

from tablegen.design.check import check
from tablegen.design.sizing import find_sizes
from tablegen.errors import InputError
from tablegen.export.verdict import verdict
from tests.design.test_check import PAD, forces, ratios, remarks

approx = pytest.approx
CURVES = """
[datasheet.shear]
formula = "0.6 * t"
source = "datasheet"

[datasheet.horizontal_force]
formula = "c_s * u * A_E / 20000"
source = "datasheet"

[[curves.deflection]]
when = "S > 3"
points = [[0, 0], [10, 9]]
source = "figure 1"

[[curves.deflection]]
points = [[1, 0.5], [4, 2], [8, 3]]
source = "figure 2"

[[curves.stiffness]]
points = [[2, 1], [6, 3]]
source = "figure 3"
"""


@pytest.fixture
def curved(plain):
    plain.write_text(plain.read_text("utf-8").replace("format = 1", "format = 2") + CURVES, "utf-8")
    return plain


def test_unevenness_is_that_of_the_short_side_whichever_tilts():
    result = check("s65", width=300, length=100, thickness=15, load=200, rotation=10)
    assert (result.status, result.utilisation) == ("failed", approx((10 + 10 + 625 / 100) / (450 * 15 / 300)))


def test_permanent_and_variable_loads_are_factored_and_the_permanent_resists_sliding(run_json):
    _, found = run_json(
        "check s65 --width 160 --length 370 --thickness 15 --permanent 400 --variable 190 --shear 6"
    )
    checks = {each["name"]: each["utilisation"] for each in found["checks"]}
    assert (found["load"], checks["compression"], checks["sliding"]) == approx((825, 825 / 828.8, 59.2 / 400))
    assert "min-load-assumed" not in str(found["notes"])
    assert not check("s65", **PAD, permanent=59, variable=400, shear=1).passed
    assert check("s65", **PAD, permanent=400, variable=100, gamma_g=1.2, gamma_q=1.6).actions.load == approx(
        640
    )
    assert ratios(check("s65", **PAD, permanent=400, min_load=100))["sliding"] == approx(0.592)


def test_the_resultant_of_both_shear_deformations_is_checked():
    result = check("s65", **PAD, load=500, shear=-4.8, shear_length=6.4, stiffness=2)
    assert (result.status, ratios(result)["shear"]) == ("failed", approx(8 / 7.8))
    assert forces(result)["H_d", "kN"] == approx(2 * 8 * 59_200 / 20_000)
    assert ratios(check("s65", **PAD, load=500, shear_length=3.9))["shear"] == approx(0.5)
    sizes = find_sizes("s65", load=500, shear=4.8, shear_length=6.4).options
    assert min(each.bearing.size.thickness for each in sizes) == 20


def test_edge_contact_at_the_corner_of_the_member():
    given = {"load": 500, "rotation": 19, "deflection": 6, "member_edge": 40}
    # 32.906 ‰ over 80 + 40 mm, and the allowances of 13.906 ‰ over 185 + 40 mm.
    assert ratios(check("s65", **PAD, **given))["edge_contact"] == approx((6 + 3.94875 + 3.12890625) / 15)
    wide = check("s65", **PAD, **given, member_edge_length=200)
    assert (wide.status, wide.utilisation) == ("failed", approx((6 + 3.94875 + 5.35390625) / 15))
    strip = check("s65", width=100, strip=True, thickness=10, **given)
    assert ratios(strip)["edge_contact"] == approx((6 + 0.03525 * 90) / 10)


@pytest.mark.parametrize(
    ("given", "remains"), [("", True), ("--member-edge 40", True), ("--member-edge 40 --deflection 4", False)]
)
def test_edge_contact_is_a_duty_until_it_is_checked(run, run_json, given, remains):
    command = f"check s65 --width 160 --length 370 --thickness 15 --load 500 {given}"
    for text in (run(*command.split())[1], " ".join(run_json(command)[1]["to_verify"])):
        assert ("No edge contact" in text) == remains and "Positional stability" in text


@pytest.mark.parametrize(("first", "remains"), [(";", True), ("40;4", False)])
def test_edge_contact_is_a_duty_while_a_load_case_lacks_it(run_json, saved, first, remains):
    path = saved(f"pos;size;load;member edge;deflection\nA;160x370x15;100;{first}\nA;;800;40;4\n")
    report = path.with_suffix(".pdf")
    listed = run_json("check s65 --schedule", path, "--report", report)[1]["to_verify"]
    for text in (" ".join(listed), " ".join(page.extract_text() for page in PdfReader(report).pages)):
        assert ("No edge contact" in text) == remains


def test_edge_contact_without_a_deflection_is_no_pass():
    result = check("s65", **PAD, load=500, member_edge=40)
    assert (result.status, "no_deflection" in remarks(result)) == ("not_verified", True)


def test_curves_are_interpolated_at_the_acting_stress(curved):
    result = check(curved, width=100, length=100, load=50, rotation=10, shear=2, member_edge=50)
    assert result.deflection == approx(2.25)  # 5 N/mm² on the second curve, since S = 2.5
    assert ratios(result)["edge_contact"] == approx((2.25 + 1) / 10)
    assert forces(result) == approx({("H_d", "kN"): 2.5 * 2 * 10_000 / 20_000})
    assert check(curved, width=100, length=100, load=80).deflection == approx(3)
    assert check(curved, width=200, length=200, load=200).deflection == approx(4.5)
    assert forces(check(curved, width=100, length=100, load=50, shear=2, stiffness=7))["H_d", "kN"] == approx(
        7
    )


@pytest.mark.parametrize("load", [9.9, 80.1])
def test_curves_are_never_extrapolated(curved, load):
    result = check(curved, width=100, length=100, load=load, shear=2, member_edge=50)
    assert (result.status, result.deflection, forces(result)) == ("not_verified", None, {})
    assert "beyond_curve" in remarks(result)


def test_a_core_strip_says_what_its_longest_piece_carries(run):
    piece = 16.2 * (100 * 1200 / (2 * 15 * 1300)) ** 0.75 * 120
    bearing = check("core", width=100, strip=True, thickness=15, load=100).bearing
    assert bearing.longest_piece == approx((1200, piece, piece / 1.2))
    status, out, _ = run(
        *["check", "core", "--width", "100", "--strip", "--thickness", "15", "--load", "3900"]
    )
    assert (status, "pieces end at 1200 mm" in out) == (1, True)
    assert out.splitlines()[-1].startswith("Failed: Compression of the longest piece.")
    strip = {"width": 100, "strip": True, "thickness": 15}
    assert check("core", **strip, load=3900).utilisation == approx(3900 * 1.2 / piece)
    assert check("core", **strip, load=piece / 1.2).passed
    assert find_sizes("core", shape="strip", thickness=15, load=3900).options[0].bearing.size.width == 110
    assert check("s65", width=100, strip=True, thickness=15, load=100).bearing.longest_piece is None


@pytest.mark.parametrize(
    ("actions", "message"),
    [
        ({"load": 100, "permanent": 50}, "either"),
        ({"variable": 50}, "--permanent"),
        ({"permanent": 50, "variable": -5}, "from 0"),
        ({"permanent": 50, "gamma_g": 0.135}, "from 1"),
        ({"load": 100, "gamma_g": 1.2}, "apply only"),
        ({"load": 100, "deflection": 3}, "--member-edge"),
        ({"load": 100, "shear_length": math.nan}, "finite"),
    ],
)
def test_contradictions_are_refused(actions, message):
    with pytest.raises(InputError, match=message):
        check("s65", **PAD, **actions)


@pytest.mark.parametrize(
    ("given", "doubt"),
    [
        ({"load": 500, "shear": 0.009}, "0.009 mm is unusually small"),
        ({"load": 500, "rotation": 5, "deflection": 4, "member_edge": 0.4}, "0.4 mm is unusually small"),
        (
            {"load": 500, "rotation": 5, "deflection": 0, "member_edge": 40},
            "Deflection: 0 mm is unusually small",
        ),
        ({"load": 500, "deflection": 4, "member_edge": 40}, "without the members' own rotation"),
        ({"permanent": 400, "variable": 300, "gamma_q": 0.15}, "1.35 and 0.15 fall short"),
        ({"permanent": 40, "variable": 300, "min_load": 100, "shear": 3}, "relies on variable load"),
        # 450 · 15 / 500 = 13.5 ‰ is less than 10 + 625 / 160 = 13.9 ‰.
        ({"load": 500, "rotation": 5, "length": 500}, "(13.9 ‰) would exceed the allowable 13.5 ‰"),
    ],
)
def test_a_pass_that_may_rest_on_a_slip_says_so_in_its_verdict(given, doubt):
    result = check("s65", **{"width": 160, "length": 370, "thickness": 15} | given)
    assert result.passed
    assert doubt in verdict(result, "en").partition("Caution:")[2]


def test_ordinary_actions_raise_no_doubt():
    actions = {
        "permanent": 400,
        "variable": 100,
        "min_load": 360,
        "rotation": 5,
        "shear": 0,
        "shear_length": 3,
    }
    result = check("s65", width=160, length=370, thickness=15, **actions, deflection=4, member_edge=0)
    assert "Caution" not in verdict(result, "en")
