"""Changes to the text of a TOML file that leave the rest of it, and every comment, as it was."""

import re
import tomllib
from collections import Counter
from collections.abc import Callable
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable, Table

from tablegen.errors import InputError

Place = tuple[str | int, ...]  # keys, and positions from 0

# A comment, or a string, in which a # begins none.
_COMMENT = re.compile(r'''"""(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|(#[^\n]*)''', re.S)


def place_name(place: Place) -> str:
    """As messages give it: datasheet.sigma_Rd[1].formula."""
    return "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in place).lstrip(".")


def value_at(data: Any, place: Place) -> Any:
    """None where there is nothing."""
    for step in place:
        if isinstance(step, int):
            data = data[step] if isinstance(data, list) and step < len(data) else None
        else:
            data = data.get(step) if isinstance(data, dict) else None
    return data


def comments(text: str) -> list[str]:
    return [found[1].rstrip() for found in _COMMENT.finditer(text) if found[1]]


def with_value(text: str, place: Place, value: object) -> str:
    """None removes the key or the entry."""
    if value is None and place[-1] == 0 and len(value_at(tomllib.loads(text), place[:-1])) == 1:
        place = place[:-1]

    def change(parent: Any, styled: bool) -> None:
        if value is not None:
            parent[place[-1]] = _inline(value) if styled else value
        elif value_at(parent, place[-1:]) is not None:
            del parent[place[-1]]

    return _changed(text, place, change)


def with_entry(text: str, place: Place, *, repeated: bool) -> str:
    """With an empty `[section]` at `place`, or with one more `[[section]]`."""

    def change(parent: Any, styled: bool) -> None:
        there = parent.get(place[-1])
        if not styled:
            earlier = there if isinstance(there, list) else [] if there is None else [there]
            parent[place[-1]] = [*earlier, {}] if repeated else there or {}
        elif isinstance(there, AoT | Array):
            there.append(_section() if isinstance(there, AoT) else tomlkit.inline_table())
        elif isinstance(there, InlineTable) or isinstance(parent, InlineTable):
            parent[place[-1]] = _inline([*([there.unwrap()] if there else []), {}] if repeated else {})
        elif there is None:
            parent[place[-1]] = AoT([_section()]) if repeated else _section()

    if repeated:  # a single [section] becomes the first of several
        header = r"[ \t]*\.[ \t]*".join(re.escape(str(step)) for step in place)
        text = re.sub(rf"(?m)^([ \t]*)\[[ \t]*({header})[ \t]*\]", r"\1[[\2]]", text)
    return _changed(text, place, change)


def _section() -> Table:
    return tomlkit.table(is_super_table=False).add(tomlkit.nl())


def _inline(value: object) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(each) for key, each in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array.multiline(any(isinstance(each, list | dict) for each in value))
    return value


def _changed(text: str, place: Place, change: Callable[[Any, bool], None]) -> str:
    """The change is made twice, to the text and to the plain data, and counts only if the two agree."""
    wanted = tomllib.loads(text)
    try:
        change(_parent(wanted, place, dict), False)
        document = tomlkit.parse(text)
        change(_parent(document, place, None), True)
        new = _with_lost_comments(text, document.as_string())
        if _lean(tomllib.loads(new)) == _lean(wanted):
            return new
    except (TOMLKitError, ValueError, LookupError, TypeError, AttributeError):
        pass
    raise InputError("toml_edit.failed", key=place_name(place))


def _parent(node: Any, place: Place, plain: type[dict[str, Any]] | None) -> Any:
    for depth, step in enumerate(place[:-1]):
        if isinstance(step, str) and step not in node:
            nested = depth > 0 and (isinstance(node, InlineTable) or depth == len(place) - 2)
            node[step] = plain() if plain else tomlkit.inline_table() if nested else _section()
        node = node[step]
    return node


def _lean(data: Any) -> Any:
    """Without the empty lists and sections that a removal may or may not leave behind."""
    if isinstance(data, dict):
        return {key: own for key, value in data.items() if (own := _lean(value)) not in ([], {})}
    return [*map(_lean, data)] if isinstance(data, list) else data


def _with_lost_comments(old: str, new: str) -> str:
    """A comment that went with a removed key goes before the next section that is left, or to the end."""
    lost = Counter(comments(old)) - Counter(comments(new))
    for comment in lost.elements():
        later = re.findall(r"(?m)^\[[^\n#]*\]", old[old.index(comment) :])
        header = next((each for each in later if new.count(f"\n{each}") == 1), None)
        new = (
            new.replace(f"\n{header}", f"\n{comment}\n{header}") if header else f"{new.rstrip()}\n{comment}\n"
        )
    return new
