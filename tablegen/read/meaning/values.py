"""What one position of a table shows: a number, a dash, nothing, or something that cannot be read."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from tablegen.read.labels import label, plain, unit_kind
from tablegen.read.notation import FOOTNOTE_MARK, Mark, Number, is_ambiguous, is_dash, is_number, parse_number
from tablegen.read.raw import RawCell, RawTable

_DRESSED = re.compile(rf"([0-9][0-9.,' ]*?)(?:{FOOTNOTE_MARK}| ?([^\d.,' ].{{0,8}}))")
_NAMED = re.compile(r"([^\W\d_]{1,12})(?: ?= ?|[ _])(\d{1,4})(?: ?mm)?")
_CAP_PREFIX = re.compile(r"(?i)^(?:[^\d=≤]{0,30}[=≤]|max\.?|cap:?) ?")
# Several thicknesses repeat their sizes, but every table has half this many different ones.
_FEW_SIZES = 12


@dataclass(slots=True)
class Cell:
    """One design value: its key, what the table shows for it, and where."""

    quantity: str
    layout: str
    variant: str | None
    axes: str
    thickness: float
    width: float
    length: float | None
    source: RawTable
    table: int
    row: int
    column: int
    raw: RawCell
    state: str = "unread"
    number: Number | None = None
    reason: str | None = None

    def settle(self, state: str, number: Number | None = None, reason: str | None = None) -> None:
        self.state, self.number, self.reason = state, number, reason


@lru_cache(maxsize=8192)
def undress(text: str) -> tuple[str, str | None]:
    """The digits of a number without its name, footnote mark or unit, and the kind of that unit."""
    dressed = None if is_number(text) else _DRESSED.fullmatch(text)
    if (named := _NAMED.fullmatch(text)) and label(named[1]).dimensions in (("width",), ("length",)):
        return named[2], "size"
    if dressed is None or not is_number(dressed[1]):
        return text, None
    kind = unit_kind(dressed[2]) if dressed[2] else None
    return (text, None) if dressed[2] and kind is None else (dressed[1], kind)


def shows_number(cell: RawCell) -> bool:
    return bool(cell.text) and is_number(undress(cell.text)[0])


def is_blank(cell: RawCell) -> bool:
    return not cell.text and cell.doubt in (None, "hidden")


def number_in(cell: RawCell, unit: str, mark: Mark | None) -> Number | None:
    """The cell's number, unless it is negative or carries a unit of another kind than `unit`."""
    digits, kind = undress(cell.text)
    number = parse_number(digits, "." if cell.stored else mark) if kind in (None, unit) else None
    return number if number is not None and number.value >= 0 else None


def size_in(cell: RawCell, mark: Mark | None) -> float | None:
    """The width, length or thickness in mm that a cell of an axis gives."""
    # Nobody gives a bearing's size in thousandths of a millimetre, so 1.000 is a thousand.
    if is_ambiguous(digits := undress(cell.text)[0]):
        mark = "," if "." in digits else "."
    number = number_in(cell, "size", mark) if cell.doubt in (None, "hidden") else None
    return number.value if number is not None and number.value > 0 else None


def are_sizes(numbers: list[float]) -> bool:
    """Whether the numbers of a column without a heading can be sizes, and are no rotations or stresses."""
    return 2 * len({number for number in numbers if number.is_integer()}) >= min(len(numbers), _FEW_SIZES)


def is_rising(sizes: list[float]) -> bool:
    """The direction of an axis, which one misprint does not turn."""
    steps = [after - before for before, after in pairwise(sizes)]
    return sum(step > 0 for step in steps) >= sum(step < 0 for step in steps)


def cap_in(text: str, mark: Mark | None) -> Number | None:
    """The number in a text such as “14,0” or “σRd = 14,0 N/mm²”."""
    return number_in(RawCell(_CAP_PREFIX.sub("", plain(text))), "sigma_Rd", mark)


def read_value(cell: Cell, shown: RawCell, mark: Mark | None) -> None:
    """Settle the cell from the text that covers its position."""
    if shown.doubt:
        cell.reason = shown.doubt
    elif not shown.text:
        cell.reason = "blank"
    elif (number := number_in(shown, cell.quantity, mark)) is not None:
        cell.settle("number", number)
    elif is_dash(shown.text):
        cell.settle("withheld")
    else:
        cell.reason = "ambiguous" if is_ambiguous(undress(shown.text)[0]) else "not_a_number"
