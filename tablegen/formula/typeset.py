"""A tree as people read it: plain text, MathML or typst, with symbols or with numbers in their place."""

from collections.abc import Mapping, Sequence
from html import escape

from tablegen.formula.tree import Binary, Call, Comparison, Logic, Name, Negation, Node, Number
from tablegen.numbers import Language, format_number
from tablegen.wording import say, texts

_GREEK = {"pi": "π", "sigma": "σ", "alpha": "α", "eta": "η", "gamma": "γ", "Delta": "Δ"}
_SIGNS = {"-": "−", "*": "·", "<=": "≤", ">=": "≥", "!=": "≠"}

# How tightly each kind of node holds together. What holds less than its place asks for gets brackets.
_OR, _AND, _RELATION, _SUM, _PRODUCT, _POWER, _ATOM = range(7)


class Text:
    """Plain text. The other notations keep its walk and replace its pieces."""

    stacks_fractions = False

    def __init__(self, lang: Language = "en", numbers: Mapping[str, str] | None = None) -> None:
        """`numbers` holds what to print in the place of each variable that it names."""
        self.lang: Language = lang
        self.numbers = numbers or {}

    def render(self, node: Node, at_least: int = _OR) -> str:
        text, strength = self._piece(node)
        return text if strength >= at_least else self.brackets(text)

    def variable(self, name: str) -> str:
        """A name as its symbol: `sigma_Rd` is σ with the subscript Rd. An abbreviated word is translated."""
        base, *parts = name.split("_")
        abbreviations = texts(self.lang)["subscript"]
        return self.symbol(_GREEK.get(base, base), ",".join(abbreviations.get(part, part) for part in parts))

    def _piece(self, node: Node) -> tuple[str, int]:
        match node:
            case Number(value, decimals):
                return self.number(format_number(value, decimals, self.lang)), _ATOM
            case Name(name) if name in self.numbers:
                shown = self.numbers[name]
                return self.number(shown.replace("-", "−")), _SUM if shown[0] in "-−" else _ATOM
            case Name(name):
                return self.variable(name), _ATOM
            case Negation(operand):
                return self.negative(self.render(operand, _PRODUCT)), _SUM
            case Binary():
                return self._binary(node)
            case Call(function, arguments):
                return self.call(function, [self.render(argument) for argument in arguments]), _ATOM
            case Comparison(operands, relations):
                signs = [self.sign(_SIGNS.get(relation, relation)) for relation in relations]
                return self._between(operands, signs, _SUM), _RELATION
            case Logic(operator, operands):
                words = [self.word(say(f"common.{operator}", self.lang))] * (len(operands) - 1)
                # An "and" inside an "or" needs no brackets, but nobody should have to know that.
                return self._between(operands, words, _RELATION), _AND if operator == "and" else _OR

    def _binary(self, node: Binary) -> tuple[str, int]:
        left, right = node.left, node.right
        if node.operator == "^":
            return self.power(self.render(left, _ATOM), right), _POWER
        if node.operator == "/" and self.stacks_fractions:
            return self.fraction(self.render(left), self.render(right)), _POWER
        strength = _SUM if node.operator in "+-" else _PRODUCT
        sign = self.sign(_SIGNS.get(node.operator, node.operator))
        return self.row([self.render(left, strength), sign, self.render(right, strength + 1)]), strength

    def _between(self, operands: Sequence[Node], separators: Sequence[str], at_least: int) -> str:
        parts = [self.render(operands[0], at_least)]
        for separator, operand in zip(separators, operands[1:], strict=True):
            parts += [separator, self.render(operand, at_least)]
        return self.row(parts)

    @property
    def argument_separator(self) -> str:
        return ";" if self.lang == "de" else ","

    def number(self, text: str) -> str:
        return text

    def symbol(self, base: str, subscript: str) -> str:
        return f"{base}_{subscript}" if subscript and base.isascii() else base + subscript

    def sign(self, text: str) -> str:
        return text

    def word(self, text: str) -> str:
        return text

    def row(self, parts: Sequence[str]) -> str:
        return " ".join(parts)

    def brackets(self, inner: str) -> str:
        return f"({inner})"

    def negative(self, inner: str) -> str:
        return f"−{inner}"

    def fraction(self, numerator: str, denominator: str) -> str:
        return f"({numerator}) / ({denominator})"

    def power(self, base: str, exponent: Node) -> str:
        raised = self.render(exponent, _ATOM)
        return base + {"2": "²", "3": "³"}.get(raised, f"^{raised}")

    def call(self, function: str, arguments: Sequence[str]) -> str:
        inner = f"{self.argument_separator} ".join(arguments)
        return f"|{inner}|" if function == "abs" else f"{'√' if function == 'sqrt' else function}({inner})"


class MathML(Text):
    """The content of a `<math>` element."""

    stacks_fractions = True

    def number(self, text: str) -> str:
        return f"<mn>{escape(text)}</mn>"

    def symbol(self, base: str, subscript: str) -> str:
        return f"<msub><mi>{base}</mi><mtext>{subscript}</mtext></msub>" if subscript else f"<mi>{base}</mi>"

    def sign(self, text: str) -> str:
        return f"<mo>{escape(text)}</mo>"

    def word(self, text: str) -> str:
        return f"<mtext>\u2002{escape(text)}\u2002</mtext>"

    def row(self, parts: Sequence[str]) -> str:
        return f"<mrow>{''.join(parts)}</mrow>"

    def brackets(self, inner: str) -> str:
        return self.row([self.sign("("), inner, self.sign(")")])

    def negative(self, inner: str) -> str:
        return self.row([self.sign("−"), inner])

    def fraction(self, numerator: str, denominator: str) -> str:
        return f"<mfrac>{numerator}{denominator}</mfrac>"

    def power(self, base: str, exponent: Node) -> str:
        return f"<msup>{base}{self.render(exponent)}</msup>"

    def call(self, function: str, arguments: Sequence[str]) -> str:
        inner = self.row([self.sign(self.argument_separator).join(arguments)])
        if function == "sqrt":
            return f"<msqrt>{inner}</msqrt>"
        if function == "abs":
            return self.row([self.sign("|"), inner, self.sign("|")])
        return self.row([f"<mi>{function}</mi>", self.brackets(inner)])


class Typst(Text):
    """Source for `eval(source, mode: "math")`. It holds only whitelisted names and digits."""

    stacks_fractions = True

    def number(self, text: str) -> str:
        # Quoted, a decimal comma is not punctuation and separates no arguments.
        return f'"{text}"'

    def symbol(self, base: str, subscript: str) -> str:
        letter = base if len(base) == 1 else f'"{base}"'
        return f'{letter}_"{subscript}"' if subscript else letter

    def word(self, text: str) -> str:
        return f'space "{text}" space'

    def fraction(self, numerator: str, denominator: str) -> str:
        return f"frac({numerator}, {denominator})"

    def power(self, base: str, exponent: Node) -> str:
        return f"attach({base}, tr: {self.render(exponent)})"

    def call(self, function: str, arguments: Sequence[str]) -> str:
        inner = f"\\{self.argument_separator} ".join(arguments)
        return f"{function}({inner})"
