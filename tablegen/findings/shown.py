"""What a document shows in one place, in a table of any kind. `lint` and `diff` start here."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tablegen.read.document import Document
from tablegen.read.labelled.figures import Reading
from tablegen.read.labelled.model import Block, Value
from tablegen.read.raw import Gap

_FEET = re.compile(r"(\d\d?)(?: ?['′’] ?-?|[-–]) ?(1[01]|0?\d) ?(?:[\"″”]|'')?")


class Shown(NamedTuple):
    """What a document shows in one place."""

    state: str  # number, cap, withheld, unread, or text in a table that is no bearing table
    printed: float | None
    decimals: int | None
    text: str
    reason: str | None  # why it is unread
    table: int
    row: int
    column: int
    origin: str
    page: int | None
    line: int | None
    address: str | None

    @property
    def claim(self) -> float | str:
        """Equal for 40 and 40,0, and for a blank cap and a printed one."""
        if self.printed is not None:
            return self.printed
        return self.text.casefold() if self.state == "text" else self.state


def readings(values: Sequence[Value]) -> list[Reading | None]:
    """The values' numbers. Feet count in inches, and 12-6 is feet and inches where many values look so."""
    feet = [_FEET.fullmatch(value.text) for value in values]
    in_feet = 3 * sum(map(bool, feet)) > sum(bool(value.text) for value in values)
    found = []
    for value, match in zip(values, feet, strict=True):
        number = value.number
        if number and number.unit == "ft" and "ft" not in value.text:
            number = Reading(round(12 * number.value, 9), 0, 12 * number.step, "in")
        elif match and in_feet and not value.cell.doubt:
            number = Reading(12.0 * int(match[1]) + int(match[2]), 0, 1, "in")
        found.append(number)
    return found


def is_in_feet(text: str) -> bool:
    """Whether the text gives feet. Its number is then in inches."""
    return _FEET.fullmatch(text) is not None or re.match(r"[\d.]+ ?['′’](?!['′’]|\d{3})", text) is not None


def show(value: Value, number: Reading | None) -> Shown:
    cell, source = value.cell, value.row.source
    state = "number" if number else value.state.replace("dash", "withheld")
    printed, decimals = number[:2] if number else (None, None)
    where = (*value.place, source.origin, source.page, cell.line, cell.address)
    return Shown(state, printed, decimals, cell.text, cell.doubt, *where)


def whole_tables(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Each block with those that take up its rows."""
    tables: dict[Block, list[Block]] = {}
    for block in blocks:
        tables[block] = tables.get(block.continues or block, [])
        tables[block].append(block)
    return (table for block, table in tables.items() if block is table[0])


def unread_gaps(document: Document) -> list[Gap]:
    """The parts that became no raw table. That a table is no bearing table does not matter here."""
    return [gap for gap in document.gaps if not gap.message.key.startswith("coverage.")]
