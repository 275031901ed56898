"""A page's glyphs as pieces, with what formulas need beyond the text: ink, and the codes of symbol fonts."""

import re
from contextlib import closing
from ctypes import c_double, create_string_buffer
from functools import partial
from typing import Any, NamedTuple

from pypdfium2 import raw

from tablegen.read.pages.content import UNMAPPED, Glyph, around, upright
from tablegen.read.pages.pdfium import Matrix, Page, direct, move, move_box, view_matrix
from tablegen.read.passages.pieces import AXIS, Piece
from tablegen.read.raw import Box

OPENING, CLOSING, RADICAL = "([{", ")]}", "√"
# Em. No bracket of running text is this tall.
TALL = 1.25
# The parts of one tall bracket leave no wider gap (in points), and stand no further aside (in em).
JOINT, ASIDE = 0.3, 0.2


def _codes(*runs: tuple[int, str]) -> dict[int, str]:
    return {start + n: sign for start, signs in runs for n, sign in enumerate(signs) if sign != " "}


# Tall brackets are put together from parts. The straight ones do not say of which bracket.
_STRAIGHT = "⎪", UNMAPPED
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
    aloof = {piece for piece in odd if (round(piece.baseline), piece.size) not in styles}
    # Most pages have only the brackets of running text, which saves reading them again.
    if not any(has_bars or piece.text not in "()[]" or piece in aloof for piece in odd):
        return pieces
    inks = _identified(odd, _signs(page, glyphs[0].turn))
    spare: set[Piece] = set()
    for stack in _stacks(inks):
        sign = next((part for part in stack if part.text not in _STRAIGHT), None)
        ink = around([inks[part] for part in stack])
        if sign and (
            stack[1:] or sign in aloof or sign.text == RADICAL or ink.bottom - ink.top > TALL * sign.size
        ):
            sign.built, sign.top, sign.bottom, sign.x1 = True, ink.top, ink.bottom, max(sign.x1, ink.x1)
            sign.baseline = (ink.top + ink.bottom) / 2 + AXIS * sign.size
            spare.update(part for part in stack if part is not sign)
    return [piece for piece in pieces if piece not in spare]


def _is_doubled(text: str) -> bool:
    return len(text) > 1 and text == text[0] * len(text)


def _identified(pieces: list[Piece], signs: dict[float, list[_Sign]]) -> dict[Piece, Box]:
    """Give the pieces their true text. Returns the ink of those that may be tall signs or parts of them."""
    inks = {}
    for piece in pieces:
        level = signs.get(round(piece.baseline, 1), [])
        sign = min(level, key=partial(_Sign.distance, x=piece.x0), default=None)
        if sign and sign.distance(piece.x0) < piece.size / 4:
            # Word gives the text of each letter of a formula twice.
            piece.text = sign.text or piece.text[0]
            if piece.text in _SOUGHT:
                inks[piece] = sign.ink
    return inks


def _stacks(inks: dict[Piece, Box]) -> list[list[Piece]]:
    """The parts of each sign, which touch one another from the top down."""
    stacks: list[list[Piece]] = []
    open_: list[list[Piece]] = []
    for part in sorted(inks, key=lambda part: inks[part].top):
        open_ = [stack for stack in open_ if inks[stack[-1]].bottom > inks[part].top - JOINT]
        reach = min(ASIDE * part.size, (part.x1 - part.x0) / 2)
        stack = next((stack for stack in open_ if abs(stack[0].x0 - part.x0) < reach), None)
        if stack is None:
            stacks.append(stack := [])
            open_.append(stack)
        stack.append(part)
    return stacks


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
            ink = upright(_ink(handle, index, view), turn)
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


def _ink(handle: Any, index: int, view: Matrix) -> Box:
    left, right, bottom, top = c_double(), c_double(), c_double(), c_double()
    raw.FPDFText_GetCharBox(handle, index, left, right, bottom, top)
    return move_box(view, left.value, bottom.value, right.value, top.value)
