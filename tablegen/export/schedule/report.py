"""A checked schedule as one PDF: an overview, a calculation sheet for each position, and a parts list."""

import math
import os
from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import pypdfium2

from tablegen.catalog.rules import Size
from tablegen.design.concept import shown_symbol
from tablegen.design.doubts import reservations
from tablegen.design.schedule.checking import Schedule
from tablegen.design.schedule.results import Position, Row, verified_in_all
from tablegen.errors import InputError
from tablegen.export.calculation import sheet_data, sheet_words
from tablegen.export.filing import TitleBlock, filing_of
from tablegen.export.schedule.lines import case_name, faults
from tablegen.export.schedule.summary import common_remarks, reading_notes, tally, tone_of
from tablegen.export.sheet import Grid, sheet_of
from tablegen.export.steps import figure, utilisation_figure
from tablegen.export.typesetting import render_pdf
from tablegen.export.verdict import product_name, size_name, to_verify
from tablegen.files import write_atomic
from tablegen.formula.typeset import Text, Typst
from tablegen.numbers import Language, format_number
from tablegen.version import __version__
from tablegen.wording import Message, say, without_flags

# The typesetter needs 4 MB for each sheet that it holds, so it gets only so many at a time.
_SHEETS_AT_A_TIME = 4
_NAMES_LISTED = 40  # in one line of the parts list

OVERVIEW = ("position", "bearing", "case", "governing", "utilisation", "result")


class OverviewLine(NamedTuple):
    cells: list[str]  # under the headings of `OVERVIEW`
    passed: bool
    remarks: list[str]


def write_schedule_report(
    result: Schedule,
    path: str | os.PathLike[str],
    *,
    lang: Language = "en",
    project: str = "",
    author: str = "",
    day: date | None = None,
) -> Path:
    """Write the overview, the sheets and the parts list as one PDF. It is dated `day`, or else today."""
    path = report_path(path)
    return write_atomic(path, schedule_pdf(result, lang, TitleBlock(project, "", author, day)), [result.path])


def report_path(path: str | os.PathLike[str]) -> Path:
    if Path(path).suffix.lower() != ".pdf":
        raise InputError("schedule_report.extension", file=path)
    return Path(path)


def schedule_pdf(result: Schedule, lang: Language, block: TitleBlock) -> bytes:
    named = _named(result, lang)
    # A position with a faulty line has no sheet.
    files, places = _set_sheets([(name, each) for name, each in named if each.governing.rules], block, lang)
    title_block = block.fields(lang)
    title_block[1] = (_say("file", lang), result.path.name)
    data = {
        "lang": lang,
        "words": sheet_words(lang)
        | {key: _say(key, lang) for key in ("title", "overview", "parts", "reading")},
        "title_block": title_block,
        "origin": f"tablegen {__version__} · {result.path.name}",
        "tone": tone_of(result),
        "verdict": without_flags(tally(result).text(lang)),
        "warnings": [*map(without_flags, common_remarks(result, "warnings", lang))],
        "reading": [note.text(lang) for note in reading_notes(result)],
        "headings": _headings((*OVERVIEW, "page"), lang),
        "positions": [
            _overview_line(name, each, lang)._asdict() | {"sheet": places.get(each.key)}
            for name, each in named
        ],
        "parts": [*_parts(named, lang)],
        "parts_notes": [*_parts_notes(named, lang)],
    }
    return render_pdf("calculation_schedule.typ", data, attachments=files)


def overview(result: Schedule, lang: Language) -> list[OverviewLine]:
    return [_overview_line(name, each, lang) for name, each in _named(result, lang)]


def _named(result: Schedule, lang: Language) -> list[tuple[str, Position]]:
    return [(_name(each, lang, several_sheets=len(result.sheets) > 1), each) for each in result.positions]


def _name(position: Position, lang: Language, *, several_sheets: bool) -> str:
    name = position.name or _say("line", lang, line=position.rows[0].line)
    return f"{position.sheet}: {name}" if several_sheets else name


def _set_sheets(
    named: list[tuple[str, Position]], block: TitleBlock, lang: Language
) -> tuple[dict[str, bytes], dict[object, dict[str, object]]]:
    """PDF files of the sheets by their names, and by each position's key its file and pages."""
    files: dict[str, bytes] = {}
    places: dict[object, dict[str, object]] = {}
    for start in range(0, len(named), _SHEETS_AT_A_TIME):
        some, file = named[start : start + _SHEETS_AT_A_TIME], f"sheets-{start}.pdf"
        sheets = [_sheet(each, block._replace(position=name), lang) for name, each in some]
        data = {"lang": lang, "words": sheet_words(lang), "sheets": sheets}
        files[file] = render_pdf("calculation_sheets.typ", data)
        with pypdfium2.PdfDocument(files[file]) as document:
            firsts = [*(mark.get_dest().get_index() for mark in document.get_toc()), len(document)]
        for (_, position), (first, following) in zip(some, pairwise(firsts), strict=True):
            places[position.key] = {"file": file, "pages": [*range(first + 1, following + 1)]}
    return files, places


def _sheet(position: Position, block: TitleBlock, lang: Language) -> dict[str, object]:
    """The governing load case, with a table of them all."""
    result = position.governing.worked()
    assert result
    sheet = sheet_of(result, lang, Typst)
    if case := _governing_case(position, lang):
        sheet.subject += f" · {_say('governing_case', lang, case=case)}"
    if len(position.rows) > 1:
        if result.bearing.permitted:  # a duty remains while any load case leaves it open
            left = to_verify(result.bearing, verified_in_all(position.rows))
            sheet.to_verify = [duty.text(lang) for duty in left]
        sheet.cases = [Grid(_say("cases", lang), [*_cases(position, lang)])]
    return sheet_data(sheet, filing_of(result, block, lang))


def _governing_case(position: Position, lang: Language) -> str:
    return case_name(position.governing, lang) if len(position.rows) > 1 else position.governing.case


def _overview_line(name: str, position: Position, lang: Language) -> OverviewLine:
    row, case = position.governing, _governing_case(position, lang)
    bearing = next(filter(None, (_bearing(each, lang) for each in position.rows)), None)
    remarks = [
        without_flags(say("schedule.row", lang, line=each.line, text=remark))
        for each in position.rows
        for remark in (*faults(each), *reservations(each.warnings))
    ]
    found = f" ({_say('sized', lang)})" if row.sized else ""
    cells = [name, ", ".join(bearing or ["–"]) + found, case, *_outcome(row, lang)]
    return OverviewLine(cells, row.status == "passed", remarks)


def _bearing(row: Row, lang: Language) -> tuple[str, str] | None:
    if row.rules is None or row.size is None:
        return None
    return product_name(row.rules).text(lang), size_name(row.size).text(lang)


def _outcome(row: Row, lang: Language) -> list[str]:
    return [
        say(f"verification.{row.governing}", lang) if row.governing else "–",
        "–" if row.utilisation is None else utilisation_figure(row.utilisation, lang),
        say(f"status.{row.status}", lang),
    ]


def _cases(position: Position, lang: Language) -> Iterator[list[str]]:
    yield _headings(
        ("case", "load", "rotation", "shear", "forces", "governing", "utilisation", "result"), lang
    )
    for row in position.rows:
        if actions := row.actions:
            load = f"{figure(actions.load, 'kN', lang)} {row.force_unit}"
            rotations = _pair(actions.rotation, actions.rotation_length, "‰", lang)
            shears = _pair(actions.shear, actions.shear_length, "mm", lang)
            yield [case_name(row, lang), load, rotations, shears, _forces(row, lang), *_outcome(row, lang)]


def _forces(row: Row, lang: Language) -> str:
    """The greatest force on the members need not come from the governing load case."""
    concept, symbols = row.product.concept if row.product else "design", Text(lang)
    lines = (
        f"{symbols.variable(shown_symbol(name, concept))} = {format_number(value, 1, lang)} {unit}"
        for (name, unit), value in row.forces.items()
    )
    return "\n".join(lines) or "–"


def _pair(first: float | None, second: float | None, unit: str, lang: Language) -> str:
    shown = ["–" if each is None else format_number(each, None, lang) for each in (first, second)]
    return (
        "–" if first is None and second is None else f"{' / '.join(shown[: 1 + (second is not None)])} {unit}"
    )


def _parts(named: list[tuple[str, Position]], lang: Language) -> Iterator[list[str]]:
    """Only what passes is listed for ordering."""
    kinds: dict[tuple[str, Size], list[tuple[str, float]]] = {}
    for name, position in named:
        if (row := position.governing).status == "passed" and row.rules and row.size:
            kinds.setdefault((product_name(row.rules).text(lang), row.size), []).append(
                (name, position.quantity)
            )
    yield _headings(("product", "size", "positions", "quantity"), lang)
    for product, size in sorted(
        kinds, key=lambda kind: (kind[0], kind[1].thickness, kind[1].width, kind[1].length or 0)
    ):
        names, quantities = zip(*kinds[product, size], strict=True)
        listed = ", ".join([*names[:_NAMES_LISTED], *["…"] * (len(names) > _NAMES_LISTED)])
        total = "?" if math.isnan(sum(quantities)) else format_number(sum(quantities), 0, lang)
        yield [product, size_name(size).text(lang), listed, total]


def _parts_notes(named: list[tuple[str, Position]], lang: Language) -> Iterator[str]:
    passed = [(name, each) for name, each in named if each.governing.status == "passed"]
    groups = {
        "left_out": [name for name, each in named if each.governing.status != "passed"],
        "with_caution": [
            name for name, each in passed if any(reservations(row.warnings) for row in each.rows)
        ],
        "quantity_unclear": [name for name, each in passed if math.isnan(each.quantity)],
        "quantity_assumed": [name for name, each in passed if all(row.quantity is None for row in each.rows)],
        "strips": [name for name, each in passed if each.governing.force_unit == "kN/m"],
    }
    for key, names in groups.items():
        if names:
            yield Message(f"schedule_report.{key}", names=[*dict.fromkeys(names)]).text(lang)


def _headings(keys: tuple[str, ...], lang: Language) -> list[str]:
    return [_say(key, lang) for key in keys]


def _say(key: str, lang: Language, /, **facts: object) -> str:
    return say(f"schedule_report.{key}", lang, **facts)
