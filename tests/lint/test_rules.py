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
    return pads(lambda a, b: 4 * a * b / (2 * t * (a + b)), rows, columns, t)


def pads(law, rows=SIDES, columns=SIDES, t=15):
    table = tabulate(law, rows, columns, corner="Width [mm] / Length [mm]")
    return [[f"Thickness t = {t} mm; σRd [N/mm²]"], *table]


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
    table[4][3] = "37.0"
    assert alarms(lint(tmp_path, table)) == [("trend-break", "37.0")]


def test_asymmetry_blames_the_cell_and_not_its_mirror(tmp_path):
    table = pads(lambda a, b: a * b / 1000)
    table[3][5] = "22.1"  # 120 × 180
    report = lint(tmp_path, table)
    assert alarms(report) == [("asymmetry", "22.1")]
    assert suggestions(report) == [21.6]


def test_a_table_that_is_not_symmetric_need_not_be(tmp_path):
    assert lint(tmp_path, pads(lambda a, b: a * b**1.05 / 1000)).findings == ()


def test_the_rules_of_bearings_are_kept_from_other_tables(tmp_path):
    table = tabulate(lambda a, b: a * b / 1000, SIDES, SIDES, corner="Span / Spacing")
    table[2][5] = "21.7"  # 180 × 120 gives 21.6
    assert lint(tmp_path, table).findings == ()


def test_equal_shape_factor_with_unequal_stress(tmp_path):
    table = stresses([60, 80, 100, 120, 150, 200], [110, 130, 150, 175, 225, 300, 400])
    table[4][6] = "10.2"  # 100 × 300 has the shape factor of 150 × 150, 2.5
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


def test_rows_that_changed_places_with_their_values_are_no_misprint(tmp_path):
    table = beams()
    table[3], table[4] = table[4], table[3]
    assert alarms(lint(tmp_path, table)) == []


def test_a_list_of_products_need_not_be_in_the_order_of_their_numbers(tmp_path):
    table = tabulate(lambda h, span: h**2 / span**2 / 10, [100, 140, 200, 245, 258, 315], SPANS)
    table[5][0] = "243"
    assert alarms(lint(tmp_path, table)) == []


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
    ],
    ids=["cap", "kinks", "floor", "branches", "second material", "rounded to 5"],
)
def test_limits_and_rounding_are_no_misprints(tmp_path, law):
    report = lint(tmp_path, tabulate(law, DEPTHS, SPANS))
    assert report.findings == ()
    assert len(report.cells) == len(DEPTHS) * len(SPANS)


def test_values_that_pass_through_zero_are_not_counted_as_examined(tmp_path):
    report = lint(tmp_path, tabulate(lambda h, span: h / 10 - 4 * span, DEPTHS, SPANS))
    assert alarms(report) == []
    assert report.share.examined < report.share.numbers


def test_a_limit_that_two_tables_share_is_no_copy(tmp_path):
    tables = [
        tabulate(lambda h, span, k=k: min(h / span, k * h / span**2), DEPTHS, SPANS) for k in (2.1, 3.2)
    ]
    assert [row[1] for row in tables[0]] == [row[1] for row in tables[1]]
    assert lint(tmp_path, *tables).findings == ()


# Characteristic values of products that have only names, divided by 1.25 and by 1.875.
NAILS = {"Alder": 42.3, "Birch": 17.1, "Cedar": 77.4, "Elm": 28.6, "Fir": 91.2, "Larch": 35.5, "Oak": 60.8}


def nails(*divisors):
    body = [[name, *(f"{value / divisor:.1f}" for divisor in divisors)] for name, value in NAILS.items()]
    return [["Nail", "Characteristic", "Design", "Recommended"][: len(divisors) + 1], *body]


def test_columns_with_a_fixed_factor_check_each_other(tmp_path):
    table = nails(1, 1.25, 1.875)
    assert lint(tmp_path, table).findings == ()
    table[4][2] = "25.9"  # 28.6 / 1.25 = 22.9
    report = lint(tmp_path, table)
    assert alarms(report) == [("spike", "25.9")]
    assert suggestions(report) == [22.9]


def test_of_two_such_columns_both_values_are_named(tmp_path):
    table = nails(1, 1.25)
    table[4][2] = "25.9"
    assert alarms(lint(tmp_path, table)) == [("spike", "28.6", "25.9")]


def test_nothing_is_forecast_along_names(tmp_path):
    loads = zip(NAILS, (10, 12, 14, 61, 18, 20, 22), strict=True)
    report = lint(tmp_path, [["Nail", "Load"], *([name, str(load)] for name, load in loads)])
    assert alarms(report) == []
    assert report.share == (0, 7)


def test_the_same_place_in_the_next_table_is_a_witness(tmp_path):
    """The depths are too uneven for a curve, but the second table has 1.15 times the first."""
    loads = {100: 210, 120: 225, 140: 390, 160: 410, 200: 700, 240: 735, 300: 1200}
    first, second = (
        [["h", "Load"], *([str(h), f"{k * q:.0f}"] for h, q in loads.items())] for k in (1, 1.15)
    )
    third = [first[0], *([str(h), f"{1.25 * q:.0f}"] for h, q in loads.items())]
    assert lint(tmp_path, first, second, third).findings == ()
    second[4][1] = "566"  # 472
    assert alarms(lint(tmp_path, first, second, third)) == [("spike", "566")]


@pytest.mark.parametrize(("row", "column"), [(1, 1), (1, 8), (4, 4), (7, 1), (7, 8)])
def test_a_capacity_several_times_too_high_is_an_error(tmp_path, row, column):
    table = tabulate(lambda h, span: min(h**2 / span**2 / 10, 250), DEPTHS, SPANS)
    table[row][column] = f"{4 * float(table[row][column]):.1f}"
    assert [finding.severity for finding in lint(tmp_path, table).findings] == ["error"]


def test_dips_all_over_a_table_are_one_warning_and_hide_no_high_value(tmp_path):
    table = tabulate(lambda h, span: h**2 / span**2 / 10, range(100, 400, 20), range(3, 16))
    for step in range(6):
        table[2 + 2 * step][2 + 2 * step] = f"{float(table[2 + 2 * step][2 + 2 * step]) / 2:.1f}"
    table[12][3] = "520.0"  # 320² / 5² / 10 = 409.6
    report = lint(tmp_path, table)
    assert [(finding.severity, len(finding.cells)) for finding in report.findings] == [
        ("error", 1),
        ("warning", 6),
    ]
