"""Findings about cells, with their place and their figures put the same way by every rule."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

from tablegen.findings.naming import extent, quantity_name
from tablegen.findings.report import Finding, Severity
from tablegen.verify.compare import Cell
from tablegen.wording import Fixed, Message, Wordable

Key = TypeVar("Key", bound=Hashable)


def grouped(cells: Iterable[Cell], key: Callable[[Cell], Key]) -> dict[Key, list[Cell]]:
    groups: dict[Key, list[Cell]] = defaultdict(list)
    for cell in cells:
        groups[key(cell)].append(cell)
    return groups


def about(
    cells: Sequence[Cell],
    rule: str,
    severity: Severity,
    *sentences: Wordable,
    clause: Wordable | None = None,
    correction: Wordable | None = None,
    percent: float | None = None,
) -> Finding:
    first = min(cells, key=lambda cell: cell.number)
    return Finding(
        rule,
        severity,
        sentences,
        place=place(cells),
        cells=tuple(sorted(cell.number for cell in cells)),
        clause=clause,
        correction=correction,
        percent=percent,
        page=first.page,
        line=first.line,
        address=first.address,
    )


def place(cells: Sequence[Cell]) -> Message:
    """Such as: t = 15 mm, width 70 mm, lengths 110 to 350 mm."""
    first = cells[0]
    parts: list[Wordable] = []
    if all(cell.layout == "strip" for cell in cells):
        parts.append(Message("place.strip"))
    if first.quantity != "sigma_Rd" and all(cell.quantity == first.quantity for cell in cells):
        parts.append(quantity_name(first.quantity, first.concept))
    if first.variant is not None:
        parts.append(Message("place.variant", variant=first.variant))
    return Message("place.parts", parts=[*parts, *extent((cell.inputs for cell in cells), first.axes)])


def spot(cell: Cell, among: Sequence[Cell]) -> Message:
    """What tells one cell from the others of its finding: "150 mm", or "100 × 150 mm"."""
    own, others = cell.inputs, [other.inputs for other in among]
    telling = {name: value for name, value in own.items() if any(o.get(name) != value for o in others)}
    if telling.keys() - {"width", "length"} or cell.width is None:
        return Message("place.parts", parts=extent([telling or own], cell.axes))
    both = Message("place.times", width=cell.width, length=cell.length)
    size = both if len(telling) == 2 else next(iter(telling.values()), cell.width)
    return Message(f"place.{cell.axes}", size=size)


def shown(value: float | None, cell: Cell) -> Wordable:
    return Message("common.not_stated") if value is None else Fixed(value, max(cell.precision, 0))


def caveat(cells: Sequence[Cell]) -> Message | None:
    """Where the reading may be at fault, the report accuses no one."""
    origins = {cell.origin for cell in cells}
    return next(
        (Message(f"finding.caveat_{origin}") for origin in ("ocr", "text") if origin in origins), None
    )
