"""A passage's text as numbers, symbols, signs and words, each word with its meaning if it has one."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tablegen.read.passages.passage import UNKNOWN
from tablegen.statements.vocabulary import stem, vocabulary

_NOTHING = "\N{ZERO WIDTH SPACE}"
_LOWERED = r"_\{(?:[^{}]|\{[^{}]*\})*\}"
_SQUARED = r"(?:\^\{2\}|²|2)"
_STRESS = rf"[kM]?N\ ?/\ ?[mc]?m{_SQUARED}|MPa"
_PER_MILLE = r"‰|[Pp]er\ ?mille?|Promille"
_UNIT = rf"(?:{_STRESS}|kN\ ?/\ ?m|kNm|[kM]N|[mc]?m{_SQUARED}|[mc]m|m?rad|{_PER_MILLE}|%|°C?)(?![^\W\d])"
_TOKEN = re.compile(
    rf"""(?P<aligned>{_NOTHING}
        |\ \|(?=\ =\ |\ =$|\ [<>≤≥]\ \|)|(?<=\|\ [=<>≤≥])\ \||(?<=[=<>≤≥]){UNKNOWN}(?=\ [\d.,]+\ mm)
        |(?<=\d)\ \|(?=\ {_UNIT}$)|(?<=\d)\ \|\ \[?[-–]\]?$)
    |(?P<until>(?:(?<=\d)|(?<=\d\ mm))\ ?(?:…|\.\.\.)(?=\ ?\d))
    |(?P<cell>\ \|(?=\ |$)|^\|\ )
    |(?P<stop>\ \ +(?!\|)|[•→⇒]|[.!?](?=\ +[^\W\d_a-zα-ω][^\W\d_]|\ *$|\ \|))
    |(?P<unit>[\[(]\ ?(?:in\ )?(?:{_UNIT}|N|m|-)(?:\ ?[*·]\ ?{_UNIT})?\ ?[\])]|{_UNIT})
    |(?P<mark>\^\{{(?:\d\)|\*+)\}}|\*+(?=\ ?[,;)|]|\ *$|\ mm|\ and|\ und))
    |(?P<grouped>\d{{1,3}}(?:\ \d{{3}})+(?![\d.,]\d|\d)
        |\d{{1,3}}(?:\.\d{{3}})+,\d+|\d{{1,3}}(?:,\d{{3}})+\.\d+)
    |(?P<code>\b(?!S-\d[.,]\d)[A-Z]{{1,3}}-\d[\d.:/-]*\d|\d+(?:\.\d+){{2,}}|\d{{4}}-\d\d-\d\d|\d+(?:,\d+){{2,}})
    |(?P<number>\d+(?:[.,]\d+)?)
    |(?P<symbol>[^\W\d_π](?:{_LOWERED})(?:(?<=⊥\}})d)?|R⊥d|E⊥d|[ασγηεφθ](?:_?[A-Za-z⊥]+(?:,[a-z]+)*)?|[ØΔ⌀π]
        |[FZH][A-Za-z],[dk]\b|[abd][12]\b)
    |(?P<word>[^\W\d_α-ω²³]+(?:-[^\W\d_]{{2,}})*(?:'s)?)
    |(?P<markup></?[a-z]+>)
    |(?P<relation><=|>=|[=<>≤≥≈≠≫≦≧⩽⩾])
    |(?P<sign>;;|\^\{{|[-–+·×*/^²³√|])
    |(?P<open>[(\[{{])|(?P<close>[)\]}}])
    |(?P<punctuation>[,;:.?'"„“”‘’…&#©✓✔])
    |(?P<other>\S)""",
    re.VERBOSE,
)
_SPELLINGS = {"≤": "<=", "≦": "<=", "⩽": "<=", "≥": ">=", "≧": ">=", "⩾": ">=", "≠": "!=", "≈": "="}
_SPELLINGS |= {"·": "*", "×": "*", "–": "-"}
_UNITS = {"MPa": "N/mm²", "MN/m²": "N/mm²", "mrad": "‰", "-": ""}
_FUNCTIONS = frozenset({"sqrt", "root", "min", "max", "abs", "cases"})
# No formula of a product file has these. They make a formula unclear, where a word would just end it.
_FOREIGN_FUNCTIONS = frozenset({"ln", "log", "lg", "exp", "sin", "cos", "tan", "tanh", "arctan", "cot"})
_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")


class Token(NamedTuple):
    """`name` is a sign's plain spelling, a symbol's without commas, a number's with a point, or a meaning."""

    kind: str
    name: str
    start: int
    end: int

    def means(self, *names: str) -> bool:
        return self.kind == "words" and self.name in names


def decimal_mark(texts: list[str]) -> str:
    """The mark that a document's numbers use, judged by those that cannot be thousands or clauses."""
    marks = re.findall(r"(?<![\d.,-])\d+([.,])\d{1,2}(?= ?(?:[·×*≤<}‰]|k?N|mm))", " ".join(texts))
    return max(".,", key=marks.count) if marks else ""


def tokenise(text: str, mark: str = "") -> list[Token]:
    tokens: list[Token] = []
    text = _plainer(text, mark)
    for found in _TOKEN.finditer(text):
        kind, printed, (start, end) = str(found.lastgroup), found[0], found.span()
        if kind == "aligned":  # the columns of an aligned equation; a scan's doubt, where no power can hide
            continue
        if kind == "word":
            tokens += _word(printed, start, text[end : end + 7], tokens[-1] if tokens else None)
        elif kind in {"number", "grouped"}:
            tokens.append(Token("number", _plain_number(printed, mark), start, end))
        elif kind == "symbol":
            tokens.append(Token(kind, _spelling(printed), start, end))
        elif kind == "unit":
            tokens.append(Token(kind, _unit(printed), start, end))
        elif printed in {"±", '"', "”", "″"} and (printed == "±" or _is_inch_mark(text, start)):
            tokens.append(Token("words", "foreign", start, end))
        elif kind == "until":
            tokens.append(Token("words", "to", start, end))
        elif kind == "cell":
            tokens.append(Token(kind, "", start, end))
        elif printed != "." or not (tokens and _is_abbreviation(tokens[-1])):
            tokens.append(Token(kind, _SPELLINGS.get(printed, printed.strip()), start, end))
    return list(_phrases(tokens))


def _plainer(text: str, mark: str) -> str:
    """Greek letters that are spelt out, t ∈ {10, 15}, and the comma of min(3.7,14). No character moves."""
    for printed, plain in (("sigma", "σ"), ("alpha", "α"), ("N/MM", "N/mm")):
        text = text.replace(printed, plain.rjust(len(printed), _NOTHING))
    if "∈" in text:
        text = re.sub(r"∈( ?)\{([^{}]*)\}", rf"=\1{_NOTHING}\2{_NOTHING}", text)
    if mark != "," and ";" not in text and (call := re.search(r"m(in|ax) ?\(", text)):
        text = text[: call.end()] + re.sub(r"(?<=\d),(?!\d{3}(?![\d.])| )", ";", text[call.end() :])
    return text


def _is_inch_mark(text: str, at: int) -> bool:
    return text[at - 1 : at].isdigit() and not re.search(r'[“„]|(?<![\d}])"', text[:at])


def _is_abbreviation(token: Token) -> bool:
    return token.kind == "word" and token.name in {"max", "min", "zul", "all", "vorh", "mind", "bzw", "perm"}


def _plain_number(printed: str, mark: str) -> str:
    printed = printed.replace(" ", "")
    if "." in printed and "," in printed:
        printed = printed.replace(min(".,", key=printed.index), "")
    elif (grouped := _MAYBE_THOUSANDS.fullmatch(printed)) and mark not in {"", grouped[1]}:
        printed = printed.replace(grouped[1], "")
    return printed.replace(",", ".")


def _spelling(printed: str) -> str:
    subscript = re.sub(r"[_{}(),. ]", "", printed[1:])
    return f"{printed[0]}_{subscript}" if subscript else printed[0]


def _unit(printed: str) -> str:
    unit = re.sub(r"\^\{2\}|2", "²", re.sub(r"in |[\[\]() ]", "", printed))
    return "‰" if unit[:1] in {"p", "P"} else _UNITS.get(unit, unit)


def _word(word: str, start: int, following: str, previous: Token | None) -> Iterator[Token]:
    known, end, lower = vocabulary(), start + len(word), word.lower()
    after_number = previous is not None and previous.kind == "number"
    if word in _FOREIGN_FUNCTIONS:
        yield Token("other", word, start, end)
    elif lower in _FUNCTIONS and re.match(r" ?[({\[]| cases", following):
        yield Token("function", lower, start, end)
    elif word == "m" and after_number:
        yield Token("unit", word, start, end)
    elif len(word) == 1 or word in known.glued:
        yield Token("symbol", known.glued.get(word, word), start, end)
    elif lower.rstrip("ens").endswith("fach") and (count := lower.partition("fach")[0]):
        yield Token("word", count, start, start + len(count))
        yield Token("word", "fach", start + len(count), end)
    elif lower.endswith(known.suffixes):  # Dickentoleranz
        yield Token("words", "foreign", start, end)
    elif lower.endswith("mal") and (stem(lower[:-3]),) in known.phrases:  # dreimal
        yield Token("word", lower[:-3], start, end - 3)
        yield Token("word", "mal", end - 3, end)
    else:
        prefix = next((each for each in known.prefixes if lower.startswith(each)), "")
        if prefix and stem(lower) not in known.longest and len(lower) >= len(prefix) + 3:
            yield Token("word", prefix, start, start + len(prefix))
            start, lower = start + len(prefix), lower.removeprefix(prefix)
        yield Token("word", lower, start, end)


def _phrases(tokens: list[Token]) -> Iterator[Token]:
    known, at = vocabulary(), 0
    while at < len(tokens):
        token, count = tokens[at], 1
        if token.kind == "word":
            for length in range(known.longest.get(stem(token.name), 0), 0, -1):
                words = tokens[at : at + length]
                if meaning := known.phrases.get(tuple(stem(word.name) for word in words)):
                    token, count = Token(*meaning, token.start, words[-1].end), len(words)
                    break
        if token.kind == "comparatives":
            quantity, word = token.name.split("_")
            yield token._replace(kind="quantities", name=quantity)
            token = token._replace(kind="words", name=word)
        yield token
        at += count
