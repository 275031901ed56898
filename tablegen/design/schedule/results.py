"""What a schedule's lines come to, and the positions that they are load cases of."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from tablegen.catalog.model import Product
from tablegen.catalog.rules import Rules, Size
from tablegen.design.actions import Actions
from tablegen.design.check import Check, check_bearing
from tablegen.design.lookup import look_up_size
from tablegen.design.permission import Breach
from tablegen.wording import Message

Force = tuple[str, str]  # symbol and unit

_WORST_LAST = ("passed", "not_verified", "failed", "not_permitted", "error")


class Row(NamedTuple):
    """The outcome of one line, without its working. `status` is that of a `Check`, or "error"."""

    line: int
    status: str
    error: Message | None = None
    product: Product | None = None
    breaches: tuple[Breach, ...] = ()
    sigma_Rd: float | None = None
    F_Rd: float | None = None
    force_unit: str | None = None
    utilisation: float | None = None
    governing: str | None = None
    utilisations: Mapping[str, float | None] = {}  # by verification; None where it has no formula
    forces: Mapping[Force, float] = {}
    warnings: tuple[Message, ...] = ()
    notes: tuple[Message, ...] = ()
    rules: Rules | None = None
    size: Size | None = None
    actions: Actions | None = None
    sized: bool = False  # the line gave no size, and this is the smallest that passes
    position: str = ""
    case: str = ""  # the load case's name, with the governing column if the line has several loads
    quantity: float | None = None  # NaN where its cell is no whole number
    first_line: int = 0  # of the position

    def worked(self) -> Check | None:
        """The check again, with its working; None for a line with an error."""
        if self.rules is None or self.size is None or self.actions is None:
            return None
        result = check_bearing(look_up_size(self.rules, self.size), self.actions)
        notes = tuple(note for note in self.notes if note not in result.bearing.open_limits)
        return replace(result, warnings=self.warnings, notes=notes)


class Position(NamedTuple):
    """One bearing, or several alike, with its load cases."""

    sheet: str
    rows: tuple[Row, ...]

    @property
    def name(self) -> str:
        return self.rows[0].position

    @property
    def key(self) -> tuple[str, int]:
        """Unlike its name, unique within a schedule."""
        return self.sheet, self.rows[0].line

    @property
    def governing(self) -> Row:
        return max(self.rows, key=severity)

    @property
    def quantity(self) -> float:
        """Load cases repeat a position's quantity, and do not add to it. NaN where it cannot be read."""
        stated = {row.quantity for row in self.rows if row.quantity is not None}
        return 1 if not stated else stated.pop() if len(stated) == 1 else float("nan")


def severity(outcome: Row | Check) -> tuple[int, float]:
    return _WORST_LAST.index(outcome.status), outcome.utilisation or 0


def verified_in_all(rows: Iterable[Row]) -> set[str]:
    made = [{name for name, ratio in row.utilisations.items() if ratio is not None} for row in rows]
    return set.intersection(*made) if made else set()


def positions_of(sheet: str, rows: Iterable[Row]) -> list[Position]:
    """Lines that share a name and differ in their bearing are positions of their own."""
    groups: dict[object, list[Row]] = {}
    latest: dict[int, object] = {}
    for row in rows:
        rules = row.rules
        key: object = (row.first_line, rules and (rules.product.id, rules.variant_id), row.size)
        if rules is None:  # a faulty line belongs to the bearing above it
            key = latest.get(row.first_line, key)
        elif (faulty := (row.first_line, None, None)) in groups:
            key = faulty if latest[row.first_line] == faulty else key
        latest[row.first_line] = key
        groups.setdefault(key, []).append(row)
    return [Position(sheet, tuple(group)) for group in groups.values()]
