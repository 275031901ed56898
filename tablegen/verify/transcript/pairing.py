"""A datasheet with its approval in the place of a product file: which laws its tables are held to."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import polars as pl

from tablegen.catalog.laws import LAWS, PRINTED
from tablegen.catalog.model import Product, Shape
from tablegen.catalog.rules import rules_for
from tablegen.errors import TablegenError
from tablegen.findings.checked import Checked
from tablegen.findings.report import Coverage, Finding, Report, by_danger
from tablegen.formula.parser import parse_tree
from tablegen.formula.tree import Node
from tablegen.read.document import Document, require_cells
from tablegen.statements.model import Formula
from tablegen.statements.reading import law_reading
from tablegen.statements.trees import joined, number
from tablegen.verify.compare import assign_variants, compare
from tablegen.verify.printed import formulas
from tablegen.verify.printed.reference import Reference
from tablegen.verify.transcript.review import Remark, review
from tablegen.verify.transcript.sources import Entry, Source, read_source
from tablegen.verify.transcript.transcript import GOVERNING, Transcript
from tablegen.wording import Message

# With more cells than this against it, and a larger share, a law may not be the one behind the table.
_FEW_CELLS, _FEW = 3, 0.05
# Findings that speak of a product file's tables, of which there are none.
_ABOUT_THE_FILE = {
    "missing-thickness",
    "missing-table",
    "missing-sizes",
    "incomplete",
    "no-approval-on-record",
}


class _CellsCompared(Coverage):
    """No product file says which cells there should be."""

    @property
    def message(self) -> Message:
        return Message("printed.scope_cells", count=self.further)


def verify_pair(
    document: Document, approval: Document, variant: str | None, verify: Callable[[Product], Report]
) -> Report:
    """`verify` is the ordinary path, which takes the transcription for a product file."""
    require_cells(document)
    transcript = _pair(document, read_source(approval, "approval"), variant)
    product = transcript.product()
    return _with_approval(verify(product), transcript, product)


def _pair(document: Document, approval: Source, variant: str | None) -> Transcript:
    """The tables follow the printed formulas. Where they plainly do not, the approval or a fit."""
    datasheet = read_source(document, "datasheet")
    approved = {each.law for each in approval.entries} | {"S_strip"}
    own = [each for each in datasheet.entries if each.law in GOVERNING or each.law not in approved]
    best = Transcript(approval, datasheet, own)
    for law in (*GOVERNING, "shear"):
        misses, count = _misses(best, law, variant)
        for other in _alternatives(best, law) if misses > max(_FEW_CELLS, _FEW * count) else ():
            if (fewer := _misses(other, law, variant)[0]) < misses / 2:
                best, misses = other, fewer
            if misses <= max(_FEW_CELLS, _FEW * count):
                break
    return best


def _misses(transcript: Transcript, law: str, variant: str | None) -> tuple[int, int]:
    """How many of the law's cells differ from it, and how many there are."""
    document = transcript.sources[-1].document
    quantities = [quantity for quantity, behind in PRINTED.items() if behind == law]
    count = document.cells.filter(
        pl.col("quantity").is_in(quantities), pl.col("printed").is_not_null()
    ).height
    if not count:
        return 0, 0
    try:
        product = transcript.product()
    except TablegenError:
        return count, count
    rules = {each: rules_for(product, None, each) for each in product.variant_ids}
    cells = compare(assign_variants(document, product, variant), rules, product)
    wrong = pl.col("status").is_in(["above", "below"]) & ~pl.col("outside")
    return cells.filter(wrong, pl.col("quantity").is_in(quantities)).height, count


def _alternatives(transcript: Transcript, law: str) -> Iterator[Transcript]:
    others = [each for each in transcript.datasheet_entries if each.law != law]
    printed = len(transcript.datasheet_entries) - len(others)
    yield replace(transcript, rounding="down")
    if printed:
        yield replace(transcript, datasheet_entries=others)
    try:
        fitted = list(_fitted(transcript.sources[-1].document, law))
    except TablegenError:
        return
    # A law for each thickness would explain away a table that was computed wrongly.
    if fitted and not (printed and len({each.when for each in fitted}) > printed + 1 - (len(fitted) > 1)):
        yield replace(transcript, datasheet_entries=[*others, *fitted])
        yield replace(transcript, datasheet_entries=[*others, *fitted], rounding="down")


def _fitted(document: Document, law: str) -> Iterator[Entry]:
    from tablegen.fit.fitter import fit_document

    def condition(text: str) -> Node:
        return parse_tree(text, LAWS[law].variables)

    source = Message("transcript.fitted_source", file=document.path.name)
    parts = [part for part in fit_document(document).parts if PRINTED[part.quantity] == law]
    for part in parts:
        if (found := part.law) is None:
            continue
        shapes: tuple[Shape, ...] = ("round",) if part.round else ()
        alone = (
            sum(
                (each.variant, each.round, each.rotation) == (part.variant, part.round, part.rotation)
                for each in parts
            )
            == 1
        )
        where = [] if alone else [condition(" or ".join(f"t = {t:g}" for t in part.thicknesses))]
        where += [] if part.rotation is None else [condition(f"alpha = {part.rotation}")]
        pieces = [(found.formula.tree, found.cap, where)]
        if found.plateau_above is not None and found.cap is not None:
            below, above = (
                condition(f"{found.variable} {sign} {found.plateau_above}") for sign in ("<=", ">")
            )
            pieces = [(found.formula.tree, None, [*where, below]), (number(found.cap), None, [*where, above])]
        for tree, cap, when in pieces:
            yield Entry(law, tree, cap, joined("and", when) if when else None, part.variant, shapes, source)


def _with_approval(report: Report, transcript: Transcript, product: Product) -> Report:
    """The report of the ordinary path, with what rests on the transcription."""
    approval, datasheet = transcript.sources
    reviewed = review(approval, product, strict=True)
    idle = _ABOUT_THE_FILE | ({"wrong-approval-number"} if approval.number is None else set())
    taken = {each.place for each in transcript.datasheet_entries}
    untrue = {each.place for each in datasheet.entries if each.law in GOVERNING} - taken
    findings = [_graver(each, bool(untrue)) for each in report.findings if each.rule not in idle]
    if any(each.rule == "incomplete" for each in report.findings):
        # It was asked for. An approval has no axes, and says only which thicknesses there are.
        lacking = (each for each in report.findings if each.rule == "missing-thickness")
        findings += (replace(each, rule="incomplete", severity="error") for each in lacking)
    findings += (_finding(remark, approval) for remark in reviewed.remarks)
    approved = {each.law for each in transcript.approval_entries}
    if approved and "alpha" in {each.law for each in transcript.datasheet_entries} - approved:
        findings.append(_finding(Remark("warning", Message("transcript.no_rotation")), approval))
    findings += _other_laws(transcript, report)
    findings += _above_approval(datasheet, transcript, product, report)
    findings.append(
        Finding(
            "transcribed",
            "note",
            subject=f"sha256 {approval.document.sha256} {datasheet.document.sha256}",
            sentences=(Message("transcript.unconfirmed", file=approval.document.path.name),),
        )
    )
    own = (
        each._replace(status="read") if each.place in taken and each.status == "confirmed" else each
        for each in report.statements
    )
    return replace(
        report,
        findings=by_danger(findings),
        statements=(*reviewed.statements, *own, *_fitted_statements(transcript)),
        coverage=report.coverage and _CellsCompared(*report.coverage),
        approval=approval.document,
    )


def _graver(finding: Finding, belied: bool) -> Finding:
    """A formula that the datasheet's own tables belie is an error, even if it is the lower of the two."""
    return (
        replace(finding, severity="error")
        if belied and finding.rule == "printed-formula" and finding.subject.startswith(("σRd", "αmax"))
        else finding
    )


def _finding(remark: Remark, approval: Source) -> Finding:
    """It has no page or box, since those would be taken for the datasheet's."""
    return Finding(
        "approval-not-understood" if remark.severity != "note" else "approval-remark",
        remark.severity,
        (remark.sentence,),
        remark.where(approval),
        correction=Message("transcript.resolve") if remark.severity == "error" else None,
        subject=f"sha256 {approval.document.sha256} {remark.sentence.text()}",
    )


def _other_laws(transcript: Transcript, report: Report) -> Iterator[Finding]:
    """Says so wherever tables were not held to a formula that the datasheet prints."""
    tabulated = {PRINTED.get(quantity) for quantity in report.cells["quantity"].unique()}
    for law in (each for each in (*GOVERNING, "shear") if each in tabulated):
        entries, label = (
            [each for each in transcript.datasheet_entries if each.law == law],
            Message(f"law.{law}"),
        )
        if fitted := [law_reading(*each[:6]) for each in entries if each.place is None]:
            sentence = Message("transcript.fitted", laws=fitted)
            yield Finding("fitted-law", "warning", (sentence,), label, subject=sentence.text())
        elif not entries and any(each.law == law for each in transcript.approval_entries):
            yield Finding("fitted-law", "note", (Message("transcript.by_approval"),), label, subject=law)


def _fitted_statements(transcript: Transcript) -> Iterator[Checked]:
    path = transcript.sources[-1].document.path
    for entry in transcript.datasheet_entries:
        if entry.place is None:
            yield Checked("fitted", law_reading(*entry[:6]), path)


def _above_approval(
    datasheet: Source, transcript: Transcript, product: Product, report: Report
) -> Iterator[Finding]:
    """A printed formula may exceed the approval at sizes that its tables leave out."""
    shown = {
        PRINTED.get(report.cells["quantity"][finding.cells[0]])
        for finding in report.findings
        if finding.rule == "above-approval"
    }
    if "approval" not in product.bases:
        return
    reference = Reference(product, "approval", datasheet.statements)
    taken: Sequence[object] = [each.place for each in transcript.datasheet_entries]
    for formula in datasheet.all(Formula):
        if formula.law in set(GOVERNING) - shown and formula.place in taken:
            for bearings in formulas.bearings_for(formula, reference):
                law = bearings.rules.laws.get(formula.law, ())
                if (found := formulas.difference(formula, law, bearings)) and found.percent > 0:
                    yield from formulas.formula_differs(
                        formula, bearings, law, found, "printed-above-approval"
                    ).findings
                    break
