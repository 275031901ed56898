"""Products of other shapes and of permissible values. Expected values are worked by hand from their files."""

import json
import re

import pytest

from tablegen.design.check import check
from tablegen.design.lookup import lookup
from tablegen.design.schedule.checking import check_schedule
from tablegen.design.sizing import find_sizes
from tablegen.errors import InputError
from tests.conftest import ROOT
from tests.design.test_calculation import pdf_text
from tests.design.test_check import ratios, remarks

approx = pytest.approx
EXAMPLES = ROOT / "docs" / "examples"
SANDWICH, FROZEN = EXAMPLES / "sandwich-q.toml", ROOT / "tests/formats/2/product.toml"
BY_ROTATION = ROOT / "tests/core/by-rotation.toml"
DESIGN_WORDS = re.compile(
    r"Design (load|value|res|stress)|Bemessungs|[σF]_?[RE]d\b|,Ed\b|H_d|1[.,]35", re.IGNORECASE
)


def test_a_table_by_shorter_side_is_read_at_that_side():
    found = lookup(SANDWICH, width=205, length=85, thickness=20)
    assert (found.sigma_Rd, found.F_Rd, found.alpha, found.u) == approx((12.75, 222.16875, 2500 / 205, 13))
    table = found.interpolated  # 12.00 and 13.50; 12.5 and 11.9; 12.4 and 13.0
    assert (table.sigma_Rd, table.alpha, table.u) == approx((12.75, 12.2, 12.7))


def test_a_list_gives_its_own_sizes_and_nothing_between():
    assert lookup(EXAMPLES / "civalit.toml", width=104, length=104).interpolated.F_Rd == approx(150)
    assert lookup(EXAMPLES / "civalit.toml", width=130, length=130).interpolated.F_Rd is None
    strip = lookup(EXAMPLES / "granor-bs.toml", width=50, strip=True)
    assert (strip.alpha, strip.interpolated.alpha, strip.interpolated.F_Rd) == approx(
        (10.8, 11, 250)
    )  # 0.011 rad
    assert {step.name: step.value for step in strip.further}["k_s"] == approx(15)


def test_a_round_pad_has_its_own_law_and_table(tmp_path):
    text = FROZEN.read_text("utf-8").replace("diameter = [200]", "diameter = [200, 250]")
    (path := tmp_path / "round.toml").write_text(text, "utf-8")
    found = lookup(path, diameter=225, thickness=10, rotation=0)
    assert (found.alpha, found.interpolated.alpha) == approx((10, (11.3 + 9) / 2))
    assert found.interpolated.F_Rd == approx((280 + 437.5) / 2)
    assert lookup(path, width=225, length=225, thickness=10).alpha == approx(2000 / 225)


def test_a_stress_that_depends_on_the_rotation_takes_that_of_the_side_that_tilts():
    pad = {"width": 100, "length": 400, "load": 200}  # S = 2, so 10 N/mm² and 400 kN without rotation
    assert ratios(check(BY_ROTATION, **pad, rotation=20)) == approx({"compression": 200 / 360})
    assert ratios(check(BY_ROTATION, **pad, rotation=0, rotation_length=20)) == approx(
        {"compression": 200 / 240}
    )
    both = check(BY_ROTATION, **pad, rotation=5, rotation_length=15)
    assert (both.utilisation, "rotations_added" in remarks(both)) == (approx(200 / 240), True)
    assert "stress_without_rotation" in remarks(check(BY_ROTATION, **pad))
    assert "beyond_tables" in remarks(check(BY_ROTATION, **pad, rotation=30))
    assert check(BY_ROTATION, **pad, rotation_length=50).status == "not_permitted"
    assert lookup(BY_ROTATION, width=100, length=400, rotation=5).interpolated.sigma_Rd == approx(9.75)


def test_sizing_counts_the_rotation():
    (option,) = find_sizes(BY_ROTATION, load=300, rotation=25, step=50).options
    plans = [(a, b) for a in range(50, 601, 50) for b in range(50, 601, 50)]
    enough = [a * b for a, b in plans if min(a * b / (8 * (a + b)), 20) * (1 - a / 800) * a * b >= 300_000]
    assert option.bearing.size.width * option.bearing.size.length == min(enough)


def test_a_horizontal_force_is_limited_by_the_least_vertical_load():
    pad = {"width": 150, "length": 150, "thickness": 10, "rotation": 0}
    assert ratios(check(FROZEN, **pad, permanent=100, variable=50, horizontal=25))[
        "horizontal_force"
    ] == approx(1.25)
    assert ratios(check(FROZEN, **pad, load=150, horizontal=15))["horizontal_force"] == approx(0.5)
    assert "restoring_force_unknown" in remarks(check(FROZEN, **pad, load=150, shear=2))
    assert check("s65", **pad, load=150, horizontal=15).status == "not_verified"


def test_permissible_values_meet_unfactored_loads():
    pad = {"width": 100, "length": 200, "thickness": 20}
    assert check(SANDWICH, **pad, permanent=200, variable=100).utilisation == approx(1)
    assert find_sizes(SANDWICH, permanent=200, variable=100).options[0].actions.load == 300
    with pytest.raises(InputError, match="Leave out the partial factors"):
        check(SANDWICH, **pad, permanent=200, gamma_g=1.35)


def test_a_schedule_gives_each_concept_its_own_load(saved):
    lines = [
        f"{name};100;200;20;{loads}"
        for name in ("s65", SANDWICH)
        for loads in ("90;60;;", ";60;;", "90;;;", ";;40;20")
    ]
    rows = check_schedule(saved("\n".join(["product;width;length;t;F_Ed;F_k;G;Q", *lines])), gamma_g=1.2).rows
    assert [row.actions and row.actions.load for row in rows] == [90, None, 90, 78, 60, 60, None, 60]


@pytest.mark.parametrize("lang", ["en", "de"])
def test_every_output_has_the_words_of_permissible_values_and_says_unconfirmed(run, saved, tmp_path, lang):
    pad, loads = (
        "--width 150 --length 150 --thickness 10",
        "--permanent 100 --variable 50 --rotation 3 --horizontal 5",
    )
    schedule = saved("width;length;thickness;load\n150;150;10;150\n")
    sheet, results = tmp_path / "sheet.pdf", tmp_path / "results.csv"
    outputs = []
    for command, files in (
        (f"lookup {pad}", ("--report", sheet)),
        (f"check {pad} {loads}", ("--report", sheet)),
        ("check --schedule", (schedule, "--report", sheet, "--out", results)),
        (f"size {loads} --step 50", ()),
    ):
        arguments = (*command.split(), *files, FROZEN, "--lang", lang)
        outputs += [run(*arguments)[1], pdf_text(sheet.read_bytes())]
        document = run(*arguments, "--json")[1]
        assert '"concept": "permissible"' in document
        assert '"rule": "unconfirmed"' in json.dumps(json.loads(document))
    for text in (*outputs, results.read_text("utf-8")):
        assert DESIGN_WORDS.search(text) is None
        assert "unconfirmed" in text
        assert {"en": "perm", "de": "zul"}[lang] in text


@pytest.mark.parametrize(
    "command", ["lookup --width 1 --length 1", "check --load 1", "size --load 1", "check --schedule x"]
)
def test_a_product_that_is_no_bearing_is_refused(run, command):
    status, _, err = run(*command.split(), EXAMPLES / "chs-sections.toml")
    assert (status, "is not a bearing" in err) == (2, True)
