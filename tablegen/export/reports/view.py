"""A report prepared once for all of its forms."""

from dataclasses import dataclass, replace

import polars as pl

from tablegen.errors import ReadError
from tablegen.export.reports.marks import Mark, mark_cells, tone
from tablegen.export.reports.printed import PrintedTable, printed_tables, tables_to_show
from tablegen.export.reports.rebuilt import with_tables
from tablegen.export.reports.summary import Fact, Summary, location, particulars, summarise
from tablegen.files import read_bytes, sha256
from tablegen.findings.report import FailOn, Finding, Report
from tablegen.read.document import Document
from tablegen.wording import Message


@dataclass(frozen=True)
class Entry:
    """A finding as a report lists it."""

    number: int  # from 1
    finding: Finding
    tone: str
    location: Message | None
    particulars: tuple[Fact, ...]
    marks: list[Mark]


@dataclass(frozen=True)
class View:
    report: Report
    summary: Summary
    entries: list[Entry]
    gaps: list[tuple[Message | None, Message]]  # where, and what was not read
    marks: dict[int, Mark]
    tables: dict[int, PrintedTable]
    shown_tables: list[PrintedTable]

    @property
    def has_pages(self) -> bool:
        return self.report.document.format in ("pdf", "image")


def prepare(report: Report, fail_on: FailOn = "error") -> View:
    if report.document.format == "reference":
        report = with_tables(report)
    # A cell that was not read has no decimals of its own.
    decimals = pl.col("decimals").fill_null(pl.col("decimals").max().over("table", "quantity"))
    report = replace(report, cells=report.cells.with_columns(decimals))
    marks = mark_cells(report)
    tables = printed_tables(report, marks)
    entries = [
        Entry(
            number,
            finding,
            tone(finding),
            location(finding, report),
            particulars(finding),
            [marks[index] for index in finding.cells],
        )
        for number, finding in enumerate(report.findings, 1)
    ]
    gaps = [(location(gap, report), gap.message) for gap in report.document.gaps]
    return View(report, summarise(report, fail_on), entries, gaps, marks, tables, tables_to_show(tables))


def checked_bytes(document: Document) -> bytes:
    """The file again. Marks on any other content than was checked would point at the wrong numbers."""
    data = read_bytes(document.path)
    if sha256(data) != document.sha256:
        raise ReadError("report.changed", file=document.path)
    return data
