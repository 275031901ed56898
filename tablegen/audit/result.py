"""The result of an audit. Every output is a view of it."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Literal

from tablegen.catalog.model import BasisName, Product
from tablegen.catalog.rules import Size
from tablegen.findings.report import Finding
from tablegen.wording import Message

Verdict = Literal["exceeds", "within", "not-compared"]


@dataclass(frozen=True)
class Extreme:
    """The highest or lowest ratio of datasheet to approval, with the roundest bearing that shows it."""

    size: Size
    shape_factor: float | None  # the approval's
    datasheet: float
    approval: float
    place: Message  # everywhere that the ratio is reached: "for S from 6.25 to 15"

    @property
    def ratio(self) -> float:
        return self.datasheet / self.approval


@dataclass(frozen=True)
class Comparison:
    quantity: str
    variant: str | None
    holes: bool  # bearings with holes are compared apart, as only their shape factors add a difference
    highest: Extreme
    lowest: Extreme

    @property
    def constant(self) -> bool:
        return math.isclose(self.highest.ratio, self.lowest.ratio)


@dataclass(frozen=True)
class Jump:
    """Two branches of a law that do not meet. `before` holds for the smaller bearing."""

    basis: BasisName
    quantity: str
    variant: str | None
    at: dict[str, float]
    before: float
    after: float


@dataclass(frozen=True)
class Interpolation:
    """A size at which linear interpolation of the printed table gives more than the formula."""

    quantity: str
    layout: str
    variant: str | None
    thickness: float
    width: float
    length: float | None
    interpolated: float
    unrounded: float  # what interpolation would give if the table were not rounded
    formula: float
    cause: Literal["curvature", "rounding"]
    unit: str = ""
    round: bool = False  # the width is a diameter
    rotation: float | None = None  # ‰, where there is a table for each

    @property
    def percent(self) -> float:
        return 100 * (self.interpolated / self.formula - 1)

    @property
    def curvature_percent(self) -> float:
        """The part of `percent` that more decimals would not remove."""
        return max(0.0, 100 * (self.unrounded / self.formula - 1))


@dataclass(frozen=True)
class Curves:
    """σRd over S, or over n, on each basis. Points are (x, σRd); a basis has one run for each branch."""

    variant: str | None
    thicknesses: tuple[float, ...]
    variable: Literal["S", "n"]
    squares_only: bool  # a formula uses the sides themselves, so other proportions have other curves
    runs: dict[BasisName, tuple[tuple[tuple[float, float], ...], ...]]


@dataclass(frozen=True)
class Search:
    sizes: int  # the permitted sizes at which the formulas were evaluated
    boundaries: int  # crossings of a limit, a branch's range, a cap or a kink, each located exactly
    sentences: tuple[Message, ...]


@dataclass(frozen=True)
class Audit:
    """What `audit` found for one product."""

    product: Product
    as_of: date
    verdict: Verdict
    summary: Message
    comparisons: tuple[Comparison, ...]
    jumps: tuple[Jump, ...]
    interpolations: tuple[Interpolation, ...]
    findings: tuple[Finding, ...]  # the most dangerous first
    curves: tuple[Curves, ...]
    search: Search

    @property
    def exceeds(self) -> bool:
        return self.verdict == "exceeds"
