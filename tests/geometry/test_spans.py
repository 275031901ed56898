"""Merged cells that no grid shows. The expectations are what each test sets."""

import pytest

from tablegen.read.labelled.blocks import find_blocks
from tests.geometry.page import Page, spans, texts

XS = (70, 150, 210, 270, 330, 390)
HEADS = ["Size", "N", "V", "M", "w", "f"]
BODY = [[f"M{10 + 2 * r}", *(f"{3 + r + c / 10:.1f}" for c in range(5))] for r in range(6)]


def test_short_headings_centred_over_unequal_groups():
    page = Page()
    page.rows((210, 360), 60, [["ULS", "SLS"]])
    page.rows(XS, 76, [HEADS, *BODY])
    assert spans(page.table()) == [("ULS", 0, 1, 1, 3), ("SLS", 0, 4, 1, 2)]


def test_flush_headings_take_the_columns_of_their_tints():
    page = Page()
    for x0, x1, text in ((122, 298, "ULS"), (302, 420, "SLS")):
        page.tint(x0, 48, x1, 64)
        page.text(x0 + 18, 60, text)
    page.rows(XS, 76, [HEADS, *BODY])
    assert spans(page.table()) == [("ULS", 0, 1, 1, 3), ("SLS", 0, 4, 1, 2)]


def test_one_word_over_a_row_of_sizes_spans_them_all():
    page = Page()
    page.centred(270, 60, "Span")
    page.rows(XS, 76, [["Size", "2.0", "2.5", "3.0", "3.5", "4.0"], *BODY])
    assert spans(page.table()) == [("Span", 0, 1, 1, 5)]


def test_a_wrapped_heading_is_one_cell():
    page = Page()
    page.centred(270, 65, "Design")
    page.rows(XS, 76, [["Size", "N", "V", "Moment", "w", "f"], *BODY])
    table = page.table()
    assert (spans(table), texts(table)[2:]) == ([("Design Moment", 0, 3, 2, 1)], BODY)


def test_headings_set_vertically_without_rules():
    page = Page()
    heads = ["Size", "Southern Pine", "Hem-Fir", "Redwood", "Larch", "Red Pine"]
    for x, head in zip(XS, heads, strict=True):
        page.upwards(x, 120, head)
    page.rows(XS, 140, BODY)
    assert texts(page.table()) == [heads, *BODY]


@pytest.mark.parametrize("ruling", ["none", "level", "grid"])
@pytest.mark.parametrize("labels", [("Steel", "Timber"), ("6'-0\"", "8'-0\"")])
def test_a_label_centred_on_several_rows_spans_them(labels, ruling):
    page = Page()
    xs = [x + 70 for x in XS]
    page.rows([70, *xs], 60, [["Base", *HEADS]])
    page.rows(xs, 76, BODY)
    page.centred(70, 84, labels[0])
    page.centred(70, 132, labels[1])
    if ruling != "none":
        page.level(40, 490, 48, 64, 96, 160)
    if ruling == "grid":
        page.plumb(48, 160, 40, 105, *(x + 30 for x in xs))
    table = page.table()
    assert spans(table) == [(labels[0], 1, 0, 2, 1), (labels[1], 3, 0, 4, 1)]
    assert [row[1:] for row in texts(table)] == [HEADS, *BODY]


def test_labels_of_single_rows_stay_apart_where_only_the_values_are_ruled():
    page = Page()
    page.rows(XS, 60, [HEADS, *BODY])
    page.level(40, 420, 48, 64, 112, 160)
    page.level(120, 420, 80, 96, 128, 144)
    page.plumb(48, 160, 40, *range(120, 421, 60))
    table = page.table()
    assert (spans(table), texts(table)) == ([], [HEADS, *BODY])


def test_a_subheading_under_the_header_does_not_cut_it_off():
    page = Page()
    page.rows(XS, 60, [HEADS])
    for y, name, rows in (
        (80, "Cracked concrete C20/25", BODY[:3]),
        (152, "Uncracked concrete C20/25", BODY[3:]),
    ):
        page.text(56, y, name, 13)
        page.rows(XS, y + 18, rows)
    found = [[text for text in row if text] for row in texts(page.table())]
    assert found == [HEADS, ["Cracked concrete C20/25"], *BODY[:3], ["Uncracked concrete C20/25"], *BODY[3:]]


def test_a_stub_heading_between_two_header_lines_does_not_end_the_header():
    page = Page()
    page.rows((180, 300), 56, [["Load 1.5 kN", "Load 2.5 kN"]])
    page.centred(70, 65, "Anchor")
    page.rows(XS[1:5], 74, [["N", "V", "N", "V"]])
    page.rows(XS[:5], 92, [row[:5] for row in BODY])
    assert spans(page.table())[:2] == [("Load 1.5 kN", 0, 1, 1, 2), ("Load 2.5 kN", 0, 3, 1, 2)]


def test_sizes_centred_on_pairs_of_rows_label_them_without_rules():
    page = Page()
    page.rows(XS[1:], 60, [["Width", "N", "V", "M", "w"]])
    page.rows(XS[1:], 76, [[("45", "90")[r % 2], *row[2:]] for r, row in enumerate(BODY)])
    page.rows(XS[:1], 84, [["2.0"], ["2.5"], ["3.0"]], step=32)
    (block,) = find_blocks(page.read().tables)
    labels = [[label.text for label in row.labels] for row in block.rows]
    assert labels == [[span, width] for span in ("2.0", "2.5", "3.0") for width in ("45", "90")]


@pytest.mark.parametrize(
    ("names", "tall"),
    [(["Plywood", "OSB", "Lumber"], []), (["Bolts with", "washers at", "both ends"], [1])],
    ids=["a list", "a wrapped text"],
)
def test_lines_in_one_ruled_cell_label_a_row_each_unless_they_wrap(names, tall):
    page = Page()
    stubs = [*names, "", "Steel", ""]
    page.rows(XS, 60, [HEADS, *([name, *row[1:]] for name, row in zip(stubs, BODY, strict=True))], step=13)
    page.level(30, 420, 50, 63, 102, 141)
    page.level(120, 420, 76, 89, 115, 128)
    page.plumb(50, 141, 30, 120, 180, 240, 300, 360, 420)
    assert [span[1] for span in spans(page.table())] == [*tall, 4]


def test_a_fraction_atop_the_next_page_is_no_row_of_the_table():
    page = Page()
    page.rows(
        XS,
        500,
        [
            ["a / b", "100", "150", "200", "250", "300"],
            *([f"{100 + 50 * r}", *BODY[r][1:]] for r in range(4)),
        ],
    )
    page.canvas.showPage()
    page.text(30, 66, "s =")
    page.rows(XS[:1], 60, [["282000"], ["a · b"]], step=13)
    page.level(52, 88, 63)
    page.text(92, 66, "= 9.4 N/mm²")
    assert len(texts(page.table())) == 5
