"""A document's tables as arrays of numbers. The rules see nothing else of it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.cells import inputs_of
from tablegen.findings.report import Severity
from tablegen.findings.shown import Shown, readings, show, whole_tables
from tablegen.lint.series import SHORTEST, Heading, Path, Side, side_of
from tablegen.read.document import Document
from tablegen.read.labelled.figures import Reading, read_number
from tablegen.read.labelled.model import Block, Label, Value
from tablegen.read.raw import Box

Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Ints = NDArray[np.int64]
Spot = tuple[int, int, int]  # table, row and column in the document

# Two branches of a formula miss each other by less than this share.
BRANCH_JUMP = 0.015
# No rounding or jump between branches comes near this one.
LARGE = 0.05
# Tables are also rounded to 5, 10, 25 … units of their last digit, or to three significant digits.
_COARSER = (1000, 500, 100, 50, 25, 10, 5)
# A table's counterpart, such as the one for the next thickness, is within this many tables of it.
_NEAR = 6
# A number with a letter for a digit, or with a separator too many: 1O.4, 4G9, 12..5.
_GARBLED = re.compile(r"(?=.*\d)[\d.,OolISBG]{2,}")
_MONEY = re.compile(
    r"[€£¥₽₹]|^[^$]*\$[^$]*$|\b(?:EUR|USD|GBP|CHF|PLN|CZK|SEK|NOK|DKK|zł|Kč)\b"
    r"|(?i:\b(?:price|prix|precio|prezz|prijs|preço|cenn?[aiy]|цен[аы])|preis(?:e|liste)?\b)"
)
_FORCE = re.compile(r"\b(?:k|M|da)?Nm?\b")
_DATE = re.compile(r"(?:.*\D)?(?:19|20)\d\d(?:\D.*)?|Q[1-4]")


class Entry(NamedTuple):
    shown: Shown
    step: float  # of its last printed place
    box: Box | None

    @property
    def spot(self) -> Spot:
        return self.shown.table, self.shown.row, self.shown.column


@dataclass(eq=False)
class Sheet:
    """One table. Its cells are numbered row by row."""

    paths: tuple[list[Path], list[Path]]  # of the rows and of the columns
    entries: dict[int, Entry]  # the cells that hold figures
    is_calculated: bool = True  # prices and statistics are not
    counterparts: list[tuple["Sheet", Ints]] = field(
        default_factory=list
    )  # with each cell's number there, or -1

    def __post_init__(self) -> None:
        self.sides: tuple[Side, Side] = side_of(self.paths[0]), side_of(self.paths[1])
        self.width = len(self.paths[1])
        self.cells: Ints = np.arange(len(self.paths[0]) * self.width).reshape(-1, self.width)
        # One place more, so that the cell -1 has no value.
        self.values, self.steps = np.full((2, self.cells.size + 1), np.nan)
        for cell, (shown, step, _) in self.entries.items():
            if shown.printed and self.is_calculated:
                self.values[cell], self.steps[cell] = shown.printed, step
        # Values that pass through zero follow no power law.
        signs = [self.values[self.cells] * sign > 0 for sign in (1, -1)]
        mixed = [signs[0].any(side, keepdims=True) & signs[1].any(side, keepdims=True) for side in (0, 1)]
        crossing = mixed[0] & mixed[1]
        self.set_aside(self.cells[mixed[0] | mixed[1] if crossing.sum() > 1 else crossing])
        _coarsen(np.abs(self.values), self.steps)

    def lines(self, side: int) -> Ints:
        """The cells, row by row (0) or column by column (1)."""
        return self.cells.T if side else self.cells

    def moved(self, side: int, nearest: Sequence[int]) -> Ints:
        """For each cell, the same place in the row or column that `nearest` names for its own; or -1."""
        lines = np.array(nearest)
        moved = np.where(lines[:, None] < 0, -1, self.lines(side)[lines])
        return (moved.T if side else moved).ravel()

    def logs(self) -> Floats:
        """The logarithm of each amount, and how far rounding may have moved it."""
        amounts = np.abs(self.values)
        return np.array([np.log(amounts), self.steps / 2 / amounts])

    def set_aside(self, cells: Iterable[int]) -> None:
        """Take values out, so that no later rule blames them again or their neighbours for them."""
        self.values[list(cells)] = np.nan


class Suspicion(NamedTuple):
    """One cause, in one sheet."""

    rule: str
    severity: Severity
    sheet: Sheet
    suspects: Mapping[int, float | None]  # for each cell, what the rest of the table implies
    sentence: str  # a name in the wording's [lint] section
    cited: tuple[Sheet, Sequence[int]] | None = None  # the cells elsewhere that the sentence names
    heading: Label | None = None  # if that is suspect, and no cell


def find_sheets(document: Document) -> list[Sheet]:
    cells = document.cells.rows(named=True)
    understood = {(entry := _entry(cell)).spot: entry for cell in cells}
    # A reference table has cells and no raw tables.
    found = (_sheet(table, understood) for table in whole_tables(document.blocks))
    sheets = [sheet for sheet in found if sheet] if document.blocks else list(_laid_out(cells))
    for number, sheet in enumerate(sheets):
        others = sorted(
            range(max(number - _NEAR, 0), min(number + _NEAR, len(sheets))), key=lambda at: abs(at - number)
        )
        sheet.counterparts += islice(_counterparts(sheet, [sheets[at] for at in others[1:]]), 2)
    return sheets


def _entry(cell: Mapping[str, Any]) -> Entry:
    box = None if cell["x0"] is None else Box(*(cell[name] for name in Box._fields))
    return Entry(Shown(*(cell[name] for name in Shown._fields)), 10.0 ** -(cell["decimals"] or 0), box)


def _sheet(table: list[Block], understood: Mapping[Spot, Entry]) -> Sheet | None:
    values = [value for block in table for value in block.values]
    width, pairs = len(table[0].columns), _pairs(values)
    numbers = dict(zip(values, readings(values), strict=True))
    entries: dict[int, Entry] = {}
    rows: list[dict[int, Label]] = []
    for start in range(0, len(values), width or 1):
        line = values[start : start + width]
        # The second numbers of its pairs make a further row with the same labels.
        for part in range(1 + any(value in pairs for value in line)):
            for cell, value in enumerate(line, len(rows) * width):
                if value in pairs:
                    entries[cell] = Entry(show(value, pairs[value][part]), pairs[value][part].step, value.box)
                elif not part and (entry := _single(value, numbers[value], understood)):
                    entries[cell] = entry
            rows.append({**dict(enumerate(line[0].row.bands, -len(line[0].row.bands))), **line[0].row.stubs})
    if not entries:
        return None
    columns = [{label.row.index: label for label in column.labels} for column in table[0].columns]
    made: dict[Label, Heading] = {}
    for label in {label for path in rows + columns for label in path.values()}:
        made[label] = Heading(label.text, label.form, label.numbers, label)
    paths: list[Path] = [{slot: made[label] for slot, label in path.items()} for path in rows + columns]
    is_calculated = not (_shows_prices(table[0], entries) or _is_dated(rows) or _is_dated(columns))
    return Sheet((paths[: len(rows)], paths[len(rows) :]), entries, is_calculated)


def _single(value: Value, number: Reading | None, understood: Mapping[Spot, Entry]) -> Entry | None:
    # Only the reader of bearing tables knows the blanks that stand for the cap.
    if known := understood.get(value.place):
        return None if known.shown.state == "withheld" else known
    if value.is_covered or not (number or value.state == "unread" or value.text[:1].isdigit()):
        return None
    shown = show(value, number)
    if shown.state == "text" and _GARBLED.fullmatch(shown.text):
        shown = shown._replace(state="unread", reason="not_a_number")
    return Entry(shown, number.step if number else 0, value.box)


def _pairs(values: Sequence[Value]) -> dict[Value, list[Reading]]:
    """The cells such as 2.3 / 5.8, in rows or columns of them. There 3/8 is a pair too, and no fraction."""
    found = {}
    for value in values:
        if value.text.count("/") == 1 and not (value.is_covered or value.cell.doubt):
            halves = [read_number(half.strip(), value.row.mark) for half in value.text.split("/")]
            if len(both := list(filter(None, halves))) == 2:
                found[value] = both
    filled = Counter(line for value in values if found and value.text for line in (value.row, value.column))
    sure = Counter(line for value in found if not value.number for line in (value.row, value.column))
    return {
        value: both
        for value, both in found.items()
        if any(2 * sure[line] > filled[line] >= SHORTEST for line in (value.row, value.column))
    }


def _shows_prices(block: Block, entries: Mapping[int, Entry]) -> bool:
    """A table that names a force as well is a catalogue, with a price among its columns."""
    heads = [
        block.caption,
        *(label.text for column in block.stubs + block.columns for label in column.labels),
    ]
    texts = [*heads, *(entry.shown.text for entry in list(entries.values())[:2])]
    return any(map(_MONEY.search, texts)) and not any(map(_FORCE.search, heads))


def _is_dated(paths: Sequence[Mapping[int, Label]]) -> bool:
    """What happened in a year follows no formula. Sizes of about 2000 lie further apart."""
    for slot in paths[0]:
        labels = {path[slot].text: path[slot] for path in paths if slot in path}
        dates = [max(label.numbers, default=0) for text, label in labels.items() if _DATE.fullmatch(text)]
        if len(dates) > max(2, len(labels) / 2) and max(dates) - min(dates) <= 10 * len(dates):
            return True
    return False


def _laid_out(cells: list[dict[str, Any]]) -> Iterator[Sheet]:
    """Cells as the tables that they stand for, with the last of their inputs across."""
    tables: dict[object, list[dict[str, Any]]] = defaultdict(list)
    for cell in cells:
        tables[cell["table"], cell["quantity"], cell["layout"], cell["variant"], *inputs_of(cell)].append(
            cell
        )
    for own in tables.values():
        inputs = [tuple(inputs_of(cell).values()) for cell in own]
        rows, columns = (sorted({each[part] for each in inputs}) for part in (slice(-1), slice(-1, None)))
        entries = {
            rows.index(each[:-1]) * len(columns) + columns.index(each[-1:]): _entry(cell)
            for each, cell in zip(inputs, own, strict=True)
            if cell["state"] != "withheld"
        }
        yield Sheet((list(map(_path, rows)), list(map(_path, columns))), entries)


def _path(inputs: Sequence[float | str]) -> Path:
    return dict(enumerate(Heading(v) if isinstance(v, str) else Heading(f"{v:g}", "#", (v,)) for v in inputs))


def _counterparts(sheet: Sheet, others: Sequence[Sheet]) -> Iterator[tuple[Sheet, Ints]]:
    """The tables in which most of this one's rows and columns recur."""
    for other in others:
        places = [{key: line for line, key in enumerate(side.keys)} for side in other.sides]
        rows, columns = (
            np.array([there.get(key, -1) for key in side.keys])
            for side, there in zip(sheet.sides, places, strict=True)
        )
        if min(np.mean(rows >= 0), np.mean(columns >= 0)) > 0.5:
            cells = np.where((rows[:, None] < 0) | (columns < 0), -1, other.cells[rows][:, columns])
            yield other, cells.ravel()


def _coarsen(values: Floats, steps: Floats) -> None:
    """Widen the steps to what the values were rounded to, judged among those with as many digits."""
    digits = np.floor(np.log10(np.maximum(values, 1)))
    for count in np.unique(digits[~np.isnan(digits)]):
        alike = digits == count
        finest = steps[alike].min()
        units = np.unique(np.round(values[alike] / finest))
        coarser = (n for n in _COARSER if n * 4 <= units.max() and np.mean(units % n == 0) >= 0.75)
        # A spreadsheet drops the zero of 12.0.
        usual = np.minimum(steps[alike], np.median(steps[alike]) * (1 + 9 * (count == 0)))
        steps[alike] = np.maximum(usual, finest * next(coarser, 1) if len(units) > 1 else 0)
