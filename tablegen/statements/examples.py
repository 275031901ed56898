"""Worked examples: where each begins and ends, and its sums."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate, takewhile

from tablegen.formula.tree import Name, Negation, Node
from tablegen.statements.chains import Chain, Item, names_in
from tablegen.statements.legend import symbol_of
from tablegen.statements.model import Figure, Side, Statement, Sum, Thicknesses
from tablegen.statements.sentences import Sentence
from tablegen.statements.spot import Spot, any_means
from tablegen.statements.subjects import subjects
from tablegen.statements.values import in_millimetres, lone, quantity_of, size_in, unit_of
from tablegen.statements.vocabulary import vocabulary

# Without a heading, an example begins at most this many lines of values before its first sum.
_GIVENS_BEFORE = 8
# A sum that follows the last one by more such lines than this is not part of its example.
_LONGEST_PAUSE = 15
_HEADING_WORDS = 10
_LABEL_WORDS = 6
_RESULTS = {"S", "sigma_Rd", "F_Rd", "alpha", "shear"}
_GIVEN = {"width": "a", "length": "b", "a": "a", "b": "b", "S": "S"}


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
        if not any(map(computes, sentence.chains)) and not (
            start is not None and _looks_up(sentences[start : at + 1], (last or start) - start)
        ):
            if last == at - 1 and any(_concludes(chain) for chain in sentence.chains):
                numbers[at], last = start, at
            continue
        if start is None or rank[at] - rank[start if last is None else last] > _LONGEST_PAUSE:
            before = range(bisect_left(rank, rank[at] - _GIVENS_BEFORE), at + 1)[::-1]
            # Its bearing is given last, and under the same heading.
            before = range(at, next((n for n in before if sentences[n].passage.heading), before[-1]) - 1, -1)
            start, last = next((n for n in before if gives_sides(sentences[n])), None), None
        if start is not None:
            first = start if last is None else last
            numbers[first : at + 1], last = [start] * (at + 1 - first), at
    return numbers


def _concludes(chain: Chain) -> bool:
    return is_sum(chain, in_example=True) and chain.kind == "chain" and not chain.names & {"a", "b", "t", "S"}


def _looks_up(example: Sequence[Sentence], last: int) -> bool:
    """Whether its last sentence gives a result for its bearing. `last` is the latest that is part of it."""
    results = (each for each in example[-1].chains if each.names & _RESULTS and "=" in each.relations)
    found = any(is_sum(each, in_example=True) for each in results)
    if len(example) - last > _LONGEST_PAUSE or not (
        found or _RESULTS & {each[0] for each in _unnamed(example[-1])}
    ):
        return False
    return any(map(gives_sides, example)) and not any(each.passage.heading for each in example[last + 1 :])


def gives_sides(sentence: Sentence) -> bool:
    given = any(chain.relations == ("=",) and chain.names in ({"a"}, {"D"}) for chain in sentence.chains)
    return given or any(name == "a" for name, _, _ in _unnamed(sentence))


def _unnamed(sentence: Sentence) -> Iterator[tuple[str, Figure, Item]]:
    """What the words alone give: 150 × 300 × 20 mm, "200 mm wide", "a shape factor of 2.5"."""
    fresh = 0
    for at, item in enumerate(sentence.items):
        tree, spot = lone(item), Spot(sentence.items, fresh, at, at)
        fresh = at + 1 if isinstance(item, Chain) and not isinstance(tree, Name) else fresh
        if not isinstance(item, Chain) or tree is None or any_means(spot.words[-2:], "foreign", "reference"):
            continue
        if size := size_in(tree) or (unit_of(item.sides) == "mm" and size_in(tree, "/")):
            yield from ((name, figure, item) for name, figure in size.items())
        elif isinstance(figure := in_millimetres(tree), Figure):
            if figure.unit == "mm" and any_means(spot.after[:1], "square"):
                yield from ((name, figure, item) for name in "ab")
            if result := _named(None, item, sentence):
                yield result, figure, item
            near = {quantity_of(each) or "" for each in (*spot.words[-3:], *spot.after[:2])}
            for subject in near.intersection(subjects(spot, item.sides), _GIVEN):
                yield _GIVEN[subject], figure, item


def _named(name: str | None, chain: Chain, sentence: Sentence) -> str | None:
    """By its unit, and by whether the words call it a resistance."""
    unit, at = chain.sides[-1].unit, sentence.items.index(chain)
    words = takewhile(
        lambda item: not isinstance(item, Chain) or item.is_value, reversed(sentence.items[:at])
    )
    label = [item for item in words if item.end and item.kind != "cell"][:_LABEL_WORDS]
    text = sentence.passage.text[min(item.start for item in (chain, *label)) : chain.end]
    resists = any(stem in text.lower() for stem in vocabulary().resisting)
    if name is None and resists and any(item.name in {"sigma_Rd", "value"} for item in label):
        name = "sigma_Rd" if unit in {"N/mm²", "kN"} else None
    elif name == "sigma_Rd" and chain.kind == "worded" and not (resists or any(map(symbol_of, label))):
        name = "sigma_Ed"
    return "F_Rd" if name == "sigma_Rd" and unit in {"kN", "N"} else name


def read_sums(
    sentence: Sentence, chains: Sequence[Chain], example: int | None, caption: Sentence | None
) -> Iterator[Statement]:
    for chain in chains:
        head, place = chain.sides[0].tree, sentence.place(chain)
        number = -1 if example is None else example
        # "σEd = 8 ≤ σRd = 8.75", and "300 kN < 394 kN = F_Rd"
        for at in (
            at for at, sign in enumerate(chain.relations[:-1]) if sign != "=" == chain.relations[at + 1]
        ):
            first, second = sorted(chain.sides[at + 1 : at + 3], key=lambda side: _is_figure(side.tree))
            if isinstance(first.tree, Name) and first.tree.name in _RESULTS and _is_figure(second.tree):
                yield Sum(place, _named(first.tree.name, chain, sentence), (second,), (), number)
        if isinstance(head, Name) and chain.relations[0] == "=":
            yield Sum(place, _named(head.name, chain, sentence), chain.sides[1:], chain.relations[1:], number)
            if head.name == "t" and example is None and isinstance(result := chain.sides[-1].tree, Figure):
                yield Thicknesses(place, (result,))
        else:
            name = _allowance(sentence, caption) or (
                _named(None, chain, sentence) if computes(chain) else None
            )
            yield Sum(place, name, chain.sides, chain.relations, number)


def read_unnamed(sentence: Sentence, example: int, caption: Sentence | None) -> Iterator[Sum]:
    """Values without a symbol: 150 × 300 × 20 mm, and a line of its own under "from obliquity:"."""
    for name, figure, item in _unnamed(sentence):
        yield Sum(sentence.place(item), name, (Side(figure, figure.unit),), (), example)
    chain, *others = sentence.items
    if isinstance(chain, Chain) and chain.is_value and not others and (law := _allowance(sentence, caption)):
        yield Sum(sentence.place(chain), law, chain.sides, (), example)


def _allowance(sentence: Sentence, caption: Sentence | None) -> str | None:
    nearby = [sentence, *([caption] if caption else [])]
    return next((name for each in nearby for name in ("obliquity", "unevenness") if each.has(name)), None)
