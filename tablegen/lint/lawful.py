"""In a bearing datasheet, the law that the document's other values follow clears a cell, or accuses it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

import polars as pl

from tablegen.errors import ReadError
from tablegen.findings.report import Severity
from tablegen.fit.fitter import fit_document
from tablegen.lint.findings import spot_of
from tablegen.lint.grid import Grid, Spot
from tablegen.lint.survey import BRANCH_JUMP
from tablegen.lint.suspects import LARGE, Suspect, Suspicion, set_aside
from tablegen.read.document import Document

# A law accuses a cell only if it gives this share of the quantity's values exactly.
_NEARLY_ALL = 0.95


def held_to_the_law(
    suspicions: list[Suspicion], grids: Sequence[Grid], document: Document
) -> list[Suspicion]:
    try:
        cells = fit_document(document).cells.drop_nulls("printed")
    except ReadError:  # no bearing tables
        return suspicions
    explained = pl.col("status") == "explained"
    lawful = set(cells.filter(explained).select("table", "row", "column").rows())
    trusted = explained.mean().over("variant", pl.col("quantity") == "alpha") >= _NEARLY_ALL
    odd = cells.filter(trusted, status="unexplained").drop_nulls("expected")
    expected = {
        (t, r, c): value for t, r, c, value in odd.select("table", "row", "column", "expected").rows()
    }
    kept = list(_uncleared(suspicions, lawful, expected))
    named = {spot_of(each.grid, suspect.at) for each in kept for suspect in each.suspects}
    accused = (each for grid in grids for each in _off_law(grid, expected))
    return kept + [each for each in accused if each.grid.spot(each.suspects[0].at) not in named]


def _uncleared(
    suspicions: list[Suspicion], lawful: set[Spot], expected: Mapping[Spot, float]
) -> Iterator[Suspicion]:
    for each in suspicions:
        rest = tuple(suspect for suspect in each.suspects if spot_of(each.grid, suspect.at) not in lawful)
        if len(rest) == len(each.suspects):
            yield each
        elif each.sentence == "asymmetry_undecided" and rest:
            (at, _), (right,) = rest[0], {suspect.at for suspect in each.suspects} - {rest[0].at}
            suspect = Suspect(at, expected.get(each.grid.spot(at)))
            yield replace(each, suspects=(suspect,), sentence="asymmetry", witness=(each.grid, right))
        # A steep law that runs into its cap within a few cells bends like a misprint, and a column of
        # rotations can pass for an axis.
        elif each.rule not in {"spike", "axis-order"}:
            yield each
        elif rest and each.rule == "spike":
            yield replace(each, suspects=rest, sentence="run" if len(rest) > 1 else "spike")


def _off_law(grid: Grid, expected: Mapping[Spot, float]) -> Iterator[Suspicion]:
    """Single cells only. Several together, or a low one at the edge, may be where a further limit governs."""
    height, width = grid.values.shape
    odd = {at for at in product(range(height), range(width)) if grid.spot(at) in expected} if expected else ()
    for row, column in sorted(odd):
        at = row, column
        right = expected[grid.spot(at)]
        excess = grid.values[at] - right
        alone = sum(abs(row - other[0]) + abs(column - other[1]) <= 1 for other in odd) == 1
        inner = 0 < row < height - 1 and (0 < column < width - 1 or width <= 3)
        clear = abs(excess) > max(1.5 * grid.steps[at], BRANCH_JUMP * right)
        if alone and clear and (excess > 0 or inner):
            severity: Severity = "error" if abs(excess) >= LARGE * right else "warning"
            yield Suspicion("off-law", severity, grid, (set_aside(grid, at, right),), "off_law")
