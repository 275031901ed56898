"""Slips that the product file records. Each is put right before parsing, so the rest is still checked."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from tablegen.catalog.model import Erratum
from tablegen.findings.report import Finding
from tablegen.read.document import Document
from tablegen.read.passages.passage import Passage
from tablegen.statements.model import Place, Statement, Unclear
from tablegen.statements.reader import read_statements
from tablegen.statements.stored import statements_of
from tablegen.verify.printed.verdicts import at
from tablegen.wording import Message


class Correction(NamedTuple):
    erratum: Erratum
    place: Place  # in the corrected passage


def without_slips(
    document: Document, errata: Sequence[Erratum]
) -> tuple[tuple[Statement, ...], list[Finding]]:
    """The document's statements, and a note for each recorded slip among them."""
    if document.format != "reference":
        passages, corrections = corrected(document.passages, errata)
        statements = read_statements(passages)
        return statements, list(errata_notes(corrections, statements))
    # A reference table has no text to read again, so a statement with a slip is left as not understood.
    kept: list[Statement] = []
    notes: list[Finding] = []
    for statement in statements_of(document):
        (passage,), corrections = corrected([statement.place.passage], errata)
        notes += errata_notes(corrections, [Unclear(Place(passage, 0, len(passage.text)), "other")])
        kept.append(Unclear(statement.place, "other") if corrections else statement)
    return tuple(kept), notes


def corrected(
    passages: Sequence[Passage], errata: Sequence[Erratum]
) -> tuple[list[Passage], list[Correction]]:
    known = [(each, _pattern(each.printed)) for each in errata if each.printed and each.corrected]
    result, corrections = [], list[Correction]()
    for passage in passages:
        spans = []
        for erratum, pattern in known:
            if found := pattern.search(passage.text):
                text, (start, end) = erratum.corrected or "", found.span()
                boxes = passage.boxes and (
                    *passage.boxes[:start],
                    *[passage.box_of(start, end)] * len(text),
                    *passage.boxes[end:],
                )
                whole = passage.text[:start] + text + passage.text[end:]
                passage = replace(passage, text=whole, boxes=boxes, slip=(passage, start, end))
                spans.append((erratum, start, start + len(text)))
        corrections += [Correction(erratum, Place(passage, start, end)) for erratum, start, end in spans]
        result.append(passage)
    return result, corrections


def _pattern(printed: str) -> re.Pattern[str]:
    """Spaces do not count, and "42" is not the end of "142"."""
    parts = (r"(?:²|\^\{2\})" if each == "²" else re.escape(each) for each in printed if not each.isspace())
    return re.compile(
        r"(?<![\d.,])" * printed[0].isdigit() + " ?".join(parts) + r"(?![.,]?\d)" * printed[-1].isdigit()
    )


def errata_notes(corrections: Sequence[Correction], statements: Sequence[Statement]) -> Iterator[Finding]:
    for erratum, place in corrections:
        places = (each.place for each in statements if each.place.passage is place.passage)
        if any(each.start < place.end and place.start < each.end for each in places):
            sentence = Message(
                "printed.erratum", text=erratum.printed, slip=erratum.slip, reading=erratum.reading
            )
            yield at(place, "printed-erratum", "note", sentence, subject=erratum.printed or "")
