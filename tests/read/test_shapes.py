"""Tables other than σRd over width and length. Expected values are the keys', or the tables' own."""

import csv
import json

import pytest

from tablegen import load_product, read_document, verify_file
from tablegen.cells import Term, unpack_conditions
from tests.conftest import ROOT
from tests.read.views import gaps, shown

SIZES = ("thickness", "width", "length", "diameter")
TUBES = [
    Term("D", "input", ("D", "Diameter"), "mm"),
    Term("t", "input", ("t", "Wall thickness"), "mm"),
    Term("A", "quantity", ("A", "Area"), "mm²"),
    Term("I", "quantity", ("I",), "cm⁴"),
]


def example(name):
    return load_product(ROOT / f"docs/examples/{name}.toml")


@pytest.fixture
def declared(tmp_path):
    def reader(text, terms=TUBES):
        (tmp_path / "a.csv").write_text(text, "utf-8")
        return read_document(tmp_path / "a.csv", terms=terms)

    return reader


@pytest.mark.parametrize("name", ["by-rotation", "by-side", "load-grid", "round", "size-list"])
def test_invented_shapes_are_read_as_their_keys(shared, name):
    with (shared / f"shapes/{name}.key.csv").open(encoding="utf-8") as file:
        key = [
            (
                row["quantity"],
                row["unit"],
                *(float(row[n]) if row[n] else None for n in (*SIZES, "rotation", "printed")),
            )
            for row in csv.DictReader(file)
        ]
    document = read_document(shared / f"shapes/{name}.pdf", prose=False)
    found = [
        (*row[:-2], unpack_conditions(row[-2]).get("rotation"), row[-1])
        for row in document.cells.select("quantity", "unit", *SIZES, "conditions", "printed").rows()
    ]
    assert (len(found), set(found), document.gaps) == (len(key), set(key), ())


@pytest.mark.parametrize(
    ("name", "count", "cells"),
    [
        ("sandwich-q.html", 480, {("sigma_Rd", 20, 60): 9, ("alpha", 20, 60): 41.6, ("u", 20, 600): 13}),
        ("ciparall.html", 48, {("sigma_Rd", 11, 50): 7.5, ("alpha", 40, 100): 50}),
        ("speba-4300.csv", 112, {("u", 8, None): 6, ("sigma_Rd", 10, 350): 10.6, ("sigma_Rd", 20, 50): "-"}),
        ("civalit.csv", 16, {("F_Rd", 11, 156): 337.5, ("alpha", 11, 260): 8}),
        ("granor-bs.csv", 15, {("F_Rd", 3, 75): 375, ("u", 3, 75): 1.5, ("alpha", 3, 75): 0.005}),
        ("shear-beside-rotation.csv", 16, {("alpha", 20, 60): 41.6, ("u", 20, 60): 8.5}),
    ],
)
def test_other_makers_tables(shared, name, count, cells):
    document = read_document(shared / "shapes" / name)
    assert (document.cells.height, document.gaps) == (count, ())
    assert cells.items() <= shown(document, "quantity", "thickness", "width").items()
    assert set(document.cells["concept"]) <= {"permissible", None}


@pytest.mark.parametrize(("name", "count"), [("chs-sections.xlsx", 860), ("spit-hsbr.pdf", 40)])
def test_real_tables_of_declared_quantities_verify(shared, name, count):
    report = verify_file(shared / "real-tables" / name, example(name.partition(".")[0]))
    assert (report.cells["status"].to_list(), report.passed) == (["match"] * count, True)


@pytest.mark.parametrize(
    "text",
    [
        "σRd, t = 10 mm\n;;Rotation [‰];\nWidth;Length;0;10\n100;200;1.1;1.2\n150;200;1.3;1.4\n",
        "t;a;b;α [‰];σRd\n10;100;200;0;1.1\n10;100;200;10;1.2\n10;150;200;0;1.3\n10;150;200;10;1.4\n",
        "σRd, t = 10 mm\n;α = 0 ‰;α = 1 %\nWidth \\ Length;200;200\n100;1.1;1.2\n150;1.3;1.4\n",
        "σRd, t = 10 mm\na;200\nDrehwinkel 0 ‰;\n100;1,1\n150;1,3\nα = 0,01 rad;\n100;1,2\n150;1,4\n",
    ],
)
def test_a_stress_may_depend_on_the_rotation(read, text):
    document = read(text)
    values = shown(document, "quantity", "width", "length", "conditions")
    assert (len(values), values["sigma_Rd", 150, 200, '{"rotation": 10}'], gaps(document)) == (4, 1.4, [])


@pytest.mark.parametrize(
    "text",
    [
        "Zulässige Auflast [kN], Dicke 1,5 cm\nBreite [cm];Länge [cm]\n;15;20\n10;150;200\n12,5;188;250\n",
        "Typ;Abmessungen [mm];zul. F [kN]\nA;100 x 150 x 15;150\nB;15 x 125 x 200;250\n",
        "Permissible load [kN]\nThickness;100 x 100;100 x 150;125 x 200\n15;100;150;250\n",
        "Thickness;15;15;15\nWidth;100;100;125\nLength;150;200;200\nperm. F [kN];150;200;250\n",
    ],
)
def test_ways_to_give_sizes_and_loads(read, text):
    document = read(text)
    values = shown(document, "quantity", "unit", "concept", "thickness", "width", "length")
    assert (values["F_Rd", "kN", "permissible", 15, 125, 200], gaps(document)) == (250, [])


@pytest.mark.parametrize("heading", ["Creep [‰]", "Foo", "Horizontal load capacity [kN]", "σRk"])
def test_a_column_whose_meaning_is_unknown_is_given_no_other(read, heading):
    document = read(f"t = 10 mm\nWidth;Length;σRd;{heading}\n100;100;5.0;3\n150;200;6.0;4\n")
    assert (list(shown(document).values()), gaps(document)) == ([5, 6], ["column"])


def test_a_row_whose_meaning_is_unknown_is_given_no_other(read):
    document = read("σRd, t = 10 mm\nBreite;;100;200\n100;σRd;1,1;1,2\n;Foo;3;4\n150;σRd;2,1;2,2\n;Foo;5;6\n")
    assert (list(shown(document).values()), gaps(document)) == ([1.1, 1.2, 2.1, 2.2], ["row_quantity"] * 2)


def test_what_is_left_aside_is_named(run, tmp_path):
    (tmp_path / "a.csv").write_text(
        "t;a;b;σRd;Weight [kg]\n15;100;200;8.9;0.4\n15;100;250;9.5;0.5\n", "utf-8"
    )
    run("extract", tmp_path / "a.csv", "--out", tmp_path / "b.csv")
    for name in ("a.csv", "b.csv"):
        findings = json.loads(run("verify", tmp_path / name, "--product", "s65", "--json")[1])["documents"][0]
        assert any(
            f["rule"] == "columns-not-checked" and "Weight" in f["message"] for f in findings["findings"]
        )
    assert "“Weight [kg]”" in run("extract", tmp_path / "a.csv")[1]


def test_one_bad_cell_costs_one_cell_of_a_list(read):
    document = read("t;a;b;σRd\n20;100;150;n/a\n20;100;175;6.4\n20;100;200;see note\n20;100;250;7.1\n")
    assert (list(shown(document).values()), gaps(document)) == (
        ["not_a_number", 6.4, "not_a_number", 7.1],
        [],
    )


@pytest.mark.parametrize("table", ["Largeur;σRd\n100;5.0\n", "Type;Taille;σRd;Weight\n1;100;5.0;0.4\n"])
def test_even_one_row_of_design_values_is_never_passed_over(read, table):
    assert gaps(read(f"t;a;b;σRd\n10;100;100;10.0\n10;100;150;12.0\n\nFurther sizes\n\n{table}")) == ["table"]


def test_a_misprinted_size_in_a_row_of_blanks_is_a_gap(read):
    document = read("σRd, t = 10 mm\nBreite;100;200\n100;1,1;1,2\n1S0;;\nx;;\n200;1,5;1,6\n")
    assert gaps(document) == ["row", "row"]


@pytest.mark.parametrize(
    "text",
    [
        "Name;Diameter D [mm];Wall thickness t [mm];Shear area Av [mm2];Area A [mm2];i\nX;20;2;70;113;6\n",
        "Area A [mm²]\n;Wall thickness t [mm];\nD [mm];2;3\n20;113;160\n",
        "Area A [mm²], t = 2 mm\nD;A\n20;113\n30;176\n",
    ],
)
def test_declared_terms_are_read_as_the_built_in_ones(declared, text):
    document = declared(text)
    assert (shown(document, "quantity", "conditions")["A", '{"D": 20, "t": 2}'], gaps(document)) == (113, [])
    assert set(document.cells["quantity"]) == {"A"}


@pytest.mark.parametrize(
    ("headings", "key", "advice"),
    [
        ("Gross A;Net A;I", "ambiguous", 'headings = ["Gross A"]'),
        ("Shear area;Mass;I", "unsettled", 'headings = ["Shear area"] under [quantities.A]'),
        ("A [cm²];Mass;I", "unit", "mm²"),
    ],
)
def test_a_heading_in_doubt_says_what_to_add(declared, headings, key, advice):
    document = declared(f"D;t;{headings}\n20;2;113;100;0.46\n30;2;176;150;1.73\n")
    assert (set(document.cells["quantity"]), gaps(document)) == ({"I"}, [key])
    assert advice in document.gaps[0].message.text("en")


def test_the_fractions_of_a_worked_example_are_no_table(read):
    example = "Rotation;;;passed\nObliquity;α = 10 ‰;;\n;625;625;\nUnevenness;α = =;= 3.1 ‰;\n;a;200;\n"
    document = read(f"t;a;b;σRd\n10;100;100;10.0\n10;100;150;12.0\n\nExample\n\n{example}")
    assert (document.cells.height, gaps(document)) == (2, [])


@pytest.mark.parametrize("heading", ["G [N/mm²]", "Ersatzwert in MPa", "cs [kN/m]"])
def test_a_unit_does_not_explain_an_unknown_heading(read, heading):
    document = read(f"t = 10 mm\nBreite;{heading};zul. α\n100;1,0;20\n150;1,1;15\n")
    assert (set(document.cells["quantity"]), gaps(document)) == ({"alpha"}, ["column"])


@pytest.mark.parametrize(
    "text",
    [
        "t = 10 mm\nBreite;Kennwert;zul. F\nmm;N/mm²;kN/m\n100;1,0;200\n150;1,1;300\n200;1,2;400\n",
        "t = 10 mm\nBreite;mm;100;150;200\nzul. F;kN/m;200;300;400\nKennwert;kN/m;7;8;9\n",
    ],
)
def test_nor_does_a_unit_in_a_cell_of_its_own(read, text):
    document = read(text)
    assert (document.cells["printed"].to_list(), len(document.gaps)) == ([200, 300, 400], 1)


@pytest.mark.parametrize(
    "text",
    [
        "a x b x d [mm];Auflast [kN];Verschiebung\n100 x 150 x 10;150;±4,8\n125 x 200 x 15;250;± 7,8\n",
        "Lagerfläche a x b [mm];d [cm];max. V [kN];zul. u\n100 x 150;1;150;4,8\n125 x 200;1,5;250;7,8\n",
        "a;b;Bauhöhe;zul. F;zul. u\n\n[mm];[mm];[mm];[kN];[mm]\n100;150;10;150;4,8\n125;200;15;250;7,8\n",
    ],
)
def test_german_lists_of_sizes(read, text):
    document = read(text)
    values = shown(document, "quantity", "thickness", "width", "length")
    assert (values["F_Rd", 15, 125, 200], values["u", 15, 125, 200], gaps(document)) == (250, 7.8, [])


def test_an_empty_line_does_not_part_a_header(read):
    document = read("Dicke;10;;20;\n\nBreite;max. σ;zul. α;max. σ;zul. α\n100;9;20;5;40\n150;12;13;7;26\n")
    values = shown(document, "quantity", "thickness", "width")
    assert (len(values), values["sigma_Rd", 20, 150], gaps(document)) == (8, 7, [])


def test_declared_inputs_in_one_cell_keep_their_unit(declared):
    terms = [Term("b", "input", ("b",), "cm"), Term("h", "input", ("h",), "cm"), TUBES[3]]
    document = declared("b/h [cm];I [cm⁴]\n8/16;2731\n10/20;6667\n", terms)
    assert shown(document, "conditions") == {'{"b": 8, "h": 16}': 2731, '{"b": 10, "h": 20}': 6667}


@pytest.mark.parametrize(
    "text",
    [
        "t = 10 mm\nBreite;Länge;;\n;100;150;200\n;zul. σm [N/mm²];;\n100;5,1;6,1;7,1\n150;6,1;8,2;9,2\n",
        "Typ;zul. σm\n100 x 100 x 10;5,1\n150 x 200 x 10;9,2\n",
    ],
)
def test_headings_that_say_little(read, text):
    document = read(text)
    values = shown(document, "quantity", "concept", "thickness", "width", "length")
    assert (values["sigma_Rd", "permissible", 10, 150, 200], gaps(document)) == (9.2, [])


def test_a_row_of_values_may_stand_inside_the_header(read):
    rows = "<tr><td>Dicke<td>10<td>15<td>20<tr><td>zul. u<td>5<td>7<td>9,8<tr><td>Breite<td colspan=3>zul. σm"
    rows += "<tr><td>60<td>7,2<td>4,8<td>3,6<tr><td>80<td>9,6<td>6,4<td>4,8"
    document = read(f"<meta charset=utf-8><table>{rows}</table>", "a.html")
    values = shown(document, "quantity", "thickness", "width")
    assert (values["sigma_Rd", 20, 80], values["u", 20, None], gaps(document)) == (4.8, 9.8, [])


@pytest.mark.parametrize(
    ("text", "shows"), [("±4,8", 4.8), ("≤ 5", "not_a_number"), ("4.8E+00", "not_a_number")]
)
def test_values_that_look_like_names_are_not_passed_over(read, text, shows):
    document = read(f"t = 10 mm\nBreite;zul. u;zul. σ;zul. α\n100;{text};5,1;20\n150;{text};6,2;15\n")
    assert shown(document, "quantity", "width")["u", 150] == shows


def test_the_greatest_of_something_unknown_is_not_left_aside(read):
    document = read("t = 10 mm\nBreite;max. φ [rad];max. K [MPa]\n100;0,02;5,1\n150;0,01;6,2\n")
    assert (set(document.cells["quantity"]), gaps(document)) == ({"alpha"}, ["column"])
