"""The labels over each column, and how far a label reaches where no merged cell shows it."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from tablegen.read.labelled.figures import NUMERIC, Kind, is_blank, kind_of, restarts
from tablegen.read.labelled.model import Column, Label, Row

# These keep no merged cells: a label over several columns stands in the first of them.
_UNMERGED = ("csv", "text", "markdown")

Paths = dict[int, list[Label]]


def label_columns(header: list[Row], stubs: Sequence[int], values: Sequence[int]) -> dict[int, Column]:
    made: dict[int, Label] = {}
    for row in header:
        made |= {id(row.cells[position]): row.label(position) for position in row.filled()}
    paths: Paths = {position: [] for position in sorted([*stubs, *values])}
    for row in reversed(header):
        own = {p: made[id(row.shown[p])] for p in paths if id(row.shown[p]) in made}
        marks = {p: label for p, label in own.items() if p in values and label.row is row}
        free = [p for p in values if p in marks or p not in own]
        if marks and len(marks) < len(free):
            own |= _spread(marks, free, paths, row) or _under_scale(marks, free, header, row)
        for position, label in own.items():
            if label not in paths[position]:
                paths[position].insert(0, label)
    reach = [label for path in paths.values() for label in path]
    shared = {label for label, same in groupby(sorted(reach, key=id)) if len(list(same)) > 1}
    return {position: Column(position, _joined(path, shared)) for position, path in paths.items()}


def _spread(marks: dict[int, Label], free: list[int], paths: Paths, row: Row) -> dict[int, Label]:
    """The label for each column, from `marks` that may each head a group of them."""
    groups = _groups(free, paths)
    labels = list(dict.fromkeys(marks.values()))
    inside = [list(dict.fromkeys(marks[p] for p in group if p in marks)) for group in groups]
    # A label centred over its group may land in any column of it.
    if len(groups) > 1 and len(labels) == len(groups) and all(len(found) == 1 for found in inside):
        return {position: found[0] for group, found in zip(groups, inside, strict=True) for position in group}
    is_unmerged = row.source.origin in _UNMERGED or all(label.cell.column_span == 1 for label in labels)
    scale = [position for position in free if paths[position] and _is_on_scale(position, paths)]
    if len(labels) == 1 and (set(marks) <= set(scale) or _repeats_under(marks, groups)):
        return dict.fromkeys(scale or free, labels[0])
    starts_at_left = row.source.origin in (*_UNMERGED, "xlsx") and free[0] in marks
    reached: dict[int, Label] = {}
    for group in groups:
        current = None
        for position in group:
            current = marks.get(position, current)
            # The heading of a column beside a scale is not the scale's.
            if current and position in scale and current.position not in scale and len(groups) == 1:
                current = None
            is_under = position in scale or (starts_at_left and bool(paths[position]))
            if current and is_unmerged and is_under and is_blank(row.shown[position]):
                reached[position] = current
    return reached


def _under_scale(marks: dict[int, Label], free: list[int], header: list[Row], row: Row) -> dict[int, Label]:
    """One heading under the first number of a scale was merged across all of them."""
    if row.source.origin not in _UNMERGED or len(marks) > 1 or row is not header[-1]:
        return {}
    for above in header[:-1]:
        scale = [position for position in free if above.kinds[position] is Kind.NUMBER]
        if len(scale) > 2 and scale[0] in marks:
            return dict.fromkeys(scale, marks[scale[0]])
    return {}


def _repeats_under(marks: dict[int, Label], groups: list[list[int]]) -> bool:
    """Whether one label stands over several like groups."""
    return len(groups) > 1 and len({len(group) for group in groups}) == 1 and marks[min(marks)].numbers == ()


def _is_on_scale(position: int, paths: Paths) -> bool:
    """Whether the column's label is a number, or differs from another's only in a number."""
    label = paths[position][0]
    others = (path[0] for path in paths.values() if path and path[0] is not label)
    return kind_of(label.cell) in NUMERIC or (
        bool(label.numbers) and any(other.form == label.form and other.text != label.text for other in others)
    )


def _groups(positions: list[int], paths: Paths) -> list[list[int]]:
    """A group ends where the labels found so far begin to repeat, or their numbers start over."""
    runs = [list(run) for _, run in groupby(positions, key=lambda p: id(paths[p][0]) if paths[p] else p)]
    texts = [paths[run[0]][0].text if paths[run[0]] else "" for run in runs]
    starts = [0, *restarts(texts), len(runs)]
    return [[position for run in runs[start:end] for position in run] for start, end in pairwise(starts)]


def _joined(path: list[Label], shared: set[Label]) -> tuple[Label, ...]:
    """The path with the lines of a wrapped heading as one label."""
    joined: list[Label] = []
    wraps = False
    for label in path:
        # Beside a row of numbers, a text may name that row.
        is_line = label not in shared and (Kind.NUMBER not in label.row.kinds or label.text[:1] in "[(")
        if is_line and wraps:
            label = Label((*joined.pop().lines, *label.lines), label.cell, label.row, label.position)
        joined.append(label)
        wraps = is_line
    return tuple(joined)
