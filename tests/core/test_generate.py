import csv
from fractions import Fraction
from math import floor

import polars as pl
import pytest

from tablegen.catalog.loader import load_product, shipped_products
from tablegen.catalog.rules import Size
from tablegen.errors import InputError
from tablegen.generate.axes import with_axes
from tablegen.generate.tables import generate
from tests.conftest import ROOT
from tests.core.test_product_file import MINIMAL


def printed(product, basis=None):
    columns = ("quantity", "layout", "variant", "thickness", "width", "length", "printed")
    return {
        row[:-1]: row[-1] for row in generate(load_product(product), basis).cells.select(columns).iter_rows()
    }


def tenths(value):
    return floor(Fraction(value) * 10 + Fraction(1, 2)) / 10


def test_s65_equals_the_clean_samples_key_except_where_the_approval_forbids(shared):
    ours, dashes = printed("s65"), 0
    with (shared / "samples/s65-ruled-clean.key.csv").open(encoding="utf-8") as file:
        key = list(csv.DictReader(file))
    assert len(key) == len(ours) == 1725
    for row in key:
        t, width, length, value = (
            float(row[name]) if row[name] else None for name in ("thickness", "width", "length", "printed")
        )
        own = ours[row["quantity"], row["layout"], None, t, width, length]
        if own is None and value is not None:
            dashes += 1
            assert not 5 * t <= min(width, length or width) <= 30 * t
        else:
            assert own == value
    assert dashes == 46 + 1  # and the rotation of the row that is all dashes


@pytest.mark.parametrize(
    ("name", "stress", "rotation"),  # the formulas of the public datasheets, in exact fractions
    [
        ("s70", lambda s, t: min((s * s + s + 1) / Fraction("0.85"), 15), lambda a, t: 200 * t / a),
        ("speba-4200", lambda s, t: min(Fraction("1.2") * s * s + 4 * s, Fraction("31.875")), None),
        (
            "bi-trapez",
            lambda s, t: {5: 15, 10: 10, 15: 7, 20: 5}[t],
            lambda a, t: {5: 1500, 10: 3000, 15: 5000, 20: 6500}[t] / a,
        ),
    ],
)
def test_other_products_need_no_python(name, stress, rotation):
    cells = printed(ROOT / "docs/examples" / f"{name}.toml")
    assert {key[0] for key in cells} == {
        law for law, known in (("sigma_Rd", stress), ("alpha", rotation)) if known
    }
    for (quantity, _, _, *size), value in cells.items():
        t, a, b = (Fraction(side or 0) for side in size)
        assert value == tenths(
            rotation(a, t) if quantity == "alpha" else stress(a * b / (2 * t * (a + b)), t)
        )


def test_rounding_down(tmp_path):
    path = tmp_path / "pad.toml"
    path.write_text(MINIMAL + '[tables]\nrounding = "down"', encoding="utf-8")
    assert printed(path)["sigma_Rd", "grid", None, 20, 200, 100] == 6.6  # 6.667


def test_cibatur_is_tabulated_by_elements():
    cells = printed("cibatur")  # Z-16.32-495, Table 1
    assert cells["sigma_Rd", "grid", "56", 30, 2, 2] == 1.20
    assert cells["sigma_Rd", "grid", "56", 62.8, 2, 13] == 1.77
    assert cells["sigma_Rd", "grid", "50", 62.8, 3, 5] is None
    assert cells["sigma_Rd", "grid", "50", 62.8, 4, 4] == 0.70
    assert cells["F_Rd", "strip", "56", 30, 200, None] == 354
    assert cells["alpha", "grid", "40", 30, 500, None] == 30
    assert not any(key[2:4] == ("50", 30) for key in cells)


def test_a_strip_is_computed_from_the_unrounded_stress():
    assert printed("s65", "approval")["F_Rd", "strip", None, 20, 200, None] == round(4.03 * 5**1.16 * 200)


def test_core_has_no_rotation():
    assert {key[0] for key in printed("core")} == {"sigma_Rd", "F_Rd"}


@pytest.mark.parametrize("product", shipped_products(), ids=lambda product: product.id)
def test_the_tables_and_the_lookups_rules_agree(product):
    for basis in product.bases:
        for table in generate(product, basis).tables:
            for cell in table.cells.filter(pl.col("quantity") == "sigma_Rd", axes="mm").iter_rows(named=True):
                size = Size("rectangle", cell["thickness"], cell["width"], cell["length"])
                if breaches := table.rules.breaches(size):
                    assert (cell["state"], table.rules.limits[cell["limit"]]) == ("withheld", breaches[0])
                else:
                    outcome = table.rules.evaluate("sigma_Rd", table.rules.variables(size))
                    assert (cell["exact"], cell["state"] == "cap") == (
                        pytest.approx(outcome.value),
                        outcome.capped,
                    )


def test_axes_can_be_replaced_within_a_limit():
    product = with_axes(
        load_product("s65"), thicknesses=[15], widths=[160], lengths=[370], strip_widths=[100]
    )
    assert generate(product).cells["printed"].to_list() == [
        40,
        14,
        1333,
        40,
    ]  # the datasheet's example and strip
    with pytest.raises(InputError, match="limit"):
        generate(with_axes(load_product("s65"), widths=range(1, 3000), lengths=range(1, 3000)))
    with pytest.raises(InputError, match="no thickness 12"):
        with_axes(product, thicknesses=[12])


def test_a_value_above_the_approval_is_warned_of(run, tmp_path):
    # At t = 10, S is 2.5 for 100 × 100 and 5 for 200 × 200. Only 4 · 5 = 20 exceeds the approval's 18.
    (path := tmp_path / "pad.toml").write_text(
        'format = 1\nid = "pad"\nname = "Pad"\nthicknesses = [10]\n'
        'datasheet.sigma_Rd = { formula = "4 * S", source = "d" }\n'
        'approval = { number = "Z-1", sigma_Rd = { formula = "4 * S", cap = 18, source = "a" } }\n'
        "tables.grid = [{ widths = [100, 200], lengths = [100, 200] }]\n",
        encoding="utf-8",
    )
    assert "one value exceeds the approval" in run("generate", path, "--format", "csv", "--out", tmp_path)[1]
    assert generate(load_product("s65")).warnings == []


def test_a_table_of_nothing_but_dashes_is_warned_of(run, tmp_path):
    axes = ("--thicknesses", "15", "--widths", "10,20")
    _, out, _ = run("generate", "s65", *axes, "--format", "csv", "--out", tmp_path)
    assert "one table has nothing but dashes" in out
