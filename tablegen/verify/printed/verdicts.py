"""What a check says of one statement, and the finding that follows from it."""

from dataclasses import replace
from typing import NamedTuple

from tablegen.findings.checked import Status
from tablegen.findings.report import Finding, Severity
from tablegen.statements.model import Place, Statement
from tablegen.statements.reading import quoted, reading
from tablegen.wording import Message, Wordable


class Verdict(NamedTuple):
    statement: Statement
    status: Status
    findings: tuple[Finding, ...] = ()
    carried: Wordable | None = None


def at(place: Place, rule: str, severity: Severity, *sentences: Wordable, subject: str = "") -> Finding:
    passage = place.passage
    return Finding(
        rule,
        severity,
        sentences,
        page=passage.page,
        line=passage.line,
        address=passage.address,
        box=place.box,
        subject=subject,
    )


def differing(
    statement: Statement,
    rule: str,
    unsafe: bool,
    *sentences: Wordable,
    carried: Wordable | None = None,
    place: Place | None = None,
    percent: float | None = None,
) -> Verdict:
    """An acceptance is tied to what is printed and what was expected, and not to the page or the spelling."""
    understood = reading(statement)
    subject = understood.text() + (f" against {carried.text()}" if carried else "")
    finding = at(
        place or statement.place, rule, "error" if unsafe else "warning", *sentences, subject=subject
    )
    finding = replace(
        finding, place=understood.label, percent=percent, correction=Message(f"printed.fix_{understood.kind}")
    )
    return Verdict(statement, "differing", (finding,), carried)


def not_compared(statement: Statement) -> Verdict:
    sentence = Message("printed.not_compared", text=quoted(statement.place))
    finding = at(statement.place, "printed-not-compared", "note", sentence, subject=reading(statement).text())
    return Verdict(statement, "not-compared", (finding,))
