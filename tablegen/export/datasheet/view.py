"""What the templates of the PDF and the page are given."""

from dataclasses import dataclass
from itertools import groupby

from tablegen.export.datasheet.blocks import Block, page_blocks
from tablegen.export.datasheet.brand import Brand, Palette, palette
from tablegen.export.datasheet.chart import charts
from tablegen.export.datasheet.content import Content, describe, variant_title
from tablegen.export.datasheet.example import WorkedExample, worked_example
from tablegen.export.datasheet.figures import Figure, sketch_note, sketches
from tablegen.formula.typeset import Text
from tablegen.generate.tables import Datasheet


@dataclass(frozen=True)
class Section:
    """The tables of one variant."""

    title: str  # empty where the product has no variants
    blocks: list[Block]


@dataclass(frozen=True)
class View:
    content: Content
    palette: Palette
    sketches: list[Figure]
    sketch_note: str
    charts: list[Figure]
    sections: list[Section]
    example: WorkedExample | None


def build_view(datasheet: Datasheet, notation: Text, brand: Brand) -> View:
    lang = notation.lang
    variants = groupby(datasheet.tables, lambda table: table.rules.variant)
    return View(
        content=describe(datasheet, notation, brand),
        palette=palette(brand),
        sketches=sketches(datasheet, lang),
        sketch_note=sketch_note(datasheet, lang),
        charts=charts(datasheet, lang),
        sections=[
            Section(
                variant_title(variant, lang),
                [block for table in tables for block in page_blocks(table, lang)],
            )
            for variant, tables in variants
        ],
        example=worked_example(datasheet, notation),
    )
