"""Findings for whatever was not read or is not there. None of it may pass in silence."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tablegen.catalog.rules import Rules
from tablegen.findings.report import Finding
from tablegen.generate.tables import planned_tables
from tablegen.read.document import Document
from tablegen.verify.compare import Cell, RulesByVariant
from tablegen.verify.describe import about, caveat, grouped
from tablegen.wording import Message


def unread_cells(cells: Sequence[Cell], document: Document) -> Iterator[Finding]:
    unread = (cell for cell in cells if cell.status == "unread")
    for group in grouped(
        unread, lambda cell: (cell.table, cell.variant, cell.thickness, cell.reason)
    ).values():
        sentence = Message("finding.unread", count=len(group), reason=Message(f"unread.{group[0].reason}"))
        finding = about(group, "unread", "error", sentence, correction=Message("finding.check_by_eye"))
        # Nobody knows what another file prints here, so an acceptance holds for this one alone.
        yield replace(finding, caveat=caveat(group), subject=f"sha256 {document.sha256}")


def unread_parts(document: Document) -> Iterator[Finding]:
    for rule, gaps in (("not-understood", document.gaps), ("readers-disagree", document.disagreements)):
        for position, gap in enumerate(gaps, 1):
            yield Finding(
                rule,
                "error",
                (gap.message,),
                correction=Message("finding.check_by_eye"),
                page=gap.page,
                line=gap.line,
                box=gap.box,
                subject=f"sha256 {document.sha256} part {position}",
            )


def missing_thicknesses(cells: Sequence[Cell], rules: RulesByVariant) -> Iterator[Finding]:
    """Each kind of table that the document has should be there for every thickness."""
    lacking: dict[tuple[str | None, tuple[float, ...]], list[Message]] = {}
    kinds = grouped(cells, lambda cell: (cell.variant, cell.layout, cell.quantity))
    for (variant, layout, quantity), group in kinds.items():
        present = {cell.thickness for cell in group}
        if missing := tuple(
            thickness for thickness in rules[variant].thicknesses if thickness not in present
        ):
            lacking.setdefault((variant, missing), []).append(Message(f"finding.kind_{layout}_{quantity}"))
    for (variant, missing), tables in lacking.items():
        unapproved = set(missing) <= set(rules[variant].product.unapproved_thicknesses)
        yield Finding(
            "missing-thickness",
            "note" if unapproved else "warning",
            (Message("finding.missing_thickness", thicknesses=missing, tables=tables),),
            place=Message("place.variant", variant=variant) if variant else None,
            correction=Message("finding.complete"),
            subject=" ".join([*filter(None, [variant]), *(f"t={thickness:g}" for thickness in missing)]),
        )


def missing_tables(cells: Sequence[Cell], rules: RulesByVariant, one_variant: bool) -> Iterator[Finding]:
    """Kinds of table, and whole variants, that the product has and the document lacks."""
    present = {(cell.variant, cell.layout, cell.quantity) for cell in cells}
    for variant, own in rules.items():
        wanted = _published_kinds(own)
        lacking = [kind for kind in wanted if (variant, *kind) not in present]
        if lacking and not (one_variant and lacking == wanted):
            tables = [Message(f"finding.kind_{layout}_{quantity}") for layout, quantity in lacking]
            yield Finding(
                "missing-table",
                # Many a datasheet leaves out strips or rotations, and none its stresses.
                "warning" if ("grid", "sigma_Rd") in lacking else "note",
                (Message("finding.missing_table", tables=tables),),
                place=Message("place.variant", variant=variant) if variant else None,
                correction=Message("finding.complete"),
                subject=" ".join(filter(None, [variant, *map("-".join, lacking)])),
            )


def _published_kinds(rules: Rules) -> list[tuple[str, str]]:
    strip = rules.product.tables.strip
    plans = (plan for plan in planned_tables(rules) if not (plan.kind == "strip" and strip and strip.derived))
    return list(dict.fromkeys((plan.layout, quantity) for plan in plans for quantity in plan.quantities))


def missing_sizes(cells: Sequence[Cell], rules: RulesByVariant) -> Iterator[Finding]:
    """Sizes left out of a table that otherwise keeps to the product file's axes. Other axes are no fault."""
    tables = grouped(cells, lambda cell: (cell.variant, cell.layout, cell.quantity, cell.thickness))
    for variant, own in rules.items():
        lacking = []
        for plan in planned_tables(own):
            quantity = "sigma_Rd" if plan.lengths else plan.quantities[0]
            for thickness in plan.thicknesses:
                group = tables.get((variant, plan.layout, quantity, thickness), [])
                if parts := _left_out(group, plan.widths, plan.lengths):
                    kind = Message(f"finding.kind_{plan.layout}_{quantity}")
                    lacking.append(Message("finding.lacks", kind=kind, thickness=thickness, parts=parts))
        if lacking:
            yield Finding(
                "missing-sizes",
                "note",
                (Message("finding.missing_sizes"), *lacking),
                place=Message("place.variant", variant=variant) if variant else None,
                correction=Message("finding.on_purpose"),
            )


def _left_out(cells: Sequence[Cell], widths: Sequence[float], lengths: Sequence[float]) -> list[Message]:
    rows, columns = {cell.width for cell in cells}, {cell.length for cell in cells if cell.length}
    if not cells or not rows <= set(widths) or not columns <= set(lengths):
        return []
    parts = [
        Message(f"place.{name}", values=absent, count=len(absent))
        for name, axis, shown in (("width", widths, rows), ("length", lengths, columns))
        if (absent := [size for size in axis if size not in shown])
    ]
    holes = len(rows) * max(len(columns), 1) - len({(cell.width, cell.length) for cell in cells})
    return [*parts, Message("finding.single_values", count=holes)] if holes else parts
