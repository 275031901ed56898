"""`tablegen check`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tablegen.cli import bearing
from tablegen.cli.console import show, show_json
from tablegen.cli.options import (
    AsOfOption,
    BasisOption,
    JsonOption,
    LangOption,
    OptionalProductArgument,
    VariantOption,
)
from tablegen.errors import InputError
from tablegen.files import write_all
from tablegen.numbers import Language
from tablegen.wording import say

if TYPE_CHECKING:
    from tablegen.design.schedule.checking import Schedule

ScheduleOption = Annotated[
    Path | None,
    typer.Option(
        "--schedule",
        metavar="FILE",
        help="A CSV or xlsx file with one bearing a row. PRODUCT and the options fill its empty cells.",
        rich_help_panel="Many bearings",
    ),
]
OutOption = Annotated[
    Path | None,
    typer.Option(
        "--out",
        metavar="FILE",
        help="The results, .csv or .xlsx. Default: NAME-checked beside the schedule, and none with --json.",
        rich_help_panel="Many bearings",
    ),
]
ColumnOption = Annotated[
    list[str] | None,
    bearing.typed(
        "HEADING=INPUT",
        'What a column holds, as in "Last LF2=load", or "HEADING=ignore" to set it aside. May be repeated.',
        "Many bearings",
    ),
]
SizeMissing = Annotated[
    bool, bearing.flag("--size-missing", "Give each row without a size the smallest that passes.", "Sizing")
]


def command(
    context: typer.Context,
    product: OptionalProductArgument = None,
    width: bearing.Width = None,
    length: bearing.Length = None,
    strip: bearing.Strip = False,
    diameter: bearing.Diameter = None,
    thickness: bearing.Thickness = None,
    elements: bearing.Elements = None,
    load: bearing.Load = None,
    permanent: bearing.Permanent = None,
    variable: bearing.Variable = None,
    gamma_g: bearing.GammaG = None,
    gamma_q: bearing.GammaQ = None,
    rotation: bearing.Rotation = None,
    rotation_length: bearing.RotationLength = None,
    shear: bearing.Shear = None,
    shear_length: bearing.ShearLength = None,
    min_load: bearing.MinLoad = None,
    stiffness: bearing.Stiffness = None,
    horizontal: bearing.Horizontal = None,
    halve_unevenness: bearing.HalveUnevenness = False,
    member_edge: bearing.MemberEdge = None,
    member_edge_length: bearing.MemberEdgeLength = None,
    deflection: bearing.Deflection = None,
    holes: bearing.Holes = None,
    hole: bearing.Hole = None,
    hole_edge: bearing.HoleEdge = None,
    hole_spacing: bearing.HoleSpacing = None,
    schedule: ScheduleOption = None,
    out: OutOption = None,
    column: ColumnOption = None,
    size_missing: SizeMissing = False,
    round_pad: Annotated[bool, bearing.flag("--round", "A round pad.", "Sizing")] = False,
    max_width: bearing.MaxWidth = None,
    max_length: bearing.MaxLength = None,
    step: bearing.Step = None,
    variant: VariantOption = None,
    basis: BasisOption = None,
    as_of: AsOfOption = None,
    report: bearing.Report = None,
    project: bearing.Project = None,
    position: bearing.Position = None,
    author: bearing.Author = None,
    date: bearing.Date = None,
    lang: LangOption = "en",
    as_json: JsonOption = False,
) -> int:
    """Check a bearing, or a schedule of many, for compression, rotation, shear, sliding and edge contact.

    Exit status 1: a check fails or has no stated formula, or the size is not permitted.

    \b
    Examples:
      tablegen check s65 --width 160 --length 370 --thickness 15 --load 826 --rotation 19 --shear 6,2
      tablegen check pyramid --variant 40 --width 100 --strip --load 1200 --report strip.pdf --lang de
      tablegen check --schedule bearings.csv --out results.xlsx --report bearings.pdf --project "Hall 3"
    """
    from tablegen.design.check import check
    from tablegen.export.design_json import check_json

    given = bearing.given(context)
    given |= {"strip": strip, "halve_unevenness": halve_unevenness, "basis": basis}
    if not size_missing and (max_width or max_length or step or round_pad):
        raise InputError("schedule.room_alone")
    if strip and round_pad:
        raise InputError("sizing.one_shape")
    if schedule:
        given |= {"columns": _columns(column or []), "size_missing": size_missing, "round": round_pad}
        return _check_schedule(schedule, product, given, context)
    if product is None:
        raise InputError("schedule.needs_product")
    if out or column or size_missing:
        raise InputError("schedule.out_alone" if out else "schedule.option_alone")
    result = check(product, **given)
    bearing.present(result, check_json, context)
    return 0 if result.passed else 1


def _columns(options: list[str]) -> dict[str, str]:
    choices: dict[str, str] = {}
    for option in options:
        heading, _, choice = (part.strip() for part in option.rpartition("="))
        if not heading or choices.setdefault(heading, choice) != choice:
            raise InputError("schedule.column_option", text=option[:60])
    return choices


def _check_schedule(path: Path, product: str | None, given: dict[str, Any], context: typer.Context) -> int:
    from tablegen.design.schedule.checking import check_schedule
    from tablegen.export.schedule.summary import schedule_json
    from tablegen.export.schedule.write import results_file, results_path

    lang, out, report, as_json = (context.params[name] for name in ("lang", "out", "report", "as_json"))
    target, block = results_path(path, out), bearing.title_block(context)
    if block["position"]:
        raise InputError("schedule.position_unused")
    if report:
        from tablegen.export.filing import TitleBlock
        from tablegen.export.schedule.report import report_path, schedule_pdf

        report = report_path(report)
    result = check_schedule(path, product, workers=os.cpu_count() or 1, **given)
    files = {target: results_file(result, target, lang)} if out or not as_json else {}
    if report:
        files[report] = schedule_pdf(result, lang, TitleBlock(**block))
    written = write_all(files, inputs=[path])
    if as_json:
        show_json(schedule_json(result, lang))
    else:
        _show(result, lang)
        for file in written:
            show(say("cli.written", lang, file=file))
    return 0 if result.passed else 1


def _show(result: "Schedule", lang: Language) -> None:
    from tablegen.export.schedule import summary

    for note in summary.reading_notes(result):
        show(note.text(lang))
    bearing.show_duties(summary.all_duties(result, lang), lang)
    show()
    notes, warnings = (summary.common_remarks(result, kind, lang) for kind in ("notes", "warnings"))
    bearing.show_remarks(notes, warnings, lang)
    for position in summary.positions_settled(result, lang):
        show(position.text(lang))
    for row in summary.rows_not_passed(result, lang):
        show(row.text(lang), style="error")
    show(summary.tally(result).text(lang), style=summary.tone_of(result))
