"""What the lines above a table say about all of it."""

from collections.abc import Sequence
from dataclasses import dataclass

from tablegen.read.labels import Label, label

# Farther above a table, text belongs to something else.
_CAPTION_LINES = 6
# A footnote about strips may come before the caption of a table that has none.
_TITLE_LINES = 2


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
    variants = next((found.variants for found in labels if found.variants), ())
    return Caption(
        labels,
        thickness=thicknesses[0] if len(thicknesses) == 1 and thicknesses[0] > 0 else None,
        variant=variants[0] if len(variants) == 1 else None,
        strip=any(found.strip for found in labels[:_TITLE_LINES]),
    )
