"""The glyphs that a page shows, from PDFium.

Text that may be hidden is read apart from the rest, because PDFium drops a glyph that repeats an earlier one
even if that one is painted over. Whether it shows is settled by rendering the page with and without it.
"""

from collections.abc import Iterator
from contextlib import closing
from ctypes import addressof, byref, c_double
from math import ceil, hypot
from typing import Any

from pypdfium2 import PdfBitmap, raw

from tablegen.read.pages.content import (
    LINE_END_HYPHEN,
    UNMAPPED,
    Content,
    Glyph,
    around,
    character,
    quarter_turn,
)
from tablegen.read.pages.painting import INVISIBLE, PALE, Handle, Painting, lightness
from tablegen.read.pages.pdfium import Matrix, Page, chain, direct, move, move_box, view_matrix
from tablegen.read.raw import Box

# Em. A font's own superscript figures keep size and baseline, and are narrower than this.
NARROW = 0.42
# Em. No ordinary letter or figure has its lowest ink this far above the baseline.
LIFTED = 0.2
# Em. The size and the rise that such a figure is given instead.
SCRIPT_SIZE, SCRIPT_RISE = 0.65, 0.38
# Pixels a point, enough for the decimal point of small print, and the most pixels along one side.
PROOF_SCALE, PROOF_SIDE = 2.0, 3000
# Of 255. A smaller change of colour is not legible.
CONTRAST = 24
# A glyph that shows changes this share of its box. One that only nicks a rule changes less.
INKED = 0.12

_get_unicode = direct(raw.FPDFText_GetUnicode)
_is_unmapped = direct(raw.FPDFText_HasUnicodeMapError)
_get_advance_box = direct(raw.FPDFText_GetLooseCharBox)

_TURNS: tuple[Matrix, ...] = (
    (1, 0, 0, 1, 0, 0),
    (0, -1, 1, 0, 0, 0),
    (-1, 0, 0, -1, 0, 0),
    (0, 1, -1, 0, 0, 0),
)


def page_content(page: Page, *, layered: bool = False) -> Content:
    content = Content(*page.get_size())
    painting = Painting(page, content, layered=layered)
    suspects = [handle for group in painting.suspects.values() for handle in group]
    _activate(suspects, False)
    content.glyphs = [glyph for glyph, _ in _read(page, painting.plain(), inked=False)]
    if suspects:
        _add_suspects(page, content, painting)
    content.crop()
    return content


def _add_suspects(page: Page, content: Content, painting: Painting) -> None:
    plain = painting.plain()
    _activate(plain, False)
    found = {}
    for colour, handles in painting.suspects.items():
        _activate(handles, True)
        found[colour] = _read(page, handles, inked=True)
        _activate(handles, False)
    _activate(plain + [handle for group in painting.suspects.values() for handle in group], True)
    content.hidden = [glyph for glyph, _ in found.pop(INVISIBLE, [])]
    for colour, glyphs in found.items():
        # White text that shows at all is ordinary print on a dark ground.
        pale = PALE < lightness(colour) < 255 - CONTRAST
        shown = _shown(page, painting.suspects[colour], [ink for _, ink in glyphs if ink])
        for (glyph, _), shows in zip(glyphs, shown, strict=True):
            (content.glyphs if shows else content.hidden).append(glyph._replace(pale=pale))


def _activate(handles: list[Handle], active: bool) -> None:
    for handle in handles:
        raw.FPDFPageObj_SetIsActive(handle, active)


def _read(page: Page, handles: list[Handle], *, inked: bool) -> list[tuple[Glyph, Box | None]]:
    """The glyphs of these text objects, which are the only active ones, with their ink's box if `inked`."""
    with closing(page.get_textpage()) as text_page:
        text = _TextPage(text_page.raw, view_matrix(page))
        found = [
            (glyph, text.ink(index, text.view) if inked else None) for index, glyph in text.glyphs().items()
        ]
        # After what it takes for a hyphen at the end of a line, PDFium skips dashes that stand alone.
        skipped = text.without_characters(handles) if text.hyphenated and len(handles) > 1 else []
    if skipped:
        _activate(handles, False)
        for handle in skipped:
            _activate([handle], True)
            found += _read(page, [handle], inked=inked)
            _activate([handle], False)
        _activate(handles, True)
    return found


class _TextPage:
    def __init__(self, handle: Any, view: Matrix) -> None:
        self.handle = handle
        self.view = view
        self.frames = [chain(view, turn) for turn in _TURNS]
        self.hyphenated = False
        self._matrix = raw.FS_MATRIX()
        self._x, self._y = c_double(), c_double()

    def glyphs(self) -> dict[int, Glyph]:
        """By their index in PDFium's text."""
        found: dict[int, Glyph] = {}
        handle, box = self.handle, raw.FS_RECTF()
        box_ref = byref(box)
        level, place, last = None, None, Glyph(0, 0, 0, "", 0)
        for index, text in self._characters():
            _get_advance_box(handle, index, box_ref)
            # Most glyphs stand level with the one before, which saves asking for their place.
            if (box.top, box.bottom) != level:
                place = self._place(index)
                level = (box.top, box.bottom) if place and place[3] else None
            if place is None:
                continue
            turn, baseline, size, _ = place
            a, _, c, _, e, _ = self.frames[turn]
            x0, x1 = a * box.left + c * box.top + e, a * box.right + c * box.bottom + e
            if x0 > x1:
                x0, x1 = x1, x0
            glyph = Glyph(baseline, x0, x1, text, size, turn)
            if last[:3] == glyph[:3] and (last.text + text).isalpha():  # the rest of a ligature
                glyph = glyph._replace(text=found.popitem()[1].text + text)
            elif x1 - x0 < NARROW * size and (
                text.isdigit() or (last.text.isdigit() and (text.isalpha() or text == ")"))
            ):
                lift = baseline - self.ink(index, self.frames[turn]).bottom
                if lift > LIFTED * size:
                    glyph = glyph._replace(baseline=baseline - SCRIPT_RISE * size, size=size * SCRIPT_SIZE)
            found[index] = last = glyph
        return found

    def _characters(self) -> Iterator[tuple[int, str]]:
        """Every character but the spaces, which PDFium invents freely; gaps are measured instead."""
        handle, high = self.handle, 0
        for index in range(raw.FPDFText_CountChars(handle)):
            code = _get_unicode(handle, index)
            if code == LINE_END_HYPHEN:
                self.hyphenated = True
            elif 0xD800 <= code < 0xDC00:
                high = code
                continue
            if high and 0xDC00 <= code < 0xE000:
                code, high = 0x10000 + ((high - 0xD800) << 10) + code - 0xDC00, 0
            text = UNMAPPED if _is_unmapped(handle, index) else character(code)
            if text:
                yield index, text

    def without_characters(self, handles: list[Handle]) -> list[Handle]:
        owners = (
            raw.FPDFText_GetTextObject(self.handle, n) for n in range(raw.FPDFText_CountChars(self.handle))
        )
        read = {addressof(owner.contents) for owner in owners if owner}
        return [handle for handle in handles if addressof(handle.contents) not in read]

    def _place(self, index: int) -> tuple[int, float, float, bool] | None:
        """Turn, baseline, size, and whether the text is level in the file. None for diagonal text."""
        matrix, view = self._matrix, self.view
        raw.FPDFText_GetMatrix(self.handle, index, matrix)
        font_size = raw.FPDFText_GetFontSize(self.handle, index)
        a, b = matrix.a * font_size, matrix.b * font_size
        turn = quarter_turn(view[0] * a + view[2] * b, view[1] * a + view[3] * b)
        size = round(abs((a * matrix.d - b * matrix.c) * font_size) / (hypot(a, b) or 1), 1)
        if turn is None or not size:
            return None
        raw.FPDFText_GetCharOrigin(self.handle, index, self._x, self._y)
        return turn, move(self.frames[turn], self._x.value, self._y.value)[1], size, abs(a) > abs(b)

    def ink(self, index: int, matrix: Matrix) -> Box:
        left, right, bottom, top = c_double(), c_double(), c_double(), c_double()
        raw.FPDFText_GetCharBox(self.handle, index, left, right, bottom, top)
        return move_box(matrix, left.value, bottom.value, right.value, top.value)


def _shown(page: Page, handles: list[Handle], inks: list[Box]) -> list[bool]:
    """Whether the page changes within each box when these text objects are left out."""
    if not inks:
        return []
    width, height = page.get_size()
    scale = min(PROOF_SCALE, PROOF_SIDE / max(width, height))
    sheet = ceil(width * scale), ceil(height * scale)
    boxes = [_pixels(ink, scale, sheet) for ink in inks]
    area = around([Box(*box) for box in boxes])
    left, top = int(area.x0), int(area.top)
    size = max(int(area.x1) - left, 1), max(int(area.bottom) - top, 1)
    printed = _proof(page, (left, top), size, sheet)
    _activate(handles, False)
    blank = _proof(page, (left, top), size, sheet)
    _activate(handles, True)

    def shows(x0: int, y0: int, x1: int, y1: int) -> bool:
        needed = INKED * (x1 - x0) * (y1 - y0)
        for y in range(y0 - top, y1 - top):
            row = slice(4 * (y * size[0] + x0 - left), 4 * (y * size[0] + x1 - left))
            if printed[row] != blank[row]:
                changes = enumerate(zip(printed[row], blank[row], strict=True))
                needed -= len({n // 4 for n, (ink, paper) in changes if abs(ink - paper) > CONTRAST})
                if needed <= 0:
                    return True
        return False

    return [shows(*box) for box in boxes]


def _pixels(box: Box, scale: float, sheet: tuple[int, int]) -> tuple[int, int, int, int]:
    x0, x1 = (min(max(x, 0), sheet[0]) for x in (int(box.x0 * scale), ceil(box.x1 * scale)))
    y0, y1 = (min(max(y, 0), sheet[1]) for y in (int(box.top * scale), ceil(box.bottom * scale)))
    return x0, y0, x1, y1


def _proof(page: Page, corner: tuple[int, int], size: tuple[int, int], sheet: tuple[int, int]) -> bytes:
    """A part of the page, four bytes a pixel."""
    bitmap = PdfBitmap.new_native(*size, raw.FPDFBitmap_BGRx)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
    raw.FPDF_RenderPageBitmap(bitmap, page, -corner[0], -corner[1], *sheet, 0, 0)
    pixels = bytes(bitmap.buffer)
    bitmap.close()
    return pixels
