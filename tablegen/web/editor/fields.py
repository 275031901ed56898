"""One value of a product file as a field of the form: what it shows, and what a typed text stores."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from tablegen.errors import InputError
from tablegen.export.datasheet.typed_axes import parse_axis
from tablegen.numbers import Language, format_number, parse_typed
from tablegen.tomledit import Place, place_name
from tablegen.wording import Message, Wordable

# `phrase` is a text that may come in two languages, and `german` its second one. `name` and `names` are
# chosen among `options`. `sizes` are above zero, unlike `numbers`.
Kind = Literal[
    "text", "phrase", "german", "texts", "formula", "condition", "number", "sizes", "numbers", "rows", "date",
    "flag", "name", "names",
]  # fmt: skip


@dataclass(frozen=True)
class Field:
    place: Place
    kind: Kind
    label: Wordable
    stored: Any
    options: tuple[tuple[str, Wordable], ...] = ()
    variables: tuple[str, ...] = ()  # that a formula may use
    rare: bool = False

    @property
    def name(self) -> str:
        return place_name(self.place) + ".de" * (self.kind == "german")

    @property
    def chosen(self) -> list[str]:
        return [str(each) for each in (self.stored if isinstance(self.stored, list) else [self.stored])]

    @property
    def ordered_options(self) -> list[tuple[str, Wordable]]:
        order = [*self.chosen, *(value for value, _ in self.options)]
        return sorted(self.options, key=lambda option: order.index(option[0]))

    def shown(self, lang: Language) -> str:
        stored = self.stored
        if self.kind == "german":
            stored = stored.get("de") if isinstance(stored, dict) else None
        elif isinstance(stored, dict) and self.kind == "phrase":
            stored = stored.get("en")
        elif isinstance(stored, dict):
            return ":".join(_text(stored.get(key), lang) for key in ("from", "to", "step"))
        if self.kind == "rows" and isinstance(stored, list):
            return "\n".join(_text(row, lang) for row in stored)
        # A formula has a decimal point in every language.
        return _text(stored, "en" if self.kind == "formula" else lang)

    def value(self, typed: str, stored: Any, lang: Language) -> object:
        """What to store in place of `stored`; None for an empty field. Raises `InputError` for a mistake."""
        typed = typed.strip()
        if self.kind in ("phrase", "german"):
            both = stored if isinstance(stored, dict) else {"en": stored}
            both = {**both, "de" if self.kind == "german" else "en": typed}
            both = {lang: text for lang, text in both.items() if text}
            return both if "de" in both else both.get("en")
        if not typed:
            return None
        match self.kind:
            case "flag":
                return True
            case "number":
                return _number(typed)
            case "sizes" if re.fullmatch(r"[1-9]\d*,\d", typed):  # as this field itself shows 2.5 in German
                return [_number(typed)]
            case "sizes" if typed.count(":") != 2 or ";" in typed:
                return [_whole(size) for size in parse_axis(typed, self.label.text(lang)) or ()]
            case "sizes":
                return dict(zip(("from", "to", "step"), map(_number, typed.split(":")), strict=True))
            case "numbers":
                return _numbers(typed)
            case "rows":
                return [_numbers(line) for line in typed.splitlines() if line.strip()]
            case "date":
                return _date(typed)
            case "texts" | "names":
                return [part.strip() for part in typed.split(";") if part.strip()]
        return typed


def _text(stored: Any, lang: Language) -> str:
    if isinstance(stored, list):
        return "; ".join(_text(each, lang) for each in stored)
    if type(stored) in (int, float) and abs(stored) < float("inf"):
        return format_number(stored, None, lang)
    return "" if stored is None else str(stored)


def _whole(number: float) -> float:
    return int(number) if number.is_integer() else number


def _number(typed: str) -> float:
    if (number := parse_typed(typed)) is None:
        raise InputError("web_product.not_a_number", text=typed)
    return _whole(number)


def _numbers(typed: str) -> list[float]:
    return [_number(part) for part in re.split(r"[;x×\s]+", typed.strip()) if part]


def _date(typed: str) -> date:
    try:
        return date.fromisoformat(typed)
    except ValueError as error:
        raise InputError("cli.not_a_date", text=typed) from error


def label(key: str) -> Message:
    return Message(f"web_field.{key}")
