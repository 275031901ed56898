"""A file in, a report out. Each rule sets its suspects aside, so that one cause gives one finding."""

from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path

from tablegen.findings.report import SEVERITIES, Report
from tablegen.lint import bearings, jury
from tablegen.lint.findings import report_of
from tablegen.lint.line_rules import lines_out_of_place
from tablegen.lint.series import SHORTEST
from tablegen.lint.sheets import Sheet, Suspicion, find_sheets
from tablegen.lint.witnesses import testimony
from tablegen.read.document import Document, require_tables
from tablegen.read.reader import read_document

# So many low values scattered over one table are its nature, such as where a slab begins to need props.
_RECURRING = 5


def lint_file(path: str | PathLike[str], *, password: str | None = None) -> Report:
    """The suspect cells of every design table in a file. Raises `ReadError` if the file has no table."""
    return lint_document(read_document(Path(path), password=password, prose=False))


def lint_document(document: Document) -> Report:
    if document.cells.is_empty():  # a reference table has cells and no raw tables
        require_tables(document)
    sheets = find_sheets(document)
    places = {entry.spot: (sheet, cell) for sheet in sheets for cell, entry in sheet.entries.items()}
    law = bearings.law_of(document)
    exact = list(bearings.contradictions(document, law, places))
    for each in exact:
        each.sheet.set_aside(each.suspects)
    found, examined = [], law.follows | law.expected.keys()
    for sheet in sheets:
        suspicions, cells = examine(sheet)
        examined |= {sheet.entries[cell].spot for cell in cells}
        # A steep law that runs into its cap within a few cells bends like a misprint.
        found += [
            each
            for each in suspicions
            if law.follows.isdisjoint(sheet.entries[cell].spot for cell in each.suspects)
        ]
    found += [*exact, *bearings.off_law(law, places)]
    return report_of(document, sheets, list(_one_for_each_cause(found)), examined)


def examine(sheet: Sheet) -> tuple[list[Suspicion], set[int]]:
    """What is suspect in one table by the rules that hold for any, and the cells that they could judge."""
    if sheet.cells.size < SHORTEST:
        return [], set()
    lines = list(lines_out_of_place(sheet))
    heard = testimony(sheet)
    return [*lines, *jury.cells_out_of_line(sheet, heard)], jury.examined(heard)


def _one_for_each_cause(suspicions: Sequence[Suspicion]) -> Iterator[Suspicion]:
    """Neighbours in a row or column that are all wrong have one cause, such as a value left out."""
    yield from {each.heading or id(each): each for each in suspicions if len(each.suspects) != 1}.values()
    for sheet in dict.fromkeys(each.sheet for each in suspicions):
        alone = {
            min(each.suspects): each for each in suspicions if each.sheet is sheet and len(each.suspects) == 1
        }
        low = [
            cell
            for cell, each in alone.items()
            if each.rule in ("spike", "trend-break")
            and (each.suspects[cell] or 0) > (sheet.entries[cell].shown.printed or 0)
        ]
        if all(len({divmod(cell, sheet.width)[side] for cell in low}) >= _RECURRING for side in (0, 1)):
            yield _joined([alone.pop(cell) for cell in sorted(low)], "recurring")._replace(severity="warning")
        while alone:
            run = max((_run(min(alone), alone, sheet, side) for side in (0, 1)), key=len)
            members = [alone.pop(cell) for cell in run]
            yield _joined(members, "run") if len(run) > 1 else members[0]


def _run(start: int, suspects: dict[int, Suspicion], sheet: Sheet, side: int) -> list[int]:
    """Within a longer run, one value may be right by chance."""
    line = sheet.lines(side)[divmod(start, sheet.width)[side]].tolist()
    # A rotation beside the stresses is no part of their row.
    alike = [line[at] for at in sheet.sides[1 - side].alike.series[0].members]
    line, run = alike if start in alike else [start], [start]
    for cell in line[line.index(start) + 1 :]:
        if cell in suspects and line.index(cell) - line.index(run[-1]) <= min(len(run), 2):
            run.append(cell)
    return run


def _joined(members: Sequence[Suspicion], sentence: str) -> Suspicion:
    worst = min(members, key=lambda member: SEVERITIES.index(member.severity))
    suspects = {cell: right for member in members for cell, right in member.suspects.items()}
    return worst._replace(suspects=suspects, sentence=sentence, cited=None)
