"""Which rows, or which columns, differ in one label only, and whether that label is a scale."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from tablegen.read.labelled.model import Label

# Two values have nothing between them.
SHORTEST = 3
# A label that tells apart only this many times as many lines as those before it merely describes them.
_DESCRIBES = 1.2
_DESIGNATION = re.compile(r"[^\W\d][\w#-]* ?#")


class Heading(NamedTuple):
    text: str
    form: str = ""  # the text with # for each number
    numbers: tuple[float, ...] = ()
    label: Label | None = None  # where it is printed

    @property
    def printed(self) -> str:
        """More than `text`, if that is a part of a name."""
        return self.label.text if self.label else self.text


Path = Mapping[int, Heading]  # by the stub column or header row that each stands in


class Series(NamedTuple):
    members: list[int]  # rows or columns
    headings: list[Heading]
    axis: list[float] | None = None  # None along names
    strays: tuple[int, ...] = ()  # places whose number is out of order
    is_measure: bool = False  # the steps from M10 to M12 are a maker's choice, and those of a span are not


class Direction(NamedTuple):
    """One label varies, and the others are held."""

    series: list[Series]
    beside: tuple[
        list[int], list[int]
    ]  # for each line, the two nearest that differ only in this label, or -1


@dataclass
class Side:
    """The rows or the columns of a table."""

    keys: list[tuple[str, ...]]  # what tells each from the others
    names: list[tuple[str, ...]]  # the same, as printed
    directions: list[Direction]
    alike: Direction  # all in one series, but for any that stand apart from the scales


def side_of(paths: Sequence[Path]) -> Side:
    levels = _levels(paths)
    keys = [tuple(level[0][line].text for level in levels) for line in range(len(paths))]
    directions = []
    for depth, level in enumerate(levels):
        direction = Direction([], ([-1] * len(keys), [-1] * len(keys)))
        for group in _grouped([key[:depth] + key[depth + 1 :] for key in keys]):
            found = list(_series(group, level))
            direction.series.extend(found)
            # A line that stands apart from the scales, such as a weight, is parallel to none.
            parallel = sorted(line for series in found for line in series.members) or group
            for place, line in enumerate(parallel):
                for beside, other in zip(direction.beside, nearest(place, len(parallel)), strict=False):
                    beside[line] = parallel[other]
        directions.append(direction)
    forms = [tuple(level[0][line].form for level in levels) for line in range(len(paths))]
    on_scale = {forms[line] for each in directions for own in each.series if own.axis for line in own.members}
    scaled = [line for line, form in enumerate(forms) if form in on_scale]
    alike = scaled if 3 * len(scaled) > 2 * len(keys) else list(range(len(keys)))
    names = [tuple(dict.fromkeys(level[0][line].printed for level in levels)) for line in range(len(paths))]
    return Side(keys, names, directions, Direction([Series(alike, [])], ([], [])))


def nearest(place: int, count: int) -> list[int]:
    """The places on both sides; at an end, the next two."""
    return [at for at in (place - 1, place + 1, place - 2, place + 2) if 0 <= at < count][:2]


def _levels(paths: Sequence[Path]) -> list[list[list[Heading]]]:
    """From the outside in, the labels that vary together, such as size and weight, the most telling first."""
    levels: list[list[list[Heading]]] = []
    outer: list[tuple[str, ...]] = [()] * len(paths)

    def told(*labels: list[Heading]) -> int:
        return len(set(zip(outer, *([heading.text for heading in own] for own in labels), strict=True)))

    for headings in _labels(paths):
        if levels and told(levels[-1][0], headings) <= _DESCRIBES * told(levels[-1][0]):
            levels[-1].append(headings)
            levels[-1].sort(key=lambda own: (-told(own), len({heading.text for heading in own})))
            continue
        outer = [tuple(level[0][line].text for level in levels) for line in range(len(paths))]
        levels.append([headings])
    # Lines with the same labels take turns in a fixed order. A single one may be a misprint.
    seen: Counter[tuple[str, ...]] = Counter()
    turns = []
    for line in range(len(paths)):
        seen[key := tuple(level[0][line].text for level in levels)] += 1
        turns.append(Heading("·" * (seen[key] - 1)))
    return levels + [[turns]] * (len(seen) < len(paths) - (len(paths) > SHORTEST + 1))


def _labels(paths: Sequence[Path]) -> Iterator[list[Heading]]:
    """From the outside in, each line's heading in every stub or header row that tells lines apart."""
    for slot in sorted({slot for path in paths for slot in path}):
        headings = [path.get(slot, Heading("")) for path in paths]
        # One label over all the lines tells nothing, nor does one that was only read as over some.
        texts = {heading.text for heading in headings}
        if len(texts) > 1 and not (len(texts - {""}) == 1 and _are_distinct(paths, without=slot)):
            yield from _nested(headings)


def _nested(headings: list[Heading]) -> list[list[Heading]]:
    """A name such as 100x50x4 is two labels: the number that changes from line to line, and its family."""
    changes: dict[str, Counter[int]] = defaultdict(Counter)
    for one, other in pairwise(headings):
        pairs = zip(one.numbers, other.numbers, strict=False) if one.form == other.form else ()
        if len(places := [at for at, (a, b) in enumerate(pairs) if a != b]) == 1:
            changes[one.form].update(places)
    families, members = [], []
    for heading in headings:
        numbers = list(heading.numbers)
        is_whole = 1 < len(numbers) == heading.form.count("#")
        inner = [numbers.pop(at) for at, _ in changes[heading.form].most_common(is_whole)]
        families.append(heading._replace(text=f"{heading.form} {numbers}", numbers=tuple(numbers)))
        members.append(heading._replace(text=str(inner), numbers=tuple(inner)))
    kin = sum(one.text == other.text for one, other in pairwise(families))
    kin -= sum(one.text == other.text for one, other in pairwise(headings))
    has_several = len({family.text for family in families}) > len({family.form for family in families})
    return [families, members] if has_several and 2 * kin >= len(headings) else [headings]


def _are_distinct(paths: Sequence[Path], without: int) -> bool:
    rests = {tuple(heading.text for slot, heading in path.items() if slot != without) for path in paths}
    return len(rests) == len(paths)


def _grouped(keys: Sequence[Hashable]) -> list[list[int]]:
    groups = defaultdict(list)
    for line, key in enumerate(keys):
        groups[key].append(line)
    return list(groups.values())


def _series(group: list[int], level: list[list[Heading]]) -> Iterator[Series]:
    """The scales among these lines, such as those of IPE # and HEA #; or else the lines as mere names."""
    if len(group) < SHORTEST:
        return
    choices = []
    for headings in level:
        families = ([group[at] for at in own] for own in _grouped([headings[line].form for line in group]))
        choices.append([scale for own in families for scale in _scales(own, headings)])
    scales = max(choices, key=lambda own: sum(len(each.members) - 2 * len(each.strays) for each in own))
    if 2 * sum(len(scale.members) for scale in scales) > len(group):
        # Beside a name for each line, a number describes the lines and does not measure them.
        named = any(2 * len({headings[line].form for line in group}) > len(group) + 1 for headings in level)
        yield from (scale._replace(is_measure=scale.is_measure and not named) for scale in scales)
    else:
        yield Series(group, [level[0][line] for line in group])


def _scales(lines: list[int], headings: list[Heading]) -> list[Series]:
    """One scale; or a range of products for each time that the numbers start over."""
    if whole := _scale(lines, [headings[line] for line in lines]):
        return [whole]
    runs = [lines[:1]]
    for before, line in pairwise(lines):
        if headings[line].numbers <= headings[before].numbers:
            runs.append([])
        runs[-1].append(line)
    found = [_scale(run, [headings[line] for line in run]) for run in runs]
    return [scale._replace(is_measure=False) for scale in found if scale and all(found)]


def _scale(members: list[int], headings: list[Heading]) -> Series | None:
    if len(members) < SHORTEST or len({len(heading.numbers) for heading in headings}) > 1:
        return None
    varying = [
        list(own) for own in zip(*(heading.numbers for heading in headings), strict=True) if len(set(own)) > 1
    ]
    # In 2x6, 2x8, 4x6 two things vary, and neither is an axis.
    if not varying or any(own not in (sorted(own), sorted(own, reverse=True)) for own in varying[1:]):
        return None
    axis = varying[0]
    is_name = _DESIGNATION.fullmatch(headings[0].form) or headings[0].text != headings[0].printed
    is_measure = not is_name and axis != list(range(1, len(axis) + 1))
    if _in_order(axis):
        return Series(members, headings, axis, (), is_measure)
    strays = tuple(at for at in range(len(axis)) if _in_order(axis[:at] + axis[at + 1 :]))
    return (
        Series(members, headings, axis, strays, is_measure) if strays and len(axis) > SHORTEST + 1 else None
    )


def _in_order(axis: Sequence[float]) -> bool:
    return all(a < b for a, b in pairwise(axis)) or all(a > b for a, b in pairwise(axis))
