"""Columns from the way that text lines up."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from statistics import median

from tablegen.read.pages.words import Text

# Columns that never share a line are one if they are closer than this share of the usual distance.
SAME_COLUMN = 0.75
# Em. Edges that differ by less are flush; one figure more moves a centred number further.
FLUSH = 0.15


@dataclass(slots=True)
class Column:
    x0: float
    x1: float
    members: dict[int, Text]  # by the number of their line

    @property
    def x(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def has_numbers(self) -> bool:
        return any(phrase.value and any(map(str.isdigit, phrase.text)) for phrase in self.members.values())

    @property
    def first_value(self) -> float:
        """The number of the first line that has a value here."""
        return min((number for number, phrase in self.members.items() if phrase.value), default=inf)


def columns(rows: list[list[Text]], headers: Sequence[list[Text]] = ()) -> list[Column]:
    """Columns from left to right. The fullest lines set them, so text that spans several joins none.

    `headers` are lines above the rows; they only show which columns are distinct.
    """
    found: list[Column] = []
    for number in sorted(range(len(rows)), key=lambda n: -len(rows[n])):
        starts, ends = [column.x0 for column in found], [column.x1 for column in found]
        new: list[Column] = []
        for phrase in rows[number]:
            first, stop = bisect_right(ends, phrase.x0), bisect_left(starts, phrase.x1)
            if stop - first == 1:
                _add(found[first], number, phrase)
            elif stop == first and new and phrase.x0 < new[-1].x1:
                _add(new[-1], number, phrase)
            elif stop == first:
                new.append(Column(phrase.x0, phrase.x1, {number: phrase}))
        if new:
            found = sorted(found + new, key=lambda column: column.x0)
    for number, header in enumerate(headers, -len(headers)):
        for phrase in header:
            if under := touched(found, phrase):
                found[min(under, key=lambda n: abs(found[n].x - phrase.x))].members[number] = phrase
    return _reunited(_under_flush_headings(found))


def _add(column: Column, number: int, phrase: Text) -> None:
    column.members[number] = phrase
    if phrase.x0 < column.x0:
        column.x0 = phrase.x0
    if phrase.x1 > column.x1:
        column.x1 = phrase.x1


def _under_flush_headings(found: list[Column]) -> list[Column]:
    """In wide columns a heading may be nearer to its neighbour's numbers than to its own, which are flush."""
    alone = [max(column.members) == 0 for column in found]
    if sum(alone) < 3:
        return found
    side = _flush_side(found) or _side_by_ends(found, alone)
    pairs = [
        n
        for n in range(len(found))
        if alone[n] and 0 <= n + side < len(found) and 0 not in found[n + side].members
    ]
    if len(pairs) < 3:
        return found
    for n in pairs:
        column = found[n + side]
        column.x0, column.x1 = min(column.x0, found[n].x0), max(column.x1, found[n].x1)
        column.members |= found[n].members
    return [column for n, column in enumerate(found) if n not in pairs]


def _flush_side(found: list[Column]) -> int:
    """1 if the numbers are flush right, -1 if flush left, and 0 if they are centred or do not show it."""
    votes = 0
    for column in found:
        numbers = [phrase for number, phrase in column.members.items() if number > 0 and not phrase.mark]
        for upper, lower in pairwise(numbers):
            slack = FLUSH * upper.size
            votes += (abs(upper.x1 - lower.x1) < slack) - (abs(upper.x0 - lower.x0) < slack)
    return (votes > 0) - (votes < 0)


def _side_by_ends(found: list[Column], alone: list[bool]) -> int:
    """Where all numbers are equally long: whether decimals come before the first size, or after the last."""
    first = next((n for n, column in enumerate(found) if alone[n] and column.has_numbers), 0)
    before = found[first - 1].members
    if first and min(before) > 0 and not any(phrase.text.isdecimal() for phrase in before.values()):
        return -1
    return int(alone[0] or not alone[-1])


def _reunited(found: list[Column]) -> list[Column]:
    """A centred heading or dash can miss its right-aligned numbers altogether."""
    while len(found) > 2:
        apart = [pair for pair in pairwise(found) if pair[0].members.keys().isdisjoint(pair[1].members)]
        reach = SAME_COLUMN * _usual_distance(found) if apart else 0
        halves = [
            (a, b)
            for a, b in apart
            if (b.x - a.x < reach or not (a.has_numbers and b.has_numbers))
            and not (min(a.members) < 0 and min(b.members) < 0 and not (a.has_numbers and b.has_numbers))
        ]
        if not halves:
            break
        # A first column that has only a heading is the thickness's, if the labels can have another.
        left, right = min(
            halves,
            key=lambda pair: (pair[0] is found[0] and not pair[0].has_numbers, pair[1].x - pair[0].x),
        )
        left.x1 = max(left.x1, right.x1)
        left.members |= right.members
        found = [column for column in found if column is not right]
    return found


def _usual_distance(found: list[Column]) -> float:
    """The distance between neighbours on the fullest line."""
    rows: dict[int, list[float]] = {}
    for column in found:
        for number in column.members:
            rows.setdefault(number, []).append(column.x)
    fullest = max(rows.values(), key=len)
    return median(b - a for a, b in pairwise(fullest)) if len(fullest) > 1 else 0.0


def touched(found: list[Column], phrase: Text) -> list[int]:
    """The columns whose text lies above or below the phrase."""
    return [n for n, column in enumerate(found) if column.x0 < phrase.x1 and phrase.x0 < column.x1]
