"""Passages of workbooks and CSV files."""

from collections.abc import Iterator
from itertools import groupby

from tablegen.read.passages.passage import Passage
from tablegen.read.passages.rows import row_texts
from tablegen.read.passages.text import written_cell
from tablegen.read.raw import RawCell


def sheet_passages(rows: list[list[RawCell]], page: int = 1) -> Iterator[Passage]:
    """Each run of rows between empty ones is a table, unless it has one cell to a row."""
    shown = [[cell for cell in row if cell.text and cell.doubt != "hidden"] for row in rows]
    for filled, run in groupby(shown, key=bool):
        block = list(run) if filled else []
        for index, text in row_texts(
            [[cell.scripted or cell.text for cell in row] for row in block], written_cell
        ):
            first = block[index][0]
            table = id(block[0][0]) if len(block[index]) > 1 else None
            yield Passage(text, page, first.line, table=table, address=first.address)
