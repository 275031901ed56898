"""A stored number as its Excel number format shows it, with a decimal point and no thousands separators."""

import math
import operator
import re
from functools import lru_cache

from tablegen.numbers import format_number
from tablegen.read.formats.runs import BLACK, WHITE, Colour

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|[0#?][0#?,]*(?:\.[0#?]*,*)?|\.[0#?]+|.', re.I | re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+(?:\.\d+)?)\]")
_COLOUR = re.compile(r"\[(?:black|white|red|green|blue|yellow|magenta|cyan|color ?\d+)\]", re.IGNORECASE)
COMPARISONS = {
    "<=": operator.le,
    ">=": operator.ge,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}
# Excel's General format shows eleven characters.
_GENERAL_DIGITS = 10


def shown_number(value: float, number_format: str) -> str:
    if not abs(value) < 1e15:
        return str(value)
    tokens, signed = _section(value, number_format)
    if any(token in ("E", "e", "/", "@") for token in tokens):
        tokens = ["general"]
    magnitude = abs(value) * 100 ** min(tokens.count("%"), 1)
    parts = [_part(token, magnitude) for token in tokens]
    numeric = [index for index, token in enumerate(tokens) if _is_placeholder(token)]
    if len(numeric) > 1:
        # Digits spread over several groups, as in # ##0.0: the last group has the decimals.
        parts[numeric[0] : numeric[-1]] = []
    return ("-" if value < 0 and signed and numeric else "") + "".join(parts)


def format_colour(value: float, number_format: str) -> Colour | None:
    """The colour in which the format shows the value, if it names one. Only white is told from the others."""
    names = [token.lower() for token in _section(value, number_format)[0] if _COLOUR.fullmatch(token)]
    return None if not names else WHITE if names[0] in ("[white]", "[color2]", "[color 2]") else BLACK


def text_affixes(number_format: str) -> tuple[str, bool, str]:
    """What the format puts before a text, whether it shows the text itself, and what it puts after it."""
    sections = _sections(number_format)
    tokens = sections[3] if len(sections) > 3 else sections[-1] if "@" in sections[-1] else ["@"]
    parts = ["\0" if _is_placeholder(token) or token == "@" else _part(token, 0) for token in tokens]
    before, text, after = "".join(parts).partition("\0")
    return before, bool(text), after.replace("\0", "")


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format or "General"):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _section(value: float, number_format: str) -> tuple[list[str], bool]:
    """The tokens of the format's section for this value, and whether a minus sign is added to them."""
    sections = _sections(number_format)
    conditions = [next(filter(None, map(_CONDITION.fullmatch, section)), None) for section in sections]
    if any(conditions):
        for section, condition in zip(sections, conditions, strict=True):
            if condition is None or COMPARISONS[condition[1]](value, float(condition[2])):
                return section, True
        return ["general"], True
    if value < 0 and len(sections) > 1:
        return sections[1], False
    return sections[2 if value == 0 and len(sections) > 2 else 0], True


def _is_placeholder(token: str) -> bool:
    return token[0] in "0#?" or token.lower() == "general" or (token[0] == "." and len(token) > 1)


def _part(token: str, magnitude: float) -> str:
    if token.lower() == "general":
        whole = int(math.log10(magnitude)) + 1 if magnitude >= 1 else 1
        text = format_number(magnitude, max(_GENERAL_DIGITS - whole, 1))
        return text.rstrip("0").rstrip(".")
    if _is_placeholder(token):
        places = token.rstrip(",").partition(".")[2][:20]
        # Each comma after the digits divides by a thousand.
        scaled = magnitude / 1000 ** min(len(token) - len(token.rstrip(",")), 5)
        whole_part, _, fraction = format_number(scaled, len(places)).partition(".")
        fraction = fraction.rstrip("0").ljust(places.rfind("0") + 1, "0")
        return f"{whole_part}.{fraction}" if fraction else whole_part
    if token[0] in "[_*":
        return ""
    return token[1:-1] if token[0] == '"' else token.removeprefix("\\")
