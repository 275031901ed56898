"""Blocks of numbers: the bodies of tables that no grid of rules encloses."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import chain, pairwise
from math import inf
from statistics import median, median_low

from tablegen.read.pages.columns import Column, columns, touched
from tablegen.read.pages.rules import connected
from tablegen.read.pages.words import UNEVEN, Text, lines
from tablegen.read.raw import Box

# Numbers of one table differ in size by less than this factor; the cap's large number by more.
LARGE = 1.25
# Em. Rows further apart than this are not one table.
ROW_REACH = 6.0
# Em. In wide columns, a row of centred headings stands this far aside from numbers that are flush right.
ASIDE = 3.0
# In row distances: a gap that may part two tables, and one that does.
PAUSE, BREAK = 1.4, 3.2
# A gap this many times the usual one between columns may be the gutter between two tables.
GUTTER = 1.4
# Neighbouring columns of one table share at least this much of their lines.
IN_STEP = 0.6
# Em. A column's headings stand within this distance above its first number.
HEADING_REACH = 4.0
# Row labels are among the first few columns.
LABEL_STRIPS = 3
# Characters. Entries that are usually longer than this are a paragraph beside the table.
SENTENCE = 45
# Em. How far row labels may stand from the numbers.
LABEL_REACH = 30.0

Block = list[list[Text]]  # lines of values


def blocks(values: list[Text], prose: list[Text], bars: list[Box]) -> list[Block]:
    """`prose` is all other text; `bars` are the level rules and the fills, which show how wide a table is."""
    found = []
    pending = [values]
    while pending:
        for group in _linked(pending.pop()):
            rows = lines(group)
            strips = _strips(group)
            parts = (
                _without_strays(strips, rows)
                or _side_by_side(strips, rows, prose, bars)
                or _stacked(rows, prose)
            )
            if parts:
                pending += parts
            else:
                found.append(rows)
    return _with_bare_labels(found)


def _with_bare_labels(found: list[Block]) -> list[Block]:
    """Rows that have only their labels hang on no number of the heading above them."""
    for heading in [rows for rows in found if len(rows) == 1 and len(rows[0]) > 3]:
        first = heading[0][0]
        for rows in found:
            label = rows[0][0]
            if (
                all(len(row) == 1 for row in rows)
                and _alike(label, first)
                and 0 < label.baseline - first.baseline < HEADING_REACH * first.size
                and 0 < first.x0 - label.x1 < 2 * (heading[0][1].x - first.x)
            ):
                heading += rows
                found.remove(rows)
                break
    return found


def row_distance(rows: list[list[Text]]) -> float:
    """From baseline to baseline; twice the font size where there is only one row."""
    steps = [b[0].baseline - a[0].baseline for a, b in pairwise(rows)]
    return median_low(steps) if steps else 2 * rows[0][0].size


def _alike(first: Text, second: Text) -> bool:
    return first.size < LARGE * second.size and second.size < LARGE * first.size


def _linked(values: list[Text]) -> list[list[Text]]:
    """Values hang together along their line, and with the next one below."""
    rows = lines(values)
    edges = [([value.x0 for value in row], [value.x1 for value in row]) for row in rows]

    def links() -> Iterator[tuple[Text, Text]]:
        for number, row in enumerate(rows):
            for position, value in enumerate(row):
                beside = next(
                    (other for other in row[position + 1 : position + 3] if _alike(value, other)), None
                )
                if beside:
                    yield value, beside
                for lower in range(number + 1, len(rows)):
                    if rows[lower][0].baseline - value.baseline > ROW_REACH * value.size:
                        break
                    starts, ends = edges[lower]
                    aside = value.size * (ASIDE if len(row) > 2 and len(rows[lower]) > 1 else 1)
                    first = bisect_right(ends, value.x0 - aside)
                    if first < bisect_left(starts, value.x1 + aside) and _alike(value, rows[lower][first]):
                        yield value, rows[lower][first]
                        break

    return connected(values, links())


def _without_strays(strips: list[list[Text]], rows: Block) -> list[list[Text]]:
    """A number with no other above or below it, unless it heads a column, does not hold a table together."""
    tops = [inf, *(min(value.baseline for value in strip) for strip in strips), inf]
    heading = {value for row in rows[:2] if len(row) > 3 for value in row}
    strays = {
        strip[0]
        for n, strip in enumerate(strips)
        if len(strip) == 1
        and strip[0] not in heading
        and all(abs(tops[n + 1] - top) > 2 * UNEVEN * strip[0].size for top in tops[n : n + 3 : 2])
    }
    rest = [value for strip in strips for value in strip if value not in strays]
    return [rest] if strays and len(rows) > 2 and len(rest) > len(strays) else []


def _side_by_side(
    strips: list[list[Text]], rows: Block, prose: list[Text], bars: list[Box]
) -> list[list[Text]]:
    """The values on either side of a gutter, if there is one."""
    if len(strips) < 2:
        return []
    size = rows[0][0].size
    top, bottom = rows[0][0].baseline - HEADING_REACH * size, rows[-1][0].baseline + size
    # A bar that reaches beyond the rows both above and below is the page's background.
    bars = [bar for bar in bars if top < bar.top < bottom or top < bar.bottom < bottom]
    gaps = {n: (max(value.x1 for value in strips[n - 1]), strips[n][0].x0) for n in range(1, len(strips))}
    widths = {n: x1 - x0 for n, (x0, x1) in gaps.items()}
    cuts = sorted(gaps, key=lambda n: -widths[n])
    free = [n for n in cuts if 2 <= n <= len(strips) - 2 and not _bridged(bars, *gaps[n], rows)]
    wide = [n for n in free if widths[n] > GUTTER * median(widths.values())]
    sized = [_are_sizes(strip) for strip in strips]
    # Columns without sizes of their own share those on the left.
    labelled = [n for n in free if any(sized[n : n + LABEL_STRIPS]) or not any(sized[:LABEL_STRIPS])]
    free = [n for n in free if not _begins_group(strips, n, rows, prose)]
    # The surest sign first.
    gutters = chain(
        (n for n in cuts if _out_of_step(gaps[n][1], rows) or _ruled_apart(strips[:n], strips[n:], bars)),
        (n for n in free if _barred_apart(strips[:n], strips[n:], bars)),
        (n for n in free if n in labelled and (n > 2 or n in wide) and _repeats_heading(strips, n, prose)),
        (
            n
            for n in free
            if n in labelled and n in wide and _has_labels(strips[:n]) and _has_labels(strips[n:])
        ),
    )
    cut = next(gutters, None)
    return [list(chain(*side)) for side in (strips[:cut], strips[cut:])] if cut else []


def _strips(values: list[Text]) -> list[list[Text]]:
    """Values between gaps that run from top to bottom, each strip from the left."""
    strips: list[list[Text]] = []
    edge = 0.0
    for value in sorted(values, key=lambda value: value.x0):
        if not strips or value.x0 > edge:
            strips.append([])
            edge = value.x1
        strips[-1].append(value)
        edge = max(edge, value.x1)
    return strips


def _out_of_step(edge: float, rows: Block) -> bool:
    """Whether the two sides keep to different baselines, as two tables or a table and a chart do."""
    both = sum(row[0].x0 < edge <= row[-1].x0 for row in rows)
    on_left, on_right = sum(row[0].x0 < edge for row in rows), sum(row[-1].x0 >= edge for row in rows)
    return min(on_left, on_right) >= 3 and both < IN_STEP * min(on_left, on_right)


def _bridged(bars: list[Box], x0: float, x1: float, rows: Block) -> bool:
    """Whether a rule or a band among the rows runs across this gap."""
    top, bottom = rows[0][0].baseline - rows[0][0].size, rows[-1][0].baseline
    return any(bar.x0 < x0 and bar.x1 > x1 and bar.bottom > top and bar.top < bottom for bar in bars)


def _barred_apart(left: list[list[Text]], right: list[list[Text]], bars: list[Box]) -> bool:
    """Whether a rule or band ends at the gap on either side. One under two columns only marks a group."""
    if min(len(left), len(right)) < 3:
        return False
    last, first = left[-1][0].x, right[0][0].x
    ends = [bar.x1 for bar in bars if bar.x0 < left[0][0].x and last < bar.x1 < first]
    starts = [bar.x0 for bar in bars if last < bar.x0 < first and bar.x1 > right[2][0].x]
    return bool(ends and starts) and max(ends) + left[0][0].size / 2 < min(starts)


def _ruled_apart(left: list[list[Text]], right: list[list[Text]], bars: list[Box]) -> bool:
    """Whether each side has rules of its own, at other heights than the other's."""
    last, first = left[-1][0].x, right[0][0].x
    if any(bar.x0 < last and bar.x1 > first for bar in bars):
        return False
    ours = {round(bar.top) for bar in bars if bar.x0 < left[0][0].x and last < bar.x1 < first}
    theirs = {round(bar.top) for bar in bars if last < bar.x0 < first and bar.x1 > right[-1][0].x}
    fewer = min(len(ours), len(theirs))
    return fewer >= 3 and len(ours & theirs) < IN_STEP * fewer


def _begins_group(strips: list[list[Text]], cut: int, rows: Block, prose: list[Text]) -> bool:
    """Whether the columns from here on have no row labels of their own, and so need those on the left."""
    start, size = strips[0][0].x0, rows[0][0].size
    if _is_worded(max(value.x1 for value in strips[cut - 1]), strips[cut][0].x0, rows, prose):
        return False
    worded = _is_worded(start - LABEL_REACH * size, start, rows, prose)
    heads = [_head(strip, prose) for strip in strips[: cut + 1]]
    if not worded and (heads[cut] == heads[0] or _has_labels(strips[cut:])):
        return False
    return heads[cut] in heads[not worded : cut] or (worded and not _are_sizes(strips[cut]))


def _is_worded(x0: float, x1: float, rows: Block, prose: list[Text]) -> bool:
    """Whether most rows have a short text between x0 and x1."""
    ys = sorted(p.baseline for p in prose if x0 < p.x < x1 and len(p.text) < SENTENCE)
    slack = UNEVEN * rows[0][0].size
    found = sum(bisect_left(ys, r[0].baseline - slack) < bisect_left(ys, r[0].baseline + slack) for r in rows)
    return found >= IN_STEP * len(rows)


def _head(strip: list[Text], prose: list[Text]) -> str:
    """The last word of a strip's heading, or its first value, which may be its heading."""
    first = min(strip, key=lambda value: value.baseline)
    above = [p for p in prose if 0 < first.baseline - p.baseline < HEADING_REACH * first.size]
    own = [p for p in above if p.x0 < first.x1 + first.size / 2 and first.x0 - first.size / 2 < p.x1]
    nearest = max(own, key=lambda phrase: phrase.baseline, default=None)
    is_last = nearest and all(p.baseline < nearest.baseline + first.size / 2 for p in above)
    return nearest.text if nearest and is_last else first.text


def _repeats_heading(strips: list[list[Text]], cut: int, prose: list[Text]) -> bool:
    """Whether a column is headed like the first, as the row labels of a second table are."""
    heading = _heading(strips[0], prose)
    return bool(heading) and heading == _heading(strips[cut], prose) != _heading(strips[1], prose)


def _are_sizes(strip: list[Text]) -> bool:
    """Whether the values are mostly whole numbers that rise from row to row."""
    texts = [value.text for value in sorted(strip, key=lambda value: value.baseline)]
    rises = sum(a.isdecimal() and b.isdecimal() and (len(a), a) < (len(b), b) for a, b in pairwise(texts))
    return 2 * rises >= len(texts)


def _has_labels(strips: list[list[Text]]) -> bool:
    """In a grid the labels begin lower than the other columns, which have a number for a heading."""
    tops = [min(value.baseline for value in strip) for strip in strips]
    return len(strips) > 2 and tops[0] > min(tops) + 2 * UNEVEN * strips[0][0].size


def _heading(strip: list[Text], prose: list[Text]) -> str:
    first = min(strip, key=lambda value: value.baseline)
    x0, x1 = first.x0 - first.size, first.x1 + first.size
    above = [
        phrase
        for phrase in prose
        if 0 < first.baseline - phrase.baseline < HEADING_REACH * first.size and x0 < phrase.x < x1
    ]
    return " ".join(
        phrase.text for phrase in sorted(above, key=lambda p: p.baseline) if "=" not in phrase.text
    )


def _stacked(rows: Block, prose: list[Text]) -> list[list[Text]]:
    """The values above and below the first place where another table begins."""
    if len(rows) < 2:
        return []
    distance = row_distance(rows)
    x0, x1 = min(row[0].x0 for row in rows), max(row[-1].x1 for row in rows)
    prose = [phrase for phrase in prose if phrase.x1 > x0 and phrase.x0 < x1]
    for cut in range(1, len(rows)):
        upper, lower = rows[cut - 1][0], rows[cut][0]
        step = (lower.baseline - upper.baseline) / distance
        if step < PAUSE:
            continue
        margin = 2 * UNEVEN * upper.size
        between = [p for p in prose if upper.baseline + margin < p.baseline < lower.baseline - margin]
        if _parts(rows[:cut], rows[cut:], step, lines(between)):
            return [[value for row in side for value in row] for side in (rows[:cut], rows[cut:])]
    return []


def _parts(upper: Block, lower: Block, step: float, between: list[list[Text]]) -> bool:
    """Whether a pause parts two tables, and is not just space or a subheading within one."""
    if len(upper) == 1 and len(upper[0]) > 1:  # a header row, perhaps with units beneath
        return step > BREAK and not between
    if step > BREAK or any(len(line) > 2 for line in between) or (len(upper) == 1 and len(upper[0]) == 1):
        return True
    above = columns(upper)
    if len(lower) == 1 and len(lower[0]) == 1:  # a page number, unless it is a row's label
        return not _is_label(lower[0][0], above)
    headed = len(lower) > 1 and lower[0][0].x0 > max(above[0].x1, lower[1][0].x1)
    return headed or not fits(lower[0], above)


def _is_label(value: Text, found: list[Column]) -> bool:
    longest = max(len(column.members) for column in found[:3])
    return any(n < 3 and len(found[n].members) == longest for n in touched(found, value))


def fits(row: list[Text], found: list[Column]) -> bool:
    """Whether each phrase of the row has one of these columns to itself."""
    places = [touched(found, phrase) for phrase in row]
    return all(len(place) == 1 for place in places) and len({place[0] for place in places}) == len(row)
