"""A document's sections in order, each with its header and caption, wherever those stand."""

from collections.abc import Iterator
from itertools import pairwise

from tablegen.read.labels import label
from tablegen.read.meaning.captions import read_caption
from tablegen.read.meaning.runs import laid_under
from tablegen.read.meaning.sections import Row, Section, rows_of, split_sections
from tablegen.read.meaning.values import shows_number
from tablegen.read.raw import RawTable

# A caption under a table is among this many lines.
_CAPTION_LINES = 2


def sections_of(tables: list[RawTable]) -> list[Section]:
    sections = list(_with_headers(tables))
    grids = [section for section in sections if section.axes and section.body]
    if _are_captioned_below(grids):
        for section in grids:
            section.above = section.below[:_CAPTION_LINES][::-1]
    else:
        for previous, section in pairwise(grids):
            _fetch_caption(section, previous)
    return sections


def _with_headers(tables: list[RawTable]) -> Iterator[Section]:
    """A header that is alone at the foot of a page heads the rows at the top of the next."""
    waiting: list[Section] = []
    for number, table in enumerate(tables):
        rows, above = list(rows_of(table, number)), table.above
        if waiting and (laid := _under(waiting[0].headings, rows)):
            header = waiting.pop()
            rows, above = header.headings + laid, header.above
        yield from waiting
        sections = split_sections(rows, above, table.below)
        waiting = [] if sections[-1].body else [sections.pop()]
        yield from sections
    yield from waiting


def _under(header: list[Row], rows: list[Row]) -> list[Row]:
    if not header or not rows or rows[0].source.page != header[-1].source.page + 1:
        return []
    if not any(map(shows_number, rows[0].cells)) or any(
        label(cell.text).dimensions for cell in rows[0].cells
    ):
        return []
    return next(iter(laid_under(header[-1], rows)), [])


def _states_thickness(section: Section) -> bool:
    labels = [label(cell.text) for row in section.headings for cell in row.cells]
    in_header = any(found.thicknesses or "thickness" in found.dimensions for found in labels)
    return in_header or read_caption(section.above).thickness is not None


def _are_captioned_below(grids: list[Section]) -> bool:
    """If captions stood above, the first grid would have one there, and the last none below it."""
    return (
        bool(grids)
        and not _states_thickness(grids[0])
        and all(read_caption(section.below[:_CAPTION_LINES]).thickness for section in grids)
    )


def _fetch_caption(section: Section, previous: Section) -> None:
    """Take a caption that stayed behind on the page before. A footer would repeat the last thickness."""
    if section.headings[0].source.page != previous.body[-1].source.page + 1 or _states_thickness(section):
        return
    last = read_caption(previous.above).thickness
    if read_caption(previous.below).thickness not in (None, last):
        section.above = previous.below + section.above[-_CAPTION_LINES:]
