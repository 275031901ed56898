"""What a heading or caption says: a dimension, a quantity, a unit. The words are in labels.toml."""

import re
import tomllib
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from tablegen.read.notation import tidy

SIZES = ("width", "length", "across", "along", "diameter", "size", "section")
# Dimensions whose values are no numbers.
WORDED = ("variant", "layout", "axes", "state", "unit", "conditions", "concept")
NUMBER = r"\d{1,6}(?:[.,]\d{1,4})?"

# Longer text is a paragraph, whatever words it holds.
_LONGEST_LABEL = 300
# The share of a word's letters that OCR must have got right.
_NEARLY = 0.75
_LATEX = {
    "sigma": "σ",
    "alpha": "α",
    "varepsilon": "ε",
    "epsilon": "ε",
    "le": "≤",
    "leq": "≤",
    "ge": "≥",
    "geq": "≥",
}
# Converters and OCR put Greek and Cyrillic capitals for the Latin ones that they resemble.
_PLAIN = str.maketrans("ΝΜΤΕАВЕМНТаеäöüÄÖÜ∝ɑ⩽", "NMTEABEMHTaeaouAOUαα≤", "$\\{}_^*")
_RAISED = re.compile(r"(?<=\d)⁽?[⁰¹²³⁴-⁹₀-₉①-⑳]+⁾?")
# These units say which quantity a column holds.
_TELLING = {
    "N/mm²": "sigma_Rd",
    "MPa": "sigma_Rd",
    "kN/m": "F_Rd",
    "‰": "alpha",
    "mrad": "alpha",
    "rad": "alpha",
}
_BRACKETED = re.compile(r"\[([^\[\]]{1,16})\]|\(([^()]{1,16})\)")
_UNIT_SUFFIX = re.compile(r"_(mm|mpa|n_mm2|kn_m|permille)$", re.IGNORECASE)
_TRAILING = re.compile(r"(?:\bin |[ ,/] ?|^)((?:per )?[^\s,]+)$|\bin ((?:per )?[^\s,;:]+)")


@dataclass(frozen=True, slots=True, eq=False)
class Sense:
    """What a text says."""

    dimensions: tuple[str, ...] = ()  # named without a value, in the text's order
    quantities: tuple[str, ...] = ()
    units: tuple[tuple[str, str], ...] = ()  # each as a name in labels.toml's [unit], and as written
    thicknesses: tuple[float, ...] = ()  # mm
    stated: tuple[tuple[str, float], ...] = ()  # other inputs with their value: sizes in mm, a rotation in ‰
    concept: str | None = None
    hints: tuple[str, ...] = ()  # declared names that it may mean, and does not settle
    variants: tuple[str, ...] = ()
    strip: bool = False
    value: bool = False
    other: bool = False
    foreign: bool = False
    aside: bool = False
    characteristic: bool = False
    suggested: tuple[str, ...] = ()  # by its unit alone, beside words that we do not know
    is_unit: bool = False  # and nothing else

    @property
    def quantity(self) -> str | None:
        return self.quantities[0] if len(self.quantities) == 1 else None

    @property
    def tells(self) -> bool:
        """Whether it says what a column holds."""
        return bool(self.dimensions or self.quantities or self.value or self.other)

    @property
    def names_size(self) -> bool:
        return any(dimension in SIZES for dimension in self.dimensions)


def scale(name: str, unit: str) -> float | None:
    """What turns an input in this unit into mm or ‰. None if it is no unit of that input."""
    return ({"‰": 1, "mrad": 1, "rad": 1000, "%": 10} if name == "rotation" else {"mm": 1, "cm": 10}).get(
        unit
    )


def words(section: str, name: str) -> str:
    """One entry of labels.toml as a regular expression."""
    return f"(?:{'|'.join(_vocabulary()[section][name])})"


def plain(text: str) -> str:
    """The text as labels.toml expects it, except for letter case."""
    text = re.sub(r"\\([a-zA-Z]+)", lambda command: _LATEX.get(command[1], " "), text)
    return tidy(
        unicodedata.normalize("NFKC", _RAISED.sub("", text))
        .translate(_PLAIN)
        .replace("<=", "≤")
        .replace(">=", "≥")
    )


def respelt(word: str) -> str:
    """The telling word that OCR has nearly read, or else the word as it is."""
    from difflib import get_close_matches

    known = [other for other in _vocabulary()["scan"]["words"] if len(other) == len(word)]
    close = get_close_matches(word.lower(), known, 1, _NEARLY)
    return close[0] if close and close[0] != word.lower() else word


def to_float(number: str) -> float:
    """The value of text that matches NUMBER."""
    return float(number.replace(",", "."))


@lru_cache(maxsize=4096)
def unit_kind(text: str) -> str | None:
    """The name in labels.toml's [unit] of a unit as written."""
    written = plain(text).lower().replace(" ", "")
    return next((kind for kind in _vocabulary()["unit"] if _pattern("unit", kind).fullmatch(written)), None)


@lru_cache(maxsize=4096)
def label(text: str) -> Sense:
    """Everything that a heading or a caption line says."""
    if not text or len(text) > _LONGEST_LABEL:
        return Sense()
    cased = plain(_UNIT_SUFFIX.sub(lambda unit: f" [{unit[1].replace('_', '/')}]", text))
    lower = cased.lower()
    thicknesses, rest = _take_thicknesses(lower)
    # Names keep their underscores.
    variants = _variants(cased if "_" not in text else tidy(text), captioned=bool(thicknesses))
    if variants:
        rest = re.sub(r"\d ?%", "", rest)
    stated, rest = _take_stated(rest)
    units, rest = _take_units(rest)
    is_quantity = _named("symbol", rest) or _named("quantity", rest) or _has("load", rest)
    # "max." alone is the first line of a heading.
    is_greatest = _has("greatest", rest) and not is_quantity and " " in rest
    foreign = _has("foreign", rest)
    # The greatest of something unknown may be a design value, if it has the unit of one.
    may_be_ours = not foreign and any(kind in (*_TELLING, "kN") for kind, _ in units)
    is_limit = _has("limit", rest) or (is_greatest and not may_be_ours)
    other = _has("other", _pattern("quantity", "u").sub("", rest)) or (is_limit and not thicknesses)
    if is_quantity and not thicknesses and (leading := re.match(rf"({NUMBER}) ?mm\b", lower)):
        thicknesses = (to_float(leading[1]),)
    dimensions = _dimensions(rest)
    quantities = _quantities(rest, [kind for kind, _ in units], other, foreign)
    # A modulus is in N/mm² too, and a stiffness in kN/m.
    is_unknown = not (is_quantity or dimensions) and re.search(
        r"[^\W\d_]", _pattern("word", "plain").sub("", rest)
    )
    suggested = tuple(name for name in quantities if is_unknown and name != "alpha")
    return Sense(
        dimensions=dimensions,
        quantities=() if suggested else quantities,
        suggested=suggested,
        is_unit=bool(units) and not (rest.strip("-") or thicknesses or stated),
        units=units,
        thicknesses=thicknesses,
        stated=stated,
        concept=next((name for name in ("design", "permissible") if _has(name, rest)), None),
        variants=variants,
        strip=_has("strip", lower),
        value=_has("value", rest),
        other=other,
        foreign=foreign or bool(suggested),
        characteristic=_has("characteristic", rest) and "sigma_Rd" not in _named("symbol", rest),
        # "For t = 10 mm" alone is a caption.
        aside=_has("aside", lower) and not re.fullmatch(r"(?:for|fur) ?\w*:?", rest),
    )


@cache
def _vocabulary() -> dict[str, dict[str, list[str]]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def _pattern(section: str, name: str) -> re.Pattern[str]:
    return re.compile(words(section, name))


def _has(word: str, text: str) -> bool:
    return _pattern("word", word).search(text) is not None


def _named(section: str, text: str) -> list[str]:
    found = [
        (match.start(), name)
        for name in _vocabulary()[section]
        if (match := _pattern(section, name).search(text))
    ]
    return [name for _, name in sorted(found)]


@cache
def _thickness_pattern() -> re.Pattern[str]:
    listed = rf"{NUMBER}(?:(?: ?mm)?(?:, | ?[;/&–-] ?| {words('word', 'conjunction')} ){NUMBER})*"
    pair = rf"(?:{NUMBER}(?: ?mm)? {words('word', 'conjunction')} )?{NUMBER}"
    unit = r"(?:(?:\[mm\]|\(mm\)|in mm):? ?)?"
    word = rf"{words('dimension', 'thickness')}(?:es|n)?(?: {words('word', 'of_bearing')})?"
    named = rf"{word}:? ?{unit}(?:(?:te?|[dh]) ?{unit})?[=:]? ?"
    return re.compile(
        rf"(?:{named}|(?:\bte?|^h) ?{unit}[=:] ?|^t ?)({listed})(?![\d.,]*\d) ?(mm|c?m\b|in\b|\"|″)?"
        rf"|(?<![\d.,])({pair}) ?mm {words('word', 'thick')}\b(?![ :=t]*\d)"
    )


def _take_thicknesses(text: str) -> tuple[tuple[float, ...], str]:
    """The thicknesses that it states, in mm, and the text without them."""
    found = [
        round(to_float(number) * factor, 6)
        for match in _thickness_pattern().finditer(text)
        if (factor := scale("thickness", match[2] or "mm"))
        for number in re.findall(NUMBER, match[1] or match[3])
    ]
    return tuple(dict.fromkeys(found)), _thickness_pattern().sub("", text).strip()


@cache
def _stated_pattern(name: str) -> re.Pattern[str]:
    return re.compile(
        rf"{words('stated', name)} ?[=:]? ?(?<![a-z])({NUMBER})(?![\d.,]*\d| ?[x×·*/])"
        r" ?(%[o0]|[‰%°\"]|[a-z]{1,4}\b(?<!and)(?<!und))?"
    )


def _take_stated(text: str) -> tuple[tuple[tuple[str, float], ...], str]:
    """The inputs other than the thickness that the text gives one value, and the text without them."""
    stated = []
    for name in _vocabulary()["stated"] if re.search(r"\d", text) else ():
        found = _stated_pattern(name).findall(text)
        if len(found) == 1 and not (
            name == "rotation" and _has("allowed", text.partition(found[0][0])[0][-24:])
        ):
            number, unit = found[0]
            # 1.000 mm is a thousand.
            value = to_float(number if name == "rotation" else re.sub(r"[.,](?=\d{3}$)", "", number))
            if factor := scale(name, unit_kind(unit) or "") if unit else 1:
                stated.append((name, round(value * factor, 6)))
                text = _stated_pattern(name).sub("", text)
    return tuple(stated), text.strip()


def _variants(text: str, captioned: bool) -> tuple[str, ...]:
    named = re.finditer(rf"(?i)\b{words('word', 'variant')}(?::? |:)([^\W_](?:[\w.-]*\w)?)", text)
    # In a sentence, the word after "variant" is seldom a name. It is one where it ends a clause of its own.
    clauses = [text, *re.split(r" ?[,;(] ?|: |\)", text)]
    found = [m[1] for m in named if captioned or m[1][0].isdigit() or m[0] in clauses]
    if not found and "%" in text:
        strain = words("word", "strain")
        stated = re.findall(rf"(?i){strain}[^\d%]{{0,12}}({NUMBER}) ?%|({NUMBER}) ?% (?:\w+ )?{strain}", text)
        found = [f"{to_float(after or before):g}" for after, before in stated]
    return tuple(dict.fromkeys(found))


def _take_units(text: str) -> tuple[tuple[tuple[str, str], ...], str]:
    """The units in brackets, after "in" or at the end, and the text without them."""
    units = []

    def take(match: re.Match[str]) -> str:
        written = (match[1] or match[2]).strip()
        kind = unit_kind(written)
        # Square brackets hold a unit even if it is one that we do not know.
        if kind is None and match[0][0] == "[" and re.search(r"[a-z]", written):
            kind = "foreign"
        # Without brackets, "in" is the start of "in mm".
        if kind is None or (written == "in" and match.re is _TRAILING):
            return match[0]
        units.append((kind, written))
        return " "

    rest = _TRAILING.sub(take, tidy(_BRACKETED.sub(take, text)))
    return tuple(units), tidy(rest)


def _dimensions(text: str) -> tuple[str, ...]:
    parts = [part.strip(" :→↓") for part in re.split(r"[/|×]| x |= ?\d.*", text)]
    if len(parts) == 1 and re.fullmatch(r"[abtw]1?[ →↓]*[abtl]1?[ →↓]*|l[ →↓]*[bw][ →↓]*", text):
        parts = re.findall(r"[abtlw]1?", text)
    if text == "n/a":
        return ()
    if len(parts) > 1:  # as in "dimensions a × b × t"
        parts[0] = re.sub(
            rf"^.*(?:{words('dimension', 'size')}|{words('dimension', 'section')})\w* (?=\w$)", "", parts[0]
        )
        # After a side, d stands for Dicke.
        parts = [
            {"d": "t" if at and parts[0] != "t" else "ø", "h": "t"}.get(part, part)
            for at, part in enumerate(parts)
        ]
        if "l" in parts:  # B stands for Breite
            parts = ["w" if part == "b" else part for part in parts]
    found = list(dict.fromkeys(name for part in parts for name in _named("dimension", part)))
    found = [name for name in found if name not in ("size", "section")] or found[-1:]
    # A corner names the rows first, unless its arrows say otherwise.
    return tuple(reversed(found) if 0 <= text.find("→") < text.find("↓") else found)


def _quantities(text: str, units: list[str], other: bool, foreign: bool) -> tuple[str, ...]:
    by_unit = [_TELLING[unit] for unit in units if unit in _TELLING]
    by_word = _named("quantity", text)
    # Much else is given in ‰: a slope, a strain.
    if "alpha" not in by_word and re.search(r"[^\W\d_]{4}", _pattern("word", "angle").sub("", text)):
        by_unit = [name for name in by_unit if name != "alpha"]
    # A capacity is a stress unless its unit is that of a force.
    if (
        ("sigma_Rd" in by_word or _has("load", text))
        and "sigma_Rd" not in by_unit
        and {"kN", "kN/m"} & {*units}
    ):
        by_word, by_unit = ["F_Rd", *(name for name in by_word if name != "sigma_Rd")], ["F_Rd", *by_unit]
    if by_symbol := _named("symbol", text):
        return tuple(by_symbol)
    if foreign or other:
        return tuple(
            name for name in by_word if (name == "u" and not other) or (name in by_unit and not foreign)
        )
    return tuple(dict.fromkeys([*by_unit, *(name for name in by_word if name == "u" or not by_unit)]))
