"""Columns that were not recognised: which of them may hold an action, and what the user says they hold."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import filterfalse, islice
from typing import NamedTuple

from tablegen.design.schedule.columns import Column, field_names, is_unit, recognise, squeezed, vocabulary
from tablegen.design.schedule.sheets import Cell, Line, Measure, Unread, is_blank
from tablegen.errors import InputError
from tablegen.read.notation import tidy

SET_ASIDE = "ignore"

_SAMPLES = 3
_ACTION_UNIT = re.compile(
    r"(?<![^\W\d_])(?:[kM]N(?:m|/m|/mm?[²2])?|N/mm[²2]?|MPa|(?i:kn|knm|mm|cm|m?rad|promille|permille))"
    r"(?![^\W_]|[²³])|‰|°(?!C)|o/oo|[\[(]\s*N\s*[\])]"
)
# Such as u_x, Hx, max V, F2 or LF 3.
_SYMBOL = re.compile(
    r"(?:(?:max|min)\.? ?)?(?:[A-Za-z][_ ,]?(?:[xyzdk]|Ed|max|min)"
    r"|[FGHMNPQRSUVWfghpquvwαφϕθϑσδΔ]|LF|LK|LC|Δ[a-zA-Z])"
    r"(?:[_ ,.-]?(?:[xyzdkhvgq]|\d+|Ed|Ek|Sd|max|min|ges|res|perm|var))*(?: ?[\[(].*[\])])?"
)
_STARTS_AS_NUMBER = re.compile(r"(?:ca\.?|approx\.?|max\.?|[-+−–±~≈<>≤≥/( ])*[.,]?\d")
_BRACKETS = re.compile(r"[\[(]\s*(?:in )?([^\])]*?)\s*[\])]")


class OtherColumn(NamedTuple):
    """A column that is not read."""

    position: int  # from 0
    heading: str  # empty where it has none
    samples: tuple[str, ...]
    suspect: bool  # it may hold an action, so the run stops until it is assigned or set aside
    suggestions: tuple[str, ...]  # the fields that its heading resembles

    @property
    def name(self) -> str:
        """What `columns` and --column know it by."""
        return self.heading or f"#{self.position + 1}"


def choices_for(headings: Line, width: int, choices: Mapping[str, str]) -> dict[int, tuple[str, str]]:
    """By position, each choice that concerns these headings. Its key is a heading, or a number as in #8."""
    texts = [tidy(str(cell)).casefold() for cell in headings.cells]
    found: dict[int, tuple[str, str]] = {}
    for key, value in choices.items():
        wanted = tidy(key).casefold()
        positions = [position for position, text in enumerate(texts) if text and text == wanted]
        if not positions and re.fullmatch(r"#[1-9]\d{0,4}", wanted) and int(wanted[1:]) <= width:
            positions = [int(wanted[1:]) - 1]
        found |= dict.fromkeys(positions, (key, value))
    return found


def assigned(position: int, heading: str, choice: str) -> Column | None:
    """The column as the user names it, such as "load" or "Last [MN]"; None if it is set aside."""
    if squeezed(choice) in vocabulary()["words"]["ignore"]:
        return None
    if (column := recognise(position, choice)) is None:
        raise InputError("schedule.unknown_field", choice=choice[:60], allowed=[*field_names(), SET_ASIDE])
    unit = column.unit or _unit_in(heading)
    return column._replace(heading=heading or f"#{position + 1}", unit=unit, assigned=True)


def _unit_in(heading: str) -> str:
    """A remark in brackets counts as a unit, to be refused if it is none, unless it numbers a load case."""
    remarks: list[str] = _BRACKETS.findall(heading)
    endings = (heading[sign.end() :] for sign in re.finditer(r"[ _,/]+|(?=[°‰%])", heading))
    units = [part for part in (*remarks, *endings) if is_unit(part)]
    return next(iter(units + [remark for remark in remarks if not re.search(r"\d", remark)]), "")


def other_column(
    position: int, heading: str, unit: str, rows: Sequence[Line], columns: Sequence[Column], *, settled: bool
) -> OtherColumn | None:
    """None for a column with neither heading nor content. `unit` is from a second row of headings."""
    samples = samples_of(row.cell(position) for row in rows)
    if not heading and not samples:
        return None
    text = squeezed(heading)
    hinted = [
        field
        for field, entry in vocabulary()["columns"].items()
        if any(hint in text for hint in entry.get("hints", ()))
    ]
    if heading:
        resembles = _resembles_an_action(heading, unit, hinted=bool(hinted))
    else:  # a running number stands at the left
        resembles = position > min(column.position for column in columns)
    numbers = (cell for cell in _content(position, rows) if _is_numeric(cell))
    suspect = (
        not settled and not _is_a_resistance(heading) and any(resembles or _shows_unit(n) for n in numbers)
    )
    return OtherColumn(position, heading, samples, suspect, tuple(hinted))


def samples_of(cells: Iterable[Cell]) -> tuple[str, ...]:
    return tuple(str(cell)[:30] for cell in islice(filterfalse(is_blank, cells), _SAMPLES))


def _resembles_an_action(heading: str, unit: str, *, hinted: bool) -> bool:
    if _ACTION_UNIT.search(f"{heading} [{unit}]".replace("_", " ")):
        return True
    words, last = vocabulary()["words"], "".join(_words(heading)[-1:])
    if last in words["harmless"] or last.endswith(tuple(word for word in words["harmless"] if len(word) > 3)):
        return False
    return (
        hinted
        or bool(_SYMBOL.fullmatch(heading))
        or any(word in squeezed(heading) for word in words["action"])
    )


def _is_a_resistance(heading: str) -> bool:
    return any(word in vocabulary()["words"]["resistance"] for word in _words(heading))


def _words(heading: str) -> list[str]:
    return [squeezed(word) for word in re.findall(r"[^\W_]+", _BRACKETS.sub("", heading))]


def _content(position: int, rows: Sequence[Line]) -> Iterator[Cell]:
    return (cell for row in rows if not is_blank(cell := row.cell(position)))


def _is_numeric(cell: Cell) -> bool:
    if isinstance(cell, str):
        return isinstance(cell, Unread) or _STARTS_AS_NUMBER.match(cell) is not None
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def _shows_unit(cell: Cell) -> bool:
    """Whether a cell is a number with an action's unit, and nothing else."""
    if isinstance(cell, Measure):
        return _ACTION_UNIT.fullmatch(cell.unit) is not None
    return isinstance(cell, str) and _ACTION_UNIT.fullmatch(cell.lstrip("+-−±0123456789., ")) is not None
