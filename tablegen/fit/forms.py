"""The forms that a law can take, and for each the round constants that the cells allow."""

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tablegen.fit.readings import NAMES, Readings
from tablegen.formula.array import Array, as_array
from tablegen.formula.expression import Expression, parse_value

_MOST_DIGITS = 4  # of a formula's constant: with more, a form can imitate a law that it is not
# Costs are in digits. One more digit is worth one more cell, but a further constant must explain two.
MISS_COST, _CONSTANT_COST = 1.5, 1.0
_STEEPEST = 4  # exponent
_SPREAD = 5  # standard errors around an estimate within which round constants are tried
_TRIED = 5  # constants of each length, nearest the estimate first
_TRIALS = 40  # with a third of the cells wrong, all 40 triples are spoilt less than once in a million fits
_FAR_OFF = 0.6  # steps: rounding alone leaves a median error of 0.25


class Form(NamedTuple):
    """A formula that is linear in {0}, {1}, …, with x for the variable and {p} for an exponent."""

    template: str
    constants: int = 1
    divides: bool = False  # the constant is written as a divisor

    @property
    def is_power(self) -> bool:
        return "{p}" in self.template


class Formula(NamedTuple):
    text: str
    values: Array  # at the cells that it was fitted to
    digits: float
    constants: int

    @property
    def cost(self) -> float:
        return self.digits + _CONSTANT_COST * self.constants


# Of two that explain as much with as few digits, the earlier is taken.
STRESS = (
    Form("{0} * x"),
    Form("(x^2 + x + 1) / {0}", divides=True),
    Form("{0} * (x^2 + x + 1)"),
    Form("{0} * x + {1}", 2),
    Form("{0} * x^{p}"),
    Form("{0} * x^2 + {1} * x", 2),
    Form("{0} * x^2 + {1}", 2),
    Form("{0} * x^2 + {1} * x + {2}", 3),
)
ROTATION = Form("{0} / a")
ROTATION_OVER_THICKNESSES = Form("{0} * t / a"), Form("{0} * (t / a)^{p}")
ROTATION_WITH_OFFSET = Form("({0} * t + {1}) / a", 2)
# Many makers take the 2 mm of their tolerance off the thickness.
SHEAR = Form("{0} * t"), Form("{0} * (t - 2)")
SHEAR_WITH_OFFSET = Form("{0} * t + {1}", 2)


@lru_cache(4096)
def parsed(text: str) -> Expression:
    return parse_value(text, NAMES)


def formulas(form: Form, cells: Readings, budget: float) -> Iterator[Formula]:
    """The form with every choice of round constants that lies near its robust least-squares fit.

    One that must cost more than `budget`, with the cells that no constants can explain, is left out.
    """
    template, count = _in_terms_of(form.template, cells), form.constants + form.is_power
    if len(cells) < count + (count > 1 or cells.quantity == "sigma_Rd") or budget < count * (
        1 + _CONSTANT_COST
    ):
        return
    if form.is_power:
        # In logarithms the exponent is a linear constant too.
        weight = cells.middle / cells.step
        design = np.column_stack([np.log(cells.x), np.ones(len(cells))]) * weight[:, None]
        target = np.log(np.where(cells.middle > 0, cells.middle, 1)) * weight
    else:
        design, target = _columns(template, form, 1, cells) / cells.step[:, None], cells.middle / cells.step
    if (kept := _inliers(design, target)) is None:
        return
    spare_digits = budget - MISS_COST * np.count_nonzero(~kept) - _CONSTANT_COST * count
    exponents = round_numbers(*_estimate(design[kept], target[kept])) if form.is_power else [1]
    for exponent in (p for p in exponents if 0 < p < _STEEPEST and (p != 1) == form.is_power):
        columns, used = _columns(template, form, exponent, cells), digits(exponent) * form.is_power
        design, target = (columns / cells.step[:, None])[kept], (cells.middle / cells.step)[kept]
        for constants in _round_constants(design, target, spare_digits - used, form.divides):
            text = template.format(*map(written, constants), p=written(exponent))
            factors = 1 / np.array(constants) if form.divides else np.array(constants)
            yield Formula(_tidy(text), columns @ factors, used + sum(map(digits, constants)), count)


def _in_terms_of(template: str, cells: Readings) -> str:
    base = cells.variable if cells.variable.isidentifier() else f"({cells.variable})"
    return re.sub(r"\ba\b", cells.side, template).replace("x^", f"{base}^").replace("x", cells.variable)


def _columns(template: str, form: Form, exponent: float, cells: Readings) -> Array:
    """What each constant is multiplied by: the formula with that one set to 1, and the others to 0."""
    units = (template.format(*unit, p=written(exponent)) for unit in np.eye(form.constants, dtype=int))
    return np.column_stack([as_array(parsed(text).tree, cells.variables) for text in units])


def _inliers(design: Array, target: Array) -> Array | None:
    """Least median of squares, then least squares on the cells near it. None if the form is far off.

    Both sides are in steps of the last printed digit.
    """
    picks = np.random.default_rng(0).integers(len(target), size=(_TRIALS, design.shape[1]))
    trials = (np.linalg.pinv(design[picks]) @ target[picks][..., None])[..., 0]
    errors = np.abs(trials @ design.T - target)
    error = errors[np.median(errors, axis=1).argmin()]
    for _ in range(4):
        kept: Array = error <= max(3 * np.median(error), 0.7)
        error = np.abs(design @ np.linalg.lstsq(design[kept], target[kept])[0] - target)
    return kept if np.median(error) < _FAR_OFF else None


def _estimate(design: Array, target: Array) -> tuple[float, float]:
    """The first constant, and how far from it the true one can lie."""
    inverse = np.linalg.pinv(design)
    by_chance = _SPREAD * float(np.linalg.norm(inverse[0])) / math.sqrt(12)
    # Values that come out even all lie at one end of their intervals.
    return float(inverse[0] @ target), max(by_chance, 0.501 * abs(float(inverse[0].sum())))


def _round_constants(
    design: Array, target: Array, spare_digits: float, divides: bool = False
) -> Iterator[tuple[float, ...]]:
    """One constant after the other: the later ones are fitted again to make up for rounding the first."""
    later = design.shape[1] - 1
    value, spread = _estimate(design, target)
    if divides and value > 0:
        value, spread = 1 / value, spread / value**2
    for first in round_numbers(value, spread):
        if (left := spare_digits - digits(first)) >= later:
            rests = _round_constants(design[:, 1:], target - first * design[:, 0], left) if later else [()]
            yield from ((first, *rest) for rest in rests)


def round_numbers(value: float, spread: float, most_digits: int = _MOST_DIGITS) -> Sequence[float]:
    """Numbers other than zero within `spread` of `value`, the shortest first."""
    if not 1e-6 < abs(value) < 1e9:
        return ()
    found = []
    for length in range(1, most_digits + 1):
        places = length - 1 - math.floor(math.log10(abs(value)))
        for unit in (10.0**-places, 10.0**-places / 2)[: 1 + (length < most_digits)]:
            # Digits far finer than the cells can tell apart are never needed.
            if length > 1 and unit < spread / 100:
                break
            nearest = round(value / unit)
            around = sorted(
                range(nearest - _TRIED, nearest + _TRIED + 1), key=lambda n: abs(n - value / unit)
            )
            found += [round(count * unit, places + 1) for count in around[:_TRIED]]
    return [number for number in dict.fromkeys(found) if number and abs(number - value) <= spread]


@lru_cache(4096)
def digits(number: float) -> float:
    """How unround a number is: its significant digits, of which a final 5 counts half."""
    figures = Decimal(repr(abs(number))).normalize().as_tuple().digits
    return len(figures) - 0.5 * (len(figures) > 1 and figures[-1] == 5)


@lru_cache(4096)
def written(number: float) -> str:
    return f"{Decimal(repr(float(number))).normalize():f}"


def _tidy(text: str) -> str:
    return f" {text} ".replace("+ -", "- ").replace(" 1 * ", " ").removesuffix(" / 1 ").strip()
