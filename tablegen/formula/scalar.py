"""A tree as a Python function. What has no value, such as 1/0, is NaN, and NaN meets no condition."""

import math
import operator
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

from tablegen.formula.tree import (
    TOLERANCE,
    Binary,
    Call,
    Comparison,
    Logic,
    Name,
    Negation,
    Node,
    Number,
    Relation,
)

Values = Mapping[str, float]
Function = Callable[[Values], float]

# Each takes left minus right, as a number or as a polars column.
RELATIONS: dict[Relation, Callable[[Any], Any]] = {
    "<": lambda difference: difference < -TOLERANCE,
    "<=": lambda difference: difference <= TOLERANCE,
    "=": lambda difference: (difference <= TOLERANCE) & (difference >= -TOLERANCE),
    "!=": lambda difference: (difference > TOLERANCE) | (difference < -TOLERANCE),
    ">=": lambda difference: difference >= -TOLERANCE,
    ">": lambda difference: difference > TOLERANCE,
}

_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "sqrt": math.sqrt,
    "abs": abs,
    "min": min,
    "max": max,
}


def as_function(node: Node) -> Function:
    match node:
        case Number(value):
            return lambda _: value
        case Name("pi"):
            return lambda _: math.pi
        case Name(name):
            return operator.itemgetter(name)
        case Negation(operand):
            inner = as_function(operand)
            return lambda values: -inner(values)
        case Binary(sign, left, right):
            return _operation(sign, (left, right))
        case Call(function, arguments):
            return _operation(function, arguments)
        case Comparison(operands, relations):
            return _comparison(operands, relations)
        case Logic(word, operands):
            parts, combine = [as_function(operand) for operand in operands], all if word == "and" else any
            return lambda values: combine(part(values) for part in parts)


def _operation(name: str, operands: tuple[Node, ...]) -> Function:
    operation, parts = _OPERATIONS[name], [as_function(operand) for operand in operands]

    def apply(values: Values) -> float:
        arguments = [part(values) for part in parts]
        # min() would pass over a NaN and return the cap.
        if any(map(math.isnan, arguments)):
            return math.nan
        try:
            return operation(*arguments)
        except (ArithmeticError, ValueError):
            return math.nan

    return apply


def _comparison(operands: tuple[Node, ...], relations: tuple[Relation, ...]) -> Function:
    sides = pairwise(as_function(operand) for operand in operands)
    links = [(RELATIONS[relation], *pair) for relation, pair in zip(relations, sides, strict=True)]
    return lambda values: all(holds(left(values) - right(values)) for holds, left, right in links)
