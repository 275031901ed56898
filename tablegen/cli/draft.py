"""`tablegen draft`."""

from pathlib import Path
from typing import Annotated

import typer

from tablegen.cli.console import show, show_json
from tablegen.cli.options import JsonOption, LangOption, PasswordOption
from tablegen.wording import say


def command(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="An approval, a datasheet, or both.")
    ],
    out: Annotated[
        Path | None, typer.Option("--out", metavar="PRODUCT.toml", help="Write the product file here.")
    ] = None,
    password: PasswordOption = None,
    lang: LangOption = "en",
    as_json: JsonOption = False,
) -> int:
    """Transcribe the printed formulas and limits into a product file.

    The file is marked as unconfirmed until you have compared it with the documents.

    Exit status: 0 done, 1 a resistance or a size limit was not understood, 2 nothing was written.

    \b
    Examples:
      tablegen draft approval.pdf --out my-bearing.toml
      tablegen draft approval.pdf datasheet.pdf --out my-bearing.toml
    """
    from tablegen.cli.statements import show_statements
    from tablegen.export.draft import draft_product
    from tablegen.export.findings import checked_json

    draft = draft_product(files, out, lang=lang, password=password)
    if as_json:
        show_json(
            {
                "schema": 1,
                "draft": str(draft.path) if draft.path else None,
                "complete": draft.complete,
                "statements": [checked_json(each, lang) for each in draft.statements],
                "unresolved": [each.text(lang) for each in draft.unresolved],
            }
        )
        return int(not draft.complete)
    show_statements(draft.statements, lang)
    if draft.unresolved:
        show(say("transcript.to_resolve", lang), style="warning" if draft.complete else "error")
        for each in draft.unresolved:
            show(each.text(lang), 2)
        show()
    show(say("cli.written", lang, file=draft.path) if draft.path else say("transcript.not_written", lang))
    show(say("transcript.caution", lang))
    return int(not draft.complete)
