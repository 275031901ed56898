"""What is printed on a page, whoever parsed it.

Coordinates are points on the page as a viewer shows it, y downwards. Text that runs in another direction
is measured in its own frame: the page turned about its origin until that text reads from left to right.
"""

import unicodedata
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from math import atan2, degrees
from typing import NamedTuple

from tablegen.read.raw import Box

Point = tuple[float, float]

UNMAPPED = "\ufffd"
LINE_END_HYPHEN = 0x02  # PDFium's own code
# Degrees. Text further from the page's axes than this is a watermark or a stamp.
SLANT = 3.0
# Points. No text is this small, so a thinner shape is a line.
RULE_WIDTH = 3.0
# Points. A side that drifts less than this is level or plumb.
STRAIGHT = 0.8
# Points. A side that drifts more than the first is a drawing's. One below the second may be a letter.
TRUE, LETTER = 0.05, 14.0
# Word maps the Symbol font into the private use area.
_SYMBOL = {0xF02D: "−", 0xF03D: "=", 0xF061: "α", 0xF073: "σ", 0xF0A3: "≤", 0xF0B3: "≥", 0xF0B7: "•"}


class Glyph(NamedTuple):
    """One character in its own frame. `x0` and `x1` bound its advance, not its ink."""

    baseline: float
    x0: float
    x1: float
    text: str
    size: float
    turn: int = 0  # quarter turns clockwise from upright
    pale: bool = False

    @property
    def box(self) -> Box:
        """On the page, as high as a figure."""
        return upright(Box(self.x0, self.baseline - 0.7 * self.size, self.x1, self.baseline), -self.turn)


class Doubt(NamedTuple):
    """A place where what is stored may not be what is shown."""

    box: Box
    cause: str  # a name in the wording's [unread] section
    says: str = ""  # a cell with these figures is not in doubt
    alone: bool = False  # it holds numbers of its own, and so matters outside a table too


@dataclass(slots=True)
class Content:
    width: float
    height: float
    glyphs: list[Glyph] = field(default_factory=list)
    hidden: list[Glyph] = field(default_factory=list)  # in the file, and not to be seen on the page
    rules: list[Box] = field(default_factory=list)
    fills: list[Box] = field(default_factory=list)
    drawings: list[Box] = field(default_factory=list)  # curved or slanted: perhaps outlined letters
    slanted: list[Box] = field(default_factory=list)  # small, dark figures that run diagonally
    doubts: list[Doubt] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    resolution: float = 0.0  # pixels a point of the finest picture

    def crop(self) -> None:
        """Drop the glyphs that lie off the page."""
        sheets = [upright(Box(0, 0, self.width, self.height), turn) for turn in range(4)]
        self.glyphs = [
            glyph
            for glyph in self.glyphs
            if (sheet := sheets[glyph.turn]).x0 <= (glyph.x0 + glyph.x1) / 2 <= sheet.x1
            and sheet.top <= glyph.baseline <= sheet.bottom
        ]


def upright(box: Box, turn: int) -> Box:
    """A box of the page in the frame of text that is turned by `turn`. The way back is `-turn`."""
    for _ in range(turn % 4):
        box = Box(box.top, -box.x1, box.bottom, -box.x0)
    return box


def quarter_turn(dx: float, dy: float) -> int | None:
    """The turn of text that advances in this direction, or None if it runs diagonally."""
    angle = degrees(atan2(dy, dx))
    turn = round(angle / 90)
    return turn % 4 if abs(angle - 90 * turn) <= SLANT else None


def holds(box: Box, x: float, y: float) -> bool:
    return box.x0 <= x <= box.x1 and box.top <= y <= box.bottom


def overlap(first: Box, second: Box) -> bool:
    return (
        first.x0 < second.x1
        and second.x0 < first.x1
        and first.top < second.bottom
        and second.top < first.bottom
    )


def centre(box: Box) -> Point:
    return (box.x0 + box.x1) / 2, (box.top + box.bottom) / 2


def around(boxes: list[Box]) -> Box:
    x0, top, x1, bottom = zip(*boxes, strict=True)
    return Box(min(x0), min(top), max(x1), max(bottom))


def add_outline(content: Content, points: list[Point], *, stroked: bool, filled: bool) -> None:
    """File one subpath as rules, a fill or a drawing. A curve is given by its control points."""
    xs, ys = zip(*points, strict=True)
    box = Box(min(xs), min(ys), max(xs), max(ys))
    short, long = sorted((box.x1 - box.x0, box.bottom - box.top))
    drifts = [min(abs(x - u), abs(y - v)) for (x, y), (u, v) in pairwise(points)]
    if max(drifts, default=0) > TRUE:
        content.drawings.append(box)
        if long < LETTER:
            return
    if short <= RULE_WIDTH:
        content.rules.append(box)
        return
    if stroked:
        content.rules += (
            Box(min(x, u), min(y, v), max(x, u), max(y, v))
            for ((x, y), (u, v)), drift in zip(pairwise(points), drifts, strict=True)
            if drift <= STRAIGHT
        )
    if filled and max(drifts) <= STRAIGHT:
        content.fills.append(box)


@cache
def character(code: int) -> str:
    """The text of a code point: plain letters for ligatures and mathematical italics, nothing for spaces."""
    text = _SYMBOL.get(code) or chr(code if code <= 0x10FFFF else 0)
    kind = unicodedata.category(text)
    if code in (LINE_END_HYPHEN, 0xAD):
        return "-"
    if text.isspace() or kind == "Cf" or 0xFE00 <= code <= 0xFE0F:
        return ""
    if kind in ("Cc", "Co", "Cn", "Cs"):
        return UNMAPPED
    return unicodedata.normalize("NFKC", text) if code >= 0xFB00 else text
