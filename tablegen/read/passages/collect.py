"""The passages of a document in any format. Each format's reader is imported when it is needed."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.read.labelled.model import Block
from tablegen.read.passages.clauses import in_clauses
from tablegen.read.passages.passage import UNKNOWN, Passage
from tablegen.read.passages.rows import LIST_ROWS, figures, is_among
from tablegen.read.passages.spelling import RELATION, finished
from tablegen.read.raw import RawCell, RawDocument

if TYPE_CHECKING:
    import polars as pl

    from tablegen.read.pages.content import Content
    from tablegen.read.pages.layout import Sheet
    from tablegen.read.pages.pdfium import Page


class Collector:
    """A PDF's pages are read as they pass, since the glyphs of a long one would not fit in memory."""

    def __init__(self) -> None:
        self._printed: list[Passage] = []

    def add_page(self, number: int, page: "Page", content: "Content", sheet: "Sheet") -> None:
        from tablegen.read.passages.printed import page_passages

        printed = page_passages(number, page, content, sheet.tables)
        self._printed += printed if content.glyphs else _flattened(sheet.prose, number)

    def passages(
        self,
        kind: str,
        text: str,
        path: Path,
        raw: RawDocument,
        cells: "pl.DataFrame",
        blocks: Iterable[Block],
    ) -> tuple[Passage, ...]:
        """`cells` are the design values that were read. Their rows and their axes are no passages."""
        read = set(zip(cells["table"].to_list(), cells["row"].to_list(), strict=True))
        for block in blocks:
            if any((row.table, row.index) in read for row in block.rows):
                read.update((row.table, row.index) for row in block.axes)
        rows = (
            raw.tables[table].rows[row] for table, row in read if len(raw.tables[table].rows) <= LIST_ROWS
        )
        valued = {figures(" ".join(cell.text for cell in row)) for row in rows}
        found = self._found(kind, text, path, raw)
        return in_clauses(passage for passage in found if not is_among(passage, valued))

    def _found(self, kind: str, text: str, path: Path, raw: RawDocument) -> Iterable[Passage]:
        if kind in ("pdf", "image"):
            return self._printed or _flattened(raw.text.split("\n"), 1)
        if kind == "html":
            from tablegen.read.passages.markup import html_passages

            return html_passages(text, path)
        if kind in ("text", "markdown"):
            from tablegen.read.passages.text import text_passages

            return text_passages(text, path)
        from tablegen.read.passages.sheets import sheet_passages

        sheets = raw.sheets if kind == "xlsx" else [_delimited(text, path)]
        return (passage for page, rows in enumerate(sheets, 1) for passage in sheet_passages(rows, page))


def _delimited(text: str, path: Path) -> list[list[RawCell]]:
    from tablegen.read.formats.delimited import split_rows

    return [[RawCell(field, line=row.line) for field in row.fields] for row in split_rows(text, path).rows]


def _flattened(lines: list[str], page: int) -> list[Passage]:
    """Lines as OCR gives them. It loses powers and fraction bars, so no formula of theirs is trusted."""
    return [
        Passage(RELATION.sub(rf"\g<0> {UNKNOWN}", finished(line)), page) for line in lines if line.strip()
    ]
