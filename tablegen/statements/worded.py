"""Relations that are put in words, as chains: "the short side shall be at least five times the thickness"."""

from collections.abc import Sequence

from tablegen.formula.tree import Binary, Name
from tablegen.statements.chains import Chain, Item, names_in
from tablegen.statements.legend import symbol_of
from tablegen.statements.model import Figure, Side
from tablegen.statements.spot import (
    Spot,
    any_chain,
    any_means,
    comparator,
    comparator_after,
    is_comparator,
    sets_ceiling,
)
from tablegen.statements.subjects import CAPPED, are_thicknesses, is_labelled, subjects
from tablegen.statements.tokens import Token
from tablegen.statements.trees import OPPOSITE, figures_in
from tablegen.statements.values import (
    LENGTHS,
    SIZES,
    WORDED_LENGTHS,
    as_list,
    as_sides,
    lone,
    parted,
    quantity_of,
    size_in,
    unit_of,
    with_denials,
    with_sizes,
    with_values,
)

Found = tuple[list[Chain], Spot]  # the chains, and the items that they stand for


def with_relations(items: Sequence[Item]) -> list[Item]:
    """The items of a sentence, with each value that the words relate to a quantity as a chain."""
    items = list(with_denials(list(with_values(with_sizes(items)))))
    sentence, fresh, at = _Sentence(items), 0, 0
    while at < len(items):
        item, spot = items[at], Spot(items, fresh, at, at)
        found, spot = sentence.related(item, spot) if isinstance(item, Chain) and item.sides else ([], spot)
        if len(found) == 2 and sentence.rules_out and found[0].relations == found[1].relations:
            sentence.done += [found[0], Token("words", "or", 0, 0), found[1]]  # "sizes above 450 × 600 mm"
        else:
            sentence.done += found or [*_shared(item, items[:at]), item]
        at = (spot.last if found else at) + 1
        if found or (isinstance(item, Chain) and not isinstance(lone(item), Name)):
            fresh = at
    return sentence.done


class _Sentence:
    """What one value's reading depends on of those before it."""

    def __init__(self, items: Sequence[Item]) -> None:
        self.done: list[Item] = []
        self.carried: str | None = None  # "minimum width 70 mm, length 100 mm": the comparator serves both
        # In such a sentence, one side that is too short or too long is enough.
        self.rules_out = any_means(items, "forbidden")

    def related(self, chain: Chain, spot: Spot) -> Found:
        if any_means(spot.words[-1:], "reference"):
            return [], spot
        if len(chain.sides) == 2 and chain.relations == ("=",) and (name := symbol_of(chain)):
            return _equation(chain, name, spot)
        if len(chain.sides) > 1:
            return _labelled_formula(chain, spot), spot
        if not _can_be_value(chain.sides[0], spot.words):
            return [], spot
        values, ranged, spot = _listed(chain.sides[0], spot)
        named = subjects(spot, values, bool(self.carried or chain.relations))
        start = min([chain.start, *(word.start for word in spot.words if word.end and _is_telling(word))])
        chain = chain._replace(end=spot.items[spot.last].end)
        if not (ranged or chain.relations) and are_thicknesses(spot, values, named, self.done):
            return as_list(chain._replace(start=start), values), spot
        ratio = None if unit_of(values) else _ratio(spot)
        if not (ratio or named):
            return [], spot
        relations, spot = self.relations(chain, spot, values, ranged, "" if ratio else named[0])
        chain = chain._replace(start=start, end=spot.items[spot.last].end, kind="worded")
        if ratio:
            bounds = zip(relations, values, strict=False) if "=" not in relations else ()
            whole = chain._replace(start=ratio.start, kind="chain")
            return [
                whole._replace(sides=(*ratio.sides, end), relations=(sign,)) for sign, end in bounds
            ], spot
        if relations == ["="] and named == ["t"]:
            return as_list(chain, values), spot
        return [
            chain._replace(sides=sides, relations=(sign,))
            for sign, value in (zip(relations, values, strict=True) if len(relations) == len(values) else ())
            for subject in named
            for sides in as_sides(subject, OPPOSITE.get(sign, sign) if self.rules_out else sign, value)
        ], spot

    def relations(
        self, chain: Chain, spot: Spot, values: list[Side], ranged: bool, subject: str
    ) -> tuple[list[str], Spot]:
        words = spot.words
        if chain.relations:
            last = [word for word in words if word.kind not in {"cell", "unit"} and word.name != ":"][-1:]
            return list(chain.relations) if not subject or any(map(quantity_of, last)) else [], spot
        if len(values) == 2 and (ranged or any_means(words[-1:], "between")):
            return [">" if any_means(words[-1:], "above") else ">=", "<="], spot
        relation, spot = (found, spot) if (found := comparator(words)) else comparator_after(spot)
        if relation in {"<", ">"} and any_means(spot.after, "not") and not any_chain(spot.after):
            return [], spot  # "sides under 70 mm are not advisable" requires no such side
        if relation:
            order = [is_comparator(word) for word in words if is_comparator(word) or quantity_of(word)]
            # "up to 450 mm wide"
            order += [False for item in spot.after[:1] if quantity_of(item) in {"width", "length"}]
            self.carried = relation if order[:1] == [True] and not order[-1] else None
            if subject in CAPPED and relation == ">" and self.rules_out:
                relation = "<="  # "rotations above 40 ‰ are not permitted"
            return [relation], spot
        if any_means(words[-1:], "from") and subject in {"width", "length", "side", "size"}:
            return [">="], spot
        if self.carried and subject in WORDED_LENGTHS - {"t"}:
            return [self.carried], spot
        if is_labelled(spot, subject, values[0]):
            return ["="], spot
        # "Die Verdrehung darf 400 · t/a und 40 ‰ nicht überschreiten."
        return ["<="] * bool(
            subject in CAPPED and names_in(values[0].tree) and sets_ceiling(spot.items)
        ), spot


def _can_be_value(side: Side, words: Sequence[Item]) -> bool:
    """A symbol is one only in "at least t"."""
    if not isinstance(side.tree, Name):
        return bool(figures_in(side.tree) or comparator(words))
    is_bound = side.tree.name in LENGTHS and any(map(is_comparator, words[-1:]))
    return is_bound and (side.tree.name == "t" or any_means(words, "required"))


def _listed(side: Side, spot: Spot) -> tuple[list[Side], bool, Spot]:
    """The value with those that are listed after it, and whether they are the ends of a range."""
    values = list(parted(side))
    ranged = isinstance(side.tree, Binary) and side.tree.operator == "-" and len(values) == 2
    while len(spot.after) > 1 and not size_in(values[-1].tree):
        link, following, *rest = spot.after[:3]
        if link.name not in {",", ";", "and", "or", "to"} or link.kind == "word":
            break
        if not isinstance(following, Chain) or not following.is_value:
            break
        # Neither "18 N/mm² for t = 10 mm and 15 N/mm² for t = 20 mm" nor the same with widths is a list.
        if (
            bool(following.names) != bool(names_in(side.tree))
            or len({unit_of(values), unit_of(following.sides)} - {"", "cm", "m"}) > 1
            or any_means(rest, "not", "above", "below")
            or (any_means(rest, "for") and any_means(spot.words, "for"))
        ):
            break
        ranged |= link.name == "to"
        values += parted(following.sides[0])
        spot = spot.extended(2)
    return values, ranged, spot


def _equation(chain: Chain, name: str, spot: Spot) -> Found:
    """A list of thicknesses, or "maximum number of holes: n = 4"."""
    base, _, subscript = name.partition("_")
    relation = {"min": ">=", "max": "<="}.get(subscript) if base in SIZES else None
    name = base if relation else name
    # In "minimum width for t = 10 mm", the comparator is not the thickness's.
    relation = relation or (None if any_means(spot.words[-2:], "for", "if") else comparator(spot.words))
    if name == "t" and not relation:
        values, ranged, spot = _listed(chain.sides[1], spot)
        chain = chain._replace(end=spot.items[spot.last].end)
        if len(values) == 2 and ranged:
            return [
                chain._replace(sides=(values[0], chain.sides[0], values[1]), relations=("<=", "<="))
            ], spot
        return as_list(chain, values), spot
    named = [each for each in map(quantity_of, spot.words) if each in {"d", "n_h"}]
    name = named[-1] if named and name in {"D", "n"} else name
    if relation and name in SIZES | {"sigma_Rd", "alpha"} and isinstance(chain.sides[1].tree, Figure):
        sides = Side(Name(name)), chain.sides[1]
        return [chain._replace(sides=sides, relations=(relation,), kind="worded")], spot
    return [], spot


def _labelled_formula(chain: Chain, spot: Spot) -> list[Chain]:
    """ "Resistance: 4 · S ≤ 14" has no symbol on its left."""
    formula, cap = chain.sides[0], chain.sides[-1].tree
    if chain.relations != ("<=",) or not isinstance(cap, Figure) or isinstance(formula.tree, Name):
        return []
    named = [CAPPED.get(name, name) for name in map(quantity_of, spot.words) if name]
    law = named[-1] if named and names_in(formula.tree) else ""
    if law not in {"sigma_Rd", "alpha", "shear"} or not is_labelled(spot, law, formula):
        return []
    return [chain._replace(sides=(Side(Name(law)), *chain.sides), relations=("=", "<="), kind="worded")]


def _shared(chain: Item, before: Sequence[Item]) -> list[Chain]:
    """The limit on a in "a, b ≥ 70 mm"."""
    if not isinstance(chain, Chain) or chain.kind != "chain" or symbol_of(chain) not in LENGTHS:
        return []
    if len(before) < 2 or before[-1].name not in {",", "and", "or"} or chain.relations[:1] in {(), ("=",)}:
        return []
    tree = lone(before[-2])
    if not isinstance(tree, Name) or tree.name not in LENGTHS - chain.names:
        return []
    return [chain._replace(sides=(Side(tree), *chain.sides[1:]), start=before[-2].start)]


def _ratio(spot: Spot) -> Chain | None:
    """The a/t of "a/t: 5 to 30"."""
    before = None if any(map(quantity_of, spot.words)) else spot.previous
    match lone(before):
        case Binary("/", Name(first), Name(second)) if (
            isinstance(before, Chain) and {first, second} <= LENGTHS
        ):
            return before
    return None


def _is_telling(item: Item) -> bool:
    return is_comparator(item) or item.kind == "quantities"
