"""The labels over a section's columns, and how far a label over a group of them reaches."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from tablegen.read.labels import Label, label
from tablegen.read.meaning.sections import Row
from tablegen.read.meaning.values import is_blank, is_rising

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
    def size(self) -> float | None:
        """The width or length that heads it."""
        size = self.facts.get("length", self.facts.get("width"))
        return None if size is None else float(size)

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
    # A corner that names both sides may break at its stroke.
    is_corner = any(text.endswith(("/", "\\")) or text.startswith(("/", "\\")) for text in own)
    candidates = [*([joined] if is_corner else worded), joined, *covering]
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
    if not marks or not columns:
        return {}
    groups = _groups(columns)
    return _by_group(marks, row, groups) or _by_reach(marks, row, groups)


def _groups(columns: list[Column]) -> list[list[Column]]:
    """A group ends where its columns begin to repeat, or its sizes start over."""
    sizes = [size for column in columns if (size := column.size)]
    sign = 1 if is_rising(sizes) else -1
    groups: list[list[Column]] = [[]]
    for column in columns:
        group = groups[-1]
        # Both of the last two, as one may be a misprint.
        last = [size for other in group if (size := other.size)][-2:]
        starts_over = (
            len(last) == 2 and column.size and all(sign * column.size < sign * size for size in last)
        )
        if starts_over or any(other.meaning == column.meaning for other in group):
            groups.append([])
        groups[-1].append(column)
    return groups


def _by_group(
    marks: Mapping[int, float | str], row: Row, groups: list[list[Column]]
) -> dict[int, float | str]:
    """A label centred over its group may land in any column of it."""
    ends = [-1, *(group[-1].index for group in groups)]
    patterns = {tuple(dict.fromkeys(column.quantity for column in group)) for group in groups}
    if (
        len(marks) != len(groups)
        or len(patterns) > 1
        or not all(
            before - row.cells[place].column_span + 1 < place <= end
            for place, (before, end) in zip(marks, pairwise(ends), strict=True)
        )
    ):
        return {}
    return {
        column.index: marks[place] for place, group in zip(marks, groups, strict=True) for column in group
    }


def _by_reach(
    marks: Mapping[int, float | str], row: Row, groups: list[list[Column]]
) -> dict[int, float | str]:
    """A label reaches to the next text, or to the end of its group."""
    labelled = {id(row.cells[place]): value for place, value in marks.items()}
    reached: dict[int, float | str] = {}
    current = row.cells[0]
    for group in groups:
        for column in group:
            cell = row.shown[column.index]
            if not is_blank(cell) or (column is group[0] and group is not groups[0]):
                current = cell
            if id(current) in labelled:
                reached[column.index] = labelled[id(current)]
    return reached
