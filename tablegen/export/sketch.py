"""A sheet's sketch as SVG: the bearing or end plate with its axes and actions. It is not to scale."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from tablegen.catalog.rules import Size
from tablegen.design.endplate import EndPlate
from tablegen.design.resistance import sides_of
from tablegen.export.markup import render_html
from tablegen.formula.typeset import Text
from tablegen.numbers import Language

# In the drawing's units: the longer side, and the least that leaves room for the arrows inside.
_LONGEST, _SHORTEST = 92, 40
_MOST_HOLES_DRAWN = 6  # in a row


class Label(NamedTuple):
    base: str
    subscript: str
    value: str  # with its unit; empty for a bare symbol


class _Parts(Text):
    def symbol(self, base: str, subscript: str) -> str:
        return f"{base}_{subscript}"


def label(symbol: str, value: str, lang: Language) -> Label:
    base, _, subscript = _Parts(lang).variable(symbol).partition("_")
    return Label(base, subscript, value)


def bearing_sketch(size: Size, given: Mapping[str, Label], lang: Language) -> str:
    """`given` holds the inputs by name, each with its symbol and value."""
    length = size.width if size.shape == "round" else size.length or 2 * size.width
    axes = [label(side.rotation, "", lang) for side in sides_of(size)]
    across, along = _drawn(size.width, length)
    facts: dict[str, Any] = {"shape": size.shape, "across": across, "along": along, "axes": axes}
    return render_html("calculation_sketch.svg", lang, given=given, **facts)


def endplate_sketch(result: EndPlate, given: Mapping[str, Label], lang: Language) -> str:
    values = result.given
    across, along = _drawn(values["plate_width"], values["plate_height"])
    count = min(-(-int(values["bolts"]) // 2), _MOST_HOLES_DRAWN)
    holes = [(across - 8) * ((n + 0.5) / count - 0.5) for n in range(count)]
    spacing = along * values["bolt_spacing"] / values["plate_height"]
    facts: dict[str, Any] = {"across": across, "along": along, "holes": holes, "spacing": spacing}
    return render_html("calculation_sketch.svg", lang, shape="endplate", given=given, **facts)


def _drawn(width: float, length: float) -> tuple[float, float]:
    scale = _LONGEST / max(width, length)
    return max(round(width * scale), _SHORTEST), max(round(length * scale), _SHORTEST)
