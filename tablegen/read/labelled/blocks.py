"""A document's raw tables to its blocks of labelled values."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from tablegen.read.labelled.figures import NUMERIC, Kind, Marks, is_blank, kind_of
from tablegen.read.labelled.flow import borrow_header
from tablegen.read.labelled.headers import label_columns
from tablegen.read.labelled.model import Block, Row
from tablegen.read.labelled.sections import Section, rows_of, split_sections
from tablegen.read.labelled.stubs import find_stubs, label_rows, takes_up
from tablegen.read.raw import RawTable

_UNIT = re.compile(r"[\[(].*|(?:in )?[a-z]{1,3}")


def find_blocks(tables: Sequence[RawTable], prose: str = "") -> list[Block]:
    """The blocks in the document's order. `prose` may show whether 1.234 is a thousand."""
    panels: list[Section] = []
    runs: list[list[Section]] = []
    open_runs: dict[object, list[Section]] = {}
    for section in _sections(tables, Marks(tables, prose)):
        earlier, open_runs = open_runs, {}
        for number, panel in enumerate(_panels(section)):
            key = (number, *(tuple(cell.text for cell in row.cells) for row in panel.header))
            if not (panel.header and key in earlier):
                runs.append(earlier.setdefault(key, []) if panel.header else [])
            open_runs[key] = earlier[key] if panel.header else runs[-1]
            open_runs[key].append(panel)
            panels.append(panel)
    blocks = {panel: block for run in runs for panel, block in zip(run, _blocks(run), strict=True)}
    return [blocks[panel] for panel in panels]


def _sections(tables: Sequence[RawTable], marks: Marks) -> list[Section]:
    sections: list[Section] = []
    for number, table in enumerate(tables):
        for rows in _side_by_side(list(rows_of(table, number, marks.of(table)))):
            found = split_sections(rows, table.above, table.below)
            # A page's footer or a note may have become a table between the two parts.
            for earlier in [section for section in sections[-3:] if section.header][-1:]:
                if earlier.body or earlier is sections[-1]:
                    borrow_header(found[0], earlier)
            sections += found
    return [section for section in sections if section.header or section.body]


def _side_by_side(rows: list[Row]) -> Iterator[list[Row]]:
    """An empty column parts two tables if the numbers beside it begin in another row than the first ones."""
    width = len(rows[0].cells) if rows else 0

    def start(position: int) -> int | None:
        return next((row.index for row in rows if row.kinds[position] in NUMERIC), None)

    cuts = [
        position + 1
        for position in range(2, width - 2)
        if all(is_blank(row.shown[position]) for row in rows)
        and None not in (first := start(0), own := start(position + 1))
        and own != first
        and any(row.kinds[position + 1] is Kind.WORD for row in rows)
        and (start(position + 2) or 0) != own
        and rows[0].source.origin not in ("pdf", "ocr")
    ]
    for left, right in pairwise([0, *cuts, width]):
        if part := _cut(rows, left, right):
            yield part


def _panels(section: Section) -> Iterator[Section]:
    """A table begins again where the heading of its first column does."""
    headings = [
        [cell.text for cell in column] for column in zip(*(r.shown for r in section.header), strict=True)
    ]
    # Columns of different kinds may have the same unit.
    names = [
        min(filter(None, reversed(texts)), key=lambda text: bool(_UNIT.fullmatch(text)), default="")
        for texts in headings
    ]
    first = next((position for position, name in enumerate(names) if name), 0)
    is_first = all(row.filled()[0] >= first for row in section.body) and not any(
        row.shown[first].column_span > 2 for row in section.header if row.shown[0] is not row.shown[first]
    )
    is_named = is_first and any(row.kinds[first] is Kind.WORD for row in section.header)
    is_named = is_named and not names[first].startswith(("[", "("))
    cuts = [p for p in range(first + 2, len(names)) if names[p] == names[first] != names[p - 1] and is_named]
    if not cuts:
        yield section
        return
    for left, right in pairwise([0, *cuts, len(names)]):
        body = _cut(section.body, left, right)
        # The stub may be printed again at the right margin, with nothing beside it.
        if any(name for name in names[left + 1 : right]):
            yield replace(section, header=_cut(section.header, left, right), body=body)


def _cut(rows: list[Row], left: int, right: int) -> list[Row]:
    if rows and right - left == len(rows[0].cells):
        return rows
    part = slice(left, right)
    return [
        replace(row, cells=row.cells[part], shown=row.shown[part], columns=row.columns[part], kinds=kinds)
        for row in rows
        if set(kinds := row.kinds[part]) != {Kind.BLANK}
    ]


def _blocks(run: list[Section]) -> Iterator[Block]:
    """Sections under the same header share their stubs, and a label may govern rows in several of them."""
    rows = [row for section in run for row in section.body]
    stubs = find_stubs(run[0].header, rows)
    label_rows(stubs, rows)
    values = [
        position
        for position in range(len((rows or run[0].header)[0].cells))
        if position not in stubs
        and any(not is_blank(row.shown[position]) for row in [*run[0].header[-1:], *rows])
    ]
    previous = None
    for section in run:
        columns = label_columns(section.header, stubs, values)
        continues = previous if previous and _takes_up(previous.rows, section) else None
        if continues:
            _carry_bands(continues.rows[-1], section.body)
        previous = Block(
            section.header,
            section.body,
            [columns[position] for position in stubs],
            [columns[position] for position in values],
            section.titles,
            section.above,
            section.below,
            section.borrowed,
            continues,
        )
        yield previous


def _takes_up(earlier: list[Row], section: Section) -> bool:
    """Whether the first row's labels go on from the earlier ones, in the outermost column that differs."""
    if not earlier or not section.body:
        return False
    for position, label in section.body[0].stubs.items():
        before = [row.stubs.get(position) for row in earlier[-8:]]
        if before[-1] is None or before[-1].text != label.text:
            return takes_up(before, label) and (section.borrowed or kind_of(label.cell) in NUMERIC)
    return False


def _carry_bands(last: Row, rows: list[Row]) -> None:
    for row in rows:
        row.bands = (*last.bands[: max(len(last.bands) - len(row.bands), 0)], *row.bands)
