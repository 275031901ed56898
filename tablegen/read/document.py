"""What a reader found in one file."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import polars as pl

from tablegen.errors import ReadError
from tablegen.read.labelled.model import Block, Value
from tablegen.read.passages.passage import Passage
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
    passages: tuple[Passage, ...] = ()  # the text outside the tables' bodies, in reading order
    stored_statements: tuple[tuple[int, str], ...] = ()  # a reference table has these instead: line and JSON
    blocks: tuple[Block, ...] = ()  # every table, with the labels of its rows and columns
    set_aside: tuple[Gap, ...] = ()  # the headings of other numbers in design tables, such as weights

    @cached_property
    def labelled(self) -> list[Value]:
        """Every position of every block, blanks too."""
        return [value for block in self.blocks for value in block.values]


def require_cells(document: Document) -> None:
    """A file with no design table is never a pass."""
    if document.cells.is_empty():
        raise _nothing_read(document)
    if (document.cells["state"] == "withheld").all():
        raise ReadError("verify.only_dashes", file=document.path)


def require_tables(document: Document) -> None:
    if not document.tables:
        raise _nothing_read(document)


def _nothing_read(document: Document) -> ReadError:
    if document.gaps:
        return ReadError("verify.nothing_understood", file=document.path, cause=document.gaps[0].message)
    return ReadError("verify.other_tables" if document.tables else "verify.no_table", file=document.path)
