from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest
from pypdf import PdfReader

from tablegen.errors import ReadError
from tablegen.export.reports.write import write_reports
from tablegen.files import sha256
from tablegen.findings.report import Failure
from tablegen.verify.verifier import verify_file
from tests.reports.conftest import write_text


def test_the_workbook_has_published_expected_and_difference(text_sheet, tmp_path):
    book = openpyxl.load_workbook(write_reports([verify_file(text_sheet)], tmp_path).documents[0].xlsx)
    # Width 110, length 130, under the title and the row of lengths.
    wrong = [book[name]["E4"] for name in ("Published", "Expected", "Difference")]
    assert [cell.value for cell in wrong] == [9.4, 6.0, 3.4]
    assert all("Right value: 6.0" in cell.comment.text and "▲" in cell.number_format for cell in wrong)
    assert book["Difference"]["G5"].value == -4.4
    assert book["Published"]["D4"].comment is None and book["Difference"]["D4"].value == 0
    head, *rows = book["Cells"].values
    listed = [dict(zip(head, row, strict=True)) for row in rows]
    assert len(listed) == 24
    assert [(row["Width"], row["Length"]) for row in listed if row["Status"] == "too high"] == [(110, 130)]
    assert ("SHA-256 of the file", sha256(text_sheet.read_bytes())) in book["Summary"].values


@pytest.mark.parametrize("reason", ["=1+1", "<r>see & compare</r>", "bell \x07"])
def test_a_reviewers_words_stay_text(text_sheet, tmp_path, reason):
    report = verify_file(text_sheet)
    report = replace(report, findings=(replace(report.findings[0], accepted=reason),))
    written = write_reports([report], tmp_path)
    cell = openpyxl.load_workbook(written.documents[0].xlsx)["Findings"]["J2"]
    assert cell.data_type == "s" and cell.value.startswith(reason.rstrip("\x07"))
    assert ElementTree.parse(written.junit).find(".//skipped").get("message").startswith(reason[:4])


@pytest.mark.parametrize("fail_on", ["error", "warning", "never"])
def test_junit_fails_as_the_run_does_and_lists_unchecked_files(text_sheet, tmp_path, fail_on):
    report, lost = verify_file(text_sheet), tmp_path / "lost.pdf"
    written = write_reports(
        [report, Failure(lost, ReadError("file.missing", file=lost))], tmp_path, fail_on=fail_on
    )
    suites = ElementTree.parse(written.junit).getroot()
    failing = {"error": 1, "warning": 1 + report.open_findings["warning"], "never": 0}[fail_on]
    assert (suites.get("failures"), suites.get("errors")) == (str(failing), "1")
    assert suites.get("tests") == str(len(report.findings) + 2)
    assert "no such file" in suites[1].find("testcase/error").get("message")
    assert suites.find(".//property[@name='sha256']").get("value") == sha256(text_sheet.read_bytes())
    index = written.start.read_text(encoding="utf-8")
    assert written.start.name == "index.html"
    assert index.index("lost.pdf: there is no such file") < index.index('href="sheet.report.html"')


def test_inputs_with_one_name_each_get_their_own_reports(tmp_path):
    paths = [write_text(tmp_path / "a/sheet.txt"), write_text(tmp_path / "b/Sheet.txt", {})]
    written = write_reports([verify_file(path) for path in paths], tmp_path / "out")
    assert len({path.name.lower() for path in written.files}) == 6
    assert set(written.files) == set((tmp_path / "out").iterdir())
    for path, files in zip(paths, written.documents, strict=True):
        assert sha256(path.read_bytes()) in files.html.read_text(encoding="utf-8")


def test_no_input_is_overwritten(text_sheet, tmp_path):
    others = [tmp_path / name for name in ("index.html", "junit.xml", "sheet.report.xlsx")]
    for path in others:
        path.write_text("mine", encoding="utf-8")
    failures = [Failure(path, ReadError("file.not_text", file=path)) for path in others]
    written = write_reports([verify_file(text_sheet), *failures], tmp_path)
    assert [path.read_text(encoding="utf-8") for path in others] == ["mine"] * 3
    assert all(path.is_file() and path not in others for path in written.files)


def test_a_file_that_changed_after_the_check_gets_no_report(text_sheet, tmp_path):
    report = verify_file(text_sheet)
    write_text(text_sheet, {})
    with pytest.raises(ReadError, match="has changed"):
        write_reports([report, verify_file(write_text(tmp_path / "other.txt"))], tmp_path)
    assert [path.name for path in tmp_path.glob("*.report.html")] == ["other.report.html"]
    assert "has changed" in (tmp_path / "index.html").read_text(encoding="utf-8")


def test_an_inferred_product_is_named_in_every_form(pdf_sheet, tmp_path):
    report = verify_file(pdf_sheet)
    written = write_reports([replace(report, product=replace(report.product, inferred=True))], tmp_path)
    files = written.documents[0]
    texts = [path.read_text(encoding="utf-8") for path in (files.html, written.junit)]
    texts.append(str(list(openpyxl.load_workbook(files.xlsx)["Summary"].values)))
    texts.append(PdfReader(files.pdf).pages[0].annotations[0].get_object()["/Contents"])
    assert all("They are not an approval." in text for text in texts)


def test_the_same_input_gives_the_same_bytes(text_sheet, tmp_path):
    runs = [write_reports([verify_file(text_sheet)], tmp_path / name).files for name in "ab"]
    assert [path.read_bytes() for path in runs[0]] == [path.read_bytes() for path in runs[1]]


def test_a_reference_table_gets_tables_too(run, text_sheet, tmp_path):
    assert run("extract", text_sheet, "--out", tmp_path / "reference.csv")[0] == 0
    written = write_reports([verify_file(tmp_path / "reference.csv", "s65")], tmp_path)
    assert openpyxl.load_workbook(written.documents[0].xlsx)["Published"]["E4"].value == 9.4
    assert sha256(text_sheet.read_bytes()) in written.start.read_text(encoding="utf-8")


def test_lint_gets_reports_that_claim_no_verification(run, pdf_sheet, tmp_path):
    run("lint", pdf_sheet, "--out", tmp_path / "out")
    html = (tmp_path / "out/sheet.report.html").read_text(encoding="utf-8")
    assert "compared only with each other" in html and "≠</span>9.4" in html
    assert (tmp_path / "out/sheet.annotated.pdf").is_file()
