"""An S 65 table in which a person sees one wrong value, in each of the ways that a PDF can show one.

The right values are σRd = 4·S with S = a·b / (2·t·(a + b)), as the S 65 datasheet prints it.
"""

from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from pypdf import PdfWriter
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    StreamObject,
    TextStringObject,
)
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from tablegen.read.pages.render import page_images

WIDTHS, LENGTHS = (100, 110, 120, 130), (100, 110, 120, 130, 140)
RIGHT = {(a, b): round(4 * a * b / (20 * (a + b)) + 1e-9, 1) for a in WIDTHS for b in LENGTHS}
WRONG = 13.9
PAGE = (842, 400)
HELVETICA = {"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica"}
# Figures as seven strokes in a box of 4 by 7, named as on a calculator's display.
STROKES = {"a": (0, 7, 4, 7), "b": (4, 7, 4, 4), "c": (4, 4, 4, 0), "d": (0, 0, 4, 0), "e": (0, 4, 0, 0)}
STROKES |= {"f": (0, 7, 0, 4), "g": (0, 4, 4, 4)}
FIGURES = ["abcdef", "bc", "abged", "abgcd", "fgbc", "afgcd", "afgecd", "abc", "abcdefg", "abcdfg"]


def pdf_object(value):
    if isinstance(value, dict) and not isinstance(value, DictionaryObject):
        return DictionaryObject({NameObject(f"/{key}"): pdf_object(part) for key, part in value.items()})
    if isinstance(value, list | tuple):
        return ArrayObject(map(pdf_object, value))
    if isinstance(value, str):
        return NameObject(value) if value.startswith("/") else TextStringObject(value)
    if isinstance(value, int | float):
        return NumberObject(value) if isinstance(value, int) else FloatObject(value)
    return value


def outlines(text, x, y, size):
    """Slanted figures as paths."""
    unit, parts = size / 10, []
    for letter in text:
        for name in FIGURES[int(letter)] if letter.isdigit() else ():
            u, v, w, z = (unit * n for n in STROKES[name])
            parts.append(f"{x + u + v / 8:.2f} {y + v:.2f} m {x + w + z / 8:.2f} {y + z:.2f} l")
        parts += [] if letter.isdigit() else [f"{x + unit:.2f} {y} m {x + unit:.2f} {y + 0.2} l"]
        x += unit * (6.2 if letter.isdigit() else 2.4)
    return f"q 1 J {unit * 0.9} w {' '.join(parts)} S Q"


@dataclass
class Sheet:
    cell: tuple[int, int] = (110, 120)
    ruled: bool = True
    size: float = 10
    rotation: int = 0

    def place(self, width, length=None):
        return 450 + 60 * (LENGTHS.index(length) + 1 if length else 0), 260 - 20 * WIDTHS.index(width)

    @property
    def rect(self):
        x, y = self.place(*self.cell)
        return x - 3, y - 4, x + 30, y + 11

    @property
    def right(self):
        return f"{RIGHT[self.cell]:.1f}"

    def text(self, text=WRONG, dx=0):
        x, y = self.place(*self.cell)
        return f"BT /F1 {self.size} Tf {x + dx} {y} Td ({text}) Tj ET"

    @property
    def patch(self):
        x0, y0, x1, y1 = self.rect
        return f"q 1 g {x0} {y0} {x1 - x0} {y1 - y0} re f Q"

    def texts(self, wrong=True):
        """By width and length; a label has no length."""
        found = {(width, None): str(width) for width in WIDTHS} | {k: f"{v:.1f}" for k, v in RIGHT.items()}
        return found | ({self.cell: str(WRONG)} if wrong else {})

    def make(self, code="", without=(), draw=None, edit=None, wrong=False):
        """The table, then `code`, then `draw(canvas)`. `edit(writer, page)` changes the file."""
        out = BytesIO()
        canvas = Canvas(out, PAGE, invariant=True)
        canvas.setFont("Helvetica", self.size)
        canvas.drawString(440, 335, "Load capacity [N/mm²], thickness t = 10 mm")
        canvas.drawString(600, 300, "Length [mm]")
        canvas.drawString(443, 280, "Width [mm]")
        for length in LENGTHS:
            canvas.drawString(self.place(100, length)[0], 280, str(length))
        for at, text in self.texts(wrong).items():
            if at not in without:
                canvas.drawString(*self.place(*at), text)
        if self.ruled:
            canvas.setLineWidth(0.5)
            canvas.grid([440, 502, 555, 615, 675, 735, 795], list(range(194, 295, 20)))
        canvas.addLiteral(code)
        if draw:
            draw(canvas)
        canvas.save()
        writer, out = PdfWriter(clone_from=out), BytesIO()
        page = writer.pages[0]
        if edit:
            edit(writer, page)
        page.rotation = self.rotation
        for name in ("/MediaBox", "/Rotate", "/Resources"):  # to be inherited
            page["/Parent"][NameObject(name)] = page.raw_get(name)
            del page[name]
        writer.write(out)
        return out.getvalue()

    def pasted(self, box, without):
        """With a picture of that part of the wrong table in the place of its text."""
        source = Sheet(self.cell, self.ruled, self.size).make(wrong=True)
        [(_, image)] = page_images(source, Path("a.pdf"), [1], 2)
        x0, y0, x1, y1 = box
        part = ImageReader(image.crop([2 * n for n in (x0, PAGE[1] - y1, x1, PAGE[1] - y0)]))
        return self.make(
            without=without, draw=lambda canvas: canvas.drawImage(part, x0, y0, x1 - x0, y1 - y0)
        )

    def annotated(self, kind, code=None, layer=None, without=(), wrong=False, **entries):
        def edit(writer, page):
            annotation = {"Type": "/Annot", "Subtype": kind, "Rect": self.rect, "F": 4} | entries
            if code:
                annotation["AP"] = {"N": form(writer, code, self.rect)}
            if layer is not None:
                annotation["OC"] = add_layer(writer, page, layer)
            page[NameObject("/Annots")] = pdf_object([writer._add_object(pdf_object(annotation))])

        return self.make(without=without, edit=edit, wrong=wrong)


def stream(writer, code, **entries):
    found = StreamObject()
    found.set_data(code.encode())
    found.update(pdf_object(entries))
    return writer._add_object(found)


def form(writer, code, box, **entries):
    return stream(writer, code, Subtype="/Form", BBox=box, Resources={"Font": {"F1": HELVETICA}}, **entries)


def add_layer(writer, page, is_on, name="L"):
    layer = writer._add_object(pdf_object({"Type": "/OCG", "Name": name}))
    layers = writer.root_object.setdefault(
        NameObject("/OCProperties"), pdf_object({"OCGs": [], "D": {"ON": [], "OFF": []}})
    )
    layers["/OCGs"].append(layer)
    layers["/D"]["/ON" if is_on else "/OFF"].append(layer)
    page["/Resources"].setdefault(NameObject("/Properties"), DictionaryObject())[NameObject(f"/{name}")] = (
        layer
    )
    return layer


def pictured_cell(sheet):
    return sheet.pasted(sheet.rect, [sheet.cell])


def picture_over_cell(sheet):
    return sheet.pasted(sheet.rect, [])


def pictured_row(sheet):
    y = sheet.place(*sheet.cell)[1]
    return sheet.pasted((438, y - 7, 797, y + 14), [at for at in sheet.texts() if at[0] == sheet.cell[0]])


def pictured_column(sheet):
    x = sheet.place(*sheet.cell)[0]
    return sheet.pasted((x - 5, 195, x + 40, 292), [at for at in sheet.texts() if at[1] == sheet.cell[1]])


def outlined_cell(sheet):
    return sheet.make(outlines(str(WRONG), *sheet.place(*sheet.cell), sheet.size), [sheet.cell])


def outlined_row(sheet):
    row = {at: text for at, text in sheet.texts().items() if at[0] == sheet.cell[0]}
    return sheet.make(
        " ".join(outlines(text, *sheet.place(*at), sheet.size) for at, text in row.items()), row
    )


def outlined_figure_before(sheet):
    x, y = sheet.place(*sheet.cell)
    return sheet.make(outlines("2", x - 6, y, sheet.size))


def type_3_font(sheet):
    def edit(writer, page):
        glyphs = {
            f"g{n}": stream(writer, f"6 0 d0 {outlines(c, 0, 0, 10)}") for n, c in enumerate(str(WRONG))
        }
        font = {"Type": "/Font", "Subtype": "/Type3", "FontBBox": [0, 0, 6, 8], "CharProcs": glyphs}
        font |= {"FontMatrix": [0.1, 0, 0, 0.1, 0, 0], "FirstChar": 1, "LastChar": 4, "Widths": [6, 6, 3, 6]}
        font |= {"Encoding": {"Differences": [1, *(f"/{name}" for name in glyphs)]}}
        page["/Resources"]["/Font"][NameObject("/T3")] = writer._add_object(pdf_object(font))

    return sheet.make(sheet.text(r"\001\002\003\004").replace("/F1", "/T3"), [sheet.cell], edit=edit)


def slanted_correction(sheet):
    x, y = sheet.place(*sheet.cell)
    return sheet.make(f"BT /F1 8 Tf 0.97 0.26 -0.26 0.97 {x + 21} {y - 3} Tm ({WRONG}) Tj ET")


def replacement_text(sheet):
    return sheet.make(f"/Span <</ActualText ({sheet.right})>> BDC {sheet.text()} EMC", [sheet.cell])


def white_text(sheet):
    return sheet.make(f"{sheet.text()} 1 g {sheet.text(sheet.right, 20)}", [sheet.cell])


def painted_over(sheet):
    return sheet.make(f"{sheet.patch} {sheet.text()}")


def blacked_out(sheet):
    return sheet.make(sheet.patch.replace("1 g", "0 g"))


def clipped(sheet):
    return sheet.make(f"q 0 0 9 9 re W n {sheet.text(sheet.right)} Q {sheet.text()}", [sheet.cell])


def stroke(sheet):
    x, y = sheet.place(*sheet.cell)
    return f"0.6 w {x} {y + 0.3 * sheet.size} m {x + 1.95 * sheet.size} {y + 0.3 * sheet.size} l S"


def struck_and_corrected(sheet):
    return sheet.make(f"{stroke(sheet)} {sheet.text(dx=2.1 * sheet.size)}")


def struck(sheet):
    return sheet.make(stroke(sheet))


def struck_by_comment(sheet):
    x0, y0, x1, y1 = sheet.rect
    return sheet.annotated("/StrikeOut", QuadPoints=[x0, y1, x1, y1, x0, y0, x1, y0], C=[1, 0, 0])


def struck_by_pen(sheet):
    return sheet.annotated("/Ink", stroke(sheet))


def stamp(sheet):
    return sheet.annotated("/Stamp", f"{sheet.patch} {sheet.text()}")


def watermark(sheet):
    return sheet.annotated("/Watermark", f"{sheet.patch} {sheet.text()}", layer=True)


def handwriting(sheet):
    return sheet.annotated("/Ink", f"{sheet.patch} {outlines(str(WRONG), *sheet.place(*sheet.cell), 10)}")


def bare_comment(sheet):
    return sheet.annotated("/FreeText", Contents=str(WRONG), DA="/Helv 10 Tf 0 g", C=[1, 1, 1])


def field(sheet):
    return sheet.annotated("/Widget", sheet.text(), without=[sheet.cell], FT="/Tx", T="a", V=str(WRONG))


def bare_field(sheet):
    return sheet.annotated("/Widget", without=[sheet.cell], FT="/Tx", T="a", V=str(WRONG))


def stale_field(sheet):
    code = sheet.text(sheet.right)
    return sheet.annotated("/Widget", code, without=[sheet.cell], FT="/Tx", T="a", V=str(WRONG))


def correction_on_hidden_comment(sheet):
    return sheet.annotated("/Stamp", f"{sheet.patch} {sheet.text(sheet.right)}", layer=False, wrong=True)


def correction_for_print_only(sheet):
    return sheet.annotated("/Stamp", f"{sheet.patch} {sheet.text(sheet.right)}", wrong=True, F=36)


def stamp_elsewhere(sheet):
    return sheet.annotated("/Stamp", sheet.patch, wrong=True, Rect=[20, 20, 60, 40])


def two_layers(sheet):
    def edit(writer, page):
        add_layer(writer, page, True, "New")
        add_layer(writer, page, False, "Old")

    code = f"/OC /New BDC {sheet.text()} EMC /OC /Old BDC {sheet.patch} {sheet.text(sheet.right)} EMC"
    return sheet.make(code, [sheet.cell], edit=edit)


def correction_on_hidden_form(sheet):
    def edit(writer, page):
        code = f"{sheet.patch} {sheet.text(sheet.right)}"
        hidden = form(writer, code, [0, 0, *PAGE], OC=add_layer(writer, page, False))
        page["/Resources"][NameObject("/XObject")] = pdf_object({"X": hidden})

    return sheet.make("/X Do", edit=edit, wrong=True)


# What the cell is then read as: the wrong value, or why it is unread.
ONE_CELL = {
    pictured_cell: "drawn",
    picture_over_cell: "drawn",
    outlined_cell: "drawn",
    outlined_figure_before: "drawn",
    type_3_font: "unmapped",
    slanted_correction: "drawn",
    replacement_text: WRONG,
    white_text: WRONG,
    painted_over: WRONG,
    blacked_out: "covered",
    clipped: WRONG,
    struck_and_corrected: WRONG,
    struck: "struck",
    struck_by_comment: "struck",
    struck_by_pen: "struck",
    stamp: WRONG,
    watermark: WRONG,
    handwriting: "drawn",
    bare_comment: "annotated",
    field: WRONG,
    bare_field: "annotated",
    stale_field: "annotated",
    correction_on_hidden_comment: WRONG,
    correction_for_print_only: WRONG,
    stamp_elsewhere: WRONG,
    two_layers: WRONG,
    correction_on_hidden_form: WRONG,
}
ALL = [*ONE_CELL, pictured_row, pictured_column, outlined_row]
