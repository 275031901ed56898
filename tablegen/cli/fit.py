"""`tablegen fit`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tablegen.cli.console import show, show_error, show_json
from tablegen.cli.options import JsonOption, LangOption, PasswordOption
from tablegen.errors import ReadError
from tablegen.numbers import Language
from tablegen.wording import say

if TYPE_CHECKING:
    from tablegen.fit.result import Fit

_STATUS = {"complete": 0, "partial": 1, "none": 2}
_STYLES = {"complete": "pass", "partial": "warning", "none": "error"}


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A bearing datasheet.")],
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="PRODUCT.toml", help="Write the draft product file here."),
    ] = None,
    password: PasswordOption = None,
    lang: LangOption = "en",
    as_json: JsonOption = False,
) -> int:
    """Recover the formulas from a datasheet's tables, as a draft product file.

    The draft is marked as inferred, and never counts as an approval.
    Exit status: 0 every table has a law, 1 only some have, 2 none has and nothing is written.

    \b
    Examples:
      tablegen fit datasheet.pdf --out draft.toml
      tablegen verify datasheet.pdf --product draft.toml
    """
    from tablegen.export.fit.account import fit_json
    from tablegen.export.fit.draft import write_draft
    from tablegen.fit.fitter import fit_file

    fit = fit_file(file, password=password)
    draft = write_draft(fit, out, lang=lang) if out and fit.verdict != "none" else None
    if as_json:
        show_json(fit_json(fit, lang, draft))
    else:
        show_fit(fit, lang)
        if draft:
            show(say("cli.written", lang, file=draft))
            show(say("fit.next", lang, file=file, draft=draft))
    if fit.verdict == "none":
        show_error(ReadError("fit.no_law", file=file), lang)
    return _STATUS[fit.verdict]


def show_fit(fit: "Fit", lang: Language) -> None:
    from tablegen.export.fit.account import about_cell, about_part, about_reading, summary

    show(say("fit.heading", lang, file=fit.document.path), style="heading")
    show()
    for part in fit.parts:
        for number, sentence in enumerate(about_part(part)):
            show(sentence.text(lang), 4 if number else 2, None if part.law else "warning")
    if fit.verdict != "none":
        show(say(f"fit.{fit.rounding}", lang), 2)
    show()
    if count := fit.unexplained.height:
        show(say("fit.unexplained", lang, count=count), style="warning")
        for cell in fit.unexplained.iter_rows(named=True):
            show(about_cell(cell).text(lang), 2)
        show()
    for sentence in about_reading(fit):
        show(sentence.text(lang), style="warning")
    show(summary(fit).text(lang), style=_STYLES[fit.verdict])
    if fit.verdict != "none":
        show(say("fit.caution", lang))
