"""Whatever a person sees is read, or reported with its place. Expected values are those of disguises.py."""

import csv
from io import BytesIO
from random import Random

import numpy as np
import pytest
from PIL import Image, ImageFilter
from reportlab.lib.utils import ImageReader

from tablegen.read.pages import pdf, scan
from tests.pages import disguises
from tests.pages.disguises import ALL, ONE_CELL, RIGHT, WRONG, Sheet
from tests.pages.scanner import scan as scanned
from tests.pages.sheet import VALUES, sheet
from tests.read.views import gaps, shown


@pytest.fixture
def no_ocr(monkeypatch):
    monkeypatch.setattr(scan, "find_spec", lambda name: None)


@pytest.fixture
def status(run, tmp_path):
    def verify(data):
        (tmp_path / "a.pdf").write_bytes(data)
        return run("verify", tmp_path / "a.pdf", "--product", "s65")[0]

    return verify


@pytest.mark.parametrize("ruled", [True, False])
@pytest.mark.parametrize("disguise", ONE_CELL)
def test_one_cell_is_read_as_shown_or_unread(read, disguise, ruled):
    table = Sheet(ruled=ruled)
    document = read(disguise(table), "a.pdf")
    assert (shown(document), gaps(document)) == (RIGHT | {table.cell: ONE_CELL[disguise]}, [])


@pytest.mark.parametrize("seed", range(len(ALL)))
def test_a_wrong_value_never_passes(no_ocr, status, seed):
    chance = Random(seed)
    table = Sheet(
        chance.choice(list(RIGHT)), chance.random() < 0.5, chance.choice((7, 8, 10)), 90 * chance.randrange(4)
    )
    assert status(ALL[seed](table)) == 1


@pytest.mark.parametrize(
    ("disguise", "cell"),
    [
        (disguises.pictured_row, (130, 100)),
        (disguises.outlined_row, (130, 100)),
        (disguises.pictured_column, (100, 140)),
    ],
)
def test_the_drawn_end_of_an_unruled_table_is_a_gap_with_its_place(no_ocr, read, disguise, cell):
    table = Sheet(cell, ruled=False)
    (gap,) = read(disguise(table), "a.pdf").gaps
    x, y = table.place(*cell)
    assert gap.box.x0 < x + 9 < gap.box.x1
    assert gap.box.top < disguises.PAGE[1] - y - 3 < gap.box.bottom


@pytest.mark.parametrize(
    "make",
    [
        lambda table: table.make(),
        lambda table: table.annotated("/Highlight", C=[1, 1, 0]),
        lambda table: table.annotated("/Link"),
        lambda table: table.annotated("/Square", C=[1, 0, 0]),
        lambda table: table.annotated("/FreeText", Contents=str(WRONG), F=2),
        lambda table: table.annotated("/Stamp", f"{table.patch} {table.text()}", layer=False),
        lambda table: table.annotated(
            "/Widget", table.text(table.right), without=[table.cell], V=table.right
        ),
        lambda table: table.make("1 0 0 RG 560 190 m 600 330 700 330 760 200 c S"),
    ],
    ids=["nothing", "highlight", "link", "frame", "hidden comment", "layer off", "field", "flourish"],
)
def test_what_changes_no_value_passes(status, make):
    assert status(make(Sheet())) == 0


def photograph(seed=0):
    grain = np.random.default_rng(seed).integers(0, 255, (60, 80, 3), np.uint8)
    return Image.fromarray(grain).resize((800, 600), Image.Resampling.BICUBIC).filter(ImageFilter.SHARPEN)


def beside(picture, height=250):
    return Sheet().make(draw=lambda canvas: canvas.drawImage(ImageReader(picture), 10, 100, 400, height))


def test_a_photograph_goes_to_no_ocr_and_is_no_gap(read, monkeypatch):
    monkeypatch.setattr(scan, "_has_ocr", lambda: pytest.fail("asked for OCR"))
    document = read(beside(photograph()), "a.pdf")
    assert (shown(document), gaps(document), len(document.tables)) == (RIGHT, [], 1)
    out = BytesIO()
    photograph().save(out, "JPEG")
    assert gaps(read(out.getvalue(), "a.jpg")) == ["pages.photograph"]


def test_a_pictured_table_beside_a_live_one_is_named_without_the_extra(no_ocr, read):
    document = read(beside(BytesIO(scanned(sheet()))), "a.pdf")
    assert (shown(document), gaps(document)) == (RIGHT, ["pages.pictured_table"])
    assert document.gaps[0].box.x1 < 410


def test_a_pictured_table_beside_a_live_one_is_read_with_it(ocr, read):
    document = read(beside(BytesIO(scanned(sheet()))), "a.pdf")
    cells = document.cells.filter(origin="ocr").select("width", "length", "printed")
    assert ({(a, b): value for a, b, value in cells.iter_rows()}, gaps(document)) == (VALUES, [])


def test_a_fault_on_one_page_costs_that_page(read, monkeypatch):
    def second_page(canvas):
        canvas.showPage()
        canvas.drawString(50, 50, "Notes")

    honest = pdf.read_page
    monkeypatch.setattr(
        pdf, "read_page", lambda content, n, last: honest(content, n, last) if n == 1 else 1 / 0
    )
    document = read(sheet(second_page), "a.pdf")
    assert (shown(document), gaps(document), document.gaps[0].page) == (VALUES, ["pages.page_fault"], 2)


@pytest.mark.parametrize("has_ocr", [True, False])
def test_shared_cases(shared, run, read, request, has_ocr):
    request.getfixturevalue("ocr" if has_ocr else "no_ocr")
    folder = shared / "cases"
    with (folder / "cases.csv").open(encoding="utf-8") as lines:
        cases = [case for case in csv.DictReader(lines) if case["file"].startswith("pdf-")]
    for case in cases:
        path = folder / case["file"]
        if case["want"] == "read" and (has_ocr or "scan" not in path.name):
            with path.with_suffix(".key.csv").open(encoding="utf-8") as lines:
                rows = list(csv.DictReader(lines))
            key = {
                (float(r["thickness"]), float(r["width"]), float(r["length"])): float(r["printed"])
                for r in rows
            }
            assert shown(read(path.read_bytes(), "a.pdf"), "thickness", "width", "length") == key, path.name
        else:
            assert (run("verify", path, "--product", "s65")[0] == 0) == (case["want"] == "pass"), path.name
