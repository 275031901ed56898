"""The thickness of each row, from a column in which it may stand only once, anywhere beside its rows."""

from tablegen.read.labels import label
from tablegen.read.meaning.runs import Run
from tablegen.read.meaning.sections import Row
from tablegen.read.meaning.values import is_blank, is_rising, shows_number, size_in
from tablegen.read.raw import RawCell

# Stands for a label that is there and cannot be read, so that no neighbour's is taken instead.
ILLEGIBLE = 0.0


def row_thicknesses(run: Run) -> list[float | None]:
    """One thickness in mm for each row of the run: None where it has none, or ILLEGIBLE."""
    stated = [_stated(row, run) for row in run.rows]
    if not any(value is not None for value in stated):
        return stated
    if stated[0] is not None and run.panel.is_list:
        return _filled_down(stated)
    found: list[float | None] = []
    for block in _blocks(run):
        labels = stated[block.start : block.stop]
        legible = {value for value in labels if value}
        if len(legible) == 1 and (None in labels or ILLEGIBLE not in labels):
            found += [*legible] * len(labels)
        else:
            found += _filled_down(labels) if labels[0] is not None else [ILLEGIBLE] * len(labels)
    return found


def _stated(row: Row, run: Run) -> float | None:
    column = run.panel.stubs.get("thickness")
    beside = [
        RawCell(overlay.text, doubt=overlay.doubt)
        for overlay in row.source.overlays
        if overlay.row == row.index
        and (overlay.doubt or not label(overlay.text).quantities)
        and overlay.column in row.columns[run.panel.span.start : _first_value(run)]
    ]
    if column is None:
        # A cell beside the rows may say "t = 10 mm" under no heading.
        cells = [*(row.shown[index] for index in run.panel.strays), *beside]
        labels = [label(cell.text).thicknesses for cell in cells if not cell.doubt]
        return next((found[0] for found in labels if len(found) == 1), None)
    cell = row.shown[column]
    if beside and (len(beside) > 1 or shows_number(cell)):
        return ILLEGIBLE
    cell = beside[0] if beside else cell
    if is_blank(cell) or label(cell.text).quantities:
        return None
    named = label(cell.text).thicknesses
    return size_in(cell, run.mark) or (named[0] if len(named) == 1 and not cell.doubt else ILLEGIBLE)


def _first_value(run: Run) -> int:
    """The first column of the grid; a rotation may stand among the row labels."""
    columns = run.panel.columns
    return next((column.index for column in columns if column.size), columns[0].index)


def _filled_down(stated: list[float | None]) -> list[float | None]:
    filled: list[float | None] = []
    for value in stated:
        filled.append(filled[-1] if value is None and filled else value)
    return filled


def _blocks(run: Run) -> list[range]:
    """The rows of each thickness. They begin where the sizes start over, as after no misprint."""
    starts = _restarts(run) if run.size_column is not None else _repeats(run)
    return [range(start, end) for start, end in zip(starts, [*starts[1:], len(run.rows)], strict=True)]


def _repeats(run: Run) -> list[int]:
    """Rows without sizes each name their quantity."""
    names = [[cell.text for cell in row.cells if label(cell.text).quantity] for row in run.rows]
    return [index for index, name in enumerate(names) if name == names[0]]


def _restarts(run: Run) -> list[int]:
    sized = [(index, sizes[0]) for index, row in enumerate(run.rows) if (sizes := run.sizes([row]))]
    sign = 1 if is_rising([size for _, size in sized]) else -1
    sizes = [sign * size for _, size in sized]
    # Rows without a size, such as the rotations, lead their block if they lead the table.
    leading = bool(sized) and sized[0][0] > 0
    starts = [0]
    for at in range(2, len(sizes) - 1):
        if sizes[at] < sizes[at - 1] and sizes[at] <= sizes[at - 2] and sizes[at + 1] <= sizes[at - 1]:
            starts.append(sized[at - 1][0] + 1 if leading else sized[at][0])
    return starts
