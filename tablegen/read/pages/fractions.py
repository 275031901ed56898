"""Built-up fractions, spelt as they are typed: 3⅛ is "3 1/8" however it was set."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Generic, Protocol, TypeVar

from tablegen.read.pages.content import Glyph
from tablegen.read.raw import Box

# Em. A numerator's baseline lies above its denominator's by at least the first, and at most the second.
LIFTED, LIFT_REACH = 0.12, 0.9
# Em. The parts of a fraction stand this close together, and a whole number within the second.
TOUCHING, WHOLE_GAP = 0.2, 0.5
# Em. A font's own denominators keep the size of its figures, and are narrower than this.
NARROW = 0.42
# Numerator and denominator differ in size by less than this factor.
ALIKE = 1.2
# Em. The baselines of a stacked fraction are less than this apart, and more of its line is within the second.
STACKED, LINE_REACH = 1.7, 20.0
# Points. Print is filed in squares of this side, so that each piece is compared with its neighbours only.
SQUARE = 24

_SLASHES = frozenset("/⁄∕")
_DENOMINATORS = frozenset(map(str, (2, 3, 4, 5, 6, 8, 10, 12, 16, 32, 64)))
_READY_MADE = re.compile(r"[¼-¾⅐-⅞]|[⁰¹²³⁴-⁹]+[/⁄∕][₀-₉]+|\u2064\d+/\d+")


class Printed(Protocol):
    @property
    def baseline(self) -> float: ...
    @property
    def x0(self) -> float: ...
    @property
    def x1(self) -> float: ...
    @property
    def text(self) -> str: ...
    @property
    def size(self) -> float: ...


Piece = TypeVar("Piece", bound=Printed)
Strokes = Callable[[], list[Box]]  # asked for only where two figures are stacked, which is rare


class Neighbours(Generic[Piece]):
    """Pieces of print by their place on the page."""

    def __init__(self, pieces: Iterable[Piece]) -> None:
        self.squares: dict[tuple[float, float], list[Piece]] = defaultdict(list)
        for piece in pieces:
            self.squares[piece.baseline // SQUARE, piece.x0 // SQUARE].append(piece)

    def near(self, centre: Printed, across: float, down: float) -> list[Piece]:
        """Those that begin within these distances of where `centre` begins."""
        x, y = centre.x0, centre.baseline
        return [
            piece
            for row in range(int((y - down) // SQUARE), int((y + down) // SQUARE) + 1)
            for column in range(int((x - across) // SQUARE), int((x + across) // SQUARE) + 1)
            for piece in self.squares.get((row, column), ())
            if abs(piece.baseline - y) < down and abs(piece.x0 - x) < across
        ]


def spelt(text: str) -> str:
    """The text with plain figures in its fractions, and a space between them and their whole numbers."""

    def plain(match: re.Match[str]) -> str:
        fraction = re.sub("[⁄∕]", "/", unicodedata.normalize("NFKC", match[0]).lstrip("\u2064"))
        return " " + fraction if text[: match.start()][-1:].isdecimal() else fraction

    return _READY_MADE.sub(plain, text).replace("⁄", "/")


def with_slashed_fractions(lines: list[list[Glyph]]) -> list[Glyph]:
    """The glyphs, with one for each raised numerator, slash and small denominator. Empty if none is."""
    slashes = [
        glyph
        for line in lines
        for n, glyph in enumerate(line)
        # A plain slash that follows straight on its line's last glyph leaves no room for a numerator.
        if glyph.text in _SLASHES
        and not (
            n
            and glyph.text == "/"
            and glyph.baseline == line[n - 1].baseline
            and glyph.x0 - line[n - 1].x1 < 0.1
        )
    ]
    if not slashes:
        return []
    glyphs = list(chain(*lines))
    figures = Neighbours(glyph for glyph in glyphs if glyph.text.isdecimal())
    built, used = [], set()
    for slash in slashes:
        near = figures.near(slash, 3 * slash.size, slash.size)
        if len(near) > 1 and (parts := _parts(slash, near)):
            built.append(_fraction(slash, *parts, near))
            used.update([slash, *parts[0], *parts[1]])
    return [glyph for glyph in glyphs if glyph not in used] + built if built else []


def _parts(slash: Glyph, near: list[Glyph]) -> tuple[list[Glyph], list[Glyph]] | None:
    middle, reach = slash.x0 + slash.x1, TOUCHING * slash.size
    before = [g for g in near if g.x0 + g.x1 < middle and g.x1 > slash.x0 - reach]
    after = [g for g in near if g.x0 + g.x1 > middle and g.x0 < slash.x1 + reach]
    for lower in sorted(after, key=lambda glyph: glyph.x0):
        for upper in sorted(before, key=lambda glyph: -glyph.x1):
            # In 8.2²/9.1 the raised figure is a footnote mark, for the next one is not small.
            is_small = lower.size < ALIKE * upper.size or lower.x1 - lower.x0 < NARROW * lower.size
            if (
                is_small
                and LIFTED < (lower.baseline - upper.baseline) / slash.size < LIFT_REACH
                and upper.baseline <= slash.baseline < lower.baseline + reach
                and lower.baseline < slash.baseline + LIFT_REACH / 2 * slash.size
            ):
                return _run(upper, near, -1), _run(lower, near, 1)
    return None


def _run(first: Glyph, near: list[Glyph], side: int) -> list[Glyph]:
    """The figures that go on from the first in its size and level, to the left (-1) or right (1)."""
    run, slack = [first], TOUCHING * first.size
    for glyph in sorted(near, key=lambda glyph: glyph.x0 * side):
        gap = glyph.x0 - run[-1].x1 if side > 0 else run[-1].x0 - glyph.x1
        if glyph.size == first.size and abs(glyph.baseline - first.baseline) < slack / 2 and abs(gap) < slack:
            run.append(glyph)
    return run[::side]


def _fraction(slash: Glyph, upper: list[Glyph], lower: list[Glyph], near: list[Glyph]) -> Glyph:
    """It takes the size and baseline of its whole number, and so becomes a part of that word."""
    x0, size = upper[0].x0, slash.size
    wholes = [
        glyph
        for glyph in near
        if -TOUCHING < (x0 - glyph.x1) / glyph.size < WHOLE_GAP
        and upper[0].baseline < glyph.baseline < lower[0].baseline + TOUCHING * size
        and glyph.x0 < x0
    ]
    like = max(wholes, key=lambda glyph: glyph.x1, default=slash)
    # Unicode's invisible plus keeps the numerator apart from the whole number until the word is spelt.
    text = "\u2064" + "".join(g.text for g in upper) + "/" + "".join(g.text for g in lower)
    return like._replace(x0=x0, x1=lower[-1].x1, text=text)


def stacked_fractions(words: list[Piece], strokes: Strokes) -> Iterator[tuple[Piece, Piece, Piece]]:
    """Numerator, denominator, and a word of the line that they straddle."""
    lowers = [word for word in words if word.text in _DENOMINATORS]
    if not lowers:
        return
    uppers = Neighbours(word for word in words if len(word.text) < 3 and word.text.isdecimal())
    everything = None
    for lower in lowers:
        for upper in uppers.near(lower, lower.size, STACKED * lower.size):
            if _is_over(upper, lower):
                everything = everything or Neighbours(words)
                near = everything.near(lower, LINE_REACH * lower.size, STACKED * lower.size)
                if host := _host(upper, lower, near, strokes):
                    yield upper, lower, host


def _is_over(upper: Printed, lower: Printed) -> bool:
    return (
        lower.baseline - upper.baseline > lower.size / 2
        and upper.size == lower.size
        and abs(upper.x0 + upper.x1 - lower.x0 - lower.x1) < 2 * TOUCHING * lower.size
        and 0 < int(upper.text) < int(lower.text)
    )


def _host(upper: Piece, lower: Piece, near: list[Piece], strokes: Strokes) -> Piece | None:
    """Two rows of a table may straddle their label too, but do not touch it, and are not smaller."""
    size = lower.size

    def gap(word: Piece) -> float:
        return max(lower.x0 - word.x1, word.x0 - lower.x1)

    level = [w for w in near if upper.baseline + LIFTED * size < w.baseline < lower.baseline - LIFTED * size]
    host = min(level, key=gap, default=None)
    if host is None:
        return None
    is_small, touches = host.size > ALIKE * size, gap(host) < WHOLE_GAP * host.size
    is_barred = (is_small or touches) and any(
        upper.baseline < top < lower.baseline - size / 2 and abs(x0 - lower.x0) + abs(x1 - lower.x1) < size
        for x0, top, x1, _ in strokes()
    )
    return host if is_barred or (is_small and touches and host.text.isdecimal()) else None
