"""Which value a cell is, in words: the same in findings, reports and listings, for a table of any shape."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from tablegen.cells import SIZES, Inputs, inputs_of
from tablegen.wording import Message, Phrase, Wordable

_SYMBOLS = {"sigma_Rd": "σRd", "alpha": "α"}
_OF_BEARINGS = ("sigma_Rd", "alpha", "F_Rd", "u")
RESISTANCES = ("sigma_Rd", "F_Rd")


def quantity_name(quantity: str, concept: str | None = None) -> Wordable:
    if concept == "permissible" and quantity in RESISTANCES:
        return Message(f"place.permissible_{quantity}")
    if quantity == "u":
        return Message("place.u")
    return Message(f"common.{quantity}") if quantity in _OF_BEARINGS else Phrase(quantity)


def symbol(quantity: str, concept: str | None = None) -> Wordable:
    if concept == "permissible" and quantity in RESISTANCES:
        return quantity_name(quantity, concept)
    return Phrase(_SYMBOLS.get(quantity, quantity))


def input_name(
    name: str, values: Wordable | Collection[float | str], count: int, axes: str = "mm"
) -> Message:
    """Such as: widths 100 to 150 mm."""
    if axes == "elements":
        name = {"width": "across", "length": "along"}.get(name, name)
    known = name in (*SIZES, "across", "along", "rotation")
    return Message(f"place.{name if known else 'input'}", name=name, values=values, count=count)


def extent(inputs: Iterable[Inputs], axes: str = "mm") -> list[Message]:
    """Each input of some cells, from its least value to its greatest."""
    values: dict[str, set[float | str]] = {name: set() for name in SIZES}
    for each in inputs:
        for name, value in each.items():
            values.setdefault(name, set()).add(value)
    parts = []
    for name, own in values.items():
        if own:
            ordered = sorted(own, key=in_order)
            span = "place.two" if len(own) == 2 else "place.span" if len(own) > 2 else "place.one"
            parts.append(input_name(name, Message(span, first=ordered[0], last=ordered[-1]), len(own), axes))
    return parts


def in_order(value: float | str) -> tuple[bool, float | str]:
    """A sort key for inputs, some of which are names."""
    return isinstance(value, str), value


def table_names(cell: Mapping[str, Any]) -> list[Wordable]:
    """What tells a cell's table from others with the same inputs: strips, and the variant."""
    names: list[Wordable] = [Message("place.strip")] * (cell["layout"] == "strip")
    return names + [Message("place.variant", variant=cell["variant"])] * bool(cell["variant"])


def cell_name(cell: Mapping[str, Any]) -> Message:
    """Such as: σRd, t = 20 mm, 160 × 225 mm."""
    inputs = inputs_of(cell)
    parts = [quantity_name(cell["quantity"], cell["concept"]), *table_names(cell)]
    sides = []
    if {"width", "length"} <= inputs.keys():
        both = Message("place.times", width=inputs.pop("width"), length=inputs.pop("length"))
        sides.append(Message(f"place.pad_{cell['axes']}", size=both))
    return Message("place.parts", parts=[*parts, *extent([inputs], cell["axes"]), *sides])
