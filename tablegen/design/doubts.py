"""Inputs that can be read in two ways. The doubt travels with the result, and its verdict names it."""

from collections.abc import Iterable, Sequence

from tablegen.design.ranges import label
from tablegen.errors import InputError
from tablegen.numbers import may_be_thousands, parse_typed
from tablegen.wording import Message

_FORCES = frozenset({"load", "permanent", "variable", "axial", "horizontal"})
_SURELY_DECIMAL = 10  # kN; a thousand times as much is far beyond the usual bearing

# The warnings on which a pass depends, so that the verdict alone would mislead.
_RESERVATIONS = frozenset(
    f"caution.{name}"
    for name in (
        *(
            "decimal_or_thousands",
            "thousands_or_decimal",
            "repeated",
            "footnote",
            "tiny_rotation",
            "strip_load",
        ),
        *(
            "unapproved_thickness",
            "inferred",
            "piece_overloaded",
            "stress_without_rotation",
            "beyond_tables",
            "restoring_force_unknown",
        ),
    )
)


def is_reservation(warning: Message) -> bool:
    return warning.key in _RESERVATIONS or warning.key.startswith("product.")


def input_name(name: str) -> Message:
    """A doubt arises before the product is known, and so whether its load is a design load."""
    return label("any_load" if name == "load" else name)


def number_doubts(name: str, text: str) -> list[Message]:
    """What is open about a typed number. A force of 1.200 is refused: as 1.2 it would pass any check."""
    if not may_be_thousands(text) or (value := parse_typed(text)) is None:
        return []
    facts = {"name": input_name(name), "text": text.strip(), "value": value, "whole": 1000 * value}
    if name in _FORCES and abs(value) < _SURELY_DECIMAL:
        raise InputError("given.thousands", **facts)
    return [Message("caution.decimal_or_thousands", **facts)]


def repetition_doubts(name: object, texts: Sequence[str], used: str) -> list[Message]:
    """An input that was given several times, of which only one value counts."""
    others = [text for text in dict.fromkeys(texts) if not _same(text, used)]
    return [Message("caution.repeated", name=name, used=used, others=others)] if others else []


def _same(first: str, second: str) -> bool:
    number = parse_typed(first)
    return first == second or (number is not None and number == parse_typed(second))


def reservations(warnings: Iterable[Message]) -> list[Message]:
    return list(filter(is_reservation, warnings))
