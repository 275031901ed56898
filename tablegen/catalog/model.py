"""What a product file says, as immutable values. Lengths are mm."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal

from tablegen.formula.expression import Expression
from tablegen.numbers import Language, Rounding
from tablegen.wording import Message, Phrase, Wordable

BasisName = Literal["datasheet", "approval"]
Shape = Literal["rectangle", "strip", "round"]
Axis = tuple[float, ...]


@dataclass(frozen=True)
class Branch:
    """One line of a law: `formula`, at most `cap`, wherever `when` holds."""

    formula: Expression
    when: Expression | None
    cap: (
        float | None
    )  # a branch that is all cap, such as "33.9 above S = 6.25", has the cap as its formula too
    variant: str | None
    source: Wordable
    key: str  # its place in the product file

    @property
    def names(self) -> frozenset[str]:
        return self.formula.names | (self.when.names if self.when else frozenset())


@dataclass(frozen=True)
class Limit:
    """A condition that a permitted size meets."""

    condition: Expression
    source: Wordable
    basis: BasisName
    shapes: tuple[Shape, ...] = ()  # empty: all
    variant: str | None = None
    # Implied limits are not written in the file: the list of thicknesses, and where σRd has a formula.
    kind: Literal["stated", "thickness", "range"] = "stated"
    summary: Message | None = None

    def text(self, lang: Language = "en") -> str:
        return (self.summary or self.condition).text(lang)


@dataclass(frozen=True)
class Basis:
    """One document's formulas and limits."""

    name: BasisName
    title: Phrase | None
    issued: date | None
    laws: Mapping[str, tuple[Branch, ...]]
    limits: tuple[Limit, ...]
    number: str | None = None
    valid_from: date | None = None
    valid_until: date | None = None
    edition: Phrase | None = None

    @property
    def has_formulas(self) -> bool:
        """False for an approval of which only the number is on record."""
        return "sigma_Rd" in self.laws or "alpha" in self.laws


@dataclass(frozen=True)
class Variant:
    id: str
    name: Phrase
    thicknesses: Axis


@dataclass(frozen=True)
class GridAxes:
    """Without lengths, the widths give a table of rotations alone."""

    thicknesses: Axis
    widths: Axis
    lengths: Axis


@dataclass(frozen=True)
class StripAxes:
    widths: Axis
    derived: bool  # the documents publish no strip table
    elements_above: int | None  # the table holds for more spring elements than this

    @property
    def elements(self) -> int | None:
        """The count at which the table is computed."""
        return None if self.elements_above is None else self.elements_above + 1


@dataclass(frozen=True)
class Tables:
    thicknesses: Axis  # those that are tabulated
    rounding: Rounding
    decimals: Mapping[str, int]  # by quantity
    grids: tuple[GridAxes, ...]
    strip: StripAxes | None
    elements_across: Axis
    elements_along: Axis

    def grid(self, thickness: float) -> GridAxes | None:
        return next((grid for grid in self.grids if thickness in grid.thicknesses), None)


@dataclass(frozen=True)
class Erratum:
    source: Phrase
    slip: Phrase
    reading: Phrase


@dataclass(frozen=True)
class Duty:
    """Something that the documents leave to the engineer to verify."""

    text: Phrase
    source: Phrase


@dataclass(frozen=True)
class Example:
    """The worked example's inputs: mm, kN, ‰."""

    thickness: float
    width: float
    length: float
    load: float
    rotation: float | None
    shear: float | None
    variant: str | None
    elements: int | None


@dataclass(frozen=True)
class EndplateMethod:
    load_factor: float  # design value over characteristic value
    source: Phrase


@dataclass(frozen=True)
class Product:
    """A bearing type with the formulas of its datasheet, its approval, or both."""

    id: str
    name: Phrase
    manufacturer: str | None
    aliases: tuple[str, ...]  # further names by which a document is recognised
    inferred: bool  # fitted to printed tables, and never an approval
    thicknesses: Axis
    unapproved_thicknesses: Axis
    shapes: tuple[Shape, ...]
    variants: tuple[Variant, ...]
    datasheet: Basis | None
    approval: Basis | None
    tables: Tables
    notes: tuple[Phrase, ...]
    errata: tuple[Erratum, ...]
    duties: tuple[Duty, ...]
    example: Example | None
    endplate: EndplateMethod | None
    path: Path
    content: bytes  # the file as it was read, for the checksum in reports

    @property
    def bases(self) -> dict[BasisName, Basis]:
        """Those that have formulas, the default first."""
        return {
            basis.name: basis for basis in (self.datasheet, self.approval) if basis and basis.has_formulas
        }

    @property
    def counts_elements(self) -> bool:
        """Whether σRd depends on the number of spring elements, and not on the shape factor."""
        laws = (basis.laws.get("sigma_Rd", ()) for basis in self.bases.values())
        return any("n" in branch.names for law in laws for branch in law)

    @property
    def variant_ids(self) -> tuple[str | None, ...]:
        """One entry for each set of tables: None for a product without variants."""
        return tuple(variant.id for variant in self.variants) or (None,)
