"""A value read from the printed tables as by hand: linear between rounded cells, and never beyond them."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product
from operator import itemgetter
from typing import NamedTuple

from tablegen.catalog.laws import PRINTED
from tablegen.catalog.plan import Plan, Run
from tablegen.catalog.planning import planned_tables
from tablegen.catalog.rules import Rules, Size
from tablegen.design.resistance import STRIP_LENGTH
from tablegen.numbers import round_printed, settle

Place = dict[str, float]  # a table's inputs by name


class Cell(NamedTuple):
    """A printed value, in N/mm², kN, ‰ or mm, and its share in the interpolated one."""

    width: float | None  # or the diameter
    length: float | None
    printed: float
    weight: float
    rotation: float | None = None


class Reading(NamedTuple):
    quantity: str  # sigma_Rd, F_Rd, alpha or u
    cells: tuple[Cell, ...]
    swapped: bool = False  # the bearing's length was read as the table's width
    decimals: int = 0
    derived: bool = False  # the documents publish no such table

    @property
    def value(self) -> float:
        return sum(cell.printed * cell.weight for cell in self.cells)


class Interpolation(NamedTuple):
    """None stands for what the tables do not give."""

    sigma_Rd: float | None = None
    F_Rd: float | None = None
    alpha: float | None = None
    readings: tuple[Reading, ...] = ()

    @property
    def u(self) -> float | None:
        return next((reading.value for reading in self.readings if reading.quantity == "u"), None)


def interpolate(rules: Rules, size: Size) -> Interpolation:
    if size.holes:
        return Interpolation()
    # A table by size holds for a least number of spring elements.
    least_elements = rules.product.tables.elements
    if size.shape == "strip" and least_elements and (size.elements or 0) < least_elements:
        return Interpolation()
    plans = _whole_plans(rules, size)
    readings = {name: reading for name in PRINTED if (reading := _first_reading(rules, plans, name, size))}
    stress, force, alpha, _ = (readings[name].value if name in readings else None for name in PRINTED)
    if stress is not None and force is None:
        force = stress * _loaded_area(rules, size) / 1000
    elif force is not None and stress is None:
        stress = 1000 * force / _loaded_area(rules, size)
    return Interpolation(stress, force, alpha, tuple(readings.values()))


def greatest_rotation(rules: Rules) -> float | None:
    """The greatest rotation for which a stress or a load is tabulated."""
    return max((each for plan in rules.product.tables.plans for each in plan.axis("rotation")), default=None)


def _whole_plans(rules: Rules, size: Size) -> list[Plan]:
    """A bearing's tables. Those that differ in one input are joined, to be read between them."""
    plans: list[Plan] = []
    for plan in planned_tables(rules):
        if plan.shape != size.shape or plan.axes != "mm" or size.thickness not in plan.thicknesses:
            continue
        last = plans[-1] if plans else None
        if (
            last
            and last.separate.inputs == plan.separate.inputs
            and replace(last, separate=plan.separate) == plan
        ):
            plans[-1] = replace(
                last, separate=Run(plan.separate.inputs, last.separate.steps + plan.separate.steps)
            )
        else:
            plans.append(plan)
    return plans


def _first_reading(rules: Rules, plans: list[Plan], quantity: str, size: Size) -> Reading | None:
    for plan in (plan for plan in plans if quantity in plan.quantities):
        inputs = {name for run in plan.runs_of(quantity) for name in run.inputs}
        for turned in _orientations(rules, quantity, size, by_side="length" not in inputs):
            if reading := _read(rules, plan, quantity, turned):
                return reading._replace(swapped=turned.width != size.width and "length" in inputs)
    return None


def _orientations(rules: Rules, quantity: str, size: Size, *, by_side: bool) -> Iterator[Size]:
    """The ways in which a bearing can be entered into a table. What tilts must stay the width."""
    if size.length is None or size.length == size.width or quantity == "alpha":
        yield size
    elif not by_side or quantity != "F_Rd":  # by one side, a load is that of the square
        if not by_side or size.width < size.length:
            yield size
        if (not by_side or size.width > size.length) and not (size.rotation and quantity != "u"):
            yield replace(size, width=size.length, length=size.width)


def _read(rules: Rules, plan: Plan, quantity: str, size: Size) -> Reading | None:
    """None where a cell that is needed lies outside the table or is a dash."""
    side = "diameter" if size.shape == "round" else "width"
    wanted = {"thickness": size.thickness, side: size.width, "length": size.length, "rotation": size.rotation}
    factor, rounding = plan.factor(quantity), rules.product.tables.rounding
    cells, decimals = [], 0
    for corner in product(*(_around(run, wanted) for run in plan.runs_of(quantity))):
        place = {name: value for part, _ in corner for name, value in part.items()}
        if (value := _exact(rules, plan, quantity, size, place)) is None:
            return None
        places = plan.precisions[quantity].places(value * factor, rounding)
        printed = settle(round_printed(value * factor, places, rounding) / factor)
        decimals = max(decimals, places + round(math.log10(factor)))
        weight = math.prod(share for _, share in corner)
        cells.append(Cell(place.get(side), place.get("length"), printed, weight, place.get("rotation")))
    return Reading(quantity, tuple(cells), False, decimals, plan.derived) if cells else None


def _around(run: Run, wanted: Mapping[str, float | None]) -> list[tuple[Place, float]]:
    """The one or two steps that enclose a bearing, with their weights. Lists and thicknesses must be met."""
    target = tuple(wanted.get(name) for name in run.inputs)
    if target in run.steps:
        return [(dict(zip(run.inputs, run.steps[run.steps.index(target)], strict=True)), 1.0)]
    name = run.inputs[0] if len(run.inputs) == 1 else "rotation"
    if name == "thickness" or name not in run.inputs or (position := wanted.get(name)) is None:
        return []
    alike = (
        place for place in run.places() if all(wanted.get(k) == v for k, v in place.items() if k != name)
    )
    places = sorted(alike, key=itemgetter(name))
    if (index := bisect_left(places, position, key=itemgetter(name))) in {0, len(places)}:
        return []
    below, above = places[index - 1 : index + 1]
    share = (position - below[name]) / (above[name] - below[name])
    return [(below, 1 - share), (above, share)]


def _exact(rules: Rules, plan: Plan, quantity: str, size: Size, place: Place) -> float | None:
    """A cell's unrounded value. Without a length it is the square's, printed if any length is offered."""
    width = place.get("width", place.get("diameter", size.width))
    length = place.get("length", width) if size.length else None
    elements = rules.product.tables.elements
    if size.elements and PRINTED[quantity] == "sigma_Rd" and (not elements or size.elements < elements):
        return None
    cell = Size(
        size.shape, size.thickness, width, length, elements, rotation=place.get("rotation", size.rotation)
    )
    lengths = plan.lengths or (width, size.length) if size.length and "length" not in place else (length,)
    if all(rules.breaches(replace(cell, length=each)) for each in lengths):
        return None
    tilting = {"a": width} if quantity == "alpha" else {}
    if (outcome := rules.evaluate(PRINTED[quantity], rules.variables(cell) | tilting)) is None:
        return None
    return outcome.value * _loaded_area(rules, cell) / 1000 if quantity == "F_Rd" else outcome.value


def _loaded_area(rules: Rules, size: Size) -> float:
    if size.shape == "round" and (area := rules.evaluate("area_round", rules.variables(size))):
        return area.value
    return size.width * (size.length or STRIP_LENGTH)
