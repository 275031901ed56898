"""The glyphs that a page shows, from PDFium.

Text that may be hidden is read apart from the rest, because PDFium drops a glyph that repeats an earlier one
even if that one is painted over. Whether it shows is settled by rendering the page with and without it.
"""

import re
from collections.abc import Iterator
from contextlib import closing
from ctypes import addressof, byref, c_double, c_float, create_string_buffer
from itertools import repeat
from math import hypot
from typing import Any

from pypdfium2 import raw

from tablegen.read.pages.content import (
    LETTER,
    LINE_END_HYPHEN,
    UNMAPPED,
    Content,
    Doubt,
    Glyph,
    around,
    centre,
    character,
    holds,
    quarter_turn,
)
from tablegen.read.pages.painting import INVISIBLE, PALE, Painting, lightness
from tablegen.read.pages.pdfium import Four, Handle, Matrix, Page, chain, direct, move, move_box, view_matrix
from tablegen.read.pages.proofs import CONTRAST, Proof, activate, shown
from tablegen.read.raw import Box

# Em. A font's own superscript figures keep size and baseline, and are narrower than this.
NARROW = 0.42
# Em. No ordinary letter or figure has its lowest ink this far above the baseline.
LIFTED = 0.2
# Em. The size and the rise that such a figure is given instead.
SCRIPT_SIZE, SCRIPT_RISE = 0.65, 0.38
# Em. No glyph is this wide.
WIDEST = 5.0
# Of 255. A patch that is darker than this is no shading.
BLACKED = 100

# Fonts of signs, whose codes for figures draw something else. One of them has the signs for feet and inches.
_SIGN_FONT = re.compile(rb"Pi(?![a-z])|(?i:dingbats|wingdings|webdings)")
_PRIMES = {"8": "'", "9": '"'}

Slanted = tuple[str, Box]  # a character that runs diagonally, and its ink

_get_unicode = direct(raw.FPDFText_GetUnicode)
_is_unmapped = direct(raw.FPDFText_HasUnicodeMapError)
_get_matrix = direct(raw.FPDFText_GetMatrix)
_get_font_size = direct(raw.FPDFText_GetFontSize)
_get_origin = direct(raw.FPDFText_GetCharOrigin)
_get_ink_box = direct(raw.FPDFText_GetCharBox)
_get_advance_box = direct(raw.FPDFText_GetLooseCharBox)

_TURNS: tuple[Matrix, ...] = (
    (1, 0, 0, 1, 0, 0),
    (0, -1, 1, 0, 0, 0),
    (-1, 0, 0, -1, 0, 0),
    (0, 1, -1, 0, 0, 0),
)


def add_glyphs(page: Page, painting: Painting) -> None:
    content = painting.content
    suspects = [handle for group in painting.suspects.values() for handle in group]
    activate(suspects, False)
    slanted: list[Slanted] = []
    content.glyphs = [glyph for glyph, _ in _read(page, painting, painting.plain(), slanted, inked=False)]
    content.slanted += _small_figures(slanted)
    if suspects:
        _add_suspects(page, content, painting)
    content.crop()


def _add_suspects(page: Page, content: Content, painting: Painting) -> None:
    plain = painting.plain()
    activate(plain, False)
    found, strays = {}, {}
    for group, handles in painting.suspects.items():
        activate(handles, True)
        slanted: list[Slanted] = []
        found[group] = _read(page, painting, handles, slanted, inked=True)
        strays[group] = [box for _, box in slanted]
        content.slanted += _small_figures(slanted) if lightness(group[0]) <= PALE else []
        activate(handles, False)
    activate(painting.texts, True)
    content.hidden = [glyph for glyph, _ in found.pop((INVISIBLE, ""), [])]
    covered = []
    groups = [
        (painting.suspects[group], [ink for _, ink in found[group] if ink], strays[group]) for group in found
    ]
    for (group, glyphs), showing in zip(found.items(), shown(page, groups), strict=True):
        # White text that shows at all is ordinary print on a dark ground.
        pale = PALE < lightness(group[0]) < 255 - CONTRAST
        for (glyph, _), shows in zip(glyphs, showing, strict=True):
            (content.glyphs if shows else content.hidden).append(glyph._replace(pale=True) if pale else glyph)
            if not shows and glyph.text.isdigit() and not group[1]:
                covered.append(glyph.box)
    if covered:
        content.doubts += _blacked_out(page, content, covered)


def _small_figures(slanted: list[Slanted]) -> list[Box]:
    return [box for text, box in slanted if text.isdigit() and box.bottom - box.top < LETTER]


def _blacked_out(page: Page, content: Content, figures: list[Box]) -> list[Doubt]:
    """A figure that vanishes on paper leaves a blank. One under a dark patch leaves a question."""
    proof = Proof(page, around(figures))
    pixels = proof.pixels()
    dark = [box for box in figures if proof.lightness(pixels, box) < BLACKED]
    others = [glyph.box for glyph in content.glyphs] if dark else []
    return [Doubt(box, "covered") for box in dark if not any(holds(other, *centre(box)) for other in others)]


def _read(
    page: Page, painting: Painting, handles: list[Handle], slanted: list[Slanted], *, inked: bool
) -> list[tuple[Glyph, Box | None]]:
    """The glyphs of these text objects, which are the only active ones, with their ink's box if `inked`.

    Those that run diagonally are added to `slanted` instead.
    """
    with closing(page.get_textpage()) as text_page:
        text = _TextPage(text_page.raw, view_matrix(page), painting.ligatures)
        found = [
            (glyph, text.ink(index, text.view) if inked else None) for index, glyph in text.glyphs().items()
        ]
        slanted += text.slanted
        # After what it takes for a hyphen at the end of a line, PDFium skips dashes that stand alone.
        skipped = text.without_characters(handles) if text.hyphenated and len(handles) > 1 else []
    if skipped:
        activate(handles, False)
        for handle in skipped:
            activate([handle], True)
            found += _read(page, painting, [handle], slanted, inked=inked)
            activate([handle], False)
        activate(handles, True)
    return found


class _TextPage:
    def __init__(self, handle: Any, view: Matrix, ligatures: dict[int, str]) -> None:
        self.ligatures = ligatures
        self.handle = handle
        self.view = view
        self.frames = [chain(view, turn) for turn in _TURNS]
        self.hyphenated = False
        self.slanted: list[Slanted] = []
        self._matrix = raw.FS_MATRIX()
        self._x, self._y, self._ink = c_double(), c_double(), Four(c_double)

    def glyphs(self) -> dict[int, Glyph]:
        """By their index in PDFium's text."""
        found: dict[int, Glyph] = {}
        handle, box = self.handle, Four(c_float)
        box_ref, sides = box.refs[0], box.values
        level, place, last = None, None, Glyph(0, 0, 0, "", 0)
        for index, text in self._characters():
            _get_advance_box(handle, index, box_ref)
            left, top, right, bottom = sides()
            # Most glyphs stand level with the one before, which saves asking for their place.
            if (top, bottom) != level:
                place = self._place(index)
                level = (top, bottom) if place and place[3] else None
            if place is None:
                self.slanted.append((text, self.ink(index, self.view)))
                continue
            turn, baseline, size, _ = place
            a, _, c, _, e, _ = self.frames[turn]
            x0, x1 = a * left + c * top + e, a * right + c * bottom + e
            if x0 > x1:
                x0, x1 = x1, x0
            if x1 - x0 > WIDEST * size:  # a Type 3 font has a scale of its own
                size = round(abs(top - bottom if level else right - left), 1) or size
            glyph = tuple.__new__(Glyph, (baseline, x0, x1, text, size, turn, False))  # twice as quick
            if (
                x0 == last.x0 and last[:3] == glyph[:3] and (last.text + text).isalpha()
            ):  # the rest of a ligature
                glyph = glyph._replace(text=found.popitem()[1].text + text)
            elif x1 - x0 < NARROW * size and (
                text.isdigit() or (last.text.isdigit() and (text.isalpha() or text == ")"))
            ):
                lift = baseline - self.ink(index, self.frames[turn]).bottom
                if lift > LIFTED * size and text.isdigit() and _SIGN_FONT.search(font := self._font(index)):
                    glyph = glyph._replace(
                        text=_PRIMES.get(text, UNMAPPED) if b"CommPi" in font else UNMAPPED
                    )
                elif lift > LIFTED * size:
                    glyph = glyph._replace(baseline=baseline - SCRIPT_RISE * size, size=size * SCRIPT_SIZE)
            found[index] = last = glyph
        return found

    def _characters(self) -> Iterator[tuple[int, str]]:
        """Every character but the spaces, which PDFium invents freely; gaps are measured instead."""
        handle, high = self.handle, 0
        indices = range(raw.FPDFText_CountChars(handle))
        codes, unmapped = (map(each, repeat(handle), indices) for each in (_get_unicode, _is_unmapped))
        for index, code, is_unmapped in zip(indices, codes, unmapped, strict=True):
            if code == LINE_END_HYPHEN:
                self.hyphenated = True
            elif 0xD800 <= code < 0xDC00:
                high = code
                continue
            if high and 0xDC00 <= code < 0xE000:
                code, high = 0x10000 + ((high - 0xD800) << 10) + code - 0xDC00, 0
            text = UNMAPPED if is_unmapped else character(code)
            if text == UNMAPPED and self.ligatures and (owner := raw.FPDFText_GetTextObject(handle, index)):
                text = self.ligatures.pop(addressof(owner.contents), text)
            if text:
                yield index, text

    def _font(self, index: int) -> bytes:
        name = create_string_buffer(128)
        raw.FPDFText_GetFontInfo(self.handle, index, name, len(name), None)
        return name.value

    def without_characters(self, handles: list[Handle]) -> list[Handle]:
        owners = (
            raw.FPDFText_GetTextObject(self.handle, n) for n in range(raw.FPDFText_CountChars(self.handle))
        )
        read = {addressof(owner.contents) for owner in owners if owner}
        return [handle for handle in handles if addressof(handle.contents) not in read]

    def _place(self, index: int) -> tuple[int, float, float, bool] | None:
        """Turn, baseline, size, and whether the text is level in the file. None for diagonal text."""
        matrix, view = self._matrix, self.view
        _get_matrix(self.handle, index, byref(matrix))
        font_size = _get_font_size(self.handle, index)
        a, b = matrix.a * font_size, matrix.b * font_size
        turn = quarter_turn(view[0] * a + view[2] * b, view[1] * a + view[3] * b)
        size = round(abs((a * matrix.d - b * matrix.c) * font_size) / (hypot(a, b) or 1), 1)
        if turn is None or not size:
            return None
        _get_origin(self.handle, index, byref(self._x), byref(self._y))
        return turn, move(self.frames[turn], self._x.value, self._y.value)[1], size, abs(a) > abs(b)

    def ink(self, index: int, matrix: Matrix) -> Box:
        _get_ink_box(self.handle, index, *self._ink.refs)
        left, right, bottom, top = self._ink.values()
        return move_box(matrix, left, bottom, right, top)
