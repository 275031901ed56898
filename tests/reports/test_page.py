import base64
from dataclasses import replace
from io import BytesIO

import pytest
from PIL import Image
from pypdf import PdfWriter

from tablegen.catalog.loader import load_product
from tablegen.export.reports import printed
from tablegen.export.reports.write import write_reports
from tablegen.files import sha256
from tablegen.verify.verifier import verify_file
from tablegen.version import __version__
from tests.reports.conftest import LENGTHS, WIDTHS, write_pdf, write_text


def show(page, report, folder, **options):
    page.goto(write_reports([report], folder, **options).start.as_uri())


def test_the_page_needs_no_other_file_and_links_both_ways(page, pdf_sheet, tmp_path):
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    show(page, verify_file(pdf_sheet), tmp_path / "out")
    assert page.locator(".verdict strong").inner_text() == "Failed"
    assert "24 of 24" in page.locator(".coverage").inner_text()
    first = page.locator("#finding-1")
    assert "width 110 mm, length 130 mm" in first.inner_text()
    assert first.locator("img").evaluate("image => image.naturalWidth") > 300
    first.get_by_role("link", name="Table 1").click()
    assert page.locator(":target").inner_text().split() == ["▲9.4", "6.0"]
    page.locator(":target").click()
    assert page.locator(":target").get_attribute("id") == "finding-1"
    assert page.locator(".printed td.mark .sign").all_inner_texts() == ["▲", "▼"]
    assert {url.split("#")[0] for url in requests if not url.startswith("data:")} == {page.url.split("#")[0]}
    assert not errors


def test_the_record_names_both_checksums_and_the_version(page, text_sheet, tmp_path):
    show(page, verify_file(text_sheet), tmp_path / "out")
    text = page.inner_text("main")
    assert sha256(text_sheet.read_bytes()) in text and __version__ in text
    assert sha256(load_product("s65").path.read_bytes()) in text


def test_text_input_shows_its_rows_with_their_line_numbers(page, text_sheet, tmp_path):
    show(page, verify_file(text_sheet), tmp_path / "out", lang="de")
    assert page.locator(".verdict strong").inner_text() == "Nicht bestanden"
    row = page.locator("#finding-1 tr", has=page.locator(".mark"))
    assert row.locator("> *").all_inner_texts()[:2] == ["6", "110"]
    assert row.locator("ins").inner_text() == "6,0"


def test_names_and_reasons_stay_text(page, tmp_path):
    report = verify_file(write_text(tmp_path / "a&b #1 100%.txt"))
    reason = "<img src=x> see </script> Müller's note"
    findings = tuple(replace(finding, accepted=reason) for finding in report.findings)
    show(page, replace(report, findings=findings), tmp_path / "out")
    assert page.inner_text("h1") == "a&b #1 100%.txt"
    assert reason in page.inner_text("#finding-1") and page.locator("img").count() == 0
    assert page.locator(".verdict strong").inner_text() == "Passed"


def test_the_s65_text_fits_a_phone_and_has_no_dead_link(page, shared, tmp_path):
    page.set_viewport_size({"width": 375, "height": 700})
    show(page, verify_file(shared / "sources/s65-datasheet.txt"), tmp_path)
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    assert "1714 of 1725" in page.inner_text(".coverage")  # 11 cells are cut off in the source
    dead = "links => links.filter(link => !document.querySelector(link.hash)).length"
    assert page.locator("a[href^='#']").evaluate_all(dead) == 0


def crops(path, folder):
    html = write_reports([verify_file(path, "s65")], folder).start.read_text(encoding="utf-8")
    encoded = [part.split('"')[0] for part in html.split("data:image/png;base64,")[1:]]
    return [Image.open(BytesIO(base64.b64decode(text))).convert("L") for text in encoded]


@pytest.mark.parametrize("rotation", [90, 180, 270])
def test_a_crop_of_a_turned_page_is_upright(pdf_sheet, tmp_path, rotation):
    def coarse(picture):
        return list(picture.resize((12, 8), Image.Resampling.BOX).tobytes())

    upright = crops(pdf_sheet, tmp_path / "upright")[0]
    writer = PdfWriter(clone_from=pdf_sheet)
    writer.pages[0].rotate(rotation)
    writer.write(pdf_sheet)
    turned = crops(pdf_sheet, tmp_path / "turned")[0]
    assert coarse(turned) == pytest.approx(coarse(upright), abs=14)
    assert coarse(turned) != pytest.approx(coarse(upright.rotate(180)), abs=14)


def test_hundreds_of_findings_fit_in_an_email(tmp_path):
    report = verify_file(write_pdf(tmp_path / "long.pdf", 20))
    wrong = report.findings[0]
    cells = 20 * len(WIDTHS) * len(LENGTHS)
    findings = tuple(replace(wrong, cells=(number % cells,)) for number in range(700))
    html = write_reports([replace(report, findings=findings)], tmp_path / "out").start.read_text("utf-8")
    assert html.count('<article class="finding') == 700
    assert len(html) < 5_000_000


def test_tables_that_are_left_out_are_counted(tmp_path, monkeypatch):
    monkeypatch.setattr(printed, "MOST_POSITIONS", 40)
    report = verify_file(write_pdf(tmp_path / "long.pdf", 3))
    html = write_reports([report], tmp_path / "out").start.read_text("utf-8")
    assert html.count('<section class="printed">') == 1 and "2 more tables were checked" in html
