"""From the raw tables of a document to its cells, and the gaps where something was not understood."""

from dataclasses import replace
from operator import attrgetter

import polars as pl

from tablegen.cells import SCHEMA, UNITS
from tablegen.read.labels import label
from tablegen.read.meaning.caps import StatedCaps
from tablegen.read.meaning.captions import Caption, read_caption
from tablegen.read.meaning.coverage import loose_numbers, section_gap
from tablegen.read.meaning.fill import UNSTATED, fill
from tablegen.read.meaning.flow import sections_of
from tablegen.read.meaning.grids import gather
from tablegen.read.meaning.marks import Marks
from tablegen.read.meaning.panels import Panel, find_panels
from tablegen.read.meaning.runs import Run, rows_under
from tablegen.read.meaning.sections import Row, Section
from tablegen.read.meaning.staircase import Grid, settle_staircase
from tablegen.read.meaning.values import Cell, is_blank
from tablegen.read.notation import Mark
from tablegen.read.raw import Box, Gap, RawDocument
from tablegen.wording import Message


def interpret(document: RawDocument, lines: list[str]) -> tuple[pl.DataFrame, tuple[Gap, ...]]:
    """The cells and gaps of a document. `lines` are its words, in and between the tables."""
    runs, strange = _find_runs(document)
    # A file of bare grids names no quantity. Of the design values, only the stress depends on both sides.
    if not runs and any(section_gap(section, caption, False) for section, caption in strange):
        bare, rest = _find_runs(document, assumed="sigma_Rd")
        if bare and all(run.panel.has_both_sides for run in bare):
            runs, strange = bare, rest
    cells: list[Cell] = []
    gaps: list[Gap] = []
    grids: list[Grid] = []
    earlier: list[Cell] = []
    for run in runs:
        filled = fill(run)
        continued = _continue_from(earlier, filled.cells)
        if any(cell.thickness == UNSTATED for cell in filled.cells):
            gaps.append(run.rows[0].gap(Message("coverage.no_thickness")))
            filled.cells = [cell for cell in filled.cells if cell.thickness != UNSTATED]
        gather(grids, filled, run)
        earlier = earlier + filled.cells if continued else filled.cells
        cells += filled.cells
        gaps += filled.gaps
    stated = StatedCaps(lines)
    for grid in grids:
        settle_staircase(grid, stated)
    gaps += [gap for section, caption in strange if (gap := section_gap(section, caption, bool(runs)))]
    gaps += loose_numbers(document, bool(runs))
    return _frame(cells), tuple(sorted(gaps, key=lambda gap: (gap.page or 0, gap.line or 0)))


def _find_runs(
    document: RawDocument, assumed: str | None = None
) -> tuple[list[Run], list[tuple[Section, Caption]]]:
    """The runs of design values, and the sections that are none."""
    runs: list[Run] = []
    strange: list[tuple[Section, Caption]] = []
    open_runs: list[Run] = []
    marks = Marks(document)
    for section in sections_of(document.tables):
        mark = marks.of(rows[-1].source) if (rows := section.axes + section.body) else None
        caption = read_caption(section.above)
        parts = _headed(section, caption, open_runs, mark, assumed) or _headless(section, open_runs, mark)
        if parts:
            open_runs = [_join(part, open_runs, runs) for part in parts]
        else:
            strange.append((section, caption))
            labels = (label(cell.text) for row in section.headings for cell in row.cells)
            if len(section.body) < 2 and any(found.names_size for found in labels):
                open_runs = []  # the rows that follow belong under this header
    return runs, strange


def _headed(
    section: Section, caption: Caption, earlier: list[Run], mark: Mark | None, assumed: str | None
) -> list[Run]:
    if not section.body:
        return []
    previous = earlier[-1] if earlier else None
    quantities = {column.quantity for column in previous.panel.columns if column.size} if previous else set()
    if previous and caption.variant is None and previous.rows[-1].source.page == section.body[0].source.page:
        # A heading that names the variant governs the rest of its page.
        caption = replace(caption, variant=previous.caption.variant)
    assumed = quantities.pop() if len(quantities) == 1 else assumed
    runs = []
    for panel in find_panels(section, caption, assumed, mark):
        rows = [row for row in section.body if not all(is_blank(row.cells[index]) for index in panel.span)]
        if rows:
            runs.append(Run(panel, caption, section.headings, rows, section.below, mark))
    return runs


def _headless(section: Section, earlier: list[Run], mark: Mark | None) -> list[Run]:
    """The section as more rows under the last header, if it goes on from there or names its thickness."""
    caption = read_caption([*section.above, *(row.text() for row in section.header)])
    if _has_header(section, earlier) or any(found.other and found.thicknesses for found in caption.labels):
        return []
    runs = []
    for run in earlier:
        rows = rows_under(run, section)
        stub = run.panel.stubs.get("thickness")
        has_label = stub is not None and any(not is_blank(row.shown[stub]) for row in rows)
        if rows and (run.goes_on_with(rows, caption) or caption.thickness or has_label):
            own = replace(caption, variant=caption.variant or run.caption.variant)
            runs.append(Run(_under(run.panel, caption), own, run.header, rows, section.below, mark))
    return runs


def _has_header(section: Section, earlier: list[Run]) -> bool:
    """Whether the section has headings of its own, and so does not go on under those of `earlier`."""
    heads = [label(cell.text) for row in section.headings for cell in row.cells]
    named = {quantity for found in heads for quantity in found.quantities}
    known = {column.quantity for run in earlier for column in run.panel.columns}
    return (
        any(sum(bool(cell.text) for cell in row.cells) > 2 for row in section.header)
        or any(found.names_size for found in heads)
        # A list whose rows name their own quantity may go on with any.
        or (bool(named) and None not in known and named.isdisjoint(known))
        or any(map(_is_sizes, section.axes))
    )


def _is_sizes(row: Row) -> bool:
    texts = [cell.text for cell in row.cells if cell.text]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 5]
    return len(numbers) == len(texts) > 3 and numbers == sorted(set(numbers))


def _under(panel: Panel, caption: Caption) -> Panel:
    """The panel without the facts that its header stated for all columns, and that the caption replaces."""
    replaced = {
        name
        for name, value in (("thickness", caption.thickness), ("variant", caption.variant))
        if value and len({column.facts.get(name) for column in panel.columns} - {value}) == 1
    }
    columns = [
        replace(c, facts={k: v for k, v in c.facts.items() if k not in replaced}) for c in panel.columns
    ]
    return replace(panel, columns=columns)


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


def _continue_from(earlier: list[Cell], cells: list[Cell]) -> bool:
    """Give a table that only adds sizes to the one before it that one's thickness and variant."""
    if not earlier or not cells or any(cell.thickness != UNSTATED for cell in cells):
        return False
    last = earlier[-1]
    before, now = _sizes(earlier), _sizes(cells)
    same_axis = any({size[axis] for size in now} <= {size[axis] for size in before} for axis in (1, 2))
    if before & now or not same_axis or len({(cell.thickness, cell.variant) for cell in earlier}) > 1:
        return False
    for cell in cells:
        cell.thickness, cell.variant = last.thickness, cell.variant or last.variant
    return True


def _sizes(cells: list[Cell]) -> set[tuple[str, float, float | None]]:
    """What the cells tabulate. A grid that goes on with further lengths repeats its rotations."""
    sizes = {(cell.quantity, cell.width, cell.length) for cell in cells}
    return {size for size in sizes if size[2]} or sizes


def _frame(cells: list[Cell]) -> pl.DataFrame:
    paths = {name: name for name in SCHEMA} | {name: f"raw.{name}" for name in ("text", "line", "address")}
    paths |= {name: f"source.{name}" for name in ("origin", "page")}
    columns: dict[str, list[object]] = {
        "printed": [cell.number.value if cell.number else None for cell in cells],
        "decimals": [cell.number.decimals if cell.number else None for cell in cells],
        "unit": [UNITS[cell.quantity] for cell in cells],
        **{name: [None] * len(cells) for name in ("diameter", "conditions", "concept")},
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
