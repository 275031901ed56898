"""Whatever a person sees in a workbook, a web page or Markdown is read, or reported. See disguises.py."""

import io
import random

import pytest

from tablegen import limits
from tablegen.errors import ReadError
from tests.read import disguises
from tests.read.disguises import (
    CAPTION,
    DISGUISES,
    KINDS,
    RIGHT,
    WRONG,
    Fault,
    disguised,
    rewritten,
    table,
    workbook,
)
from tests.read.views import gaps, shown

FAULT = Fault()
ROWS = FAULT.rows(FAULT.right)


def is_clean(document):
    return (shown(document), gaps(document), set(document.cells["thickness"])) == (RIGHT, [], {20})


@pytest.mark.parametrize(("suffix", "name"), DISGUISES)
def test_one_disguised_value_costs_one_cell_or_one_gap(read, suffix, name):
    _, seen, *reported = KINDS[suffix][name]
    document = read(disguised(suffix, name, FAULT), f"table.{suffix}")
    assert shown(document) == RIGHT | {FAULT.place: FAULT.wrong if seen is WRONG else seen or FAULT.right}
    assert gaps(document) == [f"unseen.{kind}" for kind in reported]


@pytest.mark.parametrize("seed", range(40))
def test_a_disguised_wrong_value_never_passes(run, tmp_path, seed):
    chance = random.Random(seed)
    place = chance.choice(list(RIGHT))
    fault = Fault(*place, round(RIGHT[place] + chance.uniform(0.5, 3), 1))
    suffix, name = chance.choice(DISGUISES)
    path = tmp_path / f"table.{suffix}"
    path.write_bytes(disguised(suffix, name, fault))
    assert run("verify", path, "--product", "s65")[0] == 1, (name, fault)


@pytest.mark.parametrize("suffix", ["xlsx", "html"])
def test_without_a_disguise_the_table_passes(run, tmp_path, suffix):
    path = tmp_path / f"table.{suffix}"
    path.write_bytes(workbook(FAULT, lambda *_: None) if suffix == "xlsx" else table(ROWS).encode())
    assert run("verify", path, "--product", "s65")[0] == 0


def harmless(sheet, style, fault):
    sheet.write_rich_string(0, 0, CAPTION.removesuffix(" mm"), style(font_script=1), "1", " mm")
    sheet.write_rich_string(3, 0, "110", style(font_script=1), "1")
    sheet.write(1, 1, 150, style(font_color="white", bg_color="navy"))
    sheet.write_formula(*fault.at, "=71/10", None, fault.right)
    sheet.conditional_format(
        "B3:F6", {**disguises.UNDECIDED, "format": style(bg_color="yellow", font_color="red")}
    )
    sheet.conditional_format("B3:F6", {**disguises.POSITIVE, "value": 14, "format": style(num_format=";;;")})
    sheet.insert_image(0, 7, "logo.png", {"image_data": io.BytesIO(disguises.logo())})
    sheet.insert_textbox(2, 1, "", {"width": 128, "height": 40, "fill": {"none": True}})
    sheet.insert_textbox(9, 0, "Zwischenwerte dürfen interpoliert werden.")
    sheet.write_comment(2, 2, "Checked")
    sheet.repeat_rows(0)


def test_marks_colours_logos_and_notes_cost_a_workbook_nothing(read):
    assert is_clean(read(workbook(FAULT, harmless), "a.xlsx"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (rb"Sheet1!\$1:\$1", b"#N/A"),
        (
            rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006",
            rb"purl.oclc.org/ooxml/\1",
        ),
    ],
    ids=["print title", "strict"],
)
def test_sound_workbooks_that_openpyxl_refuses(read, old, new):
    usual = workbook(FAULT, harmless)
    changed = rewritten(usual, old, new)
    assert changed != rewritten(usual, old, rb"\g<0>")
    assert is_clean(read(changed, "a.xlsx"))


def test_an_embedded_object_is_reported(read):
    embedded = b'<oleObjects><oleObject progId="Word.Document.12" shapeId="1"/></oleObjects></worksheet>'
    document = read(rewritten(workbook(FAULT, lambda *_: None), b"</worksheet>", embedded), "a.xlsx")
    assert (shown(document), gaps(document)) == (RIGHT, ["unseen.object"])


def test_text_boxes_give_a_caption_and_the_cap(read):
    def change(sheet, style, _):
        sheet.write_blank(0, 0, None, style(bold=True))
        sheet.insert_textbox(0, 0, CAPTION, {"width": 400, "height": 20})
        for place in ("E5", "F5", "E6", "F6"):
            sheet.write_blank(place, None, style(bold=True))
        sheet.insert_textbox("E5", "14,0", {"width": 128, "height": 40})

    values = shown(read(workbook(FAULT, change), "a.xlsx"), "thickness", "width", "length")
    assert (values[20, 120, 250], values[20, 120, 200]) == (("cap", 14), RIGHT[120, 200])


def test_marks_colours_logos_and_charts_cost_a_page_nothing(read, tmp_path):
    (tmp_path / "site.css").write_text(
        ".n { vertical-align: super } .tab.open { display: block }", encoding="utf-8"
    )
    ticks = "".join(f"<text>{tick}</text>" for tick in (0, 5, 10, 15, 100, 200, 300))
    body = table(ROWS).replace(">110<", ">110<span class=n>1</span><").replace("20 mm", "20<sup>2</sup> mm")
    body = body.replace("<tr>", "<thead>", 1).replace("</tr>", "</thead>", 1)
    page = f"""<!doctype html><link rel=stylesheet href="site.css?v=2">
        <style>.tab {{ display: none }} td {{ vertical-align: top; font-size: 9pt }}
        thead {{ background: navy; color: #fff }}
        @media (max-width: 600px) {{ td::before {{ content: "9" }} }}</style>
        <img src="{disguises.data_url(disguises.logo())}"><svg>{ticks}</svg>
        <ul><li>1<li>2<li>3<li>4<li>5</ul><div class="tab open">{body}</div>"""
    assert is_clean(read(page, "a.html"))


def test_a_style_sheet_outside_the_page_s_folder_is_not_opened(read, tmp_path):
    (tmp_path / "site.css").write_text("table { display: none }", encoding="utf-8")
    (tmp_path / "pages").mkdir()
    document = read(f"<link rel=stylesheet href=../site.css>{table(ROWS)}", "pages/a.html")
    assert (shown(document), gaps(document)) == (RIGHT, ["unseen.style_sheet"])


def test_a_cell_spans_no_further_than_its_group_of_rows(read):
    bodies = "".join(f"<tbody><tr><td rowspan=0>{t}<td>100<tr><td>110</tbody>" for t in (10, 15))
    (found,) = read(f"<table>{bodies}</table>", "a.html").tables
    assert [[cell.text for cell in row] for row in found.rows] == [
        ["10", "100"],
        ["", "110"],
        ["15", "100"],
        ["", "110"],
    ]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "1.5 2.5 3.5 4.5\n" * 30),
        ("a.txt", "one  two  three  four\n" * 30),
        ("a.html", f"<table>{'<tr><td>1<td>2<td>3<td>4' * 30}</table>"),
        ("a.html", "<div>1.5</div>" * 120),
    ],
    ids=["one space", "two spaces", "table", "boxes"],
)
def test_the_limit_on_cells(read, monkeypatch, name, text):
    monkeypatch.setattr(limits, "CELLS_READ", 100)
    with pytest.raises(ReadError) as caught:
        read(text, name)
    assert caught.value.message.key == "read.too_many_cells"
