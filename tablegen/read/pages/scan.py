"""Scans: image files, and what the pages of a PDF show only as pictures or outlines."""

from importlib.util import find_spec
from pathlib import Path

import numpy as np
from PIL import Image

from tablegen.errors import ReadError
from tablegen.read.pages import pdfium
from tablegen.read.pages.account import apply_doubts
from tablegen.read.pages.artwork import padded
from tablegen.read.pages.columns import Column
from tablegen.read.pages.content import Content, around, overlap
from tablegen.read.pages.layout import Sheet, document_of
from tablegen.read.pages.marks import grey_of, ink_share, looks_like_print, paper_share
from tablegen.read.pages.proofs import Proof
from tablegen.read.pages.render import image_scale, largest_scale, open_image, picture
from tablegen.read.raw import Box, Gap, RawDocument
from tablegen.wording import Message

# Pixels a point: 300 dpi for outlines, and from 100 to 400 dpi for pictures, by their own resolution.
OUTLINE_SCALE, COARSEST, FINEST = 300 / 72, 100 / 72, 400 / 72
RENDERED_PIXELS = 40_000_000
# Pictures that cover this share of a page without text are a scan; the second, if it has a few lines.
SCAN, WHOLE, OWN_LINES = 0.25, 0.7, 6
# A scan is at least this share paper, and a photograph less.
PAPER = 0.8
# Shares of a page. Less ink than the first is no number. Less than the second is dust, unless it can be read.
BLANK, DUST = 0.00001, 0.0005
# Points. A pictured table's headings, labels and notes lie within this distance of its numbers.
HEADINGS = 110.0
# Heights of a line. A longer one is no caption.
CAPTION = 45


def read_image(data: bytes, path: Path) -> RawDocument:
    """A PNG or JPEG file, as one page."""
    image = open_image(data, path).convert("L")
    if paper_share(np.asarray(image)) < PAPER and not looks_like_print(image):
        return document_of([Sheet(gaps=[Gap(Message("pages.photograph"), 1)])])
    return document_of([_read_scan(image, image_scale(image), 1, [])])


def add_pictured(
    sheet: Sheet, page: pdfium.Page, content: Content, areas: list[Box], number: int, previous: list[Column]
) -> None:
    """Add to a page's sheet the tables that its pictures and outlines show. `areas` look like tables."""
    if _may_be_scan(sheet, content) and _is_paper(page, content):
        image = _scanned(page, content)
        seen = _read_scan(image, image.width / content.width, number, previous)
    elif not areas:
        return
    elif _has_ocr():
        image = _only_around(areas, _scanned(page, content), sheet, content)
        seen = _recognised(image, image.width / content.width, number, previous, areas) or Sheet(
            gaps=[Gap(Message("pages.scan_illegible", page=number), number, box=around(areas))]
        )
    else:
        seen = Sheet(gaps=[Gap(Message("pages.pictured_table", page=number), number, box=around(areas))])
    for table in seen.tables:
        apply_doubts(table, content)
    sheet.tables = sorted(sheet.tables + seen.tables, key=lambda table: table.box.top if table.box else 0)
    sheet.prose += [line for line in seen.prose if line not in sheet.prose]
    sheet.gaps += seen.gaps
    sheet.columns = seen.columns or sheet.columns
    sheet.needs_ocr = seen.needs_ocr


def _may_be_scan(sheet: Sheet, content: Content) -> bool:
    if sheet.tables or len(sheet.lines) >= OWN_LINES:
        return False
    # Some scanners store a page in strips.
    covered = sum((box.x1 - box.x0) * (box.bottom - box.top) for box in content.pictures)
    return covered > (WHOLE if sheet.lines else SCAN) * content.width * content.height


def _is_paper(page: pdfium.Page, content: Content) -> bool:
    """Whether the pictures show paper with something on it."""
    proof = Proof(page, around(content.pictures))
    grey = grey_of(proof.pixels(), proof.size)
    return paper_share(grey) >= PAPER and ink_share(grey) > BLANK


def _scanned(page: pdfium.Page, content: Content) -> Image.Image:
    """The page in grey, as fine as its pictures are."""
    wanted = OUTLINE_SCALE if content.drawings else 0
    scale = min(max(content.resolution, wanted, COARSEST), FINEST, largest_scale(page, RENDERED_PIXELS))
    return picture(page, scale).convert("L")


def _only_around(areas: list[Box], image: Image.Image, sheet: Sheet, content: Content) -> Image.Image:
    """The areas with their headings. Live captions stay too, to be read with their table."""
    scale, kept = image.width / content.width, Image.new("L", image.size, 255)
    reach = [Box(0, area.top - HEADINGS, content.width, area.bottom + HEADINGS) for area in areas]
    captions = [box for box in sheet.lines if box.x1 - box.x0 < CAPTION * (box.bottom - box.top)]
    for box in reach + [box for box in captions if box.top < areas[-1].top]:
        kept.paste(image.crop(_pixels(box, scale, margin=1)), _pixels(box, scale, margin=1))
    others = [
        box for box in content.pictures if not any(overlap(box, padded(a, HEADINGS / 4)) for a in areas)
    ]
    for box in others + [table.box for table in sheet.tables if table.box]:
        kept.paste(255, _pixels(box, scale, margin=2))
    return kept


def _has_ocr() -> bool:
    return bool(find_spec("rapidocr") and find_spec("onnxruntime"))


def _read_scan(image: Image.Image, scale: float, number: int, previous: list[Column]) -> Sheet:
    if not _has_ocr():
        return Sheet(needs_ocr=True)
    sheet = _recognised(image, scale, number, previous, [])
    if sheet is None and ink_share(np.asarray(image)) > DUST:
        return Sheet(gaps=[Gap(Message("pages.scan_illegible", page=number), number)])
    return sheet or Sheet()


def _recognised(
    image: Image.Image, scale: float, number: int, previous: list[Column], areas: list[Box]
) -> Sheet | None:
    try:
        from tablegen.read.pages.recognition import read_picture

        return read_picture(image, scale, number, previous, areas)
    except ImportError as error:
        raise ReadError("pages.ocr_broken", cause=str(error)) from error


def _pixels(box: Box, scale: float, margin: float = 0) -> tuple[int, int, int, int]:
    x0, top, x1, bottom = (round(side * scale) for side in padded(box, margin))
    return x0, top, x1, bottom
