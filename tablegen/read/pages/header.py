"""Which of the lines above a table's body are its header, and where its caption begins."""

from collections.abc import Iterator
from dataclasses import replace

from tablegen.read.labels import label, unit_kind
from tablegen.read.pages.blocks import LARGE, SENTENCE, Block, fits, row_distance
from tablegen.read.pages.captions import ends_caption
from tablegen.read.pages.columns import Column, columns, touched
from tablegen.read.pages.regions import Region, shape
from tablegen.read.pages.rules import Ruling, between
from tablegen.read.pages.words import Text

# Em. A line of the header stands within this distance of the next, or within one and a half rows.
HEADER_REACH = 2.6
# The first line, and any that is clearly made of headings, may be further away by this factor.
TALL_ROW = 1.6


def header_lines(region: Region, beyond: Block, ruling: Ruling) -> Iterator[list[Text]]:
    """`beyond` are the lines above the region, nearest first."""
    rows = region.rows()
    found, last, headed = columns(rows), rows[0], not region.network and not any(p.value for p in rows[0])
    turned = [p for p in region.phrases if p.turned and p.box.bottom < last[0].y]
    if len(turned) > 1 and not region.network:
        last = [replace(p, baseline=region.box.top + p.size) for p in sorted(turned, key=lambda p: p.x0)]
    reach = max(HEADER_REACH * region.size, 1.5 * row_distance(rows))
    for number, line in enumerate(beyond):
        rules = between(ruling.level, line[0].baseline, last[0].baseline)
        closed = headed and any(rule.start < found[0].x and rule.end > found[-1].x for rule in rules)
        header = beyond[:number] + rows[:1]
        is_within = _is_within_header(line, last, beyond[number + 1 :], found)
        is_sure = is_within or _is_heading(line, header, found)
        if (
            (region.network and 2 * len(line) < max(len(found), 3))
            or last[0].baseline - line[0].baseline > reach * (1 if headed and not is_sure else TALL_ROW)
            or (closed and len(line) == 1 and not is_within)
            or (_is_caption(line, last, found) and not is_sure)
            or any(ends_caption(upper, line, found) for upper in beyond[number + 1 : number + 2])
        ):
            return
        yield line
        last, headed = line, True


def _is_caption(line: list[Text], below: list[Text], found: list[Column]) -> bool:
    first, size = line[0], max(phrase.size for phrase in below)
    are_groups = len(line) > 1 and first.x0 >= found[0].x1 and len({shape(p.text) for p in line}) == 1
    if (are_groups or (len(line) > 2 and 2 * len(line) >= len(found))) and first.size < LARGE**2 * size:
        return False
    if any(phrase.size > LARGE * size for phrase in line):
        return True
    numbered = any(letter.isdecimal() for letter in first.text)
    if first.x0 >= found[0].x1:
        return numbered and len(line) == 1
    lone = (len(line) == 1 and first.size > size) or below[0].x0 > line[-1].x1
    return numbered or lone or (len(found) > 1 and first.x1 > found[1].x0)


def _is_heading(line: list[Text], header: list[list[Text]], found: list[Column]) -> bool:
    """Whether a line is clearly a part of the header, as is a heading that is set between two rows."""
    # In a scan, brackets make text look larger.
    if any(phrase.size > LARGE * header[-1][0].size and phrase.text[0] not in "[(" for phrase in line):
        return False
    first, said = line[0], [label(phrase.text) for phrase in line]
    is_unit = first.text[0] in "[(" or unit_kind(first.text) is not None
    if len(line) == 1:
        is_label = is_unit or bool(said[0].dimensions) or said[0].quantity == "alpha"
        return is_label and len(touched(found, first)) < 3
    # A caption runs on across the columns.
    is_stub = len(touched(found, first)) < 2 and not any(map(str.isdecimal, first.text))
    is_label = is_unit or any(each.dimensions or each.quantities or each.thicknesses for each in said)
    return is_label and (is_stub or first.x0 >= found[0].x1)


def _is_within_header(line: list[Text], below: list[Text], above: Block, found: list[Column]) -> bool:
    """Whether a line that looks like a caption has the columns' headings over it, or beside it."""
    size = below[0].size
    upper = next((each for each in above[:2] if len(each) > 1), [])
    heads = [p for p in upper if p.x0 >= found[0].x1 and p.size < LARGE**2 * size and len(p.text) < SENTENCE]
    if not heads or line[0].baseline - heads[0].baseline > HEADER_REACH * max(size, line[0].size):
        return False
    # The heading of the row labels is centred in the header's height.
    if line[-1].x1 < heads[0].x0 and not any(map(str.isdecimal, line[0].text)):
        is_over_values = len(heads) > len(found) / 2 or line[-1].x1 < found[len(found) // 3].x0
        return line[0].size < LARGE * size and heads[-1].x0 < found[-1].x1 and is_over_values
    # A subheading stands between the header and the first row.
    is_first_row = 2 * sum(phrase.value for phrase in below) > len(below) and below[0].x0 < found[0].x1
    return is_first_row and len(heads) > max(2, len(found) / 2) and fits(heads, found)
