"""Headings whose extent no grid shows: those over several columns, and those that wrap."""

from bisect import bisect
from collections import defaultdict
from itertools import pairwise
from operator import attrgetter

from tablegen.read.pages.columns import touched
from tablegen.read.pages.grid import Grid
from tablegen.read.pages.regions import shape
from tablegen.read.pages.rules import between
from tablegen.read.pages.spans import Placed, Position, Span, covered, tiling
from tablegen.read.pages.words import Text

# Of a column's width. A heading is centred over its columns within this distance.
CENTRED = 0.3
# The lines of a wrapped heading are closer than this many em, and than this share of the row distance.
LEADING, TIGHT = 1.5, 0.9


def heading_spans(grid: Grid, placed: Placed, merged: set[Position], body: int) -> list[Span]:
    """Move each unruled heading over several columns into the first of them."""
    by_row: dict[int, list[Text]] = defaultdict(list)
    for (row, column), phrases in placed.items():
        if phrases and (row, column) not in merged:
            by_row[row] += phrases
    spans: list[Span] = []
    # From the bottom up, since a group's extent may follow from the headings beneath it.
    for row, phrases in sorted(by_row.items(), reverse=True):
        if len(phrases) >= len(grid.xs) - 1 or (row >= body and any(phrase.value for phrase in phrases)):
            continue
        y, inner = phrases[0].y, between(grid.ruling.plumb, grid.xs[1] - 1, grid.xs[-2] + 1)
        if sum(rule.start < y < rule.end for rule in inner) >= len(grid.xs) - 2:
            continue  # each cell is walled in
        phrases.sort(key=lambda phrase: phrase.x0)
        beneath = [span for span in spans if row < span.row <= min(row + 2, body - 1)]
        ranges = _nested(_ranges(grid, placed, row, phrases, body), beneath)
        for heading, (first, last) in zip(phrases, ranges, strict=False):
            span, own = Span(row, first, 1, last - first + 1), grid.position(heading)
            if (
                last > first
                and placed[own] == [heading]
                and not grid.ruling.parts(grid.xs[first + 1] - 1, grid.xs[last] + 1, heading.y)
                and not any(placed.get(at) or at in merged for at in span.positions() if at != own)
            ):
                placed[row, first] = placed.pop(own)
                spans.append(span)
    return spans


def _nested(ranges: list[tuple[int, int]], beneath: list[Span]) -> list[tuple[int, int]]:
    """A heading over several columns takes in the whole of each group that it covers for the most part."""
    widened = []
    for first, last in ranges:
        for _, start, _, width in beneath if last > first else ():
            if 2 * (min(last + 1, start + width) - max(first, start)) > width:
                first, last = min(first, start), max(last, start + width - 1)
        widened.append((first, last))
    return widened if all(a[1] < b[0] for a, b in pairwise(widened)) else ranges


def with_wrapped_headings(grid: Grid, placed: Placed, spans: list[Span], body: int) -> list[Span]:
    """The spans, and the lines of each wrapped heading moved into one cell."""
    merged = covered(spans)
    cells = {at: Span(*at, 1, 1) for at in placed if at[0] <= body and placed[at] and at not in merged}
    cells |= {(span.row, span.column): span for span in spans}
    for at in sorted(cells, reverse=True):
        upper = cells[at]
        # Headings that are centred in the header's height leave every other line to their neighbours.
        rows = range(upper.row + upper.rows, body + 1)
        taken = (
            r
            for r in rows
            for c in range(at[1], at[1] + upper.columns)
            if (r, c) in cells or (r, c) in merged
        )
        under = next(taken, -1), upper.column
        lower = cells.get(under)
        if (
            lower
            # The values may begin with a row of sizes, beside which the unit of the row labels stands.
            and lower.row + lower.rows <= body + any(p.text[0] in "[(" for p in placed[under])
            and lower.columns == upper.columns
            and _wraps(grid, placed[at], placed[under], is_placed=True)
        ):
            placed[at] += placed.pop(under)
            cells[at] = upper._replace(rows=lower.row + cells.pop(under).rows - upper.row)
    return [span for span in cells.values() if span.rows * span.columns > 1]


def _wraps(grid: Grid, upper: list[Text], lower: list[Text], *, is_placed: bool = False) -> bool:
    """Whether two texts are lines of one heading. If both are placed, a small letter shows it."""
    if not upper or not lower or any(phrase.value or phrase.turned for phrase in upper + lower):
        return False
    last, first = max(upper, key=lambda p: p.baseline), min(lower, key=lambda p: p.baseline)
    step = first.baseline - last.baseline
    is_ruled = any(rule.start < last.x < rule.end for rule in between(grid.ruling.level, last.y, first.y))
    is_walled = grid.ruling.parts(grid.xs[1] - last.size, grid.xs[-2] + last.size, last.y)
    goes_on = is_placed and (is_walled or first.text[:3].islower() or first.text[0] in "[(")
    return not is_ruled and step < LEADING * last.size and (goes_on or step < TIGHT * grid.row_distance)


def _ranges(grid: Grid, placed: Placed, row: int, headings: list[Text], body: int) -> list[tuple[int, int]]:
    """The first and last column that each text of a row stands for; nothing if they would overlap."""
    count = len(grid.xs) - 1
    if len(headings) == 1 and headings[0].x0 < grid.xs[1] < grid.xs[2] < headings[0].x1:
        return [(0, count - 1)]
    beneath = [placed.get((row + 1, column), []) for column in range(count)]
    # The columns that a number heads further down, such as the lengths of a grid.
    numbered = {
        c for r in range(row + 1, body) for c in range(count) if any(p.value for p in placed.get((r, c), ()))
    }
    if ranges := _repeated(grid, headings, beneath) or _groups(grid, headings):
        return ranges
    wrapped = [h for h in headings if _is_narrow(grid, h) and _is_wrapped(grid, placed, h)]
    tiled = _tiled(grid, headings, beneath) if not (wrapped or numbered) else {}
    ranges = [
        (grid.position(each)[1],) * 2
        if each in wrapped
        else _marked(grid, row, each, headings) or tiled.get(each) or _centred(grid, each, headings, numbered)
        for each in headings
    ]
    return ranges if all(a[1] < b[0] for a, b in pairwise(ranges)) else []


def _repeated(grid: Grid, headings: list[Text], beneath: list[list[Text]]) -> list[tuple[int, int]]:
    """Where the headings beneath repeat, each round of them has one heading, however that is aligned."""
    texts = [" ".join(phrase.text for phrase in cell) for cell in beneath]
    for width in range(2, len(texts) // 2 + 1):
        last, rounds = texts[-width:], 1
        while texts[: -width * rounds][-width:] == last:
            rounds += 1
        names = {heading.text for heading in headings[-rounds:]}
        if len(names) > 1 and len(headings) >= rounds and all(last) and len(set(last)) > 1:
            return _shared(grid, headings, rounds, width)
    return []


def _shared(grid: Grid, headings: list[Text], count: int, width: int) -> list[tuple[int, int]]:
    """The last `count` headings, each over `width` of the last columns, if that is where they stand."""
    places = [grid.position(heading)[1] for heading in headings]
    start = len(grid.xs) - 1 - width * count
    if (
        width < 2
        or start < 0
        or any((place - start) // width != n for n, place in enumerate(places[-count:]))
    ):
        return []
    stubs = [(place, place) for place in places[:-count]]
    return [*stubs, *((start + n * width, start + (n + 1) * width - 1) for n in range(count))]


def _tiled(grid: Grid, headings: list[Text], beneath: list[list[Text]]) -> dict[Text, tuple[int, int]]:
    """Headings that are centred over groups of headed columns, which follow each other to the last."""
    xs = grid.xs
    over = [heading for heading in headings if grid.position(heading)[1] > 0]
    cells = [(-high, -low) for low, high in pairwise(xs)][::-1]
    tolerance = CENTRED * min(high - low for low, high in cells)
    found = tiling([-heading.x for heading in reversed(over)], cells, tolerance)
    ranges = [(len(cells) - 1 - last, len(cells) - 1 - first) for first, last in reversed(found)]
    if not ranges or ranges[0][0] == 0 or not all(beneath[ranges[0][0] :]) or any(a == b for a, b in ranges):
        return {}
    return dict(zip(over, ranges, strict=True))


def _marked(grid: Grid, row: int, heading: Text, headings: list[Text]) -> tuple[int, int] | None:
    """The columns of the rule beneath the heading, or of the tint behind it."""
    own = grid.position(heading)[1]
    rules = between(grid.ruling.level, heading.y, grid.ys[row + 1] + heading.size / 2)
    extents = [(rule.start, rule.end) for rule in rules]
    low, high = grid.ys[row] - heading.size, grid.ys[row + 1] + heading.size
    first, stop = (bisect(grid.fills, y, key=attrgetter("top")) for y in (low, heading.y))
    extents += [(fill.x0, fill.x1) for fill in grid.fills[first:stop] if heading.y < fill.bottom < high]
    for start, end in extents:
        over = [other for other in headings if start < other.x < end]
        under = [n for n, (x0, x1) in enumerate(pairwise(grid.xs)) if start < (x0 + x1) / 2 < end]
        if over == [heading] and own in under and under[0] > 0:
            return under[0], under[-1]
    return None


def _is_wrapped(grid: Grid, placed: Placed, heading: Text) -> bool:
    row, column = grid.position(heading)
    above, below = (
        [p for step in (1, 2, 3) for p in placed.get((row + side * step, column), ()) if _is_narrow(grid, p)]
        for side in (-1, 1)
    )
    return _wraps(grid, above[:1], [heading]) or _wraps(grid, [heading], below[:1])


def _is_narrow(grid: Grid, heading: Text) -> bool:
    own, margin = grid.position(heading)[1], heading.size / 2
    is_within = grid.xs[own] - margin < heading.x0 and heading.x1 < grid.xs[own + 1] + margin
    return is_within and bool(touched(grid.columns, heading))


def _groups(grid: Grid, headings: list[Text]) -> list[tuple[int, int]]:
    """Headings such as "t = 10 mm", "t = 15 mm" share the last columns equally, however they are aligned."""
    alike = [heading for heading in headings if shape(heading.text) == shape(headings[-1].text)]
    others = headings[: len(headings) - len(alike)]
    if len({heading.text for heading in alike}) < 2 or alike != headings[len(others) :]:
        return []
    places = [grid.position(heading)[1] for heading in alike]
    offsets = [(h.x - grid.xs[n]) / (grid.xs[n + 1] - grid.xs[n]) for h, n in zip(alike, places, strict=True)]
    width = round((places[-1] + offsets[-1] - places[0] - offsets[0]) / (len(alike) - 1))
    return _shared(grid, headings, len(alike), width)


def _centred(grid: Grid, heading: Text, headings: list[Text], numbered: set[int]) -> tuple[int, int]:
    """The most columns that the heading is centred over."""
    xs, own = grid.xs, grid.position(heading)[1]
    middles = [(low + high) / 2 for low, high in pairwise(xs)]
    # One word above a row of sizes names them all.
    names_sizes = own in numbered and sum(grid.position(other)[1] in numbered for other in headings) == 1
    if _is_narrow(grid, heading) and not names_sizes:
        return own, own
    is_own = (bool(numbered) and own not in numbered) or heading.text[0] in "[("  # a row label's, or a unit
    if is_own and len(touched(grid.columns, heading)) == 1:
        return own, own
    low = max((_limit(other, heading, grid) for other in headings if other.x < heading.x), default=xs[0])
    high = min((_limit(other, heading, grid) for other in headings if other.x > heading.x), default=xs[-1])
    free = [n for n, middle in enumerate(middles) if low < middle < high]
    if numbered:
        others = [n for n in free if (n in numbered) != (own in numbered)]
        free = [n for n in free if not any(min(n, own) <= other <= max(n, own) for other in others)]
    tolerance = CENTRED * (xs[own + 1] - xs[own])
    centred = [
        (first, last)
        for first in free
        for last in free
        if first <= own <= last and abs((xs[first] + xs[last + 1]) / 2 - heading.x) < tolerance
    ]
    covered = [n for n in free if heading.x0 < middles[n] < heading.x1] or [own]
    return max(centred, key=lambda pair: pair[1] - pair[0], default=(covered[0], covered[-1]))


def _limit(other: Text, heading: Text, grid: Grid) -> float:
    """How far towards another heading a heading's columns may reach."""
    column = grid.position(other)[1]
    if (
        grid.xs[column] <= other.x0
        and other.x1 <= grid.xs[column + 1]
        and shape(other.text) != shape(heading.text)
    ):
        return grid.xs[column + (other.x < heading.x)]
    return (other.x + heading.x) / 2
