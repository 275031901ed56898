"""Schedules as people save them. The passing row is the S 65 datasheet's example: 826 of 828.8 kN."""

import csv
import re
from datetime import date

import openpyxl
import pytest
import xlsxwriter

from tablegen.design.schedule import checking
from tablegen.design.schedule.checking import check_schedule
from tablegen.errors import TablegenError

approx = pytest.approx
EXAMPLE = {
    "compression": 826 / 828.8,
    "rotation_width": 32.90625 / 40,
    "shear": 6.2 / 7.8,
    "sliding": 59.2 / 590,
}
HEADINGS = "product,width,length,thickness,load,rotation,shear\n"
ROW = "s65,160,370,15,826,19,6.2\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEADINGS + ROW, "utf-8"),
        ("Lagerliste Halle 3\r\n\r\nProdukt;Breite a;Länge b;Dicke t;Last;Verdrehung;Schub\r\n"
         "Compactlager S 65;160;370;15;826,0;19;6,2\r\n;;;;;;\r\nSumme;;;;826,0;;\r\n", "cp1252"),
        ("Product\tb [cm]\tl (m)\tt\tF_Ed in MN\tα [%]\tu_mm\n"
         "S 65\t16\t0,37\t15\t0,826\t1,9\t6,2\n", "utf-16"),
        ("Produkt;Breite;Länge;Dicke;Last;Drehwinkel;u\n-;[mm];[mm];[mm];[N];[rad];[mm]\n"
         "s65;160;370;15;826.000;0,019;6,2\n", "utf-8-sig"),
        ("sep=;\nproduct;width;length;thickness;load;rotation;shear;A [mm²]\n"
         "s65;16 cm;370mm;15;826 kN;−19 ‰;6,2;59200\n", "utf-8"),
        ("Produkt;Abmessungen;Load (ULS) [kN];Auflagerverdrehung [‰];Schub\n"
         "Calenberg S65;16 x 37 x 1,5 cm;826;19;6,2\n", "utf-8"),
    ],
)  # fmt: skip
def test_the_same_bearing_however_it_is_written(saved, text, encoding):
    (row,) = check_schedule(saved(text, encoding)).rows
    assert row.utilisations == approx(EXAMPLE)


def test_results_stand_beside_the_users_columns_in_their_notation(saved, run):
    path = saved(
        "Pos.;Breite;Länge;Dicke;Last;Bemerkung\n1.10;160;370;15;826,0;=1+1\n\n2;160;370;15;829,5;@Achse\n"
    )
    before = path.read_bytes()
    status, out, _ = run("check", "s65", "--schedule", path)
    lines = (path.parent / "list-checked.csv").read_text(encoding="utf-8-sig").splitlines()
    headings, first, empty, second = csv.reader(lines, delimiter=";")
    assert (status, path.read_bytes()) == (1, before)
    assert headings[5:8] == ["Bemerkung", "Result (tablegen)", "Utilisation"]
    assert first[:8] == ["1.10", "160", "370", "15", "826,0", "'=1+1", "passed", "0,997"]
    assert second[5:8] == ["'@Achse", "failed", "1,001"]
    assert not any(empty)
    assert "not read: Bemerkung" in out
    assert (headings[-2], first[-2]) == ("Columns not read", "Bemerkung")
    assert "Line 4: Failed: Compression" in out


def test_checking_the_results_again_replaces_them(saved, run):
    path = saved(HEADINGS + ROW)
    run("check", "--schedule", path, "--out", once := path.with_name("once.csv"))
    status, _, _ = run("check", "--schedule", once, "--out", twice := path.with_name("twice.csv"))
    assert (status, twice.read_bytes()) == (0, once.read_bytes())


@pytest.mark.parametrize(
    ("row", "status", "message"),
    [
        ("s65,abc,370,15,826,,", "error", "width: “abc”"),
        ("s65,160,370,12,826,,", "error", "no thickness 12"),
        ("s65,160,370,15,,,", "error", "Design load: a value is needed"),
        ("s65,160,370,15,826,19,6,2", "error", "8 cells"),
        ("s65,160,370,15,826,1 gon,", "error", "rotation"),
        ("s65,160,370,15,826 kN/m,,", "error", "not a strip"),
        ("s66,160,370,15,826,,", "error", "no product “s66”"),
        ("missing.toml,160,370,15,826,,", "error", "no such file"),
        ("s65,70,370,15,10,,", "not_permitted", ""),
        ("core,160,370,15,826,5,", "not_verified", ""),
    ],
)
def test_a_bad_row_is_reported_and_the_others_go_on(saved, run_json, row, status, message):
    exit_status, found = run_json("check --schedule", saved(f"{HEADINGS}{ROW}{row}\n{ROW}"))
    assert exit_status == 1
    assert [(each["line"], each["status"]) for each in found["rows"]] == [
        (2, "passed"),
        (3, status),
        (4, "passed"),
    ]
    assert message in (found["rows"][1]["error"] or "")


def test_a_load_that_may_be_a_thousand_times_greater_is_not_guessed(saved):
    (row,) = check_schedule(saved("Breite;Länge;Dicke;Last\n160;370;15;1.200\n"), "s65").rows
    assert "thousands separator" in str(row.error)


def test_options_fill_empty_cells_and_products_may_be_mixed(saved, plain):
    text = HEADINGS + ",100,strip,10,1400\npyramid,100,100,,40\nplain.toml,100,100,,50\n"
    rows = list(check_schedule(saved(text), "s65", variant="40", rotation=2).rows)
    assert [(row.product.id, row.status) for row in rows] == [
        (name, "passed") for name in ("s65", "pyramid", plain.stem)
    ]
    assert [*check_schedule(saved(text), "s65", product_files=False).rows][2].status == "error"
    assert (rows[0].F_Rd, rows[0].force_unit) == (1400, "kN/m")
    assert all("rotation_width" in row.utilisations for row in rows)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("one,two\n1,2\n", "no row of headings"),
        (HEADINGS, "no bearing below"),
        ("width,length,thickness,load\n1,1,1,1\n", "name the product"),
        ("product,width,length,thickness,F_Ek\ns65,1,1,1,1\n", "load or Last is missing"),
        (HEADINGS.replace("load", "load (characteristic)") + ROW, "not a unit"),
        (HEADINGS.replace("load", "load [t]") + ROW, "not a unit"),
        (HEADINGS.replace("rotation", "rotation [gon]") + ROW, "not a unit"),
        (HEADINGS.replace("rotation", "Lagerverdrehung ges.") + ROW, "looks like an input"),
        (HEADINGS.replace("shear", "Breite") + ROW, "same input"),
    ],
)
def test_a_schedule_that_cannot_be_read_safely_is_refused(saved, text, message):
    with pytest.raises(TablegenError, match=message):
        check_schedule(saved(text))


def test_the_schedule_is_never_overwritten(saved, run):
    path = saved(HEADINGS + ROW)
    assert run("check", "--schedule", path, "--out", path)[0] == 2
    assert path.read_text(encoding="utf-8") == HEADINGS + ROW


def test_a_workbook_is_read_by_its_stored_values_and_written_back(tmp_path, run):
    with xlsxwriter.Workbook(path := tmp_path / "list.xlsx") as book:
        book.add_worksheet("Cover").write(0, 0, "Hall 3")
        sheet = book.add_worksheet("Bearings")
        sheet.write_row(1, 0, ["note", *HEADINGS.strip().split(",")])
        sheet.merge_range(2, 1, 5, 1, "s65")
        for row in range(2, 6):
            sheet.write_row(row, 2, [160, 370, 15, 826, 19, 6.2])
        sheet.write_string(2, 0, "=1+1")
        sheet.write_formula(2, 5, "=590*1.4", value=826)
        sheet.write(2, 6, 0.019, book.add_format({"num_format": "0.0%"}))
        sheet.write(3, 5, 828.9, book.add_format({"num_format": "0,"}))
        sheet.write(4, 7, date(2026, 2, 6), book.add_format({"num_format": "d.m"}))
        sheet.write_formula(5, 6, "=10+9", value="")
    result = check_schedule(path)
    rows = list(result.rows)
    assert rows[0].utilisations == approx(EXAMPLE)
    assert [row.status for row in rows] == ["passed", "failed", "error", "error"]
    assert ("a date" in str(rows[2].error), "no saved value" in str(rows[3].error)) == (True, True)
    assert result.sheets_left_out == ("Cover",)

    assert run("check", "--schedule", path, "--lang", "de")[0] == 1
    written = openpyxl.load_workbook(tmp_path / "list-checked.xlsx")["Bearings"]
    assert (written["A3"].value, written["A3"].data_type) == ("=1+1", "s")
    assert [cell.value for cell in written[3][8:10]] == ["erfüllt", approx(826 / 828.8)]


def test_several_processes_give_the_same_rows(saved, monkeypatch):
    monkeypatch.setattr(checking, "_ROWS_IN_A_BATCH", 2)
    path = saved(HEADINGS + ROW + "s65,70,370,15,10,,\ns65,x,1,1,1,,\n" + ROW)
    alone, shared = (
        [(row.line, row.status, row.utilisation) for row in check_schedule(path, workers=n).rows]
        for n in (1, 2)
    )
    assert shared == alone
    assert [status for _, status, _ in shared] == ["passed", "not_permitted", "error", "passed"]


@pytest.mark.parametrize("heading", ["Verdrehung [°]", "Rotation (deg)", "Verdrehung °"])
def test_degrees_are_never_taken_for_per_mille(saved, heading):
    (row,) = check_schedule(saved(f"Breite;Länge;Dicke;Last;{heading}\n160;370;15;826;2\n"), "s65").rows
    assert row.utilisations["rotation_width"] == approx((34.9066 + 10 + 625 / 160) / 40, abs=1e-5)


@pytest.mark.parametrize(
    "heading", ["phi [‰]", "Verdr.", "w1 [mrad]", "φ", "Neigung", "Verformung", "Δx [mm]", "Rotation [″]"]
)
def test_a_column_that_may_hold_an_action_stops_the_run(saved, heading):
    with pytest.raises(TablegenError, match=re.escape(heading[:8])):
        check_schedule(saved(f"Breite;Länge;Dicke;Last;{heading}\n160;370;15;826;45\n"), "s65")


@pytest.mark.parametrize("second", ["Breite;Länge;Dicke;Last [MN]", "mm;mm;mm;MN"])
def test_a_second_table_with_other_units_stops_the_run(saved, second):
    with pytest.raises(TablegenError, match="line 3 has other headings"):
        check_schedule(saved(f"Breite;Länge;Dicke;Last\n160;370;15;826\n{second}\n160;370;15;1,5\n"), "s65")


def test_a_point_in_another_column_does_not_make_a_load_small(saved):
    (row,) = check_schedule(saved("Breite;Länge;Dicke;Last;Schub\n160;370;15;1.200;0.5\n"), "s65").rows
    assert "thousands separator" in str(row.error)


def test_a_unit_in_a_number_format_counts(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "list.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["width", "length", "thickness", "load"])
        for row, shown in enumerate(['0.0" MN"', '#,##0.0\\ "kN";[Red]0', '0.0 "t"', "0.00_ "], 1):
            sheet.write_row(row, 0, [160, 370, 15])
            sheet.write(row, 3, 0.9, book.add_format({"num_format": shown}))
    rows = list(check_schedule(path, "s65").rows)
    assert [row.status for row in rows] == ["failed", "passed", "error", "passed"]
    assert rows[0].utilisation == approx(900 / 828.8)
