"""What a page shows is read, and what it does not show is not. The expectations are the sheet's input."""

from io import BytesIO

import pytest
from pypdf import PdfWriter, Transformation
from pypdf.generic import NameObject, RectangleObject, StreamObject

from tests.pages.sheet import PAGE, VALUES, place, sheet
from tests.read.views import gaps, shown

CELL = (150, 200)


def invisible(canvas):
    text = canvas.beginText(*place(*CELL))
    text.setTextRenderMode(3)
    text.textOut("99.9")
    canvas.drawText(text)


def white(canvas):
    canvas.setFillGray(1)
    canvas.drawString(place(*CELL)[0] + 22, place(*CELL)[1], "99.9")


def watermark(angle):
    def draw(canvas):
        canvas.setFillGray(0.5, 0.2)
        canvas.setFont("Helvetica", 48)
        canvas.translate(90, 90)
        canvas.rotate(angle)
        canvas.drawString(0, 0, "DRAFT 2026")

    return draw


def footnote_mark(canvas):
    x, y = place(250, 250)
    canvas.setFont("Helvetica", 6.5)
    canvas.drawString(x + 25.2, y + 3.5, "2")


def fake_bold(canvas):
    x, y = place(*CELL)
    canvas.drawString(x + 0.4, y, "17.1")


def leaders(canvas):
    for width in (100, 150, 200, 250):
        canvas.drawString(73, place(width, 100)[1], "." * 16)


@pytest.mark.parametrize(
    "extra", [None, invisible, white, watermark(0), watermark(30), footnote_mark, fake_bold, leaders]
)
def test_print_that_changes_no_value(read, extra):
    document = read(sheet(extra), "a.pdf")
    assert (shown(document), gaps(document)) == (VALUES, [])


def test_a_value_that_is_painted_over_gives_way_to_its_correction(read):
    def correct(canvas):
        x, y = place(*CELL)
        canvas.setFillGray(1)
        canvas.rect(x - 2, y - 3, 30, 14, stroke=0, fill=1)
        canvas.setFillGray(0)
        canvas.drawString(x, y, "16.5")

    assert shown(read(sheet(correct), "a.pdf")) == VALUES | {CELL: 16.5}


def test_two_values_on_top_of_each_other_are_unread(read):
    document = read(sheet(lambda canvas: canvas.drawString(*place(*CELL), "25.6")), "a.pdf")
    assert shown(document) == VALUES | {CELL: "overlapping"}


def test_glyphs_that_the_font_does_not_name_are_unread(read):
    def unnamed(canvas):
        canvas.setFont("Courier", 10)
        canvas.drawString(*place(*CELL), "17.1")

    writer, out = PdfWriter(clone_from=BytesIO(sheet(unnamed, without=[CELL]))), BytesIO()
    fonts = [font.get_object() for font in writer.pages[0]["/Resources"]["/Font"].values()]
    courier = next(font for font in fonts if font["/BaseFont"] == "/Courier")
    table = StreamObject()
    table.set_data(
        b"begincmap 1 begincodespacerange <00> <FF> endcodespacerange "
        b"1 beginbfrange <30> <39> <E030> endbfrange endcmap"
    )
    courier[NameObject("/ToUnicode")] = writer._add_object(table)
    writer.write(out)
    assert shown(read(out.getvalue(), "a.pdf")) == VALUES | {CELL: "unmapped"}


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_turned_page_off_the_origin_keeps_its_values_and_their_boxes(read, rotation):
    writer, out = PdfWriter(clone_from=BytesIO(sheet())), BytesIO()
    page, (width, height) = writer.pages[0], PAGE
    page.add_transformation(Transformation().translate(-300, 500))
    page.mediabox = RectangleObject((-350, 400, width, height + 600))
    page.cropbox = RectangleObject((-300, 500, width - 300, height + 500))
    page.rotation = rotation
    writer.write(out)
    document = read(out.getvalue(), "a.pdf")
    assert shown(document) == VALUES

    x, y = place(*CELL)[0] + 8, place(*CELL)[1] + 3
    x, y = {0: (x, height - y), 90: (y, x), 180: (width - x, y), 270: (height - y, width - x)}[rotation]
    cell = document.cells.filter(width=CELL[0], length=CELL[1]).row(0, named=True)
    assert (cell["x0"] < x < cell["x1"], cell["top"] < y < cell["bottom"]) == (True, True)


def test_a_row_of_numbers_outside_the_table_is_a_gap(read):
    document = read(sheet(lambda canvas: canvas.drawString(40, 15, "300; 15.0; 20.0; 24.0; 27.3")), "a.pdf")
    assert (shown(document), gaps(document)) == (VALUES, ["pages.lost_rows"])


@pytest.mark.parametrize("folio", ["- 1 -", "1 / 2", "1"])
def test_a_page_number_is_no_row(read, folio):
    document = read(sheet(lambda canvas: canvas.drawString(200, 20, folio)), "a.pdf")
    assert (shown(document), gaps(document), len(document.tables)) == (VALUES, [], 1)


def test_a_thickness_that_runs_up_the_side(read):
    def beside(canvas):
        canvas.setFillGray(1)
        canvas.rect(38, 220, 104, 16, stroke=0, fill=1)
        canvas.setFillGray(0)
        canvas.rotate(90)
        canvas.drawString(95, -25, "t = 15 mm")

    document = read(sheet(beside), "a.pdf")
    assert (shown(document), set(document.cells["thickness"])) == (VALUES, {15})
