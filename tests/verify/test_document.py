"""A document against the approval and against what the product has. Limits: Z-16.32-474, clause 2.1.1."""

from datetime import date

import pytest

from tablegen.catalog.loader import SHIPPED
from tablegen.errors import InputError, ReadError
from tablegen.verify.verifier import verify_file, verify_files
from tests.verify.sheet import VALID, correct, found, sizes, verify, words, write

RIGHT = correct()


def test_a_size_outside_the_approval_keeps_its_status(tmp_path):
    report = verify(tmp_path, RIGHT | correct([30], widths=[140]))
    assert found(report) == [("outside-approval", "error")]
    assert sizes(report, report.findings[0]) == correct([30], widths=[140]).keys()
    assert set(report.statuses) == {"match"}


def test_a_thickness_that_the_approval_lacks(tmp_path):
    report = verify(tmp_path, RIGHT | correct([12]))
    assert found(report) == [("outside-approval", "error")]
    assert "t = 10, 15, 20, 25 or 30 mm" in words(report.findings[0])


def test_a_dash_is_right_outside_the_limits_and_wasteful_inside(tmp_path):
    report = verify(tmp_path, dict.fromkeys(correct([30], widths=[140]), "-") | RIGHT | {(30, 150, 150): "-"})
    assert found(report) == [("permitted-size-withheld", "warning")]
    assert sizes(report, report.findings[0]) == {(30, 150, 150)}


def test_an_unread_cell_is_an_error(tmp_path):
    report = verify(tmp_path, RIGHT | {(30, 200, 200): "6.?"})
    assert (found(report), report.statuses["unread"], report.passed) == ([("unread", "error")], 1, False)


def test_a_missing_thickness(tmp_path):
    (finding,) = verify(tmp_path, correct([10, 15, 30])).findings
    assert (finding.rule, "20 and 25 mm" in words(finding)) == ("missing-thickness", True)


def test_the_approval_is_valid_through_its_last_day(tmp_path):
    assert found(verify(tmp_path, RIGHT, as_of=date(2026, 5, 21))) == []
    assert found(verify(tmp_path, RIGHT, as_of=date(2026, 5, 22))) == [("approval-expired", "warning")]


def test_the_approval_is_valid_from_its_first_day(tmp_path):
    assert found(verify(tmp_path, RIGHT, as_of=date(2021, 8, 20))) == []
    assert found(verify(tmp_path, RIGHT, as_of=date(2021, 8, 19))) == [("approval-not-yet-valid", "warning")]


@pytest.mark.parametrize(
    ("title", "findings"),
    [
        ("COMPACTLAGER S65", []),
        ("Approval Z-16.32-474", []),
        ("Compact Bearing S 65, approval Z-16.32-515", [("wrong-approval-number", "error")]),
    ],
)
def test_the_product_is_recognised_by_name_before_number(tmp_path, title, findings):
    report = verify(tmp_path, RIGHT, title)
    assert (report.product.id, found(report)) == ("s65", findings)


@pytest.mark.parametrize("title", ["Compact Bearing S 650", "Compact Bearing S 70", "S 65 and Cibatur"])
def test_an_unsure_product_is_asked_for(tmp_path, title):
    with pytest.raises(InputError, match="--product"):
        verify(tmp_path, RIGHT, title)


def test_values_that_follow_the_datasheet_and_exceed_the_approval(tmp_path):
    product = tmp_path / "weak.toml"
    text = (SHIPPED / "s65.toml").read_text(encoding="utf-8")
    product.write_text(text.replace("4.03 * S^1.16", "min(4 * S, 13.5)"), encoding="utf-8")
    values = correct([30])
    report = verify(tmp_path, values | {(30, 300, 500): 12.5}, product=product)
    assert "above-approval" not in dict(found(report))
    values = correct([25])
    report = verify(tmp_path, values, product=product)
    assert found(report)[0] == ("above-approval", "error")
    assert sizes(report, report.findings[0]) == {key for key, value in values.items() if value > 13.5}


def test_values_without_a_formula_never_pass(tmp_path):
    report = verify(tmp_path, correct([30]), product="cibatur", variant="56")
    assert found(report)[0] == ("no-formula", "error")
    assert "match" not in report.statuses


def test_a_variant_is_asked_for(tmp_path):
    with pytest.raises(InputError, match="--variant 40 or 51"):
        verify(tmp_path, RIGHT, product="pyramid")


def test_a_thickness_offered_without_approval(tmp_path):
    """The core datasheet gives 42 N/mm² for t = 5."""
    report = verify(tmp_path, dict.fromkeys(correct([5]), 42.0), "Compact core bearing")
    assert ("unapproved-thickness", "warning") in found(report)
    assert report.passed


def test_tables_and_sizes_that_were_left_out_are_named(tmp_path, run):
    run("generate", "pyramid", "--format", "csv", "--out", tmp_path)
    path = tmp_path / "pyramid.csv"
    lines = path.read_text(encoding="utf-8").splitlines()
    gone = ("F_Rd,strip,40,", "alpha,strip,40,", ",51,", "grid,40,mm,10.8,80,", "grid,40,mm,10.8,100,200,")
    kept = (line for line in lines if line.startswith("#") or not any(part in line for part in gone))
    path.write_text("\n".join(kept), encoding="utf-8")
    report = verify_file(path, "pyramid", as_of=VALID)
    assert found(report) == [
        ("missing-table", "warning"),
        ("missing-table", "note"),
        ("missing-sizes", "note"),
    ]
    assert "width 80 mm and one single value" in words(report.findings[2])
    assert not verify_file(path, "pyramid", as_of=VALID, variant="40").open_findings["warning"]


def test_nothing_but_dashes_is_never_a_pass(tmp_path):
    with pytest.raises(ReadError, match="nothing but dashes"):
        verify(tmp_path, dict.fromkeys(correct([30], widths=[100, 120, 140]), "-"))


def test_a_folder_names_a_format_that_cannot_be_read(tmp_path):
    write(tmp_path / "right.csv", RIGHT)
    (tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600))
    assert [type(result).__name__ for result in verify_files([tmp_path])] == ["Failure", "Report"]
