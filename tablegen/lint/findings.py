"""Suspicions put into words, and findings for whatever was not examined."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from tablegen.findings.report import Finding
from tablegen.lint.grid import Grid, Index, Spot
from tablegen.lint.layout import is_in_feet
from tablegen.lint.line_rules import LABEL
from tablegen.lint.series import Label
from tablegen.lint.suspects import Suspect, Suspicion
from tablegen.numbers import excess, round_printed
from tablegen.read.document import Document
from tablegen.read.raw import Gap
from tablegen.wording import Fixed, Message

Cells = Mapping[Spot, dict[str, Any]]  # rows of `Report.cells`, each with its `number` among them

# A list of suggested values longer than this is not read.
_MOST_SUGGESTED = 12


def spot_of(grid: Grid, at: Index) -> Spot:
    if at[0] != LABEL:
        return grid.spot(at)
    label = grid.columns.labels[at[1]]
    return grid.table, label.row, label.column


def suggested(grid: Grid, suspect: Suspect) -> float | None:
    """What the table implies, rounded as its neighbours are."""
    if suspect.suggested is None or not math.isfinite(suspect.suggested):
        return None
    step = float(grid.steps[suspect.at])
    return round_printed(round_printed(suspect.suggested / step, 0) * step, 12)


def finding(suspicion: Suspicion, cells: Cells, grids: Sequence[Grid]) -> Finding:
    grid = suspicion.grid
    own = [cells[spot_of(grid, suspect.at)] for suspect in suspicion.suspects]
    facts: dict[str, object] = {"count": len(own), "texts": [_quoted(cell["text"]) for cell in own]}
    if suspicion.witness:
        other, at = suspicion.witness
        witness = cells[other.spot(at)]
        whole = suspicion.rule == "copied-line"
        where = _place(other, [(row, at[1]) for row in range(len(other.values))] if whole else [at])
        facts |= {"value": _printed(witness), "where": _within(where, witness, own[0])}
    sentences = [Message(f"lint.{suspicion.sentence}", **facts)]
    estimated = [cell for cell in own if cell["expected"] is not None]
    percent = None
    if estimated:
        worst = max(estimated, key=lambda cell: abs(excess(cell["printed"], cell["expected"])))
        percent = excess(worst["printed"], worst["expected"])
        sentences.append(_deviation(worst, percent, len(own)))
    if suspicion.rule == "trend-break" and len(own) == 1:
        sentences += _printed_nearby(grid, suspicion.suspects[0].at, cells, grids)
    first, indexes = own[0], [suspect.at for suspect in suspicion.suspects]
    place = _place(grid, indexes)
    if suspicion.sentence == "asymmetry_undecided":
        place = Message("lint.places", places=[_place(grid, [at]) for at in indexes])
    return Finding(
        suspicion.rule,
        suspicion.severity,
        tuple(sentences),
        place=Message("lint.in_table", table=first["table"] + 1, place=place),
        cells=tuple(sorted(cell["number"] for cell in own)),
        correction=_correction(suspicion, own, estimated),
        caveat=Message(f"finding.caveat_{first['origin']}") if first["origin"] in ("ocr", "text") else None,
        percent=percent,
        page=first["page"],
        line=first["line"],
        address=first["address"],
    )


def not_examined(document: Document, numbers: set[Spot], cells: Cells) -> Iterator[Finding]:
    """Silence about a number must not be taken for a pass."""
    skipped = [spot for spot in numbers if spot not in cells]
    touched = {table for table, _, _ in cells}
    tables = sorted({table for table, _, _ in skipped} | (set(range(len(document.tables))) - touched))
    sentences = []
    if whole := [table + 1 for table in tables if table not in touched]:
        sentences.append(
            Message(
                "lint.tables_skipped",
                count=len(whole),
                total=max(len(document.tables), len(whole)),
                tables=whole,
            )
        )
    if partly := [table for table, _, _ in skipped if table in touched]:
        sentences.append(
            Message("lint.numbers_skipped", count=len(partly), tables=sorted({t + 1 for t in partly}))
        )
    if not cells:
        sentences.append(Message("lint.nothing_examined"))
    if sentences:
        yield Finding("not-examined", "note", tuple(sentences))


def unread(document: Document, cells: Cells) -> Iterator[Finding]:
    """Cells of design tables that the reader could not trust, and pages that it could not read."""
    reasons: dict[tuple[int, str], dict[Spot, dict[str, Any]]] = {}
    for spot, cell in cells.items():
        if cell["state"] == "unread":
            reasons.setdefault((spot[0], cell["reason"]), {})[spot] = cell
    for (table, reason), group in reasons.items():
        first = next(iter(group.values()))
        yield Finding(
            "unread",
            "warning",
            (Message("finding.unread", count=len(group), reason=Message(f"unread.{reason}")),),
            place=Message("lint.table", table=table + 1),
            cells=tuple(cell["number"] for cell in group.values()),
            correction=Message("lint.check_by_eye"),
            page=first["page"],
            line=first["line"],
            address=first["address"],
        )
    for gap in unread_gaps(document):
        yield Finding(
            "not-understood",
            "warning",
            (gap.message,),
            correction=Message("lint.check_by_eye"),
            page=gap.page,
            line=gap.line,
            box=gap.box,
        )


def unread_gaps(document: Document) -> list[Gap]:
    """The parts that became no raw table. That a table is no bearing table does not matter here."""
    return [gap for gap in document.gaps if not gap.message.key.startswith("coverage.")]


def _printed(cell: dict[str, Any], name: str = "printed") -> Fixed | str:
    if is_in_feet(cell["text"]):
        return "{}′ {}″".format(*divmod(round(cell[name]), 12))
    decimals = cell["decimals"] or 0
    while decimals < 6 and round_printed(cell[name], decimals) != cell[name]:
        decimals += 1
    return Fixed(cell[name], decimals)


def _quoted(text: str) -> Message:
    return Message("lint.quoted", text=text)


def _deviation(cell: dict[str, Any], percent: float, count: int) -> Message:
    shown = Message("lint.blank_cap" if cell["state"] == "cap" else "lint.printed", value=_printed(cell))
    return Message(
        "lint.too_high" if cell["printed"] > cell["expected"] else "lint.too_low",
        count=count,
        percent=abs(percent),
        printed=shown,
        expected=_printed(cell, "expected"),
    )


def _correction(suspicion: Suspicion, own: list[dict[str, Any]], estimated: list[dict[str, Any]]) -> Message:
    if suspicion.rule == "axis-order":
        return Message("lint.check_axis")
    if 1 < len(own) == len(estimated) <= _MOST_SUGGESTED:
        return Message("lint.ask_with_values", values=[_printed(cell, "expected") for cell in own])
    return Message("lint.ask", count=len(own))


def _printed_nearby(grid: Grid, at: Index, cells: Cells, grids: Sequence[Grid]) -> list[Message]:
    """Where a wrong value may come from: the same place in a table with the same labels."""
    own = cells[grid.spot(at)]
    labels = grid.rows.labels[at[0]].text, grid.columns.labels[at[1]].text
    for other in grids:
        rows, columns = ([label.text for label in each.labels] for each in (other.rows, other.columns))
        if labels[0] in rows and labels[1] in columns:
            there = rows.index(labels[0]), columns.index(labels[1])
            twin = cells.get(other.spot(there), own)
            if twin is not own and twin["printed"] == own["printed"]:
                return [Message("lint.printed_nearby", table=twin["table"] + 1)]
    return []


def _within(place: Message, cell: dict[str, Any], seen_from: dict[str, Any]) -> Message:
    same = cell["table"] == seen_from["table"]
    return place if same else Message("lint.in_table", table=cell["table"] + 1, place=place)


def _place(grid: Grid, indexes: Sequence[Index]) -> Message:
    """Such as: row “200”, columns “3.0” to “4.5”."""
    parts = []
    for side, series in enumerate((grid.rows, grid.columns)):
        labels = [series.labels[i] for i in sorted({at[side] for at in indexes} - {LABEL})]
        if labels and (len(labels) < len(series.labels) or len(labels) == 1):
            name = "row" if (side == 0) != grid.turned else "column"
            first, last = (_named(label, name) for label in (labels[0], labels[-1]))
            parts.append((name != "row", Message(f"lint.{name}", count=len(labels), first=first, last=last)))
    return Message("place.parts", parts=[part for _, part in sorted(parts, key=lambda each: each[0])])


def _named(label: Label, side: str) -> Message | int:
    return _quoted(label.text.rstrip(". ")) if label.text else getattr(label, side) + 1
