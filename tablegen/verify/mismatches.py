"""Findings for printed values that differ from the formula, exceed the approval, or have no formula."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tablegen.catalog.laws import PRINTED
from tablegen.catalog.model import Branch, Product
from tablegen.catalog.rules import Rules
from tablegen.findings.naming import RESISTANCES, quantity_name, symbol
from tablegen.findings.report import Finding
from tablegen.formula.tree import TOLERANCE
from tablegen.generate.values import outcome_behind
from tablegen.numbers import excess
from tablegen.verify.compare import Cell, RulesByVariant
from tablegen.verify.describe import about, caveat, grouped, shown, spot
from tablegen.verify.diagnose import Diagnosis, diagnose
from tablegen.wording import Message

# A correction lists this many values; the reports hold them all.
_LISTED = 14
# Here the label may be what is wrong, and then a value that looks low says nothing about safety.
_OF_ANOTHER_SIZE = ("shifted-lines", "wrong-thickness")


def mismatches(cells: Sequence[Cell], rules: RulesByVariant) -> Iterator[Finding]:
    for diagnosis in diagnose(cells, rules):
        yield _mismatch(diagnosis, rules[diagnosis.cells[0].variant])


def _mismatch(diagnosis: Diagnosis, rules: Rules) -> Finding:
    cells = diagnosis.cells
    high = [cell for cell in cells if cell.status == "above"]
    worst = max(high or cells, key=lambda cell: abs(excess(cell.printed, cell.expected)))
    percent = excess(worst.printed, worst.expected)
    extent = "one" if len(cells) == 1 else "some" if 0 < len(high) < len(cells) else "all"
    deviation = Message(
        f"finding.{extent}_{worst.status}",
        percent=_percent(percent),
        count=len(high),
        spot=spot(worst, cells),
        printed=shown(worst.printed, worst),
        expected=shown(worst.expected, worst),
    )
    sentences = [diagnosis.explanation, deviation, _also_above_approval(high) if rules.approval else None]
    finding = about(
        cells,
        diagnosis.rule,
        "error" if high or diagnosis.rule in _OF_ANOTHER_SIZE else "warning",
        *filter(None, sentences),
        clause=_clause(worst, rules),
        correction=_correction(cells),
        percent=percent,
    )
    return replace(finding, caveat=caveat(cells))


def _also_above_approval(cells: Sequence[Cell]) -> Message | None:
    if not (over := list(filter(_exceeds_approval, cells))):
        return None
    worst = max(over, key=lambda cell: excess(cell.printed, cell.approved))
    key = "finding.also_above_approval" if len(cells) == 1 else "finding.some_above_approval"
    return Message(key, count=len(over), approved=shown(worst.approved, worst), spot=spot(worst, cells))


def _correction(cells: Sequence[Cell]) -> Message:
    if len(cells) == 1 or len({cell.expected for cell in cells}) == 1:
        return Message("finding.print_value", value=shown(cells[0].expected, cells[0]))
    if len(cells) > _LISTED:
        return Message("finding.regenerate")
    values = [Message("finding.value_at", value=shown(c.expected, c), spot=spot(c, cells)) for c in cells]
    return Message("finding.print_values", values=values)


def above_approval(cells: Sequence[Cell], rules: RulesByVariant) -> Iterator[Finding]:
    """Values that the datasheet's own formula bears out, and the approval does not."""
    over = (cell for cell in cells if cell.status != "above" and _exceeds_approval(cell))
    for group in grouped(over, lambda cell: (cell.table, cell.quantity, cell.variant)).values():
        worst = max(group, key=lambda cell: excess(cell.printed, cell.approved))
        percent, own = excess(worst.printed, worst.approved), rules[worst.variant]
        sentence = Message(
            "finding.above_approval",
            count=len(group),
            percent=_percent(percent),
            spot=spot(worst, group),
            printed=shown(worst.printed, worst),
            approved=shown(worst.approved, worst),
        )
        clause, correction = _clause(worst, own.approval or own), Message("finding.lower_formula")
        yield about(
            group, "above-approval", "error", sentence, clause=clause, correction=correction, percent=percent
        )


def unsupported(cells: Sequence[Cell], rules: RulesByVariant) -> Iterator[Finding]:
    """Values for which the product has no formula. Those outside a limit have a finding already."""
    loose = (cell for cell in cells if cell.status == "above" and cell.expected is None and not cell.outside)
    for group in grouped(loose, lambda cell: (cell.table, cell.quantity, cell.variant)).values():
        quantity, source = quantity_name(group[0].quantity, group[0].concept), rules[group[0].variant].source
        sentence = Message("finding.no_formula", count=len(group), quantity=quantity, source=source)
        yield about(group, "no-formula", "error", sentence, correction=Message("finding.add_formula"))


def _exceeds_approval(cell: Cell) -> bool:
    return cell.printed is not None and cell.approved is not None and cell.printed > cell.approved + TOLERANCE


def _percent(percent: float) -> Message:
    """A small deviation keeps enough decimals not to read as zero."""
    return Message(
        "finding.percent" if abs(percent) >= 0.1 else "finding.small_percent", percent=abs(percent)
    )


def _branch(cell: Cell, rules: Rules) -> Branch | None:
    """The formula that gave the cell its value."""
    branches = rules.laws.get(PRINTED.get(cell.quantity, cell.quantity), ())
    if len(branches) == 1 and not branches[0].shapes:
        return branches[0]
    outcome = outcome_behind(rules, cell._asdict())
    return outcome.branch if outcome else None


def _clause(cell: Cell, rules: Rules) -> Message | None:
    if (branch := _branch(cell, rules)) is None:
        return None
    product = rules.product
    stress = symbol("sigma_Rd", product.concept)
    key = "finding.formula_capped" if branch.cap and branch.formula.names else "finding.formula"
    own = stress if cell.quantity in RESISTANCES else symbol(cell.quantity)
    law = Message(key, symbol=own, formula=branch.formula, cap=branch.cap, source=branch.source)
    if cell.quantity != "F_Rd":
        return law
    load, area = symbol("F_Rd", product.concept), "a" if cell.layout == "strip" else "A"
    return Message("finding.load_formula", load=load, symbol=stress, area=area, stress=law)


def wrong_concept(cells: Sequence[Cell], product: Product) -> Iterator[Finding]:
    """Design values headed as permissible ones, or the reverse. The numbers may all match."""
    other = (c for c in cells if c.quantity in RESISTANCES and c.concept not in (None, product.concept))
    for group in grouped(other, lambda cell: cell.table).values():
        key = "design_as_permissible" if product.concept == "design" else "permissible_as_design"
        finding = about(
            group,
            "wrong-concept",
            # A product file of format 1 has no way to say that its values are permissible ones.
            "error" if product.format > 1 else "note",
            Message(f"finding.{key}"),
            correction=Message("finding.name_concept"),
        )
        yield replace(finding, cells=(), subject=f"{group[0].concept} {group[0].quantity}")
