"""`tablegen lint`."""

from functools import partial

from tablegen.cli import options


def command(
    files: options.FilesArgument,
    out: options.ReportsOption = None,
    fail_on: options.FailOnOption = "error",
    password: options.PasswordOption = None,
    lang: options.LangOption = "en",
    as_json: options.JsonOption = False,
) -> int:
    """Find suspect cells in any design table, from the numbers alone.

    Needs no product file, and serves bearings, anchors and span tables in any language. It finds values
    that are out of line with their neighbours; it cannot show that a table is right.

    \b
    Examples:
      tablegen lint anchors.pdf
      tablegen lint datasheets --out reports --lang de
      tablegen lint spans.xlsx --fail-on warning --json
    """
    from tablegen.cli.findings import conclude, progress
    from tablegen.findings.batch import check_files
    from tablegen.lint.linter import lint_file

    with progress(lang) as on_done:
        results = check_files(files, partial(lint_file, password=password), on_done, skip=out)
    return conclude(results, lang=lang, as_json=as_json, out=out, fail_on=fail_on, password=password)
