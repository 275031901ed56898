"""`tablegen check`."""

import os
from pathlib import Path
from typing import Annotated, Any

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
    day,
)
from tablegen.errors import InputError
from tablegen.numbers import Language
from tablegen.wording import say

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


def command(
    product: OptionalProductArgument = None,
    width: bearing.Width = None,
    length: bearing.Length = None,
    strip: bearing.Strip = False,
    diameter: bearing.Diameter = None,
    thickness: bearing.Thickness = None,
    elements: bearing.Elements = None,
    load: bearing.Load = None,
    rotation: bearing.Rotation = None,
    rotation_length: bearing.RotationLength = None,
    shear: bearing.Shear = None,
    min_load: bearing.MinLoad = None,
    stiffness: bearing.Stiffness = None,
    halve_unevenness: bearing.HalveUnevenness = False,
    holes: bearing.Holes = None,
    hole: bearing.Hole = None,
    hole_edge: bearing.HoleEdge = None,
    hole_spacing: bearing.HoleSpacing = None,
    schedule: ScheduleOption = None,
    out: OutOption = None,
    variant: VariantOption = None,
    basis: BasisOption = None,
    as_of: AsOfOption = None,
    report: bearing.Report = None,
    lang: LangOption = "en",
    as_json: JsonOption = False,
) -> int:
    """Check a bearing, or a schedule of many, for compression, rotation, shear and sliding.

    Exit status 1: a check fails or has no stated formula, or the size is not permitted.

    \b
    Examples:
      tablegen check s65 --width 160 --length 370 --thickness 15 --load 826 --rotation 19 --shear 6,2
      tablegen check pyramid --variant 40 --width 100 --strip --load 1200 --report strip.pdf --lang de
      tablegen check --schedule bearings.csv --out results.xlsx
    """
    from tablegen.design.check import check
    from tablegen.export.design_json import check_json

    given = bearing.numbers(
        lang, width=width, length=length, diameter=diameter, thickness=thickness, elements=elements
    )
    given |= bearing.numbers(lang, holes=holes, hole=hole, hole_edge=hole_edge, hole_spacing=hole_spacing)
    given |= bearing.numbers(lang, load=load, rotation=rotation, rotation_length=rotation_length)
    given |= bearing.numbers(lang, shear=shear, min_load=min_load, stiffness=stiffness)
    given |= {"strip": strip, "halve_unevenness": halve_unevenness}
    given |= {"variant": variant, "basis": basis, "as_of": day(as_of)}
    if schedule and report:
        raise InputError("schedule.report_unused")
    if schedule:
        return _check_schedule(schedule, product, given, out, lang, as_json)
    if out or product is None:
        raise InputError("schedule.out_alone" if product else "schedule.needs_product")
    result = check(product, load=given.pop("load", None), **given)
    bearing.present(result, check_json if as_json else None, report, lang)
    return 0 if result.passed else 1


def _check_schedule(
    path: Path, product: str | None, given: dict[str, Any], out: Path | None, lang: Language, as_json: bool
) -> int:
    from tablegen.design.schedule.checking import check_schedule
    from tablegen.export.schedule import summary
    from tablegen.export.schedule.write import results_path, write_schedule

    target = results_path(path, out)
    result = check_schedule(path, product, workers=os.cpu_count() or 1, **given)
    if out or not as_json:
        write_schedule(result, target, lang=lang)
    if as_json:
        show_json(summary.schedule_json(result, lang))
        return 0 if result.passed else 1
    for note in summary.reading_notes(result):
        show(note.text(lang))
    bearing.show_duties(summary.all_duties(result, lang), lang)
    show()
    notes, warnings = (summary.common_remarks(result, kind, lang) for kind in ("notes", "warnings"))
    bearing.show_remarks(notes, warnings, lang)
    for row in summary.rows_not_passed(result, lang):
        show(row.text(lang), style="error")
    show(summary.tally(result).text(lang), style="pass" if result.passed else "error")
    show(say("cli.written", lang, file=target))
    return 0 if result.passed else 1
