"""What the engineers' commands share: the options that describe a bearing and its actions, and the output."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from tablegen.cli.console import show, show_json, show_table
from tablegen.cli.options import day, number
from tablegen.numbers import Language
from tablegen.wording import Message, say, texts

if TYPE_CHECKING:
    from tablegen.export.given import Result
    from tablegen.export.sheet import Sheet

ResultT = TypeVar("ResultT", bound="Result")

_NUMERIC = {"MM", "N", "KN", "KNM", "KN/MM", "PERMILLE", "FACTOR"}  # the metavars of numbers
_NO_INPUTS = {"lang", "report", "out"}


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

Load = Annotated[
    str | None,
    typed(
        "KN", "The design load, or for permissible values the characteristic one. Strips: kN/m.", "Actions"
    ),
]
Permanent = Annotated[
    str | None, typed("KN", "The characteristic permanent load G, in the place of --load.", "Actions")
]
Variable = Annotated[str | None, typed("KN", "The characteristic variable load Q.", "Actions")]
GammaG = Annotated[str | None, typed("FACTOR", "The partial factor on G. Default: 1.35.", "Actions")]
GammaQ = Annotated[str | None, typed("FACTOR", "The partial factor on Q. Default: 1.5.", "Actions")]
Rotation = Annotated[
    str | None, typed("PERMILLE", "The rotation that tilts the width, without allowances.", "Actions")
]
RotationLength = Annotated[str | None, typed("PERMILLE", "The rotation that tilts the length.", "Actions")]
Shear = Annotated[str | None, typed("MM", "The shear deformation along the width.", "Actions")]
ShearLength = Annotated[
    str | None, typed("MM", "The shear deformation along the length. The resultant is checked.", "Actions")
]
MinLoad = Annotated[
    str | None, typed("KN", "The least characteristic load, against sliding. Default: G.", "Actions")
]
Stiffness = Annotated[
    str | None,
    typed(
        "KN/MM",
        "The shear stiffness c_s from the datasheet's diagram, if the product has no curve.",
        "Actions",
    ),
]
Horizontal = Annotated[
    str | None,
    typed("KN", "A horizontal force, where the product limits it by the vertical load.", "Actions"),
]
HalveUnevenness = Annotated[
    bool, flag("--halve-unevenness", "The adjacent members are steel or in-situ concrete.", "Actions")
]
MemberEdge = Annotated[
    str | None, typed("MM", "From the bearing's edge to the member's, along the width.", "Edge contact")
]
MemberEdgeLength = Annotated[
    str | None, typed("MM", "The same along the length, where it differs.", "Edge contact")
]
Deflection = Annotated[
    str | None, typed("MM", "The bearing's deflection. Default: from the product's curve.", "Edge contact")
]

MaxWidth = Annotated[str | None, typed("MM", "The room across the width. Default: 600.", "Sizing")]
MaxLength = Annotated[str | None, typed("MM", "The room along the length. Default: 600.", "Sizing")]
Step = Annotated[str | None, typed("MM", "Sides are multiples of this. Default: 10.", "Sizing")]

Report = Annotated[Path | None, typed("FILE", "Write a calculation sheet, .html or .pdf.", "Sheet")]
Project = Annotated[str | None, typed("TEXT", "The project, for the title block.", "Sheet")]
Position = Annotated[str | None, typed("TEXT", "The position, for the title block.", "Sheet")]
Author = Annotated[str | None, typed("TEXT", "The author, for the title block.", "Sheet")]
Date = Annotated[str | None, typed("DATE", "The sheet's date. Default: today.", "Sheet")]


def given(context: typer.Context) -> dict[str, Any]:
    """The numbers among a command's options, its variant and day, and the `doubts` about any of them."""
    from tablegen.design.doubts import input_name, number_doubts, repetition_doubts

    options, lang = context.params, context.params["lang"]
    found, doubts = {"variant": options["variant"], "as_of": day(options["as_of"])}, list[Message]()
    parameters: list[Any] = [*context.command.params]
    for each in parameters:
        if (text := options.get(each.name)) is None or each.multiple or each.name in _NO_INPUTS:
            continue
        if each.metavar in _NUMERIC:
            found[each.name] = number(text, each.opts[0])
            doubts += number_doubts(each.name, text)
        if isinstance(text, str) and each.opts[0].startswith("--"):
            name = input_name(each.name) if each.name in texts(lang)["given_name"] else each.opts[0]
            doubts += repetition_doubts(name, [*_values_of(each.opts[0], context.meta["arguments"])], text)
    # A script that reads only the JSON's numbers, or a run that ends in an error, must show them too.
    for doubt in doubts:
        show(say("terminal.warning", lang, text=doubt), style="warning", stream=sys.stderr)
    return found | {"doubts": doubts}


def _values_of(option: str, arguments: list[str]) -> Iterator[str]:
    for argument, following in zip(arguments, [*arguments[1:], ""], strict=True):
        name, equals, value = argument.partition("=")
        if name == option:
            yield value if equals else following


def title_block(context: typer.Context) -> dict[str, Any]:
    """The keywords of `write_calculation`."""
    options = context.params
    words = {name: options[name] or "" for name in ("project", "position", "author")}
    return words | {"day": day(options["date"], "--date")}


def present(
    result: ResultT, as_document: Callable[[ResultT, Language], object], context: typer.Context
) -> None:
    """Write the sheet if one is wanted, then print the result, as JSON if that is wanted."""
    lang, report = context.params["lang"], context.params["report"]
    if report:
        from tablegen.export.calculation import write_calculation

        write_calculation(result, report, lang=lang, **title_block(context))
    if context.params["as_json"]:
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
