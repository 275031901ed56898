"""Numbers that look like design values and were not understood. They must not pass in silence."""

import re
from collections.abc import Iterator
from itertools import pairwise

from tablegen.read.labels import label
from tablegen.read.meaning.captions import Caption
from tablegen.read.meaning.sections import Section, quote
from tablegen.read.meaning.values import is_blank, shows_number
from tablegen.read.notation import parse_number
from tablegen.read.raw import Gap, RawDocument
from tablegen.wording import Message

# Fewer numbers are an example or a list of properties, unless they are headed as design values.
_FEWEST_NUMBERS = 8
_FEWEST_HEADED = 4
_FEWEST_IN_A_LINE = 6
_PLAN = re.compile(r"\d+ ?[x×] ?\d")


def section_gap(section: Section, caption: Caption, among_design_tables: bool) -> Gap | None:
    """A gap for a block of numbers with a bearing's words over it, or in a document of design tables."""
    rows = section.axes + section.body
    rows = [row for row in rows if not _is_scale([cell.text for cell in row.cells if cell.text])]
    filled = [cell for row in rows for cell in row.cells if not is_blank(cell) and cell.doubt != "hidden"]
    count = sum(shows_number(cell) or bool(cell.doubt or _PLAN.match(cell.text)) for cell in filled)
    if count < _FEWEST_HEADED or count * 3 < len(filled) * 2:
        return None
    heads = [label(cell.text) for row in section.headings for cell in row.cells if cell.text]
    has_plans = any(_PLAN.match(cell.text) for cell in filled)
    heads_quantity = any(found.quantities for found in heads)
    # The fractions of a worked example have such symbols over them too, but no number in every cell.
    is_all_numbers = len(rows) > 1 and count == len(filled) and count >= 2 * len(rows)
    is_headed = (
        heads_quantity
        and (has_plans or bool(caption.thickness) or any(found.names_size for found in heads))
        and is_all_numbers
        and not any(found.other for found in heads)
    )
    is_torn_off = len(rows) == 1 and count == len(filled) - 1 and bool(label(filled[0].text).quantities)
    if count < _FEWEST_NUMBERS and not (is_headed or is_torn_off):
        return None
    labels = [*heads, *caption.labels]
    has_quantity = any(found.quantities for found in labels)
    has_size = has_plans or any(found.names_size for found in labels)
    if any(found.other for found in [*heads, *caption.labels[:1]]) and not (
        heads_quantity and (section.axes or among_design_tables)
    ):
        return None
    is_wide = count >= 3 * len(rows)
    is_grid = (
        bool(section.axes)
        and has_size
        and any(found.thicknesses or "thickness" in found.dimensions for found in labels)
    )
    if (
        (has_quantity and (has_size or (is_wide and (caption.thickness or section.axes))))
        or is_grid
        or is_headed
        or (among_design_tables and (is_wide or not heads))
    ):
        return rows[0].gap(Message("coverage.table", count=count))
    return None


def loose_numbers(document: RawDocument, among_design_tables: bool) -> Iterator[Gap]:
    """A gap for each stretch of lines that are rows of a table, and stand in none."""
    lines = document.text.split("\n")
    loose = [index for index, line in enumerate(lines) if _is_loose(line)]
    if not loose or not (among_design_tables or any(label(line).quantities for line in lines)):
        return
    for previous, index in pairwise([-2, *loose]):
        if index > previous + 1:
            page = next((table.page for table in document.tables if lines[index] in table.below[:50]), None)
            yield Gap(Message("coverage.loose_numbers", text=quote(lines[index])), page)


def _is_loose(line: str) -> bool:
    if not line[:1].isdigit():
        return False
    texts = re.split(r"[ ;|]+", line)
    numbers = [number for text in texts if (number := parse_number(text, "."))]
    dense = len(numbers) >= _FEWEST_IN_A_LINE and len(numbers) * 4 >= len(texts) * 3
    return dense and any(number.decimals for number in numbers) and not _is_scale(texts)


def _is_scale(texts: list[str]) -> bool:
    """Whether the texts are the evenly spaced ticks of a chart."""
    values = [number.value for text in texts if (number := parse_number(text, "."))]
    steps = {round(after - before, 6) for before, after in pairwise(values)}
    return len(values) > 3 and len(steps) == 1 and steps != {0}
