"""Each line of a schedule with its results beside it, whatever the format that they are written in."""

import math
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from tablegen.catalog.model import Concept
from tablegen.design.concept import shown_symbol
from tablegen.design.doubts import is_reservation
from tablegen.design.schedule.checking import CheckedSheet
from tablegen.design.schedule.results import Force, Row, positions_of
from tablegen.design.schedule.sheets import Cell, Line, Unread, is_blank
from tablegen.export.steps import shown_utilisation
from tablegen.export.verdict import refusals, size_name
from tablegen.formula.typeset import Text
from tablegen.numbers import Language
from tablegen.wording import Message, say, texts


class Figure(NamedTuple):
    """A result, unrounded, with the decimals to show."""

    value: float
    decimals: int


class Written(NamedTuple):
    """A line of the results."""

    cells: list[Cell | Figure]
    kind: str  # a row's status, "heading", or empty


def faults(row: Row) -> list[Message]:
    """Why a row has no verdict."""
    unverified = [
        Message(f"verification.{name}") for name, value in row.utilisations.items() if value is None
    ]
    found = [row.error] if row.error else refusals(row.breaches)
    return [*found, Message("verdict.also_unverified", unverified=unverified)] if unverified else found


def case_name(row: Row, lang: Language) -> str:
    return row.case or say("schedule_report.line", lang, line=row.line)


def result_lines(checked: CheckedSheet, lang: Language) -> Iterator[Written]:
    """Every line of the sheet. The results of an earlier run make way for the new ones."""
    layout, rows = checked.layout, checked.rows.values()
    checks = list(dict.fromkeys(name for row in rows for name in row.utilisations))
    forces = sorted({force for row in rows for force in row.forces})
    width = max(len(line.cells) for line in checked.sheet.lines)
    concepts: list[Concept] = sorted({row.product.concept for row in rows if row.product}) or ["design"]
    further = _further_columns(checked, lang)
    for line in checked.sheet.lines:
        number, own = line
        cells: list[Cell | Figure] = [*map(_marked, own), *[""] * (width - len(own))]
        del cells[layout.earlier_results.start : layout.earlier_results.stop]
        if number == layout.headings.number:
            last = say("schedule.last_column", lang)
            yield Written([*cells, *_headings(checks, forces, concepts, lang), *further, last], "heading")
        elif row := checked.rows.get(number):
            words = [*(text(row, line) for text in further.values()), _remarks(row, lang)]
            yield Written([*cells, *_results(row, checks, forces, lang), *words], row.status)
        else:
            yield Written(cells, "")


def _headings(checks: list[str], forces: list[Force], concepts: list[Concept], lang: Language) -> list[str]:
    def symbol(name: str) -> str:
        return " / ".join(dict.fromkeys(Text(lang).variable(shown_symbol(name, each)) for each in concepts))

    return [
        *(say(key, lang) for key in ("schedule.first_column", "sizing.utilisation", "sizing.governing")),
        *(
            f"{symbol('sigma_Rd')} [N/mm²]",
            symbol("F_Rd"),
            say("schedule.unit_column", lang, force=symbol("F_Rd")),
        ),
        *(f"η {say(f'verification.{name}', lang)}" for name in checks),
        *(f"{symbol(name)} [{unit}]" for name, unit in forces),
    ]


def _marked(cell: Cell) -> Cell:
    """The results lose a cell's format. What was struck out or covered must not come back as a number."""
    return f"? {cell}".strip() if isinstance(cell, Unread) and not cell.startswith("=") else cell


def _further_columns(checked: CheckedSheet, lang: Language) -> dict[str, Callable[[Row, Line], str]]:
    """By heading, the results that only some schedules have."""
    columns: dict[str, Callable[[Row, Line], str]] = {}
    if any(row.sized for row in checked.rows.values()):
        columns["size_column"] = lambda row, _: (
            size_name(row.size).text(lang) if row.sized and row.size else ""
        )
    governing = {
        row.line: case_name(position.governing, lang)
        for position in positions_of("", checked.rows.values())
        if len(position.rows) > 1 or position.rows[0].case
        for row in position.rows
    }
    if governing:
        columns["case_column"] = lambda row, _: governing.get(row.line, "")
    if others := checked.layout.others:
        columns["unread_column"] = lambda _, line: ", ".join(
            other.name for other in others if not is_blank(line.cell(other.position))
        )
    return {say(f"schedule.{key}", lang): text for key, text in columns.items()}


def _remarks(row: Row, lang: Language) -> str:
    """Faults and doubts in full, and the rest in brief."""
    remarks = [each.text(lang) for each in (*faults(row), *filter(is_reservation, row.warnings))]
    briefs = (_brief(each, lang) for each in row.warnings + row.notes if not is_reservation(each))
    if brief := ", ".join(briefs):
        remarks.append(f"({brief})" if remarks else brief)
    return " ".join(remarks)


def _brief(remark: Message, lang: Language) -> str:
    name = remark.key.split(".")[1]
    return _word(f"brief.{name}", lang) if name in texts(lang)["brief"] else remark.text(lang).rstrip(".")


def _results(row: Row, checks: list[str], forces: list[Force], lang: Language) -> list[Cell | Figure]:
    return [
        _word(f"status.{row.status}", lang),
        _ratio(row.utilisation),
        _word(f"verification.{row.governing}", lang) if row.governing else "",
        *(_figure(row.sigma_Rd, 2), _figure(row.F_Rd, 1), "" if row.F_Rd is None else row.force_unit or ""),
        *(_ratio(row.utilisations.get(name)) for name in checks),
        *(_figure(row.forces.get(force), 1) for force in forces),
    ]


@cache
def _word(key: str, lang: Language) -> str:
    return say(key, lang)


def _figure(value: float | None, decimals: int) -> Figure | str:
    return "" if value is None else Figure(value, decimals) if math.isfinite(value) else "∞"


def _ratio(value: float | None) -> Figure | str:
    return "" if value is None else _figure(shown_utilisation(value), 3)
