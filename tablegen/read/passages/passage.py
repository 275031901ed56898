"""The passage, and the notation in which every format's formulas are written.

    σ_{R,d}   S^{1,16}   N/mm^{2}     lowered and raised text, always in braces; a subscript comes first
    ((a · b)/(2 · t))                 a built-up fraction, bracketed as a whole; a printed slash stays `/`
    sqrt(8 · t)   root(3)(S)          roots
    cases(4 · S | S ≤ 5 ;; 20 | S > 5)   the rows behind a tall brace, as in `min cases(4 · S ;; 14)`
    S > 6,25 | R_{⊥d} = 33,9          the cells of a table's row

Numbers, brackets and signs are as printed. Letters in a mathematical style are plain letters.
"""

from dataclasses import dataclass, field
from itertools import pairwise

from tablegen.read.raw import Box

CELL_BREAK = " | "
CASE_BREAK = " ;; "
# Stands where something is printed that has no certain reading.
UNKNOWN = "\N{REPLACEMENT CHARACTER}"


@dataclass(frozen=True, slots=True)
class Passage:
    """A paragraph, a heading, a displayed formula, or a row of a table."""

    text: str
    page: int = 1
    line: int | None = None  # in a text or HTML file; in a workbook, the row
    clause: str = ""  # the number of the nearest numbered heading above, such as "2.1.1"
    heading: bool = False
    table: int | None = None  # the same for all rows of one table
    address: str | None = None  # in a workbook
    boxes: tuple[Box | None, ...] = field(default=(), repr=False)  # on a page, one for each character
    turn: int = 0  # quarter turns clockwise from upright
    # For one that an erratum has put right: what it was before, and where the slip stood in that.
    slip: "tuple[Passage, int, int] | None" = field(default=None, repr=False, compare=False)

    @property
    def doubt(self) -> bool:
        return UNKNOWN in self.text

    @property
    def box(self) -> Box | None:
        return self.box_of(0, len(self.text))

    def box_of(self, start: int, end: int) -> Box | None:
        """Where `text[start:end]` is printed."""
        boxes = [box for box in self.boxes[start:end] if box]
        if not boxes:
            return None
        x0, top, x1, bottom = zip(*boxes, strict=True)
        return Box(min(x0), min(top), max(x1), max(bottom))

    def parts_of(self, start: int, end: int) -> list[Box]:
        """The same, with a box for each cell, and for each line that upright text runs over."""
        placed = [(index, box) for index, box in enumerate(self.boxes[start:end], start) if box]
        breaks = [
            index
            for (last, before), (index, box) in pairwise(placed)
            if CELL_BREAK in self.text[last:index] or (box.x1 < before.x0 and not self.turn)
        ]
        return [box for part in pairwise([start, *breaks, end]) if (box := self.box_of(*part))]
