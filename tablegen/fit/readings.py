"""Printed values as evidence: each confines the law to the interval that rounds to it."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
import polars as pl

from tablegen.catalog.laws import LAWS
from tablegen.fit.result import Law
from tablegen.formula.array import Array, Variables, as_array
from tablegen.formula.expression import parse_value
from tablegen.numbers import SIGNIFICANT_DIGITS, Rounding

_NOISE = 1 + 10.0**-SIGNIFICANT_DIGITS  # lifts a tie that binary arithmetic left just short
_ANY = ("a", "b", "t", "S", "n")


@dataclass(frozen=True)
class Readings:
    """One entry a cell, in the law's own unit: a strip's F_Rd is divided by its width."""

    variable: str  # what the law rises with
    row: Array  # in the frame of cells
    t: Array
    a: Array
    x: Array  # the value of `variable`
    low: Array
    step: Array  # the interval runs from `low` up to, and not including, `low + step`
    blank: Array  # the cell belongs to the cap region

    def __len__(self) -> int:
        return len(self.row)

    def __getitem__(self, chosen: Array) -> "Readings":
        return replace(self, **{each.name: getattr(self, each.name)[chosen] for each in fields(self)[1:]})

    @property
    def of_rotation(self) -> bool:
        return self.variable not in {"S", "n"}

    @cached_property
    def middle(self) -> Array:
        result: Array = self.low + self.step / 2
        return result

    @property
    def variables(self) -> Variables:
        return {"t": self.t, "a": self.a, self.variable: self.x}

    def hit(self, values: Array | float) -> Array:
        """Where `values` print as the cells do."""
        result: Array = (self.low <= values * _NOISE) & (values * _NOISE < self.low + self.step)
        return result

    def distance(self, values: Array) -> Array:
        """How far each value lies outside its interval, in steps of the last printed digit."""
        result: Array = np.abs(values - self.middle) / self.step - 0.5
        return result

    def values(self, law: Law) -> Array:
        return self.levelled(as_array(law.formula.tree, self.variables), law.cap, law.plateau_above)

    def levelled(self, values: Array, cap: float | None, plateau_above: float | None) -> Array:
        if cap is None:
            return values
        result: Array = (
            np.minimum(values, cap)
            if plateau_above is None
            else np.where(self.x > plateau_above, cap, values)
        )
        return result

    def distinct(self) -> "Readings":
        """Without repeats: a × b and b × a are one piece of evidence."""
        return self[np.unique(np.column_stack([self.t, self.x, self.low]), axis=0, return_index=True)[1]]

    def shared_level(self) -> tuple[float, int]:
        """The value that the most intervals contain, and their number."""
        starts, ends = np.sort(self.low.round(9)), np.sort((self.low + self.step).round(9))
        closed = np.searchsorted(ends, starts, side="right")
        best = int((np.arange(len(starts)) - closed).argmax())
        return float(starts[best] + ends[closed[best]]) / 2, int(best + 1 - closed[best])


def readings(cells: pl.DataFrame, quantity: str, rounding: Rounding, elements: float | None) -> Readings:
    """From cells with a printed value, `precision` and `position`.

    `elements` is the most spring elements that the document tabulates; a strip is taken to have more.
    """
    t, width, length, printed, precision = (
        cells[name].cast(pl.Float64).to_numpy()
        for name in ("thickness", "width", "length", "printed", "precision")
    )
    strip = (cells["quantity"] == "F_Rd").to_numpy()
    if quantity == "alpha":
        variable, x = "t / a", t / width
    elif elements:
        variable, x = "n", np.where(strip, elements + 1, width * length)
    else:
        sides = {"a": width, "b": length, "t": t}
        rectangle, endless = (
            parse_value(LAWS[name].standard or "", _ANY).tree for name in ("S_rectangle", "S_strip")
        )
        variable, x = "S", np.where(strip, as_array(endless, sides), as_array(rectangle, sides))
    step, scale = 10.0**-precision, np.where(strip, width, 1)
    low = printed - (step / 2 if rounding == "half-up" else 0)
    blank = (cells["state"] == "cap").to_numpy()
    return Readings(
        variable, cells["position"].to_numpy(), t, width, x.round(12), low / scale, step / scale, blank
    )
