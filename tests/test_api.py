"""The names that programs rely on. One may be added to this list, and none removed."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import tablegen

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
