"""The product that a document's statements are held against."""

from collections.abc import Iterator, Sequence

from tablegen.catalog.model import BasisName, Branch, Product, Shape
from tablegen.catalog.rules import Rules, rules_for
from tablegen.formula.tree import Node
from tablegen.statements.model import Formula, Headline, SizeLimit, Statement
from tablegen.statements.reading import Reading, law_reading
from tablegen.verify.printed.bearings import Bearings


class Reference:
    def __init__(self, product: Product, basis: BasisName, statements: Sequence[Statement]) -> None:
        self.product, self.basis = product, basis
        self.conditions: list[Node] = [each.condition for each in statements if isinstance(each, SizeLimit)]
        self.conditions += [
            each.when for each in statements if isinstance(each, Formula | Headline) and each.when
        ]
        self._bearings: dict[tuple[object, ...], Bearings] = {}

    def rules(self, variant: str | None = None) -> list[Rules]:
        """In that variant, if the product has it, and otherwise in each."""
        ids = [variant] if variant in self.product.variant_ids and variant else self.product.variant_ids
        return [rules_for(self.product, self.basis, each) for each in ids]

    def bearings(
        self, variant: str | None, shapes: Sequence[Shape] = (), holes: bool = False
    ) -> Iterator[Bearings]:
        """For each variant that is meant, bearings of the first shape that is."""
        shape = (shapes or self.product.shapes)[0]
        for rules in self.rules(variant):
            key = rules.variant_id, shape, holes
            if key not in self._bearings:
                self._bearings[key] = Bearings(rules, shape, holes, self.conditions)
            yield self._bearings[key]


def branch_reading(law: str, branch: Branch) -> Reading:
    when = branch.when.tree if branch.when else None
    cap = branch.cap if branch.formula.names else None
    return law_reading(law, branch.formula.tree, cap, when, branch.variant, branch.shapes)
