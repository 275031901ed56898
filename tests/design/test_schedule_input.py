"""What a schedule shows is used, or stops its row or the run. 160 × 370 × 15 of S 65 carries 828.8 kN."""

import csv

import pytest
import xlsxwriter

from tablegen.design.schedule.checking import check_schedule, schedule_columns
from tablegen.errors import InputError
from tablegen.export.schedule.write import write_schedule

approx = pytest.approx
HEADINGS, PAD = "Breite;Länge;Dicke;Last", "160;370;15"


def rows_of(path, **options):
    return list(check_schedule(path, "s65", **options).rows)


def test_the_shared_cases(shared, run, tmp_path):
    cases = csv.DictReader((shared / "cases" / "cases.csv").read_text(encoding="utf-8").splitlines())
    wanted = {case["file"]: case["want"] == "pass" for case in cases if case["file"].startswith("schedule")}
    arguments = ("--out", tmp_path / "results.csv")
    assert {
        name: run("check", "--schedule", shared / "cases" / name, *arguments)[0] == 0 for name in wanted
    } == wanted
    assert len(wanted) >= 5


@pytest.mark.parametrize(
    ("loads", "read"),
    [
        (["1.200"], [None]),
        (["12.500"], [None]),
        (["1.200", "1.500"], [None, None]),
        (["1.200", "826.5", "400"], [None, 826.5, 400]),
        (['"1,200"', "826.5"], [None, 826.5]),
        (["1.200 kN", "0.5"], [None, 0.5]),
        (["1.200", "0.750"], [1.2, 0.75]),
        (["1.200", "826.000"], [1.2, 826]),
    ],
)
def test_a_load_with_three_decimals_counts_only_among_its_like(saved, loads, read):
    path = saved("width,length,thickness,load\n" + "".join(f"160,370,15,{load}\n" for load in loads))
    assert [row.actions and row.actions.load for row in rows_of(path)] == read


def test_a_reading_that_the_column_only_suggests_is_named_in_the_verdict(saved, run):
    status, out, _ = run("check", "s65", "--schedule", saved(f"{HEADINGS}\n{PAD};1,200\n{PAD};826,000\n"))
    assert (status, "not as 1200" in out.splitlines()[-2]) == (0, True)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(
            (heading, "12")
            for heading in ("Last LF2", "Load 2", "LF 2", "max V", "H_x", "u_z", "α_y", "Wind", "")
        ),
        *((heading, "12") for heading in ("Sonder [kN]", "Versatz in mm", "x (rad)", "Extra_kN", "M [kNm]")),
        *(("Sonder", cell) for cell in ("1500 kN", "±12 mm", "5 ‰")),
        *((heading, "12") for heading in ("Normalkraft", "Load level 2", "A_z", "dx", "Zulage [kN]")),
        ("Verschiebung quer", "±12"),
    ],
)
def test_a_column_that_may_hold_an_action_stops_the_run_until_it_is_set_aside(saved, heading, cell):
    path = saved(f"{HEADINGS};{heading};Bemerkung\n{PAD};500;{cell};gut\n")
    with pytest.raises(InputError, match="=ignore"):
        rows_of(path)
    assert check_schedule(path, "s65", columns={heading or "#5": "ignore"}).passed


@pytest.mark.parametrize(
    "heading",
    ["Geschoss", "Storey", "Qty", "Preis [€]", "Unit price", "Gewicht [kg]", "Auflager-Nr.", "OK Decke [m]",
     "Plan", "Rev.", "Fläche [mm²]", "F_Rd [kN]", "Last changed", "Achse", "Nr.", "Id"],
)  # fmt: skip
def test_a_column_that_is_plainly_no_action_does_not(saved, heading):
    assert check_schedule(saved(f"{heading};{HEADINGS}\n2;{PAD};500\n"), "s65").passed


def test_a_unit_in_a_second_row_of_headings_counts(saved):
    with pytest.raises(InputError, match="Sonder"):
        rows_of(saved(f"{HEADINGS};Sonder\nmm;mm;mm;kN;kN\n{PAD};500;1500\n"))


def test_shear_in_x_and_y_is_used(saved):
    (row,) = rows_of(saved(f"{HEADINGS};u_x;u_y [cm]\n{PAD};500;4,8;0,64\n"))
    assert row.utilisations["shear"] == approx(8 / 7.8)


def test_a_form_can_list_the_columns_and_assign_each(saved, run_json):
    path = saved(f"Pos.;{HEADINGS};Last LF2 [MN];Kote [mm];Preis\nA1;{PAD};500;1,5;3200;12\n")
    found = {each.name: (each.field, each.suspect) for each in schedule_columns(path)}
    assert [found[name] for name in ("Pos.", "Last", "Preis")] == [
        ("position", False),
        ("load", False),
        (None, False),
    ]
    assert [name for name, (_, suspect) in found.items() if suspect] == ["Last LF2 [MN]", "Kote [mm]"]
    status, result = run_json(
        "check s65 --schedule", path, "--column", "last lf2 [MN]=Last", "--column", "#7=ignore"
    )
    (row,) = result["rows"]
    assert (status, row["utilisation"], row["case"]) == (1, approx(1500 / 828.8), "Last LF2 [MN]")
    assert result["sheets"][0]["columns_ignored"] == ["Kote [mm]", "Preis"]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Lats": "load"}, "no column is headed"),
        ({"V [t]": "weight"}, "no input"),
        ({"V [t]": "load"}, "not a unit"),
    ],
)
def test_a_mistaken_assignment_is_refused(saved, columns, message):
    with pytest.raises(InputError, match=message):
        rows_of(saved(f"{HEADINGS};V [t]\n{PAD};500;150\n"), columns=columns)


def test_raised_and_struck_characters_never_join_a_number_and_one_cell_costs_one_row(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "list.xlsx") as book:
        sheet, style = book.add_worksheet(), book.add_format
        raised, struck = style({"font_script": 1}), style({"font_strikeout": True})
        sheet.write_row(0, 0, ["width", "length", "thickness", "load"])
        for row in range(1, 9):
            sheet.write_row(row, 0, [160, 370, 15, 900])
        sheet.write_rich_string(1, 1, "370", raised, "1")
        sheet.write_rich_string(2, 1, struck, "4", "370")
        sheet.write(3, 3, 500, struck)
        sheet.write(4, 3, 500, style({"font_color": "white"}))
        sheet.write(5, 3, 500, style({"num_format": '"1500"'}))
        sheet.write_rich_string(6, 3, "10", raised, "3")
        sheet.write(7, 3, 1.2, style({"num_format": "0.000"}))
    rows = rows_of(path)
    assert [row.utilisation for row in rows] == approx([900 / 828.8] * 2 + [None] * 5 + [900 / 828.8])
    assert "footnote mark" in str(rows[0].warnings[-1])
    for name in ("again.xlsx", "again.csv"):
        again = rows_of(write_schedule(check_schedule(path, "s65"), tmp_path / name))
        assert [row.status for row in again] == [row.status for row in rows]


def test_marks_in_a_text_file_never_join_a_number(saved):
    rows = rows_of(
        saved(f"Breite;Länge¹⁾ [mm];Dicke;Last\n160;370¹;15;900\n{PAD};900*\n{PAD};5\u03360\u0336\n")
    )
    assert [row.utilisation for row in rows] == approx([900 / 828.8, 900 / 828.8, None])


def test_a_comma_delimited_result_quotes_semicolons(saved, run):
    path = saved('note,width,length,thickness,load\n"a;=1+1",160,370,15,500\n')
    run("check", "s65", "--schedule", path)
    assert '\n"a;=1+1",160,' in path.with_name("list-checked.csv").read_text(encoding="utf-8")
