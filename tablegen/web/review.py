"""A checked document as the Verify page holds it, and all that is shown of it."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from tablegen.errors import TablegenError
from tablegen.export.markup import render_html
from tablegen.export.reports.marks import SIGNS
from tablegen.export.reports.understood import understood
from tablegen.export.reports.view import View, prepare
from tablegen.findings.report import FailOn, Report
from tablegen.numbers import LANGUAGES, Language
from tablegen.read.document import Document
from tablegen.statements.kinds import is_approval
from tablegen.web.accepted_file import AcceptedFile, acceptable
from tablegen.web.downloads import extract_file, extract_names, report_file, report_names
from tablegen.web.pictures import Picture, page_pictures
from tablegen.web.site import Upload, saved_apart
from tablegen.web.store import Result


@dataclass(frozen=True)
class Review:
    """The files are held too, since the reports are made again whenever a finding is accepted."""

    token: str  # without its key
    lang: Language  # of a download that asks for none
    file: Upload
    approval: Upload | None
    password: str | None  # only while a request lasts
    sealed_password: bytes
    fail_on: FailOn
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
    stem, approval = review.file.path.stem, is_an_approval(report.document)
    extracts = extract_names(report.document, stem, is_approval=approval)
    downloads = {} if review.unchecked else report_names(report.document, stem)
    files: dict[str, bytes | Callable[..., bytes]] = {
        folder + name: partial(extract_file if kind in extracts else report_file, kind, lang)
        for kind, name in (extracts | downloads).items()
        for folder, lang in [("", review.lang), *((f"{each}/", each) for each in LANGUAGES)]
    }
    context: dict[str, object] = {
        "review": review,
        "token": review.token,
        "report": report,
        "is_approval": approval,
        "extracts": extracts,
    }
    if not review.unchecked:
        view = prepare(report, review.fail_on)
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
            **context,
        )
        for lang in LANGUAGES
    }
    return Result(files, markup, review=replace(review, password=None))


def _targets(view: View, pictures: list[Picture]) -> dict[int, str]:
    """For each finding that can be shown, the id of its first box or cell."""
    if view.has_pages:
        boxes = [(frame.id, frame.findings) for picture in pictures for frame in picture.frames]
    else:
        marks = (mark for table in view.shown_tables for marks in table.marks.values() for mark in marks)
        boxes = [(f"cell-{mark.index}", mark.findings) for mark in sorted(marks, key=lambda mark: mark.index)]
    return {number: target for target, numbers in reversed(boxes) for number in numbers}
