"""What a product file says, as immutable values. Lengths are mm."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from tablegen.catalog.laws import LAWS, LawKind, symbol_for
from tablegen.catalog.plan import Axis as Axis
from tablegen.catalog.plan import Plan
from tablegen.catalog.plan import Shape as Shape
from tablegen.catalog.units import Precision, units_of
from tablegen.formula.expression import Expression
from tablegen.numbers import Language, Rounding
from tablegen.wording import Message, Phrase, Wordable

if TYPE_CHECKING:
    from tablegen.cells import Term

BasisName = Literal["datasheet", "approval"]
Concept = Literal["design", "permissible"]
CurveName = Literal["deflection", "stiffness"]


@dataclass(frozen=True)
class Branch:
    """One line of a law: `formula`, at most `cap`, wherever `when` holds."""

    formula: Expression
    when: Expression | None
    # A branch that is all cap, such as "33.9 above S = 6.25", has the cap as its formula too.
    cap: float | None
    variant: str | None
    source: Wordable
    key: str  # its place in the product file
    shapes: tuple[Shape, ...] = ()  # empty: all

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
        return "sigma_Rd" in self.laws or "alpha" in self.laws or bool(self.laws.keys() - LAWS.keys())


@dataclass(frozen=True)
class Curve:
    """Points of a diagram: the stress in N/mm², with the deflection in mm or the shear stiffness in kN/mm."""

    name: CurveName
    points: tuple[tuple[float, float], ...]  # by rising stress
    when: Expression | None
    variant: str | None
    source: Phrase
    key: str


@dataclass(frozen=True)
class Declared:
    """An input or a quantity of the product's own. Its name is its variable in the formulas."""

    name: str
    symbol: str  # written as a variable is: W_el
    unit: str
    label: Phrase | None
    headings: tuple[str, ...]  # further words by which a document names it
    precision: Precision | None  # an input may have none, and is then printed as it is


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
    precisions: Mapping[str, Precision]  # by quantity, in the unit of its formula
    # The short forms, which `planning` writes out.
    grids: tuple[GridAxes, ...]
    strip: StripAxes | None
    elements_across: Axis
    elements_along: Axis
    plans: tuple[Plan, ...] = ()  # those of `[[table]]`

    @property
    def decimals(self) -> dict[str, int]:
        return {name: precision.decimals or 0 for name, precision in self.precisions.items()}

    @property
    def elements(self) -> int | None:
        """The count of spring elements at which loads are tabulated by size."""
        return self.strip.elements if self.strip else None

    def precision(self, quantity: str, layout: str, unit: str | None) -> Precision | None:
        """That of the first table which prints a quantity so, or else the product's own."""
        units = units_of(quantity, layout)
        for plan in self.plans:
            printed = quantity in plan.quantities and plan.layout == layout
            if printed and (not units or plan.units[quantity] == (unit or next(iter(units)))):
                return plan.precisions[quantity]
        usual = self.precisions.get(quantity)
        return usual and usual.scaled(units.get(unit or "", 1.0))

    def grid(self, thickness: float) -> GridAxes | None:
        return next((grid for grid in self.grids if thickness in grid.thicknesses), None)


@dataclass(frozen=True)
class Erratum:
    source: Phrase
    slip: Phrase
    reading: Phrase
    printed: str | None = None  # the slip as the document prints it, by which `verify` knows it
    corrected: str | None = None  # what is read in its place


@dataclass(frozen=True)
class Duty:
    """Something that the documents leave to the engineer to verify."""

    text: Phrase
    source: Phrase
    check: str | None = None  # the verification that takes it over, where that is made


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
    """A product with the formulas of its datasheet, its approval, or both."""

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
    format: int = 2  # of the file; format 1 cannot state a concept
    concept: Concept = "design"
    unconfirmed: bool = False  # transcribed by a program, and not yet compared with the documents
    inputs: Mapping[str, Declared] = field(default_factory=dict)
    quantities: Mapping[str, Declared] = field(default_factory=dict)
    curves: tuple[Curve, ...] = ()
    doubts: tuple[Message, ...] = ()  # about formulas that are valid, and hardly what was meant

    @property
    def warnings(self) -> tuple[Message, ...]:
        """What every output that rests on this file must show."""
        mark = [Message("product.unconfirmed", file=self.path.name)] if self.unconfirmed else []
        return (*mark, *self.doubts)

    @property
    def is_bearing(self) -> bool:
        return bool(self.thicknesses)

    @property
    def terms(self) -> "tuple[Term, ...]":
        """What the reader must know of the declared inputs and quantities."""
        from tablegen.cells import Term  # it brings polars, for which a lookup has no time

        def headings(own: Declared) -> tuple[str, ...]:
            labels = (own.label.en, own.label.text("de")) if own.label else ()
            return tuple(dict.fromkeys((*own.headings, own.symbol, own.symbol.replace("_", ""), *labels)))

        return (
            *(Term(own.name, "input", headings(own), own.unit) for own in self.inputs.values()),
            *(Term(own.name, "quantity", headings(own), own.unit) for own in self.quantities.values()),
        )

    def law_kind(self, law: str) -> LawKind:
        """With the symbol that this product gives it."""
        if own := self.quantities.get(law):
            return LawKind(own.symbol, own.unit, ())
        return LAWS[law]._replace(symbol=symbol_for(LAWS[law].symbol, self.concept))

    def law_label(self, law: str) -> Wordable:
        if own := self.quantities.get(law):
            return own.label or Phrase(own.symbol)
        permissible = law == "sigma_Rd" and self.concept == "permissible"
        return Message("law.sigma_perm" if permissible else f"law.{law}")

    @property
    def bases(self) -> dict[BasisName, Basis]:
        """Those that have formulas, the default first."""
        return {
            basis.name: basis for basis in (self.datasheet, self.approval) if basis and basis.has_formulas
        }

    @cached_property
    def counts_elements(self) -> bool:
        """Whether σRd depends on the number of spring elements, and not on the shape factor."""
        return self._stress_uses("n")

    @cached_property
    def depends_on_rotation(self) -> bool:
        """Whether σRd depends on the acting rotation."""
        return self._stress_uses("alpha")

    def _stress_uses(self, variable: str) -> bool:
        laws = (basis.laws.get("sigma_Rd", ()) for basis in self.bases.values())
        return any(variable in branch.names for law in laws for branch in law)

    @property
    def variant_ids(self) -> tuple[str | None, ...]:
        """One entry for each set of tables: None for a product without variants."""
        return tuple(variant.id for variant in self.variants) or (None,)
