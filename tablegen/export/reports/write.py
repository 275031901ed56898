"""Every report of a run, written into one folder."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from tablegen.errors import InputError, TablegenError
from tablegen.export.reports.junit import junit_xml
from tablegen.export.reports.page import Links, index_page, report_page
from tablegen.export.reports.summary import Summary
from tablegen.export.reports.view import View, checked_bytes, prepare
from tablegen.export.reports.workbook import report_workbook
from tablegen.files import write_all, write_atomic
from tablegen.findings.report import FailOn, Failure, Report
from tablegen.numbers import Language

ENDINGS = {"html": ".report.html", "xlsx": ".report.xlsx", "pdf": ".annotated.pdf"}

_UNSAFE = re.compile(r"[^\w .()+-]")
_STEM_BYTES = 120  # leaves room for the folder within Windows's 260 characters


@dataclass(frozen=True)
class DocumentFiles:
    """The reports on one input. A file that could not be checked has none."""

    source: Path
    html: Path | None = None
    xlsx: Path | None = None
    pdf: Path | None = None


@dataclass(frozen=True)
class WrittenReports:
    start: Path  # the page to open first: the document's report, or the index of a batch
    junit: Path
    documents: tuple[DocumentFiles, ...]  # in the order of the results

    @property
    def files(self) -> tuple[Path, ...]:
        """Everything that was written, `start` first."""
        own = (path for files in self.documents for path in (files.html, files.pdf, files.xlsx) if path)
        return tuple(dict.fromkeys((self.start, *own, self.junit)))


def write_reports(
    results: Sequence[Report | Failure],
    folder: str | os.PathLike[str],
    *,
    lang: Language = "en",
    fail_on: FailOn = "error",
    password: str | None = None,
) -> WrittenReports:
    """Write NAME.report.html, NAME.report.xlsx and, for a PDF, NAME.annotated.pdf for each document.

    The run gets junit.xml, and index.html unless it is of one checked document. A name that an input or
    another report has is numbered: NAME-2.
    """
    if not results:
        raise InputError("report.nothing")
    names = _Names(Path(folder), [result.path for result in results])
    batch = len(results) > 1 or isinstance(results[0], Failure)
    index = names.take("index", [".html"])[0] if batch else None
    junit = write_atomic(names.take("junit", [".xml"])[0], junit_xml(results, lang, fail_on))
    documents: list[DocumentFiles] = []
    rows: list[tuple[Report | Failure, Summary | None, Links]] = []
    unwritten: list[TablegenError] = []
    for result in results:
        if isinstance(result, Failure):
            documents.append(DocumentFiles(result.path))
            rows.append((result, None, {}))
            continue
        view = prepare(result, fail_on)
        kinds = [kind for kind in ENDINGS if kind != "pdf" or result.document.format == "pdf"]
        paths = dict(zip(kinds, names.take(result.path.stem, [ENDINGS[kind] for kind in kinds]), strict=True))
        try:
            _write_document(view, paths, index, lang, password)
        except TablegenError as error:
            # A workbook left open in Excel must not cost the other documents their reports.
            unwritten.append(error)
            rows.append((Failure(result.path, error), None, {}))
            continue
        documents.append(DocumentFiles(result.path, **paths))
        rows.append((result, view.summary, {kind: path.name for kind, path in paths.items()}))
    start = write_atomic(index, index_page(rows, lang)) if index else paths["html"]
    if unwritten:
        raise unwritten[0]
    return WrittenReports(start, junit, tuple(documents))


def _write_document(
    view: View, paths: dict[str, Path], index: Path | None, lang: Language, password: str | None
) -> None:
    data = checked_bytes(view.report.document)
    links = {kind: path.name for kind, path in (paths | {"index": index}).items() if path and kind != "html"}
    contents: dict[Path, bytes | str] = {
        paths["html"]: report_page(view, data, links, lang, password),
        paths["xlsx"]: report_workbook(view, lang),
    }
    if "pdf" in paths:
        from tablegen.export.reports.annotated import annotated_pdf  # loads pypdf

        try:
            contents[paths["pdf"]] = annotated_pdf(view, data, lang, password)
        except TablegenError:
            write_all(contents)  # a PDF that cannot be annotated still gets its other reports
            raise
    write_all(contents)


class _Names:
    """File names that neither an input nor another report has, even where case makes no difference."""

    def __init__(self, folder: Path, inputs: Iterable[Path]) -> None:
        self.folder = folder
        self.inputs = {_identity(path) for path in inputs} - {None}
        self.taken: set[str] = set()

    def take(self, stem: str, endings: Sequence[str]) -> list[Path]:
        stem = _UNSAFE.sub("_", stem).lstrip(".").encode()[:_STEM_BYTES].decode(errors="ignore") or "_"
        candidates = (
            [self.folder / f"{stem}{'' if number == 1 else f'-{number}'}{ending}" for ending in endings]
            for number in count(1)
        )
        paths = next(paths for paths in candidates if all(map(self._is_free, paths)))
        self.taken.update(path.name.casefold() for path in paths)
        return paths

    def _is_free(self, path: Path) -> bool:
        return path.name.casefold() not in self.taken and _identity(path) not in self.inputs


def _identity(path: Path) -> tuple[int, int] | None:
    """The same for every name of one file, through links too."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino
