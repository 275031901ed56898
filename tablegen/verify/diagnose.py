"""Why cells differ from the formula. A diagnosis explains a mismatch, and never turns it into a match."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from tablegen.catalog.rules import Rules, rules_for
from tablegen.cells import SIZES
from tablegen.findings.naming import in_order
from tablegen.formula.tree import TOLERANCE
from tablegen.numbers import Rounding, format_number, round_printed
from tablegen.verify.compare import Cell, RulesByVariant, expected_values
from tablegen.verify.describe import grouped, shown, spot
from tablegen.wording import Message

# Fewer wrong cells than this can agree with another table, or share a wrong number, by chance.
_PATTERN = 3
# A table belongs elsewhere, or is truncated throughout, even if a few of its cells have faults of their own.
_MOST = 0.9
# Beyond this many unexplained cells, a table has one fault that no rule knows, and not that many misprints.
_MISPRINTS = 12


class Diagnosis(NamedTuple):
    rule: str
    cells: list[Cell]
    explanation: Message | None = None


@dataclass
class Block:
    """The cells of one quantity in one printed table. Each wrong cell is explained once."""

    cells: list[Cell]
    rules: Rules
    unexplained: set[int]
    groups: dict[Hashable, list[list[Cell]]] = field(default_factory=dict)

    def open(self, cells: Sequence[Cell]) -> list[Cell]:
        return [cell for cell in cells if cell.number in self.unexplained]

    def _same(self, name: Hashable, key: Callable[[Cell], Hashable]) -> list[list[Cell]]:
        """Cells that agree in `key`, in rising size; only groups with something to explain."""
        if name not in self.groups:
            self.groups[name] = [*grouped(self.ordered, key).values()]
        self.groups[name] = [group for group in self.groups[name] if self.open(group)]
        return self.groups[name]

    @cached_property
    def ordered(self) -> list[Cell]:
        return sorted(self.cells, key=lambda cell: [*map(in_order, cell.inputs.values())])

    @cached_property
    def axes(self) -> list[str]:
        """The inputs of its cells."""
        return [*dict.fromkeys(name for cell in self.cells for name in cell.inputs)]

    def whole(self) -> list[list[Cell]]:
        return [self.ordered] if self.unexplained else []

    def sheets(self) -> list[list[Cell]]:
        """The cells of each thickness, and of each rotation where there is a table for each."""
        return self._same("sheets", lambda cell: (cell.thickness, cell.thickness and cell.conditions))

    def lines(self) -> list[list[Cell]]:
        """Rows and columns: cells that differ in one input."""
        lines = (line for axis in self.axes[::-1] for line in self._same(("along", axis), _all_but(axis)))
        return [line for line in lines if len(line) > 1]

    @property
    def rounding(self) -> Rounding:
        return self.rules.product.tables.rounding


def _all_but(axis: str) -> Callable[[Cell], Hashable]:
    """What gives a cell's other inputs."""
    if axis in SIZES:
        return attrgetter(*(name for name in SIZES if name != axis), "conditions")
    return lambda cell: tuple(each for each in cell.inputs.items() if each[0] != axis)


def diagnose(cells: Sequence[Cell], rules: RulesByVariant) -> Iterator[Diagnosis]:
    """Every wrong cell in exactly one diagnosis. Causes that explain many cells are tried first."""
    for group in grouped(cells, attrgetter("table", "quantity", "variant")).values():
        if wrong := {cell.number for cell in group if cell.wrong}:
            block = Block(group, rules[group[0].variant], wrong)
            for cause in _CAUSES:
                for diagnosis in cause(block):
                    block.unexplained.difference_update(cell.number for cell in diagnosis.cells)
                    yield diagnosis


def _equal(first: float | None, second: float | None) -> bool:
    return first is not None and second is not None and abs(first - second) <= TOLERANCE


def _foreign_table(block: Block) -> Iterator[Diagnosis]:
    whole = block.whole()
    for table in whole + [sheet for sheet in block.sheets() if sheet not in whole]:
        yield from _foreign(block, table, _MOST, "table")


def _foreign_line(block: Block) -> Iterator[Diagnosis]:
    for line in block.lines():
        yield from _foreign(block, line, 1.0, "line")


def _foreign(block: Block, cells: list[Cell], share: float, scope: str) -> Iterator[Diagnosis]:
    """Values that are right for another thickness, basis or variant."""
    if len(wrong := block.open(cells)) < _PATTERN:
        return
    printed = [cell for cell in cells if cell.printed is not None]
    for rule, rules, homes in _other_homes(block.rules, cells):
        # The wrong cells alone rule out nearly every home, and are few.
        for thickness, explained in _fitting(rules, wrong, homes).items():
            # The cap alone fits every thinner bearing, and says nothing.
            is_cap = len({cell.printed for cell in explained}) < 2 and cells[0].quantity == "sigma_Rd"
            if is_cap or len(explained) < _PATTERN:
                continue
            if len(_fitting(rules, printed, [thickness])[thickness]) >= share * len(printed):
                yield Diagnosis(rule, explained, Message(f"diagnosis.foreign_{scope}", home=homes[thickness]))
                return


def _other_homes(rules: Rules, cells: list[Cell]) -> Iterator[tuple[str, Rules, dict[float | None, Message]]]:
    """Each rule, with the formulas and the thicknesses to try. None is each cell's own."""
    product = rules.product
    if cells[0].thickness and len({cell.thickness for cell in cells}) == 1:
        yield (
            "wrong-thickness",
            rules,
            {each: Message("place.thickness", values=each, count=1) for each in product.thicknesses},
        )
    for basis in product.bases.keys() - {rules.basis.name}:
        other = rules_for(product, basis, rules.variant_id)
        yield "wrong-basis", other, {None: Message(f"diagnosis.of_{basis}")}
    for variant in product.variants:
        other = rules_for(product, rules.basis.name, variant.id)
        yield "wrong-variant", other, {None: Message("place.variant", variant=variant.id)}


def _fitting(
    rules: Rules, cells: Sequence[Cell], thicknesses: Collection[float | None]
) -> dict[float | None, list[Cell]]:
    """For each thickness, the cells that print what is right there under these rules."""
    moved = [cell._replace(thickness=each or cell.thickness) for each in thicknesses for cell in cells]
    values = iter(expected_values(rules, moved))
    return {each: [cell for cell in cells if _equal(cell.printed, next(values))] for each in thicknesses}


def _wrong_cap(block: Block) -> Iterator[Diagnosis]:
    for table in block.sheets():
        region = [
            cell for cell in table if cell.capped and cell.printed is not None and cell.quantity != "F_Rd"
        ]
        wrong = block.open(region)
        one_number = len({cell.printed for cell in region}) == 1
        staircase = [cell for cell in wrong if cell.state == "cap"]
        if staircase or (one_number and len(wrong) >= _PATTERN):
            first = (staircase or wrong)[0]
            # Under a cap that is too high, the numbers between it and the right one are wrong with it.
            beneath = {cell.number for cell in wrong if (cell.printed or 0) <= (first.printed or 0)}
            alike = [cell for cell in block.open(table) if cell.state == "cap" or cell.number in beneath]
            facts = {"printed": shown(first.printed, first), "cap": shown(first.expected, first)}
            yield Diagnosis("wrong-cap", alike, Message("diagnosis.wrong_cap", **facts))


def _misrounded(block: Block, cell: Cell) -> float | None:
    """What the cell prints if it is rounded the other way."""
    other: Rounding = "down" if block.rounding == "half-up" else "half-up"
    return None if cell.exact is None else round_printed(cell.exact, cell.precision, other)


def _rounding_throughout(block: Block) -> Iterator[Diagnosis]:
    """Before shifted runs, which a truncated table imitates wherever its values rise by one digit."""

    def tells(cell: Cell) -> bool:
        return bool(cell.printed) and not _equal(_misrounded(block, cell), cell.expected)

    wrong = sum(map(tells, block.open(block.cells)))
    if wrong >= _PATTERN and all(
        wrong >= _MOST * count for count, _ in enumerate(filter(tells, block.cells), 1)
    ):
        yield from _rounding(block)


def _rounding(block: Block) -> Iterator[Diagnosis]:
    cells = [cell for cell in block.open(block.cells) if _equal(cell.printed, _misrounded(block, cell))]
    # One cell that is one digit out is as likely a misprint.
    if len(cells) > 1:
        rule = "truncated" if block.rounding == "half-up" else "rounded-up"
        first = cells[0]
        facts = {
            "exact": round_printed(first.exact or 0, first.precision + 2),
            "printed": shown(first.printed, first),
        }
        yield Diagnosis(rule, cells, Message(f"diagnosis.{rule}", count=len(cells), **facts))


def _shifted_lines(block: Block) -> Iterator[Diagnosis]:
    """Whole rows or columns that hold their neighbour's values: one copied twice, or all moved by one."""
    for table in block.sheets():
        for axis in block.axes if len(block.open(table)) >= _PATTERN else ():
            by_label: dict[object, list[Cell]] = defaultdict(list)
            for cell in table:
                by_label[cell.inputs.get(axis)].append(cell)
            lines = list(by_label.values())
            for pairs in (pairwise(lines), pairwise(lines[::-1])):
                moved = [(line, other) for line, other in pairs if _holds_values_of(block, line, other)]
                if moved:
                    cells = block.open([cell for line, _ in moved for cell in line])
                    first, second = (line[0] for line in moved[0])
                    spots = {"spot": spot(first, [second]), "home": spot(second, [first])}
                    yield Diagnosis(
                        "shifted-lines", cells, Message("diagnosis.lines", count=len(moved), **spots)
                    )


def _holds_values_of(block: Block, line: list[Cell], other: list[Cell]) -> bool:
    if len(line) != len(other) or len({cell.printed for cell in block.open(line)}) < _PATTERN:
        return False
    pairs = zip(line, other, strict=True)
    return all(cell.printed is None or _equal(cell.printed, home.expected) for cell, home in pairs)


def _other_formula(block: Block) -> Iterator[Diagnosis]:
    """Where most cells are wrong, a swap or a short run among them is chance."""
    for table in block.sheets():
        numbers = [cell for cell in table if cell.state == "number"]
        if len(block.open(numbers)) > max(2 * _MISPRINTS, len(numbers) / 2):
            yield from _in_bulk(block.open(table))


def _shifted_runs(block: Block) -> Iterator[Diagnosis]:
    runs = [
        (line, step, run) for line in block.lines() for step in (1, -1, 2, -2) for run in _runs(line, step)
    ]
    # In a smooth table a run also looks like short ones across it, so the longest goes first.
    for line, step, run in sorted(runs, key=lambda found: -len(block.open(found[2]))):
        wrong = block.open(run)
        # The cap in one cell more or less is no run.
        numbers = {cell.printed for cell in wrong if not line[line.index(cell) + step].capped}
        if len(numbers) >= 2:
            yield Diagnosis("shifted-run", wrong, _shift(line, step, wrong))


def _runs(line: list[Cell], step: int) -> Iterator[list[Cell]]:
    """Stretches in which each cell prints what belongs `step` places further on."""

    def moved(position: int) -> bool:
        return 0 <= position + step < len(line) and _equal(
            line[position].printed, line[position + step].expected
        )

    for is_moved, positions in groupby(range(len(line)), moved):
        if is_moved:
            yield [line[position] for position in positions]


def _shift(line: list[Cell], step: int, wrong: list[Cell]) -> Message:
    first, home = wrong[0], line[line.index(wrong[0]) + step]
    if first.row == home.row:
        direction = "right" if (home.column or 0) > (first.column or 0) else "left"
    else:
        direction = "down" if (home.row or 0) > (first.row or 0) else "up"
    lost = first if step > 0 else wrong[-1]
    return Message(
        "diagnosis.shifted_run",
        count=len(wrong),
        where=Message(f"diagnosis.{direction}", count=abs(step)),
        value=shown(lost.expected, lost),
        spot=spot(lost, line),
    )


def _swapped_neighbours(block: Block) -> Iterator[Diagnosis]:
    for line in block.lines():
        for first, second in pairwise(line):
            crossed = _equal(first.printed, second.expected) and _equal(second.printed, first.expected)
            if crossed and len(block.open([first, second])) == 2:
                yield Diagnosis("swapped-neighbours", [first, second], Message("diagnosis.swapped"))


def _early_cap(block: Block) -> Iterator[Diagnosis]:
    for table in block.sheets():
        caps = {cell.expected for cell in table if cell.capped and cell.quantity == "sigma_Rd"}
        early = [
            cell
            for cell in block.open(table)
            if cell.status == "above" and (cell.state == "cap" or cell.printed in caps)
        ]
        if early:
            cap = shown(early[0].printed, early[0])
            yield Diagnosis("cap-too-early", early, Message("diagnosis.early_cap", count=len(early), cap=cap))


def _misprints(block: Block) -> Iterator[Diagnosis]:
    for cell in block.open(block.cells):
        right = round_printed(cell.exact or 0, cell.table_precision, block.rounding)
        if any(_equal(cell.printed, right * 10.0**places) for places in (-3, -2, -1, 1, 2, 3)):
            yield Diagnosis("misplaced-decimal", [cell], Message("diagnosis.decimal"))
        elif _digits_transposed(cell):
            yield Diagnosis("transposed-digits", [cell], Message("diagnosis.digits"))


def _digits_transposed(cell: Cell) -> bool:
    printed, expected = (
        format_number(value or 0, max(cell.precision, 0)) for value in (cell.printed, cell.expected)
    )
    if len(printed) != len(expected):
        return False
    differences = [pair for pair in zip(printed, expected, strict=True) if pair[0] != pair[1]]
    return len(differences) == 2 and differences[0] == differences[1][::-1]


def _plain_mismatches(block: Block) -> Iterator[Diagnosis]:
    for table in block.sheets():
        rest, printed = block.open(table), sum(cell.printed is not None for cell in table)
        if len(rest) <= min(_MISPRINTS, max(_PATTERN, printed / 2)):
            yield from (Diagnosis("mismatch", [cell]) for cell in rest)
        else:
            yield from _in_bulk(rest)


def _in_bulk(wrong: list[Cell]) -> Iterator[Diagnosis]:
    for cells in grouped(wrong, lambda cell: cell.status).values():
        explanation = Message("diagnosis.many", count=len(cells)) if len(cells) > 1 else None
        yield Diagnosis("mismatch", cells, explanation)


_CAUSES: tuple[Callable[[Block], Iterator[Diagnosis]], ...] = (
    _foreign_table,
    _wrong_cap,
    _rounding_throughout,
    _shifted_lines,
    _foreign_line,
    _other_formula,
    _shifted_runs,
    _swapped_neighbours,
    _early_cap,
    _misprints,
    _rounding,
    _plain_mismatches,
)
