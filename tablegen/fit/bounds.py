"""Limits for a draft: the sizes that the document prints, less those that it withholds."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from itertools import product
from typing import get_args

import numpy as np
import polars as pl

from tablegen.catalog.laws import LAWS, LIMIT_VARIABLES
from tablegen.catalog.model import Shape
from tablegen.cells import SHAPE
from tablegen.findings.naming import RESISTANCES
from tablegen.fit.forms import written
from tablegen.fit.result import Bound, Origin
from tablegen.formula.array import Array, Variables, as_array
from tablegen.formula.expression import parse_condition, parse_value
from tablegen.numbers import settle

_CORNERS = 30  # widths at which a withheld corner of small sizes may end


def infer_bounds(cells: pl.DataFrame) -> tuple[tuple[Bound, ...], set[int]]:
    """The bounds, and the positions of the dashes that they give. Cells without a variant hold in each."""
    cells = cells.with_columns(shape=SHAPE, width=pl.coalesce("width", "diameter"))
    cells = cells.drop_nulls(["thickness", "width"])
    variants = cells["variant"].drop_nulls().unique(maintain_order=True).to_list() or [None]
    found = [
        _of_variant(cells.filter((pl.col("variant") == pl.lit(each, pl.String)).fill_null(True)))
        for each in variants
    ]
    common = [bound for bound in found[0][0] if all(bound in bounds for bounds, _ in found)]
    rest = [
        replace(bound, variant=variant)
        for variant, (bounds, _) in zip(variants, found, strict=True)
        for bound in bounds
        if bound not in common
    ]
    return (*common, *rest), {position for _, given in found for position in given}


def _of_variant(cells: pl.DataFrame) -> tuple[list[Bound], set[int]]:
    """Thicknesses with the same condition share a bound."""
    thicknesses = cells["thickness"].unique().sort().to_list()
    alike: dict[tuple[Shape, Origin, str], list[float]] = {}
    given: set[int] = set()
    for shape, thickness in product(get_args(Shape), thicknesses):
        own = cells.filter(shape=shape, thickness=thickness)
        if shape in cells["shape"] and not (own["state"] != "withheld").any():
            alike.setdefault((shape, "sizes", ""), []).append(thickness)
            given |= set(own["position"])
            continue
        for sizes in _size_tables(own):
            conditions = list(_conditions(sizes, shape))
            given |= _dashes_given(own, sizes, [text for _, text in conditions])
            for origin, text in conditions:
                alike.setdefault((shape, origin, text), []).append(thickness)
    bounds = []
    for (shape, origin, text), some in alike.items():
        other = " and ".join(f"t != {written(thickness)}" for thickness in some)
        either = f"({other}) or ({text})" if len(some) > 1 else f"{other} or ({text})"
        bounds.append(
            Bound(other if not text else text if some == thicknesses else either, shape, None, origin)
        )
    return bounds, given


def _size_tables(cells: pl.DataFrame) -> list[pl.DataFrame]:
    """Of one shape and thickness, what shows the sizes on offer: both sides, or else a resistance's one."""
    in_mm = cells.filter(axes="mm")
    telling = in_mm.drop_nulls("length"), in_mm.filter(pl.col("quantity").is_in(RESISTANCES)), in_mm
    tables = cells.filter(axes="elements"), next((each for each in telling if each.height), in_mm)
    return [table for table in tables if (table["state"] != "withheld").any()]


def _variables(sizes: pl.DataFrame) -> Variables:
    t, width = sizes["thickness"].to_numpy(), sizes["width"].to_numpy()
    length = sizes["length"].fill_null(sizes["width"]).to_numpy()
    values = {
        "t": t,
        "a": np.minimum(width, length),
        "b": np.maximum(width, length),
        "n": width * length,
        "D": width,
    }
    shape_factor = parse_value(LAWS["S_rectangle"].standard or "", LIMIT_VARIABLES)
    return values | {"S": as_array(shape_factor.tree, values)}


def _meets(condition: str, values: Variables) -> Array:
    return as_array(parse_condition(condition, LIMIT_VARIABLES).tree, values)


def _dashes_given(cells: pl.DataFrame, sizes: pl.DataFrame, conditions: list[str]) -> set[int]:
    values = _variables(sizes)
    excluded = ~np.all([_meets(condition, values) for condition in conditions], axis=0)
    given = set(sizes.filter(excluded)["position"])
    if sizes["axes"][0] == "mm":
        # A rotation is withheld with its whole row.
        empty = set(sizes["width"]) - set(sizes.filter(~excluded)["width"])
        given |= set(cells.filter(pl.col("width").is_in(list(empty)), pl.col("length").is_null())["position"])
    return given


def _conditions(sizes: pl.DataFrame, shape: Shape) -> Iterator[tuple[Origin, str]]:
    dash = (sizes["state"] == "withheld").to_numpy()
    values = _variables(sizes)
    offered = {name: column[~dash] for name, column in values.items()}
    if sizes["axes"][0] == "elements":
        yield "sizes", _between("n", offered["n"].min(), offered["n"].max())
    elif shape != "rectangle" or (not sizes["length"].count() and sizes["quantity"][0] in RESISTANCES):
        yield "sizes", _between("D" if shape == "round" else "a", offered["a"].min(), offered["a"].max())
    elif not sizes["length"].count():
        yield "sizes", f"a >= {written(offered['a'].min())} and b <= {written(offered['a'].max())}"
    else:
        yield "sizes", (printed := _printed_range(sizes.filter(~dash), offered))
        left = dash & _meets(printed, values)
        while left.any():
            rules = _simple_rules(offered, {name: column[left] for name, column in values.items()})
            best = min(rules, key=lambda rule: np.count_nonzero(left & _meets(rule, values)))
            if (left <= _meets(best, values)).all():
                return
            left &= _meets(best, values)
            yield "dashes", best


def _between(name: str, low: float, high: float) -> str:
    return f"{written(low)} <= {name} <= {written(high)}"


def _printed_range(sizes: pl.DataFrame, offered: Variables) -> str:
    """One side within the table's widths and the other within its lengths, whichever is the shorter."""
    axes = [sizes[name].to_numpy() for name in ("width", "length")]
    boxes = []
    for short, long in (axes, axes[::-1]):
        a = max(short.min(), offered["a"].min()), min(short.max(), offered["a"].max(), long.max())
        b = max(long.min(), offered["b"].min(), a[0]), min(long.max(), offered["b"].max())
        if a[0] <= a[1] and b[0] <= b[1]:
            boxes.append((*a, *b))
    for box in boxes:
        if all(box[0] <= o[0] and box[1] >= o[1] and box[2] <= o[2] and box[3] >= o[3] for o in boxes):
            return _box(*box)
    return " or ".join(f"({_box(*box)})" for box in boxes)


def _box(least_a: float, most_a: float, least_b: float, most_b: float) -> str:
    return f"{_between('a', least_a, most_a)} and {_between('b', least_b, most_b)}"


def _simple_rules(offered: Variables, dashes: Variables) -> Iterator[str]:
    """Conditions of the kinds that approvals state, each as tight as the offered sizes allow."""
    a, b = offered["a"], offered["b"]
    for least_a in np.unique(a[a > dashes["a"].min()])[:_CORNERS]:
        if (a < least_a).any():
            yield f"a >= {written(least_a)} or b >= {written(b[a < least_a].min())}"
    yield f"S >= {_hundredths(offered['S'].min(), ROUND_FLOOR)}"
    yield f"b <= {_hundredths((b / a).max(), ROUND_CEILING)} * a"


def _hundredths(value: float, direction: str) -> str:
    return written(float(Decimal(repr(settle(value))).quantize(Decimal("0.01"), direction)))
