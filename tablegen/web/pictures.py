"""A document's pages as pictures, upright and without their margins, with a frame for each offending cell."""

from collections import defaultdict
from typing import NamedTuple

from PIL import Image

from tablegen.export.reports.crops import png_bytes, rendering_scale, upright_turn
from tablegen.export.reports.view import View
from tablegen.read.pages.render import page_images
from tablegen.read.raw import Box
from tablegen.wording import Message, Wordable

MOST_PAGES = 40  # those with the most dangerous findings come first
_SCALE = 2.4  # pixels a point
_MARGIN = 20  # pixels kept around the print
_PAPER = 235  # a grey level above this is paper


class Frame(NamedTuple):
    id: str
    box: Box
    tone: str
    findings: tuple[int, ...]
    label: Wordable


class Picture(NamedTuple):
    page: int
    png: bytes
    width: int
    height: int
    frames: list[Frame]  # in its pixels

    @property
    def name(self) -> str:
        return f"page-{self.page}.png"


def page_pictures(view: View, data: bytes, password: str | None) -> list[Picture]:
    """The pages that have a finding or a checked table."""
    frames = _frames(view)
    turns = {table.raw.page: upright_turn(table.raw) for table in view.tables.values()}
    worst = {page: min(number for frame in own for number in frame.findings) for page, own in frames.items()}
    pages = list(dict.fromkeys([*sorted(frames, key=worst.__getitem__), *turns]))[:MOST_PAGES]
    boxes = [table.raw.box for table in view.tables.values() if table.raw.box]
    scale = rendering_scale([*boxes, *(frame.box for own in frames.values() for frame in own)], _SCALE)
    return [
        _picture(page, image, frames.get(page, []), scale, turns.get(page, 0))
        for page, image in page_images(data, view.report.path, sorted(pages), scale, password)
    ]


def _frames(view: View) -> dict[int, list[Frame]]:
    frames = defaultdict(list)
    for entry in view.entries:
        finding = entry.finding
        if finding.box and finding.page:
            label = Message("report.finding", number=entry.number)
            frames[finding.page].append(
                Frame(f"part-{entry.number}", finding.box, entry.tone, (entry.number,), label)
            )
    # Cells come last, so that they lie on top of a frame around their table.
    for mark in view.marks.values():
        if mark.box and mark.findings:
            frames[mark.cell["page"]].append(
                Frame(f"cell-{mark.index}", mark.box, mark.tone, mark.findings, mark)
            )
    return frames


def _picture(page: int, image: Image.Image, frames: list[Frame], scale: float, turn: int) -> Picture:
    boxes = [Box(*(corner * scale for corner in frame.box)) for frame in frames]
    for _ in range(turn // 90):
        boxes = [Box(box.top, image.width - box.x1, box.bottom, image.width - box.x0) for box in boxes]
        image = image.transpose(Image.Transpose.ROTATE_90)
    ink = image.convert("L").point(lambda level: level < _PAPER).getbbox() or (0, 0, *image.size)
    lefts, tops, rights, bottoms = zip(ink, *boxes, strict=True)
    left, top = (max(round(min(edges)) - _MARGIN, 0) for edges in (lefts, tops))
    right, bottom = (
        min(round(max(rights)) + _MARGIN, image.width),
        min(round(max(bottoms)) + _MARGIN, image.height),
    )
    image = image.crop((left, top, right, bottom))
    moved = [
        frame._replace(
            box=Box(*(round(at - by, 1) for at, by in zip(box, (left, top, left, top), strict=True)))
        )
        for frame, box in zip(frames, boxes, strict=True)
    ]
    return Picture(page, png_bytes(image), image.width, image.height, moved)
