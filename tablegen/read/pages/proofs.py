"""Drawing a part of a page with and without some of its objects, to learn what they add to it."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from math import ceil

from pypdfium2 import PdfBitmap, raw

from tablegen.read.pages.content import around
from tablegen.read.pages.pdfium import Handle, Page, direct
from tablegen.read.raw import Box

# Pixels a point, enough for the decimal point of small print, and the most pixels along one side.
SCALE, SIDE = 2.0, 3000
# Of 255. A smaller change of colour is not legible.
CONTRAST = 24
# A glyph that shows changes this share of its box. One that only nicks a rule changes less.
INKED = 0.12
# Points. The side of the squares by which boxes are found to meet.
PLACE = 3

_set_active = direct(raw.FPDFPageObj_SetIsActive)


def activate(handles: list[Handle], active: bool) -> None:
    for handle in handles:
        _set_active(handle, active)


@contextmanager
def without(handles: list[Handle]) -> Iterator[None]:
    activate(handles, False)
    try:
        yield
    finally:
        activate(handles, True)


class Proof:
    """The part of a page within a box."""

    def __init__(self, page: Page, box: Box) -> None:
        self.page = page
        width, height = page.get_size()
        self.scale: float = min(SCALE, SIDE / max(width, height))
        self.sheet = ceil(width * self.scale), ceil(height * self.scale)
        self.left, self.top, self.size = 0, 0, self.sheet
        self.left, self.top, right, bottom = self.within(box)
        self.size = max(right - self.left, 1), max(bottom - self.top, 1)

    def within(self, box: Box) -> tuple[int, int, int, int]:
        """A box of the page, in this part's pixels."""
        scale, (width, height) = self.scale, self.size
        x0, x1 = (min(max(x - self.left, 0), width) for x in (int(box.x0 * scale), ceil(box.x1 * scale)))
        y0, y1 = (min(max(y - self.top, 0), height) for y in (int(box.top * scale), ceil(box.bottom * scale)))
        return x0, y0, x1, y1

    def on_page(self, box: Box) -> Box:
        return Box(
            *((side + shift) / self.scale for side, shift in zip(box, (self.left, self.top) * 2, strict=True))
        )

    def pixels(self, flags: int = 0) -> bytes:
        """Four bytes each: blue, green, red and a filler."""
        bitmap = PdfBitmap.new_native(*self.size, raw.FPDFBitmap_BGRx)
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, *self.size)
        raw.FPDF_RenderPageBitmap(bitmap, self.page, -self.left, -self.top, *self.sheet, 0, flags)
        pixels = bytes(bitmap.buffer)
        bitmap.close()
        return pixels

    def differ(self, printed: bytes, blank: bytes, box: Box) -> bool:
        x0, y0, x1, y1 = self.within(box)
        needed, width = INKED * (x1 - x0) * (y1 - y0), self.size[0]
        for y in range(y0, y1):
            start, stop = 4 * (y * width + x0), 4 * (y * width + x1)
            if printed[start:stop] != blank[start:stop]:
                for n in range(start, stop, 4):
                    needed -= (
                        abs(printed[n + 1] - blank[n + 1]) > CONTRAST
                        or abs(printed[n] - blank[n]) > CONTRAST
                        or abs(printed[n + 2] - blank[n + 2]) > CONTRAST
                    )
                if needed <= 0:
                    return True
        return False

    def lightness(self, pixels: bytes, box: Box) -> float:
        """Of 255, on average."""
        x0, y0, x1, y1 = self.within(box)
        rows = [pixels[4 * (y * self.size[0] + x0) : 4 * (y * self.size[0] + x1)] for y in range(y0, y1)]
        part = b"".join(rows) or b"\xff" * 4
        return 4 * (0.11 * sum(part[::4]) + 0.59 * sum(part[1::4]) + 0.3 * sum(part[2::4])) / len(part)


def shown(page: Page, groups: list[tuple[list[Handle], list[Box], list[Box]]]) -> list[list[bool]]:
    """For each group of objects, whether the page changes within each of its boxes when it is left out.

    A group is its objects, the boxes to test, and the boxes of whatever else they draw.
    """
    if not (everywhere := [box for _, boxes, _ in groups for box in boxes]):
        return [[] for _ in groups]
    proof = Proof(page, around(everywhere))
    printed = proof.pixels()
    with without([handle for handles, _, _ in groups for handle in handles]):
        bare = proof.pixels()
    # Drawing is dear, so a group is left out on its own only where it shares a place with another.
    places = [
        {at for box in boxes + rest for at in _places(box)} if groups[1:] else set()
        for _, boxes, rest in groups
    ]
    counts = Counter(place for own in places for place in own)
    found = []
    for (handles, boxes, _), own in zip(groups, places, strict=True):
        blank = bare
        if boxes and any(counts[place] > 1 for place in own):
            with without(handles):
                blank = proof.pixels()
        found.append([proof.differ(printed, blank, box) for box in boxes])
    return found


def _places(box: Box) -> Iterator[tuple[int, int]]:
    across = range(int(box.x0 // PLACE), int(box.x1 // PLACE) + 1)
    return product(across, range(int(box.top // PLACE), int(box.bottom // PLACE) + 1))


def changes(page: Page, handles: list[Handle], box: Box) -> bool:
    """Whether these objects add anything at all within the box."""
    proof = Proof(page, box)
    with without(handles):
        blank = proof.pixels()
    return proof.pixels() != blank
