"""An invented datasheet against an invented approval, with no product file."""

import json

import pytest

from tablegen import TablegenError, draft_product, load_product, verify_file, verify_files
from tests.statements.conftest import APPROVAL, AS_OF, datasheet, message, rules

FORMULA = "σRd = 3.5 · S ≤ 18 N/mm²"
EXAMPLE = f"""{FORMULA}
Example
a = 160 mm, b = 370 mm, t = 20 mm
S = 160 · 370 / (2 · 20 · (160 + 370)) = 2.8
"""


def test_a_sound_pair_passes_and_lists_what_it_rests_on(pair):
    report = pair(datasheet(FORMULA))
    assert (rules(report), rules(report, "note")) == ([], ["transcribed"])
    assert report.statuses == {"match": 72}
    read = [each.reading.text() for each in report.statements if each.file.name == "approval.txt"]
    assert "σRd = 3.6 · S^1.1 N/mm² for 1.25 ≤ S ≤ 5" in read


@pytest.mark.parametrize(
    ("printed", "instead"),
    [
        ("3.6 · S^1.1", "3.6 · ln(S)"),
        ("R_d = 21.1", "R_d = 21.1 · k_T"),
        ("S > 5\t", "S > 4\t"),
        ("a ≥ 70 mm", "a ≥ 70 mm\nThe slenderness shall not exceed 12."),
        ("(a + b))", "(a + b)) · c"),
        ("a·b / (2·t·(a + b))", "a·b / 2·t·(a + b)"),
        ("40 ‰\n", "40 ‰\nOutdoors, the resistance shall be reduced by 20 %.\n"),
        ("40 ‰\n", "40 ‰\nFor t = 20 mm, the resistance is limited to 15 N/mm².\n"),
        ("40 ‰\n", "40 ‰\nOutdoors, only 80 % of these values may be used.\n"),
        ("1.25 ≤ S ≤ 5\tR_d = 3.6 · S^1.1\nS > 5\tR_d = 21.1\n", ""),
    ],
)
def test_nothing_passes_on_an_approval_that_was_not_understood(pair, printed, instead):
    report = pair(datasheet(FORMULA), APPROVAL.replace(printed, instead))
    assert "approval-not-understood" in rules(report, "error")


def test_without_a_printed_formula_a_law_is_fitted_and_said_to_be(pair):
    report = pair(datasheet("Load capacity: 18 N/mm²").replace("\t8.8\t", "\t8.1\t", 1))
    assert rules(report) == ["fitted-law", "mismatch"]
    assert "3.5 · S ≤ 18" in message(report, "fitted-law")


def test_tables_of_the_approvals_own_formula_need_no_fit(pair):
    report = pair(datasheet("", lambda s: 3.6 * s**1.1 if s <= 5 else 21.1))
    assert (rules(report), report.statuses) == ([], {"match": 72})
    assert "approval's" in message(report, "fitted-law")


@pytest.mark.parametrize("misprint", ["σRd = 5.3 · S ≤ 18", "σRd = 3.0 · S ≤ 18", "σRd = 3.5 · S ≤ 20"])
def test_a_formula_that_its_own_tables_belie_is_one_error(pair, misprint):
    report = pair(datasheet(misprint))
    assert rules(report, "error") == ["printed-formula"]
    assert misprint in message(report, "printed-formula")


def test_one_table_computed_wrongly_is_not_blamed_on_the_formula(pair):
    low, right = datasheet(FORMULA, lambda s: min(3.2 * s, 18)), datasheet(FORMULA)
    report = pair(right[: right.index("thickness t = 20")] + low[low.index("thickness t = 20") :])
    assert report.statuses["below"] > 30
    assert not [rule for rule in rules(report) if rule.startswith(("printed-", "fitted-"))]


@pytest.mark.parametrize(
    ("line", "rule"),
    [
        ("all. α = 450 · t/a ≤ 40 ‰", "printed-above-approval"),
        ("S = a·b / (t·(a + b))", "printed-formula"),
        ("Minimum width 60 mm", "printed-limit"),
        ("The short side must be at least four times the thickness.", "printed-limit"),
        ("For loads up to 21.1 N/mm²", "printed-headline"),
        ("Thicknesses from 5 to 20 mm", "printed-thickness"),
        ("The approval is valid until 1 March 2030.", "printed-date"),
    ],
)
def test_a_datasheet_may_not_promise_more_than_the_approval(pair, line, rule):
    assert rules(pair(datasheet(f"{FORMULA}\n{line}")), "error") == [rule]


def test_a_datasheet_may_promise_less(pair):
    assert rules(pair(datasheet(f"{FORMULA}\nall. α = 300 · t/a ≤ 30 ‰\nMaximum length 1200 mm"))) == []


@pytest.mark.parametrize(
    ("sums", "severities"),
    [
        # S is 2.7925, and so σRd is 9.774 and F_Rd 578.6 kN.
        ("σRd = 3.5 · 2.8 = 9.8 N/mm²\nF_Rd = 9.8 N/mm² · 160 mm · 370 mm = 580.2 kN", []),
        ("σRd = 3.5 · 2.8 = 9.77 N/mm²\nF_Rd = 9.77 · 160 · 370 = 578.6 kN > 500 kN", []),
        ("F_Rd = 9.77 N/mm² · 59 200 mm² = 578 384 N = 578.4 kN", []),
        ("F_Rd = 9.8 N/mm² · 160 mm · 370 mm = 582.0 kN", ["error"]),
        ("F_Rd = 9.8 N/mm² · 160 mm · 370 mm = 580160 kN", ["error"]),
        ("F_Rd = 9.8 N/mm² · 160 mm · 370 mm = 508.2 kN", ["warning"]),
        ("F_Rd = 9.8 · 160 · 370 = 580.2 kN > 600 kN", ["error"]),
        ("σRd = 4 · 2.8 = 11.2 N/mm²", ["error"]),
        ("F_Ed = 1.35 · 200 kN + 1.5 · 100 kN = 402 kN", ["error"]),
    ],
)
def test_sums_allow_for_rounded_intermediate_values_and_no_more(pair, sums, severities):
    report = pair(datasheet(EXAMPLE + sums))
    assert [each.severity for each in report.findings if each.rule.startswith("printed-")] == severities


def test_an_acceptance_holds_until_the_printed_number_changes(write, run, tmp_path):
    approval, accepted = write("approval.txt", APPROVAL), tmp_path / "accepted.toml"
    sheet = write("sheet.txt", datasheet(f"{FORMULA}\nFor loads up to 20 N/mm²"))
    verify = "verify", sheet, "--approval", approval, "--as-of", AS_OF
    assert run(*verify, "--draft-accepted", accepted)[0] == 1
    write(accepted.name, accepted.read_text(encoding="utf-8").replace('reason = ""', 'reason = "agreed"'))
    write(sheet.name, datasheet(f"\n\n{FORMULA}\nLoads of up to 20 MPa"))
    assert run(*verify, "--accepted", accepted)[0] == 0
    write(sheet.name, datasheet(f"{FORMULA}\nFor loads up to 25 N/mm²"))
    assert run(*verify, "--accepted", accepted)[0] == 1


def test_the_approval_may_lie_among_the_datasheets(write, tmp_path):
    approval, sheet = write("approval.txt", APPROVAL), write("sheet.txt", datasheet(FORMULA))
    assert [each.path for each in verify_files([tmp_path], approval=approval)] == [sheet]
    with pytest.raises(TablegenError, match="mixed up"):
        verify_file(approval, approval=sheet)
    with pytest.raises(TablegenError, match="either a product or an approval"):
        verify_file(sheet, "s65", approval=approval)


def test_a_draft_works_in_every_command_and_each_says_that_it_is_unconfirmed(write, run, tmp_path):
    approval, sheet = write("approval.txt", APPROVAL), write("sheet.txt", datasheet(FORMULA))
    draft, size = tmp_path / "draft.toml", ("--width", 150, "--length", 300, "--thickness", 20)
    assert run("draft", sheet, approval, "--out", draft)[0] == 0
    assert "Z-16.32-777, clause 3.2, line 10" in draft.read_text(encoding="utf-8")
    for command in (
        ("products", draft),
        ("lookup", draft, *size),
        ("check", draft, *size, "--load", 100),
        ("size", draft, "--load", 100),
        ("audit", draft),
        ("generate", draft, "--out", tmp_path, "--format", "csv"),
        ("verify", sheet, "--product", draft),
        ("verify", approval, "--product", draft),
    ):
        status, out, err = run(*command)
        assert (status, "unconfirmed" in out + err) == (0, True), command
    # By hand: S = 2.5, and 3.5 · 2.5 = 8.75.
    assert json.loads(run("lookup", draft, *size, "--json")[1])["sigma_Rd"] == 8.75


def test_a_resistance_that_depends_on_the_rotation_gets_tables_for_each(write, tmp_path):
    approval = write("approval.txt", APPROVAL.replace("S^1.1", "S^1.1 · (1 − α/200)"))
    assert load_product(draft_product(approval, tmp_path / "draft.toml").path).depends_on_rotation


def test_a_draft_says_what_it_left_out_and_never_replaces_a_confirmed_file(write, run, tmp_path):
    approval, draft = write("approval.txt", APPROVAL.replace("21.1", "21.1 · k_T")), tmp_path / "draft.toml"
    assert run("draft", approval, "--out", draft)[0] == 1
    text = draft.read_text(encoding="utf-8")
    assert "# - approval.txt, clause 3.2, line 11: This seems to bear on the resistance" in text
    assert len(load_product(draft).approval.laws["sigma_Rd"]) == 1
    write(draft.name, text.replace("unconfirmed = true", ""))
    with pytest.raises(TablegenError, match=r"draft\.toml"):
        draft_product(approval, draft)


def test_complete_asks_for_every_approved_thickness(write):
    def errors(sheet, complete):
        approval = write("approval.txt", APPROVAL)
        return rules(verify_file(write("sheet.txt", sheet), approval=approval, complete=complete), "error")

    whole = datasheet(FORMULA)
    part = whole[: whole.index("thickness t = 20")]
    assert (errors(whole, True), errors(part, False), errors(part, True)) == ([], [], ["incomplete"])


@pytest.mark.parametrize(("month", "found"), [("03/2029", []), ("03/2031", ["printed-date"])])
def test_a_validity_without_a_day_is_compared_by_its_month(pair, month, found):
    assert rules(pair(datasheet(f"Approval valid until {month}\n{FORMULA}"))) == found


@pytest.mark.parametrize(
    ("sums", "right", "wrong"),
    [
        ("a = 15 cm, b = 30 cm, t = 2 cm\nS = 15 · 30 / (2 · 2 · (15 + 30)) = 2.5", "= 2.5", "= 2.8"),
        ("150 × 300 × 20 mm\nα_max = 0.4 · 20 / 150 = 0.053 > 0.04", "> 0.04", "> 0.05"),
        (
            "150 × 300 × 20 mm\nα_max = 0.4 · 20 / 300 = 0.027 rad",
            "0.4 · 20 / 300 = 0.027",
            "0.5 · 20 / 300 = 0.033",
        ),
        ("F_Rd = 8.8 × 0.15 m × 0.30 m = 0.396 MN = 396 kN", "396 kN", "369 kN"),
    ],
)
def test_an_example_in_other_units(pair, sums, right, wrong):
    sheet = datasheet(f"{FORMULA}\nExample\n{sums}")
    assert rules(pair(sheet)) == []
    assert set(rules(pair(sheet.replace(right, wrong, 1)))) == {"printed-sum"}


def test_an_approval_that_gives_its_resistances_in_a_table_by_thickness(pair):
    head = APPROVAL.partition("Bearing thickness")[0]
    rows = ["Thickness t [mm]\tMinimum width a [mm]\tResistance σRd [N/mm²]", "10\t50\t20.0", "15\t75\t19.0"]
    report = pair(datasheet("σRd = 3.5 · S ≤ 18 N/mm²"), head + "\n".join([*rows, "20\t100\t18.0", ""]))
    assert rules(report) == []


def test_a_rotation_that_the_approval_lacks_or_that_is_not_understood_is_reported(pair):
    sheet = datasheet("σRd = 3.5 · S ≤ 18 N/mm²\nα = 400 · t/a ≤ 40 ‰")
    without = APPROVAL.partition("α_max")[0]
    assert "rotation was found" in message(pair(sheet, without), "approval-not-understood")
    assert "approval-not-understood" in rules(pair(sheet, without + "α_max = 20 t/a ≤ 2°\n"), "error")


def test_the_sizes_of_another_product_are_not_held_against_the_datasheet(pair):
    report = pair(datasheet("Thicknesses: 10, 20 mm\nσRd = 3.5 · S ≤ 18"), "Timber decks\nThickness: 87 mm\n")
    assert set(rules(report)) == {"approval-not-understood"}
