"""Struck-out characters, which are no part of any number."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from statistics import median

from tablegen.read.pages.artwork import padded
from tablegen.read.pages.content import Content, Doubt, Glyph, around, centre, holds, upright
from tablegen.read.pages.painting import Painting
from tablegen.read.pages.pdfium import Page
from tablegen.read.pages.proofs import CONTRAST, Proof, without
from tablegen.read.raw import Box

# Em above the baseline. A stroke runs between these heights; a rule keeps clear of them.
LOW, HIGH = 0.15, 0.55
# Em. A line that reaches further beyond its text is a rule or a chart's grid, unless it strikes a row.
BEYOND = 1.5
# Print this many times the usual size, such as a watermark or a cap, lies across the rules.
LARGE = 1.4
# A line through this many figures, with nothing but figures, strikes a row.
ROW = 8


def remove_struck(page: Page, painting: Painting, marked: list[Box]) -> None:
    """`marked` are the boxes of comments that strike text out."""
    content = painting.content
    runs = [
        [
            g
            for g in content.glyphs
            if holds(upright(box, g.turn), (g.x0 + g.x1) / 2, g.baseline - HIGH / 2 * g.size)
        ]
        for box in marked
    ]
    crossed = _crossed(content, content.rules + painting.scribbles)
    strokes = [(line, run) for line, run in crossed if _is_drawn(page, painting, line, run)]
    runs += [run for _, run in strokes]
    if struck := {glyph for run in runs for glyph in run}:
        content.glyphs = [glyph for glyph in content.glyphs if glyph not in struck]
        content.hidden += struck
        content.doubts += (Doubt(glyph.box, "struck") for glyph in struck)
        lines = {line for line, _ in strokes}
        content.rules = [rule for rule in content.rules if rule not in lines]


def _crossed(content: Content, lines: list[Box]) -> Iterator[tuple[Box, list[Glyph]]]:
    if not (lines and content.glyphs):
        return
    largest = LARGE * median(glyph.size for glyph in content.glyphs[::7])
    for turn in {glyph.turn for glyph in content.glyphs}:
        levels: dict[tuple[float, float], list[Glyph]] = defaultdict(list)
        for glyph in content.glyphs:
            if glyph.turn == turn and glyph.size <= largest and not glyph.pale:
                levels[glyph.baseline, glyph.size].append(glyph)
        level = [(box, line) for line in lines if _is_level(box := upright(line, turn) if turn else line)]
        level.sort(key=lambda pair: _middle(pair[0]))
        heights = [_middle(box) for box, _ in level]
        for (baseline, size), glyphs in levels.items():
            through = (
                bisect_left(heights, baseline - HIGH * size),
                bisect_right(heights, baseline - LOW * size),
            )
            for box, line in level[slice(*through)]:
                run = [glyph for glyph in glyphs if box.x0 < (glyph.x0 + glyph.x1) / 2 < box.x1]
                if run and _is_stroke(box, run, size) and not _ends_on_rules(line, content.rules):
                    yield line, run


def _ends_on_rules(line: Box, rules: list[Box]) -> bool:
    """The border of a cell runs from one rule to another, and a stroke does not."""
    x, y = centre(line)
    is_level = _is_level(line)
    ends = ((line.x0, y), (line.x1, y)) if is_level else ((x, line.top), (x, line.bottom))
    crossing = [padded(rule, 1) for rule in rules if _is_level(upright(rule, is_level))]
    return all(any(holds(rule, *end) for rule in crossing) for end in ends)


def _is_level(box: Box) -> bool:
    return box.x1 - box.x0 > 1.5 * (box.bottom - box.top)


def _middle(box: Box) -> float:
    return (box.top + box.bottom) / 2


def _is_stroke(line: Box, run: list[Glyph], size: float) -> bool:
    text = "".join(glyph.text for glyph in run)
    if sum(map(str.isdigit, text)) >= ROW and not any(map(str.isalpha, text)):
        return True
    beyond = max(min(glyph.x0 for glyph in run) - line.x0, line.x1 - max(glyph.x1 for glyph in run))
    return beyond < BEYOND * size and any(map(str.isalnum, text))


def _is_drawn(page: Page, painting: Painting, line: Box, run: list[Glyph]) -> bool:
    """The border of a merged cell, or a dimension line, may pass behind the text and be painted over."""
    turn = run[0].turn
    text, stroke = upright(around([glyph.box for glyph in run]), turn), upright(line, turn)
    on = text._replace(top=_middle(stroke) - 0.5, bottom=_middle(stroke) + 0.5)
    rise = max(stroke.bottom - stroke.top, 1) + 1
    off = on._replace(top=on.top - rise, bottom=on.bottom - rise)
    proof = Proof(page, upright(around([on, off]), -turn))
    with without(painting.texts):
        pixels = proof.pixels()
    on, off = upright(on, -turn), upright(off, -turn)
    return abs(proof.lightness(pixels, on) - proof.lightness(pixels, off)) > CONTRAST / 2
