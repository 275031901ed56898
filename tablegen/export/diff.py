"""The differences between two editions as JSON, as a page, and as words for the terminal."""

from dataclasses import dataclass
from itertools import groupby
from os import PathLike
from pathlib import Path
from typing import Any

from tablegen.cells import unpack_conditions
from tablegen.diff.editions import DETAILS, KINDS, Change, Diff, Kind, Labels, Size
from tablegen.files import write_atomic
from tablegen.findings.shown import Shown, is_in_feet
from tablegen.numbers import Language, format_number
from tablegen.read.document import Document
from tablegen.version import __version__
from tablegen.wording import Message, say

_PAGED = ("pdf", "ocr", "image")


@dataclass(frozen=True)
class Line:
    """One change in words."""

    place: str
    old: str
    new: str
    percent: str
    old_position: str
    new_position: str
    reasons: str  # why it is unread


def diff_json(diff: Diff, lang: Language = "en") -> dict[str, Any]:
    counts = diff.counts
    return {
        "schema": 1,
        "version": __version__,
        "old": _document(diff.old),
        "new": _document(diff.new),
        "same": diff.same,
        "summary": {
            "unchanged": diff.unchanged,
            **{kind: counts[kind] for kind in KINDS},
            "gaps": len(diff.gaps),
            "other_tables": diff.other_tables,
        },
        "changes": [_change(change, lang) for change in diff.changes],
        "gaps": [
            {"edition": edition, "message": gap.message.text(lang), "page": gap.page, "line": gap.line}
            for edition, gap in diff.gaps
        ],
    }


def diff_html(diff: Diff, lang: Language = "en") -> str:
    from tablegen.export.markup import render_html

    return render_html(
        "diff.html",
        lang,
        diff=diff,
        sections=sections(diff, lang),
        verdict=verdict(diff),
        gaps=gap_lines(diff, lang),
        remarks=remarks(diff),
    )


def write_diff(diff: Diff, out: str | PathLike[str], lang: Language = "en") -> Path:
    """Write the page to `out` if that ends in .html, and otherwise to diff.html in the folder `out`."""
    path = Path(out) if Path(out).suffix.lower() in (".html", ".htm") else Path(out) / "diff.html"
    return write_atomic(path, diff_html(diff, lang), inputs=(diff.old.path, diff.new.path))


def sections(diff: Diff, lang: Language) -> list[tuple[Kind, list[Line]]]:
    grouped = groupby(diff.changes, lambda change: change.kind)
    return [(kind, [_line(change, lang) for change in changes]) for kind, changes in grouped]


def gap_lines(diff: Diff, lang: Language) -> list[str]:
    lines = []
    for edition, gap in diff.gaps:
        document = diff.old if edition == "old" else diff.new
        where = filter(None, [document.path.name, _position(document.format, gap.page, gap.line, None, lang)])
        lines.append(
            say("diff.gap", lang, edition=Message(f"diff.{edition}"), where=list(where), text=gap.message)
        )
    return lines


def verdict(diff: Diff) -> Message:
    counts = [Message(f"diff_count.{kind}", count=diff.counts[kind]) for kind in KINDS if diff.counts[kind]]
    counts += [Message("diff_count.gaps", count=len(diff.gaps))] * bool(diff.gaps)
    name = "same" if diff.same else "differ" if diff.differs else "uncertain"
    return Message(f"diff.{name}", counts=counts, count=diff.unchanged)


def remarks(diff: Diff) -> list[Message]:
    """What the verdict does not cover."""
    origins = {shown.origin for change in diff.changes for shown in change.old + change.new}
    return [
        *[Message("diff.other_tables", count=diff.other_tables)] * bool(diff.other_tables),
        *(Message(f"finding.caveat_{origin}") for origin in ("ocr", "text") if origin in origins),
    ]


def _document(document: Document) -> dict[str, Any]:
    return {"file": str(document.path), "sha256": document.sha256, "format": document.format}


def _change(change: Change, lang: Language) -> dict[str, Any]:
    cell = change.cell
    which = cell._asdict() if isinstance(cell, Size) else dict.fromkeys(Size._fields)
    labels = {"row": list(cell.row), "column": list(cell.column)} if isinstance(cell, Labels) else None
    return {
        "change": change.kind,
        **which,
        **{name: change.details.get(name) for name in DETAILS},
        "conditions": unpack_conditions(change.details.get("conditions")) or None,
        "labels": labels,
        "place": change.place.text(lang),
        "old": _one_value(change.old),
        "new": _one_value(change.new),
        "percent": change.percent,
        "old_cells": [shown._asdict() for shown in change.old],
        "new_cells": [shown._asdict() for shown in change.new],
    }


def _one_value(edition: tuple[Shown, ...]) -> float | None:
    values = {shown.printed for shown in edition}
    return values.pop() if len(values) == 1 else None


def _line(change: Change, lang: Language) -> Line:
    editions = change.old, change.new
    old, new = (
        " / ".join(dict.fromkeys(_value(shown, lang) for shown in own)) or say("diff.absent", lang)
        for own in editions
    )
    old_position, new_position = (
        " / ".join(dict.fromkeys(_position(s.origin, s.page, s.line, s.address, lang, s.table) for s in own))
        for own in editions
    )
    unread = dict.fromkeys(shown.reason for shown in change.old + change.new if shown.state == "unread")
    reasons = "; ".join(say(f"unread.{reason}", lang) for reason in unread)
    place, percent = change.place.text(lang), _percent(change.percent, lang)
    return Line(place, old, new, percent, old_position, new_position, reasons)


def _percent(percent: float | None, lang: Language) -> str:
    if percent is None:
        return ""
    size = format_number(abs(percent), 1 if abs(percent) >= 0.05 else 3, lang)
    return f"{'−' if percent < 0 else '+'}{size} %"


def _value(shown: Shown, lang: Language) -> str:
    if shown.state == "unread":
        return say("diff.unread", lang)
    if shown.printed is None or is_in_feet(shown.text):
        return "–" if shown.state == "withheld" else shown.text
    value = format_number(shown.printed, shown.decimals, lang)
    return say("diff.cap", lang, value=value) if shown.state == "cap" else value


def _position(
    origin: str,
    page: int | None,
    line: int | None,
    address: str | None,
    lang: Language,
    table: int | None = None,
) -> str:
    if address:
        return address
    if page and origin in _PAGED:
        return say("diff.page", lang, page=page)
    if line:
        return say("diff.line", lang, line=line)
    return "" if table is None else say("lint.table", lang, table=table + 1)
