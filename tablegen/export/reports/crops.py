"""Pieces of a page as pictures, with the offending cells boxed."""

import base64
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from io import BytesIO
from itertools import accumulate, product
from pathlib import Path
from typing import TypeVar

from PIL import Image, ImageDraw

from tablegen.export.reports.excerpts import Excerpt
from tablegen.export.reports.marks import COLOURS
from tablegen.read.pages.render import page_images
from tablegen.read.raw import Box, RawTable

Key = TypeVar("Key")
Span = tuple[int, int]

_SCALE = 3.0  # pixels a point: a table's 6 pt figures stay sharp on screen and paper
_PAGE_PIXELS = 4_000  # along a side; a drawing sheet is rendered more coarsely
_LONGEST_SIDE = 1_500  # pixels
_MARGIN = 0.6  # points; keeps the rules around the outer cells in the picture
_SURROUNDINGS = 24  # points, about two lines of prose, around a box outside a table
_AROUND, _FLANK = 6, 24  # points around a statement, and more before and after it
_CLEARANCE = 2  # points between a text and the box around it
_NEAR = 14  # points; leaving out less than a row would save nothing
_CUT = 8  # pixels of grey where rows or columns are left out
_HEAD_ROWS = 8
_COLOURS_KEPT = 32
# A crop is shown at this share of its pixels, or a little less where it then fits beside its finding.
_SHOWN_AT, _SMALLEST = 0.6, 0.4
_BESIDE = 510  # CSS pixels


@dataclass(frozen=True)
class Cutout:
    """The parts of a page to show, and the boxes to draw on them."""

    page: int
    parts: list[Box]
    boxed: list[Box]
    tone: str
    turn: int = 0  # degrees anticlockwise that bring the text upright
    stroke: int = 4  # pixels


@dataclass(frozen=True)
class Crop:
    url: str  # the picture itself, as a data URL
    width: int  # CSS pixels
    height: int


def table_cutout(excerpt: Excerpt, tone: str, label: Box | None = None) -> Cutout | None:
    """Headings and cells moved together, as in a spreadsheet with frozen panes."""
    raw = excerpt.table.raw
    boxed = [mark.box for mark in excerpt.marks if mark.box]
    if not boxed:
        return None
    boxed += [label] if label else []
    # The whole head, since a heading can run down through its rows, and would be cut through.
    rows = {*range(excerpt.table.head_rows)[-_HEAD_ROWS:], *excerpt.rows}
    parts = [
        cell.box
        for row, column in product(rows, excerpt.columns)
        if (cell := raw.rows[row][column]).box and cell.column_span == 1
        if cell.row_span == 1 or row < excerpt.table.head_rows
    ]
    page = excerpt.marks[0].cell["page"]
    return Cutout(page, [_grown(box, _MARGIN) for box in parts + boxed], boxed, tone, upright_turn(raw))


def box_cutout(page: int, box: Box, tone: str) -> Cutout:
    return Cutout(page, [_grown(box, _SURROUNDINGS)], [_grown(box, _CLEARANCE)], tone)


def statement_cutout(page: int, boxes: list[Box], turn: int) -> Cutout:
    """With what stands just before and after it, so that a part that was missed shows."""
    flank = _FLANK if len(boxes) == 1 and not turn else 0  # several parts need the room
    parts = [_grown(box._replace(x0=box.x0 - flank, x1=box.x1 + flank), _AROUND) for box in boxes]
    return Cutout(page, parts, [_grown(box, _CLEARANCE) for box in boxes], "note", turn, stroke=2)


def upright_turn(table: RawTable) -> int:
    """Degrees anticlockwise that make the table's rows run from left to right."""
    for row in reversed(table.rows):
        boxes = [cell.box for cell in row if cell.box and cell.row_span == cell.column_span == 1]
        if len(boxes) > 1:
            across, down = boxes[-1].x0 - boxes[0].x0, boxes[-1].top - boxes[0].top
            if abs(across) >= abs(down):
                return 0 if across >= 0 else 180
            return 90 if down > 0 else 270
    return 0


def crop_pages(
    cutouts: Mapping[Key, Cutout], data: bytes, path: Path, password: str | None
) -> dict[Key, Crop]:
    """Each page is rendered once, and only one is held at a time."""
    by_page: dict[int, list[Key]] = defaultdict(list)
    for key, cutout in cutouts.items():
        by_page[cutout.page].append(key)
    scale = rendering_scale((box for cutout in cutouts.values() for box in cutout.parts), _SCALE)
    return {
        key: _crop(image, cutouts[key], scale)
        for page, image in page_images(data, path, sorted(by_page), scale, password)
        for key in by_page[page]
    }


def rendering_scale(boxes: Iterable[Box], wanted: float) -> float:
    """Pixels a point: `wanted`, unless the boxes show the page to be too large for that."""
    return min(wanted, _PAGE_PIXELS / max([1, *map(max, boxes)]))


def png_bytes(picture: Image.Image) -> bytes:
    """With few colours, which is all that a table needs."""
    buffer = BytesIO()
    picture.quantize(_COLOURS_KEPT, Image.Quantize.FASTOCTREE).save(buffer, "PNG")
    return buffer.getvalue()


def _crop(page: Image.Image, cutout: Cutout, scale: float) -> Crop:
    across = _spans(((box.x0, box.x1) for box in cutout.parts), scale, page.width)
    down = _spans(((box.top, box.bottom) for box in cutout.parts), scale, page.height)
    lefts, tops = ([0, *accumulate(end - start + _CUT for start, end in spans)] for spans in (across, down))
    picture = Image.new("RGB", (lefts[-1] - _CUT, tops[-1] - _CUT), "#dde2e6")
    for ((x0, x1), left), ((y0, y1), top) in product(
        zip(across, lefts, strict=False), zip(down, tops, strict=False)
    ):
        piece = page.crop((x0, y0, x1, y1))
        pen = ImageDraw.Draw(piece)
        for box in cutout.boxed:
            corners = box.x0 * scale - x0, box.top * scale - y0, box.x1 * scale - x0, box.bottom * scale - y0
            pen.rectangle(corners, outline=COLOURS[cutout.tone][0], width=cutout.stroke)
        picture.paste(piece, (left, top))
    picture = picture.rotate(cutout.turn, expand=True)
    width, height = picture.size
    picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    url = "data:image/png;base64," + base64.b64encode(png_bytes(picture)).decode()
    shrink = min(_SHOWN_AT, _BESIDE / width) if width * _SMALLEST <= _BESIDE else _SHOWN_AT
    return Crop(url, max(round(width * shrink), 1), max(round(height * shrink), 1))


def _spans(intervals: Iterable[tuple[float, float]], scale: float, size: int) -> list[Span]:
    """The stretches of pixels that the intervals cover, with near ones joined."""
    spans: list[Span] = []
    for low, high in sorted(intervals):
        start = min(max(round(low * scale), 0), size - 1)
        end = max(min(round(high * scale), size), start + 1)
        if spans and start <= spans[-1][1] + _NEAR * scale:
            spans[-1] = spans[-1][0], max(end, spans[-1][1])
        else:
            spans.append((start, end))
    return spans


def _grown(box: Box, margin: float) -> Box:
    return Box(box.x0 - margin, box.top - margin, box.x1 + margin, box.bottom + margin)
