"""The cap region of a σRd grid: which number is the cap, and which empty cells may claim it."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from tablegen.read.meaning.caps import StatedCaps
from tablegen.read.meaning.runs import is_rising
from tablegen.read.meaning.values import Cell
from tablegen.read.notation import Number

Size = tuple[float, float]

# Only a converter turns the staircase's outline and its large number into stray characters.
_CONVERTED = ("text", "markdown")
# A grid that prints its cap this often prints it in every cell, and has no staircase.
_CAP_IN_EVERY_CELL = 3


@dataclass(slots=True)
class Grid:
    """The σRd cells of one variant and thickness, from a table and its continuations."""

    cells: dict[Size, Cell] = field(default_factory=dict)
    large: list[Number] = field(default_factory=list)  # set over the grid, or alone on a row of it
    below: list[Number] = field(default_factory=list)  # on the line under the table, or in a note there
    doubt: str | None = None  # about the large number


def settle_staircase(grid: Grid, stated: StatedCaps) -> None:
    """Let each empty cell claim the cap, or leave it unread with the reason."""
    cells = grid.cells
    if not any(cell.reason in ("blank", "not_a_number") for cell in cells.values()):
        return
    before = _smaller_neighbours(cells)
    empty = [size for size, cell in cells.items() if cell.reason == "blank"]
    islands = [
        cell
        for size, cell in cells.items()
        if cell.state == "number"
        and before(size)
        and all(near.reason == "blank" for near in before(size))
        and len(before(size)) + (len(cells) - len(empty) == 1) > 1
    ]
    if len(cells) - len(empty) == 1 < len(empty):
        islands = [cell for cell in cells.values() if cell.state == "number"]
    cap, reason = _cap(grid, islands, stated)
    if cap is not None:
        for cell in islands:
            if cell.number and cell.number.value == cap.value:
                cell.settle("cap", cap)
    lower = [
        size
        for size, c in cells.items()
        if c.state == "number" and c.number and (cap is None or c.number.value < cap.value)
    ]
    outside = _below_any(_in_order(lower, cells))
    for size in empty + _debris(cells, empty, before):
        if outside(size) and not (cap is None and cells[size].reason != "blank"):
            if cells[size].reason == "blank":
                cells[size].reason = "outside_staircase" if cap else "blank"
        elif cap is not None:
            cells[size].settle("cap", cap)
        elif cells[size].reason == "blank":
            cells[size].reason = reason


def _cap(grid: Grid, islands: list[Cell], stated: StatedCaps) -> tuple[Number | None, str]:
    """The cap from the nearest place that prints one, or the reason why there is none."""
    if grid.doubt:
        return None, grid.doubt
    cells = list(grid.cells.values())
    numbers = sorted(cell.number for cell in cells if cell.state == "number" and cell.number)
    decimals = sorted(number.decimals for number in numbers)[len(numbers) // 2] if numbers else 0
    # Not the greatest, which may be a misprint.
    high = numbers[len(numbers) * 9 // 10].value if numbers else 0
    prose = stated.at
    places: tuple[Callable[[], Iterable[Number | None]], ...] = (
        lambda: grid.large,
        lambda: [cell.number for cell in cells if cell.state == "cap"],
        lambda: [cell.number for cell in islands if cell.number and cell.number.value >= high],
        # A page number has no decimals.
        lambda: [cap for cap in grid.below if cap.decimals or (not decimals and cap.value >= high)],
        lambda: [
            cap
            for cap in [prose(cells[0].thickness)]
            if cap and cap.value >= high and sum(n.value == cap.value for n in numbers) < _CAP_IN_EVERY_CELL
        ],
    )
    for place in places:
        caps = {cap.value: cap for cap in place() if cap}
        if len(caps) > 1:
            return None, "two_caps"
        for cap in caps.values():
            # "63" over a table of tenths claims 63.0.
            return Number(cap.value, max(cap.decimals, decimals)), ""
    return None, "no_cap"


def _smaller_neighbours(cells: dict[Size, Cell]) -> Callable[[Size], list[Cell]]:
    narrower, shorter = (
        {b: a for a, b in pairwise(sorted({size[axis] for size in cells}))} for axis in (0, 1)
    )

    def neighbours(size: Size) -> list[Cell]:
        width, length = size
        near = ((narrower.get(width, 0), length), (width, shorter.get(length, 0)))
        return [cells[other] for other in near if other in cells]

    return neighbours


def _in_order(sizes: list[Size], cells: dict[Size, Cell]) -> list[Size]:
    """The sizes without those in a row or column whose own size is misprinted too large."""
    misprinted: list[set[float]] = []
    for axis in (0, 1):
        printed = list(dict.fromkeys(size[axis] for size in cells))
        printed = printed if is_rising(printed) else printed[::-1]
        misprinted.append(
            {a for a, b, c in zip(printed, printed[1:], printed[2:], strict=False) if a > max(b, c)}
        )
    return [size for size in sizes if size[0] not in misprinted[0] and size[1] not in misprinted[1]]


def _below_any(sizes: list[Size]) -> Callable[[Size], bool]:
    """A test for whether one of `sizes` is at least as wide and as long as a size."""
    ordered = sorted(sizes)
    longest = list(accumulate((length for _, length in reversed(ordered)), max))[::-1]

    def test(size: Size) -> bool:
        index = bisect_left(ordered, (size[0], 0))
        return index < len(ordered) and longest[index] >= size[1]

    return test


def _debris(cells: dict[Size, Cell], empty: list[Size], before: Callable[[Size], list[Cell]]) -> list[Size]:
    """Stray characters in converter text, inside the staircase and clear of its edge.

    A limit on size withholds every larger bearing too, or every smaller one. A dash that has offered sizes
    on both sides is therefore no limit.
    """
    marks = [
        size
        for size, cell in cells.items()
        if cell.source.origin in _CONVERTED
        and (cell.state == "withheld" or cell.reason == "not_a_number")
        and not any(near.state == "number" for near in before(size))
    ]
    has_larger_blank = _below_any(empty)
    top = max(max(size) for size in cells) + 1
    has_smaller_offer = _below_any(
        [(top - w, top - l) for (w, l), c in cells.items() if c.state != "withheld"]
    )
    return [
        size
        for size in marks
        if before(size)
        and (
            cells[size].state != "withheld"
            or (has_larger_blank(size) and has_smaller_offer((top - size[0], top - size[1])))
        )
    ]
