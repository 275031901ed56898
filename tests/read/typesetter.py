"""Random datasheets in random layouts and formats, each with the cells that it prints."""

import csv
import html
import io
import random
from dataclasses import dataclass, field
from pathlib import Path

import font_source_sans_pro
from openpyxl import Workbook
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import KeepTogether, PageBreak, Paragraph, SimpleDocTemplate, Table

WORDS = {
    "en": {
        "thickness": "Thickness",
        "width": "Width [mm]",
        "length": "Length [mm]",
        "alpha": "all. α [‰]",
        "stress": "Design value σRd [N/mm²]",
        "strip": "Strip bearings",
        "variant": "variant",
        "break": "Page 2 of 9",
    },
    "de": {
        "thickness": "Dicke",
        "width": "Lagerbreite [mm]",
        "length": "Länge in mm",
        "alpha": "zul. Drehwinkel [‰]",
        "stress": "Tragfähigkeit σR,d (N/mm²)",
        "strip": "Streifenlager",
        "variant": "Variante",
        "break": "Seite 2 von 9",
    },
}


@dataclass
class Tall:
    """A cell merged over the rows below it, where the format can merge."""

    text: str
    rows: int
    columns: int = 1


@dataclass
class Datasheet:
    """`blocks` are lines and tables. `cells` maps each key to its printed value, None for a dash."""

    seed: int
    merges: bool
    blocks: list = field(default_factory=list)
    cells: dict = field(default_factory=dict)

    def __post_init__(self):
        self.random = pick = random.Random(self.seed)
        self.lang = pick.choice(["en", "de"])
        self.words = WORDS[self.lang]
        self.decimals = pick.choice([1, 1, 2])
        self.cap = pick.choice([9.5, 14.0, 22.0])
        self.dash = pick.choice("-–—−")
        self.variant = pick.choice([None, None, "40"])
        self.transposed = pick.random() < 0.3
        self.rotation = pick.choice([None, "before", "after"])
        self.label = pick.choice(["caption", "caption", "top", "middle", "every"])
        self.cap_style = pick.choice(["every", "corner", "below", "prose"] + ["merged"] * self.merges)
        self.continued = pick.choice([None, None, "header", "bare", "lengths"])
        self.largest = pick.choice([10_000, 10_000, 300])
        self.blocks.append("Example pad")
        if self.cap_style == "prose":
            self.blocks += [f"σRd = 4 · S ≤ {self.number(self.cap)} N/mm²", "Design tables"]
        thicknesses = sorted(pick.sample([8, 10, 10.8, 15, 20, 30], pick.randint(1, 3)))
        for thickness in thicknesses:
            self.add_grid(thickness)
        if pick.random() < 0.5:
            self.add_strip(thicknesses)

    def number(self, value, decimals=None):
        text = f"{value:.{self.decimals if decimals is None else decimals}f}"
        return text.replace(".", ",") if self.lang == "de" else text

    def size(self, value):
        return self.number(value, 0 if value == int(value) else 1)

    def record(self, quantity, layout, thickness, width, length, value, decimals=None):
        text = self.dash if value is None else self.number(value, decimals)
        printed = None if value is None else float(text.replace(",", "."))
        self.cells[quantity, layout, self.variant, thickness, width, length] = printed
        return text

    def stress(self, thickness, width, length):
        value = min(2 * width * length / (thickness * (width + length)), self.cap)
        withheld = max(width, length) < 80 or min(width, length) > self.largest
        text = self.record("sigma_Rd", "grid", thickness, width, length, None if withheld else value)
        return "" if value == self.cap and not withheld and self.cap_style != "every" else text

    def add_grid(self, thickness):
        pick, words = self.random, self.words
        down = sorted(pick.sample(range(50, 620, 10), pick.randint(6, 12)))
        across = sorted(pick.sample(range(50, 520, 10), pick.randint(4, 9)))
        body = [
            [self.stress(thickness, *((b, a) if self.transposed else (a, b))) for b in across] for a in down
        ]
        below = self.place_cap(body)
        turns = {}
        if self.rotation:
            for width in across if self.transposed else down:
                value = min(450 * thickness / width, 40)
                turns[width] = self.record("alpha", "grid", thickness, width, None, value, 1)
        caption = [f"{words['thickness']} t = {self.size(thickness)} mm"] * (self.label == "caption")
        caption += [f"{words['variant']} {self.variant}"] * bool(self.variant)
        self.blocks.append(", ".join(caption))
        parts = [(slice(None), slice(None))]
        if self.continued == "lengths":
            parts = [(slice(None), slice(2)), (slice(None), slice(2, None))]
        elif self.continued:
            parts = [(slice(3), slice(None)), (slice(3, None), slice(None))]
        for part, (rows, columns) in enumerate(parts):
            values = [row[columns] for row in body[rows]]
            header, table = self.grid(thickness, down[rows], across[columns], values, turns, part)
            self.blocks += [words["break"]] * part
            self.blocks.append(table if part and self.continued == "bare" else header + table)
        self.blocks += below

    def place_cap(self, body):
        """Print the cap's one number. Returns it if it goes below the table."""
        text = self.number(self.cap)
        if self.cap_style in ("every", "prose") or not any("" in row for row in body):
            return []
        corner = [cell for row in body[-2:] for cell in row[-2:]]
        if self.cap_style == "below" or any(corner):
            return [text]
        if self.cap_style == "merged":
            body[-2][-2] = Tall(text, 2, 2)
        else:
            body[-1][-1] = text
        return []

    def grid(self, thickness, down, across, values, turns, part):
        words = self.words
        side, top = (
            words[name] for name in (("length", "width") if self.transposed else ("width", "length"))
        )
        heads, stubs = [side], [[str(size)] for size in down]
        if self.rotation and not self.transposed:
            at = int(self.rotation == "after")
            heads.insert(at, words["alpha"])
            for stub, width in zip(stubs, down, strict=True):
                stub.insert(at, turns[width])
        rows = [stub + row for stub, row in zip(stubs, values, strict=True)]
        if self.rotation and self.transposed and (not part or self.continued == "lengths"):
            rows.insert(
                0 if self.rotation == "before" else len(rows), [words["alpha"], *map(turns.get, across)]
            )
        if self.label != "caption":
            heads.insert(0, f"{words['thickness']} [mm]")
            text = self.size(thickness)
            for index, row in enumerate(rows):
                place = {"top": 0, "middle": len(rows) // 2, "every": index}[self.label]
                shown = index == place and not (
                    part and self.label == "middle" and self.continued != "lengths"
                )
                tall = Tall(text, len(rows)) if self.label == "top" else text
                row.insert(0, tall if shown else "")
        blank, rest = [""] * len(heads), [""] * (len(across) - 1)
        header = [[*blank, Tall(text, 1, len(across)), *rest] for text in (words["stress"], top)]
        return [*header, heads + [str(size) for size in across]], rows

    def add_strip(self, thicknesses):
        pick, words = self.random, self.words
        group = ["F_Rd [kN/m]", words["alpha"]] if self.rotation else ["F_Rd [kN/m]"]
        separator = pick.choice(["", " ", "." if self.lang == "de" else ","][: 2 if self.merges else 3])
        rows = [[""], [words["width"], *group * len(thicknesses)]]
        for thickness in thicknesses:
            rows[0] += [Tall(f"t = {self.size(thickness)} mm", 1, len(group)), ""][: len(group)]
        for width in sorted(pick.sample(range(50, 300, 10), 6)):
            rows.append([str(width)])
            for thickness in thicknesses:
                load = None if width < 4 * thickness else min(2 * width / thickness, self.cap) * width
                text = self.record("F_Rd", "strip", thickness, width, None, load, 0)
                rows[-1].append(f"{text[:-3]}{separator}{text[-3:]}" if len(text) > 3 else text)
                if self.rotation:
                    turn = load and min(450 * thickness / width, 40)
                    rows[-1].append(self.record("alpha", "strip", thickness, width, None, turn, 1))
        self.blocks += [words["strip"] + f", {words['variant']} {self.variant}" * bool(self.variant), rows]


def _texts(table):
    return [[cell.text if isinstance(cell, Tall) else cell for cell in row] for row in table]


def _lines(blocks, table_lines):
    parts = (block if isinstance(block, str) else "\n".join(table_lines(block)) for block in blocks if block)
    return ("\n\n".join(parts) + "\n").encode()


def as_tabs(blocks):
    return _lines(blocks, lambda table: map("\t".join, _texts(table)))


def as_spaces(blocks):
    def table_lines(table):
        # As on a page, a heading that spans columns runs over them.
        return ["".join(cell.rjust(26) for cell in row).rstrip() for row in _texts(table)]

    return _lines(
        blocks, lambda table: [line.replace("Tragfähigkeit ", " " * 14) for line in table_lines(table)]
    )


def as_markdown(blocks):
    def table_lines(table):
        first, *rest = ["| " + " | ".join(row) + " |" for row in _texts(table)]
        return [first, "|---" * len(table[0]) + "|", *rest]

    return _lines(blocks, table_lines)


def as_csv(blocks, delimiter=";"):
    out = io.StringIO()
    for block in filter(None, blocks):
        csv.writer(out, delimiter=delimiter).writerows(
            [*([[block]] if isinstance(block, str) else _texts(block)), []]
        )
    return out.getvalue().encode("utf-8-sig")


def as_comma_csv(blocks):
    return as_csv(blocks, ",")


def _merged(table):
    """The top, left, bottom and right of each merged cell."""
    for top, row in enumerate(table):
        for left, cell in enumerate(row):
            if isinstance(cell, Tall) and cell.rows * cell.columns > 1:
                yield top, left, top + cell.rows - 1, left + cell.columns - 1


def as_html(blocks):
    def table_lines(table):
        spans = {(top, left): (bottom, right) for top, left, bottom, right in _merged(table)}
        yield "<table>"
        for r, row in enumerate(_texts(table)):
            yield "<tr>"
            for c, text in enumerate(row):
                bottom, right = spans.get((r, c), (r, c))
                if (r, c) in spans or not any(
                    t <= r <= b and le <= c <= ri for (t, le), (b, ri) in spans.items()
                ):
                    yield f"<td rowspan={bottom - r + 1} colspan={right - c + 1}>{html.escape(text)}"
        yield "</table>"

    marked = [f"<p>{html.escape(block)}</p>" if isinstance(block, str) else block for block in blocks]
    return _lines(["<!doctype html>", *marked], table_lines)


def as_xlsx(blocks):
    book = Workbook()
    sheet, start = book.active, 2
    for block in filter(None, blocks):
        table = [[block]] if isinstance(block, str) else block
        for r, row in enumerate(_texts(table)):
            for c, text in enumerate(row):
                cell = sheet.cell(start + r, 2 + c, text or None)
                whole, _, fraction = text.replace(",", ".").partition(".")
                if (whole + fraction).isdigit() and len(fraction) < 3:
                    cell.value, cell.number_format = (
                        float(f"{whole}.{fraction}"),
                        f"0.{'0' * len(fraction)}".rstrip("."),
                    )
        for top, left, bottom, right in _merged(table):
            sheet.merge_cells(None, start + top, 2 + left, start + bottom, 2 + right)
        start += len(table) + 1
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def as_pdf(blocks, ruled=True):
    fonts = Path(font_source_sans_pro.__file__).parent / "files"
    pdfmetrics.registerFont(TTFont("Sans", fonts / "SourceSansPro-Regular.ttf"))
    story = []
    for block in filter(None, blocks):
        if isinstance(block, str):
            story += [PageBreak()] * block.startswith(("Page", "Seite"))
            story.append(
                Paragraph(html.escape(block), ParagraphStyle("line", fontName="Sans", spaceBefore=14))
            )
            continue
        style = [("FONT", (0, 0), (-1, -1), "Sans", 8), ("ALIGN", (0, 0), (-1, -1), "CENTER")]
        style += [("SPAN", (left, top), (right, bottom)) for top, left, bottom, right in _merged(block)]
        style += [("VALIGN", (0, 0), (-1, -1), "MIDDLE")] + [("GRID", (0, 0), (-1, -1), 0.4, "black")] * ruled
        story.append(KeepTogether(Table(_texts(block), 84, style=style, hAlign="LEFT", spaceBefore=10)))
    out = io.BytesIO()
    SimpleDocTemplate(out, pagesize=(1200, 2400), invariant=True).build(story)
    return out.getvalue()


FORMATS = {
    "tabs.txt": as_tabs,
    "spaces.txt": as_spaces,
    "pipes.md": as_markdown,
    "semicolons.csv": as_csv,
    "commas.csv": as_comma_csv,
    "page.html": as_html,
    "book.xlsx": as_xlsx,
}
