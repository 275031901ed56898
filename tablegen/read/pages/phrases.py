"""Words to phrases: what belongs in one cell on one line, with its subscripts and footnote marks."""

import re
from bisect import bisect
from collections import defaultdict
from dataclasses import replace
from operator import attrgetter
from statistics import median

from tablegen.read.notation import FOOTNOTE_MARK, is_dash
from tablegen.read.pages.content import overlap
from tablegen.read.pages.fractions import Neighbours, Strokes, stacked_fractions
from tablegen.read.pages.rules import Ruling
from tablegen.read.pages.words import LEVEL, SPACE, STEP, UNEVEN, Text

# Em. A word space is narrower than this, and the gap between columns wider.
WORD_GAP = 0.5
# Em. After a unit, or before a number, a capital or "zul.", more than a word space parts two headings.
UNIT_GAP = 0.36
# Em. The word space of most fonts is narrower than this.
LINK_GAP = 0.32
# Em. The advance of every glyph of a typewriter font, and so of its space.
TYPEWRITER = 0.6
# Em. Between groups of three figures only a space this narrow is taken for a thousands separator.
THIN_SPACE = 0.24
# A script is at most this share of its word's size, and text on one line differs by less than the second.
SCRIPT, SAME_LINE = 0.9, 0.55
# Em. How far a script is raised or lowered at least, and at most.
RAISED, LOWERED, SCRIPT_REACH = 0.15, 0.06, 0.8
# A mark is smaller than its number times this; anything larger is the cap's number.
LARGEST_MARK = 1.25
# Em. A script stands this close to its word.
SCRIPT_GAP = 0.35
# Em. Words that share more than this are printed over each other.
COLLISION = 0.3
# Em. The rows above and below a number lie within this distance.
NEIGHBOURS = 4.0
# Pale words this many times the size of the page's text are a watermark.
WATERMARK = 2.5
# Points. Phrases are filed in strips of this height, so that each is compared with its neighbours only.
STRIP = 8

# For text in `_TYPED` signs. With their typeset forms in it, the pattern takes ten times as long to compile.
_NUMBER = r"[-+±]?[.,]?\d(?:[\d.,' ]*\d)?"
_FRACTION = r"(?:\d+[- ])?\d+/\d+"
_INCHES = rf"(?:{_FRACTION}|{_NUMBER}) ?(?:\"|'')"
_MEASURE = rf"(?:{_NUMBER} ?'(?: ?-? ?{_INCHES})?|{_INCHES}|{_FRACTION}|{_NUMBER})"
_VALUE = re.compile(
    rf"[<>~(\[]? ?{_MEASURE}(?: ?[-/] ?{_MEASURE})?(?: ?(?:mm|cm|%|kN(?:/m)?|N/mm[²2]|MPa))?[)\]]?"
    r"|-{1,3}|\*|n\.? ?/?a\.?|N/A"
)
_TYPED = str.maketrans("‐‑‒–—―−’′”″≤≥≈‰\ufffd", "-------''\"\"<>~%0")
_ENDS_IN_NUMBER = re.compile(
    r"(?:^| )(?:[-+−–(<>≤≥]?[\d.,][-\d.,/'’′]*(?:(?<=\d)\)|[\"”″])?(?<![-.,/])|[-‐‑‒–—―−])$"
)
_BARE_NUMBER = re.compile(r"[-+−–(]?[\d.,]*\d\)?|[-‐‑‒–—―−]")
_LEADING_GROUPS = re.compile(r"(?<![\d.,])\d{1,3}(?: \d{3})*$")
_NEXT_GROUP = re.compile(r"\d{3}(?!\d)")
_TYPED_MARK = re.compile(rf"(?<=[\d\"”″'’′])({FOOTNOTE_MARK})$")
_MARK = re.compile(r"\(?(?:\d{1,2}|[a-zA-Z])(?:,\w)*\)?")
_RAISE = str.maketrans("0123456789()-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁻⁻")
_LOWER = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁾", "0123456789)")


def phrases(words: list[Text], ruling: Ruling, strokes: Strokes = list) -> list[Text]:
    """The phrases of words of one direction, without watermarks. A stroke may be a fraction bar."""
    for upper, lower, host in list(stacked_fractions(words, strokes)):
        fraction = replace(lower, text=f"{upper.text}/{lower.text}", baseline=host.baseline, size=host.size)
        words = [fraction if word is lower else word for word in words if word is not upper]
    dark = _joined([word for word in words if not word.pale], ruling)
    pale = _joined([word for word in words if word.pale], ruling)
    if dark and pale:
        pale = _without_watermarks(pale, dark)
    return dark + pale


def classified(phrase: Text) -> Text:
    """The phrase with a typed footnote mark set apart, and known as a value or not."""
    if not phrase.text[-1].isdecimal() and (mark := _TYPED_MARK.search(phrase.text)):
        phrase.text, phrase.mark = (
            phrase.text[: mark.start()],
            phrase.mark + mark[1].strip().translate(_LOWER),
        )
    phrase.value = _is_value(phrase.text)
    return phrase


def _is_value(text: str) -> bool:
    return _VALUE.fullmatch(text if text.isascii() else text.translate(_TYPED)) is not None


def _joined(words: list[Text], ruling: Ruling) -> list[Text]:
    found: list[Text] = []
    growing: dict[int, list[Text]] = defaultdict(list)
    grouped: dict[Text, list[Text]] = {}
    for word in sorted(words, key=attrgetter("x0")):
        x0, baseline, size = word.x0, word.baseline, word.size
        before = []
        for number in range(int((baseline - size) // STRIP), int((baseline + size) // STRIP) + 1):
            if strip := growing.get(number):
                growing[number] = strip = [phrase for phrase in strip if x0 - phrase.x1 < phrase.size]
                before += strip
        if len(before) > 1:
            before.sort(key=lambda phrase: abs(phrase.baseline - baseline))
        for phrase in before:
            if _extend(phrase, word, ruling, grouped):
                break
        else:
            found.append(word)
            growing[int(baseline // STRIP)].append(word)
    return [classified(phrase) for phrase in (_ungrouped(found, grouped) if grouped else found)]


def _extend(phrase: Text, word: Text, ruling: Ruling, grouped: dict[Text, list[Text]]) -> bool:
    """Add the word to the phrase if it belongs there."""
    ratio = word.size / phrase.size
    small, size = (word.size, phrase.size) if ratio < 1 else (phrase.size, word.size)
    gap, rise = (word.x0 - phrase.x1) / small, (phrase.baseline - word.baseline) / size
    if abs(rise) >= SCRIPT_REACH:
        return False
    # A subscript is tucked under an italic letter.
    if gap < 0 and gap < -COLLISION * (2 if phrase.text[-1].isalpha() and ratio < SCRIPT else 1):
        return _collide(phrase, word, rise)
    if gap > SPACE and ruling.parts(phrase.x1, word.x0, word.y):
        return False
    if rise and gap < SCRIPT_GAP and (_is_script(ratio, rise, gap) or _marks(word, phrase, rise)):
        _add_script(phrase, word, raised=rise > 0)
    elif (
        gap < SCRIPT_GAP
        and len(phrase.text) <= 2
        and rise < 0
        and (
            _is_script(1 / ratio, -rise, 1)
            or (gap <= SPACE and len(word.text) > 1 and _marks(phrase, word, -rise))
        )
    ):
        phrase.mark, phrase.text, phrase.baseline, phrase.size = (
            phrase.text,
            word.text,
            word.baseline,
            word.size,
        )
    elif abs(rise) > UNEVEN or min(ratio, 1 / ratio) < SAME_LINE:
        return False
    elif gap <= SPACE:
        is_mixed = "/" in word.text and phrase.text[-1].isdecimal() and re.match(_FRACTION, word.text)
        phrase.text += " " + word.text if is_mixed else word.text
        phrase.size = size
    elif not _add_word(phrase, word, gap, grouped):
        return False
    phrase.x1 = max(phrase.x1, word.x1)
    phrase.doubt = phrase.doubt or word.doubt
    return True


def _collide(phrase: Text, word: Text, rise: float) -> bool:
    """Drop a word that repeats the phrase, and doubt both if it is another. A large number is no cell."""
    if abs(rise) > 2 * STEP or min(word.size, phrase.size) < SAME_LINE * max(word.size, phrase.size):
        return False
    if word.text == phrase.text and word.x0 - phrase.x0 < COLLISION * word.size:
        return True
    phrase.doubt = word.doubt = "overlapping"
    return False


def _is_script(ratio: float, rise: float, gap: float) -> bool:
    if ratio > SCRIPT:  # raised without being made smaller
        return ratio < 1 / SCRIPT and gap <= SPACE and STEP < rise < SCRIPT_REACH
    return ratio > SAME_LINE**2 and (RAISED < rise < SCRIPT_REACH or LOWERED < -rise < SCRIPT_REACH / 1.5)


def _marks(mark: Text, number: Text, rise: float) -> bool:
    """Whether a few characters are raised beside a number: by however little, and whatever their size."""
    return (
        LEVEL < rise < SCRIPT_REACH
        and number.text[-1].isdecimal()
        and mark.size < LARGEST_MARK * number.size
        and _MARK.fullmatch(mark.text) is not None
    )


def _add_script(phrase: Text, script: Text, *, raised: bool) -> None:
    if _ENDS_IN_NUMBER.search(phrase.text):
        phrase.mark += script.text
    else:
        phrase.text += script.text.translate(_RAISE) if raised else script.text


def _add_word(phrase: Text, word: Text, gap: float, grouped: dict[Text, list[Text]]) -> bool:
    if gap > UNIT_GAP:
        is_ended = phrase.text[-1] in "])" or (phrase.text[-1].isalpha() and _begins_heading(word.text))
        typewritten = all(
            abs((t.x1 - t.x0) / len(t.text) / t.size - TYPEWRITER) < 0.01 for t in (phrase, word)
        )
        if gap > (TYPEWRITER + SPACE if typewritten else UNIT_GAP if is_ended else WORD_GAP):
            return False
    # A dash that is only a word space away joins a range, or feet and inches.
    is_link = gap < LINK_GAP and word.text in "-–−" and not is_dash(phrase.text)
    if (
        not word.text[-1].isalpha()
        and not is_link
        and _BARE_NUMBER.fullmatch(word.text)
        and _is_value(phrase.text)
    ):
        if phrase.size != word.size or not _continues_number(phrase.text, word.text, gap):
            return False
        grouped.setdefault(phrase, [replace(phrase)]).append(word)
    phrase.text += " " + word.text
    return True


def _begins_heading(word: str) -> bool:
    return word.isdecimal() or word[0].isupper() or (len(word) == 4 and word.endswith("."))


def _continues_number(start: str, rest: str, gap: float) -> bool:
    """Whether a space is a thousands separator. "100 110" is two sizes unless the space is a thin one."""
    groups = _LEADING_GROUPS.search(start)
    return bool(groups and _NEXT_GROUP.match(rest) and (len(groups[0]) != 3 or gap < THIN_SPACE))


def _ungrouped(found: list[Text], grouped: dict[Text, list[Text]]) -> list[Text]:
    """Take "90 100" apart again where a row nearby has one number under each half."""
    numbers = [phrase for phrase in found if _BARE_NUMBER.fullmatch(phrase.text)]
    filed = Neighbours(numbers)

    def is_two_columns(first: Text, second: Text) -> bool:
        near = filed.near(first, second.x1 - first.x0 + NEIGHBOURS * first.size, NEIGHBOURS * first.size)
        left = [other for other in near if first.x0 < other.x1 < second.x0]
        right = [other for other in near if first.x1 < other.x0 < second.x1]
        return any(abs(a.baseline - b.baseline) < UNEVEN * a.size for a in left for b in right)

    apart = {phrase: parts for phrase, parts in grouped.items() if is_two_columns(*parts[:2])}
    return [part for phrase in found for part in apart.get(phrase, [phrase])]


def _without_watermarks(pale: list[Text], dark: list[Text]) -> list[Text]:
    """Pale text is a watermark if it lies across dark text, or is huge and no number."""
    usual = median(phrase.size for phrase in dark)
    dark = sorted(dark, key=attrgetter("baseline"))
    baselines = [phrase.baseline for phrase in dark]

    def is_watermark(phrase: Text) -> bool:
        if phrase.size > WATERMARK * usual and not phrase.value:
            return True
        margin = STEP * phrase.size
        x0, top, x1, bottom = box = phrase.box
        core = box._replace(x0=x0 + margin / 2, top=top + margin, x1=x1 - margin / 2, bottom=bottom - margin)
        near = dark[bisect(baselines, top) : bisect(baselines, bottom + phrase.size)]
        return any(overlap(core, other.box) for other in near)

    # A rule may cut a watermark in two, and leave its year standing alone.
    found = [phrase for phrase in pale if is_watermark(phrase)]
    large = {(round(phrase.baseline), phrase.size) for phrase in found if phrase.size > WATERMARK * usual}
    return [p for p in pale if p not in found and (round(p.baseline), p.size) not in large]
