"""A page's glyphs and rules from pdfplumber's own parser: slower than PDFium, and independent of it."""

import logging
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from math import hypot
from pathlib import Path
from typing import Any

import pdfplumber
from pdfminer.layout import LTChar, LTContainer, LTCurve
from pdfminer.psexceptions import PSException
from pdfplumber.utils.exceptions import MalformedPDFException, PdfminerException

from tablegen.errors import ReadError
from tablegen.read.pages.content import (
    UNMAPPED,
    Content,
    Glyph,
    add_outline,
    character,
    quarter_turn,
    upright,
)
from tablegen.read.raw import Box

# Em. Both parsers put a glyph within this distance of the same place.
SAME_PLACE = 0.12

# Its remarks on odd files would otherwise go to the terminal.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


@contextmanager
def opened(data: bytes, path: Path, password: str | None) -> Iterator[Any]:
    try:
        with pdfplumber.open(BytesIO(data), password=password or "") as document:
            yield document
    except (PdfminerException, MalformedPDFException, PSException) as error:
        cause = str(error) or type(error).__name__
        raise ReadError("pages.second_reader_failed", file=path, cause=cause) from error


def page_content(page: Any) -> Content:
    """All the page's text, hidden or not: this parser cannot tell."""
    left, top, width, height = _view(page.page_obj)
    content = Content(width, height)
    for item in _items(page.layout):
        if isinstance(item, LTChar):
            content.glyphs += _glyph(item, left, top)
        elif isinstance(item, LTCurve):
            points = [(x - left, top - y) for x, y in item.pts]
            closed = (
                points + points[:1] if item.original_path and item.original_path[-1][0] == "h" else points
            )
            add_outline(content, closed, stroked=item.stroke, filled=item.fill)
    page.close()
    content.crop()
    return content


def as_seen(content: Content, seen: Content) -> Content:
    """The content with what only rendering can tell: which glyphs are hidden, pale or raised."""
    hidden, shown = _Places(seen.hidden), _Places(seen.glyphs)
    glyphs = []
    for glyph in content.glyphs:
        twin = shown.find(glyph)
        if twin:
            glyphs.append(glyph._replace(pale=twin.pale, size=twin.size, baseline=twin.baseline))
        elif not hidden.find(glyph):
            glyphs.append(glyph)
    return replace(content, glyphs=glyphs, pictures=seen.pictures)


class _Places:
    def __init__(self, glyphs: list[Glyph]) -> None:
        self.glyphs = defaultdict(list)
        for glyph in glyphs:
            self.glyphs[glyph.text, glyph.turn].append(glyph)

    def find(self, glyph: Glyph) -> Glyph | None:
        reach = SAME_PLACE * glyph.size
        for other in self.glyphs[glyph.text, glyph.turn]:
            if abs(other.x0 - glyph.x0) < reach and -reach < glyph.baseline - other.baseline < glyph.size / 2:
                return other
        return None


def _view(page: Any) -> tuple[float, float, float, float]:
    """Left, top, width and height of the crop box in pdfminer's coordinates, which turn with /Rotate."""
    media, crop = (
        Box(min(b[0], b[2]), min(b[1], b[3]), max(b[0], b[2]), max(b[1], b[3]))
        for b in (page.mediabox, page.cropbox)
    )
    crop = Box(
        max(crop.x0, media.x0),
        max(crop.top, media.top),
        min(crop.x1, media.x1),
        min(crop.bottom, media.bottom),
    )
    media, crop = upright(media, page.rotate // 90), upright(crop, page.rotate // 90)
    return crop.x0 - media.x0, crop.bottom - media.top, crop.x1 - crop.x0, crop.bottom - crop.top


def _items(container: Any) -> Iterator[Any]:
    for item in container:
        if isinstance(item, LTContainer):
            yield from _items(item)
        else:
            yield item


def _glyph(char: LTChar, left: float, top: float) -> list[Glyph]:
    a, b, _, _, x, y = char.matrix
    turn = quarter_turn(a, -b)
    text = char.get_text()
    text = UNMAPPED if text.startswith("(cid:") else "".join(character(ord(letter)) for letter in text)
    if turn is None or not text:
        return []
    box = upright(Box(char.x0 - left, top - char.y1, char.x1 - left, top - char.y0), turn)
    size = box.bottom - box.top  # pdfminer makes the box one em high
    origin = upright(Box(x - left, top - y, x - left, top - y), turn)
    start = origin.x0
    return (
        [Glyph(origin.top, start, start + char.adv * hypot(a, b), text, round(size, 1), turn)]
        if size > 0.05
        else []
    )
