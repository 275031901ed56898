"""What a datasheet says, in every format: its text, its notices and its brand."""

import csv
import io
import json
import os
import re
import subprocess
import sys
import zipfile

import openpyxl
import pypdfium2
import pytest
from PIL import Image

from tablegen import Brand, generate_tables
from tablegen.export.datasheet.write import ALL, render_datasheet
from tablegen.files import shipped
from tests.datasheet.outputs import assert_round_trip, pdf_pages, saved, shipped_file, shipped_tables, words
from tests.datasheet.products import AWKWARD, FILES, GRID, SHIPPED, SPEBA, own, shaped

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 3"><path d="M0 0h9v3H0z" fill="#0f0"/></svg>'


@pytest.fixture(scope="module")
def small():
    return generate_tables("pyramid", widths=[100, 200], lengths=[100, 200], strip_widths=[100])


def colours_on_first_page(pdf):
    picture = pypdfium2.PdfDocument(pdf)[0].render().to_pil().convert("RGB")
    return {colour for _, colour in picture.getcolors(2**24)}


@pytest.mark.parametrize("format", ALL)
def test_each_format_states_its_basis_formulas_sources_and_limits(format):
    text = words(shipped_file("s65", "approval", format, "en"), format)
    for fact in (
        "Compact Bearing S 65",
        "Z-16.32-474, 3.2, Table 1",
        "2026-05-21",
        "4.03",
        "33.9",
        "t ≤ a / 5",
    ):
        assert fact in text
    assert ("approval" if format == "json" else "Basis: approval") in text


@pytest.mark.parametrize("format", ["pdf", "html"])
def test_the_worked_example_is_the_published_one(format):
    text = words(shipped_file("s65", "datasheet", format, "de"), format)
    # The S 65 datasheet's example, 160 × 370 × 15
    for figure in ("828,8 kN", "32,9 ‰", "7,8 mm", "Nachweis erfüllt"):
        assert figure in text


def test_the_example_makes_no_remark_on_the_day_it_was_computed():
    text = words(shipped_file("s65", "datasheet", "html", "en"), "html")
    remarks = text[text.index("Passed.") : text.index("Further formulas")]
    assert "Rotation across the 370 mm side" in remarks
    assert "Z-16.32-474" not in remarks


def test_the_example_leaves_out_an_action_that_its_basis_cannot_verify():
    # The approval has no formula for shear. By hand: 4.03 · 3.7233^1.16 · 160 · 370 = 1096.2 kN.
    text = words(shipped_file("s65", "approval", "html", "en"), "html")
    assert "1096.2 kN" in text
    assert "Passed." in text
    assert "6.2 mm" not in text


@pytest.mark.parametrize("format", ALL)
def test_what_the_documents_leave_out_is_said_to_be_missing(format):
    text = words(shipped_file("core", "datasheet", format, "en"), format)
    for remark in ("Allowable rotation: not stated", "Derived from the formulas", "no approval for t = 5 mm"):
        assert remark in text


def test_page_1_has_the_governing_formulas_and_the_sizes_and_the_rest_follows_the_tables():
    first, *others = pdf_pages(shipped_file("s65", "datasheet", "pdf", "en"))
    rest = "".join(others)
    for wanted in ("Design resistance", "Allowable rotation", "Unevenness", "Permitted sizes", "Round pad"):
        assert wanted in first
    for later in ("Transverse tension", "With holes", "Errata"):
        assert later not in first
        assert rest.index(later) > rest.index("Strip bearings")


@pytest.mark.parametrize("lang", ["en", "de"])
@pytest.mark.parametrize(("product", "basis"), SHIPPED)
def test_no_page_is_nearly_empty(product, basis, lang):
    for page in pypdfium2.PdfDocument(shipped_file(product, basis, "pdf", lang)):
        text, height = page.get_textpage(), page.get_height()
        lowest = min(
            bottom for index in range(text.count_rects()) if (bottom := text.get_rect(index)[1]) > 50
        )
        assert lowest < 2 / 3 * height  # points from the foot of the page, whose last 50 hold the footer


def test_one_sentence_stands_for_a_grid_that_would_repeat_one_number():
    text = words(shipped_file("cibatur", "approval", "pdf", "en"), "pdf")
    assert "0.17 N/mm² for n ≥ 4. It is the same" in text
    assert text.count("0.17") + text.count("0.70") < 12
    assert "only for bearings without holes" in text


@pytest.mark.parametrize("format", ["pdf", "html", "xlsx"])
def test_a_formula_above_the_approval_carries_its_warning(format):
    # The S 65 datasheet's shape factor of a round pad with a hole, and no other of its formulas.
    text = words(shipped_file("s65", "datasheet", format, "en"), format)
    assert text.count("more than the approval allows") == 1
    assert (
        text.index("round with holes")
        < text.index("more than the approval")
        < text.index("Factor on unevenness", text.index("round with holes"))
    )
    assert "more than the approval" not in words(shipped_file("s65", "approval", format, "en"), format)


def test_each_formula_is_printed_with_the_range_that_is_left_to_it():
    def conditions(product):
        formulas = json.loads(render_datasheet(generate_tables(product), "json"))["formulas"]
        return [(each["scope"], each["when"]) for each in formulas if each["scope"] or each["when"]]

    assert [when for _, when in conditions(shaped("sandwich-q"))] == [
        "t ≤ 20",
        "t > 20 and a ≤ 90",
        "t > 20 and a > 90",
    ]
    assert conditions(shaped("mixed")) == [("round pad", ""), ("rectangle", "")]
    assert conditions("core") == [("", "t ≤ 15"), ("", "t = 20")]


def test_only_the_branch_that_exceeds_the_approval_is_warned_of():
    branches = (
        '{ when = "t = 10", formula = "4.4 * S", source = "first" }, { formula = "4 * S", source = "second" }'
    )
    approval = 'approval = { number = "Z-1", sigma_Rd = { formula = "4 * S", source = "a" } }'
    product = own(f"thicknesses = [10, 20]\ndatasheet.sigma_Rd = [{branches}]\n{approval}\n{GRID}")
    text = words(render_datasheet(generate_tables(product), "html"), "html")
    assert text.count("by up to") == 1
    assert "by up to 10 %. The approval governs. first" in text


@pytest.mark.parametrize("format", ["pdf", "html", "xlsx", "csv"])
def test_core_prints_its_end_plate_method(format):
    text = words(shipped_file("core", "datasheet", format, "en"), format)
    assert all(
        part in text for part in ("End plates", "divided by 1.4", "Zero stress line", "Effective height")
    )


@pytest.mark.parametrize("format", ALL)
@pytest.mark.parametrize(
    ("lang", "right", "wrong"),
    [("en", "Permissible stress", "esign"), ("de", "Zulässige Druck", "Bemessungs(?!beispiel)")],
)
def test_permissible_values_are_never_called_design_values(format, lang, right, wrong):
    text = words(render_datasheet(generate_tables(shaped("mixed")), format, lang), format)
    assert right in text
    assert re.findall(rf".{{20}}(?:{wrong}|σ ?Rd|𝜎 ?Rd|𝐹 ?Rd).{{20}}", text) == []
    assert ("unconfirmed transcription" if lang == "en" else "unbestätigte Abschrift") in text


def test_every_page_and_sheet_says_that_a_transcription_is_unconfirmed():
    pdf, xlsx = (render_datasheet(generate_tables(shaped("mixed")), format) for format in ("pdf", "xlsx"))
    assert all("Unconfirmed transcription" in page for page in pdf_pages(pdf))
    assert all(
        "Unconfirmed" in sheet.oddFooter.left.text for sheet in openpyxl.load_workbook(io.BytesIO(xlsx))
    )


def test_derived_tables_come_on_request_and_say_so(run, tmp_path):
    assert run("generate", "--derived", "loads,round", "--format", "json", "--out", tmp_path)[0] == 0
    for name, kinds in {"s65": ["grid"] * 5 + ["round"], "pyramid": ["grid"] * 2}.items():
        tables = json.loads((tmp_path / f"{name}.json").read_bytes())["tables"]
        derived = [table for table in tables if table["derived"]]
        assert [table["kind"] for table in derived] == kinds
        assert all(table["caption"].endswith(", derived") for table in derived)
        assert len(tables) - len(derived) == len(shipped_tables(name).tables)


def test_a_unit_of_a_products_own_stays_one_field_of_text_in_a_csv():
    text = shaped("beam").content.decode().replace('"kN/m"', '"=1;2,\\"3"')
    content = render_datasheet(generate_tables(own(text, head="")), "csv").decode("utf-8-sig")
    first = next(csv.DictReader(line for line in content.splitlines() if not line.startswith("#")))
    assert (first["unit"], json.loads(first["conditions"])) == (' =1;2,"3', {"L": 0.1, "h": 100})


def test_csv_and_json_hold_each_cell_with_its_state():
    lines = shipped_file("s65", "datasheet", "csv", "de").decode("utf-8-sig").splitlines()
    rows = csv.DictReader((line for line in lines if not line.startswith("#")), delimiter=";")
    cells = json.loads(shipped_file("s65", "datasheet", "json", "de"))["cells"]
    found = {
        (row["thickness"], row["width"], row["length"]): (
            row["value"],
            row["state"],
            cell["printed"],
            cell["exact"],
        )
        for row, cell in zip(rows, cells, strict=True)
    }
    # By hand from 4 · S ≤ 14; the width 70 breaks t ≤ a / 5.
    assert found["10", "90", "150"] == ("11,3", "number", 11.3, pytest.approx(11.25))
    assert found["10", "200", "200"] == ("14,0", "cap", 14, 14)
    assert found["15", "70", "100"] == ("–", "withheld", None, None)


@pytest.mark.parametrize("format", ALL)
def test_names_and_notes_appear_as_typed(format, tmp_path):
    places = "name", "maker", "note", "edition", "variant", "source", "duty", "slip"
    typed = {place: f"{AWKWARD} {place}" for place in places}
    text = """format = 1\nid = "own"\nname = '{name}'\nmanufacturer = '{maker}'\nnotes = ['{note}']
        thicknesses = [10]\nvariants = [{{ id = "A", name = '{variant}' }}]
        duties = [{{ text = '{duty}', source = "sheet" }}]
        errata = [{{ slip = '{slip}', reading = "none", source = "sheet" }}]
        [datasheet]\nedition = '{edition}'\nsigma_Rd = {{ formula = "4 * S", source = '{source}' }}\n"""
    datasheet = generate_tables(own(GRID, head=text.format(**typed)))
    content = render_datasheet(datasheet, format)
    # A narrow column may break a line after any sign.
    shown = words(content, format).replace(" ", "")
    assert [place for place in places if typed[place].replace(" ", "") not in shown] == []
    if format != "json":
        assert_round_trip(datasheet, saved(tmp_path, format, content), datasheet.product)


def test_excel_finds_no_formula_in_a_csvs_comments():
    product = own("notes = ['a,=1+1;@x']\nthicknesses = [10]\n" + SPEBA + GRID)
    text = render_datasheet(generate_tables(product), "csv").decode()
    assert "a, =1+1; @x" in text


@pytest.mark.parametrize("format", ALL)
def test_only_an_unbranded_shipped_product_is_called_a_recomputation(format, small):
    assert "not the manufacturer's document" in words(shipped_file("core", "datasheet", format, "en"), format)
    assert "kein Dokument des Herstellers" in words(shipped_file("core", "datasheet", format, "de"), format)
    assert "recomputation" in words(render_datasheet(small, format, brand=Brand(colour="c00")), format)
    branded = words(render_datasheet(small, format, brand=Brand("Muster Lager GmbH")), format)
    assert "Muster Lager GmbH" in branded
    assert "ecomputation" not in branded
    assert "ecomputation" not in words(
        render_datasheet(generate_tables(own(FILES["one-row"])), format), format
    )


def test_a_draft_from_fit_says_so_on_every_page_and_sheet(run, tmp_path):
    source = saved(tmp_path, "csv", render_datasheet(generate_tables(own(FILES["rounded-down"])), "csv"))
    assert run("fit", source, "--out", tmp_path / "draft.toml")[0] == 0
    assert (
        run("generate", tmp_path / "draft.toml", "--manufacturer", "M" * 300, "--out", tmp_path / "out")[0]
        == 0
    )
    files = {path.suffix[1:]: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    for format in ALL:
        assert "inferred from printed tables" in words(files[format], format)
    assert json.loads(files["json"])["inferred"] is True
    assert all("Inferred formulas" in page for page in pdf_pages(files["pdf"]))
    for sheet in openpyxl.load_workbook(io.BytesIO(files["xlsx"])):
        assert "Inferred formulas" in sheet.oddFooter.left.text
        assert any("nferred" in str(cell.value) for cell in sheet["A"])


def test_another_process_writes_the_same_bytes(tmp_path):
    elsewhere = {**os.environ, "PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    command = [sys.executable, "-m", "tablegen", "generate", "cibatur", "--lang", "de", "--out", tmp_path]
    subprocess.run(command, check=True, capture_output=True, env=elsewhere)
    for format in ALL:
        assert (tmp_path / f"cibatur.{format}").read_bytes() == shipped_file(
            "cibatur", "approval", format, "de"
        )


@pytest.mark.parametrize("name", ["logo.png", "logo.JPG", "logo.svg"])
def test_the_logo_and_the_colour_reach_each_document(name, small, tmp_path):
    logo = tmp_path / name
    if logo.suffix == ".svg":
        logo.write_text(SVG, encoding="utf-8")
    else:
        Image.new("RGB", (300, 100), "#00ff00").save(logo)
    brand = Brand("Muster", logo, "#A01020")
    pdf, html, xlsx = (render_datasheet(small, format, brand=brand) for format in ("pdf", "html", "xlsx"))
    colours = colours_on_first_page(pdf)
    assert (0xA0, 0x10, 0x20) in colours
    assert any(red < 5 and green > 250 and blue < 5 for red, green, blue in colours)
    assert b'<img src="data:image/' in html
    assert b"--brand: #a01020" in html
    with zipfile.ZipFile(io.BytesIO(xlsx)) as parts:
        assert b"FFA01020" in parts.read("xl/styles.xml")
        assert Image.open(parts.open("xl/media/image1.png")).getpixel((9, 9))[1] > 250
    for format, content in (("pdf", pdf), ("xlsx", xlsx)):
        assert_round_trip(small, saved(tmp_path, format, content))


def test_a_pale_colour_is_darkened_for_text(small):
    sheet = openpyxl.load_workbook(
        io.BytesIO(render_datasheet(small, "xlsx", brand=Brand(colour="ff0")))
    ).active
    red, green, blue = bytes.fromhex(sheet["A1"].font.color.rgb[2:])
    # Of all yellows, #7a7a00 is the lightest with WCAG's contrast of 4.5 on white.
    assert (red, blue) == (green, 0)
    assert 0x50 < red <= 0x7A


def test_own_templates_replace_ours_one_by_one(run, tmp_path):
    folder = tmp_path / "own"
    folder.mkdir()
    ours = (shipped("templates") / "datasheet.typ").read_text(encoding="utf-8")
    (folder / "datasheet.typ").write_text(f"{ours}\nTalk to us in Musterstadt.", encoding="utf-8")
    (folder / "datasheet.css").write_text("h1 { letter-spacing: 3px; }", encoding="utf-8")
    assert run("generate", "core", "--templates", folder, "--format", "pdf,html", "--out", tmp_path)[0] == 0
    assert "Talk to us in Musterstadt." in words((tmp_path / "core.pdf").read_bytes(), "pdf")
    assert b"letter-spacing: 3px" in (tmp_path / "core.html").read_bytes()
    assert_round_trip(shipped_tables("core", "datasheet"), tmp_path / "core.html")


def test_a_strip_table_says_where_its_pieces_end():
    """The core datasheet's largest cut is 1200 mm; the S 65 approval sets no greatest length."""
    assert "Pieces end at 1200 mm" in words(shipped_file("core", None, "csv", "en"), "csv")
    assert "Pieces end" not in words(shipped_file("s65", None, "csv", "en"), "csv")


def test_an_illustration_is_no_pad_whose_other_side_fails():
    text = words(shipped_file("pyramid", None, "html", "en"), "html")
    assert "was not given and is not verified (allowable" in text
    assert "would exceed" not in text
