"""Sets the tables of `layouts` as a PDF, with reportlab."""

import random
from dataclasses import dataclass, replace
from io import BytesIO
from itertools import accumulate, pairwise

from pypdf import PdfWriter
from pypdf.generic import RectangleObject
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from tests.pages.layouts import Style, Table, random_style, random_tables

registerFont(TTFont("Vera", "Vera.ttf"))

MARGIN = 40
FULLY_RULED = ("grid", "fills", "curves", "boxes")


@dataclass
class Part:
    """A table, or as much of it as is on one page."""

    table: Table
    rows: range
    headed: bool = True

    @property
    def body(self):
        return [self.table.body[r] for r in self.rows]

    @property
    def header(self):
        return self.table.header if self.headed else []


@dataclass
class Sample:
    style: Style
    tables: list[Table]
    parts: list[Part]
    pdf: bytes


def random_sample(seed: int, **traits) -> Sample:
    rng = random.Random(seed)
    style = replace(random_style(rng), **traits)
    tables = random_tables(rng, style)
    pages = [[Part(table, range(len(table.body))) for table in tables]]
    if style.arrangement in ("continued", "headless"):
        last = tables[-1]
        cut = rng.randint(3, len(last.body) - 1)
        pages[0][-1].rows = range(cut)
        pages.append([Part(last, range(cut, len(last.body)), style.arrangement == "continued")])
    return Sample(style, tables, [part for page in pages for part in page], _Press(style, rng).run(pages))


class _Press:
    """y runs downwards until it reaches the canvas."""

    def __init__(self, style, rng):
        self.style, self.rng, self.em = style, rng, style.size
        self.row = style.row * style.size
        self.texts = []

    def run(self, pages):
        style, em = self.style, self.em
        gutter, skip = self.rng.uniform(3, 8) * em + style.padding * em, self.rng.uniform(3.2, 6) * em
        widths = [max(sum(self.widths(part.table)), 34 * em) for part in pages[0]]
        heights = [(len(part.rows) + 3) * self.row + skip for part in pages[0]]
        beside = style.arrangement == "beside"
        self.width = (sum(widths) + gutter if beside else max(widths)) + 2 * MARGIN
        self.height = max(max(heights) if beside else sum(heights), 17 * self.row) + 4 * MARGIN + skip
        out = BytesIO()
        sheet = (self.height, self.width) if style.turn % 180 else (self.width, self.height)
        self.canvas = Canvas(out, sheet, invariant=True)
        for number, parts in enumerate(pages, 1):
            self.canvas.translate(style.offset[0] + sheet[0] / 2, style.offset[1] + sheet[1] / 2)
            self.canvas.rotate(style.turn)
            self.canvas.translate(-self.width / 2, self.height / 2)
            self.put("Example bearing EX 1", MARGIN, MARGIN, 1.6 * em)
            self.put(str(number), self.width / 2, self.height - MARGIN / 2, em)
            x, y = MARGIN, MARGIN + skip + em
            for part, width, height in zip(parts, widths, heights, strict=False):
                self.table(part, x, y)
                x, y = (
                    (x + width + gutter, y + self.rng.choice((0, 0, 0.5, 1)) * self.row)
                    if beside
                    else (x, y + height)
                )
            self.print_texts()
            self.canvas.showPage()
        self.canvas.save()
        return self.boxed(out, sheet)

    def boxed(self, pdf, sheet):
        writer, out = PdfWriter(clone_from=pdf), BytesIO()
        x, y = self.style.offset
        for page in writer.pages:
            page.mediabox = RectangleObject((x - 15, y - 70, x + sheet[0] + 30, y + sheet[1] + 5))
            page.cropbox = RectangleObject((x, y, x + sheet[0], y + sheet[1]))
            page.rotation = self.style.rotate
        writer.write(out)
        return out.getvalue()

    def measure(self, text, size=None):
        return stringWidth(text.replace("_", ""), self.style.font, size or self.em)

    def widths(self, table):
        rows = [*table.body, *([text for text, span in row for _ in range(span)] for row in table.header[1:])]
        rows.append(
            [text for text, _ in table.header[0][: table.labels]] + [""] * (len(rows[0]) - table.labels)
        )
        widths = [max(map(self.measure, column)) for column in zip(*rows, strict=True)]
        widths[table.labels :] = [max(widths[table.labels :])] * (len(widths) - table.labels)
        return [width + (self.style.padding + 0.6 * self.style.marks) * self.em for width in widths]

    def put(self, text, x, y, size, grey=0.0):
        self.texts.append((text, x, y, size, grey))

    def cell(self, text, x0, x1, y, align, grey=0.0):
        """Set the text in its cell, and say where it ends."""
        em, width = self.em, self.measure(text)
        inset = self.style.padding * em / 2
        x = {
            "left": x0 + inset,
            "centre": (x0 + x1 - width) / 2,
            "right": x1 - inset - width - 0.6 * em * self.style.marks,
        }[align]
        y += self.row / 2 + 0.33 * em + self.rng.uniform(-1, 1) * self.style.jitter * em
        base, _, index = text.partition("_")
        self.put(base, x, y, em, grey)
        if index:
            self.put(index, x + self.measure(base), y + 0.2 * em, 0.7 * em, grey)
        return x + width, y

    def table(self, part, x, y):
        style, table, em = self.style, part.table, self.em
        xs = list(accumulate(self.widths(table), initial=x))
        ys = [y + n * self.row for n in range(len(part.header) + len(part.rows) + 1)]
        if part.rows[0] == 0:
            self.put(table.caption, x, y - 0.9 * em, 1.15 * em)
        self.tint(part, xs, ys)
        self.rule(part, xs, ys)
        for top, row in zip(ys, part.header, strict=False):
            for (text, span), c in zip(row, accumulate((span for _, span in row), initial=0), strict=False):
                align = "centre" if style.centred_header or span > 2 else style.align
                self.cell(text, xs[c], xs[c + span], top, align, float(style.dark_header))
        for top, row in zip(ys[len(part.header) :], part.body, strict=False):
            for c, text in enumerate(row):
                self.body_cell(text, xs[c], xs[c + 1], top, label=c == table.labels - 1)
        if table.tall:
            size = self.rng.choice((1, 1.6, 2.4)) * em if len(part.rows) > 2 else em
            middle = (ys[len(part.header)] + ys[-1]) / 2 + 0.33 * size
            self.put(table.tall, (xs[0] + xs[1] - self.measure(table.tall, size)) / 2, middle, size)
        self.cap_number(part, xs, ys[len(part.header) :])

    def body_cell(self, text, x0, x1, top, label):
        style, em = self.style, self.em
        if style.hidden and self.rng.random() < 0.2:
            self.hide(x0, x1, top)
        leaders = style.leaders and label
        end, y = self.cell(text, x0, x1, top, "left" if leaders else style.align)
        if leaders:
            self.put(
                "." * int((x1 - end - 0.3 * em) / self.measure(".")) if x1 - end > 3 * em else "", end, y, em
            )
        elif style.marks and text[-1:].isdigit() and self.rng.random() < 0.15:
            self.put("2", end, y - 0.36 * em, 0.62 * em)

    def cap_number(self, part, xs, ys):
        table = part.table
        rows = [r for r in part.rows if (r, len(xs) - 2) in table.capped]
        if not rows:
            return
        size = min(self.rng.uniform(1.5, 3) * self.em, 0.9 * len(rows) * self.row)
        free = [c for c in range(len(xs) - 1) if (rows[-min(len(rows), 3)], c) in table.capped]
        size = min(size, (xs[-1] - xs[free[0]] - self.em) / self.measure(table.cap, 1))
        size = size if size > 1.4 * self.em else self.em
        bottom = ys[rows[-1] - part.rows[0] + 1]
        if size == self.em:
            self.cell(table.cap, xs[-2], xs[-1], bottom - self.row, self.style.align)
        else:
            self.put(
                table.cap, xs[-1] - self.measure(table.cap, size) - self.em / 2, bottom - 0.22 * size, size
            )

    def hide(self, x0, x1, top):
        """A number that is in the file and not on the page."""
        canvas, how = self.canvas, self.rng.choice(("mode", "alpha", "covered", "clipped"))
        canvas.saveState()
        canvas.setFillGray(0)
        canvas.setFont(self.style.font, self.em)
        if how == "alpha":
            canvas.setFillAlpha(0)
        if how == "clipped":
            path = canvas.beginPath()
            path.rect(0, 0, 1, 1)
            canvas.clipPath(path, stroke=0)
        canvas.drawCentredString(
            (x0 + x1) / 2, -top - self.row / 2 - 0.33 * self.em, "99", mode=3 * (how == "mode")
        )
        if how == "covered":
            self.fill(x0 + 1, top + 0.7, x1 - 1, top + self.row - 0.7, 1)
        canvas.restoreState()

    def fill(self, x0, top, x1, bottom, grey):
        self.canvas.setFillGray(grey)
        self.canvas.rect(x0, -bottom, x1 - x0, bottom - top, stroke=0, fill=1)

    def tint(self, part, xs, ys):
        head = len(part.header)
        if self.style.dark_header and head:
            self.fill(xs[0], ys[0], xs[-1], ys[head], 0.25)
        if self.style.ruling == "zebra":
            for top, bottom in list(pairwise(ys[head:]))[::2]:
                self.fill(xs[0], top, xs[-1], bottom, 0.92)
        for r, c in part.table.capped:
            if r in part.rows and self.style.centred_header:
                self.fill(
                    xs[c], ys[r - part.rows[0] + head], xs[c + 1], ys[r - part.rows[0] + head + 1], 0.85
                )

    def rule(self, part, xs, ys):
        ruling, head, table = self.style.ruling, len(part.header), part.table
        owners = [
            [(r, n) for n, (_, span) in enumerate(row) for _ in range(span)]
            for r, row in enumerate(part.header)
        ]
        for r in part.rows:
            merged = {(r, 0): "tall"} if table.tall else {}
            if self.style.cap == "merged" or ruling != "boxes":
                merged |= dict.fromkeys(table.capped, "cap")
            owners.append([merged.get((r, c), (head + r, c)) for c in range(len(xs) - 1)])

        def owner(r, c):
            return owners[r][c] if 0 <= r < len(owners) and 0 <= c < len(xs) - 1 else None

        for r, y in enumerate(ys):
            main = r in (0, head, len(ys) - 1)
            drawn = {
                "level": True,
                "booktabs": main,
                "plumb": main and head,
                "fifths": main or r % 5 == 0,
                "head": r <= head,
            }
            for c in range(len(xs) - 1):
                if drawn.get(ruling, ruling in FULLY_RULED) and owner(r - 1, c) != owner(r, c):
                    self.line(xs[c], y, xs[c + 1], y)
        for c, x in enumerate(xs):
            for r in range(len(ys) - 1):
                drawn = {"plumb": True, "fifths": c in (0, table.labels, len(xs) - 1), "head": r < head}
                if drawn.get(ruling, ruling in FULLY_RULED) and owner(r, c - 1) != owner(r, c):
                    self.line(x, ys[r], x, ys[r + 1])

    def line(self, x0, y0, x1, y1):
        self.canvas.setLineWidth(0.5)
        if self.style.ruling == "fills":
            self.fill(x0 - 0.3, y0 - 0.3, x1 + 0.3, y1 + 0.3, 0)
        elif self.style.ruling == "curves":
            self.canvas.bezier(x0, -y0, x0, -y0, x1, -y1, x1, -y1)
        else:
            self.canvas.line(x0, -y0, x1, -y1)

    def print_texts(self):
        style, canvas = self.style, self.canvas
        texts, self.texts = self.texts, []
        if style.order == "glyphs":
            texts = [
                (letter, x + self.measure(text[:n], size), y, size, grey)
                for text, x, y, size, grey in texts
                for n, letter in enumerate(text)
            ]
        if style.order != "reading":
            self.rng.shuffle(texts)
        for text, x, y, size, grey in texts:
            canvas.setFont(style.font, size)
            canvas.setFillGray(grey)
            for dx, dy in ((0, 0), (0.3, 0), (0.15, 0.2))[: 3 if style.fake_bold else 1]:
                canvas.drawString(x + dx, -y + dy, text)
        if style.watermark:
            canvas.translate(self.width / 2, -self.height / 3)
            canvas.rotate(35 if style.watermark == "diagonal" else 0)
            canvas.setFont("Helvetica-Bold", 5 * self.em)
            canvas.setFillGray(0.4, alpha=0.3)
            canvas.drawCentredString(0, 0, "DRAFT 2024")
