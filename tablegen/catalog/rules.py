"""A product's formulas and limits on one basis and in one variant, applied to one bearing."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, get_args

from tablegen.catalog.laws import HOLE_VARIABLES, LAWS
from tablegen.catalog.model import Axis, Basis, Branch, Limit, Product, Shape, Variant
from tablegen.errors import InputError, ProductError
from tablegen.formula.expression import Expression, parse_value
from tablegen.formula.scalar import Values
from tablegen.formula.tree import TOLERANCE, Comparison, Logic, Name, Number
from tablegen.wording import Message


@dataclass(frozen=True)
class Size:
    """A bearing, in mm. A strip has no length, and a round pad's width is its diameter."""

    shape: Shape
    thickness: float
    width: float
    length: float | None = None
    elements: int | None = None
    holes: int = 0
    hole_diameter: float | None = None
    hole_edge: float | None = None
    hole_spacing: float | None = None
    rotation: float | None = None  # ‰, tilting the width; for a product whose σRd depends on it


class Outcome(NamedTuple):
    """A law's value, with the branch that gave it."""

    value: float
    uncapped: float
    branch: Branch

    @property
    def capped(self) -> bool:
        return self.branch.cap is not None and self.uncapped >= self.branch.cap - TOLERANCE


@dataclass(frozen=True)
class Rules:
    product: Product
    basis: Basis
    variant: Variant | None
    approval: "Rules | None"  # on the datasheet basis, the approval that binds it, if that is on record
    shape: Shape | None = None  # None: the branches of all shapes

    def for_shape(self, shape: Shape) -> "Rules":
        """With only the branches that hold for one shape. The limits keep their positions."""
        return self._by_shape.get(shape, self)

    @cached_property
    def _by_shape(self) -> "Mapping[Shape, Rules]":
        laws = (law for basis in self.product.bases.values() for law in basis.laws.values())
        if not any(branch.shapes for law in laws for branch in law):
            return {}
        return {
            shape: replace(self, shape=shape, approval=self.approval and self.approval.for_shape(shape))
            for shape in get_args(Shape)
            if shape != self.shape
        }

    @property
    def variant_id(self) -> str | None:
        return self.variant.id if self.variant else None

    @property
    def thicknesses(self) -> Axis:
        return self.variant.thicknesses if self.variant else self.product.thicknesses

    @cached_property
    def laws(self) -> Mapping[str, tuple[Branch, ...]]:
        """Where a datasheet is silent, its approval applies. An approval takes nothing from a datasheet."""
        stated = {
            name: branches
            for name, law in self.basis.laws.items()
            if (branches := tuple(filter(self._holds_here, law)))
        }
        return {**(self.approval.laws if self.approval else _standard_geometry()), **stated}

    def _holds_here(self, branch: Branch) -> bool:
        for_shape = not (self.shape and branch.shapes) or self.shape in branch.shapes
        return for_shape and branch.variant in {None, self.variant_id}

    @cached_property
    def own_limits(self) -> tuple[Limit, ...]:
        """This basis's limits: the thicknesses, those stated, and last the range of σRd's formula."""
        stated = [limit for limit in self.basis.limits if limit.variant in {None, self.variant_id}]
        thickness = [] if self.approval or not self.thicknesses else [self._thickness_limit()]
        return (*thickness, *stated, *self._range_limits())

    @cached_property
    def limits(self) -> tuple[Limit, ...]:
        """All that bind this basis, the approval's first."""
        return (self.approval.limits if self.approval else ()) + self.own_limits

    def evaluate(self, law: str, values: Values) -> Outcome | None:
        """The first branch whose condition holds; None where the documents state nothing."""
        rules = self if self.shape else self.for_shape(_shape_of(values))
        for branch in rules.laws.get(law, ()):
            if missing := branch.names - values.keys():
                raise self.needs(branch, missing)
            if branch.when is None or branch.when.holds(values):
                uncapped = branch.formula.value(values)
                if not math.isfinite(uncapped):
                    raise self.impossible(branch, values, uncapped)
                return Outcome(
                    uncapped if branch.cap is None else min(uncapped, branch.cap), uncapped, branch
                )
        return None

    def variables(self, size: Size) -> dict[str, float]:
        """The formulas' variables for a size: a is the short side, and a strip's b is infinite."""
        other = size.width if size.shape == "round" else math.inf if size.length is None else size.length
        a, b = sorted((size.width, other))
        values = {"a": a, "b": b, "t": size.thickness, "A": a * b, "w": size.width}
        if size.shape == "round":
            values |= {"D": a, "A": math.pi * a * a / 4}
        given: dict[str, float | None] = {"n": size.elements, "alpha": size.rotation}
        if size.holes:
            given |= {
                "n_h": size.holes,
                "d": size.hole_diameter,
                "e_h": size.hole_edge,
                "s_h": size.hole_spacing,
            }
        values |= {name: float(value) for name, value in given.items() if value is not None}
        law = self.shape_factor_law(size.shape, holes=size.holes > 0)
        if law and (shape_factor := self.evaluate(law, values)):
            values["S"] = shape_factor.value
        return values

    def shape_factor_law(self, shape: Shape, *, holes: bool = False) -> str | None:
        """The name of the law that gives S; None where there is none for this kind of bearing."""
        name = f"S_{shape}_holes" if holes else f"S_{shape}"
        laws = self.for_shape(shape).laws
        uses_it = any("S" in branch.names for branch in laws.get("sigma_Rd", ()))
        return name if name in laws and (uses_it or not self.product.counts_elements) else None

    def breaches(self, size: Size) -> tuple[Limit, ...]:
        """The limits that a size breaks. Those in `unchecked` are not among them."""
        values = self.variables(size)
        broken = list(self.approval.breaches(size)) if self.approval else []
        for limit in self.own_limits:
            # The range adds nothing once a stated limit has said what is wrong.
            testable = applies(limit, size) and limit.condition.names <= values.keys()
            if testable and not (broken and limit.kind == "range") and not limit.condition.holds(values):
                broken.append(limit)
        return tuple(broken)

    def unchecked(self, size: Size) -> tuple[Limit, ...]:
        """The limits that apply and need an input that was not given, such as the holes' edge distance."""
        known = self.variables(size).keys()
        return tuple(limit for limit in self.limits if applies(limit, size) and limit.condition.names - known)

    def needs(self, branch: Branch, missing: frozenset[str]) -> ProductError:
        return ProductError("product.needs", file=self.product.path, key=branch.key, names=sorted(missing))

    def impossible(self, branch: Branch, values: Values, value: float) -> ProductError:
        """The fault of a formula that gives nothing, or less than nothing."""
        used = [name for name in sorted(branch.formula.names) if math.isfinite(values[name])]
        at = [Message("product.variable", name=name, value=values[name]) for name in used]
        cause = "product.not_positive" if math.isfinite(value) else "product.undefined"
        return ProductError(cause, file=self.product.path, key=branch.key, at=at or "–", value=value)

    def _thickness_limit(self) -> Limit:
        options = tuple(Comparison((Name("t"), Number(t, 6)), ("=",)) for t in self.thicknesses)
        condition = Expression("", Logic("or", options))
        summary = Message("product.thickness_limit", thicknesses=self.thicknesses)
        return Limit(condition, self.source, self.basis.name, kind="thickness", summary=summary)

    def _range_limits(self) -> list[Limit]:
        """One for all shapes, or one for each where their formulas differ."""
        laws = {shape: self.for_shape(shape).laws.get("sigma_Rd", ()) for shape in get_args(Shape)}
        limits = []
        for branches in dict.fromkeys(laws.values()):
            conditions = tuple(branch.when.tree for branch in branches if branch.when)
            if conditions and len(conditions) == len(branches):
                condition = Expression("", Logic("or", conditions) if len(conditions) > 1 else conditions[0])
                shapes = tuple(shape for shape, law in laws.items() if law == branches)
                own = shapes if len(shapes) < len(laws) else ()
                limits.append(Limit(condition, branches[0].source, self.basis.name, own, kind="range"))
        return limits

    @property
    def source(self) -> Message:
        """The basis as a document: "approval Z-16.32-474", or "datasheet"."""
        if self.basis.number:
            return Message("product.approval_number", number=self.basis.number)
        return Message(f"common.{self.basis.name}")


def _shape_of(values: Values) -> Shape:
    return "round" if "D" in values else "strip" if values.get("b") == math.inf else "rectangle"


def require_bearing(product: Product) -> None:
    if not product.is_bearing:
        raise InputError("product.not_a_bearing", product=product.id)


def applies(limit: Limit, size: Size) -> bool:
    """A limit that names a hole's variable binds only bearings with holes, and their spacing only several."""
    names = limit.condition.names
    holes_needed = 2 if "s_h" in names else 1 if names & HOLE_VARIABLES else 0
    return size.holes >= holes_needed and binds_shape(limit, size.shape)


def binds_shape(limit: Limit, shape: Shape) -> bool:
    return shape in limit.shapes if limit.shapes else shape == "round" or "D" not in limit.condition.names


def rules_for(product: Product, basis: str | None = None, variant: str | None = None) -> Rules:
    """The rules on a basis (by default the datasheet, where there is one) and in a variant."""
    chosen = choose_basis(product, basis)
    if variant is None and len(product.variants) == 1:
        variant = product.variants[0].id
    if variant not in product.variant_ids:
        allowed = [Message("product.variant", id=each.id, name=each.name) for each in product.variants]
        key = "no_variants" if not allowed else "variant_missing" if variant is None else "unknown_variant"
        raise InputError(f"product.{key}", product=product.id, variant=variant, allowed=allowed)
    binding = chosen.name == "datasheet" and "approval" in product.bases
    approval = rules_for(product, "approval", variant) if binding else None
    return Rules(
        product, chosen, next((each for each in product.variants if each.id == variant), None), approval
    )


def choose_basis(product: Product, name: str | None) -> Basis:
    for basis in product.bases.values():
        if name in {None, basis.name}:
            return basis
    raise InputError("product.no_basis", product=product.id, basis=name, allowed=list(product.bases))


def _standard_geometry() -> dict[str, tuple[Branch, ...]]:
    source = Message("product.geometry")
    return {
        name: (Branch(parse_value(kind.standard, kind.variables), None, None, None, source, name),)
        for name, kind in LAWS.items()
        if kind.standard
    }
