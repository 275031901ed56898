"""Findings about cells, with their place and their figures put the same way by every rule."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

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
    first, parts = cells[0], []
    if all(cell.layout == "strip" for cell in cells):
        parts.append(Message("place.strip"))
    if first.quantity != "sigma_Rd" and all(cell.quantity == first.quantity for cell in cells):
        parts.append(Message(f"common.{first.quantity}"))
    if first.variant is not None:
        parts.append(Message("place.variant", variant=first.variant))
    across, along = ("across", "along") if first.axes == "elements" else ("width", "length")
    for name, values in (
        ("thickness", {cell.thickness for cell in cells}),
        (across, {cell.width for cell in cells}),
        (along, {cell.length for cell in cells if cell.length is not None}),
    ):
        if values:
            span = "place.two" if len(values) == 2 else "place.span" if len(values) > 2 else "place.one"
            shown = Message(span, first=min(values), last=max(values))
            parts.append(Message(f"place.{name}", values=shown, count=len(values)))
    return Message("place.parts", parts=parts)


def spot(cell: Cell, among: Sequence[Cell]) -> Message:
    """What tells one cell from the others of its finding: "150 mm", or "100 × 150 mm"."""
    unit = "elements" if cell.axes == "elements" else "mm"
    if any(other.thickness != cell.thickness for other in among):
        return Message("place.thickness", values=cell.thickness, count=1)
    if cell.length is None or all(other.length == cell.length for other in among):
        return Message(f"place.{unit}", size=cell.width)
    if all(other.width == cell.width for other in among):
        return Message(f"place.{unit}", size=cell.length)
    return Message(f"place.{unit}", size=Message("place.times", width=cell.width, length=cell.length))


def shown(value: float | None, cell: Cell) -> Wordable:
    return Message("common.not_stated") if value is None else Fixed(value, cell.precision)


def caveat(cells: Sequence[Cell]) -> Message | None:
    """Where the reading may be at fault, the report accuses no one."""
    origins = {cell.origin for cell in cells}
    return next(
        (Message(f"finding.caveat_{origin}") for origin in ("ocr", "text") if origin in origins), None
    )
