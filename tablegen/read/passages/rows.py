"""The rows of tables as passages, and which rows are a table's body of values and so no passage."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from tablegen.read.notation import is_dash, is_number
from tablegen.read.passages.passage import CELL_BREAK
from tablegen.read.passages.spelling import RELATION

# A table with fewer numbers than this may be a list of limits or thicknesses.
BODY_NUMBERS = 20
BODY_ROWS = 3
# Parts the lines of one cell.
LINE_BREAK = "  "

_WORDED = re.compile(r"[^\W\d_]{2}")


def body_rows(rows: Sequence[Sequence[str]]) -> set[int]:
    """The rows of a large table of numbers that hold nothing but numbers, after a label at most."""
    counts = {}
    for index, row in enumerate(rows):
        filled = [text for text in row if text]
        numbers = sum(map(is_number, filled))
        if all(is_number(text) or is_dash(text) for text in filled) or (numbers > 1 and _is_bare(filled)):
            counts[index] = numbers
    is_large = sum(counts.values()) >= BODY_NUMBERS and sum(map(bool, counts.values())) >= BODY_ROWS
    return set(counts) if is_large else set()


def _is_bare(texts: list[str]) -> bool:
    return not RELATION.search("".join(texts)) and not _WORDED.search(" ".join(texts[1:]))


def cell_break(left: str, right: str) -> str:
    """What parts two cells. Tables also serve to align the two sides of an equation."""
    is_aligned = (
        left and right and (right[0] == "=" or left[-1] == "=" or any(map(RELATION.fullmatch, (left, right))))
    )
    return " " if is_aligned else CELL_BREAK


def row_texts(rows: Sequence[Sequence[str]]) -> Iterator[tuple[int, str]]:
    """Each row that says something, with its index."""
    body = body_rows(rows)
    for index, row in enumerate(rows):
        if index not in body and any(row):
            last = max(column for column, text in enumerate(row) if text)
            yield index, row[0] + "".join(cell_break(*pair) + pair[1] for pair in pairwise(row[: last + 1]))
