"""Fractions, marks and letter-spacing. The expectations are what each test sets."""

import pytest

from tests.geometry.page import Page, texts

XS = (60, 140, 220, 300)
ROWS = [
    ["Span", "A", "B", "C"],
    ["10", "4.5", "5.5", "6.5"],
    ["12", "3.5", "", "5.0"],
    ["14", "2.5", "3.0", "4.0"],
]


def cell_set_by(draw):
    page = Page()
    page.rows(XS, 60, ROWS, step=24)
    draw(page, 210, 108)
    table = page.table()
    cell = table.rows[2][2]
    assert texts(table) == [*ROWS[:2], ["12", "3.5", cell.text, "5.0"], ROWS[3]]
    assert cell.doubt is None
    return cell


def slashed(whole, slash="/", *, slash_size=10, tuck=0.0, drop=0.0, space=0.0):
    def draw(page, x, y):
        x = page.text(page.text(x, y, whole) + space, y - 3.3, "11", 6)
        x = page.text(x - tuck, y, slash, slash_size)
        page.text(page.text(x - tuck, y + drop, "16", 6), y, '"')

    return draw


def stacked(whole, size, *, barred=True):
    def draw(page, x, y):
        x = page.text(x, y, whole) + 1
        page.text(x, y - 4.2, "11", size)
        end = page.text(x, y + 0.5 * size, "16", size)
        if barred:
            page.level(x, end, y - 2.8)
        page.text(end + 1, y, '"')

    return draw


@pytest.mark.parametrize(
    ("draw", "expected"),
    [
        (slashed("3"), '3 11/16"'),
        (slashed("3", tuck=0.8), '3 11/16"'),
        (slashed("3", drop=1.5), '3 11/16"'),
        (slashed("3", space=2.8), '3 11/16"'),
        (slashed("3", slash_size=7), '3 11/16"'),
        (slashed("3-"), '3-11/16"'),
        (slashed(""), '11/16"'),
        (stacked("3", 7), '3 11/16"'),
        (stacked("3", 7, barred=False), '3 11/16"'),
        (stacked("", 7), '11/16"'),
        (stacked("3", 10), '3 11/16"'),
        (lambda page, x, y: page.text(x, y, '3¾"'), '3 3/4"'),
        (lambda page, x, y: page.text(page.text(x, y, "3"), y, "½", 11, font="Vera"), "3 1/2"),
        (lambda page, x, y: page.text(x, y, "3 1/8"), "3 1/8"),
        (lambda page, x, y: page.text(x - 8, y, "9' - 11\""), "9' - 11\""),
    ],
)
def test_a_fraction_is_spelt_as_it_is_typed(draw, expected):
    cell = cell_set_by(draw)
    assert (cell.text, cell.mark) == (expected, "")


@pytest.mark.parametrize("size", [2.5, 6.5, 9.5, 10, 11.5])
@pytest.mark.parametrize("rise", [1, 2, 3.5, 6])
def test_a_raised_figure_never_joins_its_number(size, rise):
    cell = cell_set_by(lambda page, x, y: page.text(page.text(x, y, "370"), y, "1", size, rise=rise))
    assert (cell.text, cell.mark) == ("370", "1")


@pytest.mark.parametrize("size", [6.5, 10])
def test_nor_does_one_before_it(size):
    cell = cell_set_by(lambda page, x, y: page.text(page.text(x, y - 2, "1", size), y, "370"))
    assert (cell.text, cell.mark) == ("370", "1")


def test_a_mark_before_a_slash_is_no_numerator():
    def draw(page, x, y):
        page.text(page.text(page.text(x - 6, y, "8.2"), y - 3.5, "2", 6), y, "/9.1")

    cell = cell_set_by(draw)
    assert (cell.text, cell.mark) == ("8.2/9.1", "2")


@pytest.mark.parametrize("spacing", [1.5, 3, 5, 8])
def test_letter_spaced_figures_are_read(spacing):
    page = Page()
    page.rows(XS, 60, ROWS, spacing=spacing)
    assert texts(page.table()) == ROWS


@pytest.mark.parametrize(
    "lines",
    [
        ["100|6,0|6,4|6,7|7,1"],
        ["1006,06,46,77,1"],
        ["100;225;333;446", "120;300;504;600", "150;422;600;750"],
        ["6,0", "6,4", "6,7", "7,6", "7,7"],
    ],
)
def test_figures_that_are_neither_table_nor_prose_are_reported(lines):
    page = Page()
    page.rows([100], 60, [[line] for line in lines])
    assert [gap.message.key for gap in page.read().gaps] == ["pages.lost_rows"]


@pytest.mark.parametrize("lines", [["0511 2694 4500 12"], ["2,0", "1,5", "1,0", "0,5"], ["12.03.2024"]])
def test_a_telephone_number_a_scale_or_a_date_is_not(lines):
    page = Page()
    page.rows([100], 60, [[line] for line in lines])
    assert not page.read().gaps
