"""The HTML datasheet in Chromium."""

import random

import polars as pl
import pytest

from tablegen import Brand, generate_tables, lookup
from tablegen.cells import unpack_conditions
from tablegen.export.datasheet.write import render_datasheet
from tests.datasheet.outputs import close_to, pdf_pages, saved, shipped_file, shipped_tables
from tests.datasheet.products import AWKWARD, FILES, SHAPES, SHIPPED, own, random_bearing, shaped

BY_SIZE = "sandwich-q", "speba-4300", "by-rotation", "derived"
# Types each bearing into the form, and returns what the page then shows.
CALCULATE = """bearings => bearings.map(bearing => {
  const form = document.querySelector("#calculator form");
  for (const [name, value] of Object.entries(bearing)) form.querySelector(`[name="${name}"]`).value = value;
  form.dispatchEvent(new Event("input"));
  if (document.getElementById("answer").hidden) return null;
  const rows = [...document.querySelectorAll("[data-result]:not([hidden])")];
  const column = kind => Object.fromEntries(rows.map(row =>
    [row.dataset.result, Number(row.querySelector(kind).dataset.value) || null]));
  return [column(".exact"), column(".interpolated"), document.querySelectorAll("td.used").length];
})"""
OVERFLOWING = """() => [document.documentElement, ...document.querySelectorAll("table.values :is(td, th)")]
  .filter(each => each.scrollWidth > each.clientWidth + 1 && !each.querySelector("b"))
  .map(each => each.outerHTML)"""


@pytest.fixture
def show(page, tmp_path):
    """Opens a page. Any request beyond the file itself, and any error in its script, fails the test."""
    faults = []
    page.on(
        "request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url)
    )
    page.on("pageerror", faults.append)
    page.context.set_offline(True)

    def opened(content):
        page.goto(saved(tmp_path, "html", content).as_uri())
        assert page.evaluate("performance.getEntriesByType('resource').length") == 0
        return page

    yield opened
    assert faults == []


def typed(bearing, mark):
    shape = "round" if "diameter" in bearing else "strip" if "strip" in bearing else "rectangle"
    fields = {"shape": shape, "variant": bearing.get("variant", ""), "thickness": str(bearing["thickness"])}
    for name in bearing.keys() & {"width", "length", "diameter", "elements", "rotation"}:
        fields[name.replace("diameter", "width")] = str(bearing[name]).replace(".", mark)
    return fields


@pytest.mark.parametrize(("name", "basis"), [*SHIPPED, *((name, None) for name in (*FILES, *BY_SIZE))])
def test_the_calculator_agrees_with_lookup(name, basis, show):
    datasheet = (
        shipped_tables(name, basis)
        if basis
        else generate_tables(own(FILES[name]) if name in FILES else shaped(name))
    )
    rng, lang = random.Random(name), "de" if basis == "approval" else "en"
    bearings = [random_bearing(datasheet.product, rng) for _ in range(200)]
    page = show(render_datasheet(datasheet, "html", lang))
    answers = page.evaluate(CALCULATE, [typed(each, "," if lang == "de" else ".") for each in bearings])
    for bearing, answer in zip(bearings, answers, strict=True):
        python = lookup(datasheet.product, basis=basis, **bearing)
        assert (answer is not None) == python.permitted, bearing
        if answer:
            exact, read, used = answer
            assert exact == {key: close_to(getattr(python, key)) for key in exact}, bearing
            assert read == {key: close_to(getattr(python.interpolated, key, None)) for key in read}, bearing
            assert {"sigma_Rd", "F_Rd", "alpha"} <= exact.keys()
            assert used == sum(len(reading.cells) for reading in python.interpolated.readings), bearing
    assert any(answer and answer[2] for answer in answers)


def result(page, name):
    return page.locator(f"[data-result={name}] output").all_inner_texts()


@pytest.mark.parametrize("name", SHAPES)
def test_the_calculator_of_every_shape_gives_its_cells(name, show):
    datasheet = generate_tables(shaped(name))
    page = show(render_datasheet(datasheet, "html", "de"))
    cells = datasheet.cells.filter(axes="mm").drop_nulls("exact")
    cells = cells.filter(
        (pl.col("quantity") != "alpha") | pl.col("length").is_not_null(), pl.col("unit") != "rad"
    )
    cells = [
        cell
        for cell in cells.sample(30, with_replacement=True, seed=1).to_dicts()
        if cell["width"] or cell["diameter"] or not cell["thickness"]
    ]
    fields = page.eval_on_selector_all("#calculator [name]", "all => all.map(each => each.name)")
    typed_in = []
    for cell in cells:
        side = cell["width"] or cell["diameter"]
        shape = "strip" if cell["layout"] == "strip" else "round" if cell["diameter"] else "rectangle"
        numbers = {
            "width": side,
            "length": cell["length"] or side,
            "elements": 26,
            **unpack_conditions(cell["conditions"]),
        }
        entries = {"shape": shape, "variant": cell["variant"] or "", "thickness": str(cell["thickness"])}
        entries |= {
            name: f"{value:g}".replace(".", ",") for name, value in numbers.items() if value is not None
        }
        typed_in.append({name: value for name, value in entries.items() if name in fields})
    assert cells
    for cell, (exact, read, _) in zip(cells, page.evaluate(CALCULATE, typed_in), strict=True):
        assert exact[cell["quantity"]] == close_to(cell["exact"]), cell
        assert read[cell["quantity"]] == pytest.approx(cell["printed"], rel=1e-9), cell


def test_the_calculator_interpolates_between_tables_of_two_rotations(show):
    page = show(render_datasheet(generate_tables(shaped("by-rotation")), "html"))
    for name, value in (("width", "200"), ("length", "200"), ("rotation", "5")):
        page.fill(f"[name={name}]", value)
    # 12.5 · (1 − 0.05), and halfway between the printed 12.5 and 11.3.
    assert result(page, "sigma_Rd") == ["11.88 N/mm²", "▲ 11.90 N/mm²"]


def test_the_calculator_starts_with_the_published_example(show):
    page = show(shipped_file("s65", "datasheet", "html", "de"))
    assert [result(page, name)[0] for name in ("S", "F_Rd")] == ["3,72", "828,8 kN"]


def test_an_interpolated_value_above_the_formula_is_marked(show):
    page = show(shipped_file("s65", "datasheet", "html", "en"))
    page.select_option("[name=thickness]", "10")
    page.fill("[name=width]", "225")
    # Halfway between the printed 22.5 and 18.0, where 450 · 10 / 225 = 20.
    assert result(page, "alpha") == ["20.00 ‰", "▲ 20.25 ‰"]
    assert "higher than the formula" in page.inner_text("#cautions")
    assert "200 mm: 22.5 ‰ × 0.500" in page.inner_text("#cells-used")
    page.fill("[name=width]", "90")
    page.fill("[name=length]", "150")
    assert result(page, "sigma_Rd") == ["11.25 N/mm²", "▲ 11.30 N/mm²"]
    assert (page.is_visible("#rounded"), page.is_visible("#cautions")) == (True, False)


@pytest.mark.parametrize(
    ("width", "reason"), [("70", "t ≤ a / 5"), ("", "Breite"), ("-5", "Breite"), ("1.200", "Tausenderpunkt")]
)
def test_a_refused_size_gets_its_reason_and_no_number(width, reason, show):
    page = show(shipped_file("s65", "datasheet", "html", "de"))
    page.fill("[name=width]", width)
    assert reason in page.inner_text("#refusal")
    assert page.is_hidden("#answer")
    assert page.locator(".used").count() == 0


def test_the_pointer_lights_a_row_and_a_column(show):
    page = show(shipped_file("s65", "datasheet", "html", "en"))
    table = page.locator("table.values").first
    table.locator("tbody tr").nth(2).locator("td").nth(4).hover()
    assert table.locator("thead .lit").all_inner_texts() == ["100"]
    assert table.locator("tbody th.lit").all_inner_texts() == ["70"]
    assert page.locator("td.lit").count() == 20 + 21  # the rotation and 19 lengths, and 21 other widths


@pytest.mark.parametrize("width", [360, 1280])
@pytest.mark.parametrize("name", ["pyramid", "mixed", "spit-hsbr"])
def test_nothing_overflows_the_screen_or_its_cell(name, width, show):
    page = show(render_datasheet(generate_tables(shaped(name) if name in SHAPES else name), "html", "de"))
    page.set_viewport_size({"width": width, "height": 800})
    assert page.evaluate(OVERFLOWING) == []


def test_every_printed_page_names_its_publisher_and_wide_tables_fit(show):
    datasheet = generate_tables("s65", thicknesses=[10], widths=[100, 200], lengths=range(100, 1300, 25))
    page = show(render_datasheet(datasheet, "html", "en", Brand(f"{AWKWARD}</style>")))
    pages = pdf_pages(page.pdf(prefer_css_page_size=True))
    for number, text in enumerate(pages, 1):
        assert f"Page {number} / {len(pages)}" in text
        assert f"{AWKWARD}</style>" in text
    page.emulate_media(media="print")
    widths = page.eval_on_selector_all("table.values", "tables => tables.map(each => each.offsetWidth)")
    assert len(widths) > 2
    assert max(widths) <= 180 / 25.4 * 96  # A4 within its margins
