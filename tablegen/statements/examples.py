"""Worked examples: where each begins and ends, and its sums."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate

from tablegen.formula.tree import Binary, Name, Negation, Node
from tablegen.statements.chains import Chain, names_in
from tablegen.statements.model import Figure, Side, Statement, Sum, Thicknesses
from tablegen.statements.sentences import Sentence

# Without a heading, an example begins at most this many lines of values before its first sum.
_GIVENS_BEFORE = 8
# A sum that follows the last one by more such lines than this is not part of its example.
_LONGEST_PAUSE = 15
_HEADING_WORDS = 10


def _is_figure(tree: Node) -> bool:
    return isinstance(tree.operand if isinstance(tree, Negation) else tree, Figure)


def computes(chain: Chain) -> bool:
    """Whether something is worked out to a number: 4 · 3.7 = 14.8, or F = σ · A = 828.8 kN."""
    if chain.kind != "chain" or len(chain.sides) <= len(chain.relations):
        return False
    links = zip(chain.sides, chain.relations, chain.sides[1:], strict=False)
    return any(
        relation == "="
        and _is_figure(right.tree)
        and not isinstance(left.tree, Name | Figure)
        and (at > 0 or not names_in(left.tree))
        for at, (left, relation, right) in enumerate(links)
    )


def is_sum(chain: Chain, in_example: bool) -> bool:
    """In an example, a value that is given counts too, and so does a comparison of two results."""
    if computes(chain) or len(chain.sides) <= len(chain.relations):
        return computes(chain)
    worked = any(not names_in(side.tree) and not _is_figure(side.tree) for side in chain.sides)
    plain = worked or all(isinstance(side.tree, Name) or not names_in(side.tree) for side in chain.sides)
    return in_example and plain and len(chain.sides) > 1 and (chain.kind != "list" or len(chain.sides) == 2)


def example_numbers(sentences: Sequence[Sentence]) -> list[int | None]:
    """For each sentence, the example that it is part of."""
    numbers: list[int | None] = [None] * len(sentences)
    start, last = None, None
    # Lines of words alone do not count towards a distance.
    rank = list(accumulate(bool(sentence.chains) for sentence in sentences))
    for at, sentence in enumerate(sentences):
        if sentence.has("example") and (
            len(sentence.items) <= _HEADING_WORDS or sentence.items[0].means("example")
        ):
            start, last = at, None
        if not any(map(computes, sentence.chains)):
            if last == at - 1 and any(_concludes(chain) for chain in sentence.chains):
                numbers[at], last = start, at
            continue
        if start is None or rank[at] - rank[start if last is None else last] > _LONGEST_PAUSE:
            before = range(bisect_left(rank, rank[at] - _GIVENS_BEFORE), at)
            start, last = next((each for each in before if _gives_sides(sentences[each])), None), None
        if start is not None:
            first = start if last is None else last
            numbers[first : at + 1], last = [start] * (at + 1 - first), at
    return numbers


def _concludes(chain: Chain) -> bool:
    return is_sum(chain, in_example=True) and chain.kind == "chain" and not chain.names & {"a", "b", "t", "S"}


def _gives_sides(sentence: Sentence) -> bool:
    return any(chain.relations == ("=",) and chain.names in ({"a"}, {"D"}) for chain in sentence.chains)


def read_sums(
    sentence: Sentence, chains: Sequence[Chain], example: int | None, caption: Sentence | None
) -> Iterator[Statement]:
    for chain in chains:
        head, place = chain.sides[0].tree, sentence.place(chain)
        number = -1 if example is None else example
        if isinstance(head, Name) and chain.relations[0] == "=":
            yield Sum(place, head.name, chain.sides[1:], chain.relations[1:], number)
            if head.name == "t" and example is None and isinstance(result := chain.sides[-1].tree, Figure):
                yield Thicknesses(place, (result,))
        else:
            yield Sum(place, _allowance(sentence, caption), chain.sides, chain.relations, number)


def read_unnamed(sentence: Sentence, example: int, caption: Sentence | None) -> Iterator[Sum]:
    """Values without a symbol: 150 × 300 × 20 mm, and a line of its own under "from obliquity:"."""
    for item in sentence.items:
        match item.sides[0].tree if isinstance(item, Chain) and item.is_value else None:
            case Binary("*", Binary("*", Figure() as a, Figure() as b), Figure(unit="mm") as t) if (
                t.value < min(a.value, b.value)
            ):
                yield from (
                    Sum(sentence.place(item), name, (Side(size),), (), example)
                    for name, size in zip("bat", sorted((a, b, t), key=lambda each: -each.value), strict=True)
                )
    chain, *others = sentence.items
    if isinstance(chain, Chain) and chain.is_value and not others and (name := _allowance(sentence, caption)):
        yield Sum(sentence.place(chain), name, chain.sides, (), example)


def _allowance(sentence: Sentence, caption: Sentence | None) -> str | None:
    nearby = [sentence, *([caption] if caption else [])]
    return next((name for each in nearby for name in ("obliquity", "unevenness") if each.has(name)), None)
