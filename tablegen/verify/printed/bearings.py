"""Bearings at which two formulas, or two sets of limits, are compared by value.

They lie on both sides of every bound that either names, so that no small difference falls between them.
"""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import polars as pl

from tablegen.catalog.laws import HOLE_VARIABLES
from tablegen.catalog.model import Branch, Limit, Shape
from tablegen.catalog.rules import Rules, binds_shape
from tablegen.formula.column import as_column
from tablegen.formula.tree import Node, Number, walk
from tablegen.statements.chains import names_in
from tablegen.statements.trees import comparisons
from tablegen.wording import Message

_SIDES = (10, 20, 30, 40, 50, 60, 80, 100, 125, 150, 200, 250, 300, 400, 500, 700, 1000, 1500, 2500, 5000)
_ENDLESS = 1e7  # a strip's length
_STEP = 0.25  # mm beside a bound
_NUDGE = 1e-4  # of a shape factor, beside a bound
# In each bearing with holes one of these varies. The others keep these values, which meet any limit.
_HARMLESS_HOLES = {"n_h": 2.0, "d": 2.0, "e_h": 1e5, "s_h": 1e5}
_MOST_BOUNDS = 12  # of one kind; a document with more is compared at the first of them


class Bearings:
    def __init__(self, rules: Rules, shape: Shape, holes: bool, conditions: Sequence[Node]) -> None:
        """`conditions` are the document's."""
        self.rules, self.shape, self.holes = rules.for_shape(shape), shape, holes
        laws = [
            *self.rules.laws.values(),
            *(self.rules.approval.laws.values() if self.rules.approval else ()),
        ]
        own = [limit.condition for limit in rules.limits] + [branch.when for law in laws for branch in law]
        self.links = [
            link for tree in (*conditions, *(each.tree for each in own if each)) for link in comparisons(tree)
        ]
        frame = self._with_actions(self._with_holes(self._sizes()))
        law = self.rules.laws.get(f"S_{shape}{'_holes' * holes}") or self.rules.laws[f"S_{shape}"]
        self.frame = frame
        self.frame = frame.with_columns(S=self.values(law))

    def holds(self, condition: Node | None) -> pl.Series:
        return as_column(condition, self.frame) if condition else self.frame["t"] > 0

    def all_hold(self, conditions: Iterable[Node]) -> pl.Series:
        mask = self.holds(None)
        for condition in conditions:
            mask &= self.holds(condition)
        return mask

    def value(self, tree: Node, cap: float | None = None) -> pl.Series:
        values = as_column(tree, self.frame)
        return values if cap is None else values.clip(upper_bound=cap)

    def values(self, law: Sequence[Branch]) -> pl.Series:
        """By the first branch that holds; null where none does."""
        result = pl.Series([None], dtype=pl.Float64).new_from_index(0, self.frame.height)
        if any(branch.names - set(self.frame.columns) for branch in law):
            return result  # it depends on an input of the product's own
        for branch in reversed(law):
            own = self.value(branch.formula.tree, branch.cap)
            result = own.zip_with(self.holds(branch.when.tree), result) if branch.when else own
        return result

    def branch_at(self, law: Sequence[Branch], row: int) -> Branch:
        values = self.frame.row(row, named=True)
        return next(branch for branch in law if not branch.when or branch.when.holds(values))

    def binding(self, limits: Iterable[Limit]) -> list[Limit]:
        return [
            limit
            for limit in limits
            if limit.condition.names <= set(self.frame.columns)
            if binds_shape(limit, self.shape) and (self.holes or not limit.condition.names & HOLE_VARIABLES)
        ]

    @cached_property
    def permitted(self) -> pl.Series:
        return self.all_hold(limit.condition.tree for limit in self.binding(self.rules.limits))

    def plainest(self, mask: pl.Series) -> int:
        """The row among `mask` that makes the best example: round numbers, and a small pad."""
        odd = sum(pl.col(side) % step != 0 for side in "ab" for step in (1, 5, 10))
        rows = self.frame.with_row_index().filter(mask)
        return int(rows.sort(odd, "A")["index"][0])

    def described(self, row: int, names: Iterable[str]) -> Message:
        """Such as: a = 70, b = 100, t = 10."""
        values = self.frame.row(row, named=True)
        used = set(names) | ({"a", "b", "t"} if {"S", "A"} & set(names) else set())
        used = used - {"b"} if self.shape != "rectangle" else used
        parts = [
            Message("product.variable", name=name, value=round(values[name], 2))
            for name in sorted(used & values.keys())
        ]
        return Message("report.list", items=parts)

    def _bounds(self, *families: set[str]) -> list[float]:
        found = (
            node.value
            for link in self.links
            if names_in(link) in families
            for node in walk(link)
            if isinstance(node, Number) and node.value > 0
        )
        return list(dict.fromkeys(found))[:_MOST_BOUNDS]

    def _sizes(self) -> pl.DataFrame:
        bounds = [c + step for c in self._bounds({"a"}, {"b"}, {"D"}) for step in (-_STEP, 0, _STEP)]
        bounds += [math.sqrt(c) + step for c in self._bounds({"A"}) for step in (-_STEP, 0, _STEP)]
        ratios = [each for c in self._bounds({"a", "t"}, {"b", "t"}, {"D", "t"}) for each in (c, 1 / c)]
        # A square has S = a/4t, a strip a/2t, and a round pad D/4√2t.
        spread = (4 * math.sqrt(2),) if self.shape == "round" else (2, 4)
        factors = [
            k * c * (1 + nudge) for c in self._bounds({"S"}) for k in spread for nudge in (-_NUDGE, _NUDGE)
        ]
        lengths = [*_SIDES[7::3], *bounds] if self.shape == "rectangle" else []
        slender = [each for c in self._bounds({"a", "b"}) for each in (c, 1 / c) if each > 1]
        parts = []
        for t in self.rules.thicknesses:
            sides = {
                *_SIDES,
                *bounds,
                *(t * c for c in factors),
                *(t * c + s for c in ratios for s in (-_STEP, 0, _STEP)),
            }
            pairs = [
                (a, b)
                for a in sides
                if a >= _SIDES[0]
                for b in (
                    {_ENDLESS}
                    if self.shape == "strip"
                    else {a, *lengths, *(a * c + s for c in slender for s in (0, _STEP))}
                )
                if b >= a
            ]
            parts.append(
                pl.DataFrame(
                    dict(zip("ab", zip(*pairs, strict=True), strict=True)), dict.fromkeys("ab", pl.Float64)
                ).with_columns(t=float(t))
            )
        area = pl.col("a") * pl.col("b") * (math.pi / 4 if self.shape == "round" else 1)
        return pl.concat(parts).with_columns(D="a", w="a", A=area)

    def _with_holes(self, frame: pl.DataFrame) -> pl.DataFrame:
        if not self.holes:
            return frame.with_columns(n_h=0.0, d=0.0, e_h=0.0, s_h=0.0)
        frame = pl.concat([frame] * len(_HARMLESS_HOLES))
        varied = {
            "n_h": (_spread(1) * 9).floor() + 1,
            "d": (_spread(2) * 320).ceil() / 4,
            "e_h": _spread(3) ** 2 * pl.col("a") / 2,
            "s_h": _spread(5) * 6 * _HARMLESS_HOLES["d"],
        }
        turn = pl.int_range(pl.len()) * len(varied) // pl.len()
        return frame.with_columns(
            pl.when(turn == at).then(values).otherwise(_HARMLESS_HOLES[name]).alias(name)
            for at, (name, values) in enumerate(varied.items())
        )

    def _with_actions(self, frame: pl.DataFrame) -> pl.DataFrame:
        counts = [count + step for count in self._bounds({"n"}) for step in (-1, 0, 1) if count + step > 0]
        choices = pl.lit(pl.Series([*counts, 100, 1000], dtype=pl.Float64))
        return frame.with_columns(
            n=choices.gather((_spread(6) * (len(counts) + 2)).cast(pl.Int32)),
            alpha=(_spread(7) * 9).floor() * 5,
            sigma_Ed=10.0,
            A_E="A",
            F_Ed=pl.col("A") / 100,
            c_s=3.0,
            u=5.0,
        )


def _spread(seed: int) -> pl.Expr:
    """Evenly between 0 and 1, the same in every run, and unrelated to that of another seed."""
    return pl.int_range(1, pl.len() + 1) * math.sqrt(seed + 0.7) % 1
