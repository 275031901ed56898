"""What a cell's text is, by its characters alone: a number, a figure such as 2x6, a filler or words."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from tablegen.read.notation import FOOTNOTE_MARK, Mark, decimal_mark, is_ambiguous, is_number, parse_number
from tablegen.read.raw import RawCell, RawTable

_VULGAR = re.compile("[¼-¾⅐-⅞]")
_PRIMES = str.maketrans("’′‘”″“⁄−–‑", "'''\"\"\"/---")
_FRACTION = r"(?:(\d{1,3})[ -])?(\d\d?)/(2|4|8|16|32|64)(?!\d)"
_INCHES = rf"(?:{_FRACTION}|(\d{{1,3}}(?:\.\d+)?))"
_IMPERIAL = re.compile(rf"(?:(\d{{1,3}}(?:\.\d+)?) ?'(?: ?-? ?(?=\d))?)?(?:{_INCHES} ?(\"|'')?)?")
_FOOTNOTE = re.compile(rf"(?<=[\d\"'])(?:{FOOTNOTE_MARK})+$")
_SUFFIXED = re.compile(r"([-−+]?[0-9][0-9.,' ]*?) ?(?![^\W\d]{5})([^\d.,' /x×+-][^\d ]{0,7}[23]?)")
_NUMERAL = re.compile(rf"(?:\d+' ?-? ?)?{_FRACTION}\"?|\d+'(?: ?-? ?\d+\")?|\d+(?:[.,]\d+)*\"?")
_FIGURE = re.compile(r"[≤≥<>±~≈Øø⌀(*/ -]{0,3}\d(?!.*[^\W\d_]{4})")
# Only a number with a unit counts in prose, as clauses and dates have points too.
_MEASURE = re.compile(r"(?<![\d.,])\d+[.,]\d+(?= ?(?:mm|N/|kN|‰))")
_HUNDREDS = re.compile(r"[1-9]\d\d")


class Kind(Enum):
    BLANK = 0
    FILLER = 1  # a dash, a star, or ink that gave no text
    NUMBER = 2
    FIGURE = 3  # digits that are not one number: 2x6, 1.5/3.5, ≤10', or a misprint
    WORD = 4


NUMERIC = (Kind.NUMBER, Kind.FIGURE)


class Reading(NamedTuple):
    value: float  # 6'-3" is 6.25 ft, and 3 1/8" is 3.125 in
    decimals: int
    step: float  # of the last printed place
    unit: str  # what follows the number in its cell


def kind_of(cell: RawCell) -> Kind:
    if cell.text:
        return _kind(cell.text)
    return Kind.BLANK if cell.doubt in (None, "hidden") else Kind.FILLER


def is_blank(cell: RawCell) -> bool:
    return not cell.text and cell.doubt in (None, "hidden")


@lru_cache(maxsize=16384)
def _kind(text: str) -> Kind:
    if read_number(text, "."):
        return Kind.NUMBER
    if not any(map(str.isalnum, text)) and text[0] not in "[(":
        return Kind.FILLER
    return Kind.FIGURE if _FIGURE.match(_spelt(text)) else Kind.WORD


def _spelt(text: str) -> str:
    """The text with plain primes and strokes, and 3⅛ as 3 1/8."""
    if text.isascii():
        return text
    text = _VULGAR.sub(lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
    return text.translate(_PRIMES).replace("- ", "-").replace("  ", " ").strip()


@lru_cache(maxsize=16384)
def undress(text: str) -> tuple[str, str]:
    """A number's own characters, and the unit after them. A footnote mark is dropped."""
    bare = text if is_number(text) else _FOOTNOTE.sub("", text)
    suffixed = None if is_number(bare) or _VULGAR.search(bare) else _SUFFIXED.fullmatch(bare)
    return (suffixed[1], suffixed[2]) if suffixed and is_number(suffixed[1]) else (bare, "")


@lru_cache(maxsize=16384)
def read_number(text: str, mark: Mark | None) -> Reading | None:
    """The one number that the text prints. `mark` is the decimal mark, which settles 1.234."""
    if (number := parse_number(text, mark)) is not None:
        return Reading(*number, 10.0**-number.decimals, "")
    if imperial := _imperial(_FOOTNOTE.sub("", _spelt(text))):
        return imperial
    digits, unit = undress(text)
    number = parse_number(digits, mark)
    return None if number is None else Reading(*number, 10.0**-number.decimals, unit)


def _imperial(text: str) -> Reading | None:
    match = _IMPERIAL.fullmatch(text)
    if not match:
        return None
    feet, whole, above, below, plain, sign = match.groups()
    # A fraction is in its lowest terms: 2/4 and 9/4 are pairs of numbers.
    if not (feet or above or sign) or (above and (int(above) > int(below) or int(above) % 2 == 0)):
        return None
    decimals = len((plain or feet or "").partition(".")[2])
    inches = float(plain or whole or 0) + (int(above) / int(below) if above else 0)
    step = 1 / int(below) if above else 10.0**-decimals
    if feet:
        return Reading(float(feet) + inches / 12, decimals, step / 12 if plain or above else step, "ft")
    return Reading(inches, decimals, step, "in" if sign else "")


@lru_cache(maxsize=8192)
def numerals(text: str, mark: Mark | None = ".") -> tuple[str, tuple[float, ...]]:
    """The text with # for each number in it, and those numbers."""
    if (whole := read_number(text, mark)) is not None:
        return f"# {whole.unit}".strip(), (whole.value,)
    found = [read_number(match[0], mark) for match in _NUMERAL.finditer(_spelt(text))]
    return _NUMERAL.sub("#", _spelt(text)), tuple(number.value for number in found if number)


def is_rising(numbers: Sequence[float]) -> bool:
    """The direction of an axis, which one misprint does not turn."""
    steps = [after - before for before, after in pairwise(numbers)]
    return sum(step > 0 for step in steps) >= sum(step < 0 for step in steps)


def restarts(texts: Sequence[str]) -> list[int]:
    """The places at which a sequence of labels begins again: names repeat, or numbers start over."""
    parts = [(place, *numerals(text)) for place, text in enumerate(texts) if text]
    scale = [(place, found[0]) for place, form, found in parts if len(found) == 1 and form == parts[0][1]]
    if not parts or parts[0][2] == () or len(scale) * 4 < len(parts) * 3:
        return _repeats(texts)
    sign = 1 if is_rising([number for _, number in scale]) else -1
    numbers = [sign * number for _, number in scale]
    # Both neighbours must agree, as one number may be a misprint.
    return [
        scale[at][0]
        for at in range(2, len(numbers))
        if numbers[at] < numbers[at - 1]
        and numbers[at] <= numbers[at - 2]
        and (
            numbers[at + 1] <= numbers[at - 1] or numbers[at] in numbers[:at] if at + 1 < len(numbers) else 1
        )
    ]


def _repeats(texts: Iterable[str]) -> list[int]:
    starts: list[int] = []
    seen: set[str] = set()
    for place, text in enumerate(texts):
        if text in seen:
            starts.append(place)
            seen = set()
        seen |= {text} - {""}
    return starts


@dataclass
class Marks:
    """Whether 1.234 in a table is about one or about a thousand."""

    tables: Sequence[RawTable]
    prose: str
    _known: dict[int, Mark | None] = field(default_factory=dict)

    def of(self, table: RawTable) -> Mark | None:
        """The decimal mark that the table shows, or else the document. None where it settles nothing."""
        if id(table) not in self._known:
            texts = _typed(table)
            # 1.333 beside 1,400 cannot both be settled by one mark.
            matters = len({"." in text for text in set(texts) if is_ambiguous(text)}) == 1
            mark = (_by_neighbours(table) or decimal_mark(texts) or self._overall) if matters else None
            self._known[id(table)] = mark
        return self._known[id(table)]

    @cached_property
    def _overall(self) -> Mark | None:
        in_tables = decimal_mark(text for table in self.tables for text in _typed(table))
        return in_tables or decimal_mark(_MEASURE.findall(self.prose))


def _typed(table: RawTable) -> list[str]:
    texts = (cell.text for row in table.rows for cell in row if not cell.stored)
    return [undress(text)[0] for text in texts if "." in text or "," in text]


def _by_neighbours(table: RawTable) -> Mark | None:
    """Under 980 in its column, 1.120 counts thousands: no column has three decimals in some rows only."""
    for column in zip(*table.rows, strict=True):
        # Two of them, as one may be the number that heads the column.
        hundreds = sum(_HUNDREDS.fullmatch(cell.text) is not None for cell in column)
        doubtful = [cell.text for cell in column if not cell.stored and is_ambiguous(cell.text)]
        if hundreds > 1 and doubtful and decimal_mark(cell.text for cell in column) not in tuple(doubtful[0]):
            return "," if "." in doubtful[0] else "."
    return None
