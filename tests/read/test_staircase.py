"""Which empty cells claim the cap, and which number that is."""

import pytest

from tests.read.views import shown

STAIRS = """\
Thickness t = 10 mm

\tσRd [N/mm²]
\tLength [mm]
Width\t100\t150\t200\t300\t400
100\t5.0\t6.0\t6.7\t7.5\t
150\t6.0\t7.5\t\t\t
200\t6.7\t\t\t\t
300\t7.5\t\t\t\t
400\t\t\t\t\t
"""
CAP = ("cap", 8.0)


def put(table, width, length, text):
    rows = [line.split("\t") for line in table.split("\n")]
    next(row for row in rows if row[0] == str(width))[rows[4].index(str(length))] = text
    return "\n".join(map("\t".join, rows))


@pytest.mark.parametrize(
    "text",
    [
        STAIRS + "\n8.0\n",
        STAIRS + "8.0\n",
        STAIRS + "\t\t\t\t8.0\n",
        STAIRS + "\nσRd = 8.0 N/mm²\n",
        STAIRS + "\nEmpty cells: 8.0 N/mm²\n",
        put(STAIRS, 300, 300, "8.0"),
        "σRd = 4 S ≤ 8 N/mm²\n\n" + STAIRS,
        "σRd of 9 N/mm² (thickness 20 mm) and of 8 N/mm² (thicknesses 5, 10 and 15 mm)\n\n" + STAIRS,
        r"For t ≤ 15 mm $\sigma_{Rd} \le 8 \text{ [N/mm2]}$ For t = 20 mm $\sigma \le 9$ N/mm2"
        + "\n\n"
        + STAIRS,
    ],
)
def test_places_that_print_the_cap(read, text):
    document = read(text, "stairs.txt")
    assert (list(shown(document).values()).count(CAP), document.cells.height, document.gaps) == (17, 25, ())


@pytest.mark.parametrize(
    "after", ["", "\n12\n", "\nσRd ≤ 8 N/mm² or σRd ≤ 9 N/mm²\n", "\nσRd ≤ 9 N/mm² for t = 20 mm\n"]
)
def test_without_a_cap_for_this_thickness_blanks_are_unread(read, after):
    assert shown(read(STAIRS + after, "stairs.txt"))[400, 400] == "no_cap"


def test_the_table_s_own_cap_counts_even_where_the_prose_has_another(read):
    assert shown(read(f"σRd ≤ 8 N/mm²\n\n{STAIRS}\n9.0\n", "stairs.txt"))[400, 400] == ("cap", 9.0)


def test_a_blank_before_a_larger_bearing_s_lower_value_is_unread(read):
    values = shown(read(put(STAIRS, 100, 150, "") + "\n8.0\n", "stairs.txt"))
    assert (values[100, 150], values[100, 400]) == ("outside_staircase", CAP)


def test_a_hole_in_a_table_that_prints_the_cap_in_every_cell_is_unread(read):
    table = "Width / length;100;200;300\n100;5.0;8.0;8.0\n200;8.0;8.0;\n"
    assert shown(read(f"σRd ≤ 8 N/mm², t = 10 mm\n\n{table}"))[200, 300] == "no_cap"


def test_a_misprinted_width_does_not_void_the_staircase(read):
    values = shown(read(STAIRS.replace("\n150\t", "\n1500\t") + "\n8.0\n", "stairs.txt"))
    assert (values[200, 150], values[1500, 150]) == (CAP, 7.5)


def test_dashes_that_reach_the_corner_withhold_sizes(read):
    table = put(put(put(STAIRS, 300, 400, "-"), 400, 400, "-"), 400, 300, "–")
    values = shown(read(table + "\n8.0\n", "stairs.txt"))
    assert [size for size, value in values.items() if value == "-"] == [(300, 400), (400, 300), (400, 400)]


@pytest.mark.parametrize(("stray", "elsewhere"), [("-", "-"), ("U", "not_a_number")])
def test_strays_inside_the_staircase_are_debris_only_in_converter_text(read, stray, elsewhere):
    table = put(STAIRS, 300, 300, stray) + "\n8.0\n"
    assert shown(read(table, "stairs.txt"))[300, 300] == CAP
    assert shown(read(table, "stairs.tsv"))[300, 300] == elsewhere


def test_a_garbled_number_at_the_staircase_s_edge_is_no_debris(read):
    assert shown(read(put(STAIRS, 150, 200, "7.Q") + "\n8.0\n", "stairs.txt"))[150, 200] == "not_a_number"
