"""Where two readings of one PDF differ."""

from collections.abc import Iterator

from tablegen.read.pages.content import centre, holds, overlap
from tablegen.read.raw import Box, Gap, RawDocument, RawTable
from tablegen.wording import Message

Entry = tuple[int, int, str, Box]  # row, column, text and place


def disagreements(first: RawDocument, second: RawDocument) -> tuple[Gap, ...]:
    """`first` is PDFium's reading and `second` pdfplumber's. Scans have no second reading."""
    gaps: list[Gap] = []
    unmatched = [table for table in second.tables if table.origin == "pdf"]
    for table in first.tables:
        if table.origin != "pdf":
            continue
        twin = next((other for other in unmatched if _same_place(table, other)), None)
        if twin:
            unmatched = [other for other in unmatched if other is not twin]
            gaps += _differences(table, twin)
        else:
            gaps.append(Gap(Message("pages.only_first", page=table.page), table.page, box=table.box))
    gaps += (
        Gap(Message("pages.only_second", page=table.page), table.page, box=table.box) for table in unmatched
    )
    return tuple(gaps)


def _same_place(first: RawTable, second: RawTable) -> bool:
    return first.page == second.page and bool(first.box and second.box and overlap(first.box, second.box))


def _differences(first: RawTable, second: RawTable) -> Iterator[Gap]:
    """Texts are paired by their place on the page, so that one extra row does not shift all the others."""
    theirs = _entries(second)
    pairs = []
    for entry in _entries(first):
        near = [
            other
            for other in theirs
            if holds(entry[3], *centre(other[3])) or holds(other[3], *centre(entry[3]))
        ]
        twin = min(near, key=lambda other: _bare(other[2]) != _bare(entry[2]), default=None)
        if twin:
            theirs.remove(twin)
        pairs.append((entry, entry[2], twin[2] if twin else ""))
    for (row, column, _, box), ours, other in pairs + [(entry, "", entry[2]) for entry in theirs]:
        if _bare(ours) != _bare(other):
            facts = {"page": first.page, "row": row + 1, "column": column + 1, "first": ours, "second": other}
            yield Gap(Message("pages.cell_differs", **facts), first.page, box=box)


def _entries(table: RawTable) -> list[Entry]:
    cells = [(r, c, cell.text, cell.box) for r, row in enumerate(table.rows) for c, cell in enumerate(row)]
    overlays = [(overlay.row, overlay.column, overlay.text, overlay.box) for overlay in table.overlays]
    return [(row, column, text, box) for row, column, text, box in cells + overlays if text and box]


def _bare(text: str) -> str:
    return text.replace(" ", "")
