"""A page's lines in reading order: its columns, its paragraphs, and the rows of its small tables."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import inf
from operator import attrgetter

from tablegen.read.pages.content import holds
from tablegen.read.pages.rules import JOIN, Ruling, positions
from tablegen.read.passages.clauses import clause_number
from tablegen.read.passages.passage import Passage
from tablegen.read.passages.pieces import Line, rows_of
from tablegen.read.passages.rows import LINE_BREAK, cell_break
from tablegen.read.passages.spelling import RELATION

# Em. The lines of one paragraph are no further apart, and begin no further from one another.
LEADING, INDENT = 0.85, 3.0
# Em. The widest space after a sentence, and in a justified line.
QUAD, STRETCHED = 1.2, 2.5
# A line of prose has this many words.
PROSE = 4
# Em. Lines in neighbouring cells that are nearer than a line's pitch share a row.
STAGGER = 0.8
# A row without rules has no more lines than this.
CELL_LINES = 5
# A ruled box with more passages than this is a frame around a text, and no cell.
FRAMED = 12

_WORD = re.compile(r"[^\W\d_]{2,}")
_BULLET = re.compile(r"[-–•·▪■●○◦*\ufffd]")
_EQUATION_NUMBER = re.compile(r"\((?:Gl\. ?|Eq\. ?)?\d+(?:\.\d+)?[a-z]?\)")
_ENDS_OPEN = re.compile(r"[=≤≥<>≈+·×/(]$")
_GOES_ON = re.compile(r"[=≤≥≈×]|[<>+·-] ?(?!.*[^\W\d_]{4})")
_FORMULA_FIRST = re.compile(r"(?:\w{1,4}\. ?)?\S{1,20}? ?[=≤≥<>]")


@dataclass(slots=True, eq=False)
class _Table(Line):
    """A ruled table, which takes its place in the order as a line does."""

    rows: list[Passage] = field(default_factory=list)


def passages_of(lines: list[Line], ruling: Ruling) -> list[Passage]:
    grids = [grid for grid in ruling.networks() if len(grid.level) > 1 and grid.plumb]
    for grid in sorted(grids, key=lambda grid: grid.box.bottom - grid.box.top):
        x0, top, x1, bottom = box = grid.box
        if inside := [line for line in lines if holds(box, line.x, line.axis)]:
            size = inside[0].size
            table = _Table("", x0, x1, top + size, size, top, bottom, rows=list(_ruled_rows(inside, grid)))
            lines = [line for line in lines if not holds(box, line.x, line.axis)] + [table]
    return _read(lines)


def _read(lines: list[Line]) -> list[Passage]:
    return [passage for column in _columns(lines) for passage in _paragraphs(column)]


def _joined(parts: list[Passage], separator: str) -> Passage:
    boxes = [box for part in parts for box in (*part.boxes, *[None] * len(separator))]
    text = separator.join(part.text for part in parts)
    return Passage(text, boxes=tuple(boxes[: len(text)]))


def _row(cells: list[Passage]) -> Passage:
    row = cells[0]
    for left, right in pairwise(cells):
        row = _joined([row, right], cell_break(left.text, right.text))
    return row


def _passage(line: Line) -> Passage:
    return Passage(line.text, boxes=tuple(line.boxes))


def _ruled_rows(lines: list[Line], grid: Ruling) -> Iterator[Passage]:
    box = grid.box
    cells: dict[tuple[float, float, float], list[Line]] = defaultdict(list)
    for line in lines:
        across = [rule.at for rule in grid.level if rule.start <= line.x <= rule.end]
        down = [rule.at for rule in grid.plumb if rule.start <= line.axis <= rule.end]
        top = max((y for y in across if y < line.axis), default=box.top)
        bottom = min((y for y in across if y > line.axis), default=box.bottom)
        cells[max((x for x in down if x < line.x), default=box.x0), top, bottom].append(line)
    last = None
    for top, bottom in pairwise([box.top - JOIN, *positions(grid.level, JOIN), box.bottom + JOIN]):
        # A tall cell belongs to each of its rows.
        row = [cells[place] for place in sorted(cells) if place[1] < (top + bottom) / 2 < place[2]]
        if row and row != last:
            yield from (replace(passage, table=passage.table or id(grid)) for passage in _ruled_row(row))
        last = row


def _ruled_row(cells: list[list[Line]]) -> list[Passage]:
    texts = [_read(cell) for cell in cells]
    if len(texts) == 1 or max(map(len, texts)) > FRAMED:
        return [passage for text in texts for passage in text]
    # A table of ranges may have no rules between its rows.
    rows = rows_of(line for cell in cells for line in cell)
    if all(len(row) == len(cells) and sum(bool(RELATION.search(c.text)) for c in row) > 1 for row in rows):
        return [_row(list(map(_passage, row))) for row in rows]
    return [_row([_joined(text, LINE_BREAK) for text in texts])]


def _columns(lines: list[Line]) -> list[list[Line]]:
    """The lines in parts that are read one after the other."""
    starts = Counter(round(line.x0) for line in lines)
    for start, count in starts.most_common():
        if count < 2:
            break
        gutter = start - JOIN
        crossing = sorted(line.axis for line in lines if line.x0 < gutter < line.x1)
        for top, bottom in pairwise([-inf, *crossing, inf]):
            part = [line for line in lines if top + line.size / 2 < line.axis < bottom - line.size / 2]
            right = [line for line in part if line.x0 >= gutter]
            if len(right) < 2:
                continue
            # What stands above the right column's first line is not beside it.
            top = min(line.top - line.size for line in right)
            left = [line for line in part if line.x0 < gutter and line.axis > top]
            if _are_columns(left, right, start):
                rest = set(lines) - {*left, *right}
                before = [line for line in lines if line in rest and line.axis < right[0].axis]
                after = [line for line in lines if line in rest and line.axis >= right[0].axis]
                return [column for side in (before, left, right, after) for column in _columns(side)]
    return [lines]


def _are_columns(left: list[Line], right: list[Line], start: float) -> bool:
    """Text that wraps on both sides; or on one, and keeps no rows with the other."""
    if len(left) < 2:
        return False
    wrapped = _wraps(left), _wraps([line for line in right if abs(line.x0 - start) < INDENT * line.size])
    if all(wrapped) or not any(wrapped):
        return all(wrapped)
    fewer, more = sorted((left, right), key=len)
    level = sum(any(abs(line.baseline - other.baseline) < 1 for other in more) for line in fewer)
    return 2 * level <= len(fewer)


def _wraps(lines: list[Line]) -> bool:
    margin = max((line.x1 for line in lines), default=0)
    ordered = sorted(lines, key=attrgetter("baseline"))
    return any(_is_prose(line) and _wraps_to(line, below, margin) for line, below in pairwise(ordered))


def _is_prose(line: Line) -> bool:
    return len(_WORD.findall(line.text)) >= PROSE


def _wraps_to(line: Line, below: Line, margin: float) -> bool:
    """Whether the line below holds what had no room in this one."""
    em = line.size
    first = below.text.partition(" ")[0]
    room = (below.x1 - below.x0) * len(first) / max(len(below.text), 1)
    # A number and its unit, or a whole formula, may be kept together.
    room += (below.x1 - below.x0) * 0.3 if _FORMULA_FIRST.match(below.text) else 2 * em
    return (
        abs(below.size - em) < em / 10
        and -em / 2 < below.top - line.bottom < LEADING * em
        and abs(below.x0 - line.x0) < INDENT * em
        and line.x1 + room > margin
        and not (line.text.endswith((".", ":")) and below.text[:1].isupper())
    )


def _paragraphs(lines: list[Line]) -> Iterator[Passage]:
    found: list[Passage] = []
    margin = max((line.x1 for line in lines if line.text), default=0)
    last, table = None, None
    for band in _bands(lines):
        cells = _stacks([line for line in band if line.text])
        if len(cells) > 1:
            table = table or id(band[0])
            texts = [_joined(list(_paragraphs(cell)), LINE_BREAK) for cell in cells]
            found.append(replace(_row(texts), table=table))
            last = None
        for line in cells[0] if len(cells) == 1 else []:
            if last and (joint := _joint(last, line, margin)) is not None:
                kept = slice(-1) if _is_hyphenated(last, line) else slice(None)
                above = Passage(found[-1].text[kept], boxes=found[-1].boxes[kept])
                found[-1] = _joined([above, _passage(line)], joint)
            else:
                found.append(_passage(line))
            last, table = line, None
        for ruled in (line for line in band if isinstance(line, _Table)):
            found += ruled.rows
            last = None
    return iter(found)


def _bands(lines: list[Line]) -> list[list[Line]]:
    """Rows of lines. One of a table without rules takes in the further lines of its cells."""
    bands: list[list[Line]] = []
    depth = 0
    for row in map(_cells, rows_of(lines)):
        if bands and depth < CELL_LINES and _belongs(row, bands[-1]):
            bands[-1] += row
            depth += 1
        else:
            bands.append(row)
            depth = 1
    return bands


def _belongs(row: list[Line], band: list[Line]) -> bool:
    if not all(line.text for line in row + band):
        return False
    # A cell of two lines may be centred on its neighbour of one.
    beside = [(line, other) for line in row for other in band if line.x0 > other.x1 or line.x1 < other.x0]
    if any(line.axis - other.axis < STAGGER * max(line.size, other.size) for line, other in beside):
        return True
    cells = _stacks(band)
    return len(row) < len(cells) and all(any(_runs_over(cell[-1], line) for cell in cells) for line in row)


def _runs_over(line: Line, below: Line) -> bool:
    is_under = below.x0 < line.x1 and line.x0 < below.x1 and below.top - line.bottom < line.size / 2
    is_wording = bool(re.match(r"[a-zäöü]{2}", below.text)) and not RELATION.search(below.text)
    return is_under and (is_wording or bool(_ENDS_OPEN.search(line.text) or below.text[0] in "=≤≥"))


def _stacks(lines: list[Line]) -> list[list[Line]]:
    """The lines that stand over one another, from the left."""
    stacks: list[list[Line]] = []
    edge = -inf
    for line in sorted(lines, key=attrgetter("x0")):
        if line.x0 >= edge:
            stacks.append([])
        stacks[-1].append(line)
        edge = max(edge, line.x1)
    return [sorted(stack, key=attrgetter("axis")) for stack in stacks]


def _cells(row: list[Line]) -> list[Line]:
    """The row without a formula's number, and in one piece where its gaps are only wide spaces."""
    if (
        len(row) > 1
        and row[1].text
        and _BULLET.fullmatch(row[0].text)
        and row[0].x1 - row[0].x0 < 2 * row[0].size
    ):
        row = [replace(row[1], text=f"• {row[1].text}", boxes=[None, None, *row[1].boxes]), *row[2:]]
    if len(row) > 1 and _EQUATION_NUMBER.fullmatch(row[-1].text) and RELATION.search(row[-2].text):
        row = row[:-1]
    if not all(line.text for line in row):
        return row
    gaps = [after.x0 - before.x1 for before, after in pairwise(row)]
    is_even = len(gaps) > 1 and max(gaps) - min(gaps) < 1 and gaps[0] < STRETCHED * row[0].size
    is_worded = is_even and 2 * sum(bool(_WORD.search(line.text)) for line in row) > len(row)
    is_spaced = bool(gaps) and max(gaps) < QUAD * row[0].size and all(map(_is_prose, row))
    if is_worded or is_spaced or (len(row) == 2 and clause_number(f"{row[0].text} {row[1].text}")):
        whole = _joined(list(map(_passage, row)), " ")
        row = [replace(row[0], text=whole.text, boxes=list(whole.boxes), x1=row[-1].x1)]
    return row


def _is_hyphenated(line: Line, below: Line) -> bool:
    return below.text[0].islower() and bool(re.search(r"[^\W\d_]{2}-$", line.text))


def _joint(line: Line, below: Line, margin: float) -> str | None:
    """What stands between two lines of one passage; None if they are two passages."""
    is_near = below.top - line.bottom < 2 * LEADING * line.size and below.x0 < line.x1
    if is_near and re.search(r"(?:N/|\bZ-|\.\d+-)$", line.text):  # a unit, or an approval's number
        return ""
    if is_near and (_ENDS_OPEN.search(line.text) or ("=" in line.text and _GOES_ON.match(below.text))):
        return " " if below.text[0] not in "-·" or below.x0 > line.x0 + line.size else None
    if clause_number(line.text) or clause_number(below.text) or re.match(_BULLET.pattern + " ", below.text):
        return None
    if len(_WORD.findall(line.text)) < 2 or not _wraps_to(line, below, margin):
        return None
    if _is_hyphenated(line, below):
        return ""
    # Two formulas, one under the other, are no product.
    is_formula = RELATION.search(line.text) and not re.search(r"(?:^| )[^\W\d_]{3,}$|[,;]$", line.text)
    return None if is_formula and (_FORMULA_FIRST.match(below.text) or not _is_prose(line)) else " "
