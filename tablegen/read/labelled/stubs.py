"""Which columns label the rows, and which rows a label governs that is printed only once."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

from tablegen.read.labelled.figures import NUMERIC, Kind, is_blank, is_rising, kind_of, numerals, restarts
from tablegen.read.labelled.model import Label, Row
from tablegen.read.labelled.sections import first_number
from tablegen.read.notation import is_dash
from tablegen.read.raw import RawCell

# Stubs tell the rows apart if this share of them differ. The rest are misprints, or printed twice.
_DISTINCT = 0.9
_MOST_STUBS = 8
# So many rows show what the columns of a long list are.
_SAMPLE = 250

Labels = list[Label | None]


def find_stubs(header: list[Row], rows: list[Row]) -> list[int]:
    """The columns that label the rows."""
    rows = rows[:_SAMPLE]
    width = len((rows or header)[0].cells)
    axis = _first_under_axis(header)
    stubs: dict[int, Labels] = {}
    for position in range(min(width - 1, _MOST_STUBS, width if axis is None else axis)):
        labels = _printed(rows, position)
        in_corner = axis is not None or _is_in_corner(header, position)
        if not (in_corner or _goes_on(stubs, labels, rows, _is_grouped(header, position))):
            break
        # The last column of numbers holds values.
        if (
            stubs
            and not in_corner
            and _is_numeric(labels)
            and not any(Kind.NUMBER in row.kinds[position + 1 :] for row in rows)
        ):
            break
        stubs[position] = labels
    # Among the stubs may stand values that depend on the row alone.
    for position in sorted(stubs, key=lambda p: (not _has_decimals(stubs[p]), -p)):
        rest = {p: labels for p, labels in stubs.items() if p != position}
        before = {p: labels for p, labels in rest.items() if p < position}
        if _is_numeric(stubs[position]) and _varies(stubs[position]) and _tell_apart(rest, rows):
            is_after = _tell_apart(before, rows) and not _is_in_corner(header, position)
            if is_after or _has_decimals(stubs[position]):
                stubs = rest
    # Dashes alone label nothing. They are such values too, and all withheld.
    named = [p for p, labels in stubs.items() if not all(label and is_dash(label.text) for label in labels)]
    return named or list(stubs)


def _first_under_axis(header: list[Row]) -> int | None:
    """Where a row of numbers heads the columns, all to the left of it is the corner."""
    starts = [
        first
        for row in header
        if (first := first_number(row)) < len(row.kinds)
        and sum(kind in NUMERIC for kind in row.kinds) > row.kinds[first:].count(Kind.WORD)
        and (first > 0 or len(header) == 1)
    ]
    if not starts:
        return None
    # A number centred over its group stands to the right of where the group begins.
    first = min(starts)
    for row in header:
        texts = [cell.text for cell in row.cells]
        while first > 1 and texts[first - 1] and texts[first - 1] in texts[first + 1 :]:
            first -= 1
    return first


def _is_in_corner(header: list[Row], position: int) -> bool:
    """Whether a heading joins this column to the first, and leaves most of the table to other headings."""
    return any(position < row.cells[0].column_span <= len(row.cells) / 2 > 1 for row in header if position)


def _is_grouped(header: list[Row], position: int) -> bool:
    """Whether the column is one of a group of like columns."""
    return any(
        row.shown[position] is row.shown[position + 1] is not row.shown[0]
        or (row.cells[position].text and _count_alike(row, position) > 2)
        for row in header[-2:]
    )


def _count_alike(row: Row, position: int) -> int:
    """The headings that are this one, but for its numbers."""
    forms = [numerals(cell.text)[0] for cell in row.cells]
    return forms.count(forms[position])


def _goes_on(stubs: dict[int, Labels], labels: Labels, rows: list[Row], is_grouped: bool) -> bool:
    """Whether the next column is a stub too."""
    if not any(map(any, stubs.values())):
        return True
    kinds = Counter(kind_of(label.cell) for label in labels if label)
    is_told = _tell_apart(stubs, rows)
    if not _is_numeric(labels):
        is_named = kinds[Kind.WORD] + kinds[Kind.FIGURE] > kinds[Kind.FILLER] + kinds[Kind.NUMBER]
        # Sizes and ranges of sizes may be mixed. Tall cells show that they group the rows.
        is_tall = not is_grouped and any(label and label.cell.row_span > 1 for label in labels)
        return (is_named and not is_grouped) if is_told else (is_named or is_tall or not kinds)
    if is_told or is_grouped:
        return False
    texts = [label.text for label in labels if label]
    is_round = not _has_decimals(labels) or len(set(texts)) * 3 <= len(texts) * 2
    return is_round and (_count({**stubs, -1: labels}, rows) > _count(stubs, rows) or len(set(texts)) == 1)


def _is_numeric(labels: Labels) -> bool:
    """Whether the labels are numbers, and no names that hold one, such as 87 V and 87 E."""
    forms = Counter(label.form for label in labels if label and kind_of(label.cell) is Kind.NUMBER)
    return max(forms.values(), default=0) * 3 > sum(map(bool, labels)) * 2


def _varies(labels: Labels) -> bool:
    return all(labels) and len(set(labels)) == len(labels) and len({each.text for each in labels if each}) > 1


def _has_decimals(labels: Labels) -> bool:
    return any(not number.is_integer() for label in labels if label for number in label.numbers[:1]) and any(
        "." in label.text or "," in label.text for label in labels if label
    )


def _count(stubs: dict[int, Labels], rows: list[Row]) -> int:
    """How many rows these columns tell apart."""
    texts = (
        [label and label.text for label in _filled_down(labels[: len(rows)])] for labels in stubs.values()
    )
    return len(set(zip(((row.table, row.bands) for row in rows), *texts, strict=True)))


def _tell_apart(stubs: dict[int, Labels], rows: list[Row]) -> bool:
    return any(map(any, stubs.values())) and _count(stubs, rows) >= _DISTINCT * len(rows)


def _printed(rows: list[Row], position: int) -> Labels:
    """The label that covers each row in this column, or lies on it between the rows."""
    made: dict[int, Label] = {}
    labels: Labels = []
    for row in rows:
        cell = row.shown[position]
        if not is_blank(cell):
            labels.append(
                made.get(id(cell)) or made.setdefault(id(cell), Label((cell.text,), cell, row, position))
            )
        elif lying := [
            o for o in row.source.overlays if (o.row, o.column) == (row.index, row.columns[position])
        ]:
            text = " ".join(overlay.text for overlay in lying)
            doubt = next((overlay.doubt for overlay in lying if overlay.doubt), None)
            labels.append(Label((text,), RawCell(text, box=lying[0].box, doubt=doubt), row, position))
        else:
            labels.append(None)
    return labels


def label_rows(stubs: list[int], rows: list[Row]) -> None:
    """Give each row its labels, from the innermost column outwards."""
    printed = {position: _printed(rows, position) for position in stubs}
    # A column of bullets labels nothing.
    filled = {
        at: labels for at, labels in printed.items() if any(each and each.text != "•" for each in labels)
    }
    # Words that follow the columns which tell the rows apart describe a row, and group none.
    nested: dict[int, Labels] = {}
    for position, labels in filled.items():
        nested[position] = labels
        if all(labels) and _tell_apart(nested, rows[:_SAMPLE]):
            break
    inner: Labels | None = None
    for position in reversed(nested):
        labels = filled[position]
        if inner is None:
            labels = labels if all(labels) else _in_turns(labels)
        else:
            _move_inwards(labels, inner)
            labels = labels if all(labels) else _grouped(labels, inner, rows)
        filled[position] = labels
        if inner is None or len({label.text for label in labels if label}) > 1:
            inner = labels
    if inner and any(beside := [_beside(row, stubs) for row in rows]):
        for row, side in zip(rows, _grouped(beside, inner, rows), strict=True):
            row.bands += (side,) if side else ()
    previous: list[tuple[str, ...]] = []
    for at, row in enumerate(rows):
        own = {position: label for position, labels in filled.items() if (label := labels[at])}
        # A cell that is merged across the stubs is one label.
        for position, label in own.items():
            if label.cell.column_span > 1 and (left := own.get(position - 1)) and left.cell is label.cell:
                own[position] = left
        row.stubs = own
        texts = [label.lines for label in (*row.bands, *own.values())]
        row.turn = rows[at - 1].turn + 1 if at and texts == previous else 0
        previous = texts


def _beside(row: Row, stubs: list[int]) -> Label | None:
    """Words that run up the side of the table, next to a stub that has its own text."""
    for overlay in row.source.overlays:
        cell = RawCell(overlay.text, box=overlay.box)
        if overlay.row == row.index and not overlay.doubt and kind_of(cell) is Kind.WORD:
            for position in stubs:
                if overlay.column == row.columns[position] and not is_blank(row.shown[position]):
                    return Label((overlay.text,), cell, row, position)
    return None


def _move_inwards(outer: Labels, inner: Labels) -> None:
    """A name at the margin of a row that has no other label is that row's own, and governs no group."""
    if any(label and kind_of(label.cell) is Kind.NUMBER for label in outer):
        for at, label in enumerate(outer):
            if (
                label
                and kind_of(label.cell) is Kind.WORD
                and (not (own := inner[at]) or own.cell is label.cell)
            ):
                outer[at], inner[at] = None, label


def _in_turns(labels: Labels) -> Labels:
    """Rows that come in twos or threes share the one label that each group prints."""
    places = [at for at, label in enumerate(labels) if label]
    periods = {after - before for before, after in pairwise(places)}
    if len(places) < 3 or len(periods) > 1 or places[0] >= (period := periods.pop()):
        return labels
    return [labels[places[at // period]] if at // period < len(places) else None for at in range(len(labels))]


def _grouped(labels: Labels, inner: Labels, rows: list[Row]) -> Labels:
    """A label may stand anywhere beside its group of rows, which ends where the inner labels begin again."""
    runs = [next(run)[0] for _, run in groupby(enumerate(inner), key=lambda each: each[1] and each[1].text)]
    texts = [label.text if (label := inner[at]) else "" for at in runs]
    starts = {0, len(labels), *(runs[at] for at in restarts(texts))}
    starts |= {at for at in range(1, len(rows)) if _is_break(rows[at - 1], rows[at], inner[: at + 1])}
    found: Labels = []
    governed: set[str] = set()
    for start, end in pairwise(sorted(starts)):
        group = _one_group(labels[start:end], rows[start:end])
        names = {label.text for label in inner[start:end] if label}
        if not any(group) and found and governed.isdisjoint(names):
            group = [found[-1]] * len(group)
        else:
            governed = set()
        governed |= names
        found += group
    return found


def _is_break(above: Row, row: Row, inner: Labels) -> bool:
    if row.table == above.table:
        return row.bands != above.bands
    return not takes_up(inner[-9:-1], inner[-1])


def takes_up(earlier: Sequence[Label | None], label: Label | None) -> bool:
    """Whether the label goes on where the earlier ones of its column ended."""
    before = [each.numbers[0] for each in earlier if each and len(each.numbers) == 1]
    if not label or len(label.numbers) != 1 or not before:
        return label is not None and all(each.text != label.text for each in earlier if each)
    return label.numbers[0] > before[-1] if is_rising(before) else label.numbers[0] < before[-1]


def _one_group(labels: Labels, rows: list[Row]) -> Labels:
    printed = list({label.text: label for label in labels if label}.values())
    numbers = [label for label in printed if kind_of(label.cell) is Kind.NUMBER and not label.cell.doubt]
    if all(labels) or not printed:
        return labels
    if len(printed) == 1 or (len(numbers) == 1 and len({numerals(each.text)[0] for each in printed}) > 1):
        return [(numbers or printed)[0]] * len(labels)
    if labels[0]:
        return _filled_down(labels)
    if not numbers and len({label.form for label in printed}) == len(printed):
        last = printed[-1]
        return [Label(tuple(label.text for label in printed), last.cell, last.row, last.position)] * len(
            labels
        )
    tables = [len(list(part)) for _, part in groupby(rows, key=lambda row: row.table)]
    if len(tables) == 1:
        return _in_turns(labels)
    cut = tables[0]
    return _one_group(labels[:cut], rows[:cut]) + _one_group(labels[cut:], rows[cut:])


def _filled_down(labels: Labels) -> Labels:
    filled: Labels = []
    for label in labels:
        filled.append(label or (filled[-1] if filled else None))
    return filled
