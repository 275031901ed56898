"""The rows of tables as passages, and which rows are a table's body of values and so no passage."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from tablegen.read.notation import is_dash, is_number
from tablegen.read.passages.passage import CELL_BREAK, Passage
from tablegen.read.passages.spelling import RELATION

# A table with fewer numbers than this may be a list of limits or thicknesses.
BODY_NUMBERS = 20
BODY_ROWS = 3
# A table with more rows than this is a list of records, whatever words they hold.
LIST_ROWS = 200
# Parts the lines of one cell.
LINE_BREAK = "  "

_SIGN = re.compile(rf"{RELATION.pattern}|\$")
_FIGURES = re.compile(r"(?<![{\d.,])[0-9]+(?:[.,][0-9]+)*")
_WORDED = re.compile(r"[^\W\d_]{2}")


def body_rows(rows: Sequence[Sequence[str]]) -> set[int]:
    """The rows of a large table of numbers that state nothing in words or signs, but for a label."""
    counts = {}
    for index, row in enumerate(rows):
        others = [text for text in row if text and not is_number(text)]
        numbers = sum(map(bool, row)) - len(others)
        if all(map(is_dash, others)) or (
            numbers > 1 and _is_bare(row, others, is_list=len(rows) > LIST_ROWS)
        ):
            counts[index] = numbers
    is_large = sum(counts.values()) >= BODY_NUMBERS and sum(map(bool, counts.values())) >= BODY_ROWS
    return set(counts) if is_large else set()


def _is_bare(row: Sequence[str], others: list[str], *, is_list: bool) -> bool:
    text = " ".join(others[others[0] == next(filter(None, row)) :])
    return not _SIGN.search(others[0] + text) and (is_list or not _WORDED.search(text))


def figures(text: str) -> tuple[str, ...]:
    return tuple(_FIGURES.findall(text))


def is_among(passage: Passage, rows: set[tuple[str, ...]]) -> bool:
    """Whether it is a table's row with one of these rows' figures, after those of a tall cell at most."""
    if passage.table is None or "=" in passage.text:
        return False
    own = figures(passage.text)
    return any(own[start:] in rows for start in (0, 1) if len(own) > start + 1)


def cell_break(left: str, right: str) -> str:
    """What parts two cells. Tables also serve to align the two sides of an equation."""
    if " = " in left and re.match(r"=\S", right):
        return CELL_BREAK  # an equation that goes on would keep its spacing
    is_aligned = (
        left and right and (right[0] == "=" or left[-1] == "=" or any(map(RELATION.fullmatch, (left, right))))
    )
    return " " if is_aligned else CELL_BREAK


def row_texts(rows: Sequence[Sequence[str]], spell: Callable[[str], str] = str) -> Iterator[tuple[int, str]]:
    """Each row that says something, with its index."""
    body = body_rows(rows)
    for index, row in enumerate(rows):
        cells = [] if index in body else list(map(spell, row))
        if any(cells):
            last = max(column for column, text in enumerate(cells) if text)
            yield (
                index,
                cells[0] + "".join(cell_break(*pair) + pair[1] for pair in pairwise(cells[: last + 1])),
            )
