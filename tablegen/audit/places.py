"""Bearings and parts of the range, in words."""

from collections.abc import Iterable

import numpy as np

from tablegen.audit.sample import Sample
from tablegen.catalog.model import BasisName, Product
from tablegen.catalog.rules import Size
from tablegen.findings.naming import quantity_name
from tablegen.formula.array import Array
from tablegen.numbers import round_printed
from tablegen.wording import Message, Wordable

_DECIMALS = 4  # of a boundary: enough to tell any two apart, and too few to show that it was passed by a hair


def bearing(size: Size) -> Message:
    """To a hundredth of a millimetre; the JSON has the size as it was found."""
    sides = size.width, size.length, size.hole_diameter
    width, length, hole = (side and round_printed(side, 2) for side in sides)
    words = Message(f"audit.{size.shape}", width=width, length=length, thickness=size.thickness)
    if size.rotation is not None:
        words = Message("audit.with_rotation", bearing=words, rotation=size.rotation)
    if size.holes:
        words = Message("audit.with_holes", bearing=words, count=size.holes, diameter=hole)
    return Message("audit.with_elements", bearing=words, count=size.elements) if size.elements else words


def law_name(law: str, product: Product) -> Wordable:
    return quantity_name("u" if law == "shear" else law, product.concept)


def in_variant(place: object, variant: str | None) -> Message:
    return Message("audit.place" if variant is None else "audit.in_variant", place=place, variant=variant)


def values_at(
    sample: Sample, basis: BasisName, law: str, names: Iterable[str], index: int
) -> dict[str, float]:
    """The named variables of one size. A strip's endless length is left out."""
    variables = sample.variables(basis, law)
    values = {name: float(variables[name][index]) for name in sorted(names)}
    return {name: round_printed(value, _DECIMALS) for name, value in values.items() if np.isfinite(value)}


def equations(values: dict[str, float]) -> list[Message]:
    return [Message("product.variable", name=name, value=value) for name, value in values.items()]


def extent(parts: list[tuple[Sample, Array]], quantity: str) -> Message:
    """The span of the chosen sizes of each sample, in the variable on which the quantity depends."""
    variables = [(sample.variables("approval", quantity), chosen) for sample, chosen in parts]
    name = next(name for name in ("n", "S", "a") if all(name in each for each, _ in variables))
    values = np.concatenate([each[name][chosen] for each, chosen in variables])
    low, high = (round_printed(float(value), _DECIMALS - 1) for value in (values.min(), values.max()))
    return Message("audit.at" if low == high else "audit.from_to", name=name, low=low, high=high)
