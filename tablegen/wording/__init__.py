"""Everything tablegen says, as a key and its facts, put into words only when the language is known.

A text is a `str.format` template in `<language>.toml`. A number takes the language's decimal mark:
`{x}` prints the decimals it needs and `{x:2}` prints two. A list is joined with commas, or with the
last separator named: `{xs:and}`, `{xs:or}`. A text with `one` and `other` forms is chosen by `count`.
"""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any, Protocol, runtime_checkable

from tablegen.numbers import Language, format_number


@runtime_checkable
class Wordable(Protocol):
    """Anything that can be put into words in either language."""

    def text(self, lang: Language = "en") -> str: ...


@dataclass(frozen=True)
class Phrase:
    """A user's own words, such as a product's name, in one language or both."""

    en: str
    de: str | None = None

    def text(self, lang: Language = "en") -> str:
        return self.de if lang == "de" and self.de is not None else self.en


@dataclass(frozen=True)
class Fixed:
    """A number whose decimals are known only when the program runs, such as those of a printed cell."""

    value: float
    decimals: int

    def text(self, lang: Language = "en") -> str:
        return format_number(self.value, self.decimals, lang)


@dataclass(frozen=True, init=False)
class Message:
    """A key such as `read.empty` with the facts that fill its text."""

    key: str
    facts: Mapping[str, object]

    def __init__(self, key: str, /, **facts: object) -> None:
        object.__setattr__(self, "key", key)
        object.__setattr__(self, "facts", facts)

    def text(self, lang: Language = "en") -> str:
        section, name = self.key.split(".", 1)
        template = texts(lang)[section][name]
        if isinstance(template, dict):
            template = template["one" if self.facts["count"] == 1 else "other"]
        return _Typesetter(lang).vformat(template, (), self.facts)

    def __str__(self) -> str:
        return self.text()

    def __hash__(self) -> int:
        return hash(self.key)


def say(key: str, lang: Language, /, **facts: object) -> str:
    """The text of `key` in `lang`."""
    return Message(key, **facts).text(lang)


def without_flags(text: str) -> str:
    """For a sheet or a form, where a hint such as "(--min-load)" means nothing."""
    return re.sub(r" \((?:PRODUCT|--[a-z-]+(?:, --[a-z-]+)*)\)", "", text)


@cache
def texts(lang: Language) -> Mapping[str, dict[str, Any]]:
    """Every template of a language, by section and name."""
    return _Sections(source(lang))


def source(lang: Language) -> str:
    """A language's TOML."""
    return Path(__file__).with_name(f"{lang}.toml").read_text(encoding="utf-8")


class _Sections(Mapping[str, dict[str, Any]]):
    """Each is parsed when it is first asked for. A command needs few, and all take longer than a lookup."""

    def __init__(self, toml: str) -> None:
        _, *parts = re.split(r"\n\[(\w+)\](?=\n)", f"\n{toml}")
        self._unparsed = dict(zip(parts[::2], parts[1::2], strict=True))
        self._parsed: dict[str, dict[str, Any]] = {}

    def __getitem__(self, section: str) -> dict[str, Any]:
        if section not in self._parsed:
            self._parsed[section] = tomllib.loads(self._unparsed[section])
        return self._parsed[section]

    def __iter__(self) -> Iterator[str]:
        return iter(self._unparsed)

    def __len__(self) -> int:
        return len(self._unparsed)


@cache
def german_help() -> dict[str, str]:
    """Each paragraph of the command line's help, by its English text."""
    return tomllib.loads(Path(__file__).with_name("help.de.toml").read_text(encoding="utf-8"))


class _Typesetter(Formatter):
    def __init__(self, lang: Language) -> None:
        self.lang: Language = lang

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, int | float):
            return format_number(value, int(format_spec) if format_spec else None, self.lang)
        if isinstance(value, date):
            return value.strftime(say("common.date_format", self.lang))
        if isinstance(value, list | tuple):
            return self._join(value, format_spec)
        if callable(text := getattr(value, "text", None)):  # a `Wordable`
            return str(text(self.lang))
        return str(value)

    def _join(self, values: list[object] | tuple[object, ...], last: str) -> str:
        words = [self.format_field(value, "") for value in values]
        # "10,8, 15" cannot be read, so decimal commas are set apart by semicolons.
        separator = "; " if any("," in word for word in words) else ", "
        if last and len(words) > 1:
            return f"{separator.join(words[:-1])} {say(f'common.{last}', self.lang)} {words[-1]}"
        return separator.join(words)
