"""A tree as a JavaScript expression. It agrees with `scalar`, NaN included, and needs `PRELUDE` before it."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from tablegen.formula.tree import TOLERANCE, Binary, Call, Comparison, Logic, Name, Negation, Node, Number
from tablegen.numbers import SIGNIFICANT_DIGITS

# JavaScript gives Infinity for 1/0 and for an overflow, and 1 for NaN^0, where `scalar` has no value.
PRELUDE = f"""\
const TOLERANCE = {TOLERANCE};
const divide = (x, y) => (y === 0 ? NaN : x / y);
const lesser = (x, y) => (Number.isNaN(x) || y < x ? y : x);
function power(x, y) {{
  const result = x === 1 ? 1 : x ** y;
  const overflows = !Number.isFinite(result) && Number.isFinite(x) && Number.isFinite(y);
  return overflows || Number.isNaN(x) || Number.isNaN(y) ? NaN : result;
}}
function roundPrinted(value, decimals) {{
  const scaled = Number((Math.abs(value) * 10 ** decimals).toPrecision({SIGNIFICANT_DIGITS}));
  return (Math.sign(value) * Math.floor(scaled + 0.5)) / 10 ** decimals;
}}
"""

# Each takes left minus right.
_RELATIONS = {
    "<": "{} < -TOLERANCE",
    "<=": "{} <= TOLERANCE",
    "=": "Math.abs{} <= TOLERANCE",
    "!=": "Math.abs{} > TOLERANCE",
    ">=": "{} >= -TOLERANCE",
    ">": "{} > TOLERANCE",
}
_FUNCTIONS = {"/": "divide", "^": "power"}


class JavaScript:
    """Source that holds only whitelisted names and digits."""

    undefined = "NaN"
    infinity = "Infinity"

    def render(self, node: Node, names: Mapping[str, str]) -> str:
        """`names` holds each variable's identifier, call or bracketed expression."""
        match node:
            case Number(value):
                return self.number(value)
            case Name(name):
                return "Math.PI" if name == "pi" else names[name]
            case Negation(operand):
                return f"(-{self.render(operand, names)})"
            case Binary(sign, left, right):
                x, y = self.render(left, names), self.render(right, names)
                return f"{_FUNCTIONS[sign]}({x}, {y})" if sign in _FUNCTIONS else f"({x} {sign} {y})"
            case Call(function, arguments):
                return f"Math.{function}({', '.join(self.render(each, names) for each in arguments)})"
            case Comparison(operands, relations):
                differences = (self.render(Binary("-", *pair), names) for pair in pairwise(operands))
                links = zip(relations, differences, strict=True)
                return self.combine("and", [_RELATIONS[relation].format(each) for relation, each in links])
            case Logic(word, operands):
                return self.combine(word, [self.render(operand, names) for operand in operands])

    def number(self, value: float) -> str:
        return repr(float(value)).removesuffix(".0")

    def choose(self, condition: str, then: str, otherwise: str) -> str:
        return f"({condition} ? {then} : {otherwise})"

    def lesser(self, first: str, second: str) -> str:
        """The lower of two values, or the one that there is."""
        return f"lesser({first}, {second})"

    def combine(self, word: str, conditions: Sequence[str]) -> str:
        if not conditions:
            return "true" if word == "and" else "false"
        return f"({(' && ' if word == 'and' else ' || ').join(conditions)})"
