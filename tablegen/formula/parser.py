"""Formula text to a tree. Only what the grammar names gets through, and nothing is executed."""

import re
from collections.abc import Callable, Collection
from typing import Literal, NamedTuple, cast, get_args

from tablegen import limits
from tablegen.errors import ProductError
from tablegen.formula.tree import (
    FUNCTIONS,
    Binary,
    Call,
    Comparison,
    Logic,
    Name,
    Negation,
    Node,
    Number,
    Operator,
    Relation,
    children,
    is_condition,
)

_TOKEN = re.compile(
    r"(?P<number>[0-9]+(\.[0-9]+)?|\.[0-9]+)|(?P<name>[A-Za-z][A-Za-z0-9_]*|π)"
    r"|(?P<sign>\*\*|<=|>=|==|!=|[-+*/^()<>=,;·×⋅−–≤≥≠²³])|(?P<other>\S)"
)
# What people paste from a document, in the grammar's own signs.
_SPELLINGS = {"**": "^", "==": "=", ";": ",", "π": "pi"} | {"≤": "<=", "≥": ">=", "≠": "!="}
_SPELLINGS |= dict.fromkeys("·×⋅", "*") | dict.fromkeys("−–", "-")
_RAISED = {"²": 2.0, "³": 3.0}
_LARGEST_NUMBER = 1e15


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


def parse_tree(text: str, variables: Collection[str]) -> Node:
    """The tree of a value or a condition that uses only `variables`."""
    if len(text) > limits.FORMULA_LENGTH:
        raise ProductError("formula.too_long", limit=limits.FORMULA_LENGTH)
    # min(4,03 * S, 14) would otherwise be a valid formula with a wrong result.
    if comma := re.search(r"[0-9]+,[0-9]+", text):
        raise ProductError("formula.decimal_comma", number=comma[0])
    tree = _Parser(_tokens(text), variables).whole()
    _check(tree, depth=1)
    return tree


def _tokens(text: str) -> list[_Token]:
    tokens = [
        _Token(str(found.lastgroup), _SPELLINGS.get(found[0], found[0]), found.start() + 1)
        for found in _TOKEN.finditer(text)
    ]
    return [*tokens, _Token("end", "", len(text) + 1)]


def _check(node: Node, depth: int) -> None:
    if depth > limits.FORMULA_DEPTH:
        raise ProductError("formula.too_deep", limit=limits.FORMULA_DEPTH)
    for child in children(node):
        if is_condition(child) != isinstance(node, Logic):
            raise ProductError("formula.mixed")
        _check(child, depth + 1)


class _Parser:
    """Recursive descent, one method a level of precedence, loosest first."""

    def __init__(self, tokens: list[_Token], variables: Collection[str]) -> None:
        self.tokens = tokens[::-1]
        self.variables = variables
        self.depth = 0

    def whole(self) -> Node:
        tree = self.either()
        self.expect("")
        return tree

    def either(self) -> Node:
        return self.logic("or", self.both)

    def both(self) -> Node:
        return self.logic("and", self.comparison)

    def logic(self, word: Literal["and", "or"], operand: Callable[[], Node]) -> Node:
        operands = [operand()]
        while self.take(word):
            operands.append(operand())
        return Logic(word, tuple(operands)) if len(operands) > 1 else operands[0]

    def comparison(self) -> Node:
        operands, relations = [self.sum()], []
        while relation := self.take(*get_args(Relation)):
            relations.append(cast(Relation, relation))
            operands.append(self.sum())
        return Comparison(tuple(operands), tuple(relations)) if relations else operands[0]

    def sum(self) -> Node:
        return self.chain(("+", "-"), self.product)

    def product(self) -> Node:
        return self.chain(("*", "/"), self.signed)

    def chain(self, operators: tuple[Operator, ...], operand: Callable[[], Node]) -> Node:
        node = operand()
        while operator := self.take(*operators):
            node = Binary(cast(Operator, operator), node, operand())
        return node

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH:
            raise ProductError("formula.too_deep", limit=limits.FORMULA_DEPTH)
        node = Negation(self.signed()) if self.take("-") else self.power()
        self.depth -= 1
        return node

    def power(self) -> Node:
        base = self.atom()
        if raised := self.take(*_RAISED):
            return Binary("^", base, Number(_RAISED[raised], 0))
        return Binary("^", base, self.signed()) if self.take("^") else base

    def atom(self) -> Node:
        if self.take("("):
            inner = self.either()
            self.expect(")")
            return inner
        token = self.tokens[-1]
        if token.kind == "number" and float(token.text) < _LARGEST_NUMBER:
            self.tokens.pop()
            return Number(float(token.text), min(len(token.text.partition(".")[2]), 15))
        if token.kind != "name":
            raise self.unexpected()
        self.tokens.pop()
        if token.text in FUNCTIONS:
            return self.call(token.text)
        if token.text != "pi" and token.text not in self.variables:
            allowed = [*self.variables, "pi", *FUNCTIONS]
            raise ProductError("formula.unknown_name", name=token.text, allowed=allowed)
        return Name(token.text)

    def call(self, function: str) -> Node:
        self.expect("(")
        arguments = [self.either()]
        while self.take(","):
            arguments.append(self.either())
        self.expect(")")
        fewest, most = FUNCTIONS[function]
        if not fewest <= len(arguments) <= most:
            raise ProductError("formula.arguments", function=function, count=most, fewest=fewest)
        return Call(function, tuple(arguments))

    def take(self, *texts: str) -> str | None:
        return self.tokens.pop().text if self.tokens[-1].text in texts else None

    def expect(self, text: str) -> None:
        token = self.tokens[-1]
        if token.text == text:
            self.tokens.pop()
        elif text != "(" and (token.kind in {"name", "number"} or token.text == "("):
            raise ProductError("formula.missing_operator", found=token.text, position=token.position)
        else:
            raise self.unexpected()

    def unexpected(self) -> ProductError:
        token = self.tokens[-1]
        if token.kind == "end":
            return ProductError("formula.unfinished")
        return ProductError("formula.unexpected", found=token.text, position=token.position)
