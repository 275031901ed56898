"""The fields of the Look up and check form, as the arguments of `lookup` and `check`."""

from dataclasses import dataclass
from typing import Any

from werkzeug.datastructures import MultiDict

from tablegen.design.actions import ACTION_NAMES
from tablegen.design.doubts import input_name, number_doubts, repetition_doubts
from tablegen.design.ranges import label
from tablegen.errors import InputError
from tablegen.numbers import parse_typed
from tablegen.wording import Message

_SIDES = {"rectangle": ("width", "length"), "strip": ("width",), "round": ("diameter",)}
_BEARING = ("thickness", "elements", "holes", "hole", "hole_edge", "hole_spacing")
_ACTIONS = tuple(name for name in ACTION_NAMES if name != "halve_unevenness")


@dataclass(frozen=True)
class Inputs:
    bearing: dict[str, Any]
    actions: dict[str, Any]
    faults: dict[str, InputError]  # by field
    missing: list[Message]  # the sides that are still to be typed


def read_inputs(form: MultiDict[str, str]) -> Inputs:
    shape = form.get("shape") or "rectangle"
    if shape not in _SIDES:
        raise InputError("web_error.no_page")
    typed = {
        name: text for name in (*_SIDES[shape], *_BEARING, *_ACTIONS) if (text := form.get(name, "").strip())
    }
    faults, doubts = {}, []
    for name, text in typed.items():
        try:
            doubts += _doubts(name, text)
        except InputError as fault:
            faults[name] = fault
    for name in (*typed, "product", "variant", "basis"):  # an address may state a field twice
        doubts += repetition_doubts(input_name(name), form.getlist(name), form.get(name, ""))
    numbers = {name: parse_typed(text) for name, text in typed.items()}
    actions: dict[str, Any] = {name: numbers.pop(name) for name in _ACTIONS if name in numbers}
    if form.get("halve_unevenness"):
        actions["halve_unevenness"] = True
    choices = {name: form.get(name) or None for name in ("variant", "basis")}
    missing = [label(name) for name in _SIDES[shape] if name not in typed]
    return Inputs(
        {**numbers, **choices, "strip": shape == "strip", "doubts": doubts}, actions, faults, missing
    )


def _doubts(name: str, text: str) -> list[Message]:
    if parse_typed(text) is None:
        raise InputError("web_error.not_a_number", name=label(name), text=text[:30])
    return number_doubts(name, text)
