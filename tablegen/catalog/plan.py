"""A table as data: its quantities, and the inputs that run in each of its directions."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from tablegen.catalog.units import Precision, units_of
from tablegen.wording import Phrase

Shape = Literal["rectangle", "strip", "round"]
Axis = tuple[float, ...]
# A name for what a table looks like, for captions and for other programs. Nothing is computed by it.
Kind = Literal["grid", "elements", "rotation", "strip", "round", "side", "list", "other"]

# The inputs that have a column of their own among the cells, in mm. All others are a cell's conditions.
SIZES = ("thickness", "width", "length", "diameter")
BEARING_INPUTS = (*SIZES, "rotation")
DIRECTIONS = ("separate", "groups", "down", "across")


class Run(NamedTuple):
    """What runs in one direction: one input, or several in step, as in a list of sizes."""

    inputs: tuple[str, ...] = ()
    steps: tuple[tuple[float, ...], ...] = ((),)  # an unused direction has one step, which gives nothing

    @classmethod
    def of(cls, name: str, axis: Axis) -> "Run":
        return cls((name,), tuple((value,) for value in axis))

    def places(self) -> list[dict[str, float]]:
        return [dict(zip(self.inputs, step, strict=True)) for step in self.steps]

    def axis(self, name: str) -> Axis:
        """An input's values in their order, each once."""
        if name not in self.inputs:
            return ()
        position = self.inputs.index(name)
        return tuple(dict.fromkeys(step[position] for step in self.steps))


@dataclass(frozen=True)
class Plan:
    """Under each column group stand the quantities, and under each quantity the columns across."""

    shape: Shape
    quantities: tuple[str, ...]
    down: Run
    across: Run = field(default_factory=Run)
    groups: Run = field(default_factory=Run)
    separate: Run = field(default_factory=Run)  # one table for each step
    per_row: tuple[str, ...] = ()  # the quantities that do not run across, such as a width's rotation
    units: Mapping[str, str] = field(default_factory=dict)  # of every quantity and input
    precisions: Mapping[str, Precision] = field(default_factory=dict)  # of every quantity
    axes: Literal["mm", "elements"] = "mm"  # elements: width and length count spring elements
    derived: bool = False  # the documents publish no such table
    constant: bool = False  # it repeats one number, so a datasheet on paper does without it
    title: Phrase | None = None

    @property
    def runs(self) -> dict[str, Run]:
        """By direction, the slowest first."""
        return {direction: getattr(self, direction) for direction in DIRECTIONS}

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(name for run in self.runs.values() for name in run.inputs)

    def axis(self, name: str) -> Axis:
        """An input's values, whichever way it runs. Empty where the table does not have it."""
        return tuple(value for run in self.runs.values() for value in run.axis(name))

    @property
    def thicknesses(self) -> Axis:
        return self.axis("thickness")

    @property
    def widths(self) -> Axis:
        return self.axis("width")

    @property
    def lengths(self) -> Axis:
        return self.axis("length")

    @property
    def layout(self) -> Literal["grid", "strip"]:
        return "strip" if self.shape == "strip" else "grid"

    @property
    def kind(self) -> Kind:
        if self.axes == "elements":
            return "elements"
        if not set(self.inputs) & set(SIZES):
            return "other"
        if self.shape != "rectangle":
            return self.shape
        if len(self.down.inputs) > 1:
            return "list"
        return "grid" if self.lengths else "rotation" if self.quantities == ("alpha",) else "side"

    def factor(self, name: str) -> float:
        """What turns a value of the formulas into the printed unit."""
        return units_of(name, self.shape).get(self.units[name], 1.0)

    def runs_of(self, quantity: str) -> list[Run]:
        """Those in which a quantity has a cell for each step."""
        runs = [self.separate, self.groups, self.down]
        return runs if quantity in self.per_row else [*runs, self.across]

    @property
    def cell_count(self) -> int:
        return sum(math.prod(len(run.steps) for run in self.runs_of(each)) for each in self.quantities)

    def each_table(self) -> Iterator["Plan"]:
        return (replace(self, separate=Run(self.separate.inputs, (step,))) for step in self.separate.steps)

    def narrowed(self, name: str, allowed: Axis) -> "Plan":
        """Without the steps at which an input has another value. There may be no cell left."""
        runs = {
            direction: run._replace(
                steps=tuple(step for step in run.steps if step[run.inputs.index(name)] in allowed)
            )
            for direction, run in self.runs.items()
            if name in run.inputs
        }
        return replace(self, **runs)  # type: ignore[arg-type]

    def with_axis(self, name: str, axis: Axis) -> "Plan":
        """With other values for an input that runs alone. A list of sizes stays as it is."""
        runs = {way: Run.of(name, axis) for way, run in self.runs.items() if axis and run.inputs == (name,)}
        return replace(self, **runs)  # type: ignore[arg-type]
