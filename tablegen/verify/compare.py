"""Printed cells against a product's formulas, at the printed precision."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from tablegen.catalog.model import Product
from tablegen.catalog.rules import Rules, Size, rules_for
from tablegen.cells import FORM, KEY, SCHEMA, SIZES, Inputs, inputs_of
from tablegen.errors import InputError
from tablegen.findings.precision import with_precision
from tablegen.formula.column import round_column
from tablegen.formula.tree import TOLERANCE
from tablegen.generate.values import declared_decimals, evaluate_cells
from tablegen.read.document import Document

RulesByVariant = Mapping[str | None, Rules]


class Cell(NamedTuple):
    """One row of the compared frame, for the rules that look at cells one by one."""

    number: int  # the row of the frame
    quantity: str
    layout: str
    form: str  # `grid`, `strip` or `round`
    variant: str | None
    axes: str
    thickness: float | None
    width: float | None
    length: float | None
    diameter: float | None
    conditions: str | None
    unit: str | None
    concept: str | None
    state: str
    status: str
    printed: float | None
    expected: float | None
    exact: float | None
    approved: float | None
    precision: int
    table_precision: int
    capped: bool
    limit: int | None
    outside: bool
    text: str | None
    reason: str | None
    table: int
    row: int | None
    column: int | None
    origin: str
    page: int | None
    line: int | None
    address: str | None

    @property
    def wrong(self) -> bool:
        """Whether it differs from a value that the formula gives."""
        return self.status in {"above", "below"} and self.expected is not None

    @property
    def inputs(self) -> Inputs:
        return _inputs(self.thickness, self.width, self.length, self.diameter, self.conditions)

    def size(self, rules: Rules) -> Size | None:
        """Its bearing, if its axes give one."""
        width = self.diameter or self.width
        if not self.thickness or not width or self.axes != "mm":
            return None
        if self.form == "strip":
            strip = rules.product.tables.strip
            return Size("strip", self.thickness, width, elements=strip.elements if strip else None)
        if self.form == "round":
            return Size("round", self.thickness, width)
        return Size("rectangle", self.thickness, width, self.length) if self.length else None


@lru_cache(maxsize=50_000)
def _inputs(*values: float | str | None) -> Inputs:
    return inputs_of(dict(zip((*SIZES, "conditions"), values, strict=True)))


def expected_values(rules: Rules, cells: Sequence[Cell]) -> list[float | None]:
    """What cells should print, each at its own precision, whatever the limits say."""
    columns = {name: [getattr(cell, name) for cell in cells] for name in (*KEY, "unit", "precision")}
    asked = pl.DataFrame(columns, schema={name: SCHEMA.get(name, pl.Int8) for name in columns})
    rounded = round_column(pl.col("exact"), pl.col("precision"), rules.product.tables.rounding)
    return evaluate_cells(rules, asked, limits=False).select(rounded).to_series().to_list()


def as_cells(compared: pl.DataFrame) -> list[Cell]:
    parts = compared.with_row_index("number").with_columns(form=FORM).select(Cell._fields).iter_slices()
    return [cell for part in parts for cell in map(Cell._make, zip(*map(_listed, part), strict=True))]


def _listed(column: pl.Series) -> list[object]:
    """With one object for each text, of which a long document would otherwise hold a million."""
    values = column.to_list()
    return list(map({}.setdefault, values, values)) if column.dtype == pl.String else values


def assign_variants(document: Document, product: Product, variant: str | None) -> pl.DataFrame:
    """The document's cells, each with one of the product's variants; `variant` where its table names none."""
    if variant is not None or not product.variants:
        variant = rules_for(product, None, variant).variant_id
    elif len(product.variants) == 1:
        variant = product.variants[0].id
    known = {each.id.casefold(): each.id for each in product.variants}
    own = pl.col("variant").str.to_lowercase().replace_strict(known, default=None, return_dtype=pl.String)
    cells = document.cells.with_columns(variant=own.fill_null(pl.lit(variant, pl.String)))
    if product.variants and cells["variant"].has_nulls():
        raise InputError("verify.variant_needed", file=document.path, allowed=list(known.values()))
    return cells


def compare(cells: pl.DataFrame, rules: RulesByVariant, product: Product) -> pl.DataFrame:
    """`cells` in their order, with the columns that `Report.cells` describes."""
    # Only the columns that decide a value are copied.
    asked = cells.select(*KEY, "unit").with_row_index("position")
    parts = asked.partition_by("variant", as_dict=True).items()
    values = (_evaluate(part, rules[variant]).drop(*KEY, "unit") for (variant,), part in parts)
    joined = cells.hstack(pl.concat(values).sort("position").drop("position"))
    declared = declared_decimals(product, joined)
    difference = pl.col("printed") - pl.col("expected")
    status = (
        pl.when(pl.col("state").is_in(["withheld", "unread"]))
        .then("state")
        .when(difference.abs() <= TOLERANCE)
        .then(pl.lit("match"))
        .when(difference < 0)
        .then(pl.lit("below"))
        # Also a value for which no formula is stated: nothing supports it.
        .otherwise(pl.lit("above"))
    )
    # A grid's rotation belongs to a width, and only a size can be outside a limit.
    is_size = (pl.col("quantity") != "alpha") | (pl.col("layout") == "strip")
    is_size |= pl.col("length").is_not_null() | pl.col("diameter").is_not_null()
    rightly_withheld = (pl.col("state") == "withheld") & pl.col("limit").is_not_null()
    return (
        joined.with_columns(usual=declared["decimals"], significant=declared["significant"])
        .lazy()
        .pipe(with_precision, pl.col("usual").fill_null(0))
        .pipe(_with_significant_digits)
        .with_columns(
            expected=pl.when(~rightly_withheld).then(
                round_column(pl.col("exact"), pl.col("precision"), product.tables.rounding)
            ),
            approved=round_column(pl.col("approved"), pl.col("precision"), "half-up"),
            outside=is_size & pl.col("limit").is_not_null(),
        )
        .with_columns(status=status)
        .drop("usual", "significant")
        .collect(engine="in-memory")
    )


def _with_significant_digits(cells: pl.LazyFrame) -> pl.LazyFrame:
    """There each value has decimals of its own. One that prints further digits must have those right too."""
    usual = pl.col("usual")
    longer = (round_column(pl.col("printed"), usual, "half-up") - pl.col("printed")).abs() > TOLERANCE
    own = pl.when(longer).then(pl.max_horizontal(usual, "decimals")).otherwise(usual)
    return cells.with_columns(
        pl.when("significant").then(own).otherwise(name).alias(name)
        for name in ("precision", "table_precision")
    )


def _evaluate(cells: pl.DataFrame, rules: Rules) -> pl.DataFrame:
    own = evaluate_cells(rules, cells)
    if rules.approval:
        return own.with_columns(approved=evaluate_cells(rules.approval, cells, limits=False)["exact"])
    return own.with_columns(
        approved=pl.col("exact") if rules.basis.name == "approval" else pl.lit(None, pl.Float64)
    )
