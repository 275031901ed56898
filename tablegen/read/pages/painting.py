"""A page's objects in the order they are painted: rules, fills, pictures, and text that may be hidden."""

from collections import defaultdict
from ctypes import byref, c_float, c_int, c_uint
from math import sqrt

from pypdfium2 import raw

from tablegen.read.pages.content import LETTER, RULE_WIDTH, Content, Point, add_outline, overlap
from tablegen.read.pages.pdfium import Handle, Matrix, Page, chain, direct, move, move_box, view_matrix
from tablegen.read.raw import Box

Colour = tuple[int, int, int, int]  # red, green, blue and opacity, each to 255

INVISIBLE: Colour = (0, 0, 0, 0)
# Of 255. Ink that is lighter than this on white paper may be a watermark, or not show at all.
PALE = 140
# Of 255. Text and a fill whose colours are this close may not be told apart.
SAME_COLOUR = 32
# Points. Text is filed in strips of this height, so that a fill is compared with its neighbours only.
STRIP = 16
# The segments of a rectangle's path.
RECTANGLE = 5

_get_object = direct(raw.FPDFPage_GetObject)
_get_type = direct(raw.FPDFPageObj_GetType)
_get_bounds = direct(raw.FPDFPageObj_GetBounds)
_get_fill_colour = direct(raw.FPDFPageObj_GetFillColor)
_get_render_mode = direct(raw.FPDFTextObj_GetTextRenderMode)
_count_segments = direct(raw.FPDFPath_CountSegments)
_get_clip = direct(raw.FPDFPageObj_GetClipPath)
_count_clips = direct(raw.FPDFClipPath_CountPaths)

_UNPAINTED = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)


def lightness(colour: Colour) -> float:
    """Of 255, on white paper."""
    red, green, blue, opacity = colour
    return 255 - (255 - (0.3 * red + 0.59 * green + 0.11 * blue)) * opacity / 255


class Painting:
    """Fills `content` with all but glyphs, and sorts text objects into plain and suspect ones.

    In a `layered` file any text may be on a layer that is switched off, so all of it is suspect.
    """

    def __init__(self, page: Page, *, layered: bool) -> None:
        self.content = Content(*page.get_size())
        self.texts: list[Handle] = []
        self.suspects: dict[Colour, list[Handle]] = defaultdict(list)
        self._plain: dict[int, list[tuple[Box, Colour, Handle]]] = defaultdict(list)
        self._unfiled: list[tuple[Handle, Colour, Matrix]] = []  # plain too, until something covers it
        self._grounds: dict[Colour, list[Box]] = defaultdict(list)
        self._risks: dict[Colour, list[Box] | None] = {}
        self._bounds = c_float(), c_float(), c_float(), c_float()
        self._bounds_refs = [byref(side) for side in self._bounds]
        self._colour = c_uint(), c_uint(), c_uint(), c_uint()
        self._colour_refs = [byref(part) for part in self._colour]
        handle = page.raw
        objects = [_get_object(handle, n) for n in range(raw.FPDFPage_CountObjects(handle))]
        self._walk(objects, view_matrix(page), masked=layered)

    def plain(self) -> list[Handle]:
        filed = [handle for strip in self._plain.values() for _, _, handle in strip]
        return filed + [handle for handle, _, _ in self._unfiled]

    def _walk(self, objects: list[Handle], matrix: Matrix, *, masked: bool) -> None:
        for handle in objects:
            kind = _get_type(handle)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self.texts.append(handle)
                self._text(handle, matrix, masked)
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                inner = [
                    raw.FPDFFormObj_GetObject(handle, n) for n in range(raw.FPDFFormObj_CountObjects(handle))
                ]
                dimmed = self._fill_colour(handle)[3] < 255 or _is_clipped(handle)
                self._walk(inner, chain(_matrix(handle), matrix), masked=masked or dimmed)
            else:
                self._drawing(handle, kind, matrix)

    def _drawing(self, handle: Handle, kind: int, matrix: Matrix) -> None:
        x0, top, x1, bottom = box = self._box(handle, matrix)
        is_thin = x1 - x0 <= RULE_WIDTH or bottom - top <= RULE_WIDTH
        if kind != raw.FPDF_PAGEOBJ_PATH:
            if is_thin:
                self.content.rules.append(box)
                self.content.drawings.append(box)  # printer drivers cut pictures into strips
                return
            self._cover(box)
            if kind == raw.FPDF_PAGEOBJ_IMAGE:
                self._picture(handle, box)
        elif x1 - x0 < LETTER and bottom - top < LETTER and _count_segments(handle) > RECTANGLE:
            self.content.drawings.append(box)
            if not is_thin:
                self._cover(box)
        elif is_thin:
            self.content.rules.append(box)
        else:
            self._path(handle, box, matrix)

    def _box(self, handle: Handle, matrix: Matrix) -> Box:
        left, bottom, right, top = self._bounds
        _get_bounds(handle, *self._bounds_refs)
        return move_box(matrix, left.value, bottom.value, right.value, top.value)

    def _picture(self, handle: Handle, box: Box) -> None:
        width, height = c_uint(), c_uint()
        raw.FPDFImageObj_GetImagePixelSize(handle, width, height)
        resolution = sqrt(width.value * height.value / ((box.x1 - box.x0) * (box.bottom - box.top)))
        self.content.resolution = max(self.content.resolution, resolution)
        self.content.pictures.append(box)

    def _text(self, handle: Handle, matrix: Matrix, masked: bool) -> None:
        mode = _get_render_mode(handle)
        colour = (
            self._stroke_colour(handle)
            if mode == raw.FPDF_TEXTRENDERMODE_STROKE
            else self._fill_colour(handle)
        )
        if mode in _UNPAINTED or (not colour[3] and mode == raw.FPDF_TEXTRENDERMODE_FILL):
            self.suspects[INVISIBLE].append(handle)
            return
        if colour not in self._risks:
            self._risks[colour] = self._grounds_like(colour)
        grounds = self._risks[colour]
        if (
            masked
            or grounds is None
            or _is_clipped(handle)
            or (grounds and self._lies_on(handle, matrix, grounds))
        ):
            self.suspects[colour].append(handle)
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

    def _path(self, handle: Handle, box: Box, matrix: Matrix) -> None:
        fill, stroke = c_int(), c_int()
        raw.FPDFPath_GetDrawMode(handle, fill, stroke)
        colour = self._fill_colour(handle)
        filled = bool(fill.value and colour[3])
        stroked = bool(stroke.value and self._stroke_colour(handle)[3])
        if filled:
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
                    self.suspects[colour].append(handle)

    def _fill_colour(self, handle: Handle) -> Colour:
        red, green, blue, opacity = self._colour
        if not _get_fill_colour(handle, *self._colour_refs):
            return 0, 0, 0, 255
        return red.value, green.value, blue.value, opacity.value

    def _stroke_colour(self, handle: Handle) -> Colour:
        red, green, blue, opacity = self._colour
        if not raw.FPDFPageObj_GetStrokeColor(handle, *self._colour_refs):
            return 0, 0, 0, 255
        return red.value, green.value, blue.value, opacity.value


def _is_clipped(handle: Handle) -> bool:
    # PDFium has already dropped a rectangular clip that holds the whole object.
    return bool(_count_clips(_get_clip(handle)) > 0)


def _matrix(handle: Handle) -> Matrix:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, matrix)
    return matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f


def _subpaths(handle: Handle, matrix: Matrix) -> list[list[Point]]:
    x, y = c_float(), c_float()
    subpaths: list[list[Point]] = []
    for index in range(raw.FPDFPath_CountSegments(handle)):
        segment = raw.FPDFPath_GetPathSegment(handle, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not subpaths or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            subpaths.append([])
        subpaths[-1].append(move(matrix, x.value, y.value))
    return [points for points in subpaths if len(points) > 1]
