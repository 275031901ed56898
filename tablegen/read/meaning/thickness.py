"""The thickness of each row, from a column in which it may stand only once, anywhere beside its rows."""

from tablegen.read.labels import label
from tablegen.read.meaning.runs import Run, is_rising
from tablegen.read.meaning.sections import Row
from tablegen.read.meaning.values import is_blank, size_in
from tablegen.read.raw import RawCell

# Stands for a label that is there and cannot be read, so that no neighbour's is taken instead.
ILLEGIBLE = 0.0


def row_thicknesses(run: Run) -> list[float | None]:
    """One thickness in mm for each row of the run: None where it has none, or ILLEGIBLE."""
    stated = [_stated(row, run) for row in run.rows]
    if not any(value is not None for value in stated):
        return stated
    if run.size_column is None or run.panel.is_list:
        return _filled_down(stated)
    found: list[float | None] = []
    for block in _blocks(run):
        labels = stated[block.start : block.stop]
        legible = {value for value in labels if value}
        if len(legible) == 1 and (None in labels or ILLEGIBLE not in labels):
            found += [*legible] * len(labels)
        else:
            found += (
                _filled_down(labels) if labels[0] is not None else [value or ILLEGIBLE for value in labels]
            )
    return found


def _stated(row: Row, run: Run) -> float | None:
    column = run.panel.stubs.get("thickness")
    if column is None:
        # A cell beside the rows may say "t = 10 mm" under no heading.
        labels = [label(row.shown[index].text).thicknesses for index in run.panel.strays]
        return next((found[0] for found in labels if len(found) == 1), None)
    cell = row.shown[column]
    for overlay in row.source.overlays:
        if is_blank(cell) and (overlay.row, overlay.column) == (row.index, row.columns[column]):
            cell = RawCell(overlay.text, doubt=overlay.doubt)
    if is_blank(cell) or label(cell.text).quantities:
        return None
    named = label(cell.text).thicknesses
    return size_in(cell, run.mark) or (named[0] if len(named) == 1 and not cell.doubt else ILLEGIBLE)


def _filled_down(stated: list[float | None]) -> list[float | None]:
    filled: list[float | None] = []
    for value in stated:
        filled.append(filled[-1] if value is None and filled else value)
    return filled


def _blocks(run: Run) -> list[range]:
    """The rows of each thickness. They begin where the sizes start over, as after no misprint."""
    sized = [(index, sizes[0]) for index, row in enumerate(run.rows) if (sizes := run.sizes([row]))]
    sign = 1 if is_rising([size for _, size in sized]) else -1
    sizes = [sign * size for _, size in sized]
    # Rows without a size, such as the rotations, lead their block if they lead the table.
    leading = bool(sized) and sized[0][0] > 0
    starts = [0]
    for at in range(2, len(sizes) - 1):
        if sizes[at] < sizes[at - 1] and sizes[at] <= sizes[at - 2] and sizes[at + 1] <= sizes[at - 1]:
            starts.append(sized[at - 1][0] + 1 if leading else sized[at][0])
    return [range(start, end) for start, end in zip(starts, [*starts[1:], len(run.rows)], strict=True)]
