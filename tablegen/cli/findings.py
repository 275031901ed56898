"""What `verify` and `lint` share: the progress bar, the findings on the terminal, and the reports."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from tablegen.cli.console import show, show_error, show_json
from tablegen.cli.statements import show_statements
from tablegen.findings.report import SEVERITIES, STATUSES, FailOn, Failure, Finding, Report, exit_status
from tablegen.numbers import Language
from tablegen.wording import Message, say

# The terminal stays short; --json and the reports hold every finding.
_SHOWN = 25
_SHOWN_IN_A_BATCH = 5


@contextmanager
def progress(lang: Language) -> Iterator[Callable[[int, int], None] | None]:
    """A bar for `check_files`, on a terminal only."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns()[:2], MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(say("summary.checking", lang), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def conclude(
    results: Sequence[Report | Failure],
    *,
    lang: Language,
    as_json: bool,
    out: Path | None,
    fail_on: FailOn,
    password: str | None = None,
) -> int:
    """Write the reports, show the results, and return the exit status."""
    written = None
    if out is not None:
        from tablegen.export.reports.write import write_reports

        written = write_reports(results, out, lang=lang, fail_on=fail_on, password=password)
    if as_json:
        from tablegen.export.findings import report_json

        show_json(report_json(results, lang))
    else:
        show_results(results, lang, fail_on)
        if written:
            show(say("summary.report", lang, file=written.start))
    for result in results:
        if isinstance(result, Failure):
            show_error(result.error, lang)
    return exit_status(results, fail_on)


def show_results(results: Sequence[Report | Failure], lang: Language, fail_on: FailOn = "error") -> None:
    reports = [result for result in results if isinstance(result, Report)]
    most = _SHOWN if len(reports) <= 3 else _SHOWN_IN_A_BATCH
    for report in reports:
        _show_report(report, lang, fail_on, most)
    if len(results) > 1:
        failed = sum(report.fails(_for_verdict(fail_on)) for report in reports)
        counts = {"passed": len(reports) - failed, "failed": failed, "unchecked": len(results) - len(reports)}
        show(say("summary.batch", lang, count=len(results), **counts), style="heading")


def _for_verdict(fail_on: FailOn) -> FailOn:
    """--fail-on never changes the exit status, and does not make a faulty document pass."""
    return "error" if fail_on == "never" else fail_on


def _show_report(report: Report, lang: Language, fail_on: FailOn, most: int) -> None:
    if report.product and report.of_approval:
        show(
            say("printed.approval_heading", lang, file=report.path, product=report.product.name),
            style="heading",
        )
    elif report.product and report.basis:
        basis = Message(f"common.{report.basis.name}")
        show(
            say("summary.verified", lang, file=report.path, product=report.product.name, basis=basis),
            style="heading",
        )
    else:
        show(say("summary.linted", lang, file=report.path), style="heading")
    show()
    if most == _SHOWN and (report.of_approval or report.approval):
        show_statements(report.statements, lang)
    caveats: set[object] = set()
    for finding in report.findings[:most]:
        _show_finding(finding, report, lang, caveats)
    if rest := Counter(finding.rule for finding in report.findings[most:]):
        rules = [f"{count} {rule}" for rule, count in rest.items()]
        show(say("summary.more", lang, count=rest.total(), rules=rules))
    if not report.of_approval:
        show_cells(report, lang)
    _show_verdict(report, lang, fail_on)
    show()


def show_cells(report: Report, lang: Language, indent: int = 0) -> None:
    statuses = report.statuses
    order = STATUSES if report.command == "verify" else ("suspect",)
    cells = [Message(f"summary.{status}", count=statuses[status]) for status in order]
    show(say(f"summary.{report.command}_cells", lang, count=statuses.total(), statuses=cells), indent)


def _show_verdict(report: Report, lang: Language, fail_on: FailOn) -> None:
    severities = report.open_findings
    counts = [Message(f"summary.{name}s", count=severities[name]) for name in SEVERITIES[:2]]
    if accepted := len(report.findings) - severities.total():
        counts.append(Message("summary.accepted", count=accepted))
    failed = report.fails(_for_verdict(fail_on))
    verdict = "failed" if failed else "passed" if report.command == "verify" else "nothing_found"
    told = report.with_scope(counts)
    if report.examined_nothing and not failed:
        show(say("lint.verdict_unexamined", lang, counts=told), style="warning")
    else:
        show(say(f"summary.{verdict}", lang, counts=told), style="error" if failed else "pass")


def _show_finding(finding: Finding, report: Report, lang: Language, caveats: set[object]) -> None:
    label = say(f"summary.{'reviewed' if finding.accepted else finding.severity}", lang)
    head = f"{label}[{finding.rule}] {report.path.name}{_position(finding, lang)}"
    show(
        f"{head}  {finding.place.text(lang) if finding.place else ''}",
        style="note" if finding.accepted else finding.severity,
    )
    for sentence in finding.sentences:
        show(sentence.text(lang), 2)
    if finding.accepted:
        show(say("summary.reason", lang, text=finding.accepted), 2)
    else:
        for name, part in (("clause", finding.clause), ("correction", finding.correction)):
            if part:
                show(say(f"summary.{name}", lang, text=part), 2)
        if finding.caveat and finding.caveat not in caveats:
            caveats.add(finding.caveat)
            show(finding.caveat.text(lang), 2)
    show()


def _position(finding: Finding, lang: Language) -> str:
    if finding.address:
        return f" {finding.address}"
    if finding.line:
        return f":{finding.line}"
    return say("summary.page", lang, page=finding.page) if finding.page else ""
