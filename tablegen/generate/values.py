"""What a product's rules give for many cells at once. The generator and the verifier both ask here."""

import math
import operator
from collections.abc import Iterator, Mapping
from functools import reduce

import polars as pl

from tablegen.catalog.laws import HOLE_VARIABLES, PRINTED
from tablegen.catalog.model import Product, Shape
from tablegen.catalog.plan import SIZES
from tablegen.catalog.rules import Outcome, Rules, binds_shape
from tablegen.catalog.units import Precision, units_of
from tablegen.cells import SCHEMA, frame, unpack_conditions
from tablegen.errors import ProductError
from tablegen.formula.column import as_column, repeated, round_column
from tablegen.formula.tree import TOLERANCE
from tablegen.numbers import Rounding
from tablegen.wording import Message

_RESULT = pl.Schema({"exact": pl.Float64, "capped": pl.Boolean, "limit": pl.Int16})
_ALIKE = ("quantity", "layout", "axes", "unit")
# A row's number among the variables, under a name that no variable can have.
_ROW = "#"
# Limits bound the sides and their ratio, so one of a few dozen lengths is permitted if any is.
PROPORTIONS = [1.25**step for step in sorted(range(-20, 21), key=abs)]


def evaluate_cells(rules: Rules, cells: pl.DataFrame, *, limits: bool = True) -> pl.DataFrame:
    """`cells` (the columns of `KEY`, and `unit`) in their order, with three more columns.

    `exact` is the unrounded value in the cell's unit, even for a size that is not permitted. It is null where
    no formula applies, an input is missing or the unit is not one of that quantity. `capped` marks the cap.
    `limit` is the position in `rules.limits` of the first limit that the size breaks. A pad without a length
    has the values of the square, and is held to the limits that no length could meet. Without `limits`,
    only the values are computed.
    """
    inputs = _inputs(cells, rules.product)
    parts = [_evaluate_alike(rules, group, limits).hstack([group["index"]]) for group in _alike(inputs)]
    if not parts:
        return cells.hstack(pl.DataFrame(schema=_RESULT))
    joined = pl.concat(parts)
    return cells.hstack((joined if joined["index"].is_sorted() else joined.sort("index")).drop("index"))


def outcome_behind(rules: Rules, cell: Mapping[str, object]) -> Outcome | None:
    """The law's value for one cell, with its branch: the stress behind a load, and in the formula's unit."""
    shape, quantity = _shape(cell), str(cell["quantity"])
    rules = rules.for_shape(shape)
    given = _variables(rules, _inputs(frame([cell]), rules.product), shape)
    law, variables = _behind(rules, quantity, given, shape)
    known = {name: value for name, value in variables.row(0, named=True).items() if value is not None}
    try:
        return rules.evaluate(law, known)
    except ProductError:
        return None


def declared_decimals(product: Product, cells: pl.DataFrame) -> pl.DataFrame:
    """For cells with `exact`: the `decimals` to which the product file rounds each, negative for tens.

    `significant` marks those that it rounds to significant digits, whose decimals differ from cell to cell.
    """
    tables, decimals, significant = product.tables, pl.lit(None, pl.Int8), pl.lit(False)
    for quantity, layout, unit in cells.select("quantity", "layout", "unit").unique().rows():
        if (precision := tables.precision(quantity, layout, unit)) is None:
            continue
        these = pl.when(pl.col("unit").eq_missing(unit), quantity=quantity, layout=layout)
        decimals = these.then(decimals_column(pl.col("exact"), precision, tables.rounding)).otherwise(
            decimals
        )
        significant = these.then(precision.significant is not None).otherwise(significant)
    return cells.with_columns(decimals=decimals, significant=significant).select("decimals", "significant")


def decimals_column(value: pl.Expr, precision: Precision, rounding: Rounding) -> pl.Expr:
    """`Precision.places` for a column."""
    fixed = pl.lit(precision.decimals or 0, pl.Int8)
    if precision.significant is None:
        return fixed
    places = (precision.significant - 1 - value.abs().log10().floor()).clip(-15, 15)
    carried = round_column(value, places, rounding).abs() >= pl.lit(10.0).pow(precision.significant - places)
    places -= carried.cast(pl.Int8)
    if precision.decimals is not None:
        places = places.clip(lower_bound=precision.decimals)
    return pl.when(value.abs() > 0).then(places.cast(pl.Int8, strict=False)).otherwise(fixed)


def _inputs(cells: pl.DataFrame, product: Product) -> pl.DataFrame:
    """Which value each cell is, with a column "given NAME" for each condition that the product knows."""
    cells = pl.DataFrame(
        {
            name: cells[name] if name in cells else repeated(None, SCHEMA[name].base_type(), cells.height)
            for name in (*_ALIKE, *SIZES, "conditions")
        }
    )
    texts = cells["conditions"].drop_nulls().unique().to_list() if cells["conditions"].count() else []
    unpacked = [unpack_conditions(text) for text in texts]
    for name in ("rotation", *product.inputs) if unpacked else ():
        values = [None if isinstance(value := each.get(name), str) else value for each in unpacked]
        given = pl.col("conditions").replace_strict(texts, pl.Series(values, dtype=pl.Float64), default=None)
        cells = cells.with_columns(given.alias(f"given {name}"))
    return cells.drop("conditions").with_row_index()


def _alike(cells: pl.DataFrame) -> Iterator[pl.DataFrame]:
    """Cells of one kind that have the same inputs. The kinds are too few to be worth hashing."""
    while cells.height:
        marks = [column.is_null() == (column[0] is None) for column in cells if _has_gaps(column)]
        marks += [cells[name] == first for name in _ALIKE if (first := cells[name][0]) is not None]
        same = reduce(operator.and_, marks)
        yield cells.filter(same)
        cells = cells.filter(~same)


def _has_gaps(column: pl.Series) -> bool:
    return 0 < column.null_count() < len(column)


def _evaluate_alike(rules: Rules, cells: pl.DataFrame, limits: bool) -> pl.DataFrame:
    first = cells.row(0, named=True)
    quantity, shape = first["quantity"], _shape(first)
    rules = rules.for_shape(shape)
    given = _variables(rules, cells, shape)
    no_length = shape == "rectangle" and first["length"] is None
    law, variables = _behind(rules, quantity, given, shape)
    result = _law(rules, law, variables)
    scale = _scale(
        rules, quantity, first["unit"], shape, given.drop("A", strict=False) if no_length else given
    )
    exact = result["exact"] * scale
    if not limits:
        return pl.DataFrame([exact, result["capped"], repeated(None, pl.Int16, len(exact))], schema=_RESULT)
    if no_length and "w" in given and (proportions := free_proportions(rules, quantity)):
        limit = _limit_of_width(rules, given, proportions)
    else:
        limit = _first_limit(rules, given, shape)
    # A permitted size whose formula gives nothing, or less than nothing, is a fault in the product file.
    impossible = exact.is_null() | (exact < 0) if quantity in PRINTED else exact.is_null()
    if (faulty := impossible & result["branch"].is_not_null() & scale.is_not_null() & limit.is_null()).any():
        at = faulty.arg_true()[0]
        raise _impossible(
            rules, cells.row(at, named=True), rules.laws[law][result["branch"][at]].key, exact[at]
        )
    return pl.DataFrame([exact, result["capped"], limit], schema=_RESULT)


def _shape(cell: Mapping[str, object]) -> Shape:
    return "strip" if cell["layout"] == "strip" else "round" if cell.get("diameter") else "rectangle"


def _behind(rules: Rules, quantity: str, given: pl.DataFrame, shape: Shape) -> tuple[str, pl.DataFrame]:
    """A quantity's law, and the variables for it."""
    law = PRINTED.get(quantity, quantity)
    if quantity == "alpha" and "w" in given:
        return law, given.with_columns(a="w")
    return law, _with_dependencies(rules, law, given, shape)


def free_proportions(rules: Rules, quantity: str) -> list[float]:
    """The lengths, over the width, for which a value without a length may be meant. Empty for the square.

    A rotation belongs to the side that tilts, whichever that is. Other values stand by the shorter side.
    """
    if quantity == "alpha":
        return PROPORTIONS
    branches = rules.laws.get(PRINTED.get(quantity, quantity), ())
    by_width = all(branch.names <= {"a", "w", "t", "alpha"} for branch in branches)
    return [factor for factor in PROPORTIONS if factor >= 1 and by_width]


def _variables(rules: Rules, cells: pl.DataFrame, shape: Shape) -> pl.DataFrame:
    """Those that the cells give. The row's number keeps the frame's height where they give none."""
    product, first = rules.product, cells.row(0, named=True)
    columns = {name: f"given {name}" for name in product.inputs}
    columns |= {"t": "thickness", "alpha": "given rotation"} if product.is_bearing else {}
    variables = {name: pl.col(column) for name, column in columns.items() if first.get(column) is not None}
    if not product.is_bearing:
        return cells.select(pl.col("index").alias(_ROW), **variables)
    if first["axes"] == "elements":
        variables["n"] = pl.col("width") * pl.col("length")
    elif shape == "round":
        variables |= dict.fromkeys("abwD", pl.col("diameter")) | {"A": math.pi * pl.col("diameter") ** 2 / 4}
    elif first["width"] is not None:
        other = pl.lit(math.inf) if shape == "strip" else pl.col("length").fill_null(pl.col("width"))
        variables |= _sides(pl.col("width"), other)
    if product.tables.elements and (shape == "strip" or first["quantity"] == "F_Rd"):
        variables.setdefault("n", pl.lit(float(product.tables.elements)))
    return cells.select(pl.col("index").alias(_ROW), **variables)


def _sides(width: pl.Expr, length: pl.Expr) -> dict[str, pl.Expr]:
    a, b = pl.min_horizontal(width, length), pl.max_horizontal(width, length)
    return {"a": a, "b": b, "w": width, "A": width * length}


def _with_dependencies(rules: Rules, law: str, variables: pl.DataFrame, shape: Shape) -> pl.DataFrame:
    """With the shape factor and the other quantities that a law uses, as far as they can be had."""
    for name in sorted({name for branch in rules.laws.get(law, ()) for name in branch.names}):
        own = rules.shape_factor_law(shape) if name == "S" and rules.product.is_bearing else name
        if name not in variables and name != "alpha" and own and own in rules.laws:
            variables = _with_dependencies(rules, own, variables, shape)
            if _computable(rules, own, variables):
                variables = variables.hstack([_law(rules, own, variables)["exact"].alias(name)])
    return variables


def _computable(rules: Rules, law: str, variables: pl.DataFrame) -> bool:
    return all(branch.names <= set(variables.columns) for branch in rules.laws.get(law, ()))


def _scale(rules: Rules, quantity: str, unit: str | None, shape: Shape, variables: pl.DataFrame) -> pl.Series:
    """What turns a law's value into the cell's: the unit's factor and, for a load, the loaded area."""
    units = units_of(quantity, shape)
    factor = repeated(units.get(unit) if unit and units else 1.0, pl.Float64, variables.height)
    if quantity != "F_Rd":
        return factor
    if "A" not in variables:
        return repeated(None, pl.Float64, variables.height)
    if shape == "strip":
        return factor * variables["w"]
    area = _law(rules, "area_round", variables)["exact"] if shape == "round" else variables["A"]
    return factor * area / 1000


def _law(rules: Rules, name: str, variables: pl.DataFrame) -> pl.DataFrame:
    """`Rules.evaluate` for columns. Where `branch` gives one's position, a null is its formula's fault."""
    count = variables.height
    exact, capped = repeated(None, pl.Float64, count), repeated(False, pl.Boolean, count)
    chosen = repeated(None, pl.Int16, count)
    branches = rules.laws.get(name, ()) if _computable(rules, name, variables) else ()
    for position, branch in reversed(list(enumerate(branches))):
        value, cap = as_column(branch.formula.tree, variables), branch.cap or math.inf
        holds = as_column(branch.when.tree, variables) if branch.when else repeated(True, pl.Boolean, count)
        if name in rules.product.quantities:  # where a quantity that it uses has no value, it has none either
            for used in branch.formula.names:
                holds &= variables[used].is_not_null()
        capped = capped.set(holds, False).set(holds & (value >= cap - TOLERANCE), True)
        if (endless := (value >= math.inf) | (value <= -math.inf)).any():
            value = value.set(endless, None)
        exact = (value.set(value > cap, cap) if branch.cap else value).zip_with(holds, exact)
        chosen = chosen.set(holds, position)
    return pl.DataFrame({"exact": exact, "capped": capped, "branch": chosen})


def _first_limit(rules: Rules, sizes: pl.DataFrame, shape: Shape) -> pl.Series:
    first = repeated(None, pl.Int16, sizes.height)
    for position, broken in reversed(list(_broken_limits(rules, sizes, shape))):
        first = first.set(broken, position)
    return first


def _broken_limits(rules: Rules, sizes: pl.DataFrame, shape: Shape) -> Iterator[tuple[int, pl.Series]]:
    """The position of each limit that any of the sizes breaks, and which do."""
    if rules.approval:
        yield from _broken_limits(rules.approval, sizes, shape)
    bearing = rules.product.is_bearing
    law = rules.shape_factor_law(shape) if bearing and "a" in sizes else None
    if law and any("S" in limit.condition.names for limit in rules.own_limits):
        sizes = sizes.drop("S", strict=False).hstack([_law(rules, law, sizes)["exact"].alias("S")])
    for position, limit in enumerate(rules.own_limits, len(rules.limits) - len(rules.own_limits)):
        names = limit.condition.names
        binds = not bearing or (binds_shape(limit, shape) and not names & HOLE_VARIABLES)
        testable = binds and names <= set(sizes.columns)
        if testable and not (holds := as_column(limit.condition.tree, sizes)).all():
            yield position, ~holds


def _limit_of_width(rules: Rules, sizes: pl.DataFrame, proportions: list[float]) -> pl.Series:
    """The limit that a square of each width breaks, unless some other length is permitted with that width."""
    trials = sizes.join(pl.DataFrame({"#factor": proportions}), how="cross", maintain_order="left_right")
    trials = trials.with_columns(**_sides(pl.col("w"), pl.col("w") * pl.col("#factor")))
    trials = trials.select(_ROW, limit=_first_limit(rules, trials, "rectangle"))
    limit = pl.when(pl.col("limit").null_count() == 0).then(pl.col("limit").first())
    return trials.group_by(_ROW, maintain_order=True).agg(limit)["limit"]


def _impossible(rules: Rules, cell: Mapping[str, object], key: str, exact: float | None) -> ProductError:
    at = [
        Message("product.variable", name=name.removeprefix("given "), value=value)
        for name, value in cell.items()
        if isinstance(value, float)
    ]
    cause = "undefined" if exact is None else "not_positive"
    return ProductError(f"product.{cause}", file=rules.product.path, key=key, at=at, value=exact)
