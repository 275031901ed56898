"""A table as it is printed: headers, rows and the cap's staircase, in blocks that fit an A4 page."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal, NamedTuple, TypeVar

from tablegen.catalog.plan import Kind, Shape
from tablegen.export.datasheet.headings import (
    LOWERED,
    caption,
    footnotes,
    group_heading,
    heading,
    plain,
    shown_input,
)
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
_LETTER_WIDTH = 1.6
_HEADED_WIDTH = 12.0
_SPANNER_WIDTH = 44.0

Item = TypeVar("Item")
Place = Mapping[str, float]  # inputs by name, in the units of the formulas


class Column(NamedTuple):
    quantity: str  # or, among the stubs, an input
    place: Place  # what the column and the caption say
    thickness: float | None  # of the place
    length: float | None
    group: int = 0  # a rule stands where this changes
    is_input: bool = False
    factor: float = 1.0  # of its unit


class Heading(NamedTuple):
    text: str
    runs: Sequence[str]  # the text in parts, of which every second is a subscript
    columns: int = 1
    rows: int = 1
    value: float | None = None  # where the heading is a value of the input that runs across


class Cell(NamedTuple):
    text: str  # empty in the staircase
    value: float | None
    # "width" is any input that heads a row, and "label" the staircase's one number.
    kind: Literal["width", "number", "cap", "label", "withheld"]


@dataclass(frozen=True)
class Block:
    caption: str
    kind: Kind
    shape: Shape
    variant: str | None
    derived: bool
    constant: bool
    columns: Sequence[Column]
    stubs: int  # the columns that every block of the table repeats
    sizes: Sequence[float]  # each column's width, in mm
    figures: Sequence[float]  # the width of each column's longest number, in mm
    head: Sequence[Sequence[Heading]]
    body: Sequence[Sequence[Cell]]
    places: Sequence[Place]  # what each row says
    footnotes: Sequence[str]


def whole_table(table: Table, lang: Language) -> Block:
    """One block, with the cap printed in each of its cells."""
    plan, filled = table.plan, _filled_columns(table, lang)
    columns, stubs = [column for column, _ in filled], len(plan.down.inputs)
    stubs += len(set(plan.per_row) & set(plan.quantities))
    head = _head(table, columns[:stubs], columns[stubs:], lang)
    figures = [max(_needed(cell.text) for cell in cells) for _, cells in filled]
    if plan.across.inputs:
        across = max(*figures[stubs:], *(_needed(each.text) for each in head[-1]))
        figures[stubs:] = [across] * (len(columns) - stubs)
    headed = [max(_HEADED_WIDTH, _room(each.text)) for each in head[0][:stubs]]
    headed += [
        0 if plan.across.inputs else max(_HEADED_WIDTH, _room(each.text))
        for each in head[-1][stubs - len(columns) :]
    ]
    return Block(
        caption=caption(table, lang),
        kind=plan.kind,
        shape=plan.shape,
        variant=table.rules.variant_id,
        derived=plan.derived,
        constant=plan.constant,
        columns=columns,
        stubs=stubs,
        sizes=[max(least, figure + _GUTTER) for least, figure in zip(headed, figures, strict=True)],
        figures=figures,
        head=head,
        body=list(zip(*(cells for _, cells in filled), strict=True)),
        places=plan.down.places(),
        footnotes=[say("datasheet.cap_cells", lang)] * (table.cap is not None) + footnotes(table, lang),
    )


def page_blocks(table: Table, lang: Language) -> list[Block]:
    """The table in parts that each fit a page and can be read alone."""
    whole = whole_table(table, lang)
    room = _TEXT_WIDTH - sum(whole.sizes[: whole.stubs])
    runs = evenly(range(len(whole.body)), _ROWS)
    parts = [(rows, values) for values in _side_by_side(table, whole, room) for rows in runs]
    notes, blocks = footnotes(table, lang), []
    for number, (rows, values) in enumerate(parts, 1):
        shown = [*range(whole.stubs), *values]
        columns = [whole.columns[index] for index in shown]
        part = [Message("datasheet.part", number=number, count=len(parts))] if len(parts) > 1 else []
        block = replace(
            whole,
            caption=caption(table, lang, *part),
            columns=columns,
            figures=[whole.figures[index] for index in shown],
            sizes=[*whole.sizes[: whole.stubs], *_spread([whole.sizes[index] for index in values], room)],
            head=_head(table, columns[: whole.stubs], columns[whole.stubs :], lang),
            body=[[whole.body[row][index] for index in shown] for row in rows],
            places=[whole.places[row] for row in rows],
            footnotes=notes,
        )
        blocks.append(_with_staircase(block, table, lang))
    return blocks


def _side_by_side(table: Table, whole: Block, room: float) -> list[Sequence[int]]:
    """The value columns of each part. A group keeps its quantities together, if a page has room for it."""
    values = range(whole.stubs, len(whole.columns))
    if sum(whole.sizes[whole.stubs :]) <= room:
        return [values]
    most, size = int(room / max(whole.sizes[whole.stubs :])), len(values) // len(table.plan.groups.steps)
    if size > most:
        return [part for start in values[::size] for part in evenly(range(start, start + size), most)]
    return [range(starts[0], starts[-1] + size) for starts in evenly(values[::size], most // size)]


def _spread(needed: list[float], room: float) -> list[float]:
    """Equal widths, where the widest column leaves room for that."""
    count = len(needed)
    if max(needed) * count > room:
        return [size + max(room - sum(needed), 0) / count for size in needed]
    return [min(room / count, max(_WIDEST_COLUMN, _SPANNER_WIDTH / count, *needed))] * count


def evenly(items: Sequence[Item], most: int) -> list[Sequence[Item]]:
    """As few runs as possible, of nearly equal length, so that the last is not left with a single item."""
    count = math.ceil(len(items) / max(most, 1))
    return [items[len(items) * run // count : len(items) * (run + 1) // count] for run in range(count)]


def _filled_columns(table: Table, lang: Language) -> list[tuple[Column, list[Cell]]]:
    """Each column with its cells: the quantities of a whole row, the inputs down, and then the values."""
    plan, ((fixed,), rows) = table.plan, (table.plan.separate.places(), table.plan.down.places())

    def column(name: str, place: Place, group: int = 0) -> Column:
        sizes = place.get("thickness"), place.get("length")
        return Column(name, place, *sizes, group, name in plan.inputs, plan.factor(name))

    cells = {name: list(_cells(table, name, lang)) for name in plan.quantities}
    filled = [(column(name, fixed), cells.pop(name)) for name in plan.per_row if name in cells]
    for name in plan.down.inputs:
        filled.append(
            (column(name, fixed), [Cell(*shown_input(table, name, row[name], lang), "width") for row in rows])
        )
    steps = plan.across.places()
    size = len(rows) * len(steps)
    for group, grouped in enumerate(plan.groups.places()):
        for position, (name, own) in enumerate(cells.items()):
            # Quantities that run across are ruled off from each other, too.
            ruled = group * len(cells) + position * bool(plan.across.inputs)
            filled += [
                (
                    column(name, fixed | grouped | step, ruled),
                    own[group * size + index : (group + 1) * size : len(steps)],
                )
                for index, step in enumerate(steps)
            ]
    return filled


def _cells(table: Table, quantity: str, lang: Language) -> Iterator[Cell]:
    for printed, decimals, state in table.cells.filter(quantity=quantity)[
        "printed", "decimals", "state"
    ].rows():
        yield Cell(DASH if printed is None else format_number(printed, decimals, lang), printed, state)


def _needed(number: str) -> float:
    # A decimal mark is half as wide as a digit.
    return _DIGIT_WIDTH * (len(number) - ("." in number or "," in number) / 2)


def _room(text: str) -> float:
    """For a heading of up to three lines, whose unit is not parted."""
    words, bracket, unit = text.partition("[")
    longest = max(*map(len, words.split()), len(bracket + unit), len(text) / 2.2)
    return min(_LETTER_WIDTH * longest + 1.5, _SPANNER_WIDTH)


def _heading(marked: str, columns: int = 1, rows: int = 1, value: float | None = None) -> Heading:
    return Heading(plain(marked), marked.split(LOWERED), columns, rows, value)


def _head(table: Table, stubs: list[Column], values: list[Column], lang: Language) -> list[list[Heading]]:
    """A row for the groups, one for the quantities, and two for what runs across: its name and its values."""
    plan, rows = table.plan, []
    for name in plan.groups.inputs:
        groups = groupby(column.place[name] for column in values)
        rows.append([_heading(group_heading(table, {name: x}, lang), len([*run])) for x, run in groups])
    spans = [
        (name, len([*run])) for (_, name), run in groupby((each.group, each.quantity) for each in values)
    ]
    spanning = bool(plan.across.inputs)
    rows.append([_heading(heading(table, name, lang, spanning=spanning), span) for name, span in spans])
    for name in plan.across.inputs:
        rows.append([_heading(heading(table, name, lang), span) for _, span in spans])
        shown = (shown_input(table, name, column.place[name], lang) for column in values)
        rows.append([_heading(text, value=value) for text, value in shown])
    rows[0][:0] = [_heading(heading(table, stub.quantity, lang), rows=len(rows)) for stub in stubs]
    return rows


def _with_staircase(block: Block, table: Table, lang: Language) -> Block:
    """The cap's cells left blank around one large number, where that cannot be misread."""
    kinds = {(i, j): cell.kind for i, row in enumerate(block.body) for j, cell in enumerate(row)}
    region = {place for place, kind in kinds.items() if kind == "cap"}
    if not region:
        return block
    numbers = [(i, j) for (i, j), kind in kinds.items() if kind == "number" and j >= block.stubs]
    last_number = dict(numbers)  # by row
    # In a staircase, no bearing that is at least as wide and as long as a capped one prints a number.
    is_staircase = not any(last >= j for i, j in region for row, last in last_number.items() if row >= i)
    is_grid = (table.plan.down.inputs, table.plan.across.inputs) == (("width",), ("length",))
    alone = len({column.group for column in block.columns[block.stubs :]}) == 1
    centre = _centre(region) if is_staircase and is_grid and alone else None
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
