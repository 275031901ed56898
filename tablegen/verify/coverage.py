"""Findings for whatever was not read or is not there. None of it may pass in silence."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tablegen.read.document import Document
from tablegen.verify.compare import Cell, RulesByVariant
from tablegen.verify.describe import about, caveat, grouped
from tablegen.verify.report import Finding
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
