"""A copy of the PDF with an annotation on each offending cell."""

from collections.abc import Iterator
from io import BytesIO
from typing import Any, NamedTuple

from pypdf import PdfReader, PdfWriter
from pypdf.errors import PyPdfError
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    TextStringObject,
)
from pypdfium2 import PdfiumError, raw

from tablegen.errors import OutputError
from tablegen.export.reports.marks import COLOURS, comment
from tablegen.export.reports.summary import fact_lines, finding_lines, summary_lines
from tablegen.export.reports.view import View
from tablegen.files import sha256
from tablegen.numbers import Language
from tablegen.read.pages import pdfium
from tablegen.read.raw import Box
from tablegen.version import __version__
from tablegen.wording import say

# The line repeats what the colour says: solid for an error, dashed for a warning, dotted for the rest.
_DASHES = {"error": "[]", "warning": "[2.5 1]", "note": "[1 1]", "accepted": "[1 1]"}
_CORNER = Box(6, 6, 26, 26)  # where the verdict's note sits, in the first page's margin
_PRINT = 4  # the annotation flag
_MOST_PLACELESS = 20  # findings quoted in the verdict's note


class _Note(NamedTuple):
    page: int
    box: Box
    tone: str
    subject: str
    text: str
    subtype: str = "/Highlight"  # unlike a square or a stamp, never taken for a part of the page


def annotated_pdf(view: View, data: bytes, lang: Language, password: str | None) -> bytes:
    """The copy of an encrypted file opens with the same password."""
    notes = [_verdict_note(view, lang), *_finding_notes(view, lang)]
    try:
        writer, matrices = _copy(view, data, password, {note.page for note in notes})
        for note in notes:
            _annotate(writer, note, pdfium.move_box(matrices[note.page], *note.box))
        writer.add_metadata(_metadata(view, lang))
        if password and PdfReader(BytesIO(data)).is_encrypted:
            writer.encrypt(password, algorithm="AES-256")
        copy = BytesIO()
        writer.write(copy)
    except (PyPdfError, PdfiumError) as error:
        raise OutputError("report.not_annotated", file=view.report.path, cause=str(error)) from error
    return copy.getvalue()


def _copy(
    view: View, data: bytes, password: str | None, pages: set[int]
) -> tuple[PdfWriter, dict[int, pdfium.Matrix]]:
    """The file as PDFium, which read it, understands it; and for each page the way back from the viewer's."""
    saved = BytesIO()
    with pdfium.opened(data, view.report.path, password) as document, pdfium.LOCK:
        document.save(saved, flags=raw.FPDF_REMOVE_SECURITY)
        matrices = {}
        for number in pages:
            with pdfium.loaded(document, number, view.report.path) as page:
                matrices[number] = _inverse(pdfium.view_matrix(page))
    return PdfWriter(clone_from=PdfReader(saved)), matrices


def _inverse(matrix: pdfium.Matrix) -> pdfium.Matrix:
    a, b, c, d, e, f = matrix
    det = a * d - b * c
    return d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det


def _verdict_note(view: View, lang: Language) -> _Note:
    """Findings that have no place on a page would otherwise be missing from this form."""
    placeless = [
        "\n".join(finding_lines(entry.finding, view.report, lang))
        for entry in view.entries
        if not (entry.finding.box and entry.finding.page) and not any(mark.box for mark in entry.marks)
    ]
    if (more := len(placeless) - _MOST_PLACELESS) > 0:
        placeless[_MOST_PLACELESS:] = [say("report.more_findings", lang, count=more)]
    text = "\n\n".join(["\n".join(summary_lines(view.summary, lang)), *placeless])
    tone = "note" if view.summary.tone == "pass" else view.summary.tone
    return _Note(1, _CORNER, tone, view.summary.verdict.text(lang), text, "/Text")


def _finding_notes(view: View, lang: Language) -> Iterator[_Note]:
    report = view.report
    for mark in view.marks.values():
        if mark.box:
            rules = ", ".join(report.findings[number - 1].rule for number in mark.findings)
            yield _Note(mark.cell["page"], mark.box, mark.tone, rules, comment(mark, report, lang))
    for entry in view.entries:
        finding = entry.finding
        if finding.box and finding.page:
            text = "\n".join(finding_lines(finding, report, lang))
            yield _Note(finding.page, finding.box, entry.tone, finding.rule, text)


def _annotate(writer: PdfWriter, note: _Note, rectangle: Box) -> None:
    left, low, right, high = rectangle
    annotation: dict[str, Any] = {
        "/Type": "/Annot",
        "/Subtype": note.subtype,
        "/Rect": list(rectangle),
        "/F": _PRINT,
        "/T": "tablegen",
        "/C": _rgb(COLOURS[note.tone][1]),
        "/AP": {"/N": writer._add_object(_appearance(note, right - left, high - low))},
    }
    if note.subtype == "/Highlight":
        annotation["/QuadPoints"] = [left, high, right, high, left, low, right, low]
    added = writer.add_annotation(note.page - 1, annotation)
    # pypdf would turn a text that begins with a slash into a name.
    added[NameObject("/Subj")] = TextStringObject(note.subject)
    added[NameObject("/Contents")] = TextStringObject(note.text)


def _appearance(note: _Note, width: float, height: float) -> DecodedStreamObject:
    """A tint that lets the print show through, and a frame. Without this, many viewers draw nothing."""
    ink, tint = (" ".join(f"{part:.3f}" for part in _rgb(colour)) for colour in COLOURS[note.tone])
    drawing = f"/Tint gs {tint} rg {ink} RG 1 w {_DASHES[note.tone]} 0 d "
    drawing += f".5 .5 {width - 1:.2f} {height - 1:.2f} re B"
    if note.subtype == "/Text":
        drawing += " [] 0 d 4 14 m 16 14 l 4 10 m 16 10 l 4 6 m 12 6 l S"
    stream = DecodedStreamObject()
    stream.set_data(drawing.encode("ascii"))
    state = DictionaryObject({NameObject("/BM"): NameObject("/Multiply")})
    states = DictionaryObject({NameObject("/Tint"): state})
    stream[NameObject("/Type")] = NameObject("/XObject")
    stream[NameObject("/Subtype")] = NameObject("/Form")
    stream[NameObject("/BBox")] = ArrayObject(map(FloatObject, (0, 0, width, height)))
    stream[NameObject("/Resources")] = DictionaryObject({NameObject("/ExtGState"): states})
    return stream


def _rgb(colour: str) -> list[float]:
    return [part / 255 for part in bytes.fromhex(colour[1:])]


def _metadata(view: View, lang: Language) -> dict[str, str]:
    product = view.report.product
    return {
        "/TablegenVersion": __version__,
        "/TablegenInputSHA256": view.report.document.sha256,
        **({"/TablegenProductSHA256": sha256(product.content)} if product else {}),
        "/TablegenVerdict": fact_lines([(view.summary.verdict, view.summary.tally)], lang)[0],
    }
