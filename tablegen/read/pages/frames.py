"""How far rules carry a table: a grid less the prose and drawings on it, or a stack of level rules."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from tablegen.read.pages.blocks import LARGE, SENTENCE
from tablegen.read.pages.columns import Column, touched
from tablegen.read.pages.content import holds
from tablegen.read.pages.regions import Region, body_size, is_grid
from tablegen.read.pages.rules import JOIN, SNAP, Rule, Ruling, between, positions
from tablegen.read.pages.words import Text, lines
from tablegen.read.raw import Box

# The rules at one position are a main line of their grid if they cover this share of it.
MAIN = 0.4
# Em, and lines. A paragraph between two rules is at least this high.
PARAGRAPH, PARAGRAPH_LINES = 4.0, 3
# In a paragraph less than this share of the phrases are values.
FEW_VALUES = 0.25
# Em. A table's rule is no further than this from its text.
RULE_REACH = 3.5


def ruled_regions(ruling: Ruling, free: list[Text]) -> tuple[list[Region], list[Text]]:
    """The tables that grids enclose, inner ones first, and the text that is left."""
    regions = []
    pending = sorted(ruling.networks(), key=lambda network: network.box.top - network.box.bottom)
    while pending:
        network = pending.pop()
        if len(network.level) < 2:
            continue
        x0, top, x1, bottom = network.box
        inside = [phrase for phrase in free if top <= phrase.y <= bottom and x0 <= phrase.x <= x1]
        level = [phrase for phrase in inside if not phrase.turned]
        if not level:
            continue
        if (parts := _without_prose(network, level, body_size(level))) is not None:
            pending += parts
            continue
        network = _without_drawings(network)
        box = network.box
        inside = [phrase for phrase in inside if holds(box, phrase.x, phrase.y)]
        level = [phrase for phrase in inside if not phrase.turned]
        if level and is_grid(network, level):
            regions.append(Region(inside, box, body_size(level), network))
            taken = set(inside)
            free = [phrase for phrase in free if phrase not in taken]
    return regions, free


def _without_prose(network: Ruling, inside: list[Text], size: float) -> list[Ruling] | None:
    """The grids above and below a paragraph that the same rules enclose. None if there is no paragraph."""
    usual = median(rule.end - rule.start for rule in network.level)
    ys = positions([rule for rule in network.level if rule.end - rule.start > usual / 2], SNAP)
    walls = [sum(r.start < (low + high) / 2 < r.end for r in network.plumb) for low, high in pairwise(ys)]
    for (low, high), count in zip(pairwise(ys), walls, strict=True):
        if high - low > PARAGRAPH * size and (2 * count < max(walls) or count <= 2 < max(walls)):
            text = [phrase for phrase in inside if low < phrase.y < high]
            if (
                len(lines(text)) >= PARAGRAPH_LINES
                and sum(phrase.value for phrase in text) < FEW_VALUES * len(text)
                and max(len(phrase.text) for phrase in text) > SENTENCE / 2
            ):
                box = network.box
                return (
                    _clipped(network, box.top, low).networks()
                    + _clipped(network, high, box.bottom).networks()
                )
    return None


def _clipped(network: Ruling, top: float, bottom: float) -> Ruling:
    plumb = [Rule(at, max(start, top), min(end, bottom)) for at, start, end in network.plumb]
    level = between(network.level, top - SNAP, bottom + SNAP)
    return Ruling(level, [rule for rule in plumb if rule.end - rule.start > JOIN])


def _without_drawings(network: Ruling) -> Ruling:
    """The main lines, and the rules that run from one of them to another."""
    x0, top, x1, bottom = network.box
    kept = Ruling(_main(network.level, x1 - x0), _main(network.plumb, bottom - top))
    if len(kept.plumb) < 2 or len(kept.level) < 2:
        return network
    # Twice, for the rules beneath a spanning heading begin at one that is itself short.
    for _ in range(2):
        kept = Ruling(
            _held(network.level, kept.level, kept.plumb), _held(network.plumb, kept.plumb, kept.level)
        )
    return kept


def _main(rules: list[Rule], extent: float) -> list[Rule]:
    ats = positions(rules, SNAP)
    borders = [(low + high) / 2 for low, high in pairwise(ats)]
    tracks = defaultdict(list)
    for rule in rules:
        tracks[bisect(borders, rule.at)].append(rule)
    return [
        r for track in tracks.values() if sum(r.end - r.start for r in track) > MAIN * extent for r in track
    ]


def _held(rules: list[Rule], kept: list[Rule], across: list[Rule]) -> list[Rule]:
    low, high = median(rule.start for rule in kept), median(rule.end for rule in kept)

    def is_held(rule: Rule) -> bool:
        crossing = between(across, rule.start - JOIN, rule.end + JOIN)
        met = [other.at for other in crossing if other.start - JOIN <= rule.at <= other.end + JOIN]
        # At a side that has no border, a rule runs out into the open.
        is_open = any(
            edge < across[0].at - JOIN or edge > across[-1].at + JOIN
            for edge in (max(rule.start, low), min(rule.end, high))
        )
        return bool(met) and (is_open or met[-1] - met[0] > JOIN)

    known = set(kept)
    return [rule for rule in rules if rule in known or is_held(rule)]


def rungs(box: Box, size: float, level: list[Rule]) -> list[Rule]:
    """The page's level rules that are as wide as the widest pair around or among a block of values."""
    wide = [rule for rule in level if rule.start < box.x0 + size and rule.end > box.x1 - size]
    near = between(wide, box.top - RULE_REACH * size, box.bottom + RULE_REACH * size)
    for rule in sorted(near, key=lambda rule: rule.start - rule.end):
        alike = [r for r in wide if abs(r.start - rule.start) < size and abs(r.end - rule.end) < size]
        ats = [r.at for r in alike if near[0].at <= r.at <= near[-1].at]
        if ats[-1] - ats[0] > size:
            return alike
    return []


def framed(box: Box, size: float, rules: list[Rule], text: list[Text], found: list[Column]) -> Box | None:
    """The block, widened to its rungs and extended from rung to rung over all that is set in its columns."""
    x0, x1 = min(box.x0, rules[0].start), max(box.x1, rules[0].end)
    text = [phrase for phrase in text if x0 < phrase.x < x1]
    ys = [rule.at for rule in rules]
    first, last = box.top + size / 2, box.bottom - size / 2

    def reached(edge: float, beyond: list[float]) -> Iterator[float]:
        for n, y in enumerate(beyond):
            low, high = sorted((edge, y))
            band = lines([p for p in text if low < p.y < high and not box.top < p.y < box.bottom])
            if high - low > size and not _goes_on(band, low, high, size, found, begun=n == 0):
                return
            edge = y
            yield y

    top = min([box.top, *reached(first, [y for y in reversed(ys) if y < first])])
    bottom = max([box.bottom, *reached(last, [y for y in ys if y > last])])
    inside = [phrase for phrase in text if top < phrase.y < bottom]
    sentences = sum(len(phrase.text) > SENTENCE for phrase in inside)
    if sentences > max(2, len(lines(inside)) / 3):
        return None
    # A rule may run on to the page's edge, or across a double page.
    x0 = max(x0, min([box.x0, *(phrase.x0 for phrase in inside)]) - RULE_REACH * size)
    return Box(x0, top, min(x1, max([box.x1, *(p.x1 for p in inside)]) + RULE_REACH * size), bottom)


def _goes_on(
    band: list[list[Text]], top: float, bottom: float, size: float, found: list[Column], *, begun: bool
) -> bool:
    """Whether the lines up to the next rule are rows or headings. A row that is `begun` may just wrap."""
    ys = [top, *(line[0].y for line in band), bottom]
    if any(lower - upper > RULE_REACH * size for upper, lower in pairwise(ys)):
        return False
    for phrase in (phrase for line in band for phrase in line if not phrase.turned):
        is_caption = phrase.x0 < found[0].x0 - size and len(touched(found, phrase)) > min(len(found), 2) - 1
        if is_caption or phrase.size > LARGE * size or len(phrase.text) > 2 * SENTENCE:
            return False
    if begun and not any(touched(found, phrase) for line in band for phrase in line):
        return True
    return max(map(len, band), default=0) >= max(2, len(found) / 2)
