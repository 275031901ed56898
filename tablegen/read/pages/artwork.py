"""What a page shows by other means than glyphs: pictures, outlines, stamps.

They are all looked at in one way. The page is drawn without its text, and what is left is searched for marks
of a letter's size. Photographs, logos and sketches have none that stand as in a table, and cost no more.
"""

from tablegen.read.pages.content import Content, around, overlap
from tablegen.read.pages.lettering import LOWEST
from tablegen.read.pages.painting import Painting
from tablegen.read.pages.pdfium import Page
from tablegen.read.pages.proofs import Proof, without
from tablegen.read.raw import Box

# Points. The greatest height of a figure that is looked for.
HIGHEST = 25.0
# Points. Artwork this close to a table may be a part of it.
BESIDE = 100.0
# Elsewhere, this many shapes of a letter's size may be outlined text, and a picture this long may hold some.
OUTLINES, SMALLEST_PICTURE = 8, 50.0
# Points. This much of the surroundings shows what a mark stands on.
SURROUNDINGS = 12.0


def artwork_marks(page: Page, content: Content, painting: Painting, tables: list[Box]) -> list[Box]:
    """The marks that could be letters or figures, and are no glyphs."""
    areas = _worth_a_look(content, tables)
    if not areas:
        return []
    from tablegen.read.pages.marks import grey_of, letter_marks  # loads numpy

    proof = Proof(page, padded(around(areas), SURROUNDINGS))
    with without(painting.texts):
        grey = grey_of(proof.pixels(), proof.size)
    areas = [Box(*proof.within(area)) for area in areas]
    return [
        proof.on_page(mark) for mark in letter_marks(grey, areas, LOWEST * proof.scale, HIGHEST * proof.scale)
    ]


def padded(box: Box, margin: float) -> Box:
    return Box(box.x0 - margin, box.top - margin, box.x1 + margin, box.bottom + margin)


def _worth_a_look(content: Content, tables: list[Box]) -> list[Box]:
    sheet = Box(0, 0, content.width, content.height)
    near = [padded(table, BESIDE) for table in tables]
    shapes = [box for box in content.drawings if min(box.x1 - box.x0, box.bottom - box.top) <= HIGHEST]
    if len(shapes) < OUTLINES:
        shapes = [box for box in shapes if any(overlap(box, table) for table in tables)]
    pictures = [
        box
        for box in content.pictures
        if max(box.x1 - box.x0, box.bottom - box.top) >= SMALLEST_PICTURE
        or len(content.pictures) >= OUTLINES
        or any(overlap(box, table) for table in near)
    ]
    return [box for box in shapes + pictures if overlap(box, sheet)]
