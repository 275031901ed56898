"""A worked example's resistance is held against the law, however its bearing is given.

For 150 × 300 × 20 mm, S = 45000 / 18000 = 2.5, σRd = 3.5 · 2.5 = 8.75 N/mm², and F_Rd = 393.75 kN.
"""

import pytest

from tests.statements.conftest import datasheet, rules

SIZES = [
    "A pad of 150 by 300 mm, 20 mm thick, carries 300 kN.",
    "Gewählt wird ein Lager 150/300/20 mm.",
    "a × b × t = 150 × 300 × 20 mm",
    "Lagerbreite 150 mm, Lagerlänge 300 mm, Lagerdicke 20 mm",
    "15 cm × 30 cm, t = 2 cm",
    "Width a\t150\tmm\nLength b\t300\tmm\nThickness t\t20\tmm",
]
RESULTS = {
    "The table gives a resistance of {} N/mm².": ("8.8", "9.8"),
    "σEd = 6.7 N/mm² ≤ σRd = {} N/mm²": ("8.75", "9.75"),
    "Aufnehmbare Last: {} kN": ("394", "439"),
}


def with_example(*lines):
    return datasheet("σRd = 3.5 · S ≤ 18 N/mm²") + "\n" + "\n\n".join(["Example", *lines]) + "\n"


@pytest.mark.parametrize(("size", "result"), list(zip(SIZES, [*RESULTS] * 2, strict=True)))
def test_a_result_that_is_only_looked_up(pair, size, result):
    right, wrong = (pair(with_example(size, result.format(value))) for value in RESULTS[result])
    assert not [rule for rule in rules(right, "error", "warning", "note") if rule.startswith("printed-")]
    assert "printed-sum" in rules(wrong, "error")


def test_the_acting_stress_is_no_resistance(pair):
    report = pair(with_example(SIZES[0], "Stress: 6.7 N/mm²", "σRd = 8.75 N/mm²"))
    assert "printed-sum" not in rules(report)


def test_without_a_size_the_resistance_is_not_confirmed(pair):
    report = pair(with_example("σRd = 4 · 2.5 = 10 N/mm²"))
    assert "printed-not-compared" in rules(report, "note")
