"""Layouts and faults, one at a time. Each expected value is the one that the test's own table prints."""

import pytest

from tests.read.views import gaps, shown

GRID = """\
Thickness t = 10 mm
σRd [N/mm²]
;Length [mm]
Width [mm];100;150;200;300
100;5.0;6.0;6.7;7.5
150;6.0;7.5;8.6;9.1
200;6.7;8.6;9.2;9.5
300;7.5;9.1;9.5;9.9
"""


def test_one_value_a_row(read):
    document = read("Dicke;Breite;Länge;σRd\n10;100;100;10,0\n;;150;12,0\n;150;150;14,0\n15;100;100;6,7\n")
    assert shown(document, "thickness", "width", "length") == {
        (10, 100, 100): 10.0,
        (10, 100, 150): 12.0,
        (10, 150, 150): 14.0,
        (15, 100, 100): 6.7,
    }


def test_list_with_symbols_units_in_the_cells_and_further_columns(read):
    document = read("""
        t [mm];a [mm];b [mm];S;Variant;σRd [MPa];α [mrad]
        10;100 mm;100 mm;2.5;40;10.0 N/mm²;40
        10;200;100;3.3;51;13.3*;22.5
    """)
    assert shown(document, "quantity", "variant", "width", "length") == {
        ("sigma_Rd", "40", 100, 100): 10.0,
        ("alpha", "40", 100, None): 40,
        ("sigma_Rd", "51", 200, 100): 13.3,
        ("alpha", "51", 200, None): 22.5,
    }
    assert gaps(document) == []


def test_the_same_size_printed_twice_stays_twice(read):
    cells = read(GRID + "\n" + GRID.replace("5.0", "5.5")).cells
    assert cells.filter(width=100, length=100)["printed"].to_list() == [5.0, 5.5]


def test_several_thicknesses_in_one_table(read):
    document = read("""
        Thickness;Width;σRd [N/mm²], length [mm]
        ;;100;200
        ;100;1.1;1.2
        10;150;1.3;1.4
        ;200;1.5;1.6
        ;100;2.1;2.2
        ;150;2.3;2.4
        20;200;2.5;2.6
    """)
    values = shown(document, "thickness", "width", "length")
    assert (len(values), values[10, 200, 200], values[20, 100, 100]) == (12, 1.6, 2.1)


def test_caption_rows_between_the_rows(read):
    document = read("""
        σRd [N/mm²];Length [mm];
        Width;100;200
        t = 10 mm;;
        100;1.1;1.2
        150;1.3;1.4
        t = 20 mm;;
        100;2.1;2.2
        150;2.3;2.4
    """)
    values = shown(document, "thickness", "width", "length")
    assert (len(values), values[10, 150, 200], values[20, 100, 100], gaps(document)) == (8, 1.4, 2.1, [])


def test_tables_side_by_side(read):
    document = read("""
        Dicke t = 10 mm;;;;Dicke t = 20 mm;;
        σRd [N/mm²];Länge;;;σRd [N/mm²];Länge;
        Breite;100;200;;Breite;120;200
        100;1,1;1,2;;120;2,1;2,2
        150;1,3;1,4;;;;
    """)
    assert shown(document, "thickness", "width", "length") == {
        (10, 100, 100): 1.1,
        (10, 100, 200): 1.2,
        (10, 150, 100): 1.3,
        (10, 150, 200): 1.4,
        (20, 120, 120): 2.1,
        (20, 120, 200): 2.2,
    }
    assert gaps(document) == []


@pytest.mark.parametrize("groups", [";t = 10 mm;;t = 20 mm;", "Thickness [mm];10;;20;"])
def test_thickness_over_groups_of_lengths(read, groups):
    document = read(
        f"σRd [N/mm²]\n{groups}\nWidth \\ Length;100;200;100;200\n100;1.1;1.2;2.1;2.2\n150;1.3;1.4;2.3;2.4\n"
    )
    values = shown(document, "thickness", "width", "length")
    assert (len(values), values[10, 150, 200], values[20, 100, 100], gaps(document)) == (8, 1.4, 2.1, [])


@pytest.mark.parametrize(
    ("corner", "size"),
    [
        ("Width / length [mm]", (100, 300)),
        ("a \\ b", (100, 300)),
        ("b/a", (300, 100)),
        ("Breite → Länge ↓", (300, 100)),
    ],
)
def test_corner_names_both_axes(read, corner, size):
    document = read(f"σRd [N/mm²], t = 10 mm\n{corner};200;300\n100;1.1;1.2\n150;1.3;1.4\n")
    assert shown(document)[size] == 1.2


def test_empty_corner_and_width_named_beside_the_rows(read):
    document = read("σRd [N/mm²], t = 10 mm\n;;Length;\n;;200;300\nWidth;100;1.1;1.2\n;150;1.3;1.4\n")
    assert (shown(document)[100, 300], document.cells.height, gaps(document)) == (1.2, 4, [])


def test_transposed_grid_with_the_rotations_inside_its_header(read):
    document = read("""
        σRd [N/mm²], t = 10 mm
        Width [mm];100;200
        all. α [‰];40.0;22.5
        Length [mm];;
        120;1.1;1.2
        150;1.3;1.4
    """)
    assert shown(document) == {
        (100, None): 40,
        (200, None): 22.5,
        (100, 120): 1.1,
        (200, 120): 1.2,
        (100, 150): 1.3,
        (200, 150): 1.4,
    }


@pytest.mark.parametrize(
    "header",
    [
        ";t = 10 mm;;t = 20 mm;\nWidth;F_Rd [kN/m];α [‰];F_Rd [kN/m];α [‰]",
        ";;t = 10 mm;;t = 20 mm\nWidth;F_Rd;α;F_Rd;α\n[mm];[kN/m];[‰];[kN/m];[‰]",
        ";Dicke [mm];;;\n;10;;20;\nBreite;FR,d;zul. α;FR,d;zul. α",
        "Width;F_Rd t = 10 mm;α t = 10 mm;F_Rd t = 20 mm;α t = 20 mm",
    ],
)
def test_strip_table_headers(read, header):
    document = read(f"{header}\n50;500;40;-;-\n100;1.400;37,5;1.000;40\n")
    assert document.cells["layout"].unique().to_list() == ["strip"]
    values = shown(document, "quantity", "thickness", "width")
    assert (values["F_Rd", 10, 100], values["alpha", 10, 100], values["F_Rd", 20, 50]) == (1400, 37.5, "-")
    assert (len(values), gaps(document)) == (8, [])


def test_strip_table_with_quantities_over_thicknesses(read):
    document = read(
        ";F_Rd [kN/m];;α [‰];\nWidth;t = 10 mm;t = 20 mm;t = 10 mm;t = 20 mm\n100;1400;1000;37.5;40\n"
    )
    assert shown(document, "quantity", "thickness") == {
        ("F_Rd", 10): 1400,
        ("F_Rd", 20): 1000,
        ("alpha", 10): 37.5,
        ("alpha", 20): 40,
    }


def test_transposed_strip_table(read):
    document = read("""
        ;;Width [mm];;
        Thickness;;50;100;150
        10;F_Rd [kN/m];500;1400;2100
        ;α [‰];40;40;30
        20;F_Rd [kN/m];-;1000;2100
        ;α [‰];-;40;40
    """)
    values = shown(document, "quantity", "layout", "thickness", "width")
    assert (len(values), values["alpha", "strip", 10, 150], values["F_Rd", "strip", 20, 100]) == (
        12,
        30,
        1000,
    )


def test_grid_over_spring_elements(read):
    document = read("""
        Grundlage: Zulassung
        Dicke t = 62,8 mm, Variante 50
        ;σRd [N/mm²];
        ;Federelemente längs;
        Federelemente quer;1;16
        1;–;0,70
        4;–;0,70
    """)
    assert document.cells.select("axes", "variant", "thickness", "decimals").row(1) == (
        "elements",
        "50",
        62.8,
        2,
    )
    assert (shown(document)[4, 16], document.stated_basis) == (0.7, "approval")


@pytest.mark.parametrize("line", ["compressive strain ε = 40 %", "Stauchung 40 %", "at 40% compression"])
def test_strain_names_the_variant(read, line):
    document = read(f"{line}\n{GRID}")
    assert (document.cells["variant"].unique().to_list(), gaps(document)) == (["40"], [])


def test_misprinted_cell_and_sizes_leave_the_rest_of_the_table(read):
    document = read(GRID.replace("8.6;9.1", "8.G;9.1").replace("\n200;", "\n2O0;").replace(";150;", ";l50;"))
    values = shown(document)
    assert (len(values), values[150, 200], values[300, 300]) == (9, "not_a_number", 9.9)
    assert gaps(document) == ["column", "row"]


def test_first_row_without_its_width_is_a_gap_and_no_header(read):
    document = read(GRID.replace("\n100;", "\n;"))
    assert (document.cells.height, gaps(document)) == (12, ["row"])


@pytest.mark.parametrize(
    "caption", ["", "Thicknesses: 10 and 15 mm", "Note: for t = 5 mm ask us", "Thickness 1 in"]
)
def test_table_without_one_thickness_is_a_gap(read, caption):
    document = read(GRID.replace("Thickness t = 10 mm", caption))
    assert (document.cells.height, gaps(document)) == (0, ["no_thickness"])


def test_a_table_does_not_borrow_the_thickness_of_another_with_the_same_sizes(read):
    document = read(GRID + "\n" + GRID.replace("Thickness t = 10 mm", ""))
    assert (document.cells.height, gaps(document)) == (16, ["no_thickness"])


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("σRd [N/mm²]", "σRd [kN/cm²]"),
        ("σRd [N/mm²]", "F_Rd [MN]"),
        ("σRd [N/mm²]", "σRd (psi)"),
        ("Width [mm]", "Width [m]"),
        ("Length [mm]", "Length [in]"),
    ],
)
def test_other_units_are_not_taken_for_ours(read, ours, theirs):
    document = read(GRID.replace(ours, theirs))
    assert (document.cells.height, gaps(document)) == (0, ["unit"])


def test_rotation_in_another_unit_leaves_the_stresses(read):
    document = read("σRd [N/mm²], t = 10 mm\n;;Length\nWidth;α [°];100;200\n100;4.0;1.1;1.2\n")
    assert (list(shown(document)), gaps(document)) == ([(100, 100), (100, 200)], ["unit"])


def test_numbers_that_look_like_design_values_are_never_passed_over(read):
    rows = "100;5.0;6.0;6.7;7.5\n150;6.0;7.5;8.6;9.1\n200;6.7;8.6;9.2;9.5\n"
    assert gaps(read(f"σRd [N/mm²], t = 10 mm\nLargeur;100;150;200;300\n{rows}")) == ["table"]
    assert gaps(read(f"{GRID}\nLargeur;100;150;200;300\n{rows}")) == ["table"]
    assert gaps(read(f"{GRID}\nSeite 2\n\n40,0 100 5,0 6,0 6,7 7,5\n")) == ["loose_numbers"]
    assert gaps(read(f"{GRID}\nσRd [N/mm²]\nRayon;t = 10 mm\n" + "100;5.0\n" * 5)) == ["table"]


@pytest.mark.parametrize(
    "table",
    [
        "Taille [mm];σRd [N/mm²]\n100 x 150;8.0\n100 x 200;8.9\n",
        "t = 15 mm\nRayon [mm];σRd [N/mm²]\n100;5.0\n150;9.0\n",
        "Strips, t = 15 mm\nLargeur;F_Rd [kN/m]\n100;500\n150;900\n",
    ],
)
def test_a_short_table_of_design_values_is_a_gap_and_no_part_of_the_grid(read, table):
    document = read(f"{GRID}\n{table}")
    assert (document.cells.height, gaps(document)) == (16, ["table"])


def test_small_and_foreign_tables_raise_no_gap(read):
    others = """
Calculator
Thickness t;15;mm
Width a;160;mm
Length b;370;mm
σRd;14.0;N/mm²
F_Rd;828.8;kN
all. α;40;‰

Limits
Thickness;min. width;max. width;max. length
10;50;300;1200
15;75;450;1200
20;100;600;1200

Deflection [mm], t = 10 mm
Width;100;150;200
100;2.0;1.8;1.7
150;1.8;1.5;1.4
200;1.7;1.4;1.2
"""
    document = read(GRID + others)
    assert (document.cells.height, gaps(document)) == (16, [])


def test_a_point_that_may_group_thousands_is_unread_until_the_document_shows_its_mark(read):
    table = "Width;F_Rd [kN/m] t = 10 mm\n100;1.400\n"
    assert shown(read(table), "width") == {100: "ambiguous"}
    assert shown(read(f"σRd ≤ 14,0 N/mm²\n\n{table}"), "width") == {100: 1400}
    assert shown(read(f"{table}60;720\n70;980\n"), "width")[100] == 1400


def test_a_file_of_bare_grids_holds_stresses_unless_it_says_otherwise(read):
    bare = GRID.replace("σRd [N/mm²]\n", "")
    assert shown(read(bare), "quantity", "width", "length")["sigma_Rd", 150, 200] == 8.6
    for other in ("Weight", "Load [kN]"):
        assert read(GRID.replace("σRd [N/mm²]", other)).cells.is_empty()
