"""Where the tables of a page are: ruled grids and blocks of numbers, with their labels and headers."""

import re
from bisect import bisect
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from tablegen.read.pages.blocks import LARGE, PAUSE, Block, blocks, fits, row_distance
from tablegen.read.pages.columns import Column, columns, touched
from tablegen.read.pages.content import around, holds, overlap
from tablegen.read.pages.rules import Ruling, between, positions
from tablegen.read.pages.words import UNEVEN, Text, lines
from tablegen.read.raw import Box

# Em. Rules closer than this are a double rule, with no cell between them.
DOUBLE_RULE = 0.6
# In a ruled table at least this share of the rows holds text; in a chart's grid, fewer.
ROWS_IN_USE = 0.45
# In a ruled table at least this share of the phrases has a cell's width to itself; in a frame, fewer.
ALONE = 0.6
# Em. How far row labels may stand from the numbers, and other columns of text from the table.
LABEL_REACH, SIDE_REACH = 30.0, 8.0
# A column of text belongs to a table if it has an entry for this share of the rows.
LABELLED = 0.6
# Characters. Entries that are usually longer than this are a paragraph beside the table.
SENTENCE = 45
# Em. A line of the header stands within this distance of the next, or within one and a half rows.
HEADER_REACH = 2.6


@dataclass(slots=True, eq=False)
class Region:
    phrases: list[Text]
    box: Box
    size: float  # of the body's text
    network: Ruling | None = None  # the grid, where one encloses the cells
    inherited: list[Column] | None = None  # the columns of the table that this one continues

    def take(self, phrases: list[Text]) -> None:
        self.phrases += phrases
        self.box = around([self.box, *(phrase.box for phrase in phrases)])

    def rows(self) -> list[list[Text]]:
        return lines([p for p in self.phrases if not p.turned and p.size < LARGE * self.size])


class Finder:
    """Finds the regions; what belongs to none stays in `free`."""

    def __init__(self, phrases: list[Text], ruling: Ruling, fills: list[Box]) -> None:
        self.free = phrases
        self.ruling = ruling
        self.bars = fills + [Box(start, at, end, at) for at, start, end in ruling.level]
        self.regions: list[Region] = []

    def find(self, previous: list[Column]) -> list[Region]:
        """`previous` are the columns of the last table on the page before."""
        self._add_grids()
        for region in self.regions:
            self._grow(region)
        values = [phrase for phrase in self.free if phrase.value and not phrase.turned]
        prose = [phrase for phrase in self.free if not phrase.value and not phrase.turned]
        found = sorted(blocks(values, prose, self.bars), key=lambda rows: -sum(map(len, rows)))
        top = min((rows[0][0].baseline for rows in found), default=0.0)
        ruled = len(self.regions)
        for rows in found:
            self._add_block(rows, previous if rows[0][0].baseline == top else [])
        for region in self.regions[ruled:]:
            self._grow(region)
        for region in self.regions:
            self._claim_inside(region)
        for region in self.regions:
            self._claim_side_labels(region)
        return [region for region in self.regions if self._stands(region)]

    def _claim(self, region: Region, phrases: list[Text]) -> None:
        if phrases:
            region.take(phrases)
            taken = set(phrases)
            self.free = [phrase for phrase in self.free if phrase not in taken]

    def _claim_inside(self, region: Region) -> None:
        box = region.box
        inside = [phrase for phrase in self.free if holds(box, phrase.x, phrase.y)]
        self._claim(region, inside)
        region.box = box

    def _add_grids(self) -> None:
        networks = [network for network in self.ruling.networks() if len(network.level) > 1]
        for network in sorted(networks, key=lambda network: network.box.bottom - network.box.top):
            box = network.box
            inside = [phrase for phrase in self.free if holds(box, phrase.x, phrase.y)]
            level = [phrase for phrase in inside if not phrase.turned]
            if level and _is_grid(network, level):
                region = Region([], box, _body_size(level), network)
                self.regions.append(region)
                self._claim(region, inside)
                region.box = box

    def _add_block(self, rows: Block, previous: list[Column]) -> None:
        free = set(self.free)
        rows = [kept for row in rows if (kept := [value for value in row if value in free])]
        values = [value for row in rows for value in row]
        if not any(letter.isdigit() or value.doubt for value in values for letter in value.text):
            return
        region = Region([], around([value.box for value in values]), _body_size(values))
        if _continues(rows, previous) and not any(other.box.top < region.box.top for other in self.regions):
            region.inherited = previous
            region.box = region.box._replace(x0=previous[0].x0, x1=previous[-1].x1)
        elif (
            _is_chart(rows)
            or len(values) < 3
            or any(holds(other.box, values[0].x, values[0].y) for other in self.regions)
            or (max(map(len, rows)) == 1 and not self._beside(region, rows, -1))
        ):
            return
        self.regions.append(region)
        self._claim(region, values)
        self._claim_sides(region, rows)

    def _grow(self, region: Region) -> None:
        if region.network:
            self._claim_sides(region, region.rows())
        else:
            self._claim_inside(region)
        self._claim_rows_below(region)
        self._claim_header(region)
        if not region.network:
            self._widen_to_bars(region)

    def _claim_sides(self, region: Region, rows: Block) -> None:
        for side in (-1, 1):
            found = self._beside(region, rows, side)
            # More columns than a grid has labels are another table.
            if sum(phrase.value for phrase in found) <= 3 * len(rows):
                self._claim(region, found)

    def _beside(self, region: Region, rows: Block, side: int) -> list[Text]:
        """The columns of text to the left (-1) or right (1) whose entries stand on the table's rows."""
        box, size = region.box, region.size
        rows = [row for row in rows if any(phrase.value for phrase in row)]
        baselines = [median(phrase.baseline for phrase in row) for row in rows]
        edge = box.x0 if side < 0 else box.x1
        near = [
            phrase
            for phrase in self.free
            if not phrase.turned and box.top <= phrase.y <= box.bottom and (phrase.x - edge) * side > 0
        ]
        reach = LABEL_REACH if side < 0 and not region.network else SIDE_REACH
        found: list[Text] = []
        for column in columns(lines(near))[::side]:
            entries = list(column.members.values())
            on_rows = [
                e for e in entries if any(abs(e.baseline - y) < 1.5 * UNEVEN * size for y in baselines)
            ]
            span = Box(min(edge, column.x0), box.top, max(edge, column.x1), box.bottom)
            if (
                (edge - column.x1 if side < 0 else column.x0 - edge) > reach * size
                or median(len(entry.text) for entry in entries) > SENTENCE
                or len(on_rows) < LABELLED * len(entries)
                or any(other is not region and overlap(other.box, span) for other in self.regions)
            ):
                break
            if len(on_rows) >= LABELLED * len(rows):
                found += entries
                edge, reach = column.x0 if side < 0 else column.x1, SIDE_REACH
        return found

    def _lines_beyond(self, region: Region, side: int) -> list[list[Text]]:
        """Free lines above (-1) or below (1), nearest first, as far as the next table."""
        box = region.box
        edge = box.top if side < 0 else box.bottom
        others = [other.box for other in self.regions if other is not region]
        beyond = [o for o in others if o.x0 < box.x1 and o.x1 > box.x0 and (o.top - box.top) * side > 0]
        limit = min((abs((o.bottom if side < 0 else o.top) - edge) for o in beyond), default=float("inf"))
        x0, x1 = reach_of(box, others, 0 if region.network else SIDE_REACH * region.size)
        near = [p for p in self.free if not p.turned and 0 < (p.y - edge) * side < limit and x0 < p.x < x1]
        return lines(near)[::side]

    def _claim_rows_below(self, region: Region) -> None:
        """Rows that have only a label, text for values, or no rules."""
        rows = region.rows()
        distance, last = row_distance(rows), rows[-1]
        found = columns(rows)
        for line in self._lines_beyond(region, 1):
            line = [phrase for phrase in line if phrase.size < 2 * region.size or not phrase.value]
            if not line:
                continue
            if line[0].baseline - last[0].baseline > PAUSE * max(distance, 2 * region.size):
                return
            alike = shape(line[0].text) == shape(last[0].text) and touched(found, line[0]) == touched(
                found, last[0]
            )
            valued = len(line) > 1 and 2 * sum(phrase.value for phrase in line) >= len(line)
            if not ((alike and fits(line, found)) or (valued and _within_columns(line, found))):
                return
            self._claim(region, line)
            last = line

    def _claim_header(self, region: Region) -> None:
        rows = region.rows()
        found = columns(rows)
        reach = max(HEADER_REACH * region.size, 1.5 * row_distance(rows))
        last, headed = rows[0][0].baseline, False
        for line in self._lines_beyond(region, -1):
            if region.network and 2 * len(line) < max(len(found), 3):
                return
            rules = between(self.ruling.level, line[0].baseline, last)
            closed = headed and any(rule.start < found[0].x and rule.end > found[-1].x for rule in rules)
            if last - line[0].baseline > reach * (1 if headed else 1.5) or _is_caption(
                line, found, region.size
            ):
                return
            if closed and len(line) == 1:
                return
            self._claim(region, line)
            last, headed = line[0].baseline, True
        self._claim_inside(region)

    def _widen_to_bars(self, region: Region) -> None:
        """Rules and bands show the width of a table whose last columns are empty."""
        box = region.box
        others = [other.box for other in self.regions if other is not region]
        x0, x1 = reach_of(box, others, SIDE_REACH * region.size)
        for bar in self.bars:
            if (
                box.top < bar.bottom
                and bar.top < box.bottom
                and x0 <= bar.x0 <= box.x0
                and box.x1 <= bar.x1 <= x1
            ):
                region.box = region.box._replace(x0=min(bar.x0, region.box.x0), x1=max(bar.x1, region.box.x1))

    def _claim_side_labels(self, region: Region) -> None:
        """A thickness or an axis title beside the rows, and a large number that overhangs the table."""
        box, reach = region.box, SIDE_REACH * region.size
        level = [phrase for phrase in self.free if box.top < phrase.y < box.bottom + region.size / 2]
        left = [phrase for phrase in level if box.x0 - reach < phrase.x1 and phrase.x < box.x0]
        large = [
            p for p in level if p.value and p.size >= LARGE * region.size and p.x0 < box.x1 < p.x1 + reach
        ]
        labels = left if len(left) <= 3 and all(len(phrase.text) < SENTENCE for phrase in left) else []
        self._claim(region, labels + [phrase for phrase in large if phrase.x > box.x0])
        region.box = box

    def _stands(self, region: Region) -> bool:
        """A lone row of evenly rising numbers is the scale of a chart."""
        rows = [row for row in region.rows() if any(phrase.value for phrase in row)]
        if region.network or region.inherited or len(rows) != 1 or not is_scale(rows[0]):
            return True
        self.free += region.phrases
        return False


def reach_of(box: Box, others: list[Box], reach: float) -> tuple[float, float]:
    """How far to the left and right a table's own text may stand, given its neighbours."""
    beside = [other for other in others if other.top < box.bottom and other.bottom > box.top]
    x0 = max([box.x0 - reach, *((other.x1 + box.x0) / 2 for other in beside if other.x1 <= box.x0)])
    x1 = min([box.x1 + reach, *((other.x0 + box.x1) / 2 for other in beside if other.x0 >= box.x1)])
    return x0, x1


def shape(text: str) -> str:
    """Text with its numbers masked: "t = 10 mm" and "t = 5 mm" have one shape."""
    return re.sub(r"\d[\d.,]*", "0", text)


def is_scale(row: list[Text]) -> bool:
    texts = [re.sub(r"[ .,]", "", phrase.text.replace("−", "-")) for phrase in row]
    if not all(re.fullmatch(r"-?\d{1,9}", text) for text in texts):
        return False
    return len({int(b) - int(a) for a, b in pairwise(texts)}) == 1 and texts[0] != texts[1]


def _body_size(phrases: list[Text]) -> float:
    values = [phrase for phrase in phrases if phrase.value]
    sizes = sorted(phrase.size for phrase in (values if len(values) > 2 else phrases))
    return sizes[(len(sizes) - 1) // 2]


def _is_grid(network: Ruling, inside: list[Text]) -> bool:
    size, box = _body_size(inside), network.box
    xs = [x for x in positions(network.plumb, DOUBLE_RULE * size) if box.x0 + size < x < box.x1 - size]
    ys = [y for y in positions(network.level, DOUBLE_RULE * size) if box.top + size < y < box.bottom - size]
    if not xs or len({bisect(ys, phrase.y) for phrase in inside}) < ROWS_IN_USE * (len(ys) + 1):
        return False
    places = sum(len({bisect(xs, phrase.x) for phrase in line}) for line in lines(inside))
    return places >= ALONE * len(inside) and (len(xs) > 1 or len(ys) > 0)


def _is_chart(rows: Block) -> bool:
    """Numbers only down the sides and along the bottom are a chart's scales."""
    if len(rows) < 3 or len(rows[-1]) < 3:
        return False
    x0, x1 = rows[-1][1].x0, rows[-1][-2].x1
    return not any(x0 < value.x1 and value.x0 < x1 for row in rows[:-1] for value in row)


def _continues(rows: Block, previous: list[Column]) -> bool:
    """Whether the rows begin at the labels of the table on the page before, and keep to its columns."""
    if not previous or not all(fits(row, previous) for row in rows):
        return False
    return touched(previous, rows[0][0])[0] < 3 and touched(previous, rows[0][0]) == touched(
        previous, rows[-1][0]
    )


def _within_columns(line: list[Text], found: list[Column]) -> bool:
    return all(len(touched(found, phrase)) <= 1 for phrase in line)


def _is_caption(line: list[Text], found: list[Column], size: float) -> bool:
    first = line[0]
    if len(line) > 2 and 2 * len(line) >= len(found):
        return False
    if any(phrase.size > LARGE * size for phrase in line):
        return True
    from_the_left = first.x0 < found[0].x1 and len(found) > 1 and first.x1 > found[1].x0
    numbered = any(letter.isdecimal() for letter in first.text)
    return from_the_left or (numbered and (len(line) == 1 or first.x0 < found[0].x1))
