"""One small design table as a PDF, to which a test adds the trait that it is about."""

from io import BytesIO

from reportlab.pdfgen.canvas import Canvas

LENGTHS = (100, 150, 200, 250)
ROWS = {
    100: ("10.0", "12.0", "13.3", "14.3"),
    150: ("12.1", "15.0", "17.1", "18.8"),
    200: ("13.4", "17.2", "20.0", "22.2"),
    250: ("14.4", "18.7", "22.3", "24.91"),
}
VALUES = {
    (width, length): float(text)
    for width, row in ROWS.items()
    for length, text in zip(LENGTHS, row, strict=True)
}
PAGE = (420, 260)


def place(width, length):
    """Where the cell's text begins."""
    return 120 + 60 * LENGTHS.index(length), 150 - 22 * list(ROWS).index(width)


def sheet(extra=None, without=(), **options):
    """`extra` draws on the canvas after the table; the cells `without` are left empty."""
    out = BytesIO()
    canvas = Canvas(out, PAGE, invariant=True, **options)
    canvas.setFont("Helvetica", 10)
    canvas.drawString(40, 225, "Thickness t = 10 mm, load capacity [N/mm²]")
    canvas.drawString(190, 194, "Length [mm]")
    canvas.drawString(40, 172, "Width [mm]")
    for length in LENGTHS:
        canvas.drawString(place(100, length)[0], 172, str(length))
    for width, row in ROWS.items():
        canvas.drawString(55, place(width, 100)[1], str(width))
        for length, text in zip(LENGTHS, row, strict=True):
            if (width, length) not in without:
                canvas.drawString(*place(width, length), text)
    if extra:
        extra(canvas)
    canvas.save()
    return out.getvalue()
