"""Numbers and dashes as documents print them, in English or German notation."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

Mark = Literal[".", ","]

# After a number. A figure that is not raised must be set apart from it, and closed by a bracket.
FOOTNOTE_MARK = r" ?[*†‡⁽⁾⁰¹²³⁴-⁹ᵃᵇᶜᵈ]+\)?| ?\(?[a-d]\)| ?\([1-9]\)| [1-9]\)"

_DASHES = "-‐‑‒–—―−⁃﹘﹣－─━"
# Fifteen digits are all that a float holds.
_PLAIN = re.compile(r"([0-9]{0,15})(?:([.,])([0-9]{1,20}))?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\2[0-9]{3}){0,3})(?:(?!\2)([.,])([0-9]{1,20}))?")
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))


class Number(NamedTuple):
    value: float
    decimals: int  # as printed: 40,0 has one


def tidy(text: str) -> str:
    """The text without invisible characters, and with single plain spaces between its words."""
    return " ".join((text if text.isascii() else text.translate(_INVISIBLE)).split())


def is_dash(text: str) -> bool:
    """Whether the text is a dash of any kind, or a run of them."""
    text = text.strip()
    return text == "./." or (bool(text) and not text.strip(_DASHES))


def is_ambiguous(text: str) -> bool:
    """Whether the text is a number such as 1.234, which is about one in English and a thousand in German."""
    return _AMBIGUOUS.fullmatch(_unsigned(text)[1]) is not None


@lru_cache(maxsize=8192)
def parse_number(text: str, mark: Mark | None = None) -> Number | None:
    """The number that the text prints. None if it is no number, or if it is ambiguous and `mark` is None.

    `mark` is the decimal mark of the surrounding table. It settles only what the text itself leaves open.
    """
    sign, digits = _unsigned(text)
    ambiguous = _AMBIGUOUS.fullmatch(digits)
    if ambiguous and mark is None:
        return None
    if (not ambiguous or ambiguous[1] == mark) and digits and (plain := _PLAIN.fullmatch(digits)):
        whole, fraction = plain[1], plain[3] or ""
    elif grouped := _GROUPED.fullmatch(digits):
        whole, fraction = grouped[1].replace(grouped[2], ""), grouped[4] or ""
    else:
        return None
    return Number(sign * float(f"{whole or 0}.{fraction}"), len(fraction))


def is_number(text: str) -> bool:
    """Whether the text is a number in either notation."""
    return parse_number(text, ".") is not None


def decimal_mark(texts: Iterable[str]) -> Mark | None:
    """The decimal mark that the numbers among `texts` show, or None if they show none or both."""
    shown = [mark for text in texts if (mark := _mark_shown(text))]
    points = shown.count(".")
    commas = len(shown) - points
    # A few misprinted marks do not change a table's notation.
    if points > 4 * commas:
        return "."
    return "," if commas > 4 * points else None


@lru_cache(maxsize=8192)
def _mark_shown(text: str) -> Mark | None:
    number = parse_number(text)
    if number is None:
        return None
    last = max(text.rfind("."), text.rfind(","))
    if last < 0:
        return None
    # Without decimals, the separator groups thousands, and the other one is the mark.
    return "." if (text[last] == ".") == (number.decimals > 0) else ","


def _unsigned(text: str) -> tuple[int, str]:
    text = tidy(text)
    if text and text[0] in _DASHES:
        return -1, text[1:]
    return 1, text.removeprefix("+")
