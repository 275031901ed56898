"""Positions with several load cases, sizes found on request, and the report. Values are worked by hand."""

import pypdfium2
import pytest

from tablegen.design.schedule.checking import check_schedule
from tablegen.design.sizing import find_sizes

approx = pytest.approx
SCHEDULE = """Pos.;Lastfall;Stück;Breite;Länge;Dicke;G_k;Q_k;Verdrehung;Schub
A1;Volllast;4;160;370;15;400;150;5;2
;Montage;;;;;100;;24;
B1;;2;160;370;15;300;100;5;
A1;Wind;4;160;370;15;300;100;5;7
C1;;1;160;370;15;600;100;5;
D1;;1;160;x;15;300;100;5;
"""


def test_the_governing_load_case_is_named(saved, run):
    result = check_schedule(path := saved(SCHEDULE), "s65")
    first = result.positions[0]
    assert [(each.name, len(each.rows)) for each in result.positions] == [
        ("A1", 3),
        ("B1", 1),
        ("C1", 1),
        ("D1", 1),
    ]
    assert [row.utilisation for row in first.rows] == approx([765 / 828.8, 37.90625 / 40, 7 / 7.8])
    assert (first.governing.case, first.quantity) == ("Montage", 4)
    out = run("check", "s65", "--schedule", path)[1]
    assert "A1: Montage governs" in out
    assert "4 positions with 6 load cases" in out
    assert "Montage" in path.with_name("list-checked.csv").read_text(encoding="utf-8").splitlines()[1]


def test_a_load_case_below_a_faulty_line_borrows_no_size(saved):
    text = "Pos.;Breite;Länge;Dicke;Last\nA1;160;370;15;500\nA1;100;1OO;15;500\nA1;;;;500\nA2;;;15;500\n"
    assert [row.status for row in check_schedule(saved(text), "s65").rows] == ["passed", *["error"] * 3]


def test_no_greater_load_is_passed_over(saved):
    text = "Pos.;Lastfall;Breite;Länge;Dicke;Last;F_k\nA1;G;160;370;15;500;\n"
    text += ";Gesamt;;;;900;\nA2;;160;370;15;500;900\n"
    assert [row.status for row in check_schedule(saved(text), "s65").rows] == ["passed", "failed", "error"]


def test_a_whole_load_beside_its_parts_is_checked_too(saved):
    path = saved("Breite;Länge;Dicke;G;Q;Last\n160;370;15;400;150;900\n160;370;15;600;100;500\n")
    assert [row.actions.load for row in check_schedule(path, "s65").rows] == approx([900, 960])


def test_a_position_without_a_size_gets_the_smallest_that_passes_all_its_cases(saved, run_json):
    path = saved("Pos.;Dicke;Last;Schub\nA1;;560;\nB1;10;140;\nA1;;300;7\nC1;;90000;\n")
    assert run_json("check s65 --schedule", path)[0] == 2
    status, found = run_json("check s65 --size-missing --schedule", path)
    sizes = [
        row["size"] and [row["size"][side] for side in ("width", "length", "thickness")]
        for row in found["rows"]
    ]
    # 7 mm of shear needs t = 15. There 190 × 220 carries 568 kN, 180 × 230 557 kN and 200 × 200 533 kN.
    assert (status, sizes[0], sizes[2], sizes[3]) == (1, [190, 220, 15], [190, 220, 15], None)
    best = find_sizes("s65", thickness=10, load=140).options[0].bearing.size
    assert sizes[1] == [best.width, best.length, 10]


def test_the_report_has_an_overview_a_sheet_for_each_position_and_a_parts_list(saved, run, tmp_path):
    report = tmp_path / "report.pdf"
    status, _, _ = run(
        "check", "s65", "--schedule", saved(SCHEDULE), "--report", report, "--project", "Hall 3"
    )
    pages = [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(report)]
    assert status == 1
    assert all("Hall 3" in page for page in pages)
    assert all(part in pages[0] for part in ("Montage", "0.948", "failed", "Line 7: Länge: “x”"))
    starts = [
        n for name in ("A1", "B1", "C1") for n, page in enumerate(pages, 1) if f"{name}: Verification" in page
    ]
    assert f"0.948 passed {starts[0]} " in pages[0]
    assert len(starts) == 3
    assert all(part in pages[-1] for part in ("160 × 370 × 15 mm A1, B1 6", "not passed: C1, D1"))


def test_a_report_that_cannot_be_written_leaves_no_results(saved, run, tmp_path):
    (tmp_path / "taken.pdf").mkdir()
    for name in ("report.html", "taken.pdf"):
        assert run("check", "s65", "--schedule", saved(SCHEDULE), "--report", tmp_path / name)[0] == 2
    assert not (tmp_path / "list-checked.csv").exists()


@pytest.mark.parametrize(
    ("columns", "cells", "given"),
    [
        ("width;length;diameter", ";;rund", {}),
        ("size", "round", {}),
        ("width;length;Rundlager", ";;ja", {}),
        ("diameter", "", {}),
        ("width;length", ";", {"round": True}),
    ],
)
def test_a_round_pad_is_sized(saved, columns, cells, given):
    """S 65 at t = 20: 4 · D / (4 · √2 · 20) on D²/2 gives 388 kN for D = 280, and 431 kN for D = 290."""
    path = saved(f"thickness;load;{columns}\n20;410;{cells}\n")
    (row,) = check_schedule(path, "s65", size_missing=True, **given).rows
    assert (row.status, row.size.shape, row.size.width) == ("passed", "round", 290)


def test_a_round_pad_neither_takes_the_rectangle_above_nor_has_sides(saved):
    lines = "pos;t;load;width;length;round pad\nA;20;410;300;300;\nA;20;410;;;x\nB;20;410;300;300;x\n"
    rectangle, pad, both = check_schedule(saved(lines), "s65", size_missing=True).rows
    assert (rectangle.size.shape, pad.size.shape, both.status) == ("rectangle", "round", "error")


def test_edge_contact_joins_the_greatest_deflection_and_the_greatest_rotation(saved):
    """Z-16.32-474, 3.2 asks for both together. Each of these load cases alone would pass."""
    head = "position,load case,width,length,thickness,load,rotation,deflection,member edge\n"
    lines = "A,full,160,370,15,800,2,6,100\nA,erection,,,,200,24,2,\nA,empty,,,,100,1,,\nA,crane,,,,820,1,,\n"
    full, erection, empty, crane = check_schedule(saved(head + lines), "s65").rows
    allowances = 10 + 625 / 160

    def closure(rotation):
        return 6 + (rotation + allowances) / 1000 * (80 + 100) + allowances / 1000 * (185 + 100)

    for row, rotation in ((full, 2), (erection, 24), (empty, 1)):
        assert row.utilisations["edge_contact"] == pytest.approx(closure(rotation) / 15)
    assert closure(24) - 4 < 15 < closure(24)
    # The heaviest case gives no deflection, so the greatest is not known for it.
    assert [row.status for row in (full, erection, empty, crane)] == [
        "passed",
        "failed",
        "passed",
        "not_verified",
    ]
    assert erection.worked().deflection == 6


def test_a_size_that_is_found_takes_the_greatest_deflection_too(saved):
    head = "position,load case,load,rotation,deflection,member edge\n"
    result = check_schedule(
        saved(head + "A,full,800,2,6,100\nA,erection,200,24,,\n"), "s65", size_missing=True
    )
    assert result.passed
    assert [row.actions.deflection for row in result.rows] == [6, 6]


def test_load_cases_that_name_different_bearings_are_doubted(saved):
    head = "position,load case,width,length,thickness,load\n"
    path = saved(head + "A,1,160,370,15,800\nA,2,160,730,15,900\nB,1,160,370,15,800\nB,2,160,370,15,700\n")
    doubted = [
        any(each.key == "caution.several_bearings" for each in row.warnings)
        for row in check_schedule(path, "s65").rows
    ]
    assert doubted == [True, True, False, False]


def test_the_report_counts_each_caution_by_itself_and_marks_it_in_the_parts_list(saved, run, tmp_path):
    head = "position,product,variant,elements,width,length,thickness,load,rotation\n"
    lines = "A,cibatur,56,12,200,300,30,50,0.005\nB,core,,,200,300,5,50,\nC,core,,,200,300,10,50,\n"
    _, out, _ = run("check", "--schedule", saved(head + lines), "--report", tmp_path / "report.pdf")
    assert "it is 5 ‰. (line 2) Caution: The thickness 5 mm" in " ".join(out.split())
    *_, last = pypdfium2.PdfDocument(tmp_path / "report.pdf")
    page = last.get_textpage()
    assert "which the overview gives: A, B." in page.get_text_range()
    # A long product name must leave the positions room for their heading.
    start, count = page.search("Positions").get_next()
    following, _ = page.search("Quantity").get_next()
    assert page.get_charbox(start + count - 1)[2] < page.get_charbox(following)[0]
