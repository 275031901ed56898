"""What looks like a formula or a limit, and was not understood."""

import re
from collections.abc import Iterator, Sequence

from tablegen.formula.tree import Name
from tablegen.read.passages.passage import UNKNOWN
from tablegen.statements.caps import LEAST_RESISTANCE
from tablegen.statements.chains import Chain, Item
from tablegen.statements.conditions import is_comparison
from tablegen.statements.formulas import head_of, label_of, topic_of
from tablegen.statements.model import Topic, Unclear
from tablegen.statements.sentences import Sentence
from tablegen.statements.trees import figures_in
from tablegen.statements.values import SIZES, unit_of

_SIZE_WORDS = ("a", "b", "t", "D", "r", "width", "length", "side", "size", "S", "A", "ratio", "aspect")
_COMPARING = ("least", "most", "above", "below", "between", "forbidden", "or_more", "or_less")
_OF_LENGTH = {"mm", "cm", "m", "mm²", "cm²", "m²"}


def unclear_in(sentence: Sentence, about_sizes: bool) -> Iterator[Unclear]:
    """`about_sizes`: the sentence is in a clause on dimensions, where any length may be a limit."""
    multiple = any(item.kind in {"multiples", "fractions"} for item in sentence.items)
    if multiple and sentence.has(*_SIZE_WORDS) and sentence.has(*_COMPARING) and not sentence.has("foreign"):
        yield Unclear(sentence.place(), "limit")  # "at most twice as long as it is wide"
        return
    changes = _changes_resistance(sentence)
    for at, chain in enumerate(sentence.items):
        before = sentence.items[:at]
        if not isinstance(chain, Chain):
            continue
        if not chain.sides:
            topic = _broken(chain, sentence, before, about_sizes)
        elif not any(figures_in(side.tree) for side in chain.sides) or (
            sentence.has("foreign") and not changes
        ):
            continue
        elif len(chain.sides) > 1:
            topic = _unplaced(chain, before, about_sizes)
        elif topic := _loose(chain, sentence, before, about_sizes):
            yield Unclear(sentence.place(), topic)
            return
        if topic:
            yield Unclear(sentence.place(chain), topic)


def _changes_resistance(sentence: Sentence) -> bool:
    # "only 80 % of these values"
    share = sentence.has("required", "taken") and any(
        isinstance(item, Chain) and item.is_value and item.sides[0].unit == "%" for item in sentence.items
    )
    return sentence.has("sigma_Rd", "value") and (
        sentence.has("changed", "halved") or (share and not sentence.has("foreign"))
    )


def _broken(chain: Chain, sentence: Sentence, before: Sequence[Item], about_sizes: bool) -> Topic | None:
    label = label_of(before)
    named = chain.name or (
        chain.relations and (label or any(item.name in _SIZE_WORDS for item in before[-2:]))
    )
    if (
        not (named and (chain.relations or (chain.name in SIZES and label)))
        and UNKNOWN not in sentence.place(chain).text
    ):
        return None
    if about_sizes:
        return "limit"
    topic = topic_of(chain.name)
    return topic_of(label) if topic == "other" and label else topic


def _unplaced(chain: Chain, before: Sequence[Item], about_sizes: bool) -> Topic | None:
    """A relation that is neither a formula nor a comparison of sizes."""
    if is_comparison(chain) or chain.sides[0].tree == Name("variant"):
        return None
    head = head_of(chain, label_of(before))
    if about_sizes and (not head or "=" not in chain.relations or chain.sides[-1].unit in _OF_LENGTH):
        return "limit"
    if head or not chain.names:
        return None
    if "=" in chain.relations:
        named = chain.names & {"sigma_Rd", "alpha"} if "F_Rd" not in chain.names else set()
        return topic_of(max(named)) if named and chain.names & SIZES else "other"
    return "limit" if chain.names & SIZES else None


def _loose(value: Chain, sentence: Sentence, before: Sequence[Item], about_sizes: bool) -> Topic | None:
    """A number that the words around it seem to make a resistance or a limit of."""
    if sentence.passage.heading or (before and before[-1].means("reference")):
        return None
    if not before and re.fullmatch(r"\(\d+\)", sentence.place(value).text):
        return None  # the number of a paragraph
    figures = figures_in(value.sides[0].tree)
    if "S" in value.names or _changes_resistance(sentence):
        return "resistance"
    compares = sentence.has(*_COMPARING) or bool(value.relations)
    demands = compares and sentence.has("required", "forbidden")
    unit, rotates = unit_of(value.sides), sentence.has("alpha")
    if sentence.has("sigma_Rd", "otherwise") and figures[0].unit == "N/mm²":
        return "resistance"
    if {"a", "D"} & value.names and (rotates or unit == "‰") and not sentence.has("unevenness"):
        return "rotation"
    if not unit and sentence.has("S") and compares and not about_sizes:
        return "resistance"  # the range of a formula
    if unit == "N/mm²" and figures[0].value >= LEAST_RESISTANCE:
        return "other"
    if about_sizes and (
        {figures[-1].unit, *(each.name for each in before[-2:])} & _OF_LENGTH or value.names & SIZES
    ):
        return "limit"
    if sum((about_sizes, compares, sentence.has("ratio", "aspect"))) > 1:
        return "limit"
    rules_out = sentence.has("forbidden") and figures[-1].unit == "mm"  # "pads thicker than 20 mm"
    return "limit" if demands and (rules_out or sentence.has(*_SIZE_WORDS)) else None
