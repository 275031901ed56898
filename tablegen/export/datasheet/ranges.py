"""Each formula's range, written out. A product file takes the first branch that holds; a reader takes any."""

from collections.abc import Iterable
from itertools import islice, pairwise, product
from typing import Literal

from tablegen.formula.expression import Expression
from tablegen.formula.tree import Comparison, Logic, Node, Number, Relation, walk

_OPPOSITE: dict[Relation, Relation] = {"<": ">=", "<=": ">", "=": "!=", "!=": "=", ">=": "<", ">": "<="}
_BESIDE = 1e-3
_MOST_TRIALS = 20_000


def own_range(when: Expression | None, earlier: Iterable[Expression]) -> Node | None:
    """A branch's condition, less what the conditions before it have taken."""
    parts = [_negated(each.tree) for each in earlier if when is None or overlap(when, each)]
    return _joined("and", [*parts, when.tree] if when else parts) if parts or when else None


def overlap(one: Expression, other: Expression) -> bool:
    """Whether both hold at or beside some of the numbers that they name."""
    numbers = {node.value for each in (one, other) for node in walk(each.tree) if isinstance(node, Number)}
    values = sorted({number + step for number in numbers | {1.0} for step in (-_BESIDE, 0, _BESIDE)})
    names = sorted(one.names | other.names)
    trials = (dict(zip(names, each, strict=True)) for each in product(values, repeat=len(names)))
    return any(one.holds(trial) and other.holds(trial) for trial in islice(trials, _MOST_TRIALS))


def _negated(condition: Node) -> Node:
    if isinstance(condition, Logic):
        return _joined("or" if condition.operator == "and" else "and", [*map(_negated, condition.operands)])
    assert isinstance(condition, Comparison)
    links = zip(pairwise(condition.operands), condition.relations, strict=True)
    return _joined("or", [Comparison(sides, (_OPPOSITE[relation],)) for sides, relation in links])


def _joined(word: Literal["and", "or"], parts: list[Node]) -> Node:
    return parts[0] if len(parts) == 1 else Logic(word, tuple(parts))
