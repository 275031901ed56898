"""A PDF to raw tables."""

from collections.abc import Callable
from pathlib import Path
from typing import Literal

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.read.pages import pdfium
from tablegen.read.pages.content import Content
from tablegen.read.pages.glyphs import page_content
from tablegen.read.pages.layout import Sheet, document_of, read_page
from tablegen.read.raw import Gap, RawDocument
from tablegen.wording import Message


def read_pdf(
    data: bytes,
    path: Path,
    password: str | None = None,
    *,
    parser: Literal["pdfium", "pdfplumber"] = "pdfium",
) -> RawDocument:
    """Every table of the file. The second reader, pdfplumber, leaves pictures alone."""
    if parser == "pdfplumber":
        return document_of(_second_reading(data, path, password))
    try:
        return document_of(_sheets(data, path, password))
    except ReadError as error:
        if error.message.key not in ("pages.damaged", "pages.page_damaged"):
            raise
        return _salvaged(data, path, password, error)


def _sheets(
    data: bytes, path: Path, password: str | None, reread: Callable[[int, Content], Content] | None = None
) -> list[Sheet]:
    sheets: list[Sheet] = []
    layered = b"/OCProperties" in data
    with pdfium.opened(data, path, password) as document:
        for number in range(1, len(document) + 1):
            previous = sheets[-1].columns if sheets else []
            with pdfium.loaded(document, number, path) as page:
                content = page_content(page, layered=layered)
            sheet = read_page(reread(number, content) if reread else content, number, previous)
            if not reread and content.pictured():
                from tablegen.read.pages.scan import add_pictured, scanned  # loads numpy and Pillow

                with pdfium.loaded(document, number, path) as page:
                    scan = scanned(page, content)
                add_pictured(sheet, scan, content, number, previous)
            sheets.append(sheet)
    return sheets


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
