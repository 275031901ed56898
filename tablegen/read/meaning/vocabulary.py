"""The words that the reader knows: those of labels.toml, and the headings that a product file declares."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace

from tablegen.cells import Term
from tablegen.read.labels import NUMBER, Sense, label, to_float
from tablegen.read.notation import tidy

_BRACKETED = re.compile(r"\[([^\[\]]+)\]|\(([^()]+)\)$")
# Shorter headings are symbols, in which the case of a letter counts: I is not i.
_LONGEST_SYMBOL = 4
# How well a heading fits: it holds a name among other words, it holds a symbol, or it holds nothing else.
_NAME, _SYMBOL, _WHOLE = 1, 2, 3


class Vocabulary:
    def __init__(self, terms: Iterable[Term] = ()) -> None:
        self.terms = {term.name: term for term in terms}
        self._patterns = {name: list(_patterns(term)) for name, term in self.terms.items()}
        self._known: dict[str, Sense] = {}

    def __call__(self, text: str) -> Sense:
        """The same text gives the same object."""
        if text not in self._known:
            self._known[text] = self._declared(text) if self.terms else label(text)
        return self._known[text]

    def _declared(self, text: str) -> Sense:
        """A declared heading goes before the built-in words."""
        rest, stated = self._take_stated(_spelt(text))
        built_in = label(rest if stated else text)
        units = tuple(("declared", found[1] or found[2]) for found in _BRACKETED.finditer(rest))
        bare = tidy(_BRACKETED.sub("", rest))
        fits = {name: fit for name in self.terms if (fit := max(self._fit(name, t) for t in (bare, rest)))}
        best = max(fits.values(), default=0)
        names = [name for name, fit in fits.items() if fit == best or fit >= _SYMBOL < _WHOLE > best]
        is_built_in = built_in.quantities or built_in.dimensions or built_in.thicknesses
        if best < _SYMBOL or (best < _WHOLE and is_built_in and self._are_bearings):
            return replace(built_in, stated=built_in.stated + stated, hints=tuple(names))
        names.sort(key=lambda name: min(m.start() for p, _ in self._patterns[name] if (m := p.search(rest))))
        return Sense(
            dimensions=tuple(name for name in names if self.terms[name].role == "input"),
            quantities=tuple(name for name in names if self.terms[name].role == "quantity"),
            units=units,
            thicknesses=built_in.thicknesses,
            stated=built_in.stated + stated,
            variants=built_in.variants,
        )

    @property
    def _are_bearings(self) -> bool:
        return all(term.role == "quantity" for term in self.terms.values())

    def _fit(self, name: str, text: str) -> int:
        rest, fit = text, 0
        for pattern, is_symbol in self._patterns[name]:
            rest, count = pattern.subn("", rest)
            fit = max(fit, (_SYMBOL if is_symbol else _NAME) if count else 0)
        return _WHOLE if fit and not any(map(str.isalnum, rest)) else fit

    def _take_stated(self, text: str) -> tuple[str, tuple[tuple[str, float], ...]]:
        """The text without statements such as "t = 3 mm", and those."""
        stated = []
        for name, term in self.terms.items():
            if term.role == "input":
                named = "|".join(pattern.pattern for pattern, _ in self._patterns[name])
                unit = re.escape(_spelt(term.unit))
                pattern = rf"(?:(?:{named}) ?)+[=:] ?([-−]?{NUMBER})(?: ?{unit}(?!\w)|$|(?=[,;] ))"
                if len(found := re.findall(pattern, text)) == 1:
                    stated.append((name, to_float(found[0].replace("−", "-"))))
                    text = re.sub(pattern, "", text)
        return text, tuple(stated)

    def is_unit_of(self, name: str, written: str) -> bool:
        declared, found = (re.sub(r"[ ·×x*^]", "", _spelt(unit)) for unit in (self.terms[name].unit, written))
        # The built-in words give their units in lower case.
        return found in (declared, declared.lower()) or (not declared and found in ("-", "–", "1"))


def _spelt(text: str) -> str:
    return tidy(re.sub(r"[_${}]", "", unicodedata.normalize("NFKC", text)))


def _patterns(term: Term) -> Iterator[tuple[re.Pattern[str], bool]]:
    """A pattern for each heading, the longest first, and whether that heading is a symbol."""
    symbols = {_spelt(heading) for heading in term.headings if "_" in heading}
    for heading in sorted({_spelt(each) for each in (*term.headings, term.name)}, key=lambda h: (-len(h), h)):
        is_symbol = len(heading) <= _LONGEST_SYMBOL and not (heading.istitle() and heading[2:].isalpha())
        is_symbol = is_symbol or heading in symbols
        words = re.escape(heading).replace(",", ",?")
        yield re.compile(rf"(?<!\w)(?{'-' * is_symbol}i:{words})(?!\w|,\w)"), is_symbol
