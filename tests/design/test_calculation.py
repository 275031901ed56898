"""Calculation sheets: their numbers lead to their results, in both languages and both formats."""

import math
import re
from html import unescape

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
EDGE = {"rotation": 8, "deflection": 4, "member_edge": 30}
RESULTS = {
    "rectangle": lambda: check("s65", width=370, length=160, thickness=15, holes=2, hole=20, **ALL_ACTIONS),
    "round": lambda: check("s65", diameter=105, thickness=10, holes=1, hole=28, min_load=0, **ALL_ACTIONS),
    "combined": lambda: check(
        "s65", width=200, length=300, thickness=20, permanent=200, shear=3, shear_length=4, **EDGE
    ),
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
            step = 0.11 if line.unit == "‰" else 0.006 if "α" in line.formula else 0.003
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


def test_every_short_form_belongs_to_a_remark():
    wording = texts("en")
    assert {*wording["brief"]} <= {*wording["caution"], *wording["remark"]}


@pytest.mark.parametrize("name", ["sheet.html", "sheet.pdf"])
def test_a_sheet_can_be_filed_and_signed(run, tmp_path, name):
    arguments = "check s65 --width 160 --length 370 --thickness 15 --permanent 400 --variable 190 --shear 6"
    block = ("--project", "Halle <3> #panic()", "--position", "A1", "--author", "MK", "--date", "1.2.2027")
    run(*arguments.split(), *block, "--lang", "de", "--report", path := tmp_path / name)
    text = pdf_text(path.read_bytes()) if name.endswith("pdf") else unescape(path.read_text(encoding="utf-8"))
    expected = (
        "Halle <3> #panic()",
        "A1",
        "MK",
        "01.02.2027",
        "Datum, Unterschrift",
        "Grundriss mit Drehachsen",
    )
    editions = ("Grundkombination: 1,35", "Version 1", "vom 11.08.2020", "Z-16.32-474, vom 20.08.2021")
    assert [part for part in expected + editions if part not in text] == []
    assert "<3>" not in path.read_text(encoding="utf-8") if name.endswith("html") else "825 kN" in text


def test_german_sheets_have_german_subscripts_and_call_no_required_pressure_a_demand():
    sheet = sheet_of(check("s65", width=160, length=370, thickness=15, load=826, rotation=19, shear=6), "de")
    assert {"αb,schief", "αb,uneben"} <= {line.symbol for part in sheet.sections for line in part.lines}
    assert sheet.summary[0][1:3] == ["Vorhanden", "Grenzwert"]
    assert sheet.summary[-1][:3] == ["Gleiten", "9,966 N/mm²", "≥ 1 N/mm²"]  # 590 kN on 59,200 mm²
