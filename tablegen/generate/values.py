"""What a product's rules give for many cells at once. The generator and the verifier both ask here."""

import math

import polars as pl

from tablegen.catalog.laws import HOLE_VARIABLES
from tablegen.catalog.model import Shape
from tablegen.catalog.rules import Rules, binds_shape
from tablegen.errors import ProductError
from tablegen.formula.column import as_column
from tablegen.formula.tree import TOLERANCE
from tablegen.wording import Message

_RESULT = pl.Schema({"exact": pl.Float64, "capped": pl.Boolean, "limit": pl.Int16})


def evaluate_cells(rules: Rules, cells: pl.DataFrame, *, limits: bool = True) -> pl.DataFrame:
    """`cells` (quantity, layout, axes, thickness, width, length) in their order, with three more columns.

    `exact` is the unrounded value, even for a size that is not permitted, and null where no formula
    applies. `capped` marks the cap. `limit` is the position in `rules.limits` of the first limit that the
    size breaks. A grid's rotation belongs to a width and not to a size: it is held to the limits that
    no length could meet. Without `limits`, only the values are computed.
    """
    sizes = cells.select("quantity", "layout", "axes", "thickness", "width", "length").with_row_index()
    groups = sizes.partition_by("quantity", "layout", "axes")
    parts = [_evaluate_alike(rules, group, limits).with_columns(group["index"]) for group in groups]
    if not parts:
        return cells.hstack(pl.DataFrame(schema=_RESULT))
    joined = pl.concat(parts)
    return cells.hstack((joined if joined["index"].is_sorted() else joined.sort("index")).drop("index"))


def _evaluate_alike(rules: Rules, cells: pl.DataFrame, limits: bool) -> pl.DataFrame:
    quantity, layout, axes = (cells[name][0] for name in ("quantity", "layout", "axes"))
    shape: Shape = "strip" if layout == "strip" else "rectangle"
    sizes = _sizes(rules, cells, shape, axes)
    if quantity == "alpha":
        result = _law(rules, "alpha", cells.select(a="width", t="thickness"))
    else:
        variables = _with_shape_factor(rules, sizes, shape)
        result = _law(rules, "sigma_Rd", variables)
        if quantity == "F_Rd":
            result = result.with_columns(pl.col("exact") * cells["width"])
    if not limits:
        return result.select("exact", "capped", limit=pl.lit(None, pl.Int16))
    by_width_alone = quantity == "alpha" and layout == "grid"
    limit = _limit_of_width(rules, sizes) if by_width_alone else _first_limit(rules, sizes, shape)
    result = result.with_columns(limit=limit)
    _refuse_impossible(rules, result, cells)
    return result.select(*_RESULT)


def _sizes(rules: Rules, cells: pl.DataFrame, shape: Shape, axes: str) -> pl.DataFrame:
    """The variables that the cells' axes give."""
    width, length = pl.col("width"), pl.col("length").fill_null(math.inf)
    if axes == "elements":
        return cells.select(t="thickness", n=width * length)
    sides = {"a": pl.min_horizontal(width, length), "b": pl.max_horizontal(width, length)}
    sizes = cells.select(t="thickness", A=width * length, **sides)
    strip = rules.product.tables.strip
    if shape == "strip" and strip and strip.elements:
        return sizes.with_columns(n=pl.lit(float(strip.elements)))
    return sizes


def _with_shape_factor(rules: Rules, sizes: pl.DataFrame, shape: Shape) -> pl.DataFrame:
    law = rules.shape_factor_law(shape)
    return sizes.with_columns(S=_law(rules, law, sizes)["exact"]) if law and "a" in sizes else sizes


def _law(rules: Rules, name: str, variables: pl.DataFrame) -> pl.DataFrame:
    """`Rules.evaluate` for columns. `key` names the branch; where it is set, a null is a formula's fault."""
    chosen = pl.lit(None, pl.Struct({"exact": pl.Float64, "capped": pl.Boolean, "key": pl.String}))
    branches = rules.laws.get(name, ())
    if all(branch.names <= set(variables.columns) for branch in branches):
        for branch in reversed(branches):
            value, cap = pl.lit(as_column(branch.formula.tree, variables)), branch.cap or math.inf
            own = pl.struct(
                exact=pl.when(value.is_finite()).then(value.clip(upper_bound=cap)),
                capped=value >= cap - TOLERANCE,
                key=pl.lit(branch.key),
            )
            holds = pl.lit(as_column(branch.when.tree, variables) if branch.when else True)
            chosen = pl.when(holds).then(own).otherwise(chosen)
    result = variables.with_columns(chosen=chosen)["chosen"].struct.unnest()
    return result.with_columns(pl.col("capped").fill_null(False))


def _first_limit(rules: Rules, sizes: pl.DataFrame, shape: Shape) -> pl.Series:
    first = pl.repeat(None, sizes.height, dtype=pl.Int16, eager=True)
    if rules.approval:
        first = _first_limit(rules.approval, sizes, shape)
    uses_shape_factor = any("S" in limit.condition.names for limit in rules.own_limits)
    variables = _with_shape_factor(rules, sizes, shape) if uses_shape_factor else sizes
    for position, limit in enumerate(rules.own_limits, len(rules.limits) - len(rules.own_limits)):
        names = limit.condition.names
        binds = binds_shape(limit, shape) and not names & HOLE_VARIABLES and names <= set(variables.columns)
        if binds and not (holds := as_column(limit.condition.tree, variables)).all():
            first = first.set(first.is_null() & ~holds, position)
    return first


def _limit_of_width(rules: Rules, sizes: pl.DataFrame) -> pl.Series:
    """The limit that a square of each width breaks, unless some other length is permitted with that width."""
    # Limits bound the sides and their ratio, so one of a few dozen lengths is permitted if any is.
    factors = pl.DataFrame({"factor": [1.0, *(1.25**step for step in range(-20, 21) if step)]})
    trials = (
        sizes.select("t", width="a").with_row_index().join(factors, how="cross", maintain_order="left_right")
    )
    trials = trials.with_columns(thickness="t", length=pl.col("width") * pl.col("factor"))
    trials = trials.with_columns(
        limit=_first_limit(rules, _sizes(rules, trials, "rectangle", "mm"), "rectangle")
    )
    limit = pl.when(pl.col("limit").null_count() == 0).then(pl.col("limit").first())
    return trials.group_by("index", maintain_order=True).agg(limit)["limit"]


def _refuse_impossible(rules: Rules, result: pl.DataFrame, cells: pl.DataFrame) -> None:
    """A permitted size whose formula gives nothing, or less than nothing, is a fault in the product file."""
    faulty = result["key"].is_not_null() & result["limit"].is_null() & (result["exact"].fill_null(-1) < 0)
    if not faulty.any():
        return
    cell, (exact, _, key, _) = cells.filter(faulty).row(0, named=True), result.filter(faulty).row(0)
    axes = [name for name in ("thickness", "width", "length") if cell[name] is not None]
    at = [Message("product.variable", name=name, value=cell[name]) for name in axes]
    cause = "undefined" if exact is None else "not_positive"
    raise ProductError(f"product.{cause}", file=rules.product.path, key=key, at=at, value=exact)
