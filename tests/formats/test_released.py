"""What users stored opens in every later release. The files of a released format are never edited."""

from datetime import date
from pathlib import Path

import pytest

import tablegen

FIRST = Path(__file__).parent / "1"
SECOND = Path(__file__).parent / "2"


def test_a_product_file_of_format_1():
    # 100 × 100 × 10 has S = 2.5.
    size = {"width": 100, "length": 100, "thickness": 10, "variant": "B"}
    assert tablegen.lookup(FIRST / "product.toml", **size).sigma_Rd == pytest.approx(4 * 2.5)
    assert tablegen.lookup(FIRST / "product.toml", **size, basis="approval").sigma_Rd == pytest.approx(
        6 * 2.5
    )


def test_a_reference_table_and_accepted_findings_of_format_1():
    report = tablegen.verify_file(
        FIRST / "reference.csv",
        FIRST / "product.toml",
        accepted=FIRST / "accepted.toml",
        as_of=date(2027, 1, 1),
    )
    assert report.statuses == {"match": 4, "above": 1, "withheld": 3, "unread": 1}
    accepted = [finding.rule for finding in report.findings if finding.accepted]
    assert (report.passed, accepted) == (True, ["mismatch", "unread", "missing-table"])


def test_a_bearing_of_format_2():
    tables = [
        table.cells["printed"].to_list() for table in tablegen.generate_tables(SECOND / "product.toml").tables
    ]
    assert tables == [
        [20, 10, 10, 13.3, 13.3, 14],  # S = 2.5, 3.33 and 5
        [20, 10, 9.5, 12.7, 12, 14],  # less 5 % for a width of 100, and 10 % for 200
        [180, None, 0.02, None, 5.6, None, 180, None],  # S = 3; 184.5 g
        [280, 141.4, 11.3, 22.5],  # the inscribed square has 20,000 mm², and S = 3.54 and 1.77
    ]


def test_a_product_of_format_2_that_is_no_bearing():
    # M is 5 and 20 kNm. 160 / 9 = 17.77 is rounded down.
    assert tablegen.generate_tables(SECOND / "general.toml").cells["printed"].to_list() == [
        4000,
        None,
        16000,
        17.7,
    ]


def test_a_reference_table_of_format_2_with_statements():
    report = tablegen.verify_file(SECOND / "reference.csv", FIRST / "product.toml", variant="A")
    assert report.statuses == {"match": 6}
    assert [(each.reading.text(), each.status) for each in report.statements] == [
        ("Z-00.00-000", "confirmed"),
        ("2030-12-31", "confirmed"),
        ("σRd ≤ 24 N/mm²", "differing"),
        ("10 mm", "confirmed"),
        ("σRd = 5 · S ≤ 14 N/mm²", "differing"),
        ("t ≤ a / 5", "confirmed"),
        ("", "not-understood"),
        ("10 mm", "confirmed"),
        ("S = 100 · 100 / (2 · 10 · (100 + 100)) = 2.5", "confirmed"),
    ]
