"""The tables of a draft, each in the shape in which the document prints it."""

import json
from collections.abc import Iterable, Iterator

from tablegen.catalog.units import units_of
from tablegen.fit.forms import written
from tablegen.fit.layouts import Layout

_ROWS_A_LINE = 5


def axis(values: Iterable[float]) -> str:
    return f"[{', '.join(map(written, sorted(set(values))))}]"


def is_usual_grid(layout: Layout, rotations: bool) -> bool:
    """Whether `[[tables.grid]]` says the same. It prints a rotation wherever there is a law for one."""
    ways = layout.down, [name for name, _ in layout.across], [name for name, _ in layout.separate]
    return ways == (("width",), ["length"], ["thickness"]) and _has(layout, "sigma_Rd", rotations)


def is_usual_strip(layout: Layout, rotations: bool, thicknesses: Iterable[float]) -> bool:
    ways = layout.shape, layout.down, layout.across + layout.separate
    usual = "strip", ("width",), (("thickness", tuple(thicknesses)),)
    return ways == usual and _has(layout, "F_Rd", rotations)


def _has(layout: Layout, resistance: str, rotations: bool) -> bool:
    return {name for name, *_ in layout.quantities} == {resistance, *["alpha"] * rotations} and not _units(
        layout
    )


def _units(layout: Layout) -> dict[str, str]:
    """Those that are not the usual ones."""
    return {
        name: unit for name, unit, _ in layout.quantities if unit != next(iter(units_of(name, layout.shape)))
    }


def table_lines(layout: Layout) -> Iterator[str]:
    """A `[[table]]`."""
    yield "[[table]]"
    yield f"quantities = {json.dumps([name for name, *_ in layout.quantities])}"
    yield from ['shape = "strip"'] * (layout.shape == "strip")
    yield f"down = {json.dumps(layout.down if len(layout.down) > 1 else layout.down[0])}"
    headings = [name for name, _ in layout.across]
    grouping = len(headings) > 1 or (len(layout.quantities) > 1 and headings != ["length"])
    ways = ["groups", "across"] if grouping else ["across"]
    # A third heading has no place over the columns, and gets a table for each of its values.
    apart = [*headings[: -len(ways)], *(name for name, _ in layout.separate)]
    yield from (f'{way} = "{name}"' for way, name in zip(ways, headings[-len(ways) :], strict=False))
    yield from [f"separate = {json.dumps(apart if len(apart) > 1 else apart[0])}"] if apart else []
    yield from (f"{name} = {axis(values)}" for name, values in layout.axes.items())
    if len(layout.down) > 1:
        rows = [f"[{', '.join(map(written, row))}]," for row in layout.rows]
        lines = (rows[start : start + _ROWS_A_LINE] for start in range(0, len(rows), _ROWS_A_LINE))
        yield from ("rows = [", *(f"    {' '.join(line)}" for line in lines), "]")
    if units := _units(layout):
        yield _inline("units", {name: f'"{unit}"' for name, unit in units.items()})
    yield _inline("decimals", {name: str(min(decimals, 6)) for name, _, decimals in layout.quantities})


def _inline(key: str, values: dict[str, str]) -> str:
    return f"{key} = {{ {', '.join(f'{name} = {value}' for name, value in values.items())} }}"
