"""A page that a test sets by coordinates, y downwards, and the raw tables that are read from it."""

from io import BytesIO
from pathlib import Path

from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from tablegen.read.pages.pdf import read_pdf

registerFont(TTFont("Vera", "Vera.ttf"))
HEIGHT = 600


class Page:
    def __init__(self):
        self.file = BytesIO()
        self.canvas = Canvas(self.file, (800, HEIGHT), invariant=True)

    def text(self, x, y, text, size=10, *, font="Helvetica", spacing=0, rise=0):
        """Set the text from x, and say where it ends."""
        run = self.canvas.beginText(x, HEIGHT - y)
        run.setFont(font, size)
        run.setCharSpace(spacing)
        run.setRise(rise)
        run.textOut(text)
        run.setRise(0)
        self.canvas.drawText(run)
        return x + stringWidth(text, font, size) + spacing * len(text)

    def centred(self, x, y, text, size=10, **options):
        self.text(x - stringWidth(text, "Helvetica", size) / 2, y, text, size, **options)

    def upwards(self, x, y, text):
        self.canvas.saveState()
        self.canvas.translate(x + 3, HEIGHT - y)
        self.canvas.rotate(90)
        self.text(0, HEIGHT, text)
        self.canvas.restoreState()

    def rows(self, xs, y, rows, step=16, **options):
        """Each text is centred on its x."""
        for number, row in enumerate(rows):
            for x, text in zip(xs, row, strict=True):
                self.centred(x, y + number * step, text, **options)

    def level(self, x0, x1, *ys):
        for y in ys:
            self.canvas.line(x0, HEIGHT - y, x1, HEIGHT - y)

    def plumb(self, top, bottom, *xs):
        for x in xs:
            self.canvas.line(x, HEIGHT - top, x, HEIGHT - bottom)

    def tint(self, x0, top, x1, bottom):
        self.canvas.setFillGray(0.9)
        self.canvas.rect(x0, HEIGHT - bottom, x1 - x0, bottom - top, stroke=0, fill=1)
        self.canvas.setFillGray(0)

    def read(self):
        self.canvas.save()
        return read_pdf(self.file.getvalue(), Path("page.pdf"))

    def table(self):
        document = self.read()
        assert (len(document.tables), document.gaps) == (1, ())
        return document.tables[0]


def texts(table):
    return [[cell.text for cell in row] for row in table.rows]


def spans(table):
    """Text, first row and column, and the rows and columns that each merged cell takes."""
    return [
        (cell.text, r, c, cell.row_span, cell.column_span)
        for r, row in enumerate(table.rows)
        for c, cell in enumerate(row)
        if cell.row_span * cell.column_span > 1
    ]
