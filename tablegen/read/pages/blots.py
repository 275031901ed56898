"""Connected marks of ink, gathered into what one reading should cover: a number or a few words."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median

import cv2
import numpy as np

from tablegen.read.pages.content import around
from tablegen.read.pages.ink import FIGURE, Ink, Pixels
from tablegen.read.pages.lettering import height
from tablegen.read.pages.rules import Ruling, connected
from tablegen.read.raw import Box

# All in figure heights.
# A mark smaller than this on both sides is dust, even inside a number; and, on its own, one below the second.
DUST, SPECK = 0.1, 0.3
# A mark lower than this share of its neighbours is punctuation.
SMALL = 0.55
# Wider than a word space between the narrowest figures, and narrower than a gap between columns.
WORD_GAP = 0.85
# Dots and accents stand this close above their letter.
ACCENT_GAP = 0.22
# Marks higher than this are the large print that may lie across rules; beyond the second they are drawings.
LARGE, HUGE = 1.6, 8.0
# Letters of a turned word follow each other within this distance, which is less than that between rows.
TURNED_GAP = 0.5


@dataclass(slots=True)
class Blot:
    marks: list[Box]  # from the left
    labels: list[int]
    box: Box
    turned: bool = False

    @property
    def tall(self) -> list[Box]:
        """The marks that are letters or figures, and not punctuation."""
        highest = max(map(height, self.marks))
        return [mark for mark in self.marks if height(mark) > SMALL * highest]

    @property
    def baseline(self) -> float:
        return median(mark.bottom for mark in self.tall)

    @property
    def figure(self) -> float:
        """The height of a figure or a capital in its type."""
        return self.box.x1 - self.box.x0 if self.turned else self.baseline - min(m.top for m in self.tall)

    @property
    def is_dash(self) -> bool:
        width = self.box.x1 - self.box.x0
        return (
            height(self.box) < 0.35 * FIGURE
            and 1.3 * height(self.box) < width
            and 0.22 * FIGURE < width < 2 * FIGURE
        )

    @property
    def is_speck(self) -> bool:
        return max(self.box.x1 - self.box.x0, height(self.box)) < SPECK * FIGURE and not self.is_dash


def blots(ink: Ink, ruling: Ruling) -> tuple[list[Blot], Pixels]:
    """The blots, and a picture of each mark's label."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.mask)
    marks = {
        label: Box(x, y, x + w, y + h)
        for label, (x, y, w, h, _) in enumerate(stats.tolist())
        if label and max(w, h) > DUST * FIGURE and h < HUGE * FIGURE and w < 4 * HUGE * max(h, FIGURE / 8)
    }
    found = [_blot(group, marks) for group in connected(marks, _neighbours(marks, ruling))]
    return _with_turned([blot for blot in found if not blot.is_speck], marks), labels


def _blot(group: list[int], marks: dict[int, Box], *, turned: bool = False) -> Blot:
    boxes = sorted(marks[label] for label in group)
    return Blot(boxes, group, around(boxes), turned)


def _neighbours(marks: dict[int, Box], ruling: Ruling) -> Iterator[tuple[int, int]]:
    order = sorted(marks, key=lambda label: marks[label].top)
    x0, top, x1, bottom = np.array([marks[label] for label in order], float).reshape(-1, 4).T
    heights = bottom - top
    for n, stop in enumerate(np.searchsorted(top, bottom + ACCENT_GAP * FIGURE, "right").tolist()):
        rest = slice(n + 1, stop)
        gap = np.maximum(x0[rest] - x1[n], x0[n] - x1[rest])
        shared = np.minimum(bottom[rest], bottom[n]) - top[rest]
        low, high = np.minimum(heights[rest], heights[n]), np.maximum(heights[rest], heights[n])
        small = low < SMALL * np.maximum(high, FIGURE)
        # Punctuation keeps closer to large print than the next column's figures do.
        reach = WORD_GAP * np.where(small, np.maximum(high / 2, FIGURE), np.maximum((low + high) / 2, FIGURE))
        beside = (gap < reach) & (shared > np.where(small, 0, low / 2))
        accent = (gap < 0) & (heights[n] < SPECK * FIGURE)
        for other in (np.flatnonzero(beside | accent) + n + 1).tolist():
            left, right = sorted((marks[order[n]], marks[order[other]]))
            large = max(heights[n], heights[other]) > LARGE * FIGURE
            if large or not ruling.parts(left.x1, right.x0, (top[n] + bottom[n]) / 2):
                yield order[n], order[other]


def _with_turned(found: list[Blot], marks: dict[int, Box]) -> list[Blot]:
    """A close stack of single letters is a word that runs up the page."""
    narrow = [
        n
        for n, blot in enumerate(found)
        if blot.box.x1 - blot.box.x0 < LARGE * FIGURE and len(blot.tall) == 1
    ]
    links = (
        (upper, lower)
        for upper in narrow
        for lower in narrow
        if -2 <= found[lower].box.top - found[upper].box.bottom < TURNED_GAP * FIGURE
        and abs(found[lower].box.x1 - found[upper].box.x1) < TURNED_GAP * FIGURE
    )
    stacks = [stack for stack in connected(narrow, links) if len(stack) > 2]
    stacked = {n for stack in stacks for n in stack}
    turned = [
        _blot([label for n in stack for label in found[n].labels], marks, turned=True) for stack in stacks
    ]
    return [blot for n, blot in enumerate(found) if n not in stacked] + turned
