"""Files as people save them, and files that cannot be read."""

import io
import zipfile
from datetime import date
from pathlib import Path

import pytest
from openpyxl import Workbook

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.files import decode
from tablegen.read.formats.delimited import split_rows
from tablegen.read.formats.number_format import shown_number
from tablegen.read.notation import decimal_mark, is_dash, parse_number
from tests.read.views import gaps, shown

ROWS = [
    ["Dicke t = 10 mm", "", "", ""],
    ["", "", "Tragfähigkeit [N/mm²]", ""],
    ["", "", "Länge [mm]", ""],
    ["Breite [mm]", "zul. Drehwinkel", "100", "200"],
    ["100", "40,0", "-", "13,3"],
    ["150", "30,0", "12,0", "14,0"],
]
CSV = "".join(";".join(row) + "\n" for row in ROWS)
VALUES = {(100, None): 40, (100, 100): "-", (100, 200): 13.3, (150, None): 30, (150, 100): 12, (150, 200): 14}


@pytest.mark.parametrize(
    ("text", "mark", "number"),
    [
        ("40,0", None, (40, 1)),
        ("0.170", None, (0.17, 3)),
        ("1.234", None, None),
        ("1.234", ".", (1.234, 3)),
        ("1.234", ",", (1234, 0)),
        ("1\u202f234,5", None, (1234.5, 1)),
        ("1,234.50", ",", (1234.5, 2)),
        ("1'234", None, (1234, 0)),
        ("−5", None, (-5, 0)),
        ("12 34", None, None),
        ("1.2.3", ".", None),
        ("24.91²", ".", None),
        ("", ".", None),
    ],
)
def test_printed_numbers(text, mark, number):
    assert parse_number(text, mark) == number


def test_decimal_mark_and_dashes():
    assert [
        decimal_mark(texts) for texts in (["1.234", "7,5"], ["1,234,567"], ["1.234"], ["1.5", "1,5"])
    ] == [
        ",",
        ".",
        None,
        None,
    ]
    assert [is_dash(text) for text in ("-", "–", "——", "−", "", "-5")] == [True] * 4 + [False] * 2


@pytest.mark.parametrize(
    ("text", "delimiter", "rows"),
    [
        ("a;b\n1,5;2,5\n", ";", [(1, ["a", "b"]), (2, ["1,5", "2,5"])]),
        ('a, b\n"1;5", "x\ny"\n3,4', ",", [(1, ["a", "b"]), (2, ["1;5", "x y"]), (4, ["3", "4"])]),
        ("sep=,\na;b,c\n", ",", [(2, ["a;b", "c"])]),
        ("# one, two\na\tb\n", "\t", [(1, ["# one, two"]), (2, ["a", "b"])]),
    ],
)
def test_delimited_rows(text, delimiter, rows):
    assert split_rows(text, Path("x.csv")) == (rows, delimiter)


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "mac_roman"])
def test_excel_s_code_pages(encoding):
    text = "Träger Süd;Länge;Größe\n1;2;3\n"
    assert decode(text.encode(encoding), Path("x.csv")) == text


@pytest.mark.parametrize(
    "data",
    [
        *(CSV.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850")),
        *(CSV.replace("\n", end).encode() for end in ("\r\n", "\r", "\n\n", ";;\n")),
        CSV.upper().encode(),
        CSV.replace(";", " ;\u00a0").encode(),
        CSV.replace(";", "\t").replace("-", "—").encode(),
        CSV.replace(",", ".").replace(";", ",").encode(),
        CSV.replace("\n150", "\n;;;\n150").encode(),
        CSV.replace("\nBreite", "\n;;;\nBreite").encode(),
        ("sep=;\n" + CSV).encode(),
    ],
)
@pytest.mark.parametrize("name", ["saved.csv", "saved.txt"])
def test_a_csv_file_reads_the_same_however_it_was_saved(read, data, name):
    document = read(data, name)
    assert (shown(document), gaps(document)) == (VALUES, [])


def test_markdown_with_emphasis_footnotes_and_a_comment(read):
    document = read(
        """
        ## σRd [N/mm²], **thickness 10 mm**
        <!-- | Width | 1 |
        |--|--| -->
        Width \\ Length | 100 | 200
        :--|--:|--:
        **100** | 10.0<sup>1</sup> | 13.3[^2]
        150 | \\- | *14.0*
        """,
        "table.md",
    )
    assert shown(document) == {(100, 100): 10, (100, 200): 13.3, (150, 100): "-", (150, 200): 14}
    assert document.cells["line"].to_list() == [6, 6, 7, 7]


def test_html_reads_only_what_a_browser_shows(read):
    row = "<td>900<td>9.9<td>9.9"
    document = read(
        f"""
        <!doctype html><style>.off {{ display: none }} @media print {{ .screen {{ display: none }} }}</style>
        <script>"<table><tr>{row}"</script><p hidden>Basis: approval</p>
        <table class=screen><caption>σ<sub>Rd</sub> [N/mm<sup>2</sup>], t = 10&nbsp;mm</caption>
        <tr><th rowspan=2>Width<th colspan=2>Length<tr><th>100<th>200
        <tr><th>100<td>24.91<sup>2</sup><td>1<!-- 9 -->3.3<span style="display:none">7</span>
        <tr hidden>{row}<tr class=off>{row}</table>
        <div style="display: none"><table><tr>{row}</table></div>
        """,
        "page.html",
    )
    assert shown(document) == {(100, 100): 24.91, (100, 200): 13.3}
    assert (len(document.tables), document.stated_basis, document.cells["line"][0]) == (1, None, 5)


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (11.25, "0.0", "11.3"),
        (8, "0.00", "8.00"),
        (0.1 + 0.2, "General", "0.3"),
        (1400, "General", "1400"),
        (1333.33, "#,##0", "1333"),
        (37.5, "0.#", "37.5"),
        (40, "0.#", "40"),
        (0.04, "0.0%", "4.0%"),
        (14, '0.0\\ "N/mm²"', "14.0 N/mm²"),
        (0, '0.0;-0.0;"–"', "–"),
        (14, ";;;", ""),
        (14, '[>=14]"";0.0', ""),
        (-2, "[Blue]0.0_)", "-2.0"),
    ],
)
def test_number_formats_show_what_excel_shows(value, number_format, text):
    assert shown_number(value, number_format) == text


def workbook(change=None):
    book = Workbook()
    for row in ROWS:
        book.active.append(row)
    if change:
        change(book.active)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def test_workbook_values_are_what_their_format_shows(read):
    def change(sheet):
        sheet.title = "t 10"
        sheet["A1"], sheet["C5"], sheet["C6"], sheet["D6"] = None, "=1+1", date(2026, 1, 12), 1.2345
        sheet["D6"].number_format = "0.000"
        sheet["XFD1048576"] = "far away"

    document = read(workbook(change), "book.xlsx")
    assert shown(document) == VALUES | {(100, 100): "no_cached_value", (150, 100): "date", (150, 200): 1.235}
    assert document.cells.select("thickness", "address").row(-1) == (10, "'t 10'!D6")


def test_hidden_design_values_are_unread(read):
    def hide_row_and_column(sheet):
        sheet.row_dimensions[5].hidden = sheet.column_dimensions["D"].hidden = True

    def hide_sheet(sheet):
        sheet.parent.active = sheet.parent.create_sheet()
        sheet.sheet_state = "hidden"

    hidden = dict.fromkeys(VALUES, "hidden")
    assert shown(read(workbook(hide_row_and_column), "a.xlsx")) == hidden | {(150, None): 30, (150, 100): 12}
    assert shown(read(workbook(hide_sheet), "b.xlsx")) == hidden


def test_content_decides_the_format(read):
    assert read(workbook(), "book.pdf").format == "xlsx"
    assert read("<html><table><tr><td>1</table>", "export.xls").format == "html"


def archive(name, content):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as zipped:
        zipped.writestr(name, content)
    return out.getvalue()


@pytest.mark.parametrize(
    ("name", "data", "key"),
    [
        ("a.csv", b"", "file.empty"),
        ("a.txt", b"\xef\xbb\xbf \r\n", "file.empty"),
        ("a.txt", bytes(range(256)), "file.not_text"),
        ("a.pdf", b"<html>Not found</html>", "read.mislabelled"),
        ("a.xlsx", CSV.encode(), "read.mislabelled"),
        ("a.xlsx", b"\xd0\xcf\x11\xe0" + bytes(100), "read.old_office"),
        ("a.xlsx", workbook()[:900], "read.damaged_workbook"),
        ("a.xlsx", archive("word/document.xml", "<a/>"), "read.not_a_workbook"),
        ("a.xlsx", archive("xl/workbook.xml", "<a"), "read.damaged_workbook"),
        ("a.csv", CSV[:-8].encode(), "read.cut_off"),
        ("a.csv", b'a;b\n1;"2\n3;4\n', "read.open_quote"),
        ("a.html", b"<html><table><tr><td>13.", "read.cut_off"),
        (
            "a.html",
            b"<table>" + b"<tr><td colspan=1000 rowspan=0>1" * 3000 + b"</table>",
            "read.too_many_cells",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_get_one_line(read, name, data, key):
    with pytest.raises(ReadError) as caught:
        read(data, name)
    assert caught.value.message.key == key
    assert all(name in text and "\n" not in text for text in map(caught.value.text, ("en", "de")))


@pytest.mark.parametrize(
    ("limit", "name", "key"),
    [
        ("CELLS_READ", "a.csv", "read.too_many_cells"),
        ("CELLS_READ", "a.xlsx", "read.too_many_cells"),
        ("UNPACKED_WORKBOOK_BYTES", "a.xlsx", "read.workbook_too_large"),
        ("PAGES", "a.xlsx", "read.too_many_sheets"),
    ],
)
def test_limits(read, monkeypatch, limit, name, key):
    monkeypatch.setattr(limits, limit, 0)
    with pytest.raises(ReadError) as caught:
        read(workbook() if name == "a.xlsx" else CSV, name)
    assert caught.value.message.key == key


def test_band_rows_do_not_end_a_table(read):
    text = "Depth;2.0;2.5\nULS;;\nPressure;;\n60;1.1;1.2\nSLS;;\nLive load;1;2\n"
    assert [len(table.rows) for table in read(text).tables] == [6]
