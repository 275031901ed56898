"""A document's statements against a product."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from tablegen.catalog.laws import LAWS
from tablegen.catalog.model import BasisName, Product
from tablegen.catalog.rules import rules_for
from tablegen.findings.checked import Checked
from tablegen.findings.report import Finding
from tablegen.read.document import Document
from tablegen.read.raw import Gap
from tablegen.statements.kinds import unstated
from tablegen.statements.model import (
    ApprovalNumber,
    Dated,
    Formula,
    Headline,
    SizeLimit,
    Statement,
    Sum,
    Thicknesses,
    Unclear,
)
from tablegen.statements.reading import quoted, reading
from tablegen.verify.printed import claims
from tablegen.verify.printed.errata import without_slips
from tablegen.verify.printed.verdicts import Verdict, at, not_compared
from tablegen.verify.recognise import approval_numbers
from tablegen.wording import Message


class Printed(NamedTuple):
    statements: tuple[Checked, ...]
    findings: tuple[Finding, ...]
    gaps: tuple[Gap, ...]  # the document's, but for the tables that were read as statements


def check_printed(
    document: Document, product: Product, basis: BasisName, *, is_approval: bool = False
) -> Printed:
    """With `is_approval`, the document is right by definition, and the product file is what is checked."""
    statements, errata = without_slips(document, product.errata)
    verdicts = judge(statements, document, product, basis, is_approval=is_approval)
    missing = []
    if is_approval:
        from tablegen.verify.printed.missing import not_found

        missing = list(not_found(product, statements))
    findings = [
        _in_approval(each) if is_approval else each for verdict in verdicts for each in verdict.findings
    ]
    if document.format in {"text", "markdown"}:
        findings = [
            replace(each, caveat=Message("finding.caveat_text")) if each.severity != "note" else each
            for each in findings
        ]
    # An approval may name the one that it replaces.
    cited = {each.number for each in statements if isinstance(each, ApprovalNumber)}
    findings += (
        _placed(finding, statements)
        for finding in approval_numbers(document, product)
        if finding.subject in cited or not is_approval
    )
    findings += errata
    findings += (
        Finding(
            "printed-not-found",
            severity,
            (Message("printed.not_found", carried=entry),),
            entry.label,
            subject=entry.text(),
        )
        for entry, severity in missing
    )
    checked = [
        Checked(each.status, reading(each.statement), document.path, each.statement.place, each.carried)
        for each in verdicts
    ]
    checked += [Checked("not-found", entry, document.path) for entry, _ in missing]
    gaps = unstated(document.gaps, document.passages, statements)
    return Printed(tuple(checked), tuple(dict.fromkeys(findings)), tuple(gaps))


def judge(
    statements: Sequence[Statement],
    document: Document,
    product: Product,
    basis: BasisName,
    *,
    is_approval: bool,
) -> list[Verdict]:
    """In the statements' order. A date or a number that the product file does not have gets no verdict."""
    verdicts = [*_claims(statements, product, document, is_approval)]
    # Most of the work, and of the imports, is for formulas, which many a document does not print.
    if any(isinstance(each, Formula | Headline | SizeLimit | Sum) for each in statements):
        verdicts += _mathematics(statements, product, basis)
    order = {id(statement): position for position, statement in enumerate(statements)}
    return sorted(verdicts, key=lambda verdict: order[id(verdict.statement)])


def _placed(finding: Finding, statements: Sequence[Statement]) -> Finding:
    """A finding about an approval number, at the number's first place."""
    for each in statements:
        if isinstance(each, ApprovalNumber) and each.number == finding.subject:
            there = at(each.place, finding.rule, finding.severity)
            return replace(finding, page=there.page, line=there.line, address=there.address, box=there.box)
    return finding


def _in_approval(finding: Finding) -> Finding:
    """Whichever way a product file differs from its approval, it does not carry it."""
    if finding.rule == "printed-not-compared":
        return replace(finding, severity="warning" if finding.subject.startswith(("σRd", "αmax")) else "note")
    if finding.rule in {
        "printed-formula",
        "printed-limit",
        "printed-thickness",
        "printed-date",
        "printed-headline",
    }:
        return replace(finding, severity="error", correction=Message("printed.fix_product"))
    return finding


def _claims(
    statements: Sequence[Statement], product: Product, document: Document, is_approval: bool
) -> Iterator[Verdict]:
    tabulated = set(document.cells["thickness"].drop_nulls())
    for statement in statements:
        verdict = None
        match statement:
            case Thicknesses() if product.is_bearing and not product.inferred:
                verdict = claims.check_thicknesses(statement, product, tabulated)
            case ApprovalNumber():
                verdict = claims.check_number(statement, product)
            case Dated():
                verdict = claims.check_date(statement, product, statements, is_approval)
            case Unclear():
                verdict = not_understood(statement, decisive=is_approval)
        if verdict:
            yield verdict


def not_understood(unclear: Unclear, decisive: bool) -> Verdict:
    """Nothing passes on an approval of which a resistance or a limit was not understood."""
    text, blocks = quoted(unclear.place), decisive and unclear.topic != "other"
    sentence = Message(f"printed.unclear_{unclear.topic}", text=text)
    finding = at(
        unclear.place, "printed-not-understood", "error" if blocks else "note", sentence, subject=text
    )
    return Verdict(unclear, "not-understood", (replace(finding, correction=Message("printed.by_eye")),))


def _mathematics(statements: Sequence[Statement], product: Product, basis: BasisName) -> Iterator[Verdict]:
    from tablegen.verify.printed import formulas, limits, methods, sums
    from tablegen.verify.printed.reference import Reference

    reference = Reference(product, basis, statements)
    printed_limits = [each for each in statements if isinstance(each, SizeLimit)]
    for statement in statements:
        match statement:
            case Formula(law=law) if law not in LAWS:
                verdict = methods.check_method(statement, product)
            case _ if not product.is_bearing:
                continue
            case Formula():
                verdict = formulas.check_formula(statement, reference, statements)
            case Headline():
                verdict = formulas.check_headline(statement, reference)
            case SizeLimit() if product.inferred:  # its limits are merely the sizes that are tabulated
                verdict = not_compared(statement)
            case SizeLimit():
                verdict = limits.check_limit(statement, reference, printed_limits)
            case _:
                continue
        if (
            verdict.status == "confirmed"
            and isinstance(statement, Formula | Headline)
            and statement.misprinted_unit
        ):
            verdict = formulas.misprinted_unit(statement)
        yield verdict
    rules = [
        rules_for(product, reference.basis, variant) for variant in product.variant_ids if product.is_bearing
    ]
    for example, lines in groupby(
        (each for each in statements if isinstance(each, Sum)), lambda line: line.example
    ):
        yield from sums.check_example(list(lines), rules if example >= 0 else [])
