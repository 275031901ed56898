"""The units and the digits with which a table prints its numbers."""

import math
from typing import NamedTuple

from tablegen.numbers import Rounding, round_printed

# How many of each unit make one of the first, in which the formulas are written.
_LENGTH = {"mm": 1.0, "cm": 0.1}
_ANGLE = {"‰": 1.0, "rad": 0.001, "mrad": 1.0, "%": 0.1}
_UNITS = {
    "sigma_Rd": {"N/mm²": 1.0, "MPa": 1.0},
    "F_Rd": {"kN": 1.0},
    **dict.fromkeys(("alpha", "rotation"), _ANGLE),
    **dict.fromkeys(("u", "thickness", "width", "length", "diameter"), _LENGTH),
}


def units_of(name: str, shape: str) -> dict[str, float]:
    """A bearing's quantity or input in each unit that it can have. Empty for those that a file declares."""
    return {"kN/m": 1.0} if (name, shape) == ("F_Rd", "strip") else _UNITS.get(name, {})


class Precision(NamedTuple):
    """With both, the finer holds: 4 significant digits and 0 decimals print 0.5902 and 12345."""

    decimals: int | None
    significant: int | None = None

    def places(self, value: float, rounding: Rounding = "half-up") -> int:
        """The decimals to which a value is rounded; negative for tens and hundreds."""
        if self.significant is None or not value:
            return self.decimals or 0
        places = self.significant - 1 - math.floor(math.log10(abs(value)))
        # 9.9996 becomes 10.00, and not 10.000.
        places -= abs(round_printed(value, places, rounding)) >= 10.0 ** (self.significant - places)
        return places if self.decimals is None else max(places, self.decimals)

    def scaled(self, factor: float) -> "Precision":
        """As fine in another unit: tenths of a ‰ are four decimals of a radian."""
        if self.decimals is None:
            return self
        return self._replace(decimals=max(self.decimals - round(math.log10(factor)), 0))
