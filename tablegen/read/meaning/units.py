"""The unit of a value, and whether it is a design or a permissible one."""

from collections.abc import Sequence

from tablegen.read.labels import Sense, unit_kind
from tablegen.read.meaning.inputs import LOADS, SIZE_UNITS, UNITS
from tablegen.read.meaning.roles import Roles
from tablegen.wording import Message

# Farther from the values, a word such as "characteristic" speaks of something else.
_NEAR = 3


def unit_and_concept(
    quantity: str, leading: Sequence[Sense], written: str, roles: Roles
) -> tuple[str | None, str | None] | Message:
    """From its row's `written` unit, the labels `leading` to a value, and any that name its quantity."""
    own = [
        sense
        for sense in leading
        if quantity in sense.quantities or not (sense.quantities or sense.dimensions)
    ]
    naming = [sense for sense in roles.everywhere if quantity in sense.quantities]
    concept = next((sense.concept for sense in (*own, *naming) if sense.concept), None)
    is_design = any(sense.concept == "design" for sense in own)
    if quantity in UNITS and any(s.characteristic for s in (own if is_design else [*own, *naming[:_NEAR]])):
        return Message("coverage.characteristic")
    listed = [Sense(units=((unit_kind(written) or "foreign", written),))] if written else []
    unit = _unit(quantity, [*listed, *own, *naming], roles)
    return unit if isinstance(unit, Message) else (unit, concept if quantity in LOADS else None)


def _unit(quantity: str, senses: list[Sense], roles: Roles) -> str | Message | None:
    term = roles.words.terms.get(quantity)
    for sense in senses:
        units = [unit for unit in sense.units if term or quantity == "u" or unit[0] not in SIZE_UNITS]
        for kind, written in units:
            if roles.words.is_unit_of(quantity, written) if term else kind in UNITS[quantity]:
                return term.unit if term else kind
        if units and len(sense.quantities) < 2:
            return Message(
                "coverage.unit", unit=units[0][1], expected=term.unit if term else UNITS[quantity][0]
            )
    return term.unit if term else None
