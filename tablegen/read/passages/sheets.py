"""Passages of workbooks and CSV files."""

from collections.abc import Iterator
from itertools import groupby

from tablegen.read.passages.passage import Passage
from tablegen.read.passages.rows import row_texts
from tablegen.read.passages.text import written_cell
from tablegen.read.raw import RawCell


def sheet_passages(rows: list[list[RawCell]], page: int = 1) -> Iterator[Passage]:
    """Each run of rows between empty ones is a table, but for its rows of one cell."""
    shown = ({n: cell for n, cell in enumerate(row) if cell.text and cell.doubt != "hidden"} for row in rows)
    for filled, run in groupby(shown, key=bool):
        block = list(run) if filled else []
        columns = sorted({column for row in block if len(row) > 1 for column in row})
        texts = [
            [row[n].scripted or row[n].text if n in row else "" for n in (columns if len(row) > 1 else row)]
            for row in block
        ]
        for index, text in row_texts(texts, written_cell):
            first = block[index][min(block[index])]
            table = id(block[0][min(block[0])]) if len(block[index]) > 1 else None
            yield Passage(text, page, first.line, table=table, address=first.address)
