"""Comments, stamps and form fields: what they print becomes part of the page, and the rest a doubt."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing
from ctypes import POINTER, c_ushort, cast, create_string_buffer

from pypdfium2 import PdfDocument, raw

from tablegen.read.pages.content import Doubt
from tablegen.read.pages.layers import Layers
from tablegen.read.pages.pdfium import Handle, Page, move_box, view_matrix
from tablegen.read.pages.proofs import Proof
from tablegen.read.raw import Box

# Unless their appearance holds more than paths, these only point at text that stays legible.
_HARMLESS = {
    raw.FPDF_ANNOT_LINK,
    raw.FPDF_ANNOT_HIGHLIGHT,
    raw.FPDF_ANNOT_UNDERLINE,
    raw.FPDF_ANNOT_SQUIGGLY,
}
# Without a stored appearance, and with no colour inside, these are a frame.
_FRAMES = {raw.FPDF_ANNOT_SQUARE, raw.FPDF_ANNOT_CIRCLE}
_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
# A comment with this many numbers may be a row of a table.
ROW = 3


class Annotations:
    """Lays a page's visible annotations over it, as one more object."""

    def __init__(self, page: Page, number: int, layers: Layers) -> None:
        self.page, self.index = page, number - 1
        self.doubts: list[Doubt] = []
        self.strikes: list[Box] = []  # the text within is struck out
        self.is_laid = False
        count = raw.FPDFPage_GetAnnotCount(page)
        handles = {n: handle for n in range(count) if (handle := raw.FPDFPage_GetAnnot(page, n))}
        try:
            # Before any is drawn, since PDFium then stores an appearance of its own making.
            stored = {n for n, handle in handles.items() if raw.FPDFAnnot_GetAP(handle, 0, None, 0) > 2}
            printing = []
            for n, handle in handles.items():
                is_on = layers.shows(self.index, n) if raw.FPDFAnnot_HasKey(handle, b"OC") else True
                if is_on is False:
                    raw.FPDFAnnot_SetFlags(handle, raw.FPDF_ANNOT_FLAG_HIDDEN)
                elif is_on is None:
                    self.doubts.append(Doubt(self._box(handle), "annotated"))
                printing.append(self._take(handle, n in stored))
            if any(printing):
                self._lay(list(handles.values()), printing)
        finally:
            for handle in handles.values():
                raw.FPDFPage_CloseAnnot(handle)

    def _take(self, handle: Handle, has_appearance: bool) -> bool:
        """Note what the annotation puts in doubt. True if its appearance is to be read."""
        kind = raw.FPDFAnnot_GetSubtype(handle)
        if kind == raw.FPDF_ANNOT_POPUP or raw.FPDFAnnot_GetFlags(handle) & _UNSEEN:
            return False
        is_frame = kind in _FRAMES and not raw.FPDFAnnot_HasKey(handle, b"IC")
        if (is_frame and not has_appearance) or (kind in _HARMLESS and not _may_print(handle)):
            return False
        box, is_field = self._box(handle), kind == raw.FPDF_ANNOT_WIDGET
        if has_appearance and not is_field and not self._shows(handle, box):
            return False
        if kind == raw.FPDF_ANNOT_STRIKEOUT:
            self.strikes += list(self._quads(handle)) or [box]
            return False
        says = _string(raw.FPDFAnnot_GetStringValue, handle, b"V" if is_field else b"Contents")
        if not has_appearance:
            # A field's value may be its parent's, so an empty one cannot be told from a filled one.
            alone = (is_field or kind == raw.FPDF_ANNOT_FREETEXT) and len(
                re.findall(r"\d[\d.,]*", says)
            ) >= ROW
            self.doubts.append(Doubt(box, "annotated", alone=alone))
        elif is_field and re.search(r"\d", says):  # viewers may draw the value anew
            self.doubts.append(Doubt(box, "annotated", says))
        return has_appearance

    def _box(self, handle: Handle) -> Box:
        rect = raw.FS_RECTF()
        raw.FPDFAnnot_GetRect(handle, rect)
        return move_box(view_matrix(self.page), rect.left, rect.bottom, rect.right, rect.top)

    def _quads(self, handle: Handle) -> Iterator[Box]:
        quad = raw.FS_QUADPOINTSF()
        for index in range(raw.FPDFAnnot_CountAttachmentPoints(handle)):
            raw.FPDFAnnot_GetAttachmentPoints(handle, index, quad)
            xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
            yield move_box(view_matrix(self.page), min(xs), min(ys), max(xs), max(ys))

    def _shows(self, handle: Handle, box: Box) -> bool:
        """Its appearance may itself be on a layer that is switched off."""
        proof, flags = Proof(self.page, box), raw.FPDFAnnot_GetFlags(handle)
        printed = proof.pixels(raw.FPDF_ANNOT)
        raw.FPDFAnnot_SetFlags(handle, flags | raw.FPDF_ANNOT_FLAG_HIDDEN)
        blank = proof.pixels(raw.FPDF_ANNOT)
        raw.FPDFAnnot_SetFlags(handle, flags)
        return printed != blank

    def _lay(self, handles: list[Handle], printing: list[bool]) -> None:
        """Flattening would cost a page the size and the fonts that it inherits, so it is done on a copy."""
        flags = [raw.FPDFAnnot_GetFlags(handle) for handle in handles]
        for handle, prints in zip(handles, printing, strict=True):
            raw.FPDFAnnot_SetFlags(
                handle, raw.FPDF_ANNOT_FLAG_PRINT if prints else raw.FPDF_ANNOT_FLAG_HIDDEN
            )
        with closing(PdfDocument.new()) as scratch:
            scratch.import_pages(self.page.pdf, [self.index])
            for handle, own in zip(handles, flags, strict=True):
                raw.FPDFAnnot_SetFlags(handle, own)
            with closing(scratch[0]) as copy:
                for part in list(copy.get_objects(max_depth=1)):
                    copy.remove_obj(part)
                    part.close()
                copy.set_mediabox(*self.page.get_bbox())
                copy.set_cropbox(*self.page.get_bbox())
                copy.set_rotation(0)
                copy.gen_content()
                if raw.FPDFPage_Flatten(copy, raw.FLAT_NORMALDISPLAY) != raw.FLATTEN_SUCCESS:
                    boxes = [
                        self._box(handle) for handle, prints in zip(handles, printing, strict=True) if prints
                    ]
                    self.doubts += (Doubt(box, "annotated") for box in boxes)
                    return
            with closing(scratch.page_as_xobject(0, self.page.pdf)) as overlay:
                self.page.insert_obj(overlay.as_pageobject())
        self.is_laid = True


def _may_print(handle: Handle) -> bool:
    """Whether its appearance holds text, a picture or a form."""
    return bool(re.search(r"\b(?:BT|BI|Do)\b", _string(raw.FPDFAnnot_GetAP, handle, 0)))


def _string(getter: Callable[..., int], handle: Handle, key: bytes | int) -> str:
    size = getter(handle, key, None, 0)
    buffer = create_string_buffer(size)
    getter(handle, key, cast(buffer, POINTER(c_ushort)), size)
    return buffer.raw[:-2].decode("utf-16-le", "replace")
