from fractions import Fraction
from math import floor

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen.formula.column import round_column
from tablegen.numbers import format_number, parse_typed, round_printed


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (450 * 10 / 400, 11.3),  # S 65 datasheet, rotation at t = 10, width 400
        (4 * 150 * 250 / (2 * 30 * 400), 6.3),  # t = 30, 150 × 250
        (4 * 110 * 140 / (2 * 10 * 250), 12.3),  # t = 10, 110 × 140
        (4 * 130 * 175 / (2 * 15 * 305), 9.9),  # t = 15, 130 × 175
    ],
)
def test_rounds_as_the_published_datasheet(value, printed):
    assert round_printed(value, 1) == printed


@given(st.integers(1, 10**6), st.sampled_from([2, 8, 20, 40, 200, 3, 7, 2000]), st.integers(0, 3))
def test_scalar_and_column_round_like_exact_fractions(numerator, denominator, decimals):
    scaled = Fraction(numerator, denominator) * 10**decimals
    noisy = numerator * 0.1 / denominator * 10
    for rounding, whole in (("half-up", floor(scaled + Fraction(1, 2))), ("down", floor(scaled))):
        expected = float(Fraction(whole, 10**decimals))
        assert round_printed(noisy, decimals, rounding) == expected
        assert pl.select(round_column(pl.lit(noisy), pl.lit(decimals), rounding)).item() == expected


def test_formats_with_the_languages_mark():
    assert format_number(1234.5, lang="de") == "1234,5"
    assert format_number(100.0) == "100"
    assert format_number(14, 1, "de") == "14,0"
    assert format_number(-0.01, 1) == "0.0"


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1.234,5", "1_0", "12 mm", "١٢"])
def test_refuses_what_is_no_plain_finite_number(text):
    assert parse_typed(text) is None


def test_takes_either_decimal_mark():
    assert parse_typed(" 10,8 ") == parse_typed("10.8") == 10.8
