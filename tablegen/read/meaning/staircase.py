"""The cap region of a σRd grid: which number is the cap, and which empty cells may claim it."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from statistics import median_high

from tablegen.read.labelled.figures import is_rising
from tablegen.read.meaning.caps import StatedCaps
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

    key: tuple[float | None, str | None, str | None]  # thickness, variant and conditions
    cells: dict[Size, Cell] = field(default_factory=dict)
    large: list[Number] = field(default_factory=list)  # set over the grid
    below: list[Number] = field(default_factory=list)  # alone on a row or on the line below, or in a note
    doubt: str | None = None  # about the large number


def settle_staircase(grid: Grid, stated: StatedCaps) -> None:
    """Let each empty cell claim the cap, or leave it unread with the reason."""
    cells = grid.cells
    empty = [size for size, cell in cells.items() if cell.reason == "blank"]
    if not empty:
        return
    before = _smaller_neighbours(cells)
    numbers = {size: cell.number for size, cell in cells.items() if cell.state == "number" and cell.number}
    # A number with empty cells before it in its row and its column is set in the staircase, not in the grid.
    needed = 1 if len(numbers) == 1 else 2
    islands = [size for size in numbers if sum(near.reason == "blank" for near in before(size)) >= needed]
    cap, reason = _cap(grid, numbers, islands, stated)
    if reason == "no_cap":
        cap = _unmerged_cap(cells, numbers, before)
    if cap is None:
        for size in empty:
            cells[size].reason = reason
        return
    outside = _below_any(_in_order([size for size in numbers if numbers[size].value < cap.value], cells))
    debris = _debris(cells, empty, before)
    for size in [*empty, *debris, *(size for size in islands if numbers[size].value == cap.value)]:
        if not outside(size):
            cells[size].settle("cap", cap)
        elif cells[size].reason == "blank":
            cells[size].reason = "outside_staircase"


def _cap(
    grid: Grid, numbers: dict[Size, Number], islands: list[Size], stated: StatedCaps
) -> tuple[Number | None, str]:
    """The cap from the nearest place that prints one, or the reason why there is none."""
    if grid.doubt:
        return None, grid.doubt
    values = sorted(number.value for number in numbers.values())
    decimals = median_high([number.decimals for number in numbers.values()] or [0])
    high = _high(values)
    caps = (
        # A stray figure over the grid, such as a footnote mark, is far too low.
        [cap for cap in grid.large if 2 * cap.value >= high]
        or [cell.number for cell in grid.cells.values() if cell.state == "cap" and cell.number]
        or [numbers[size] for size in islands if numbers[size].value >= high]
        # A page number has no decimals.
        or [cap for cap in grid.below if cap.decimals or (not decimals and cap.value >= high)]
    )
    if not caps and (cap := stated.at(grid.key[0] or 0)):
        caps = [cap] if cap.value >= high and values.count(cap.value) < _CAP_IN_EVERY_CELL else []
    if len({cap.value for cap in caps}) != 1:
        return None, "two_caps" if caps else "no_cap"
    # "63" over a table of tenths claims 63.0.
    return Number(caps[0].value, max(caps[0].decimals, decimals)), ""


def _unmerged_cap(
    cells: dict[Size, Cell], numbers: dict[Size, Number], before: Callable[[Size], list[Cell]]
) -> Number | None:
    """What CSV leaves of merged cells: one high number after an empty cell, or the same at each row's end."""
    empty = {(cell.row, cell.position) for cell in cells.values() if cell.reason == "blank"}
    after = [numbers[size] for size in numbers if any(near.reason == "blank" for near in before(size))]
    last = [numbers[size] for size in numbers if (cells[size].row, cells[size].position + 1) in empty]
    caps = set(after or (last if len(last) >= _CAP_IN_EVERY_CELL else ()))
    if len(caps) != 1:
        return None
    cap = caps.pop()
    others = sorted(number.value for number in numbers.values() if number.value != cap.value)
    # A table that prints its cap more often than it leaves it out has holes, and no staircase.
    return cap if others and cap.value > _high(others) and len(numbers) - len(others) < len(empty) else None


def _high(values: list[float]) -> float:
    """Near the top of these sorted values. Not the greatest, which may be a misprint."""
    return values[(len(values) - 1) * 9 // 10] if values else 0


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
        index = bisect_left(ordered, size[0], key=lambda other: other[0])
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
        if cell.row.source.origin in _CONVERTED
        and (cell.state == "withheld" or cell.reason == "not_a_number")
        if before(size) and not any(near.state == "number" for near in before(size))
    ]
    if not marks:
        return []
    has_larger_blank = _below_any(empty)
    has_smaller_offer = _below_any(
        [_mirrored(size) for size, cell in cells.items() if cell.state != "withheld"]
    )
    return [
        size
        for size in marks
        if cells[size].state != "withheld" or (has_larger_blank(size) and has_smaller_offer(_mirrored(size)))
    ]


def _mirrored(size: Size) -> Size:
    return -size[0], -size[1]
