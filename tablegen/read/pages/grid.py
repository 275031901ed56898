"""The edges of a region's rows and columns: rules where there are any, and gaps in the text elsewhere."""

from bisect import bisect, bisect_left
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf
from statistics import median

from tablegen.read.pages.blocks import LARGE, row_distance
from tablegen.read.pages.columns import Column, columns, touched
from tablegen.read.pages.regions import DOUBLE_RULE, Region
from tablegen.read.pages.rows import BETWEEN_ROWS, between_rows, row_edges
from tablegen.read.pages.rules import Rule, Ruling, positions
from tablegen.read.pages.words import Text, lines
from tablegen.read.raw import Box

# Em. An empty ruled row or column that is narrower than this is only a spacer.
SPACER = 0.95


@dataclass(slots=True)
class Grid:
    xs: list[float]
    ys: list[float]
    columns: list[Column]  # the extent of the text, which a ruled column may lack
    ruling: Ruling
    floating: set[Text]  # text that keeps to no row
    fills: list[Box]  # from the top down
    row_distance: float
    middles: list[float]  # the height at which each row's text stands

    def position(self, phrase: Text) -> tuple[int, int]:
        return self.at(phrase.x, phrase.y)

    def at(self, x: float, y: float) -> tuple[int, int]:
        """Row and column under the point, or the nearest."""
        return bisect(self.ys, y, 1, len(self.ys) - 1) - 1, bisect(self.xs, x, 1, len(self.xs) - 1) - 1


def grid_of(region: Region, ruling: Ruling, fills: list[Box]) -> Grid:
    box, size = region.box, region.size
    floating = _large_or_outside(region)
    rows = lines([phrase for phrase in region.phrases if phrase not in floating])
    stray = between_rows(rows)
    floating.update(phrase for n in stray for phrase in rows[n])
    # Values in tall cells have columns, though they keep to no row.
    tall = [rows[n] for n in sorted(stray) if sum(phrase.value for phrase in rows[n]) > 1]
    rows = [row for n, row in enumerate(rows) if n not in stray]
    if not region.network and (turned := _turned_headings(region, rows)):
        rows = sorted([*rows, turned], key=lambda row: row[0].y)
    found = region.inherited or _text_columns(rows + tall, floating)
    ruling = region.network or ruling.within(box)
    xs = _column_edges(region, found, ruling)
    inner = row_edges(region, rows, _inner(ruling.level, box.top, box.bottom, size), ruling, xs, fills)
    ys = [box.top, *inner, box.bottom]
    if region.network:
        ys = _without_spacers(ys, [phrase.y for phrase in region.phrases], size)
    middles = [(low + high) / 2 for low, high in pairwise(ys)]
    for row in sorted(rows, key=len):
        middles[bisect(ys, row[0].y, 1, len(ys) - 1) - 1] = row[len(row) // 2].y
    valued = [row for row in rows if any(phrase.value for phrase in row)]
    return Grid(xs, ys, found, ruling, floating, fills, row_distance(valued) if valued else size, middles)


def _turned_headings(region: Region, rows: list[list[Text]]) -> list[Text]:
    """Headings that are set vertically above the values, as one line with one text for each."""
    top = next((row[0].y for row in rows if sum(phrase.value for phrase in row) > 1), -inf)
    turned = sorted((p for p in region.phrases if p.turned and p.box.bottom < top), key=lambda p: p.x0)
    if len(turned) < 2:
        return []
    baseline = min(phrase.box.bottom for phrase in turned)
    line: list[Text] = []
    for phrase in turned:
        phrase.baseline = baseline
        if line and phrase.x0 - line[-1].x1 < phrase.size / 2 and not phrase.value:
            line[-1].x1 = phrase.x1
        else:
            line.append(replace(phrase))
    return line


def _large_or_outside(region: Region) -> set[Text]:
    """Large text counts as a row or a column only where there is a row or a column of it."""
    box = region.box
    large = [phrase for phrase in region.phrases if phrase.size >= LARGE * region.size and not phrase.turned]
    floating = {p for p in region.phrases if p.turned or not box.x0 <= p.x <= box.x1}
    labels = max(3, len(region.rows()) // 2) if len(large) > 2 else 3
    ys = sorted(phrase.y for phrase in large)
    starts, ends = sorted(phrase.x0 for phrase in large), sorted(phrase.x1 for phrase in large)
    for phrase in large:
        beside = bisect_left(ys, phrase.y + region.size / 2) - bisect(ys, phrase.y - region.size / 2)
        stacked = bisect_left(starts, phrase.x1) - bisect(ends, phrase.x0)
        heads = not phrase.value and phrase.size < 2 * region.size and phrase.y < box.top + 3 * phrase.size
        if beside < 3 and stacked < labels and not heads and not _is_subheading(phrase, region):
            floating.add(phrase)
    return floating


def _is_subheading(phrase: Text, region: Region) -> bool:
    """Words that run on from the margin, with a line to themselves."""
    x0, _, x1, _ = region.box
    return (
        not phrase.value
        and phrase.x0 < x0 + (x1 - x0) / 6
        and phrase.x1 - phrase.x0 > (x1 - x0) / 4
        and all(other is phrase or abs(other.y - phrase.y) > phrase.size * 0.8 for other in region.phrases)
    )


def _text_columns(rows: list[list[Text]], floating: set[Text]) -> list[Column]:
    """Columns of the lines that hold values, and those that have only a heading."""
    body = [row for row in rows if any(phrase.value for phrase in row)]
    if not body:
        return columns(rows)
    # A few numbers above the fullest rows head groups of columns.
    while len(body) > 2 and 2 * len(body[0]) <= len(body[1]) and body[0][0].x0 > body[-1][0].x1:
        body = body[1:]
    headers = [row for row in rows if row[0].baseline < body[0][0].baseline]
    # A thickness beside the rows has a column, so that its heading is not taken for that of the row labels.
    margin = min(phrase.x0 for row in body for phrase in row if phrase.value)
    beside = sorted(
        (p for p in floating if (p.value or p.turned) and p.x1 < margin), key=lambda phrase: phrase.baseline
    )
    if beside and any(phrase.x0 < beside[0].x1 for row in [*headers, body[0]] for phrase in row):
        body[-1] = [replace(beside[0], value=True), *body[-1]]
    found = _without_intruders(columns(body, headers))
    for row in headers:
        _widen_to_headings(found, row)
    # A line with a heading for each column adds none.
    for row in sorted((row for row in headers if len(row) != len(found)), key=len, reverse=True):
        for position, phrase in enumerate(row):
            if not touched(found, phrase) and _heads_a_column(row, position, found):
                found = sorted([*found, Column(phrase.x0, phrase.x1, {})], key=lambda column: column.x0)
    # Labels of several rows each may all stand between the rows.
    labels = [p for p in floating if p.x1 < found[0].x0 and p.y > body[0][0].y and not p.turned]
    labels = labels if len(beside) > 2 else [phrase for phrase in labels if not phrase.value]
    if len(labels) > 1:
        found.insert(0, Column(min(p.x0 for p in labels), max(p.x1 for p in labels), {}))
    return found


def _widen_to_headings(found: list[Column], row: list[Text]) -> None:
    """A heading for each column, or each but the first, goes by its turn, however it is aligned."""
    labels = next((n for n, column in enumerate(found) if column.first_value == 0), 0)
    if len(row) > 2 and len(found) - len(row) in (0, 1):
        places = list(enumerate(row, len(found) - len(row)))
    else:
        # So do those of the row labels, left of a grid's sizes.
        places = list(enumerate(phrase for phrase in row if phrase.x1 < found[labels].x0))
        places = places if len(places) == labels > 1 else []
    ends, starts = [-inf, *(column.x1 for column in found)], [*(column.x0 for column in found), inf]
    if all(ends[n] < phrase.x0 and phrase.x1 < starts[n + 1] for n, phrase in places):
        for n, phrase in places:
            found[n].x0, found[n].x1 = min(found[n].x0, phrase.x0), max(found[n].x1, phrase.x1)


def _without_intruders(found: list[Column]) -> list[Column]:
    """A number centred in a merged cell may stand between two columns, and does not make a third."""
    xs = [column.members[min(column.members, key=abs)].x for column in found]
    usual = median(b - a for a, b in pairwise(xs)) if len(xs) > 1 else 0.0

    def intrudes(n: int) -> bool:
        left, column, right = found[n - 1 : n + 2]
        return (
            xs[n + 1] - xs[n - 1] < usual / BETWEEN_ROWS
            and left.first_value == right.first_value < column.first_value
            and len({phrase.text for phrase in column.members.values() if phrase.value}) == 1
        )

    return [column for n, column in enumerate(found) if not (0 < n < len(found) - 1 and intrudes(n))]


def _heads_a_column(row: list[Text], position: int, found: list[Column]) -> bool:
    """Whether the columns on either side of a heading have headings of their own, or are too far away."""
    phrase = row[position]
    index = bisect([column.x for column in found], phrase.x)
    usual = median(b.x - a.x for a, b in pairwise(found)) if len(found) > 1 else 0.0

    def is_taken(column: Column) -> bool:
        own = any(other is not phrase and abs(other.x - column.x) < abs(phrase.x - column.x) for other in row)
        # Spreadsheets set headings flush left over numbers that are flush right.
        bare = column.x > phrase.x and all(member.value for member in column.members.values())
        return own or (abs(phrase.x - column.x) > BETWEEN_ROWS * usual and not bare)

    return all(is_taken(column) for column in found[max(index - 1, 0) : index + 1])


def _column_edges(region: Region, found: list[Column], ruling: Ruling) -> list[float]:
    box, size = region.box, region.size
    ruled = _inner(ruling.plumb, box.x0, box.x1, size)
    edges = list(ruled) if region.network else []
    for left, right in pairwise(found):
        walls = [x for x in ruled if left.x < x < right.x]
        middle = (left.x1 + right.x0) / 2
        if not region.network:
            edges.append(min((x for x in walls if left.x1 <= x <= right.x0), default=middle))
        elif not walls and (region.inherited or _are_two(left, right)):
            edges.append(middle)
    x0, x1 = box.x0, box.x1
    if not region.network and len(found) > 1 and edges:
        # Outer cells are as wide as the others, so that the next page's wider numbers fall inside them.
        x0 = min(x0, found[0].x0 - min(edges[0] - found[0].x1, size))
        x1 = max(x1, found[-1].x1 + min(found[-1].x0 - edges[-1], size))
    xs = _without_spacers([x0, *sorted(edges), x1], [phrase.x for phrase in region.phrases], size)
    return _without_margins(xs, region) if region.network else xs


def _without_margins(xs: list[float], region: Region) -> list[float]:
    """A shadow or a drawing beside a grid adds columns that have neither text nor the rules of its rows."""
    level = region.network.level if region.network else []
    used = [
        n
        for n, (low, high) in enumerate(pairwise(xs))
        if 2 * sum(rule.start < (low + high) / 2 < rule.end for rule in level) > len(level)
        or any(low <= phrase.x <= high for phrase in region.phrases)
    ]
    return xs[used[0] : used[-1] + 2] if used and not region.inherited else xs


def _are_two(left: Column, right: Column) -> bool:
    """Whether two columns of text within one ruled column are more than words that happen to line up."""
    pairs = [
        (phrase, right.members[n]) for n, phrase in left.members.items() if n in right.members and n >= 0
    ]
    both = sum(first.value and second.value for first, second in pairs)
    either = sum(first.value or second.value for first, second in pairs)
    return 2 * both > len(pairs) or either > max(2, len(left.members) / 2)


def _inner(rules: list[Rule], low: float, high: float, size: float) -> list[float]:
    apart = DOUBLE_RULE * size
    return [at for at in positions(rules, apart) if low + apart < at < high - apart]


def _without_spacers(edges: list[float], centres: list[float], size: float) -> list[float]:
    if all(high - low >= SPACER * size for low, high in pairwise(edges)):
        return edges
    used = {bisect(edges, at) for at in centres}
    kept = [edges[0]]
    for number, (low, high) in enumerate(pairwise(edges), 1):
        if high - low >= SPACER * size or number in used:
            kept.append(high)
    return [*kept[:-1], edges[-1]] if len(kept) > 1 else [edges[0], edges[-1]]
