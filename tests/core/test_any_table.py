"""Tables of any shape. Expected values are other makers' published ones, or worked by hand."""

import csv
import re
from pathlib import Path

import openpyxl
import polars as pl
import pytest

import tablegen
from tablegen.catalog.rules import Size, rules_for
from tablegen.catalog.units import Precision
from tablegen.cells import KEY, frame
from tablegen.generate.tables import tabulated_cells
from tablegen.generate.values import decimals_column, declared_decimals, evaluate_cells, outcome_behind
from tests.conftest import ROOT

EXAMPLES = ROOT / "docs/examples"
FROZEN = ROOT / "tests/formats/2"


def printed(name, quantity):
    cells = tablegen.generate_tables(EXAMPLES / f"{name}.toml").cells
    return cells.filter(quantity=quantity)["printed"].to_list()


def columns(path, skip):
    rows = [line.split(";") for line in path.read_text(encoding="utf-8").splitlines()[skip:]]
    return [[number(text) for text in column] for column in zip(*rows, strict=True)]


def number(text):
    return float(text.replace(",", ".")) if re.fullmatch(r"[0-9.,]+", text) else None


def test_a_list_of_strip_sections_in_radians_with_quantities_of_its_own(shared):
    load, _, *others, _ = columns(shared / "shapes/granor-bs.csv", 1)
    assert [printed("granor-bs", name) for name in ("F_Rd", "u", "alpha", "k_c", "k_s")] == [load, *others]


def test_a_list_of_pads_in_kilonewtons(shared):
    load, rotation = columns(shared / "shapes/civalit.csv", 6)[3:5]
    assert (printed("civalit", "F_Rd"), printed("civalit", "alpha")) == (load, rotation)


def test_a_table_by_shorter_side_has_its_blanks(shared):
    published = [
        value for row in zip(*columns(shared / "shapes/speba-4300.csv", 4)[1:], strict=True) for value in row
    ]
    pairs = list(zip(printed("speba-4300", "sigma_Rd"), published, strict=True))
    assert all((ours is None) == (theirs is None) for ours, theirs in pairs)
    off = sorted(round(abs(ours - theirs), 1) for ours, theirs in pairs if ours != theirs)
    assert off == [0.1] * 7 + [0.3]  # as the example file says
    assert printed("speba-4300", "u") == [3, 4, 6, 8, 10, 13, 18]


def test_section_properties_to_four_significant_digits(shared):
    rows = list(openpyxl.load_workbook(shared / "real-tables/chs-sections.xlsx").active.values)[3:]
    for quantity, column in {"A": 6, "I": 8, "W_el": 10, "W_pl": 11}.items():
        assert printed("chs-sections", quantity) == [row[column] for row in rows]


def test_inputs_that_are_printed_columns():
    # Page 2 of the SPIT HSBR 14 datasheet
    assert printed("spit-hsbr", "V_Rd") == [3.4, 4.6, 6.2, 6.9, 7.3, 7.6, 8, 8, 8, 8]
    assert printed("spit-hsbr", "N_Rec") == [2.8, 3.5, 4.1, 4.4, 4.9, 5.1, 5.4, 5.5, 5.5, 5.6]


def test_stress_by_rotation_differs_from_the_key_only_where_it_is_wrong(shared):
    with (shared / "shapes/by-rotation.key.csv").open(encoding="utf-8") as file:
        key = list(csv.DictReader(file))
    cells = tablegen.generate_tables(Path(__file__).with_name("by-rotation.toml")).cells
    assert cells["conditions"].to_list() == [f'{{"rotation": {row["rotation"]}}}' for row in key]
    differs = [ours != float(row["printed"]) for ours, row in zip(cells["printed"], key, strict=True)]
    assert differs == [row["wrong"] == "1" for row in key]


@pytest.mark.parametrize(
    ("cell", "exact"),
    [
        ({"quantity": "F_Rd", "unit": "kN", "width": 160, "length": 370}, 828.8),  # the datasheet's example
        ({"quantity": "alpha", "unit": "rad", "width": 225}, 0.03),
        ({"quantity": "alpha", "unit": "‰", "width": 225, "length": 100}, 30),  # the width tilts
        ({"quantity": "u", "unit": "mm"}, 7.8),
        ({"quantity": "sigma_Rd", "width": 150}, 10),  # by shorter side: the square's S is 2.5
        ({"quantity": "F_Rd", "unit": "kN", "diameter": 400}, 14 * 80),
        ({"quantity": "F_Rd", "unit": "kN", "width": 150}, None),  # no area
        ({"quantity": "F_Rd", "unit": "kN/m", "width": 150, "length": 150}, None),  # a strip's unit
        ({"quantity": "sigma_Rd", "width": 150, "length": 150, "thickness": None}, None),
        ({"quantity": "sigma_Rd", "width": 150, "length": 150, "conditions": '{"grade": "A"}'}, 10),
        ({"quantity": "sigma_Rd"}, None),
        ({"quantity": "sigma_Rd", "length": 100}, None),
        ({"quantity": "unheard_of", "width": 150}, None),
    ],
)
def test_any_cell_gets_its_value_in_its_own_unit_or_none(cell, exact):
    rules = rules_for(tablegen.load_product("s65"))
    usual = {"layout": "grid", "axes": "mm", "thickness": 15}
    beside = usual | {"quantity": cell["quantity"], "unit": cell.get("unit"), "width": 100, "length": 100}
    assert evaluate_cells(rules, frame([usual | cell, beside]))["exact"][0] == pytest.approx(exact)


def test_a_law_for_one_shape():
    rules = rules_for(tablegen.load_product(FROZEN / "product.toml"))
    sizes = Size("round", 10, 100), Size("rectangle", 10, 100, 100), Size("strip", 10, 100)
    assert [rules.evaluate("alpha", rules.variables(size)).value for size in sizes] == [22.5, 20, 20]
    cell = {"quantity": "alpha", "layout": "grid", "thickness": 10, "diameter": 100}
    assert outcome_behind(rules, cell).branch.key == "datasheet.alpha[1]"


def test_the_tabulated_cells_and_their_decimals_are_the_generated_ones():
    product = tablegen.load_product(FROZEN / "product.toml")
    cells, tabulated = tablegen.generate_tables(product).cells, tabulated_cells(rules_for(product))
    assert tabulated.select(KEY).equals(cells.select(KEY))
    assert tabulated["derived"].sum() == 4
    listed = cells.filter(table=2).drop_nulls("exact")
    assert declared_decimals(product, listed).rows() == [(0, False), (4, False), (1, False), (-1, True)]


@pytest.mark.parametrize(
    ("value", "decimals", "places"),
    [
        (0.0062864, 0, 6),
        (9.9996, 0, 2),
        (999.96, 0, 0),
        (12345, 0, 0),
        (12345, None, -1),
        (-1.5, 0, 3),
        (0, 0, 0),
    ],
)
def test_four_significant_digits(value, decimals, places):
    precision = Precision(decimals, 4)
    assert precision.places(value) == places
    assert pl.select(decimals_column(pl.lit(float(value)), precision, "half-up")).item() == places


def test_derived_tables():
    added = tablegen.generate_tables(
        "s65", derived=["loads", "round"], thicknesses=[15], widths=[160], lengths=[370], diameters=[400]
    )
    loads, round_pads = (table for table in added.tables if table.plan.derived)
    assert loads.cells["printed"].to_list() == [829]  # the datasheet's example has 828.8 kN
    assert round_pads.cells["printed"].to_list() == [14, 1120, 16.9]
    with pytest.raises(tablegen.TablegenError, match="Round pads are not"):
        tablegen.generate_tables("core", derived=["round"])


@pytest.mark.parametrize(
    ("file", "old", "new", "key", "cause"),
    [
        ("product", "format = 2", "format = 1", "unconfirmed", "needs format 2"),
        ("product", "rotation = [0, 10]", "", "table[1]", "sigma_Rd depends on rotation"),
        ("product", "[100, 150, 20]", "[100, 150]", "table[2].rows[2]", "one number each"),
        ("product", "[100, 150, 20]", "[100, 150, 25]", "table[2].rows[2][3]", "not among"),
        ("product", "[100, 150, 20]", "[100, 150, 10]", "table[2].rows[2]", "already"),
        ("product", 'across = "length"', 'across = "width"', "table[1].down", "only one direction"),
        ("product", 'alpha = "rad"', 'alpha = "°"', "table[2].units.alpha", '"rad"'),
        ("product", "diameter = [200]", "diameter = [200]\nwidth = 5", "table[3]", "a round pad a diameter"),
        ("product", "quantities.m", "quantities.S", "quantities.S", "already has a meaning"),
        ("product", "[10, 2]]", "[0, 2]]", "curves.deflection[1].points", "must rise"),
        ("product", ', corrected = "40 ‰"', "", "errata[1].corrected", "missing"),
        ("product", "225 * t / D", "225 * t / a", "datasheet.alpha[2]", "never used"),
        ("general", ", decimals = 2", "", "quantities.M", "how it is rounded"),
        ("general", "h^2 / 2000", "q / 2", "datasheet.M.formula", "“q” is not known"),
        ("general", "h^2 / 2000", "2 h", "datasheet.M.formula", "It reads “2 h”"),
        ("general", 'M = { formula = "h^2 / 2000", source = "1" }', "", "quantities.M", "no formula"),
        ("general", '"M_Rd"', '"#panic()"', "quantities.M.symbol", "letters and digits"),
        ("general", 'name = "Frozen Beam"', "name = Frozen Beam", "Line 4", "“name = Frozen Beam”"),
    ],
)
def test_a_mistake_is_reported_with_its_key_and_cause(tmp_path, file, old, new, key, cause):
    text = (FROZEN / f"{file}.toml").read_text(encoding="utf-8")
    (path := tmp_path / "pad.toml").write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(tablegen.TablegenError) as refusal:
        tablegen.load_product(path)
    assert key in str(refusal.value)
    assert cause in str(refusal.value)
    assert refusal.value.text("de") != str(refusal.value)


@pytest.mark.parametrize(
    ("law", "formula", "doubted"),
    [
        ("S_rectangle", "a * b / 2 * t * (a + b)", True),
        ("S_rectangle", "a * b / (t * (a + b))", True),
        ("S_strip", "a / (4 * t)", True),
        ("S_round", "D / (4 * t)", False),
        ("S_rectangle", "a * min(b, 2 * a) / (2 * t * (a + min(b, 2 * a)))", False),  # SPEBA 4500
    ],
)
def test_a_shape_factor_far_from_the_geometry_is_doubted(tmp_path, law, formula, doubted):
    text = (EXAMPLES / "s70.toml").read_text(encoding="utf-8")
    (path := tmp_path / "pad.toml").write_text(
        f'{text}[datasheet.{law}]\nformula = "{formula}"\nsource = "x"', "utf-8"
    )
    assert ["loaded area over free area" in str(each) for each in tablegen.load_product(path).warnings] == [
        True
    ] * doubted


def test_no_shipped_product_has_a_warning():
    assert [product.warnings for product in tablegen.shipped_products()] == [()] * 4
