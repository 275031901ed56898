"""Printed values as evidence: each confines the law to the interval that rounds to it."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
import polars as pl

from tablegen.catalog.laws import LAWS
from tablegen.catalog.units import units_of
from tablegen.cells import SIZES
from tablegen.fit.result import Law
from tablegen.formula.array import Array, Variables, as_array
from tablegen.formula.expression import parse_value
from tablegen.numbers import SIGNIFICANT_DIGITS, Rounding

_NOISE = 1 + 10.0**-SIGNIFICANT_DIGITS  # lifts a tie that binary arithmetic left just short
NAMES = ("a", "b", "D", "t", "S", "n")


@dataclass(frozen=True)
class Readings:
    """One entry a cell, in the law's own unit: a load is divided by its area, and radians become ‰."""

    quantity: str  # sigma_Rd, alpha or u
    variable: str  # what the law rises with
    side: str  # what a formula calls `a`: D for round pads
    row: Array  # in the frame of cells
    t: Array
    a: Array  # the shorter side; for a rotation, the side that tilts
    x: Array  # the value of `variable`
    low: Array
    step: Array  # the interval runs from `low` up to, and not including, `low + step`
    blank: Array  # the cell belongs to the cap region

    def __len__(self) -> int:
        return len(self.row)

    def __getitem__(self, chosen: Array) -> "Readings":
        return replace(self, **{each.name: getattr(self, each.name)[chosen] for each in fields(self)[3:]})

    @property
    def of_rotation(self) -> bool:
        return self.quantity == "alpha"

    @cached_property
    def middle(self) -> Array:
        result: Array = self.low + self.step / 2
        return result

    @property
    def variables(self) -> Variables:
        return {"t": self.t, self.side: self.a, self.variable: self.x}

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
        size = self.a if self.quantity == "u" else self.x
        return self[np.unique(np.column_stack([self.t, size, self.low]), axis=0, return_index=True)[1]]

    def shared_level(self) -> tuple[float, int]:
        """The value that the most intervals contain, and their number."""
        starts, ends = np.sort(self.low.round(9)), np.sort((self.low + self.step).round(9))
        closed = np.searchsorted(ends, starts, side="right")
        best = int((np.arange(len(starts)) - closed).argmax())
        return float(starts[best] + ends[closed[best]]) / 2, int(best + 1 - closed[best])


def variables_to_try(cells: pl.DataFrame, quantity: str, elements: float | None) -> tuple[str, ...]:
    """The likeliest first. Several are in proportion, because a law has round constants in only one."""
    is_round = cells["diameter"].count() > 0
    if quantity != "sigma_Rd":
        return ("t",) if quantity == "u" else ("t / D" if is_round else "t / a",)
    if elements:
        return ("n",)
    if is_round:
        return "D / t", "D", "S", "D / (4 * t)"
    if cells["length"].count() or "strip" in cells["layout"]:
        return "S", "a", "a / t"
    # A table by the shorter side holds for any length, and S would promise more to the longer pads.
    return "a", "a / t", "a / (4 * t)", "a / (2 * t)"


def with_scale(cells: pl.DataFrame, round_area: str) -> pl.DataFrame:
    """Adds `scale`: what each cell prints where its law gives 1."""
    factor = pl.lit(1.0)
    for quantity, unit in cells.select("quantity", "unit").unique().rows():
        own = units_of(quantity, "rectangle").get(unit, 1.0)
        factor = pl.when(quantity=quantity, unit=unit).then(own).otherwise(factor)
    sizes = {"D": cells["diameter"].to_numpy(), "t": cells["thickness"].to_numpy()}
    disc = as_array(parse_value(round_area, NAMES).tree, sizes)
    pad = pl.coalesce(pl.col("width") * pl.col("length"), pl.Series(disc, nan_to_null=True)) / 1000
    area = pl.when(layout="strip").then("width").otherwise(pad)
    return cells.with_columns(scale=pl.when(quantity="F_Rd").then(area).otherwise(factor))


def readings(
    cells: pl.DataFrame, quantity: str, variable: str, rounding: Rounding, elements: float | None
) -> Readings:
    """From cells with a printed value, `precision`, `position` and `scale`; of round pads, or of none.

    `elements` is the most spring elements that the document tabulates; a strip is taken to have more.
    """
    t, width, length, diameter, printed, precision, scale = (
        cells[name].cast(pl.Float64).to_numpy() for name in (*SIZES, "printed", "precision", "scale")
    )
    strip, side = (cells["layout"] == "strip").to_numpy(), "D" if cells["diameter"].count() else "a"
    a = diameter if side == "D" else width if quantity == "alpha" else np.fmin(width, length)
    sizes = {"t": t, "a": a, "D": a, "b": np.fmax(width, length)}
    if variable == "n":
        x = np.where(strip, (elements or 0) + 1, width * length)
    elif variable == "S":
        rectangle, endless, disc = (
            as_array(parse_value(LAWS[f"S_{shape}"].standard or "", NAMES).tree, sizes)
            for shape in ("rectangle", "strip", "round")
        )
        x = disc if side == "D" else np.where(strip, endless, rectangle)
    else:
        x = as_array(parse_value(variable, NAMES).tree, sizes)
    step = 10.0**-precision
    low = printed - (step / 2 if rounding == "half-up" else 0)
    blank, row = (cells["state"] == "cap").to_numpy(), cells["position"].to_numpy()
    return Readings(
        quantity, variable, side, row, t, np.nan_to_num(a), x.round(12), low / scale, step / scale, blank
    )
