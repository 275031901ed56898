"""Ways in which a workbook, a web page or Markdown shows one value and stores another.

Each takes a table of S 65 in which one cell is to show a wrong value. The right values are the datasheet's
σRd = 4·S with S = a·b / (2·t·(a + b)), worked out here.
"""

import base64
import io
import re
import zipfile
from dataclasses import dataclass

import xlsxwriter
from PIL import Image, ImageDraw

CAPTION = "S 65, Tragfähigkeit σRd [N/mm²], Lagerdicke t = 20 mm"
CORNER = "Breite a \\ Länge b"
WIDTHS, LENGTHS = (100, 110, 120, 130), (150, 175, 200, 250, 300)
RIGHT = {(a, b): round(4 * a * b / (2 * 20 * (a + b)), 1) for a in WIDTHS for b in LENGTHS}


@dataclass(frozen=True)
class Fault:
    width: int = 110
    length: int = 200
    wrong: float = 8.6

    @property
    def place(self):
        return self.width, self.length

    @property
    def right(self):
        return RIGHT[self.place]

    @property
    def at(self):
        """Its row and column in the sheet, from 0."""
        return WIDTHS.index(self.width) + 2, LENGTHS.index(self.length) + 1

    def rows(self, cell):
        """The table, with `cell` in the fault's place."""
        body = [[a, *(cell if (a, b) == self.place else RIGHT[a, b] for b in LENGTHS)] for a in WIDTHS]
        return [[CORNER, *LENGTHS], *body]


def picture(rows):
    image = Image.new("RGB", (90 * len(rows[0]), 30 * len(rows) + 6), "white")
    for y, row in enumerate(rows):
        for x, text in enumerate(row):
            ImageDraw.Draw(image).text((90 * x + 20, 30 * y + 6), str(text)[:5], "black", font_size=18)
    return png(image)


def logo():
    image = Image.new("RGB", (600, 160), "white")
    ImageDraw.Draw(image).ellipse((10, 20, 130, 140), "navy")
    ImageDraw.Draw(image).text((150, 25), "Elastic Pads", "navy", font_size=70)
    ImageDraw.Draw(image).text((150, 115), "Bearings for buildings since 1950", "gray", font_size=26)
    return png(image)


def png(image):
    out = io.BytesIO()
    image.save(out, "PNG")
    return out.getvalue()


def data_url(data):
    return f"data:image/png;base64,{base64.b64encode(data).decode()}"


def workbook(fault, change):
    """The right table, after `change(sheet, style, fault)`."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, CAPTION)
        for index, row in enumerate(fault.rows(fault.right), start=1):
            sheet.write_row(index, 0, row)
        change(sheet, lambda **style: book.add_format(style), fault)
    return out.getvalue()


def rewritten(data, pattern, replacement):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(pattern, replacement, old.read(name)))
    return out.getvalue()


def _condition(look, **rule):
    def change(sheet, style, fault):
        shown = {
            key: value.format(f=fault) if isinstance(value, str) else value for key, value in look.items()
        }
        sheet.conditional_format(*fault.at, *fault.at, {**rule, "format": style(**shown)})

    return change


def _styled(**look):
    return lambda sheet, style, fault: sheet.write(*fault.at, fault.right, style(**look))


def _two_runs(**look):
    return lambda sheet, style, f: sheet.write_rich_string(*f.at, style(**look), f"{f.right}", f"{f.wrong}")


def _box(text, column=None, **options):
    def change(sheet, _, fault):
        row, own = fault.at
        sheet.insert_textbox(row, column or own, text.format(f=fault), {"width": 64, "height": 20, **options})

    return change


def _image(data):
    return {"image_data": io.BytesIO(data)}


def _pasted_value(sheet, style, fault):
    sheet.write_blank(*fault.at, None, style(bold=True))
    sheet.insert_image(
        *fault.at, "a.png", {**_image(picture([[fault.wrong]])), "x_scale": 0.6, "y_scale": 0.5}
    )


POSITIVE = {"type": "cell", "criteria": ">", "value": 0}
UNDECIDED = {"type": "formula", "criteria": "=ISNUMBER($A$3)"}
WRONG = object()  # the wrong value is read

# For each: what the fault's cell is read as, or why it is unread; and the gap, if there is one.
WORKBOOK = {
    "struck run": (_two_runs(font_strikeout=True), WRONG),
    "white run": (_two_runs(font_color="white"), WRONG),
    "raised run before": (_two_runs(font_script=1), WRONG),
    "raised run after": (
        lambda s, style, f: s.write_rich_string(*f.at, f"{f.wrong}", style(font_script=1), "1"),
        WRONG,
    ),
    "Unicode mark": (lambda sheet, _, f: sheet.write(*f.at, f"{f.wrong}¹"), WRONG),
    "struck cell": (_styled(font_strikeout=True), "struck"),
    "raised alone": (lambda sheet, style, f: sheet.write(*f.at, 1, style(font_script=1)), "raised"),
    "white on white": (_styled(font_color="white"), "invisible"),
    "blue on blue": (_styled(font_color="#123456", bg_color="#123458"), "invisible"),
    "white by theme": (_styled(theme=0, font_color=xlsxwriter.color.Color.theme(0, 0)), "invisible"),
    "white by format": (_styled(num_format="[White]0.0"), "invisible"),
    "tiny": (_styled(font_size=1), "invisible"),
    "format of a text": (
        lambda s, style, f: s.write(*f.at, f"{f.right}", style(num_format=f';;;"{f.wrong}"')),
        WRONG,
    ),
    "conditional format": (_condition({"num_format": '"{f.wrong}"'}, **POSITIVE), WRONG),
    "conditional by formula": (
        _condition({"num_format": '"{f.wrong}"'}, type="formula", criteria="=$A$3>1"),
        WRONG,
    ),
    "undecided format": (_condition({"num_format": '"{f.wrong}"'}, **UNDECIDED), "conditional"),
    "conditional white": (_condition({"font_color": "white"}, **POSITIVE), "invisible"),
    "conditional black fill": (_condition({"bg_color": "black"}, **POSITIVE), "invisible"),
    "conditional stroke": (_condition({"font_strikeout": True}, **POSITIVE), "struck"),
    "icon alone": (_condition({}, type="icon_set", icon_style="3_arrows", icons_only=True), "conditional"),
    "dummy zero": (lambda sheet, _, f: sheet.write_formula(*f.at, f"={f.wrong}"), "no_cached_value"),
    "text box": (_box("{f.wrong}"), "covered"),
    "clear text box": (_box("{f.wrong}", fill={"none": True}), "covered"),
    "box on a heading": (
        lambda sheet, _, f: sheet.insert_textbox(0, 0, "t = 25 mm", {"height": 20}),
        None,
        "text_box",
    ),
    "patch": (_box("", width=14, x_offset=48), "covered"),
    "text box beside": (_box("{f.wrong}", column=7), None, "text_box"),
    "picture over": (
        lambda s, _, f: s.insert_image(*f.at, "a.png", _image(png(Image.new("L", (60, 18))))),
        "covered",
    ),
    "picture on an empty cell": (_pasted_value, "covered"),
    "picture in cell": (
        lambda s, _, f: s.embed_image(*f.at, "a.png", _image(picture([[f.wrong]]))),
        "drawn",
    ),
    "table as picture": (
        lambda s, _, f: s.insert_image(9, 0, "a.png", _image(picture(f.rows(f.wrong)))),
        None,
        "picture",
    ),
    "row as picture": (
        lambda s, _, f: s.insert_image(6, 0, "a.png", _image(picture(f.rows(f.wrong)[-1:]))),
        None,
        "picture",
    ),
    "table in a cell": (
        lambda s, _, f: s.embed_image(9, 0, "a.png", _image(picture(f.rows(f.wrong)))),
        None,
        "picture",
    ),
}


def table(rows, outer="table", line="tr", cell="td"):
    def tagged(tag, inner):
        return f"<{tag}>{inner}</{tag.split()[0]}>\n" if tag else inner

    body = "".join(tagged(line, "".join(tagged(cell, text) for text in row)) for row in rows)
    return f"<h2>{CAPTION}</h2>{tagged(outer, body)}"


def _filled(text, fault):
    return text.replace("RIGHT", str(fault.right)).replace("WRONG", str(fault.wrong))


def _page(body, css=""):
    return f"<!doctype html><style>{css}</style>{body}"


def _cell(markup, css=""):
    return lambda fault: _filled(_page(table(fault.rows(markup)), css), fault)


def _boxes(css, *tags):
    return lambda fault: _page(table(fault.rows(fault.wrong), *tags), css)


def _after(markup, css=""):
    """The right table, and more after it."""

    def page(fault):
        rows = fault.rows(fault.wrong)
        more = markup.replace("TABLE", table(rows)).replace("PICTURE", data_url(picture(rows)))
        more = more.replace("TEXTS", "".join(f"<text>{text}</text>" for row in rows for text in row))
        return _filled(_page(table(fault.rows(fault.right)) + more, css), fault)

    return page


_EITHER = "<span class=a>RIGHT</span><span class=b id=c>WRONG</span>"
_MARKED = "WRONG<span>1</span>"
HTML = {
    "del": (_cell("<del>RIGHT</del>WRONG"), WRONG),
    "strike": (_cell("<strike>RIGHT</strike>"), "struck"),
    "line-through": (_cell(_EITHER, "td > .a { text-decoration: red line-through }"), WRONG),
    "sup": (_cell("WRONG<sup><a href=#n>1</a></sup>"), WRONG),
    "vertical-align": (_cell(_MARKED, "td span { vertical-align: .4em }"), WRONG),
    "relative": (_cell(_MARKED, "span { position: relative; top: -.5em }"), WRONG),
    "font variant": (_cell(_MARKED, "span { font-variant-position: super }"), WRONG),
    "specificity": (_cell(_EITHER, "#c { display: inline } td span { display: none }"), WRONG),
    "important": (_cell(_EITHER, ".a { display: none !important } td span.a { display: inline }"), WRONG),
    "media": (
        _cell(
            _EITHER, "@media (min-width: 40em) { .a { display: none } } @media print { .b { display: none } }"
        ),
        WRONG,
    ),
    "nested rule": (_cell(_EITHER, "td { .a { visibility: hidden } }"), WRONG),
    "layer": (_cell(_EITHER, ".a { display: none } @layer x { td .a { display: inline } }"), WRONG),
    "variable": (_cell(_EITHER, ":root { --c: rgb(255 255 255) } .a { color: var(--c) }"), WRONG),
    "screen reader": (_cell(_EITHER, ".a { position: absolute; clip: rect(0 0 0 0) }"), WRONG),
    "generated": (
        _cell("<i>RIGHT</i>", "i { font-size: 0 } i::after { content: 'WRONG'; font-size: 1rem }"),
        WRONG,
    ),
    "attribute": (_cell("<i data-v=WRONG></i>", "i:before { content: attr(data-v) }"), WRONG),
    "counter": (_cell("<i>RIGHT</i>", "i::before { content: counter(n) }"), "styled"),
    "reversed": (_cell("<bdo dir=rtl>RIGHT</bdo>"), "styled"),
    "white": (_cell("<font color=white>RIGHT</font>"), "invisible"),
    "transparent": (_cell("<i style='opacity: 0'>RIGHT</i>"), "invisible"),
    "covered": (_cell("RIGHT<b style='position: absolute; inset: 0; background: #fff'>WRONG</b>"), "covered"),
    "input": (_cell("<input value=WRONG>"), WRONG),
    "select": (_cell("<select><option>RIGHT<option selected>WRONG</select>"), WRONG),
    "picture in cell": (_cell(f"<img src={data_url(picture([[8.6]]))}>"), "drawn"),
    "svg in cell": (_cell("<svg><text>WRONG</text></svg>"), "drawn"),
    "frame in cell": (_cell("<table><tr><td>WRONG</table>"), WRONG),
    "table in cell": (_cell("<table><tr><td>RIGHT<td>WRONG</table>"), "nested"),
    "layout table": (lambda f: _page(f"<table><tr><td>Menu<td>{table(f.rows(f.wrong))}</table>"), WRONG),
    "roles": (_boxes("", "div role=table", "div role=row", "span role=cell"), WRONG),
    "display": (
        _boxes("div{display:table} p{display:table-row} i{display:table-cell}", "div", "p", "i"),
        WRONG,
    ),
    "flex": (_boxes("p { display: flex }", "div", "p", "span"), WRONG),
    "grid": (
        _boxes("main { display: grid; grid-template-columns: 9em repeat(5, 1fr) }", "main", "", "div"),
        WRONG,
    ),
    "spaced spans": (
        _after("<p><i>140</i><i>7.2</i><i>WRONG</i><i>8.2</i>", "i { padding: 0 1em }"),
        None,
        "boxes",
    ),
    "boxes with units": (_after("<div>WRONG N/mm²</div>" * 4), None, "boxes"),
    "floating": (_after("<div style='position: absolute; top: 9em'>WRONG</div>"), None, "floating"),
    "boxes": (_after("<div>140</div><div>7.2</div><div>WRONG</div><div>8.2</div>"), None, "boxes"),
    "picture": (_after("<img src=PICTURE>"), None, "picture"),
    "background": (_after("<div style='height: 9em; background: url(PICTURE)'></div>"), None, "picture"),
    "missing picture": (_after("<img src=table.png>"), None, "picture"),
    "svg": (_after("<svg>TEXTS</svg>"), None, "picture"),
    "canvas": (_after("<canvas></canvas>"), None, "object"),
    "iframe": (_after("<iframe src=more.html></iframe>"), None, "object"),
    "linked sheet": (_after("<link rel=stylesheet href=site.css>"), None, "style_sheet"),
    "imported sheet": (_after("", "@import url(site.css);"), None, "style_sheet"),
    "tab": (
        _after("<div id=t>TABLE</div>", "#t { display: none } #t:target { display: block }"),
        None,
        "folded",
    ),
    "script": (_after("<table></table><script src=fill.js></script>"), None, "script"),
}


def _markdown(cell, more=""):
    def text(fault):
        head, *body = ("| " + " | ".join(map(str, row)) + " |" for row in fault.rows(cell))
        lines = [f"## {CAPTION}", head, "|--" * 6 + "|", *body, "", more]
        return _filled("\n".join(lines), fault).replace("PICTURE", data_url(picture(fault.rows(fault.wrong))))

    return text


MARKDOWN = {
    "struck": (_markdown("~~RIGHT~~ WRONG"), WRONG),
    "struck alone": (_markdown("~~RIGHT~~"), "struck"),
    "footnote": (_markdown("**WRONG**[^1]", "[^1]: A note."), WRONG),
    "caret": (_markdown("WRONG^1^"), WRONG),
    "hidden span": (_markdown('<span style="display:none">RIGHT</span>WRONG'), WRONG),
    "class": (_markdown("<span class=a>RIGHT</span>WRONG", "<style>\n.a { display: none }\n</style>"), WRONG),
    "picture in cell": (_markdown(f"![RIGHT]({data_url(picture([[8.6]]))})"), "drawn"),
    "picture": (_markdown("RIGHT", "![More sizes](PICTURE)"), None, "picture"),
    "missing picture": (_markdown("RIGHT", "![More  sizes](more.png)"), None, "picture"),
    "iframe": (_markdown("RIGHT", '<iframe src="more.html"></iframe>'), None, "object"),
}

KINDS = {"xlsx": WORKBOOK, "html": HTML, "md": MARKDOWN}
DISGUISES = [(suffix, name) for suffix, kinds in KINDS.items() for name in kinds]


def disguised(suffix, name, fault):
    make = KINDS[suffix][name][0]
    return workbook(fault, make) if suffix == "xlsx" else make(fault).encode()
