"""An axis as people type it: `100,150,200`, `62,5; 75`, `100:500:50`, or a mixture."""

import re
from itertools import pairwise

from tablegen import limits
from tablegen.catalog.load_tables import stepped
from tablegen.catalog.model import Axis
from tablegen.errors import InputError
from tablegen.numbers import parse_typed

_BETWEEN = re.compile(r"\s*;\s*|\s*,\s+|\s+,?")
_WITHIN_RANGE = re.compile(r"\s*(?::|\.\.|(?<=\d)[-–])\s*")
# 1.200 is twelve hundred to a German, and 1,200 to an Englishman.
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def parse_axis(text: str | None, option: str) -> Axis | None:
    """The sizes in mm. A comma that could be a decimal mark or a separator is refused, and never guessed."""
    if text is None:
        return None
    items = [item for item in _BETWEEN.split(_WITHIN_RANGE.sub(":", text).strip(" ,;")) if item]
    if len(items) == 1 and "," in items[0] and ";" not in text:
        items = _split_at_commas(items[0], option)
    axis: list[float] = []
    for item in items or [text]:
        axis += _values(item, option)
        if len(axis) > limits.AXIS_VALUES:
            raise InputError("datasheet_error.axis_too_long", option=option, limit=limits.AXIS_VALUES)
    return tuple(axis)


def _split_at_commas(text: str, option: str) -> list[str]:
    """Where commas are the only punctuation: 5,10 and 200,100 are lists, and 62,8 is one number."""
    parts = text.split(",")
    numbers = [[parse_typed(number) or 0 for number in part.split(":")[:2]] for part in parts]
    rising = all(max(before) < after[0] for before, after in pairwise(numbers))
    if "." in text or rising or all(re.match(r"[1-9]\d\d", part) for part in parts[1:]):
        if _THOUSANDS.fullmatch(text) and len(parts[0]) == 1:
            raise InputError("datasheet_error.axis_ambiguous", option=option, text=text)
        return parts
    if all(re.fullmatch(r"\d+(,\d)?", number) for number in text.split(":")):
        return [text]
    raise InputError("datasheet_error.axis_ambiguous", option=option, text=text)


def _values(item: str, option: str) -> Axis:
    parts = item.split(":")
    if any(_THOUSANDS.fullmatch(part) for part in parts):
        raise InputError("datasheet_error.axis_ambiguous", option=option, text=item)
    match [number if number and number > 0 else None for number in map(parse_typed, parts)]:
        case [float(size)]:
            return (size,)
        case [float(first), float(last), float(step)] if first <= last:
            if (last - first) / step > limits.AXIS_VALUES:
                raise InputError("datasheet_error.axis_too_long", option=option, limit=limits.AXIS_VALUES)
            return stepped(first, last, step)
    raise InputError("datasheet_error.axis", option=option, text=item)
