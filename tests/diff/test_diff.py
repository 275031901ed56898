"""Editions whose differences are made by hand, or listed in the samples' key files."""

import csv
import json

import pytest

from tablegen.diff.editions import diff_files
from tests.lint.tables import rows_of, write

BEARING = """
    Thickness t = 10 mm; σRd [N/mm²] | | |
    Width [mm] / Length [mm] | 100  | 150  | 200
    60                       | -    | 8.6  | 9.2
    80                       | 8.9  | 10.4 | 11.4
    100                      | 10.0 | 12.0 | 13.3
"""
ANCHORS = """
    Size | kg  | C20/25 | C30/37 | C50/60
    M8   | 0.1 | 6.0    | 7.3    | 8.1
    M10  | 0.2 | 9.1    | 11.1   | on request
    M12  | 0.3 | 13.3   | 16.3   | 18.7
"""
WIRE = """
format = 2
id = "wire"
name = "Wire"
inputs.d = { name = "Diameter", unit = "mm", headings = ["Durchmesser"] }
quantities.A = { name = "Area", unit = "mm²", headings = ["Fläche"], decimals = 1 }
datasheet.A = { formula = "pi * d^2 / 4", source = "geometry" }
"""


def compare(folder, old, new):
    paths = (write(folder / f"{name}.csv", *tables) for name, tables in (("old", old), ("new", new)))
    return diff_files(*paths)


def edited(text, *replacements):
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return rows_of(text)


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def summary(diff):
    return [(change.kind, *(shown.text for shown in change.old + change.new)) for change in diff.changes]


def test_every_kind_of_change_with_the_lowered_first(tmp_path):
    new = edited(
        BEARING, ("10.4", "10.0"), ("13.3", "11.9"), ("8.9", "9.0"), ("9.2", "–"), ("| -  ", "| 7.5")
    )
    diff = compare(tmp_path, [rows_of(BEARING)], [new])
    assert summary(diff) == [
        ("lowered", "13.3", "11.9"),
        ("lowered", "10.4", "10.0"),
        ("withdrawn", "9.2", "–"),
        ("raised", "8.9", "9.0"),
        ("offered", "-", "7.5"),
    ]
    assert diff.changes[0].percent == pytest.approx(-10.526, abs=0.001)
    assert diff.changes[0].cell[4:] == (10, 100, 200)
    assert diff.unchanged == 4


def test_sizes_that_come_and_go(tmp_path):
    diff = compare(tmp_path, [rows_of(BEARING)], [edited(BEARING, ("    80 ", "    90 "))])
    assert [(change.kind, change.cell.width) for change in diff.changes] == [("removed", 80)] * 3 + [
        ("added", 90)
    ] * 3


def test_a_transposed_edition_in_german_notation_is_the_same(tmp_path):
    body = turned(edited(BEARING, (".0", ""), (".", ","))[1:])
    body[0][0] = "Länge [mm] / Breite [mm]"
    diff = compare(tmp_path, [rows_of(BEARING)], [[rows_of(BEARING)[0], *body]])
    assert diff.same
    assert diff.unchanged == 9


def test_a_size_printed_twice_differently_is_never_the_same(tmp_path):
    twice = [rows_of(BEARING), edited(BEARING, ("10.4", "10.5"))]
    diff = compare(tmp_path, twice, twice)
    assert [change.kind for change in diff.changes] == ["conflicting"]
    assert not diff.same
    assert not diff.differs


def test_an_unread_cell_is_never_the_same(run, tmp_path):
    path = write(tmp_path / "old.csv", edited(BEARING, ("10.4", "1O.4")))
    status, out, _ = run("diff", path, path)
    assert status == 1
    assert "NOT FULLY COMPARED: 1 unread; 8 unchanged." in out


def test_a_table_that_was_not_understood_is_never_the_same(tmp_path):
    tables = [rows_of(BEARING), edited(BEARING, ("t = 10 mm", "t = 15 mm"), ("N/mm²", "psi"))]
    diff = compare(tmp_path, tables, tables)
    assert [edition for edition, _ in diff.gaps] == ["old", "new"]
    assert not diff.same


def test_a_small_table_beside_the_bearing_tables_is_compared_too(tmp_path):
    shear = "Type | Soft | Hard\nShear modulus | 1.2 | 1.5"
    old, new = ([rows_of(BEARING), table] for table in (rows_of(shear), edited(shear, ("1.5", "1.4"))))
    assert summary(compare(tmp_path, old, new)) == [("lowered", "1.5", "1.4")]


def test_other_tables_are_compared_by_their_labels(tmp_path):
    new = edited(ANCHORS, ("16.3", "15.0"), ("0.2", "0.25"), ("on request", "12.9"))
    diff = compare(tmp_path, [rows_of(ANCHORS)], [[new[0], *new[:0:-1]]])
    assert summary(diff) == [
        ("lowered", "16.3", "15.0"),
        ("changed", "on request", "12.9"),
        ("raised", "0.2", "0.25"),
    ]
    assert diff.changes[0].cell == (("M12",), ("C30/37",))


def test_other_tables_may_be_transposed_or_split(tmp_path):
    table = rows_of(ANCHORS)
    assert compare(tmp_path, [table], [turned(table)]).same
    assert compare(tmp_path, [table], [table[:3], [table[0], table[3]]]).same


def test_values_mirrored_under_unchanged_labels_differ(tmp_path):
    table = rows_of("a | 1 | 2 | 3\n1 | 10 | 11 | 12\n2 | 20 | 21 | 22\n3 | 30 | 31 | 32")
    assert compare(tmp_path, [table], [turned(table)]).counts == {"lowered": 3, "raised": 3}


def test_tables_are_paired_by_their_captions(tmp_path):
    weak, strong = rows_of(ANCHORS), edited(ANCHORS, ("13.3", "19.0"))
    old = [[["Cracked concrete"], *weak], [["Uncracked concrete"], *strong]]
    assert compare(tmp_path, old, old[::-1]).same
    exchanged = [[["Cracked concrete"], *strong], [["Uncracked concrete"], *weak]]
    assert compare(tmp_path, old, exchanged).counts == {"lowered": 1, "raised": 1}


def test_finds_exactly_what_the_sample_key_lists(shared):
    with (shared / "samples/s65-unruled-de.key.csv").open(encoding="utf-8") as file:
        planted = {
            (row["quantity"], float(row["width"]), float(row["printed"]))
            for row in csv.DictReader(file)
            if row["wrong"] == "1"
        }
    diff = diff_files(shared / "samples/s65-ruled-clean.pdf", shared / "samples/s65-unruled-de.pdf")
    assert {
        (change.cell.quantity, change.cell.width, change.new[0].printed) for change in diff.changes
    } == planted
    assert diff.unchanged == 1725 - len(planted)


def test_our_formats_and_languages_are_the_same(run, tmp_path):
    """The CSV file prints the cap in every cell; the page leaves the cap region blank."""
    run("generate", "s65", "--out", tmp_path, "--format", "csv")
    run("generate", "s65", "--out", tmp_path, "--format", "html", "--lang", "de")
    status, out, _ = run("diff", tmp_path / "s65.csv", tmp_path / "s65.html")
    assert status == 0
    assert "SAME: all 1725 cells are equal." in out


def test_json_and_page(run, tmp_path):
    old = write(tmp_path / "old.csv", edited(ANCHORS, ("M8", "<b>M8")))
    new = write(tmp_path / "new.csv", edited(ANCHORS, ("M8", "<b>M8"), ("6.0", "4.5")))
    status, out, _ = run("diff", old, new, "--json", "--out", tmp_path / "out", "--lang", "de")
    result = json.loads(out)
    (change,) = result["changes"]
    assert (status, result["same"], result["summary"]["lowered"]) == (1, False, 1)
    assert (change["change"], change["old"], change["new"], change["percent"]) == ("lowered", 6, 4.5, -25)
    assert change["new_cells"][0]["line"] == 2
    page = (tmp_path / "out/diff.html").read_text(encoding="utf-8")
    assert "−25,0 %" in page
    assert "&lt;b&gt;M8" in page


def test_no_table_is_status_2(run, tmp_path):
    letter = tmp_path / "letter.txt"
    letter.write_text("The tables follow tomorrow.\n", encoding="utf-8")
    table = write(tmp_path / "table.csv", rows_of(BEARING))
    for files in ((letter, table), (table, letter)):
        status, _, err = run("diff", *files)
        assert status == 2
        assert "letter.txt: no table" in err


def test_the_page_never_replaces_an_edition(run, tmp_path):
    run("generate", "core", "--out", tmp_path, "--format", "html")
    page = tmp_path / "core.html"
    before = page.read_bytes()
    assert run("diff", page, page, "--out", page)[0] == 2
    assert page.read_bytes() == before


@pytest.mark.parametrize("name", ["round", "by-rotation", "by-side", "load-grid", "size-list"])
def test_a_table_of_any_shape_is_the_same_as_itself(shared, name):
    path = shared / f"shapes/{name}.pdf"
    with path.with_suffix(".key.csv").open(encoding="utf-8") as file:
        printed = sum(bool(row["printed"]) for row in csv.DictReader(file))
    diff = diff_files(path, path)
    assert diff.same
    assert diff.unchanged >= printed


def test_round_pads_are_paired_by_diameter(run, tmp_path):
    table = """
        Round bearings, load F_Rd [kN] | |
        Diameter D [mm] | t = 10 mm | t = 15 mm
        100             | 79        | 52
        150             | 247       | 177
        200             | 440       | 419
    """
    old, new = (
        write(tmp_path / "old.csv", rows_of(table)),
        write(tmp_path / "new.csv", edited(table, ("177", "170"))),
    )
    (change,) = json.loads(run("diff", old, new, "--json")[1])["changes"]
    assert (change["change"], change["diameter"], change["unit"]) == ("lowered", 150, "kN")
    assert all(part in change["place"] for part in ("[kN]", "t = 15 mm", "150 mm"))


def test_permissible_values_are_not_the_same_as_design_values(tmp_path):
    diff = compare(tmp_path, [rows_of(BEARING)], [edited(BEARING, ("σRd", "zul. σ"))])
    assert diff.counts == {"removed": 8, "added": 8}


def test_declared_quantities_are_paired_under_any_of_their_headings(run, tmp_path):
    (product := tmp_path / "wire.toml").write_text(WIRE, encoding="utf-8")
    old = write(tmp_path / "old.csv", rows_of("Diameter [mm] | Area [mm²]\n4 | 12.6\n6 | 28.3\n8 | 50.3"))
    new = write(
        tmp_path / "new.csv", rows_of("Durchmesser [mm] | Fläche [mm²]\n4 | 12,6\n6 | 23,8\n8 | 50,3")
    )
    (change,) = json.loads(run("diff", old, new, "--product", product, "--json")[1])["changes"]
    assert (change["change"], change["quantity"], change["conditions"]) == ("lowered", "A", {"d": 6})


def test_a_column_that_the_product_does_not_declare_is_compared_too(tmp_path):
    (product := tmp_path / "wire.toml").write_text(WIRE, encoding="utf-8")
    table = "Diameter [mm] | Area [mm²] | Mass [g/m]\n4 | 12.6 | 99\n6 | 28.3 | 222\n8 | 50.3 | 395"
    old, new = (
        write(tmp_path / "old.csv", rows_of(table)),
        write(tmp_path / "new.csv", edited(table, ("222", "202"))),
    )
    assert summary(diff_files(old, new, product=product)) == [("lowered", "222", "202")]
