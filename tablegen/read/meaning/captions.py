"""What the lines above a table say about all of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from tablegen.read.labels import Label, label, to_float

# Farther above a table, text belongs to something else.
_CAPTION_LINES = 6
# A footnote about strips may come before the caption of a table that has none.
_TITLE_LINES = 2
# Over a table of widths and lengths, one size on its own is the thickness: "S 65, 10 mm".
_BARE_THICKNESS = re.compile(r"(?:\D{1,40}\d{0,4}(?:,| [-–]) )?(\d\d?(?:[.,]\d)?) ?mm")


@dataclass(frozen=True, slots=True)
class Caption:
    labels: tuple[Label, ...]  # nearest first
    thickness: float | None
    variant: str | None
    strip: bool


def read_caption(lines: Sequence[str]) -> Caption:
    """The caption in `lines`, whose last is nearest to the table. The nearest statement counts."""
    labels = tuple(found for line in reversed(lines[-_CAPTION_LINES:]) if not (found := label(line)).aside)
    thicknesses = next((found.thicknesses for found in labels if found.thicknesses), ())
    if not thicknesses and lines and (bare := _BARE_THICKNESS.fullmatch(lines[-1])):
        thicknesses = (to_float(bare[1]),)
    variants = next((found.variants for found in labels if found.variants), ())
    return Caption(
        labels,
        thickness=thicknesses[0] if len(thicknesses) == 1 and thicknesses[0] > 0 else None,
        variant=variants[0] if len(variants) == 1 else None,
        strip=any(found.strip for found in labels[:_TITLE_LINES]),
    )
