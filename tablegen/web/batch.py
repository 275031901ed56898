"""The reports on all documents of the Verify page in one download, with their index."""

from collections.abc import Iterator
from functools import partial
from pathlib import PurePosixPath

from flask import Blueprint, Response, request

from tablegen.errors import InputError
from tablegen.export.reports.junit import junit_xml
from tablegen.export.reports.page import index_page
from tablegen.export.reports.summary import summarise
from tablegen.findings.report import FailOn, Failure
from tablegen.numbers import Language
from tablegen.web.acceptance import held_review
from tablegen.web.downloads import findings_json, report_files, zipped
from tablegen.web.review import Review
from tablegen.web.site import Upload, in_worker, language, offer_file
from tablegen.wording import say

routes = Blueprint("batch", __name__)

Reports = dict[str, tuple[str, bytes]]  # by kind, each file's place in the archive and its content


@routes.post("/reports")
def bundle() -> Response:
    reviews, lang = [held_review(token) for token in request.form.getlist("token")], language()
    checked = [review for review in reviews if not review.unchecked]
    failures = list(_failures(reviews))
    if not checked and not failures:
        raise InputError("report.nothing")
    # A job for each document, so that the time limit is not that of the whole list.
    reports = [in_worker(partial(_reports, each, number, lang)) for number, each in enumerate(checked, 1)]
    content = in_worker(partial(_archive, checked, reports, failures, lang))
    return offer_file(say("web_verify.archive", lang), content)


def _failures(reviews: list[Review]) -> Iterator[Failure]:
    """Only the browser knows of the files that were refused. Without them the index could seem a pass."""
    for name, problem in zip(*map(request.form.getlist, ("name", "problem")), strict=False):
        yield Failure(Upload(name, b"").path, InputError("web_verify.refused", text=problem))
    approvals = [review.approval for review in reviews]
    for review in reviews:
        if review.unchecked and review.file not in approvals:
            yield Failure(review.file.path, InputError("web_verify.only_read"))


def _reports(review: Review, number: int, lang: Language) -> Reports:
    """In a folder of their own, since two editions often have one name."""
    folder = PurePosixPath(f"{number}-{review.file.path.stem}".rstrip(" ."))
    files = report_files(review, lang, index="../index.html")
    return {kind: (str(folder / name), content) for kind, (name, content) in files.items()}


def _archive(checked: list[Review], reports: list[Reports], failures: list[Failure], lang: Language) -> bytes:
    results = [review.report() for review in checked]
    rows = [
        (result, summarise(result, review.fail_on), {kind: name for kind, (name, _) in own.items()})
        for result, review, own in zip(results, checked, reports, strict=True)
    ]
    fail_on: FailOn = "warning" if any(review.fail_on == "warning" for review in checked) else "error"
    files: dict[str, str | bytes] = {
        "index.html": index_page([*rows, *((each, None, {}) for each in failures)], lang),
        "junit.xml": junit_xml([*results, *failures], lang, fail_on),
        "findings.json": findings_json([*results, *failures], lang),
    }
    return zipped(files | {name: content for own in reports for name, content in own.values()})
