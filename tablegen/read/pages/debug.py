"""What was read, drawn over each page."""

from collections import defaultdict
from collections.abc import Iterator
from io import BytesIO
from typing import Any

from font_source_sans_pro import font_files_otf
from PIL import ImageDraw, ImageFont

from tablegen.read.document import Document
from tablegen.read.pages.render import page_images
from tablegen.read.raw import Box, RawTable

# Pixels a point, and the size in pixels of the reading printed in a cell's corner.
SCALE, LABEL = 3.0, 11

TABLE, GRID, OVERLAY, GAP = (0, 70, 200), (0, 70, 200, 110), (150, 0, 170), (215, 0, 0)
TINTS = {
    "number": (0, 170, 60, 45),
    "cap": (0, 120, 255, 45),
    "withheld": (120, 120, 120, 60),
    "unread": (255, 0, 0, 90),
}


def draw(document: Document, data: bytes, password: str | None = None) -> Iterator[tuple[int, bytes]]:
    """A PNG for each page of a PDF or an image.

    Raw tables are outlined, and each cell with a meaning is tinted by its state and shows the value taken.
    """
    cells = defaultdict(list)
    for cell in document.cells.drop_nulls("x0").iter_rows(named=True):
        cells[cell["page"]].append(cell)
    font = ImageFont.truetype(font_files_otf["SourceSansProSemibold"], LABEL)
    for number, image in page_images(data, document.path, range(1, document.pages + 1), SCALE, password):
        pen = ImageDraw.Draw(image, "RGBA")
        for cell in cells[number]:
            _draw_cell(pen, cell, font)
        for table in document.tables:
            if table.page == number:
                _draw_table(pen, table)
        for gap in document.gaps + document.disagreements:
            if gap.page == number:
                pen.rectangle(_pixels(gap.box) if gap.box else (0, 0, *image.size), outline=GAP, width=5)
        png = BytesIO()
        image.save(png, "PNG", compress_level=3)
        yield number, png.getvalue()


def _draw_cell(pen: ImageDraw.ImageDraw, cell: dict[str, Any], font: ImageFont.FreeTypeFont) -> None:
    x0, top, x1, bottom = _pixels(Box(cell["x0"], cell["top"], cell["x1"], cell["bottom"]))
    pen.rectangle((x0, top, x1, bottom), fill=TINTS[cell["state"]])
    if cell["printed"] is None:
        label = "?" if cell["state"] == "unread" else "–"
    else:
        label = f"{'=' * (cell['state'] == 'cap')}{cell['printed']:.{cell['decimals'] or 0}f}"
    pen.text((x0 + 3, top + 1), label, fill=OVERLAY, font=font, anchor="lt")


def _draw_table(pen: ImageDraw.ImageDraw, table: RawTable) -> None:
    covered = set()
    for r, row in enumerate(table.rows):
        for c, cell in enumerate(row):
            if cell.box and (r, c) not in covered:
                pen.rectangle(
                    _pixels(cell.box), outline=GAP if cell.doubt else GRID, width=3 if cell.doubt else 1
                )
                covered |= {(r + i, c + j) for i in range(cell.row_span) for j in range(cell.column_span)}
    for overlay in table.overlays:
        if overlay.box:
            pen.rectangle(_pixels(overlay.box), outline=GAP if overlay.doubt else OVERLAY, width=3)
    if table.box:
        pen.rectangle(_pixels(table.box), outline=TABLE, width=3)


def _pixels(box: Box) -> tuple[float, float, float, float]:
    return box.x0 * SCALE, box.top * SCALE, box.x1 * SCALE, box.bottom * SCALE
