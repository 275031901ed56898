"""Rows and lines to tables with their captions, for formats in which nothing marks where a table ends."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.read.formats.runs import line_of
from tablegen.read.labels import label
from tablegen.read.notation import is_dash, is_number, parse_number
from tablegen.read.raw import Origin, RawCell, RawDocument, RawTable

Block = str | RawTable  # a line of prose, or a table
Row = list[RawCell]

_HEADING_ROWS = 3
# A table's row labels are in its first few columns, and begin within this many entries.
_LABEL_COLUMNS, _LABEL_ROWS = 3, 20
_DECIMAL = re.compile(r"\d+[.,]\d")


def assemble(blocks: Iterable[Block]) -> RawDocument:
    """A document in which each table knows the lines above and below it."""
    tables: list[RawTable] = []
    runs: list[list[str]] = [[]]
    for block in blocks:
        if isinstance(block, RawTable):
            tables.append(block)
            runs.append([])
        elif block:
            runs[-1].append(block)
    for table, (above, below) in zip(tables, pairwise(runs), strict=True):
        table.above, table.below = tuple(above), tuple(below)
    return RawDocument(tables, "\n".join(line for run in runs for line in run))


def rectangle(rows: list[Row], origin: Origin, path: Path) -> RawTable:
    """A table of rows of equal length, without empty columns at its right."""
    width = max((index + 1 for row in rows for index, cell in enumerate(row) if _filled(cell)), default=1)
    if width * len(rows) > limits.CELLS_READ:
        raise ReadError("read.too_many_cells", file=path, limit=limits.CELLS_READ)
    for row in rows:
        line = row[0].line if row else None
        row[width:] = []
        row.extend(RawCell(line=line) for _ in range(width - len(row)))
    return RawTable(rows, origin)


def split_sheet(rows: list[Row], origin: Origin, path: Path) -> Iterator[Block]:
    """The tables and the lines of prose among the rows of a sheet."""
    for side in _side_by_side(rows):
        for block in _stacked(side, origin, path):
            parts = [] if isinstance(block, str) else _side_by_side(block.rows)
            if len(parts) > 1:
                yield from (inner for part in parts for inner in _stacked(part, origin, path))
            else:
                yield block


def _side_by_side(rows: list[Row]) -> list[list[Row]]:
    """The parts between empty columns, where each has row labels of its own."""
    used = {
        column
        for row in rows
        for index in _filled_columns(row)
        for column in range(index, index + row[index].column_span)
    }
    starts = [column for column in sorted(used) if column - 1 not in used]
    if len(starts) < 2:
        return [rows]
    ends = [*starts[1:], max(used) + 1]
    own = [
        start for start, end in zip(starts, ends, strict=True) if end - start > 2 and _has_labels(rows, start)
    ]
    if len(own) < 2:
        return [rows]
    return [[row[start:end] for row in rows] for start, end in pairwise([0, *own[1:], ends[-1]])]


def _has_labels(rows: list[Row], start: int) -> bool:
    """Whether one of the first columns is headed by a size, and has sizes under that heading."""
    for column in range(start, start + _LABEL_COLUMNS):
        texts = [row[column].text for row in rows if column < len(row) and row[column].text][:_LABEL_ROWS]
        for index, text in enumerate(texts):
            below = [other for other in texts[index + 1 :] if other[0].isdigit()][:3]
            if label(text).dimensions and len(below) == 3 and not any(map(_DECIMAL.match, below)):
                return True
    return False


def _stacked(rows: list[Row], origin: Origin, path: Path) -> Iterator[Block]:
    used = [(number, row, filled) for number, row in enumerate(rows) if (filled := _filled_columns(row))]
    margin = min((filled[0] for _, _, filled in used), default=0)
    # In a file with an empty row after every row, only a wider space separates.
    spacing = min((after[0] - before[0] for before, after in pairwise(used)), default=1)
    table: list[Row] = []
    for index, (number, row, filled) in enumerate(used):
        apart = index > 0 and number - used[index - 1][0] > spacing
        following = used[index + 1][1] if index + 1 < len(used) else []
        close = bool(following) and used[index + 1][0] - number <= spacing
        is_band = len(filled) == 1 and _heads_records(used[index - 1 : index + _HEADING_ROWS + 1], spacing)
        if table and not (
            is_band
            or _awaits_rows(table, margin)
            or _awaits_headings(table, filled, margin)
            or _continues(table[-1], row, apart, following)
        ):
            yield rectangle([cells[margin:] for cells in table], origin, path)
            table = []
        if table or len(filled) > 1 or _begins(row[filled[0]], filled[0] > margin, following, close):
            table.append(row)
        else:
            yield line_of(row[filled[0]])
    if table:
        yield rectangle([cells[margin:] for cells in table], origin, path)


def _filled(cell: RawCell) -> bool:
    return bool(cell.text) or cell.doubt not in (None, "hidden")


def _filled_columns(row: Row) -> list[int]:
    return [index for index, cell in enumerate(row) if _filled(cell)]


def _is_values(row: Row) -> bool:
    texts = [cell.text for cell in row if cell.text]
    return bool(texts) and (is_number(texts[0]) or is_dash(texts[0]))


def _is_record(row: Row, previous: Row) -> bool:
    """Whether a row that begins with words is one more of a list, and not the header of another table."""
    numbers = [{index for index, cell in enumerate(each) if is_number(cell.text)} for each in (row, previous)]
    is_header = any((said := label(cell.text)).dimensions or said.thicknesses for cell in row)
    return (
        len(numbers[0] & numbers[1]) > 2
        and bool(previous[0].text)
        and not (_is_values(previous) or is_header)
    )


def _begins(cell: RawCell, indented: bool, following: Row, close: bool) -> bool:
    """A table may begin with one cell: an indented heading, or the size of a row that is all cap."""
    return close and _is_values(following) if is_number(cell.text) else indented and bool(following)


def _heads_records(used: list[tuple[int, Row, list[int]]], spacing: int) -> bool:
    """Whether, after the first row, single texts lead without a break to a labelled row of numbers."""
    for (before, _, _), (number, row, filled) in pairwise(used):
        if number - before > spacing:
            break
        if len(filled) > 1:
            first, *others = (row[index].text for index in filled)
            said = label(first)
            is_header = said.dimensions or said.thicknesses or said.quantities
            return filled[0] == used[1][2][0] and not is_header and all(map(is_number, others))
    return False


def _awaits_rows(table: list[Row], margin: int) -> bool:
    """Whether the table so far is only headings over its columns, which an empty row does not end."""
    return len(table) <= _HEADING_ROWS and not any(
        row[margin].text or any(is_number(cell.text) for cell in row) for row in table
    )


def _awaits_headings(table: list[Row], filled: list[int], margin: int) -> bool:
    """Whether the table so far is the top of a header, which a row with the `filled` columns goes on with."""
    if len(table) > _HEADING_ROWS or any(map(_is_values, table)):
        return False
    numbered = [row for row in table if any(is_number(cell.text) for cell in row)]
    if len(numbered) > 1 or any(not label(row[margin].text).dimensions for row in numbered):
        return False
    last = max(column for row in table for column in _filled_columns(row))
    fits = filled[-1] >= last or filled[0] > margin
    return fits and last > margin + 1 and any(label(cell.text).dimensions for row in table for cell in row)


def _continues(previous: Row, row: Row, apart: bool, following: Row) -> bool:
    filled = _filled_columns(row)
    if len(filled) > 1:
        return not apart or _is_values(row) or _is_record(row, previous)
    column = filled[0]
    if number := parse_number(row[column].text, "."):
        # A width whose row is all cap follows a smaller width. Another number set apart is the cap itself.
        above = parse_number(previous[column].text, ".") if column < len(previous) else None
        return not apart or (above is not None and number.decimals == 0 and number.value > above.value)
    return not apart and (_is_values(following) or (column > 0 and not _is_values(previous)))
