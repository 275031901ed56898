"""From the raw tables of a document to its cells, and the gaps where something was not understood."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from operator import attrgetter

import polars as pl

from tablegen.cells import SCHEMA
from tablegen.read.meaning.caps import StatedCaps, cap_in_note
from tablegen.read.meaning.captions import Caption, read_caption
from tablegen.read.meaning.coverage import loose_numbers, section_gap
from tablegen.read.meaning.fill import UNSTATED, Filled, fill
from tablegen.read.meaning.panels import find_panels
from tablegen.read.meaning.runs import Run, rows_under
from tablegen.read.meaning.sections import Section, split_sections
from tablegen.read.meaning.staircase import Grid, settle_staircase
from tablegen.read.meaning.values import Cell, cap_in, is_blank, undress
from tablegen.read.notation import Mark, decimal_mark, is_ambiguous
from tablegen.read.raw import Box, Gap, RawDocument, RawTable

_NOTE_LINES = 3


def interpret(document: RawDocument, lines: list[str]) -> tuple[pl.DataFrame, tuple[Gap, ...]]:
    """The cells and gaps of a document. `lines` are its words, in and between the tables."""
    runs, strange = _find_runs(document)
    cells: list[Cell] = []
    gaps: list[Gap] = []
    grids: list[Grid] = []
    earlier: list[Cell] = []
    for run in runs:
        filled = fill(run)
        _name_layout(filled.cells, run)
        continued = _continue_from(earlier, filled.cells)
        found = [cell for cell in filled.cells if cell.thickness != UNSTATED]
        if len(found) < len(filled.cells):
            gaps.append(run.rows[0].gap("coverage.no_thickness"))
        _gather(grids, found, filled, run)
        earlier = earlier + found if continued else found
        cells += found
        gaps += filled.gaps
    stated = StatedCaps(lines)
    for grid in grids:
        settle_staircase(grid, stated)
    gaps += [gap for section, caption in strange if (gap := section_gap(section, caption, bool(runs)))]
    gaps += loose_numbers(document, bool(runs))
    return _frame(cells), tuple(sorted(gaps, key=lambda gap: (gap.page or 0, gap.line or 0)))


class _Notation:
    """The decimal mark of each table, or else that of the document."""

    def __init__(self, document: RawDocument) -> None:
        self.document = document

    def of(self, table: RawTable) -> Mark | None:
        texts = self._texts(table)
        return (decimal_mark(texts) or self._overall) if any(map(is_ambiguous, set(texts))) else None

    @cached_property
    def _overall(self) -> Mark | None:
        in_tables = decimal_mark(text for table in self.document.tables for text in self._texts(table))
        # Only a number with a unit counts in prose, as clauses and dates have points too.
        return in_tables or decimal_mark(
            re.findall(r"(?<![\d.,])\d+[.,]\d+(?= ?(?:mm|N/|kN|‰))", self.document.text)
        )

    @staticmethod
    def _texts(table: RawTable) -> list[str]:
        return [undress(cell.text)[0] for row in table.rows for cell in row if cell.text and not cell.stored]


def _find_runs(document: RawDocument) -> tuple[list[Run], list[tuple[Section, Caption]]]:
    """The runs of design values, and the sections that are none."""
    runs: list[Run] = []
    strange: list[tuple[Section, Caption]] = []
    open_runs: list[Run] = []
    notation = _Notation(document)
    for number, table in enumerate(document.tables):
        mark = notation.of(table)
        for section in split_sections(table, number):
            caption = read_caption(section.above)
            parts = _headed(section, caption, open_runs, mark) or _headless(section, open_runs, mark)
            if not parts:
                strange.append((section, caption))
                continue
            open_runs = [_join(part, open_runs, runs) for part in parts]
    return runs, strange


def _headed(section: Section, caption: Caption, earlier: list[Run], mark: Mark | None) -> list[Run]:
    if not section.body:
        return []
    previous = earlier[-1] if earlier else None
    quantities = {column.quantity for column in previous.panel.columns if column.facts} if previous else set()
    if previous and caption.variant is None and previous.rows[-1].source.page == section.body[0].source.page:
        # A heading that names the variant governs the rest of its page.
        caption = replace(caption, variant=previous.caption.variant)
    assumed = quantities.pop() if len(quantities) == 1 else None
    runs = []
    for panel in find_panels(section, caption, assumed, mark):
        rows = [row for row in section.body if not all(is_blank(row.cells[index]) for index in panel.span)]
        if rows:
            runs.append(Run(panel, caption, section.headings, rows, section.below, mark))
    return runs


def _headless(section: Section, earlier: list[Run], mark: Mark | None) -> list[Run]:
    """The section as more rows under the last header, if it goes on from there or has a caption of its own."""
    if any(sum(bool(cell.text) for cell in row.cells) > 2 for row in section.header):
        return []
    caption = read_caption([*section.above, *(row.text() for row in section.header)])
    runs = []
    for run in earlier:
        rows = rows_under(run, section)
        has_label = "thickness" in run.panel.stubs and any(
            not is_blank(r.shown[run.panel.stubs["thickness"]]) for r in rows
        )
        if rows and (run.goes_on_with(rows, caption) or caption.thickness or has_label):
            columns = run.panel.columns
            if caption.thickness and len({column.facts.get("thickness") for column in columns}) == 1:
                columns = [
                    replace(c, facts={**c.facts, "thickness": caption.thickness})
                    if "thickness" in c.facts
                    else c
                    for c in columns
                ]
            own = replace(caption, variant=caption.variant or run.caption.variant)
            runs.append(Run(replace(run.panel, columns=columns), own, run.header, rows, section.below, mark))
    return runs


def _join(part: Run, earlier: list[Run], runs: list[Run]) -> Run:
    for run in earlier:
        if run.panel == part.panel and run.goes_on_with(part.rows, part.caption):
            run.rows += part.rows
            run.below = part.below
            run.mark = run.mark or part.mark
            run.panel.strays = sorted({*run.panel.strays, *part.panel.strays})
            return run
    runs.append(part)
    return part


def _name_layout(cells: list[Cell], run: Run) -> None:
    """Rotations belong to the strip table if they stand beside strip loads, or alone under its title."""
    has_grid = any(cell.length is not None for cell in cells)
    is_strip = not has_grid and (run.panel.strip or any(cell.quantity == "F_Rd" for cell in cells))
    for cell in cells:
        if is_strip or (cell.quantity != "alpha" and cell.length is None):
            cell.layout = "strip"


def _continue_from(earlier: list[Cell], cells: list[Cell]) -> bool:
    """Give a table that only adds sizes to the one before it that one's thickness and variant."""
    if not earlier or not cells or any(cell.thickness != UNSTATED for cell in cells):
        return False
    last = earlier[-1]
    before = {
        (c.quantity, c.width, c.length)
        for c in earlier
        if (c.thickness, c.variant) == (last.thickness, last.variant)
    }
    # A table that goes on with further lengths repeats its rotations.
    now = {(c.quantity, c.width, c.length) for c in cells if c.quantity == last.quantity or c.length}
    now = {key for key in now if key[2]} or now
    same_axis = any({key[axis] for key in now} <= {key[axis] for key in before} for axis in (1, 2))
    if not now or before & now or not same_axis or len({cell.thickness for cell in earlier}) > 1:
        return False
    for cell in cells:
        cell.thickness, cell.variant = last.thickness, cell.variant or last.variant
    return True


def _gather(grids: list[Grid], cells: list[Cell], filled: Filled, run: Run) -> None:
    """Add the run's σRd cells to the grids, with the numbers that may be their cap."""
    if not run.panel.is_grid:
        return
    groups: dict[tuple[float, str | None], list[Cell]] = defaultdict(list)
    for cell in cells:
        if cell.length is not None:
            groups[cell.thickness, cell.variant].append(cell)
    below = [cap_in(line, run.mark) for line in run.below[:1]] + [
        cap_in_note(line) for line in run.below[:_NOTE_LINES]
    ]
    for key, group in groups.items():
        for part in _without_repeats(group):
            last = next(iter(grids[-1].cells.values())) if grids else None
            if last is None or (last.thickness, last.variant) != key or grids[-1].cells.keys() & part.keys():
                grids.append(Grid())
            grid = grids[-1]
            grid.cells |= part
            grid.below += [cap for cap in below if cap]
            _add_large_numbers(grid, list(part.values()), filled, run)


def _without_repeats(cells: list[Cell]) -> Iterator[dict[tuple[float, float], Cell]]:
    """The cells by size. Sizes that are printed again go into a further grid."""
    parts: list[dict[tuple[float, float], Cell]] = []
    times: dict[tuple[float, float], int] = defaultdict(int)
    for cell in cells:
        size = (cell.width, cell.length or 0)
        if times[size] == len(parts):
            parts.append({})
        parts[times[size]][size] = cell
        times[size] += 1
    return iter(parts)


def _add_large_numbers(grid: Grid, cells: list[Cell], filled: Filled, run: Run) -> None:
    places = {(cell.table, cell.row, cell.column) for cell in cells}
    rows = {place[:2] for place in places}
    grid.large += [number for row, number in filled.lone if (row.table, row.index - 1) in rows]
    for number, table in {cell.table: cell.source for cell in cells}.items():
        for overlay in table.overlays:
            if (number, overlay.row, overlay.column) in places:
                cap = cap_in(overlay.text, run.mark)
                grid.doubt = grid.doubt or overlay.doubt
                grid.large += [cap] if cap else []


def _frame(cells: list[Cell]) -> pl.DataFrame:
    paths = {name: name for name in SCHEMA} | {name: f"raw.{name}" for name in ("text", "line", "address")}
    paths |= {name: f"source.{name}" for name in ("origin", "page")}
    columns: dict[str, list[object]] = {
        "printed": [cell.number.value if cell.number else None for cell in cells],
        "decimals": [cell.number.decimals if cell.number else None for cell in cells],
    }
    for index, name in enumerate(Box._fields):
        columns[name] = [cell.raw.box[index] if cell.raw.box else None for cell in cells]
    return pl.DataFrame(
        {
            name: columns[name] if name in columns else list(map(attrgetter(paths[name]), cells))
            for name in SCHEMA
        },
        schema=SCHEMA,
    )
