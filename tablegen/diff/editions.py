"""Two editions, compared by what each cell means and not by where it stands."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Literal, NamedTuple, get_args

from tablegen.cells import UNITS
from tablegen.diff.labelled import Labelled, Panel, find_panels, pair_cells
from tablegen.errors import ReadError
from tablegen.lint.findings import unread_gaps
from tablegen.lint.layout import Sheet, read_sheets
from tablegen.read.document import Document
from tablegen.read.notation import is_dash
from tablegen.read.raw import Gap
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


class Shown(NamedTuple):
    """What one edition shows in one place."""

    state: str  # number, cap, withheld, unread, or text in a table that is no bearing table
    printed: float | None
    decimals: int | None
    text: str
    reason: str | None  # why it is unread
    table: int
    row: int
    column: int
    origin: str
    page: int | None
    line: int | None
    address: str | None

    @property
    def claim(self) -> float | str:
        """Equal for 40 and 40,0, and for a blank cap and a printed one."""
        if self.printed is not None:
            return self.printed
        return self.text.casefold() if self.state == "text" else self.state


class Size(NamedTuple):
    """Which value of a bearing table a cell is; mm, unless `axes` is "elements"."""

    quantity: str
    layout: str
    variant: str | None
    axes: str
    thickness: float
    width: float
    length: float | None

    @property
    def place(self) -> Message:
        across, along = ("across", "along") if self.axes == "elements" else ("width", "length")
        sizes = (("thickness", self.thickness), (across, self.width), (along, self.length))
        parts = [
            Message("diff.quantity", name=Message(f"common.{self.quantity}"), unit=UNITS[self.quantity]),
            *[Message("place.strip")] * (self.layout == "strip"),
            *[Message("place.variant", variant=self.variant)] * (self.variant is not None),
            *(Message(f"place.{name}", values=size, count=1) for name, size in sizes if size is not None),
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


def diff_files(old: str | PathLike[str], new: str | PathLike[str], *, password: str | None = None) -> Diff:
    """Every value that differs between two editions. Raises `ReadError` if either has no table of numbers."""
    return diff_documents(
        read_document(Path(old), password=password, prose=False),
        read_document(Path(new), password=password, prose=False),
    )


def diff_documents(old: Document, new: Document) -> Diff:
    sizes = [_sizes(document) for document in (old, new)]
    of_bearings = all(sizes)
    sheets = [_other_sheets(document) for document in (old, new)]
    panels = [_panels(own) for own in sheets]
    for document, own_sizes, own_panels in zip((old, new), sizes, panels, strict=True):
        if not own_sizes and not own_panels:
            raise ReadError("diff.no_table", file=document.path)
    labelled = list(pair_cells(*panels))
    if of_bearings:
        labelled = _in_shared_tables(labelled)
    compared: list[tuple[Size | Labels, tuple[Shown, ...], tuple[Shown, ...]]] = [
        *(
            (size, tuple(sizes[0].get(size, ())), tuple(sizes[1].get(size, ())))
            for size in sizes[0] | sizes[1]
        ),
        *(_by_labels(*pair) for pair in labelled),
    ]
    kinds = [_kind(before, after) for _, before, after in compared]
    changes = [Change(kind, *cell) for kind, cell in zip(kinds, compared, strict=True) if kind]
    changes.sort(key=lambda change: (KINDS.index(change.kind), -abs(change.percent or 0)))
    used = {cell.sheet for pair in labelled for cell in pair if cell}
    left = [[sheet for sheet in own if sheet not in used] for own in sheets]
    gaps = [*_gaps("old", old, left[0], left[1]), *_gaps("new", new, left[1], left[0])]
    unchanged = sum(
        not kind and bool(before and after) for kind, (_, before, after) in zip(kinds, compared, strict=True)
    )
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


def _sizes(document: Document) -> dict[Size, list[Shown]]:
    sizes = defaultdict(list)
    for row in document.cells.select(*Size._fields, *Shown._fields).iter_rows():
        sizes[Size(*row[: len(Size._fields)])].append(Shown(*row[len(Size._fields) :]))
    return dict(sizes)


def _other_sheets(document: Document) -> list[Sheet]:
    understood = set(document.cells["table"])
    return [sheet for sheet in read_sheets(document.tables) if sheet.index not in understood]


def _panels(sheets: list[Sheet]) -> list[Panel]:
    found = (panel for sheet in sheets for panel in find_panels(sheet))
    return [panel for panel in found if any(cell.number for cell in panel.cells)]


_Pair = tuple[Labelled | None, Labelled | None]


def _in_shared_tables(pairs: list[_Pair]) -> list[_Pair]:
    """A workbook lists its formulas' constants and a CSV file does not. That changes no design value."""
    shared = {cell.sheet for one, other in pairs if one and other for cell in (one, other)}
    large = {sheet for sheet in shared if len(sheet.numbers) >= _FEWEST_NUMBERS}
    return [
        pair
        for pair in pairs
        if all(cell and (cell.number or cell.raw.doubt) for cell in pair)
        or any(cell and cell.sheet in large for cell in pair)
    ]


def _by_labels(
    old: Labelled | None, new: Labelled | None
) -> tuple[Labels, tuple[Shown, ...], tuple[Shown, ...]]:
    named = new or old
    assert named is not None
    labels = (tuple(label.text for label in side) for side in (named.row_labels, named.column_labels))
    return Labels(*labels), (_shown(old),) if old else (), (_shown(new),) if new else ()


def _shown(cell: Labelled) -> Shown:
    raw, table = cell.raw, cell.sheet.table
    state = (
        "unread" if raw.doubt else "number" if cell.number else "withheld" if is_dash(raw.text) else "text"
    )
    printed, decimals = cell.number if cell.number and not raw.doubt else (None, None)
    text = cell.sheet.texts[cell.row][cell.column]
    where = cell.sheet.index, cell.row, cell.column, table.origin, table.page, raw.line, raw.address
    return Shown(state, printed, decimals, text, raw.doubt, *where)


def _gaps(
    edition: Edition, document: Document, left: list[Sheet], others: list[Sheet]
) -> Iterator[tuple[Edition, Gap]]:
    """`left` and `others` are the tables of this and the other edition that were not compared."""
    if not document.cells.is_empty():
        yield from ((edition, gap) for gap in document.gaps)
        return
    yield from ((edition, gap) for gap in unread_gaps(document))
    for sheet in left:
        has_digits = any(sign.isdigit() for row in sheet.texts for text in row for sign in text)
        if has_digits and all(sheet.texts != other.texts for other in others):
            message = Message("diff.table_differs", table=sheet.index + 1)
            yield edition, Gap(message, sheet.table.page, sheet.table.rows[0][0].line)
