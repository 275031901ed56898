"""The cells of tables that are not bearing tables, known by their labels, and paired across two editions."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from tablegen.lint.layout import Block, Sheet
from tablegen.lint.series import Label, Level
from tablegen.read.notation import Number
from tablegen.read.raw import RawCell

# 3,0 m and 3.00 m are one label.
Name = tuple[str, tuple[float, ...]]


class Labelled(NamedTuple):
    sheet: Sheet
    row: int
    column: int
    row_labels: tuple[Label, ...]
    column_labels: tuple[Label, ...]

    @property
    def raw(self) -> RawCell:
        return self.sheet.table.rows[self.row][self.column]

    @property
    def number(self) -> Number | None:
        return self.sheet.numbers.get((self.row, self.column))

    @property
    def content(self) -> float | str:
        return self.number.value if self.number else self.sheet.texts[self.row][self.column]


@dataclass(frozen=True, eq=False)
class Panel:
    """The cells under one header."""

    cells: tuple[Labelled, ...]
    corner: str  # what the rows are
    caption: frozenset[str]  # its words
    conditions: frozenset[float]  # the numbers in labels that hold for every cell, such as one thickness


def find_panels(sheet: Sheet) -> Iterator[Panel]:
    for block in sheet.blocks():
        stubs = _naming_stubs(block)
        columns = [c for c in block.columns if c not in stubs and any(sheet.texts[r][c] for r in block.rows)]
        body = [column for column in columns if column not in block.stub]
        row_levels, same_in_rows = _telling(block.rows, [block.stub_level(column) for column in stubs])
        column_levels, same_in_columns = _telling(body, block.header_levels)
        cells = tuple(
            Labelled(
                sheet,
                row,
                column,
                _labels(row, row_levels),
                _labels(column, column_levels if column in body else block.header_levels),
            )
            for row, column in product(block.rows, columns)
            if sheet.texts[row][column] or sheet.table.rows[row][column].doubt
        )
        constant = same_in_rows + same_in_columns
        caption = " ".join([*sheet.table.above[-1:], *block.titles, *(label.text for label in constant)])
        if cells:
            yield Panel(
                cells,
                corner=block.corner,
                caption=frozenset(re.findall(r"\w+", caption.casefold())),
                conditions=frozenset(number for label in constant for number in label.numbers),
            )


def pair_cells(
    old: Sequence[Panel], new: Sequence[Panel]
) -> Iterator[tuple[Labelled | None, Labelled | None]]:
    """Each cell with its counterpart. A table may have been transposed, split or moved."""
    fits = []
    for (i, before), (j, after) in product(enumerate(old), enumerate(new)):
        if before.conditions and after.conditions and before.conditions != after.conditions:
            continue
        if pairs := _best_pairs(before, after):
            alike = len(before.caption & after.caption) / max(len(before.caption | after.caption), 1)
            fits.append(((alike, _agreeing(pairs) / len(pairs), len(pairs), -abs(i - j)), pairs))
    taken: set[int] = set()
    for _, pairs in sorted(fits, key=lambda fit: fit[0], reverse=True):
        for one, other in pairs:
            if taken.isdisjoint((id(one), id(other))):
                taken |= {id(one), id(other)}
                yield one, other
    yield from ((cell, None) for panel in old for cell in panel.cells if id(cell) not in taken)
    yield from ((None, cell) for panel in new for cell in panel.cells if id(cell) not in taken)


def _naming_stubs(block: Block) -> list[int]:
    """The stub columns that say which row this is. Other numbers there, such as weights, are values."""
    stubs = list(block.stub)
    levels = dict(zip(stubs, block.stub_levels, strict=True))
    worded = [column for column in stubs if column not in block.numeric_columns]
    if worded and len(block.rows) == 1:
        return worded
    axes = {series.labels[0].column for series in block.row_series() if series.axis or not worded}

    def distinct(columns: list[int]) -> int:
        return len({tuple(levels[c][row].text for c in columns) for row in block.rows})

    for column in reversed(block.numeric_columns):
        rest = [other for other in stubs if other != column]
        if (
            column in stubs
            and column not in axes
            and distinct([column]) > 1
            and distinct(rest) == distinct(stubs)
        ):
            stubs = rest
    return stubs


def _telling(positions: Sequence[int], levels: list[Level]) -> tuple[list[Level], list[Label]]:
    """The levels that tell the positions apart, and the labels that they all share."""
    telling = [level for level in levels if len({level[p].text for p in positions}) > 1] or levels[-1:]
    return telling, [level[p] for level in levels if level not in telling for p in positions[:1]]


def _labels(position: int, levels: list[Level]) -> tuple[Label, ...]:
    return tuple(dict.fromkeys(level[position] for level in levels if level[position].text))


def _names(labels: Sequence[Label]) -> tuple[Name, ...]:
    return tuple(sorted((label.pattern, label.numbers) for label in labels))


def _straight(cell: Labelled) -> object:
    return _names(cell.row_labels), _names(cell.column_labels)


def _turned(cell: Labelled) -> object:
    return _names(cell.column_labels), _names(cell.row_labels)


def _pooled(cell: Labelled) -> object:
    return _names(cell.row_labels + cell.column_labels)


def _best_pairs(old: Panel, new: Panel) -> list[tuple[Labelled, Labelled]]:
    choices = [_pairs(old, new, _straight, _straight)]
    # Where rows and columns have the same labels, only the corner shows that they have changed places.
    if len(choices[0]) < len(old.cells) or old.corner != new.corner:
        choices.append(_pairs(old, new, _straight, _turned))
    if all(len({_pooled(cell) for cell in panel.cells}) == len(panel.cells) for panel in (old, new)):
        choices.append(_pairs(old, new, _pooled, _pooled))
    return max(choices, key=lambda pairs: (len(pairs), _agreeing(pairs)))


def _pairs(
    old: Panel, new: Panel, old_key: Callable[[Labelled], object], new_key: Callable[[Labelled], object]
) -> list[tuple[Labelled, Labelled]]:
    before, after = _keyed(old, old_key), _keyed(new, new_key)
    return [(cell, after[key]) for key, cell in before.items() if key in after]


def _keyed(panel: Panel, key: Callable[[Labelled], object]) -> dict[tuple[object, int], Labelled]:
    """Cells with the same labels are paired in their order."""
    seen: Counter[object] = Counter()
    keyed = {}
    for cell in panel.cells:
        seen[name := key(cell)] += 1
        keyed[name, seen[name]] = cell
    return keyed


def _agreeing(pairs: list[tuple[Labelled, Labelled]]) -> int:
    return sum(one.content == other.content for one, other in pairs)
