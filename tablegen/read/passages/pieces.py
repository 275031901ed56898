"""Pieces of print on a page, and the lines that they form, with their subscripts and powers."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import attrgetter

from tablegen.read.pages.content import holds
from tablegen.read.pages.rules import Ruling
from tablegen.read.pages.words import ASCENT, DESCENT, DOUBLED, SPACE
from tablegen.read.passages.passage import UNKNOWN
from tablegen.read.passages.spelling import RELATION, script, spelt
from tablegen.read.raw import Box

# Em. Fraction bars, and the middles of brackets and of signs, stand this far above the baseline.
AXIS = 0.27
# Em. A wider gap may part two cells, or two columns of text.
WIDE = 0.8
# Em. Baselines of one line differ by less, even where a formula is set in as an object.
LEVEL = 0.3
# A script is at most this share of its base's size.
SMALLER = 0.88
# Em. The least rise of a power and drop of a subscript (Word hardly lowers one), and the most that either
# stands clear of its base.
RAISED, LOWERED, CLEAR = 0.16, 0.02, 0.45
# Em. The widest gap before a script or within it.
SCRIPT_GAP = 0.45
# Em. Print that is this near a line's level, and no part of it, may be the half of a fraction.
ASKEW = 0.8
# Em. Figures with a narrower gap between them are one number, however it is letter-spaced.
FIGURE_GAP = 0.15
# Em. A subscript that is tucked under an italic letter leaves only this much of a gap after it.
TUCKED = 0.04
# Points. Lines are filed in strips of this height.
STRIP = 12
# Scripts of scripts go no deeper.
DEEPEST = 4
# Em. Narrower than the space between words, and wider than that after a comma in a formula.
THIN = 0.185

_THIN = "\N{THIN SPACE}"
# Two runs of figures around a comma. Three are a list, as are two thicknesses.
_SPACED_NUMBER = re.compile(
    rf"(?<![\d.,])(?<!\d,{_THIN})\d+{_THIN}?,{_THIN}?(\d+)(?![\d.]|{_THIN}?,{_THIN}?\d)"
)


@dataclass(slots=True, eq=False)
class Piece:
    """A glyph, a word, or a part of a formula that has been rebuilt."""

    text: str
    x0: float
    x1: float
    baseline: float
    size: float
    top: float
    bottom: float
    built: bool = False  # or a tall sign: top and bottom are those of its ink
    is_fraction: bool = False  # which has no scripts, unless it is in brackets

    @classmethod
    def plain(cls, text: str, x0: float, x1: float, baseline: float, size: float) -> "Piece":
        return cls(text, x0, x1, baseline, size, baseline - ASCENT * size, baseline + DESCENT * size)

    @property
    def x(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def axis(self) -> float:
        return self.baseline - AXIS * self.size

    @property
    def box(self) -> Box:
        return Box(self.x0, self.top, self.x1, self.bottom)


@dataclass(slots=True, eq=False)
class Line(Piece):
    """Pieces that follow one another without a wide gap. Each character of its text has a box."""

    boxes: list[Box | None] = field(default_factory=list)

    def holds(self, piece: Piece) -> bool:
        return any(box and holds(box, piece.x, piece.axis) for box in self.boxes)


@dataclass(slots=True, eq=False)
class _Base:
    piece: Piece
    x1: float
    lowered: list[Piece] = field(default_factory=list)
    raised: list[Piece] = field(default_factory=list)
    doubted: bool = False

    def scripts_for(self, word: Piece) -> list[Piece] | None:
        """The subscript or the power that the word goes on with, if it is part of one."""
        base, em = self.piece, self.piece.size
        gap, rise = word.x0 - self.x1, base.baseline - word.baseline
        if gap > SCRIPT_GAP * em or word.x0 < base.x or base.is_fraction:
            return None
        for scripts in (self.lowered, self.raised):
            if scripts and word.size <= SMALLER * scripts[0].size and _is_beside(scripts[-1], word):
                return scripts
        # A word processor can raise figures without making them smaller, and the smallest print stays so.
        is_shifted = (
            gap < SPACE * em and abs(rise) > RAISED * em and word.text[0].isalnum() and not word.built
        )
        if word.size > (em / SMALLER if is_shifted else SMALLER * em):
            return None
        if rise > RAISED * em and word.bottom > base.top - (CLEAR if base.built else 0) * em:
            return self.raised
        # Smaller print after a formula that is set in as an object may stand a little lower.
        drop = LOWERED if self.lowered or (gap < SPACE * em and base.text[-1].isalpha()) else RAISED
        return self.lowered if rise < -drop * em and word.baseline < base.bottom + CLEAR * em else None


def _is_beside(base: Piece, word: Piece) -> bool:
    return (
        abs(word.x0 - base.x1) < SCRIPT_GAP * base.size and abs(word.baseline - base.baseline) < base.size / 2
    )


def lines_of(
    pieces: Iterable[Piece], ruling: Ruling | None = None, *, wide: float = WIDE, depth: int = 0
) -> list[Line]:
    """The lines, from the top down. A plumb rule ends one, as a wide gap does."""
    runs: list[list[_Base]] = []
    strips: dict[int, list[list[_Base]]] = defaultdict(list)
    for word in sorted(_words(pieces), key=attrgetter("x0")):
        strip = strips[int(word.baseline // STRIP)]
        strip[:] = [run for run in strip if word.x0 - run[-1].x1 < wide * max(run[-1].piece.size, word.size)]
        near = strip
        if ruling and ruling.plumb:
            near = [run for run in strip if not ruling.parts(run[-1].piece.x, word.x, word.axis)]
        run = _taken(word, near)
        if run is None:
            runs.append(run := [_Base(word, word.x1)])
        if run[-1].piece is word:
            reach = word.size / 2
            for number in range(int((word.top - reach) // STRIP), int((word.bottom + reach) // STRIP) + 1):
                if not any(other is run for other in strips[number]):
                    strips[number].append(run)
    return sorted((_line(run, depth) for run in runs), key=attrgetter("baseline", "x0"))


def _taken(word: Piece, near: list[list[_Base]]) -> list[_Base] | None:
    """Add the word to the run that it goes on with."""
    near = sorted(near, key=lambda run: abs(run[-1].piece.axis - word.axis)) if len(near) > 1 else near
    for run in near:
        last = run[-1]
        if (scripts := last.scripts_for(word)) is not None:
            scripts.append(word)
            last.x1 = max(last.x1, word.x1)
            return run
        if _are_level(last.piece, word):
            run.append(_Base(word, word.x1, doubted=word.x0 < last.piece.x1 - word.size / 2))
            return run
    for run in near:
        last = run[-1]
        if abs(last.piece.axis - word.axis) < ASKEW * last.piece.size and word.x0 > last.piece.x:
            last.doubted = last.doubted or any(RELATION.search(base.piece.text) for base in run)
    return None


def _are_level(first: Piece, second: Piece) -> bool:
    step = min(abs(first.baseline - second.baseline), abs(first.axis - second.axis))
    return step < LEVEL * max(first.size, second.size)


def _words(pieces: Iterable[Piece]) -> list[Piece]:
    found: list[Piece] = []
    styles: dict[tuple[float, float], list[Piece]] = defaultdict(list)
    for piece in pieces:
        (found if piece.built else styles[round(piece.baseline, 1), piece.size]).append(piece)
    for (baseline, size), glyphs in styles.items():
        glyphs.sort(key=attrgetter("x0"))
        last = glyphs[0]
        word = Piece.plain(last.text, last.x0, last.x1, baseline, size)
        for glyph in glyphs[1:]:
            if glyph.x0 - word.x1 > (TUCKED if last.text.isalpha() else SPACE) * size:
                found.append(word)
                word = Piece.plain(glyph.text, glyph.x0, glyph.x1, baseline, size)
            elif glyph.text != last.text or glyph.x0 - last.x0 > DOUBLED * size:
                is_overprinted = glyph.x0 < last.x0 + DOUBLED * size and (glyph.text + last.text).isdigit()
                word.text += UNKNOWN if is_overprinted else glyph.text
                word.x1 = max(word.x1, glyph.x1)
            last = glyph
        found.append(word)
    return found


def _line(run: list[_Base], depth: int) -> Line:
    main = max((base.piece for base in run), key=lambda piece: (not piece.built, piece.size))
    line = Line("", run[0].piece.x0, run[0].piece.x0, main.baseline, main.size, main.top, main.bottom)
    for base in run:
        piece = base.piece
        text, box = spelt(piece.text), piece.box
        if scripts := base.lowered + base.raised:
            text += script("_", one_line(base.lowered, depth + 1)) + script(
                "^", one_line(base.raised, depth + 1)
            )
            top, bottom = min(p.top for p in [piece, *scripts]), max(p.bottom for p in [piece, *scripts])
            box = Box(piece.x0, top, base.x1, bottom)
        # A figure has no subscript, and a bracket that opens has no script at all: these are stacked lines.
        is_stack = (base.lowered and piece.text.isdigit()) or (scripts and piece.text[-1] in "([{")
        text += UNKNOWN * bool(base.doubted or is_stack)
        gap, meeting = (piece.x0 - line.x1) / piece.size, line.text[-1:] + text[:1]
        if line.text and gap > (FIGURE_GAP if meeting.isdigit() else SPACE) and not text.startswith(" "):
            line.text += _THIN if gap < THIN and "," in meeting else " "
            line.boxes.append(None)
        text = text if line.text else text.lstrip()
        line.text += text
        line.boxes += [box] * len(text)
        line.x1, line.top, line.bottom = (
            max(line.x1, box.x1),
            min(line.top, box.top),
            max(line.bottom, box.bottom),
        )
    return _with_decimal_commas(line) if _THIN in line.text else line


def _with_decimal_commas(line: Line) -> Line:
    """A formula editor that does not know the decimal comma spaces it as it does a comma in a list."""
    for number in reversed(list(_SPACED_NUMBER.finditer(line.text))):
        if not re.search(r"\bt ?[=∈] ?\{?$", line.text[: number.start()]) or len(number[1]) == 1:
            for at in reversed(range(*number.span())):
                if line.text[at] == _THIN:
                    line.text = line.text[:at] + line.text[at + 1 :]
                    del line.boxes[at]
    line.text = line.text.replace(_THIN, " ")
    return line


def rows_of(lines: Iterable[Line]) -> list[list[Line]]:
    """Lines that are level with one another, from the top down and each row from the left."""
    rows: list[list[Line]] = []
    for line in sorted(lines, key=attrgetter("axis")):
        if rows and _share_a_row(rows[-1], line):
            rows[-1].append(line)
        else:
            rows.append([line])
    return [sorted(row, key=attrgetter("x0")) for row in rows]


def _share_a_row(row: list[Line], line: Line) -> bool:
    is_near = line.axis - row[0].axis < max(line.size, row[0].size) / 2
    return is_near and not any(other.x0 < line.x1 and line.x0 < other.x1 for other in row)


def one_line(pieces: list[Piece], depth: int = 0) -> str:
    """The text of pieces that should stand in one line."""
    if len(pieces) < 2:
        return spelt(pieces[0].text) if pieces else ""
    rows = rows_of(lines_of(pieces, depth=depth)) if depth < DEEPEST else []
    return " ".join(line.text for line in rows[0]) if len(rows) == 1 else UNKNOWN
