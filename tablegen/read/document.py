"""What a reader found in one file."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import polars as pl

from tablegen.read.raw import Gap, RawTable


class Source(NamedTuple):
    """The file that a reference table was extracted from. Its cells' pages and lines are that file's."""

    name: str
    sha256: str


@dataclass(frozen=True)
class Document:
    path: Path
    sha256: str
    format: str  # pdf, image, text, xlsx, html, markdown, csv or reference
    pages: int
    tables: tuple[RawTable, ...]  # every table, design values or not
    cells: pl.DataFrame  # tablegen.cells.SCHEMA, in the document's order; empty if no table was understood
    gaps: tuple[Gap, ...]
    titles: tuple[str, ...]  # short lines that may name the product, in the document's order
    approval_numbers: tuple[str, ...]  # as printed, such as Z-16.32-474
    stated_basis: str | None  # "datasheet" or "approval", where the document says which it follows
    disagreements: tuple[Gap, ...] = ()  # where a second reader saw something else
    source: Source | None = None  # of a reference table
