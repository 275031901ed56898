"""Cells set out as tables by what they mean, however they were printed."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import polars as pl

from tablegen.cells import Inputs, inputs_of
from tablegen.findings.naming import extent, symbol, table_names
from tablegen.numbers import Language, format_number
from tablegen.wording import Message, Wordable

Cell = Mapping[str, Any]

_SHORT = {"thickness": "t", "diameter": "D"}


class Pivot(NamedTuple):
    title: list[Wordable]  # what all of its cells share
    rows: list[str]
    columns: list[str]
    cells: list[tuple[int, int, Cell]]  # each with its row and column, and its `index` in the frame

    def lines(self) -> list[tuple[str, list[Cell | None]]]:
        """Each row's heading and cells."""
        placed = {(row, column): cell for row, column, cell in self.cells}
        columns = range(len(self.columns))
        return [(text, [placed.get((row, at)) for at in columns]) for row, text in enumerate(self.rows)]


def pivots(cells: pl.DataFrame, lang: Language = "en") -> Iterator[Pivot]:
    for table in cells.with_row_index().partition_by("table", "variant"):
        yield _pivot(table.to_dicts(), lang)


def _pivot(cells: Sequence[Cell], lang: Language) -> Pivot:
    inputs = [inputs_of(cell) for cell in cells]
    names = [*dict.fromkeys(name for each in inputs for name in each)]
    varying = [name for name in names if len({each.get(name) for each in inputs}) > 1]
    down = [name for name in ("width", "diameter") if name in names] or varying
    for side in (down, [*dict.fromkeys(down + varying)]):
        across = [name for name in varying if name not in side]
        places = [
            (_row(own, side, lang), _column(cell, own, across, lang))
            for cell, own in zip(cells, inputs, strict=True)
        ]
        rows, columns = (
            {text: at for at, text in enumerate(dict.fromkeys(texts))} for texts in zip(*places, strict=True)
        )
        # A list of sizes would leave most of a grid empty.
        if 2 * len(cells) > len(rows) * len(columns):
            break
    first = cells[0]
    title = table_names(first)
    title += extent(
        [{name: value for name, value in inputs[0].items() if name not in varying + side}], first["axes"]
    )
    units = dict.fromkeys((symbol(cell["quantity"], cell["concept"]), cell["unit"]) for cell in cells)
    title += [Message("place.with_unit", name=name, unit=unit) if unit else name for name, unit in units]
    placed = [(rows[row], columns[column], cell) for (row, column), cell in zip(places, cells, strict=True)]
    return Pivot(title, [*rows], [*columns], placed)


def _row(inputs: Inputs, names: Sequence[str], lang: Language) -> str:
    sides = " × ".join(
        _shown(inputs[name], lang) for name in ("width", "length") if name in names and name in inputs
    )
    return ", ".join(
        filter(None, [sides, *_named(inputs, [n for n in names if n not in ("width", "length")], lang)])
    )


def _column(cell: Cell, inputs: Inputs, names: Sequence[str], lang: Language) -> str:
    head = symbol(cell["quantity"], cell["concept"]).text(lang)
    if "length" in names and "length" in inputs:
        length = _shown(inputs["length"], lang)
        head = length if cell["quantity"] == "sigma_Rd" else f"{head} {length}"
    return ", ".join([head, *_named(inputs, [name for name in names if name != "length"], lang)])


def _named(inputs: Inputs, names: Sequence[str], lang: Language) -> list[str]:
    return [f"{_SHORT.get(name, name)} = {_shown(inputs[name], lang)}" for name in names if name in inputs]


def _shown(value: float | str, lang: Language) -> str:
    return value if isinstance(value, str) else format_number(value, lang=lang)
