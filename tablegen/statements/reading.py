"""A statement as it was understood, to be compared with the page. It holds none of the page's prose."""

import re
from dataclasses import dataclass

from tablegen.catalog.laws import LAWS
from tablegen.formula.tree import Comparison, Name, Node, Relation
from tablegen.formula.typeset import Text
from tablegen.numbers import Language
from tablegen.statements.model import (
    ApprovalNumber,
    Dated,
    Formula,
    Headline,
    Place,
    SizeLimit,
    Statement,
    Sum,
    Thicknesses,
    Unclear,
)
from tablegen.statements.trees import number, substituted
from tablegen.wording import Message, Wordable, say

_KINDS = {
    Formula: "formula",
    SizeLimit: "limit",
    Thicknesses: "thicknesses",
    Headline: "headline",
    ApprovalNumber: "number",
    Dated: "date",
    Sum: "sum",
    Unclear: "unclear",
}
_SYMBOLS: dict[str, Node] = {law: Name(kind.symbol) for law, kind in LAWS.items()}
_SYMBOLS["rotation"] = Name("alpha")
_LONGEST_QUOTE = 160
_TERM = r"((?:[^()]|\([^()]*\))*)"
_FRACTION = re.compile(rf"\(\({_TERM}\)/\({_TERM}\)\)")


@dataclass(frozen=True)
class Reading:
    """`tree` can be typeset by any notation of `formula.typeset`. Without one, `words` say it all."""

    kind: str  # formula, limit, thicknesses, headline, number, date, sum or unclear
    label: Wordable  # "Design resistance"
    tree: Node | None = None
    unit: str = ""
    when: Node | None = None
    words: tuple[Wordable, ...] = ()  # a list, a date, or the variant and shapes for which the tree holds

    def text(self, lang: Language = "en") -> str:
        render = Text(lang).render
        parts = [render(self.tree) + f" {self.unit}".rstrip()] if self.tree else []
        parts += [say("statement.when", lang, condition=render(self.when))] if self.when else []
        return ", ".join([" ".join(parts)] * bool(parts) + [word.text(lang) for word in self.words])


def reading(statement: Statement) -> Reading:
    kind = _KINDS[type(statement)]
    label = Message(f"statement.{kind}")
    match statement:
        case Formula(law=law, tree=tree, cap=cap, when=when):
            return law_reading(law, tree, cap, when, statement.variant, statement.shapes)
        case SizeLimit(condition=condition):
            return Reading(kind, label, condition, words=_narrowing(statement.variant, statement.shapes))
        case Thicknesses(values=values):
            return Reading(
                kind, label, words=(Message("statement.millimetres", values=[v.value for v in values]),)
            )
        case Headline(law=law, figure=figure, when=when):
            tree = Comparison((_SYMBOLS[law], figure), ("<=",))
            return Reading(kind, label, tree, LAWS[law].unit, when, _narrowing(statement.variant, ()))
        case ApprovalNumber(number=printed):
            return Reading(kind, label, words=(Message("statement.plain", text=printed),))
        case Dated(role=role, day=day):
            return Reading(kind, Message(f"statement.{role}"), words=(Message("statement.plain", text=day),))
        case Sum(name=name, sides=sides):
            trees = [*([Name(name)] if name else []), *(side.tree for side in sides)]
            relations: list[Relation] = ["="] * bool(name) + list(statement.relations)  # type: ignore[assignment]
            return Reading(
                kind, label, substituted(Comparison(tuple(trees), tuple(relations)), _SYMBOLS), sides[-1].unit
            )
    return Reading(kind, label)


def law_reading(
    law: str, tree: Node, cap: float | None, when: Node | None, variant: str | None, shapes: tuple[str, ...]
) -> Reading:
    head = _SYMBOLS.get(law, Name(law.removesuffix("_bound")))
    shown = Comparison((head, tree), ("=",))
    if law == "utilisation" or law.endswith("_bound"):
        shown = Comparison((Name("eta") if law == "utilisation" else head, tree), ("<=",))
    elif cap is not None and tree != number(cap):
        shown = Comparison((head, tree, number(cap)), ("=", "<="))
    label = Message(f"law.{law}") if law in LAWS else Message("statement.formula")
    return Reading(
        "formula", label, shown, LAWS[law].unit if law in LAWS else "", when, _narrowing(variant, shapes)
    )


def _narrowing(variant: str | None, shapes: tuple[str, ...]) -> tuple[Wordable, ...]:
    named = [Message("place.variant", variant=variant)] if variant else []
    return (*named, *(Message(f"statement.{shape}") for shape in shapes))


def quoted(place: Place) -> str:
    """The printed text, with every number as it is printed, and without the notation's braces."""
    text = place.text.replace("^{2}", "²").replace("^{3}", "³").replace("sqrt(", "√(")
    text = re.sub(r"_\{([^{}]*)\}", lambda found: found[1].replace(" ", ""), text)
    text = _FRACTION.sub(_with_slash, re.sub(r"\^\{([\w.,]*)\}", r"^\1", text))
    text = " ".join(re.sub(r"^(\| )+|( \|)+$", "", text.strip()).split())
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"


def _with_slash(fraction: re.Match[str]) -> str:
    above, below = (part.strip() for part in fraction.groups())
    above = f"({above})" if re.search("[-+]", re.sub(r"\([^()]*\)", "", above)) else above
    return f"{above}/{below}" if re.fullmatch(r"[\w.,²³]+", below) else f"{above}/({below})"


def position(place: Place, *before: str, page: int | None = None) -> Message:
    """Such as: clause 3.2, page 6. `page` is that of the original, for a text that was converted."""
    passage = place.passage
    parts: list[str | Message] = [*before]
    parts += [Message("statement.clause", clause=passage.clause)] if passage.clause else []
    if passage.address:
        return Message("report.list", items=[*parts, passage.address])
    if page or passage.page > 1 or not passage.line:
        parts.append(Message("statement.page", page=page or passage.page))
    parts += [Message("statement.line", line=passage.line)] if passage.line else []
    return Message("report.list", items=parts)
