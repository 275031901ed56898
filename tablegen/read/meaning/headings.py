"""The labels over a section's columns, and how far a label over a group of them reaches."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from tablegen.read.labels import Label, label
from tablegen.read.meaning.sections import Row
from tablegen.read.meaning.values import is_blank

Facts = dict[str, float | str]  # thickness, width, length, variant
Units = tuple[tuple[str, str], ...]


@dataclass(slots=True)
class Column:
    """A column of values."""

    index: int
    quantity: str | None  # None where each row names its own
    facts: Facts
    units: Units = field(default=(), compare=False)

    @property
    def is_sized(self) -> bool:
        return "width" in self.facts or "length" in self.facts

    @property
    def meaning(self) -> tuple[object, ...]:
        return self.quantity, *self.facts.items()


def heading_of(rows: list[Row], index: int) -> Label:
    """The lowest label over a column that says what it holds, or its texts read as one broken label."""
    own = [row.cells[index].text for row in rows if row.cells[index].column_span == 1]
    joined = label(" ".join(filter(None, own)).replace("- ", ""))
    # A unit alone tells less than a word above it.
    worded = [label(text) for text in reversed(own) if text[:1] not in "[("]
    covering = [label(row.shown[index].text) for row in reversed(rows) if row.shown[index].column_span > 1]
    candidates = [*worded, joined, *covering]
    return next(
        (found for found in candidates if found.dimensions or found.quantities or found.value or found.other),
        joined,
    )


def labels_in(rows: Sequence[Row], columns: Iterable[int]) -> list[Label]:
    """The labels in these columns, lowest first."""
    return [
        label(row.cells[index].text) for row in reversed(rows) for index in columns if row.cells[index].text
    ]


def units_of(labels: Iterable[Label]) -> Units:
    return tuple(unit for found in labels for unit in found.units)


def spread(marks: Mapping[int, float | str], row: Row, columns: list[Column]) -> dict[int, float | str]:
    """The value for each column, from labels in `row` that each head a group of columns."""
    return (_by_pattern(marks, row, columns) or _by_reach(marks, row, columns)) if marks else {}


def _by_pattern(marks: Mapping[int, float | str], row: Row, columns: list[Column]) -> dict[int, float | str]:
    """A label centred over its group may land in any column of it. Equal groups show their own edges."""
    size, rest = divmod(len(columns), len(marks))
    if rest or not size:
        return {}
    groups = dict(
        zip(marks, (columns[start : start + size] for start in range(0, len(columns), size)), strict=True)
    )
    pattern = [column.meaning for column in columns[:size]]
    fits = len(set(pattern)) == size and all(
        [column.meaning for column in group] == pattern
        and group[0].index - row.cells[place].column_span < place <= group[-1].index
        for place, group in groups.items()
    )
    return {column.index: marks[place] for place, group in groups.items() for column in group} if fits else {}


def _by_reach(marks: Mapping[int, float | str], row: Row, columns: list[Column]) -> dict[int, float | str]:
    """A label reaches to the next text, or to where the columns under it begin to repeat."""
    labelled = {id(row.cells[place]): value for place, value in marks.items()}
    reached: dict[int, float | str] = {}
    current, taken = row.cells[0], set[object]()
    for column in columns:
        cell = row.shown[column.index]
        if (not is_blank(cell) and cell is not current) or column.meaning in taken:
            current, taken = cell, set()
        taken.add(column.meaning)
        if id(current) in labelled:
            reached[column.index] = labelled[id(current)]
    return reached
