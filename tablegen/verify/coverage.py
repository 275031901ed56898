"""Findings for whatever was not read. None of it may pass in silence."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tablegen.findings.report import Finding
from tablegen.read.document import Document
from tablegen.verify.compare import Cell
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
    if aside := document.set_aside:
        sentence = Message("coverage.not_checked", headings=[each.message for each in aside])
        correction = Message("coverage.declare")
        yield Finding(
            "columns-not-checked",
            "note",
            (sentence,),
            correction=correction,
            page=aside[0].page,
            line=aside[0].line,
        )
