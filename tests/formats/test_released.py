"""What users stored opens in every later release. The files of a released format are never edited."""

from datetime import date
from pathlib import Path

import pytest

import tablegen

FIRST = Path(__file__).parent / "1"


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
