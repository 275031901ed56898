"""The report as one HTML file that needs no other, and the index of a batch."""

from collections.abc import Mapping, Sequence
from itertools import islice

from tablegen.export.markup import render_html
from tablegen.export.reports.crops import Crop, Cutout, box_cutout, crop_pages, table_cutout
from tablegen.export.reports.excerpts import Excerpt, excerpts
from tablegen.export.reports.marks import SIGNS, Mark
from tablegen.export.reports.printed import PrintedTable
from tablegen.export.reports.summary import Summary
from tablegen.export.reports.understood import understood
from tablegen.export.reports.view import View
from tablegen.files import decode
from tablegen.findings.report import Failure, Report
from tablegen.numbers import Language

# A report must pass through e-mail. Later findings get their rows as text, and the last ones only a link.
MOST_CROPS = 300
MOST_EXCERPTS = 500
_LINE_LENGTH = 300
_TEXT_FORMATS = ("text", "csv", "markdown")

Links = Mapping[str, str]  # a file's name by its kind: html, pdf, xlsx, index


def report_page(view: View, data: bytes, links: Links, lang: Language, password: str | None) -> str:
    shown = {
        entry.number: excerpts(entry.finding, view.marks, view.tables)
        for entry in view.entries[:MOST_EXCERPTS]
    }
    return render_html(
        "report.html",
        lang,
        view=view,
        excerpts=shown,
        crops=_crops(view, shown, data, password) if view.has_pages else {},
        targets=_targets(view),
        lines=_source_lines(view, data),
        statements=understood(view.report, lang, password),
        signs=SIGNS,
        links=links,
    )


def index_page(documents: Sequence[tuple[Report | Failure, Summary | None, Links]], lang: Language) -> str:
    """Files that could not be checked come first, then those with errors."""
    order = [None, "error", "warning", "pass"]
    tones = [summary.tone if summary else None for _, summary, _ in documents]
    rows = sorted(documents, key=lambda row: order.index(row[1].tone if row[1] else None))
    counts = {tone or "failure": tones.count(tone) for tone in order if tone in tones}
    return render_html("report_index.html", lang, rows=rows, counts=counts)


def _targets(view: View) -> dict[int, list[tuple[PrintedTable, Mark]]]:
    """For each finding, its first cell in each table that is shown."""
    shown = {table.number for table in view.shown_tables}
    targets = {}
    for entry in view.entries:
        first = {mark.cell["table"]: mark for mark in reversed(entry.marks)}
        pairs = [(view.tables[table], first[table]) for table in sorted(first)]
        targets[entry.number] = [(table, mark) for table, mark in pairs if table.number in shown]
    return targets


def _crops(
    view: View, shown: Mapping[int, list[Excerpt]], data: bytes, password: str | None
) -> dict[tuple[int, int], Crop]:
    """By the finding's number and the excerpt's position."""
    cutouts: dict[tuple[int, int], Cutout] = {}
    for entry in view.entries:
        finding = entry.finding
        if finding.box and finding.page and not finding.cells:
            cutouts[entry.number, 0] = box_cutout(finding.page, finding.box, entry.tone)
        for position, excerpt in enumerate(shown.get(entry.number, ())):
            if cutout := table_cutout(excerpt, entry.tone, finding.box):
                cutouts[entry.number, position] = cutout
    return crop_pages(dict(islice(cutouts.items(), MOST_CROPS)), data, view.report.path, password)


def _source_lines(view: View, data: bytes) -> dict[int, str]:
    """For each finding that has a line and no cells, that line."""
    if view.report.document.format not in _TEXT_FORMATS:
        return {}
    lines = decode(data, view.report.path).split("\n")
    return {
        entry.number: " ".join(lines[line - 1].split())[:_LINE_LENGTH]
        for entry in view.entries
        if (line := entry.finding.line) and line <= len(lines) and not entry.finding.cells
    }
