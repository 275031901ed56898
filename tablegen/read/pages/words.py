"""Glyphs to words, by position alone: the order in the file means nothing."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise
from operator import attrgetter, itemgetter
from typing import TypeVar

from tablegen.read.pages.content import UNMAPPED, Glyph
from tablegen.read.pages.fractions import spelt, with_slashed_fractions
from tablegen.read.raw import Box

# Em. How far figures reach above the baseline, and commas below it.
ASCENT, DESCENT = 0.75, 0.2
# Em. Baselines of one line differ by less than this from their neighbour's, and by less than twice it in all.
UNEVEN = 0.33
# Em. Within a word baselines differ by less than the first, and next to a figure by less than the second.
STEP, LEVEL = 0.22, 0.08
# Em. Wider than any kerning, and narrower than a thin space.
SPACE = 0.125
# Em. Letter-spacing is seldom wider than this, and is even within the second.
TRACKING, EVEN = 0.6, 0.04
# The space around a letter-spaced word is wider than that within it by this factor.
WORD_SPACE = 1.5
# Em. Fake bold repeats a glyph within this distance; the narrowest letters advance further.
DOUBLED = 0.14
# Glyphs that share this much of the narrower one's advance are printed over each other.
COLLISION = 0.6

_MIDDLE = (ASCENT - DESCENT) / 2
_LEADER = re.compile(r"[.·]{4,}|…[.…]+")
_SHORT_LEADER = re.compile(r"[.·]{2,}|…[.…]*")
_SPACED = re.compile(r"[-−–]?\d[\d.,]*\d|[^\W\d]{4,}")
_TYPED_RULE = re.compile(r"[-–—_=+|─-╿]{4,}|[|─-╿]+")


@dataclass(slots=True, eq=False)
class Text:
    """A word, or a phrase of words that belong in one cell."""

    baseline: float
    x0: float
    x1: float
    text: str
    size: float
    pale: bool = False
    doubt: str | None = None
    mark: str = ""
    value: bool = False  # a number, or a dash that stands for one
    turned: Box | None = None  # its box, if it runs in another direction than the table
    source: "Text | None" = None  # the same phrase in its own frame, if it is turned

    @property
    def x(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def y(self) -> float:
        return self.baseline - self.size * _MIDDLE

    @property
    def box(self) -> Box:
        size = self.size
        return self.turned or Box(
            self.x0, self.baseline - ASCENT * size, self.x1, self.baseline + DESCENT * size
        )


Placed = TypeVar("Placed", Glyph, Text)


def lines(items: list[Placed]) -> list[list[Placed]]:
    """Items that share a baseline, from the top down and each line from the left."""
    ordered = sorted(items, key=attrgetter("baseline"))
    cuts: list[int] = [
        n for n, (a, b) in enumerate(pairwise(ordered), 1) if b.baseline - a.baseline > UNEVEN * a.size
    ]
    runs = [ordered[start:stop] for start, stop in pairwise([0, *cuts, len(ordered)]) if stop]
    return [sorted(line, key=attrgetter("x0")) for run in runs for line in _unchained(run)]


def _unchained(run: list[Placed]) -> Iterator[list[Placed]]:
    """Columns of text with staggered baselines chain many lines together; part them at the widest steps."""
    pending = [run]
    while pending:
        part = pending.pop()
        if part[-1].baseline - part[0].baseline <= 2 * UNEVEN * part[0].size:
            yield part
        else:
            cut = max(range(1, len(part)), key=lambda n: part[n].baseline - part[n - 1].baseline)
            pending += part[cut:], part[:cut]


def words(glyphs: list[Glyph]) -> list[Text]:
    """The words of glyphs that run in one direction, without dot leaders and rules typed as dashes."""
    rows = _styled_lines(glyphs)
    if built := with_slashed_fractions(rows):
        rows = _styled_lines(built)
    if any(_LEADER.search(_letters(line)) for line in rows):
        rows = [_without_leaders(line) for line in rows]
    split = [_split(line) for line in rows]
    widest = max([TRACKING, *(gap + EVEN for line in split for gap in _spaced_decimals(line))])
    found = [w for line in split for w in _unspaced(line, widest)]
    found = [word for word in found if word.text[0].isalnum() or not _TYPED_RULE.fullmatch(word.text)]
    for word in found:
        if not word.text.isascii():
            word.text = spelt(word.text)
            if UNMAPPED in word.text:
                word.doubt = "unmapped"
    return found


def _styled_lines(glyphs: list[Glyph]) -> list[list[Glyph]]:
    """The lines of each size of print. Glyphs with one baseline are sorted into them together."""
    level: dict[tuple[float, bool, float], list[Glyph]] = defaultdict(list)
    for glyph in glyphs:
        level[glyph.size, glyph.pale, glyph.baseline].append(glyph)
    styles = defaultdict(list)
    for key, run in level.items():
        styles[key[:2]].append(run[0])
    return [
        _undoubled(sorted(chain(*(level[g.size, g.pale, g.baseline] for g in line)), key=attrgetter("x0")))
        for style in styles.values()
        for line in lines(style)
    ]


def _letters(line: list[Glyph]) -> str:
    return "".join(map(itemgetter(3), line))


def _undoubled(line: list[Glyph]) -> list[Glyph]:
    reach = DOUBLED * line[0].size
    return line[:1] + [new for old, new in pairwise(line) if new.x0 - old.x0 > reach or new.text != old.text]


def _without_leaders(line: list[Glyph]) -> list[Glyph]:
    letters = "".join(glyph.text[0] for glyph in line)
    dots = {n for match in _SHORT_LEADER.finditer(letters) for n in range(*match.span())}
    return [glyph for n, glyph in enumerate(line) if n not in dots]


def _split(line: list[Glyph]) -> list[Text]:
    found: list[Text] = []
    word, width = None, 0.0
    for baseline, x0, x1, text, size, _, pale in line:
        if (
            word is None
            or x0 - word.x1 > SPACE * size
            or (baseline != word.baseline and _steps(word, baseline, text))
        ):
            word = Text(baseline, x0, x1, text, size, pale)
            found.append(word)
        else:
            shared = word.x1 - x0
            # Accents and italic letters overhang; figures never do.
            if (
                shared > 0.1
                and shared > COLLISION * min(width, x1 - x0)
                and _has_figure(word.text[-1] + text)
            ):
                word.doubt = "overlapping"
            word.text += text
            if x1 > word.x1:
                word.x1 = x1
        width = x1 - x0
    return found


def _steps(word: Text, baseline: float, text: str) -> bool:
    limit = LEVEL if word.text[-1].isdecimal() and text.isalnum() else STEP
    return abs(baseline - word.baseline) > limit * word.size


def _spaced_decimals(line: list[Text]) -> Iterator[float]:
    """Em. The gaps around decimal marks that stand alone between figures, which only letter-spacing does."""
    for n in range(1, len(line) - 1):
        if line[n].text in ".," and (line[n - 1].text + line[n + 1].text).isdecimal():
            before, mark, after = line[n - 1 : n + 2]
            if len(before.text + after.text) == 2 and _is_even([before, mark, after], 2 * TRACKING):
                yield (after.x0 - mark.x1) / mark.size


def _unspaced(line: list[Text], widest: float) -> list[Text]:
    """The words, with those that are letter-spaced put together again."""
    found, start = [], 0
    while start < len(line):
        word, stop = line[start], start + 1
        if len(word.text) == 1:
            while stop < len(line) and len(line[stop].text) == 1 and _is_even(line[start : stop + 1], widest):
                stop += 1
        if stop - start > 1 and _is_spaced(line, start, stop):
            word.text, word.x1 = "".join(letter.text for letter in line[start:stop]), line[stop - 1].x1
            start = stop
        else:
            start += 1
        found.append(word)
    return found


def _is_even(run: list[Text], widest: float) -> bool:
    first, last, size = run[1].x0 - run[0].x1, run[-1].x0 - run[-2].x1, run[0].size
    is_level = abs(run[-1].baseline - run[0].baseline) < LEVEL * size
    return is_level and first < widest * size and abs(last - first) < EVEN * size


def _is_spaced(line: list[Text], start: int, stop: int) -> bool:
    """Whether single characters make a number or a word, and are not just set a word space apart."""
    wider = WORD_SPACE * (line[start + 1].x0 - line[start].x1)
    ends = [line[n].x0 - line[n - 1].x1 for n in (start, stop) if 0 < n < len(line)]
    text = "".join(letter.text for letter in line[start:stop])
    return all(gap > wider for gap in ends) and _SPACED.fullmatch(text) is not None


def _has_figure(text: str) -> bool:
    return any(letter.isdigit() for letter in text)
