import contextlib
import math
import pickle

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tablegen.errors import ProductError
from tablegen.formula.column import as_column
from tablegen.formula.expression import parse_condition, parse_value
from tablegen.formula.parser import parse_tree
from tablegen.formula.typeset import MathML, Text, Typst

NAMES = ("a", "b", "S")
VALUES = {"a": 2.0, "b": 3.0, "S": 4.0}


@pytest.mark.parametrize(
    ("text", "value"),  # worked by hand
    [
        ("1 + a * b", 7),
        ("12 / a / b", 2),
        ("10 - a - b", 5),
        ("a ^ b ^ 2", 512),
        ("-a^2", -4),
        ("a**-1", 0.5),
        ("1.2·S² + 4×S − 1", 34.2),
        ("min(a, b; S) + max(1, 2) + sqrt(S) + abs(-1)", 7),
        ("π / pi", 1),
    ],
)
def test_values(text, value):
    assert parse_value(text, NAMES).value(VALUES) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("1 < a < b", True),
        ("1 < b < a", False),
        ("a = 2 or b = 0 and S = 0", True),
        ("(a = 2 or b = 0) and S = 0", False),
        ("0.1 * b ≤ 0.3", True),  # 0.30000000000000004 in binary
        ("0.1 * b > 0.3", False),
        ("a / 0 != 1", False),
    ],
)
def test_conditions(text, holds):
    condition = parse_condition(text, NAMES)
    assert condition.holds(VALUES) is holds
    assert as_column(condition.tree, pl.DataFrame(VALUES)).to_list() == [holds]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os')", "“_” (character 1) is not allowed"),
        ("S.real", "“.” (character 2)"),
        ("exec(1)", "“exec” is not known"),
        ("t * 2", "“t” is not known"),
        ("min(4,03 * S, 14)", "“4,03” is ambiguous"),
        ("450 a", "operator is missing before “a”"),
        ("2(a + b)", "operator is missing"),
        ("(a + b", "ends too early"),
        ("", "ends too early"),
        ("sqrt(a, b)", "sqrt takes one value"),
        ("4 * S <= 14", "“cap”"),
        ("1 + (a < b)", "comparison stands where a number belongs"),
        ("(" * 100 + "1" + ")" * 100, "nested more than"),
        ("-" * 200 + "1", "nested more than"),
        ("+".join("1" * 200), "nested more than"),
        ("1 + " * 200 + "1", "longer than"),
        ("9" * 400, "not allowed"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(ProductError) as refusal:
        parse_value(text, NAMES)
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    "text", ["min(sqrt(-a), 14)", "min(1 / 0, 14)", "min((-a)^0.5, 14)", "min(9^9^9, 14)"]
)
def test_a_cap_does_not_hide_an_undefined_value(text):
    formula = parse_value(text, NAMES)
    assert math.isnan(formula.value(VALUES))
    assert as_column(formula.tree, pl.DataFrame(VALUES)).to_list() == [None]


formulas = st.recursive(
    st.sampled_from([*NAMES, "0", "1.30", "2", "0.5", "pi"]),
    lambda inner: st.one_of(
        st.tuples(inner, st.sampled_from("+-*/^"), inner).map(lambda parts: "({} {} {})".format(*parts)),
        st.tuples(st.sampled_from(["sqrt", "abs", "-"]), inner).map(lambda parts: "{}({})".format(*parts)),
        st.tuples(st.sampled_from(["min", "max"]), inner, inner).map(
            lambda parts: "{}({}, {})".format(*parts)
        ),
    ),
    max_leaves=8,
)


@settings(max_examples=200)
@given(formulas)
def test_column_and_displayed_text_agree_with_the_number(text):
    formula = parse_value(text, NAMES)
    value = formula.value(VALUES)
    column = as_column(formula.tree, pl.DataFrame(VALUES)).item()
    assert (math.nan if column is None else column) == pytest.approx(value, nan_ok=True)
    if "abs" not in text:
        shown = parse_value(formula.text().replace("√", "sqrt"), NAMES)
        assert shown.value(VALUES) == pytest.approx(value, nan_ok=True)


@settings(max_examples=300)
@given(
    st.lists(
        st.sampled_from([*"()+-*/^,;.<>=²π 019aS_'\\\0é", "min", "sqrt", "and", "or", "**"]), max_size=12
    )
)
def test_any_text_is_refused_or_can_be_shown(pieces):
    with contextlib.suppress(ProductError):
        tree = parse_tree("".join(pieces), NAMES)
        assert all(notation("de").render(tree) for notation in (Text, MathML, Typst))


def test_displayed_forms_keep_the_written_decimals():
    formula = parse_value("1.30 * S^1.65", NAMES)
    assert formula.text("de") == "1,30 · S^1,65"
    assert Text("en", {"S": "-2.5"}).render(formula.tree) == "1.30 · (−2.5)^1.65"
    assert "<msup><mi>S</mi><mn>1.65</mn></msup>" in MathML().render(formula.tree)


def test_a_used_formula_crosses_processes():
    formula = parse_value("4 * S", NAMES)
    assert formula.value(VALUES) == pickle.loads(pickle.dumps(formula)).value(VALUES) == 16
