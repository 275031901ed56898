"""The caps that a document states in its prose, such as “for t ≤ 15 mm … ≤ 42 N/mm²”."""

import operator
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from tablegen.read.labels import NUMBER, label, plain, to_float, words
from tablegen.read.notation import Number, parse_number

Condition = Callable[[float], bool]

_COMPARISONS = {"≤": operator.le, "<": operator.lt, "≥": operator.ge, ">": operator.gt}


@dataclass
class StatedCaps:
    lines: Iterable[str]

    def at(self, thickness: float) -> Number | None:
        """The one cap stated for this thickness, or else the one stated for all."""
        specific = [cap for cap, holds in self._statements if holds and holds(thickness)]
        caps = specific or [cap for cap, holds in self._statements if holds is None]
        return caps[0] if len({cap.value for cap in caps}) == 1 else None

    @cached_property
    def _statements(self) -> list[tuple[Number, Condition | None]]:
        return [
            statement
            for line in self.lines
            if "N" in line.upper() or "Pa" in line
            for statement in _statements(line)
        ]


def cap_in_note(line: str) -> Number | None:
    """The cap in a note such as “Empty cells: 14.0 N/mm²”."""
    text = plain(line).lower()
    stresses = re.findall(rf"({NUMBER}) ?\[?{_stress_unit()}", text)
    return (
        parse_number(stresses[0])
        if len(stresses) == 1 and re.search(words("word", "cap_note"), text)
        else None
    )


def _stress_unit() -> str:
    return f"(?:{words('unit', 'N/mm²')}|{words('unit', 'MPa')})"


def _statements(line: str) -> Iterator[tuple[Number, Condition | None]]:
    text = plain(line).lower()
    if not re.search(rf"{words('symbol', 'sigma_Rd')}|{words('quantity', 'sigma_Rd')}|σ", text):
        return
    stress = rf"({NUMBER}) ?\[? ?{_stress_unit()}"
    thickness = words("dimension", "thickness")
    found = re.findall(
        rf"(?:≤|\bmax\.? [^\d=]{{0,12}}=) ?{stress}|(?<![\d.,]){stress} ?\((?={thickness})", text
    )
    caps = [cap for texts in found if (cap := parse_number("".join(texts)))]
    conditions = [
        _condition(match)
        for match in re.finditer(rf"\bt ?([≤<≥>]) ?({NUMBER})|(\bt ?=|{thickness})[\d\w ,.]*?mm", text)
    ]
    conditions = [condition for condition in conditions if condition]
    if not conditions:
        yield from ((cap, None) for cap in caps)
    elif len(conditions) == len(caps):
        yield from zip(caps, conditions, strict=True)


def _condition(match: re.Match[str]) -> Condition | None:
    if match[1]:
        compare, limit = _COMPARISONS[match[1]], to_float(match[2])
        return lambda thickness: compare(thickness, limit)
    listed = label(match[0]).thicknesses
    return listed.__contains__ if listed else None
