"""The slips that people make in a browser lose no work and give no wrong impression."""

import tomllib
from zipfile import ZipFile

from playwright.sync_api import expect

from tests.reports.conftest import write_text
from tests.web.conftest import PRODUCT, file
from tests.web.test_product_page import control, saved_text

# 1.2·S² + 4·S with S = 2, 2.22 and 2.5.
PAD_SHEET = "Design load capacity [N/mm²] by width and length [mm], thickness t = 10 mm\n\n"
PAD_SHEET += "Width\t80\t100\t120\n80\t12.8\t14.8\t16.5\n100\t14.8\t17.5\t19.8\n120\t16.5\t19.8\t22.8\n"


def asks_before_closing(tab):
    script = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"
    return tab.evaluate(script)


def test_unsaved_work_is_marked_and_asked_about_on_every_page(tab, address, tmp_path):
    asked = []
    tab.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    tab.goto(address + "product")
    assert not asks_before_closing(tab)
    control(tab, "name").fill("Lager Süd 7")
    tab.click("nav a[href*='/verify']")
    expect(tab.locator("nav .unsaved")).to_have_text(["Product"])
    assert not asked and asks_before_closing(tab)

    tab.set_input_files("#files", write_text(tmp_path / "sheet.txt"))
    tab.locator(".accept summary").first.click()
    tab.locator(".accept input").first.fill("Seen")
    tab.keyboard.press("Enter")
    expect(tab.locator("nav .unsaved")).to_have_text(["Verify", "Product"])
    tab.reload()
    assert asked == ["beforeunload"]
    tab.click("#save-accepted")
    expect(tab.locator("nav .unsaved")).to_have_text(["Product"])
    tab.click("nav a[href*='/product']")
    expect(control(tab, "id")).to_have_value("lager-sued-7")
    saved_text(tab)
    expect(tab.locator("nav .unsaved")).to_have_count(0)
    assert not asks_before_closing(tab)


def test_a_product_file_dropped_with_its_datasheet_is_what_it_is_checked_against(tab, address):
    tab.goto(address)
    tab.set_input_files("#files", [file("sheet.txt", PAD_SHEET), file("empty.pdf", "")])
    own = tab.locator(".document").first
    expect(own.locator(".against select")).to_have_value("lint")  # since no product was recognised
    expect(tab.locator(".document").last).to_contain_text("the file is empty")
    tab.set_input_files("#files", file("pad.toml", PRODUCT))
    expect(tab.locator("#product option:checked")).to_contain_text("pad.toml")
    tab.check("#fail_on")
    tab.fill("#password", "Kennwort")
    tab.reload()
    assert tab.is_checked("#fail_on") and "Kennwort" not in tab.url
    expect(own.locator(".checked")).to_be_attached()
    tab.click("#all-again")
    expect(own).to_contain_text("Pad <b>4200</b>")
    expect(own.locator(".against select")).to_have_value("")
    with tab.expect_download() as started:
        tab.click("#all-reports")
    index = ZipFile(started.value.path()).read("index.html").decode()
    assert "sheet.report.html" in index and "empty.pdf: the file is empty" in index


def test_the_product_form_saves_what_it_shows(tab, address):
    tab.goto(address + "product?product=s65&lang=de")
    expect(control(tab, "datasheet.sigma_Rd.source.de")).to_be_visible()
    control(tab, "unapproved_thicknesses").evaluate("field => (field.closest('details').open = true)")
    control(tab, "unapproved_thicknesses").fill("2,5")
    assert tomllib.loads(saved_text(tab))["unapproved_thicknesses"] == [2.5]
    tab.click("[data-part=text] summary")
    tab.fill("#text", PRODUCT)
    tab.click("#save")
    expect(tab.locator("[data-part=text] .banner")).to_contain_text("Übernehmen Sie ihn zuerst")
    tab.keyboard.press("Enter")
    expect(control(tab, "id")).to_have_value("pad")
    assert tomllib.loads(saved_text(tab))["id"] == "pad"


def test_a_value_that_the_check_refuses_marks_its_field_and_a_thickness_is_remembered(tab, address):
    tab.goto(address + "lookup?product=s65&thickness=15&width=160&length=370&load=-5")
    expect(tab.locator("[aria-invalid=true]")).to_have_id("load")
    tab.fill("#load", "826")
    for product in ("pyramid", "s65"):
        tab.select_option("#product", product)
    expect(tab.locator("#answer")).to_contain_text("160 × 370 × 15 mm")
    expect(tab.locator("[aria-invalid=true]")).to_have_count(0)
