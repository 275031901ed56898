"""Numbers that look like design values and were not understood. They must not pass in silence."""

import re
from collections.abc import Container, Iterator
from itertools import pairwise

from tablegen.read.labelled.figures import Kind, is_blank, kind_of
from tablegen.read.labelled.model import Block, Column, Row
from tablegen.read.labels import Sense, label
from tablegen.read.meaning.captions import Caption
from tablegen.read.meaning.inputs import facts_in
from tablegen.read.meaning.vocabulary import Vocabulary
from tablegen.read.notation import is_dash, is_number, parse_number
from tablegen.read.raw import Gap, RawDocument
from tablegen.wording import Message

# Fewer numbers are an example or a list of properties, unless they are headed as design values.
_FEWEST_NUMBERS = 8
_FEWEST_TORN_OFF = 4
_FEWEST_IN_A_LINE = 6
_LONGEST_QUOTE = 60
_LONGEST_EXAMPLE = 60  # rows
_LONGEST_MISPRINT = 4
_IMPERIAL = re.compile(r"[\d¼-¾⅛-⅞][\"”″'’′](?!\d{3})")
_RESULT = re.compile(r"= \d")
_PLAN = re.compile(r"\d+ ?[x×] ?\d")


def quote(text: str) -> str:
    """The beginning of a text, for a message."""
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"


def gap_at(row: Row, message: Message) -> Gap:
    boxes = [cell.box for cell in row.cells if cell.box]
    line = next((cell.line for cell in row.cells if cell.line), None)
    return Gap(message, row.source.page, line, boxes[0]._replace(x1=boxes[-1].x1) if boxes else None)


def stray_gap(column: Column, block: Block) -> Iterator[Gap]:
    """A gap for a column that has numbers, or what is left of a size over it, and no meaning."""
    at = column.position
    headings = [row for row in block.header if not is_blank(row.cells[at])]
    rows = [row for row in headings if row.cells[at].text[:1].isdigit() or row.cells[at].doubt]
    rows += [row for row in block.rows if row.kinds[at] is Kind.NUMBER or row.cells[at].doubt]
    is_index = not headings and [row.cells[at].text for row in block.rows[:3]] == ["0", "1", "2"]
    if not is_index and (rows := [row for row in rows if row.cells[at].doubt != "hidden"]):
        text = " ".join(row.cells[at].text for row in headings or rows[:1])
        yield gap_at(rows[0], Message("coverage.column", text=quote(text)))


def is_calculation(block: Block) -> bool:
    """Whether the block is part of a worked example, which the statements account for."""
    first = block.rows[:_FEWEST_NUMBERS]
    if sum(row.kinds.count(Kind.NUMBER) > 2 and "=" not in row.text() for row in first) > 2:
        return False
    rows = [[cell.text for cell in row if cell.text] for row in block.source.rows[:_LONGEST_EXAMPLE]]
    texts = [text for row in rows for text in row]
    # In a design table, numbers prevail, and an equals sign stands only in a heading or before a size.
    if sum(is_number(text) or is_dash(text) for text in texts) * 2 >= len(texts):
        return False
    header = {row.index for row in block.header if not block.borrowed}
    sums = sum("=" in "".join(row) for at, row in enumerate(rows) if at not in header)
    return any(map(_RESULT.match, texts)) or sums >= max(2, len(rows) / 4)


def lost_rows(block: Block, inputs: Container[int], words: Vocabulary) -> Iterator[Gap]:
    """A gap for each band that may be a row whose size is misprinted, and whose cells are all empty."""
    for band in dict.fromkeys(band for row in block.rows for band in row.bands):
        sense = words(band.text)
        is_known = sense.tells or sense.concept or facts_in([sense])
        if band.position in inputs and len(band.text) <= _LONGEST_MISPRINT and not is_known:
            yield gap_at(band.row, Message("coverage.row", text=band.text))


def block_gap(block: Block, caption: Caption, words: Vocabulary, among_design_tables: bool) -> Gap | None:
    """A gap for a block of numbers with a bearing's words over it, or in a document of design tables."""
    heads = [words(cell.text) for row in block.header for cell in row.cells if cell.text]
    # No bearing of ours is measured in feet and inches.
    if not among_design_tables and _is_imperial(block, heads):
        return None
    rows = block.rows if block.borrowed else block.axes + block.rows
    rows = [row for row in rows if not _is_scale([cell.text for cell in row.cells if cell.text])]
    filled = [cell for row in rows for cell in row.cells if not is_blank(cell) and cell.doubt != "hidden"]
    filled = [cell for cell in filled if not is_dash(cell.text)]
    count = sum(kind_of(cell) is Kind.NUMBER or bool(cell.doubt or _PLAN.match(cell.text)) for cell in filled)
    if count < 2 or count * 3 < len(filled) * 2:
        return None
    has_plans = any(_PLAN.match(cell.text) for cell in filled)
    heads_quantity = any(found.quantities or found.suggested for found in heads)
    # The fractions of a worked example have such symbols over them too, but no number in every cell.
    is_all_numbers = count == len(filled) and count >= 2 * len(rows)
    is_sized = "thickness" in caption.facts or any(found.names_size or found.thicknesses for found in heads)
    # One value a thickness is a limit or a cap, which the document's statements cover.
    is_by_thickness = len(block.stubs) == 1 and any("thickness" in found.dimensions for found in heads)
    # A column of weights or type numbers does not make the design values beside it something else.
    columns = [[words(each.text) for each in column.labels] for column in block.columns]
    is_other = any(found.other for found in heads) and not any(
        any(s.quantities or s.thicknesses for s in senses) and not any(s.other for s in senses)
        for senses in columns
    )
    is_headed = (
        (heads_quantity or (bool(heads) and any(found.quantities for found in caption.senses[:1])))
        and (has_plans or is_sized or (among_design_tables and not is_by_thickness))
        and is_all_numbers
        and not is_other
    )
    is_torn_off = (
        len(rows) == 1
        and _FEWEST_TORN_OFF <= count == len(filled) - 1
        and bool(words(filled[0].text).quantities)
    )
    if count < _FEWEST_NUMBERS and not (is_headed or is_torn_off):
        return None
    labels = [*heads, *caption.senses]
    has_quantity = any(found.quantities or found.suggested for found in labels)
    has_size = has_plans or any(found.names_size for found in labels)
    if (is_other or any(found.other for found in caption.senses[:1])) and not (
        heads_quantity and (block.axes or among_design_tables)
    ):
        return None
    is_wide = count >= 3 * len(rows)
    is_grid = (
        bool(block.axes)
        and has_size
        and any(found.thicknesses or "thickness" in found.dimensions for found in labels)
    )
    if (
        (has_quantity and (has_size or (is_wide and (caption.facts.get("thickness") or block.axes))))
        or is_grid
        or is_headed
        or (among_design_tables and (is_wide or not heads))
    ):
        return gap_at(rows[0], Message("coverage.table", count=count))
    return None


def _is_imperial(block: Block, heads: list[Sense]) -> bool:
    cells = [cell for row in (*block.header, *block.rows[:3]) for cell in row.cells]
    in_labels = any(written in ("in", "ft", "psi") for sense in heads for _, written in sense.units)
    return in_labels or any(_IMPERIAL.search(cell.text) for cell in cells)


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
