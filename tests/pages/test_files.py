"""Protected, damaged and oversized files, and the options of `tablegen extract`."""

import json
from io import BytesIO

import pytest
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption

from tablegen import limits
from tablegen.read.pages import plumber
from tests.pages.scanner import scan
from tests.pages.sheet import PAGE, VALUES, place, sheet

PDF = sheet()


@pytest.fixture
def extract(run, tmp_path):
    def command(data, *options, name="a.pdf"):
        (tmp_path / name).write_bytes(data)
        return run("extract", tmp_path / name, "--json", *options)

    return command


def values(out):
    return {(cell["width"], cell["length"]): cell["printed"] for cell in json.loads(out)["cells"]}


def test_an_empty_password_opens_by_itself(extract):
    status, out, _ = extract(sheet(encrypt=StandardEncryption("", "owner", canCopy=0, strength=128)))
    assert (status, values(out)) == (0, VALUES)


def test_password(extract, tmp_path):
    locked = sheet(encrypt=StandardEncryption("geheim", "owner", strength=128))
    for options, cause in (((), "--password"), (("--password", "falsch"), "password is wrong")):
        status, _, err = extract(locked, *options)
        assert (status, cause in err) == (2, True)
    status, out, _ = extract(
        locked, "--password", "geheim", "--cross-check", "--debug", tmp_path / "pictures"
    )
    assert (status, values(out)) == (0, VALUES)


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.pdf", b"", "empty"),
        ("a.pdf", PDF[: len(PDF) // 2], "cut short"),
        ("a.pdf", PDF[:-20], "cut short"),
        ("a.pdf", b"%PDF-1.4\nnothing\n%%EOF\n", "damaged"),
        ("a.pdf", b"<html>Not found</html>", "extension is wrong"),
        ("a.png", scan(PDF)[:2000], "not a whole PNG or JPEG"),
        ("a.jpg", scan(PDF, quality=80)[:2000], "not a whole PNG or JPEG"),
    ],
    ids=["empty", "half", "no end", "no objects", "web page", "half a PNG", "half a JPEG"],
)
def test_bad_files_get_one_line(extract, name, data, cause):
    status, _, err = extract(data, name=name)
    assert (status, len(err.splitlines()), name in err, cause in err) == (2, 1, True, True)


def test_a_pdf_under_another_name_is_read(extract):
    assert values(extract(PDF, name="a.xlsx")[1]) == VALUES


@pytest.mark.parametrize(
    ("limit", "data"), [("PAGES", PDF), ("IMAGE_PIXELS", scan(PDF))], ids=["pages", "pixels"]
)
def test_limits(extract, monkeypatch, limit, data):
    monkeypatch.setattr(limits, limit, 0)
    status, _, err = extract(data)
    assert (status, "limit" in err) == (2, True)


def test_cross_check_reports_where_the_readers_disagree(extract, monkeypatch):
    status, out, _ = extract(PDF, "--cross-check")
    assert (status, json.loads(out)["disagreements"]) == (0, [])

    # pdfplumber's parser is made to see the 91 of 24.91 as 81.
    honest = plumber.character
    monkeypatch.setattr(plumber, "character", lambda code: honest(code).replace("9", "8"))
    status, out, _ = extract(PDF, "--cross-check")
    (found,) = json.loads(out)["disagreements"]
    assert (status, values(out)) == (1, VALUES)
    assert "PDFium reads “24.91” and pdfplumber reads “24.81”" in found["message"]


def test_debug_tints_read_cells_green_and_unread_ones_red(extract, tmp_path):
    extract(sheet(without=[(150, 150)]), "--debug", tmp_path / "pictures")
    picture = Image.open(BytesIO((tmp_path / "pictures" / "a-page-1.png").read_bytes()))
    scale = picture.width / PAGE[0]

    def strongest(width, length):
        x, y = place(width, length)
        colour = picture.getpixel((round((x + 25) * scale), round((PAGE[1] - y) * scale)))
        return "RGB"[colour.index(max(colour))] if len(set(colour)) > 1 else "white"

    assert (strongest(150, 150), strongest(200, 150)) == ("R", "G")
