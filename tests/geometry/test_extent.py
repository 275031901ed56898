"""Where a table begins and ends, and what its rows are. The expectations are what each test sets."""

import random

import pytest

from tests.geometry.page import Page, spans, texts

XS = (80, 160, 240, 320)
WALLS = (40, 120, 200, 280, 360)
ROWS = [["Depth", "A", "B", "C"], ["12", "32", "12", "7"], ["14", "36", "20", "9"], ["16", "40", "26", "11"]]
PROSE = "Made to order, with larger clear spans and room for ducts."


def test_rows_that_only_shading_parts():
    rows = [ROWS[0], *([f"Type {n}", f"M{n}", f"2Ø{n}", "yes"] for n in (10, 12, 16, 20))]
    page = Page()
    page.tint(40, 80, 360, 96)
    page.tint(40, 112, 360, 128)
    page.rows(XS, 60, rows)
    page.level(40, 360, 48, 64, 128)
    page.plumb(48, 128, *WALLS)
    assert texts(page.table()) == rows


def test_prose_in_the_same_frame_is_no_part_of_the_table():
    page = Page()
    page.rows([200], 40, [[PROSE]] * 4, step=12)
    page.rows(XS, 102, ROWS)
    page.rows([200], 170, [[PROSE]] * 4, step=12)
    page.level(40, 360, 25, 90, 106, 122, 138, 154, 220)
    page.plumb(25, 220, 40, 360)
    page.plumb(90, 154, *WALLS[1:-1])
    table = page.table()
    assert (texts(table), table.above[-1], table.below[0]) == (ROWS, PROSE, PROSE)


def test_a_drawing_that_touches_the_grid_adds_no_rows_or_columns():
    page = Page()
    page.rows(XS, 60, ROWS, step=30)
    page.level(40, 360, 42, 72, 102, 132, 162)
    page.plumb(42, 162, *WALLS)
    page.plumb(112, 132, 48, 62)
    page.level(48, 62, 112)
    page.level(360, 420, 85)
    assert texts(page.table()) == ROWS


def test_level_rules_hold_a_table_together_where_labels_wrap():
    page = Page()
    page.rows(XS, 60, [ROWS[0], ["Weight", "243", "257", "279"]], step=20)
    page.rows(XS[1:], 124, [["15 + 5", "17 + 5", "19 + 5"]])
    page.rows(XS[:1], 100, [["Depth of"], ["the rib"], ["and of"], ["the layer"], ["on top"]], step=12)
    page.rows(XS, 170, [["Load", "15.2", "17.5", "19.7"], ["Span", "3.0", "3.5", "4.0"]], step=20)
    page.level(40, 360, 46, 66, 86, 156, 176, 196)
    assert texts(page.table())[1:4] == [
        ["Weight", "243", "257", "279"],
        ["Depth of the rib and of the layer on top", "15 + 5", "17 + 5", "19 + 5"],
        ["Load", "15.2", "17.5", "19.7"],
    ]


@pytest.mark.parametrize("ruled", [False, True])
@pytest.mark.parametrize(
    "labels", [("IPE 80", "IPE 100", "IPE 120"), ("2.5", "3.0", "3.5"), ("100", "150", "200")]
)
@pytest.mark.parametrize("heads", [("N", "V", "M"), ("10", "20", "30")])
def test_gaps_between_column_groups_do_not_cut_a_table(heads, labels, ruled):
    starts = (140, 340, 540)
    rows = [["Size", *heads * 3]]
    rows += [[label, *(str(100 + 70 * r + 7 * c) for c in range(9))] for r, label in enumerate(labels)]
    page = Page()
    page.rows([70, *(start + 40 * n for start in starts for n in range(3))], 76, rows)
    for start, name in zip(starts, ("Single", "Double", "Triple"), strict=True):
        page.centred(start + 40, 60, name)
        if ruled:
            page.level(40 if start == starts[0] else start - 20, start + 100, 80, 96, 112, 128)
    table = page.table()
    assert texts(table)[1:] == rows
    assert [(cell.text, cell.column_span) for cell in table.rows[0][1::3]] == [
        ("Single", 3),
        ("Double", 3),
        ("Triple", 3),
    ]


def test_tables_with_labels_of_their_own_stay_apart():
    page = Page()
    page.rows((60, 100, 140, 180), 60, ROWS)
    page.rows((300, 340, 380, 420), 60, ROWS)
    assert [texts(table) for table in page.read().tables] == [ROWS, ROWS]


@pytest.mark.parametrize("rest", ["mm", "10 mm", "= 10 mm"])
def test_a_caption_that_wraps_within_a_statement_is_one_line(rest):
    caption = "Load capacity by length and width, thickness t = 10 mm"
    page = Page()
    page.text(40, 28, caption.removesuffix(rest))
    page.text(40, 40, rest)
    page.rows(XS, 70, ROWS)
    table = page.table()
    assert (table.above, texts(table)) == ((caption,), ROWS)


def test_justified_prose_with_a_few_numbers_is_no_table():
    page = Page()
    lines = [["between the outer", "500", "and", "625"], ["wide for each of the", "18", "up to", "22"]]
    page.rows(XS, 60, [[f"{line[0]} made of steel", *line[1:]] for line in [*lines, *lines]], size=8)
    assert not page.read().tables


@pytest.mark.parametrize("seed", range(40))
def test_no_jumble_of_print_and_rules_costs_its_page(seed):
    rng, page = random.Random(seed), Page()
    words = ["12", "3.5", "-", "100", "1/2", "Width", "t = 10 mm", "[kN]", "a long line of running words"]

    def place():
        return 40 + 40 * rng.randrange(8), 60 + 8 * rng.randrange(16)

    for _ in range(rng.randrange(3, 60)):
        x, y = place()
        if rng.random() < 0.1:
            page.upwards(x, y, rng.choice(words))
        else:
            page.centred(x, y, rng.choice(words), rng.choice((7, 7, 7, 7, 5, 12)))
    for _ in range(rng.randrange(12)):
        (x0, top), (x1, bottom) = place(), place()
        page.level(*rng.choice(((20, 340), (x0 - 20, x1 + 20))), top + 2)
        page.plumb(*rng.choice(((50, 190), (top + 2, bottom + 2), (0, 0))), x0 - 20)
    document = page.read()
    assert {gap.message.key for gap in document.gaps} <= {"pages.lost_rows"}
    for table in document.tables:
        taken = [
            (r + i, c + j)
            for _, r, c, down, across in spans(table)
            for i in range(down)
            for j in range(across)
        ]
        assert len(taken) == len(set(taken))
        assert all(r < len(table.rows) and c < len(table.rows[0]) for r, c in taken)


def test_another_column_of_the_page_gives_no_caption():
    page = Page()
    page.text(60, 36, "Table 5")
    page.rows(XS, 60, ROWS)
    page.rows([600], 20, [[PROSE]] * 10, step=12)
    table = page.table()
    assert (table.above, texts(table), table.below) == (("Table 5",), ROWS, ())
