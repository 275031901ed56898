"""`shifted-run`: a value was left out, so the rest of its row stands one column too far left."""

from collections.abc import Iterator

import numpy as np

from tablegen.lint.grid import Floats
from tablegen.lint.neighbours import is_positive
from tablegen.lint.survey import BRANCH_JUMP, Survey
from tablegen.lint.suspects import Suspicion, set_aside

_SHORTEST_RUN = 3
# Neighbouring rows change alike from one column to the next, to within this share of the change.
_ALIKE = 0.25


def shifted_runs(survey: Survey) -> Iterator[Suspicion]:
    """Only a row that ends before both its neighbours is tried: in a full row, a kink looks the same."""
    grid = survey.grid
    if grid.columns.axis is None or not is_positive(grid.values):
        return
    for row in range(1, len(grid.values) - 1):
        rows = [row, row - 1, row + 1]
        if columns := _shifted(np.log(grid.values[rows]), (grid.steps / grid.values)[rows]):
            # The value that belongs in a cell is printed on its left.
            right = [None, *grid.values[row, columns].tolist()]
            suspects = tuple(
                set_aside(grid, (row, c), value) for c, value in zip(columns, right, strict=False)
            )
            sentence = "shifted_column" if grid.turned else "shifted_row"
            yield Suspicion("shifted-run", "error", grid, suspects, sentence)


def _shifted(logs: Floats, noise: Floats) -> range | None:
    """The columns of the first row whose values belong one column further right."""
    end = int(np.flatnonzero(~np.isnan(logs[0])).max(initial=-1)) + 1
    if end == logs.shape[1] or np.isnan(logs[1:, end]).any():
        return None
    own, above, below = np.diff(logs)
    usual = (above + below) / 2
    slack = _ALIKE * np.abs(usual) + np.abs(above - below) / 2 + np.fmax.reduce(noise[:, 1:])
    for start in range(1, end - _SHORTEST_RUN + 1):
        # One step takes in the missing value, and each later one is that of the next column.
        moved = np.array([usual[start - 1] + usual[start], *usual[start + 1 : end]])
        jumps = abs(own[start - 1] - usual[start - 1]) > max(slack[start - 1], BRANCH_JUMP)
        if jumps and (np.abs(own[start - 1 : end - 1] - moved) <= slack[start:end]).all():
            return range(start, end)
    return None
