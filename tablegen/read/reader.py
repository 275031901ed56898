"""The way in: any file to raw tables and cells. The format is told from the content."""

import re
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen import files
from tablegen.errors import ReadError
from tablegen.read.raw import Gap, RawDocument

if TYPE_CHECKING:
    from collections.abc import Iterable

    from tablegen.cells import Term
    from tablegen.read.document import Document
    from tablegen.read.pages.pdf import EachPage

_BINARY_SUFFIXES = (".pdf", ".png", ".jpg", ".jpeg", ".xlsx", ".xlsm")
SUFFIXES = (*_BINARY_SUFFIXES, ".html", ".htm", ".md", ".markdown", ".csv", ".tsv", ".txt")

_SIGNATURES = {
    b"\x89PNG": "image",
    b"\xff\xd8\xff": "image",
    b"PK\x03\x04": "xlsx",
    b"\xd0\xcf\x11\xe0": "old_office",
}
# Viewers accept a PDF's signature anywhere in its first kilobyte.
_PDF_SIGNATURE = re.compile(rb"%PDF-\d")
_HTML = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)?<(?:!doctype html|html|head|body|meta|title|style)\b",
    re.I | re.S,
)


def read_document(
    file: str | PathLike[str],
    *,
    password: str | None = None,
    cross_check: bool = False,
    prose: bool = True,
    terms: "Iterable[Term]" = (),
) -> "Document":
    """The design values in the file. With `cross_check`, a PDF is read again by a second parser.

    Without `prose` the document has no passages, which saves the time of rebuilding its formulas.
    `terms` are the inputs and quantities that a product file declares: `product.terms`.
    """
    from tablegen.read import identity
    from tablegen.read.document import Document
    from tablegen.read.labelled.blocks import find_blocks
    from tablegen.read.meaning.interpret import interpret
    from tablegen.read.passages.collect import Collector

    path = Path(file)
    data = files.read_bytes(path)
    kind, text = _identify(data, path)
    if kind == "reference":
        from tablegen.read import reference

        return reference.load(text, path, files.sha256(data))
    collector = Collector()
    raw = _read(kind, data, text, path, password, collector.add_page if prose else None)
    lines = identity.worded_lines(raw)
    blocks = find_blocks(raw.tables, raw.text)
    cells, gaps, set_aside = interpret(raw, blocks, lines, terms)
    disagreements: tuple[Gap, ...] = ()
    if cross_check and kind == "pdf":
        from tablegen.read.pages import crosscheck, pdf

        disagreements = crosscheck.disagreements(raw, pdf.read_pdf(data, path, password, parser="pdfplumber"))
    return Document(
        path=path,
        sha256=files.sha256(data),
        format=kind,
        pages=raw.pages,
        tables=tuple(raw.tables),
        cells=cells,
        gaps=raw.gaps + gaps,
        titles=identity.titles(lines),
        approval_numbers=identity.approval_numbers(lines),
        stated_basis=identity.stated_basis(lines),
        disagreements=disagreements,
        passages=collector.passages(kind, text, path, raw, cells, blocks) if prose else (),
        blocks=tuple(blocks),
        set_aside=set_aside,
    )


def _identify(data: bytes, path: Path) -> tuple[str, str]:
    """The file's format, and its text if it is a text format."""
    kind = next((kind for signature, kind in _SIGNATURES.items() if data.startswith(signature)), None)
    if kind == "old_office":
        raise ReadError("read.old_office", file=path)
    if kind or _PDF_SIGNATURE.search(data[:1024]):
        return kind or "pdf", ""
    if path.suffix.lower() in _BINARY_SUFFIXES:
        raise ReadError("read.mislabelled", file=path, suffix=path.suffix)
    text = files.decode(data, path)
    if not text.strip():
        raise ReadError("file.empty", file=path)
    return _text_format(text, path.suffix.lower()), text


def _text_format(text: str, suffix: str) -> str:
    from tablegen.read.formats.text import is_delimited, is_markdown

    if re.search(r"(?im)^\W*tablegen reference table\b", text[:1000]):
        return "reference"
    if _HTML.match(text[:10_000]) or (suffix in (".html", ".htm") and re.search(r"<[a-zA-Z]", text)):
        return "html"
    if is_markdown(text):
        return "markdown"
    if suffix in (".csv", ".tsv") or is_delimited(text):
        return "csv"
    return "markdown" if suffix in (".md", ".markdown") else "text"


def _read(
    kind: str, data: bytes, text: str, path: Path, password: str | None, each_page: "EachPage | None"
) -> RawDocument:
    if kind == "pdf":
        from tablegen.read.pages.pdf import read_pdf

        return read_pdf(data, path, password, parser="pdfium", each_page=each_page)
    if kind == "image":
        from tablegen.read.pages.scan import read_image

        return read_image(data, path)
    if kind == "xlsx":
        from tablegen.read.formats.workbook import read_workbook

        return read_workbook(data, path)
    if kind == "html":
        from tablegen.read.formats.html import read_html

        return read_html(text, path)
    from tablegen.read.formats.text import read_csv, read_text

    if kind in ("csv", "reference"):
        return read_csv(text, path)
    return read_text(text, path, "markdown" if kind == "markdown" else "text")
