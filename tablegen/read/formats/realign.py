"""Put back under their headings the rows that a PDF-to-text converter has shifted.

A tall thickness cell makes converters lose count: the first row starts too far right, later ones too far
left, and an empty cell appears where the values begin. The width is the landmark in each row. No value is
changed, dropped or reordered.
"""

import re

from tablegen.read.labels import label
from tablegen.read.notation import FOOTNOTE_MARK, is_dash, is_number, parse_number
from tablegen.read.raw import RawCell, RawTable


def realign(table: RawTable) -> None:
    """Mend the table in place, if it is a grid that shows this damage."""
    header = _header(table)
    if header is None:
        return
    axis_row, width_column, first, end = header
    body = table.rows[axis_row + 1 :]
    places = _width_places(body, width_column)
    shifted = any(place not in (None, width_column) for place in places)
    overflowing = any(not row[first].text and any(cell.text for cell in row[end:]) for row in body)
    if not shifted and not overflowing:
        return
    for row, place in zip(body, places, strict=True):
        if place is not None:
            stub = [cell for cell in row[: place + 1] if cell.text]
            rest = [cell for index, cell in enumerate(row) if index > place and (cell.text or index != first)]
            blanks = [RawCell(line=row[0].line) for _ in range(2 * len(row))]
            row[:] = blanks[: width_column + 1 - len(stub)] + stub + rest + blanks[len(row) :]
    used = max(index + 1 for row in table.rows for index, cell in enumerate(row) if cell.text)
    for row in table.rows:
        row[:] = row[:used] + [RawCell(line=row[0].line) for _ in range(used - len(row))]


def _bare(text: str) -> str:
    return re.sub(rf"(?<=\d)(?:{FOOTNOTE_MARK})$", "", text)


def _header(table: RawTable) -> tuple[int, int, int, int] | None:
    """The row of lengths, the column of widths, and the range of columns that the lengths stand in."""
    for index, row in enumerate(table.rows):
        numbers = [column for column, cell in enumerate(row) if is_number(_bare(cell.text))]
        if not numbers:
            continue
        first, end = numbers[0], numbers[-1] + 1
        widths = [
            column
            for column in range(1, first)
            if any(label(above[column].text).dimensions == ("width",) for above in table.rows[: index + 1])
        ]
        is_axis = len(numbers) == end - first > 1 and not any(cell.text for cell in row[end:])
        return (index, widths[0], first, end) if is_axis and len(widths) == 1 else None
    return None


def _width_places(body: list[list[RawCell]], width_column: int) -> list[int | None]:
    """Where each row has its width: a whole number, after the other stub cells and before a value."""
    places: list[int | None] = []
    previous = 0.0
    for row in body:
        filled = [index for index, cell in enumerate(row) if cell.text]
        # Only the thickness may be absent from a row's stub.
        candidates = [width_column, *reversed(filled[width_column - 1 : width_column + 1])]
        found = None
        for place in candidates:
            number = parse_number(_bare(row[place].text), ".")
            before = sum(index < place for index in filled)
            after = next((row[index].text for index in filled if index > place), "-")
            if number is None or number.decimals or before < width_column - 1:
                continue
            in_order = number.value > previous or before == width_column
            if place == width_column or (in_order and (is_number(after) or is_dash(after))):
                found, previous = place, number.value
                break
        places.append(found)
    return places
