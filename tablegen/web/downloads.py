"""A worker's jobs that make the files of a checked document, when they are asked for."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from tempfile import mkdtemp
from typing import TYPE_CHECKING
from zipfile import ZIP_DEFLATED, ZipFile

from tablegen.errors import OutputError
from tablegen.export.extraction import write_debug_pictures, write_extraction
from tablegen.export.findings import report_json
from tablegen.export.labelled import write_labelled
from tablegen.export.reports.junit import junit_xml
from tablegen.export.reports.page import Links, report_page
from tablegen.export.reports.view import View, prepare
from tablegen.export.reports.workbook import report_workbook
from tablegen.export.reports.write import ENDINGS
from tablegen.findings.report import Failure, Report
from tablegen.numbers import Language
from tablegen.read.document import Document

if TYPE_CHECKING:
    from tablegen.web.review import Review

_EXTRACTS = {
    "reference": ".reference.csv",
    "cells": ".cells.json",
    "labelled": ".values.csv",
    "labelled_json": ".values.json",
    "raw": ".tables.json",
    "debug": ".pages.zip",
}


def report_names(document: Document, stem: str) -> dict[str, str]:
    kinds = ("html", "pdf", "xlsx") if document.format == "pdf" else ("html", "xlsx")
    return {kind: stem + ENDINGS[kind] for kind in kinds} | {
        "junit": "junit.xml",
        "json": f"{stem}.report.json",
    }


def extract_names(document: Document, stem: str, *, is_approval: bool) -> dict[str, str]:
    kinds = ["reference", "cells"] if is_approval or not document.cells.is_empty() else []
    kinds += ["labelled", "labelled_json", "raw"] if document.tables else []
    kinds += ["debug"] if document.format in ("pdf", "image") else []
    return {kind: stem + _EXTRACTS[kind] for kind in kinds}


def report_file(kind: str, lang: Language, review: "Review") -> bytes:
    report = review.report()
    if kind == "junit":
        return _encoded(junit_xml([report], lang, review.fail_on))
    if kind == "json":
        return findings_json([report], lang)
    review.save_files()
    names = report_names(report.document, review.file.path.stem)
    links = {other: name for other, name in names.items() if other in ("pdf", "xlsx")}
    return _rendered(kind, review, prepare(report, review.fail_on), links, lang)


def report_files(review: "Review", lang: Language, index: str) -> dict[str, tuple[str, bytes]]:
    """By kind, the name and content of each report that people read."""
    review.save_files()
    view = prepare(review.report(), review.fail_on)
    names, files = report_names(view.report.document, review.file.path.stem), {}
    for kind in (each for each in ("pdf", "xlsx") if each in names):
        with suppress(OutputError):  # a PDF that cannot be annotated still gets its other reports
            files[kind] = names[kind], _rendered(kind, review, view, {}, lang)
    links = {kind: names[kind] for kind in files} | {"index": index}
    return {"html": (names["html"], _rendered("html", review, view, links, lang))} | files


def _rendered(kind: str, review: "Review", view: View, links: Links, lang: Language) -> bytes:
    if kind == "pdf":
        from tablegen.export.reports.annotated import annotated_pdf  # loads pypdf

        return annotated_pdf(view, review.file.content, lang, review.password)
    if kind == "xlsx":
        return report_workbook(view, lang)
    return _encoded(report_page(view, review.file.content, links, lang, review.password))


def findings_json(results: Sequence[Report | Failure], lang: Language) -> bytes:
    return json.dumps(report_json(results, lang)).encode()


def extract_file(kind: str, lang: Language, review: "Review") -> bytes:
    document, path = review.report().document, Path(mkdtemp()) / f"extract{_EXTRACTS[kind]}"
    if kind == "debug":
        review.save_files()
        pictures = write_debug_pictures(document, path.parent, review.password)
        return zipped({picture.name: picture.read_bytes() for picture in pictures})
    if kind.startswith("labelled"):
        return write_labelled(document, path, lang).read_bytes()
    return write_extraction(document, path, raw=kind == "raw", lang=lang).read_bytes()


def zipped(files: Mapping[str, str | bytes]) -> bytes:
    with ZipFile(packed := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def _encoded(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content
