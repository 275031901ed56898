"""A PDF to raw tables."""

from pathlib import Path
from typing import Literal

from tablegen.read.pages import pdfium
from tablegen.read.pages.glyphs import page_content
from tablegen.read.pages.layout import Sheet, read_page
from tablegen.read.raw import RawDocument


def read_pdf(
    data: bytes,
    path: Path,
    password: str | None = None,
    *,
    parser: Literal["pdfium", "pdfplumber"] = "pdfium",
) -> RawDocument:
    sheets: list[Sheet] = []
    layered = b"/OCProperties" in data
    with pdfium.opened(data, path, password) as document:
        for number in range(1, len(document) + 1):
            with pdfium.loaded(document, number, path) as page:
                content = page_content(page, layered=layered)
            sheets.append(read_page(content, number, sheets[-1].columns if sheets else []))
    return RawDocument(
        [table for sheet in sheets for table in sheet.tables],
        "\n".join(line for sheet in sheets for line in sheet.prose),
        len(sheets),
        tuple(gap for sheet in sheets for gap in sheet.gaps),
    )
