"""From the labelled values of a document to its cells, and the gaps where something was not understood."""

from collections.abc import Iterable, Sequence
from operator import attrgetter

import polars as pl

from tablegen.cells import SCHEMA, Term
from tablegen.read.labelled.model import Block
from tablegen.read.meaning.caps import StatedCaps
from tablegen.read.meaning.captions import Caption, captions_of
from tablegen.read.meaning.coverage import block_gap, gap_at, is_calculation, loose_numbers
from tablegen.read.meaning.fill import Filled
from tablegen.read.meaning.grids import gather, withhold_slender
from tablegen.read.meaning.inputs import PLAN, SHAPES
from tablegen.read.meaning.roles import Roles
from tablegen.read.meaning.staircase import Grid, settle_staircase
from tablegen.read.meaning.values import Cell
from tablegen.read.meaning.vocabulary import Vocabulary
from tablegen.read.raw import Box, Gap, RawDocument
from tablegen.wording import Message


def interpret(
    document: RawDocument, blocks: Sequence[Block], lines: list[str], terms: Iterable[Term] = ()
) -> tuple[pl.DataFrame, tuple[Gap, ...], tuple[Gap, ...]]:
    """A document's cells, its gaps, and what its design tables hold besides. `lines` are all its words."""
    words = Vocabulary(terms)
    blocks = [block for block in blocks if not is_calculation(block)]
    captions = captions_of(blocks, words)
    read = _read(captions, words)
    # A file of bare grids names no quantity. Of the design values, only the stress depends on both sides.
    if not read and any(block_gap(block, captions[block], words, False) for block in blocks):
        bare = _read(captions, words, assumed="sigma_Rd")
        read = bare if all(filled.names >= set(PLAN) for filled in bare.values()) else {}
    cells: list[Cell] = []
    gaps: list[Gap] = []
    grids: list[Grid] = []
    earlier: list[Cell] = []
    for block, filled in read.items():
        continued = _continue_from(earlier, filled.cells)
        if lacking := [cell for cell in filled.cells if _lacks_thickness(cell, words)]:
            gaps.append(gap_at(lacking[0].row, Message("coverage.no_thickness")))
            filled.cells = [cell for cell in filled.cells if not _lacks_thickness(cell, words)]
        gather(grids, filled)
        withhold_slender(filled.cells)
        earlier = earlier + filled.cells if continued or block.continues else filled.cells
        cells += filled.cells
        gaps += filled.gaps
    stated = StatedCaps(lines)
    for grid in grids:
        settle_staircase(grid, stated)
    among_bearings = any(filled.names & SHAPES for filled in read.values())
    strange = (
        block_gap(block, captions[block], words, among_bearings) for block in blocks if block not in read
    )
    gaps += [*filter(None, strange), *loose_numbers(document, among_bearings)]
    gaps.sort(key=lambda gap: (gap.page or 0, gap.line or 0))
    aside: dict[Message, Gap] = {}
    for filled in read.values():
        for each in filled.roles.aside:
            aside.setdefault(each.message, each)
    return _frame(cells), tuple(gaps), tuple(aside.values())


def _read(
    captions: dict[Block, Caption], words: Vocabulary, assumed: str | None = None
) -> dict[Block, Filled]:
    """The blocks that hold design values."""
    read: dict[Block, Filled] = {}
    previous: Filled | None = None
    for block, own in captions.items():
        caption = _inherited(block, own, previous.roles if previous else None) if block.rows else None
        if caption is None:
            continue
        # A grid that names no quantity holds that of the grid before it.
        sized = {each.quantity for each in (previous.outputs if previous else ()) if each.facts.keys() & PLAN}
        filled = Filled(Roles(block, caption, words), sized.pop() if len(sized) == 1 else assumed)
        if filled.is_understood:
            read[block], previous = filled, filled
    return read


def _inherited(block: Block, own: Caption, previous: Roles | None) -> Caption | None:
    """The caption with what still holds of the one before. None if the rows only happen to fit."""
    if previous is None:
        return own
    earlier = previous.caption
    is_retitled = not block.borrowed and any(sense.quantities or sense.other for sense in own.senses[:1])
    if block.continues is previous.block and own.facts.items() <= earlier.facts.items() and not is_retitled:
        return earlier
    # A heading that names the variant governs the rest of its page.
    is_near = block.borrowed or previous.block.source.page == block.source.page
    facts = {
        name: value for name, value in earlier.facts.items() if name == "variant" and is_near
    } | own.facts
    if not block.borrowed:
        return Caption(own.senses, facts)
    is_labelled = any(row.bands or len(row.stubs) > 1 for row in block.rows) or block.continues
    if any(sense.other and sense.thicknesses for sense in own.senses) or not (own.facts or is_labelled):
        return None
    return Caption((*own.senses[:1], *earlier.senses), facts)


def _lacks_thickness(cell: Cell, words: Vocabulary) -> bool:
    return cell.thickness is None and (cell.quantity not in words.terms or bool(cell.width or cell.diameter))


def _continue_from(earlier: list[Cell], cells: list[Cell]) -> bool:
    """Give a table that only adds sizes to the one before it that one's thickness, variant and conditions."""
    if not earlier or not cells or any(cell.thickness or not (cell.width or cell.diameter) for cell in cells):
        return False
    last = earlier[-1]
    before, now = _sizes(earlier), _sizes(cells)
    same_axis = any({size[axis] for size in now} <= {size[axis] for size in before} for axis in (1, 2))
    if before & now or not same_axis or len({(cell.thickness, cell.variant) for cell in earlier}) > 1:
        return False
    conditions = {cell.quantity: cell.conditions for cell in earlier}
    for cell in cells:
        cell.thickness, cell.variant = last.thickness, cell.variant or last.variant
        cell.conditions = cell.conditions or conditions.get(cell.quantity)
    return True


def _sizes(cells: list[Cell]) -> set[tuple[str, float | None, float | None]]:
    """What the cells tabulate. A grid that goes on with further lengths repeats its rotations."""
    sizes = {(cell.quantity, cell.width or cell.diameter, cell.length) for cell in cells}
    return {size for size in sizes if size[2]} or sizes


def _frame(cells: list[Cell]) -> pl.DataFrame:
    raws = [cell.row.cells[cell.position] for cell in cells]
    paths = {
        "table": "row.table",
        "row": "row.index",
        "origin": "row.source.origin",
        "page": "row.source.page",
    }
    columns: dict[str, list[object]] = {
        "printed": [cell.number.value if cell.number else None for cell in cells],
        "decimals": [cell.number.decimals if cell.number else None for cell in cells],
        "column": [cell.row.columns[cell.position] for cell in cells],
        **{name: list(map(attrgetter(name), raws)) for name in ("text", "line", "address")},
        **{name: [raw.box[at] if raw.box else None for raw in raws] for at, name in enumerate(Box._fields)},
    }
    for name in SCHEMA.keys() - columns.keys():
        columns[name] = list(map(attrgetter(paths.get(name, name)), cells))
    return pl.DataFrame({name: columns[name] for name in SCHEMA}, schema=SCHEMA)
