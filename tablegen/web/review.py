"""A checked document as the Verify page holds it, and all that is shown and downloaded of it."""

import pickle
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import mkdtemp

from tablegen.errors import TablegenError
from tablegen.export.extraction import write_extraction
from tablegen.export.labelled import write_labelled
from tablegen.export.markup import render_html
from tablegen.export.reports.junit import junit_xml
from tablegen.export.reports.marks import SIGNS
from tablegen.export.reports.page import report_page
from tablegen.export.reports.understood import understood
from tablegen.export.reports.view import View, prepare
from tablegen.export.reports.workbook import report_workbook
from tablegen.export.reports.write import ENDINGS
from tablegen.findings.report import Report
from tablegen.numbers import LANGUAGES, Language
from tablegen.read.document import Document
from tablegen.statements.kinds import is_approval
from tablegen.web.accepted_file import AcceptedFile, acceptable
from tablegen.web.messages import error_text
from tablegen.web.pictures import Picture, page_pictures
from tablegen.web.site import Upload, saved_apart
from tablegen.web.store import Result, in_each_language

_EXTRACTS = {
    "reference": ".reference.csv",
    "cells": ".cells.json",
    "labelled": ".values.csv",
    "labelled_json": ".values.json",
    "raw": ".tables.json",
}


@dataclass(frozen=True)
class Review:
    """The files are held too, since the reports are made again whenever a finding is accepted."""

    token: str
    lang: Language  # of a download that asks for none
    file: Upload
    approval: Upload | None
    password: str | None
    pickled: bytes  # the report with nothing accepted; its size is known, and only workers open it
    why_lint: str | None = None
    unchecked: TablegenError | None = None  # why an approval was read, and held against no product
    accepted: AcceptedFile | None = None

    @property
    def size(self) -> int:
        return len(self.pickled) + sum(len(each.content) for each in (self.file, self.approval) if each)

    def report(self) -> Report:
        report: Report = pickle.loads(self.pickled)
        return self.accepted.applied(report) if self.accepted and not self.unchecked else report

    def save_files(self) -> list[Path]:
        return saved_apart(file=self.file, approval=self.approval)


def is_an_approval(document: Document) -> bool:
    return document.cells.is_empty() and is_approval(document.passages)


def with_accepted(review: Review, accepted: AcceptedFile | None) -> Result | None:
    """None where that changes no finding."""
    changed = replace(review, accepted=accepted)
    return None if changed.report().findings == review.report().findings else shown(changed)


def shown(review: Review) -> Result:
    review.save_files()
    report = review.report()
    files: dict[str, bytes | Callable[[], bytes]] = {}
    extracts = {kind: review.file.path.stem + _EXTRACTS[kind] for kind in _extracts(report.document)}
    downloads = {} if review.unchecked else _report_names(review, report)
    for kind, name in (extracts | downloads).items():
        job = _extract if kind in extracts else _report_file
        files |= in_each_language(name, partial(job, review, kind), review.lang)
    context: dict[str, object] = {
        "review": review,
        "token": review.token,
        "report": report,
        "is_approval": is_an_approval(report.document),
        "extracts": extracts,
    }
    if not review.unchecked:
        view = prepare(report)
        pictures = page_pictures(view, review.file.content, review.password) if view.has_pages else []
        files |= {picture.name: picture.png for picture in pictures}
        context |= {
            "view": view,
            "pictures": pictures,
            "targets": _targets(view, pictures),
            "signs": SIGNS,
            "downloads": downloads,
            "acceptable": acceptable(report),
        }
    markup = {
        lang: render_html(
            "web/approval.html" if review.unchecked else "web/checked.html",
            lang,
            None,
            statements=understood(report, lang, review.password),
            why_unchecked=review.unchecked and error_text(review.unchecked, lang),
            **context,
        )
        for lang in LANGUAGES
    }
    return Result(files, markup, review=review)


def _report_names(review: Review, report: Report) -> dict[str, str]:
    kinds = ("html", "pdf", "xlsx") if report.document.format == "pdf" else ("html", "xlsx")
    return {kind: review.file.path.stem + ENDINGS[kind] for kind in kinds} | {"junit": "junit.xml"}


def _report_file(review: Review, kind: str, lang: Language) -> bytes:
    report = review.report()
    if kind == "junit":
        return _encoded(junit_xml([report], lang, "error"))
    review.save_files()
    view = prepare(report)
    if kind == "pdf":
        from tablegen.export.reports.annotated import annotated_pdf  # loads pypdf

        return annotated_pdf(view, review.file.content, lang, review.password)
    if kind == "xlsx":
        return report_workbook(view, lang)
    links = {other: name for other, name in _report_names(review, report).items() if other in ("pdf", "xlsx")}
    return _encoded(report_page(view, review.file.content, links, lang, review.password))


def _encoded(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


def _extracts(document: Document) -> Iterator[str]:
    if not document.cells.is_empty() or is_an_approval(document):
        yield from ("reference", "cells")
    if document.tables:
        yield from ("labelled", "labelled_json", "raw")


def _extract(review: Review, kind: str, lang: Language) -> bytes:
    document, path = review.report().document, Path(mkdtemp()) / f"extract{_EXTRACTS[kind]}"
    if kind.startswith("labelled"):
        return write_labelled(document, path, lang).read_bytes()
    return write_extraction(document, path, raw=kind == "raw", lang=lang).read_bytes()


def _targets(view: View, pictures: list[Picture]) -> dict[int, str]:
    """For each finding that can be shown, the id of its first box or cell."""
    if view.has_pages:
        boxes = [(frame.id, frame.findings) for picture in pictures for frame in picture.frames]
    else:
        marks = (mark for table in view.shown_tables for marks in table.marks.values() for mark in marks)
        boxes = [(f"cell-{mark.index}", mark.findings) for mark in sorted(marks, key=lambda mark: mark.index)]
    return {number: target for target, numbers in reversed(boxes) for number in numbers}
