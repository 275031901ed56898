"""Sections joined into runs: all the rows that one header governs, on whichever page they stand."""

from dataclasses import dataclass, replace
from statistics import median

from tablegen.read.labels import label
from tablegen.read.meaning.captions import Caption
from tablegen.read.meaning.panels import Panel
from tablegen.read.meaning.sections import Row, Section
from tablegen.read.meaning.values import are_sizes, is_rising, shows_number, size_in
from tablegen.read.notation import Mark
from tablegen.read.raw import Box, RawCell

# A box that is this many times as wide as the columns of the page before has empty ones beside it.
_WIDE = 1.4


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
        if self.size_column is None:
            return "thickness" in self.panel.stubs
        before, after = self.sizes(self.rows[-8:]), self.sizes(rows[:2])
        if not before or not after:
            return False
        if self.panel.is_list:
            return True  # one value a row: the sizes come round again and again
        return after[0] > before[-1] if is_rising(before) else after[0] < before[-1]


def rows_under(run: Run, section: Section) -> list[Row]:
    """The rows of a section without a header, laid under the columns of `run`. Empty if they do not fit."""
    rows = sorted(section.axes + section.body, key=lambda row: row.index)
    if not rows:
        return []
    fitting = [laid for laid in laid_under(run.rows[-1], rows) if _fits(run, laid)]
    return next(
        (laid for laid in fitting if run.goes_on_with(laid, run.caption)), fitting[0] if fitting else []
    )


def laid_under(model: Row, rows: list[Row]) -> list[list[Row]]:
    """The rows in the columns of `model`, in each way that they may fit, the likeliest first."""
    return [[_laid(row, places, len(model.cells)) for row in rows] for places in _placings(model, rows[0])]


def _fits(run: Run, rows: list[Row]) -> bool:
    values = [row.shown[column.index] for row in rows for column in run.panel.columns]
    texts = [cell for cell in values if len(cell.text) > 1]
    named = [row for row in rows if any(label(cell.text).quantity for cell in row.cells)]
    sizes = run.sizes(rows)
    if run.panel.is_grid and not are_sizes(sizes):
        return False
    labelled = named if run.size_column is None else sizes
    return len(labelled) * 2 >= len(rows) and sum(map(shows_number, texts)) * 2 >= len(texts)


def _placings(model: Row, row: Row) -> list[list[int]]:
    """The ways in which the columns of `row` may continue those of `model`. Empty columns are missing."""
    count, wanted = len(row.cells), len(model.cells)
    if count >= wanted:
        return [list(range(count))] if count == wanted else []
    boxes, own = ([cell.box for cell in each.cells if cell.box] for each in (model, row))
    # The staircase empties the columns at the right, and a thickness that is printed once the first.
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
    if len(places) == width:
        return row
    cells = [RawCell(line=row.cells[0].line) for _ in range(width)]
    shown, columns = list(cells), list(range(width))
    for column, place in enumerate(places):
        cells[place], shown[place], columns[place] = row.cells[column], row.shown[column], column
    return replace(row, cells=cells, shown=shown, columns=columns)
