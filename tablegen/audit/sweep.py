"""The search: sizes along many lines through the range, and on both sides of each boundary they cross."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise, product
from typing import NamedTuple

import numpy as np

from tablegen.audit.sample import ELEMENTS, HOLE, LENGTH, ROTATION, SIDES, THICKNESS, WIDTH, Family, Sample
from tablegen.catalog.model import BasisName
from tablegen.formula.array import Array, as_array
from tablegen.formula.tree import TOLERANCE, Binary, Call, Comparison, Name, Node, Number, walk

# Where the documents set no limit, the search needs one. Each lies far beyond any bearing that is made.
SMALLEST_SIDE, LARGEST_SIDE = 1.0, 20_000.0
MOST_HOLES = 8
HOLE_COUNTS = range(1, MOST_HOLES + 1)
# Between neighbouring stops, the steps of one line reach every whole number.
ELEMENT_STOPS = (1, 50, 200, 400, 600, 800, 1000)

STEPS = 300
_HALVINGS = 48  # takes a step down to the precision of a float
_BESIDE = 1e-7  # of a size: well clear of the tolerance of comparisons, and far below any real difference
_ZOOMS = (1.5, 1.12, 1.03, 1.008, 1.002)  # each reaches past the neighbouring line of the fan before
_FAN = np.linspace(-1, 1, 9)

_FIXED_SIDES = (
    10,
    30,
    50,
    70,
    85,
    100,
    120,
    150,
    175,
    200,
    250,
    300,
    400,
    500,
    700,
    1000,
    2000,
    LARGEST_SIDE,
)
_PROPORTIONS = (1, 1.25, 1.5, 2, 3, 5, 10, 1 / 2, 1 / 5)
_FIXED_HOLES = (5, 20, 50)
_FIXED_ELEMENTS = (4, 16, 100)


class Switch(NamedTuple):
    """An expression whose change of sign is a boundary, with the basis and the law that give it values."""

    basis: BasisName
    law: str
    tree: Node


class Sweep(NamedTuple):
    sample: Sample
    boundaries: int


class _Pass(NamedTuple):
    sample: Sample
    crossings: Array  # the size at each boundary
    switch: Array  # which switch changes there


def sweep(family: Family, hole_counts: Sequence[int] = HOLE_COUNTS) -> Sweep:
    """A line is a pair of sizes, and runs geometrically from the smaller to the larger."""
    first = _follow(family, np.array(list(_first_lines(family, hole_counts)), dtype=float))
    passes = [first]
    if along := list(_lines_along_boundaries(family, first)):
        passes.append(_follow(family, np.array(along)))
    around = _joined(passes)
    for reach in _ZOOMS:
        if close := list(_lines_around_peaks(around, reach)):
            passes.append(_follow(family, np.array(close)))
            around = passes[-1].sample
    return Sweep(_joined(passes), sum(len(each.crossings) for each in passes))


def _joined(passes: list[_Pass]) -> Sample:
    samples = [each.sample for each in passes]
    starts = np.cumsum([0, *(len(sample.sizes) for sample in samples)])
    lines = [sample.line + start for sample, start in zip(samples, starts, strict=False)]
    return Sample(samples[0].family, np.vstack([sample.sizes for sample in samples]), np.concatenate(lines))


def _first_lines(family: Family, hole_counts: Sequence[int]) -> Iterator[Array]:
    counted = family.rules.product.counts_elements
    counts = hole_counts if family.holes else (1,)
    diameters = _FIXED_HOLES if family.holes else (1,)
    # Holes and elements multiply the lines, so they get fewer of each kind.
    sides = _FIXED_SIDES[:: 3 if family.holes or counted else 1]
    lengths = sides if family.shape == "rectangle" else (1,)
    for thickness, holes, rotation in product(family.rules.thicknesses, counts, family.rotations):
        for hole, elements in product(diameters, _FIXED_ELEMENTS if counted else (1,)):
            size = np.array([thickness, 1, 1, hole, elements, holes, rotation], dtype=float)
            yield from (_line(_with(size, LENGTH, length), [WIDTH]) for length in lengths)
            if family.shape == "rectangle":
                yield from (_line(_with(size, WIDTH, width), [LENGTH]) for width in sides)
                yield from (_line(_with(size, LENGTH, ratio), [WIDTH, LENGTH]) for ratio in _PROPORTIONS)
        for side in _FIXED_SIDES:
            size = np.array([thickness, side, side, 1, _FIXED_ELEMENTS[-1], holes, rotation], dtype=float)
            if family.holes:
                yield _line(size, [HOLE])
            for stops in pairwise(ELEMENT_STOPS if counted else ()):
                yield np.array([_with(size, ELEMENTS, stop) for stop in stops])


def _with(size: Array, column: int, value: float) -> Array:
    changed = size.copy()
    changed[column] = value
    return changed


def _line(size: Array, columns: list[int], reach: float = np.inf) -> Array:
    """The line through `size` on which `columns` grow together, to `reach` times as much or to the bounds."""
    ends = np.array([size, size])
    ends[0, columns] *= max(1 / reach, SMALLEST_SIDE / size[columns].min())
    ends[1, columns] *= min(reach, LARGEST_SIDE / size[columns].max())
    return ends


def _directions(family: Family) -> list[list[int]]:
    plan = [[WIDTH], [LENGTH], [WIDTH, LENGTH]] if family.shape == "rectangle" else [[WIDTH]]
    return [*plan, [HOLE], [*plan[-1], HOLE]] if family.holes else plan


def _lines_along_boundaries(family: Family, found: _Pass) -> Iterator[Array]:
    """Lines on and beside each straight boundary. They find the corners where two boundaries meet."""
    for direction in _directions(family) if family.shape == "rectangle" or family.holes else ():
        # Crossings lie on one line in this direction if they have the same foot on it.
        feet = found.crossings.copy()
        feet[:, direction] /= feet[:, direction[:1]]
        keys = np.column_stack([found.switch, np.log(feet[:, :ROTATION]).round(9), feet[:, ROTATION]])
        _, firsts, counts = np.unique(keys, axis=0, return_index=True, return_counts=True)
        shared = firsts[counts > 2]
        for index in shared[np.unique(keys[shared, 1:], axis=0, return_index=True)[1]]:
            yield from _parallels(family, found.crossings[index], direction, (1 - _BESIDE, 1, 1 + _BESIDE))


def _parallels(
    family: Family, size: Array, direction: list[int], shifts: Iterable[float], reach: float = np.inf
) -> Iterator[Array]:
    """Lines in one direction through `size`, with each other side in turn multiplied by each shift."""
    sides = {column for columns in _directions(family) for column in columns} - {direction[0]}
    shifted = [
        _with(size, side, np.clip(size[side] * shift, SMALLEST_SIDE, LARGEST_SIDE))
        for side in sorted(sides)
        for shift in shifts
    ]
    return (_line(each, direction, reach) for each in shifted or [size])


def _lines_around_peaks(sample: Sample, reach: float) -> Iterator[Array]:
    """Short lines around each thickness's highest ratio: for a smooth peak, or a corner of curved limits."""
    family = sample.family
    for quantity in family.compared:
        ratio = sample.ratio(quantity)
        for thickness in family.rules.thicknesses:
            own = np.flatnonzero((sample.sizes[:, THICKNESS] == thickness) & np.isfinite(ratio))
            if len(own) and np.ptp(ratio[own]) > TOLERANCE:
                peak = sample.sizes[own[ratio[own].argmax()]]
                yield from _parallels(family, peak, [WIDTH], reach**_FAN, reach)


def _follow(family: Family, lines: Array) -> _Pass:
    """Each line in equal steps, with every boundary between two steps located by bisection."""
    line = np.repeat(np.arange(len(lines)), STEPS + 1)
    position = np.tile(np.linspace(0, 1, STEPS + 1), len(lines))
    coarse = Sample(family, _sizes(lines[line], position))
    tests = _switches(coarse)
    signs = _signs(coarse, tests)
    switch, step = np.nonzero((signs[:, 1:] != signs[:, :-1]) & (line[1:] == line[:-1]))
    crossed, low, high = lines[line[step]], position[step], position[step + 1]
    active, among_active = np.unique(switch, return_inverse=True)
    tests = [tests[number] for number in active]
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        sign = _signs(Sample(family, _sizes(crossed, middle)), tests)[among_active, np.arange(len(step))]
        unchanged = sign == signs[switch, step]
        low, high = np.where(unchanged, middle, low), np.where(unchanged, high, middle)
    beside = _BESIDE / np.log(crossed[:, 1, :ROTATION] / crossed[:, 0, :ROTATION]).max(axis=1)
    position = np.concatenate([position, high - beside, high, high + beside]).clip(0, 1)
    line = np.concatenate([line, *[line[step]] * 3])
    order = np.lexsort([position, line])
    sample = Sample(family, _sizes(lines[line[order]], position[order]), line[order])
    return _Pass(sample, _sizes(crossed, high), switch)


def _sizes(lines: Array, position: Array) -> Array:
    sizes: Array = lines[:, 0].copy()
    moving = [*SIDES, ELEMENTS]
    sizes[:, moving] *= (lines[:, 1, moving] / lines[:, 0, moving]) ** position[:, None]
    sizes[:, ELEMENTS] = sizes[:, ELEMENTS].round()
    return sizes


def _signs(sample: Sample, tests: list[Switch]) -> Array:
    above = [as_array(tree, sample.variables(basis, law)) > 0 for basis, law, tree in tests]
    return np.array(above, dtype=bool).reshape(len(tests), len(sample.sizes))


def _switches(sample: Sample) -> list[Switch]:
    family, found = sample.family, []
    for basis, rules in family.bases.items():
        trees = [("", tree) for limit in sample.limits(basis) for tree in _turning(limit.condition.tree)]
        for law in (*family.quantities, rules.shape_factor_law(family.shape, holes=family.holes) or ""):
            sample.law(basis, law)  # refuses a formula that needs what these bearings do not have
            for branch in rules.laws.get(law, ()):
                parts = (part.tree for part in (branch.formula, branch.when) if part)
                trees += [(law, tree) for part in parts for tree in _turning(part)]
                trees += (
                    [(law, Binary("-", branch.formula.tree, Number(branch.cap, 0)))] if branch.cap else []
                )
        found += [Switch(basis, law, tree) for law, tree in trees if _varies(tree)]
    return list(dict.fromkeys(found))


def _turning(tree: Node) -> Iterator[Node]:
    """Expressions that change sign wherever `tree` can jump or kink.

    Each side of a range has its own, so a range is found however narrow it is.
    """
    for node in walk(tree):
        match node:
            case Comparison(operands):
                yield from (Binary("-", left, right) for left, right in pairwise(operands))
            case Call("min" | "max", arguments):
                yield from (Binary("-", left, right) for left, right in combinations(arguments, 2))
            case Call("abs" | "sqrt", (argument,)) | Binary("/", _, argument):
                yield argument


def _varies(tree: Node) -> bool:
    return any(isinstance(node, Name) and node.name not in {"t", "n_h", "pi"} for node in walk(tree))
