"""What a checked schedule comes to: in sentences, and as JSON."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from tablegen.design.doubts import input_name, reservations
from tablegen.design.schedule.checking import CheckedSheet, Schedule
from tablegen.design.schedule.results import Position, Row, verified_in_all
from tablegen.export.design_json import Json, breaches_json, finite, messages_json, size_json
from tablegen.export.schedule.lines import case_name, faults
from tablegen.export.steps import utilisation_figure
from tablegen.export.verdict import duties, size_name
from tablegen.formula.tree import TOLERANCE
from tablegen.numbers import Language
from tablegen.wording import Message, say

# A screenful. The results hold the rest.
_ROWS_LISTED = 20


def reading_notes(result: Schedule) -> Iterator[Message]:
    """What was read and what was not, so that a column which was missed is seen."""
    for checked in result.sheets:
        columns = [
            Message("schedule.column_read", heading=each.heading, field=input_name(each.field))
            for each in sorted((*checked.layout.columns, *checked.layout.labels.values()))
        ]
        yield _on_sheet(checked, Message("schedule.columns_read", columns=columns))
        if ignored := checked.layout.ignored:
            yield _on_sheet(checked, Message("schedule.columns_ignored", headings=ignored))
        if lines := checked.passed_over:
            listed = [*lines[:_ROWS_LISTED], *["…"] * (len(lines) > _ROWS_LISTED)]
            yield _on_sheet(checked, Message("schedule.passed_over", count=len(lines), lines=listed))
    if result.sheets_left_out:
        yield Message("schedule.sheets_left_out", sheets=result.sheets_left_out)


def rows_not_passed(result: Schedule, lang: Language) -> Iterator[Message]:
    rows = ((each, row) for each in result.sheets for row in each.rows.values() if row.status != "passed")
    for checked, row in islice(rows, _ROWS_LISTED):
        reasons = faults(row)
        if row.status == "failed":
            failed = (name for name, ratio in row.utilisations.items() if (ratio or 0) > 1 + TOLERANCE)
            names = [Message(f"verification.{name}") for name in failed]
            highest = utilisation_figure(row.utilisation or 0, lang)
            reasons.insert(0, Message("verdict.failed", failed=names, utilisation=highest))
        text = " ".join(reason.text(lang) for reason in reasons)
        yield _on_sheet(checked, Message("schedule.row", line=row.line, text=text))
    if more := sum(1 for _ in rows):
        yield Message("schedule.more_rows", count=more)


def positions_settled(result: Schedule, lang: Language) -> Iterator[Message]:
    """The sizes that were found, and the governing one of several load cases."""
    found = (text for position in result.positions for text in _settled(position, lang))
    yield from islice(found, _ROWS_LISTED)
    if more := sum(1 for _ in found):
        yield Message("schedule.more_rows", count=more)


def _settled(position: Position, lang: Language) -> Iterator[Message]:
    row = position.governing
    name = position.name or Message("schedule_report.line", line=row.line)
    if row.sized and row.size:
        yield Message("schedule.size_found", position=name, size=size_name(row.size))
    if (len(position.rows) > 1 or row.case) and row.utilisation is not None:
        highest = utilisation_figure(row.utilisation, lang)
        yield Message(
            "schedule.governing_case", position=name, case=case_name(row, lang), utilisation=highest
        )


def common_remarks(result: Schedule, kind: str, lang: Language) -> list[str]:
    """Each sort of `warnings` or `notes` once for each product, in the words of its first row."""
    first: dict[tuple[str, str], tuple[Message, int]] = {}
    counts: Counter[tuple[str, str]] = Counter()
    for row in result.rows:
        for remark in getattr(row, kind):
            sort = remark.key, row.product.id if row.product else ""
            first.setdefault(sort, (remark, row.line))
            counts[sort] += 1
    return [
        say("schedule.in_rows", lang, text=remark, count=counts[sort], line=line)
        for sort, (remark, line) in first.items()
    ]


def all_duties(result: Schedule, lang: Language) -> list[str]:
    products = {row.product.id: row.product for row in result.rows if row.product}
    verified = {
        name: verified_in_all(row for row in result.rows if row.product and row.product.id == name)
        for name in products
    }
    return [duty.text(lang) for name, product in products.items() for duty in duties(product, verified[name])]


def tally(result: Schedule) -> Message:
    counts = result.counts
    parts = [
        Message("schedule.count", count=n, status=Message(f"status.{name}"))
        if name != "error"
        else Message("schedule.faulty_rows", count=n)
        for name, n in counts.most_common()
    ]
    if (positions := len(result.positions)) == counts.total():
        summary = Message("schedule.summary", count=positions, counts=parts)
    else:
        summary = Message("schedule.summary_of_cases", count=positions, cases=counts.total(), counts=parts)
    doubts: dict[str, list[tuple[Message, int]]] = {}
    for row in result.rows:
        for sort, doubt in {each.key: each for each in reversed(reservations(row.warnings))}.items():
            doubts.setdefault(sort, []).append((doubt, row.line))
    for alike in doubts.values():
        doubt = Message("schedule.in_rows", text=alike[0][0], count=len(alike), line=alike[0][1])
        summary = Message("schedule.with_reservation", summary=summary, doubt=doubt)
    return summary


def tone_of(result: Schedule) -> str:
    if not result.passed:
        return "error"
    return "warning" if any(reservations(row.warnings) for row in result.rows) else "pass"


def _on_sheet(checked: CheckedSheet, text: Message) -> Message:
    return Message("schedule.on_sheet", sheet=checked.sheet.name, text=text) if checked.sheet.name else text


def schedule_json(result: Schedule, lang: Language = "en") -> Json:
    return {
        "schema": 1,
        "file": str(result.path),
        "passed": result.passed,
        "counts": dict(result.counts),
        "sheets_left_out": list(result.sheets_left_out),
        "sheets": [
            {
                "sheet": each.sheet.name or None,
                "columns": {column.field: column.heading for column in reversed(each.layout.columns)},
                "labels": {field: column.heading for field, column in each.layout.labels.items()},
                "columns_ignored": list(each.layout.ignored),
                "lines_passed_over": list(each.passed_over),
            }
            for each in result.sheets
        ],
        "to_verify": all_duties(result, lang),
        "positions": [_position_json(each) for each in result.positions],
        "rows": [_row_json(row, each, lang) for each in result.sheets for row in each.rows.values()],
    }


def _position_json(position: Position) -> Json:
    governing = position.governing
    return {
        "sheet": position.sheet or None,
        "position": position.name or None,
        "lines": [row.line for row in position.rows],
        "quantity": finite(position.quantity),
        "status": governing.status,
        "utilisation": finite(governing.utilisation),
        "governing_line": governing.line,
        "governing_case": governing.case or None,
    }


def _row_json(row: Row, checked: CheckedSheet, lang: Language) -> Json:
    return {
        "sheet": checked.sheet.name or None,
        "line": row.line,
        "position": row.position or None,
        "case": row.case or None,
        "concept": row.product.concept if row.product else None,
        "size": size_json(row.size) if row.size else None,
        "sized": row.sized,
        "load": row.actions.load if row.actions else None,
        "product": row.product.id if row.product else None,
        "passed": row.status == "passed",
        "status": row.status,
        "error": row.error.text(lang) if row.error else None,
        "breaches": breaches_json(row.breaches, lang),
        **{key: getattr(row, key) for key in ("sigma_Rd", "F_Rd", "force_unit", "governing")},
        "forces": [
            {"name": name, "value": value, "unit": unit} for (name, unit), value in row.forces.items()
        ],
        "utilisation": finite(row.utilisation),
        "utilisations": {name: finite(value) for name, value in row.utilisations.items()},
        "warnings": messages_json(row.warnings, lang),
        "notes": messages_json(row.notes, lang),
    }
