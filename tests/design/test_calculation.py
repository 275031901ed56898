"""Calculation sheets: their numbers lead to their results, in both languages and both formats."""

import math
import re

import pypdfium2
import pytest

from tablegen.design.check import check
from tablegen.design.endplate import check_endplate
from tablegen.design.lookup import lookup
from tablegen.export.calculation import calculation_html, calculation_pdf
from tablegen.export.sheet import sheet_of
from tablegen.formula.expression import parse_value
from tablegen.wording import texts

JOINT = {
    "plate_height": 340,
    "plate_width": 150,
    "thickness": 10,
    "bolts": 4,
    "hole": 21,
    "bolt_spacing": 210,
}
ALL_ACTIONS = {
    "load": 90,
    "rotation": 5,
    "rotation_length": 4,
    "shear": 3,
    "stiffness": 2,
    "halve_unevenness": True,
}
RESULTS = {
    "rectangle": lambda: check("s65", width=370, length=160, thickness=15, holes=2, hole=20, **ALL_ACTIONS),
    "round": lambda: check("s65", diameter=105, thickness=10, holes=1, hole=28, min_load=0, **ALL_ACTIONS),
    "strip": lambda: check("cibatur", variant="56", width=200, strip=True, elements=20, load=90, shear=1),
    "lookup": lambda: lookup("s65", width=165, length=240, thickness=15, basis="approval"),
    "case a": lambda: check_endplate(**JOINT, moment=5, axial=-28, preload=80),
    "case b": lambda: check_endplate(**JOINT, moment=-42, axial=-28, preload=80),
}


def pdf_text(content):
    return " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(content))


@pytest.mark.parametrize("name", RESULTS)
def test_a_calculator_gets_each_result_from_the_printed_numbers(name):
    lines = [line for section in sheet_of(RESULTS[name](), "en").sections for line in section.lines]
    worked = [line for line in lines if line.numbers and line.result != "∞"]
    assert len(worked) >= 5
    assert all(line.source for line in lines)
    for line in worked:
        for link in line.numbers.split(" = "):
            text = re.sub(r"\|(.*?)\|", r"abs(\1)", link).replace("√", "sqrt")
            printed = float(line.result.replace("−", "-"))
            step = 0.11 if line.unit == "‰" else 0.003
            assert math.isclose(parse_value(text, ()).value({}), printed, rel_tol=0.003, abs_tol=step), line


@pytest.mark.parametrize("name", RESULTS)
def test_german_sheets_show_every_result_with_a_decimal_comma(name):
    result = RESULTS[name]()
    html, pdf = calculation_html(result, "de"), pdf_text(calculation_pdf(result, "de"))
    for section in sheet_of(result, "de").sections:
        for line in section.lines:
            assert "." not in line.numbers + line.result
            assert f"<strong>{line.result}</strong>" in html
            assert line.result in pdf


@pytest.mark.parametrize("name", ["sheet.html", "sheet.PDF"])
def test_the_extension_chooses_the_format(run, tmp_path, name):
    arguments = "check s65 --width 160 --length 370 --thickness 15 --load 826 --rotation 19 --report"
    status, _, _ = run(*arguments.split(), path := tmp_path / name)
    text = pdf_text(path.read_bytes()) if name.endswith("PDF") else path.read_text(encoding="utf-8")
    assert status == 0
    assert all(
        part in text for part in ("Passed", "828.8", "32.9", "Z-16.32-474, 3.2", "Positional stability")
    )
    assert run(*arguments.split(), tmp_path / "sheet.docx")[0] == 2


def test_a_sheet_for_a_size_that_is_not_permitted_has_no_value():
    text = pdf_text(calculation_pdf(check("s65", width=70, length=200, thickness=15, load=1)))
    assert "Not permitted" in text
    assert "N/mm²" not in text


def test_a_products_own_words_stay_text_and_inferred_formulas_are_marked(plain):
    plain.write_text("inferred = true" + plain.read_text(encoding="utf-8"), encoding="utf-8")
    result = check(plain, width=100, length=100, load=50)
    html, pdf = calculation_html(result), pdf_text(calculation_pdf(result))
    assert "Plain &lt;b&gt;#panic()&lt;/b&gt; pad" in html
    assert "Plain <b>#panic()</b> pad" in pdf
    assert "not an approval" in html
    assert "not an approval" in pdf


def test_every_remark_on_a_row_has_a_short_form():
    wording = texts("en")
    not_in_schedules = {"interpolation_above", "rounded_above", "not_in_table", "swapped", "derived_strip"}
    not_in_schedules |= {"elements_assumed", "bolt_rows", "mirrored"}
    assert {*wording["caution"], *wording["remark"]} - not_in_schedules == {*wording["brief"]}
