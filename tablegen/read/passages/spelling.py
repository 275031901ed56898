"""One spelling for the signs, scripts and built-up forms that each format has its own for."""

import re
import unicodedata

from tablegen.read.passages.passage import CASE_BREAK, CELL_BREAK

RELATION = re.compile("[=≤≥<>≈]")

_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ", "₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜ"
# A decimal mark has no raised form, so it stands between the raised figures as it is.
_SCRIPTS = re.compile(f"([{_RAISED}]+(?:[.,·˙][{_RAISED}]+)?)|([{_LOWERED}]+)")
_VULGAR = re.compile("(\\d{0,9})([¼-¾⅐-⅞])")
_STYLED = re.compile("[\U0001d400-\U0001d7ffℎℓﬀ-ﬆ]")
_SIGNS = str.maketrans(
    "⋅∙∗⋆−‐‑⩽≦⩾≧ϵ⟂∕⁄µ∆∶⨯✕аеорсхАВЕКМНОРСТХ",
    "··**---≤≤≥≥ε⊥//μΔ:××aeopcxABEKMHOPCTX",
    "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\u2063\ufeff",
)
# As people type them: S^0,75 and h_e.
_TYPED_SCRIPT = re.compile(
    r"(?<=[\w)}])(\^)(-?\d+(?:[.,]\d+)?)|(?<!\w\w)(?<=[^\W\d_])(_)(⊥?[^\W_]+(?:,[^\W\d_]+)*)"
)
_SPLIT_SCRIPT = re.compile(r"([_^])\{([^{}]*)\}\1\{")
_RAISED_FIRST = re.compile(r"(\^\{[^{}]*\})(_\{[^{}]*\})")


def spelt(text: str) -> str:
    """The text with plain letters, one character for each sign, and raised or lowered figures in braces."""
    if "^" in text or "_" in text:
        text = _TYPED_SCRIPT.sub(lambda m: script(m[1] or m[3], m[2] or m[4]), text)
    text = text.replace("<=", "≤").replace(">=", "≥")
    if text.isascii():
        return text
    text = _STYLED.sub(lambda letter: _plain(letter[0]), text)
    text = _VULGAR.sub(_vulgar, text)
    text = _SCRIPTS.sub(lambda m: script("^" if m[1] else "_", re.sub("[·˙]", ".", m[0]), fold=True), text)
    return text.translate(_SIGNS)


def finished(text: str) -> str:
    """A line of marked-up text, spelt, with single spaces and each script in one piece."""
    text = " ".join(spelt(text).split()).replace(" _{", "_{").replace(" ^{", "^{")
    joined = 1
    while joined:
        text, joined = _SPLIT_SCRIPT.subn(r"\1{\2", text)
    return _RAISED_FIRST.sub(r"\2\1", text)


def script(mark: str, text: str, *, fold: bool = False) -> str:
    text = (_plain(text) if fold else text).strip()
    # Figures such as ² are raised already, and converters lower a subscript twice.
    return f"{mark}{{{text}}}" if text and not text.startswith(mark + "{") else text


def fraction(numerator: str, denominator: str) -> str:
    return f"(({numerator.strip()})/({denominator.strip()}))"


def root(radicand: str, index: str = "") -> str:
    """The space keeps it apart from a letter before it."""
    return f" root({index.strip()})({radicand.strip()})" if index.strip() else f" sqrt({radicand.strip()})"


def cases(rows: list[list[str]]) -> str:
    lines = [CELL_BREAK.join(cell.strip() for cell in row if cell.strip()) for row in rows]
    return f" cases({CASE_BREAK.join(filter(None, lines))})"


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text)


def _vulgar(match: re.Match[str]) -> str:
    part = fraction(*_plain(match[2]).split("⁄"))
    return f"({match[1]} + {part})" if match[1] else part
