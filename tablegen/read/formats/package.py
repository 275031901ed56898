"""A workbook's archive: its limits, its parts, and its cells as openpyxl loads them."""

import io
import posixpath
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lxml import etree
from openpyxl import Workbook, load_workbook
from openpyxl.utils import range_boundaries

from tablegen import limits
from tablegen.errors import ReadError

Element = etree._Element

# openpyxl has no error of its own for a damaged file. SyntaxError is the base of both XML parsers' errors.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(SyntaxError, LookupError, ValueError, TypeError),
)
_MERGED = re.compile(
    rb"<(?:\w+:)?(?:mergeCell|hyperlink) [^>]*?ref=\"([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})\""
)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_CELLS = re.compile(rb"<(?:\w+:)?sheetData>.*</(?:\w+:)?sheetData>", re.DOTALL)
_NAMES = re.compile(rb"<(?:\w+:)?definedNames>.*</(?:\w+:)?definedNames>", re.DOTALL)
# Strict Open XML is the same vocabulary under other namespaces.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_NO_DRAWING = b'<wsDr xmlns="http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing"/>'


@contextmanager
def refusing_damage(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # They concern features that would be lost on saving, and nothing is saved.
            warnings.simplefilter("ignore", UserWarning)
            yield
    except _DAMAGE as error:
        raise ReadError("read.damaged_workbook", file=path) from error


class Package:
    def __init__(self, data: bytes, path: Path) -> None:
        """Refuses what is no workbook, or too large to load."""
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
                limit = limits.UNPACKED_WORKBOOK_BYTES / limits.MEGABYTE
                raise ReadError("read.workbook_too_large", file=path, limit=limit)
            books = [name for name in archive.namelist() if re.fullmatch(r"xl/workbook\d*\.xml", name)]
            if not books:
                raise ReadError("read.not_a_workbook", file=path)
            self.book = books[0]
            self.parts = {name: archive.read(name) for name in archive.namelist()}
        sheets = [xml for name, xml in self.parts.items() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
        if len(sheets) > limits.PAGES:
            raise ReadError("read.too_many_sheets", file=path, limit=limits.PAGES)
        cells = (x.count(b"<c ") + x.count(b":c ") + sum(map(_area, _MERGED.findall(x))) for x in sheets)
        if sum(cells) > limits.CELLS_READ:
            raise ReadError("read.too_many_cells", file=path, limit=limits.CELLS_READ)
        self.has_formulas = any(map(_FORMULA.search, sheets))

    def load(self) -> tuple[Workbook, Workbook]:
        """The workbook with its stored values, and with its formulas (the same object if it has none)."""
        # openpyxl gets only the cells: it fails on sound drawings and names, such as a print title of #N/A.
        plain = io.BytesIO()
        with zipfile.ZipFile(plain, "w") as archive:
            for name, part in self.parts.items():
                if re.fullmatch(r"xl/drawings/[^/]+\.xml", name):
                    archive.writestr(name, _NO_DRAWING)
                elif name.endswith((".xml", ".rels")):
                    usual = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", part)
                    archive.writestr(name, _NAMES.sub(b"", usual) if name == self.book else usual)
        values = load_workbook(plain, data_only=True, keep_links=False, rich_text=True)
        return values, load_workbook(plain, keep_links=False) if self.has_formulas else values

    def tree(self, name: str) -> Element:
        """A part's XML. That of a sheet comes without its cells."""
        parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
        return etree.fromstring(_CELLS.sub(b"", self.parts.get(name, b"<none/>")), parser)

    def links(self, name: str) -> dict[str, str]:
        """The parts that a part refers to, by the id of the reference."""
        folder, file = posixpath.split(name)
        return {
            link.get("Id", ""): posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
            for link in self.tree(f"{folder}/_rels/{file}.rels")
        }

    def sheet_parts(self) -> dict[str, str]:
        """The part of each sheet, by the sheet's name."""
        links, sheets = self.links(self.book), self.tree(self.book).iterfind("{*}sheets/{*}sheet")
        return {sheet.get("name", ""): links.get(reference(sheet), "") for sheet in sheets}


def reference(element: Element) -> str:
    """The id by which an element refers to another part."""
    return next((str(to) for name, to in element.items() if str(name).endswith(("}id", "}embed"))), "")


def _area(cells: bytes) -> int:
    left, top, right, bottom = (edge or 0 for edge in range_boundaries(cells.decode()))
    return abs((right - left + 1) * (bottom - top + 1))
