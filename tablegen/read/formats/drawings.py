"""What lies over a sheet's cells: text boxes, shapes, charts, pictures, controls and embedded objects."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

from tablegen.read.formats.package import Element, Package, reference
from tablegen.read.formats.pictures import has_logo_size, may_be_table
from tablegen.read.formats.runs import Kind, Run, cell_of, line_of

_EMU_A_PIXEL = 9525
# A drawing covers a cell if it takes this much of the cell's width and height, or has half of its own there.
_COVERING = 0.3
# A line this near to a cell's edge is a border.
_EDGE = 0.15
# Of 100,000. A fainter fill is a highlighter's.
_OPAQUE = 60_000
_VML_SHAPE = re.compile(r"<(\w+:)?shape\b.*?</\1shape>", re.DOTALL)


@dataclass(frozen=True)
class Drawing:
    rows: range
    columns: range
    text: str = ""
    opaque: bool = True  # it hides or crosses what lies under it
    unread: str | None = None  # "picture" or "object", where it may hold a table
    is_picture: bool = False


class _Axis:
    """The edges of a sheet's rows or columns in pixels."""

    def __init__(self, sizes: dict[int, float], usual: float) -> None:
        self.usual = usual or 1
        self.edges = [0, *accumulate(sizes.get(n, usual) for n in range(1, max(sizes, default=0) + 1))]

    def edge(self, index: int) -> float:
        known = min(index, len(self.edges) - 1)
        return self.edges[known] + (index - known) * self.usual

    def index(self, position: float) -> int:
        beyond = int(max(position - self.edges[-1], 0) // self.usual)
        return max(bisect_right(self.edges, position) - 1, 0) + beyond

    def covered(self, start: float, end: float) -> range:
        """The rows or columns, counted from 1, under a stretch."""
        first, last = self.index(start), self.index(end)
        return range(first + 2 - self._covers(first, start, end), last + 1 + self._covers(last, start, end))

    def _covers(self, index: int, start: float, end: float) -> bool:
        low, high = self.edge(index), self.edge(index + 1)
        if min(end - low, high - start) < _EDGE * (high - low):
            return False
        return min(end, high) - max(start, low) >= min(_COVERING * (high - low), (end - start) / 2)


class _Stretch(NamedTuple):
    start: float
    end: float


def drawings(package: Package, part: str, frame: Element, sheet: Any) -> Iterator[Drawing]:
    links = package.links(part)
    for element in frame.iterchildren("{*}drawing"):
        name = links.get(reference(element), "")
        yield from _shapes(package, name, *_axes(sheet))
    for element in frame.iterchildren("{*}legacyDrawing"):
        yield from _legacy(package.parts.get(links.get(reference(element), ""), b"").decode(errors="replace"))
    for element in frame.iterchildren("{*}picture"):  # the sheet's background
        if may_be_table(package.parts.get(links.get(reference(element), ""))):
            yield Drawing(range(1, 1), range(1, 1), unread="picture")
    for element in frame.iter("{*}oleObject"):
        # An object is given twice, for newer and older programs, and only the first says where it lies.
        if "Equation" not in element.get("progId", "") and not list(element.iterancestors("{*}Fallback")):
            row, column = (int(element.findtext(f".//{{*}}from/{{*}}{name}", "0")) for name in ("row", "col"))
            yield Drawing(range(row + 1, row + 1), range(column + 1, column + 1), unread="object")


def _axes(sheet: Any) -> tuple[_Axis, _Axis]:
    rows = sheet.row_dimensions.items()
    heights = {n: 0 if row.hidden else row.ht * 4 / 3 for n, row in rows if row.hidden or row.ht}
    widths = {
        number: 0 if column.hidden else column.width * 7
        for column in sheet.column_dimensions.values()
        for number in range(column.min or 1, min(column.max or 0, 2**14) + 1)
    }
    usual = sheet.sheet_format
    return _Axis(heights, (usual.defaultRowHeight or 15) * 4 / 3), _Axis(
        widths, (usual.defaultColWidth or 9.14) * 7
    )


def _shapes(package: Package, name: str, down: _Axis, across: _Axis) -> Iterator[Drawing]:
    links = package.links(name)
    for anchor in package.tree(name).iter("{*}twoCellAnchor", "{*}oneCellAnchor", "{*}absoluteAnchor"):
        about = anchor.find(".//{*}cNvPr")
        if about is not None and about.get("hidden") in ("1", "true"):
            continue
        high, wide = _stretch(anchor, down, "row", "y"), _stretch(anchor, across, "col", "x")
        size = wide.end - wide.start, high.end - high.start
        pictures = [package.parts.get(links.get(reference(blip), "")) for blip in anchor.iter("{*}blip")]
        is_logo = anchor.find(".//{*}decorative") is not None and has_logo_size(*size)
        lines = [line_of(cell_of(map(_run, p.iter("{*}r", "{*}fld", "{*}br")))) for p in anchor.iter("{*}p")]
        yield Drawing(
            down.covered(*high),
            across.covered(*wide),
            "\n".join(filter(None, lines)),
            any(
                map(
                    _is_opaque,
                    anchor.iter("{*}sp", "{*}cxnSp", "{*}pic", "{*}graphicFrame", "{*}contentPart"),
                )
            ),
            "picture" if not is_logo and any(may_be_table(each, *size) for each in pictures) else None,
            bool(pictures),
        )


def _stretch(anchor: Element, axis: _Axis, index: str, coordinate: str) -> _Stretch:
    def pixels(name: str, attribute: str) -> float:
        found = anchor.find(f"{{*}}{name}")
        return 0 if found is None else float(found.get(attribute, 0)) / _EMU_A_PIXEL

    def corner(name: str) -> float:
        number, offset = (anchor.findtext(f"{{*}}{name}/{{*}}{tag}") or 0 for tag in (index, f"{index}Off"))
        return axis.edge(int(number)) + float(offset) / _EMU_A_PIXEL

    start = corner("from") + pixels("pos", coordinate)
    return _Stretch(start, max(corner("to"), start + pixels("ext", f"c{coordinate}")))


def _run(run: Element) -> Run:
    font = next(run.iterchildren("{*}rPr"), run)
    shift = float(font.get("baseline", "0").rstrip("%"))
    kind: Kind = "raised" if shift > 0 else "lowered" if shift else "plain"
    return Run(run.findtext("{*}t", " "), kind if font.get("strike", "noStrike") == "noStrike" else "struck")


def _is_opaque(shape: Element) -> bool:
    """Anything but a frame or a highlight."""
    outline = shape.find("{*}spPr/{*}prstGeom")
    if not str(shape.tag).endswith("}sp") or (outline is not None and outline.get("prst") == "line"):
        return True
    alpha = shape.find("{*}spPr/{*}solidFill/*/{*}alpha")
    is_clear = alpha is not None and alpha.get("val", "").isdigit() and int(alpha.get("val", 0)) < _OPAQUE
    return shape.find("{*}spPr/{*}noFill") is None and not is_clear


def _legacy(markup: str) -> Iterator[Drawing]:
    """Open notes, form controls and the faces of embedded objects. Excel's VML is no sound XML."""
    for shape in (found[0] for found in _VML_SHAPE.finditer(markup)):
        anchor = re.search(r"Anchor>\s*((?:\d{1,7}\s*,\s*){7}\d{1,7})", shape)
        if anchor and not re.search(r"visibility: ?hidden", shape):
            left, _, top, _, right, into, bottom, down = map(int, anchor[1].split(","))
            # A few pixels into the last row or column hide nothing.
            yield Drawing(range(top + 1, bottom + 1 + (down > 6)), range(left + 1, right + 1 + (into > 20)))
