"""Other makers' tables, and documents that are no bearing's, from the file to the findings."""

import csv
import json
from io import BytesIO

import openpyxl
import pytest
from pypdf import PdfReader, PdfWriter
from reportlab.pdfgen.canvas import Canvas

from tablegen import fit_file, generate_tables, load_product, verify_file, write_datasheet, write_draft
from tablegen.cells import unpack_conditions
from tests.conftest import ROOT

EXAMPLES = ROOT / "docs/examples"
SIZES = ("thickness", "width", "length", "diameter")


def flagged(report):
    """Each cell as the keys give it."""
    return sorted(
        (
            cell["quantity"],
            cell["unit"],
            *(cell[name] or 0 for name in SIZES),
            unpack_conditions(cell["conditions"]).get("rotation", 0),
            cell["printed"],
            cell["status"] != "match",
        )
        for cell in report.cells.to_dicts()
    )


def key(path):
    with path.with_suffix(".key.csv").open(encoding="utf-8") as file:
        return sorted(
            (
                row["quantity"],
                row["unit"],
                *(float(row[name] or 0) for name in (*SIZES, "rotation", "printed")),
                row["wrong"] == "1",
            )
            for row in csv.DictReader(file)
        )


def errors(report):
    return [finding.rule for finding in report.findings if finding.severity == "error"]


@pytest.mark.parametrize(
    ("name", "down", "across", "groups"),
    [
        ("by-side", ("width",), (), ("thickness",)),
        ("round", ("diameter",), (), ("thickness",)),
        ("load-grid", ("width",), ("length",), ()),
        ("size-list", ("width", "length", "thickness"), (), ()),
    ],
)
def test_fit_and_then_verify_flag_the_planted_cells(shared, tmp_path, name, down, across, groups):
    path = shared / f"shapes/{name}.pdf"
    draft = load_product(write_draft(fit_file(path), tmp_path / "draft.toml"))
    report = verify_file(path, draft, complete=True)
    assert (flagged(report), errors(report)) == (key(path), ["mismatch"] * 2)
    (plan,) = draft.tables.plans
    assert (plan.down.inputs, plan.across.inputs, plan.groups.inputs) == (down, across, groups)


def test_a_table_for_each_rotation(shared):
    path = shared / "shapes/by-rotation.pdf"
    report = verify_file(path, ROOT / "tests/core/by-rotation.toml", complete=True)
    assert (flagged(report), errors(report)) == (key(path), ["mismatch"] * 2)


@pytest.mark.parametrize("name", ["ciparall.html", "civalit.csv", "granor-bs.csv"])
def test_real_tables_that_are_right(shared, name):
    path = shared / "shapes" / name
    report = verify_file(path, EXAMPLES / f"{path.stem}.toml", complete=True)
    assert (set(report.statuses), errors(report)) == ({"match"}, [])


def test_sandwich_q_has_six_truncated_rotations(shared):
    """40 widths × 4 thicknesses of stress, rotation and shear; ../shared/domain.md names the six."""
    report = verify_file(shared / "shapes/sandwich-q.html", EXAMPLES / "sandwich-q.toml")
    assert dict(report.cells["quantity"].value_counts().rows()) == dict.fromkeys(
        ["sigma_Rd", "alpha", "u"], 160
    )
    (finding,) = (each for each in report.findings if each.cells)
    assert (finding.rule, report.cells[list(finding.cells)]["quantity"].to_list()) == (
        "truncated",
        ["alpha"] * 6,
    )


def test_fit_gives_no_shear_law_that_narrow_pads_do_not_reach(shared):
    """At t = 40, Sandwich Q allows 26 mm from a width of 150 mm, and 6.5 mm at 50."""
    fit = fit_file(shared / "shapes/sandwich-q.html")
    assert [part.thicknesses for part in fit.parts if part.quantity == "u" and part.law] == [(10,)]


def test_speba_has_one_value_too_high(shared):
    """10,6 at a = 350 and t = 10 is 10,3 elsewhere at the same a / t."""
    report = verify_file(shared / "shapes/speba-4300.csv", EXAMPLES / "speba-4300.toml")
    assert report.cells.filter(status="above").select("thickness", "width", "expected").rows() == [
        (10, 350, 10.3)
    ]
    assert "unread" not in report.statuses


def test_permissible_values_under_the_heading_of_design_values(tmp_path):
    path = tmp_path / "ciparall.csv"
    for heading, wanted in (("zul. σ", []), ("σRd", ["wrong-concept"])):
        rows = "".join(f"{width};{0.15 * width:.1f}\n" for width in (50, 60, 80, 100))
        path.write_text(f"Thickness t = 20 mm\nWidth a [mm];{heading} [N/mm²]\n{rows}", encoding="utf-8")
        assert errors(verify_file(path, EXAMPLES / "ciparall.toml")) == wanted


def test_hollow_sections_follow_from_their_diameter_and_wall(shared, run, tmp_path):
    path, product = shared / "real-tables/chs-sections.xlsx", EXAMPLES / "chs-sections.toml"
    report = verify_file(path, product, complete=True)
    assert (report.statuses, report.passed) == ({"match": 860}, True)
    book = openpyxl.load_workbook(path)
    assert book.active["K4"].value == 0.5902  # W_el of 21.3 × 2.3
    book.active["K4"] = 0.5912
    book.save(changed := tmp_path / "changed.xlsx")
    status, out, _ = run("verify", changed, "--product", product, "--json", "--out", tmp_path)
    (finding,) = (each for each in json.loads(out)["documents"][0]["findings"] if each["severity"] == "error")
    assert (status, [(cell["quantity"], cell["conditions"]) for cell in finding["cells"]]) == (
        1,
        [("W_el", {"D": 21.3, "t": 2.3})],
    )
    assert "0.5902" in (tmp_path / "changed.report.html").read_text(encoding="utf-8")


def test_a_fasteners_design_values_follow_from_its_characteristic_ones(shared, tmp_path):
    path, product = shared / "real-tables/spit-hsbr.pdf", EXAMPLES / "spit-hsbr.toml"
    report = verify_file(path, product, complete=True)
    assert (report.statuses, errors(report)) == ({"match": 40}, [])
    cell = report.cells.filter(quantity="V_Rd").row(0, named=True)
    assert cell["printed"] == 3.4  # 4.2 / 1.25
    changed = reprinted(path, cell, "3,9", tmp_path / "changed.pdf")
    report = verify_file(changed, product)
    assert (report.statuses, report.passed) == ({"match": 39, "above": 1}, False)


def reprinted(path, cell, text, target):
    """A copy in which the cell is covered in white, and another number stands on that."""
    writer = PdfWriter(clone_from=path)
    page, patch = writer.pages[cell["page"] - 1], BytesIO()
    left, top = float(page.cropbox.left), float(page.cropbox.top)
    x, y = left + cell["x0"] + 1, top - cell["bottom"] + 1
    width, height = cell["x1"] - cell["x0"] - 2, cell["bottom"] - cell["top"] - 2
    canvas = Canvas(patch)
    canvas.setFillGray(1)
    canvas.rect(x, y, width, height, stroke=0, fill=1)
    canvas.setFillGray(0)
    canvas.setFont("Helvetica", 8)
    canvas.drawCentredString(x + width / 2, y + height / 2 - 3, text)
    canvas.save()
    page.merge_page(PdfReader(patch).pages[0])
    writer.write(target)
    return target


def test_a_thickness_that_the_product_does_not_tabulate_is_not_missed(tmp_path):
    product = ROOT / "tests/formats/2/product.toml"
    write_datasheet(generate_tables(product), tmp_path, formats=["html"])
    report = verify_file(tmp_path / "frozen.html", product)
    assert report.passed
    assert "missing-thickness" not in {finding.rule for finding in report.findings}


def test_the_sizes_beside_the_heading_of_thicknesses_are_no_thicknesses(tmp_path):
    """Ciparall's 0.15 · a, in a table so small that its rows might be a list of properties."""
    rows = "".join(f"<tr><td>{t}<td>7.5<td>9.0<td>12.0" for t in (11, 20))
    head = "<tr><th><th colspan=3>Width a [mm]<tr><th>Thickness t [mm]<th>50<th>60<th>80"
    path = tmp_path / "small.html"
    path.write_text(f"<html><p>zul. σ [N/mm²]<table>{head}{rows}</table>", encoding="utf-8")
    report = verify_file(path, EXAMPLES / "ciparall.toml")
    assert (report.statuses, errors(report)) == ({"match": 6}, [])
