"""Which rows or columns belong together, and where each stands on its axis, from their labels' numbers."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from tablegen.read.notation import Mark, parse_number

# Two labels are always in order, so they show nothing.
SHORTEST_AXIS = 3

_FIGURE = re.compile(r"(?<![\w/.,])(?:(\d)[ -])?(\d\d?)/(2|4|8|16|32)(?![\d/])|\d{1,9}(?:[.,]\d{1,9})*")
_DESIGNATION = re.compile(r"[a-z][a-z#-]*#")
_DECORATION = re.compile(
    r"(?<=\s)\([^\d()]{8,}\)$|[<>≤≥*†‡\s]|\.{2,}|(?<=\d) \d\)$|[¹²³⁴⁵⁶⁷⁸⁹]⁾|(?<=\d)[¹²³⁴⁵⁶⁷⁸⁹]\)?"
)


class Label(NamedTuple):
    """A heading of a row or column, such as C20/25."""

    text: str
    pattern: str  # the text with # for each number: C#/#
    numbers: tuple[float, ...]
    row: int  # where it is printed
    column: int


Level = Mapping[int, Label]  # one header row or stub column: the label of each position that it heads


@dataclass(frozen=True)
class Series:
    """Rows or columns that show one quantity along one axis. Without `axis`, they merely stand together."""

    positions: tuple[int, ...]
    labels: tuple[Label, ...]
    axis: tuple[float, ...] | None = None

    @property
    def is_catalogue(self) -> bool:
        """Whether the labels name products, as M12 and IPE 200 do. Their steps are a maker's choice."""
        return _DESIGNATION.fullmatch(self.labels[0].pattern) is not None

    @property
    def is_serial(self) -> bool:
        """Whether the labels count 1, 2, 3. They may be spans in metres, or ranks or months."""
        return self.axis == tuple(range(1, len(self.positions) + 1))

    def without(self, dropped: Sequence[int]) -> "Series":
        kept = [i for i in range(len(self.positions)) if i not in dropped]
        axis = self.axis and tuple(self.axis[i] for i in kept)
        return Series(tuple(self.positions[i] for i in kept), tuple(self.labels[i] for i in kept), axis)


def read_label(text: str, mark: Mark, row: int, column: int) -> Label:
    if number := parse_number(text.rstrip(". "), mark):
        return Label(text, "#", (number.value,), row, column)
    numbers = []

    def take(figure: re.Match[str]) -> str:
        if figure[3] and int(figure[2]) < int(figure[3]):  # inches
            numbers.append(int(figure[1] or 0) + int(figure[2]) / int(figure[3]))
        elif number := parse_number(figure[0], mark):
            numbers.append(number.value)
        else:
            return figure[0]
        return "\0"

    bare = _DECORATION.sub(lambda match: " " * match[0].isspace(), text)
    pattern = _FIGURE.sub(take, bare.replace("\0", "").replace("#", "№"))
    return Label(text, pattern.replace("\0", "#").replace(" ", "").casefold(), tuple(numbers), row, column)


def find_series(positions: Sequence[int], levels: Sequence[Level]) -> list[Series]:
    """The positions in series. `levels` runs from the outermost labels to those beside the values."""
    telling = [level for level in levels if len({level[p].text for p in positions}) > 1]
    for split, order in (
        (_by_kind, reversed(telling)),
        (_by_block, telling),
        (_by_pattern, reversed(telling)),
    ):
        for level in order:
            if len(groups := split(positions, level)) > 1:
                return [series for group in groups for series in find_series(group, telling)]
    if runs := _best_axis(positions, telling):
        return runs
    return [Series(tuple(positions), tuple((telling or levels)[-1][p] for p in positions))]


def direction(axis: Sequence[float]) -> int:
    """1 if most steps rise, otherwise -1."""
    return 1 if sum((b > a) - (b < a) for a, b in pairwise(axis)) >= 0 else -1


def disorders(axis: Sequence[float]) -> Iterator[tuple[int, list[int]]]:
    """Each step against the axis's direction: where it ends, and the labels whose removal would mend it."""
    sign = direction(axis)

    def in_order(first: int, second: int) -> bool:
        return first < 0 or second >= len(axis) or sign * (axis[second] - axis[first]) > 0

    for i in range(1, len(axis)):
        if not in_order(i - 1, i):
            yield i, [stray for stray in (i - 1, i) if in_order(stray - 1, stray + 1)]


def _grouped(positions: Sequence[int], key: Callable[[int], Hashable]) -> list[list[int]]:
    groups = defaultdict(list)
    for position in positions:
        groups[key(position)].append(position)
    return list(groups.values())


def _by_kind(positions: Sequence[int], level: Level) -> list[list[int]]:
    """Quantities that take turns: force, rotation, force, rotation; or L/250, L/300, L/250, L/300."""
    texts = [level[p].text for p in positions]
    alternate = len(set(texts)) == 2 and texts[2:] == texts[:-2]
    kinds = {p: level[p].text if alternate else level[p].pattern for p in positions}
    groups = _grouped(positions, kinds.get)
    turns = len(list(groupby(kinds.values())))
    return groups if turns >= 2 * len(groups) and all(texts) and turns > len(positions) / 4 else []


def _by_block(positions: Sequence[int], level: Level) -> list[list[int]]:
    """A label that heads several neighbours, such as a thickness beside its widths."""
    groups = [list(group) for _, group in groupby(positions, lambda p: level[p].text)]
    sizes = [len(group) for group in groups]
    # A label in the middle of its block leaves the first position blank, and does not show the ends.
    bounded = level[positions[0]].text and len(groups) == len({level[p].text for p in positions})
    return groups if bounded and min(sizes) > 1 and sum(sizes) >= SHORTEST_AXIS * len(sizes) else []


def _by_pattern(positions: Sequence[int], level: Level) -> list[list[int]]:
    """Families such as IPE # and HEA #, and whatever belongs to none."""
    families = [
        group
        for group in _grouped(positions, lambda p: level[p].pattern)
        if len({level[p].numbers for p in group}) >= SHORTEST_AXIS
    ]
    rest = sorted(set(positions).difference(*families))
    return [*families, rest] if rest else families


def _best_axis(positions: Sequence[int], levels: Sequence[Level]) -> list[Series]:
    """The runs along the number in the labels that is most nearly in order, if there is one."""
    # Beside a column of names, numbers describe the rows and do not order them.
    names = [level for level in levels if len({level[p].text for p in positions}) == len(positions)]
    if any(not any(level[p].numbers for p in positions) for level in names):
        return []
    choices = []
    for level in levels:
        labels = [level[p] for p in positions]
        if len({label.pattern for label in labels}) > 1:
            continue
        named = any(other is not level and other[positions[0]].pattern != "#" for other in names)
        for axis in zip(*(label.numbers for label in labels), strict=True):
            faults = list(disorders(axis))
            restarts = [end for end, strays in faults if not strays]
            if _is_axis(axis, len(faults) - len(restarts), len(restarts)) and not (named and faults):
                # Sizes are round and rise; a rotation or a weight beside them seldom does both.
                rank = len(faults) - (direction(axis) > 0), any(value % 1 for value in axis)
                choices.append((rank, labels, axis, restarts))
    if not choices:
        return []
    _, labels, axis, restarts = min(choices, key=lambda choice: choice[0])
    runs = (slice(*ends) for ends in pairwise([0, *restarts, len(axis)]))
    return [
        Series(
            tuple(positions[run]), tuple(labels[run]), axis[run] if len(axis[run]) >= SHORTEST_AXIS else None
        )
        for run in runs
    ]


def _is_axis(axis: Sequence[float], strays: int, restarts: int) -> bool:
    # What happened in a year follows no formula.
    years = all(1800 <= value <= 2100 for value in axis) and abs(axis[-1] - axis[0]) <= 20 * (len(axis) - 1)
    # An axis that starts again comes to the same sizes again.
    repeats = len(axis) - len(set(axis)) >= restarts
    return (
        strays <= (len(axis) + 2) // 6
        and len(axis) >= SHORTEST_AXIS * (restarts + 1)
        and repeats
        and not years
    )
