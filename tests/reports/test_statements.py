"""Statements in `extract`, in reference tables and in reports."""

import json
from datetime import date

import openpyxl
import pytest
from lxml import html
from pypdf import PdfReader

import tablegen
from tablegen.errors import ReadError
from tablegen.export.reports.write import write_reports
from tests.passages.typesetters import by_typst

# The published formula is 4 · S. For t = 10 mm, 100 × 100 has S = 2.5, and 100 × 150 has S = 3.
DATASHEET = """= Compact Bearing S 65
The unmistakable bearing is dimensioned with $sigma_(R,d) = 5 dot S <= 14$ N/mm².
$ S = (a dot b)/(2 dot t dot (a + b)) $
Design resistance σ#sub[Rd] in N/mm², t = 10 mm
#table(columns: 4, [Width / length], ..("100", "150", "200", "100", "10.0", "12.0", "13.3"),
..("150", "12.0", "14.0", "14.0"))"""


@pytest.fixture(scope="module")
def datasheet(tmp_path_factory):
    return by_typst(DATASHEET, tmp_path_factory.mktemp("statements") / "sheet.pdf")


def verified(path):
    return tablegen.verify_file(path, "s65", as_of=date(2025, 1, 1))


def test_extract_lists_statements_with_their_places(run, datasheet):
    assert "σRd = 5 · S ≤ 14 N/mm²" in run("extract", datasheet)[1]
    first = json.loads(run("extract", datasheet, "--json")[1])["statements"][0]
    assert (first["kind"], first["reading"], first["page"]) == ("formula", "σRd = 5 · S ≤ 14 N/mm²", 1)
    assert 200 < first["box"][0] < first["box"][2] < 450


def test_extract_lists_an_approval_that_has_no_design_table(run, shared):
    status, out, _ = run("extract", shared / "pairs" / "p20-approval.pdf", "--lang", "de")
    assert status == 0
    assert "σRd = 2,75 · S^1,25 N/mm²" in out


def test_a_reference_table_keeps_the_findings_and_none_of_the_prose(run, datasheet, tmp_path):
    run("extract", datasheet, "--out", tmp_path / "sheet.csv")
    assert "unmistakable" not in (tmp_path / "sheet.csv").read_text(encoding="utf-8")
    kept, printed = (
        [(f.severity, f.subject) for f in verified(path).findings if f.rule == "printed-formula"]
        for path in (tmp_path / "sheet.csv", datasheet)
    )
    assert kept == printed
    assert [severity for severity, _ in kept] == ["error"]


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ('""value"":5.0', '""value"":""5""'),
        ('""value"":5.0', '""value"":NaN'),
        ('""name"":""S""', '""name"":""<b>""'),
        ('""operator"":""*""', '""operator"":""%""'),
        ('""Formula""', '""Other""'),
        ('""page"":1', '""page"":[]'),
        ("}}", ""),
    ],
)
def test_a_damaged_statement_is_refused_with_its_line(run, datasheet, tmp_path, right, wrong):
    path = tmp_path / "sheet.csv"
    run("extract", datasheet, "--out", path)
    path.write_text(path.read_text(encoding="utf-8").replace(right, wrong, 1), encoding="utf-8")
    with pytest.raises(ReadError, match=r"sheet.csv:6: "):
        verified(path)


def test_every_report_shows_a_wrong_formula(datasheet, tmp_path):
    report = verified(datasheet)
    written = write_reports([report], tmp_path)
    (files,) = written.documents
    row = html.parse(files.html).xpath("//table[@class='statements']//tr[@class='error']")[0]
    assert row.xpath(".//math//mn/text()") == ["5", "14"]
    assert row.xpath(".//img/@src")[0].startswith("data:image/png")
    assert row.xpath(".//a/@href") == ["#finding-1"]
    listed = list(openpyxl.load_workbook(files.xlsx)["Statements"].values)[1]
    assert listed[3] == "σRd = 5 · S ≤ 14 N/mm²"
    (box,) = [
        each for each in PdfReader(files.pdf).pages[0].annotations if each["/Subj"] == "printed-formula"
    ]
    assert box["/Rect"][0] == pytest.approx(report.findings[0].box.x0, abs=0.1)
    assert 'type="printed-formula"' in written.junit.read_text(encoding="utf-8")
