"""The mathematics in a passage: each run of it as a chain of sides and relations, or as broken."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple, TypeAlias, cast

from tablegen import limits
from tablegen.formula.tree import Binary, Call, Name, Negation, Node, Number, Operator, walk
from tablegen.read.passages.passage import UNKNOWN
from tablegen.statements.model import Figure, Side
from tablegen.statements.tokens import Token

# LaTeX and MathML set a·b as ab. Between signs, a word of these letters is a product.
_FACTORS = re.compile(r"[abtdnDSr]{2,3}")
# A symbol of these letters before "=" begins a new formula, even where only a space parts it from the last.
_HEADS = "σRαZH"
_MATHEMATICAL = {"number", "symbol", "sign", "relation", "function", "other", "unit", "open", "close", "mark"}
_WORDS = {"word", "words", "quantities"}
_OPENING = {"|", "√", UNKNOWN}
_CLOSING = {"(": ")", "[": "]", "{": "}", "^{": "}"}


class Chain(NamedTuple):
    """`a = b ≤ c`. One that begins with a relation has as many relations as sides; a broken one, no side."""

    sides: tuple[Side, ...]
    relations: tuple[str, ...]
    start: int
    end: int
    kind: str = "chain"  # or "broken"; from `worded`, also "worded" or "list"
    name: str = ""  # of a broken one, its first symbol

    def means(self, *names: str) -> bool:
        return False

    @property
    def is_value(self) -> bool:
        return len(self.sides) == 1 and not self.relations

    @property
    def names(self) -> set[str]:
        return {name for side in self.sides for name in names_in(side.tree)}


Item: TypeAlias = Token | Chain


class _NoFormula(Exception):
    pass


def names_in(tree: Node) -> set[str]:
    return {node.name for node in walk(tree) if isinstance(node, Name)} - {"pi"}


def scan(tokens: list[Token], text: str) -> list[Item]:
    """The tokens, with each run of mathematics replaced by its chain."""
    parser, items, at = _Parser(_as_factors(tokens, text), text), list[Item](), 0
    while at < len(parser.tokens) - 1:
        found = parser.chains_at(at)
        items += found or [parser.tokens[at]]
        at = parser.at if found else at + 1
    return [part for item in items if not item.means("filler") for part in _without_unit(item)]


def _without_unit(item: Item) -> list[Item]:
    """In the heading "t [mm]", the unit is that of the values to come."""
    if (
        isinstance(item, Chain)
        and item.is_value
        and isinstance(item.sides[0].tree, Name)
        and item.sides[0].unit
    ):
        return [item, Token("unit", item.sides[0].unit, item.end, item.end)]
    return [item]


def _as_factors(tokens: list[Token], text: str) -> list[Token]:
    """With `x` as a times sign and `ab` as two symbols, where their neighbours show them to be that."""
    edge = Token("end", "", len(text), len(text))
    result = []
    for before, token, after in zip([edge, *tokens], tokens, [*tokens[1:], edge], strict=False):
        printed = text[token.start : token.end]
        follows = before.kind in {"number", "symbol", "unit", "close"}
        joined = before.kind in {"sign", "relation"} or (follows and before.end == token.start)
        if printed == "x" and follows and after.kind in {"number", "symbol", "open", "quantities"}:
            result.append(token._replace(kind="sign", name="*"))
        elif (
            token.kind in {"word", "words"}
            and _FACTORS.fullmatch(printed)
            and (joined or _is_operator(after))
        ):
            result += [Token("symbol", letter, at, at + 1) for at, letter in enumerate(printed, token.start)]
        elif printed == ":" and _divides(before, after, text):
            result.append(token._replace(kind="sign", name="/"))
        elif printed == "N" and before.kind == "number" and (after.kind != "sign" or after.name == "/"):
            result.append(token._replace(kind="unit"))
        elif printed in {"a", "A"} and after.kind == "number" and _is_article(token, before, after):
            result.append(token._replace(kind="words", name="filler"))
        else:
            result.append(token)
    return [*result, edge]


def _divides(before: Token, after: Token, text: str) -> bool:
    """The colon of "a : t ≥ 5" and of "45 : 18 = 2.5"."""
    alike = before.kind == after.kind and before.kind in {"number", "symbol"}
    return alike and text[before.end] == " " and bool(re.match(r" ?[=≤≥<>]", text[after.end :]))


def _is_article(token: Token, before: Token, after: Token) -> bool:
    """As in "a 20 mm pad". In "width a 100 mm" it is a symbol."""
    return after.start > token.end and before.kind in {"end", "stop", "word", "words", "punctuation"}


def _times(left: Node, right: Node) -> Node:
    """2 · t(a + b) is one product, and is shown without brackets around its end."""
    if isinstance(right, Binary) and right.operator in {"*", "/"}:
        return Binary(right.operator, _times(left, right.left), right.right)
    return Binary("*", left, right)


def _is_operator(token: Token) -> bool:
    return token.kind == "close" or token.name in {"/", "*", "-"}


class _Parser:
    """Recursive descent. A product without a sign binds more tightly than a slash: a/2t is a/(2·t)."""

    def __init__(self, tokens: list[Token], text: str) -> None:
        self.tokens, self.text = tokens, text
        self.at = self.depth = 0
        self.unit, self.related = "", False

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.at + ahead, len(self.tokens) - 1)]

    def take(self, *names: str) -> str | None:
        token = self.peek()
        if token.name in names and token.kind in {"sign", "open", "close", "punctuation"}:
            self.at += 1
            return token.name
        return None

    def expect(self, name: str) -> None:
        if not self.take(name):
            raise _NoFormula

    def chains_at(self, first: int) -> list[Item]:
        self.at, self.depth = first, 0
        token = self.peek()
        if (
            token.kind not in {"number", "symbol", "relation", "function", "open"}
            and token.name not in _OPENING
        ):
            return []
        if token.name == UNKNOWN and self.peek(1).start > token.end and self.peek(2).kind == "relation":
            return []  # a picture beside a whole formula, such as a key's patch of colour
        if token.kind == "symbol" and self.peek(1).name == "=" and self.peek(2).kind in _WORDS:
            self.at += 2  # a legend's "a = short side"
            return [Chain((Side(Name(token.name)),), (), token.start, token.end), Token("words", "is", 0, 0)]
        if token.name == "(" and [self.peek(n).kind for n in (1, 2, 3)] == ["number", "unit", "close"]:
            return []  # "(20 mm)" is a remark, and its bracket no part of a formula
        try:
            found = list(self.chains())
            if self.ends_cleanly() and self.at - first <= limits.FORMULA_LENGTH:
                return found
        except _NoFormula:
            if self.tokens[first].kind == "open":
                return []
        return self.broken(first)

    def ends_cleanly(self) -> bool:
        token, following = self.peek(), self.peek(1)
        if token.name == "-" and following.kind not in _MATHEMATICAL:
            return True  # a dash before words
        if token.kind == "open":
            return token.start > self.tokens[self.at - 1].end
        return token.kind not in {"sign", "other", "number", "function", "relation"}

    def broken(self, first: int) -> list[Item]:
        """The run of mathematics from `first`, if it has a relation or could be a formula's right side."""
        end = first
        while self.tokens[end].kind in _MATHEMATICAL:
            end += 1
        run = self.tokens[first:end]
        kinds = {token.kind for token in run}
        self.at = end
        is_name = [token.kind for token in run[:2]] == ["symbol", "number"] and run[0].end < run[
            1
        ].start  # S 65
        if "relation" not in kinds and (is_name or not {"number", "symbol", "sign"} <= kinds):
            return [Token("debris", "", run[0].start, run[-1].end)]
        symbol = next((token.name for token in run if token.kind == "symbol"), "")
        relations = tuple(token.name for token in run if token.kind == "relation")
        return [Chain((), relations, run[0].start, run[-1].end, "broken", symbol)]

    def chains(self) -> Iterator[Item]:
        start, sides, relations = self.peek().start, [], []
        self.related = False
        if self.peek().kind != "relation":
            sides.append(self.side())
        while self.peek().kind == "relation":
            relations.append(self.peek().name)
            self.at, self.related = self.at + 1, True
            if self.peek().name == "cases" and len(sides) == 1:
                yield from self.cases(sides[0], start)
                return
            sides.append(self.side())
        yield Chain(tuple(sides), tuple(relations), start, self.tokens[self.at - 1].end)

    def cases(self, head: Side, start: int) -> Iterator[Item]:
        """Each row as a formula of its own, followed by the words and chains of its condition."""
        self.at += 1
        self.expect("(")
        while True:
            sides, relations = [head, self.side()], ["="]
            while self.peek().kind == "relation":
                relations.append(self.peek().name)
                self.at += 1
                sides.append(self.side())
            yield Chain(tuple(sides), tuple(relations), start, self.tokens[self.at - 1].end)
            while not (end := self.take(";;", ")")):
                if self.peek().kind in {"number", "symbol"}:
                    yield from self.chains()
                elif self.peek().kind in _MATHEMATICAL | {"end"}:
                    raise _NoFormula
                else:
                    yield from [self.peek()] * (self.peek().kind != "cell")
                    self.at += 1
            if end == ")":
                return
            start = self.peek().start

    def side(self) -> Side:
        self.unit = ""
        tree = self.sum()
        return Side(tree, self.unit or (tree.unit if isinstance(tree, Figure) else ""))

    def sum(self) -> Node:
        return self.operations(("+", "-"), self.product)

    def product(self) -> Node:
        return self.operations(("*", "/"), self.implied)

    def operations(self, signs: tuple[str, ...], operand: Callable[[], Node]) -> Node:
        node = operand()
        while (
            self.peek().name in signs and self.peek(1).kind in _MATHEMATICAL and (sign := self.take(*signs))
        ):
            right = operand()
            match sign, node, right:
                case "/", Figure(), Binary("*", Figure() as divisor, rest) if self.is_spaced(divisor):
                    node = Binary("*", Binary("/", node, divisor), rest)  # 2/3 h
                case "*", _, _:
                    node = _times(node, right)
                case _:
                    node = Binary(cast(Operator, sign), node, right)
        return node

    def is_spaced(self, figure: Figure) -> bool:
        return f"/{figure.text} " in self.text

    def implied(self) -> Node:
        if self.take("-"):
            return Negation(self.nested(self.implied))
        node = self.power()
        while self.multiplies():
            before = self.at, self.depth
            try:
                node = Binary("*", node, self.power())
            except _NoFormula:
                self.at, self.depth = before
                break
        return node

    def multiplies(self) -> bool:
        token, previous, following = self.peek(), self.tokens[self.at - 1], self.peek(1)
        spaced = token.start > previous.end
        if spaced and previous.kind in {"unit", "mark"}:
            return False
        if token.name == "[" and spaced and re.match(r"\[[^][()+·*-]*\]", self.text[token.start :]):
            return False  # a unit that the vocabulary lacks
        if token.kind == "open":
            label = following.kind == "number" or (
                following.kind == "symbol" and following.name not in "abtSDn"
            )
            return not (spaced and label and self.peek(2).kind == "close")  # an equation's "(1)"
        if token.kind == "symbol" and spaced:
            begins = following.name == "≫" or (
                self.related and following.name == "=" and token.name[0] in _HEADS
            )
            article = token.name in {"a", "A"} and following.kind in {"word", "quantities"}
            repeats = token.name == previous.name and following.name == "="  # "the width b_e  b_e = …"
            return not (begins or article or repeats)
        return token.kind in {"symbol", "function"} or token.name == "√"

    def power(self) -> Node:
        node = self.atom()
        if raised := self.take("²", "³"):
            node = Binary("^", node, Number(2 if raised == "²" else 3, 0))
        elif self.take("^{"):
            node = Binary("^", node, self.enclosed("}"))
        elif self.take("^"):
            node = Binary("^", node, Negation(self.atom()) if self.take("-") else self.atom())
        while self.peek().kind in {"unit", "mark"}:
            token = self.peek()
            if token.kind == "unit" and isinstance(node, Figure) and not node.unit:
                node = replace(node, unit=token.name)
            if token.kind == "mark" and isinstance(node, Figure):
                node = replace(node, marked=True)
            # One in brackets belongs to the whole side, and so does one after a symbol.
            if token.kind == "unit" and (self.text[token.start] == "[" or not isinstance(node, Figure)):
                self.unit = token.name
            self.at += 1
        return node

    def nested(self, part: Callable[[], Node]) -> Node:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH // 2:
            raise _NoFormula
        node = part()
        self.depth -= 1
        return node

    def enclosed(self, closing: str) -> Node:
        node = self.nested(self.sum)
        self.expect(closing)
        return node

    def atom(self) -> Node:
        token = self.peek()
        if token.kind not in _MATHEMATICAL:
            raise _NoFormula
        self.at += 1
        if token.kind == "number" and len(token.name) < 16:
            decimals = len(token.name.partition(".")[2])
            return Figure(float(token.name), decimals, self.text[token.start : token.end])
        if token.kind == "symbol":
            return Name("pi" if token.name == "π" else token.name)
        if token.kind == "open":
            return self.enclosed(_CLOSING[token.name])
        if token.name == "√":
            return Call("sqrt", (self.nested(self.atom),))
        if token.name == "|":
            return Call("abs", (self.enclosed("|"),))
        if token.kind == "function":
            return self.call(token.name)
        raise _NoFormula

    def call(self, function: str) -> Node:
        self.at += self.peek().name == "cases"
        closing = _CLOSING.get(self.take("(", "[", "{") or "")
        if function == "cases" or not closing:
            raise _NoFormula
        arguments = [self.nested(self.sum)]
        while self.take(",", ";", ";;"):
            arguments.append(self.nested(self.sum))
        self.expect(closing)
        if function == "root":
            return Binary("^", self.nested(self.atom), Binary("/", Number(1, 0), arguments[0]))
        if (len(arguments) > 1) != (function in {"min", "max"}):
            raise _NoFormula
        return Call(function, tuple(arguments))
