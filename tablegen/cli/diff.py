"""`tablegen diff`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tablegen.cli import options
from tablegen.cli.console import show, show_json, show_table
from tablegen.numbers import Language
from tablegen.wording import say

if TYPE_CHECKING:
    from tablegen.diff.editions import Diff

# Of each kind. The terminal stays short; --json and the page hold every change.
_SHOWN = 30
_STYLES = dict.fromkeys(("lowered", "withdrawn", "removed"), "error") | dict.fromkeys(
    ("conflicting", "unread"), "warning"
)


def command(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The earlier edition.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The later edition, in any format.")],
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", metavar="FILE.html|DIR", help="Write a page with every change; in a folder, diff.html."
        ),
    ] = None,
    product: Annotated[
        str | None,
        typer.Option(
            "--product",
            metavar="PRODUCT",
            help="A product file, for the inputs and quantities that it declares.",
        ),
    ] = None,
    password: options.PasswordOption = None,
    lang: options.LangOption = "en",
    as_json: options.JsonOption = False,
) -> int:
    """Compare two editions of a datasheet, cell by cell. Lowered values come first.

    Exit status 1 means that they differ, or that a part could not be read and so may differ.

    \b
    Examples:
      tablegen diff s65-2020.pdf s65-2025.xlsx
      tablegen diff old.pdf new.pdf --out changes.html --lang de
    """
    from tablegen.diff.editions import diff_files
    from tablegen.export.diff import diff_json, write_diff

    diff = diff_files(old, new, password=password, product=product)
    written = write_diff(diff, out, lang) if out else None
    if as_json:
        show_json(diff_json(diff, lang))
    else:
        _show_diff(diff, lang)
        if written:
            show(say("cli.written", lang, file=written))
    return 0 if diff.same else 1


def _show_diff(diff: "Diff", lang: Language) -> None:
    from tablegen.export.diff import gap_lines, remarks, sections, verdict

    show(f"{diff.old.path} → {diff.new.path}\n", style="heading")
    for kind, lines in sections(diff, lang):
        show(f"{say(f'diff_title.{kind}', lang)} ({len(lines)})", style=_STYLES.get(kind, "heading"))
        rows = (
            (
                line.place,
                line.old,
                "→",
                line.new,
                line.percent,
                " → ".join(filter(None, (line.old_position, line.new_position))),
            )
            for line in lines[:_SHOWN]
        )
        show_table(rows, indent=2, right=(1, 4))
        if len(lines) > _SHOWN:
            show(say("diff.more", lang, count=len(lines) - _SHOWN), 2)
        if reasons := list(dict.fromkeys(line.reasons for line in lines if line.reasons)):
            show(say("diff.reasons", lang, reasons="; ".join(reasons)), 2)
        show()
    if diff.gaps:
        show(f"{say('diff_title.gaps', lang)} ({len(diff.gaps)})", style="warning")
        show("\n".join([*gap_lines(diff, lang), ""]), 2)
    for remark in remarks(diff):
        show(remark.text(lang))
    show(verdict(diff).text(lang), style="pass" if diff.same else "error" if diff.differs else "warning")
