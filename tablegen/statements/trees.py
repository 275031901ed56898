"""Small operations on formula trees."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Literal

from tablegen.formula.tree import (
    Binary,
    Call,
    Comparison,
    Logic,
    Name,
    Negation,
    Node,
    Number,
    Relation,
    walk,
)
from tablegen.formula.typeset import Text
from tablegen.numbers import format_number, settle
from tablegen.statements.model import Figure

OPPOSITE: dict[str, Relation] = {"<": ">=", "<=": ">", "=": "!=", "!=": "=", ">=": "<", ">": "<="}


def rebuilt(node: Node, leaf: Callable[[Node], Node]) -> Node:
    """The tree with `leaf` applied to each number and name."""
    match node:
        case Negation(operand):
            return Negation(rebuilt(operand, leaf))
        case Binary(operator, left, right):
            return Binary(operator, rebuilt(left, leaf), rebuilt(right, leaf))
        case Call(function, arguments):
            return Call(function, tuple(rebuilt(each, leaf) for each in arguments))
        case Comparison(operands, relations):
            return Comparison(tuple(rebuilt(each, leaf) for each in operands), relations)
        case Logic(word, operands):
            return Logic(word, tuple(rebuilt(each, leaf) for each in operands))
    return leaf(node)


def substituted(node: Node, meanings: Mapping[str, Node]) -> Node:
    return rebuilt(node, lambda leaf: meanings.get(leaf.name, leaf) if isinstance(leaf, Name) else leaf)


def figures_in(node: Node) -> list[Figure]:
    return [each for each in walk(node) if isinstance(each, Figure)]


def number(value: float) -> Number:
    return Number(settle(value), len(format_number(value).partition(".")[2]))


def scaled(node: Node, factor: float) -> Node:
    """`factor` times the tree, taken into its leading number if it has one."""
    match node:
        case _ if factor == 1:
            return node
        case Number(value):
            return number(value * factor)
        case Binary("*" | "/" as operator, left, right) if factor > 1:
            return Binary(operator, scaled(left, factor), right)
        case Call("min" | "max" as function, arguments):
            return Call(function, tuple(scaled(each, factor) for each in arguments))
    return Binary("*", number(factor), node) if factor > 1 else Binary("/", node, number(1 / factor))


def joined(word: Literal["and", "or"], conditions: Iterable[Node]) -> Node:
    parts = tuple(dict.fromkeys(part for each in conditions for part in operands_of(word, each)))
    return parts[0] if len(parts) == 1 else Logic(word, parts)


def operands_of(word: str, condition: Node) -> tuple[Node, ...]:
    return condition.operands if isinstance(condition, Logic) and condition.operator == word else (condition,)


def comparisons(condition: Node) -> Iterator[Comparison]:
    """Each link of each chain in a condition."""
    for node in walk(condition):
        if isinstance(node, Comparison):
            for pair, relation in zip(pairwise(node.operands), node.relations, strict=True):
                yield Comparison(pair, (relation,))


def negated(condition: Node) -> Node:
    if isinstance(condition, Logic):
        return joined("or" if condition.operator == "and" else "and", map(negated, condition.operands))
    links = comparisons(condition)
    return joined("or", (Comparison(link.operands, (OPPOSITE[link.relations[0]],)) for link in links))


class _Source(Text):
    """As a product file writes it."""

    def variable(self, name: str) -> str:
        return name

    def sign(self, text: str) -> str:
        return {"−": "-", "·": "*", "≤": "<=", "≥": ">=", "≠": "!="}.get(text, text)

    def negative(self, inner: str) -> str:
        return f"-{inner}"

    def power(self, base: str, exponent: Node) -> str:
        raised = self.render(exponent)
        return f"{base}^{raised}" if isinstance(exponent, Number | Name) else f"{base}^({raised})"

    def call(self, function: str, arguments: Iterable[str]) -> str:
        return f"{function}({', '.join(arguments)})"


def written(node: Node) -> str:
    return _Source().render(node)
