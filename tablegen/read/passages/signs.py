"""A page's glyphs as pieces, with what formulas need beyond the text: ink, and the codes of symbol fonts."""

import re
from contextlib import closing
from ctypes import c_double, create_string_buffer
from functools import partial
from typing import Any, NamedTuple

from pypdfium2 import raw

from tablegen.read.pages.content import UNMAPPED, Glyph, upright
from tablegen.read.pages.pdfium import Matrix, Page, direct, move, move_box, view_matrix
from tablegen.read.passages.pieces import AXIS, Piece
from tablegen.read.raw import Box

OPENING, CLOSING, RADICAL = "([{", ")]}", "√"
# Em. No bracket of running text is this tall.
TALL = 1.25
# Em. The parts of one tall bracket stand this close.
JOINT = 0.2


def _codes(*runs: tuple[int, str]) -> dict[int, str]:
    return {start + n: sign for start, signs in runs for n, sign in enumerate(signs) if sign != " "}


# Tall brackets are put together from parts. The straight part of a brace is the same on either side.
_EXTENSION = "⎪"
_PARTS = _codes((0x239B, "((()))[[[]]]{{{⎪}}}"), (0x23B7, "√"), (0xF8EB, "((([[[{{{⎪ )))]]]}}}"))
# Adobe's Symbol encoding, which Word moves to 0xF000.
_SYMBOL = _codes(
    (0x21, "! # %& ()*+,-./0123456789:;<=>?"),
    (0x41, "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[ ]⊥  αβχδεφγηιφκλμνοπθρστυϖωξψζ{|}~"),
    (0xA2, "'≤/∞"),
    (0xAE, "→ °± ≥×  •/≠ ≈"),
    (0xC6, "Ø"),
    (0xD6, "√·"),
    (0xDE, "→"),
    (0xE6, "((([[[{{{⎪"),
    (0xF6, ")))]]]}}}"),
)
# TeX's font of large signs, whose glyphs have no Unicode.
_TEX_EXTENSION = _codes(
    (0x00, "()[]    {}"),
    (0x10, "()()[]    {}    ()[]    {}      ()[][][]{}{}{}⎪ ()()"),
    (0x68, "[]    {}√√√√√√√"),
)
_TEX_FONT = re.compile(rb"(?i)cmex|mathex|[tp]xex")
_SOUGHT = set(OPENING + CLOSING + RADICAL + UNMAPPED) | set(map(chr, _PARTS))
_BRACKET_CODES = set(map(ord, _SOUGHT))
_MATH_LETTERS = 0xD835  # the first half of a letter in a mathematical style

_get_unicode = direct(raw.FPDFText_GetUnicode)
_is_unmapped = direct(raw.FPDFText_HasUnicodeMapError)


class _Sign(NamedTuple):
    x: float
    text: str | None  # None for a mathematical letter
    ink: Box

    def distance(self, x: float) -> float:
        return min(abs(self.x - x), abs(self.ink.x0 - x))


def pieces_of(glyphs: list[Glyph], page: Page, *, has_bars: bool) -> list[Piece]:
    """The glyphs, which all run in one direction. Radicals and tall brackets are `built`."""
    pieces = [Piece.plain(glyph.text, glyph.x0, glyph.x1, glyph.baseline, glyph.size) for glyph in glyphs]
    odd = [piece for piece in pieces if piece.text in _SOUGHT or _is_doubled(piece.text)]
    styles = {(round(p.baseline), p.size) for p in pieces if p.text not in _SOUGHT} if odd else set()
    # Most pages have only the brackets of running text, which saves reading them again.
    if any(has_bars or p.text not in "()[]" or (round(p.baseline), p.size) not in styles for p in odd):
        signs = _signs(page, glyphs[0].turn)
        for piece in odd:
            level = signs.get(round(piece.baseline, 1), [])
            sign = min(level, key=partial(_Sign.distance, x=piece.x0), default=None)
            if sign and sign.distance(piece.x0) < piece.size / 4:
                _identify(piece, sign, is_in_line=(round(piece.baseline), piece.size) in styles)
    return [piece for piece in pieces if not piece.built] + _assembled([p for p in odd if p.built])


def _is_doubled(text: str) -> bool:
    return len(text) > 1 and text == text[0] * len(text)


def _identify(piece: Piece, sign: _Sign, *, is_in_line: bool) -> None:
    if sign.text is None:
        # Word gives the text of each letter of a formula twice.
        piece.text = piece.text[0]
        return
    is_part = sign.text != piece.text and not is_in_line
    piece.text = sign.text
    is_tall = sign.ink.bottom - sign.ink.top > TALL * piece.size or is_part or not is_in_line
    if sign.text == RADICAL or (sign.text in OPENING + CLOSING + _EXTENSION and is_tall):
        piece.built, piece.top, piece.bottom = True, sign.ink.top, sign.ink.bottom
        piece.x1 = max(piece.x1, sign.ink.x1)


def _assembled(parts: list[Piece]) -> list[Piece]:
    """Each tall sign in one piece, with its middle on its axis."""
    signs: list[Piece] = []
    for part in sorted(parts, key=lambda part: part.top):
        reach = min(JOINT * part.size, (part.x1 - part.x0) / 2)
        above = (s for s in signs if abs(s.x0 - part.x0) < reach and part.top - s.bottom < reach / 2)
        sign = next((s for s in above if part.text in (s.text, _EXTENSION)), None)
        if sign:
            sign.bottom = max(sign.bottom, part.bottom)
        else:
            signs.append(part)
    for sign in signs:
        sign.baseline = (sign.top + sign.bottom) / 2 + AXIS * sign.size
    return signs


def _signs(page: Page, turn: int) -> dict[float, list[_Sign]]:
    """The brackets, symbols and mathematical letters of the page, by baseline."""
    signs: dict[float, list[_Sign]] = {}
    view = view_matrix(page)
    with closing(page.get_textpage()) as text_page:
        handle = text_page.raw
        for index in range(raw.FPDFText_CountChars(handle)):
            code = _get_unicode(handle, index)
            if code == _MATH_LETTERS or 0x1D400 <= code < 0x1D800:
                text = None
            elif not code or code in _BRACKET_CODES or 0xE000 <= code < 0xF900 or _is_unmapped(handle, index):
                text = _meaning(handle, index, code)
            else:
                continue
            x, y = c_double(), c_double()
            raw.FPDFText_GetCharOrigin(handle, index, x, y)
            origin = upright(Box(*move(view, x.value, y.value) * 2), turn)
            ink = upright(_ink(page, handle, index, view), turn)
            signs.setdefault(round(origin.top, 1), []).append(_Sign(origin.x0, text, ink))
    return signs


def _meaning(handle: Any, index: int, code: int) -> str:
    if code in _PARTS:
        return _PARTS[code]
    if code in _BRACKET_CODES and not _is_unmapped(handle, index):
        return chr(code)
    font = create_string_buffer(128)
    raw.FPDFText_GetFontInfo(handle, index, font, len(font), None)
    if _TEX_FONT.search(font.value):
        return _TEX_EXTENSION.get(code, UNMAPPED)
    is_symbol = re.search(rb"(?:^|\+)Symbol", font.value) and code >> 8 == 0xF0
    return _SYMBOL.get(code & 0xFF, UNMAPPED) if is_symbol else UNMAPPED


def _ink(page: Page, handle: Any, index: int, view: Matrix) -> Box:
    left, right, bottom, top = c_double(), c_double(), c_double(), c_double()
    raw.FPDFText_GetCharBox(handle, index, left, right, bottom, top)
    bounds = left.value, bottom.value, right.value, top.value
    owner = raw.FPDFText_GetTextObject(handle, index)
    if _get_unicode(handle, index) in _BRACKET_CODES and owner and _is_replaced(owner):
        bounds = _column_of_parts(page, bounds)
    return move_box(view, *bounds)


def _is_replaced(owner: Any) -> bool:
    """Whether replacement text stands for this text object, as for the parts of a browser's tall bracket."""
    marks = (raw.FPDFPageObj_GetMark(owner, n) for n in range(raw.FPDFPageObj_CountMarks(owner)))
    return any(raw.FPDFPageObjMark_GetParamValueType(mark, b"ActualText") for mark in marks)


def _column_of_parts(
    page: Page, first: tuple[float, float, float, float]
) -> tuple[float, float, float, float]:
    """The bounds of the narrow text objects that continue one another above and below this one."""
    left, bottom, right, top = first
    width = right - left
    texts = [text.get_bounds() for text in page.get_objects([raw.FPDF_PAGEOBJ_TEXT], max_depth=1)]
    parts = [part for part in texts if part[0] < right and part[2] > left and part[2] - part[0] < 2 * width]
    for part in sorted(parts, key=lambda part: abs(part[1] - first[1])):
        if part[1] <= top + JOINT and part[3] >= bottom - JOINT:
            bottom, top = min(bottom, part[1]), max(top, part[3])
    return left, bottom, right, top
