"""One quantity over rows and columns, as arrays. The rules see nothing else of a document."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from tablegen.lint.layout import Block, Sheet
from tablegen.lint.series import SHORTEST_AXIS, Label, Series, disorders, find_series
from tablegen.read.notation import Number

Floats = NDArray[np.float64]
Index = tuple[int, int]  # in a grid
Spot = tuple[int, int, int]  # table, row and column in the document

# Tables are also rounded to 5, 10, 25 … units of their last digit, or to three significant digits.
_COARSER = (1000, 500, 100, 50, 25, 10, 5)


@dataclass(frozen=True, eq=False)
class Grid:
    """`values` is NaN where there is no number, and where a rule has set a suspect aside."""

    rows: Series
    columns: Series
    values: Floats
    steps: Floats  # what each value is rounded to
    spots: NDArray[np.int64]  # a `Spot` for each value
    thickness: float | None = None  # mm, if the reader understood the grid as stresses of a bearing
    turned: bool = False  # rows and columns have changed places

    @property
    def transposed(self) -> "Grid":
        """A view: a rule written for rows serves columns through it."""
        spots = self.spots.transpose(1, 0, 2)
        return Grid(
            self.columns, self.rows, self.values.T, self.steps.T, spots, self.thickness, not self.turned
        )

    @cached_property
    def table(self) -> int:
        return int(self.spots[..., 0].max())

    def all_spots(self) -> list[Spot]:
        return [(table, row, column) for table, row, column in self.spots.reshape(-1, 3).tolist()]

    def spot(self, index: Index) -> Spot:
        table, row, column = self.spots[index].tolist()
        return table, row, column

    def without_columns(self, dropped: list[int]) -> "Grid":
        values, steps = np.delete(self.values, dropped, 1), np.delete(self.steps, dropped, 1)
        spots = np.delete(self.spots, dropped, 1)
        return replace(self, columns=self.columns.without(dropped), values=values, steps=steps, spots=spots)


def printed_numbers(sheets: list[Sheet], cells: pl.DataFrame) -> dict[Spot, Number]:
    """Every number that can be trusted, and the cap for each blank that the reader knows to stand for it."""
    numbers = {
        (sheet.index, row, column): number
        for sheet in sheets
        for (row, column), number in sheet.numbers.items()
        if sheet.table.rows[row][column].doubt is None
    }
    understood = cells.drop_nulls("printed").select("table", "row", "column", "printed", "decimals")
    for table, row, column, printed, decimals in understood.iter_rows():
        numbers[table, row, column] = Number(printed, decimals or 0)
    return numbers


def find_grids(sheets: list[Sheet], numbers: dict[Spot, Number], cells: pl.DataFrame) -> list[Grid]:
    stresses = cells.filter(quantity="sigma_Rd", axes="mm").select("table", "row", "column", "thickness")
    thicknesses = {(table, row, column): thickness for table, row, column, thickness in stresses.iter_rows()}
    # A reference table has cells and no raw tables.
    lists = {
        key[0]: own
        for key, own in cells.group_by("table", maintain_order=True)
        if not sheets or _is_list(own)
    }
    parts = [part for own in lists.values() for part in _listed(own)]
    parts += [
        part
        for sheet in sheets
        if sheet.index not in lists
        for block in sheet.blocks()
        for part in _parts(block)
    ]
    grids = []
    for rows, columns, spots in parts:
        stated = {thicknesses.get(spot) for line in spots for spot in line} - {None}
        grid = _grid(rows, columns, spots, numbers)
        grids.append(replace(grid, thickness=stated.pop()) if len(stated) == 1 else grid)
    return grids


_Part = tuple[Series, Series, list[list[Spot]]]
_NOWHERE = (-1, -1, -1)


def _parts(block: Block) -> Iterator[_Part]:
    column_series = [series for series in block.column_series() if not block.shows_money(series.positions)]
    runs = block.row_series()
    values = [column for series in column_series for column in series.positions]
    if len(values) < SHORTEST_AXIS and len(block.stub) == 2 and _repeat_an_axis(runs):
        yield from (_pivoted(block, runs, column) for column in values)
        return
    for rows in runs:
        # A stub column beside the axis holds values too, such as each width's rotation.
        beside = [
            Series((column,), (block.header_levels[-1][column],))
            for column in block.numeric_columns
            if column in block.stub
            and column != rows.labels[0].column
            and sum((row, column) in block.sheet.numbers for row in rows.positions) >= SHORTEST_AXIS
        ]
        for columns in column_series + beside:
            spots = [[(block.sheet.index, r, c) for c in columns.positions] for r in rows.positions]
            yield _unless_calendar(rows, columns), _unless_calendar(columns, rows), spots


def _repeat_an_axis(runs: list[Series]) -> bool:
    sizes = [size for run in runs for size in run.axis or ()]
    ordered = all(run.axis and not any(disorders(run.axis)) for run in runs)
    return ordered and len({run.labels[0].column for run in runs}) == 1 and len(sizes) > 1.5 * len(set(sizes))


def _pivoted(block: Block, runs: list[Series], column: int) -> _Part:
    """A list with a line for each pair of sizes, laid out as the table that it stands for."""
    labels = {size: label for run in runs for size, label in zip(run.axis or (), run.labels, strict=True)}
    sizes = sorted(labels)
    across = Series(tuple(range(len(sizes))), tuple(labels[size] for size in sizes), tuple(sizes))
    outer = [block.stub_level(c) for c in block.stub if c != across.labels[0].column]
    firsts = [run.positions[0] for run in runs]
    rows, *others = find_series(firsts, outer)
    if others:
        rows = Series(tuple(firsts), tuple(outer[-1][first] for first in firsts))
    lines = (dict(zip(run.axis or (), run.positions, strict=True)) for run in runs)
    spots = [
        [(block.sheet.index, line[s], column) if s in line else _NOWHERE for s in sizes] for line in lines
    ]
    return rows, across, spots


def _unless_calendar(lines: Series, across: Series) -> Series:
    """Quarters, or a few lines that are merely numbered, are no axis unless there is one across them."""
    counted = lines.is_serial and len(lines.positions) <= 4 and lines.labels[0].pattern in {"#", "q#", "#q"}
    return replace(lines, axis=None) if counted and across.axis is None else lines


def _is_list(cells: pl.DataFrame) -> bool:
    """Whether a bearing table has a line for each size, as our CSV files do."""
    stresses = cells.filter(pl.col("length").is_not_null())
    return cells["column"].n_unique() == 1 < cells["thickness"].n_unique() or (
        stresses["column"].n_unique() == 1 < stresses["length"].n_unique()
    )


def _listed(cells: pl.DataFrame) -> Iterator[_Part]:
    """A list of bearings, laid out as the tables that it stands for."""
    sized = pl.col("length").is_not_null()
    laid_out = cells.with_columns(
        across=pl.when(sized).then("length").otherwise("thickness").fill_null(0),
        sheet=pl.when(sized).then("thickness"),
    )
    for _, group in laid_out.group_by("quantity", "layout", "variant", "axes", "sheet", maintain_order=True):
        listed = group.select("width", "across", "table", "row", "column").iter_rows()
        spots = {(width, across): (table, row, column) for width, across, table, row, column in listed}
        widths, acrosses = (sorted({size[side] for size in spots}) for side in (0, 1))
        laid = [[spots.get((width, across), _NOWHERE) for across in acrosses] for width in widths]
        yield _sizes(widths), _sizes(acrosses), laid


def _sizes(axis: list[float]) -> Series:
    labels = tuple(Label(f"{size:g}", "#", (size,), -1, -1) for size in axis)
    return Series(tuple(range(len(axis))), labels, tuple(axis) if len(axis) >= SHORTEST_AXIS else None)


def _grid(rows: Series, columns: Series, spots: list[list[Spot]], numbers: dict[Spot, Number]) -> Grid:
    printed = np.array([[numbers.get(spot, (np.nan, 0)) for spot in line] for line in spots], dtype=float)
    values, decimals = printed[..., 0], printed[..., 1]
    # Lines that merely stand together may each be rounded in their own way.
    if rows.axis and columns.axis:
        steps = _steps(values.ravel(), decimals.ravel()).reshape(values.shape)
    elif columns.axis:
        steps = np.array([_steps(*line) for line in zip(values, decimals, strict=True)])
    else:
        steps = np.array([_steps(*line) for line in zip(values.T, decimals.T, strict=True)]).T
    return Grid(rows, columns, values, steps, np.array(spots))


def _steps(values: Floats, decimals: Floats) -> Floats:
    """What the values were rounded to, judged among those with as many digits before the decimal mark."""
    steps = 10.0**-decimals
    digits = np.floor(np.log10(np.maximum(np.abs(values), 1)))
    for count in np.unique(digits[~np.isnan(digits)]):
        alike = digits == count
        # A spreadsheet drops the zero of 12.0.
        usual = Counter(decimals[alike].tolist()).most_common(1)[0][0]
        units = np.unique(np.round(values[alike] * 10**usual))
        coarser = (n for n in _COARSER if n * 4 <= np.abs(units).max() and np.mean(units % n == 0) >= 0.75)
        steps[alike] = 10**-usual * (next(coarser, 1) if len(units) > 1 else 1)
    return steps
