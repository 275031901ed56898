"""Tables set with spaces, as `pdftotext -layout` and fixed-width reports give them."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from pathlib import Path
from statistics import median
from typing import NamedTuple

from tablegen.read.formats.blocks import Block, rectangle
from tablegen.read.notation import is_dash, is_number, tidy
from tablegen.read.raw import Origin, RawCell

_CHUNK = re.compile(r"\S+(?:\s\S+)*")
_THOUSANDS = re.compile(r"\d{1,2}\s\d{3}(?:[.,]\d+)?")
# Characters by which a text may miss its column: a short number centred under a long one still touches it.
_SLACK = 2
# No table is this wide, and the search for a text's column is not linear in their number.
_MOST_COLUMNS = 500


class Chunk(NamedTuple):
    start: int
    end: int
    text: str


class Line(NamedTuple):
    number: int
    chunks: list[Chunk]

    @property
    def values(self) -> int:
        return sum(_is_value(chunk.text) for chunk in self.chunks)

    @property
    def text(self) -> str:
        return " ".join(chunk.text for chunk in self.chunks)


def split_aligned(texts: list[tuple[int, str]], origin: Origin, path: Path) -> Iterator[Block]:
    """The tables and the lines of prose among numbered lines."""
    lines = [Line(number, _chunks(text)) for number, text in texts if text.strip() and not _is_rule(text)]
    columns: list[Chunk] = []
    for block in _blocks(lines):
        start, end = _table_extent(block)
        rows = block[start:end]
        if len(rows) < 2 or not any(map(_is_body, rows)):
            yield from (line.text for line in block)
            continue
        # Rows without a header may lack whole columns, which the table before them still has.
        if not (_is_value(rows[0].chunks[0].text) and _keep_to(rows, columns)):
            columns = _columns([line for line in rows if line.values])
        yield from (line.text for line in block[:start])
        yield rectangle(_gathered([_row(line, columns) for line in rows]), origin, path)
        yield from (line.text for line in block[end:])


def _blocks(lines: list[Line]) -> Iterator[list[Line]]:
    """Runs of lines that may be one table, and single lines that are none."""
    block: list[Line] = []
    for line in lines:
        if block and _is_body(block[-1]) and _ends_table(line, block[-1]):
            yield block
            block = []
        if 1 < len(line.chunks) <= _MOST_COLUMNS or (len(line.chunks) == 1 and _belongs(line, block)):
            block.append(line)
        else:
            yield from (block, [line])
            block = []
    yield block


def _is_rule(text: str) -> bool:
    return not text.strip("-=_+─ ") and re.search(r"[-=_─]{4}", text) is not None


def _is_value(text: str) -> bool:
    return is_number(text) or is_dash(text)


def _is_body(line: Line) -> bool:
    return line.values * 2 > len(line.chunks)


def _ends_table(line: Line, previous: Line) -> bool:
    """Words after the rows end the table, unless they label the very next row of values."""
    if _is_value(line.chunks[0].text) and _is_body(line):
        return False
    return line.values < 2 or line.number > previous.number + 1


def _belongs(line: Line, block: list[Line]) -> bool:
    """A text alone on its line may be part of a table if it is a number, or indented under other headings."""
    return line.values > 0 or (bool(block) and line.chunks[0].start > 0)


def _chunks(text: str) -> list[Chunk]:
    """Texts set apart by two spaces. Between the numbers at a text's end, one space is enough."""
    chunks = []
    for match in _CHUNK.finditer(text.replace("\f", "").expandtabs()):
        words = list(re.finditer(r"\S+", match[0]))
        head = len(words)
        while head and _is_value(words[head - 1][0]):
            head -= 1
        if _THOUSANDS.fullmatch(match[0]) or len(words) - head < (3 if head else 2):
            head = len(words)
        spans = [(0, words[head - 1].end())] if head else []
        for start, end in spans + [word.span() for word in words[head:]]:
            chunks.append(Chunk(match.start() + start, match.start() + end, tidy(match[0][start:end])))
    return chunks


def _table_extent(block: list[Line]) -> tuple[int, int]:
    """A number that stands apart above or below the rows is a page number, or the cap."""
    start, end = 0, len(block)
    while end - start > 1 and _stands_apart(block[end - 1], block[end - 2]):
        end -= 1
    while end - start > 1 and _stands_apart(block[start], block[start + 1]):
        start += 1
    return start, end


def _keep_to(lines: list[Line], columns: list[Chunk]) -> bool:
    chunks = (chunk for line in lines for chunk in line.chunks)
    return all(any(_distance(chunk, column)[0] < 0 for column in columns) for chunk in chunks)


def _stands_apart(line: Line, neighbour: Line) -> bool:
    return len(line.chunks) == line.values == 1 and abs(line.number - neighbour.number) > 1


def _distance(chunk: Chunk, column: Chunk) -> tuple[int, int]:
    gap = max(chunk.start - column.end, column.start - chunk.end, -1)
    return gap, abs(chunk.start + chunk.end - column.start - column.end)


def _nearest(chunk: Chunk, columns: list[Chunk]) -> int:
    return min(range(len(columns)), key=lambda index: _distance(chunk, columns[index]))


def _columns(body: list[Line]) -> list[Chunk]:
    """The texts of the fullest line, and those of other lines that stand clear of them."""
    fullest, *others = sorted(body, key=lambda line: (-len(line.chunks), -line.values))
    columns = list(fullest.chunks)
    spaces = [right.start - left.end for left, right in pairwise(columns)]
    slack = max(_SLACK, median(spaces or [0]) / 2)
    for line in others:
        clear = [c for c in line.chunks if all(_distance(c, column)[0] > slack for column in columns)]
        columns += clear[: _MOST_COLUMNS - len(columns)]
    return sorted(columns)


def _row(line: Line, columns: list[Chunk]) -> list[RawCell]:
    row = [RawCell(line=line.number) for _ in columns]
    crowded = False
    for chunk in line.chunks:
        cell = row[_nearest(chunk, columns)]
        crowded = crowded or (bool(cell.text) and _is_value(chunk.text))
        cell.text = f"{cell.text} {chunk.text}".strip()
    if crowded:
        for cell in row:
            cell.doubt = "misaligned"
    return row


def _gathered(rows: list[list[RawCell]]) -> list[list[RawCell]]:
    """Join again the rows that pdftotext writes a column at a time where a large label stands beside them.

    Such a piece begins in the column after the one in which its row ended. The last pieces may be fewer
    than the rows, as a staircase's upper rows are the longer ones.
    """
    gathered: list[list[RawCell]] = []
    scattered = 0
    for first, group in groupby(rows, key=lambda row: _extent(row)[0]):
        pieces = list(group)
        count = max(scattered, len(pieces))
        owners = gathered[-count:][: len(pieces)]
        if 1 < count <= len(gathered) and all(_extent(owner)[1] == first - 1 for owner in owners):
            for owner, piece in zip(owners, pieces, strict=True):
                owner[first:] = piece[first:]
            scattered = count
        else:
            gathered += pieces
            scattered = 0
    return gathered


def _extent(row: list[RawCell]) -> tuple[int, int]:
    filled = [index for index, cell in enumerate(row) if cell.text]
    return filled[0], filled[-1]
