"""Which column of a schedule holds which input, and in which unit. The names are in columns.toml."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from tablegen.design.schedule.sheets import Cell
from tablegen.errors import InputError
from tablegen.read.notation import tidy

_SPELLED = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "α": "alpha"})
_BRACKETED = re.compile(r"[\[(]\s*(?:in )?([^\])]*?)\s*[\])]")
_LAST_WORD = re.compile(r"(.*?)(?: in |\s*/\s*|[ _,]+)([^ _]+)")
_AREA = re.compile(r"[\[( ][cm]?m[²2][\])]?$")  # "A [mm²]" is not the side a
_ANGULAR = re.compile(r"‰|\bm?rad\b|[pP]romille|[pP]ermille|[φϕθϑ]")
# Letters that sketches give to a side or a count, as in "Breite b" and "Dicke d".
_LETTERS = ("a", "b", "d", "l", "n", "t")


class Column(NamedTuple):
    position: int  # from 0
    heading: str
    field: str  # the keyword of `check`
    kind: str  # text, flag, or what its number measures
    unit: str  # as written; empty for the usual one


@cache
def vocabulary() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("columns.toml").read_text(encoding="utf-8"))


def squeezed(text: str) -> str:
    """The letters and digits alone, in lower case."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold().translate(_SPELLED))


def unit_factor(kind: str, unit: str) -> float | None:
    """What turns a number in `unit` into our own unit; None for one that is not known."""
    return _units().get(kind, {}).get(_unit_key(unit)) if unit else 1


def is_unit(text: str) -> bool:
    return any(_unit_key(text) in units for units in _units().values())


def _unit_key(unit: str) -> str:
    return re.sub(r"\b(or|oder|bzw)\b\.?|;", ",", unit.casefold()).replace(" ", "").strip("[]()")


@cache
def _units() -> dict[str, dict[str, float]]:
    return {
        kind: {_unit_key(unit): factor for unit, factor in units.items()}
        for kind, units in vocabulary()["units"].items()
    }


@cache
def _fields() -> dict[str, str]:
    """The field for every squeezed heading."""
    fields: dict[str, str] = {}
    for field, entry in vocabulary()["columns"].items():
        symbols = [squeezed(symbol) for symbol in entry.get("symbols", ())]
        fields |= dict.fromkeys(symbols, field)
        beside = [*symbols, *_LETTERS] if entry["kind"] in {"length", "count"} else symbols
        for name in map(squeezed, entry["names"]):
            fields |= {name + symbol: field for symbol in ("", *beside)}
            fields |= {symbol + name: field for symbol in symbols}
    return fields


def recognise(position: int, heading: Cell) -> Column | None:
    text = tidy(str(heading))
    if _AREA.search(text):
        return None
    brackets = _BRACKETED.findall(text)
    units = [part for part in brackets if is_unit(part)]
    bare = _BRACKETED.sub(lambda found: " " if is_unit(found[1]) else found[0], text).strip()
    readings = [(bare, units[0] if units else "")]
    if not units and (last := _LAST_WORD.fullmatch(bare)) and is_unit(last[2]):
        readings.insert(0, (last[1], last[2]))
    if len(brackets) > len(units):
        # "Load (t)" and "Load (characteristic)" are loads, in a unit that will be refused.
        remark = next(part for part in brackets if part not in units)
        reading = _BRACKETED.sub("", text), "".join(units[:1]) if _is_design_level(remark) else remark
        # A sign alone in its brackets would vanish in the squeeze.
        readings.insert(len(readings) if squeezed(remark) else 0, reading)
    # A sign that the squeeze drops, as in "Rotation °", is a unit too.
    if not units and (sign := re.search(r"[°‰%?]$", bare)):
        readings.insert(0, (bare, sign[0]))
    for name, unit in readings:
        if field := _fields().get(squeezed(name)):
            return Column(position, text, field, vocabulary()["columns"][field]["kind"], unit)
    return None


def _is_design_level(remark: str) -> bool:
    return squeezed(remark) in vocabulary()["words"]["design"]


def columns_of(headings: Sequence[Cell]) -> list[Column]:
    columns = [column for position, text in enumerate(headings) if (column := recognise(position, text))]
    # Beside a length l, the letter b is the width (Breite) and not the long side.
    lengths = [column for column in columns if column.field == "length"]
    if len(lengths) == 2 and not any(column.field == "width" for column in columns):
        for column in lengths:
            if re.match(r"b\b", column.heading.replace("_", " "), re.IGNORECASE):
                columns[columns.index(column)] = column._replace(field="width")
    return columns


def refuse_unclear(columns: Sequence[Column], where: object) -> None:
    seen: dict[str, Column] = {}
    for column in columns:
        if (first := seen.setdefault(column.field, column)) is not column:
            raise InputError("schedule.twice", where=where, first=first.heading, second=column.heading)
        known = vocabulary()["units"].get(column.kind)
        if known and unit_factor(column.kind, column.unit) is None:
            allowed = [unit for unit in known if "," not in unit]
            raise InputError(
                "schedule.unit", where=where, heading=column.heading, unit=column.unit, allowed=allowed
            )


def resembled(heading: str, columns: Sequence[Column]) -> list[str]:
    """The inputs that have no column yet and that an unrecognised heading may mean."""
    taken, text = {column.field for column in columns}, squeezed(heading)
    if text.startswith(("allow", "zul")) or text.endswith("zul"):
        return []  # an allowable value is no action
    text += " angle" if _ANGULAR.search(heading) else ""
    return [
        field
        for field, entry in vocabulary()["columns"].items()
        if field not in taken and any(hint in text for hint in entry.get("hints", ()))
    ]
