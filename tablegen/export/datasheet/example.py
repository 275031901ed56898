"""The worked example: the product file's own, or else an illustration from the tables."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import polars as pl

from tablegen.catalog.rules import Rules, Size, rules_for
from tablegen.design.actions import Actions, actions_of
from tablegen.design.check import Check, check_bearing
from tablegen.design.inputs import size_of
from tablegen.design.lookup import Lookup, look_up_size
from tablegen.design.sizing import fails_other_side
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
_OBLONG = 1.5
_ANY_SIDE = 100.0  # mm, where no table has a size


class WorkedExample(NamedTuple):
    title: str
    lead: str
    sheet: Sheet


def worked_example(datasheet: Datasheet, notation: Text) -> WorkedExample | None:
    """None where no tabulated size has a resistance."""
    if not datasheet.product.is_bearing:
        return None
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


def typical_bearing(datasheet: Datasheet) -> tuple[Rules, Size]:
    """What a calculator shows before anything is typed."""
    product, table = datasheet.product, datasheet.tables[0]
    if result := _stated(datasheet) or _illustration(datasheet):
        rules, size = result.bearing.rules, result.bearing.size
    else:
        sides = table.widths or table.plan.axis("diameter") or (_ANY_SIDE,)
        rules, width, shape = table.rules, sides[len(sides) // 2], table.plan.shape
        length, elements = width if shape == "rectangle" else None, 1 if product.counts_elements else None
        size = Size(shape, table.thicknesses[0], width, length, elements)
    names = [branch.names for law in rules.laws.values() for branch in law]
    rotates = product.depends_on_rotation or any(
        "alpha" in each for each in (*names, *(x.condition.names for x in rules.limits))
    )
    return rules, replace(size, rotation=(size.rotation or 0.0) if rotates else None)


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
        actions = actions_of(size.shape, product.concept, load=given.load, rotation=rotation, shear=shear)
    except InputError as error:
        raise ProductError("toml.fault", file=product.path, key="example", cause=error.message) from error
    bearing = _look_up(rules, replace(size, rotation=0.0) if product.depends_on_rotation else size)
    if bearing.breaches:
        raise ProductError(
            "toml.fault", file=product.path, key="example", cause=refusals(bearing.breaches)[0]
        )
    return check_bearing(bearing, actions)


def _illustration(datasheet: Datasheet) -> Check | None:
    """The first of the likely sizes that passes under a round load, if possible with a sound other side."""
    first = None
    for rules, size in _likely_sizes(datasheet):
        bearing = _look_up(rules, size)
        if not bearing.F_Rd or bearing.F_Rd < 0:
            continue
        rotates = bearing.alpha or datasheet.product.depends_on_rotation
        step = 10 ** math.floor(math.log10(_UTILISATION * bearing.F_Rd)) / 2
        load = settle(_UTILISATION * bearing.F_Rd // step * step)
        result = check_bearing(bearing, Actions(load, _ROTATION if rotates else None))
        if result.passed and not fails_other_side(result):
            return result
        first = first or (result if result.passed else None)
    return first


def _likely_sizes(datasheet: Datasheet) -> Iterator[tuple[Rules, Size]]:
    """Approved thicknesses before others, rectangles before strips, and values below the cap first."""
    unapproved = datasheet.product.unapproved_thicknesses
    for table in sorted(
        datasheet.tables, key=lambda table: (table.thicknesses[0] in unapproved, not table.lengths)
    ):
        cells = table.cells.filter(
            pl.col("quantity").is_in(["sigma_Rd", "F_Rd"]), pl.col("state") != "withheld"
        )
        cells = cells.with_columns(width=pl.coalesce("width", "diameter")).drop_nulls("width")
        # The usual pad is about half as long again as it is wide.
        oblong = (pl.col("length") / pl.col("width") / _OBLONG).log().abs().round(1)
        from_middle = (pl.col("width") - pl.col("width").median()).abs()
        order = pl.col("thickness").is_in(unapproved), pl.col("state") == "cap", oblong, from_middle
        best = cells.sort(order, maintain_order=True).select("thickness", "width", "length")
        for thickness, width, length in best.unique(maintain_order=True).head(_TRIALS).rows():
            yield from ((table.rules, size) for size in _sizes(table, thickness, width, length))


def _sizes(table: Table, thickness: float, width: float, length: float | None) -> Iterator[Size]:
    product, shape = table.rules.product, table.plan.shape
    if table.plan.axes == "mm":
        length = (length or settle(_OBLONG * width)) if shape == "rectangle" else None
        rotation = 0.0 if product.depends_on_rotation else None
        yield Size(shape, thickness, width, length, product.tables.elements, rotation=rotation)
    elif length and (grid := product.tables.grid(thickness)):
        # No document ties a count of spring elements to a size, so the illustration assumes both.
        for side in grid.widths[1:_TRIALS] or grid.widths:
            yield Size("rectangle", thickness, side, settle(side * length / width), round(width * length))
