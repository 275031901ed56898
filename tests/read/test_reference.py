"""Reference tables read back to the document that they were written from."""

import csv
import io
import subprocess

import pytest

from tablegen.errors import ReadError
from tablegen.read.reader import read_document
from tablegen.read.reference import dump

SOURCE = """\
=Pad "7"; +1
Basis: approval Z-16.32-001
A sentence that must not be copied.

Dicke t = 10,8 mm, Variante 1.5
;;σRd [N/mm²], Länge;;
Breite;α;100;200;300
100;40,0;-;5,10;=1+1
150;30,0;12,0*;;
2O0;22,5;13,0;;

14,0

Breite;F_Rd t = 10 mm
100;1.400
"""


def assert_same(back, document):
    assert back.cells.equals(document.cells)
    for lang in ("en", "de"):
        assert [(g.message.text(lang), g.line) for g in back.gaps] == [
            (g.message.text(lang), g.line) for g in document.gaps
        ]
    assert (back.titles, back.approval_numbers, back.stated_basis) == (
        ('=Pad "7" +1',),
        ("Z-16.32-001",),
        "approval",
    )
    assert back.source == (document.path.name, document.sha256)


@pytest.fixture
def document(read):
    return read(SOURCE, "source.csv")


@pytest.fixture
def text(document):
    return dump(document, titles=['=Pad "7" +1'])


def test_round_trip(read, document, text):
    assert set(document.cells["state"]) == {"number", "cap", "withheld", "unread"}
    assert len(document.gaps) == 1
    back = read(text)
    assert_same(back, document)
    assert dump(back) == text
    assert "sentence" not in text


def test_boxes_and_merged_numbers_survive(read, shared):
    merged = "<html><p>t = 10 mm<table><tr><td>Width<td>α<tr><td>50<td rowspan=2>40,0<tr><td>60</table>"
    for original in (read_document(shared / "samples" / "core-sideways-bold.pdf"), read(merged, "a.html")):
        assert original.cells.height
        assert read(dump(original)).cells.equals(original.cells)


def test_no_field_can_become_a_formula_a_date_or_another_number(text):
    fields = {field for row in csv.reader(io.StringIO(text), delimiter=";") for field in row}
    assert {"'5,10", "'10.8", "'=1+1", "'-", "'1.400"} <= fields
    assert not [
        field
        for field in fields
        if field[:1] in tuple("=+-@") or (field[:1].isdigit() and not field.isdigit())
    ]


def test_opened_and_saved_by_a_german_spreadsheet(libreoffice, tmp_path, document, text):
    (tmp_path / "table.csv").write_text(text, encoding="utf-8")
    command = [libreoffice, f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    # Semicolons, German number and date recognition, and saved as Windows-1252.
    command += [
        "--infilter=CSV:59,34,76,1,,1031,false,true",
        "--convert-to",
        "csv:Text - txt - csv (StarCalc):59,34,1",
    ]
    subprocess.run(
        [*command, "--outdir", "saved", "table.csv"], cwd=tmp_path, check=True, capture_output=True
    )
    assert_same(read_document(tmp_path / "saved" / "table.csv"), document)


def test_an_edited_value_is_the_one_that_is_read(read, text):
    cells = read(text.replace("'5,10", "'5,2")).cells
    assert cells.filter(width=100, length=200).select("printed", "decimals").row(0) == (5.2, 1)


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        ("table;2\n", "table;3\n", "newer"),
        ("'5,10", "05. Okt", "field"),
        (";withheld;", ";fine;", "field"),
        (";printed;", ";value;", "no_header"),
        ("cells;9", "cells;10", "count"),
    ],
)
def test_a_changed_file_is_refused(read, text, old, new, key):
    with pytest.raises(ReadError) as caught:
        read(text.replace(old, new))
    assert caught.value.message.key == f"reference.{key}"
