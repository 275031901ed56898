"""The workbook's formulas, computed by LibreOffice from a file without stored values."""

import io
import random
import subprocess
import zipfile
from functools import cache
from itertools import product as pairs

import openpyxl
import pytest

from tablegen import generate_tables, lookup
from tablegen.export.datasheet.write import render_datasheet
from tablegen.wording import say
from tests.datasheet.outputs import close_to, shipped_file, shipped_tables
from tests.datasheet.products import FILES, SHAPES, SHIPPED, own, random_bearing, shaped

DASH = "–"
OWN = "rotation-only", "constants", "rounded-down", "strips-only", "two-caps", "variants"
NAMES = [*(f"{product}-{basis}" for product, basis in SHIPPED), *OWN]
BEARINGS = 10


@cache
def original(name):
    if name in FILES or name in SHAPES:
        datasheet = generate_tables(own(FILES[name]) if name in FILES else shaped(name))
        return datasheet, render_datasheet(datasheet, "xlsx")
    return shipped_tables(*name.split("-")), shipped_file(*name.split("-"), "xlsx", "en")


def opened(content, values=False):
    return openpyxl.load_workbook(io.BytesIO(content), data_only=values)


def beside(sheet, key):
    """The calculator's cell to the right of a label."""
    label = say(f"datasheet_calculator.{key}", "en").replace("F_Rd", "FRd")
    return next((sheet.cell(cell.row, 2) for cell in sheet["A"] if cell.value == label), None)


def fill_in(sheet, bearing):
    shape = "round" if "diameter" in bearing else "strip" if "strip" in bearing else "rectangle"
    side = bearing.get("width", bearing.get("diameter"))
    entries = {"shape": say(f"datasheet_shape.{shape}", "en"), "width": side, "width_or_diameter": side}
    entries["length_of_rectangle"] = bearing.get("length")
    entries |= {key: bearing.get(key) for key in ("variant", "thickness", "length", "elements")}
    for key, value in entries.items():
        if cell := beside(sheet, key):
            cell.value = value


def bearings(product):
    rng = random.Random(product.id)
    return [random_bearing(product, rng) for _ in range(BEARINGS)]


def with_calculators(book, filled):
    for number, bearing in enumerate(filled):
        copy = book.copy_worksheet(book["Calculator"])
        copy.title = f"bearing {number}"
        fill_in(copy, bearing)


def first_value(sheet):
    """The cell at which the panes are frozen."""
    return sheet[sheet.freeze_panes]


def resized(book):
    """S 65 at t = 15: the first rows have the widths 70, 80 and 90, and the first column the length 75."""
    sheet = book["t = 15 mm"]
    corner = first_value(sheet)
    for row, width in enumerate((165, 60, None)):
        corner.offset(row, -1).value = width
    corner.offset(-1, 0).value = 210
    first_value(book["Strips"]).offset(0, -1).value = 125
    square = {"thickness": 15, "width": 100, "length": 100}
    faults = {"width": "ten"}, {"length": None}, {"width": -100}, {"thickness": 12}
    with_calculators(book, [square | fault for fault in faults])
    return book


def retyped(sections, pads, folder):
    for offset, size in ((-2, 100), (-1, 10)):
        first_value(sections["Values"]).offset(0, offset).value = size
    first_value(sections["Values"]).offset(1, -1).value = 15  # more than half the diameter
    sections.save(folder / "sections.xlsx")
    first_value(pads.worksheets[3]).offset(0, -1).value = 15  # cm
    pads.save(folder / "pads.xlsx")


@pytest.fixture(scope="module")
def recalculated(libreoffice, tmp_path_factory):
    """Each workbook by name. openpyxl saves formulas without their values."""
    folder = tmp_path_factory.mktemp("workbooks")
    for name in NAMES:
        datasheet, content = original(name)
        book = opened(content)
        with_calculators(book, bearings(datasheet.product))
        book.save(folder / f"{name}.xlsx")
    for name in SHAPES:
        opened(original(name)[1]).save(folder / f"{name}.xlsx")
    retyped(opened(original("chs-sections")[1]), opened(original("mixed")[1]), folder)
    resized(opened(original("s65-datasheet")[1])).save(folder / "resized.xlsx")
    assert first_value(opened((folder / "resized.xlsx").read_bytes(), values=True)["Strips"]).value is None
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [libreoffice, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "done"]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True, timeout=600)
    return {path.stem: opened(path.read_bytes(), values=True) for path in (folder / "done").iterdir()}


@pytest.mark.parametrize("name", [*NAMES, *SHAPES])
def test_every_formula_gives_the_value_that_python_stored(name, recalculated):
    datasheet, content = original(name)
    stored, formulas = opened(content, values=True), 0
    for sheet in opened(content):
        for cell in (cell for row in sheet for cell in row if cell.data_type == "f"):
            python, office = (
                book[sheet.title][cell.coordinate].value for book in (stored, recalculated[name])
            )
            assert office == close_to(python), (sheet.title, cell.coordinate)
            formulas += sheet.title != "Calculator"
    assert formulas == datasheet.cells.height


def test_another_size_recomputes_the_cell_its_rotation_and_its_dash(recalculated):
    before = opened(original("s65-datasheet")[1])
    corner, first_strip = (
        recalculated["resized"][name][first_value(before[name]).coordinate]
        for name in ("t = 15 mm", "Strips")
    )
    rows = [(corner.offset(row, -2).value, corner.offset(row, 0).value) for row in range(3)]
    # By hand: 4 · 165 · 210 / (2 · 15 · 375) = 12.32. The width 60 breaks t ≤ a / 5, and the third is empty.
    assert rows == [(40, 12.3), (DASH, DASH), (DASH, DASH)]
    # 4 · 125 / (2t) ≤ 14, times 125 mm, with 450t / 125 ≤ 40. The width 125 is just permitted at t = 25.
    strip = [first_strip.offset(0, column).value for column in range(10)]
    assert strip == [1750, 36, 1750, 40, 1563, 40, 1250, 40, DASH, DASH]


def test_inputs_of_a_products_own_and_sizes_in_centimetres_can_be_retyped(recalculated):
    corner = recalculated["sections"]["Values"][opened(original("chs-sections")[1])["Values"].freeze_panes]
    # A tube of 100 × 10: π · 10 · 90, π (100⁴ − 80⁴) / 64 = 2,898,119, that over 50, and (100³ − 80³) / 6.
    assert [corner.offset(0, column).value for column in range(4)] == [2827, 2.898, 57.96, 81.33]
    assert corner.offset(1, 0).value == DASH
    # 150 × 100 × 10 has S = 3, and 10 ‰ take 7.5 % of 4 · S. The rotation is 200 · 10 / 150.
    corner = recalculated["pads"].worksheets[3][opened(original("mixed")[1]).worksheets[3].freeze_panes]
    assert (corner.offset(0, -2).value, corner.value) == (13.3, 11.1)


def test_no_font_follows_the_theme():
    with zipfile.ZipFile(io.BytesIO(original("s65-datasheet")[1])) as parts:
        assert not any(b"<scheme" in parts.read(f"xl/{name}.xml") for name in ("styles", "sharedStrings"))


@pytest.mark.parametrize("name", NAMES)
def test_the_calculator_agrees_with_lookup(name, recalculated):
    datasheet = original(name)[0]
    product, permitted = datasheet.product, 0
    for number, bearing in enumerate(bearings(product)):
        sheet = recalculated[name][f"bearing {number}"]
        python = lookup(product, basis=datasheet.basis.name, **bearing)
        status = "without approval" if bearing["thickness"] in product.unapproved_thicknesses else "permitted"
        assert beside(sheet, "status").value == (status if python.permitted else "NOT PERMITTED"), bearing
        permitted += python.permitted
        for key in ("S", "sigma_Rd", "F_Rd", "alpha", "alpha_length"):
            if cell := beside(sheet, key):
                due = python.permitted and (key != "alpha_length" or "length" in bearing)
                expected = (getattr(python, key) or "not stated") if due else DASH
                assert cell.value == close_to(expected), (key, bearing)
    assert permitted >= BEARINGS / 5


def test_the_calculator_gives_no_number_for_a_faulty_entry(recalculated):
    for number, key in pairs(range(4), ("sigma_Rd", "F_Rd", "alpha")):
        sheet = recalculated["resized"][f"bearing {number}"]
        assert (beside(sheet, "status").value, beside(sheet, key).value) == ("incomplete", DASH)


def test_every_input_is_validated():
    book = opened(original("cibatur-approval")[1])
    sheet = book["Calculator"]
    kinds = {str(rule.sqref): rule.type for rule in sheet.data_validations.dataValidation}
    keys = "variant", "shape", "thickness", "width", "length_of_rectangle", "elements"
    assert [kinds[beside(sheet, key).coordinate] for key in keys] == [
        *["list"] * 3,
        "decimal",
        "decimal",
        "whole",
    ]


def test_a_table_is_set_up_for_the_screen_and_the_printer():
    book = opened(original("s65-datasheet")[1])
    sheet = book["t = 10 mm"]
    corner = first_value(sheet)
    assert (corner.offset(0, -1).value, corner.offset(-1, 0).value, corner.number_format) == (50, 70, "0.0")
    assert any(merged.size["columns"] == 19 for merged in sheet.merged_cells.ranges)
    assert sheet.print_title_rows
    assert "Compact Bearing S 65" in sheet.oddHeader.right.text
    # 140 × 140 × 10 has S = 3.5, and so just reaches the cap; 130 × 140 does not.
    assert [corner.offset(row, 7).fill.patternType for row in (8, 9)] == [None, "solid"]
    for each in book:
        assert each.sheet_state == "visible"
        assert each.page_setup.paperSize == int(each.PAPERSIZE_A4)
        assert each.sheet_properties.pageSetUpPr.fitToPage
    assert b"vbaProject" not in original("s65-datasheet")[1]
