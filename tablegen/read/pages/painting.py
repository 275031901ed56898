"""A page's objects in the order they are painted: rules, fills, pictures, and text that may be hidden."""

from collections import defaultdict
from ctypes import (
    POINTER,
    addressof,
    byref,
    c_float,
    c_int,
    c_ubyte,
    c_uint,
    c_ulong,
    cast,
    create_string_buffer,
)
from itertools import repeat
from math import sqrt

from pypdfium2 import raw

from tablegen.read.pages.content import LETTER, RULE_WIDTH, Content, Point, add_outline, around, overlap
from tablegen.read.pages.pdfium import Four, Handle, Matrix, Page, chain, direct, move_box, view_matrix
from tablegen.read.pages.proofs import changes
from tablegen.read.raw import Box

Colour = tuple[int, int, int, int]  # red, green, blue and opacity, each to 255
Layer = str  # what tells it from the others; empty for the page itself

INVISIBLE: Colour = (0, 0, 0, 0)
BLACK: Colour = (0, 0, 0, 255)
# Of 255. Ink that is lighter than this on white paper may be a watermark, or not show at all.
PALE = 140
# Of 255. Text and a fill whose colours are this close may not be told apart.
SAME_COLOUR = 32
# Points. Text is filed in strips of this height, so that a fill is compared with its neighbours only.
STRIP = 16
# The segments of a rectangle's path.
RECTANGLE = 5
# Letters. A longer replacement text is not the spelling of one glyph.
LIGATURE = 3
# Beyond this many layers on a page, their drawings are taken to show. Text is always tested.
MOST_LAYERS = 12

_get_object = direct(raw.FPDFPage_GetObject)
_get_type = direct(raw.FPDFPageObj_GetType)
_get_bounds = direct(raw.FPDFPageObj_GetBounds)
_get_fill_colour = direct(raw.FPDFPageObj_GetFillColor)
_get_stroke_colour = direct(raw.FPDFPageObj_GetStrokeColor)
_get_matrix = direct(raw.FPDFPageObj_GetMatrix)
_get_draw_mode = direct(raw.FPDFPath_GetDrawMode)
_get_render_mode = direct(raw.FPDFTextObj_GetTextRenderMode)
_count_segments = direct(raw.FPDFPath_CountSegments)
_get_segment = direct(raw.FPDFPath_GetPathSegment)
_get_segment_type = direct(raw.FPDFPathSegment_GetType)
_get_point = direct(raw.FPDFPathSegment_GetPoint)
_count_tags = direct(raw.FPDFPageObj_CountMarks)
_get_tag = direct(raw.FPDFPageObj_GetMark)
_count_keys = direct(raw.FPDFPageObjMark_CountParams)
_tag_type = direct(raw.FPDFPageObjMark_GetParamValueType)
_get_clip = direct(raw.FPDFPageObj_GetClipPath)
_count_clips = direct(raw.FPDFClipPath_CountPaths)

_UNPAINTED = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)


def lightness(colour: Colour) -> float:
    """Of 255, on white paper."""
    red, green, blue, opacity = colour
    return 255 - (255 - (0.3 * red + 0.59 * green + 0.11 * blue)) * opacity / 255


class Painting:
    """Fills `content` with all but glyphs, and sorts text objects into plain and suspect ones.

    In a `layered` file any form may be on a layer that is switched off, which PDFium does not tell.
    The page's last object is its annotations if it `is_annotated`; their lines are no table's rules.
    """

    def __init__(self, page: Page, *, layered: bool = False, is_annotated: bool = False) -> None:
        self.content = Content(*page.get_size())
        self.texts: list[Handle] = []
        self.suspects: dict[tuple[Colour, Layer], list[Handle]] = defaultdict(list)
        self.ligatures: dict[int, str] = {}  # by the address of their text object
        self.scribbles: list[Box] = []  # the lines of annotations
        self._layered = layered
        self._layers: dict[Layer, list[tuple[Handle, int, Matrix]]] = defaultdict(list)
        self._plain: dict[int, list[tuple[Box, Colour, Handle]]] = defaultdict(list)
        self._unfiled: list[tuple[Handle, Colour, Matrix]] = []  # plain too, until something covers it
        self._grounds: dict[Colour, list[Box]] = defaultdict(list)
        self._risks: dict[Colour, list[Box] | None] = {}
        self._bounds, self._colour = Four(c_float), Four(c_uint)
        handle, view, content = page.raw, view_matrix(page), self.content
        objects = list(map(_get_object, repeat(handle), range(raw.FPDFPage_CountObjects(handle))))
        self._walk(objects[: len(objects) - is_annotated], view, "", masked=False)
        self._add_layers(page)
        if is_annotated:
            rules, fills = len(content.rules), len(content.fills)
            self._walk(objects[-1:], view, "", masked=False)
            self._add_layers(page)
            self.scribbles = content.rules[rules:]
            content.drawings += self.scribbles
            del content.rules[rules:], content.fills[fills:]

    def plain(self) -> list[Handle]:
        filed = [handle for strip in self._plain.values() for _, _, handle in strip]
        return filed + [handle for handle, _, _ in self._unfiled]

    def _walk(self, objects: list[Handle], matrix: Matrix, outer: Layer, *, masked: bool) -> None:
        for handle, kind, tags in zip(
            objects, map(_get_type, objects), map(_count_tags, objects), strict=True
        ):
            layer = outer + self._read_tags(handle, tags) if tags > 0 else outer
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self.texts.append(handle)
                self._text(handle, matrix, layer, masked)
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                inner = [
                    raw.FPDFFormObj_GetObject(handle, n) for n in range(raw.FPDFFormObj_CountObjects(handle))
                ]
                dimmed = self._fill_colour(handle)[3] < 255 or _is_clipped(handle)
                layer += f"/{addressof(handle.contents)}" * self._layered
                self._walk(inner, chain(_matrix(handle), matrix), layer, masked=masked or dimmed)
            elif layer:
                self._cover(self._box(handle, matrix))
                self._layers[layer].append((handle, kind, matrix))
            else:
                self._drawing(handle, kind, matrix)

    def _read_tags(self, handle: Handle, tags: int) -> Layer:
        """The layers that the object is on. Its replacement text is dropped: it need not be what is shown."""
        layer = ""
        for index in range(tags):
            tag = _get_tag(handle, index)
            count = _count_keys(tag)
            if not count or (count == 1 and _tag_type(tag, b"MCID")):  # most tags only give structure
                continue
            if _tag_type(tag, b"ActualText"):
                text = _tag_text(tag, b"ActualText")
                if text.isalpha() and len(text) <= LIGATURE:
                    self.ligatures[addressof(handle.contents)] = text
                raw.FPDFPageObjMark_RemoveParam(handle, tag, b"ActualText")
            elif _tag_type(tag, b"Name") or _tag_type(tag, b"OCGs") or _tag_type(tag, b"VE"):
                layer += "/" + (_tag_text(tag, b"Name") or str(addressof(tag.contents)))
        return layer

    def _add_layers(self, page: Page) -> None:
        """The drawings of those layers that show."""
        for drawings in self._layers.values():
            handles = [handle for handle, _, _ in drawings]
            area = around([self._box(handle, matrix) for handle, _, matrix in drawings])
            if len(self._layers) > MOST_LAYERS or changes(page, handles, area):
                for drawing in drawings:
                    self._drawing(*drawing, covers=False)
        self._layers.clear()

    def _drawing(self, handle: Handle, kind: int, matrix: Matrix, *, covers: bool = True) -> None:
        x0, top, x1, bottom = box = self._box(handle, matrix)
        is_thin = x1 - x0 <= RULE_WIDTH or bottom - top <= RULE_WIDTH
        if kind != raw.FPDF_PAGEOBJ_PATH:
            if is_thin:
                self.content.rules.append(box)
                self.content.drawings.append(box)  # printer drivers cut pictures into strips
                return
            if covers:
                self._cover(box)
            if kind == raw.FPDF_PAGEOBJ_IMAGE:
                self._picture(handle, box)
        elif x1 - x0 < LETTER and bottom - top < LETTER and _count_segments(handle) > RECTANGLE:
            self.content.drawings.append(box)
            if covers and not is_thin:
                self._cover(box)
        elif is_thin:
            self.content.rules.append(box)
        else:
            self._path(handle, box, matrix, covers)

    def _box(self, handle: Handle, matrix: Matrix) -> Box:
        _get_bounds(handle, *self._bounds.refs)
        return move_box(matrix, *self._bounds.values())

    def _picture(self, handle: Handle, box: Box) -> None:
        width, height = c_uint(), c_uint()
        raw.FPDFImageObj_GetImagePixelSize(handle, width, height)
        resolution = sqrt(width.value * height.value / ((box.x1 - box.x0) * (box.bottom - box.top)))
        self.content.resolution = max(self.content.resolution, resolution)
        self.content.pictures.append(box)

    def _text(self, handle: Handle, matrix: Matrix, layer: Layer, masked: bool) -> None:
        mode = _get_render_mode(handle)
        colour = (
            self._stroke_colour(handle)
            if mode == raw.FPDF_TEXTRENDERMODE_STROKE
            else self._fill_colour(handle)
        )
        if mode in _UNPAINTED or (not colour[3] and mode == raw.FPDF_TEXTRENDERMODE_FILL):
            self.suspects[INVISIBLE, ""].append(handle)
            return
        if colour not in self._risks:
            self._risks[colour] = self._grounds_like(colour)
        grounds = self._risks[colour]
        if (
            masked
            or layer
            or self._layers
            or grounds is None
            or _is_clipped(handle)
            or (grounds and self._lies_on(handle, matrix, grounds))
        ):
            self.suspects[colour, layer].append(handle)
        else:
            self._unfiled.append((handle, colour, matrix))

    def _lies_on(self, handle: Handle, matrix: Matrix, grounds: list[Box]) -> bool:
        box = self._box(handle, matrix)
        return any(overlap(box, ground) for ground in grounds)

    def _grounds_like(self, colour: Colour) -> list[Box] | None:
        """Where text of this colour would vanish; None if it may do so anywhere."""
        if lightness(colour) > PALE:
            return None
        return [
            box
            for ground, boxes in self._grounds.items()
            if all(abs(ours - theirs) < SAME_COLOUR for ours, theirs in zip(colour, ground, strict=True))
            for box in boxes
        ]

    def _path(self, handle: Handle, box: Box, matrix: Matrix, covers: bool) -> None:
        fill, stroke = c_int(), c_int()
        _get_draw_mode(handle, byref(fill), byref(stroke))
        colour = self._fill_colour(handle)
        filled = bool(fill.value and colour[3])
        stroked = bool(stroke.value and self._stroke_colour(handle)[3])
        if filled and covers:
            self._cover(box)
            if lightness(colour) <= PALE:
                self._grounds[colour].append(box)
                self._risks.clear()
        if filled and not stroked and _count_segments(handle) == RECTANGLE:
            self.content.fills.append(box)
            return
        for points in _subpaths(handle, chain(_matrix(handle), matrix)):
            add_outline(self.content, points, stroked=stroked, filled=filled)

    def _cover(self, box: Box) -> None:
        """Whatever text lies under this box may have been painted over."""
        for handle, colour, matrix in self._unfiled:
            text = self._box(handle, matrix)
            self._plain[int((text.top + text.bottom) / 2 // STRIP)].append((text, colour, handle))
        self._unfiled.clear()
        for number, strip in self._plain.items():
            if box.top - STRIP <= number * STRIP <= box.bottom:
                covered = [entry for entry in strip if overlap(entry[0], box)]
                if covered:
                    strip[:] = [entry for entry in strip if not overlap(entry[0], box)]
                for _, colour, handle in covered:
                    self.suspects[colour, ""].append(handle)

    def _fill_colour(self, handle: Handle) -> Colour:
        return self._colour.values() if _get_fill_colour(handle, *self._colour.refs) else BLACK

    def _stroke_colour(self, handle: Handle) -> Colour:
        return self._colour.values() if _get_stroke_colour(handle, *self._colour.refs) else BLACK


def _is_clipped(handle: Handle) -> bool:
    # PDFium has already dropped a rectangular clip that holds the whole object.
    return bool(_count_clips(_get_clip(handle)) > 0)


def _tag_text(tag: Handle, key: bytes) -> str:
    buffer, size = create_string_buffer(256), c_ulong()
    raw.FPDFPageObjMark_GetParamBlobValue(tag, key, cast(buffer, POINTER(c_ubyte)), len(buffer), size)
    text = buffer.raw[: size.value]
    return text.decode("utf-16" if text.startswith(b"\xfe\xff") else "latin-1", "replace")


def _matrix(handle: Handle) -> Matrix:
    matrix = raw.FS_MATRIX()
    _get_matrix(handle, byref(matrix))
    return matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f


def _subpaths(handle: Handle, matrix: Matrix) -> list[list[Point]]:
    x, y = c_float(), c_float()
    x_ref, y_ref, (a, b, c, d, e, f) = byref(x), byref(y), matrix
    subpaths: list[list[Point]] = []
    for index in range(_count_segments(handle)):
        segment = _get_segment(handle, index)
        _get_point(segment, x_ref, y_ref)
        if not subpaths or _get_segment_type(segment) == raw.FPDF_SEGMENT_MOVETO:
            subpaths.append([])
        subpaths[-1].append((a * x.value + c * y.value + e, b * x.value + d * y.value + f))
    return [points for points in subpaths if len(points) > 1]
