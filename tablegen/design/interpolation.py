"""A value read from the printed tables as by hand: linear between rounded cells, and never beyond them."""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from tablegen.catalog.model import Axis
from tablegen.catalog.rules import Rules, Size
from tablegen.numbers import round_printed


class Cell(NamedTuple):
    """A printed value, and its share in the interpolated one."""

    width: float
    length: float | None
    printed: float
    weight: float


class Reading(NamedTuple):
    quantity: str  # sigma_Rd, F_Rd or alpha
    cells: tuple[Cell, ...]
    swapped: bool = False  # the bearing's length was read as the table's width

    @property
    def value(self) -> float:
        return sum(cell.printed * cell.weight for cell in self.cells)


class Interpolation(NamedTuple):
    """None stands for what the tables do not give."""

    sigma_Rd: float | None = None
    F_Rd: float | None = None
    alpha: float | None = None
    readings: tuple[Reading, ...] = ()


def interpolate(rules: Rules, size: Size) -> Interpolation:
    tables = rules.product.tables
    if size.holes or size.shape == "round" or size.thickness not in tables.thicknesses:
        return Interpolation()
    load, rotation = _read_strip(rules, size) if size.length is None else _read_grid(rules, size, size.length)
    readings = tuple(filter(None, (load, rotation)))
    alpha = rotation.value if rotation else None
    if load is None:
        return Interpolation(alpha=alpha, readings=readings)
    if size.length is None:
        return Interpolation(load.value / size.width, load.value, alpha, readings)
    return Interpolation(load.value, load.value * size.width * size.length / 1000, alpha, readings)


def _read_grid(rules: Rules, size: Size, length: float) -> tuple[Reading | None, Reading | None]:
    if (grid := rules.product.tables.grid(size.thickness)) is None:
        return None, None

    def stress(width: float, length: float | None) -> float | None:
        return _stress(rules, Size("rectangle", size.thickness, width, length))

    def rotation(width: float, _: float | None) -> float | None:
        # A row has a rotation where it offers a size. A table of rotations alone has no lengths to try.
        row = (Size("rectangle", size.thickness, width, each) for each in grid.lengths or (width, length))
        return None if all(map(rules.breaches, row)) else _rotation(rules, width, size.thickness)

    load = None
    if not rules.product.counts_elements:
        load = _read(
            rules, "sigma_Rd", stress, _around(grid.widths, size.width), _around(grid.lengths, length)
        )
        turned = _around(grid.widths, length), _around(grid.lengths, size.width)
        if load is None and (load := _read(rules, "sigma_Rd", stress, *turned)):
            load = load._replace(swapped=True)
    return load, _read(rules, "alpha", rotation, _around(grid.widths, size.width))


def _read_strip(rules: Rules, size: Size) -> tuple[Reading | None, Reading | None]:
    table = rules.product.tables.strip
    if table is None or (table.elements_above is not None and (size.elements or 0) <= table.elements_above):
        return None, None

    def force(width: float, _: float | None) -> float | None:
        stress = _stress(rules, Size("strip", size.thickness, width, elements=table.elements))
        return None if stress is None else stress * width

    def rotation(width: float, _: float | None) -> float | None:
        withheld = rules.breaches(Size("strip", size.thickness, width, elements=table.elements))
        return None if withheld else _rotation(rules, width, size.thickness)

    rows = _around(table.widths, size.width)
    return _read(rules, "F_Rd", force, rows), _read(rules, "alpha", rotation, rows)


def _stress(rules: Rules, size: Size) -> float | None:
    outcome = None if rules.breaches(size) else rules.evaluate("sigma_Rd", rules.variables(size))
    return outcome.value if outcome else None


def _rotation(rules: Rules, width: float, thickness: float) -> float | None:
    outcome = rules.evaluate("alpha", {"a": width, "t": thickness})
    return outcome.value if outcome else None


def _around(axis: Axis, position: float) -> dict[float, float]:
    """The one or two axis values that enclose a position, with their weights; none outside the axis."""
    index = bisect_left(axis, position)
    if position in axis:
        return {position: 1.0}
    if index in {0, len(axis)}:
        return {}
    share = (position - axis[index - 1]) / (axis[index] - axis[index - 1])
    return {axis[index - 1]: 1 - share, axis[index]: share}


def _read(
    rules: Rules,
    quantity: str,
    exact: Callable[[float, float | None], float | None],
    rows: dict[float, float],
    columns: dict[float, float] | None = None,
) -> Reading | None:
    """None where a cell that is needed lies outside the table or is a dash."""
    tables, cells = rules.product.tables, []
    for width, row_weight in rows.items():
        for length, column_weight in [(None, 1.0)] if columns is None else columns.items():
            if (value := exact(width, length)) is None:
                return None
            printed = round_printed(value, tables.decimals[quantity], tables.rounding)
            cells.append(Cell(width, length, printed, row_weight * column_weight))
    return Reading(quantity, tuple(cells)) if cells else None
