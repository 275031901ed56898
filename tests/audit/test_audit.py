"""Expected values are those of the shipped documents, or are worked out beside each test."""

import json
import math
import random
from datetime import date

import numpy as np
import pytest

from tablegen.audit.auditor import audit_product
from tablegen.audit.sample import Family, Sample
from tablegen.catalog.loader import shipped_products
from tablegen.catalog.rules import rules_for
from tablegen.errors import InputError, ProductError
from tablegen.export.audit import audit_html, audit_json

DAY = date(2026, 1, 1)
APPROVAL = 'formula = "5 * S"\ncap = 30'


@pytest.fixture(scope="module")
def s65():
    return audit_product("s65", as_of=date(2026, 5, 22))


@pytest.fixture
def product(tmp_path):
    """A product file. Each keyword is a list of the entries of one law, or of the limits."""

    def write(datasheet, approval=(APPROVAL,), name="Pad", tables="", **further):
        sections = {"datasheet__sigma_Rd": datasheet, "approval__sigma_Rd": approval} | further
        sections.setdefault("approval__limits", ['condition = "50 <= a <= 600"'])
        text = (
            f"format = 1\nid = 'pad'\nname = '{name}'\nthicknesses = [10, 20]\n[approval]\nnumber = 'Z-1'\n"
        )
        for key, entries in sections.items():
            text += "".join(
                f"[[{key.replace('__', '.')}]]\n{entry}\nsource = 'clause'\n" for entry in entries
            )
        text += tables or "[[tables.grid]]\nwidths = [100, 200, 300]\nlengths = [100, 200, 300]\n"
        (path := tmp_path / "pad.toml").write_text(text, encoding="utf-8")
        return path

    return write


def messages(audit, rule):
    return [each["message"] for each in audit_json(audit)["findings"] if each["rule"] == rule]


def test_s65_uses_between_41_and_96_percent_of_its_approval(s65):
    stress, rotation, _ = s65.comparisons
    assert stress.highest.ratio == pytest.approx(4 * 1.25 / (4.03 * 1.25**1.16))
    assert stress.highest.shape_factor == pytest.approx(1.25)
    assert stress.lowest.ratio == pytest.approx(14 / 33.9)
    assert stress.lowest.place.text() == "for S from 6.25 to 15"  # a strip with a = 30 t has S = 15
    assert rotation.constant and rotation.highest.ratio == 1
    assert s65.verdict == "within"


def test_s65_round_pad_with_a_hole_is_a_warning_of_its_own(s65):
    # Worst where the hole takes its 10 % of the area and the approval's S is 1.25.
    d = math.sqrt(0.1)
    approved = (0.5 - math.pi * d * d / 4) / (2 * math.sqrt(2) + math.pi * d)
    ratio = (1 - d) / (4 * math.sqrt(2)) / approved * 5 / (4.03 * 1.25**1.16)
    assert s65.comparisons[2].holes and s65.comparisons[2].highest.ratio == pytest.approx(ratio, rel=1e-5)
    assert [each.severity for each in s65.findings if each.rule == "holes-exceed-approval"] == ["warning"]


def test_s65_interpolation_jump_errata_and_expiry(s65):
    result = audit_json(s65)
    curved = [each for each in result["interpolation"] if each["cause"] == "curvature"]
    case = next(each for each in curved if each["quantity"] == "alpha" and each["thickness"] == 10)
    assert (case["width"], case["interpolated"], case["formula"]) == (225, 20.25, 20)
    # 4·S is concave in both sides, and the strip's 2·a²/t is convex.
    assert {each["quantity"] for each in curved} == {"alpha", "F_Rd"}
    (jump,) = s65.jumps
    assert (jump.at, jump.before, jump.after) == ({"S": 6.25}, pytest.approx(4.03 * 6.25**1.16), 33.9)
    assert any("40 %" in each["slip"] for each in result["errata"])
    assert "2026-05-21" in messages(s65, "approval-expired")[0]


def test_command_on_the_terminal(run):
    status, out, _ = run("audit", "s65", "--as-of", "2026-05-21")
    assert status == 0 and "approval-expired" not in out
    for expected in ("95.8 %", "41.3 %", "width 225 mm: interpolated 20.25, formula 20.00", "bisection"):
        assert expected in out


@pytest.mark.parametrize(
    ("name", "says"),
    [("core", "no approval to compare"), ("pyramid", "no datasheet"), ("cibatur", "no datasheet")],
)
def test_one_basis_alone_is_never_a_pass(run, name, says):
    status, out, _ = run("audit", name, "--json")
    result = json.loads(out)
    assert (status, result["verdict"], result["comparisons"]) == (0, "not-compared", [])
    assert says in result["message"] and result["errata"]
    jumps = [value for jump in result["jumps"] for value in (jump["before"], jump["after"])]
    expected = {
        "core": [],
        "pyramid": [1.30 * 5.56**1.65, 22.04, 2.51 * 5.14**1.55, 31.79],
        "cibatur": [0.9 * 25**0.21, 1.77],
    }
    assert jumps == pytest.approx(expected[name])


def only(when, formula):
    return [f'when = "{when}"\nformula = "{formula}"', 'formula = "4 * S"\ncap = 20']


@pytest.mark.parametrize(
    ("datasheet", "approval", "worst"),
    [
        (only("3.00001 < S < 3.00002", "5.5 * S"), [APPROVAL], 1.1),
        (only("S = 3.1415", "5.5 * S"), [APPROVAL], 1.1),
        (only("t = 20 and 123.4 < a < 123.5 and 456.7 < b < 456.8", "5.5 * S"), [APPROVAL], 1.1),
        (only("3.3 < S < 3.301 and 2.2 < b / a < 2.201", "5.5 * S"), [APPROVAL], 1.1),
        # A spike made of kinks, and a smooth one.
        (['formula = "4 * S + max(0, 4.29 - 100000 * abs(S - 3.3))"\ncap = 20'], [APPROVAL], 17.49 / 16.5),
        (['formula = "4 * S + 4.29 / (1 + 100000 * (S - 3.3)^2)"\ncap = 20'], [APPROVAL], 17.49 / 16.5),
        # Only at the cap's kink: 4·S reaches 14 at S = 3.5, where the approval gives 13.999.
        (['formula = "4 * S"\ncap = 14'], ['formula = "3.499 + 3 * S"'], 14 / 13.999),
        # Only on the boundary itself, which the two documents give to different branches.
        (only("S >= 4", "21"), ['when = "S <= 4"\nformula = "5 * S"', "cap = 30"], 21 / 20),
    ],
)
def test_a_narrow_excess_is_caught(product, datasheet, approval, worst):
    audit = audit_product(product(datasheet, approval), as_of=DAY)
    assert audit.exceeds and audit.findings[0].rule == "exceeds-approval"
    assert audit.comparisons[0].highest.ratio == pytest.approx(worst, rel=3e-6)


def test_the_same_formula_written_differently_does_not_exceed(product):
    datasheet = ['when = "2 * S <= 12"\nformula = "2.5 * a * b / (t * (a + b))"', "cap = 31"]
    audit = audit_product(product(datasheet, ['when = "S <= 6"\nformula = "5 * S"', "cap = 31"]))
    assert audit.verdict == "within" and audit.comparisons[0].constant


def test_an_excess_outside_the_permitted_range_does_not_count(product):
    assert audit_product(product(only("a > 600.001", "99"))).verdict == "within"


def test_rotation_is_compared_for_the_long_side_too(product, run):
    rotations = {
        "datasheet__alpha": ['formula = "max(5, 450 * t / a)"'],
        "approval__alpha": ['formula = "450 * t / a"'],
    }
    limits = ['condition = "a >= 50 and a <= 600 and b <= 1000"']
    status, out, _ = run("audit", product([APPROVAL], approval__limits=limits, **rotations), "--json")
    highest = json.loads(out)["comparisons"][1]["highest"]
    assert (status, highest["width"], highest["ratio"]) == (1, 1000, pytest.approx(5 / 4.5))


def test_one_count_of_elements_is_enough(product):
    tables = "[tables.elements]\nacross = [2, 3]\nalong = [2, 3]\n"
    path = product(['when = "n = 777"\nformula = "1.1"', 'formula = "0.9"'], ['formula = "1"'], tables=tables)
    highest = audit_product(path).comparisons[0].highest
    assert (highest.size.elements, highest.ratio) == (777, pytest.approx(1.1))


def test_gaps_overlaps_and_jumps(product):
    ranges = {"S <= 2": "4 * S", "2.001 <= S < 3": "4 * S", "3 < S <= 5": "4 * S", "S >= 4.5": "15"}
    audit = audit_product(
        product([f'when = "{when}"\nformula = "{value}"' for when, value in ranges.items()])
    )
    first, second = sorted(messages(audit, "gap"), reverse=True)
    assert "from S = 2 to S = 2.001" in first and "exactly S = 3," in second
    assert "At S = 5 the first gives 20.00" in messages(audit, "overlap")[0]
    assert [(jump.at, round(jump.before, 5), jump.after) for jump in audit.jumps] == [({"S": 5}, 20, 15)]
    assert not audit.exceeds


def test_a_thickness_without_a_formula_and_a_formula_without_a_value(product):
    audit = audit_product(product(['when = "t = 10"\nformula = "4 * S - 6"\ncap = 20']))
    assert "t = 20 mm" in messages(audit, "gap")[0]
    assert "50 × 50 × 10 mm" in messages(audit, "no-value")[0]  # S = 1.25


def test_differing_limits(product):
    limits = ['condition = "a >= 40"', 'condition = "a <= 500"']
    approval = ['when = "S <= 8"\nformula = "5 * S"']
    audit = audit_product(product(['formula = "4 * S"'], approval, datasheet__limits=limits))
    wider, beyond = messages(audit, "wider-limit")
    assert "a ≥ 40 admits" in wider and "where the approval's gives none" in beyond
    assert ["a ≤ 500 withholds" in each for each in messages(audit, "narrower-limit")] == [True]


def test_a_quantity_that_the_approval_lacks_is_said_to_be_unchecked(product):
    audit = audit_product(product(['formula = "4 * S"\ncap = 9'], datasheet__alpha=['formula = "2000 / a"']))
    assert "rotation" in messages(audit, "not-compared")[0] and "rotation" not in audit.summary.text()


def test_bad_input(product, run, tmp_path):
    with pytest.raises(ProductError, match="no bearing"):
        audit_product(product([APPROVAL], approval__limits=['condition = "a < 0"']))
    with pytest.raises(InputError):
        audit_product("s65", as_of="2026-01-01")
    path = product([APPROVAL])
    assert run("audit", path, "--out", path)[0] == 2 and path.read_text(encoding="utf-8").startswith("format")
    assert run("audit", path, "--out", tmp_path / "out")[0] == 0
    assert sorted(each.name for each in (tmp_path / "out").iterdir()) == ["pad-audit.html", "pad-audit.json"]


@pytest.mark.parametrize("shipped", shipped_products(), ids=lambda each: each.id)
def test_arrays_agree_with_the_rules_for_one_bearing(shipped):
    chance, rules = random.Random(1), rules_for(shipped, None, shipped.variant_ids[-1])
    for _ in range(150):
        thickness = chance.choice(rules.thicknesses)
        row = [
            thickness,
            chance.randrange(40, 700, 5),
            chance.randrange(40, 700, 5),
            1,
            chance.randint(1, 40),
            1,
            0,
        ]
        sample = Sample(Family(rules, chance.choice(shipped.shapes)), np.array([row], dtype=float))
        assert sample.permitted[0] == (not rules.breaches(sample.size))
        if sample.permitted[0]:
            expected = rules.evaluate("sigma_Rd", rules.variables(sample.size)).value
            assert sample.law(rules.basis.name, "sigma_Rd").value[0] == pytest.approx(expected)


@pytest.mark.parametrize(("lang", "ratio"), [("en", "95.8 %"), ("de", "95,8 %")])
def test_the_page_plots_both_curves(s65, page, lang, ratio):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.set_viewport_size({"width": 390, "height": 800})
    page.set_content(audit_html(s65, lang))
    assert ratio in page.inner_text("#ratios") and ratio in page.text_content("svg")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390 and not requests
    (runs,) = (curves.runs for curves in s65.curves)
    assert all(y == pytest.approx(min(4 * x, 14)) for run in runs["datasheet"] for x, y in run)
    assert all(y == pytest.approx(4.03 * x**1.16) for x, y in runs["approval"][0])
    assert {y for _, y in runs["approval"][1]} == {33.9}
    assert page.locator("svg polyline").count() == 3 + 2  # three runs, and the legend


def test_a_name_stays_text(product):
    html = audit_html(audit_product(product([APPROVAL], name="<script>x</script>")))
    assert "<script>" not in html and "&lt;script&gt;" in html
