"""Inputs that can be read in two ways. The doubt travels with the result, and its verdict names it."""

from collections.abc import Iterable, Iterator, Sequence

from tablegen.catalog.model import Concept
from tablegen.design.actions import GAMMA_G, GAMMA_Q, Actions
from tablegen.design.ranges import label
from tablegen.errors import InputError
from tablegen.numbers import may_be_thousands, parse_typed
from tablegen.wording import Message

_FORCES = frozenset({"load", "permanent", "variable", "axial", "horizontal"})
_SURELY_DECIMAL = 10  # kN; a thousand times as much is far beyond the usual bearing
# mm. Less than this was probably typed in metres.
_LEAST_LENGTHS = {
    "shear": 0.03,
    "shear_length": 0.03,
    "deflection": 0.03,
    "member_edge": 1,
    "member_edge_length": 1,
}

# The warnings on which a pass depends, so that the verdict alone would mislead.
_RESERVATIONS = frozenset(
    f"caution.{name}"
    for name in (
        *("decimal_or_thousands", "thousands_or_decimal", "repeated", "footnote", "strip_load"),
        *("tiny_rotation", "tiny_length", "low_factors", "min_load_above_permanent", "several_bearings"),
        *("unapproved_thickness", "inferred", "stress_without_rotation", "beyond_tables"),
        *("restoring_force_unknown", "other_axis_exceeded", "contact_without_rotation"),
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


def action_doubts(actions: Actions, concept: Concept) -> Iterator[Message]:
    """Actions that are possible, but more often a slip that lets a bearing pass."""
    for name, least in _LEAST_LENGTHS.items():
        value = getattr(actions, name)
        # A member may be flush and a bearing unsheared, but none is rigid.
        if value is not None and value < least and (value or name == "deflection"):
            yield Message("caution.tiny_length", name=label(name), value=value)
    if parts := actions.combination:
        if concept == "design" and (parts.gamma_g < GAMMA_G or (parts.variable and parts.gamma_q < GAMMA_Q)):
            yield Message("caution.low_factors", **parts._asdict(), usual_g=GAMMA_G, usual_q=GAMMA_Q)
        if actions.min_load is not None and actions.min_load > parts.permanent:
            yield Message(
                "caution.min_load_above_permanent", least=actions.min_load, permanent=parts.permanent
            )


def repetition_doubts(name: object, texts: Sequence[str], used: str) -> list[Message]:
    """An input that was given several times, of which only one value counts."""
    others = [text for text in dict.fromkeys(texts) if not _same(text, used)]
    return [Message("caution.repeated", name=name, used=used, others=others)] if others else []


def _same(first: str, second: str) -> bool:
    number = parse_typed(first)
    return first == second or (number is not None and number == parse_typed(second))


def reservations(warnings: Iterable[Message]) -> list[Message]:
    return list(filter(is_reservation, warnings))
