"""Each rule on tables with a known misprint. The right values come from the law that each test writes out."""

import pytest

from tests.lint.tables import SIDES, alarms, lint, rows_of, suggestions, tabulate

SLAB = """
    Depth | 3.0 | 3.5 | 4.0 | 4.5 | 5.0 | 5.5 | 6.0
    120   | 520 | 390 | 300 | 230 | 180 | 140 | 110
    140   | 640 | 480 | 370 | 290 | 230 | 180 | 145
    160   | 780 | 590 | 455 | 360 | 285 | 230 | 185
    180   | 930 | 705 | 550 | 435 | 350 | 280 | 230
"""
STRONGER_SLAB = """
    Depth | 3.0  | 3.5  | 4.0  | 4.5  | 5.0  | 5.5 | 6.0
    120   | 1540 | 1130 | 865  | 685  | 555  | 460 | 385
    140   | 1900 | 1395 | 1070 | 845  | 685  | 565 | 475
    160   | 2300 | 1690 | 1295 | 1020 | 830  | 685 | 575
    180   | 2740 | 2015 | 1540 | 1220 | 985  | 815 | 685
"""
SPANS = [2, 2.5, 3, 3.5, 4, 5, 6, 8]
DEPTHS = [100, 120, 140, 160, 200, 240, 300]


def beams(factor=1.0):
    return tabulate(lambda h, span: factor * h**2 / span**2 / 10, DEPTHS, SPANS)


def stresses(rows=SIDES, columns=SIDES, t=15):
    return tabulate(lambda a, b: 4 * a * b / (2 * t * (a + b)), rows, columns)


def test_the_tables_are_silent_as_they_stand(tmp_path):
    report = lint(tmp_path, rows_of(SLAB), rows_of(STRONGER_SLAB), beams(), stresses())
    assert report.findings == ()
    assert report.cells["table"].n_unique() == 4


def test_one_value_from_the_table_beside_it(tmp_path):
    slab = rows_of(SLAB)
    slab[1][7] = "385"
    report = lint(tmp_path, slab, rows_of(STRONGER_SLAB))
    assert alarms(report) == [("trend-break", "385")]
    (finding,) = report.findings
    assert finding.severity == "error"
    assert finding.place.text() == "table 1, row “120”, column “6.0”"
    assert "Table 2 prints the same value" in finding.sentences[-1].text()
    assert suggestions(report) == [pytest.approx(110, abs=5)]


def test_a_single_row_is_enough(tmp_path):
    slab = rows_of(SLAB)[:2]
    slab[1][7] = "385"
    assert alarms(lint(tmp_path, slab)) == [("trend-break", "385")]


@pytest.mark.parametrize("side_by_side", [False, True])
def test_a_whole_column_from_the_table_beside_it(tmp_path, side_by_side):
    slab, stronger = rows_of(SLAB), rows_of(STRONGER_SLAB)
    for row, source in zip(slab, stronger, strict=True):
        row[7] = source[7]
    tables = [[a + b for a, b in zip(slab, stronger, strict=True)]] if side_by_side else [slab, stronger]
    report = lint(tmp_path, *tables)
    assert alarms(report) == [("copied-line", "385", "475", "575", "685")]
    assert report.cells.filter(status="suspect").select("table", "column").unique().rows() == [(0, 7)]
    assert not report.passed


def test_a_whole_column_against_the_trend_without_its_source(tmp_path):
    slab = rows_of(SLAB)
    for row, source in zip(slab, rows_of(STRONGER_SLAB), strict=True):
        row[7] = source[7]
    assert alarms(lint(tmp_path, slab)) == [("trend-break", "385", "475", "575", "685")]


@pytest.mark.parametrize("row", [1, 4, 7])
def test_a_row_from_another_table(tmp_path, row):
    weak, strong = beams(), beams(1.3)
    weak[row] = strong[row]
    report = lint(tmp_path, weak, strong)
    assert alarms(report) == [("copied-line", *strong[row][1:])]
    assert report.cells.filter(status="suspect")["table"].unique().to_list() == [0]


def test_a_named_row_from_the_next_table(tmp_path):
    weak, strong = (
        [["Type", *map(str, SPANS)]]
        + [[name, *(f"{factor * k / span:.0f}" for span in SPANS)] for name, k in types]
        for factor in (1, 1.7)
        for types in [(("Light", 840), ("Standard", 1110), ("Heavy", 1690), ("Extra", 2170))]
    )
    assert lint(tmp_path, weak, strong).findings == ()
    weak[2] = strong[2]
    report = lint(tmp_path, weak, strong)
    assert alarms(report) == [("copied-line", *strong[2][1:])]
    assert report.cells.filter(status="suspect")["table"].unique().to_list() == [0]


def test_a_corner_may_be_lowered_by_a_limit_and_not_raised(tmp_path):
    table = beams()
    table[-1][1] = "1900.0"  # 300² / 2² / 10 = 2250
    assert alarms(lint(tmp_path, table)) == []
    table[-1][1] = "2610.0"
    assert alarms(lint(tmp_path, table)) == [("spike", "2610.0")]


def test_the_cell_between_two_misprints_is_not_blamed(tmp_path):
    table = beams()
    table[2][8], table[4][8] = "11.3", "28.0"  # 22.5 and 40.0, with 30.6 between them
    assert {text for _, *cells in alarms(lint(tmp_path, table)) for text in cells} == {"11.3", "28.0"}


def test_a_row_printed_twice(tmp_path):
    table = beams()
    table[4][1:] = table[3][1:]
    report = lint(tmp_path, table)
    assert [rule for rule, *_ in alarms(report)] == ["copied-line"]
    assert report.findings[0].place.text() == "table 1, row “160”"


def test_a_row_moved_by_one_column_is_one_finding(tmp_path):
    table = beams()
    table[4][3:] = [*table[4][4:], ""]
    assert alarms(lint(tmp_path, table)) == [("shifted-run", *table[4][3:-1])]


@pytest.mark.parametrize("factor", [0.1, 0.5, 1.6, 10])
def test_every_cell_is_blamed_alone(tmp_path, factor):
    for row in range(1, len(DEPTHS) + 1, 2):
        for column in (1, 2, 5, 7, 8):
            table = beams()
            wrong = table[row][column] = f"{float(table[row][column]) * factor:.1f}"
            found = [cells for _, *cells in alarms(lint(tmp_path, table))]
            corner = row in (1, len(DEPTHS)) and column in (1, len(SPANS))
            assert found == [[wrong]] or (corner and factor == 0.5 and not found), (row, column)


def test_a_spike_keeps_the_direction_on_uneven_axes(tmp_path):
    table = beams()
    table[4][5] = "169.0"  # 160² / 4² / 10 = 160
    report = lint(tmp_path, table)
    assert alarms(report) == [("spike", "169.0")]
    assert suggestions(report) == [pytest.approx(160, abs=0.2)]
    assert report.findings[0].percent == pytest.approx(5.6, abs=0.2)


def test_two_distant_misprints_are_two_findings(tmp_path):
    table = beams()
    table[2][2], table[6][6] = "23.0", "320.4"
    assert sorted(cells for _, *cells in alarms(lint(tmp_path, table))) == [["23.0"], ["320.4"]]


def test_a_dent_in_a_plateau(tmp_path):
    table = tabulate(lambda a, t: min(40, 450 * t / a), range(100, 300, 20), [10, 15, 20, 25])
    table[4][3] = "39.9"
    assert alarms(lint(tmp_path, table)) == [("spike", "39.9")]


def test_asymmetry_blames_the_cell_and_not_its_mirror(tmp_path):
    table = tabulate(lambda a, b: a * b / 1000, SIDES, SIDES)
    table[2][5] = "22.1"  # 120 × 180
    report = lint(tmp_path, table)
    assert alarms(report) == [("asymmetry", "22.1")]
    assert suggestions(report) == [21.6]


def test_a_table_that_is_not_symmetric_need_not_be(tmp_path):
    assert lint(tmp_path, tabulate(lambda a, b: a * b**1.05 / 1000, SIDES, SIDES)).findings == ()


def test_equal_shape_factor_with_unequal_stress(tmp_path):
    table = stresses([60, 80, 100, 120, 150, 200], [110, 130, 150, 175, 225, 300, 400])
    table[3][6] = "10.2"  # 100 × 300 has the shape factor of 150 × 150, 2.5
    report = lint(tmp_path, table)
    assert alarms(report) == [("shape-factor", "10.2")]
    assert suggestions(report) == [10.0]
    assert "row “150”, column “150”" in report.findings[0].sentences[0].text()


@pytest.mark.parametrize(("position", "label"), [(4, "5.3"), (4, "3"), (7, "60"), (8, "0.8"), (3, "0.3")])
def test_a_misprinted_column_label(tmp_path, position, label):
    table = beams()
    table[0][position] = label
    report = lint(tmp_path, table)
    assert alarms(report) == [("axis-order", label)]
    assert report.cells.filter(status="suspect")["column"].to_list() == [position]
    assert not report.passed


def test_a_misprinted_row_label(tmp_path):
    table = beams()
    table[4][0] = "610"
    assert alarms(lint(tmp_path, table)) == [("axis-order", "610")]


def test_rows_that_changed_places_with_their_values(tmp_path):
    table = beams()
    table[3], table[4] = table[4], table[3]
    report = lint(tmp_path, table)
    assert alarms(report) == [("axis-order", "160", "140")]
    assert report.passed


def test_falling_axes_are_in_order(tmp_path):
    table = tabulate(lambda h, span: h**2 / span**2 / 10, DEPTHS[::-1], SPANS[::-1])
    assert lint(tmp_path, table).findings == ()


@pytest.mark.parametrize(
    "law",
    [
        lambda h, span: min(h**2 / span**2 / 10, 250),
        lambda h, span: min(h * 3 / span, h**2 / span**2 / 10, h**3 / span**3 / 400),
        lambda h, span: max(h / span, 40),
        lambda h, span: h / span * (1.01 if h / span > 50 else 1),
        lambda h, span: h / span * (1.25 if h > 150 else 1),
        lambda h, span: h / span // 5 * 5,
        lambda h, span: h / 10 - 4 * span,
    ],
    ids=["cap", "kinks", "floor", "branches", "second material", "rounded to 5", "through zero"],
)
def test_limits_and_rounding_are_no_misprints(tmp_path, law):
    report = lint(tmp_path, tabulate(law, DEPTHS, SPANS))
    assert report.findings == ()
    assert len(report.cells) == len(DEPTHS) * len(SPANS)


def test_a_limit_that_two_tables_share_is_no_copy(tmp_path):
    tables = [
        tabulate(lambda h, span, k=k: min(h / span, k * h / span**2), DEPTHS, SPANS) for k in (2.1, 3.2)
    ]
    assert [row[1] for row in tables[0]] == [row[1] for row in tables[1]]
    assert lint(tmp_path, *tables).findings == ()
