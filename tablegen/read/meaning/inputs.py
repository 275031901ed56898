"""The inputs that a label states, or that a cell gives under its heading."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tablegen.read.labelled.figures import undress
from tablegen.read.labels import WORDED, Sense, label, plain, scale, unit_kind
from tablegen.read.notation import Mark, is_ambiguous, parse_number
from tablegen.read.raw import RawCell

# Sizes in mm, a rotation in ‰, declared inputs in their own unit, and the words of `WORDED`.
Facts = dict[str, Any]

PLAN = ("width", "length")
BUILT_IN = ("thickness", *PLAN, "diameter", "rotation")
COMPOUND = ("size", "section")  # several sizes in one cell
SHAPES = {"width", "diameter", *COMPOUND}  # every table of bearings has one of these
LOADS = {"sigma_Rd", "F_Rd"}
# The units in which each quantity may be printed, the usual one first.
UNITS = {
    "sigma_Rd": ("N/mm²", "MPa"),
    "F_Rd": ("kN/m", "kN"),
    "alpha": ("‰", "mrad", "rad", "%"),
    "u": ("mm", "cm"),
}
SIZE_UNITS = ("mm", "cm", "foreign_size")

_TIMES = re.compile(r" ?[x×X*/] ?")
_ROUND = re.compile(r"^(?:[Øø⌀]|D ?=?) ?")


def is_doubted(cell: RawCell) -> bool:
    """Whether a label may show something else than its text. A scan's words need only be nearly right."""
    return cell.doubt not in (None, "hidden") and not cell.doubt.startswith("ocr")


def facts_in(senses: Sequence[Sense]) -> Facts:
    """What the labels state with one value. The first to state an input counts."""
    facts: Facts = {}
    for sense in reversed(senses):
        facts |= sense.stated
        if len(sense.thicknesses) == 1:
            facts["thickness"] = sense.thicknesses[0]
        if len(sense.variants) == 1:
            facts["variant"] = sense.variants[0]
    return facts


@dataclass(frozen=True, slots=True)
class Input:
    """A row or column whose cells give an input, or several as in 100 × 150 × 10."""

    names: tuple[str, ...]
    unit: str = ""  # as labels.toml names it

    def read(self, cell: RawCell, mark: Mark | None) -> Facts:
        """Empty if the cell is blank or illegible."""
        name, text = self.names[0], cell.text
        if not text or cell.doubt not in (None, "hidden"):
            return {}
        if name == "conditions":
            return _conditions(text)
        if name in WORDED:
            return {name: text if name in ("variant", "unit") else text.lower()}
        mark = "." if cell.stored else mark
        if len(self.names) == 1 and name not in COMPOUND:
            number = self._number(name, _ROUND.sub("", text) if name == "diameter" else text, mark)
            stated = facts_in([label(text)]).get(name) if number is None else number
            return {} if stated is None else {name: stated}
        parts = _TIMES.split(_ROUND.sub("", plain(text)))
        last_unit = undress(parts[-1])[1]
        # A declared input stays in its own unit, and a bearing's sizes become mm.
        kinds = self.names if len(self.names) == len(parts) else ("width",) * len(parts)
        numbers = [
            self._number(
                "width" if kind in COMPOUND else kind, part + last_unit * (not undress(part)[1]), mark
            )
            for kind, part in zip(kinds, parts, strict=True)
        ]
        sizes = [number for number in numbers if number]
        names = self._order(sizes, is_round=_ROUND.match(text) is not None)
        return dict(zip(names, sizes, strict=True)) if len(names) == len(sizes) == len(parts) else {}

    def _order(self, sizes: list[float], *, is_round: bool) -> tuple[str, ...]:
        if is_round:
            return ("diameter", "thickness")[: len(sizes)]
        if len(self.names) > 1:
            return self.names
        if len(sizes) == 3:
            return ("thickness", *PLAN) if sizes[0] < sizes[2] else (*PLAN, "thickness")
        if self.names == ("size",) or len(sizes) != 2:
            return PLAN
        return ("thickness", "width") if sizes[0] < sizes[1] else ("width", "thickness")

    def _number(self, name: str, text: str, mark: Mark | None) -> float | None:
        digits, written = undress(text)
        if name not in BUILT_IN:
            number = parse_number(digits, mark)
            return None if number is None or written not in ("", self.unit) else number.value
        # Nobody gives a bearing's size in thousandths of a millimetre, so 1.000 is a thousand.
        if is_ambiguous(digits) and name != "rotation":
            mark = "," if "." in digits else "."
        unit = (unit_kind(written) or written) if written else self.unit
        number, factor = parse_number(digits, mark), scale(name, unit) if unit else 1
        if number is None or not factor or number.value < 0 or (not number.value and name != "rotation"):
            return None
        return round(number.value * factor, 6)


def _conditions(text: str) -> Facts:
    """Further inputs as our own CSV may hold them: {"rotation": 10}."""
    try:
        return {name: float(value) for name, value in json.loads(text).items()}
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError):
        return {}
