"""A worker's jobs on an uploaded datasheet."""

from datetime import date
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

from tablegen.catalog.model import Product
from tablegen.errors import TablegenError
from tablegen.export.fit.account import about_cell, about_part, about_reading, summary
from tablegen.export.fit.draft import draft_toml
from tablegen.export.markup import render_html
from tablegen.export.reports.marks import SIGNS
from tablegen.export.reports.view import View, prepare
from tablegen.export.reports.write import write_reports
from tablegen.findings.report import Report
from tablegen.fit.fitter import fit_file
from tablegen.lint.linter import lint_document
from tablegen.numbers import LANGUAGES, Language
from tablegen.read.reader import read_document
from tablegen.verify.recognise import candidates, titles_naming
from tablegen.verify.verifier import verify_document
from tablegen.web.pictures import Picture, page_pictures
from tablegen.web.site import Upload
from tablegen.web.store import Result

# Lint needs neither a product nor design values.
_LINT_INSTEAD = {"verify.unknown_product": "unknown_product", "verify.other_tables": "other_tables"}


class Options(NamedTuple):
    product: Product | None
    uploaded: tuple[Product, ...]  # recognised too, where no shipped product is
    basis: str | None
    variant: str | None
    as_of: date | None
    password: str | None


def check_upload(upload: Upload, options: Options, token: str, lang: Language) -> Result:
    """The result is shown in either language. The reports need the file, so they are made now, in `lang`."""
    report, why_lint = _report(upload.saved(), options)
    written = write_reports([report], Path(mkdtemp()), lang=lang, password=options.password)
    (own,) = written.documents
    paths = {"html": own.html, "pdf": own.pdf, "xlsx": own.xlsx, "junit": written.junit}
    view = prepare(report)
    pictures = page_pictures(view, upload.content, options.password) if view.has_pages else []
    context = {
        "view": view,
        "token": token,
        "why_lint": why_lint,
        "pictures": pictures,
        "targets": _targets(view, pictures),
        "signs": SIGNS,
        "downloads": {kind: path.name for kind, path in paths.items() if path},
        "download_lang": lang,
    }
    files = {path.name: path.read_bytes() for path in written.files}
    return Result(
        files | {picture.name: picture.png for picture in pictures},
        {each: render_html("web/checked.html", each, None, **context) for each in LANGUAGES},
    )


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
    return Result({name: text.encode() for name, text in drafts.items()}, {lang: markup})


def _report(path: Path, options: Options) -> tuple[Report, str | None]:
    """The report, and if it is lint's, why."""
    product, uploaded, basis, variant, as_of, _ = options
    document = read_document(path, password=options.password, terms=product.terms if product else ())
    if product is None and not candidates(document):
        named = [each for each in uploaded if titles_naming(each, document)]
        product = named[0] if len(named) == 1 else None
        if product and product.terms:
            document = read_document(path, password=options.password, terms=product.terms)
    try:
        return verify_document(document, product, basis=basis, variant=variant, as_of=as_of), None
    except TablegenError as error:
        if error.message.key not in _LINT_INSTEAD:
            raise
        return lint_document(document), _LINT_INSTEAD[error.message.key]


def _targets(view: View, pictures: list[Picture]) -> dict[int, str]:
    """For each finding that can be shown, the id of its first box or cell."""
    if view.has_pages:
        shown = [(frame.id, frame.findings) for picture in pictures for frame in picture.frames]
    else:
        marks = (mark for table in view.shown_tables for marks in table.marks.values() for mark in marks)
        shown = [(f"cell-{mark.index}", mark.findings) for mark in sorted(marks, key=lambda mark: mark.index)]
    return {number: target for target, numbers in reversed(shown) for number in numbers}
