"""Each kind of fault, planted at random in a correct datasheet, gets its rule and exactly its cells."""

import random
from fractions import Fraction
from math import floor

import pytest

from tests.verify.sheet import LENGTHS, WIDTHS, correct, found, sizes, stress, tenths, verify, words

RIGHT = correct()
# At these thicknesses most of the table lies below the cap, where a fault shows.
THICK = (25, 30)


def line(rng):
    t = rng.choice(THICK)
    if rng.random() < 0.5:
        return [(t, width, length) for width in rng.sample(WIDTHS[:4], 1) for length in LENGTHS]
    return [(t, width, length) for length in rng.sample(LENGTHS[:5], 1) for width in WIDTHS]


def cell(rng, wanted=lambda value: True):
    return rng.choice([key for key, value in RIGHT.items() if value < 14 and wanted(value)])


def shifted_run(rng):
    keys, step, start = line(rng), rng.choice([1, -1]), rng.randint(1, 3)
    return {keys[at]: RIGHT[keys[at + step]] for at in range(start, rng.randint(start + 3, len(keys) - 1))}


def shifted_lines(rng):
    t, step, start = rng.choice(THICK), rng.choice([1, -1]), rng.randint(1, 3)
    rows = range(start, start + rng.choice([1, 3]))
    return {(t, WIDTHS[at], n): RIGHT[t, WIDTHS[at + step], n] for at in rows for n in LENGTHS}


def swapped_neighbours(rng):
    keys = line(rng)
    first, second = keys[(at := rng.randrange(len(keys) - 1))], keys[at + 1]
    return {first: RIGHT[second], second: RIGHT[first]}


def transposed_digits(rng):
    key = cell(rng, lambda value: len(set(f"{value:.1f}"[-3:])) == 3 and f"{value:.1f}"[-1] != "0")
    text = f"{RIGHT[key]:.1f}"
    return {key: float(f"{text[:-3]}{text[-1]}.{text[-3]}")}


def misplaced_decimal(rng):
    key = cell(rng)
    return {key: round(RIGHT[key] * rng.choice([10, 0.1]), 2)}


def truncated(rng):
    t = rng.choice(THICK)
    return {key: floor(stress(*key) * 10) / 10 for key in RIGHT if key[0] == t}


def wrong_thickness(rng):
    (t, other), widths = rng.sample(THICK, 2), rng.choice([WIDTHS, rng.sample(WIDTHS[:5], 1)])
    return {(t, width, length): RIGHT[other, width, length] for width in widths for length in LENGTHS}


def wrong_basis(rng):
    """The approval's 4.03 · S^1.16."""
    t, widths = rng.choice(THICK), rng.choice([WIDTHS, rng.sample(WIDTHS, 1)])
    return {(t, w, n): round(4.03 * (w * n / (2 * t * (w + n))) ** 1.16, 1) for w in widths for n in LENGTHS}


def cap_too_early(rng):
    edge = [key for key, value in RIGHT.items() if key[0] == 20 and 13 < value < 14]
    return dict.fromkeys(rng.sample(edge, rng.randint(1, 3)), 14.0)


def wrong_cap(rng):
    t = rng.choice([15, 20])
    return {key: 15.0 for key in RIGHT if key[0] == t and stress(*key) == 14}


def mismatch(rng):
    key = cell(rng, lambda value: value < 13)
    return {key: round(RIGHT[key] + rng.choice([-0.7, -0.2, -0.1, 0.1, 0.3]), 1)}


FAULTS = [
    *(shifted_run, shifted_lines, swapped_neighbours, transposed_digits, misplaced_decimal, truncated),
    *(wrong_thickness, wrong_basis, cap_too_early, wrong_cap, mismatch),
]


def test_a_correct_datasheet_has_no_finding(tmp_path):
    report = verify(tmp_path, RIGHT)
    assert (report.findings, report.statuses, report.passed) == ((), {"match": 400}, True)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_one_finding_with_its_cells(tmp_path, fault):
    for seed in range(8):
        planted = {key: value for key, value in fault(random.Random(seed)).items() if value != RIGHT[key]}
        report = verify(tmp_path, RIGHT | planted)
        too_high = any(value > RIGHT[key] for key, value in planted.items())
        severity = "error" if too_high or fault in (shifted_lines, wrong_thickness) else "warning"
        assert found(report) == [(fault.__name__.replace("_", "-"), severity)], seed
        assert sizes(report, report.findings[0]) == planted.keys()
        assert report.statuses["match"] == 400 - len(planted)
        assert words(report.findings[0], "de") != words(report.findings[0])


def test_a_mismatch_gives_its_percentage_clause_and_correction(tmp_path):
    (finding,) = verify(tmp_path, RIGHT | {(30, 150, 150): 5.5}).findings
    assert finding.percent == pytest.approx(10)
    assert words(finding) == (
        "Too high by 10.0 %: printed 5.5, formula 5.0. It also exceeds the approval, which gives 5.2."
    )  # 4.03 · 1.25^1.16 = 5.22
    assert finding.clause.text() == "σRd = 4 · S ≤ 14 (datasheet, formulas)"
    assert finding.correction.text("de") == "5,0 angeben."


def test_a_table_of_another_formula_is_not_hundreds_of_findings(tmp_path):
    report = verify(tmp_path, RIGHT | {key: tenths(stress(*key) * 21 / 20) for key in RIGHT if key[0] == 30})
    assert report.statuses["above"] == 80
    assert len(report.findings) <= 2


def test_a_dropped_decimal_does_not_loosen_the_comparison(tmp_path):
    report = verify(tmp_path, RIGHT | {(30, 150, 150): "5", (30, 150, 200): "6"})  # 5.0 and 5.7
    assert sizes(report, *report.findings) == {(30, 150, 200)}


def test_a_table_in_whole_numbers_is_compared_in_whole_numbers(tmp_path):
    assert verify(tmp_path, {key: floor(stress(*key) + 0.5) for key in RIGHT}).findings == ()


def test_a_cap_that_is_too_high_takes_the_numbers_below_it_along(tmp_path):
    """An edition with the cap 15 prints 4 · S up to there, and blanks around one 15.0 beyond."""
    uncapped = {(t, w, n): tenths(Fraction(4 * w * n, 2 * t * (w + n))) for t, w, n in correct([20])}
    printed = {key: value if value < 15 else "" for key, value in uncapped.items()} | {(20, 300, 500): "15.0"}
    report = verify(tmp_path, RIGHT | printed)
    assert found(report) == [("wrong-cap", "error")]
    assert sizes(report, report.findings[0]) == {key for key, value in uncapped.items() if value > 14}
