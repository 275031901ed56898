"""What the engineers' commands share: the options that describe a bearing and its actions, and the output."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from tablegen.cli.console import show, show_json, show_table
from tablegen.cli.options import number
from tablegen.errors import InputError
from tablegen.numbers import Language, may_be_thousands
from tablegen.wording import say

if TYPE_CHECKING:
    from tablegen.export.sheet import Result, Sheet

ResultT = TypeVar("ResultT", bound="Result")

_FORCES = ("load", "axial")
_SURELY_DECIMAL = 10  # kN; a thousand times as much is far beyond the usual bearing


def typed(metavar: str, text: str, panel: str) -> Any:
    """Numbers arrive as text, so that a decimal comma is understood."""
    return typer.Option(metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


def flag(name: str, text: str, panel: str) -> Any:
    return typer.Option(name, help=text, rich_help_panel=panel)


Width = Annotated[str | None, typed("MM", "The width: the side that --rotation tilts.", "Bearing")]
Length = Annotated[str | None, typed("MM", "The other side.", "Bearing")]
Strip = Annotated[bool, flag("--strip", "A strip, without a length. Its forces are per metre.", "Bearing")]
Diameter = Annotated[str | None, typed("MM", "A round pad, without width and length.", "Bearing")]
Thickness = Annotated[str | None, typed("MM", "One of the product's thicknesses.", "Bearing")]
Elements = Annotated[
    str | None, typed("N", "Spring elements, if the product has them; for a strip, in one metre.", "Bearing")
]
Holes = Annotated[str | None, typed("N", "The number of drilled holes.", "Holes")]
Hole = Annotated[str | None, typed("MM", "The diameter of each hole.", "Holes")]
HoleEdge = Annotated[str | None, typed("MM", "The least distance from a hole's rim to the edge.", "Holes")]
HoleSpacing = Annotated[str | None, typed("MM", "The least distance between the holes' axes.", "Holes")]

Load = Annotated[str | None, typed("KN", "The design load; for a strip in kN/m.", "Actions")]
Rotation = Annotated[
    str | None, typed("PERMILLE", "The rotation that tilts the width, without allowances.", "Actions")
]
RotationLength = Annotated[str | None, typed("PERMILLE", "The rotation that tilts the length.", "Actions")]
Shear = Annotated[str | None, typed("MM", "The shear deformation.", "Actions")]
MinLoad = Annotated[str | None, typed("KN", "The least characteristic load, against sliding.", "Actions")]
Stiffness = Annotated[
    str | None, typed("KN/MM", "The shear stiffness c_s from the datasheet's diagram.", "Actions")
]
HalveUnevenness = Annotated[
    bool, flag("--halve-unevenness", "The adjacent members are steel or in-situ concrete.", "Actions")
]
Report = Annotated[
    Path | None, typer.Option("--report", metavar="FILE", help="Write a calculation sheet, .html or .pdf.")
]


def numbers(lang: Language, /, **texts: str | None) -> dict[str, Any]:
    """The options that were given, as numbers. 1.200 is refused as a load, and elsewhere pointed out."""
    found = {}
    for name, text in texts.items():
        if text is not None:
            option = f"--{name.replace('_', '-')}"
            found[name] = value = number(text, option)
            if may_be_thousands(text) and name in _FORCES and abs(value) < _SURELY_DECIMAL:
                raise InputError("terminal.thousands", option=option, text=text, whole=1000 * value)
            if may_be_thousands(text):
                warning = say("terminal.not_thousands", lang, option=option, text=text, value=value)
                show(say("terminal.warning", lang, text=warning), style="warning", stream=sys.stderr)
    return found


def present(
    result: ResultT,
    as_document: Callable[[ResultT, Language], object] | None,
    report: Path | None,
    lang: Language,
) -> None:
    """Write the sheet if one is wanted, then print the result: as JSON if `as_document` is given."""
    if report:
        from tablegen.export.calculation import write_calculation

        write_calculation(result, report, lang=lang)
    if as_document:
        show_json(as_document(result, lang))
        return
    from tablegen.export.sheet import sheet_of

    _show_sheet(sheet_of(result, lang), lang)
    if report:
        show(say("cli.written", lang, file=report))


def _show_sheet(sheet: "Sheet", lang: Language) -> None:
    """The working comes first, so that the verdict is what stays on the screen."""
    show(f"{sheet.product}: {sheet.subject}", style="heading")
    show(f"{say('calculation.basis', lang)}: {sheet.basis}")
    for section in sheet.sections:
        _heading(section.title)
        for line in section.lines:
            chain = " = ".join(filter(None, (line.symbol, line.formula, line.numbers, line.result)))
            show(f"{chain} {line.unit}".strip() + f"  [{line.source}]", indent=2)
        if section.status == "not_verified":
            show(section.outcome, indent=2)
    for grid in sheet.cells:
        _heading(grid.title)
        show_table(grid.rows, indent=2, right=(0, 1, 2))
    show_duties(sheet.to_verify, lang)
    if sheet.summary:
        show()
        show_table(sheet.summary, right=(1, 2, 3))
    show()
    show_remarks(sheet.notes, sheet.warnings, lang)
    for sentence in sheet.verdict:
        show(sentence, style=sheet.tone)


def show_duties(duties: list[str], lang: Language) -> None:
    if duties:
        _heading(say("calculation.to_verify", lang))
    for duty in duties:
        show(f"- {duty}", indent=2)


def show_remarks(notes: list[str], warnings: list[str], lang: Language) -> None:
    for note in notes:
        show(say("terminal.note", lang, text=note), style="note")
    for warning in warnings:
        show(say("terminal.warning", lang, text=warning), style="warning")


def _heading(text: str) -> None:
    show()
    show(text, style="heading")
