"""Tables set with spaces, as `pdftotext -layout` and fixed-width reports give them."""

import re
from collections.abc import Iterator
from pathlib import Path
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
    block: list[Line] = []
    for line in lines:
        in_body = bool(block) and _is_body(block[-1])
        if (in_body and not _is_body(line) and line.values < 2) or (in_body and not _is_value(line.chunks[0].text) and line.number > block[-1].number + 1):
            yield from _finish(block, origin, path)
            block = []
        if 1 < len(line.chunks) <= _MOST_COLUMNS or (block and len(line.chunks) == 1 and _belongs(line)):
            block.append(line)
        else:
            yield from _finish(block, origin, path)
            block = []
            yield line.text
    yield from _finish(block, origin, path)


def _is_rule(text: str) -> bool:
    return not text.strip("-=_+─ ") and re.search(r"[-=_─]{4}", text) is not None


def _is_value(text: str) -> bool:
    return is_number(text) or is_dash(text)


def _is_body(line: Line) -> bool:
    return line.values * 2 > len(line.chunks)


def _belongs(line: Line) -> bool:
    """A text alone on its line is part of the table if it is a number or indented."""
    return line.values > 0 or line.chunks[0].start > 0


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


def _finish(block: list[Line], origin: Origin, path: Path) -> Iterator[Block]:
    body = [line for line in block if _is_body(line)]
    if len(block) < 2 or not any(len(line.chunks) > 1 for line in body):
        yield from (line.text for line in block)
        return
    columns = _columns(body)
    yield rectangle([_row(line, columns) for line in block], origin, path)


def _distance(chunk: Chunk, column: Chunk) -> tuple[int, int]:
    gap = max(chunk.start - column.end, column.start - chunk.end, -1)
    return gap, abs(chunk.start + chunk.end - column.start - column.end)


def _nearest(chunk: Chunk, columns: list[Chunk]) -> int:
    return min(range(len(columns)), key=lambda index: _distance(chunk, columns[index]))


def _columns(body: list[Line]) -> list[Chunk]:
    """The texts of the fullest line, and those of other lines that stand clear of them."""
    columns: list[Chunk] = []
    for line in sorted(body, key=lambda line: (-len(line.chunks), -line.values)):
        clear = [c for c in line.chunks if all(_distance(c, column)[0] > _SLACK for column in columns)]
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
