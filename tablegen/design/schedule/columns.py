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
from tablegen.read.notation import FOOTNOTE_MARK, tidy

_SPELLED = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "α": "alpha", "γ": "gamma", "δ": "delta"})
_BRACKETED = re.compile(r"[\[(]\s*(?:in )?([^\])]*?)\s*[\])]")
_LAST_WORD = re.compile(r"(.*?)(?: in |\s*/\s*|[ _,]+)([^ _]+)")
_AREA = re.compile(r"[\[( ][cm]?m[²2][\])]?$")  # "A [mm²]" is not the side a
_MARKED = re.compile(rf"(?<!m)(?:{FOOTNOTE_MARK})(?= ?[\[(]|$)")
_DESIGN_LOAD = re.compile(r"(?i:design|bemess|\buls\b|\bgzt\b)|\b[FNV][_ ,z]*E?d\b")
# Letters that sketches give to a side or a count, as in "Breite b" and "Dicke d".
_LETTERS = ("a", "b", "d", "l", "n", "t")


class Column(NamedTuple):
    position: int  # from 0
    heading: str
    field: str  # the keyword of `check`
    kind: str  # label, text, flag, or what its number measures
    unit: str  # as written; empty for the usual one
    assigned: bool = False  # by the user, whatever its heading says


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
        fields |= dict.fromkeys((squeezed(field), *symbols), field)
        beside = [*symbols, *_LETTERS] if entry["kind"] in {"length", "count"} else symbols
        for name in map(squeezed, entry["names"]):
            fields |= {name + symbol: field for symbol in ("", *beside)}
            fields |= {symbol + name: field for symbol in symbols}
    return fields


def recognise(position: int, heading: Cell) -> Column | None:
    text = tidy(str(heading))
    column = (
        None if _AREA.search(text) else _by_name(position, text) or _by_name(position, _MARKED.sub("", text))
    )
    return column and column._replace(heading=text)


def _by_name(position: int, text: str) -> Column | None:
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


def is_design_load(column: Column) -> bool:
    return column.field == "load" and _DESIGN_LOAD.search(column.heading) is not None


def says(word: str, text: str) -> bool:
    return not text[:1].isdigit() and squeezed(text) in vocabulary()["words"][word]


def field_names() -> list[str]:
    """What a column can hold."""
    return [*vocabulary()["columns"]]


def units_of(field: str) -> list[str]:
    """The units that a field's column may be in, our own first, and each in one spelling."""
    kind = vocabulary()["columns"].get(field, {}).get("kind")
    spelled: dict[tuple[float, bool], str] = {}
    for unit, factor in vocabulary()["units"].get(kind, {}).items() if kind != "count" else ():
        spelled.setdefault((factor, unit.endswith("N/m")), unit)
    return [*spelled.values()]


def usual_names(field: str) -> list[str]:
    """The first English and the first German name. German nouns have a capital."""
    names = vocabulary()["columns"][field]["names"]
    return [names[0], next(name for name in names if not name.islower())]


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
        first = seen.setdefault(column.field, column)
        # A further load is a load case, once the user has said so.
        if first is not column and not (column.field == "load" and (column.assigned or first.assigned)):
            name = column.heading if column.heading != first.heading else f"#{column.position + 1}"
            raise InputError(
                "schedule.twice", where=where, first=first.heading, second=column.heading, name=name
            )
        known = vocabulary()["units"].get(column.kind)
        if known and unit_factor(column.kind, column.unit) is None:
            allowed = [unit for unit in known if "," not in unit]
            raise InputError(
                "schedule.unit", where=where, heading=column.heading, unit=column.unit, allowed=allowed
            )


def labels_of(columns: Sequence[Column]) -> dict[str, Column]:
    """Of several columns for one label, the one assigned or else the first. A label has no unit."""
    labels = [each for each in columns if each.kind == "label" and unit_factor("count", each.unit)]
    return {each.field: each for each in sorted(labels, key=lambda each: (each.assigned, -each.position))}
