"""Pictures of a page. Every value is the one that the sheet was given, or unread."""

from io import BytesIO
from random import Random

import pytest
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from tablegen.read.pages import scan as scans
from tests.pages.scanner import scan
from tests.pages.sheet import VALUES, place, sheet
from tests.read.views import gaps, shown


def as_pdf(*pictures):
    first, *rest = (Image.open(BytesIO(picture)) for picture in pictures)
    out = BytesIO()
    first.save(out, "PDF", resolution=200, save_all=True, append_images=rest)
    return out.getvalue()


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.png", {}),
        ("a.jpg", {"skew": 1.5, "noise": 5, "quality": 60}),
        ("a.png", {"skew": -3, "turn": 90, "dpi": 300}),
        ("a.pdf", {"skew": -0.8, "noise": 5}),
    ],
)
def test_scans_are_read_and_say_so(ocr, read, name, options):
    picture = scan(sheet(), **options)
    document = read(as_pdf(picture) if name == "a.pdf" else picture, name)
    assert (shown(document), gaps(document), set(document.cells["origin"])) == (VALUES, [], {"ocr"})


def test_a_blot_is_unread_and_no_empty_cell(ocr, read):
    def blot(canvas):
        x, y = place(150, 200)
        for offset in (2, 7, 12):
            canvas.circle(x + offset, y + 3, 2.2, stroke=0, fill=1)

    values = shown(read(scan(sheet(blot, without=[(150, 200)])), "a.png"))
    assert values.pop((150, 200)) in {"ocr_no_reading", "ocr_disagrees", "ocr_doubtful", "not_a_number"}
    assert values.items() < VALUES.items()


def test_a_scan_that_is_too_coarse_gives_no_wrong_number(ocr, read):
    document = read(scan(sheet(), dpi=70, noise=8, quality=40), "a.jpg")
    numbers = {size: value for size, value in shown(document).items() if isinstance(value, float)}
    assert numbers.items() <= VALUES.items()
    assert len(numbers) == len(VALUES) or document.gaps or "unread" in document.cells["state"]


def nearly_empty(*texts, dust=0):
    """A scanned A4 page with one line of small print in the sheet's columns, and specks."""
    out, chance = BytesIO(), Random(3)
    canvas = Canvas(out, (595, 842))
    canvas.setFont("Helvetica", 7)
    for x, text in zip((55, 120, 180), texts, strict=False):
        canvas.drawString(x, 780, text)
    for _ in range(dust):
        canvas.circle(chance.uniform(0, 595), chance.uniform(0, 842), chance.uniform(0.3, 1.5), 0, 1)
    canvas.showPage()
    canvas.save()
    return scan(out.getvalue(), skew=0.5, noise=4)


@pytest.mark.parametrize("row", [("300",), ("300", "15.0", "20.0")])
def test_a_last_row_alone_on_its_page_is_read_or_a_gap(ocr, read, row):
    document = read(as_pdf(scan(sheet()), nearly_empty(*row)), "a.pdf")
    assert (300, 100) in shown(document) or gaps(document) == ["pages.lost_rows"]


@pytest.mark.parametrize("texts", [(), ("2",), ("Page 2 of 2",)])
def test_dust_and_a_page_number_are_no_gap(ocr, read, texts):
    document = read(as_pdf(scan(sheet()), nearly_empty(*texts, dust=20)), "a.pdf")
    assert (shown(document), gaps(document)) == (VALUES, [])


def test_without_the_extra_the_pages_are_named(run, tmp_path, monkeypatch):
    monkeypatch.setattr(scans, "find_spec", lambda name: None)
    (tmp_path / "a.pdf").write_bytes(as_pdf(scan(sheet()), scan(sheet())))
    status, _, err = run("verify", tmp_path / "a.pdf", "--product", "s65")
    assert (status, "Pages 1 and 2 are images" in err, "[ocr]" in err) == (2, True, True)


def test_a_scanned_rotation_is_in_per_mille(ocr, read):
    def rotations(canvas):
        canvas.drawString(345, 172, "Rotation [‰]")
        for width in (100, 150, 200, 250):
            canvas.drawString(360, place(width, 100)[1], f"{4000 / width:.1f}")

    values = shown(read(scan(sheet(rotations)), "a.png"))
    assert values == VALUES | {(100, None): 40, (150, None): 26.7, (200, None): 20, (250, None): 16}
