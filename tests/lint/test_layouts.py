"""One misprint in each of many made-up layouts, marked with ! and followed by the right text."""

import re

import pytest

from tests.lint.tables import alarms, lint, rows_of

LAYOUTS = {
    "anchors by concrete class": """
        Dübel | C20/25 | C25/30 | C30/37    | C40/50 | C50/60
        M8    | 6,0    | 6,7    | 7,3       | 8,1    | 8,1
        M10   | 9,1    | 10,2   | 11,1      | 12,9   | 12,9
        M12   | 13,3   | 14,9   | 13,6!16,3 | 18,7   | 18,7
        M16   | 18,8   | 21,0   | 23,0      | 26,6   | 29,7
        M20   | 24,0   | 26,8   | 29,4      | 33,9   | 37,9
    """,
    "a quantity in each row": """
        Anchor size          | Unit | M8   | M10  | M12       | M16  | M20  | M24
        Embedment depth      | mm   | 80   | 90   | 110       | 125  | 170  | 210
        Tension, uncracked   | kN   | 12.0 | 19.3 | 28.0      | 45.8 | 72.7 | 99.8
        Tension, cracked     | kN   | 8.0  | 12.3 | 81.0!18.0 | 27.2 | 46.3 | 68.6
        Shear                | kN   | 7.2  | 12.0 | 16.8      | 31.2 | 48.8 | 70.4
        Torque               | Nm   | 10   | 20   | 40        | 80   | 150  | 200
    """,
    "inch fractions": """
        Diameter | 2,000 psi | 3,000 psi   | 4,000 psi | 5,000 psi | 6,000 psi
        1/4      | 540       | 660         | 765       | 855       | 935
        3/8      | 995       | 1,220       | 1,405     | 1,575     | 1,725
        1/2      | 1,530     | 1,375!1,875 | 2,165     | 2,420     | 2,650
        5/8      | 2,140     | 2,620       | 3,025     | 3,385     | 3,705
        3/4      | 2,810     | 3,440       | 3,975     | 4,445     | 4,865
        1        | 4,330     | 5,305       | 6,125     | 6,845     | 7,500
    """,
    "German thousands": """
        Breite | 100 | 150   | 200         | 250   | 300
        100    | 500 | 750   | 1.000       | 1.250 | 1.500
        125    | 625 | 938   | 1.520!1.250 | 1.563 | 1.875
        175    | 875 | 1.313 | 1.750       | 2.188 | 2.625
        190    | 950 | 1.425 | 1.900       | 2.375 | 2.850
    """,
    "quantities taking turns": """
        L   | h = 100 |     | h = 120   |     | h = 140 |
        m   | q       | w   | q         | w   | q       | w
        2.0 | 25.0    | 4.0 | 36.0      | 3.3 | 49.0    | 2.9
        2.5 | 16.0    | 6.3 | 23.0      | 5.2 | 31.4    | 4.5
        3.0 | 11.1    | 9.0 | 19.0!16.0 | 7.5 | 21.8    | 6.4
        3.5 | 8.2     | 12.3| 11.8      | 10.2| 16.0    | 8.8
        4.0 | 6.3     | 16.0| 9.0       | 13.3| 12.3    | 11.4
        4.5 | 4.9     | 20.3| 7.1       | 16.9| 9.7     | 14.5
    """,
    "headings within the table": """
        Portée | 2 m | 3 m | 4 m     | 5 m | 6 m
        Une travée | | | | |
        e = 10 | 400 | 178 | 100     | 64  | 44
        e = 12 | 576 | 256 | 144     | 92  | 64
        e = 14 | 784 | 348 | 196     | 125 | 87
        Deux travées | | | | |
        e = 10 | 500 | 222 | 125     | 80  | 56
        e = 12 | 720 | 320 | 108!180 | 115 | 80
        e = 14 | 980 | 436 | 245     | 157 | 109
    """,
    "named rows, dashes and footnote marks": """
        樹種   | 2.0   | 2.5  | 3.0       | 3.5  | 4.0 | 4.5
        スギ   | 20.0* | 12.8 | 8.9       | 6.5  | –   | –
        ヒノキ | 31.0* | 19.8 | 18.3!13.8 | 10.1 | 7.8 | –
        カラマツ | 26.0  | 16.6 | 11.6    | 8.5  | 6.5 | (5.1)
        ベイマツ | 35.0* | 22.4 | 15.6    | 11.4 | 8.8 | 6.9
    """,
    "a total and a remark beside the axis": """
        Type | 1.0 | 1.5     | 2.0 | 2.5 | 3.0 | Weight | Remark
        A    | 120 | 80      | 60  | 48  | 40  | 310    | stock
        B    | 180 | 210!120 | 90  | 72  | 60  | 290    |
        C    | 240 | 160     | 120 | 96  | 80  | 455    | to order
    """,
    "two columns": """
        Length | Load
        1000   | 96.0
        1500   | 64.0
        2000   | 48.0
        2500   | 83.4!38.4
        3000   | 32.0
        4000   | 24.0
        5000   | 19.2
    """,
    "an axis that repeats, above named rows": """
        Joist    | 400  | 450  | 600       | 400  | 450  | 600
        38 x 97  | 1.83 | 1.69 | 13.0!1.30 | 1.72 | 1.56 | 1.21
        38 x 122 | 2.48 | 2.39 | 1.93      | 2.37 | 2.22 | 1.76
        38 x 147 | 2.98 | 2.87 | 2.51      | 2.85 | 2.71 | 2.33
        38 x 170 | 3.44 | 3.31 | 2.87      | 3.28 | 3.10 | 2.69
    """,
    "side by side, with different rows": """
        h   | 3    | 4   | 5   | 6   | | d   | 3    | 4    | 5       | 6
        120 | 533  | 300 | 192 | 133 | | 100 | 667  | 375  | 240     | 167
        150 | 833  | 469 | 300 | 208 | | 110 | 807  | 454  | 920!290 | 202
        180 | 1200 | 675 | 432 | 300 | | 200 | 2667 | 1500 | 960     | 667
        200 | 1481 | 833 | 533 | 370 | | 210 | 2940 | 1654 | 1058    | 735
    """,
    "a line for each pair of sizes": """
        Depth | Span | Load
        120   | 3    | 533
        120   | 4    | 300
        120   | 5    | 192
        120   | 6    | 133
        150   | 3    | 833
        150   | 4    | 469
        150   | 5    | 30!300
        150   | 6    | 208
        180   | 3    | 1200
        180   | 4    | 675
        180   | 5    | 432
        180   | 6    | 300
    """,
    "feet and inches": """
        Spacing | 2x6  | 2x8       | 2x10 | 2x12
        12      | 10-9 | 14-2      | 18-0 | 20-11
        16      | 9-9  | 12-9      | 15-7 | 18-1
        19.2    | 9-2  | 17-8!11-8 | 14-3 | 16-6
        24      | 8-3  | 10-5      | 12-9 | 14-9
    """,
    "spans of 1, 2, 3 metres": """
        Beam   | 1   | 2   | 3   | 4   | 5   | 6
        Light  | 520 | 390 | 300 | 230 | 180 | 385!140
        Medium | 640 | 480 | 370 | 290 | 230 | 180
        Heavy  | 780 | 590 | 455 | 360 | 285 | 230
    """,
    "a letter for a digit": """
        h   | 3    | 4       | 5   | 6
        120 | 533  | 300     | 192 | 133
        150 | 833  | 4G9!469 | 300 | 208
        180 | 1200 | 675     | 432 | 300
    """,
    "three rows by four columns": """
        t  | 100 | 200   | 300 | 400
        10 | 12  | 20    | 27  | 33
        15 | 16  | 72!27 | 36  | 44
        20 | 19  | 32    | 43  | 53
    """,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_silent_when_right_and_exact_when_wrong(tmp_path, layout):
    text = LAYOUTS[layout]
    wrong, right = re.search(r"([^\s|]+)!([^\s|]+)", text).groups()
    assert alarms(lint(tmp_path, rows_of(text.replace(f"{wrong}!", "")))) == []
    found = alarms(lint(tmp_path, rows_of(text.replace(f"!{right}", ""))))
    assert [cells for _, *cells in found] == [[wrong]]


@pytest.mark.parametrize(("corner", "examined"), [("Breite", True), ("Preis je Stück", False), ("€", False)])
def test_a_special_offer_is_no_misprint(tmp_path, corner, examined):
    table = rows_of(f"""
        {corner} | 100   | 150   | 200   | 300
        110      | 12,90 | 17,50 | 21,90 | 31,50
        160      | 17,50 | 24,90 | 32,50 | 49,00
        210      | 21,90 | 32,50 | 19,90 | 64,00
        260      | 27,90 | 39,90 | 54,00 | 79,00
    """)
    assert alarms(lint(tmp_path, table)) == [("trend-break", "19,90")] * examined


def test_a_bad_quarter_is_no_misprint(tmp_path):
    table = rows_of("""
        Region | Q1  | Q2  | Q3  | Q4
        North  | 120 | 135 | 150 | 171
        South  | 80  | 95  | 60  | 110
        East   | 200 | 210 | 225 | 260
        West   | 45  | 52  | 58  | 70
    """)
    assert lint(tmp_path, table).cells.is_empty()


def test_a_bad_year_is_no_misprint_and_is_not_counted_as_examined(tmp_path):
    table = rows_of("""
        Region | 2017 | 2018 | 2019 | 2020 | 2021 | 2022
        North  | 100  | 104  | 108  | 61   | 116  | 120
        South  | 200  | 208  | 216  | 224  | 232  | 240
        West   | 300  | 312  | 324  | 336  | 348  | 360
    """)
    report = lint(tmp_path, table)
    assert report.cells.is_empty()
    assert [(finding.rule, finding.severity) for finding in report.findings] == [("not-examined", "note")]
    assert "No number in this file was examined." in [each.text() for each in report.findings[0].sentences]


def hollow_sections():
    """Sharp-cornered rectangular tubes, from plain geometry. A mass is 0.785 times the area, and nominal."""
    rows = [["section", "mass", "A", "I", "W"]]
    for depth, width in (
        (60, 40),
        (80, 40),
        (80, 60),
        (100, 50),
        (120, 60),
        (120, 80),
        (160, 80),
        (200, 100),
    ):
        for turn, wall in enumerate((3, 4, 5, 6, 8)):
            area = (depth * width - (depth - 2 * wall) * (width - 2 * wall)) / 100
            inertia = (width * depth**3 - (width - 2 * wall) * (depth - 2 * wall) ** 3) / 12e4
            values = 0.785 * area * (1.006, 0.994)[turn % 2], area, inertia, 20 * inertia / depth
            rows.append([f"{depth}x{width}x{wall}", *(f"{value:.2f}" for value in values)])
    return rows


def test_a_name_of_several_numbers_is_a_family_and_a_scale(tmp_path):
    table = hollow_sections()
    report = lint(tmp_path, table)
    assert (alarms(report), report.share) == ([], (160, 160))
    table[18][3] = wrong = f"{float(table[18][3]) * 1.2:.2f}"
    report = lint(tmp_path, table)
    assert alarms(report) == [("spike", wrong)]
    assert "row “100x50x5”, column “I”" in report.findings[0].place.text()


def test_in_a_long_list_a_factor_may_be_nominal(tmp_path):
    table = [
        [f"type {chr(65 + n // 26)}{chr(65 + n % 26)}", *row[1:3]] for n, row in enumerate(hollow_sections())
    ]
    table[0] = ["type", "mass", "A"]
    assert alarms(lint(tmp_path, table)) == []
    table[18][1] = wrong = f"{float(table[18][1]) * 1.2:.2f}"
    assert alarms(lint(tmp_path, table)) == [("spike", wrong, table[18][2])]


@pytest.mark.parametrize("wrong", ["1042/521", "521/417", "347/521"])
def test_each_number_of_a_pair_is_examined(tmp_path, wrong):
    """Loads for deflections of L/240 and L/360, which go with the cube of depth over span."""
    table = [["span", *(f"h = {depth}" for depth in range(8, 14))]]
    for span in range(8, 15):
        loads = [521 * (depth / span) ** 3 for depth in range(8, 14)]
        table.append([str(span), *(f"{load:.0f}/{load / 1.5:.0f}" for load in loads)])
    report = lint(tmp_path, table)
    assert (alarms(report), report.share) == ([], (42, 42))
    assert table[3][3] == "521/347"
    table[3][3] = wrong
    assert {alarm[1:] for alarm in alarms(lint(tmp_path, table))} == {(wrong,)}


def test_a_first_value_ten_times_its_plateau_is_an_error(tmp_path):
    table = rows_of("""
        Fastener | 6   | 8  | 10 | 12 | 14 | 16 | 18
        Screw    | 24  | 18 | 14 | 12 | 10 | 9  | 8
        Bolt     | 28  | 21 | 16 | 14 | 12 | 10 | 9
        Anchor   | 320 | 32 | 32 | 24 | 24 | 16 | 16
    """)
    report = lint(tmp_path, table)
    assert (alarms(report), report.findings[0].severity) == ([("spike", "320")], "error")


def test_sizes_that_start_over_are_a_scale_each_time(tmp_path):
    """The section modulus and the inertia of a strip one metre wide."""
    depths = (105, 175, 245, 315, 87, 139, 191, 243)
    table = [["panel", "W", "I"], *([f"{h} V", f"{h**2 / 6:.0f}", f"{h**3 / 120:.0f}"] for h in depths)]
    assert (alarms(report := lint(tmp_path, table)), report.share.examined > 0) == ([], True)
    table[6][2] += "0"
    assert alarms(lint(tmp_path, table)) == [("trend-break", table[6][2])]


def test_a_name_with_an_ambiguous_number_does_not_stop_its_family(tmp_path):
    table = hollow_sections()
    table[3][0], table[4][0] = "1.200x40x5", "1,200x40x6"
    assert lint(tmp_path, table).share.examined > 100
