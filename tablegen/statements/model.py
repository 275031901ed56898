"""The statements of a document. Formulas are in the variables and units of a product file."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple, TypeAlias

from tablegen.catalog.model import Shape
from tablegen.formula.tree import Node, Number
from tablegen.read.passages.passage import Passage
from tablegen.read.raw import Box

Topic = Literal["resistance", "rotation", "limit", "other"]
DateRole = Literal["issued", "valid_from", "valid_until"]


class Place(NamedTuple):
    """A stretch of one passage."""

    passage: Passage
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.passage.text[self.start : self.end]

    @property
    def box(self) -> Box | None:
        return self.passage.box_of(self.start, self.end)

    def as_printed(self) -> "Place":
        """The same stretch before any erratum put it right."""
        if self.passage.slip is None:
            return self
        printed, first, last = self.passage.slip
        grown = len(self.passage.text) - len(printed.text)
        start = self.start - grown if self.start >= last + grown else min(self.start, first)
        end = self.end if self.end <= first else max(self.end - grown, last)
        return Place(printed, start, end).as_printed()

    def joined(self, other: "Place") -> "Place":
        """Both, if they are in one passage."""
        if other.passage is not self.passage:
            return self
        return Place(self.passage, min(self.start, other.start), max(self.end, other.end))


@dataclass(frozen=True)
class Figure(Number):
    """A number as it is printed."""

    text: str = ""
    unit: str = ""
    marked: bool = False  # with a footnote


class Side(NamedTuple):
    """What stands between two relation signs."""

    tree: Node
    unit: str = ""


class Part(NamedTuple):
    """One comparison of a limit, which may run over several lines."""

    comparison: Node
    place: Place


class Formula(NamedTuple):
    """`law` is a law of the product file, or else the symbol that the formula defines."""

    place: Place
    law: str
    tree: Node
    cap: float | None = None
    when: Node | None = None
    variant: str | None = None
    shapes: tuple[Shape, ...] = ()  # empty: all
    misprinted_unit: str = ""  # one that cannot be meant, such as % for ‰
    upper_bound: bool = False  # it is given as the most: "up to", "≤"
    proviso: Place | None = None  # words in its table that may narrow where it holds


class SizeLimit(NamedTuple):
    place: Place
    condition: Node
    parts: tuple[Part, ...]
    shapes: tuple[Shape, ...] = ()
    variant: str | None = None


class Thicknesses(NamedTuple):
    place: Place
    values: tuple[Figure, ...]


class Headline(NamedTuple):
    """The most that the product is said to reach: "up to 14 N/mm²"."""

    place: Place
    law: str
    figure: Figure
    when: Node | None = None
    variant: str | None = None
    misprinted_unit: str = ""


class ApprovalNumber(NamedTuple):
    place: Place
    number: str


class Dated(NamedTuple):
    place: Place
    role: DateRole
    day: date
    of_approval: bool  # an approval is named beside it
    month_only: bool = False  # "12/2029": `day` is then the month's first, or for an end its last

    def agrees_with(self, other: date) -> bool:
        return self.day.replace(day=1) == other.replace(day=1) if self.month_only else self.day == other


class Sum(NamedTuple):
    """A line of a worked example. One that only gives a value, such as a = 160 mm, has a single side."""

    place: Place
    name: str | None  # the symbol on its left, or what the words before it name
    sides: tuple[Side, ...]
    relations: tuple[str, ...]
    example: int  # the same for all lines of one example


class Unclear(NamedTuple):
    """It looks like a formula or a limit, and was not understood."""

    place: Place
    topic: Topic


Statement: TypeAlias = Formula | SizeLimit | Thicknesses | Headline | ApprovalNumber | Dated | Sum | Unclear
