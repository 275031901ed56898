"""What the lines above a table say about all of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from tablegen.read.labelled.model import Block
from tablegen.read.labels import Sense, to_float
from tablegen.read.meaning.inputs import Facts, facts_in
from tablegen.read.meaning.vocabulary import Vocabulary

# Farther above a table, text belongs to something else.
_CAPTION_LINES = 6
# A footnote or an example may come before these, so only they speak of strips, or state a rotation.
TITLE_LINES = 2
# Over a table of widths and lengths, one size on its own is the thickness: "S 65, 10 mm".
_BARE_THICKNESS = re.compile(r"(?:\D{1,40}\d{0,4}(?:,| [-–]) )?(\d\d?(?:[.,]\d)?) ?mm")


@dataclass(frozen=True, slots=True)
class Caption:
    senses: tuple[Sense, ...]  # nearest first
    facts: Facts

    @property
    def strip(self) -> bool:
        return any(sense.strip for sense in self.senses[:TITLE_LINES])


def read_caption(lines: Sequence[str], words: Vocabulary) -> Caption:
    """The caption in `lines`, whose last is nearest to the table. The nearest statement counts."""
    # Unlike a heading, a caption holds all manner of words, such as the product's name.
    senses = tuple(
        replace(sense, quantities=sense.suggested, foreign=False) if sense.suggested else sense
        for line in reversed(lines[-_CAPTION_LINES:])
        if not (sense := words(line)).aside
    )
    facts = facts_in(senses[:TITLE_LINES])
    for name, field in (("thickness", "thicknesses"), ("variant", "variants")):
        facts.pop(name, None)
        stated: Sequence[object] = next((found for sense in senses if (found := getattr(sense, field))), ())
        if not stated and name == "thickness" and lines and (bare := _BARE_THICKNESS.fullmatch(lines[-1])):
            stated = (to_float(bare[1]),)
        if len(stated) == 1 and stated[0]:
            facts[name] = stated[0]
    return Caption(senses, facts)


def captions_of(blocks: Sequence[Block], words: Vocabulary) -> dict[Block, Caption]:
    """Each block's caption, which may stand below it, or at the foot of the page before."""
    captions = {block: read_caption(block.above, words) for block in blocks}

    def thickness(lines: Sequence[str]) -> object:
        return read_caption(lines, words).facts.get("thickness")

    def has_thickness(block: Block) -> bool:
        heads = [words(cell.text) for row in block.header for cell in row.cells if cell.text]
        in_header = any(sense.thicknesses or "thickness" in sense.dimensions for sense in heads)
        return in_header or "thickness" in captions[block].facts

    grids = [block for block in blocks if block.rows and block.axes and not block.borrowed]
    # If captions stood above, the first grid would have one there, and the last none below it.
    if grids and not has_thickness(grids[0]) and all(thickness(grid.below[:TITLE_LINES]) for grid in grids):
        return captions | {grid: read_caption(grid.below[:TITLE_LINES][::-1], words) for grid in grids}
    for previous, grid in pairwise(grids):
        is_on_next_page = grid.header[0].source.page == previous.source.page + 1
        # A footer would repeat the last thickness.
        is_new = thickness(previous.below) not in (None, captions[previous].facts.get("thickness"))
        if is_on_next_page and is_new and not has_thickness(grid):
            captions[grid] = read_caption(previous.below + grid.above[-TITLE_LINES:], words)
    return captions
