"""The comparisons of a sentence: as the conditions of a formula, or as limits on the size."""

from collections.abc import Sequence
from itertools import product, takewhile
from typing import NamedTuple, cast

from tablegen.catalog.laws import HOLE_VARIABLES
from tablegen.catalog.model import Shape
from tablegen.formula.scalar import as_function
from tablegen.formula.tree import Binary, Call, Comparison, Name, Node, Number, Relation
from tablegen.statements.chains import Chain, Item, names_in
from tablegen.statements.model import Figure, Part, Place, SizeLimit
from tablegen.statements.sentences import Sentence
from tablegen.statements.trees import comparisons, joined, negated, number, operands_of, rebuilt, substituted
from tablegen.statements.values import SIZES, in_millimetres

_TRIED = (5, 10, 20, 35, 50, 60, 65, 70, 75, 80, 90, 100, 120, 150, 200, 300, 400, 500, 700, 1000, 1500, 3000)
_ALWAYS = (Comparison((Name("a"), Name("b")), ("<=",)), Comparison((Name("b"), Name("a")), (">=",)))
_EACH_BOUND = {("max", ">"), ("min", "<")}
_NO_HOLES = Comparison((Name("n_h"), Number(0, 0)), ("=",))


class Group(NamedTuple):
    """Comparisons that are joined by "and" and "or"."""

    tree: Node
    parts: tuple[Part, ...]
    at: int  # its position among the sentence's items
    guard: bool  # "for" or "if" introduces it

    @property
    def place(self) -> Place:
        return self.parts[0].place.joined(self.parts[-1].place)

    @property
    def selects(self) -> bool:
        """It picks out some thicknesses or numbers of holes, and so can only be a condition."""
        return all(link.relations == ("=",) for link in comparisons(self.tree))


class Scope(NamedTuple):
    """The bearings that a sentence is about, by its own words or by those that lead in to it."""

    shapes: tuple[Shape, ...] = ()
    holes: bool = False
    variant: str | None = None
    groups: tuple[Group, ...] = ()

    def within(self, outer: "Scope") -> "Scope":
        return Scope(*(own or other for own, other in zip(self, outer, strict=True)))  # type: ignore[arg-type]


def scope_of(sentence: Sentence) -> Scope:
    items = sentence.items
    shapes = tuple(
        shape for shape in cast(tuple[Shape, ...], ("rectangle", "strip", "round")) if sentence.has(shape)
    )
    holes = any(
        item.kind == "quantities"
        and item.name in HOLE_VARIABLES | {"hole_area"}
        and not before.means("without")
        for before, item in zip([items[0], *items], items, strict=False)
    )
    variants = [
        figure.text.replace(",", ".")
        for chain in sentence.chains
        if len(chain.sides) == 2 and chain.sides[0].tree == Name("variant")
        if isinstance(figure := chain.sides[1].tree, Figure)
    ]
    return Scope(shapes, holes, variants[0] if len(variants) == 1 else None)


def is_comparison(item: Item) -> bool:
    if not isinstance(item, Chain) or len(item.sides) <= len(item.relations) or not item.relations:
        return False
    compares = "≫" not in item.relations and ("=" not in item.relations or len(item.names) == 1)
    return compares and bool(item.names) and item.names <= SIZES


def groups_of(sentence: Sentence, holes: bool) -> list[Group]:
    groups, items, at = list[Group](), sentence.items, 0
    while at < len(items):
        if is_comparison(items[at]):
            opened = len([*takewhile(lambda item: item.kind == "open", reversed(items[:at]))])
            logic = _Logic(sentence, at - opened, holes)
            tree = logic.either()
            groups.append(
                Group(
                    tree,
                    tuple(logic.parts),
                    at,
                    (bool(opened) and names_in(tree) == {"t"})
                    or _is_introduced(items[:at])
                    or _is_mere_mention(sentence, items[at]),
                )
            )
            at = logic.at
        else:
            at += 1
    return groups


def _is_mere_mention(sentence: Sentence, chain: Item) -> bool:
    """Neither "sides above 600 mm on request" nor the caption "strips, n > 25" sets a limit."""
    if (
        not isinstance(chain, Chain)
        or sentence.has("required")
        or any(each.kind == "cell" for each in sentence.items)
    ):
        return False
    if chain.kind == "worded" and chain.relations in {("<",), (">",)}:
        return True
    return chain.names <= {"n", "S"} and sentence.has("strip", "variant")


def _is_introduced(before: Sequence[Item]) -> bool:
    for item in reversed(before):
        if item.means("for", "if"):
            return True
        if not (
            item.kind in {"quantities", "open"}
            or item.means("least", "most", "above", "below", "where", "to")
        ):
            break
    return False


class _Logic:
    def __init__(self, sentence: Sentence, at: int, holes: bool) -> None:
        self.sentence, self.items, self.at = sentence, sentence.items, at
        self.names: dict[str, Node] = {"D": Name("d"), "n": Name("n_h")} if holes else {}
        self.parts: list[Part] = []

    def follows(self, word: str) -> bool:
        rest = self.items[self.at : self.at + 5]
        operand = [item for item in rest[1:] if item.kind != "open"][:1]
        # The next thickness of "10 mm for a ≥ 50 mm and 20 mm for a ≥ 100 mm" begins anew.
        anew = len(rest) > 2 and rest[1].kind == "list" and (rest[2].means("for") or rest[2].kind == "open")
        anew = anew and names_in(self.parts[-1].comparison) != {"t"}
        if rest and rest[0].means(word) and operand and is_comparison(operand[0]) and not anew:
            self.at += 1
            return True
        # The two ends of a range in words are two chains at one place.
        return (
            word == "and"
            and bool(rest)
            and is_comparison(rest[0])
            and rest[0].end == self.items[self.at - 1].end
        )

    def either(self) -> Node:
        operands = [self.both()]
        while self.follows("or"):
            operands.append(self.both())
        return joined("or", operands)

    def both(self) -> Node:
        operands = [self.operand()]
        while self.follows("and"):
            operands.append(self.operand())
        links = [link for operand in operands for link in comparisons(operand)]
        # "for t = 10 and t = 15" means either.
        listed = all(link.relations == ("=",) and link.operands[0] == links[0].operands[0] for link in links)
        return joined("or" if listed else "and", operands)

    def operand(self) -> Node:
        item = self.items[self.at]
        self.at += 1
        if not isinstance(item, Chain):
            inner = self.either()
            self.at += self.at < len(self.items) and self.items[self.at].kind == "close"
            return inner
        trees = [substituted(rebuilt(side.tree, in_millimetres), self.names) for side in item.sides]
        if item.kind == "list":
            tree = joined("or", (Comparison((trees[0], each), ("=",)) for each in trees[1:]))
        else:
            tree = _plainer(Comparison(tuple(trees), cast(tuple[Relation, ...], item.relations)))
        self.parts += [Part(link, self.sentence.place(item)) for link in comparisons(tree)]
        return tree


def _plainer(comparison: Comparison) -> Node:
    """A radius as a diameter, and a ≥ max(5 · t, 70) as two limits."""
    match comparison.operands:
        case Binary("/", Name("D") as diameter, Number(2)), Number(radius):
            return Comparison((diameter, number(2 * radius)), comparison.relations)
        case Name() as size, Call(function, bounds) if (function, comparison.relations[0][0]) in _EACH_BOUND:
            return joined("and", (Comparison((size, each), comparison.relations) for each in bounds))
    return comparison


def add_limits(
    limits: list[SizeLimit], required: Sequence[Group], guards: Sequence[Group], scope: Scope
) -> None:
    """Each requirement as a limit of its own. One that eases an earlier limit is an exception to that."""
    pieces = [
        Group(
            tree,
            tuple(part for part in group.parts if part.comparison in set(comparisons(tree))) or group.parts,
            0,
            False,
        )
        for group in required
        for whole in operands_of("and", group.tree)
        for tree in (comparisons(whole) if isinstance(whole, Comparison) else [whole])
        if tree not in _ALWAYS
    ]
    eased = [
        at
        for at, limit in enumerate(limits)
        if guards
        and operands_of("or", limit.condition)[0] == limit.parts[0].comparison  # it has no guard itself
        if any(_eases(piece.tree, limit.parts[0].comparison) for piece in pieces)
    ]
    guarding = tuple(part for guard in guards for part in guard.parts)
    for at in eased:
        exception = joined(
            "and", (group.tree for group in sorted((*pieces, *guards), key=lambda each: not each.selects))
        )
        parts = (*limits[at].parts, *guarding, *(part for piece in pieces for part in piece.parts))
        limits[at] = limits[at]._replace(
            condition=joined("or", (limits[at].condition, exception)), parts=parts
        )
    for piece in () if eased else pieces:
        unless = [negated(guard.tree) for guard in guards]
        if scope.holes and not names_in(piece.tree) & HOLE_VARIABLES:
            unless.insert(0, _NO_HOLES)
        condition = joined("or", (*unless, piece.tree))
        limits.append(
            SizeLimit(
                piece.place, condition, piece.parts + guarding, _shapes(piece.tree, scope), scope.variant
            )
        )


def _shapes(tree: Node, scope: Scope) -> tuple[Shape, ...]:
    if "D" in names_in(tree):
        return ("round",)
    # A strip is a rectangle, but has no greatest length.
    short, endless = (
        as_function(tree)(dict.fromkeys(SIZES, 100.0) | {"b": b, "A": 100 * b}) for b in (1.0, 1e9)
    )
    if short and not endless:
        return ("rectangle",)
    return tuple(dict.fromkeys((*scope.shapes, "strip"))) if "rectangle" in scope.shapes else scope.shapes


def _eases(new: Node, old: Node) -> bool:
    """Whether `new` is a limit of the same kind as `old` that lets more through."""
    names = sorted(names_in(old))
    if names != sorted(names_in(new)) or len(names) > 2:
        return False
    holds_new, holds_old = as_function(new), as_function(old)
    points = (dict(zip(names, values, strict=True)) for values in product(_TRIED, repeat=len(names)))
    outcomes = {(bool(holds_new(point)), bool(holds_old(point))) for point in points}
    return (True, False) in outcomes and (False, True) not in outcomes


def forbidding(group: Group) -> Group:
    """To say that sides under 70 mm are not permitted is to require the opposite."""
    parts = tuple(part._replace(comparison=negated(part.comparison)) for part in group.parts)
    return group._replace(tree=negated(group.tree), parts=parts, guard=False)
