"""Figures that are neither in a table nor in prose, and so must be reported."""

import re
from itertools import groupby, pairwise

from tablegen.read.pages.content import UNMAPPED
from tablegen.read.pages.finder import SIDE_REACH
from tablegen.read.pages.regions import Region, is_scale
from tablegen.read.pages.words import UNEVEN, Text, lines

# A line outside every table with this many numbers, and little else, is a lost row.
LOST_ROW = 4
# A page with no more lines than this has only a running head, a foot and the rest of what came before.
NEARLY_EMPTY = 8
# This many glyphs without a character can be a table; fewer are bullets and symbols.
ILLEGIBLE = 20

_NUMBER = re.compile(r"\d+(?:[.,]\d+)?,?")
_SIZE = re.compile(r"[1-9]\d{1,3}")
_RUN_TOGETHER = re.compile(r"(?:\d+[.,]\d){4}")


def strays(free: list[Text], regions: list[Region], page: int, *, may_go_on: bool) -> dict[str, list[Text]]:
    """The phrases to report, by the key of their message. `may_go_on` is true after a table's first page."""
    loose = lines(free)
    lost = []
    for is_bare, run in groupby([(line, _numbers(line)) for line in loose], key=lambda pair: bool(pair[1])):
        rows = list(run)
        if is_bare and _are_lost([numbers for _, numbers in rows]):
            lost += [phrase for line, _ in rows for phrase in line]
    if may_go_on and not regions and len(loose) <= NEARLY_EMPTY:
        lost += [phrase for line in loose if _is_short_row(line, page) for phrase in line]
    lost += [phrase for phrase in free if phrase.value and any(_is_lost_size(phrase, r) for r in regions)]
    illegible = [phrase for phrase in free if phrase.doubt == "unmapped"]
    if sum(phrase.text.count(UNMAPPED) for phrase in illegible) < ILLEGIBLE:
        illegible = []
    return {key: found for key, found in (("pages.lost_rows", lost), ("pages.illegible", illegible)) if found}


def _is_lost_size(phrase: Text, region: Region) -> bool:
    """A number that goes on from a table's first row of sizes. Its column would be missed, being empty."""
    if not phrase.text.isdecimal() or not 0 < phrase.x0 - region.box.x1 < SIDE_REACH * region.size:
        return False
    sizes = next(filter(None, ([p for p in row if p.value] for row in region.rows())), [])
    is_axis = len(sizes) > 2 and all(size.text.isdecimal() for size in sizes)
    return is_axis and abs(sizes[-1].baseline - phrase.baseline) < UNEVEN * region.size


def _is_short_row(line: list[Text], page: int) -> bool:
    """A size and nothing but values, which may all be blank. The page's number is no size."""
    size = line[0].text
    return bool(_SIZE.fullmatch(size)) and size != str(page) and all(phrase.value for phrase in line)


def _numbers(line: list[Text]) -> list[str]:
    """The numbers of a line that has little else, and is neither a formula nor the scale of a chart."""
    text = " ".join(phrase.text for phrase in line)
    if text.count(" ") > 3 * sum(map(str.isdecimal, text)) or re.search(r"[=≤≥<>·⋅×+]", text):
        return []
    parts = re.findall(r"\d+[.,]\d" if _RUN_TOGETHER.search(text) else r"[^\s;:|/]+", text)
    numbers = [part.rstrip(",") for part in parts if _NUMBER.fullmatch(part)]
    others = len(parts) - len(numbers)
    is_bare = others == 0 or (others <= 2 and len(numbers) >= LOST_ROW)
    return numbers if is_bare and not (len(line) > 2 and is_scale(line)) else []


def _are_lost(rows: list[list[str]]) -> bool:
    """Whole numbers on one line may be a telephone number, and an even column of decimals is a scale."""
    long = [row for row in rows if len(row) >= LOST_ROW]
    if any(2 * sum(not number.isdecimal() for number in row) >= len(row) for row in long):
        return True
    column = [float(row[0].replace(",", ".")) for row in rows if len(row) == 1 and not row[0].isdecimal()]
    steps = {round(lower - upper, 6) for upper, lower in pairwise(column)}
    return len(long) > 2 or (len(column) >= LOST_ROW and len(steps) > 2)
