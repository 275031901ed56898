"""Tables as Chromium and LibreOffice set them. The expectations are their input."""

import subprocess

import pytest
import xlsxwriter

from tablegen.read.reader import read_document
from tests.read.views import gaps, shown

WIDTHS = (100, 120, 150, 200, 250, 300, 400)
LENGTHS = (110, 130, 175, 225, 275, 350, 450, 500)
CAP = 30.0


def stress(thickness, width, length):
    return min(round(thickness + width * length / 4000, 1), CAP)


def expected(*thicknesses):
    sizes = [(t, width, length) for t in thicknesses for width in WIDTHS for length in LENGTHS]
    rotations = {(t, width, None): width / 10 for t in thicknesses for width in WIDTHS}
    return {size: stress(*size) for size in sizes} | rotations


def printed(document):
    values = shown(document, "thickness", "width", "length")
    return {size: value[1] if isinstance(value, tuple) else value for size, value in values.items()}


def html_table(thickness, *, tall=False, merged=False, below=False):
    """The row labels' headings span both header rows, and so stand between them."""
    caption = "" if tall else f"<p>Thickness t = {thickness} mm</p>"
    head = "<th rowspan=2>Thickness<br>[mm]" * tall + "<th rowspan=2>Width [mm]"
    head += f"<th colspan={len(LENGTHS)}>Length [mm]<th rowspan=2>max.<br>rotation<br>[‰]<tr>"
    head += "".join(f"<th>{length}" for length in LENGTHS)
    body = ""
    for width in WIDTHS:
        first = f"<td rowspan={len(WIDTHS)} class=tall>{thickness}" * (tall and width == WIDTHS[0])
        values = [stress(thickness, width, length) for length in LENGTHS]
        span = values.count(CAP) * merged
        cells = "".join(f"<td>{value}" for value in values[: len(values) - span])
        cells += f"<td colspan={span} style='text-align:center'>{CAP}" * bool(span)
        body += f"<tr>{first}<td>{width}{cells}<td>{width / 10}"
    table = f"<p>σ<sub>R,d</sub> [N/mm²]</p><table><tr>{head}{body}</table>"
    return f"<div>{table + caption if below else caption + table}</div>"


@pytest.mark.parametrize(
    ("css", "options"),
    [
        ("", {}),
        ("", {"tall": True}),
        ("", {"merged": True}),
        ("", {"below": True}),
        ("table{width:100%} td{text-align:right}", {"tall": True}),
        ("table{width:100%} td{text-align:right} th{text-align:left}", {}),
        ("table{width:100%} td{text-align:left}", {}),
        ("td,th{border:.5pt solid}", {"tall": True, "merged": True}),
        ("div{display:inline-block;width:48%} td,th{border-bottom:.5pt solid}", {}),
        ("td,th{border:.5pt solid} div+div tr:nth-child(3){break-before:page}", {}),
        ("div+div tr:nth-child(6){break-before:page}", {"merged": True}),
        ("div+div p+p{break-before:page}", {}),
    ],
    ids=[
        *(
            "unruled",
            "tall",
            "merged",
            "caption below",
            "wide",
            "flush headings",
            "flush numbers",
            "ruled",
            "side by side",
        ),
        *("header left behind", "continued", "caption left behind"),
    ],
)
def test_printed_by_chromium(page, tmp_path, css, options):
    style = (
        "body{font:7pt sans-serif} table{border-collapse:collapse} td,th{padding:2pt 5pt;text-align:center}"
    )
    style += f"div{{margin-bottom:20pt}} .tall{{font-size:14pt}} {css}"
    page.set_content(
        f"<!doctype html><style>{style}</style>" + "".join(html_table(t, **options) for t in (10, 15))
    )
    page.pdf(path=tmp_path / "a.pdf", format="A4", landscape=True)
    document = read_document(tmp_path / "a.pdf")
    assert (printed(document), gaps(document)) == (expected(10, 15), [])


def test_a_sheet_with_tables_side_by_side_and_its_print(libreoffice, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.set_landscape()
        sheet.fit_to_pages(1, 1)
        sheet.set_column(0, 30, 11)
        heading = workbook.add_format({"align": "center", "valign": "vcenter", "text_wrap": True})
        tenths = workbook.add_format({"num_format": "0.0"})
        for thickness, left in ((10, 0), (15, len(LENGTHS) + 3)):
            sheet.write_column(0, left, ["Tragfähigkeit [N/mm²]", f"{thickness} mm Lagerdicke"])
            sheet.merge_range(2, left, 3, left, "zul. α [‰]", heading)
            sheet.merge_range(2, left + 1, 3, left + 1, "Breite", heading)
            sheet.merge_range(2, left + 2, 2, left + 1 + len(LENGTHS), "Länge", heading)
            sheet.write_row(3, left + 2, LENGTHS, heading)
            for row, width in enumerate(WIDTHS, 4):
                sheet.write(row, left, width / 10, tenths)
                sheet.write(row, left + 1, width)
                sheet.write_row(row, left + 2, [stress(thickness, width, b) for b in LENGTHS], tenths)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [libreoffice, profile, "--headless", "--convert-to", "pdf", "a.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for name in ("a.xlsx", "a.pdf"):
        document = read_document(tmp_path / name)
        assert (printed(document), gaps(document)) == (expected(10, 15), [])
