"""The live formula of each cell of a table in the workbook."""

from dataclasses import replace

from tablegen.catalog.rules import Size
from tablegen.export.datasheet.arithmetic import Arithmetic
from tablegen.export.datasheet.blocks import DASH, Column
from tablegen.formula.excel import Excel
from tablegen.generate.tables import Table
from tablegen.numbers import round_printed

EXCEL = Excel()

# Lengths as multiples of a width, the likeliest to be permitted first. They are the generator's own trials.
_PROPORTIONS = [1.25**step for step in sorted(range(-20, 21), key=abs)]


def value_formula(table: Table, column: Column, width: str, length: str, row: str) -> str:
    """The rounded value or a dash, from the references of the cell's width, its length and its row of σRd."""
    bearing = _bearing(table, column, width, length)
    # MIN() passes over an empty cell, and would make a square of the other side.
    sides = f"{width},{length}" if column.length else width
    conditions = [f"COUNT({sides})={sides.count(',') + 1}", f"MIN({sides})>0"]
    if column.quantity != "alpha" or table.kind == "strip":
        conditions += dict.fromkeys(bearing.conditions().values())
    elif table.kind == "grid":
        conditions.append(f"COUNT({row})>0")
    elif bearing.conditions():
        conditions.append(_some_length_permitted(table, bearing))
    value = bearing.value("alpha" if column.quantity == "alpha" else "sigma_Rd")
    if column.quantity == "F_Rd":
        value = f"({value})*{width}"
    tables, dash = table.rules.product.tables, EXCEL.text(DASH)
    rounded = EXCEL.round_printed(value, tables.decimals[column.quantity], tables.rounding)
    return f"IFERROR({EXCEL.choose(EXCEL.combine('and', conditions), rounded, dash)},{dash})"


def cap_formula(table: Table, column: Column, width: str, length: str, cell: str) -> str | None:
    """Whether a cell of σRd lies in the cap region. None where the product has no cap."""
    tables = table.rules.product.tables
    caps = {branch.cap for branch in table.rules.laws["sigma_Rd"] if branch.cap is not None}
    if not caps:
        return None
    conditions = [f"ISNUMBER({cell})", f"IFERROR({_bearing(table, column, width, length).capped()},FALSE)"]
    if len(caps) > 1 and table.cap is not None:
        # Of two caps in one table, only the higher has the region.
        conditions.append(f"{cell}={EXCEL.number(round_printed(table.cap, tables.decimals['sigma_Rd']))}")
    return EXCEL.combine("and", conditions)


def _bearing(table: Table, column: Column, width: str, length: str) -> Arithmetic:
    assert column.thickness is not None
    if table.kind == "elements":
        return Arithmetic(EXCEL, table.rules, "rectangle", column.thickness, elements=f"({width}*{length})")
    if table.kind == "strip":
        strip = table.rules.product.tables.strip
        elements = str(strip.elements) if strip and strip.elements else None
        return Arithmetic(EXCEL, table.rules, "strip", column.thickness, width, elements=elements)
    return Arithmetic(
        EXCEL, table.rules, "rectangle", column.thickness, width, length if column.length else width
    )


def _some_length_permitted(table: Table, square: Arithmetic) -> str:
    """A formula has no room for every trial, so it holds those that the printed widths need."""
    assert not isinstance(square.thickness, str)
    needed = {1.0}
    for width in table.widths:
        sizes = (
            (factor, Size("rectangle", square.thickness, width, width * factor)) for factor in _PROPORTIONS
        )
        needed.add(next((factor for factor, size in sizes if not table.rules.breaches(size)), 1.0))
    lengths = (
        square.width if factor == 1 else f"{square.width}*{EXCEL.number(factor)}" for factor in sorted(needed)
    )
    trials = (replace(square, length=length).conditions().values() for length in lengths)
    return EXCEL.combine("or", [EXCEL.combine("and", list(conditions)) for conditions in trials])
