"""The `[tables]` section of a product file: rounding, decimals, and the short forms of the usual tables."""

import math
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import get_args

from tablegen import limits
from tablegen.catalog.model import Axis, Declared, GridAxes, StripAxes, Tables
from tablegen.catalog.units import Precision
from tablegen.numbers import Rounding, settle
from tablegen.tomlfile import Section
from tablegen.wording import Message

DECIMALS = range(7)
_USUAL = {"sigma_Rd": 1, "alpha": 1, "F_Rd": 0, "u": 1}


def read_tables(section: Section, thicknesses: Axis, declared: Mapping[str, Declared]) -> Tables:
    section.only("rounding", *(("decimals", "grid", "strip", "elements") if thicknesses else ()))
    decimals = section.section("decimals").only(*_USUAL)
    elements = section.section("elements").only("across", "along")
    precisions = {name: Precision(decimals.whole(name, DECIMALS, usual)) for name, usual in _USUAL.items()}
    return Tables(
        thicknesses=thicknesses,
        rounding=section.choice("rounding", get_args(Rounding), "half-up"),
        precisions=precisions | {name: own.precision for name, own in declared.items() if own.precision},
        grids=_grids(section, thicknesses),
        strip=_strip(section.section("strip")) if "strip" in section else None,
        elements_across=_counts(elements, "across") if elements.data else (),
        elements_along=_counts(elements, "along") if elements.data else (),
    )


def _grids(section: Section, thicknesses: Axis) -> tuple[GridAxes, ...]:
    grids: list[GridAxes] = []
    for entry in section.sections("grid"):
        entry.only("thicknesses", "widths", "lengths")
        taken = {thickness for grid in grids for thickness in grid.thicknesses}
        rest = tuple(thickness for thickness in thicknesses if thickness not in taken)
        own = read_thicknesses(entry, "thicknesses", thicknesses, default=rest or thicknesses)
        if twice := taken.intersection(own):
            raise entry.fault("thicknesses", Message("product.twice", value=min(twice)))
        lengths = read_axis(entry, "lengths") if "lengths" in entry else ()
        grids.append(GridAxes(own, read_axis(entry, "widths"), lengths))
    return tuple(grids)


def _strip(entry: Section) -> StripAxes:
    entry.only("widths", "derived", "elements_above")
    above = entry.whole("elements_above", range(1_000_001)) if "elements_above" in entry else None
    return StripAxes(read_axis(entry, "widths"), entry.flag("derived"), above)


def _counts(section: Section, key: str) -> Axis:
    axis = read_axis(section, key)
    if not all(count.is_integer() for count in axis):
        raise section.fault(key, Message("product.not_counts"))
    return axis


def read_thicknesses(section: Section, key: str, known: Axis, default: Axis) -> Axis:
    """Some of the product's thicknesses."""
    if section.data.get(key, []) == []:
        return default
    own = read_axis(section, key)
    if foreign := [thickness for thickness in own if thickness not in known]:
        raise section.fault(key, Message("product.foreign_thickness", thickness=foreign[0], known=known))
    return own


def read_axis(section: Section, key: str, number: Callable[[Section, str], float] = Section.positive) -> Axis:
    """Rising numbers: a list, or `{ from = 50, to = 250, step = 10 }`."""
    if isinstance(section.data.get(key), dict):
        span = section.section(key).only("from", "to", "step")
        first, last, step = number(span, "from"), number(span, "to"), span.positive("step")
        if (last - first) / step > limits.AXIS_VALUES:
            raise section.fault(key, Message("product.axis_too_long", limit=limits.AXIS_VALUES))
        if last < first:
            raise section.fault(key, Message("product.axis_order", before=first, after=last))
        axis = stepped(first, last, step)
    else:
        axis = tuple(number(entry, name) for entry, name in section.items(key))
    if not axis:
        raise section.fault(key, Message("product.empty_axis"))
    for before, after in pairwise(axis):
        if after <= before:
            raise section.fault(key, Message("product.axis_order", before=before, after=after))
    return axis


def stepped(first: float, last: float, step: float) -> Axis:
    """From `first` up to and including `last`."""
    count = math.floor(settle((last - first) / step)) + 1 if last >= first else 0
    return tuple(settle(first + index * step) for index in range(count))
