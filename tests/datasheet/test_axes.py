"""Axes from the command line, and tables that fit the page whatever they are."""

import json

import pypdfium2
import pytest

from tablegen import generate_tables
from tablegen.errors import InputError
from tablegen.export.datasheet.typed_axes import parse_axis
from tablegen.export.datasheet.write import render_datasheet
from tests.datasheet.outputs import PRINTED, assert_round_trip, saved
from tests.datasheet.products import FILES, own

MM = 72 / 25.4
AXES = {
    "wide": {"widths": [80, 100, 150], "lengths": range(70, 1270, 15)},
    "long": {"widths": range(50, 650, 5), "lengths": [100, 200, 300], "strip_widths": range(50, 350, 3)},
    "one cell": {"widths": [100], "lengths": [150], "strip_widths": [100]},
    "one column": {"widths": [100, 200, 300], "lengths": [150]},
    "all capped": {"widths": [220, 250, 300], "lengths": [300, 400, 500]},
    "a grid of dashes": {"widths": [10, 20, 30], "lengths": [10, 20, 30], "strip_widths": [10, 20, 100]},
    "long numbers": {"widths": [62.5, 100.25, 133.33, 12000], "lengths": [100.5, 112.75, 250, 25000]},
}


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("100,150,200", (100, 150, 200)),
        ("5,10", (5, 10)),
        ("62,8", (62.8,)),
        ("62,5; 75", (62.5, 75)),
        ("62.5, 75 80", (62.5, 75, 80)),
        ("100:200:50", (100, 150, 200)),
        ("70,100:220:50,400", (70, 100, 150, 200, 400)),
        ("0.1:0.3:0.1", (0.1, 0.2, 0.3)),
    ],
)
def test_an_axis_is_read_as_people_type_it(text, sizes):
    assert parse_axis(text, "--widths") == sizes


@pytest.mark.parametrize(
    "text",
    [
        "",
        "abc",
        "0",
        "-5",
        "100mm",
        "nan",
        "1.200",
        "1,200",
        "62,5,75",
        "200:100:10",
        "1:9",
        "1:9:0",
        "1:1e9:1",
    ],
)
def test_an_axis_that_is_wrong_or_ambiguous_is_refused(text):
    with pytest.raises(InputError, match="--widths"):
        parse_axis(text, "--widths")


def test_the_options_set_the_axes(run, tmp_path):
    axes = "--thicknesses", "15", "--widths", "100:200:50", "--lengths", "112,5; 300", "--strip-widths", "90"
    assert run("generate", "s65", *axes, "--format", "json", "--out", tmp_path)[0] == 0
    cells = json.loads((tmp_path / "s65.json").read_bytes())["cells"]
    sizes = [
        (cell["thickness"], cell["width"], cell["length"]) for cell in cells if cell["quantity"] != "alpha"
    ]
    assert sizes == [*((15, a, b) for a in (100, 150, 200) for b in (112.5, 300)), (15, 90, None)]


def assert_within_margins(pdf):
    """Nothing leaves the type area of an A4 page, but for one line each of header and footer."""
    for page in pypdfium2.PdfDocument(pdf):
        assert page.get_size() == pytest.approx((210 * MM, 297 * MM), abs=0.1)
        text = page.get_textpage()
        boxes = [text.get_rect(index) for index in range(text.count_rects())]
        assert min(box[0] for box in boxes) > 14 * MM
        assert max(box[2] for box in boxes) < 196 * MM  # punctuation hangs a little
        footer = text.get_text_bounded(bottom=-1000, top=18 * MM)
        assert len(footer.splitlines()) == 1, footer


def test_long_formulas_stay_on_the_page():
    assert_within_margins(render_datasheet(generate_tables(own(FILES["long-formulas"])), "pdf"))


@pytest.mark.parametrize(("number", "name"), list(enumerate(AXES)))
def test_any_axes_give_whole_tables(number, name, tmp_path):
    datasheet = generate_tables("s65", thicknesses=[15], **AXES[name])
    for format in PRINTED:
        content = render_datasheet(datasheet, format, ("de", "en")[number % 2])
        if format == "pdf":
            assert_within_margins(content)
        assert_round_trip(datasheet, saved(tmp_path, format, content))
