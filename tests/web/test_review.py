"""A QA user's way from an empty page to the accepted findings and the report."""

import json
import tomllib

import pytest
from playwright.sync_api import expect
from pypdf import PdfWriter

from tablegen import lookup, read_document, verify_file
from tablegen.files import sha256
from tests.reports.conftest import write_pdf, write_text
from tests.web.conftest import file, send
from tests.web.test_product_page import control, download, tab_to

EARLIER = """# Reviewed in March.
format = 1

[[accepted]]  # from another datasheet
reason = "Core <b>only</b>"
product = "core"
rule = "mismatch"

# The value is on the safe side.
[[accepted]]
reason = "Too low, and harmless"
product = "s65"
rule = "mismatch"
cells = ["sigma_Rd grid t=20 120x150: printed 2.3, expected 6.7"]
"""


def press(tab, target, key="Enter"):
    tab_to(tab, target)
    tab.keyboard.press(key)


def choose(tab, target, *paths):
    with tab.expect_file_chooser() as chooser:
        press(tab, tab.locator(target), "Space")
    chooser.value.set_files(paths)


def text_of(tab, name):
    with tab.expect_download() as started:
        tab.get_by_text(name, exact=True).first.click()
    return started.value.path().read_text(encoding="utf-8")


def card(tab, name):
    return tab.locator(".document", has=tab.get_by_role("button", name=name, exact=True))


def test_from_two_documents_to_a_closed_review_by_keyboard(tab, address, shared, tmp_path):
    sheet, approval = (shared / f"pairs/k50-{kind}.pdf" for kind in ("datasheet", "approval"))
    tab.goto(address)
    choose(tab, "#files", approval, sheet)
    own = card(tab, sheet.name)
    expect(own).to_contain_text("Checked against the approval k50-approval.pdf", timeout=90_000)
    expect(own.locator(".verdict strong")).to_have_text("Failed")
    assert own.locator(".understood tr:has(math):has(img)").count() >= 4
    # The pair's key names this result of the worked example as wrong.
    slip = own.locator(".finding", has_text="439.8")
    slip.locator(".show").click()
    expect(own.locator(".paper a.chosen:focus")).to_have_count(1)

    tab_to(tab, own.get_by_label("Compared with the originals by"))
    tab.keyboard.type("QA, 3 March\n")
    expect(own.locator(".understood > summary:focus")).to_have_text("Formulas confirmed: QA, 3 March")
    for count in range(own.locator(".finding.error").count(), 0, -1):
        press(tab, own.locator(".accept summary").first)
        tab.keyboard.press("Tab")
        tab.keyboard.type('Corrected in "edition 2" \\ <b>\n')
        expect(own.locator(".finding.error")).to_have_count(count - 1)
        expect(own.locator(".finding:focus")).to_have_count(1)
    expect(own.locator(".verdict strong")).to_contain_text("Passed")

    report = download(tab, own.get_by_role("link", name="Report (HTML)")).path().read_text(encoding="utf-8")
    assert "QA, 3 March" in report and "\\ &lt;b&gt;" in report and "<strong>Passed" in report
    download(tab, tab.locator("#save-accepted")).save_as(accepted := tmp_path / "accepted.toml")
    expect(tab.locator(".unsaved")).to_be_hidden()
    again = verify_file(sheet, approval=approval, accepted=accepted)
    assert again.passed and not any(each.rule.endswith("-acceptance") for each in again.findings)

    press(tab, own.locator(".transcribe"))
    expect(tab.locator("#answer table").first).to_be_visible()
    assert tomllib.loads(tab.input_value("#text"))["unconfirmed"] is True


def test_among_several_approvals_each_datasheet_gets_the_one_that_it_cites(tab, address, shared):
    tab.goto(address)
    tab.set_input_files("#files", sorted((shared / "pairs").glob("*.pdf")))
    for name in ("k50", "p20"):
        checked = f"Checked against the approval {name}-approval.pdf"
        expect(card(tab, f"{name}-datasheet.pdf")).to_contain_text(checked, timeout=90_000)
        expect(card(tab, f"{name}-approval.pdf").locator(".state")).to_contain_text(
            "compared with no product"
        )


def test_a_loaded_file_keeps_its_entries_and_comments_through_accepting_and_undoing(tab, address, tmp_path):
    tab.goto(address)
    tab.set_input_files("#files", write_text(tmp_path / "sheet.txt"))
    expect(tab.locator(".finding.warning", has_text="width 120 mm")).to_have_count(1)
    tab.set_input_files("#accepted-file", file("march.toml", EARLIER))
    expect(tab.locator(".finding.accepted")).to_contain_text("Too low, and harmless")
    tab.click("#accepted summary")
    expect(tab.locator("#accepted li:has(.unneeded:visible) b")).to_have_text("Core <b>only</b>")
    tab.set_input_files("#accepted-file", file("bad.toml", "format = 1\n[[accepted]]\nrule = 1"))
    expect(tab.locator("#accepted .banner")).to_contain_text("bad.toml")

    error = tab.locator(".finding", has_text="width 110 mm")
    error.locator("summary").click()
    error.get_by_label("Reason").fill("  ")
    error.get_by_role("button", name="Accept").click()
    expect(error.locator(".banner")).to_contain_text("Give a reason")
    error.get_by_label("Reason").fill("Größe entfällt")
    error.get_by_role("button", name="Accept").click()
    expect(tab.locator(".verdict strong")).to_contain_text("Passed")
    accepted = text_of(tab, "Download accepted findings")
    assert accepted.startswith(EARLIER) and 'reason = "Größe entfällt"' in accepted

    tab.click("#language")
    error = tab.locator(".finding", has_text="Breite 110 mm")
    error.get_by_role("button", name="Zurücknehmen").click()
    expect(tab.locator(".verdict strong")).to_have_text("Nicht bestanden")
    assert "<strong>Nicht bestanden" in text_of(tab, "Bericht (HTML)")
    assert text_of(tab, "Akzeptierte Befunde herunterladen") == accepted.replace("Größe entfällt", "")
    tab.click("#close-accepted")
    expect(tab.locator(".finding.accepted")).to_have_count(0)


def test_an_acceptance_lapses_when_the_value_changes(tab, address, tmp_path):
    sheet = write_text(tmp_path / "sheet.txt", {(120, 150): ("9.9", "6.7")})
    tab.goto(address)
    tab.set_input_files("#files", [file("march.toml", EARLIER), file(sheet.name, sheet.read_bytes())])
    expect(tab.locator(".finding", has_text="lapsed-acceptance")).to_have_count(1)
    expect(tab.locator(".verdict strong")).to_have_text("Failed")


def test_the_user_decides_what_a_document_is_checked_against(tab, address, shared, tmp_path):
    tab.goto(address)
    tab.set_input_files("#files", write_text(tmp_path / "sheet.txt"))
    tab.set_input_files("#files", shared / "sources/s65-approval.txt")
    own, approval = card(tab, "sheet.txt"), card(tab, "s65-approval.txt")
    expect(approval).to_contain_text("This is an approval. The product file of")
    # It came later, and the datasheet cites no number.
    expect(own.locator("select")).to_have_value("")
    expect(own.locator(".verdict")).to_be_visible()
    tab.reload()
    own.locator("select").select_option(label="s65-approval.txt as its approval")
    expect(own).to_contain_text("Checked against the approval s65-approval.txt")
    approval.get_by_role("button", name="Remove").click()
    own.get_by_role("button", name="Check again").click()
    expect(own).to_contain_text("The approval is no longer in the list")
    own.locator("select").select_option("lint")
    expect(own.locator(".verdict")).to_contain_text("compared only with each other")
    expect(own.locator(".accept")).to_have_count(0)


def test_completeness_the_date_and_extraction(tab, address, tmp_path):
    tab.goto(address)
    tab.click("#options summary")
    tab.check("#complete")
    tab.check("#cross_check")
    tab.fill("#as_of", "2099-01-01")
    tab.set_input_files("#files", write_pdf(tmp_path / "sheet.pdf", planted={}))
    expect(tab.locator(".finding.error code")).to_contain_text(["incomplete"])
    expect(tab.locator(".finding", has_text="expired")).to_have_count(1)
    tab.click(".extracts summary")
    (tmp_path / "read.csv").write_text(text_of(tab, "Reference table (CSV)"), encoding="utf-8")
    # 100 × 100 × 20 has S = 1.25, and 4 · S = 5.
    assert read_document(tmp_path / "read.csv").cells["printed"][0] == 5
    assert len(json.loads(text_of(tab, "Cells and statements (JSON)"))["cells"]) == 24
    assert len(json.loads(text_of(tab, "All values with their labels (JSON)"))["values"]) == 24
    assert json.loads(text_of(tab, "Raw tables (JSON)"))["tables"][0]["rows"][1][:2] == ["100", "5.0"]


def test_a_product_is_read_with_the_terms_that_it_declares(address, shared, pytestconfig):
    product = (pytestconfig.rootpath / "docs/examples/chs-sections.toml").read_bytes()
    token = json.loads(send(address + "products", ("chs.toml", product))[2])["value"]
    sections = ("chs.xlsx", (shared / "real-tables/chs-sections.xlsx").read_bytes())
    assert "860 of 860" in send(address + "verify", sections, {"product": token})[2]
    assert "compared only with each other" in send(address + "verify", sections)[2]


def test_two_editions_of_one_name_are_compared_by_keyboard(tab, address, tmp_path):
    old = write_text(tmp_path / "2020/sheet.txt", {})
    new = write_text(tmp_path / "2025/sheet.txt", {(120, 150): ("2.3", "6.7")})
    tab.goto(address + "compare")
    choose(tab, "#old", old)
    choose(tab, "#new", new)
    expect(tab.frame_locator("iframe").locator("#lowered tbody tr")).to_contain_text(["6.7 2.3"])
    press(tab, tab.locator("#swap"))
    expect(tab.frame_locator("iframe").locator("#raised tbody tr")).to_have_count(1)
    report = download(tab, tab.get_by_role("link", name="Report (HTML)")).path().read_text(encoding="utf-8")
    assert report.index(sha256(new.read_bytes())) < report.index(sha256(old.read_bytes()))
    tab.click("#language")
    assert "Vergleich zweier Ausgaben" in text_of(tab, "Bericht (HTML)")


def test_an_audit_is_shown_and_downloaded(tab, address):
    tab.goto(address + "audit?product=s65&as_of=2025-01-01")
    expect(tab.frame_locator("iframe").locator("h1")).to_contain_text("S 65", timeout=90_000)
    audit = json.loads(download(tab, tab.get_by_role("link", name="JSON")).path().read_bytes())
    assert (audit["product"], audit["as_of"]) == ("s65", "2025-01-01")


@pytest.mark.parametrize("locked", [False, True])
def test_the_product_page_starts_from_documents(tab, address, shared, tmp_path, locked):
    writer = PdfWriter(clone_from=shared / "pairs/k50-approval.pdf")
    if locked:
        writer.encrypt("Kennwort", algorithm="AES-256")
    writer.write(tmp_path / "approval.pdf")
    tab.goto(address + "product")
    expect(control(tab, "id")).to_be_visible()
    choose(tab, "#documents", tmp_path / "approval.pdf", shared / "pairs/k50-datasheet.pdf")
    if locked:
        tab.fill("#password", "Kennwort")
        tab.keyboard.press("Enter")
    expect(tab.locator("#answer table").first).to_be_visible()
    remarks = tab.inner_text(".comments")
    assert "unconfirmed transcription" in remarks and "next line" not in remarks and "SHA" not in remarks
    assert "next line" in tab.input_value("#text")
    (drafted := tmp_path / "k50.toml").write_text(tab.input_value("#text"), encoding="utf-8")
    # Both values are from the pair's key.
    approved = lookup(drafted, width=155, length=310, thickness=20, basis="approval").sigma_Rd
    assert approved == pytest.approx(10.225887)
    assert lookup(drafted, width=200, length=400, thickness=10).sigma_Rd == 18
