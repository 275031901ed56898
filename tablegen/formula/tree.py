"""The parsed form of a formula, and the whitelist of what it may contain."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

Operator = Literal["+", "-", "*", "/", "^"]
Relation = Literal["<", "<=", "=", "!=", ">=", ">"]

# Each function with the fewest and the most arguments that it takes.
FUNCTIONS = {"sqrt": (1, 1), "abs": (1, 1), "min": (2, 10), "max": (2, 10)}

# Two sides of a comparison that are this close are equal, so that binary noise cannot break a limit.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Number:
    value: float
    decimals: int  # as written: 1.30 is shown as 1.30


@dataclass(frozen=True)
class Name:
    """A variable, or `pi`."""

    name: str


@dataclass(frozen=True)
class Negation:
    operand: "Node"


@dataclass(frozen=True)
class Binary:
    operator: Operator
    left: "Node"
    right: "Node"


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple["Node", ...]


@dataclass(frozen=True)
class Comparison:
    """A chain such as 1.25 <= S <= 6.25, with one relation fewer than operands."""

    operands: tuple["Node", ...]
    relations: tuple[Relation, ...]


@dataclass(frozen=True)
class Logic:
    operator: Literal["and", "or"]
    operands: tuple["Node", ...]


Node: TypeAlias = Number | Name | Negation | Binary | Call | Comparison | Logic


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Negation(operand):
            return (operand,)
        case Binary(_, left, right):
            return left, right
        case Call(_, operands) | Comparison(operands, _) | Logic(_, operands):
            return operands
    return ()


def walk(node: Node) -> Iterator[Node]:
    yield node
    for child in children(node):
        yield from walk(child)


def renamed(node: Node, new_name: Callable[[str], str]) -> Node:
    parts = tuple(renamed(child, new_name) for child in children(node))
    match node:
        case Name(name):
            return Name(new_name(name))
        case Negation():
            return Negation(*parts)
        case Binary(operator):
            return Binary(operator, *parts)
        case Call():
            return replace(node, arguments=parts)
        case Comparison() | Logic():
            return replace(node, operands=parts)
    return node


def is_condition(node: Node) -> bool:
    return isinstance(node, Comparison | Logic)
