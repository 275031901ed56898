"""A PDF to raw tables."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.read.pages import pdfium
from tablegen.read.pages.account import account
from tablegen.read.pages.annotations import Annotations
from tablegen.read.pages.artwork import artwork_marks
from tablegen.read.pages.columns import Column
from tablegen.read.pages.content import Content
from tablegen.read.pages.glyphs import add_glyphs
from tablegen.read.pages.layers import Layers
from tablegen.read.pages.layout import Sheet, document_of, read_page
from tablegen.read.pages.painting import Painting
from tablegen.read.pages.strikes import remove_struck
from tablegen.read.raw import Gap, RawDocument
from tablegen.wording import Message

Reread = Callable[[int, Content], Content]
EachPage = Callable[[int, pdfium.Page, Content, Sheet], None]

# A form is a stream, and so its dictionary is never compressed or encrypted.
_ON_A_LAYER = re.compile(rb"/OC[\s<]")
# What an odd page can raise. It costs that page, or only its pictures, and is reported as a gap.
_FAULTS = (ArithmeticError, LookupError, ValueError, RuntimeError, MemoryError)


def read_pdf(
    data: bytes,
    path: Path,
    password: str | None = None,
    *,
    parser: Literal["pdfium", "pdfplumber"] = "pdfium",
    each_page: EachPage | None = None,
) -> RawDocument:
    """Every table of the file. The second reader, pdfplumber, leaves pictures alone.

    `each_page` is called with each page that PDFium has read, while it is still open.
    """
    if parser == "pdfplumber":
        return document_of(_second_reading(data, path, password))
    try:
        return document_of(_sheets(data, path, password, each_page=each_page))
    except ReadError as error:
        if error.message.key not in ("pages.damaged", "pages.page_damaged"):
            raise
        return _salvaged(data, path, password, error)


def _sheets(
    data: bytes,
    path: Path,
    password: str | None,
    reread: Reread | None = None,
    each_page: EachPage | None = None,
) -> list[Sheet]:
    sheets: list[Sheet] = []
    layered = bool(_ON_A_LAYER.search(data))
    layers, failures = Layers(data, password), 0
    with pdfium.opened(data, path, password) as document:
        for number in range(1, len(document) + 1):
            try:
                with pdfium.loaded(document, number, path) as page:
                    previous = sheets[-1].columns if sheets else []
                    painting = _painting(page, Annotations(page, number, layers), layered)
                    sheet = _sheet(page, painting, number, previous, reread)
                    if each_page:
                        each_page(number, page, painting.content, sheet)
                sheets.append(sheet)
            except ReadError as error:
                failures += 1
                if error.message.key != "pages.page_damaged" or failures == len(document):
                    raise
                sheets.append(Sheet(gaps=[Gap(Message("pages.page_lost", page=number), number)]))
            except _FAULTS as error:
                sheets.append(Sheet(gaps=[_fault(error, number)]))
    return sheets


def _painting(page: pdfium.Page, annotations: Annotations, layered: bool) -> Painting:
    """The page with its content, as a viewer shows it."""
    painting = Painting(page, layered=layered, is_annotated=annotations.is_laid)
    add_glyphs(page, painting)
    painting.content.doubts += annotations.doubts
    remove_struck(page, painting, annotations.strikes)
    return painting


def _sheet(
    page: pdfium.Page, painting: Painting, number: int, previous: list[Column], reread: Reread | None
) -> Sheet:
    content = painting.content
    sheet = read_page(reread(number, content) if reread else content, number, previous)
    marks = artwork_marks(page, content, painting, [table.box for table in sheet.tables if table.box])
    areas = account(sheet, content, marks + content.slanted, number, previous)
    if not reread and (areas or content.pictures):
        from tablegen.read.pages.scan import add_pictured  # loads numpy and Pillow

        try:
            add_pictured(sheet, page, content, areas, number, previous)
        except _FAULTS as error:
            sheet.gaps.append(_fault(error, number))
    return sheet


def _fault(error: Exception, number: int) -> Gap:
    return Gap(Message("pages.page_fault", page=number, cause=f"{type(error).__name__}: {error}"), number)


def _second_reading(data: bytes, path: Path, password: str | None) -> list[Sheet]:
    from tablegen.read.pages import plumber

    with plumber.opened(data, path, password) as document:

        def reread(number: int, seen: Content) -> Content:
            if number > len(document.pages):
                return Content(seen.width, seen.height)
            return plumber.as_seen(plumber.page_content(document.pages[number - 1]), seen)

        return _sheets(data, path, password, reread)


def _salvaged(data: bytes, path: Path, password: str | None, damage: ReadError) -> RawDocument:
    """What pdfplumber makes of a file that PDFium refuses. The gap keeps it from passing unseen."""
    from tablegen.read.pages import plumber

    sheets: list[Sheet] = []
    try:
        with plumber.opened(data, path, password) as document:
            for number, page in enumerate(document.pages[: limits.PAGES], 1):
                sheets.append(
                    read_page(plumber.page_content(page), number, sheets[-1].columns if sheets else [])
                )
    except ReadError:
        raise damage from None
    if not any(sheet.tables for sheet in sheets):
        raise damage
    sheets[0].gaps.append(Gap(Message("pages.fallback")))
    return document_of(sheets)
