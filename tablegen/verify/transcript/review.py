"""A document against the product file that was made of it: what was taken, and what was not."""

from collections.abc import Iterator
from typing import NamedTuple

from tablegen.catalog.model import Product
from tablegen.findings.checked import Checked, Status
from tablegen.findings.report import Severity
from tablegen.statements.formulas import topic_of
from tablegen.statements.model import Formula, Headline, Place, SizeLimit, Statement, Sum, Unclear
from tablegen.statements.reading import position, quoted, reading
from tablegen.verify.printed.checker import judge
from tablegen.verify.printed.verdicts import Verdict
from tablegen.verify.transcript.sources import Source
from tablegen.wording import Message, Wordable


class Remark(NamedTuple):
    """Something that a person has to resolve. With an error, nothing can pass on this transcription."""

    severity: Severity
    sentence: Wordable
    place: Place | None = None

    def where(self, source: Source) -> Message:
        name = source.document.path.name
        return position(self.place, name) if self.place else Message("statement.plain", text=name)


class Review(NamedTuple):
    statements: list[Checked]
    remarks: list[Remark]


def review(source: Source, product: Product, *, strict: bool = False) -> Review:
    """A statement that the product does not bear out contradicts another, or was not fully understood.

    With `strict`, nobody will complete the transcription, so a condition that was left out is an error.
    """
    has_basis = source.basis in product.bases
    verdicts = (
        judge(source.statements, source.document, product, source.basis, is_approval=True)
        if has_basis
        else []
    )
    by_statement = {id(verdict.statement): verdict for verdict in verdicts}
    checked, remarks = [], list(_absent(source))
    for statement in source.statements:
        verdict = by_statement.get(id(statement))
        remark = _remark(statement, verdict, strict)
        taken = not remark or (
            isinstance(statement, Formula) and bool(verdict) and _only_remarked(statement, verdict)
        )
        status: Status = "read" if taken else "not-understood"
        if not isinstance(statement, Sum) or remark:
            checked.append(Checked(status, reading(statement), source.document.path, statement.place))
        remarks += [remark] if remark else []
    return Review(checked, list({(each.sentence.text(), each.severity): each for each in remarks}.values()))


def _only_remarked(formula: Formula, verdict: Verdict | None) -> bool:
    rules = {finding.rule for finding in verdict.findings} if verdict else set()
    return rules <= {"printed-unit"} and bool(formula.misprinted_unit or formula.proviso)


def _absent(source: Source) -> Iterator[Remark]:
    if source.basis != "approval":
        return
    if not any(each.law == "sigma_Rd" for each in source.entries):
        yield Remark("error", Message("transcript.no_resistance"))
    laws = {each.law for each in source.all(Formula)}
    if "S" in laws and "S_rectangle" not in laws:
        yield Remark("error", Message("transcript.no_shape_factor"))
    if not source.all(SizeLimit):
        yield Remark("warning", Message("transcript.no_limits"))
    if not source.thicknesses:
        yield Remark("warning", Message("transcript.no_thicknesses"))
    if "valid_until" not in source.dates:
        yield Remark("warning", Message("transcript.no_validity"))
    yield from (Remark("error", gap.message) for gap in source.document.gaps)


def _remark(statement: Statement, verdict: Verdict | None, strict: bool) -> Remark | None:
    text, place = quoted(statement.place), statement.place
    if isinstance(statement, Unclear):
        severity: Severity = "note" if statement.topic == "other" else "error"
        return Remark(severity, Message(f"printed.unclear_{statement.topic}", text=text), place)
    if not isinstance(statement, Formula | Headline | SizeLimit | Sum) or verdict is None:
        return None
    rules = {finding.rule for finding in verdict.findings}
    if rules - {"printed-unit"}:
        decisive = isinstance(statement, SizeLimit) or (
            not isinstance(statement, Sum) and _governs(statement)
        )
        key = "transcript.no_place" if verdict.status == "not-compared" else "transcript.conflict"
        sentence = verdict.findings[0].sentences[0] if isinstance(statement, Sum) else Message(key, text=text)
        return Remark("error" if decisive else "note", sentence, place)
    if isinstance(statement, Formula) and statement.proviso:
        sentence = Message("transcript.proviso", text=quoted(statement.proviso))
        return Remark("error" if strict else "warning", sentence, statement.proviso)
    return Remark("note", verdict.findings[0].sentences[0], place) if rules else None


def _governs(statement: Formula | Headline) -> bool:
    """The end-plate method's shape factors, which are named S alone, do not."""
    return statement.law == "alpha" or (
        statement.law != "S" and topic_of(statement.law) == "resistance" and statement.law.isascii()
    )
