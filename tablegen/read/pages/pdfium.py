"""Opening a PDF with PDFium, and its pages' coordinates."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from struct import Struct
from typing import Any

import pypdfium2
from pypdfium2 import raw

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.read.pages.content import Point
from tablegen.read.raw import Box

Page = Any  # pypdfium2 has no type hints
Handle = Any
Matrix = tuple[float, float, float, float, float, float]

# PDFium crashes when two threads are inside it, even with different documents.
LOCK = threading.RLock()


def direct(function: Any) -> Any:
    """A PDFium function that neither checks its arguments nor lets other threads run: both cost more than it.

    For those called once a glyph. It takes only handles, integers and `byref` pointers.
    """
    bare: Any = ctypes.cast(function, ctypes.PYFUNCTYPE(function.restype))
    bare.argtypes = None
    return bare


class Four:
    """Room for four numbers of a ctypes type, which PDFium fills in. `values` gives them in one call."""

    def __init__(self, kind: Any) -> None:
        numbers = (kind * 4)()
        self.refs = tuple(ctypes.byref(numbers, n * ctypes.sizeof(kind)) for n in range(4))
        self.values = partial(Struct(f"4{kind._type_}").unpack, numbers)


@contextmanager
def opened(data: bytes, path: Path, password: str | None) -> Iterator[Any]:
    """The document. Hold `LOCK` while working on it."""
    _check_whole(data, path)
    with LOCK:
        document = _open(data, path, password)
    try:
        if len(document) > limits.PAGES:
            raise ReadError("pages.too_many", file=path, pages=len(document), limit=limits.PAGES)
        yield document
    finally:
        with LOCK:
            document.close()


def _check_whole(data: bytes, path: Path) -> None:
    if b"%PDF-" not in data[:1024]:
        raise ReadError("pages.not_pdf", file=path)
    # PDFium would repair a file that was cut short, and show what is left as if it were all.
    end = data.rfind(b"%%EOF")
    if end < 0 or b" obj" in data[end:]:
        raise ReadError("pages.truncated", file=path)


def _open(data: bytes, path: Path, password: str | None) -> Any:
    try:
        return pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if error.err_code == raw.FPDF_ERR_SECURITY:
            raise ReadError("pages.protected", file=path) from error
        if error.err_code != raw.FPDF_ERR_PASSWORD:
            raise ReadError("pages.damaged", file=path) from error
    if not password:
        raise ReadError("pages.password_needed", file=path)
    try:
        return pypdfium2.PdfDocument(data, password=password)
    except pypdfium2.PdfiumError as error:
        raise ReadError("pages.password_wrong", file=path) from error


@contextmanager
def loaded(document: Any, number: int, path: Path) -> Iterator[Page]:
    """Page `number`, from 1."""
    with LOCK:
        try:
            page = document[number - 1]
        except pypdfium2.PdfiumError as error:
            raise ReadError("pages.page_damaged", file=path, page=number) from error
        try:
            yield page
        finally:
            page.close()


def view_matrix(page: Page) -> Matrix:
    """From the file's coordinates to the page as a viewer shows it."""
    left, bottom, right, top = page.get_bbox()
    matrices: dict[int, Matrix] = {
        0: (1, 0, 0, -1, -left, top),
        90: (0, 1, 1, 0, -bottom, -left),
        180: (-1, 0, 0, 1, right, -bottom),
        270: (0, -1, -1, 0, top, right),
    }
    return matrices[page.get_rotation()]


def chain(first: Matrix, then: Matrix) -> Matrix:
    a, b, c, d, e, f = first
    g, h, i, j, k, m = then
    return a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m


def move(matrix: Matrix, x: float, y: float) -> Point:
    a, b, c, d, e, f = matrix
    return a * x + c * y + e, b * x + d * y + f


def move_box(matrix: Matrix, left: float, bottom: float, right: float, top: float) -> Box:
    a, b, c, d, e, f = matrix
    x0, x1 = a * left + c * top + e, a * right + c * bottom + e
    y0, y1 = b * left + d * top + f, b * right + d * bottom + f
    if x0 > x1:
        x0, x1 = x1, x0
    return Box(x0, y0, x1, y1) if y0 <= y1 else Box(x0, y1, x1, y0)
