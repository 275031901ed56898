"""The cells of a run: each value's key from its row, its column and the caption."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from tablegen.cells import UNITS
from tablegen.read.labels import Label, label
from tablegen.read.meaning.panels import Column, Facts
from tablegen.read.meaning.runs import Run
from tablegen.read.meaning.sections import Row, quote
from tablegen.read.meaning.thickness import ILLEGIBLE, row_thicknesses
from tablegen.read.meaning.values import Cell, cap_in, is_blank, read_value, shows_number, size_in
from tablegen.read.notation import Number
from tablegen.read.raw import Gap

# Stands for a thickness that the run does not state, until an earlier part of the table supplies it.
UNSTATED = -1.0


@dataclass(slots=True)
class Filled:
    cells: list[Cell] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    lone: list[tuple[Row, Number]] = field(default_factory=list)  # numbers alone on a row without a size


def fill(run: Run) -> Filled:
    filled = Filled()
    panel = run.panel
    foreign = [written for kind, written in panel.size_units if kind == "foreign_size"]
    if foreign:
        filled.gaps.append(run.rows[0].gap("coverage.unit", unit=foreign[0], expected="mm"))
        return filled
    filled.gaps += _stray_columns(run)
    refused: dict[tuple[str, str], Gap] = {}
    sizes: Facts = {}
    for row, thickness in zip(run.rows, row_thicknesses(run), strict=True):
        named = _row_label(row, run)
        sizes = _sizes(row, run, sizes)
        facts = {"thickness": run.caption.thickness or UNSTATED} | sizes
        facts |= {"variant": run.caption.variant} if run.caption.variant and "variant" not in sizes else {}
        if named.other or _is_lone(row, run, facts, named, filled):
            continue
        for column in panel.columns:
            key = facts | column.facts
            key |= {} if thickness is None else {"thickness": thickness}
            quantity = named.quantity or column.quantity
            fault = _fault(quantity, key, column, named, run)
            if fault is None:
                filled.cells.append(_cell(str(quantity), key, row, column, run, named))
            elif fault[0] == "row" and not is_blank(row.cells[column.index]):
                refused.setdefault(
                    ("row", f"{row.table} {row.index}"), row.gap("coverage.row", text=quote(row.text()))
                )
            elif fault[0] != "row" and fault not in refused:
                refused[fault] = row.gap(
                    f"coverage.{fault[0]}", unit=fault[1], expected=UNITS.get(str(quantity), "")
                )
        if not any(fault[0] != "row" for fault in refused) and _lost_size(row, run, sizes, named):
            refused.setdefault(
                ("row", f"{row.table} {row.index}"), row.gap("coverage.row", text=quote(row.text()))
            )
    filled.gaps += refused.values()
    return filled


def _stray_columns(run: Run) -> Iterator[Gap]:
    for index in run.panel.strays:
        numbered = [
            row
            for row in run.rows
            if shows_number(row.cells[index]) or row.cells[index].doubt not in (None, "hidden")
        ]
        heading = " ".join(row.cells[index].text for row in run.header if row.cells[index].text)
        if numbered and not all(row.cells[index].doubt == "hidden" for row in numbered):
            yield numbered[0].gap("coverage.column", text=quote(heading or numbered[0].cells[index].text))
        elif (
            run.header
            and run.panel.is_grid
            and any(c.isdigit() for c in run.header[-1].cells[index].text[:2])
        ):
            yield run.header[-1].gap("coverage.column", text=quote(heading))


def _row_label(row: Row, run: Run) -> Label:
    """What the words left of a row's values say."""
    cells = row.shown[run.panel.span.start : run.panel.columns[-1].index]
    taken = {column.index - run.panel.span.start for column in run.panel.columns}
    texts = [c.text for i, c in enumerate(cells) if i not in taken and c.text and not shows_number(c)]
    return label(" ".join(dict.fromkeys(texts)))


def _sizes(row: Row, run: Run, previous: Facts) -> Facts:
    """The row's width, length and variant. In a list of sizes, an empty outer one repeats the one above."""
    sizes: Facts = {}
    inner = max(run.panel.stubs.values(), default=0)
    for name, index in run.panel.stubs.items():
        cell = row.shown[index]
        value = (cell.text if name == "variant" else size_in(cell, run.mark)) if name != "thickness" else None
        if value:
            sizes[name] = value
        elif is_blank(cell) and name in previous and (name == "variant" or (index < inner and _is_list(run))):
            sizes[name] = previous[name]
    return sizes


def _is_list(run: Run) -> bool:
    return "width" in run.panel.stubs and "length" in run.panel.stubs


def _is_lone(row: Row, run: Run, facts: Facts, named: Label, filled: Filled) -> bool:
    """Whether the row holds one number and no more: the cap, set between two rows or under the last."""
    cells = [(index, row.cells[index]) for index in run.panel.span if not is_blank(row.cells[index])]
    cells = [(index, cell) for index, cell in cells if index != run.panel.stubs.get("thickness")]
    if len(cells) != 1 or not run.panel.is_grid or cells[0][1].doubt:
        return not cells
    index, cell = cells[0]
    number = cap_in(cell.text, run.mark)
    if number is None or any(
        shows_number(shown) for i, shown in enumerate(row.shown) if i == run.size_column != index
    ):
        return False
    if index == run.size_column and (
        row is not run.rows[-1] or number.value > min(run.sizes(run.rows[:-1]), default=0)
    ):
        return False
    if index < run.panel.columns[0].index and row is not run.rows[-1]:
        return False
    filled.lone.append((row, number))
    return True


def _lost_size(row: Row, run: Run, sizes: Facts, named: Label) -> bool:
    """Whether the row's size is there and illegible, even if all its values are cap."""
    column = run.size_column
    return (
        column is not None and not named.quantity and not is_blank(row.cells[column]) and not run.sizes([row])
    )


def _fault(
    quantity: str | None, key: Facts, column: Column, named: Label, run: Run
) -> tuple[str, str] | None:
    """Why a position gives no cell: a name in the wording's [coverage] section, and the unit at fault."""
    if quantity is None:
        return "row", ""
    units = [unit for unit in (named.units if named.quantity else column.units) if "size" not in unit[0]]
    if units and all(kind != quantity for kind, _ in units):
        return "unit", units[0][1]
    if key["thickness"] == ILLEGIBLE:
        return "no_thickness", ""
    if "width" not in key:
        return ("row" if "width" in run.panel.stubs and not named.quantity else "no_size"), ""
    if quantity == "sigma_Rd" and "length" not in key:
        if "length" in run.panel.stubs:
            return "row", ""
        return None if run.panel.strip or _has_strip_load(run) else ("no_size", "")
    # Rotations and strip loads depend on the width alone. Over a grid of sizes they are something else.
    if (
        quantity != "sigma_Rd"
        and "length" in key
        and (run.panel.is_grid or (quantity == "F_Rd" and not units))
    ):
        in_grid = "length" in column.facts or "width" in column.facts
        return ("unexpected", "") if in_grid or quantity == "F_Rd" else None
    return None


def _has_strip_load(run: Run) -> bool:
    return any(column.quantity == "F_Rd" for column in run.panel.columns)


def _cell(quantity: str, key: Facts, row: Row, column: Column, run: Run, named: Label) -> Cell:
    length = key.get("length") if quantity == "sigma_Rd" else None
    cell = Cell(
        quantity,
        layout="grid",
        variant=str(key["variant"]) if "variant" in key else None,
        axes=run.panel.axes,
        thickness=float(key["thickness"]),
        width=float(key["width"]),
        length=None if length is None else float(length),
        source=row.source,
        table=row.table,
        row=row.index,
        column=row.columns[column.index],
        raw=row.cells[column.index],
    )
    shown = row.shown[column.index]
    if (
        shown.row_span * shown.column_span > 1
        and length is not None
        and not shown.doubt
        and (cap := cap_in(shown.text, "." if shown.stored else run.mark))
    ):
        cell.settle("cap", cap)
    else:
        read_value(cell, shown, run.mark)
    return cell
