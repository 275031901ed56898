"""Two editions, compared by what each cell means and not by where it stands."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, Literal, NamedTuple, get_args

from tablegen.catalog.loader import ProductLike, load_product
from tablegen.cells import KEY, UNITS, inputs_of
from tablegen.diff.pairing import Pair, Panel, pair_cells
from tablegen.errors import ReadError
from tablegen.findings.naming import input_name, quantity_name
from tablegen.findings.shown import Shown, unread_gaps
from tablegen.read.document import Document
from tablegen.read.raw import Gap, RawTable
from tablegen.read.reader import read_document
from tablegen.wording import Message

# What affects existing designs comes first. The last two are cells that could not be compared.
Kind = Literal[
    "lowered", "withdrawn", "removed", "changed", "raised", "offered", "added", "conflicting", "unread"
]
KINDS: tuple[Kind, ...] = get_args(Kind)
UNCERTAIN = KINDS[-2:]
Edition = Literal["old", "new"]

# Beside bearing tables, a table with fewer numbers is a list of properties, which each format lays out anew.
# Of such a list, only the numbers that both editions label alike are compared.
_FEWEST_NUMBERS = 9
# What a `Size` leaves open.
DETAILS = ("unit", "concept", "diameter", "conditions")


class Size(NamedTuple):
    """Which value of a product's table a cell is; mm, unless `axes` is "elements"."""

    quantity: str
    layout: str
    variant: str | None
    axes: str
    thickness: float | None
    width: float | None
    length: float | None

    @property
    def place(self) -> Message:
        return self.place_with({})

    def place_with(self, details: Mapping[str, Any]) -> Message:
        cell = dict.fromkeys(DETAILS) | self._asdict() | dict(details)
        name, unit = quantity_name(self.quantity, cell["concept"]), cell["unit"] or UNITS.get(self.quantity)
        parts = [
            Message("diff.quantity", name=name, unit=unit) if unit else name,
            *[Message("place.strip")] * (self.layout == "strip"),
            *[Message("place.variant", variant=self.variant)] * (self.variant is not None),
            *(input_name(name, [value], 1, self.axes) for name, value in inputs_of(cell).items()),
        ]
        return Message("place.parts", parts=parts)


class Labels(NamedTuple):
    """Which value of any other table a cell is, as the newer edition labels it."""

    row: tuple[str, ...]
    column: tuple[str, ...]

    @property
    def place(self) -> Message:
        return Message("diff.labels", row=" ".join(self.row), column=" ".join(self.column))


@dataclass(frozen=True)
class Change:
    kind: Kind
    cell: Size | Labels
    old: tuple[Shown, ...]  # every place where the edition shows the cell; empty if there is none
    new: tuple[Shown, ...]
    details: Mapping[str, Any] = field(default_factory=dict, hash=False)  # of a `Size`: the DETAILS

    @property
    def place(self) -> Message:
        return self.cell.place_with(self.details) if isinstance(self.cell, Size) else self.cell.place

    @property
    def percent(self) -> float | None:
        """Of the old value; negative for a lowered one."""
        if self.kind not in ("lowered", "raised"):
            return None
        before, after = self.old[0].printed, self.new[0].printed
        return 100 * (after - before) / abs(before) if before and after is not None else None


@dataclass(frozen=True)
class Diff:
    old: Document
    new: Document
    changes: tuple[Change, ...]  # in the order of KINDS, and the largest first
    unchanged: int
    gaps: tuple[tuple[Edition, Gap], ...]  # parts that may hold design values and were not compared
    other_tables: int  # without design values, and not compared

    @property
    def counts(self) -> Counter[Kind]:
        return Counter(change.kind for change in self.changes)

    @property
    def differs(self) -> bool:
        return any(change.kind not in UNCERTAIN for change in self.changes)

    @property
    def same(self) -> bool:
        """Whether everything was read, and is equal."""
        return not self.changes and not self.gaps


_Compared = tuple[Size | Labels, list[Shown], list[Shown], Mapping[str, Any]]


def diff_files(
    old: str | PathLike[str],
    new: str | PathLike[str],
    *,
    password: str | None = None,
    product: ProductLike | None = None,
) -> Diff:
    """Every value that differs between two editions. Raises `ReadError` if either has no table of numbers.

    With `product`, the inputs and quantities that it declares are known by any of their headings.
    """
    terms = load_product(product).terms if product else ()
    return diff_documents(
        *(read_document(Path(path), password=password, prose=False, terms=terms) for path in (old, new))
    )


def diff_documents(old: Document, new: Document) -> Diff:
    labelled = list(pair_cells(_panels(old), _panels(new)))
    # A further column of a product's table, such as a weight, counts where both editions label it alike.
    understood = [set(document.cells["table"]) for document in (old, new)]
    labelled = [
        pair
        for pair in labelled
        if _are_numbers(pair)
        or not any(cell and cell.shown.table in own for cell, own in zip(pair, understood, strict=True))
    ]
    if all(understood):
        labelled = _in_shared_tables(labelled)
    compared = [*_by_size(old, new), *map(_by_labels, labelled)]
    changes, unchanged = [], 0
    for cell, before, after, details in compared:
        if kind := _kind(before, after):
            changes.append(Change(kind, cell, tuple(before), tuple(after), details))
        unchanged += not kind and bool(before and after)
    changes.sort(key=lambda change: (KINDS.index(change.kind), -abs(change.percent or 0)))
    left = [_left(old, [each[1] for each in compared]), _left(new, [each[2] for each in compared])]
    gaps = [*_gaps("old", old, left[0], left[1]), *_gaps("new", new, left[1], left[0])]
    return Diff(old, new, tuple(changes), unchanged, tuple(gaps), sum(map(len, left)))


def _kind(old: Sequence[Shown], new: Sequence[Shown]) -> Kind | None:
    claims = [{shown.claim for shown in edition if shown.state != "unread"} for edition in (old, new)]
    if any(len(own) > 1 for own in claims):
        return "conflicting"
    if any(shown.state == "unread" for shown in (*old, *new)):
        return "unread"
    # A size that is left out and one that has a dash are both not offered.
    before, after = (next(iter(own), "withheld") for own in claims)
    if before == after:
        return None
    if before == "withheld":
        return "offered" if old else "added"
    if after == "withheld":
        return "withdrawn" if new else "removed"
    if isinstance(before, str) or isinstance(after, str):
        return "changed"
    return "lowered" if after < before else "raised"


def _by_size(old: Document, new: Document) -> list[_Compared]:
    """A permissible value is never compared with a design value, nor a number with one in another unit."""
    found: dict[tuple[object, ...], _Compared] = {}
    both_state = all(document.cells["concept"].count() for document in (old, new))
    for edition, document in enumerate((old, new)):
        for cell in document.cells.iter_rows(named=True):
            unit, permissible = cell["unit"] or UNITS.get(cell["quantity"]), cell["concept"] == "permissible"
            if (key := (*(cell[name] for name in KEY), unit, both_state and permissible)) not in found:
                size = Size._make(cell[name] for name in Size._fields)
                found[key] = size, [], [], {name: cell[name] for name in DETAILS}
            found[key][1:3][edition].append(Shown._make(cell[name] for name in Shown._fields))
    return list(found.values())


def _panels(document: Document) -> list[Panel]:
    understood = set(document.cells.select("table", "row", "column").rows())
    found = (Panel(block, understood) for block in document.blocks)
    panels = [panel for panel in found if any(cell.shown.printed is not None for cell in panel.cells)]
    if not panels and not understood:
        raise ReadError("diff.no_table", file=document.path)
    return panels


def _in_shared_tables(pairs: list[Pair]) -> list[Pair]:
    """A workbook lists its formulas' constants and a CSV file does not. That changes no design value."""
    tables = [[(edition, cell.shown.table) for edition, cell in enumerate(pair) if cell] for pair in pairs]
    shared = {table for both in tables if len(both) == 2 for table in both}
    numbers = Counter(
        (edition, cell.shown.table)
        for pair in pairs
        for edition, cell in enumerate(pair)
        if cell and cell.shown.printed is not None
    )
    return [
        pair
        for pair, own in zip(pairs, tables, strict=True)
        if _are_numbers(pair) or any(table in shared and numbers[table] >= _FEWEST_NUMBERS for table in own)
    ]


def _are_numbers(pair: Pair) -> bool:
    return all(cell and cell.shown.state in ("number", "unread") for cell in pair)


def _by_labels(pair: Pair) -> _Compared:
    named = pair[1] or pair[0]
    assert named is not None
    before, after = ([cell.shown] if cell else [] for cell in pair)
    return (
        Labels(*(tuple(label.text for label in side) for side in (named.row, named.column))),
        before,
        after,
        {},
    )


def _left(document: Document, compared: list[list[Shown]]) -> dict[int, RawTable]:
    """The tables in which nothing was compared."""
    used = {shown.table for each in compared for shown in each}
    return {number: table for number, table in enumerate(document.tables) if number not in used}


def _gaps(
    edition: Edition, document: Document, left: dict[int, RawTable], others: dict[int, RawTable]
) -> Iterator[tuple[Edition, Gap]]:
    if not document.cells.is_empty():
        yield from ((edition, gap) for gap in document.gaps)
        return
    yield from ((edition, gap) for gap in unread_gaps(document))
    known = set(map(_text, others.values()))
    for number, table in left.items():
        if any(map(str.isdigit, text := _text(table))) and text not in known:
            yield (
                edition,
                Gap(Message("diff.table_differs", table=number + 1), table.page, table.rows[0][0].line),
            )


def _text(table: RawTable) -> str:
    return "\n".join("\t".join(cell.text for cell in row) for row in table.rows)
