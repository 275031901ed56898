"""A tree as a worksheet formula, in functions that Excel 2007 and LibreOffice both have.

It agrees with `scalar`, with an error value in the place of NaN. A workbook stores formulas in English,
and Excel shows them in its user's language.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise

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
    walk,
)
from tablegen.numbers import SIGNIFICANT_DIGITS, Rounding

_TOLERANCE = f"{TOLERANCE:G}"
# Each takes left minus right.
_RELATIONS = {
    "<": f"{{}}<-{_TOLERANCE}",
    "<=": f"{{}}<={_TOLERANCE}",
    "=": f"ABS({{}})<={_TOLERANCE}",
    "!=": f"ABS({{}})>{_TOLERANCE}",
    ">=": f"{{}}>=-{_TOLERANCE}",
    ">": f"{{}}>{_TOLERANCE}",
}
_STRENGTH = {"+": 1, "-": 1, "*": 2, "/": 2}


class Excel:
    """Formula text without the leading equals sign."""

    undefined = "NA()"
    # A strip's length. A worksheet has no infinity; this exceeds every limit and survives a tenth power.
    infinity = "1E+30"

    def render(self, node: Node, names: Mapping[str, str], at_least: int = 0) -> str:
        """`names` holds each variable's reference, call or bracketed formula."""
        match node:
            case Number(value):
                return self.number(value)
            case Name(name):
                return "PI()" if name == "pi" else names[name]
            case Negation(operand):
                return f"(-{self.render(operand, names, 3)})"
            case Binary("^", left, right):
                # Excel's own ^ groups from the left and yields to a minus sign.
                return self.render(Call("power", (left, right)), names)
            case Binary(sign, left, right):
                strength = _STRENGTH[sign]
                text = self.render(left, names, strength) + sign + self.render(right, names, strength + 1)
                return text if strength >= at_least else f"({text})"
            case Call(function, arguments):
                return f"{function.upper()}({','.join(self.render(each, names) for each in arguments)})"
            case Comparison(operands, relations):
                links = zip(relations, pairwise(operands), strict=True)
                return self.combine("and", [self._link(relation, *pair, names) for relation, pair in links])
            case Logic(word, operands):
                return self.combine(word, [self.render(operand, names) for operand in operands])

    def _link(self, relation: str, left: Node, right: Node, names: Mapping[str, str]) -> str:
        difference = Binary("-", left, right)
        text = _RELATIONS[relation].format(self.render(difference, names))
        # What has no value meets no condition, and must not spoil the other side of an "or".
        return f"IFERROR({text},FALSE)" if any(map(_can_fail, walk(difference))) else text

    def number(self, value: float) -> str:
        return repr(float(value)).removesuffix(".0").upper()

    def text(self, words: str) -> str:
        return '"' + words.replace('"', '""') + '"'

    def choose(self, condition: str, then: str, otherwise: str) -> str:
        return f"IF({condition},{then},{otherwise})"

    def combine(self, word: str, conditions: Sequence[str]) -> str:
        if not conditions:
            return "TRUE" if word == "and" else "FALSE"
        return conditions[0] if len(conditions) == 1 else f"{word.upper()}({','.join(conditions)})"

    def lesser(self, first: str, second: str) -> str:
        """The lower of two values, or the one that there is."""
        return f"IFERROR(MIN({first},{second}),IFERROR({first},{second}))"

    def decimals(self, value: str, significant: int) -> str:
        """Those that leave so many significant digits."""
        return f"{significant - 1}-INT(LOG10(MAX(ABS({value}),1E-15)))"

    def round_printed(self, value: str, decimals: int | str, rounding: Rounding) -> str:
        """`numbers.round_printed`: to twelve digits first, which restores a tie that binary has blurred."""
        settled = f"ROUND({value},{SIGNIFICANT_DIGITS - 1}-INT(LOG10(MAX(ABS({value}),{_TOLERANCE}))))"
        return f"{'ROUND' if rounding == 'half-up' else 'ROUNDDOWN'}({settled},{decimals})"


def _can_fail(node: Node) -> bool:
    match node:
        case Binary("/", _, Number(divisor)):
            return divisor == 0
        case Binary("/" | "^") | Call("sqrt") | Name("S"):
            return True
    return False
