"""The live formula of each cell of a table in the workbook."""

from collections.abc import Mapping

from tablegen.catalog.plan import SIZES
from tablegen.catalog.rules import Size
from tablegen.export.datasheet.arithmetic import Arithmetic
from tablegen.export.datasheet.blocks import DASH, Column
from tablegen.formula.excel import Excel
from tablegen.generate.tables import Table
from tablegen.generate.values import free_proportions

EXCEL = Excel()


def value_formula(table: Table, column: Column, typed: Mapping[str, str], row: str) -> str:
    """The rounded value or a dash, from the references of the inputs that can be typed and of its row."""
    plan, quantity, arithmetic = table.plan, column.quantity, _arithmetic(table, column, typed)
    # MIN() passes over an empty cell, and would make a square of the other side.
    conditions = [f"COUNT({','.join(typed.values())})={len(typed)}"]
    if sizes := [reference for name, reference in typed.items() if name in SIZES]:
        conditions.append(f"MIN({','.join(sizes)})>0")
    any_length = plan.shape == "rectangle" and plan.widths and "length" not in {*column.place, *typed}
    if quantity in plan.per_row and set(plan.quantities) - set(plan.per_row):
        conditions.append(f"COUNT({row})>0")
    elif any_length and (proportions := free_proportions(table.rules.for_shape(plan.shape), quantity)):
        conditions += [_some_length_permitted(table, column, arithmetic, proportions)] * bool(
            arithmetic.conditions()
        )
    else:
        conditions += dict.fromkeys(arithmetic.conditions().values())
    value = arithmetic.value(quantity)
    value = value if column.factor == 1 else f"({value})*{EXCEL.number(column.factor)}"
    (decimals, significant), dash = plan.precisions[quantity], EXCEL.text(DASH)
    places = EXCEL.decimals(value, significant) if significant else str(decimals)
    places = f"MAX({places},{decimals})" if significant and decimals is not None else places
    rounded = EXCEL.round_printed(value, places, table.rules.product.tables.rounding)
    return f"IFERROR({EXCEL.choose(EXCEL.combine('and', conditions), rounded, dash)},{dash})"


def cap_formula(table: Table, column: Column, typed: Mapping[str, str], cell: str) -> str | None:
    """Whether a cell of σRd lies in the cap region. None where the product has no cap."""
    branches = table.rules.for_shape(table.plan.shape).laws["sigma_Rd"]
    caps = {branch.cap for branch in branches if branch.cap is not None}
    if not caps:
        return None
    conditions = [f"ISNUMBER({cell})", f"IFERROR({_arithmetic(table, column, typed).capped()},FALSE)"]
    if len(caps) > 1 and table.cap is not None:
        # Of two caps in one table, only the higher has the region.
        conditions.append(f"{cell}={EXCEL.number(table.cap)}")
    return EXCEL.combine("and", conditions)


def _arithmetic(table: Table, column: Column, typed: Mapping[str, str]) -> Arithmetic:
    plan, inputs = table.plan, dict[str, str | float](column.place)
    for name, reference in typed.items():
        factor = plan.factor(name)
        inputs[name] = reference if factor == 1 else f"({reference}*{EXCEL.number(1 / factor)})"
    if plan.axes == "elements":
        inputs["elements"] = f"({inputs.pop('width')}*{inputs.pop('length')})"
    elif (count := table.rules.product.tables.elements) and (
        plan.shape == "strip" or column.quantity == "F_Rd"
    ):
        inputs["elements"] = count
    return Arithmetic(EXCEL, table.rules, plan.shape, inputs)


def _some_length_permitted(table: Table, column: Column, square: Arithmetic, proportions: list[float]) -> str:
    """A formula has no room for each of the generator's trials, so it holds those that the rows need."""
    needed, width = {1.0}, square.names["w"]
    for row in table.plan.down.places():
        place = {**column.place, **row}
        sizes = (
            (
                factor,
                Size(
                    "rectangle",
                    place["thickness"],
                    place["width"],
                    place["width"] * factor,
                    rotation=place.get("rotation"),
                ),
            )
            for factor in proportions
        )
        needed.add(next((factor for factor, size in sizes if not table.rules.breaches(size)), 1.0))
    lengths = (width if factor == 1 else f"{width}*{EXCEL.number(factor)}" for factor in sorted(needed))
    trials = (square.given(length=length).conditions().values() for length in lengths)
    return EXCEL.combine("or", [EXCEL.combine("and", list(conditions)) for conditions in trials])
