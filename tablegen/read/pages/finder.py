"""Where the tables of a page are: ruled grids and blocks of numbers, with their labels and headers."""

import re
from functools import cached_property
from math import inf
from statistics import median

from tablegen.read.pages.blocks import (
    ASIDE,
    LABEL_REACH,
    LARGE,
    PAUSE,
    ROW_REACH,
    SENTENCE,
    Block,
    blocks,
    row_distance,
)
from tablegen.read.pages.columns import Column, columns
from tablegen.read.pages.content import around, centre, holds, overlap
from tablegen.read.pages.frames import framed, ruled_regions, rungs
from tablegen.read.pages.header import HEADER_REACH, TALL_ROW, header_lines
from tablegen.read.pages.regions import (
    Region,
    body_size,
    continues,
    distance,
    has_figures,
    is_chart,
    is_fraction,
    is_other_print,
    is_row,
    level_with,
    room,
    shape,
)
from tablegen.read.pages.rules import Ruling, bands, between
from tablegen.read.pages.words import UNEVEN, Text, lines
from tablegen.read.raw import Box

# Em. How far further columns of text may stand from the table.
SIDE_REACH = 8.0
# Em. How far a thickness may stand to the left of the row labels.
SIDE_LABEL_REACH = 16.0
# A column of text belongs to a table if it has an entry for this share of the rows.
LABELLED = 0.6

_FOLIO = re.compile(r"\d+ ?/ ?\d+|[-–—] ?\d{1,3} ?[-–—]")  # a page number


class Finder:
    """Finds the regions; what belongs to none stays in `free`."""

    def __init__(self, phrases: list[Text], ruling: Ruling, fills: list[Box]) -> None:
        self.free = phrases
        self.ruling = ruling
        self.fills = sorted(fills, key=lambda fill: fill.top)
        self.regions: list[Region] = []

    @cached_property
    def bars(self) -> list[Box]:
        return bands(self.fills) + [Box(start, at, end, at) for at, start, end in self.ruling.level]

    def find(self, previous: list[Column]) -> list[Region]:
        """`previous` are the columns of the last table on the page before."""
        self.regions, self.free = ruled_regions(self.ruling, self.free)
        for region in self.regions:
            self._claim_sides(region)
            self._claim_rows_below(region)
            self._claim_header(region)
        loose = self._add_blocks(previous)
        for region in loose:
            if region in self.regions:
                self._claim_frame(region)
        loose = [region for region in loose if region in self.regions]
        for step in (
            self._claim_sides,
            self._claim_inside,
            self._claim_rows_below,
            self._claim_overhang,
            self._claim_side_labels,
            self._claim_turned_headings,
            self._claim_header,
            self._widen_to_bars,
        ):
            for region in loose:
                step(region)
        for region in self.regions:
            self._claim_inside(region)
            self._claim_overhang(region)
        self.regions = [region for region in self.regions if self._stands(region)]
        first = min(self.regions, key=lambda region: region.box.top, default=None)
        if first and first.network and continues(first.rows(), previous):
            first.inherited = previous
        return self.regions

    def _claim(self, region: Region, phrases: list[Text], *, grow: bool = True) -> None:
        if phrases:
            region.phrases += phrases
            if grow:
                region.box = around([region.box, *(phrase.box for phrase in phrases)])
            taken = set(phrases)
            self.free = [phrase for phrase in self.free if phrase not in taken]

    def _claim_inside(self, region: Region) -> None:
        self._claim(
            region, [phrase for phrase in self.free if holds(region.box, phrase.x, phrase.y)], grow=False
        )

    def _claim_frame(self, region: Region) -> None:
        """Level rules of one width hold a table together, however its labels wrap and its values pause."""
        rules = rungs(region.box, region.size, self.ruling.level)
        if not rules or region.inherited:
            return
        loose = [other for other in self.regions if other is not region and not other.network]
        text = self.free + [phrase for other in loose for phrase in other.phrases]
        box = framed(region.box, region.size, rules, text, columns(region.rows()))
        met = [other for other in self.regions if box and other is not region and overlap(other.box, box)]
        if not box or (met and len(between(rules, box.top - 1, box.bottom + 1)) < 3):
            return
        if any(other.network for other in met):
            return
        for other in met:
            self.regions.remove(other)
            region.phrases += other.phrases
        region.box = around([box, *(other.box for other in met)])
        start = min(phrase.x0 for phrase in region.phrases)
        self._claim_inside(region)
        region.has_labels = any(phrase.x1 < start for phrase in region.phrases)

    def _claim_turned_headings(self, region: Region) -> None:
        box, size = region.box, region.size
        turned = [p for p in self.free if p.turned and box.x0 - size < p.x < box.x1 + size and p.y < box.top]
        near = [phrase for phrase in turned if box.top - phrase.box.bottom < HEADER_REACH * TALL_ROW * size]
        if len(near) > 1:
            top = min(phrase.box.top for phrase in near)
            self._claim(region, [phrase for phrase in turned if phrase.y > top], grow=False)
            region.box = box._replace(top=top)
            self._claim_inside(region)

    def _add_blocks(self, previous: list[Column]) -> list[Region]:
        values = [phrase for phrase in self.free if phrase.value and not phrase.turned]
        prose = [phrase for phrase in self.free if not phrase.value and not phrase.turned]
        short = [line for line in lines(values) if len(line) < 4]
        folios = {p for line in short if _FOLIO.fullmatch("".join(p.text for p in line)) for p in line}
        values = [value for value in values if value not in folios]
        found = [rows for rows in blocks(values, prose, self.bars) if has_figures(rows)] if values else []
        # A page number or a date may stand above a table's continuation, but no other table.
        tops = [rows[0][0].y for rows in found if sum(map(len, rows)) > 2]
        top = min(tops + [region.box.top for region in self.regions], default=inf)
        ruled = len(self.regions)
        for rows in sorted(found, key=lambda rows: -sum(map(len, rows))):
            values = [value for row in rows for value in row]
            if len(rows) == 1 and self._joins_table_above(values):
                continue
            region = Region([], around([value.box for value in values]), body_size(values))
            if rows[0][0].y <= top and continues(rows, previous) and not is_fraction(values, prose):
                region.inherited, top = previous, -inf
                region.box = region.box._replace(x0=previous[0].x0, x1=previous[-1].x1)
            if not self._is_taken(region) and (region.inherited or self._is_body(region, rows)):
                self.regions.append(region)
                self._claim(region, values)
        return self.regions[ruled:]

    def _joins_table_above(self, row: list[Text]) -> bool:
        """A last row with a word for a label hangs on no number if the cells above it are blank."""
        for region in self.regions:
            if len(row) > 1 and 0 < row[0].y - region.box.bottom < ROW_REACH * region.size:
                self._claim_rows_below(region)
        return row[0] not in self.free

    def _is_taken(self, region: Region) -> bool:
        return any(holds(other.box, *centre(region.box)) for other in self.regions)

    def _is_body(self, region: Region, rows: Block) -> bool:
        """One column of numbers is a table only with labels, and not if it is another table's labels."""
        if sum(map(len, rows)) < 3 or is_chart(rows):
            return False
        if any(len(row) > 1 for row in rows):
            return True
        return bool(self._beside(region, rows, -1)) and not any(
            rows[0][0] in self._beside(other, other.rows(), side)
            for other in self.regions
            for side in (-1, 1)
        )

    def _claim_sides(self, region: Region) -> None:
        rows = region.rows()
        for side in () if region.has_labels else (-1, 1):
            found = self._beside(region, rows, side)
            # More columns than a grid has labels are another table.
            if sum(phrase.value for phrase in found) <= 3 * len(rows) and (
                region.network or side < 0 or self._is_last(region)
            ):
                self._claim(region, found)

    def _is_last(self, region: Region) -> bool:
        """Text between two tables is the labels of the one on the right."""
        return room(region.box, self._others(region), inf)[1] == inf

    def _others(self, region: Region) -> list[Box]:
        return [other.box for other in self.regions if other is not region]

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
                or sum(len(e.text.split()) > 3 and e.text[0].islower() for e in entries) > len(entries) / 2
                or len(on_rows) < LABELLED * len(entries)
                or any(overlap(other, span) for other in self._others(region))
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
        others = self._others(region)
        beyond = [o for o in others if o.x0 < box.x1 and o.x1 > box.x0 and (o.top - box.top) * side > 0]
        limit = min((abs((o.bottom if side < 0 else o.top) - edge) for o in beyond), default=inf)
        reach = 0 if region.network else SIDE_REACH * region.size
        x0, x1 = box.x0 - reach, box.x1 + reach
        near = [
            p
            for p in self.free
            if not p.turned and 0 < (p.y - edge) * side < limit and x0 < p.x1 and p.x0 < x1
        ]
        near = [p for p in near if all(distance(p, box) <= distance(p, o) for o in level_with(box, others))]
        return lines(near)[::side]

    def _claim_rows_below(self, region: Region) -> None:
        """Rows that have only a label, text for values, or no rules."""
        beyond = self._lines_beyond(region, 1)
        if not any(
            phrase.value or shape(phrase.text) != phrase.text for line in beyond[:2] for phrase in line
        ):
            return
        rows = region.rows()
        found, last = columns(rows), rows[-1]
        reach = PAUSE * max(row_distance(rows), 2 * region.size)
        for line in beyond:
            line = [phrase for phrase in line if phrase.size < LARGE * region.size or not phrase.value]
            if line and line[0].baseline - last[0].baseline > reach:
                return
            if line and is_row(line, last, found):
                self._claim(region, line)
                last = line
            elif not all(phrase.value for phrase in line):
                return

    def _claim_header(self, region: Region) -> None:
        beyond = self._lines_beyond(region, -1)
        if not beyond or (region.network and len(beyond[0]) < 2):
            return
        for line in header_lines(region, beyond, self.ruling):
            self._claim(region, line)
            if len(line) > 1:
                region.inherited = None

    def _widen_to_bars(self, region: Region) -> None:
        """Rules and bands show the width of a table whose last columns are empty."""
        box = region.box
        others = self._others(region)
        x0, x1 = room(box, others, SIDE_REACH * region.size)
        for bar in self.bars:
            if (
                box.top < bar.bottom
                and bar.top < box.bottom
                and x0 <= bar.x0 <= box.x0
                and box.x1 <= bar.x1 <= x1
            ):
                region.box = region.box._replace(x0=min(bar.x0, region.box.x0), x1=max(bar.x1, region.box.x1))

    def _claim_side_labels(self, region: Region) -> None:
        """The little that stands left of the rows: a thickness and its heading."""
        box = region.box
        if region.has_labels:
            return
        near, far = (room(box, self._others(region), em * region.size)[0] for em in (SIDE_LABEL_REACH, inf))
        left = [
            phrase
            for phrase in self.free
            if box.top < phrase.y < box.bottom and not phrase.turned
            if (far if phrase.value and phrase.size >= LARGE * region.size else near) < phrase.x1
            if phrase.x < box.x0
        ]
        if len(left) <= max(4, len(region.rows()) / 2) and all(
            len(phrase.text) < SENTENCE for phrase in left
        ):
            self._claim(region, left)

    def _claim_overhang(self, region: Region) -> None:
        """What sticks out of the last column or row, and a title turned beside the rows."""
        box, size = region.box, region.size
        near = [p for p in self.free if box.top < p.y and p.box.top < box.bottom]
        large = [
            p
            for p in near
            if p.value and p.size >= LARGE * size and box.x0 < p.x and p.x0 < box.x1 + 2 * size
        ]
        turned = [p for p in near if p.turned and 0 < box.x0 - p.x < SIDE_REACH * size]
        self._claim(region, large + turned, grow=False)
        self._claim(
            region,
            [p for p in near if not (p.value or p.turned) and p.x0 < box.x1 < p.x and p.y < box.top + size],
        )
        # Flush right under a centred heading, the only number of the last column.
        flush = [p for p in near if p.value and p in self.free and 0 < p.x - box.x1 < ASIDE * size]
        if len(flush) == 1 and not region.network:
            self._claim(region, flush)

    def _stands(self, region: Region) -> bool:
        if region.network or region.inherited or not is_other_print(region.rows()):
            return True
        self.free += region.phrases
        return False
