"""MathML in the notation of passages."""

import re

from tablegen import limits
from tablegen.read.formats.styles import Element
from tablegen.read.passages.passage import UNKNOWN
from tablegen.read.passages.spelling import cases, fraction, root, script

_GROUPS = {"math", "mrow", "mstyle", "mpadded", "semantics", "mtd", "mi", "mn", "mo", "mtext", "ms"}
_UNSEEN = {"annotation", "annotation-xml", "mphantom"}


def from_mathml(element: Element, depth: int = 0) -> str:
    tag = str(element.tag)
    if depth > limits.FORMULA_DEPTH:
        return UNKNOWN
    if tag == "mtable":
        return cases([[from_mathml(cell, depth + 1) for cell in row] for row in element])
    parts = [from_mathml(child, depth + 1) for child in element if child.tag not in _UNSEEN]
    match tag, parts:
        case "mfrac", [numerator, denominator]:
            return fraction(numerator, denominator)
        case "msqrt", _:
            return root("".join(parts))
        case "mroot", [radicand, index]:
            return root(radicand, index)
        case (("msub" | "msup"), [base, small]):
            return base.rstrip() + script("_" if tag == "msub" else "^", small)
        case "msubsup", [base, lowered, raised]:
            return base.rstrip() + script("_", lowered) + script("^", raised)
        case "mfenced", _:
            inner = element.get("separators", ",")[:1].join(parts)
            return _braced([element.get("open", "("), inner, element.get("close", ")")])
        case "mspace", _:  # HTML does not close it, so it may hold what follows
            return " " + "".join(parts)
    text = element.text or ""
    if tag in ("mi", "mo") and len(text.strip()) > 1 and text.strip().isalpha():
        return f" {text} "
    if tag == "mo" and text.strip() in tuple("=≤≥<>≈"):
        return f" {text} "
    return (text if tag == "mtext" else text.strip()) + _braced(parts) if tag in _GROUPS else UNKNOWN


def _braced(parts: list[str]) -> str:
    """The brace before rows of cases is part of their notation already."""
    return re.sub(r"\{( cases\(.*\))\}?", r"\1", "".join(parts))
