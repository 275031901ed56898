"""The fields of the engineers' forms, as the arguments of the design functions."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from werkzeug.datastructures import MultiDict

from tablegen.design.actions import ACTION_NAMES
from tablegen.design.doubts import input_name, number_doubts, repetition_doubts
from tablegen.errors import InputError
from tablegen.export.filing import TitleBlock
from tablegen.export.markup import render_html
from tablegen.numbers import parse_typed
from tablegen.web.site import language
from tablegen.wording import Message

Form = MultiDict[str, str]

ACTIONS = tuple(name for name in ACTION_NAMES if name != "halve_unevenness")
BEARING = ("thickness", "elements", "holes", "hole", "hole_edge", "hole_spacing")
ROOM = ("max_width", "max_length", "step")
FILING = ("project", "position", "author", "date", "as_of")

_SHAPES = ("rectangle", "strip", "round")


@dataclass(frozen=True)
class Inputs:
    given: dict[str, Any]  # keywords, with the `doubts` about them
    block: TitleBlock
    faults: dict[str, InputError]  # by field
    missing: list[Message]  # what is still to be typed

    def unanswered(self) -> str | None:
        """Faulty and missing inputs are answers too: they come with every other keystroke."""
        if self.faults or self.missing:
            return render_html("web/unanswered.html", language(), inputs=self)
        return None

    def complete(self) -> "Inputs":
        """For a download, which has no form beside it."""
        for fault in self.faults.values():
            raise fault
        if self.missing:
            raise InputError("web_lookup.missing", names=self.missing)
        return self


def read_inputs(
    form: Form, needed: Iterable[str], optional: Iterable[str], choices: Iterable[str] = ("variant", "basis")
) -> Inputs:
    """The numbers of these names, the `choices`, and what files the result."""
    typed = {name: text for name in (*needed, *optional) if (text := form.get(name, "").strip())}
    faults, doubts, days = {}, [], {}
    for name, text in typed.items():
        try:
            doubts += _doubts(name, text)
        except InputError as fault:
            faults[name] = fault
    for name in ("date", "as_of"):
        try:
            days[name] = date.fromisoformat(text) if (text := form.get(name, "")) else None
        except ValueError:
            faults[name] = InputError("web_error.not_a_date", text=text[:30])
    for name in (*typed, "product", *choices):  # an address may state a field twice
        doubts += repetition_doubts(input_name(name), form.getlist(name), form.get(name, ""))
    given: dict[str, Any] = {name: parse_typed(text) for name, text in typed.items()}
    given |= {name: form.get(name) or None for name in choices}
    return Inputs(
        given | {"as_of": days.get("as_of"), "doubts": doubts},
        TitleBlock(
            form.get("project", ""), form.get("position", ""), form.get("author", ""), days.get("date")
        ),
        faults,
        [input_name(name) for name in needed if name not in typed],
    )


def read_with_actions(form: Form, needed: Iterable[str], optional: Iterable[str]) -> Inputs:
    inputs = read_inputs(form, needed, (*optional, *ACTIONS))
    if form.get("halve_unevenness"):
        inputs.given["halve_unevenness"] = True
    return inputs


def shape_of(form: Form) -> str:
    if (shape := form.get("shape") or "rectangle") not in _SHAPES:
        raise InputError("web_error.no_page")
    return shape


def _doubts(name: str, text: str) -> list[Message]:
    if parse_typed(text) is None:
        raise InputError("web_error.not_a_number", name=input_name(name), text=text[:30])
    return number_doubts(name, text)
