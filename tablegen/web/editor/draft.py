"""A product file while it is edited: its text after what was typed, and what is wrong with it."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tablegen.catalog.loader import FORMAT, parse_product
from tablegen.catalog.model import Product
from tablegen.errors import InputError, ProductError, TablegenError
from tablegen.formula.expression import Expression, parse_condition, parse_value
from tablegen.numbers import Language
from tablegen.tomledit import Place, value_at, with_entry, with_value
from tablegen.tomlfile import parse_toml
from tablegen.web.editor.form import Form
from tablegen.wording import Message

BLANK = f"""format = {FORMAT}

[datasheet]

[[datasheet.sigma_Rd]]

[[datasheet.alpha]]

[[datasheet.obliquity]]

[[datasheet.unevenness]]

[[datasheet.limits]]

[[tables.grid]]
"""
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,31}")


@dataclass
class Draft:
    text: str
    file: Path
    mistakes: dict[str, Message] = field(
        default_factory=dict
    )  # by field or entry; "" for the file as a whole

    @property
    def form(self) -> Form:
        return Form(dict(parse_toml(self.text.encode(), self.file, FORMAT, ProductError).data))

    def type_in(self, edits: Mapping[str, str], lang: Language) -> None:
        """A text that is no value of its kind is kept as typed, so that nothing is lost."""
        fields = self.form.fields
        for own in (fields[name] for name in edits if name in fields):
            stored = value_at(tomllib.loads(self.text), own.place)
            try:
                value = own.value(edits[own.name], stored, lang)
            except InputError as mistake:
                value, self.mistakes[own.name] = edits[own.name], mistake.message
            if value != stored:
                self.text = with_value(self.text, own.place, value)

    def add(self, what: str, name: str) -> str:
        """Returns the name of the new entry."""
        before = self.form
        if (addition := before.additions.get(what)) is None:
            raise InputError("web_error.no_page")
        place = addition.place
        if what in ("inputs", "quantities"):
            if not _NAME.fullmatch(name):
                raise InputError("product_table.bad_name")
            place = (*place, name)
        self.text = with_entry(self.text, place, repeated=addition.repeated)
        return next((each for each in reversed(self.form.entries) if each not in before.entries), "")

    def remove(self, what: str) -> None:
        if (entry := self.form.entries.get(what)) and entry.title:
            self.text = with_value(self.text, entry.place, None)

    def saved(self) -> str:
        """The text without the sections that were left empty."""
        text = self.text
        for place in _empty(tomllib.loads(text)):
            text = with_value(text, place, None)
        return text

    def product(self) -> Product | None:
        """None while there is a mistake."""
        try:
            product = parse_product(self.saved().encode(), self.file)
        except TablegenError as error:
            facts = error.message.facts
            cause = facts.get("cause")
            if isinstance(cause, Message) and cause.key == "product.needs_format_2":
                self.text = with_value(self.text, ("format",), FORMAT)
                return self.product()
            beside = (
                self.form.nearest(str(facts["key"]))
                if isinstance(cause, Message) and "key" in facts
                else None
            )
            self.mistakes.setdefault(
                beside or "", cause if beside and isinstance(cause, Message) else error.message
            )
            return None
        return None if self.mistakes else product

    def formulas(self) -> dict[str, Expression]:
        """Each on its own, so that all mistakes show at once."""
        found = {}
        for name, own in self.form.fields.items():
            if own.kind in ("formula", "condition") and (text := own.shown("en")):
                try:
                    found[name] = (parse_value if own.kind == "formula" else parse_condition)(
                        text, own.variables
                    )
                except ProductError as error:
                    self.mistakes[name] = error.message
        return found


def _empty(node: Any, place: Place = ()) -> list[Place]:
    """The outermost places that hold nothing, last first. In a list only its end, so that positions hold."""
    if place and _is_empty(node):
        return [place]
    if isinstance(node, dict):
        return [each for key, value in node.items() for each in _empty(value, (*place, key))]
    found = []
    for position in reversed(range(len(node))) if isinstance(node, list) else ():
        if not _is_empty(node[position]):
            break
        found.append((*place, position))
    return found


def _is_empty(node: Any) -> bool:
    values = node.values() if isinstance(node, dict) else node if isinstance(node, list) else None
    return values is not None and node != [] and all(map(_is_empty, values))
