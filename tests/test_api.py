"""The names that programs rely on. One may be added to this list, and none removed."""

import ast
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

import tablegen
from tablegen.design.actions import ACTION_NAMES

RELEASED = [
    *("load_product", "shipped_products", "generate_tables", "write_datasheet", "Brand"),
    *(
        "read_document",
        "write_extraction",
        "verify_file",
        "verify_files",
        "write_reports",
        "Report",
        "Failure",
    ),
    *("audit_product", "write_audit", "lint_file", "fit_file", "write_draft", "diff_files", "write_diff"),
    "draft_product",
    *("lookup", "check", "find_sizes", "check_endplate", "write_calculation"),
    *("check_schedule", "write_schedule", "schedule_columns", "write_schedule_report", "TablegenError"),
]


def test_every_name_is_there_and_known_to_type_checkers():
    assert sorted(tablegen.__all__) == sorted(RELEASED)
    tree = ast.parse(Path(tablegen.__file__).read_text(encoding="utf-8"))
    imports = (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
    declared = {alias.asname: node.module for node in imports for alias in node.names}
    for name in RELEASED:
        assert getattr(tablegen, name).__module__ == declared[name]
    assert not hasattr(tablegen, "verify_document")


def test_a_lookup_loads_no_heavy_library():
    script = (
        "import sys, tablegen; tablegen.lookup('s65', width=100, length=200, thickness=10);"
        "sys.exit(bool({'polars', 'numpy', 'jinja2', 'pypdfium2'} & sys.modules.keys()))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_paths_may_be_strings_from_start_to_end(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    datasheet = tablegen.generate_tables("s65", thicknesses=[15], widths=[100, 160], lengths=[100, 370])
    tablegen.write_datasheet(datasheet, "out", formats=["html"])
    tablegen.write_extraction(tablegen.read_document("out/s65.html"), "cells.csv")
    report = tablegen.verify_file("cells.csv", "s65")
    assert report.passed
    # The datasheet's worked example: 160 × 370 × 15 reaches the cap of 14.
    assert report.cells.filter(quantity="sigma_Rd", width=160, length=370)["printed"].item() == 14
    assert tablegen.write_reports([report], "reports").start.is_file()
    assert tablegen.diff_files("out/s65.html", "cells.csv").same


def test_whatever_a_user_causes_is_one_error_in_either_language():
    with pytest.raises(tablegen.TablegenError, match="10, 15, 20, 25 or 30 mm") as refusal:
        tablegen.lookup("s65", width=100, length=200, thickness=12)
    assert "10, 15, 20, 25 oder 30 mm" in refusal.value.text("de")


def test_check_names_every_keyword():
    parameters = inspect.signature(tablegen.check).parameters
    assert all(each.kind is each.KEYWORD_ONLY for each in [*parameters.values()][1:])
    assert parameters.keys() == {*inspect.signature(tablegen.lookup).parameters, *ACTION_NAMES}
    with pytest.raises(TypeError, match=r"check\(\) .* 'rotaton'"):
        tablegen.check("s65", width=160, length=370, thickness=15, load=826, rotaton=19)


def test_check_hands_on_every_keyword():
    size = {"width": 160, "length": 370, "thickness": 15}
    holes = {"holes": 2, "hole": 20, "hole_edge": 30, "hole_spacing": 90}
    loads = {"permanent": 300, "variable": 100, "gamma_g": 1.4, "gamma_q": 1.6}
    rest = {name: 2.0 + n for n, name in enumerate(ACTION_NAMES) if name not in {"load", *loads}}
    rest["halve_unevenness"] = True
    result = tablegen.check("s65", **size, **holes, **loads, **rest, basis="approval")
    assert {name: getattr(result.actions, name) for name in rest} == rest
    assert result.actions.combination._asdict() == loads
    assert result.bearing.size == tablegen.lookup("s65", **size, **holes).size
    assert result.bearing.rules.basis.name == "approval"


def test_a_schedules_layout_answers_as_in_release_1_0(tmp_path):
    """The expected values are what that release returns."""
    (path := tmp_path / "list.csv").write_text(
        "Breite [cm];Länge;Dicke;Last [MN]\n16;370;15;0,8265\n", "utf-8"
    )
    (checked,) = tablegen.check_schedule(path, "s65").sheets
    stated = {"width": 160, "length": 370, "thickness": 15, "load": 826.5, "load_unit": "MN"}
    assert checked.layout.inputs(checked.sheet.lines[1]) == stated
    assert (checked.layout.mark, checked.layout.load_mark) == (",", ",")


def test_released_tuples_keep_their_length(tmp_path):
    """Those of release 1.1. A program may unpack them, so a new fact must not become a field."""
    (path := tmp_path / "list.csv").write_text("width,length,thickness,load\n165,240,15,300\n", "utf-8")
    schedule = tablegen.check_schedule(path, "s65")
    (checked,), (row,) = schedule.sheets, schedule.rows
    result = row.worked()
    table = result.bearing.interpolated
    found = [checked, checked.layout.columns[0], row, schedule.positions[0], result.verifications[0]]
    found += [result.steps[0], table, table.readings[0], table.readings[0].cells[0]]
    assert {type(each).__name__: len(each) for each in found} == {
        "CheckedSheet": 4,
        "Column": 6,
        "Row": 22,
        "Position": 2,
        "Verification": 6,
        "Step": 12,
        "Interpolation": 4,
        "Reading": 5,
        "Cell": 5,
    }
