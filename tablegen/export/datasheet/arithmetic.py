"""A product's rules as source in another language, for the workbook's cells and the page's calculator."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from tablegen.catalog.laws import PRINTED
from tablegen.catalog.model import Branch, Limit, Shape
from tablegen.catalog.plan import SIZES
from tablegen.catalog.rules import Rules, binds_shape
from tablegen.errors import InputError
from tablegen.formula.excel import Excel
from tablegen.formula.expression import Expression, parse_value
from tablegen.formula.javascript import JavaScript
from tablegen.formula.tree import Call, Comparison, Name, Node, Number

# What may be typed for an input. Each is also the key of the sentence that asks for it.
Entry = Literal["positive", "whole_number", "not_negative", "any_number"]

# Each use of a quantity repeats its formula, so that a chain of them can grow without bound.
_LONGEST_SOURCE = 100_000
_SIDES = "width", "length"
_VARIABLES: dict[Shape, dict[str, str]] = {
    "rectangle": {"a": "min(width, length)", "b": "max(width, length)", "A": "width * length"},
    "strip": {"a": "width", "b": "length", "A": "width * length"},
    "round": {"a": "width", "b": "width", "D": "width", "A": "pi * width * width / 4"},
}
_GEOMETRY = {
    shape: {name: parse_value(text, _SIDES).tree for name, text in variables.items()}
    for shape, variables in _VARIABLES.items()
}


def entry_of(name: str) -> Entry:
    kinds: dict[str, Entry] = {"elements": "whole_number", "rotation": "not_negative"}
    return kinds.get(name, "positive" if name in SIZES else "any_number")


@dataclass(frozen=True)
class Arithmetic:
    """`catalog.rules.Rules` for one shape without holes."""

    language: Excel | JavaScript
    rules: Rules
    shape: Shape
    # The inputs that are given, and "elements": each a reference, an identifier or a number. A number
    # settles at once the conditions on the thickness alone. A pad without a length is a square.
    inputs: Mapping[str, str | float] = field(default_factory=dict)

    @cached_property
    def _laws(self) -> Mapping[str, tuple[Branch, ...]]:
        return self.rules.for_shape(self.shape).laws

    def _given(self, name: str) -> str | None:
        value = self.inputs.get(name)
        if value is None or isinstance(value, str):
            return value
        return self.language.number(value) if value >= 0 else f"({self.language.number(value)})"

    @cached_property
    def names(self) -> dict[str, str]:
        """The source of each variable that the inputs give."""
        language, product = self.language, self.rules.product
        variables = {name: name for name in product.inputs}
        variables |= {"t": "thickness", "n": "elements", "alpha": "rotation"} if product.is_bearing else {}
        names = {variable: given for variable, name in variables.items() if (given := self._given(name))}
        if width := self._given("width") or self._given("diameter"):
            length = language.infinity if self.shape == "strip" else self._given("length") or width
            for name, tree in _GEOMETRY[self.shape].items():
                source = language.render(tree, {"width": width, "length": length})
                names[name] = source if isinstance(tree, Name | Call) else f"({source})"
            names["w"] = width
            if law := self.rules.shape_factor_law(self.shape):
                names["S"] = f"({self._law(law, names)})"
        for law in ("sigma_Rd", *product.quantities) if product.quantities else ():
            if law in self._laws and not any(branch.names - names.keys() for branch in self._laws[law]):
                names[law] = f"({self._law(law, names)})"
                if len(names[law]) > _LONGEST_SOURCE:
                    raise InputError("datasheet_error.chain_too_long", product=product.id, quantity=law)
        return names

    def value(self, quantity: str) -> str:
        """In the formula's unit, and at most its cap. The rotation is that about the width."""
        names = (
            {**self.names, "a": self.names["w"]} if quantity == "alpha" and "w" in self.names else self.names
        )
        value = self._law(PRINTED.get(quantity, quantity), names)
        return self.load(value) if quantity == "F_Rd" else value

    def governing(self, quantity: str) -> str:
        """As `lookup` has it: the lower of the datasheet's value and its approval's."""
        approval, law = self.rules.approval, PRINTED.get(quantity)
        if approval is None or law not in approval.for_shape(self.shape).laws:
            return self.value(quantity)
        own, binding = self.value(quantity), replace(self, rules=approval).value(quantity)
        return own if own == binding else self.language.lesser(own, binding)

    def load(self, stress: str) -> str:
        """In kN; of a strip, in kN/m."""
        if self.shape == "strip":
            return f"(({stress})*{self.names['w']})"
        area = f"({self._law('area_round', self.names)})" if self.shape == "round" else self.names["A"]
        return f"(({stress})*{area}/1000)"

    def given(self, **inputs: str | float) -> "Arithmetic":
        return replace(self, inputs={**self.inputs, **inputs})

    def turned(self) -> "Arithmetic":
        return self.given(width=self.inputs["length"], length=self.inputs["width"])

    def capped(self) -> str:
        """Whether σRd is at its cap."""

        def reached(branch: Branch) -> str:
            if branch.cap is None:
                return never
            condition = Comparison((branch.formula.tree, Number(branch.cap, 0)), (">=",))
            return self.language.render(condition, self.names)

        never = self.language.combine("or", [])
        return self._first_branch("sigma_Rd", self.names, reached, never)

    def conditions(self) -> dict[Limit, str]:
        """Each limit that binds this bearing, with the source of whether it is met."""
        conditions = replace(self, rules=self.rules.approval).conditions() if self.rules.approval else {}
        for limit in self.rules.own_limits:
            binds = not self.rules.product.is_bearing or binds_shape(limit, self.shape)
            testable = binds and limit.condition.names <= self.names.keys()
            if testable and not self._settled(limit.condition):
                conditions[limit] = self.language.render(limit.condition.tree, self.names)
        return conditions

    def _law(self, law: str, names: Mapping[str, str]) -> str:
        def value(branch: Branch) -> str:
            tree: Node = branch.formula.tree
            if branch.cap is not None and not (isinstance(tree, Number) and tree.value <= branch.cap):
                tree = Call("min", (tree, Number(branch.cap, 0)))
            return self.language.render(tree, names)

        return self._first_branch(law, names, value, self.language.undefined)

    def _first_branch(
        self, law: str, names: Mapping[str, str], result: Callable[[Branch], str], otherwise: str
    ) -> str:
        branches = self._laws.get(law, ())
        if any(branch.names - names.keys() for branch in branches):
            return otherwise
        for branch in reversed(branches):
            if branch.when is None or self._settled(branch.when):
                otherwise = result(branch)
            elif self._settled(branch.when) is None:
                condition = self.language.render(branch.when.tree, names)
                otherwise = self.language.choose(condition, result(branch), otherwise)
        return otherwise

    def _settled(self, condition: Expression) -> bool | None:
        thickness = self.inputs.get("thickness", "")
        if isinstance(thickness, str) or condition.names - {"t"}:
            return None
        return condition.holds({"t": thickness})
