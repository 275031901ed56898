"""The LaTeX that converters leave in their text, in the notation of passages."""

import re
import unicodedata

from tablegen import limits
from tablegen.read.passages.passage import CELL_BREAK, UNKNOWN
from tablegen.read.passages.spelling import cases, fraction, root, script

_TOKEN = re.compile(r"\\(?:begin|end) ?\{[^{}]*\}|\\[a-zA-Z]+|\\.|.", re.DOTALL)
_SIGNS = {
    name: sign
    for sign, names in {
        "·": "cdot cdotp bullet centerdot",
        "×": "times",
        "*": "ast star",
        "/": "div slash",
        "≤": "le leq leqslant leqq",
        "≥": "ge geq geqslant geqq",
        "<": "lt textless",
        ">": "gt textgreater",
        "≠": "ne neq",
        "≈": "approx simeq",
        "≫": "gg",
        "≪": "ll",
        "±": "pm",
        "→": "to rightarrow Rightarrow longrightarrow implies",
        "⊥": "perp bot",
        "∥": "parallel",
        "°": "circ degree textdegree",
        "‰": "permil textperthousand permille promille",
        "∞": "infty",
        "∈": "in",
        "∧": "wedge land",
        "…": "dots ldots cdots",
        "Ø": "varnothing emptyset O diameter",
        "'": "prime",
        "l": "ell",
        "λ": "lambda",
        "{": "lbrace",
        "}": "rbrace",
        "[": "lbrack",
        "]": "rbrack",
        "|": "vert lvert rvert mid",
        " ": ", ; : > enspace thinspace space",
        "\t\t": "quad qquad",
        "": "! / rm it bf sf tt sc cal tiny small scriptsize footnotesize large displaystyle textstyle "
        "scriptstyle limits nolimits nonumber notag hline big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr",
    }.items()
    for name in names.split()
}
_FUNCTIONS = {"min", "max", "sin", "cos", "tan", "arctan", "ln", "log", "exp"}
_STYLE = re.compile(r"text(?:rm|it|bf|sf|tt|normal|up)?|math[a-z]+|[mh]box|operatorname|boldsymbol|bm|boxed")
_STACKS = re.compile(r"\{(?:array|matrix)\*?\}")
_ROW, _COLUMN = "\n", "\t"


def from_latex(source: str) -> str:
    """Several lines if the formula has several. A command that is not known leaves a mark of doubt."""
    text = _Formula(source).until("")
    lines = re.sub(r"\s*\n\s*(?=[=≤≥<>≈+·×-])", " ", text).split(_ROW)
    return _ROW.join(re.sub(r"\t\t\s*", CELL_BREAK, line.strip()) for line in lines)


class _Formula:
    def __init__(self, source: str) -> None:
        self.tokens = _TOKEN.findall(" ".join(source.split()))[::-1]
        self.depth = 0

    def until(self, closing: str) -> str:
        self.depth += 1
        parts: list[str] = []
        while self.tokens and self.depth <= limits.FORMULA_DEPTH:
            token = self.tokens.pop()
            if closing and token.startswith(closing):
                self.depth -= 1
                return "".join(parts)
            if token == r"\over":
                text = fraction("".join(parts), self.until(closing))
                self.depth -= 1
                return text
            parts.append(self._item(token))
        return "".join(parts) + (UNKNOWN if closing or self.tokens else "")

    def _argument(self) -> str:
        while self.tokens and self.tokens[-1] == " ":
            self.tokens.pop()
        self.depth += 1
        if not self.tokens or self.depth > limits.FORMULA_DEPTH:
            return UNKNOWN
        text = self._item(self.tokens.pop())
        self.depth -= 1
        return text

    def _item(self, token: str) -> str:
        if token == "{":
            return self.until("}")
        if token in "_^":
            text = self._argument()
            return text if text == "°" else script(token, text)
        if token.startswith(r"\begin"):
            return self._environment(token)
        if token[0] == "\\" and token[1:]:
            return self._command(token[1:])
        return {"&": _COLUMN, "~": " ", "}": UNKNOWN}.get(token, token)

    def _command(self, name: str) -> str:
        if name in ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac"):
            return fraction(self._argument(), self._argument())
        if name == "sqrt":
            index = self.tokens.pop() and self.until("]") if self.tokens[-1:] == ["["] else ""
            return root(self._argument(), index)
        if name == "left":
            return self._fenced()
        if name in ("tag", "label", "hspace", "phantom"):
            self._argument()
            return " "
        if name == "\\":
            if self.tokens[-1:] == ["["]:
                self.until("]")
            return _ROW
        if name in ("ddot", '"'):
            return unicodedata.normalize("NFC", self._argument() + "\N{COMBINING DIAERESIS}")
        if _STYLE.fullmatch(name):
            return self._argument()
        if name in _FUNCTIONS:
            return f" {name}"
        return _SIGNS.get(name, _greek(name) if name.isalpha() else name)

    def _fenced(self) -> str:
        opening, inner, closing = self._argument(), self.until(r"\right"), self._argument()
        if opening == "{" and inner.lstrip().startswith("cases("):
            return inner
        if opening == "{" and _ROW in inner:
            return _stacked(inner)
        return opening.strip(".") + inner + closing.strip(".")

    def _environment(self, token: str) -> str:
        if "array" in token:
            self._argument()
        inner = self.until(r"\end")
        return _stacked(inner) if "cases" in token or "Bmatrix" in token else _lined(inner, token)


def _stacked(text: str) -> str:
    return cases([row.split(_COLUMN) for row in text.split(_ROW)])


def _lined(text: str, environment: str) -> str:
    """In an array an ampersand parts cells; elsewhere it only aligns."""
    return text.replace(_COLUMN, _COLUMN * 2) if _STACKS.search(environment) else text


def _greek(name: str) -> str:
    letter = name.removeprefix("var").removeprefix("up")
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if letter.istitle() else 'SMALL'} LETTER {letter}")
    except KeyError:
        return UNKNOWN
