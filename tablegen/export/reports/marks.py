"""The cells that a report points at, and what it says of each."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tablegen.cells import inputs_of
from tablegen.findings.naming import extent, quantity_name, table_names
from tablegen.findings.report import Finding, Report
from tablegen.numbers import Language, format_number
from tablegen.read.raw import Box
from tablegen.wording import Message, say

Cell = Mapping[str, Any]  # a row of `Report.cells`

# A sign repeats what the colour says, for print and for those who do not see it.
SIGNS = {"above": "▲", "below": "▼", "unread": "?", "suspect": "≠", "named": "!", "accepted": "✓"}
# Ink and tint by tone, as in templates/page.css.
COLOURS = {
    "error": ("#a82419", "#fbe3e0"),
    "warning": ("#7d5200", "#fdf0cf"),
    "note": ("#1f4e6b", "#dcebf6"),
    "accepted": ("#56626c", "#e6e9ec"),
}
_TONE_BY_STATUS = {"above": "error", "below": "warning", "unread": "warning", "suspect": "warning"}


@dataclass(frozen=True)
class Mark:
    index: int  # the row of `Report.cells`
    cell: Cell
    findings: tuple[int, ...]  # their numbers, from 1, the most dangerous first
    tone: str  # a key of COLOURS
    kind: str  # a key of SIGNS

    @property
    def sign(self) -> str:
        return SIGNS[self.kind]

    @property
    def box(self) -> Box | None:
        corners = [self.cell[name] for name in Box._fields]
        return None if None in corners else Box(*corners)

    def right_value(self, lang: Language) -> str | None:
        """What belongs in place of a wrong or missing number."""
        if self.cell["status"] not in _TONE_BY_STATUS or self.cell["expected"] is None:
            return None
        return printed_form(self.cell["expected"], self.cell, lang)

    def text(self, lang: Language = "en") -> str:
        """Which value this is, what is printed and what is right."""
        cell, right = self.cell, self.right_value(lang)
        sentences = [_reading(cell, lang)]
        if right:
            key = (
                "suggested" if cell["status"] == "suspect" else "formula" if cell.get("outside") else "right"
            )
            value = f"{right} {cell['unit'] or ''}".rstrip()
            sentences.append(say(f"report_cell.{key}", lang, value=value))
        if cell.get("outside") and cell["status"] != "withheld":
            sentences.append(say("report_cell.outside", lang))
        place = cell_place(cell)
        return say("report.fact", lang, label=place, value=" ".join(sentences))


def mark_cells(report: Report) -> dict[int, Mark]:
    """Every cell that a finding names, and every one that is wrong or unread, by its row."""
    numbers: dict[int, list[int]] = defaultdict(list)
    for number, finding in enumerate(report.findings, 1):
        for index in dict.fromkeys(finding.cells):
            numbers[index].append(number)
    indices = sorted({*numbers, *report.cells["status"].is_in(list(_TONE_BY_STATUS)).arg_true()})
    cells = report.cells[indices].iter_rows(named=True)
    return {
        index: _mark(index, cell, tuple(numbers[index]), report)
        for index, cell in zip(indices, cells, strict=True)
    }


def tone(finding: Finding) -> str:
    return finding.severity if finding.accepted is None else "accepted"


def comment(mark: Mark, report: Report, lang: Language) -> str:
    """The note on a cell of a PDF or a workbook: the cell's own values, then each finding in brief."""
    paragraphs = [mark.text(lang)]
    for number in mark.findings:
        finding = report.findings[number - 1]
        severity = Message(f"report_severity.{tone(finding)}")
        parts = [part.text(lang) for part in (*finding.sentences[:1], finding.caveat) if part]
        text = " ".join([*parts, finding.accepted or ""]).rstrip()
        facts = {"number": number, "severity": severity, "rule": finding.rule, "text": text}
        paragraphs.append(say("report_cell.finding", lang, **facts))
    return "\n\n".join(paragraphs)


def cell_place(cell: Cell) -> Message:
    if cell["quantity"] is None:
        return Message("report_cell.position", row=cell["row"] + 1, column=cell["column"] + 1)
    parts = [quantity_name(cell["quantity"], cell["concept"]), *table_names(cell)]
    return Message("report.list", items=[*parts, *extent([inputs_of(cell)], cell["axes"])])


def printed_form(value: float, cell: Cell, lang: Language) -> str:
    """With the cell's decimals, or more where these would change the value."""
    own = format_number(value, None, lang)
    return (
        own if cell["decimals"] is None else max(format_number(value, cell["decimals"], lang), own, key=len)
    )


def _mark(index: int, cell: Cell, numbers: tuple[int, ...], report: Report) -> Mark:
    status = cell["status"]
    colour = tone(report.findings[numbers[0] - 1]) if numbers else _TONE_BY_STATUS[status]
    kind = status if status in SIGNS else "accepted" if colour == "accepted" else "named"
    return Mark(index, cell, numbers, colour, kind)


def _reading(cell: Cell, lang: Language) -> str:
    if cell["status"] == "unread":
        return say("report_cell.unread", lang, reason=Message(f"unread.{cell['reason'] or 'not_a_number'}"))
    if cell["state"] == "withheld":
        return say("report_cell.withheld", lang)
    value = cell["text"] if cell["printed"] is None else printed_form(cell["printed"], cell, lang)
    shown = Message("report_cell.cap" if cell["state"] == "cap" else "report_cell.number", value=value)
    judged = cell["status"] in ("match", "above", "below")
    return say(f"report_cell.{cell['status'] if judged else 'printed'}", lang, shown=shown)
