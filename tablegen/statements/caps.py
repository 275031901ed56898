"""A number that stands apart from its formula and may be its cap, however the sentence is worded."""

from collections.abc import Collection, Sequence

from tablegen.formula.tree import Name
from tablegen.statements.chains import Chain, Item, names_in
from tablegen.statements.formulas import topic_of
from tablegen.statements.legend import symbol_of
from tablegen.statements.model import Figure, Formula, Side, Statement, Unclear
from tablegen.statements.sentences import Sentence
from tablegen.statements.spot import any_means, sets_ceiling
from tablegen.statements.subjects import CAPPED, LAW_BY_UNIT
from tablegen.statements.values import lone

# N/mm². A smaller stress is a modulus, or the pressure that keeps a pad in place.
LEAST_RESISTANCE = 3
_NOUNS = {"word", "quantities"}
_COUNTED = {"S", "n", "n_h", "variant"}
_IN_OTHER_UNITS = {"sigma_Rd": {""}, "alpha": {"", "%"}}


def uncapped(statements: Sequence[Statement]) -> set[str]:
    last = {each.law: each for each in statements if isinstance(each, Formula)}
    return {law for law, each in last.items() if each.cap is None and names_in(each.tree)}


def is_waiver(sentence: Sentence) -> bool:
    """Whether its one number is a stress or rotation up to which no check is asked for, and so no cap."""
    if len(sentence.chains) != 1 or not sentence.has("waived"):
        return False
    sides, relations = sentence.chains[0][:2]
    is_bound = 0 < len(sides) < 3 and "=" not in relations
    return is_bound and isinstance(sides[-1].tree, Figure) and sides[-1].unit in LAW_BY_UNIT


def with_caps(sentence: Sentence, open_laws: Collection[str]) -> tuple[Sentence, list[Unclear]]:
    """The sentence with its cap as "σRd ≤ 18", or without the number that may be one and is in doubt.

    `open_laws` are those of the formulas without a cap that the sentence may speak of.
    """
    for at, item in enumerate(sentence.items):
        if not isinstance(item, Chain) or not (law := _law(item, sentence, at, open_laws)):
            continue
        before, after = sentence.items[:at], sentence.items[at + 1 :]
        units = {tree.unit for tree in map(lone, (*before, *after)) if isinstance(tree, Figure)}
        is_ceiling = bool(item.relations) or (sets_ceiling(sentence.items) and "mm" not in units)
        is_ceiling |= "°C" in units and sentence.has("foreign")
        is_foreign = sentence.has("foreign")
        if is_ceiling and not (is_foreign or (sentence.has("for", "if") and law not in open_laws)):
            cap = item._replace(sides=(Side(Name(law)), item.sides[-1]), relations=("<=",), kind="worded")
            return sentence._replace(items=[*before, cap, *after]), []
        if (is_ceiling and sentence.has("required", "not")) or (law in open_laws and not is_foreign):
            return sentence._replace(items=[*before, *after]), [Unclear(sentence.place(), topic_of(law))]
    return sentence, []


def _law(chain: Chain, sentence: Sentence, at: int, open_laws: Collection[str]) -> str | None:
    figure, before = chain.sides[-1].tree if chain.sides else None, sentence.items[:at]
    if not isinstance(figure, Figure) or any_means(before[-1:], "reference") or sentence.passage.heading:
        return None
    if symbol_of(chain) == "rotation" and chain.relations == ("<=",):
        return "alpha" if "alpha" in open_laws and not any_means(before[-2:], "for", "if") else None
    if len(chain.sides) > 1 or chain.relations not in {(), ("<=",)}:
        return None
    if sentence.has("obliquity", "unevenness", "sliding"):
        return None
    if sentence.has("added") and not sets_ceiling(sentence.items):
        return None
    unit = chain.sides[0].unit or next((item.name for item in before[-2:] if item.kind == "unit"), "")
    if law := LAW_BY_UNIT.get(unit):
        is_other = figure.value < LEAST_RESISTANCE if law == "sigma_Rd" else law not in open_laws
        return None if is_other else law
    # Without its unit, it needs the law's name or a place in the formula's row.
    is_cell = _is_cell(before[-1:]) and _is_cell(sentence.items[at + 1 : at + 2]) and sentence.chains
    is_bound = sets_ceiling(sentence.items) and not any(
        each.kind in _NOUNS for each in sentence.items[at + 1 :][:1]
    )
    named = {
        CAPPED.get(symbol_of(each) or each.name, each.name)
        for each in before
        if each.kind == "quantities" or symbol_of(each)
    }
    laws = (each for each, units in _IN_OTHER_UNITS.items() if each in open_laws and unit in units)
    return next(
        (each for each in laws if is_cell or (is_bound and each in named and not named & _COUNTED)), None
    )


def _is_cell(items: Sequence[Item]) -> bool:
    return all(item.kind == "cell" for item in items)
