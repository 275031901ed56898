"""Whether 1.234 in a table is about one or about a thousand."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from tablegen.read.meaning.values import undress
from tablegen.read.notation import Mark, decimal_mark, is_ambiguous
from tablegen.read.raw import RawDocument, RawTable

# Only a number with a unit counts in prose, as clauses and dates have points too.
_MEASURE = re.compile(r"(?<![\d.,])\d+[.,]\d+(?= ?(?:mm|N/|kN|‰))")
_HUNDREDS = re.compile(r"[1-9]\d\d")


@dataclass
class Marks:
    document: RawDocument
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
        in_tables = decimal_mark(text for table in self.document.tables for text in _typed(table))
        return in_tables or decimal_mark(_MEASURE.findall(self.document.text))


def _typed(table: RawTable) -> list[str]:
    return [undress(cell.text)[0] for row in table.rows for cell in row if cell.text and not cell.stored]


def _by_neighbours(table: RawTable) -> Mark | None:
    """Under 980 in its column, 1.120 counts thousands: no column has three decimals in some rows only."""
    for column in zip(*table.rows, strict=True):
        # Two of them, as one may be the length that heads the column.
        hundreds = sum(_HUNDREDS.fullmatch(cell.text) is not None for cell in column)
        doubtful = [cell.text for cell in column if not cell.stored and is_ambiguous(cell.text)]
        if hundreds > 1 and doubtful:
            return "," if "." in doubtful[0] else "."
    return None
