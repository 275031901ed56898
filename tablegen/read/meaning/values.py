"""One cell of a design table, and what its position shows: a number, a dash, nothing, or something unread."""

import re
from dataclasses import dataclass, replace

from tablegen.read.labelled.figures import undress
from tablegen.read.labelled.model import Row
from tablegen.read.labels import plain, unit_kind
from tablegen.read.notation import Mark, Number, is_ambiguous, is_dash, parse_number
from tablegen.read.raw import RawCell

_CAP_PREFIX = re.compile(r"(?i)^(?:[^\d=≤]{0,30}[=≤]|max\.?|cap:?) ?")
_BOTH_WAYS = re.compile(r"(?:±|\+/?[-−]) ?")
_EQUALS = {"MPa": "N/mm²", "mrad": "‰"}


@dataclass(slots=True)
class Cell:
    """One design value: its key, what the table shows for it, and where."""

    quantity: str
    layout: str
    variant: str | None
    axes: str
    thickness: float | None
    width: float | None
    length: float | None
    diameter: float | None
    conditions: str | None
    unit: str
    concept: str | None
    row: Row
    position: int
    state: str = "unread"
    number: Number | None = None
    reason: str | None = None

    def settle(self, state: str, number: Number | None = None, reason: str | None = None) -> None:
        self.state, self.number, self.reason = state, number, reason


def number_in(cell: RawCell, unit: str, mark: Mark | None) -> Number | None:
    """The cell's number, unless it carries another unit than `unit`."""
    digits, written = undress(cell.text)
    if written and written != unit:
        own = unit_kind(written) or written
        if _EQUALS.get(own, own) != _EQUALS.get(unit, unit):
            return None
    return parse_number(digits, "." if cell.stored else mark)


def cap_in(text: str, mark: Mark | None) -> Number | None:
    """The number in a text such as “14,0” or “σRd = 14,0 N/mm²”."""
    cap = number_in(RawCell(_CAP_PREFIX.sub("", plain(text))), "N/mm²", mark)
    return cap if cap and cap.value >= 0 else None


def _one_way(shown: RawCell, quantity: str) -> RawCell:
    """A deformation or a rotation that is allowed in both directions, as in ± 4,8, is its amount."""
    found = _BOTH_WAYS.match(shown.text) if quantity in ("u", "alpha") else None
    return replace(shown, text=shown.text[found.end() :]) if found else shown


def read_value(cell: Cell, *, signed: bool) -> None:
    """Settle the cell from the text that covers its position."""
    shown, mark = cell.row.shown[cell.position], cell.row.mark
    is_merged = (
        shown.row_span * shown.column_span > 1 and cell.length is not None and cell.quantity == "sigma_Rd"
    )
    if shown.doubt:
        cell.reason = shown.doubt
    elif not shown.text:
        cell.reason = "blank"
    elif is_merged and (cap := cap_in(shown.text, "." if shown.stored else mark)):
        cell.settle("cap", cap)
    elif (number := number_in(_one_way(shown, cell.quantity), cell.unit, mark)) is not None and (
        signed or number.value >= 0
    ):
        cell.settle("number", number)
    elif is_dash(shown.text):
        cell.settle("withheld")
    else:
        cell.reason = "ambiguous" if is_ambiguous(undress(shown.text)[0]) else "not_a_number"
