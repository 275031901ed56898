"""Which lines of a region are its rows, and the edges between them."""

from bisect import bisect, bisect_left
from collections import defaultdict
from itertools import pairwise
from statistics import median_high, median_low

from tablegen.read.pages.regions import Region
from tablegen.read.pages.rules import Rule, Ruling, bands, between
from tablegen.read.pages.words import Text
from tablegen.read.raw import Box

# A line closer than this share of the row distance to both its neighbours stands between the rows.
BETWEEN_ROWS = 0.75
# With this many level rules inside it, a table without a grid has one under each row or group of rows.
RULED_ROWS = 3

Line = list[Text]


def between_rows(rows: list[Line]) -> set[int]:
    """Lines of the body that keep to no row: what is centred in tall cells, or half of a wrapped label."""
    valued = [n for n, row in enumerate(rows) if any(phrase.value for phrase in row)]
    if len(valued) < 3:
        return set()
    ys = [row[0].baseline for row in rows]
    full = [n for n in valued if len(rows[n]) > 1]
    steps = [
        next((ys[m] - ys[n] for m in full[at + 1 : at + 3] if _is_stacked(rows[n], rows[m])), 0)
        for at, n in enumerate(full)
    ]
    steps = [step for step in steps if step]
    distance = median_low(steps) if steps else median_high(b - a for a, b in pairwise(ys[valued[0] :]))
    stray = set()
    for upper, n, lower in zip(valued, valued[1:], valued[2:], strict=False):
        over, under = _is_stacked(rows[n], rows[upper]), _is_stacked(rows[n], rows[lower])
        if len(rows[n]) > 1:
            is_odd = not (over or under) and _is_stacked(rows[upper], rows[lower])
        else:
            is_odd = not (over and under)
        is_alone = len(rows[n]) == 1 and not (steps or over or under)
        if upper not in stray and (is_alone or (is_odd and ys[lower] - ys[upper] < distance / BETWEEN_ROWS)):
            stray.add(n)
    kept = [ys[n] for n in valued if n not in stray]
    for n in set(range(valued[0], len(rows))).difference(valued):
        at = bisect(kept, ys[n])
        if len(rows[n]) <= 2 and any(abs(y - ys[n]) < BETWEEN_ROWS * distance for y in kept[at - 1 : at + 1]):
            stray.add(n)
    return stray


def _is_stacked(line: Line, other: Line) -> bool:
    """Whether at least half of the shorter line's phrases stand over or under one of the other."""
    short, long = sorted((line, other), key=len)
    starts, ends = [phrase.x0 for phrase in long], [phrase.x1 for phrase in long]
    return 2 * sum(bisect(ends, p.x0) < bisect_left(starts, p.x1) for p in short) >= len(short)


def row_edges(
    region: Region, rows: list[Line], ruled: list[float], ruling: Ruling, xs: list[float], fills: list[Box]
) -> list[float]:
    """The inner edges. `ruled` is where level rules stand; the lines between two of them may be one row."""
    groups = defaultdict(list)
    for row in rows:
        groups[bisect(ruled, row[0].y)].append(row)
    if not region.network:
        # An empty space between two rules is no row here, and a rule may belong to a heading alone.
        wrapped = [g for g in groups.values() if len(ruled) >= RULED_ROWS and _is_wrapped_row(g, xs)]
        later = {line[0] for group in wrapped for line in group[1:]}
        return [_edge_between(a, b, ruling.level) for a, b in pairwise(rows) if b[0] not in later]
    # A plumb rule that begins between two lines parts a spanning heading from those below it.
    ends = [y for rule in ruling.plumb for y in (rule.start, rule.end)]
    edges = list(ruled)
    for group in groups.values():
        apart = len(group) > 1 and _are_rows(group, xs)
        for upper, lower in pairwise(group):
            is_full = min(len(upper), len(lower)) > 1
            shade = _shading(fills, upper[0].y, lower[0].y, xs) if is_full else []
            if apart or shade or any(upper[0].y < y <= lower[0].y for y in ends):
                edges.append(_edge_between(upper, lower, shade))
    return sorted(edges)


def _shading(fills: list[Box], low: float, high: float, xs: list[float]) -> list[Rule]:
    """The edges of tints that run through most columns. Word tints each line of a cell by itself too."""
    middles = [(x0 + x1) / 2 for x0, x1 in pairwise(xs)]
    near = bands([fill for fill in fills if low < fill.top < high or low < fill.bottom < high])
    wide = [b for b in near if 2 * (bisect(middles, b.x1) - bisect(middles, b.x0)) > len(middles)]
    return sorted(Rule(y, b.x0, b.x1) for b in wide for y in (b.top, b.bottom) if low < y < high)


def _are_rows(group: list[Line], xs: list[float]) -> bool:
    """Whether the lines between two rules are rows, and not the lines of wrapped cells."""
    places = [bisect(xs, phrase.x) for row in group for phrase in row if phrase.value]
    headed = len(places) > 2 and any(bisect(xs, p.x) in places for p in group[0] if not p.value)
    return headed or len(set(places)) < len(places)


def _is_wrapped_row(group: list[Line], xs: list[float]) -> bool:
    """Whether one line has the values, and the others only go on with its labels."""
    fullest = max(group, key=len)
    taken = {bisect(xs, phrase.x) for phrase in fullest if any(map(str.isdecimal, phrase.text[:2]))}
    others = [phrase for line in group if line is not fullest for phrase in line]
    return len(taken) > 1 and all(not p.value and p.x1 < xs[min(taken) - 1] + p.size for p in others)


def _edge_between(upper: Line, lower: Line, rules: list[Rule]) -> float:
    low, high = max(phrase.y for phrase in upper), min(phrase.y for phrase in lower)
    middle = (low + high) / 2
    return min((rule.at for rule in between(rules, low, high)), key=lambda y: abs(y - middle), default=middle)
