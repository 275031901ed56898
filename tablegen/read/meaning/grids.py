"""The σRd cells of a document, gathered into one grid for each staircase."""

from collections import Counter, defaultdict

from tablegen.read.meaning.caps import cap_in_note
from tablegen.read.meaning.fill import Filled
from tablegen.read.meaning.runs import Run
from tablegen.read.meaning.staircase import Grid, Size
from tablegen.read.meaning.values import Cell, cap_in

_NOTE_LINES = 3


def gather(grids: list[Grid], filled: Filled, run: Run) -> None:
    """Add the run's σRd cells to `grids`, with the numbers that may be their cap."""
    if not run.panel.is_grid:
        return
    below = [cap_in(line, run.mark) for line in run.below[:1]]
    below += [cap_in_note(line) for line in run.below[:_NOTE_LINES]]
    for (key, _), cells in _parts(filled.cells).items():
        if not grids or grids[-1].key != key or not grids[-1].cells.keys().isdisjoint(cells):
            grids.append(Grid(key))
        grid = grids[-1]
        grid.cells |= cells
        rows = {(cell.table, cell.row) for cell in cells.values()}
        grid.below += [number for row, number in filled.lone if (row.table, row.index - 1) in rows]
        grid.below += [cap for cap in below if cap]
        _add_overlays(grid, list(cells.values()), run)


def _parts(cells: list[Cell]) -> dict[tuple[tuple[float, str | None], int], dict[Size, Cell]]:
    """The cells by thickness and variant, and by how often their size was printed before."""
    parts: dict[tuple[tuple[float, str | None], int], dict[Size, Cell]] = defaultdict(dict)
    times: Counter[object] = Counter()
    for cell in cells:
        if cell.length is not None:
            key, size = (cell.thickness, cell.variant), (cell.width, cell.length)
            parts[key, times[key, size]][size] = cell
            times[key, size] += 1
    return parts


def _add_overlays(grid: Grid, cells: list[Cell], run: Run) -> None:
    places = {(cell.table, cell.row, cell.column) for cell in cells}
    for number, table in {cell.table: cell.source for cell in cells}.items():
        for overlay in table.overlays:
            if (number, overlay.row, overlay.column) in places:
                cap = cap_in(overlay.text, run.mark)
                grid.doubt = grid.doubt or overlay.doubt
                grid.large += [cap] if cap else []
