"""Rounding as datasheets do it, and numbers as people write them."""

import math
import re
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from typing import Literal

Language = Literal["en", "de"]
Rounding = Literal["half-up", "down"]

LANGUAGES: tuple[Language, ...] = ("en", "de")
DECIMAL_MARK: dict[Language, str] = {"en": ".", "de": ","}

# Binary arithmetic turns the tie 11.25 into 11.249999999999998. Twelve digits restore it.
SIGNIFICANT_DIGITS = 12

_MODES = {"half-up": ROUND_HALF_UP, "down": ROUND_DOWN}
_ROOM_FOR_ANY_FLOAT = Context(prec=400)
_TYPED = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def settle(value: float) -> float:
    """The value without its binary noise, so that a tie or a limit is met exactly."""
    return float(f"{value:.{SIGNIFICANT_DIGITS}g}")


def round_printed(value: float, decimals: int, rounding: Rounding = "half-up") -> float:
    """The value as a datasheet prints it: 11.25 becomes 11.3."""
    if not math.isfinite(value):
        return value
    exact = Decimal(f"{value:.{SIGNIFICANT_DIGITS}g}")
    return float(exact.quantize(Decimal(1).scaleb(-decimals), _MODES[rounding], _ROOM_FOR_ANY_FLOAT))


def format_number(value: float, decimals: int | None = None, lang: Language = "en") -> str:
    """The value with the language's decimal mark. Without `decimals`, with as many as it needs, up to six."""
    if decimals is None:
        text = f"{round_printed(value, 6):.6f}".rstrip("0").rstrip(".")
    else:
        text = f"{round_printed(value, decimals):.{decimals}f}"
    if float(text) == 0:
        text = text.removeprefix("-")
    return text.replace(".", DECIMAL_MARK[lang])


def parse_typed(text: str) -> float | None:
    """A finite number typed with a decimal point or comma and no thousands separator, or None."""
    plain = text.strip().replace("−", "-")
    if not _TYPED.fullmatch(plain):
        return None
    value = float(plain.replace(",", "."))
    return value if math.isfinite(value) else None


def may_be_thousands(text: str) -> bool:
    """1.200 kN is twelve hundred to a German. Taken as 1.2, it would pass any check."""
    return bool(_MAYBE_THOUSANDS.fullmatch(text.strip()))


def excess(printed: float | None, right: float | None) -> float:
    """By how many per cent the printed value is too high; negative where it is too low."""
    return 0.0 if printed is None or right is None else 100 * (printed / right - 1) if right else 100.0
