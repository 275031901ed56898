"""Every table of a product: σRd grids with their rotations, and strip tables."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar

import polars as pl

from tablegen import limits
from tablegen.catalog.loader import ProductLike, load_product
from tablegen.catalog.model import Axis, Basis, Limit, Product
from tablegen.catalog.rules import Rules, choose_basis, rules_for
from tablegen.cells import KEY, SCHEMA, Layout, Quantity
from tablegen.errors import InputError
from tablegen.formula.column import round_column
from tablegen.generate.axes import with_axes
from tablegen.generate.values import evaluate_cells
from tablegen.wording import Message

# grid: width × length at one thickness, with a rotation for each width. elements: the same over counts
# of spring elements. rotation and strip: width × thickness.
Kind = Literal["grid", "elements", "rotation", "strip"]
Item = TypeVar("Item")
Result = TypeVar("Result")


class Plan(NamedTuple):
    kind: Kind
    quantities: tuple[Quantity, ...]
    thicknesses: Axis
    widths: Axis
    lengths: Axis = ()

    @property
    def layout(self) -> Layout:
        return "strip" if self.kind == "strip" else "grid"

    @property
    def cell_count(self) -> int:
        a_width = sum(len(self.lengths) if quantity == "sigma_Rd" else 1 for quantity in self.quantities)
        return len(self.thicknesses) * len(self.widths) * a_width


@dataclass(frozen=True)
class Table:
    rules: Rules
    kind: Kind
    quantities: tuple[Quantity, ...]
    thicknesses: Axis
    widths: Axis
    lengths: Axis
    # The cell schema, with `exact` (unrounded; null where withheld), `capped`, and `limit` (a position in
    # `rules.limits`). A withheld cell without a limit is one for which no formula is stated.
    cells: pl.DataFrame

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
        offered = self.cells.select(*KEY, "printed", "decimals").drop_nulls("printed")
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
        return [Message(key, product=self.product.id, count=count) for key, count in counts.items() if count]


def generate_tables(
    product: ProductLike,
    *,
    basis: str | None = None,
    thicknesses: Iterable[float] | None = None,
    widths: Iterable[float] | None = None,
    lengths: Iterable[float] | None = None,
    strip_widths: Iterable[float] | None = None,
) -> Datasheet:
    """Every table of a product. An axis that is given, in mm, replaces the product file's."""
    chosen = with_axes(
        load_product(product),
        thicknesses=thicknesses,
        widths=widths,
        lengths=lengths,
        strip_widths=strip_widths,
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
    tables = (Table(rules, *plan, own) for (rules, plan), own in zip(plans, cells, strict=True))
    return Datasheet(product, choose_basis(product, basis), tuple(tables))


def side_by_side(work: Callable[[Item], Result], tables: Iterable[Item]) -> list[Result]:
    """Polars gives one column to one core, and lets go of Python's lock meanwhile."""
    with ThreadPoolExecutor(pl.thread_pool_size()) as pool:
        return list(pool.map(work, tables))


def planned_tables(rules: Rules) -> Iterator[Plan]:
    tables = rules.product.tables
    stress = "sigma_Rd" in rules.laws
    rotation: tuple[Quantity, ...] = ("alpha",) if "alpha" in rules.laws else ()
    rotations_alone: dict[Axis, list[float]] = {}
    thicknesses = tuple(thickness for thickness in rules.thicknesses if thickness in tables.thicknesses)
    for thickness in thicknesses:
        grid = tables.grid(thickness)
        if tables.elements_across:
            yield Plan("elements", ("sigma_Rd",), (thickness,), tables.elements_across, tables.elements_along)
        if grid and grid.lengths and stress and not tables.elements_across:
            yield Plan("grid", (*rotation, "sigma_Rd"), (thickness,), grid.widths, grid.lengths)
        elif grid and rotation:
            rotations_alone.setdefault(grid.widths, []).append(thickness)
    for widths, alike in rotations_alone.items():
        yield Plan("rotation", rotation, tuple(alike), widths)
    if tables.strip and stress and thicknesses:
        yield Plan("strip", ("F_Rd", *rotation), thicknesses, tables.strip.widths)


def _cells(rules: Rules, plan: Plan, number: int) -> pl.DataFrame:
    tables = rules.product.tables
    cells = evaluate_cells(rules, pl.concat(_positions(plan, quantity) for quantity in plan.quantities))
    if plan.kind == "grid":
        cells = _withhold_rotation_of_empty_rows(cells)
    exact = pl.when(pl.col("limit").is_null()).then("exact")
    decimals = pl.col("quantity").replace_strict(dict(tables.decimals), return_dtype=pl.Int8)
    cells = cells.with_columns(
        exact=exact, decimals=decimals, printed=round_column(exact, decimals, tables.rounding)
    )
    capped = pl.col("capped") & (pl.col("quantity") == "sigma_Rd")
    # Should a table have two caps, its region holds the higher and the other is printed in each cell.
    in_region = capped & (pl.col("printed") == pl.col("printed").filter(capped).max())
    state = pl.when(pl.col("exact").is_null()).then(pl.lit("withheld")).when(in_region).then(pl.lit("cap"))
    cells = cells.with_columns(
        state=state.otherwise(pl.lit("number")), variant=pl.lit(rules.variant_id), table=pl.lit(number)
    )
    in_schema = (
        (pl.col(name) if name in cells else pl.lit(None)).cast(kind).alias(name)
        for name, kind in SCHEMA.items()
    )
    return cells.select(*in_schema, "exact", "capped", "limit")


def _positions(plan: Plan, quantity: Quantity) -> pl.DataFrame:
    lengths = plan.lengths if quantity == "sigma_Rd" else (None,)
    positions = pl.DataFrame(
        {
            "quantity": [quantity],
            "layout": [plan.layout],
            "axes": ["elements" if plan.kind == "elements" else "mm"],
        }
    )
    for name, axis in (("thickness", plan.thicknesses), ("width", plan.widths), ("length", lengths)):
        values = pl.DataFrame({name: axis}, schema={name: pl.Float64})
        positions = positions.join(values, how="cross", maintain_order="left_right")
    return positions


def _withhold_rotation_of_empty_rows(cells: pl.DataFrame) -> pl.DataFrame:
    """A row's rotation stands exactly where the row offers a size."""
    limits_in_row = pl.col("limit").filter(pl.col("quantity") == "sigma_Rd")
    of_row = pl.when(limits_in_row.null_count() == 0).then(limits_in_row.first()).over("width")
    return cells.with_columns(limit=pl.when(pl.col("quantity") == "alpha").then(of_row).otherwise("limit"))
