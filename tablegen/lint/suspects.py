"""What a rule reports."""

from dataclasses import dataclass
from typing import NamedTuple

from tablegen.findings.report import Severity
from tablegen.lint.grid import Grid, Index

# No rounding, kink or jump between two branches of a formula comes near this share.
LARGE = 0.05


class Suspect(NamedTuple):
    at: Index
    suggested: float | None  # what the rest of the table implies


@dataclass(frozen=True)
class Suspicion:
    """One cause, in one grid."""

    rule: str
    severity: Severity
    grid: Grid
    suspects: tuple[Suspect, ...]
    sentence: str  # a name in the wording's [lint] section
    witness: tuple[Grid, Index] | None = None  # the cell elsewhere that the sentence cites


def set_aside(grid: Grid, index: Index, suggested: float | None) -> Suspect:
    """Take a value out of the grid, so that no later rule blames it again or its neighbours for it."""
    grid.values[index] = float("nan")
    return Suspect(index, suggested)
