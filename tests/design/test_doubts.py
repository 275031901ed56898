"""A doubt about an input reaches the verdict, the JSON, the sheet and the web page, with both readings."""

import pytest
from werkzeug.datastructures import MultiDict

from tablegen.catalog.loader import load_product
from tablegen.web.answer import Question
from tablegen.web.inputs import read_inputs
from tests.design.test_calculation import pdf_text

PAD = "s65 --width 160 --length 370 --thickness 15"


@pytest.mark.parametrize(
    ("arguments", "rule", "parts"),
    [
        (f"{PAD} --load 12.500", "decimal-or-thousands", ("12.5,", "12500")),
        (f"{PAD} --permanent 100 --variable 12,500", "decimal-or-thousands", ("12.5,", "12500")),
        (f"{PAD} --load=1500 --load 500", "repeated", ("500 was used", "1500")),
        (
            f"{PAD} --load 500 --basis datasheet --basis approval",
            "repeated",
            ("approval was used", "datasheet"),
        ),
        (f"{PAD} --load 500 --rotation 0,019", "tiny-rotation", ("0.019", "19 ‰")),
        (
            "core --width 100 --length 100 --thickness 5 --load 50",
            "unapproved-thickness",
            ("without a building",),
        ),
    ],
)
def test_a_doubt_travels_with_the_result(run, run_json, tmp_path, arguments, rule, parts):
    verdict = run("check", *arguments.split())[1].splitlines()[-1]
    _, found = run_json(f"check {arguments} --report", sheet := tmp_path / "sheet.pdf")
    warning = {each["rule"]: each["message"] for each in found["warnings"]}[rule]
    assert verdict.startswith("Passed")
    for text in (verdict, warning, " ".join(pdf_text(sheet.read_bytes()).split())):
        assert all(part in text for part in parts)


@pytest.mark.parametrize(
    "command",
    [
        f"lookup {PAD} --width 170",
        "size s65 --load 12.500",
        "size s65 --load 9000 --load 9001",
        "endplate --plate-height 340 --plate-width 150 --thickness 10 --bolts 4 --hole 21 --bolt-spacing 210"
        " --moment 10.500 --axial -28 --preload 80",
    ],
)
def test_every_command_keeps_its_doubts(run_json, command):
    assert run_json(command)[1]["warnings"][0]["rule"] in {"repeated", "decimal-or-thousands"}


def test_the_same_value_twice_is_no_doubt(run):
    assert "Caution" not in run("check", *PAD.split(), "--load", "500", "--load", "500,0")[1]


def test_the_web_page_names_both_readings():
    form = [("width", "160"), ("width", "70"), ("length", "370"), ("thickness", "15"), ("load", "12.500")]
    inputs = read_inputs(MultiDict(form), ("width", "length", "thickness"), ("load",))
    page = Question("lookup", load_product("s65"), inputs).markup(form, "en")
    verdict = page.split("data-gist>")[1].split("</b>")[0]
    assert all(part in verdict for part in ("Passed", "not as 12500", "160 was used, and not 70"))
    assert "width=160&amp;width=70" in page
