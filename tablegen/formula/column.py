"""A tree as a polars column. It agrees with `scalar`, with null in the place of NaN."""

import math
import operator
from functools import lru_cache, reduce
from itertools import pairwise

import polars as pl

from tablegen.formula.scalar import RELATIONS
from tablegen.formula.tree import Binary, Call, Comparison, Logic, Name, Negation, Node, Number, Operator
from tablegen.numbers import SIGNIFICANT_DIGITS, Rounding

_LINEAR = {"+": operator.add, "-": operator.sub, "*": operator.mul}


def as_column(node: Node, variables: pl.DataFrame) -> pl.Series:
    """The value or the truth of `node` in each row of `variables`, which has one column a variable."""
    match node:
        case Number(value):
            return repeated(value, pl.Float64, variables.height)
        case Name("pi"):
            return as_column(Number(math.pi, 0), variables)
        case Name(name):
            return variables[name]
        case Negation(operand):
            return -as_column(operand, variables)
        case Binary(sign, left, right):
            return _without_nan(_binary(sign, as_column(left, variables), as_column(right, variables)))
        case Call(function, arguments):
            return _call(function, [as_column(argument, variables) for argument in arguments])
        case Comparison(operands, relations):
            sides = pairwise(as_column(operand, variables) for operand in operands)
            links: list[pl.Series] = [
                RELATIONS[relation](_without_nan(left - right))
                for relation, (left, right) in zip(relations, sides, strict=True)
            ]
            holds = reduce(operator.and_, links)
            return holds.fill_null(False) if holds.has_nulls() else holds
        case Logic(word, operands):
            parts = [as_column(operand, variables) for operand in operands]
            return reduce(operator.and_ if word == "and" else operator.or_, parts)


def repeated(value: float | str | None, kind: type[pl.DataType], count: int) -> pl.Series:
    """`pl.repeat` without a query, each of which takes longer than the arithmetic of a whole table."""
    return _single(value, kind).new_from_index(0, count)


@lru_cache(maxsize=1024)
def _single(value: float | str | None, kind: type[pl.DataType]) -> pl.Series:
    return pl.Series([value], dtype=kind)


def _without_nan(column: pl.Series) -> pl.Series:
    """Polars orders NaN above infinity. Looking for one is far quicker than replacing none."""
    return column.fill_nan(None) if (column > math.inf).any() else column


def _binary(sign: Operator, left: pl.Series, right: pl.Series) -> pl.Series:
    if sign == "/":
        return left / (right.set(zero, None) if (zero := right == 0).any() else right)
    if sign == "^":
        power = left.pow(right)
        return power.set(power.is_infinite() & left.is_finite() & right.is_finite(), None)
    result: pl.Series = _LINEAR[sign](left, right)
    return result


def _call(function: str, arguments: list[pl.Series]) -> pl.Series:
    if function == "sqrt":
        return arguments[0].sqrt().fill_nan(None)
    if function == "abs":
        return arguments[0].abs()
    columns = [pl.lit(argument) for argument in arguments]
    extreme = pl.min_horizontal(columns) if function == "min" else pl.max_horizontal(columns)
    defined = pl.all_horizontal(column.is_not_null() for column in columns)
    return pl.select(pl.when(defined).then(extreme)).to_series()


def round_column(value: pl.Expr, decimals: pl.Expr, rounding: Rounding) -> pl.Expr:
    """`numbers.round_printed` for a column."""
    scale = pl.lit(10.0).pow(decimals)
    scaled = (value.abs() * scale).round_sig_figs(SIGNIFICANT_DIGITS)
    whole = (scaled + 0.5).floor() if rounding == "half-up" else scaled.floor()
    # Polars divides by a constant through its reciprocal, which leaves noise in the last bit.
    return (value.sign() * whole / scale).round_sig_figs(SIGNIFICANT_DIGITS)
