"""A tree over numpy arrays, for searches that evaluate small batches too often for polars to keep up."""

from collections.abc import Callable, Mapping
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tablegen.formula.scalar import RELATIONS
from tablegen.formula.tree import Binary, Call, Comparison, Logic, Name, Negation, Node, Number

Array = NDArray[Any]
Variables = Mapping[str, Array]

_OPERATIONS: dict[str, Callable[..., Array]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": lambda left, right: left / np.where(right == 0, np.nan, right),
    "^": np.power,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "min": lambda *arguments: reduce(np.minimum, arguments),
    "max": lambda *arguments: reduce(np.maximum, arguments),
    "and": lambda *arguments: reduce(np.logical_and, arguments),
    "or": lambda *arguments: reduce(np.logical_or, arguments),
}


def as_array(node: Node, variables: Variables) -> Array:
    """The value or the truth of `node` for each size. As in `formula.scalar`, what has no value is NaN."""
    with np.errstate(all="ignore"):
        return np.broadcast_to(_evaluate(node, variables), variables["t"].shape)


def _evaluate(node: Node, variables: Variables) -> Any:
    match node:
        case Number(value):
            return np.float64(value)
        case Name(name):
            return np.float64(np.pi) if name == "pi" else variables[name]
        case Negation(operand):
            return -_evaluate(operand, variables)
        case Binary(sign, left, right):
            return _OPERATIONS[sign](_evaluate(left, variables), _evaluate(right, variables))
        case Call(name, operands) | Logic(name, operands):
            return _OPERATIONS[name](*(_evaluate(operand, variables) for operand in operands))
        case Comparison(operands, relations):
            sides = pairwise(_evaluate(operand, variables) for operand in operands)
            links = zip(relations, sides, strict=True)
            return _OPERATIONS["and"](*(RELATIONS[sign](left - right) for sign, (left, right) in links))
