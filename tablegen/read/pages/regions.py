"""The part of a page that one table takes, and the signs that tell a table and its lines from other print."""

import re
from bisect import bisect
from dataclasses import dataclass
from itertools import pairwise

from tablegen.read.notation import parse_number
from tablegen.read.pages.blocks import LARGE, Block, fits
from tablegen.read.pages.columns import Column, touched
from tablegen.read.pages.rules import Ruling, positions
from tablegen.read.pages.words import UNEVEN, Text, lines
from tablegen.read.raw import Box

# Em. Rules closer than this are a double rule, with no cell between them.
DOUBLE_RULE = 0.6
# In a ruled table at least this share of the rows holds text; in a chart's grid, fewer.
ROWS_IN_USE = 0.45
# In a ruled table at least this share of the phrases has a cell's width to itself; in a frame, fewer.
ALONE = 0.6
# Prose has more words in small letters than this for each number.
PROSE = 4


@dataclass(slots=True, eq=False)
class Region:
    phrases: list[Text]
    box: Box
    size: float  # of the body's text
    network: Ruling | None = None  # the grid, where one encloses the cells
    inherited: list[Column] | None = None  # the columns of the table that this one continues
    has_labels: bool = False  # whether its rules enclose labels, so that none are looked for beside it

    def rows(self) -> list[list[Text]]:
        return lines([p for p in self.phrases if not p.turned and p.size < LARGE * self.size])


def level_with(box: Box, others: list[Box]) -> list[Box]:
    """The boxes to the left and right of this one."""
    return [
        o for o in others if o.top < box.bottom and o.bottom > box.top and (o.x1 <= box.x0 or o.x0 >= box.x1)
    ]


def distance(phrase: Text, box: Box) -> tuple[bool, float, float]:
    """How far aside a phrase stands. Text belongs to the table over which, or before which, it begins."""
    is_past = phrase.x0 > box.x1 + phrase.size
    return is_past, max(box.x0 - phrase.x1, phrase.x0 - box.x1, 0), max(box.x0 - phrase.x0, 0)


def room(box: Box, others: list[Box], reach: float) -> tuple[float, float]:
    """How far to the left and right a table may extend, given its neighbours."""
    beside = level_with(box, others)
    x0 = max([box.x0 - reach, *(other.x1 for other in beside if other.x1 <= box.x0)])
    return x0, min([box.x1 + reach, *(other.x0 for other in beside if other.x0 >= box.x1)])


def shape(text: str) -> str:
    """Text with its numbers masked: "t = 10 mm" and "t = 5 mm" have one shape."""
    return re.sub(r"\d(?:[\d., ]*\d)?", "0", text)


def is_scale(row: list[Text]) -> bool:
    texts = [re.sub(r"[ .,]", "", phrase.text.replace("−", "-")) for phrase in row]
    if not all(re.fullmatch(r"-?\d{1,9}", text) for text in texts):
        return False
    return len({int(b) - int(a) for a, b in pairwise(texts)}) == 1 and texts[0] != texts[1]


def is_other_print(rows: list[list[Text]]) -> bool:
    """A lone row of evenly rising numbers is a scale; a few amid running words are justified prose."""
    valued = [row for row in rows if any(phrase.value for phrase in row)]
    if len(valued) == 1 and is_scale(valued[0]):
        return True
    small = sum(word.isalpha() and word.islower() for row in rows for p in row for word in p.text.split())
    running = sum(next((p.text for p in row if not p.value), "").islower() for row in rows)
    return small > PROSE * sum(p.value for row in valued for p in row) and 4 * running > len(rows)


def body_size(phrases: list[Text]) -> float:
    values = [phrase for phrase in phrases if phrase.value]
    sizes = sorted(phrase.size for phrase in (values if len(values) > 2 else phrases))
    return sizes[(len(sizes) - 1) // 2]


def is_grid(network: Ruling, inside: list[Text]) -> bool:
    size, box = body_size(inside), network.box
    xs = [x for x in positions(network.plumb, DOUBLE_RULE * size) if box.x0 + size < x < box.x1 - size]
    ys = [y for y in positions(network.level, DOUBLE_RULE * size) if box.top + size < y < box.bottom - size]
    if not xs or len({bisect(ys, phrase.y) for phrase in inside}) < ROWS_IN_USE * (len(ys) + 1):
        return False
    places = sum(len({bisect(xs, phrase.x) for phrase in line}) for line in lines(inside))
    return places >= ALONE * len(inside) and (len(xs) > 1 or len(ys) > 0)


def is_chart(rows: Block) -> bool:
    """Numbers only down the sides and along the bottom are a chart's scales."""
    if len(rows) < 3 or len(rows[-1]) < 3:
        return False
    left = [number.value for row in rows[:-1] if (number := parse_number(row[0].text, "."))]
    if len(left) > 2 and left == sorted(left) and not is_scale(rows[-1]):
        return False  # sizes rise down a table, and fall down a chart
    x0, x1 = rows[-1][1].x0, rows[-1][-2].x1
    return not any(x0 < value.x1 and value.x0 < x1 for row in rows[:-1] for value in row)


def is_fraction(values: list[Text], prose: list[Text]) -> bool:
    """A number or two with an equals sign just beside them, half a line higher or lower."""
    first = values[0]
    near = (p for p in prose if "=" in p.text and max(p.x0 - first.x1, first.x0 - p.x1) < 2 * first.size)
    return len(values) < 3 and any(UNEVEN < abs(phrase.y - first.y) / first.size < 1 for phrase in near)


def continues(rows: Block, previous: list[Column]) -> bool:
    """Whether the rows begin with a label of the table on the page before, and keep to its columns."""
    if not previous or not rows[0][0].value or not all(_keeps_to(row, previous) for row in rows):
        return False
    # Labels begin below a grid's header; where there is none, they are the first column.
    start = min(column.first_value for column in previous)
    headed = next((n for n, column in enumerate(previous) if column.first_value == start), 0)
    return touched(previous, rows[0][0])[0] < max(headed, 1)


def _keeps_to(row: list[Text], found: list[Column]) -> bool:
    """The last of several values may be centred in a merged cell."""
    values = [phrase for phrase in row if phrase.value]
    return fits(values, found) or (len(values) > 3 and fits(values[:-1], found))


def is_row(line: list[Text], last: list[Text], found: list[Column]) -> bool:
    """Whether a line is mostly values that keep to the columns, or a label like that of the last row."""
    first = line[0]
    if len(line) > 1 and 2 * sum(phrase.value for phrase in line) >= len(line):
        return 2 * sum(len(touched(found, phrase)) > 1 for phrase in line) < len(line)
    above = [phrase for phrase in last[:3] if phrase.x0 < first.x1 and first.x0 < phrase.x1]
    return any(shape(phrase.text) == shape(first.text) for phrase in above) and len(line) <= len(found)


def has_figures(rows: Block) -> bool:
    return any(value.doubt or any(map(str.isdigit, value.text)) for row in rows for value in row)
