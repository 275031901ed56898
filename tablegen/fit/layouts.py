"""How a document lays its tables out: what runs down, across, over groups and over separate tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import polars as pl

from tablegen.cells import SHAPE, inputs_of

Axis = tuple[float, ...]


class _Value(NamedTuple):
    inputs: dict[str, float]
    cell: Mapping[str, Any]


@dataclass(frozen=True)
class Layout:
    """One printed table, or several that differ only in their thickness."""

    shape: str
    quantities: tuple[tuple[str, str, int], ...]  # each with its unit and decimals
    down: tuple[str, ...]
    rows: tuple[Axis, ...]  # the values of `down` in each row
    across: tuple[tuple[str, Axis], ...]  # from the outer heading to the inner
    separate: tuple[tuple[str, Axis], ...]

    @property
    def axes(self) -> dict[str, Axis]:
        """Every input but those of a list of sizes."""
        down = {self.down[0]: tuple(sorted(row[0] for row in self.rows))} if len(self.down) == 1 else {}
        return down | dict(self.across) | dict(self.separate)


def printed_layouts(cells: pl.DataFrame) -> list[Layout]:
    """From cells in mm that have a `precision`, in the document's order."""
    joined: dict[Layout, set[float]] = {}
    for table in cells.with_columns(shape=SHAPE).partition_by("table", "variant", "shape"):
        values = [
            _Value({k: float(v) for k, v in inputs_of(cell).items()}, cell) for cell in table.to_dicts()
        ]
        for layout in _layouts(values):
            apart = dict(layout.separate)
            thicknesses = apart.pop("thickness", ())
            joined.setdefault(replace(layout, separate=tuple(apart.items())), set()).update(thicknesses)
    return [
        replace(layout, separate=(("thickness", tuple(sorted(own))), *layout.separate)) if own else layout
        for layout, own in joined.items()
    ]


def _layouts(values: Sequence[_Value]) -> Iterator[Layout]:
    names = [*dict.fromkeys(name for value in values for name in value.inputs)]
    varying = [name for name in names if len(_axis(values, name)) > 1]
    down = [name for name in varying if _one_a_row(values, name)]
    if down == varying and _is_long_form(values):
        down = [name for name in down if name != ("length" if "length" in down else "thickness")]
    across = [name for name in varying if name not in down]
    stacked = next((name for name in ("thickness", "rotation") if name in down), None)
    if stacked and len(down) > 1 and across:
        for step in _axis(values, stacked):
            yield from _layouts([value for value in values if value.inputs.get(stacked) == step])
        return
    # Only a row's own rotation can stand beside values that have more inputs than it has.
    beside = {"length"} if across == ["length"] else set()
    whole = [value for value in values if set(names) - beside <= value.inputs.keys()]
    if whole and len(whole) < len(values):
        yield from _layouts(whole)
        yield from _layouts([value for value in values if not set(names) - beside <= value.inputs.keys()])
        return
    if not down:  # a single row
        down = [next((name for name in ("width", "diameter") if name in names), names[-1])]
    down.sort(key=lambda name: name == "thickness")
    quantities = {each.cell["quantity"]: (each.cell["unit"], each.cell["table_precision"]) for each in values}
    rows = (
        tuple(value.inputs[name] for name in down) for value in values if set(down) <= value.inputs.keys()
    )
    yield Layout(
        values[0].cell["shape"],
        tuple((name, unit, decimals or 0) for name, (unit, decimals) in quantities.items()),
        tuple(down),
        tuple(dict.fromkeys(rows)),
        tuple((name, _axis(values, name)) for name in across if name not in down),
        tuple((name, _axis(values, name)) for name in names if name not in (*down, *across)),
    )


def _axis(values: Sequence[_Value], name: str) -> Axis:
    return tuple(sorted({value.inputs[name] for value in values if name in value.inputs}))


def _one_a_row(values: Sequence[_Value], name: str) -> bool:
    rows = {(value.cell["row"], value.inputs[name]) for value in values if name in value.inputs}
    return len(rows) == len({row for row, _ in rows})


def _is_long_form(values: Sequence[_Value]) -> bool:
    """One value a row, and no list of chosen sizes: a table that was written out for other programs."""
    if len({value.cell["row"] for value in values}) < len(values):
        return False
    sized = [value for value in values if "length" in value.inputs]
    if not sized:
        return len({value.cell["quantity"] for value in values}) > 1
    sheets = ([v for v in sized if v.inputs.get("thickness") == step] for step in _axis(sized, "thickness"))
    return all(len(own) >= len(_axis(own, "width")) * len(_axis(own, "length")) for own in sheets)
