"""The glyphs that a page shows, from PDFium.

Text that may be hidden is read apart from the rest, because PDFium drops a glyph that repeats an earlier one
even if that one is painted over. Whether it shows is settled by rendering the page with and without it.
"""

from collections.abc import Iterator
from contextlib import closing
from ctypes import addressof, byref, c_double
from math import hypot
from typing import Any

from pypdfium2 import raw

from tablegen.read.pages.content import (
    LINE_END_HYPHEN,
    UNMAPPED,
    Content,
    Glyph,
    character,
    quarter_turn,
)
from tablegen.read.pages.painting import INVISIBLE, PALE, Painting, lightness
from tablegen.read.pages.pdfium import Handle, Matrix, Page, chain, direct, move, move_box, view_matrix
from tablegen.read.pages.proofs import CONTRAST, activate, shown
from tablegen.read.raw import Box

# Em. A font's own superscript figures keep size and baseline, and are narrower than this.
NARROW = 0.42
# Em. No ordinary letter or figure has its lowest ink this far above the baseline.
LIFTED = 0.2
# Em. The size and the rise that such a figure is given instead.
SCRIPT_SIZE, SCRIPT_RISE = 0.65, 0.38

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
    return content_of(page, Painting(page, layered=layered))


def content_of(page: Page, painting: Painting) -> Content:
    content = painting.content
    suspects = [handle for group in painting.suspects.values() for handle in group]
    activate(suspects, False)
    content.glyphs = [glyph for glyph, _ in _read(page, painting.plain(), inked=False)]
    if suspects:
        _add_suspects(page, content, painting)
    content.crop()
    return content


def _add_suspects(page: Page, content: Content, painting: Painting) -> None:
    plain = painting.plain()
    activate(plain, False)
    found = {}
    for colour, handles in painting.suspects.items():
        activate(handles, True)
        found[colour] = _read(page, handles, inked=True)
        activate(handles, False)
    activate(plain + [handle for group in painting.suspects.values() for handle in group], True)
    content.hidden = [glyph for glyph, _ in found.pop(INVISIBLE, [])]
    for colour, glyphs in found.items():
        # White text that shows at all is ordinary print on a dark ground.
        pale = PALE < lightness(colour) < 255 - CONTRAST
        showing = shown(page, painting.suspects[colour], [ink for _, ink in glyphs if ink])
        for (glyph, _), shows in zip(glyphs, showing, strict=True):
            (content.glyphs if shows else content.hidden).append(glyph._replace(pale=pale))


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
        activate(handles, False)
        for handle in skipped:
            activate([handle], True)
            found += _read(page, [handle], inked=inked)
            activate([handle], False)
        activate(handles, True)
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
