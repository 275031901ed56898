"""`tablegen verify`."""

from pathlib import Path
from typing import Annotated

import typer

from tablegen.cli import options


def command(
    files: options.FilesArgument,
    product: options.ProductOption = None,
    approval: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The approval itself. With it, no product file is needed."),
    ] = None,
    basis: options.BasisOption = None,
    variant: options.VariantOption = None,
    out: options.ReportsOption = None,
    as_of: options.AsOfOption = None,
    fail_on: options.FailOnOption = "error",
    complete: Annotated[
        bool,
        typer.Option("--complete", help="Fail unless every cell that the product tabulates was compared."),
    ] = False,
    accepted: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Reviewed findings, which then do not fail the run.")
    ] = None,
    draft_accepted: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Add the open findings to this file, for you to give each its reason."
        ),
    ] = None,
    password: options.PasswordOption = None,
    cross_check: options.CrossCheckOption = False,
    lang: options.LangOption = "en",
    as_json: options.JsonOption = False,
) -> int:
    """Compare a datasheet's tables, formulas and example with the approval.

    Reads PDF, scans, Excel, HTML, Markdown, CSV and text. The product is recognised from the document.

    Given an approval as FILE, it checks the product file against that.

    \b
    Examples:
      tablegen verify datasheet.pdf --approval approval.pdf --out reports
      tablegen verify s65.pdf
      tablegen verify datasheets --out reports --lang de
      tablegen verify new.xlsx --product my-bearing.toml
      tablegen verify approval.pdf --product my-bearing.toml
    """
    from tablegen.cli.console import show
    from tablegen.cli.findings import conclude, progress
    from tablegen.verify.accepted import draft_accepted as write_draft
    from tablegen.verify.verifier import verify_files
    from tablegen.wording import say

    with progress(lang) as on_done:
        results = verify_files(
            files,
            product,
            approval=approval,
            basis=basis,
            variant=variant,
            as_of=options.day(as_of),
            accepted=accepted,
            password=password,
            cross_check=cross_check,
            complete=complete,
            workers=None,
            skip=out,
            on_done=on_done,
        )
    added = write_draft(results, draft_accepted, lang) if draft_accepted else None
    status = conclude(results, lang=lang, as_json=as_json, out=out, fail_on=fail_on, password=password)
    if added is not None and not as_json:
        show(say("summary.drafted", lang, count=added, file=draft_accepted))
    return status
