"""A manufacturer's way from an empty form to a product file and a datasheet."""

import io
import json
import tomllib

import pytest
from PIL import Image
from playwright.sync_api import expect

from tablegen import lookup
from tablegen.catalog.loader import SHIPPED
from tablegen.tomledit import comments
from tests.web.conftest import file, send

expect.set_options(timeout=30_000)


def control(tab, name):
    return tab.locator(f'[name="{name}"]')


def beside(tab, name, what):
    return tab.locator(f'.field[data-name="{name}"] .{what}')


def tab_to(tab, target):
    """With the Tab key alone."""
    for _ in range(150):
        if target.evaluate("element => element === document.activeElement"):
            return
        tab.keyboard.press("Tab")
    raise AssertionError(f"the keyboard does not reach {target}")


def download(tab, target):
    tab_to(tab, target)
    with tab.expect_download() as started:
        tab.keyboard.press("Enter")
    return started.value


def saved_text(tab):
    with tab.expect_download() as started:
        tab.keyboard.press("Control+s")
    return started.value.path().read_text(encoding="utf-8")


def test_from_an_empty_form_to_a_datasheet_by_keyboard(address, tab, tmp_path):
    tab.goto(f"{address}product")
    expect(beside(tab, "thicknesses", "mistake")).not_to_be_empty()
    # SPEBA 4200's published stress formula.
    for name, text in {
        "name": "Pad <b>4200</b>",
        "id": "pad",
        "thicknesses": "10; 12,5",
        "datasheet.sigma_Rd[1].formula": "1.2 * S^2 + 4 * S",
        "datasheet.sigma_Rd[1].cap": "31,875",
        "datasheet.sigma_Rd[1].source": "datasheet",
        "tables.grid[1].widths": "100:200:50",
        "tables.grid[1].lengths": "100; 200",
    }.items():
        tab_to(tab, control(tab, name))
        tab.keyboard.type(text)
    # 100 × 100 × 10 has S = 2.5, and 1.2 · 6.25 + 10 = 17.5.
    expect(tab.locator("#answer tbody td").first).to_have_text("17.5")
    expect(beside(tab, "datasheet.sigma_Rd[1].formula", "typeset").locator("msup")).to_have_count(1)
    saved = download(tab, tab.locator("#save"))
    saved.save_as(path := tmp_path / saved.suggested_filename)
    assert path.name == "pad.toml"
    assert lookup(path, width=200, length=200, thickness=10).sigma_Rd == 31.875
    tab_to(tab, tab.locator("#use"))
    tab.keyboard.press("Enter")
    expect(tab.locator("#product option:checked")).to_contain_text("Pad <b>4200</b>")
    expect(tab.locator(".downloads a").first).to_be_visible()
    assert download(tab, tab.locator(".downloads a").first).path().read_bytes().startswith(b"%PDF")


def test_a_mistake_stands_beside_its_field_and_no_old_table_stays(address, tab):
    tab.goto(f"{address}product?product=s65&lang=de")
    expect(tab.locator("#answer table").first).to_be_visible()
    control(tab, "datasheet.sigma_Rd.formula").fill("4 * X")
    control(tab, "datasheet.alpha.cap").fill("vierzig")
    expect(beside(tab, "datasheet.alpha.cap", "mistake")).to_contain_text("„vierzig“ ist keine Zahl")
    expect(beside(tab, "datasheet.sigma_Rd.formula", "mistake")).to_contain_text("X")
    expect(tab.locator("#answer table")).to_have_count(0)
    tab.locator("#language").click()
    expect(control(tab, "datasheet.alpha.cap")).to_have_value("vierzig")


def test_a_shipped_file_is_saved_with_only_its_changes(address, tab):
    original = (SHIPPED / "s65.toml").read_text(encoding="utf-8")
    tab.goto(f"{address}product")
    tab.locator("#origin").select_option("s65")
    tab.locator("#begin").click()
    control(tab, "datasheet.sigma_Rd.cap").fill("13.5")
    text = saved_text(tab)
    assert text == original.replace("cap = 14\n", "cap = 13.5\n", 1)
    # The comment on the horizontal force stands at the end of this section.
    tab.locator('[data-remove="datasheet.min_pressure"]').click()
    expect(control(tab, "datasheet.min_pressure.formula")).to_have_count(0)
    tab.locator("[data-part=datasheet] .adder select").select_option("datasheet.limits")
    tab.locator("[data-part=datasheet] [data-add]").click()
    expect(tab.locator('[name="datasheet.limits[1].condition"]:focus')).to_have_count(1)
    tab.keyboard.type("a >= 80")
    control(tab, "datasheet.limits[1].source").fill("ours")
    text = saved_text(tab)
    datasheet = tomllib.loads(text)["datasheet"]
    assert (datasheet["limits"], "min_pressure" in datasheet) == (
        [{"condition": "a >= 80", "source": "ours"}],
        False,
    )
    assert comments(text) == comments(original)


def test_a_logo_is_kept_for_the_visit(address, tab):
    picture = io.BytesIO()
    Image.new("RGB", (60, 20), "red").save(picture, "PNG")
    tab.goto(f"{address}product")
    tab.locator("#logo").set_input_files(file("logo.png", b"no picture"))
    expect(tab.locator("#logo-field .banner")).to_contain_text("logo.png")
    tab.locator("#logo").set_input_files(file("logo.png", picture.getvalue()))
    expect(tab.locator(".kept")).to_be_visible()
    tab.goto(f"{address}generate?product=core")
    logo = tab.frame_locator("iframe").locator('img[src^="data:image/png"]')
    expect(logo.first).to_be_attached()
    tab.locator(".kept button").click()
    expect(logo).to_have_count(0)


@pytest.mark.parametrize("route", ["form", "preview", "file", "use"])
@pytest.mark.parametrize(
    "state",
    [b"\xff", b"[]", b'{"text": 1, "file": "", "edits": {}}', b'{"text": "[", "file": "", "edits": {}}'],
)
def test_a_state_that_is_none_is_refused(address, route, state):
    assert send(f"{address}product/{route}", ("state.json", state))[0] == 422


def test_no_file_name_becomes_a_path(address):
    state = json.dumps({"text": "format = 2", "file": "../../etc/x.html", "edits": {"../id": "x"}}).encode()
    status, _, answer = send(f"{address}product/file", ("state.json", state))
    assert (status, json.loads(answer)["address"].rpartition("/")[2]) == (200, "_.._etc_x.toml")
    assert send(f"{address}product/start?product={SHIPPED / 's65.toml'}", method="POST")[0] == 422
