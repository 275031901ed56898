"""Scans: image files, and what the pages of a PDF show only as pictures or outlines."""

from importlib.util import find_spec
from pathlib import Path

import numpy as np
from PIL import Image

from tablegen.errors import ReadError
from tablegen.read.pages import pdfium
from tablegen.read.pages.columns import Column
from tablegen.read.pages.content import Content
from tablegen.read.pages.layout import Sheet, document_of
from tablegen.read.pages.render import image_scale, largest_scale, open_image, picture
from tablegen.read.raw import Box, Gap, RawDocument
from tablegen.wording import Message

# Pixels a point: 300 dpi for outlines, and from 100 to 400 dpi for pictures, by their own resolution.
OUTLINE_SCALE, COARSEST, FINEST = 300 / 72, 100 / 72, 400 / 72
RENDERED_PIXELS = 40_000_000
# A picture that covers this share of a page without tables is a scan, whatever it shows.
SCAN = 0.25
# Of 255. Print differs from its ground by more than this.
CONTRAST = 60
# Print has at least this many lines, each crossing this many strokes, with far fewer strokes between them.
LINES, STROKES = 3, 16
# Shares of a page. Less ink than the first is no number. Less than the second is dust, unless it can be read.
BLANK, DUST = 0.00001, 0.0005


def read_image(data: bytes, path: Path) -> RawDocument:
    """A PNG or JPEG file, as one page."""
    image = open_image(data, path)
    return document_of([_recognised(image, image_scale(image), 1, [], is_scan=True)])


def scanned(page: pdfium.Page, content: Content) -> Image.Image:
    """The page in grey, as fine as its pictures are."""
    scale = min(
        max(content.resolution or OUTLINE_SCALE, COARSEST), FINEST, largest_scale(page, RENDERED_PIXELS)
    )
    return picture(page, scale).convert("L")


def add_pictured(
    sheet: Sheet, image: Image.Image, content: Content, number: int, previous: list[Column]
) -> None:
    """Add to a page's sheet what its pictures and outlines show."""
    scale = image.width / content.width
    for table in sheet.tables:
        if table.box:
            image.paste(255, _pixels(table.box, scale, margin=2))
    areas = content.pictured()
    covered = max((box.x1 - box.x0) * (box.bottom - box.top) for box in areas) / (
        content.width * content.height
    )
    rest = image.copy()
    for box in sheet.lines:
        rest.paste(rest.getpixel((0, 0)) or 255, _pixels(box, scale, margin=1))
    is_scan = not sheet.tables and covered > SCAN and len(sheet.lines) < 2 * LINES and _ink(rest) > BLANK
    if not is_scan and not any(_looks_printed(rest.crop(_pixels(box, scale))) for box in areas):
        return
    # Live captions stay in the picture, and are read with the table that they belong to.
    seen = _recognised(image, scale, number, previous, is_scan=is_scan)
    sheet.tables = sorted(sheet.tables + seen.tables, key=lambda table: table.box.top if table.box else 0)
    sheet.prose += [line for line in seen.prose if line not in sheet.prose]
    sheet.gaps += seen.gaps
    sheet.columns = seen.columns or sheet.columns
    sheet.needs_ocr = seen.needs_ocr


def _recognised(
    image: Image.Image, scale: float, number: int, previous: list[Column], *, is_scan: bool
) -> Sheet:
    if not (find_spec("rapidocr") and find_spec("onnxruntime")):
        return Sheet(needs_ocr=True)
    try:
        from tablegen.read.pages.recognition import read_picture

        sheet = read_picture(image, scale, number, previous)
    except ImportError as error:
        raise ReadError("pages.ocr_broken", cause=str(error)) from error
    if sheet is None and (_looks_printed(image) if not is_scan else _ink(image) > DUST):
        return Sheet(gaps=[Gap(Message("pages.scan_illegible", page=number), number)])
    return sheet or Sheet()


def _pixels(box: Box, scale: float, margin: float = 0) -> tuple[int, int, int, int]:
    x0, top, x1, bottom = box
    return (
        round((x0 - margin) * scale),
        round((top - margin) * scale),
        round((x1 + margin) * scale),
        round((bottom + margin) * scale),
    )


def _ink(image: Image.Image) -> float:
    grey = np.asarray(image.convert("L"))
    return float((grey < np.median(grey[::8, ::8]) - CONTRAST).mean())


def _looks_printed(image: Image.Image) -> bool:
    """Whether busy lines alternate with quiet ones, across or down, as in text and unlike in a photograph."""
    grey = np.asarray(image.convert("L"), np.int16)
    if min(grey.shape) < STROKES:
        return False
    ink = abs(grey - np.int16(np.median(grey[::4, ::4]))) > CONTRAST
    # In thirds too, so that a slight skew does not run one line into the next.
    return any(_has_lines(part) for view in (ink, ink.T) for part in (view, *np.array_split(view, 3, axis=1)))


def _has_lines(ink: np.ndarray) -> bool:
    strokes = (ink[:, 1:] & ~ink[:, :-1]).sum(axis=1)
    lines, low, high = 0, 0, 0
    for count in strokes.tolist():
        if high and count < high / 2.5:
            lines, low, high = lines + 1, count, 0
        elif high or count >= max(STROKES, 2.5 * low):
            high = max(high, count)
        else:
            low = min(low, count)
    return lines >= LINES
