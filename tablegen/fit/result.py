"""The result of fitting one document. The draft and every other output are views of it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import polars as pl

from tablegen.catalog.model import Axis, Shape
from tablegen.cells import Concept
from tablegen.formula.expression import Expression, parse_value
from tablegen.numbers import Rounding
from tablegen.read.document import Document

Verdict = Literal["complete", "partial", "none"]
Origin = Literal["sizes", "dashes"]


@dataclass(frozen=True)
class Law:
    """`formula`, at most `cap`. With `plateau_above`, the cap holds above that value of `variable`."""

    formula: Expression
    variable: str  # what it rises with, such as S, "a / t", n for spring elements, or "t / a" for a rotation
    cap: float | None = None
    plateau_above: float | None = None

    def value_at(self, x: float) -> float:
        """Of a stress formula, where `variable` is `x`. Every such variable is in proportion to one size."""
        sizes = ("S", "n", "a", "D")
        size = x / parse_value(self.variable, (*sizes, "t")).value(dict.fromkeys((*sizes, "t"), 1.0))
        return self.formula.value(dict.fromkeys(sizes, size) | {"t": 1.0})


@dataclass(frozen=True)
class Part:
    """One quantity in some thicknesses, with the law that explains it, or with none."""

    quantity: str  # sigma_Rd, which also gives F_Rd; alpha; or u
    variant: str | None
    thicknesses: Axis
    law: Law | None
    cells: int
    explained: int
    rejected: Law | None = None  # without a law: one that came near, and explains `explained` cells
    round: bool = False  # of round pads; otherwise of rectangles and strips
    rotation: float | None = None  # ‰, where the document has a table for each
    concept: Concept = "design"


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
    round_area: str | None = None  # the loaded area, where round pads have loads in kN

    @property
    def concept(self) -> Concept:
        return self.parts[0].concept if self.parts else "design"

    @property
    def verdict(self) -> Verdict:
        if not any(part.law for part in self.parts):
            return "none"
        return "partial" if "no-law" in self.cells["status"] else "complete"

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
