"""A product's rules as source in another language, for the workbook's cells and the page's calculator."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from tablegen.catalog.model import Branch, Limit, Shape
from tablegen.catalog.rules import Rules, binds_shape
from tablegen.design.resistance import STRIP_LENGTH
from tablegen.formula.excel import Excel
from tablegen.formula.expression import Expression, parse_value
from tablegen.formula.javascript import JavaScript
from tablegen.formula.tree import Call, Comparison, Name, Node, Number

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


@dataclass(frozen=True)
class Arithmetic:
    """`catalog.rules.Rules` for one shape without holes. Each input is a reference or an identifier."""

    language: Excel | JavaScript
    rules: Rules
    shape: Shape
    thickness: str | float  # a number settles at once the conditions on the thickness alone
    width: str | None = None
    length: str | None = None
    elements: str | None = None

    @cached_property
    def names(self) -> dict[str, str]:
        """The source of each variable that this bearing has."""
        language, t = self.language, self.thickness
        names = {"t": t if isinstance(t, str) else language.number(t)}
        if self.elements:
            names["n"] = self.elements
        if self.width:
            sides = {"width": self.width, "length": self.length or language.infinity}
            for name, tree in _GEOMETRY[self.shape].items():
                source = language.render(tree, sides)
                names[name] = source if isinstance(tree, Name | Call) else f"({source})"
            if law := self.rules.shape_factor_law(self.shape):
                names["S"] = f"({self._law(law, names)})"
        return names

    def value(self, law: str) -> str:
        """The law's value, at most its cap. The rotation is that about the width, whichever side it is."""
        return self._law(
            law, {**self.names, "a": self.width} if law == "alpha" and self.width else self.names
        )

    def governing(self, law: str) -> str:
        """As `lookup` has it: the lower of the datasheet's value and its approval's."""
        approval = self.rules.approval
        if approval is None or law not in approval.laws or law not in self.rules.basis.laws:
            return self.value(law)
        own, binding = self.value(law), replace(self, rules=approval).value(law)
        return own if own == binding else self.language.lesser(own, binding)

    def area(self) -> str:
        """The loaded area in mm²; of a strip, that of one metre."""
        if self.shape == "round":
            return f"({self.value('area_round')})"
        return self.names["A"] if self.length else f"({self.width}*{self.language.number(STRIP_LENGTH)})"

    def turned(self) -> "Arithmetic":
        return replace(self, width=self.length, length=self.width)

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
            testable = binds_shape(limit, self.shape) and limit.condition.names <= self.names.keys()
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
        branches = self.rules.laws.get(law, ())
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
        if isinstance(self.thickness, str) or condition.names - {"t"}:
            return None
        return condition.holds({"t": self.thickness})
