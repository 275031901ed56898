"""Sections joined into runs: all the rows that one header governs, on whichever page they stand."""

from dataclasses import dataclass, replace
from itertools import pairwise

from tablegen.read.meaning.captions import Caption
from tablegen.read.meaning.panels import Panel
from tablegen.read.meaning.sections import Row, Section
from tablegen.read.meaning.values import is_blank, shows_number, size_in
from tablegen.read.notation import Mark
from tablegen.read.raw import RawCell


@dataclass(slots=True)
class Run:
    panel: Panel
    caption: Caption
    header: list[Row]
    rows: list[Row]
    below: tuple[str, ...]
    mark: Mark | None

    @property
    def size_column(self) -> int | None:
        """The column of the size that changes from row to row."""
        stubs = self.panel.stubs
        return stubs.get("width", stubs.get("length"))

    def sizes(self, rows: list[Row]) -> list[float]:
        column = self.size_column
        return [] if column is None else [s for row in rows if (s := size_in(row.shown[column], self.mark))]

    def goes_on_with(self, rows: list[Row], caption: Caption) -> bool:
        """Whether the rows take up the sizes where this run left them, under no other caption."""
        if caption.thickness not in (None, self.caption.thickness):
            return False
        if caption.variant not in (None, self.caption.variant):
            return False
        before, after = self.sizes(self.rows[-8:]), self.sizes(rows[:1] if len(rows) < 2 else rows[:2])
        if not before or not after:
            return False
        if not self.panel.is_grid and "length" in self.panel.stubs:
            return True  # one value a row: the sizes come round again and again
        return after[0] > before[-1] if is_rising(before) else after[0] < before[-1]


def is_rising(sizes: list[float]) -> bool:
    """The direction of an axis, which one misprint does not turn."""
    steps = [after - before for before, after in pairwise(sizes)]
    return sum(step > 0 for step in steps) >= sum(step < 0 for step in steps)


def rows_under(run: Run, section: Section) -> list[Row]:
    """The rows of a section without a header, laid under the columns of `run`. Empty if they do not fit."""
    model = run.rows[-1]
    rows = sorted(section.axes + section.body, key=lambda row: row.index)
    if not rows:
        return []
    places = _places(model, rows[0], run)
    if places is None:
        return []
    laid = [_laid(row, places, len(model.cells)) for row in rows]
    values = [row.shown[column.index] for row in laid for column in run.panel.columns]
    filled = [cell for cell in values if not is_blank(cell) and len(cell.text) > 1]
    fits = len(run.sizes(laid)) * 2 > len(laid) and sum(map(shows_number, filled)) * 2 >= len(filled)
    return laid if fits else []


def _places(model: Row, row: Row, run: Run) -> list[int] | None:
    """For each column of `row`, the column of `model` that it continues."""
    count, wanted = len(row.cells), len(model.cells)
    if count == wanted:
        return list(range(count))
    if count > wanted:
        return None
    boxes = [cell.box for cell in model.cells]
    if any(cell.box is None for cell in row.cells) or None in boxes:
        # Columns that hold nothing are missing: at the right, and the thickness at the left.
        shift = int(run.panel.stubs.get("thickness") == 0 and not is_blank(row.cells[0]) and _is_dense(row))
        return [index + shift for index in range(count)]
    centres = [(cell.box.x0 + cell.box.x1) / 2 for cell in row.cells if cell.box]
    if row.cells[0].box and len(centres) > 1:
        # The outer columns of an unruled table may reach to the margin, so their edge says more.
        centres[-1] = min(centres[-1], centres[-2] * 2 - centres[-3]) if count > 2 else centres[-1]
    places = [next((i for i, box in enumerate(boxes) if box and box.x0 <= x <= box.x1), -1) for x in centres]
    return places if min(places) >= 0 and len(set(places)) == count else None


def _is_dense(row: Row) -> bool:
    return all(not is_blank(cells[0]) for cells in row.source.rows[row.index :]) and len(row.source.rows) > 1


def _laid(row: Row, places: list[int], width: int) -> Row:
    if len(places) == width:
        return row
    cells = [RawCell(line=row.cells[0].line) for _ in range(width)]
    shown, columns = list(cells), list(range(width))
    for column, place in enumerate(places):
        cells[place], shown[place], columns[place] = row.cells[column], row.shown[column], column
    return replace(row, cells=cells, shown=shown, columns=columns)
