"""A table as it is printed: headers, rows and the cap's staircase, in blocks that fit an A4 page."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal, NamedTuple, TypeVar

from tablegen.catalog.plan import Kind
from tablegen.export.datasheet.content import caption, caption_text, footnotes
from tablegen.generate.tables import Table
from tablegen.numbers import Language, format_number
from tablegen.wording import Message, say

DASH = "–"

# What a block may take of an A4 page, in mm and rows, at the 8 pt of templates/datasheet.typ.
_TEXT_WIDTH = 180.0
_DIGIT_WIDTH = 1.41
_GUTTER = 2.4
_WIDEST_COLUMN = 24.0
_ROWS = 44
# The headings need this much, in either language.
_STUB_WIDTH = 12.0
_ELEMENTS_WIDTH = 24.0
_HEADED_WIDTH = 15.0
_SPANNER_WIDTH = 44.0

Item = TypeVar("Item")


class Column(NamedTuple):
    quantity: str  # or "width"
    thickness: float | None = None
    length: float | None = None


class Heading(NamedTuple):
    text: str
    columns: int = 1
    rows: int = 1
    length: float | None = None  # where the heading is a value of that axis


class Cell(NamedTuple):
    text: str  # empty in the staircase
    value: float | None
    # "label" is the staircase's one number.
    kind: Literal["width", "number", "cap", "label", "withheld"]


@dataclass(frozen=True)
class Block:
    caption: str
    kind: Kind
    variant: str | None
    columns: Sequence[Column]
    stubs: int  # the columns that every block of the table repeats
    sizes: Sequence[float]  # each column's width, in mm
    figures: Sequence[float]  # the width of each column's longest number, in mm
    head: Sequence[Sequence[Heading]]
    body: Sequence[Sequence[Cell]]
    footnotes: Sequence[str]


def whole_table(table: Table, lang: Language) -> Block:
    """One block, with the cap printed in each of its cells."""
    stubs, values = _columns(table)
    columns = stubs + values
    names = "quantity", "thickness", "length", "width", "printed", "decimals", "state"
    cells = {
        (quantity, thickness, length, width): Cell(
            DASH if printed is None else format_number(printed, decimals, lang), printed, state
        )
        for quantity, thickness, length, width, printed, decimals, state in table.cells.select(names).rows()
    }
    body = [
        [
            Cell(format_number(width, lang=lang), width, "width")
            if column.quantity == "width"
            else cells[(*column, width)]
            for column in columns
        ]
        for width in table.widths
    ]
    notes = ([say("datasheet.cap_cells", lang)] if table.cap is not None else []) + footnotes(table, lang)
    figures = _figures(table, body, len(stubs))
    headed = [_ELEMENTS_WIDTH if table.kind == "elements" else _STUB_WIDTH] * len(stubs)
    headed += [0 if table.lengths else _HEADED_WIDTH] * len(values)
    return Block(
        caption=caption_text(caption(table), lang),
        kind=table.kind,
        variant=table.rules.variant_id,
        columns=columns,
        stubs=len(stubs),
        sizes=[max(least, figure + _GUTTER) for least, figure in zip(headed, figures, strict=True)],
        figures=figures,
        head=_head(table, stubs, values, lang),
        body=body,
        footnotes=notes,
    )


def page_blocks(table: Table, lang: Language) -> list[Block]:
    """The table in parts that each fit a page and can be read alone."""
    whole = whole_table(table, lang)
    stubs = range(whole.stubs)
    room = _TEXT_WIDTH - sum(whole.sizes[: whole.stubs])
    widest = max(whole.sizes[whole.stubs :])
    # A thickness keeps its resistance and its rotation together.
    group = 1 if table.lengths else len(table.quantities)
    groups = evenly(range(whole.stubs, len(whole.columns), group), int(room / widest / group))
    parts = [(rows, starts) for starts in groups for rows in evenly(whole.body, _ROWS)]
    notes, blocks = footnotes(table, lang), []
    for number, (rows, starts) in enumerate(parts, 1):
        shown = [*stubs, *range(starts[0], starts[-1] + group)]
        columns = [whole.columns[index] for index in shown]
        count = len(shown) - whole.stubs
        size = max(min(room / count, _WIDEST_COLUMN), _SPANNER_WIDTH / count)
        part = [Message("datasheet.part", number=number, count=len(parts))] if len(parts) > 1 else []
        block = replace(
            whole,
            caption=caption_text([*caption(table), *part], lang),
            columns=columns,
            figures=[whole.figures[index] for index in shown],
            sizes=[*whole.sizes[: whole.stubs], *[size] * count],
            head=_head(table, columns[: whole.stubs], columns[whole.stubs :], lang),
            body=[[row[index] for index in shown] for row in rows],
            footnotes=notes,
        )
        blocks.append(_with_staircase(block, lang))
    return blocks


def evenly(items: Sequence[Item], most: int) -> list[Sequence[Item]]:
    """As few runs as possible, of nearly equal length, so that the last is not left with a single item."""
    count = math.ceil(len(items) / max(most, 1))
    return [items[len(items) * run // count : len(items) * (run + 1) // count] for run in range(count)]


def _columns(table: Table) -> tuple[list[Column], list[Column]]:
    if not table.lengths:
        return [Column("width")], [Column(name, t) for t in table.thicknesses for name in table.quantities]
    (thickness,) = table.thicknesses
    rotation = [Column("alpha", thickness)] if "alpha" in table.quantities else []
    return [*rotation, Column("width")], [Column("sigma_Rd", thickness, length) for length in table.lengths]


def _figures(table: Table, body: list[list[Cell]], stubs: int) -> list[float]:
    def needed(texts: Iterable[str]) -> float:
        # A decimal mark is half as wide as a digit.
        return _DIGIT_WIDTH * max(len(text) - ("." in text or "," in text) / 2 for text in texts)

    widths = [needed(cell.text for cell in column) for column in zip(*body, strict=True)]
    if table.lengths:
        widths[stubs:] = [max(*widths[stubs:], needed(map(format_number, table.lengths)))] * len(
            table.lengths
        )
    return widths


def _head(table: Table, stubs: list[Column], values: list[Column], lang: Language) -> list[list[Heading]]:
    def label(quantity: str) -> str:
        return say(f"datasheet.head_{quantity}", lang)

    across, along = ("across", "along") if table.kind == "elements" else ("width", "length")
    depth = 3 if table.lengths else 2
    first = [Heading(label(across if stub.quantity == "width" else "alpha"), rows=depth) for stub in stubs]
    if table.lengths:
        lengths = [Heading(format_number(x, lang=lang), length=x) for _, _, x in values if x is not None]
        return [
            [*first, Heading(label("resistance"), len(values))],
            [Heading(label(along), len(values))],
            lengths,
        ]
    for thickness, group in groupby(values, lambda column: column.thickness):
        text = say("datasheet.head_thickness", lang, thickness=thickness)
        unapproved = thickness in table.rules.product.unapproved_thicknesses
        first.append(
            Heading(f"{text} ({say('datasheet.no_approval', lang)})" if unapproved else text, len([*group]))
        )
    return [first, [Heading(label(column.quantity)) for column in values]]


def _with_staircase(block: Block, lang: Language) -> Block:
    """The cap's cells left blank around one large number, where that cannot be misread."""
    kinds = {(i, j): cell.kind for i, row in enumerate(block.body) for j, cell in enumerate(row)}
    region = {place for place, kind in kinds.items() if kind == "cap"}
    if not region:
        return block
    numbers = [(i, j) for (i, j), kind in kinds.items() if kind == "number" and j >= block.stubs]
    last_number = dict(numbers)  # by row
    # In a staircase, no bearing that is at least as wide and as long as a capped one prints a number.
    is_staircase = not any(last >= j for i, j in region for row, last in last_number.items() if row >= i)
    centre = _centre(region) if numbers and is_staircase else None
    if centre is None:
        return replace(block, footnotes=[say("datasheet.cap_cells", lang), *block.footnotes])
    body = [[cell._replace(text="") if cell.kind == "cap" else cell for cell in row] for row in block.body]
    row, column = centre
    body[row][column] = block.body[row][column]._replace(kind="label")
    return replace(block, body=body, footnotes=[say("datasheet.cap_region", lang), *block.footnotes])


def _centre(region: set[tuple[int, int]]) -> tuple[int, int] | None:
    """The cell deepest inside a region; None where none has the free cells all round that a label needs."""
    around = [(down, right) for down in (-1, 0, 1) for right in (-1, 0, 1)]
    core = region
    while inner := {(i, j) for i, j in core if all((i + down, j + right) in core for down, right in around)}:
        core = inner
    if core is region:
        return None
    middle = [sum(axis) / len(core) for axis in zip(*core, strict=True)]
    return min(sorted(core), key=lambda place: math.dist(place, middle))
