"""The published datasheets and the samples. Counts are the "Right answers" of the shared domain notes."""

import csv

import polars as pl
import pytest

from tablegen import files
from tablegen.export.extraction import reference_table
from tablegen.read.reader import read_document
from tests.read.views import shown

KEY = ("quantity", "layout", "thickness", "width", "length")


def key_of(path):
    with path.open(encoding="utf-8") as file:
        return {
            (
                row["quantity"],
                row["layout"],
                *(float(row[name]) if row[name] else None for name in KEY[2:]),
            ): (float(row["printed"]) if row["printed"] else None)
            for row in csv.DictReader(file)
        }


def printed(document):
    return {row[:-1]: row[-1] for row in document.cells.select(*KEY, "printed").rows()}


def test_s65_text_has_its_cells_and_only_the_cut_rows_unread(shared):
    document = read_document(shared / "sources" / "s65-datasheet.txt")
    cells = document.cells
    assert dict(cells.filter(layout="grid").group_by("quantity").len().rows()) == {
        "sigma_Rd": 1429,
        "alpha": 86,
    }
    assert cells.filter(layout="strip").height == 210
    cut = [(t, width, length) for t, width in ((15, 70), (20, 100), (25, 125)) for length in (400, 450, 500)]
    assert cells.filter(state="unread").select(KEY[2:]).rows() == [(10, 50, 450), (10, 50, 500), *cut]
    assert document.gaps == ()


def test_s65_text_differs_from_the_clean_sample_only_in_the_moved_run_and_the_cut_rows(shared):
    document = read_document(shared / "sources" / "s65-datasheet.txt")
    clean, found = key_of(shared / "samples" / "s65-ruled-clean.key.csv"), printed(document)
    assert found.keys() == clean.keys()
    differing = [key[2:] for key in found if found[key] not in (clean[key], None)]
    assert differing == [(15, 70, n) for n in (110, 120, 130, 140, 150, 175, 200, 225, 250, 275, 300, 350)]
    assert document.cells.filter(thickness=15, width=70, length=110).select("text", "line").row(0) == (
        "5,9",
        110,
    )


def test_core_text_takes_its_caps_from_the_prose_and_its_debris_for_blanks(shared):
    document = read_document(shared / "sources" / "core-datasheet.txt")
    assert dict(document.cells.group_by("state").len().rows()) == {"number": 327, "cap": 345}
    caps = document.cells.filter(state="cap")
    assert set(caps.select("thickness", "printed").rows()) == {(10, 42), (15, 42), (20, 63)}
    assert set(caps.filter(pl.col("text") != "")["text"]) == {"^", "U", "F D", "1-2", "-5", "-"}
    assert (document.gaps, document.approval_numbers) == ((), ("Z-16.32-515",))


@pytest.mark.parametrize(
    "name",
    [
        "s65-ruled.pdf",
        "s65-ruled-clean.pdf",
        "s65-unruled-de.pdf",
        "core-sideways-bold.pdf",
        "unknown-product.pdf",
        "s65-workbook.xlsx",
    ],
)
def test_sample_equals_its_key(shared, name):
    path = shared / "samples" / name
    document, key = read_document(path), key_of(path.with_suffix(".key.csv"))
    assert printed(document) == key
    assert document.cells.height == len(key)
    assert document.cells.filter(state="unread").is_empty()
    assert document.gaps == ()


def test_documents_without_design_tables_have_no_cells_and_no_gaps(shared):
    paths = [*shared.glob("public-pdfs/*.pdf"), *shared.glob("sources/*-approval.txt")]
    assert len(paths) == 10
    for document in map(read_document, paths):
        assert (document.cells.height, document.gaps) == (0, ()), document.path


def test_rotations_over_thickness_columns(shared):
    document = read_document(shared / "data" / "sandwich-q-rotation.csv")
    assert document.cells.select("quantity", "layout", "length").unique().rows() == [("alpha", "grid", None)]
    values = shown(document, "thickness", "width")
    assert (len(values), values[10, 60], values[40, 600]) == (160, 16.6, 9.2)


@pytest.mark.parametrize("name", ["s65", "core"])
def test_shipped_reference_table_is_what_the_text_gives(shared, name):
    document = read_document(shared / "sources" / f"{name}-datasheet.txt")
    path = files.shipped("reference_tables") / f"{name}.csv"
    assert path.read_text(encoding="utf-8") == reference_table(document)
    assert read_document(path).cells.equals(document.cells)
