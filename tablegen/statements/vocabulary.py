"""vocabulary.toml as look-ups."""

import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

_ENDINGS = ("em", "er", "e", "n", "s")
_SHORTEST_STEM = 4


class Meaning(NamedTuple):
    kind: str  # a section of the vocabulary
    name: str


class Vocabulary(NamedTuple):
    phrases: dict[tuple[str, ...], Meaning]  # by the stems of their words
    longest: dict[str, int]  # the most words of a phrase that begins with this stem
    symbols: dict[str, str]
    glued: dict[str, str]  # a symbol whose subscript was not lowered, such as FEd, and its spelling F_Ed
    prefixes: tuple[str, ...]
    suffixes: tuple[str, ...]
    resisting: tuple[str, ...]
    months: dict[str, int]


@cache
def stem(word: str) -> str:
    word = word.lower()
    for ending in _ENDINGS:
        if word.endswith(ending) and len(word) - len(ending) >= _SHORTEST_STEM:
            return stem(word.removesuffix(ending))
    return word


@cache
def vocabulary() -> Vocabulary:
    data = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    phrases = {
        tuple(map(stem, phrase.split())): Meaning(kind, name)
        for kind in ("quantities", "words", "comparatives", "numbers", "multiples", "fractions")
        for name, listed in data[kind].items()
        for phrase in listed.split(",")
    }
    longest = {phrase[0]: len(phrase) for phrase in sorted(phrases, key=len)}
    symbols = {symbol: name for name, listed in data["symbols"].items() for symbol in listed.split()}
    glued = {symbol.replace("_", ""): symbol for symbol in symbols if "_" in symbol}
    months = {
        name: month
        for month, names in enumerate(data["months"]["names"].split(","), 1)
        for name in names.split()
    }
    prefixes, suffixes, resisting = (tuple(data[key]) for key in ("prefixes", "suffixes", "resisting"))
    return Vocabulary(phrases, longest, symbols, glued, prefixes, suffixes, resisting, months)


def variable_of(symbol: str) -> str:
    """The name by which a product file's symbol, such as `W_el_y`, is read."""
    base, _, subscript = symbol.partition("_")
    spelling = f"{base}_{subscript.replace('_', '')}" if subscript else base
    return vocabulary().symbols.get(spelling, spelling)
