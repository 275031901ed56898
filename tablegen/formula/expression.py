"""A formula with its text, its value and its displayed forms."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from tablegen.errors import ProductError
from tablegen.formula.parser import parse_tree
from tablegen.formula.scalar import Function, Values, as_function
from tablegen.formula.tree import Name, Node, is_condition, walk
from tablegen.numbers import Language


@dataclass(frozen=True)
class Expression:
    written: str
    tree: Node

    @cached_property
    def names(self) -> frozenset[str]:
        """The variables that it uses."""
        return frozenset(node.name for node in walk(self.tree) if isinstance(node, Name)) - {"pi"}

    @cached_property
    def _function(self) -> Function:
        return as_function(self.tree)

    def value(self, values: Values) -> float:
        """NaN where the formula has no value."""
        return float(self._function(values))

    def holds(self, values: Values) -> bool:
        return bool(self._function(values))

    def text(self, lang: Language = "en") -> str:
        from tablegen.formula.typeset import Text

        return Text(lang).render(self.tree)

    def __reduce__(self) -> tuple[object, ...]:
        # Results cross processes, and the cached function cannot.
        return Expression, (self.written, self.tree)


def parse_value(text: str, variables: Collection[str]) -> Expression:
    """A formula that gives a number, such as `4.03 * S^1.16`."""
    tree = parse_tree(text, variables)
    if is_condition(tree):
        raise ProductError("formula.not_a_value")
    return Expression(text, tree)


def parse_condition(text: str, variables: Collection[str]) -> Expression:
    """A formula that is true or false, such as `1.25 <= S <= 6.25`."""
    tree = parse_tree(text, variables)
    if not is_condition(tree):
        raise ProductError("formula.not_a_condition")
    return Expression(text, tree)
