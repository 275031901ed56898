import json

import pytest

from tests.verify.sheet import correct, found, verify, write

FAULTY = correct() | {(30, 150, 150): 5.5}

# Format 1 as released. It must keep its effect in every later release.
REVIEWED = """
format = 1

[[accepted]]
reason = "Corrected in the next edition."
product = "s65"
rule = "mismatch"
cells = ["sigma_Rd grid t=30 150x150: printed 5.5, expected 5"]
"""


@pytest.fixture
def accepted(tmp_path):
    path = tmp_path / "accepted.toml"
    path.write_text(REVIEWED, encoding="utf-8-sig")
    return path


def test_an_accepted_finding_stays_visible_and_passes(tmp_path, accepted):
    report = verify(tmp_path, FAULTY, accepted=accepted)
    assert [finding.accepted for finding in report.findings] == ["Corrected in the next edition."]
    assert (report.passed, report.statuses["above"]) == (True, 1)


def test_it_covers_no_other_cell(tmp_path, accepted):
    assert not verify(tmp_path, FAULTY | {(30, 200, 200): 7.0}, accepted=accepted).passed


def test_it_lapses_when_the_printed_value_changes(tmp_path, accepted):
    report = verify(tmp_path, FAULTY | {(30, 150, 150): 5.6}, accepted=accepted)
    assert found(report) == [("mismatch", "error"), ("lapsed-acceptance", "warning")]
    assert not report.passed


def test_an_entry_is_unused_only_if_no_file_of_the_batch_needs_it(tmp_path, accepted, run):
    other = write(tmp_path / "other.csv", correct(widths=[200, 250, 300]))
    options = ("--accepted", accepted, "--as-of", "01.01.2025")
    assert "unused-acceptance" in run("verify", other, *options)[1]
    status, out, _ = run("verify", other, write(tmp_path / "faulty.csv", FAULTY), *options)
    assert (status, "unused-acceptance" in out, "accepted[mismatch]" in out) == (0, False, True)


def test_a_draft_keeps_what_is_there_and_needs_reasons(tmp_path, accepted, run):
    sheet = write(tmp_path / "sheet.csv", FAULTY | {(30, 200, 200): 7.0})
    for _ in range(2):
        run("verify", sheet, "--draft-accepted", accepted, "--as-of", "2027-01-01")
    text = accepted.read_text(encoding="utf-8")
    assert text.startswith(REVIEWED)
    assert text.count('reason = ""') == 2  # the second mismatch, and the expiry
    assert run("verify", sheet, "--accepted", accepted)[0] == 1
    accepted.write_text(text.replace('reason = ""', 'reason = "seen"'), encoding="utf-8")
    status, out, _ = run("verify", sheet, "--accepted", accepted, "--fail-on", "warning", "--json")
    assert status == 0
    findings = json.loads(out)["documents"][0]["findings"]
    assert [finding["severity"] for finding in findings if not finding["accepted"]] == ["note"]


def test_an_entry_without_its_reason_key_is_refused(tmp_path, accepted, run):
    accepted.write_text(REVIEWED.replace("reason", "# reason"), encoding="utf-8")
    status, _, err = run("verify", write(tmp_path / "sheet.csv", FAULTY), "--accepted", accepted)
    assert (status, "accepted[1].reason" in err) == (2, True)
