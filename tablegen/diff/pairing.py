"""The values of two editions, paired by their labels. A table may have been transposed, split or moved."""

import re
from collections import Counter
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from tablegen.findings.shown import Shown, readings, show
from tablegen.read.labelled.model import Block, Label


class Cell(NamedTuple):
    shown: Shown
    row: tuple[Label, ...]
    column: tuple[Label, ...]


Pair = tuple[Cell | None, Cell | None]


class Panel:
    """A block's cells that are not `known` by their size, under each key that another edition may use."""

    def __init__(self, block: Block, known: Container[tuple[int, int, int]]) -> None:
        rows, same_in_rows = _telling([row.labels for row in block.rows])
        columns, same_in_columns = _telling([column.labels for column in block.columns])
        placed = zip(block.values, readings(block.values), product(rows, columns), strict=True)
        self.cells = [
            Cell(show(value, number), *labels)
            for value, number, labels in placed
            if value.state != "blank" and value.place not in known
        ]
        constant = same_in_rows + same_in_columns
        self.corner = [label.text for stub in block.stubs for label in stub.labels]
        self.words = set(
            re.findall(r"\w+", " ".join([block.caption, *(each.text for each in constant)]).casefold())
        )
        # Such as one thickness, for the whole table.
        self.conditions = {number for label in constant for number in label.numbers}
        names = {labels: _names(labels) for labels in rows + columns}
        keys = [(names[cell.row], names[cell.column]) for cell in self.cells]
        self.straight, self.turned = self._keyed(keys), self._keyed(key[::-1] for key in keys)
        pooled = [tuple(sorted(row + column)) for row, column in keys]
        self.pooled = self._keyed(pooled) if len(set(pooled)) == len(pooled) else {}

    def _keyed(self, keys: Iterable[Hashable]) -> dict[Hashable, Cell]:
        """Cells with the same labels are paired in their order."""
        seen: Counter[Hashable] = Counter()
        keyed: dict[Hashable, Cell] = {}
        for key, cell in zip(keys, self.cells, strict=True):
            seen[key] += 1
            keyed[key, seen[key]] = cell
        return keyed


def pair_cells(old: Sequence[Panel], new: Sequence[Panel]) -> Iterator[Pair]:
    fits = []
    for (i, before), (j, after) in product(enumerate(old), enumerate(new)):
        if before.conditions and after.conditions and before.conditions != after.conditions:
            continue
        if pairs := _best_pairs(before, after):
            alike = len(before.words & after.words) / max(len(before.words | after.words), 1)
            fits.append(((alike, _agreeing(pairs) / len(pairs), len(pairs), -abs(i - j)), pairs))
    taken: set[int] = set()
    for _, pairs in sorted(fits, key=lambda fit: fit[0], reverse=True):
        for one, other in pairs:
            if taken.isdisjoint((id(one), id(other))):
                taken |= {id(one), id(other)}
                yield one, other
    yield from ((cell, None) for panel in old for cell in panel.cells if id(cell) not in taken)
    yield from ((None, cell) for panel in new for cell in panel.cells if id(cell) not in taken)


def _telling(paths: Sequence[tuple[Label, ...]]) -> tuple[list[tuple[Label, ...]], list[Label]]:
    """Each path without the labels that all of them share, and those labels. A lone path keeps its last."""
    shared = set.intersection(*({label.text for label in path} for path in paths)) if paths else set()
    telling = [tuple(label for label in path if label.text not in shared) or path[-1:] for path in paths]
    return telling, [label for path in paths[:1] for label in path if label not in telling[0]]


def _names(labels: Sequence[Label]) -> tuple[tuple[str, tuple[float, ...]], ...]:
    """3,0 m and 3.00 m are one label."""
    return tuple(sorted(("".join(label.form.casefold().split()), label.numbers) for label in labels))


def _best_pairs(old: Panel, new: Panel) -> list[tuple[Cell, Cell]]:
    ways = [(old.straight, new.straight), (old.pooled, new.pooled)]
    # Where rows and columns have the same labels, only the corner shows that they have changed places.
    if old.straight.keys() - new.straight.keys() or old.corner != new.corner:
        ways.append((old.straight, new.turned))
    choices = ([(cell, after[key]) for key, cell in before.items() if key in after] for before, after in ways)
    return max(choices, key=lambda pairs: (len(pairs), _agreeing(pairs)))


def _agreeing(pairs: list[tuple[Cell, Cell]]) -> int:
    return sum(one.shown.claim == other.shown.claim for one, other in pairs)
