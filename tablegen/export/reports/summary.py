"""What every form of a report says in the same words: the verdict, the coverage and what was checked."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from tablegen.files import sha256
from tablegen.findings.report import SEVERITIES, FailOn, Finding, Report
from tablegen.numbers import Language
from tablegen.read.raw import Gap
from tablegen.version import __version__
from tablegen.wording import Message, Wordable, say

Fact = tuple[Message, Wordable | str]


@dataclass(frozen=True)
class Summary:
    tone: Literal["error", "warning", "pass"]
    verdict: Message
    tally: Message  # 3 errors, 1 warning
    reservations: tuple[Message, ...]  # what the verdict must not be taken for
    coverage: tuple[Fact, ...]
    provenance: tuple[Fact, ...]


def summarise(report: Report, fail_on: FailOn = "error") -> Summary:
    tone: Literal["error", "warning", "pass"] = "warning"
    if not report.passed or report.fails(fail_on):
        tone, verdict = "error", "failed"
    elif report.examined_nothing:
        verdict = "unexamined"
    elif report.statuses["unread"] or report.document.gaps:
        verdict = "incomplete"
    elif report.open_findings["warning"]:
        verdict = "warnings"
    else:
        tone, verdict = "pass", "passed" if report.command == "verify" else "unsuspicious"
    return Summary(
        tone,
        Message(f"report_verdict.{verdict}"),
        _tally(report),
        _reservations(report),
        () if report.of_approval else _facts(_coverage(report)),
        _facts(_provenance(report)),
    )


def location(part: Finding | Gap, report: Report) -> Message | None:
    """Where in the file: a workbook's address, a line or a page."""
    if isinstance(part, Finding) and part.address:
        return Message("report.address", address=part.address)
    if part.line:
        return Message("report.line", line=part.line)
    if part.page and (report.document.pages > 1 or report.document.format == "pdf"):
        return Message("report.page", page=part.page)
    return None


def particulars(finding: Finding) -> tuple[Fact, ...]:
    """What follows a finding's sentences."""
    names = ("correction", "clause", "caveat", "accepted")
    return _facts((name, getattr(finding, name)) for name in names)


def finding_lines(finding: Finding, report: Report, lang: Language) -> list[str]:
    """A finding as plain text: its heading, its sentences and its particulars."""
    places = [part.text(lang) for part in (location(finding, report), finding.place) if part]
    heading = f"{say(f'report_severity.{finding.severity}', lang)} [{finding.rule}] {', '.join(places)}"
    sentences = [sentence.text(lang) for sentence in finding.sentences]
    return [heading.rstrip(), *sentences, *fact_lines(particulars(finding), lang)]


def summary_lines(summary: Summary, lang: Language) -> list[str]:
    return [
        *fact_lines([(summary.verdict, summary.tally)], lang),
        *(reservation.text(lang) for reservation in summary.reservations),
        *fact_lines(summary.coverage + summary.provenance, lang),
    ]


def fact_lines(facts: Iterable[Fact], lang: Language) -> list[str]:
    return [say("report.fact", lang, label=label, value=value) for label, value in facts]


def _facts(pairs: Iterable[tuple[str, Wordable | str | None]]) -> tuple[Fact, ...]:
    return tuple((Message(f"report_label.{name}"), value) for name, value in pairs if value is not None)


def _tally(report: Report) -> Message:
    counts = {severity: report.open_findings[severity] for severity in SEVERITIES}
    accepted = len(report.findings) - sum(counts.values())
    parts = [
        Message(f"report_count.{name}", count=count)
        for name, count in [*counts.items(), ("accepted", accepted)]
        if count
    ]
    return report.with_scope(parts or [Message("report.no_findings")])


def _reservations(report: Report) -> tuple[Message, ...]:
    unread, gaps = report.statuses["unread"], len(report.document.gaps)
    applying = {
        Message("report.unread_cells", count=unread): unread,
        Message("report.unread_parts", count=gaps): gaps,
        Message("report.lint_only"): report.command == "lint",
        Message("report.inferred"): report.product and report.product.inferred,
        Message("report.scanned"): (report.cells["origin"] == "ocr").any(),
    }
    return tuple(message for message, applies in applying.items() if applies)


def _coverage(report: Report) -> Iterable[tuple[str, Wordable | str | None]]:
    statuses, total = report.statuses, report.cells.height
    if report.share:
        yield "examined", Message("report.share", count=report.share.examined, total=report.share.numbers)
    else:
        yield "read", Message("report.share", count=total - statuses["unread"], total=total)
    verified = report.command == "verify"
    for status in ("match", "above", "below", "withheld", "unread") if verified else ("suspect",):
        yield status, str(statuses[status])
    yield "gaps", str(len(report.document.gaps))
    if thicknesses := report.cells["thickness"].drop_nulls().unique().sort().to_list():
        yield "thicknesses", Message("report.millimetres", values=thicknesses)
        tabulated = report.product.tables.thicknesses if report.product else ()
        if absent := [thickness for thickness in tabulated if thickness not in thicknesses]:
            yield "absent", Message("report.millimetres", values=absent)


def _provenance(report: Report) -> Iterable[tuple[str, Wordable | str | None]]:
    yield "file", str(report.path)
    yield "file_sha256", report.document.sha256
    if source := report.document.source:
        yield "source", source.name
        yield "source_sha256", source.sha256
    if approval := report.approval:
        yield "approval_file", str(approval.path)
        yield "approval_sha256", approval.sha256
    if product := report.product:
        key = "report.inferred_product" if product.inferred else "report.product"
        yield "product", Message(key, name=product.name, id=product.id, file=product.path.name)
        yield "product_sha256", sha256(product.content)
    if basis := report.basis:
        names = [Message(f"common.{basis.name}"), basis.number, basis.issued]
        yield "basis", Message("report.list", items=[name for name in names if name])
    if report.as_of:
        yield "as_of", Message("markup.day", day=report.as_of)
    yield "version", f"tablegen {__version__}, {report.command}"
