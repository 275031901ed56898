"""A page's lines, joined from the pieces they are drawn in, and the networks they form."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from math import inf
from operator import itemgetter
from typing import NamedTuple, TypeVar

from tablegen.read.raw import Box

# Points, as line widths do not follow the font. Pieces this close side by side are one line.
SNAP = 1.2
# Points. Dashes and the borders of neighbouring cells are joined across this gap.
JOIN = 3.0
# Points. Shorter strokes are ticks, dots or parts of letters.
SHORTEST = 5.0

Item = TypeVar("Item")


class Rule(NamedTuple):
    at: float  # y of a level rule, x of a plumb one
    start: float
    end: float


@dataclass(slots=True)
class Ruling:
    """Rules in order of position."""

    level: list[Rule]
    plumb: list[Rule]

    @classmethod
    def of(cls, pieces: Iterable[Box]) -> "Ruling":
        level, plumb = [], []
        for x0, top, x1, bottom in pieces:
            if x1 - x0 >= bottom - top:
                level.append(((top + bottom) / 2, x0, x1))
            if x1 - x0 <= bottom - top + SNAP:  # a dot can belong to either
                plumb.append(((x0 + x1) / 2, top, bottom))
        return cls(_joined(level), _joined(plumb))

    def turned(self, turn: int) -> "Ruling":
        """In the frame of text that is turned by `turn`."""
        level, plumb = self.level, self.plumb
        for _ in range(turn % 4):
            level, plumb = (
                sorted(Rule(-x, *ys) for x, *ys in plumb),
                [Rule(y, -x1, -x0) for y, x0, x1 in level],
            )
        return Ruling(level, sorted(plumb))

    @property
    def box(self) -> Box:
        xs = [x for rule in self.level for x in rule[1:]] + [rule.at for rule in self.plumb]
        ys = [y for rule in self.plumb for y in rule[1:]] + [rule.at for rule in self.level]
        return Box(min(xs), min(ys), max(xs), max(ys))

    def parts(self, x0: float, x1: float, y: float) -> bool:
        """Whether a plumb rule stands between x0 and x1 at this height."""
        near = between(self.plumb, x0, x1)
        return bool(near) and any(rule.start <= y <= rule.end for rule in near)

    def within(self, box: Box) -> "Ruling":
        x0, top, x1, bottom = box
        return Ruling(
            [r for r in between(self.level, top - JOIN, bottom + JOIN) if r.start < x1 and r.end > x0],
            [r for r in between(self.plumb, x0 - JOIN, x1 + JOIN) if r.start < bottom and r.end > top],
        )

    def networks(self) -> list["Ruling"]:
        """The sets of rules that touch one another."""
        count = len(self.level)
        numbers = {rule: count + n for n, rule in enumerate(self.plumb)}
        links = (
            (n, numbers[rule])
            for n, (y, x0, x1) in enumerate(self.level)
            for rule in between(self.plumb, x0 - JOIN, x1 + JOIN)
            if rule.start - JOIN <= y <= rule.end + JOIN
        )
        return [
            Ruling(
                [self.level[n] for n in group if n < count],
                [self.plumb[n - count] for n in group if n >= count],
            )
            for group in connected(range(count + len(self.plumb)), links)
            if len(group) > 1
        ]


def bands(fills: list[Box]) -> list[Box]:
    """Fills, with those of neighbouring cells in a row joined."""
    found: list[Box] = []
    for fill in sorted(fills, key=lambda box: (round(box.top), round(box.bottom), box.x0)):
        last = found[-1] if found else None
        if (
            last
            and abs(fill.top - last.top) + abs(fill.bottom - last.bottom) < SNAP
            and fill.x0 - last.x0 > 0
            and fill.x0 - last.x1 < JOIN
        ):
            found[-1] = last._replace(x1=max(last.x1, fill.x1))
        else:
            found.append(fill)
    return found


def between(rules: list[Rule], low: float, high: float) -> list[Rule]:
    return rules[bisect_left(rules, (low,)) : bisect_right(rules, (high, inf))]


def positions(rules: list[Rule], apart: float) -> list[float]:
    """Where rules stand, counting those that are closer than `apart` as one."""
    groups: list[list[float]] = []
    for rule in rules:
        if not groups or rule.at - groups[-1][0] > apart:
            groups.append([])
        groups[-1].append(rule.at)
    return [(group[0] + group[-1]) / 2 for group in groups]


def connected(items: Iterable[Item], links: Iterable[tuple[Item, Item]]) -> list[list[Item]]:
    """The groups of items that links hold together, each in the items' order."""
    parents = {item: item for item in items}

    def root(item: Item) -> Item:
        while (parent := parents[item]) != item:
            parents[item] = parents[parent]
            item = parent
        return item

    for first, second in links:
        parents[root(second)] = root(first)
    groups = defaultdict(list)
    for item in parents:
        groups[root(item)].append(item)
    return list(groups.values())


def _joined(pieces: list[tuple[float, float, float]]) -> list[Rule]:
    pieces.sort(key=itemgetter(0))
    ats = [piece[0] for piece in pieces]
    rules, first = [], 0
    while first < len(pieces):
        stop = bisect_right(ats, ats[first] + SNAP, first)
        track = sorted(pieces[first:stop], key=itemgetter(1))
        at, start, end = track[0]
        for position, low, high in [*track, (at, inf, inf)]:
            if low - end > JOIN:
                if end - start >= SHORTEST:
                    rules.append(Rule(at, start, end))
                at, start, end = position, low, high
            elif high > end:
                end = high
        first = stop
    return sorted(rules)
