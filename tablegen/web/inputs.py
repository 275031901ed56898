"""The fields of the Look up and check form, as the arguments of `lookup` and `check`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tablegen.design.inputs import label
from tablegen.errors import InputError
from tablegen.numbers import may_be_thousands, parse_typed
from tablegen.wording import Message

_SIDES = {"rectangle": ("width", "length"), "strip": ("width",), "round": ("diameter",)}
_BEARING = ("thickness", "elements", "holes", "hole", "hole_edge", "hole_spacing")
_ACTIONS = ("load", "rotation", "rotation_length", "shear", "min_load", "stiffness")


@dataclass(frozen=True)
class Inputs:
    bearing: dict[str, Any]
    actions: dict[str, Any]
    faults: dict[str, InputError]  # by field
    missing: list[Message]  # the sides that are still to be typed


def read_inputs(form: Mapping[str, str]) -> Inputs:
    shape = form.get("shape") or "rectangle"
    if shape not in _SIDES:
        raise InputError("web_error.no_page")
    typed = {
        name: text for name in (*_SIDES[shape], *_BEARING, *_ACTIONS) if (text := form.get(name, "").strip())
    }
    faults = {name: fault for name, text in typed.items() if (fault := _fault(name, text))}
    numbers = {name: parse_typed(text) for name, text in typed.items()}
    actions: dict[str, Any] = {name: numbers.pop(name) for name in _ACTIONS if name in numbers}
    if form.get("halve_unevenness"):
        actions["halve_unevenness"] = True
    choices = {name: form.get(name) or None for name in ("variant", "basis")}
    missing = [label(name) for name in _SIDES[shape] if name not in typed]
    return Inputs({**numbers, **choices, "strip": shape == "strip"}, actions, faults, missing)


def _fault(name: str, text: str) -> InputError | None:
    if parse_typed(text) is None:
        return InputError("web_error.not_a_number", name=label(name), text=text[:30])
    if name != "thickness" and may_be_thousands(text):
        whole = re.sub("[.,]", "", text)
        return InputError("web_error.thousands", name=label(name), text=text, whole=whole)
    return None
