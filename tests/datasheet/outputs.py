"""What a generated file shows, read with other libraries than those that wrote it."""

import io
import json
import re
from functools import cache
from html import unescape

import openpyxl
import polars as pl
import pypdfium2
import pytest

from tablegen import generate_tables, verify_file
from tablegen.cells import KEY
from tablegen.export.datasheet.write import render_datasheet

PRINTED = ("pdf", "xlsx", "html", "csv")


@cache
def shipped_tables(product, basis=None):
    return generate_tables(product, basis=basis)


@cache
def shipped_file(product, basis, format, lang):
    return render_datasheet(shipped_tables(product, basis), format, lang)


def saved(folder, format, content):
    """Under a name that tells the reader nothing."""
    path = folder / f"document.{format}"
    path.write_bytes(content)
    return path


def pdf_pages(content):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(content)]


def words(content, format):
    """The text that a reader of the file sees, with single spaces."""
    if format == "pdf":
        parts = pdf_pages(content)
    elif format == "xlsx":
        cells = (
            cell for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet for cell in row
        )
        parts = [cell.value for cell in cells if cell.data_type == "s"]
    elif format == "html":
        parts = [unescape(re.sub(r"(?s)<(style|script)>.*?</\1>|<[^>]*>", "", content.decode()))]
    elif format == "json":
        parts = _strings(json.loads(content))
    else:
        parts = [content.decode("utf-8-sig")]
    return " ".join(" ".join(parts).split())


def _strings(value):
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _strings(item)
    elif isinstance(value, str):
        yield value


def assert_round_trip(datasheet, path, product=None):
    """The ordinary verifier finds each generated cell as it was printed, and nothing else."""
    report = verify_file(path, product)
    assert [
        (each.rule, each.sentences[0].text()) for each in report.findings if each.severity == "error"
    ] == []
    assert set(report.cells["status"]) <= {"match", "withheld"}
    printed = pl.concat(
        each.cells for each in datasheet.tables if not (path.suffix == ".pdf" and each.plan.constant)
    )
    # Each part of a wide table repeats the rotations.
    read, made = (set(cells.select(*KEY, "printed").rows()) for cells in (report.cells, printed))
    assert read == made
    assert (report.product.id, report.basis.name) == (datasheet.product.id, datasheet.basis.name)
    return report


def close_to(value):
    """A number to twelve digits, or else this very text or None."""
    return pytest.approx(value, rel=1e-12) if isinstance(value, float | int) else value
