import tomllib

import pytest
from pypdf import PdfReader, PdfWriter

from tablegen.files import sha256
from tests.reports.conftest import write_pdf, write_text
from tests.web.conftest import UPLOAD_BYTES, file


def download(tab, name):
    with tab.expect_download() as started:
        tab.get_by_role("link", name=name, exact=True).click()
    return started.value


@pytest.mark.parametrize("rotation", [0, 90])
def test_findings_and_boxes_lead_to_each_other(tab, address, tmp_path, rotation):
    path = write_pdf(tmp_path / "sheet.pdf")
    writer = PdfWriter(clone_from=path)
    writer.pages[0].rotate(rotation)
    writer.write(path)
    tab.goto(address)
    tab.set_input_files("#files", path)
    assert tab.inner_text(".verdict strong") == "Failed"

    too_low = tab.locator(".finding", has_text="width 120 mm, length 150 mm")
    too_low.locator(".place").click()
    assert "Printed 2.3, too low. Right value: 6.7" in tab.locator(".paper .chosen").text_content()
    tab.locator(".paper a.error").click()
    assert "width 110 mm, length 130 mm" in tab.inner_text(".finding.chosen:focus")

    # In the table of 7 columns and 5 rows, 45 by 18 points each, these lie 2 columns and 1 row apart,
    # and the second ends at the table's corner, which is that of the print.
    high, low = (tab.locator(f".paper a.{tone} rect").bounding_box() for tone in ("error", "warning"))
    paper = tab.locator(".paper img").bounding_box()
    assert (low["x"] - high["x"]) / (low["y"] - high["y"]) == pytest.approx(90 / 18, rel=0.05)
    row = low["y"] - high["y"]
    assert 2 < (paper["y"] + paper["height"] - low["y"]) / row < 2.7
    assert tab.locator(".paper img").evaluate("image => image.decode().then(() => image.naturalWidth)") > 500

    assert sha256(path.read_bytes()) in download(tab, "Report (HTML)").path().read_text(encoding="utf-8")
    assert len(PdfReader(download(tab, "Annotated PDF").path()).pages[0].annotations) == 3


def test_bad_files_are_explained_and_the_others_still_checked(tab, address, tmp_path):
    good = write_text(tmp_path / "good.txt").read_bytes()
    name = "Prüfung <b>neu & 'alt'.txt"
    tab.goto(address)
    uploads = [file("cut.pdf", write_pdf(tmp_path / "a.pdf").read_bytes()[:700]), file(name, good)]
    tab.set_input_files(
        "#files", [*uploads, file("huge.pdf", bytes(UPLOAD_BYTES + 1)), file("empty.csv", b"")]
    )
    tab.wait_for_selector("#overall", state="hidden")
    assert tab.locator("button.name").all_inner_texts()[1] == name
    states = tab.locator(".state").all_inner_texts()
    assert [state.split(" ·")[0] for state in states] == [
        "Not checked",
        "Failed",
        "Not checked",
        "Not checked",
    ]
    cut, huge, empty = tab.locator(".body > .banner.error").all_inner_texts()
    assert (
        cut.startswith("cut.pdf: ") and "limit of 1 MB" in huge and empty == "empty.csv: the file is empty."
    )
    tab.reload()
    tab.wait_for_selector(".checked", state="attached")
    assert tab.locator(".state").all_inner_texts() == states


def test_a_dropped_file_shows_progress_and_outlasts_a_change_of_language(tab, address, tmp_path):
    held = []
    tab.goto(address)
    tab.route(
        "**/verify?*",
        lambda route: held.append(route) if route.request.method == "POST" else route.fallback(),
    )
    drop = """text => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "dropped.txt"));
        document.querySelector("h1").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    with tab.expect_request("**/verify?*"):
        tab.evaluate(drop, write_text(tmp_path / "a.txt").read_text(encoding="utf-8"))
    assert tab.locator(".document progress").is_visible()
    held[0].continue_()
    tab.wait_for_selector(".checked")
    tab.click("#language")
    assert tab.inner_text(".verdict strong") == "Nicht bestanden"
    tab.locator("td.mark.warning a").first.click()
    assert "Breite 120 mm" in tab.inner_text(".finding.chosen")
    link = tab.get_attribute(".downloads a", "href")
    with tab.expect_response(lambda response: response.request.method == "DELETE"):
        tab.get_by_role("button", name="Entfernen").click()
    assert tab.goto(address + link[1:]).status == 404


def test_an_encrypted_file_asks_for_its_password_by_keyboard_alone(tab, address, tmp_path):
    def tab_to(selector):
        for _ in range(30):
            tab.keyboard.press("Tab")
            if tab.locator(f"{selector}:focus").count():
                return
        pytest.fail(f"the keyboard does not reach {selector}")

    writer = PdfWriter(clone_from=write_pdf(tmp_path / "locked.pdf"))
    writer.encrypt("zwei Wörter ", algorithm="AES-256")
    writer.write(tmp_path / "locked.pdf")
    tab.goto(address)
    with tab.expect_file_chooser() as chooser:
        tab_to("#files")
        tab.keyboard.press("Space")
    chooser.value.set_files(tmp_path / "locked.pdf")
    assert "Enter it under Options" in tab.inner_text(".body .banner")
    tab_to("#password")
    tab.keyboard.type("zwei Wörter ")
    tab_to(".again")
    tab.keyboard.press("Enter")
    tab.wait_for_selector(".checked")
    tab_to(".show")
    tab.keyboard.press("Enter")
    assert "Right value: 6.0" in tab.locator(".paper a:focus").text_content()
    tab.keyboard.press("Enter")
    assert tab.get_attribute(".finding:focus", "data-number") == "1"


def test_an_unknown_product_gets_lint_and_a_draft_that_verifies_it(tab, address, shared):
    tab.goto(address)
    tab.set_input_files("#files", shared / "samples/unknown-product.pdf")
    assert "compared only with each other" in tab.inner_text(".verdict")
    tab.get_by_role("button", name="Draft a product file").click()
    draft = download(tab, "Download the draft")
    assert tomllib.loads(draft.path().read_text(encoding="utf-8"))["inferred"] is True

    tab.click("#options summary")
    with tab.expect_response("**/products?*"):
        tab.set_input_files("#product-file", file(draft.suggested_filename, draft.path().read_bytes()))
    tab.wait_for_selector("#product option:checked:has-text('inferred')", state="attached")
    tab.click(".again")
    assert "They are not an approval" in tab.inner_text(".verdict")
    key = (shared / "samples/unknown-product.key.csv").read_text(encoding="utf-8").splitlines()
    assert tab.locator(".paper a").count() == sum(line.endswith(",1") for line in key)


def test_a_fitted_draft_opens_in_the_product_page_also_after_a_reload(tab, address, shared):
    tab.goto(address)
    tab.set_input_files("#files", shared / "samples/unknown-product.pdf")
    tab.wait_for_selector(".checked")
    tab.reload()
    tab.get_by_role("button", name="Draft a product file").click()
    tab.get_by_role("link", name="Open the draft under Product").click()
    tab.wait_for_selector("#answer table")
    assert tomllib.loads(tab.input_value("#text"))["inferred"] is True
