"""Suspicions put into words, and findings for whatever was not examined."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import polars as pl

from tablegen.cells import SCHEMA
from tablegen.findings.report import Finding, Report, Share, by_danger
from tablegen.findings.shown import Shown, is_in_feet, unread_gaps
from tablegen.lint.sheets import Entry, Sheet, Spot, Suspicion
from tablegen.numbers import excess, round_printed
from tablegen.read.document import Document
from tablegen.read.labelled.model import Label
from tablegen.read.raw import Box
from tablegen.wording import Fixed, Message

Numbers = Mapping[Spot, int]  # each cell's row in `Report.cells`

# A list of suggested values longer than this is not read.
_MOST_SUGGESTED = 12


def report_of(
    document: Document, sheets: Sequence[Sheet], suspicions: Sequence[Suspicion], examined: set[Spot]
) -> Report:
    suspects = {entry.spot: (entry, right) for each in suspicions for entry, right in _suspects(each)}
    every = {entry.spot: entry for sheet in sheets for entry in sheet.entries.values()}
    listed = {spot: entry for spot, entry in every.items() if spot in examined or spot in suspects}
    share = Share(len(listed), len(every))
    touched = {spot[0] for spot in listed}
    unread = [entry for entry in every.values() if entry.shown.state == "unread" and entry.spot[0] in touched]
    listed |= {entry.spot: entry for entry in unread} | {spot: entry for spot, (entry, _) in suspects.items()}
    numbers = {spot: number for number, spot in enumerate(sorted(listed))}
    found = [
        *(_finding(each, numbers) for each in suspicions),
        *_unread(document, unread, numbers),
        *_not_examined(document, sorted({spot[0] for spot in every} - touched), share),
    ]
    cells = _cells([listed[spot] for spot in numbers], {spot: right for spot, (_, right) in suspects.items()})
    return Report("lint", document, cells, by_danger(found), share=share)


def _cells(entries: Sequence[Entry], suspects: Mapping[Spot, float | None]) -> pl.DataFrame:
    rows = ((*entry.shown, *(entry.box or (None,) * 4)) for entry in entries)
    columns = dict(zip(Shown._fields + Box._fields, zip(*rows, strict=True), strict=False))
    given = {name: columns.get(name, [None] * len(entries)) for name in SCHEMA}
    statuses = [
        "suspect" if entry.spot in suspects else "unread" if entry.shown.state == "unread" else "checked"
        for entry in entries
    ]
    given |= {"status": statuses, "expected": [suspects.get(entry.spot) for entry in entries]}
    return pl.DataFrame(given, {**SCHEMA, "status": pl.String, "expected": pl.Float64})


def _suspects(suspicion: Suspicion) -> list[tuple[Entry, float | None]]:
    """Each with what the table implies, rounded as its neighbours are."""
    if suspicion.heading:
        return [(_heading(suspicion.heading), None)]
    entries, steps = suspicion.sheet.entries, suspicion.sheet.steps.tolist()
    return [
        (entries[cell], right and round_printed(round_printed(right / steps[cell], 0) * steps[cell], 12))
        for cell, right in suspicion.suspects.items()
    ]


def _heading(label: Label) -> Entry:
    row, cell = label.row, label.cell
    where = row.table, row.index, label.column, row.source.origin, row.source.page, cell.line, cell.address
    return Entry(Shown("number", label.numbers[0], None, label.text, None, *where), 0, cell.box)


def _finding(suspicion: Suspicion, numbers: Numbers) -> Finding:
    sheet, own = suspicion.sheet, _suspects(suspicion)
    first = own[0][0].shown
    facts: dict[str, object] = {"count": len(own), "texts": [_quoted(entry.shown.text) for entry, _ in own]}
    if suspicion.cited:
        there, cells = suspicion.cited
        cited, where = there.entries[cells[0]].shown, _place(there, cells)
        facts |= {"value": _number(cited, cited.printed or 0), "where": _within(where, cited, first)}
    sentences = [Message(f"lint.{suspicion.sentence}", **facts)]
    estimated = [(entry.shown, right) for entry, right in own if right]
    percent = None
    if estimated:
        worst, right = max(estimated, key=lambda each: abs(excess(each[0].printed, each[1])))
        percent = excess(worst.printed, right)
        sentences.append(_deviation(worst, right, len(own)))
    sentences += _printed_nearby(suspicion)
    correction = Message("lint.check_axis" if suspicion.heading else "lint.ask", count=len(own))
    if 1 < len(own) == len(estimated) <= _MOST_SUGGESTED:
        correction = Message("lint.ask_with_values", values=[_number(*each) for each in estimated])
    place = _place(sheet, suspicion.suspects)
    if suspicion.sentence.endswith("undecided"):
        place = Message("lint.places", places=[_place(sheet, [cell]) for cell in suspicion.suspects])
    return Finding(
        suspicion.rule,
        suspicion.severity,
        tuple(sentences),
        place=_within(place, first) if suspicion.suspects else Message("lint.table", table=first.table + 1),
        cells=tuple(sorted({numbers[entry.spot] for entry, _ in own})),
        correction=correction,
        caveat=Message(f"finding.caveat_{first.origin}") if first.origin in ("ocr", "text") else None,
        percent=percent,
        page=first.page,
        line=first.line,
        address=first.address,
    )


def _not_examined(document: Document, tables: Sequence[int], share: Share) -> Iterator[Finding]:
    """Silence about a table must not be taken for a pass."""
    total = max([len(document.tables), *(table + 1 for table in tables)])
    skipped = Message("lint.tables_skipped", count=len(tables), total=total, tables=[t + 1 for t in tables])
    if sentences := (skipped,) * bool(tables) + (Message("lint.nothing_examined"),) * (not share.examined):
        yield Finding("not-examined", "note", sentences)


def _unread(document: Document, entries: Sequence[Entry], numbers: Numbers) -> Iterator[Finding]:
    """Cells of design tables that the reader could not trust, and pages that it could not read."""
    by_eye = Message("lint.check_by_eye")
    causes: dict[tuple[int, str | None], list[Entry]] = defaultdict(list)
    for entry in entries:
        causes[entry.shown.table, entry.shown.reason].append(entry)
    for (table, reason), group in causes.items():
        first = group[0].shown
        yield Finding(
            "unread",
            "warning",
            (Message("finding.unread", count=len(group), reason=Message(f"unread.{reason}")),),
            place=Message("lint.table", table=table + 1),
            cells=tuple(numbers[entry.spot] for entry in group),
            correction=by_eye,
            page=first.page,
            line=first.line,
            address=first.address,
        )
    for gap in unread_gaps(document):
        yield Finding(
            "not-understood",
            "warning",
            (gap.message,),
            correction=by_eye,
            page=gap.page,
            line=gap.line,
            box=gap.box,
        )


def _number(shown: Shown, value: float) -> Fixed | str:
    """A value written as the cell is."""
    if is_in_feet(shown.text):
        return "{}′ {}″".format(*divmod(round(value), 12))
    decimals = shown.decimals or 0
    while decimals < 6 and round_printed(value, decimals) != value:
        decimals += 1
    return Fixed(value, decimals)


def _quoted(text: str) -> Message:
    return Message("lint.quoted", text=text)


def _deviation(shown: Shown, right: float, count: int) -> Message:
    value, percent = _number(shown, shown.printed or 0), excess(shown.printed, right)
    return Message(
        "lint.too_high" if percent > 0 else "lint.too_low",
        count=count,
        percent=abs(percent),
        printed=Message("lint.blank_cap" if shown.state == "cap" else "lint.printed", value=value),
        expected=_number(shown, right),
    )


def _printed_nearby(suspicion: Suspicion) -> Iterator[Message]:
    """Where a wrong value may come from: the same place in a table with the same labels."""
    sheet = suspicion.sheet
    for cell in (
        suspicion.suspects if suspicion.rule == "trend-break" and len(suspicion.suspects) == 1 else ()
    ):
        for other, places in sheet.counterparts:
            twin = other.entries.get(places[cell])
            if twin and twin.shown.printed == sheet.entries[cell].shown.printed:
                yield Message("lint.printed_nearby", table=twin.shown.table + 1)


def _within(place: Message, cell: Shown, seen_from: Shown | None = None) -> Message:
    same = seen_from and cell.table == seen_from.table
    return place if same else Message("lint.in_table", table=cell.table + 1, place=place)


def _place(sheet: Sheet, cells: Iterable[int]) -> Message:
    """Such as: row “200”, columns “3.0” to “4.5”."""
    parts, places = [], [divmod(cell, sheet.width) for cell in cells]
    for side, name in enumerate(("row", "column")):
        lines, keys = sorted({place[side] for place in places}), sheet.sides[side].keys
        if len(lines) == 1 or 0 < len(lines) < len(keys):
            first, last = (_name(sheet, side, line) for line in (lines[0], lines[-1]))
            parts.append(Message(f"lint.{name}", count=len(lines), first=first, last=last))
    return Message("place.parts", parts=parts)


def _name(sheet: Sheet, side: int, line: int) -> Message | int:
    """The labels that tell a row or column from the others; for the only one, its last label."""
    keys = sheet.sides[side].names
    innermost = [next(filter(None, reversed(key)), "") for key in keys]
    texts = [innermost[line]] if innermost.count(innermost[line]) == 1 else list(keys[line])
    texts = list(filter(None, texts)) or [heading.text for heading in sheet.paths[side][line].values()][-1:]
    name = " / ".join(filter(None, (text.rstrip(". ·") for text in texts)))
    return _quoted(name) if name else line + 1
