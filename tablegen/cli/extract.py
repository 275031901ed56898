"""`tablegen extract`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tablegen.cli import options
from tablegen.cli.console import show, show_json, show_table
from tablegen.errors import InputError
from tablegen.wording import say

if TYPE_CHECKING:
    from tablegen.numbers import Language
    from tablegen.read.document import Document


def command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A datasheet, or with --raw or --labelled any document.")
    ],
    raw: Annotated[
        bool, typer.Option("--raw", help="Every table as rows of text, whatever it means.")
    ] = False,
    labelled: Annotated[
        bool, typer.Option("--labelled", help="Every value of any table, with its row and column labels.")
    ] = False,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a reference table (.csv) or JSON (.json).")
    ] = None,
    debug: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Draw what was read over each page, as PNG files.")
    ] = None,
    product: options.ProductOption = None,
    password: options.PasswordOption = None,
    cross_check: options.CrossCheckOption = False,
    lang: options.LangOption = "en",
    as_json: options.JsonOption = False,
) -> int:
    """Show or save the tables of a document exactly as printed, and its formulas and limits.

    Nothing is compared with a formula. Exit status 1 means that the two readers of --cross-check disagree.

    \b
    Examples:
      tablegen extract s65.pdf
      tablegen extract s65.pdf --out s65.csv
      tablegen extract any.pdf --raw --debug pictures
      tablegen extract any.pdf --labelled --out values.csv
    """
    from tablegen.catalog.loader import load_product
    from tablegen.export import extraction
    from tablegen.read.document import require_cells, require_tables
    from tablegen.read.reader import read_document
    from tablegen.statements.kinds import is_approval

    if raw and labelled:
        raise InputError("labelled.one_view")
    terms = load_product(product).terms if product else ()
    prose = not (raw or labelled)
    document = read_document(file, password=password, cross_check=cross_check, prose=prose, terms=terms)
    # The pictures matter most when nothing was understood.
    written = extraction.write_debug_pictures(document, debug, password) if debug else []
    if raw or labelled:
        require_tables(document)
    elif (out and out.suffix.lower() == ".csv") or not is_approval(document.passages):
        # An approval has statements to list, and no design table to keep.
        require_cells(document)
    if labelled:
        _labelled(document, out, lang, as_json=as_json)
    else:
        _tables(document, out, lang, raw=raw, as_json=as_json)
    for path in () if as_json else [*written, *filter(None, [out])]:
        show(say("cli.written", lang, file=path))
    for gap in document.gaps + document.disagreements:
        show(gap.message.text(lang), style="warning", stream=sys.stderr)
    return int(bool(document.disagreements))


def _tables(document: "Document", out: Path | None, lang: "Language", *, raw: bool, as_json: bool) -> None:
    from tablegen.export import extraction
    from tablegen.export.statements import statement_rows
    from tablegen.statements.stored import statements_of

    if out:
        extraction.write_extraction(document, out, raw=raw, lang=lang)
    if as_json:
        show_json((extraction.raw_document if raw else extraction.cells_document)(document, lang))
        return
    for heading, rows in (
        () if out else (extraction.raw_tables if raw else extraction.design_tables)(document, lang)
    ):
        show(heading, style="heading")
        show_table(rows, right=range(int(raw), len(rows[0])))
        show()
    if raw:
        return
    if (statements := statements_of(document)) and not out:
        show(say("understood.statements", lang), style="heading")
        show_table(statement_rows(statements, lang))
        show()
    if document.cells.height:
        unread = document.cells.filter(state="unread").height
        show(say("extract.cells", lang, count=document.cells.height, unread=unread, file=document.path))
    if document.set_aside:
        show(say("coverage.not_read", lang, headings=[each.message for each in document.set_aside]))
    if statements:
        show(say("understood.count", lang, count=len(statements)))
    if document.cells.height and not out:
        show(say("extract.legend", lang))


def _labelled(document: "Document", out: Path | None, lang: "Language", *, as_json: bool) -> None:
    from tablegen.export import labelled

    if out:
        labelled.write_labelled(document, out, lang)
    if as_json:
        show_json(labelled.labelled_document(document, lang))
        return
    for heading, rows in () if out else labelled.labelled_tables(document, lang):
        show(heading, style="heading")
        show_table(rows, right=[0])
        show()
    show(say("labelled.count", lang, count=len(labelled.printed_values(document)), file=document.path))
