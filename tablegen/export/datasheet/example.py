"""The worked example: the product file's own, or else an illustration from the tables."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import polars as pl

from tablegen.catalog.rules import Rules, Size, rules_for
from tablegen.design.check import Check, check_bearing
from tablegen.design.inputs import Actions, actions_of, size_of
from tablegen.design.lookup import Lookup, look_up_size
from tablegen.errors import InputError, ProductError
from tablegen.export.sheet import Sheet, sheet_of
from tablegen.export.verdict import refusals
from tablegen.formula.typeset import Text
from tablegen.generate.tables import Datasheet, Table
from tablegen.numbers import settle
from tablegen.wording import Message, say

# An illustration leaves a margin, as a design would, and has a rotation that any beam could cause (‰).
_UTILISATION = 0.9
_ROTATION = 5.0
_TRIALS = 40


class WorkedExample(NamedTuple):
    title: str
    lead: str
    sheet: Sheet


def worked_example(datasheet: Datasheet, notation: Text) -> WorkedExample | None:
    """None where no tabulated size has a resistance."""
    result = _stated(datasheet) or _illustration(datasheet)
    if result is None:
        return None
    # The check's own remark names a flag, which a datasheet's reader does not have.
    notes = (
        Message("datasheet.min_load_assumed", **note.facts) if note.key == "remark.min_load_assumed" else note
        for note in result.notes
    )
    result = replace(result, notes=tuple(notes))
    lang, sheet = notation.lang, sheet_of(result, notation.lang, type(notation))
    kind = "example" if datasheet.product.example else "illustration"
    lead = say(f"datasheet.{kind}", lang, product=sheet.product, size=sheet.subject)
    return WorkedExample(say(f"datasheet_heading.{kind}", lang), lead, sheet)


def typical_bearing(datasheet: Datasheet) -> Lookup:
    """What a calculator shows before anything is typed."""
    if result := _stated(datasheet) or _illustration(datasheet):
        return result.bearing
    table = datasheet.tables[0]
    width = table.widths[len(table.widths) // 2]
    shape, elements = table.rules.product.shapes[0], 1 if table.rules.product.counts_elements else None
    size = Size(shape, table.thicknesses[0], width, width if shape == "rectangle" else None, elements)
    return _look_up(table.rules, size)


def _look_up(rules: Rules, size: Size) -> Lookup:
    # A datasheet prints the approval's dates, and says nothing that depends on the day it was made.
    approval = rules.product.approval
    return look_up_size(rules, size, as_of=(approval and approval.valid_from) or date.min)


def _stated(datasheet: Datasheet) -> Check | None:
    product = datasheet.product
    if (given := product.example) is None:
        return None
    rules = rules_for(product, datasheet.basis.name, given.variant)
    try:
        size = size_of(
            rules, width=given.width, length=given.length, thickness=given.thickness, elements=given.elements
        )
        # An action for which this basis has no formula would leave the example unverified.
        rotation = given.rotation if "alpha" in rules.laws else None
        shear = given.shear if "shear" in rules.laws else None
        actions = actions_of(size.shape, load=given.load, rotation=rotation, shear=shear)
    except InputError as error:
        raise ProductError("toml.fault", file=product.path, key="example", cause=error.message) from error
    bearing = _look_up(rules, size)
    if bearing.breaches:
        raise ProductError(
            "toml.fault", file=product.path, key="example", cause=refusals(bearing.breaches)[0]
        )
    return check_bearing(bearing, actions)


def _illustration(datasheet: Datasheet) -> Check | None:
    """The first of the likely sizes that passes under a round load."""
    for rules, size in _likely_sizes(datasheet):
        bearing = _look_up(rules, size)
        if not bearing.F_Rd or bearing.F_Rd < 0:
            continue
        step = 10 ** math.floor(math.log10(_UTILISATION * bearing.F_Rd)) / 2
        load = settle(_UTILISATION * bearing.F_Rd // step * step)
        result = check_bearing(bearing, Actions(load, _ROTATION if bearing.alpha else None))
        if result.passed:
            return result
    return None


def _likely_sizes(datasheet: Datasheet) -> Iterator[tuple[Rules, Size]]:
    """Approved thicknesses before others, rectangles before strips, and values below the cap first."""
    unapproved = datasheet.product.unapproved_thicknesses
    for table in sorted(
        datasheet.tables, key=lambda table: (table.thicknesses[0] in unapproved, not table.lengths)
    ):
        cells = table.cells.filter(pl.col("quantity") != "alpha", pl.col("state") != "withheld")
        # The usual pad is about half as long again as it is wide.
        oblong = (pl.col("length") / pl.col("width") / 1.5).log().abs().round(1)
        from_middle = (pl.col("width") - pl.col("width").median()).abs()
        order = pl.col("thickness").is_in(unapproved), pl.col("state") == "cap", oblong, from_middle
        best = cells.sort(order, maintain_order=True).head(_TRIALS)
        for thickness, width, length in best.select("thickness", "width", "length").rows():
            yield from ((table.rules, size) for size in _sizes(table, thickness, width, length))


def _sizes(table: Table, thickness: float, width: float, length: float | None) -> Iterator[Size]:
    tables = table.rules.product.tables
    if length is None:
        yield Size("strip", thickness, width, elements=tables.strip.elements if tables.strip else None)
    elif table.kind == "grid":
        yield Size("rectangle", thickness, width, length)
    elif grid := tables.grid(thickness):
        # No document ties a count of spring elements to a size, so the illustration assumes both.
        for side in grid.widths[1:_TRIALS] or grid.widths:
            yield Size("rectangle", thickness, side, settle(side * length / width), round(width * length))
