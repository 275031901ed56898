"""What was read from a document: as JSON, as rows of text, and as files."""

import json
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from tablegen.errors import InputError
from tablegen.export.findings import cells_json
from tablegen.export.pivot import Cell, pivots
from tablegen.export.statements import statement_json
from tablegen.files import read_bytes, write_atomic
from tablegen.numbers import Language, format_number
from tablegen.read import reference
from tablegen.read.document import Document
from tablegen.read.raw import Gap, RawTable
from tablegen.statements.reading import reading
from tablegen.statements.stored import dumped, statements_of
from tablegen.verify.recognise import candidates, titles_naming
from tablegen.wording import say

Rows = list[list[str]]


def cells_document(document: Document, lang: Language = "en") -> dict[str, Any]:
    named = candidates(document)
    return {
        **_provenance(document, lang),
        "product": named[0].id if len(named) == 1 else None,
        "cells": cells_json(document.cells),
        "statements": [statement_json(reading(each), each.place, lang) for each in statements_of(document)],
    }


def raw_document(document: Document, lang: Language = "en") -> dict[str, Any]:
    return {**_provenance(document, lang), "tables": [_raw_table(table) for table in document.tables]}


def _provenance(document: Document, lang: Language) -> dict[str, Any]:
    def listed(gaps: Sequence[Gap]) -> list[dict[str, Any]]:
        return [{"message": gap.message.text(lang), "page": gap.page, "line": gap.line} for gap in gaps]

    return {
        "schema": 1,
        "file": str(document.path),
        "sha256": document.sha256,
        "format": document.format,
        "gaps": listed(document.gaps),
        "set_aside": listed(document.set_aside),
        "disagreements": listed(document.disagreements),
    }


def _raw_table(table: RawTable) -> dict[str, Any]:
    cells = [(r, c, cell) for r, row in enumerate(table.rows) for c, cell in enumerate(row)]
    return {
        "page": table.page,
        "origin": table.origin,
        "rows": [[cell.text for cell in row] for row in table.rows],
        "overlays": [{"text": each.text, "row": each.row, "column": each.column} for each in table.overlays],
        "doubtful": [{"row": r, "column": c, "reason": cell.doubt} for r, c, cell in cells if cell.doubt],
    }


def raw_tables(document: Document, lang: Language) -> Iterator[tuple[str, Rows]]:
    for number, table in enumerate(document.tables, 1):
        heading = say("extract.table", lang, number=number, page=table.page)
        yield heading, [[cell.text + "?" * bool(cell.doubt) for cell in row] for row in table.rows]


def design_tables(document: Document, lang: Language) -> Iterator[tuple[str, Rows]]:
    for pivot in pivots(document.cells, lang):
        rows = [
            [label, *(_shown(cell, lang) if cell else "" for cell in cells)] for label, cells in pivot.lines()
        ]
        heading = say("extract.heading", lang, parts=pivot.title, page=pivot.cells[0][2]["page"] or 1)
        yield heading, [["", *pivot.columns], *rows]


def _shown(cell: Cell, lang: Language) -> str:
    if cell["printed"] is None:
        return "?" if cell["state"] == "unread" else "-"
    number = format_number(cell["printed"], cell["decimals"], lang)
    return f"[{number}]" if cell["state"] == "cap" else number


def write_extraction(
    document: Document, file: str | PathLike[str], *, raw: bool = False, lang: Language = "en"
) -> Path:
    """Write the cells as a reference table (.csv) or as JSON (.json); with `raw`, the raw tables as JSON."""
    path, suffixes = Path(file), [".json"] if raw else [".csv", ".json"]
    if path.suffix.lower() not in suffixes:
        raise InputError("extract.bad_suffix", file=path, suffixes=suffixes)
    if path.suffix.lower() == ".json":
        content = json.dumps((raw_document if raw else cells_document)(document, lang), ensure_ascii=False)
    else:
        content = reference_table(document)
    return write_atomic(path, content, [document.path])


def reference_table(document: Document) -> str:
    # The shortest line that names the product is its name, and none of the document's prose.
    names = [
        min(titles, key=len) for each in candidates(document) if (titles := titles_naming(each, document))
    ]
    return reference.dump(document, names or None, map(dumped, statements_of(document)))


def write_debug_pictures(document: Document, folder: Path, password: str | None) -> list[Path]:
    from tablegen.read.pages.debug import draw

    if document.format not in {"pdf", "image"}:
        raise InputError("extract.no_pages", file=document.path)
    return [
        write_atomic(folder / f"{document.path.stem}-page-{page}.png", picture, [document.path])
        for page, picture in draw(document, read_bytes(document.path), password)
    ]
