"""Rows without a header, laid under the columns of the table that they continue."""

from dataclasses import replace
from statistics import median

from tablegen.read.labelled.figures import NUMERIC, Kind, kind_of, numerals
from tablegen.read.labelled.model import Row
from tablegen.read.labelled.sections import Section
from tablegen.read.raw import Box, RawCell

# A box that is this many times as wide as the columns of the page before has empty ones beside it.
_WIDE = 1.4
# So many rows at the end of one part and the start of the next show whether their columns are alike.
_SAMPLE = 8


def borrow_header(section: Section, earlier: Section) -> None:
    """Give the section the earlier one's header, if it has none and its columns fit."""
    if not earlier.header or not section.body or any(len(row.filled()) > 2 for row in section.header):
        return
    if any(len(row.filled()) * 2 > len(row.cells) for row in section.header):
        return
    model = (earlier.body or earlier.header)[-1]
    if section.body[0].source.page - model.source.page not in (0, 1):
        return
    ways = [
        [_laid(row, places, len(model.cells)) for row in section.body]
        for places in _placings(model, section.body)
    ]
    likeness = [_likeness(earlier, rows) for rows in ways]
    if ways and max(likeness) > 0:
        section.body = ways[likeness.index(max(likeness))]
        section.above += tuple(row.text() for row in section.header)
        section.header, section.borrowed = earlier.header, bool(earlier.body)
        if not earlier.body:
            between = section.above if section.body[0].source.page == model.source.page else ()
            section.titles, section.above, earlier.header = earlier.titles, earlier.above + between, []


def _likeness(earlier: Section, rows: list[Row]) -> float:
    """Positive if the columns hold what they held before; the greater, the more alike they look."""
    if not earlier.body:
        return 1
    alike, unlike, same = 0, 0, 0
    for position in range(len(rows[0].cells)):
        before, after = (
            [cell for row in part if kind_of(cell := row.shown[position]) in (*NUMERIC, Kind.WORD)]
            for part in (earlier.body[-_SAMPLE:], rows[:_SAMPLE])
        )
        if before and after:
            fits = not {kind_of(cell) in NUMERIC for cell in before}.isdisjoint(
                kind_of(cell) in NUMERIC for cell in after[-2:]
            )
            alike, unlike = alike + fits, unlike + (not fits)
            same += not set(map(_notation, before)).isdisjoint(map(_notation, after))
    # A column that had a cell in every row goes on having one.
    dense = sum(all(row.kinds[at] is not Kind.BLANK for row in earlier.body[-3:]) for at in rows[0].filled())
    return same + dense / len(rows[0].cells) if alike > 4 * unlike and same * 2 >= alike else 0


def _notation(cell: RawCell) -> tuple[str, bool]:
    form = numerals(cell.text)[0] if kind_of(cell) is Kind.NUMBER else ""
    return form, bool(form) and ("." in cell.text[-3:] or "," in cell.text[-3:])


def _placings(model: Row, rows: list[Row]) -> list[list[int]]:
    """The ways in which the columns may continue those of `model`, the likeliest first. -1 drops a column."""
    count, wanted = len(rows[0].cells), len(model.cells)
    if count == wanted:
        return [list(range(count))]
    if count > wanted:
        used = [p for p in range(count) if any(row.kinds[p] is not Kind.BLANK for row in rows)]
        # A label set beside the rows may have become a column.
        if len(used) > wanted and not any(row.kinds[0] in NUMERIC for row in rows):
            used = used[1:]
        return [[used.index(p) if p in used else -1 for p in range(count)]] * (len(used) == wanted)
    boxes, own = ([cell.box for cell in each.cells if cell.box] for each in (model, rows[0]))
    # Empty columns are missing: those at the right, or the first, whose label is printed once.
    if len(boxes) < wanted or len(own) < count:
        return [list(range(count)), list(range(1, count + 1))]
    centres = _centres(own, boxes)
    # Facing pages have different margins.
    shifts = [0.0, *((box.x0 + box.x1) / 2 - centres[0] for box in boxes[:2])]
    placings = [
        [next((n for n, box in enumerate(boxes) if box.x0 <= x + shift <= box.x1), -1) for x in centres]
        for shift in shifts
    ]
    placings += [list(range(1, wanted))] * (count == wanted - 1)
    return [places for places in placings if len(set(places) - {-1}) == count]


def _centres(boxes: list[Box], model: list[Box]) -> list[float]:
    """A box beside empty columns reaches halfway across them, and its text is at its other end."""
    usual = median(box.x1 - box.x0 for box in model)
    wide = [box.x1 - box.x0 > _WIDE * usual for box in boxes]
    centres = [(box.x0 + box.x1) / 2 for box in boxes]
    for n, box in enumerate(boxes):
        if wide[n] and n > 0 and not any(other.x0 < centres[n] < other.x1 - usual for other in model):
            centres[n] = box.x1 - usual / 2 if wide[n - 1] and n > 1 else box.x0 + usual / 2
    return centres


def _laid(row: Row, places: list[int], width: int) -> Row:
    if places == list(range(width)):
        return row
    cells = [RawCell(line=row.cells[0].line) for _ in range(width)]
    shown, columns = list(cells), list(range(width))
    for own, place in enumerate(places):
        if place >= 0:
            cells[place], shown[place], columns[place] = row.cells[own], row.shown[own], row.columns[own]
    return replace(row, cells=cells, shown=shown, columns=columns, kinds=list(map(kind_of, cells)))
