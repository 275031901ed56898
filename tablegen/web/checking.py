"""A worker's jobs on uploaded documents."""

import pickle
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tablegen.catalog.loader import parse_product
from tablegen.catalog.model import Product
from tablegen.errors import TablegenError
from tablegen.export.draft import draft_documents, draft_product
from tablegen.export.fit.account import about_cell, about_part, about_reading, summary
from tablegen.export.fit.draft import draft_toml
from tablegen.export.markup import render_html
from tablegen.findings.report import FailOn, Report
from tablegen.fit.fitter import fit_file
from tablegen.lint.linter import lint_document
from tablegen.numbers import Language
from tablegen.read.document import Document
from tablegen.read.reader import read_document
from tablegen.verify.recognise import candidates, titles_naming
from tablegen.verify.verifier import verify_document, verify_file
from tablegen.web.accepted_file import AcceptedFile
from tablegen.web.review import Review, is_an_approval, shown
from tablegen.web.site import Upload, saved_apart
from tablegen.web.store import Result

# Lint needs neither a product nor design values.
_LINT_INSTEAD = {"verify.unknown_product": "unknown_product", "verify.other_tables": "other_tables"}


class Options(NamedTuple):
    product: Product | None
    uploaded: tuple[Product, ...]  # recognised too, where no shipped product is
    approval: Upload | None
    basis: str | None
    variant: str | None
    as_of: date | None
    password: str | None
    complete: bool
    cross_check: bool
    fail_on: FailOn
    lint: bool
    accepted: AcceptedFile | None


class _Outcome(NamedTuple):
    report: Report
    why_lint: str | None = None
    unchecked: TablegenError | None = None


def check_upload(upload: Upload, options: Options, sealed: bytes, token: str, lang: Language) -> Result:
    review = Review(token, lang, upload, options.approval, options.password, sealed, options.fail_on, b"")
    review = replace(review, accepted=options.accepted)
    report, why_lint, unchecked = _check(options, *review.save_files())
    return shown(replace(review, pickled=pickle.dumps(report), why_lint=why_lint, unchecked=unchecked))


def _check(options: Options, path: Path, approval: Path | None = None) -> _Outcome:
    names = ("basis", "variant", "as_of", "complete")
    choices = {name: getattr(options, name) for name in names}
    if approval:
        verify = partial(verify_file, password=options.password, cross_check=options.cross_check)
        return _Outcome(verify(path, options.product, approval=approval, **choices))
    document, product = _read(path, options)
    if options.lint:
        return _Outcome(lint_document(document))
    try:
        return _Outcome(verify_document(document, product, **choices))
    except TablegenError as error:
        if is_an_approval(document):
            return _Outcome(_only_read(document), unchecked=error)
        why = _LINT_INSTEAD.get(error.message.key)
        # A known product's tables that were not understood stay an error, which no mild verdict may hide.
        if error.message.key == "verify.nothing_understood" and not (product or candidates(document)):
            why = "other_tables" if document.tables else None
        if not why:
            raise
        return _Outcome(lint_document(document), why)


def _read(path: Path, options: Options) -> tuple[Document, Product | None]:
    """With the headings that its product declares."""
    read = partial(read_document, path, password=options.password, cross_check=options.cross_check)
    if options.product:
        return read(terms=options.product.terms), options.product
    document = read()
    named = [] if candidates(document) else [p for p in options.uploaded if titles_naming(p, document)]
    if len(named) != 1:
        return document, None
    return read(terms=named[0].terms) if named[0].terms else document, named[0]


def _only_read(approval: Document) -> Report:
    """Its statements, for a page that gives no verdict."""
    report = Report("verify", approval, approval.cells, ())
    with suppress(TablegenError):  # no formula was understood, which a draft then says
        return replace(report, statements=draft_documents([approval]).statements)
    return report


def draft_text(uploads: list[Upload], password: str | None, lang: Language) -> tuple[str, str]:
    """The name and the text of the product file that these documents give."""
    paths = saved_apart(**{str(number): each for number, each in enumerate(uploads, 1)})
    return f"{uploads[0].path.stem}.toml", draft_product(paths, lang=lang, password=password).text


def drafted_product(uploads: list[Upload], password: str | None, lang: Language) -> Product:
    name, text = draft_text(uploads, password, lang)
    return parse_product(text.encode(), Path(name))


def fit_upload(upload: Upload, password: str | None, token: str, lang: Language) -> Result:
    """Where no law fits, the result says so and has no draft."""
    fit = fit_file(upload.saved(), password=password)
    drafts = {} if fit.verdict == "none" else {f"{upload.path.stem}.toml": draft_toml(fit, lang)}
    markup = render_html(
        "web/fitted.html",
        lang,
        token=token,
        summary=summary(fit),
        laws=[list(about_part(part)) for part in fit.parts],
        unread=list(about_reading(fit)),
        unexplained=[about_cell(cell) for cell in fit.unexplained.iter_rows(named=True)],
        drafts=drafts,
    )
    files = {name: text.encode() for name, text in drafts.items()}
    product = next((parse_product(content, Path(name)) for name, content in files.items()), None)
    return Result(files, {lang: markup}, product)
