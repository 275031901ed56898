"""Expected values are the S 65 datasheet's: its worked example and its printed tables."""

import json

import pytest
from pypdf import PdfReader

from tests.web.conftest import PRODUCT, file
from tests.web.test_verify_page import download

EXAMPLE = "lookup?product=s65&thickness=15&width=160&length=370&load=826&rotation=19&shear=6.2"


def answer(tab):
    return tab.inner_text("#answer[aria-busy=false]")


def test_the_worked_example_typed_by_keyboard_and_restored_from_its_link(tab, address):
    tab.goto(address + "lookup")
    assert answer(tab) == "Still to enter: Width and Length."
    tab.focus("#thickness")
    tab.keyboard.type("15")
    for text in ("", "160", "370", "", "826", "6,2", "19"):
        tab.keyboard.press("Tab")
        tab.keyboard.type(text)
    shown = answer(tab)
    assert all(text in shown for text in ("Passed", "828.8 kN", "32.9 ‰", "7.8 mm"))
    sheet = PdfReader(download(tab, "Calculation sheet (PDF)").path())
    assert "828.8" in sheet.pages[0].extract_text()
    with tab.expect_popup() as opened:
        tab.get_by_role("link", name="Open the sheet").click()
    assert "828.8 kN" in opened.value.inner_text("main")

    tab.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab.bring_to_front()
    tab.get_by_role("button", name="Copy link").click()
    tab.get_by_role("button", name="Link copied").wait_for()
    other = tab.context.new_page()
    other.goto(tab.evaluate("navigator.clipboard.readText()"))
    assert answer(other) == shown and other.input_value("#shear") == "6,2"
    other.click("#language")
    assert "828,8 kN" in answer(other)


@pytest.mark.parametrize(
    ("query", "cells"),
    [
        ("thickness=15&width=165&length=210", ["40.0", "11.9", "12.5", "38.6", "12.4", "13.1"]),
        ("thickness=10&width=125&shape=strip", ["1680", "37.5", "1820", "34.6"]),
    ],
)
def test_the_table_marks_the_cells_that_were_read(tab, address, query, cells):
    tab.goto(f"{address}lookup?product=s65&{query}")
    answer(tab)
    assert tab.locator("table.used mark").all_inner_texts() == cells


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [("load", "8x6", "not a number"), ("load", "1.200", "two ways"), ("width", "-5", "not possible")],
)
def test_no_result_stands_beside_invalid_input(tab, address, name, text, reason):
    tab.goto(address + EXAMPLE)
    assert "Passed" in answer(tab)
    tab.fill(f"#{name}", text)
    assert reason in answer(tab) and tab.locator("#answer :is(a, table, .figures)").count() == 0


def test_a_slow_answer_never_replaces_a_newer_one(tab, address):
    held = []
    tab.goto(address + EXAMPLE)
    answer(tab)
    tab.route("**/answer?*load=100&*", lambda route: held.append(route))
    with tab.expect_request("**/answer?*load=100&*"):
        tab.fill("#load", "100")
    assert tab.locator("#answer[inert]").count() == 1
    with tab.expect_event("requestfailed") as dropped:
        tab.fill("#load", "900")
    assert "load=100" in dropped.value.url and "Failed: Compression" in answer(tab)


def test_a_server_that_has_gone_leaves_no_result(tab, address):
    tab.goto(address + EXAMPLE)
    answer(tab)
    tab.route("**/answer?*", lambda route: route.abort())
    tab.fill("#load", "900")
    assert answer(tab).startswith("tablegen does not answer")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (("=15", "=12"), "no thickness 12 mm"),
        (("s65", "gone"), "not available"),
        (("826", ""), "Nothing is checked"),
    ],
)
def test_a_link_is_never_answered_for_other_inputs(tab, address, change, reason):
    tab.goto(address + EXAMPLE.replace(*change))
    assert reason in answer(tab) and "Passed" not in answer(tab)


def test_the_form_follows_the_product_and_offers_the_nearest_size(tab, address):
    tab.goto(address + "lookup?product=s65&thickness=15&width=60&length=200")
    assert "Not permitted" in answer(tab) and not tab.is_visible("#variant")
    tab.get_by_role("button", name="Use the nearest size").click()
    assert "75 × 200 × 15 mm" in answer(tab)  # the approval asks for a ≥ 5 t
    tab.select_option("#product", "cibatur")
    tab.select_option("#variant", "50")
    tab.fill("#width", "200")
    tab.fill("#elements", "16")
    assert tab.locator("#thickness option").all_inner_texts() == ["62.8 mm"]
    assert "0.7 N/mm²" in answer(tab)


def test_generate_previews_and_downloads_a_shipped_product(tab, address):
    tab.goto(address + "generate?product=core")
    assert "Compact Core" in tab.frame_locator("iframe").locator("h1").inner_text()
    tab.select_option("#product", "s65")
    tab.get_by_text("Other sizes").click()
    tab.fill("#thicknesses", "12")
    assert "no thickness 12" in answer(tab) and tab.locator("iframe").count() == 0
    tab.fill("#thicknesses", "15")
    answer(tab)
    pdf = download(tab, "Download PDF")
    text = "".join(page.extract_text() for page in PdfReader(pdf.path()).pages)
    assert pdf.suggested_filename == "s65.pdf" and "38.6" in text


def test_an_uploaded_product_file_serves_generate_and_lookup(tab, address):
    tab.goto(address + "generate")
    tab.set_input_files("#product-file", file("pad.toml", PRODUCT.replace("S^2", "Q^2")))
    assert tab.inner_text("#product-problem .banner").startswith("pad.toml: ")
    tab.set_input_files("#product-file", file("pad.toml", PRODUCT))
    tab.wait_for_selector("a[href$='pad.json']")
    assert tab.frame_locator("iframe").locator("h1").inner_text() == "Pad <b>4200</b> & Co"
    # 100 × 100 × 10: S = 2.5, and 1.2 · 6.25 + 10 = 17.5.
    assert "17.5" in json.dumps(json.loads(download(tab, "JSON").path().read_bytes()))
    tab.get_by_role("link", name="Look up and check").click()
    tab.select_option("#product", label="Pad <b>4200</b> & Co (pad.toml)")
    tab.fill("#width", "100")
    tab.fill("#length", "100")
    assert "17.5 N/mm²" in answer(tab) and "Pad <b>4200</b>" in answer(tab)


def test_a_german_phone_gets_german_pages_that_fit(browser, address):
    with browser.new_context(locale="de-AT", viewport={"width": 360, "height": 700}) as context:
        phone = context.new_page()
        for path, ready in (("verify", "#drop"), ("generate", "iframe"), (EXAMPLE, ".checks")):
            phone.goto(address + path)
            phone.wait_for_selector(ready)
            assert phone.get_attribute("html", "lang") == "de"
            assert phone.evaluate("document.documentElement.scrollWidth") == 360
        assert phone.locator("#glance").bounding_box()["y"] < 700
        phone.click("#language")
        phone.get_by_role("link", name="Verify").click()
        assert phone.inner_text("h1") == "Verify datasheets"


def test_a_datasheet_of_an_uploaded_product_is_recognised(tab, address):
    tab.goto(f"{address}generate")
    tab.set_input_files("input[type=file] >> nth=0", file("pad.toml", PRODUCT))
    tab.wait_for_selector("a[href$='pad.html']")
    page = tab.request.get(address + tab.get_attribute("a[href$='pad.html']", "href").lstrip("/")).body()
    tab.goto(f"{address}verify")
    tab.set_input_files("#files", file("pad.html", page))
    assert tab.inner_text(".verdict strong") == "Passed"
