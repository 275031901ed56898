"""What one document contributes to a product file."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple, TypeVar

from tablegen import limits
from tablegen.catalog.laws import LAWS
from tablegen.catalog.model import BasisName, Shape
from tablegen.errors import ProductError
from tablegen.formula.parser import parse_tree
from tablegen.formula.scalar import as_function
from tablegen.formula.tree import Node, Number
from tablegen.read.document import Document
from tablegen.statements.formulas import topic_of
from tablegen.statements.kinds import calls_itself_approval
from tablegen.statements.model import (
    ApprovalNumber,
    Dated,
    Formula,
    Headline,
    Place,
    Statement,
    Thicknesses,
    Unclear,
)
from tablegen.statements.reading import position
from tablegen.statements.stored import statements_of
from tablegen.statements.trees import written
from tablegen.verify.printed.claims import periods
from tablegen.wording import Message, Wordable

Kind = TypeVar("Kind")

_PAD = {"a": 200.0, "b": 300.0, "t": 15.0, "D": 200.0, "d": 20.0}
_PAGE_HEADER = re.compile(r"(?:Page|Seite) (\d+) (?:of|von) \d+")
_PERMISSIBLE = re.compile(r"\b(?:zul|perm|all|adm)")
_DESIGN = re.compile(r"R ?,? ?d\b|⊥ ?\}?d\b|\bR_\{ ?d")


class Entry(NamedTuple):
    """One branch of a law."""

    law: str
    tree: Node
    cap: float | None
    when: Node | None
    variant: str | None
    shapes: tuple[Shape, ...]
    source: Wordable
    place: Place | None = None  # None for a law that was fitted to the tables


@dataclass(frozen=True)
class Source:
    basis: BasisName
    document: Document
    statements: tuple[Statement, ...]

    def all(self, kind: type[Kind]) -> list[Kind]:
        return [each for each in self.statements if isinstance(each, kind)]

    @property
    def number(self) -> str | None:
        return next((each.number for each in self.all(ApprovalNumber)), None)

    def cited(self, place: Place) -> Message:
        """Such as: Z-16.32-474, clause 3.2, page 6."""
        name = self.number if self.basis == "approval" and self.number else self.document.path.name
        above = takewhile(lambda passage: passage is not place.passage, self.document.passages)
        pages = [int(found[1]) for passage in above if (found := _PAGE_HEADER.match(passage.text))]
        return position(place, name, page=pages[-1] if pages and self.document.format == "text" else None)

    @cached_property
    def entries(self) -> list[Entry]:
        return [
            Entry(
                each.law,
                each.tree,
                each.cap,
                each.when,
                each.variant,
                each.shapes,
                self.cited(each.place),
                each.place,
            )
            for each in self.all(Formula)
            if each.law in LAWS
        ]

    @property
    def thicknesses(self) -> list[float]:
        return sorted(
            {figure.value for each in self.all(Thicknesses) for figure in each.values if figure.value > 0}
        )

    @property
    def dates(self) -> dict[str, date]:
        """Those of the latest decision, where a renewal is bound in with an earlier one."""
        dated = [each for each in self.all(Dated) if each.of_approval or self.basis == "approval"]
        found = {each.role: each.day for each in sorted(dated, key=lambda each: each.day)}
        if whole := [period for period in periods(dated) if period[0] <= period[1]]:
            found["valid_from"], found["valid_until"] = max(whole, key=lambda period: period[1])
        elif found.get("valid_from", date.min) > found.get("valid_until", date.max):
            del found["valid_from"]
        return {role: found[role] for role in ("issued", "valid_from", "valid_until") if role in found}

    @property
    def is_permissible(self) -> bool:
        """Whether it writes zul. σ, and nowhere σRd."""
        heads = [
            each.place.passage.text[max(each.place.start - 6, 0) : each.place.end]
            for each in self.entries
            if each.law == "sigma_Rd" and each.place
        ]
        named = any(_PERMISSIBLE.search(head.partition("=")[0]) for head in heads)
        return named and not any(_DESIGN.search(passage.text) for passage in self.document.passages)


def read_source(document: Document, basis: BasisName) -> Source:
    statements = tuple(_usable(statements_of(document)))
    if basis == "approval" and not _is_about_bearings(document, statements):
        statements = ()  # the sizes and dates of some other product must not be held against a datasheet
    if basis == "approval":
        statements = tuple(
            Unclear(each.place, topic_of(each.law))
            if isinstance(each, Headline) and _restricts(each, statements)
            else each
            for each in statements
        )
    return Source(basis, document, statements)


def _is_about_bearings(document: Document, statements: tuple[Statement, ...]) -> bool:
    has_law = any(
        isinstance(each, Formula) and each.law in {"sigma_Rd", "S_rectangle"} for each in statements
    )
    return has_law or calls_itself_approval(document.passages)


def _restricts(headline: Headline, statements: tuple[Statement, ...]) -> bool:
    """In an approval, a greatest value that its formulas do not hold is a further cap, and no mere claim."""
    formulas = [each for each in statements if isinstance(each, Formula) and each.law == headline.law]
    tops = [each.tree.value if isinstance(each.tree, Number) else each.cap for each in formulas]
    value = headline.figure.value
    return bool(formulas) and value not in tops and value < max(filter(None, tops), default=math.inf)


def _usable(statements: tuple[Statement, ...]) -> Iterator[Statement]:
    """A formula that a product file cannot hold, or that cannot be meant, counts as not understood."""
    for each in statements:
        if (
            isinstance(each, Formula)
            and each.law in LAWS
            and not (_can_be_written(each) and _is_plausible(each))
        ):
            yield Unclear(each.place, topic_of(each.law))
        else:
            yield each


def _can_be_written(formula: Formula) -> bool:
    try:
        for tree in filter(None, (formula.tree, formula.when)):
            parse_tree(written(tree)[: limits.FORMULA_LENGTH + 1], LAWS[formula.law].variables)
    except ProductError:
        return False
    return formula.cap is None or formula.cap > 0


def _is_plausible(formula: Formula) -> bool:
    """A shape factor is a ratio of two areas, and so is the same for a pad of twice the size."""
    if not formula.law.startswith("S_"):
        return True
    small, large = (
        as_function(formula.tree)({k: v * scale for k, v in _PAD.items()} | {"n_h": 1}) for scale in (1, 2)
    )
    return small > 0 and abs(large / small - 1) < 1e-6
