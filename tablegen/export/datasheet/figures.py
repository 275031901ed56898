"""The sketches and charts as lines and labels, which the PDF and the page each draw. Points, y downwards."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from tablegen.export.datasheet.formulas import uses_shape_factor
from tablegen.generate.tables import Datasheet
from tablegen.numbers import Language
from tablegen.wording import say

Point = tuple[float, float]


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    colour: str = "ink"  # this and `fill` name a colour of the template, or give one as #rrggbb
    width: float = 0.6
    dash: Sequence[float] = ()
    fill: str | None = None


@dataclass(frozen=True)
class Label:
    x: float
    y: float  # of its middle
    text: str
    anchor: Literal["start", "middle", "end"] = "middle"
    italic: bool = False


@dataclass(frozen=True)
class Figure:
    caption: str
    width: float
    height: float
    lines: Sequence[Line]
    labels: Sequence[Label]
    key: Sequence["Figure"] = ()  # a sample of each curve, with its name as the caption


_WIDTH, _HEIGHT = 160, 84
_TOP, _BOTTOM = 50, 62  # of a pad's front face
_OFFSET = 9  # of a dimension line from its edge


def sketches(datasheet: Datasheet, lang: Language) -> list[Figure]:
    """One for each of the product's shapes, with the dimensions that its formulas name."""
    drawings = {"rectangle": _rectangle, "strip": _strip, "round": _round}
    figures = []
    for shape in dict.fromkeys(datasheet.product.shapes):
        parts = list(drawings[shape]())
        lines = [part for part in parts if isinstance(part, Line)]
        labels = [part for part in parts if isinstance(part, Label)]
        figures.append(Figure(say(f"datasheet_shape.{shape}", lang), _WIDTH, _HEIGHT, lines, labels))
    return figures


def sketch_note(datasheet: Datasheet, lang: Language) -> str:
    return say("datasheet.sketch_note", lang) if uses_shape_factor(datasheet.tables[0].rules) else ""


def _rectangle() -> Iterator[Line | Label]:
    left, right, across, up = 30, 110, 28, 24
    yield from _block(left, right, across, up)
    yield from _dimension("b", (left, _BOTTOM), (right, _BOTTOM), (0, _OFFSET))
    yield from _dimension("a", (right, _BOTTOM), (right + across, _BOTTOM - up), (1.4 * _OFFSET, 0))
    yield from _dimension("t", (left, _TOP), (left, _BOTTOM), (-_OFFSET, 0))


def _strip() -> Iterator[Line | Label]:
    left, right, across, up = 54, 90, 40, 34
    for x, y in ((left, _TOP), (right, _TOP), (right, _BOTTOM)):
        yield Line([(x + across, y - up), (x + 1.35 * across, y - 1.35 * up)], dash=(2, 2))
    yield from _block(left, right, across, up)
    yield from _dimension("a", (left, _BOTTOM), (right, _BOTTOM), (0, _OFFSET))
    yield from _dimension("t", (left, _TOP), (left, _BOTTOM), (-_OFFSET, 0))


def _round() -> Iterator[Line | Label]:
    middle, radius, flattened, top, bottom = 82, 42, 14, _TOP - 12, _BOTTOM - 12

    def rim(y: float, degrees: range) -> list[Point]:
        angles = map(math.radians, degrees)
        return [(middle + radius * math.cos(angle), y + flattened * math.sin(angle)) for angle in angles]

    yield Line([(middle + radius, top), *rim(bottom, range(0, 181, 6)), (middle - radius, top)], fill="paper")
    yield Line(rim(top, range(0, 361, 6)), fill="cap")
    yield from _load(middle, top)
    yield from _dimension("D", (middle - radius, bottom), (middle + radius, bottom), (0, _OFFSET + 12))
    yield from _dimension("t", (middle - radius, top), (middle - radius, bottom), (-_OFFSET, 0))


def _block(left: float, right: float, across: float, up: float) -> Iterator[Line]:
    corner, back = (right, _TOP), (right + across, _TOP - up)
    yield Line([corner, (left, _TOP), (left, _BOTTOM), (right, _BOTTOM), corner], fill="paper")
    yield Line([corner, back, (right + across, _BOTTOM - up), (right, _BOTTOM), corner], fill="paper")
    yield Line([corner, (left, _TOP), (left + across, _TOP - up), back, corner], fill="cap")
    yield from _load((left + right + across) / 2, _TOP - up / 2)


def _load(x: float, y: float) -> Iterator[Line]:
    yield Line([(x, y - 28), (x, y - 6)], "accent", 1.4)
    yield Line([(x, y), (x - 2.5, y - 7), (x + 2.5, y - 7), (x, y)], "accent", fill="accent")


def _dimension(symbol: str, start: Point, end: Point, offset: Point) -> Iterator[Line | Label]:
    """A dimension line as on a structural drawing: two extension lines, and a slash where each meets it."""

    def moved(point: Point, share: float, extra: float = 0) -> Point:
        factor = share + extra / math.hypot(*offset)
        return point[0] + factor * offset[0], point[1] + factor * offset[1]

    yield Line([moved(start, 1), moved(end, 1)], "quiet", 0.4)
    for point in (start, end):
        x, y = moved(point, 1)
        yield Line([moved(point, 0, 2), moved(point, 1, 2.5)], "quiet", 0.4)
        lean = 1.6 if start[0] == end[0] or start[1] == end[1] else -1.6
        yield Line([(x - 1.6, y + lean), (x + 1.6, y - lean)], "ink", 0.7)
    middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    yield Label(*moved(middle, 1, 7), symbol, italic=True)
