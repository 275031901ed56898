"""Labels and small layouts as people write them. The expectations are the tables' input."""

import pytest

from tests.read.views import gaps, shown

ROWS = "100;1,1;1,2;1,3\n150;2,1;2,2;2,3\n200;3,1;3,2;3,3\n"


def grid(caption="t = 10 mm", quantity="σRd [N/mm²]", header="Breite;110;160;210"):
    return f"{quantity}\n{caption}\n{header}\n{ROWS}"


@pytest.mark.parametrize(
    "text",
    [
        *map(grid, ["10 mm thick", "10 mm Lagerdicke", "S 65, 10 mm", "h = 10 mm", "Thickness (mm): 10"]),
        *map(grid, ["Thickness of bearing: 10 mm", "Für Lagerdicke t = 10 mm", "Lagerdicke t in mm: 10"]),
        *map(grid, ["t = 10 mm (max. 14 N/mm²)", "t = 10 mm, Formfaktor S = ab/(2t(a+b))"]),
        *(grid(quantity=words) for words in ["Bemessungswerte", "Permissible stress", "Max. Pressung"]),
        *(
            grid(header=f"{corner};110;160;210")
            for corner in ["W \\ L", "B x L", "a x b", "a↓ b→", "Seite a"]
        ),
        grid(header=";L;;\nB;110;160;210"),
        grid(header="Breite;b = 110;b = 160;b = 210"),
        grid(header="Breite;Length 110;Length 160;Length 210"),
        grid(header="Breite \\;110;160;210\nLänge;;;"),
        grid(header="Breite in;110;160;210\nmm;;;"),
    ],
)
def test_ways_to_label_a_grid(read, text):
    document = read(text)
    values = shown(document, "thickness", "width", "length")
    assert (len(values), values[10, 150, 210], gaps(document)) == (9, 2.3, [])


def test_two_caption_lines_do_not_decide_which_side_runs_across(read):
    document = read(grid("t = 10 mm\nLänge\nBreite", header=";110;160;210"))
    assert (document.cells.height, gaps(document)) == (0, ["table"])


@pytest.mark.parametrize(
    "header",
    ["t_mm;a_mm;b_mm;sigma_Rd_MPa", "Thickness;Width;Length;Value", "T;B;L;σ", "t;w;l;Capacity"],
)
def test_ways_to_label_one_value_a_row(read, header):
    document = read(f"{header}\n10;100;110;1,1\n10;100;160;1,2\n15;150;110;2,1\n")
    values = shown(document, "thickness", "width", "length")
    assert (values, gaps(document)) == ({(10, 100, 110): 1.1, (10, 100, 160): 1.2, (15, 150, 110): 2.1}, [])


def test_a_variant_may_have_the_name_of_a_size(read):
    document = read("variant;t;a;b;σRd\nA;10;100;110;1,1\nA;10;100;160;1,2\nt;10;100;110;2,1\n")
    assert shown(document, "variant", "length") == {("A", 110): 1.1, ("A", 160): 1.2, ("t", 110): 2.1}


@pytest.mark.parametrize(
    "header",
    [
        "Breite;t = 10 mm;;t = 15 mm;\n;FRd;max.;FRd;max.\n;[kN/m];Drehwinkel;[kN/m];Drehwinkel\n;;[‰];;[‰]",
        "Breite;10 mm;;15 mm;\n;FRd;α;FRd;α",
        "Breite;10 mm FRd;10 mm α;15 mm FRd;15 mm α",
    ],
)
def test_ways_to_label_a_strip_table(read, header):
    document = read(f"Streifenlager\n{header}\n100;1400;40;1333;39\n110;1540;38;1541;37\n")
    values = shown(document, "quantity", "thickness", "width")
    assert (len(values), values["alpha", 15, 110], values["F_Rd", 10, 110], gaps(document)) == (
        8,
        37,
        1540,
        [],
    )


def test_groups_of_unequal_width_with_their_labels_anywhere_over_them(read):
    document = read("""
        σRd [N/mm²]
        ;;;t = 10 mm;;;t = 15 mm
        Breite;α;110;160;210;α;110;160
        100;40;1,1;1,2;1,3;39;2,1;2,2
        150;30;1,4;1,5;1,6;29;2,3;2,4
    """)
    values = shown(document, "thickness", "width", "length")
    assert (len(values), values[10, 150, None], values[15, 150, None], values[15, 100, 110]) == (
        14,
        30,
        29,
        2.1,
    )


@pytest.mark.parametrize("mark", ["*", "²", "¹⁾", "ᵃ", " 1)", " (2)", " a)"])
def test_typed_footnote_marks_stay_out_of_the_number(read, mark):
    assert shown(read(grid().replace("2,2", f"2,2{mark}")))[150, 160] == 2.2


@pytest.mark.parametrize(
    "rows",
    [
        "100;1,1;1,2;1,3;5,0;\n150;2,1;2,2;5,0;;\n200;3,1;5,0;;;\n",
        "100;1,1;1,2;1,3;;\n150;2,1;2,2;;5,0;\n200;3,1;;;;\n",
    ],
)
def test_merged_caps_that_lost_their_merge(read, rows):
    values = shown(read(f"σRd [N/mm²], t = 10 mm\nBreite;110;160;210;260;310\n{rows}"))
    assert (values[200, 310], values[150, 160]) == (("cap", 5), 2.2)


def test_a_row_of_dashes_for_units_is_no_row(read):
    document = read("Dicke;Breite;Länge;σRd\n-;-;-;-\n10;100;110;1,1\n10;100;160;1,2\n")
    assert (shown(document), gaps(document)) == ({(100, 110): 1.1, (100, 160): 1.2}, [])


def test_a_very_long_line_is_no_caption(read):
    assert gaps(read(grid("Breite" * 20_000 + ", 10 mm"))) == ["no_thickness"]


def test_headings_that_have_run_together_give_no_sizes(read):
    document = read(
        "σRd, t = 10 mm\nDrehwinkel Breite;;110;160;210\n" + "40;100;1,1;1,2;1,3\n30;150;2,1;2,2;2,3\n"
    )
    assert (set(document.cells["width"]) <= {100, 150}, bool(document.gaps)) == (True, True)


def test_thousands_with_both_separators_are_unread(read):
    document = read("t;Breite;FRd [kN/m];α\n10;100;1.400;40.0\n10;110;1,540;37.5\n10;120;1.680;34.6\n")
    values = shown(document, "quantity", "width")
    assert {values["F_Rd", width] for width in (100, 110, 120)} == {"ambiguous"}


def test_a_footnote_mark_on_the_first_size_shifts_no_row(read):
    text = "σRd\n\n|Dicke|Breite|110¹|160|210|\n|-|--|-|-|-|\n"
    text += "|10|100|1,1|1,2|1,3|\n|10|150²|2,1|2,2|2,3|\n"
    values = shown(read(text, "a.md"))
    assert (len(values), values[100, 110], values[150, 210]) == (6, 1.1, 2.3)


@pytest.mark.parametrize("between", ["", ";;;;;", "# sigma_Rd;grid;10;100;100;9,9"])
def test_a_list_goes_on_after_an_empty_line_or_a_comment(read, between):
    document = read(f"""
        quantity;layout;thickness;width;length;value
        alpha;grid;10;100;;40
        alpha;grid;10;150;;30
        {between}
        sigma_Rd;grid;10;100;110;1,1
        sigma_Rd;grid;10;150;110;2,1
    """)
    assert shown(document) == {(100, None): 40, (150, None): 30, (100, 110): 1.1, (150, 110): 2.1}


@pytest.mark.parametrize("quantity", ["σRk [N/mm²]", "Charakteristische Tragfähigkeit"])
def test_characteristic_values_are_no_design_values(read, quantity):
    document = read(grid(quantity=quantity))
    assert (document.cells.height, gaps(document)) == (0, ["characteristic"])


@pytest.mark.parametrize(
    ("line", "numbers"),
    [
        *((line, ("Z-16.32-998",)) for line in ["Z 16.32-998", "Z-16.32.998", "Zulassung Nr. 16.32-998"]),
        *((line, ()) for line in ["Zulassung 21.05.2021", "approval, sections 3.1-3"]),
    ],
)
def test_approval_numbers(read, line, numbers):
    assert read(f"{line}\n{grid()}").approval_numbers == numbers


def test_extract_shows_the_stress_of_a_strip(run, tmp_path):
    text = "Streifenlager t = 10 mm\nBreite;σRd [N/mm²];FRd [kN/m]\n100;14,0;1400\n110;13,5;1540\n"
    (tmp_path / "a.csv").write_text(text, "utf-8")
    status, out, _ = run("extract", tmp_path / "a.csv")
    assert (status, out.splitlines()[3].split()) == (0, ["110", "13.5", "1540"])


def test_a_column_headed_by_half_a_label_is_not_passed_over(read):
    document = read("Streifenlager t = 10 mm\nBreite;FRd [kN/m];max.\n100;1400;40\n110;1540;38\n")
    assert gaps(document) == ["column"]


def test_a_transposed_strip_table_beside_a_grid(read):
    document = read("""
        σRd, t = 30 mm;;;;Streifenlager;;;;
        Länge \\ Breite;150;200;;Dicke;;Breite;;
        150;5,0;5,7;;;;50;90;130
        175;5,4;6,2;;10;FRd;500;1260;1820
        200;5,7;6,7;;15;FRd;-;1080;1821
        225;6,0;7,1;;20;FRd;-;-;1690
    """)
    values = shown(document, "thickness", "width", "length")
    assert (len(values), values[30, 200, 225], values[15, 130, None], gaps(document)) == (17, 7.1, 1821, [])
