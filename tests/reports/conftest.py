"""A small datasheet whose values are worked out here, apart from the product catalog."""

from decimal import ROUND_HALF_UP, Decimal

import pytest
from reportlab.pdfgen.canvas import Canvas

WIDTHS = (100, 110, 120, 130)
LENGTHS = (100, 110, 120, 130, 140, 150)
# S 65 datasheet, σRd = 4·S: at t = 20, 110 × 130 gives 5.96 and 130 × 110 the same; 120 × 150 gives 6.67.
PLANTED = {(110, 130): ("9.4", "6.0"), (120, 150): ("2.3", "6.7")}


def rows(planted=PLANTED):
    def value(a, b):
        stress = Decimal(4 * a * b) / (2 * 20 * (a + b))
        return planted[a, b][0] if (a, b) in planted else str(stress.quantize(Decimal("0.1"), ROUND_HALF_UP))

    return [["Width", *map(str, LENGTHS)], *([str(a), *(value(a, b) for b in LENGTHS)] for a in WIDTHS)]


CAPTION = [
    "Compact Bearing S 65",
    "Design load capacity [N/mm²] by width and length [mm], thickness t = 20 mm",
]


def write_text(path, planted=PLANTED):
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join([*CAPTION, "", *map("\t".join, rows(planted))]) + "\n", encoding="utf-8")
    return path


def write_pdf(path, pages=1, planted=PLANTED):
    canvas = Canvas(str(path), pagesize=(600, 400))
    for _ in range(pages):
        canvas.setFont("Helvetica", 9)
        for number, line in enumerate(CAPTION):
            canvas.drawString(100, 330 - 16 * number, line)
        canvas.grid([100 + 45 * i for i in range(8)], [290 - 18 * i for i in range(6)])
        for row, texts in enumerate(rows(planted)):
            for column, text in enumerate(texts):
                canvas.drawCentredString(122 + 45 * column, 278 - 18 * row, text)
        canvas.showPage()
    canvas.save()
    return path


@pytest.fixture
def text_sheet(tmp_path):
    return write_text(tmp_path / "sheet.txt")


@pytest.fixture
def pdf_sheet(tmp_path):
    return write_pdf(tmp_path / "sheet.pdf")
