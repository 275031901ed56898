"""The cells of a run: each value's key from its row, its column and the caption."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from tablegen.cells import UNITS
from tablegen.read.labels import WORDED, Label, label
from tablegen.read.meaning.headings import Column, Facts, units_of
from tablegen.read.meaning.runs import Run
from tablegen.read.meaning.sections import Row, quote
from tablegen.read.meaning.thickness import ILLEGIBLE, row_thicknesses
from tablegen.read.meaning.values import Cell, cap_in, is_blank, read_value, shows_number, size_in
from tablegen.read.notation import Number
from tablegen.read.raw import Gap
from tablegen.wording import Message

# Stands for a thickness that the run does not state, until an earlier part of the table supplies it.
UNSTATED = -1.0

_ROW_WITHOUT_SIZE = Message("coverage.row")


@dataclass(slots=True)
class Filled:
    cells: list[Cell] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    lone: list[tuple[Row, Number]] = field(default_factory=list)  # numbers alone on a row without a size


def fill(run: Run) -> Filled:
    foreign = [written for kind, written in run.panel.size_units if kind == "foreign_size"]
    if foreign:
        return Filled(gaps=[run.rows[0].gap(Message("coverage.unit", unit=foreign[0], expected="mm"))])
    heads = [
        label(cell.text)
        for row in run.header
        for cell in row.cells[run.panel.span.start : run.panel.span.stop]
    ]
    if any(found.characteristic for found in [*heads, *(c for c in run.caption.labels[:2] if c.quantities)]):
        return Filled(gaps=[run.rows[0].gap(Message("coverage.characteristic"))])
    filled = Filled(gaps=list(_stray_columns(run)))
    caption: Facts = {"thickness": run.caption.thickness or UNSTATED}
    caption |= {"variant": run.caption.variant} if run.caption.variant else {}
    faults: dict[Message, Gap] = {}
    stated: Facts = {}
    for row, thickness in zip(run.rows, row_thicknesses(run), strict=True):
        stated = _row_facts(row, run, stated) | ({} if thickness is None else {"thickness": thickness})
        if number := _lone_number(row, run):
            filled.lone.append((row, number))
            continue
        found = _fill_row(row, run, caption, stated, filled.cells)
        if _ROW_WITHOUT_SIZE in found and _has_content(row, run):
            filled.gaps.append(row.gap(Message("coverage.row", text=quote(row.text()))))
        faults |= {
            fault: row.gap(fault) for fault in found if fault != _ROW_WITHOUT_SIZE and fault not in faults
        }
    filled.gaps += faults.values()
    if "layout" not in run.panel.stubs:
        _name_layout(filled.cells, run)
    return filled


def _fill_row(row: Row, run: Run, caption: Facts, stated: Facts, cells: list[Cell]) -> list[Message]:
    """Add the row's cells. Returns why positions gave none."""
    named = _row_label(row, run)
    if named.other and not named.quantity and not run.sizes([row]):
        return []
    faults = []
    for column in run.panel.columns:
        key = caption | column.facts | stated
        quantity = named.quantity or column.quantity
        fault = _fault(quantity, key, column, named, run) if quantity else _ROW_WITHOUT_SIZE
        if fault is not None:
            faults.append(fault)
        elif quantity:
            cells.append(_cell(quantity, key, row, column, run))
    return list(dict.fromkeys(faults))


def _stray_columns(run: Run) -> Iterator[Gap]:
    """A gap for each column that has numbers, or what is left of a size over it, and no meaning."""
    for index in run.panel.strays:
        headings = [row for row in run.header if row.cells[index].text]
        rows = [row for row in headings if row.cells[index].text[0].isdigit() or row.cells[index].doubt]
        rows += [row for row in run.rows if shows_number(row.cells[index]) or row.cells[index].doubt]
        is_index = not headings and [row.cells[index].text for row in run.rows[:3]] == ["0", "1", "2"]
        if not is_index and (rows := [row for row in rows if row.cells[index].doubt != "hidden"]):
            text = " ".join(row.cells[index].text for row in headings or rows[:1])
            yield rows[0].gap(Message("coverage.column", text=quote(text)))


def _row_label(row: Row, run: Run) -> Label:
    """What the words left of a row's values say, and the unit that may follow a single value."""
    panel = run.panel
    left = [row.shown[index] for index in range(panel.span.start, panel.columns[0].index)]
    labels = [label(cell.text) for cell in left if cell.text and not shows_number(cell)]
    right = [label(row.shown[index].text) for index in panel.strays if index > panel.columns[-1].index]
    return Label(
        quantities=tuple(dict.fromkeys(name for found in labels for name in found.quantities)),
        units=units_of(labels + right),
        other=any(found.other for found in labels),
    )


def _row_facts(row: Row, run: Run, previous: Facts) -> Facts:
    """What the stub says of the row. In a list of bearings, an empty outer size repeats the one above."""
    facts: Facts = {}
    stubs = run.panel.stubs
    outer = min("width", "length", key=stubs.__getitem__) if run.panel.is_list else None
    for name in stubs.keys() - {"thickness"}:
        cell = row.shown[stubs[name]]
        if value := cell.text if name in WORDED else size_in(cell, run.mark):
            facts[name] = value
        elif name in ("variant", outer) and is_blank(cell) and name in previous:
            facts[name] = previous[name]
    return facts


def _has_content(row: Row, run: Run) -> bool:
    """Whether the row holds more than a thickness."""
    beside = run.panel.stubs.get("thickness")
    return any(not is_blank(row.cells[index]) for index in run.panel.span if index != beside)


def _lone_number(row: Row, run: Run) -> Number | None:
    """The cap, if it has a row of the grid to itself. A row's only value would stand in its first column."""
    filled = [index for index in run.panel.span if not is_blank(row.cells[index])]
    if len(filled) != 1 or row.cells[filled[0]].doubt or run.sizes([row]):
        return None
    in_grid = [column.index for column in run.panel.columns if column.size]
    return cap_in(row.cells[filled[0]].text, run.mark) if filled[0] in in_grid[1:] else None


def _fault(quantity: str, key: Facts, column: Column, named: Label, run: Run) -> Message | None:
    """Why a position gives no cell."""
    stubs = run.panel.stubs
    units = [unit for unit in (named.units if named.quantity else column.units) if "size" not in unit[0]]
    if units and all(kind != quantity for kind, _ in units):
        return Message("coverage.unit", unit=units[0][1], expected=UNITS[quantity])
    if key["thickness"] == ILLEGIBLE:
        return Message("coverage.no_thickness")
    if "width" not in key:
        return _ROW_WITHOUT_SIZE if "width" in stubs else Message("coverage.no_size")
    if quantity == "sigma_Rd" and "length" not in key:
        if _says(key, "layout", "strip"):
            return None
        if "length" in stubs or "layout" in stubs:
            return _ROW_WITHOUT_SIZE
        is_strip = run.panel.strip or any(other.quantity == "F_Rd" for other in run.panel.columns)
        return None if is_strip else Message("coverage.no_size")
    # Rotations and strip loads depend on the width alone. A force over a grid of sizes is something else.
    if quantity != "sigma_Rd" and "length" in key and (column.size or (quantity == "F_Rd" and not units)):
        return Message("coverage.unexpected")
    return None


def _cell(quantity: str, key: Facts, row: Row, column: Column, run: Run) -> Cell:
    cell = Cell(
        quantity,
        layout="strip" if _says(key, "layout", "strip") else "grid",
        variant=str(key["variant"]) if "variant" in key else None,
        axes="elements" if _says(key, "axes", "elements") else run.panel.axes,
        thickness=float(key["thickness"]),
        width=float(key["width"]),
        length=float(key["length"]) if quantity == "sigma_Rd" and "length" in key else None,
        source=row.source,
        table=row.table,
        row=row.index,
        column=row.columns[column.index],
        raw=row.cells[column.index],
    )
    shown = row.shown[column.index]
    is_merged = shown.row_span * shown.column_span > 1 and cell.length is not None and not shown.doubt
    if is_merged and (cap := cap_in(shown.text, "." if shown.stored else run.mark)):
        cell.settle("cap", cap)
    else:
        read_value(cell, shown, run.mark)
    if cell.state == "number" and _says(key, "state", "cap"):
        cell.state = "cap"
    return cell


def _says(key: Facts, name: str, word: str) -> bool:
    return name in key and str(key[name]).lower() == word


def _name_layout(cells: list[Cell], run: Run) -> None:
    """Rotations belong to the strip table if they stand beside strip loads, or alone under its title."""
    has_grid = any(cell.length is not None for cell in cells)
    is_strip = not has_grid and (run.panel.strip or any(cell.quantity == "F_Rd" for cell in cells))
    for cell in cells:
        if is_strip or (cell.quantity != "alpha" and cell.length is None):
            cell.layout = "strip"
