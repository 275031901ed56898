"""The formulas, limits and symbols that a datasheet prints."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from tablegen.catalog import endplate
from tablegen.catalog.laws import HOLE_VARIABLES, LAWS, symbol_for
from tablegen.catalog.model import Branch, Limit, Product, Shape
from tablegen.catalog.rules import Rules
from tablegen.export.datasheet.ranges import overlap, own_range
from tablegen.formula.expression import parse_condition, parse_value
from tablegen.formula.tree import Comparison, Name, Node, Number, renamed, walk
from tablegen.formula.typeset import Text
from tablegen.generate.tables import Datasheet
from tablegen.numbers import format_number
from tablegen.wording import Message, Wordable, say

# What a customer needs to choose a bearing, which is unsafe without the round area and the allowances.
_GOVERNING = (
    *("sigma_Rd", "S_rectangle", "S_strip", "S_round", "area_round"),
    *("alpha", "obliquity", "unevenness", "shear"),
)
_LOADS = {"pad": ("sigma_Rd * A_E / 1000", "kN"), "strip": ("sigma_Rd * a", "kN/m")}


@dataclass(frozen=True)
class Formula:
    """A law, or a limit labelled with the bearings that it binds. `math` and `when` are in the notation."""

    label: str
    math: str
    unit: str
    when: str
    scope: str  # the variant and the shapes that it is confined to
    source: str
    governing: bool = True  # it stands before the tables
    warning: str = ""


@dataclass(frozen=True)
class Symbol:
    math: str
    meaning: str


class _Equation(NamedTuple):
    label: Wordable
    tree: Node
    unit: str
    source: Wordable
    governing: bool
    when: Node | None = None
    branch: Branch | None = None  # with the shapes for which it is used
    yields: bool = False  # in some variants or shapes, an earlier formula takes a part of its range


def variant_rules(datasheet: Datasheet) -> list[Rules]:
    """The rules of each variant that has a table."""
    return list({table.rules.variant_id: table.rules for table in datasheet.tables}.values())


def uses_shape_factor(rules: Rules) -> bool:
    laws = ("sigma_Rd", *rules.product.quantities)
    names = [branch.names for law in laws for branch in rules.laws.get(law, ())]
    names += [limit.condition.names for limit in rules.limits]
    return rules.product.is_bearing and any("S" in each for each in names)


class Formulary:
    """A datasheet's mathematics in one notation. `excesses` are those of `formulas_above_approval`."""

    def __init__(self, datasheet: Datasheet, notation: Text, excesses: Mapping[str, float]) -> None:
        self.product, self.notation, self.excesses = datasheet.product, notation, excesses
        self.lang = notation.lang
        self.equations = list(_equations(datasheet))
        # Implied limits need no line: the thicknesses are among the facts, and a formula has its range.
        limits = (limit for rules in variant_rules(datasheet) for limit in rules.limits)
        self.stated_limits = list(dict.fromkeys(limit for limit in limits if limit.kind == "stated"))

    def formulas(self) -> tuple[Formula, ...]:
        return tuple(map(self._formula, self.equations))

    def limits(self) -> tuple[Formula, ...]:
        """Those with the same label together."""
        limits = [self._limit(limit) for limit in self.stated_limits]
        labels = [limit.label for limit in limits]
        return tuple(sorted(limits, key=lambda limit: labels.index(limit.label)))

    def legend(self) -> tuple[Symbol, ...]:
        trees = [tree for each in self.equations for tree in (each.tree, each.when) if tree]
        names = _names([*trees, *(limit.condition.tree for limit in self.stated_limits)])
        return tuple(
            Symbol(self._render(Name(name)), meaning) for name in names if (meaning := self._meaning(name))
        )

    def end_plate(self) -> tuple[Formula, ...]:
        return tuple(self._formula(equation, bearing=False) for equation in _end_plate(self.product))

    def end_plate_legend(self) -> tuple[Symbol, ...]:
        """The method's inputs. Each of its other symbols has a labelled line."""
        results = {line.symbol for line in endplate.METHOD}
        names = (name for name in endplate.VARIABLES if self.product.endplate and name not in results)
        return tuple(
            Symbol(self.notation.variable(name), say(f"datasheet_endplate.{name}", self.lang))
            for name in names
        )

    @property
    def has_fallback(self) -> bool:
        """Whether the order of the formulas matters."""
        return any(equation.yields for equation in self.equations)

    def _render(self, tree: Node) -> str:
        product = self.product
        own = {name: each.symbol for name, each in {**product.inputs, **product.quantities}.items()}
        return self.notation.render(
            renamed(tree, lambda name: own.get(name, symbol_for(name, product.concept)))
        )

    def _meaning(self, name: str) -> str:
        product = self.product
        if own := product.inputs.get(name) or product.quantities.get(name):
            label = own.label.text(self.lang) if own.label else next(iter(own.headings), "")
            return f"{label} [{own.unit}]".strip() if own.unit else label
        return say(f"datasheet_symbol.{symbol_for(name, product.concept)}", self.lang)

    def _formula(self, equation: _Equation, *, bearing: bool = True) -> Formula:
        branch, render = equation.branch, self._render if bearing else self.notation.render
        scope = _scope(branch) if branch else []
        excess = self.excesses.get(branch.key) if branch else None
        # Rounded up, so that a slight excess is never printed as none.
        warning = (
            say("datasheet.above_approval", self.lang, percent=math.ceil(round(excess * 10, 6)) / 10)
            if excess
            else ""
        )
        return Formula(
            label=equation.label.text(self.lang),
            math=render(equation.tree),
            unit=equation.unit,
            when=render(equation.when) if equation.when else "",
            scope=say("datasheet.list", self.lang, items=scope),
            source=equation.source.text(self.lang),
            governing=equation.governing,
            warning=warning,
        )

    def _limit(self, limit: Limit) -> Formula:
        bearing = self.product.is_bearing
        holes = bearing and bool(limit.condition.names & HOLE_VARIABLES)
        scope = _scope(limit) + [Message("datasheet.with_holes")] * holes
        everything = Message("datasheet.every_bearing" if bearing else "datasheet.every_case")
        label = say("datasheet.list", self.lang, items=scope or [everything])
        condition, source = self._render(limit.condition.tree), limit.source.text(self.lang)
        return Formula(label[:1].upper() + label[1:], condition, "", "", "", source, governing=not holes)


def _scope(stated: Branch | Limit) -> list[Message]:
    shapes = [Message(f"datasheet_shape.{shape}") for shape in stated.shapes]
    return shapes + ([Message("datasheet.variant", id=stated.variant)] if stated.variant else [])


def _equations(datasheet: Datasheet) -> Iterator[_Equation]:
    """Each branch that is in use, once for all the variants and shapes that share it."""
    product, variants = datasheet.product, variant_rules(datasheet)
    cases = [
        (shape, rules.for_shape(shape)) for rules in variants for shape in product.shapes or ("rectangle",)
    ]
    governing = (*_GOVERNING, *product.quantities)
    for law in dict.fromkeys((*governing, *LAWS)):
        laws = [(shape, _reached(rules.laws[law])) for shape, rules in cases if _in_use(rules, law)]
        # In the file's order, and last the geometry that it does not state.
        stated = [branch for basis in product.bases.values() for branch in basis.laws.get(law, ())]
        for branch in dict.fromkeys(stated + [branch for _, branches in laws for branch in branches]):
            if uses := [
                (shape, branches[: branches.index(branch)]) for shape, branches in laws if branch in branches
            ]:
                yield _equation(product, law, branch, uses)._replace(governing=law in governing)
        if law == "sigma_Rd":
            yield from _loads(datasheet)


def _reached(branches: tuple[Branch, ...]) -> tuple[Branch, ...]:
    """Up to the first without a condition."""
    return branches[: next((count for count, each in enumerate(branches, 1) if each.when is None), None)]


def _equation(
    product: Product, law: str, branch: Branch, uses: list[tuple[Shape, tuple[Branch, ...]]]
) -> _Equation:
    """`uses` has the shape of each case in which the branch is used, and the branches before it there."""
    sides = Name(LAWS[law].symbol if law in LAWS else law), branch.formula.tree
    if branch.cap is None or (not branch.formula.names and branch.formula.value({}) <= branch.cap):
        tree = Comparison(sides, ("=",))
    else:
        cap = Number(branch.cap, len(format_number(branch.cap).partition(".")[2]))
        tree = Comparison((*sides, cap), ("=", "<="))
    before = [[each.when for each in branches if each.when] for _, branches in uses]
    always = [when for when in before[0] if all(when in others for others in before)]
    sometimes = (when for others in before for when in others if when not in always)
    yields = any(branch.when is None or overlap(branch.when, when) for when in sometimes)
    if set(shapes := tuple(dict.fromkeys(shape for shape, _ in uses))) < set(product.shapes):
        branch = replace(branch, shapes=shapes)
    label, unit = product.law_label(law), product.law_kind(law).unit
    return _Equation(label, tree, unit, branch.source, True, own_range(branch.when, always), branch, yields)


def _loads(datasheet: Datasheet) -> Iterator[_Equation]:
    """For the tables that print loads."""
    shapes = {table.plan.shape for table in datasheet.tables if "F_Rd" in table.quantities}
    for kind, (formula, unit) in _LOADS.items():
        if kind in {"strip" if shape == "strip" else "pad" for shape in shapes}:
            tree = Comparison((Name("F_Rd"), parse_value(formula, ("sigma_Rd", "A_E", "a")).tree), ("=",))
            label = Message(f"datasheet.load_{kind}_{datasheet.product.concept}")
            yield _Equation(label, tree, unit, Message("product.geometry"), governing=True)


def _in_use(rules: Rules, law: str) -> bool:
    """Geometry that every product has is shown only for the shapes of this one."""
    if law not in rules.laws or law in rules.product.quantities:
        return law in rules.laws
    shape = next((shape for shape in ("rectangle", "strip", "round") if shape in law.split("_")), None)
    return (not shape or shape in rules.product.shapes) and (
        not law.startswith("S_") or uses_shape_factor(rules)
    )


def _end_plate(product: Product) -> Iterator[_Equation]:
    if (method := product.endplate) is None:
        return
    for line in endplate.METHOD:
        tree = Comparison((Name(line.symbol), parse_value(line.formula, endplate.VARIABLES).tree), ("=",))
        when = parse_condition(line.when, endplate.VARIABLES).tree if line.when else None
        yield _Equation(Message(f"step.{line.name}"), tree, line.unit, method.source, False, when)


def _names(trees: Iterable[Node]) -> list[str]:
    names = {node.name for tree in trees for node in walk(tree) if isinstance(node, Name)} - {"pi"}
    # As in a standard's list of symbols: Latin letters first, then Greek.
    return sorted(
        names, key=lambda name: (name.startswith(("alpha", "sigma")), name.lower(), name.swapcase())
    )
