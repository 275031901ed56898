"""What a document's symbols stand for: by its legend, and otherwise as is usual."""

import math
import string
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from tablegen.formula.scalar import as_function
from tablegen.formula.tree import Binary, Name, Node, Number
from tablegen.statements.chains import Chain, Item, names_in
from tablegen.statements.model import Figure
from tablegen.statements.vocabulary import vocabulary

_DEFINABLE = {"a", "b", "width", "length", "t", "D", "r", "S", "n", "n_h", "d"}
_RESULTS = {"sigma_Rd", "alpha"}  # a legend gives these only to a symbol that has no usual meaning
# "tensile stress F" and "the distance between the holes e" define no resistance and no number of holes.
_LETTERS = {"sigma_Rd": "Rfpq", "alpha": "βϑ", "n_h": "nmz", "n": "nmz"}
_LETTERS |= dict.fromkeys(("a", "b", "t", "D", "r", "d"), string.ascii_letters + "Ø⌀ℓ")
# What a legend may make of a symbol that has a usual meaning. The others keep theirs.
_INSTEAD = {"a": ("a", "b"), "b": ("a", "b"), "d": ("d", "t", "D"), "D": ("D", "d", "t"), "n": ("n", "n_h")}
SIDES = {"width": "a", "length": "b"}
# "design value of the associated resistance": so many words may stand between a symbol and what it names.
_WORDS_BETWEEN = 3


def symbol_of(item: Item) -> str | None:
    """The symbol that stands alone, or on the left of a chain."""
    if isinstance(item, Chain) and len(item.sides) > len(item.relations):
        tree = item.sides[0].tree
        return tree.name if isinstance(tree, Name) else None
    return None


def is_article(item: Item, after: Sequence[Item]) -> bool:
    """The English "a" is no side."""
    alone = isinstance(item, Chain) and item.is_value and symbol_of(item) in {"a", "A"}
    return (
        alone
        and bool(after)
        and (after[0].kind in {"word", "quantities", "fractions"} or after[0].means("foreign"))
    )


def meanings(passages: Sequence[Sequence[Item]]) -> dict[str, Node]:
    """For each printed symbol, its variable, or the number that the document gives it."""
    usual = vocabulary().symbols
    named: dict[str, list[str]] = defaultdict(list)
    for items in passages:
        for symbol, quantity in _definitions(items):
            named[symbol].append(quantity)
    usual = usual | _by_shape_factor(passages)
    names = usual | dict(_redefined(named, usual))
    trees: dict[str, Node] = {symbol: Name(name) for symbol, name in names.items() if name != "r"}
    radius = Binary("/", Name("D"), Number(2, 0))
    return _constants(passages) | trees | {symbol: radius for symbol, name in names.items() if name == "r"}


def _by_shape_factor(passages: Iterable[Sequence[Item]]) -> dict[str, str]:
    """Whatever its letters, η = l·b / (2·d·(l + b)) shows which are the shape factor, the sides and t."""
    for chain in (item for items in passages for item in items if isinstance(item, Chain)):
        head = symbol_of(chain)
        if not head or chain.relations[:1] != ("=",) or len(letters := names_in(chain.sides[1].tree)) != 3:
            continue
        for t in letters:
            short, long = sorted(letters - {t}, key=lambda each: (each[0] in "lLℓ", each))
            if math.isclose(as_function(chain.sides[1].tree)({short: 100, long: 300, t: 12.5}), 3):
                return {head: "S", short: "a", long: "b", t: "t"}
    return {}


def _redefined(named: Mapping[str, list[str]], usual: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    sides = {each for quantities in named.values() for each in quantities if each in SIDES}
    for symbol, quantities in named.items():
        own = usual.get(symbol)
        # Were only b called the width, a and b would both be the short side.
        plain = [
            SIDES[each] for each in quantities if each in SIDES and (len(sides) > 1 or own not in {"a", "b"})
        ]
        chosen = [each for each in quantities if each not in SIDES] or plain
        chosen = [each for each in chosen if symbol[0] in _LETTERS.get(each, symbol)]
        if own is not None:
            chosen = [each for each in chosen if each in _INSTEAD.get(own, ())]
        if chosen and own not in chosen:
            yield symbol, chosen[0]


def _definitions(items: Sequence[Item]) -> Iterator[tuple[str, str]]:
    in_row = any(item.kind == "cell" for item in items)
    for at, item in enumerate(items):
        if symbol := symbol_of(item):
            before, after = items[:at], items[at + 1 :]
            opens = (
                not before
                or before[-1].kind in {"cell", "stop", "punctuation"}
                or before[-1].means("where", "and")
            )
            alone = isinstance(item, Chain) and item.is_value
            if (alone and opens and (quantity := _named_after(symbol, after))) or (
                not is_article(item, after)
                and not (alone and opens and in_row)
                and (quantity := _named_before(before))
            ):
                yield symbol, quantity


def _named_after(symbol: str, after: Sequence[Item]) -> str | None:
    parted = bool(after) and (after[0].kind == "cell" or after[0].name in {":", "-", "is"})
    for distance, item in enumerate(after[parted : parted + _WORDS_BETWEEN + 1]):
        if item.kind == "quantities":
            # "a thickness of 10 mm" begins with the article.
            article = symbol in {"a", "A"} and not parted and item.name not in {"a", "b"}
            fits = item.name in _RESULTS or (item.name in _DEFINABLE and distance <= 1)
            foreign = any(each.means("foreign") for each in after[: parted + distance + 2])
            # "The width of the plate" is not the bearing's.
            foreign |= item.name in SIDES and any(
                each.kind == "word" for each in after[parted + distance + 1 :][:1]
            )
            return item.name if fits and not article and not foreign else None
        if item.kind != "word" and not item.means("allowable", "most"):
            break
    return None


def _named_before(before: Sequence[Item]) -> str | None:
    words = [item for item in before[-3:] if item.name not in {":", ","} and item.kind != "cell"]
    if words and words[-1].kind == "quantities" and not any(item.means("foreign") for item in words):
        return words[-1].name if words[-1].name in _DEFINABLE | _RESULTS else None
    return None


def _constants(passages: Iterable[Sequence[Item]]) -> dict[str, Node]:
    """Symbols such as the k of "σ = k · S with k = 3.5", if they are given one value only."""
    values: dict[str, set[Node]] = defaultdict(set)
    for item in (item for items in passages for item in items):
        if isinstance(item, Chain) and item.relations[:1] == ("=",) and (symbol := symbol_of(item)):
            values[symbol].add(item.sides[1].tree)
    return {
        symbol: tree
        for symbol, (tree, *others) in values.items()
        if not others and isinstance(tree, Figure) and tree.unit in {"", "N/mm²"} and symbol[0] in "kcCKGfγβκ"
    }
