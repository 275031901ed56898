"""The lines above and below a table."""

import re
from itertools import pairwise
from math import inf

from tablegen.read.pages.blocks import SENTENCE
from tablegen.read.pages.columns import Column, touched
from tablegen.read.pages.content import UNMAPPED
from tablegen.read.pages.regions import Region, distance, level_with
from tablegen.read.pages.words import Text, lines

# Em. The lines of a paragraph are closer than this, and differ in size by less than the second.
LEADING, SAME_SIZE = 1.8, 0.1

# A line that begins with a sign, a number that counts no item, or a small word that is no symbol.
_GOES_ON = re.compile(r"[=≤≥<>\[]|\d(?!\d*[.)] )|[a-zäöü]{2,}\b(?! ?[=.])")


def captions(
    region: Region, regions: list[Region], free: list[Text]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    box = region.box
    others = [other.box for other in regions if other is not region]
    stacked = [other for other in others if other.x0 < box.x1 and other.x1 > box.x0]
    top = max((other.bottom for other in stacked if other.top < box.top), default=-inf)
    bottom = min((other.top for other in stacked if other.top > box.top), default=inf)
    beside = level_with(box, others)
    own = [phrase for phrase in free if all(distance(phrase, box) <= distance(phrase, o) for o in beside)]
    # Where prose runs down beside the table, that side is another column of the page.
    prose = [p for p in free if box.top < p.y < box.bottom and len(p.text) > SENTENCE / 2]
    x0 = box.x0 if sum(p.x1 < box.x0 for p in prose) > 2 else -inf
    x1 = min(right) - region.size if len(right := [p.x0 for p in prose if p.x0 > box.x1]) > 2 else inf
    own = [phrase for phrase in own if x0 < phrase.x1 and phrase.x0 < x1]
    above = lines([phrase for phrase in own if top < phrase.y < box.top])
    below = lines([phrase for phrase in own if box.bottom < phrase.y < bottom])
    return _unwrapped(above), _unwrapped(below)


def _unwrapped(found: list[list[Text]]) -> tuple[str, ...]:
    """The texts of the lines, joined where one breaks off within a statement, such as "t = 10 mm"."""
    texts = [line_text(line) for line in found[:1]]
    for upper, lower in pairwise(found):
        if _goes_on(upper, lower):
            texts[-1] += " " + line_text(lower)
        else:
            texts.append(line_text(lower))
    return tuple(texts)


def ends_caption(upper: list[Text], lower: list[Text], found: list[Column]) -> bool:
    """Whether a line that looks like a unit or a heading is only the rest of the caption above it."""
    is_flush = min(abs(upper[0].x0 - lower[0].x0), abs(upper[0].x - lower[0].x)) < lower[0].size
    is_long = len(touched(found, upper[0])) > 2 and upper[0].x0 < found[0].x1
    return len(upper) == len(lower) == 1 and is_flush and is_long and _goes_on(upper, lower)


def _goes_on(upper: list[Text], lower: list[Text]) -> bool:
    last, first = upper[-1], lower[0]
    return (
        abs(last.size - first.size) < SAME_SIZE * first.size
        and first.baseline - last.baseline < LEADING * first.size
        and lower[-1].x1 - first.x0 < last.x1 - upper[0].x0
        and first.x0 < last.x1
        and (
            last.text[-1] in "=≤≥<>("
            or (last.text[-1] not in ".:;" and bool(_GOES_ON.match(line_text(lower))))
        )
    )


def line_text(line: list[Text]) -> str:
    """Text that cannot be trusted loses its figures, so that no thickness is taken from it."""
    return " ".join(re.sub(r"\d", UNMAPPED, phrase.text) if phrase.doubt else phrase.text for phrase in line)
