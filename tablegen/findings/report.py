"""The result of checking one document. Every output is a view of it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal, NamedTuple, get_args

import polars as pl

from tablegen.catalog.model import Basis, Product
from tablegen.errors import TablegenError
from tablegen.findings.checked import Checked, statement_scope
from tablegen.read.document import Document
from tablegen.read.raw import Box
from tablegen.wording import Message, Wordable

Severity = Literal["error", "warning", "note"]
FailOn = Literal["error", "warning", "never"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)
STATUSES = ("match", "above", "below", "withheld", "unread")


@dataclass(frozen=True)
class Finding:
    """One cause, with every cell that it affects. docs/rules.md lists the rules."""

    rule: str
    severity: Severity
    sentences: tuple[Wordable, ...]  # what is wrong, and by how much
    place: Wordable | None = None  # in the table's terms: t = 15 mm, width 70 mm, lengths 110 to 350 mm
    cells: tuple[int, ...] = ()  # rows of `Report.cells`
    clause: Wordable | None = None
    correction: Wordable | None = None
    caveat: Wordable | None = None  # where the reading, and not the document, may be at fault
    percent: float | None = None  # the worst deviation; positive where the printed value is too high
    page: int | None = None
    line: int | None = None
    address: str | None = None
    box: Box | None = None  # for a finding without cells
    subject: str = (
        ""  # beside its cells, what an acceptance is tied to, such as an approval's number and date
    )
    accepted: str | None = None  # the reviewer's reason; an accepted finding does not fail the run


class Coverage(NamedTuple):
    """How much a verdict of `verify` covers."""

    compared: int  # of the cells that the product tabulates
    tabulated: int
    further: int  # cells compared at other sizes

    @property
    def message(self) -> Message:
        key = "covers_untabulated" if not self.tabulated else "covers_further" if self.further else "covers"
        return Message(f"report.{key}", compared=self.compared, count=self.tabulated, further=self.further)


class Share(NamedTuple):
    """How much a verdict of `lint` covers."""

    examined: int  # numbers in which a gross error would have been noticed
    numbers: int  # in all the tables of the file

    @property
    def message(self) -> Message:
        percent = 100 * self.examined // max(self.numbers, 1)
        return Message("lint.share", examined=self.examined, count=self.numbers, percent=percent)


@dataclass(frozen=True)
class Report:
    """What `verify` or `lint` found in one document.

    `cells` has the cell schema, `status`, and `expected` at the printed precision. `verify` adds `precision`
    (the decimals compared), `exact`, `approved` (the approval's value at that precision) and `outside` (the
    size breaks a limit). From `lint`, the columns that say which value a cell is are null, `status` is
    `checked` or `suspect`, and `expected` is what the neighbours suggest, if they suggest anything.
    """

    command: Literal["verify", "lint"]
    document: Document
    cells: pl.DataFrame
    findings: tuple[Finding, ...]  # the most dangerous first
    product: Product | None = None
    basis: Basis | None = None
    as_of: date | None = None
    coverage: Coverage | None = None
    statements: tuple[Checked, ...] = ()  # what is printed outside the tables; the approval's come first
    approval: Document | None = None  # the approval that was read in the place of a product file
    share: Share | None = None

    @property
    def path(self) -> Path:
        return self.document.path

    @property
    def scope(self) -> tuple[Message, ...]:
        """What the verdict covers. Every form of the verdict says it."""
        covered = (part.message for part in (self.coverage, self.share) if part)
        return (*covered, *statement_scope(self.statements))

    @property
    def examined_nothing(self) -> bool:
        return self.share is not None and not self.share.examined

    @property
    def of_approval(self) -> bool:
        """Whether the document is an approval, and the product file is what was checked."""
        return self.command == "verify" and self.cells.is_empty()

    def with_scope(self, counts: Sequence[Wordable]) -> Message:
        """Such as: 1 error, 2 warnings; compared 98 of the 120 cells that the product tabulates."""
        told = Message("report.list", items=counts)
        for part in self.scope:
            told = Message("report.and_also", first=told, second=part)
        return told

    @property
    def statuses(self) -> Counter[str]:
        """The number of cells with each status."""
        return Counter(dict(self.cells["status"].value_counts().iter_rows()))

    @property
    def open_findings(self) -> Counter[Severity]:
        """The number of findings of each severity that have not been accepted."""
        return Counter(finding.severity for finding in self.findings if finding.accepted is None)

    @property
    def passed(self) -> bool:
        return not self.fails("error")

    def fails(self, fail_on: FailOn) -> bool:
        failing = () if fail_on == "never" else SEVERITIES[: SEVERITIES.index(fail_on) + 1]
        return any(self.open_findings[severity] for severity in failing)


@dataclass(frozen=True)
class Failure:
    """A file of a batch that could not be checked."""

    path: Path
    error: TablegenError


def by_danger(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Open before accepted, errors first, and among them the values that are furthest too high."""

    def danger(finding: Finding) -> tuple[bool, int, float]:
        return finding.accepted is not None, SEVERITIES.index(finding.severity), -abs(finding.percent or 0)

    return tuple(sorted(findings, key=danger))


def exit_status(results: Iterable[Report | Failure], fail_on: FailOn = "error") -> int:
    """0 passed, 1 found something, 2 could not check every file."""
    return max(
        (2 if isinstance(result, Failure) else int(result.fails(fail_on)) for result in results), default=2
    )
