"""The result of fitting one document. The draft and every other output are views of it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import polars as pl

from tablegen.catalog.model import Axis, Shape
from tablegen.formula.expression import Expression
from tablegen.numbers import Rounding
from tablegen.read.document import Document

Verdict = Literal["complete", "partial", "none"]
Origin = Literal["sizes", "dashes"]


@dataclass(frozen=True)
class Law:
    """`formula`, at most `cap`. With `plateau_above`, the cap holds above that value of `variable`."""

    formula: Expression
    variable: str  # S, n for spring elements, or "t / a" for a rotation
    cap: float | None = None
    plateau_above: float | None = None


@dataclass(frozen=True)
class Part:
    """One quantity in some thicknesses, with the law that explains it, or with none."""

    quantity: str  # sigma_Rd, which also gives a strip's F_Rd, or alpha
    variant: str | None
    thicknesses: Axis
    law: Law | None
    cells: int
    explained: int
    rejected: Law | None = None  # without a law: one that came near, and explains `explained` cells


@dataclass(frozen=True)
class Bound:
    """A condition that every size meets which the document offers."""

    condition: str
    shape: Shape
    variant: str | None
    origin: Origin


@dataclass(frozen=True)
class Fit:
    """What `fit` recovered from one document.

    `cells` has the cell schema and these columns: `precision`; `expected`, which is the law's value at that
    precision; `truncated`, where cutting the law's value short gives the printed one; and `status`, which is
    explained, unexplained, no-law, withheld or unread. A dash that no bound gives is unexplained.
    """

    document: Document
    parts: tuple[Part, ...]
    rounding: Rounding
    decimals: Mapping[str, int]  # by quantity
    elements: float | None  # the most spring elements in a table, where σRd is tabulated over them
    bounds: tuple[Bound, ...]
    cells: pl.DataFrame

    @property
    def verdict(self) -> Verdict:
        fitted = [part.law is not None for part in self.parts]
        return "none" if not any(fitted) else "complete" if all(fitted) else "partial"

    @property
    def printed(self) -> int:
        """The number of cells that show a value, those of the cap region included."""
        return self.cells["printed"].count()

    @property
    def explained(self) -> int:
        return self.cells.filter(status="explained").height

    @property
    def unexplained(self) -> pl.DataFrame:
        """The cells that have a law and differ from it, in the document's order."""
        return self.cells.filter(status="unexplained")
