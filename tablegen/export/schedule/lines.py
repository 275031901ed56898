"""Each line of a schedule with its results beside it, whatever the format that they are written in."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from tablegen.design.schedule.checking import CheckedSheet
from tablegen.design.schedule.rows import Force, Row
from tablegen.design.schedule.sheets import Cell
from tablegen.export.steps import shown_utilisation
from tablegen.export.verdict import refusals
from tablegen.formula.typeset import Text
from tablegen.numbers import Language
from tablegen.wording import Message, say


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


def result_lines(checked: CheckedSheet, lang: Language) -> Iterator[Written]:
    """Every line of the sheet. The results of an earlier run make way for the new ones."""
    layout, rows = checked.layout, checked.rows.values()
    checks = list(dict.fromkeys(name for row in rows for name in row.utilisations))
    forces = sorted({force for row in rows for force in row.forces})
    width = max(len(line.cells) for line in checked.sheet.lines)
    for number, own in checked.sheet.lines:
        cells: list[Cell | Figure] = [*own, *[""] * (width - len(own))]
        del cells[layout.earlier_results.start : layout.earlier_results.stop]
        if number == layout.headings.number:
            yield Written([*cells, *_headings(checks, forces, lang)], "heading")
        elif row := checked.rows.get(number):
            yield Written(cells + _results(row, checks, forces, lang), row.status)
        else:
            yield Written(cells, "")


def _headings(checks: list[str], forces: list[Force], lang: Language) -> list[str]:
    return [
        *(say(key, lang) for key in ("schedule.first_column", "sizing.utilisation", "sizing.governing")),
        *("σRd [N/mm²]", "F_Rd", say("schedule.unit_column", lang)),
        *(f"η {say(f'verification.{name}', lang)}" for name in checks),
        *(f"{Text().variable(symbol)} [{unit}]" for symbol, unit in forces),
        say("schedule.last_column", lang),
    ]


def _results(row: Row, checks: list[str], forces: list[Force], lang: Language) -> list[Cell | Figure]:
    remarks = [fault.text(lang) for fault in faults(row)]
    if brief := ", ".join(
        _word(f"brief.{each.key.split('.')[1]}", lang) for each in row.warnings + row.notes
    ):
        remarks.append(f"({brief})" if remarks else brief)
    return [
        _word(f"status.{row.status}", lang),
        _ratio(row.utilisation),
        _word(f"verification.{row.governing}", lang) if row.governing else "",
        *(_figure(row.sigma_Rd, 2), _figure(row.F_Rd, 1), "" if row.F_Rd is None else row.force_unit or ""),
        *(_ratio(row.utilisations.get(name)) for name in checks),
        *(_figure(row.forces.get(force), 1) for force in forces),
        " ".join(remarks),
    ]


@cache
def _word(key: str, lang: Language) -> str:
    return say(key, lang)


def _figure(value: float | None, decimals: int) -> Figure | str:
    return "" if value is None else Figure(value, decimals) if math.isfinite(value) else "∞"


def _ratio(value: float | None) -> Figure | str:
    return "" if value is None else _figure(shown_utilisation(value), 3)
