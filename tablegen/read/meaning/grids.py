"""What the empty cells of a table stand for: the cap in a σRd grid, or sizes that are not offered."""

from collections import Counter, defaultdict

from tablegen.read.meaning.caps import cap_in_note
from tablegen.read.meaning.fill import Filled
from tablegen.read.meaning.inputs import PLAN
from tablegen.read.meaning.staircase import Grid, Size
from tablegen.read.meaning.values import Cell, cap_in

_NOTE_LINES = 3
# Fewer empty cells in a corner may be values that were forgotten.
_FEWEST_NOT_OFFERED = 3


def gather(grids: list[Grid], filled: Filled) -> None:
    """Add the block's σRd cells to `grids`, with the numbers that may be their cap."""
    block = filled.roles.block
    if not any(output.facts.keys() & set(PLAN) for output in filled.outputs):
        return
    below = [cap_in(line, block.rows[-1].mark) for line in block.below[:1]]
    below += [cap_in_note(line) for line in block.below[:_NOTE_LINES]]
    for (key, _), cells in _parts(filled.cells).items():
        if not grids or grids[-1].key != key or not grids[-1].cells.keys().isdisjoint(cells):
            grids.append(Grid(key))
        grid = grids[-1]
        grid.cells |= cells
        places = {(cell.row.index, cell.row.columns[cell.position]) for cell in cells.values()}
        rows = {row for row, _ in places}
        grid.below += [number for row, number in filled.lone if row.index - 1 in rows]
        grid.below += [cap for cap in below if cap]
        for overlay in block.source.overlays:
            if (overlay.row, overlay.column) in places:
                cap = cap_in(overlay.text, block.rows[-1].mark)
                grid.doubt = grid.doubt or overlay.doubt
                grid.large += [cap] if cap else []


def _parts(
    cells: list[Cell],
) -> dict[tuple[tuple[float | None, str | None, str | None], int], dict[Size, Cell]]:
    """The cells by thickness, variant and conditions, and by how often their size was printed before."""
    parts: dict[tuple[tuple[float | None, str | None, str | None], int], dict[Size, Cell]] = defaultdict(dict)
    times: Counter[object] = Counter()
    for cell in cells:
        if cell.width and cell.length and cell.quantity == "sigma_Rd":
            key, size = (cell.thickness, cell.variant, cell.conditions), (cell.width, cell.length)
            parts[key, times[key, size]][size] = cell
            times[key, size] += 1
    return parts


def withhold_slender(cells: list[Cell]) -> None:
    """In a table of one side against the thickness, an empty corner of thick, narrow pads is withheld."""
    pads = [cell for cell in cells if cell.layout == "grid" and not cell.length and cell.thickness]
    empty = [cell for cell in pads if cell.reason == "blank" and _side(cell)]
    if len(empty) < _FEWEST_NOT_OFFERED or len({cell.thickness for cell in pads}) < 2:
        return
    # For each thickness, the narrowest pad that prints something.
    narrowest: dict[float, float] = {}
    for cell in pads:
        if cell.thickness and _side(cell) and cell.state != "withheld" and cell.reason != "blank":
            narrowest[cell.thickness] = min(_side(cell), narrowest.get(cell.thickness, _side(cell)))
    corner = [
        cell
        for cell in empty
        if cell.thickness in narrowest
        and all(_side(cell) < side for thickness, side in narrowest.items() if thickness >= cell.thickness)
    ]
    for cell in corner if len(corner) >= _FEWEST_NOT_OFFERED else ():
        cell.settle("withheld")


def _side(cell: Cell) -> float:
    return cell.width or cell.diameter or 0
