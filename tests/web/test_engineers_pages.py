"""Expected values are the S 65 and core datasheets' worked examples, or are worked out beside the test."""

import re
from pathlib import Path
from urllib.parse import urlencode

import openpyxl
import pytest
from pypdf import PdfReader

from tests.web.conftest import PRODUCT, file, send

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
BY_ROTATION = Path(__file__).parents[1] / "core" / "by-rotation.toml"
SCHEDULE = """Pos.;Produkt;Breite;Länge;Dicke;Last [kN];Wind LF2;OK [mm];Geschoss
A1;S 65;160;370;15;400;0,8260;3200;EG
<b>A2</b>;S 65;;;15;300;;3200;OG
"""


def answer(tab):
    return tab.inner_text("#answer[aria-busy=false]")


def tab_to(tab, selector):
    for _ in range(90):
        if tab.locator(selector).first.evaluate("each => each === document.activeElement"):
            return
        tab.keyboard.press("Tab")
    pytest.fail(f"The keyboard does not reach {selector}")


def press(tab, selector, key="Enter"):
    tab_to(tab, selector)
    tab.keyboard.press(key)


def type_in(tab, **texts):
    for name, text in texts.items():
        tab_to(tab, f"#{name}")
        tab.keyboard.type(text)


def downloaded(tab, selector):
    with tab.expect_download() as download:
        press(tab, selector)
    return download.value


def text_of(download):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(download.path()).pages).split())


def load_product(tab, path):
    with tab.expect_response("**/products?*"):
        tab.set_input_files("#product-file", path)
    tab.locator("#product option:checked", has_text=path.name).wait_for(state="attached")


def test_from_g_and_q_to_a_sheet_with_its_title_block_by_keyboard(tab, address):
    tab.goto(address + "lookup")
    type_in(tab, thickness="15", width="160", length="370", rotation="19")
    press(tab, "summary:has-text('(G, Q)')")
    type_in(tab, permanent="400", variable="190")
    press(tab, "summary:has-text('Second shear')")
    type_in(tab, shear_length="6,2")
    press(tab, "summary:has-text('Edge contact')")
    type_in(tab, member_edge="40", deflection="4,5")
    press(tab, "summary:has-text('Title block')")
    type_in(tab, project="Hall <3>", position="A/1", author="MK")
    shown = answer(tab)
    assert all(text in shown for text in ("Passed", "825 kN", "Edge contact"))  # 1.35 · 400 + 1.5 · 190
    sheet = downloaded(tab, "#answer a.primary")
    assert sheet.suggested_filename == "A_1-s65-calculation.pdf"
    assert all(text in text_of(sheet) for text in ("Hall <3>", "A/1", "MK", "825 kN"))


def test_a_size_leads_on_to_its_check_with_the_same_doubt(tab, address):
    tab.goto(address + "size")
    assert answer(tab) == "Still to enter: Load."
    type_in(
        tab, product="Compact Bearing S", max_width="200", max_length="400", load="826.000", rotation="19"
    )
    assert "826000" in answer(tab)
    size = " ".join(tab.inner_text(".ranking tbody th").split())
    width, length, _ = map(int, re.findall(r"\d+", size))
    assert 826_000 / 14 <= width * length <= 160 * 370  # the cap of 14 N/mm², and the example's pad
    assert size in text_of(downloaded(tab, ".ranking a[href*='.pdf']"))
    tab.locator(".ranking a").first.press("Enter")
    tab.wait_for_url("**/lookup?*")
    assert all(text in answer(tab) for text in (size, "Passed", "826000"))


def test_the_end_plate_example_by_keyboard(tab, address):
    tab.goto(address + "endplate")
    type_in(tab, thickness="10", plate_height="320", plate_width="130", bolts="4", hole="21")
    assert "Spacing of the bolt rows" in answer(tab)
    tab.fill("#plate_height", "340")
    tab.fill("#plate_width", "150")
    type_in(tab, bolt_spacing="210", preload="80", moment="42", axial="-28")
    assert "Passed" in answer(tab) and "130 × 320 × 10 mm" in answer(tab)
    assert "130 × 320 × 10 mm" in text_of(downloaded(tab, "#answer a.primary"))


def test_a_schedule_with_unknown_columns_to_its_report_by_keyboard(tab, address):
    tab.goto(address + "schedule")
    with tab.expect_file_chooser() as chooser:
        press(tab, "#file", "Space")
    chooser.value.set_files(file("Halle.csv", SCHEDULE))
    tab.locator(".column.open").nth(1).wait_for()
    assert "Nothing is checked yet" in answer(tab) and "--" not in answer(tab)
    assert not tab.locator("#answer a").count()
    tab_to(tab, "[name='column:Wind LF2']")
    tab.keyboard.type("Design load")
    answer(tab)
    tab_to(tab, "[name='unit:Wind LF2']")
    tab.keyboard.type("MN")
    press(tab, ".column.open button[value=ignore]")
    assert "1 with an input error" in answer(tab) and not tab.locator(".column.open").count()
    press(tab, "#size_missing", "Space")
    shown = answer(tab)
    assert all(text in shown for text in ("2 passed", "0.997", "<b>A2</b>", "size found"))  # 826 / 828.8
    report = text_of(downloaded(tab, "#answer a.primary"))
    assert all(text in report for text in ("Parts list", "Halle.csv", "0.997", "<b>A2</b>"))
    with downloaded(tab, "#answer a[href*='.xlsx']").path().open("rb") as workbook:
        assert [*openpyxl.load_workbook(workbook).active.values][1][9:11] == (
            "passed",
            pytest.approx(826 / 828.8),
        )

    tab.click("#language")
    tab.wait_for_url("**lang=de*", wait_until="commit")
    assert "0,997" in answer(tab) and tab.input_value("[name='unit:Wind LF2']") == "MN"
    dropped = tab.evaluate_handle("new DataTransfer()")
    dropped.evaluate("each => each.items.add(new File(['no;schedule'], 'other.csv'))")
    tab.dispatch_event("h1", "drop", {"dataTransfer": dropped})
    tab.locator("#answer .banner.error").wait_for()
    assert "0,997" not in answer(tab) and not tab.locator(".column").count()


@pytest.mark.parametrize("lang", ["en", "de"])
def test_the_example_schedule_passes(address, lang):
    example = send(f"{address}schedule/example.csv?lang={lang}")[2]
    token = send(address + "schedule", ("example.csv", example.encode()))[2]
    assert "banner verdict pass" in send(f"{address}schedule/answer?schedule={token}")[2]


def test_a_schedule_cannot_name_a_file_on_the_server(address, tmp_path):
    (path := tmp_path / "pad.toml").write_text(PRODUCT, encoding="utf-8")
    rows = f"product;width;length;load\n{path};100;100;10\n"
    token = send(address + "schedule", ("list.csv", rows.encode()))[2]
    markup = send(f"{address}schedule/answer?schedule={token}")[2]
    assert "1 with an input error" in markup and "4200" not in markup


@pytest.mark.parametrize("path", ["size/answer", "endplate/answer", "endplate/calculation.pdf"])
def test_a_product_is_never_a_path(address, tmp_path, path):
    (tmp_path / "pad.toml").write_text(PRODUCT, encoding="utf-8")
    status, _, text = send(f"{address}{path}?{urlencode({'product': tmp_path / 'pad.toml', 'load': 1})}")
    assert status == 422 and "not available" in text


def test_the_form_follows_the_product(tab, address, tmp_path):
    tab.goto(address + "lookup?width=100&length=100&gamma_g=1.2")
    (permissible := tmp_path / "pad.toml").write_text(
        PRODUCT.replace("format = 1", 'format = 2\nconcept = "permissible"'), encoding="utf-8"
    )
    load_product(tab, permissible)
    assert tab.inner_text("label[for=load]") == "Characteristic load" and tab.is_hidden("#gamma_g")
    tab.fill("#permanent", "100")
    tab.fill("#variable", "50")
    assert "150 kN" in answer(tab) and "Design" not in answer(tab)

    tab.goto(address + "lookup?width=100&length=200")
    load_product(tab, BY_ROTATION)
    assert "for 0 ‰ only" in answer(tab)
    tab.fill("#rotation", "10")
    assert "for 0 ‰ only" not in answer(tab) and "Nothing is checked" not in answer(tab)


def test_a_product_that_is_no_bearing_generates_and_is_refused_elsewhere(tab, address):
    tab.goto(address + "size")
    load_product(tab, EXAMPLES / "spit-hsbr.toml")
    assert "bearing" in tab.inner_text("#answer[aria-busy=false] .banner.error")
    tab.goto(address + "lookup")
    assert "spit" not in tab.inner_text("#product")
    tab.goto(address + "generate?product=s65&derived=round&diameters=205&thicknesses=10")
    assert "205" in tab.frame_locator("iframe").locator("body").inner_text()
    load_product(tab, EXAMPLES / "spit-hsbr.toml")
    assert "Download PDF" in answer(tab) and tab.is_hidden("[value=round]")
