"""The precision at which a printed value is compared."""

import polars as pl

# A table's precision is the finest that this share of its numbers has. One misplaced decimal mark stays
# below it; a rotation column that prints "40" beside "39,7" is above it.
_PRECISION_SHARE = 0.1


def with_precision(cells: pl.LazyFrame, usual: pl.Expr) -> pl.LazyFrame:
    """Adds `table_precision` and `precision`. `usual` serves a table that prints only its cap."""
    of_table = common_decimals().over("table", "quantity").fill_null(usual)
    return cells.with_columns(table_precision=of_table, precision=pl.max_horizontal(of_table, "decimals"))


def common_decimals() -> pl.Expr:
    """A dropped ",0" loosens nothing: among tenths, "40" is 40.0, and 39.7 does not match it."""
    decimals = pl.col("decimals").filter(pl.col("state") == "number")
    return decimals.quantile(1 - _PRECISION_SHARE, "lower").cast(pl.Int8)
