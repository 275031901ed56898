"""Every table of a product, with its cells."""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

import polars as pl

from tablegen import limits
from tablegen.catalog.laws import PRINTED
from tablegen.catalog.loader import ProductLike, load_product
from tablegen.catalog.model import Axis, Basis, Limit, Product
from tablegen.catalog.plan import SIZES, Kind, Plan
from tablegen.catalog.planning import planned_tables as planned_tables
from tablegen.catalog.rules import Rules, choose_basis, rules_for
from tablegen.cells import KEY, SCHEMA, pack_conditions
from tablegen.errors import InputError
from tablegen.formula.column import repeated, round_column
from tablegen.generate.axes import with_axes
from tablegen.generate.derived import with_derived
from tablegen.generate.values import decimals_column, evaluate_cells
from tablegen.wording import Message

_RESISTANCES = [quantity for quantity, law in PRINTED.items() if law == "sigma_Rd"]

Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Table:
    rules: Rules
    plan: Plan
    # The cell schema, with `exact` (unrounded; null where withheld), `capped`, and `limit` (a position in
    # `rules.limits`). A withheld cell without a limit is one for which no formula is stated. The order is
    # by quantity, then by column group, row and column.
    cells: pl.DataFrame

    @property
    def kind(self) -> Kind:
        return self.plan.kind

    @property
    def quantities(self) -> tuple[str, ...]:
        return self.plan.quantities

    @property
    def thicknesses(self) -> Axis:
        return self.plan.thicknesses

    @property
    def widths(self) -> Axis:
        return self.plan.widths

    @property
    def lengths(self) -> Axis:
        return self.plan.lengths

    @property
    def cap(self) -> float | None:
        """The cap region's one number, as printed."""
        caps = self.cells.filter(state="cap")["printed"]
        return float(caps[0]) if len(caps) else None

    @property
    def above_approval(self) -> int:
        """How many printed values exceed the approval's, at the printed precision."""
        if self.rules.approval is None:
            return 0
        offered = self.cells.select(*KEY, "unit", "printed", "decimals").drop_nulls("printed")
        approved = round_column(pl.col("exact"), pl.col("decimals"), "half-up")
        cells = evaluate_cells(self.rules.approval, offered, limits=False)
        return cells.filter(pl.col("printed") > pl.col("exact")).filter(pl.col("printed") > approved).height

    @property
    def broken_limits(self) -> tuple[Limit, ...]:
        """The limits that explain this table's dashes."""
        return tuple(
            self.rules.limits[position] for position in self.cells["limit"].drop_nulls().unique().sort()
        )


@dataclass(frozen=True)
class Datasheet:
    """All tables of one product on one basis."""

    product: Product
    basis: Basis
    tables: tuple[Table, ...]

    @property
    def cells(self) -> pl.DataFrame:
        return pl.concat(table.cells for table in self.tables)

    @property
    def warnings(self) -> list[Message]:
        """What its publisher must know."""
        above = sum(side_by_side(lambda table: table.above_approval, self.tables))
        empty = sum(table.cells["printed"].count() == 0 for table in self.tables)
        counts = {"generate.above_approval": above, "generate.only_dashes": empty}
        own = [Message(key, product=self.product.id, count=count) for key, count in counts.items() if count]
        return [*self.product.warnings, *own]


def generate_tables(
    product: ProductLike,
    *,
    basis: str | None = None,
    thicknesses: Iterable[float] | None = None,
    widths: Iterable[float] | None = None,
    lengths: Iterable[float] | None = None,
    strip_widths: Iterable[float] | None = None,
    diameters: Iterable[float] | None = None,
    derived: Iterable[str] = (),
) -> Datasheet:
    """Every table of a product. An axis that is given, in mm, replaces the product file's.

    `derived` adds tables that the documents do not print: "loads" in kN, and "round" pads by diameter.
    """
    chosen = with_axes(
        with_derived(load_product(product), derived),
        thicknesses=thicknesses,
        widths=widths,
        lengths=lengths,
        strip_widths=strip_widths,
        diameters=diameters,
    )
    return generate(chosen, basis)


def generate(product: Product, basis: str | None = None) -> Datasheet:
    variants = [rules_for(product, basis, variant) for variant in product.variant_ids]
    plans = [(rules, plan) for rules in variants for plan in planned_tables(rules)]
    if not plans:
        raise InputError("generate.nothing", product=product.id)
    if (count := sum(plan.cell_count for _, plan in plans)) > limits.CELLS_GENERATED:
        raise InputError("generate.too_many", product=product.id, count=count, limit=limits.CELLS_GENERATED)
    cells = side_by_side(lambda number: _cells(*plans[number], number), range(len(plans)))
    tables = (Table(rules, plan, own) for (rules, plan), own in zip(plans, cells, strict=True))
    return Datasheet(product, choose_basis(product, basis), tuple(tables))


def side_by_side(work: Callable[[Item], Result], tables: Iterable[Item]) -> list[Result]:
    """Polars gives one column to one core, and lets go of Python's lock meanwhile."""
    with ThreadPoolExecutor(pl.thread_pool_size()) as pool:
        return list(pool.map(work, tables))


def tabulated_cells(rules: Rules) -> pl.DataFrame:
    """Which cells a product tabulates, dashes included, and no values: `KEY`, `unit`, `table`, `derived`.

    `derived` marks the tables that a complete document can do without, also those that repeat one number.
    """
    plans = planned_tables(rules)
    if not plans:
        schema = {name: SCHEMA[name] for name in (*KEY, "unit", "table")}
        return pl.DataFrame(schema=schema | {"derived": pl.Boolean})
    numbers = [repeated(number, pl.Int32, plan.cell_count) for number, plan in enumerate(plans)]
    derived = [repeated(plan.derived or plan.constant, pl.Boolean, plan.cell_count) for plan in plans]
    cells = pl.concat(map(planned_cells, plans)).with_columns(
        variant=pl.lit(rules.variant_id, pl.String), table=pl.concat(numbers), derived=pl.concat(derived)
    )
    return cells[[*KEY, "unit", "table", "derived"]]


def planned_cells(plan: Plan) -> pl.DataFrame:
    """Which cells a table has: the columns of `KEY` but the variant, and the unit."""
    return pl.concat(_positions(plan, quantity) for quantity in plan.quantities)


def _positions(plan: Plan, quantity: str) -> pl.DataFrame:
    runs = plan.runs_of(quantity)
    count = stride = math.prod(len(run.steps) for run in runs)
    numbers, inputs = pl.int_range(count, dtype=pl.UInt32, eager=True), {}
    for run in runs:
        stride //= len(run.steps) or 1
        for name, values in zip(run.inputs, zip(*run.steps, strict=True), strict=False):
            inputs[name] = pl.Series(values, dtype=pl.Float64).gather(numbers // stride % len(values))
    conditions = repeated(None, pl.String, count)
    if further := [name for name in inputs if name not in SIZES]:
        rows = list(zip(*(inputs[name] for name in further), strict=True))
        packed = {row: pack_conditions(dict(zip(further, row, strict=True))) for row in set(rows)}
        conditions = pl.Series([packed[row] for row in rows], dtype=pl.String)
    own = {
        "quantity": quantity,
        "layout": plan.layout,
        "axes": plan.axes,
        "unit": plan.units[quantity] or None,
    }
    return pl.DataFrame(
        {name: repeated(value, pl.String, count) for name, value in own.items()}
        | {name: inputs.get(name, repeated(None, pl.Float64, count)) for name in SIZES}
        | {"conditions": conditions}
    )


def _cells(rules: Rules, plan: Plan, number: int) -> pl.DataFrame:
    product, rounding = rules.product, rules.product.tables.rounding
    cells = _withhold_beside_empty_rows(evaluate_cells(rules, planned_cells(plan)), plan)
    cells = cells.with_columns(exact=pl.when(pl.col("limit").is_null()).then("exact"))
    decimals = pl.coalesce(
        pl.when(quantity=name).then(decimals_column(pl.col("exact"), plan.precisions[name], rounding))
        for name in plan.quantities
    )
    cells = cells.with_columns(decimals=decimals)
    cells = cells.with_columns(printed=round_column(pl.col("exact"), pl.col("decimals"), rounding))
    capped = pl.col("capped") & (pl.col("quantity") == "sigma_Rd")
    # Should a table have two caps, its region holds the higher and the other is printed in each cell.
    in_region = capped & (pl.col("printed") == pl.col("printed").filter(capped).max())
    state = pl.when(pl.col("exact").is_null()).then(pl.lit("withheld")).when(in_region).then(pl.lit("cap"))
    cells = cells.with_columns(
        state=state.otherwise(pl.lit("number")),
        decimals=pl.col("decimals").clip(lower_bound=0),
        concept=pl.when(pl.col("quantity").is_in(_RESISTANCES)).then(pl.lit(product.concept)),
        variant=pl.lit(rules.variant_id),
        table=pl.lit(number),
    )
    in_schema = (
        (pl.col(name) if name in cells else pl.lit(None)).cast(kind).alias(name)
        for name, kind in SCHEMA.items()
    )
    return cells.select(*in_schema, "exact", "capped", "limit")


def _withhold_beside_empty_rows(cells: pl.DataFrame, plan: Plan) -> pl.DataFrame:
    """What belongs to a whole row, as its rotation does, stands exactly where the row offers a size."""
    runs_across = ~pl.col("quantity").is_in(plan.per_row)
    if set(plan.quantities) <= set(plan.per_row) or not set(plan.quantities) & set(plan.per_row):
        return cells
    row = {name if name in SIZES else "conditions" for name in plan.down.inputs}
    in_row = pl.col("limit").filter(runs_across)
    of_row = pl.when(in_row.null_count() == 0).then(in_row.first()).over(*row)
    return cells.with_columns(limit=pl.when(runs_across).then("limit").otherwise(of_row))
