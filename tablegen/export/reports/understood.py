"""Each statement as it was understood, beside the original, for a person to confirm."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from markupsafe import Markup

from tablegen.export.reports.crops import Crop, Cutout, crop_pages, statement_cutout
from tablegen.export.reports.view import checked_bytes
from tablegen.findings.checked import Checked
from tablegen.findings.report import Report
from tablegen.formula.tree import Node
from tablegen.formula.typeset import MathML
from tablegen.numbers import Language
from tablegen.read.pages.content import overlap
from tablegen.statements.reading import position, quoted
from tablegen.wording import Message

# A report must pass through e-mail. Later statements are quoted as text.
MOST_CROPS = 150
TONES = {"differing": "error", "not-found": "warning", "not-understood": "warning", "confirmed": "pass"}

_IN_ORDER = ("confirmed", "read")
_RANKS = {"unclear": 0, "formula": 1, "limit": 2, "sum": 4}


@dataclass(frozen=True)
class Understood:
    checked: Checked
    tone: str
    formula: Markup | None
    condition: Markup | None
    place: Message | None
    original: Crop | str | None
    findings: list[int]  # their numbers


def understood(report: Report, lang: Language, password: str | None) -> dict[Path, list[Understood]]:
    """By file, the approval first."""
    listed = _worth_listing(report)
    crops = _crops(report, listed, password)
    files: dict[Path, list[Understood]] = defaultdict(list)
    for index, checked in enumerate(listed):
        place, numbers = checked.place, _findings_at(checked, report)
        is_mild = numbers and all(report.findings[number - 1].severity != "error" for number in numbers)
        tone = TONES.get(checked.status, "note")
        files[checked.file].append(
            Understood(
                checked,
                "warning" if tone == "error" and is_mild else tone,
                _typeset(checked.reading.tree, lang),
                _typeset(checked.reading.when, lang),
                place and position(place),
                crops.get(index) or (place and quoted(place.as_printed())),
                numbers,
            )
        )
    return dict(files)


def _worth_listing(report: Report) -> list[Checked]:
    """Formulas first. What is in order is shown once, however often captions and running heads repeat it."""
    lists = {each.file for each in report.statements if _thicknesses_in(each) > 1}
    listed: dict[object, Checked] = {}
    for index, each in enumerate(report.statements):
        reading = each.reading
        if each.status not in _IN_ORDER:
            listed[index] = each
        elif _thicknesses_in(each) != 1 or each.file not in lists:
            listed.setdefault((each.file, reading.label.text(), reading.text()), each)
    return sorted(
        listed.values(), key=lambda each: (each.file == report.path, _RANKS.get(each.reading.kind, 3))
    )


def _thicknesses_in(checked: Checked) -> int:
    return checked.reading.text().count(", ") + 1 if checked.reading.kind == "thicknesses" else 0


def _typeset(tree: Node | None, lang: Language) -> Markup | None:
    return Markup(f'<math displaystyle="true">{MathML(lang).render(tree)}</math>') if tree else None


def _findings_at(checked: Checked, report: Report) -> list[int]:
    if checked.place is None or checked.status in _IN_ORDER or checked.file != report.path:
        return []
    passage, box = checked.place.passage, checked.place.box
    return [
        number
        for number, finding in enumerate(report.findings, 1)
        if (finding.page, finding.line, finding.address) == (passage.page, passage.line, passage.address)
        and not finding.cells
        and (not (box and finding.box) or overlap(box, finding.box))
    ]


def _crops(report: Report, listed: list[Checked], password: str | None) -> dict[int, Crop]:
    """By the statement's position."""
    crops: dict[int, Crop] = {}
    for document in filter(None, (report.approval, report.document)):
        cutouts: dict[int, Cutout] = {}
        for index, checked in enumerate(listed[:MOST_CROPS]):
            if document.format == "pdf" and checked.file == document.path and (place := checked.place):
                passage, parts = place.passage, place.passage.parts_of(place.start, place.end)
                cutouts |= {index: statement_cutout(passage.page, parts, 90 * passage.turn)} if parts else {}
        if cutouts:
            crops |= crop_pages(cutouts, checked_bytes(document), document.path, password)
    return crops
