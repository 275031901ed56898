"""Many bearings of one shape, with what each basis says of them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tablegen.catalog.laws import HOLE_VARIABLES
from tablegen.catalog.model import BasisName, Limit, Shape
from tablegen.catalog.rules import Rules, Size, binds_shape
from tablegen.formula.array import Array, Variables, as_array
from tablegen.numbers import settle

# The columns of an array of sizes. One that a kind of bearing lacks holds 1.
THICKNESS, WIDTH, LENGTH, HOLE, ELEMENTS, HOLES, ROTATION = range(7)
SIDES = [WIDTH, LENGTH, HOLE]

_ROUND_STEPS = (50, 10, 5, 1, 0.5, 0.1, 0.01, 1e-3, 1e-4, 1e-5)  # mm, tried in turn for an example
_ROTATIONS = (0, 10, 20, 40)  # ‰


@dataclass(frozen=True)
class Family:
    """The bearings of one variant and shape, with or without holes."""

    rules: Rules  # on the product's default basis
    shape: Shape
    holes: bool = False

    @property
    def bases(self) -> dict[BasisName, Rules]:
        own = self.rules.for_shape(self.shape)
        return {rules.basis.name: rules for rules in (own, own.approval) if rules}

    @cached_property
    def quantities(self) -> tuple[str, ...]:
        """The laws to audit. Holes change only σRd, and a shear formula that is copied needs no search."""
        laws = self.rules.for_shape(self.shape).laws
        tabulated = any("u" in plan.quantities for plan in self.rules.product.tables.plans)
        shear = ("shear",) * (tabulated or self.differs("shear"))
        return tuple(
            name for name in ("sigma_Rd", *(() if self.holes else ("alpha", *shear))) if name in laws
        )

    def differs(self, law: str) -> bool:
        """Whether both bases have the law, and not the same."""
        each = [
            [
                (branch.formula.tree, branch.when and branch.when.tree, branch.cap)
                for branch in rules.laws[law]
            ]
            for rules in self.bases.values()
            if law in rules.laws
        ]
        return len(each) == 2 and each[0] != each[1]

    @property
    def rotations(self) -> tuple[float, ...]:
        """‰. Where σRd depends on the rotation, it is searched at those of the tables and at a few others."""
        if not self.rules.product.depends_on_rotation:
            return (0,)
        tabulated = (step for plan in self.rules.product.tables.plans for step in plan.axis("rotation"))
        return tuple(sorted({*_ROTATIONS, *tabulated}))

    def states(self, basis: BasisName, law: str) -> bool:
        """Whether the basis has a formula of its own, and does not merely defer to the approval."""
        rules = self.bases.get(basis)
        own = rules.basis.laws.get(law, ()) if rules else ()
        return rules is not None and any(branch in own for branch in rules.laws.get(law, ()))

    @property
    def compared(self) -> tuple[str, ...]:
        """A datasheet can raise σRd through a shape factor of its own, too."""
        shape_factor = self.rules.shape_factor_law(self.shape, holes=self.holes) or ""
        own = {name for name in self.quantities if self.states("datasheet", name)}
        own |= {"sigma_Rd"} if self.states("datasheet", shape_factor) else set()
        return tuple(name for name in self.quantities if name in own and self.states("approval", name))


class Law(NamedTuple):
    """A law at each size. `holds` and `each` have one row a branch."""

    value: Array  # NaN where there is none
    branch: Array  # the first that holds; -1 where none does
    holds: Array
    each: Array


@dataclass(frozen=True)
class Sample:
    family: Family
    sizes: Array
    # Where the sizes were taken in rising order along lines: the line of each.
    line: Array = field(default_factory=lambda: np.empty(0))
    _variables: dict[BasisName, Variables] = field(default_factory=dict, init=False)
    _laws: dict[tuple[BasisName, str], Law] = field(default_factory=dict, init=False)

    def variables(self, basis: BasisName, law: str = "") -> Variables:
        """`Rules.variables` for each size. A rotation's a is the width, even where that is the long side."""
        if law == "alpha":
            diameter = {"D": self.sizes[:, WIDTH]} if self.family.shape == "round" else {}
            return {"a": self.sizes[:, WIDTH], "t": self.sizes[:, THICKNESS], **diameter}
        if basis not in self._variables:
            self._variables[basis] = values = self._geometry()
            if name := self.family.bases[basis].shape_factor_law(self.family.shape, holes=self.family.holes):
                values["S"] = self.law(basis, name).value
        return self._variables[basis]

    def _geometry(self) -> dict[str, Array]:
        thickness, width, length, hole, elements, holes, rotation = self.sizes.T
        other = {"rectangle": length, "strip": width * np.inf, "round": width}[self.family.shape]
        a, b = np.minimum(width, other), np.maximum(width, other)
        values = {"a": a, "b": b, "t": thickness, "A": a * b, "w": width, "alpha": rotation}
        if self.family.shape == "round":
            values |= {"D": a, "A": np.pi * a * a / 4}
        if self.family.rules.product.counts_elements:
            values["n"] = elements
        if self.family.holes:
            # No hole has more edge distance than a central one.
            values |= {"n_h": holes, "d": hole, "e_h": (a - hole) / 2}
        return values

    def law(self, basis: BasisName, name: str) -> Law:
        """`Rules.evaluate` for each size."""
        if (basis, name) not in self._laws:
            rules, values = self.family.bases[basis], self.variables(basis, name)
            holds, each = [], []
            for branch in rules.laws.get(name, ()):
                if missing := branch.names - values.keys():
                    raise rules.needs(branch, missing)
                uncapped = as_array(branch.formula.tree, values)
                holds.append(as_array(branch.when.tree, values) if branch.when else values["t"] > 0)
                each.append(np.where(np.isfinite(uncapped), uncapped.clip(max=branch.cap or np.inf), np.nan))
            nowhere = values["t"] < 0
            first = np.select([*holds, nowhere], [*range(len(holds)), -1], -1)
            value = np.select([*holds, nowhere], [*each, np.nan], np.nan)
            self._laws[basis, name] = Law(value, first, np.array(holds), np.array(each))
        return self._laws[basis, name]

    def limits(self, basis: BasisName) -> list[Limit]:
        """The basis's written limits that bind these bearings and can be tested on them."""
        known = self.variables(basis).keys()
        return [
            limit
            for limit in self.family.bases[basis].own_limits
            if limit.kind == "stated"
            and binds_shape(limit, self.family.shape)
            and limit.condition.names <= known
            and (self.family.holes or not limit.condition.names & HOLE_VARIABLES)
        ]

    def meets(self, limit: Limit) -> Array:
        return as_array(limit.condition.tree, self.variables(limit.basis))

    def within(self, basis: BasisName) -> Array:
        """Where the basis's own written limits are met."""
        met = [self.meets(limit) for limit in self.limits(basis)]
        if self.family.holes:
            values = self.variables(basis)
            met += [values["e_h"] > 0, values.get("S", values["t"]) > 0]
        if basis == "approval":
            met.append(~np.isin(self.sizes[:, THICKNESS], self.family.rules.product.unapproved_thicknesses))
        result: Array = np.all([self.sizes[:, WIDTH] > 0, *met], axis=0)
        return result

    @cached_property
    def within_limits(self) -> Array:
        result: Array = np.all([self.within(basis) for basis in self.family.bases], axis=0)
        return result

    @cached_property
    def permitted(self) -> Array:
        """Within every limit, and within the range of each basis's σRd."""
        bases = [basis for basis, rules in self.family.bases.items() if "sigma_Rd" in rules.laws]
        covered = [self.law(basis, "sigma_Rd").branch >= 0 for basis in bases]
        if self.family.rules.product.depends_on_rotation:
            allowed = (self.law(basis, "alpha").value for basis in self.family.bases)
            covered += [~(self.sizes[:, ROTATION] > most) for most in allowed]
        result: Array = np.all([self.within_limits, *covered], axis=0)
        return result

    def ratio(self, quantity: str) -> Array:
        """Datasheet over approval; NaN where the size is not permitted or one of them has no value."""
        datasheet, approval = (self.law(basis, quantity).value for basis in ("datasheet", "approval"))
        result: Array = datasheet / np.where(self.permitted & (approval > 0), approval, np.nan)
        return result

    def example(self, shows: Callable[["Sample"], Array]) -> "Sample":
        """One size for which `shows` is true, as round and as near to an ordinary bearing as can be found."""
        found = Sample(self.family, self.sizes[shows(self)])
        for step in _ROUND_STEPS:
            sizes = found.sizes.copy()
            sizes[:, SIDES] = np.maximum(np.round(sizes[:, SIDES] / step), 1) * step
            if (still := shows(Sample(self.family, sizes))).any():
                found = Sample(self.family, sizes[still])
                break
        ordinary = 10 * found.sizes[:, [THICKNESS]]
        oddness = (np.log(found.sizes[:, [WIDTH, LENGTH]] / ordinary) ** 2).sum(axis=1)
        crosswise = found.sizes[:, WIDTH] > found.sizes[:, LENGTH]
        return Sample(self.family, found.sizes[[np.argmin(oddness + crosswise + found.sizes[:, ELEMENTS])]])

    @property
    def size(self) -> Size:
        """The first of the sizes."""
        thickness, width, length, hole, elements, holes, rotation = (settle(value) for value in self.sizes[0])
        family = self.family
        return Size(
            family.shape,
            thickness,
            width,
            length if family.shape == "rectangle" else None,
            int(elements) if family.rules.product.counts_elements else None,
            int(holes) if family.holes else 0,
            hole if family.holes else None,
            rotation=rotation if family.rules.product.depends_on_rotation else None,
        )
