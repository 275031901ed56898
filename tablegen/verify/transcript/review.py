"""A document against the product file that was made of it: what was taken, and what was not."""

from collections.abc import Iterator
from typing import NamedTuple

from tablegen.catalog.model import Product
from tablegen.findings.checked import Checked, Status
from tablegen.findings.report import Severity
from tablegen.statements.chains import names_in
from tablegen.statements.kinds import unstated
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
    judged = source.basis in product.bases
    verdicts = (
        judge(source.statements, source.document, product, source.basis, is_approval=True) if judged else []
    )
    by_statement = {id(verdict.statement): verdict for verdict in verdicts}
    checked, remarks = [], list(_absent(source))
    for statement in source.statements:
        status, remark = _outcome(statement, by_statement.get(id(statement)), source, strict)
        if remark or not isinstance(statement, Sum):
            checked.append(Checked(status, reading(statement), source.document.path, statement.place))
        remarks += [remark] if remark else []
    return Review(checked, list({each.sentence.text(): each for each in remarks}.values()))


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
    gaps = unstated(source.document.gaps, source.document.passages, source.statements)
    yield from (Remark("error", gap.message) for gap in gaps)


def _outcome(
    statement: Statement, verdict: Verdict | None, source: Source, strict: bool
) -> tuple[Status, Remark | None]:
    text, place = quoted(statement.place), statement.place
    if isinstance(statement, Unclear):
        severity: Severity = "note" if statement.topic == "other" else "error"
        return "not-understood", Remark(
            severity, Message(f"printed.unclear_{statement.topic}", text=text), place
        )
    if isinstance(statement, Formula) and statement.proviso:
        sentence = Message("transcript.proviso", text=quoted(statement.proviso))
        return "read", Remark("error" if strict else "warning", sentence, statement.proviso)
    if not isinstance(statement, Formula | Headline | SizeLimit | Sum) or not (verdict and verdict.findings):
        return "read", None
    finding, severity = verdict.findings[0], "error" if _governs(statement) else "note"
    if finding.rule == "printed-unit":
        return "read", Remark("note", finding.sentences[0], place)
    if verdict.status == "not-compared":
        return "not-compared", Remark(severity, Message("transcript.no_place", text=text), place)
    # A datasheet's claims and sums may simply be wrong.
    if isinstance(statement, Sum) or (source.basis == "datasheet" and not isinstance(statement, Formula)):
        return "differing", Remark("note", finding.sentences[0], place)
    return "not-understood", Remark(severity, Message("transcript.conflict", text=text), place)


def _governs(statement: Formula | Headline | SizeLimit | Sum) -> bool:
    """Whether it bears on the tables. The end-plate method's shape factors, named S alone, do not."""
    if isinstance(statement, SizeLimit | Sum):
        return isinstance(statement, SizeLimit)
    if isinstance(statement, Formula) and "S" in names_in(statement.tree):
        return True
    return statement.law in {"sigma_Rd", "alpha", "S_rectangle"}
