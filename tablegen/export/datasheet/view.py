"""What the templates of the PDF and the page are given."""

from dataclasses import dataclass
from itertools import groupby

from tablegen.export.datasheet.blocks import Block, page_blocks
from tablegen.export.datasheet.brand import Brand, Palette, palette
from tablegen.export.datasheet.chart import charts, stated_curves
from tablegen.export.datasheet.content import Content, describe, variant_title
from tablegen.export.datasheet.example import WorkedExample, worked_example
from tablegen.export.datasheet.figures import Figure, sketch_note, sketches
from tablegen.export.datasheet.headings import constant_sentence
from tablegen.formula.typeset import Text
from tablegen.generate.tables import Datasheet, Table
from tablegen.numbers import Language


@dataclass(frozen=True)
class Section:
    """The tables of one variant."""

    title: str  # empty where the product has no variants
    blocks: list[Block]
    # On paper, one sentence stands for the blocks that are `constant`.
    constant: str


@dataclass(frozen=True)
class View:
    content: Content
    palette: Palette
    sketches: list[Figure]
    sketch_note: str
    charts: list[Figure]
    curves: list[Figure]  # of deflection and shear stiffness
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
        curves=stated_curves(datasheet.product, lang),
        sections=[_section(list(tables), lang) for _, tables in variants],
        example=worked_example(datasheet, notation),
    )


def _section(tables: list[Table], lang: Language) -> Section:
    blocks = [block for table in tables for block in page_blocks(table, lang)]
    constants = [table for table in tables if table.plan.constant]
    sentence = constant_sentence(constants, lang) if constants else ""
    return Section(variant_title(tables[0].rules.variant, lang), blocks, sentence)
