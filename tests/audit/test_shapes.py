"""The audit of products with laws for one shape, a stress that depends on rotation, and other tables."""

import pytest

from tablegen import TablegenError, audit_product
from tablegen.export.audit import audit_html
from tests.conftest import ROOT

HEAD = """format = 2
id = "pad"
name = "Pad"
concept = "permissible"
thicknesses = [10]
shapes = ["rectangle", "round"]
[[table]]
quantities = ["sigma_Rd", "alpha"]
down = "diameter"
diameter = [100, 200]
rotation = [0]
units = { alpha = "rad" }
"""
APPROVAL = """[approval]
number = "Z-0"
limits = [{ condition = "50 <= a <= 200 and b <= 400", source = "1" }]
sigma_Rd = { formula = "10 - alpha / 10", source = "1" }
alpha = { formula = "200 * t / a", source = "1" }
shear = { formula = "0.5 * t", source = "1" }
"""


def audit(tmp_path, datasheet):
    path = tmp_path / "pad.toml"
    path.write_text(f"{HEAD}{APPROVAL}[datasheet]\n{datasheet}", encoding="utf-8")
    return audit_product(path)


def highest(result):
    return {each.quantity: each.highest for each in result.comparisons}


def test_a_law_for_round_pads_alone_is_compared_for_them(tmp_path):
    result = audit(tmp_path, 'alpha = { formula = "225 * t / D", shapes = ["round"], source = "2" }')
    worst = highest(result)["alpha"]
    assert (result.verdict, worst.size.shape, worst.ratio) == ("exceeds", "round", pytest.approx(225 / 200))
    # Between 0.0225 and 0.01125 rad, a straight line lies up to an eighth above 1 / D.
    (sag,) = (each for each in result.interpolations if (each.quantity, each.cause) == ("alpha", "curvature"))
    assert (sag.round, sag.unit, sag.curvature_percent) == (True, "rad", pytest.approx(12.5))


def test_a_stress_that_exceeds_only_under_rotation(tmp_path):
    result = audit(tmp_path, 'sigma_Rd = { formula = "9", source = "2" }')
    worst = highest(result)["sigma_Rd"]
    assert (worst.size.rotation, worst.ratio) == (40, pytest.approx(9 / 6))
    page = audit_html(result)
    assert "permissible σ" in page and "σRd" not in page


def test_shear_deformation_is_compared_where_it_differs(tmp_path):
    laws = {"sigma_Rd": "5", "shear": "0.7 * (t - 2)"}
    result = audit(tmp_path, "".join(f'{k} = {{ formula = "{v}", source = "2" }}\n' for k, v in laws.items()))
    assert (result.verdict, highest(result)["shear"].ratio) == ("exceeds", pytest.approx(5.6 / 5))


@pytest.mark.parametrize("name", ["sandwich-q", "ciparall", "speba-4300", "civalit", "granor-bs"])
def test_the_other_makers_examples(name):
    result = audit_product(ROOT / f"docs/examples/{name}.toml")
    assert (result.verdict, result.search.sizes > 0) == ("not-compared", True)
    assert result.product.name.en in audit_html(result)


def test_what_is_no_bearing_is_refused():
    with pytest.raises(TablegenError) as refusal:
        audit_product(ROOT / "docs/examples/chs-sections.toml")
    assert refusal.value.message.key == "product.not_a_bearing"
