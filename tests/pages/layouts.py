"""Random design tables in random layouts, as plain data: what is printed, and what it means."""

import random
from dataclasses import dataclass, field

RULINGS = (
    "grid",
    "fills",
    "curves",
    "boxes",
    "level",
    "booktabs",
    "plumb",
    "fifths",
    "head",
    "zebra",
    "none",
)
WORDS = {
    "en": {
        "title": "Design value of the load capacity",
        "thickness": "Thickness",
        "width": "Width",
        "length": "Length",
        "rotation": "all. rotation",
        "strip": "Strip bearings",
    },
    "de": {
        "title": "Bemessungswert der Tragfähigkeit",
        "thickness": "Dicke",
        "width": "Breite",
        "length": "Länge",
        "rotation": "zul. Drehwinkel",
        "strip": "Streifenlager",
    },
}
SIZES = (50, 60, 70, 80, 90, 100, 110, 125, 140, 150, 175, 200, 250, 300, 350, 400, 500, 600, 800, 1000, 1200)


@dataclass
class Style:
    """How a document is set. Lengths are in em, but for `size`."""

    lang: str = "en"
    font: str = "Helvetica"
    size: float = 8
    row: float = 1.8
    padding: float = 1.5
    ruling: str = "grid"
    align: str = "centre"
    centred_header: bool = True
    dark_header: bool = False
    jitter: float = 0
    order: str = "reading"  # or "cells", "glyphs": what is shuffled in the file
    fake_bold: bool = False
    turn: int = 0  # of the content on the sheet
    rotate: int = 0
    offset: tuple[int, int] = (0, 0)
    watermark: str = ""
    hidden: bool = False
    marks: bool = False
    leaders: bool = False
    thousands: str = ""
    arrangement: str = "stacked"  # or "beside", "continued", "headless"
    kind: str = "grid"  # or "strip", whose thicknesses head column groups
    transposed: bool = False
    rotation: bool = True
    thickness: str = "caption"  # or "tall"
    cap: str = "staircase"  # or "merged", "every"


def random_style(rng: random.Random) -> Style:
    def sometimes(share=0.25):
        return rng.random() < share

    return Style(
        lang=rng.choice(("en", "de")),
        font=rng.choice(("Helvetica", "Times-Roman", "Courier", "Vera")),
        size=rng.choice((6, 6.5, 7, 8, 9, 10)),
        row=rng.uniform(1.35, 3),
        padding=rng.uniform(0.9, 3.5),
        ruling=rng.choice(RULINGS),
        align=rng.choice(("centre", "right", "left")),
        centred_header=sometimes(0.5),
        dark_header=sometimes(),
        jitter=rng.choice((0, 0, 0.06, 0.12)),
        order=rng.choice(("reading", "cells", "glyphs")),
        fake_bold=sometimes(),
        turn=rng.choice((0, 0, 0, 90, 180, 270)),
        rotate=rng.choice((0, 0, 0, 90, 180, 270)),
        offset=rng.choice(((0, 0), (-120, 45), (300, 200))),
        watermark=rng.choice(("", "", "diagonal", "level")),
        hidden=sometimes(),
        marks=sometimes(),
        leaders=sometimes(0.15),
        thousands=rng.choice(("", " ", ".")),
        arrangement=rng.choice(("stacked", "beside", "continued", "headless")),
        kind=rng.choice(("grid", "grid", "grid", "strip")),
        transposed=sometimes(0.35),
        rotation=sometimes(0.7),
        thickness=rng.choice(("caption", "tall")),
        cap=rng.choice(("staircase", "staircase", "merged", "every")),
    )


@dataclass
class Table:
    caption: str
    header: list[list[tuple[str, int]]]  # text and the columns it spans
    body: list[list[str]]
    labels: int  # columns before the values
    tall: str = ""  # the thickness in a first column that is one tall cell
    cap: str = ""  # the large number
    capped: set[tuple[int, int]] = field(default_factory=set)
    # (quantity, layout, thickness, width, length) to the number, or None for a dash
    cells: dict[tuple, float | None] = field(default_factory=dict)


def random_tables(rng: random.Random, style: Style) -> list[Table]:
    thicknesses = sorted(rng.sample((5, 10, 15, 20, 25, 30), rng.randint(2, 3)))
    if style.kind == "strip":
        return [_strips(rng, style, thicknesses)]
    return [
        _grid(rng, style, thickness) for thickness in thicknesses[: 2 if style.arrangement == "beside" else 3]
    ]


def _number(value, decimals, style):
    mark = "," if style.lang == "de" else "."
    thousands = style.thousands if style.thousands != mark else ""
    return f"{value:_.{decimals}f}".replace(".", mark).replace("_", thousands)


def _rotation(thickness, width):
    return round(min(40, 450 * thickness / width), 1)


def _grid(rng, style, thickness):
    words = WORDS[style.lang]
    down, across = (sorted(rng.sample(SIZES, rng.randint(low, high))) for low, high in ((5, 14), (4, 9)))
    stress = {(a, b): round(2 + a * b / (thickness * (a + b)), 1) for a in down for b in across}
    cap = sorted(stress.values())[int(len(stress) * rng.uniform(0.45, 0.85))]
    corner = rng.randint(2, len(down) - 2), rng.randint(1, len(across) - 2)
    if style.cap == "merged":
        cap = max(stress.values()) + 1
    row_axis, column_axis = ("length", "width") if style.transposed else ("width", "length")
    stubs = [words["thickness"]] * (style.thickness == "tall") + [words[row_axis]]
    units = ["[mm]"] * len(stubs)
    if style.rotation and not style.transposed:
        place = len(stubs) - rng.randint(0, 1)
        stubs.insert(place, words["rotation"])
        units.insert(place, "[‰]")
    caption = f"{words['thickness']} t = {thickness} mm" if style.thickness == "caption" else words["title"]
    header = [
        [(stub, 1) for stub in stubs] + [(f"{words[column_axis]} [mm]", len(across))],
        [(text, 1) for text in units + [_number(size, 0, style) for size in across]],
    ]
    table = Table(f"{caption}, [N/mm²]", header, [], len(stubs))
    table.tall = str(thickness) if style.thickness == "tall" else ""
    table.cap = _number(cap, 1, style) if style.cap != "every" else ""
    for r, a in enumerate(down):
        texts = {
            words[row_axis]: _number(a, 0, style),
            words["rotation"]: _number(_rotation(thickness, a), 1, style),
        }
        row = [texts.get(stub, "") for stub in stubs]
        if words["rotation"] in stubs:
            table.cells["alpha", "grid", thickness, a, None] = _rotation(thickness, a)
        for c, b in enumerate(across):
            capped = r >= corner[0] and c >= corner[1] if style.cap == "merged" else stress[a, b] >= cap
            value = None if r + c == 0 else cap if capped else stress[a, b]
            table.cells["sigma_Rd", "grid", thickness, *((b, a) if style.transposed else (a, b))] = value
            if capped and table.cap:
                table.capped.add((r, len(row)))
            row.append("-" if value is None else "" if capped and table.cap else _number(value, 1, style))
        table.body.append(row)
    if style.rotation and style.transposed:
        rotations = [_number(_rotation(thickness, b), 1, style) for b in across]
        table.body.append([""] * (len(stubs) - 1) + [f"{words['rotation']} [‰]", *rotations])
        table.cells |= {("alpha", "grid", thickness, b, None): _rotation(thickness, b) for b in across}
    return table


def _strips(rng, style, thicknesses):
    words = WORDS[style.lang]
    header = [
        [("", 1)] + [(f"t = {thickness} mm", 2) for thickness in thicknesses],
        [(text, 1) for text in [words["width"], *["F_R,d", words["rotation"]] * len(thicknesses)]],
        [(text, 1) for text in ["[mm]", *["[kN/m]", "[‰]"] * len(thicknesses)]],
    ]
    table = Table(words["strip"], header, [], 1)
    for width in sorted(rng.sample(SIZES[:-2], rng.randint(6, 15))):
        row = [str(width)]
        for thickness in thicknesses:
            force = round(width * min(14, 2 * width / thickness))
            for quantity, value, decimals in (("F_Rd", force, 0), ("alpha", _rotation(thickness, width), 1)):
                permitted = width >= 4 * thickness
                table.cells[quantity, "strip", thickness, width, None] = value if permitted else None
                row.append(_number(value, decimals, style) if permitted else "-")
        table.body.append(row)
    return table
