"""Versioned TOML files that users write, read so that each mistake is reported with its key and cause."""

import math
import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Any, TypeVar

from tablegen.errors import TablegenError
from tablegen.files import decode
from tablegen.numbers import LANGUAGES
from tablegen.wording import Message, Phrase

Choice = TypeVar("Choice", bound=str)

_LONGEST_QUOTE = 120  # characters


@dataclass(frozen=True)
class Section:
    """One table of the file. A getter fails on a missing key unless it is given a default."""

    data: Mapping[str, Any]
    file: Path
    error: type[TablegenError]
    place: str = ""

    def __contains__(self, key: str) -> bool:
        return key in self.data

    def path(self, key: str) -> str:
        return ".".join(part for part in (self.place, key) if part)

    def fault(self, key: str, cause: Message) -> TablegenError:
        return self.error("toml.fault", file=self.file, key=self.path(key), cause=cause)

    def only(self, *known: str) -> "Section":
        """Refuse other keys: a misspelt `cap` must not leave a formula uncapped."""
        for key in self.data:
            if key not in known:
                raise self.fault(key, Message("toml.unknown_key", known=known))
        return self

    def text(self, key: str, default: str | None = None) -> str:
        value = self._get(key, default)
        if not isinstance(value, str) or not value.strip():
            raise self.fault(key, Message("toml.not_text"))
        return value.strip()

    def choice(self, key: str, allowed: Sequence[Choice], default: Choice | None = None) -> Choice:
        value = self._get(key, default)
        if value not in allowed:
            raise self.fault(key, Message("toml.not_a_choice", allowed=[f'"{name}"' for name in allowed]))
        return allowed[allowed.index(value)]

    def phrase(self, key: str) -> Phrase:
        """`"text"`, or `{ en = "text", de = "Text" }`."""
        if not isinstance(self._get(key), dict):
            return Phrase(self.text(key))
        both = self.section(key).only(*LANGUAGES)
        german = both.text("de") if "de" in both else None
        return Phrase(both.text("en", german), german)

    def flag(self, key: str) -> bool:
        value = self._get(key, False)
        if not isinstance(value, bool):
            raise self.fault(key, Message("toml.not_a_flag"))
        return value

    def number(self, key: str) -> float:
        value = self._get(key)
        if type(value) not in {int, float} or not abs(value) < 1e15 or math.isnan(value):
            raise self.fault(key, Message("toml.not_a_number"))
        return float(value)

    def positive(self, key: str) -> float:
        if (value := self.number(key)) <= 0:
            raise self.fault(key, Message("toml.not_positive"))
        return value

    def whole(self, key: str, allowed: range, default: int | None = None) -> int:
        value = self._get(key, default)
        if type(value) is not int or value not in allowed:
            raise self.fault(key, Message("toml.not_whole", low=allowed[0], high=allowed[-1]))
        return value

    def day(self, key: str) -> date | None:
        value = self.data.get(key)
        if value is not None and (not isinstance(value, date) or isinstance(value, datetime)):
            raise self.fault(key, Message("toml.not_a_date"))
        return value

    def section(self, key: str) -> "Section":
        """An empty section where the key is missing."""
        value = self._get(key, {})
        if not isinstance(value, dict):
            raise self.fault(key, Message("toml.not_a_table"))
        return Section(value, self.file, self.error, self.path(key))

    def sections(self, key: str) -> list["Section"]:
        """The entries of `[[key]]`, or `[key]` as the only one."""
        if isinstance(self.data.get(key), dict):
            return [self.section(key)]
        return [entry.section(name) for entry, name in self.items(key)]

    def items(self, key: str) -> Iterable[tuple["Section", str]]:
        """Each item of a list as a section and a key, to be read with any getter. Counted from 1."""
        values = self._get(key, [])
        if not isinstance(values, list):
            raise self.fault(key, Message("toml.not_a_list"))
        for position, value in enumerate(values, 1):
            name = f"{key}[{position}]"
            yield Section({name: value}, self.file, self.error, self.place), name

    def _get(self, key: str, default: object = None) -> Any:
        if (value := self.data.get(key, default)) is None:
            raise self.fault(key, Message("toml.missing"))
        return value


def parse_toml(data: bytes, path: Path, newest_format: int, error: type[TablegenError]) -> Section:
    """The top of a file whose `format` this release knows."""
    text = decode(data, path)
    try:
        top = Section(tomllib.loads(text), path, error)
    except (ValueError, RecursionError) as cause:
        raise error("toml.syntax", file=path, cause=str(cause), **_faulty_line(text, str(cause))) from cause
    if "format" not in top:
        raise top.fault("format", Message("toml.no_format", newest=newest_format))
    if (version := top.whole("format", range(1, 1000))) > newest_format:
        raise top.fault("format", Message("toml.newer_format", version=version, newest=newest_format))
    return top


def _faulty_line(text: str, complaint: str) -> dict[str, str]:
    """tomllib gives the line's number only in its message, and none at the end of the document."""
    lines, found = text.rstrip().split("\n"), re.search(r"\(at line (\d+),", complaint)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    return {"number": str(number), "line": excerpt(lines[number - 1])}


def excerpt(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_QUOTE else line[:_LONGEST_QUOTE] + "…"
