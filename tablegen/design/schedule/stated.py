"""What one line of a schedule states, as the keywords of `check`."""

import re
from typing import Any, NamedTuple

from tablegen.design.schedule.columns import Column, says, vocabulary
from tablegen.design.schedule.layout import Layout
from tablegen.design.schedule.numbers import Amount, Notation
from tablegen.design.schedule.sheets import Cell, Line, Unread, is_blank
from tablegen.errors import InputError
from tablegen.read.notation import tidy
from tablegen.wording import Message

_NEEDLESS_DECIMALS = re.compile(r"^(\d+)[.,]0+$")  # a spreadsheet saves the variant 40 as 40.0
_TIMES = re.compile(r" ?[x×X*/] ?")
_SHAPED = ("diameter", "length", "size")  # their cell may say "round", for a pad still to be sized
_SIDES = ("width", "length", "thickness")


class Stated(NamedTuple):
    inputs: dict[str, Any]  # in our own units, without the `loads`
    loads: list[tuple[Column, float]]  # whole loads; each is a load case
    force_units: set[str]  # as written, in lower case
    doubts: list[Message]


def read_line(layout: Layout, line: Line) -> Stated:
    cells, stated, sides = line.cells, Stated({}, [], set(), []), dict[str, float]()
    expected, inputs = len(layout.headings.cells), stated.inputs
    if layout.usual_length and (len(cells) > layout.usual_length or any(cells[expected:])):
        raise InputError("schedule.extra_cells", count=len(cells), expected=expected)
    for column in layout.columns:
        if isinstance(cell := line.cell(column.position), Unread):
            raise InputError("schedule.unread", heading=column.heading, reason=cell.reason)
        if is_blank(cell):
            continue
        if column.kind == "text":
            inputs[column.field] = _NEEDLESS_DECIMALS.sub(r"\1", tidy(str(cell)))
        elif column.kind == "flag":
            inputs[column.field] = _flag(cell, column)
        elif column.field == "length" and isinstance(cell, str) and says("strip", cell):
            inputs["strip"] = True
        elif column.field in _SHAPED and isinstance(cell, str) and says("round", cell):
            inputs["round"] = True
        elif column.field == "size":
            amounts = _sides(layout.notation, str(cell), column)
            sides = {name: amount.value for name, amount in zip(_SIDES, amounts, strict=False)}
            stated.doubts.extend(doubt for amount in amounts for doubt in amount.doubts)
        else:
            _keep(stated, column, layout.notation.amount(cell, column))
    if "thickness" in sides and inputs.get("thickness", sides["thickness"]) != sides["thickness"]:
        raise InputError("schedule.two_thicknesses")
    inputs |= sides
    return stated


def _keep(stated: Stated, column: Column, amount: Amount) -> None:
    stated.doubts.extend(amount.doubts)
    if column.kind == "force":
        stated.force_units.add(amount.unit.casefold())
    if column.field in {"load", "characteristic_load"}:
        stated.loads.append((column, amount.value))
    else:
        stated.inputs[column.field] = amount.value


def _sides(notation: Notation, text: str, column: Column) -> list[Amount]:
    """Width × length, or width × length × thickness, with at most one unit for them all."""
    *first, last = _TIMES.split(tidy(text))
    if len(first) not in {1, 2}:
        raise InputError("schedule.not_a_size", heading=column.heading, text=text[:60])
    column = column._replace(unit=notation.amount(last, column).unit)
    return [notation.amount(side, column) for side in (*first, last)]


def _flag(cell: Cell, column: Column) -> bool:
    words, text = vocabulary()["words"], _NEEDLESS_DECIMALS.sub(r"\1", tidy(str(cell))).casefold()
    if text not in words["yes"] and text not in words["no"]:
        raise InputError("schedule.not_a_flag", heading=column.heading, text=str(cell)[:60])
    return text in words["yes"]
