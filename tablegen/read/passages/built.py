"""Fractions, roots, tall brackets and cases, rebuilt from the glyphs and rules that show them.

The narrowest is rebuilt first and becomes one piece, so that it is whole when the one around it is rebuilt.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from math import inf
from operator import attrgetter, itemgetter

from tablegen.read.pages.content import around, holds
from tablegen.read.pages.rules import SNAP, Rule, Ruling, between
from tablegen.read.passages import spelling
from tablegen.read.passages.passage import UNKNOWN
from tablegen.read.passages.pieces import AXIS, STRIP, Line, Piece, lines_of, one_line, rows_of
from tablegen.read.passages.signs import CLOSING, OPENING, RADICAL
from tablegen.read.raw import Box

# Points. No fraction bar is longer, and no part of a fraction stands further from its bar.
LONGEST_BAR, FRACTION_REACH = 400, 45
# Em. The most that numerator and denominator stand clear of the bar, and the least that a numerator's
# baseline does; an underline is closer.
BAR_GAP, UNDERLINE = 0.75, 0.17
# Em. How far a bar may overhang the wider part on each side, and a part be off its centre.
OVERHANG, OFF_CENTRE = 0.6, 0.45
# Em. What stands before or after a fraction is this near, and this level with its bar.
BESIDE, ON_AXIS = 1.6, 0.2
# Em. A radical meets its bar within this distance.
HOOK = 0.4
# Em. The narrowest and the widest gap between a case and its condition.
CONDITION_GAP = 0.55, 6.0

# Typists make these signs by underlining others.
_UNDERLINED = {"<": "≤", ">": "≥", "+": "±"}
_WORD = re.compile(r"[^\W\d_]{4}")
_SCRIPT = re.compile(r"[_^]\{[^{}]*\}")
_OPERATOR = re.compile(r"[=≤≥<>≈+·⋅∙×*−-]")


class Rebuilding:
    """The pieces of a page, filed by their level."""

    def __init__(self, pieces: list[Piece], ruling: Ruling) -> None:
        self.ruling = ruling
        self.bars: list[Rule] = []
        self.strips: dict[int, list[Piece]] = defaultdict(list)
        for piece in pieces:
            self._add(piece)
        self.signs = sorted((piece for piece in pieces if piece.built), key=attrgetter("x0"))

    def rebuilt(self, bars: list[Rule]) -> list[Piece]:
        steps: list[tuple[float, Callable[[], None]]] = []
        self.bars = bars
        radicals = [sign for sign in self.signs if sign.text == RADICAL]
        for bar in bars:
            if radical := next((sign for sign in radicals if _meets(sign, bar)), None):
                radicals.remove(radical)
                steps.append((bar.end - radical.x0, partial(self._root, radical, bar)))
            else:
                # A bar is no longer than brackets that fill its denominator, and must wait for them.
                steps.append((bar.end - bar.start + SNAP, partial(self._fraction, bar)))
        for opening, closing in self._pairs():
            steps.append(
                (closing.x1 - opening.x0 if closing else inf, partial(self._fence, opening, closing))
            )
        for _, step in sorted(steps, key=itemgetter(0)):
            step()
        return [piece for strip in self.strips.values() for piece in strip]

    def _add(self, piece: Piece) -> None:
        self.strips[int(piece.axis // STRIP)].append(piece)

    def _within(self, x0: float, top: float, x1: float, bottom: float) -> list[Piece]:
        """The pieces whose middles lie there."""
        strips = (self.strips.get(n, ()) for n in range(int(top // STRIP), int(bottom // STRIP) + 1))
        return [
            p for strip in strips for p in strip if 2 * x0 < p.x0 + p.x1 < 2 * x1 and top < p.axis < bottom
        ]

    def _replace(
        self, parts: list[Piece], text: str, baseline: float, size: float, bar: Rule | None
    ) -> Piece:
        boxes = [part.box for part in parts] + ([Box(bar.start, bar.at, bar.end, bar.at)] if bar else [])
        x0, top, x1, bottom = zip(*boxes, strict=True)
        for part in parts:
            if part in (strip := self.strips[int(part.axis // STRIP)]):
                strip.remove(part)
        whole = Piece(text, min(x0), max(x1), baseline, size, min(top), max(bottom), built=True)
        # What is left over amid the parts has a meaning that was not found.
        if self._within(whole.x0, whole.top, whole.x1, whole.bottom):
            whole.text += UNKNOWN
        self._add(whole)
        return whole

    def _root(self, radical: Piece, bar: Rule) -> None:
        inner = self._within(bar.start, bar.at, bar.end, radical.bottom + SNAP)
        inner = [piece for piece in inner if piece is not radical]
        main = max(inner, key=attrgetter("size"), default=radical)
        nook = self._within(radical.x0 - main.size / 8, bar.at - main.size / 4, bar.start, radical.axis)
        index = [piece for piece in nook if piece.size < main.size and not piece.built]
        text = spelling.root(one_line(inner) or UNKNOWN, one_line(index))
        self._replace([radical, *index, *inner], text, main.baseline, main.size, bar)

    def _fraction(self, bar: Rule) -> None:
        at, start, end = bar
        near = self._within(start, at - FRACTION_REACH, end, at + FRACTION_REACH)
        # What stands beyond a longer bar is part of the fraction around this one.
        for outer in (each for each in self.bars if each.start <= start and end <= each.end):
            if SNAP < abs(outer.at - at) < FRACTION_REACH:
                near = [piece for piece in near if (piece.axis < outer.at) == (at < outer.at)]
        if not near:
            return
        if struck := [p for p in near if abs(p.axis - at) < ON_AXIS * p.size and start - SNAP < p.x0 < end]:
            if not any(piece.text in "_-–" for piece in struck):
                self._replace(struck, UNKNOWN, struck[0].baseline, struck[0].size, None)
            return
        above, numerator = _nearest([piece for piece in near if piece.axis < at], at)
        below, denominator = _nearest([piece for piece in near if piece.axis > at], at)
        em = max((part.size for part in (numerator, denominator) if part), default=near[0].size)
        beside = self._beside(bar, em)
        # A tall sign may be a small one that was enlarged.
        size = max((piece.size for piece in beside if not (piece.built and len(piece.text) == 1)), default=em)
        if numerator and numerator.text in _UNDERLINED and at - numerator.baseline < UNDERLINE * em:
            self._replace(above, _UNDERLINED[numerator.text], numerator.baseline, numerator.size, None)
        elif numerator and denominator and self._is_fraction(bar, numerator, denominator, beside):
            text = spelling.fraction(numerator.text, denominator.text)
            whole = self._replace(above + below, text, at + AXIS * size, size, bar)
            whole.is_fraction = True
            # A smaller fraction that touches this one is a part of it that was missed.
            touching = self._within(start, whole.top - em, end, whole.bottom + em)
            whole.text += UNKNOWN * any(piece.is_fraction and piece.size < size for piece in touching)
        elif any(_OPERATOR.fullmatch(piece.text) for piece in beside) and (numerator or denominator):
            self._replace([], UNKNOWN, at + AXIS * size, size, bar)
        elif denominator and _is_overlined(bar, denominator):
            # The bar of a root whose sign is a drawing.
            self._replace(below, UNKNOWN, denominator.baseline, denominator.size, bar)

    def _beside(self, bar: Rule, em: float) -> list[Piece]:
        """What stands before and after the bar, on its level."""
        at, start, end = bar
        level = self._within(start - 3 * BESIDE * em, at - em, end + 3 * BESIDE * em, at + em)
        return [
            piece
            for piece in level
            if abs(piece.axis - at) < ON_AXIS * piece.size
            and max(start - piece.x1, piece.x0 - end) < BESIDE * piece.size
        ]

    def _is_fraction(self, bar: Rule, numerator: Line, denominator: Line, beside: list[Piece]) -> bool:
        parts, em = (numerator, denominator), max(numerator.size, denominator.size)
        if any(self._runs_on(part, bar) for part in parts):
            return False
        is_centred = all(abs(part.x - (bar.start + bar.end) / 2) < OFF_CENTRE * em for part in parts)
        is_snug = bar.end - bar.start - max(part.x1 - part.x0 for part in parts) < 2 * OVERHANG * em
        if any(spelling.RELATION.search(part.text) for part in parts):
            return False
        if any(_OPERATOR.fullmatch(piece.text) or piece.text == RADICAL for piece in beside):
            return is_centred or is_snug
        is_worded = any(_WORD.search(_SCRIPT.sub("", part.text).replace("sqrt", "")) for part in parts)
        is_clear = bool(beside) or bar.at - numerator.baseline > UNDERLINE * em
        return is_centred and is_snug and is_clear and not is_worded

    def _runs_on(self, part: Line, bar: Rule) -> bool:
        """Whether the part is cut from a longer word, as under an underline."""
        em = part.size
        row = self._within(part.x0 - em, part.axis - em / 10, part.x1 + em, part.axis + em / 10)
        outside = (p for p in row if not bar.start < p.x < bar.end and p.size == em and not p.built)
        return any(max(part.x0 - p.x1, p.x0 - part.x1) < em / 10 for p in outside)

    def _pairs(self) -> list[tuple[Piece, Piece | None]]:
        """Tall brackets that match. A brace may stay open."""
        pairs: list[tuple[Piece, Piece | None]] = []
        open_: list[Piece] = []
        for sign in self.signs:
            if sign.text in OPENING:
                open_.append(sign)
            elif sign.text in CLOSING:
                opening = next((other for other in reversed(open_) if _match(other, sign)), None)
                if opening:
                    open_.remove(opening)
                    pairs.append((opening, sign))
        return pairs + [(sign, None) for sign in reversed(open_) if sign.text == "{"]

    def _fence(self, opening: Piece, closing: Piece | None) -> None:
        level = self._within(opening.x, opening.top, closing.x if closing else inf, opening.bottom)
        inner = level if closing else self._cases(opening, level)
        rows = rows_of(lines_of(inner, wide=CONDITION_GAP[0]))
        if not rows:
            return
        main = max(rows[0], key=attrgetter("size"))
        if len(rows) == 1:
            text = opening.text + " ".join(line.text for line in rows[0]) + (closing.text if closing else "")
            baseline = main.baseline
        else:
            text = spelling.cases([[line.text for line in row] for row in rows])
            text, baseline = text if opening.text == "{" else UNKNOWN, opening.axis + AXIS * main.size
        self._replace([opening, *inner, *([closing] if closing else [])], text, baseline, main.size, None)

    def _cases(self, brace: Piece, level: list[Piece]) -> list[Piece]:
        """What the brace holds ends at a rule, at a wide gap, or at a column that has other rows."""
        lines = sorted(lines_of(level, self.ruling), key=attrgetter("x0"))
        columns: list[list[Line]] = []
        edge = brace.x1
        for line in lines:
            if line.x0 - edge > CONDITION_GAP[1] * line.size or self.ruling.parts(
                brace.x, line.x0, line.axis
            ):
                break
            if not columns or line.x0 > edge:
                columns.append([])
            columns[-1].append(line)
            edge = max(edge, line.x1)
        while len(columns) > 1 and len(columns[-1]) != len(rows_of(columns[0])):
            columns.pop()
        edge = max((line.x1 for column in columns for line in column), default=-inf)
        return [piece for piece in level if piece.x < edge]


def bars_of(rules: list[Box], ruling: Ruling) -> list[Rule]:
    """The short level rules that are no part of a table's grid. Only pieces that touch are joined."""
    level = [((top + bottom) / 2, x0, x1) for x0, top, x1, bottom in rules if x1 - x0 > 2 * (bottom - top)]
    bars: list[Rule] = []
    for at, start, end in sorted(level, key=lambda rule: (round(rule[0], 1), rule[1])):
        last = bars[-1] if bars else None
        if last and abs(at - last.at) < SNAP / 2 and last.start - SNAP < start < last.end + SNAP / 3:
            bars[-1] = Rule(last.at, last.start, max(end, last.end))
        else:
            bars.append(Rule(at, start, end))
    return [bar for bar in bars if bar.end - bar.start < LONGEST_BAR and not _is_border(bar, ruling)]


def drawn_radicals(bars: list[Rule], drawings: list[Box]) -> tuple[list[Piece], list[Box]]:
    """Older formula editors draw a root's sign in strokes. Returns these signs, and the other drawings."""
    radicals = []
    for at, start, end in bars:
        level = (box for box in drawings if abs(box.top - at) < SNAP and box.x0 < start)
        stem = next((box for box in level if min(abs(box.x1 - start), abs(box.x1 - end)) < SNAP), None)
        if stem and start - stem.x0 < (height := stem.bottom - stem.top) < FRACTION_REACH:
            nook = Box(stem.x0 - HOOK * height, at - SNAP, start + SNAP, stem.bottom + SNAP)
            strokes = [
                stem,
                *(b for b in drawings if holds(nook, b.x0, b.top) and holds(nook, b.x1, b.bottom)),
            ]
            drawings = [box for box in drawings if box not in strokes]
            baseline = at + (1 / 2 + AXIS) * height
            radicals.append(
                Piece(RADICAL, around(strokes).x0, start, baseline, height, at, stem.bottom, True)
            )
    return radicals, drawings


def _is_border(bar: Rule, ruling: Ruling) -> bool:
    plumb = between(ruling.plumb, bar.start - SNAP, bar.end + SNAP)
    return any(rule.start - SNAP < bar.at < rule.end + SNAP for rule in plumb)


def _meets(radical: Piece, bar: Rule) -> bool:
    reach = HOOK * min(radical.size, radical.bottom - radical.top)
    return abs(bar.start - radical.x1) < reach and abs(bar.at - radical.top) < reach * 0.6


def _match(opening: Piece, closing: Piece) -> bool:
    is_level = abs(opening.top - closing.top) + abs(opening.bottom - closing.bottom) < 2 * SNAP
    return is_level and OPENING.index(opening.text) == CLOSING.index(closing.text)


def _nearest(pieces: list[Piece], at: float) -> tuple[list[Piece], Line | None]:
    """The line that stands directly over or under a bar, and its pieces."""

    def distance(piece: Piece) -> float:
        return max(piece.top - at, at - piece.bottom)

    if all(distance(piece) > BAR_GAP * piece.size for piece in pieces):
        return [], None
    # Larger print further off is the next line, and must not take the part for its script.
    size = min(pieces, key=distance).size
    pieces = [piece for piece in pieces if piece.size <= size or distance(piece) < BAR_GAP * piece.size]
    row = min(rows_of(lines_of(pieces)), key=lambda row: min(map(distance, row)))
    if len(row) > 1:
        return [], None
    return [piece for piece in pieces if row[0].holds(piece)], row[0]


def _is_overlined(bar: Rule, line: Line) -> bool:
    is_snug = abs(line.x0 - bar.start) + abs(line.x1 - bar.end) < OVERHANG * line.size
    return is_snug and line.top - bar.at < line.size / 4 and not _WORD.search(line.text)
