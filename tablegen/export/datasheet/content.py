"""Everything that a datasheet says in words and formulas. Every format shows this one view."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from tablegen.catalog.laws import HOLE_VARIABLES, LAWS
from tablegen.catalog.loader import load_product, shipped_ids
from tablegen.catalog.model import Basis, Branch, Limit, Product, Variant
from tablegen.catalog.rules import Rules
from tablegen.export.datasheet.brand import Brand
from tablegen.formula.tree import Binary, Comparison, Name, Node, Number, walk
from tablegen.formula.typeset import Text
from tablegen.generate.tables import Datasheet, Table
from tablegen.numbers import Language, format_number
from tablegen.wording import Message, Phrase, Wordable, say

_STRIP_RESISTANCE = Comparison((Name("F_Rd"), Binary("*", Name("sigma_Rd"), Name("a"))), ("=",))


@dataclass(frozen=True)
class Fact:
    label: str
    text: str


@dataclass(frozen=True)
class Formula:
    """A law, or a limit labelled with the bearings that it binds. `math` and `when` are in the notation."""

    label: str
    math: str
    unit: str
    when: str
    scope: str  # the variant that it is confined to
    source: str


@dataclass(frozen=True)
class Symbol:
    math: str
    meaning: str


@dataclass(frozen=True)
class Remark:
    text: str
    source: str


@dataclass(frozen=True)
class Content:
    title: str
    subtitle: str
    publisher: str
    basis: str  # the line by which a reader of the file knows whose formulas these are
    facts: tuple[Fact, ...]
    reference: str  # the edition and the approval's number, for every printed page
    notices: tuple[str, ...]
    footer: str  # the notices in short, for every printed page
    formulas: tuple[Formula, ...]
    not_stated: tuple[str, ...]
    units: str
    legend: tuple[Symbol, ...]
    limits: tuple[Formula, ...]
    guide: str  # how to read the tables
    notes: tuple[str, ...]
    duties: tuple[Remark, ...]
    errata: tuple[Remark, ...]


def describe(datasheet: Datasheet, notation: Text, brand: Brand) -> Content:
    """The datasheet's text, in the notation's language."""
    product, lang = datasheet.product, notation.lang
    variants = variant_rules(datasheet)
    recomputed = not brand.manufacturer and _is_shipped(product)
    notices = [name for name, due in (("inferred", product.inferred), ("recomputed", recomputed)) if due]
    formulas, limits = list(_formulas(datasheet)), _stated_limits(variants)
    trees = [tree for _, tree, _ in formulas] + [limit.condition.tree for limit in limits]
    trees += [branch.when.tree for _, _, branch in formulas if branch and branch.when]
    return Content(
        title=product.name.text(lang),
        subtitle=say("datasheet.subtitle", lang),
        publisher=(brand.manufacturer or ("" if recomputed else product.manufacturer) or "").strip(),
        basis=say("datasheet.basis", lang, basis=Message(f"common.{datasheet.basis.name}")),
        facts=tuple(
            Fact(say(f"datasheet.{name}", lang), say("datasheet.list", lang, items=parts))
            for name, parts in _facts(datasheet, recomputed)
        ),
        reference=" · ".join(part.text(lang) for part in _reference(datasheet)),
        notices=tuple(say(f"datasheet.{name}", lang) for name in notices),
        footer=" · ".join(say(f"datasheet.{name}_short", lang) for name in notices),
        formulas=tuple(_formula(*formula, notation) for formula in formulas),
        not_stated=tuple(
            say("datasheet.not_stated", lang, law=Message(f"law.{law}"))
            for law in ("sigma_Rd", "alpha", "shear")
            if not any(law in rules.laws for rules in variants)
        ),
        units=say("datasheet.units", lang),
        legend=tuple(
            Symbol(notation.variable(name), say(f"datasheet_symbol.{name}", lang)) for name in _names(trees)
        ),
        limits=_by_label([_limit(limit, notation) for limit in limits]),
        guide=" ".join(sentence.text(lang) for sentence in _guide(datasheet)),
        notes=tuple(note.text(lang) for note in product.notes),
        duties=tuple(Remark(duty.text.text(lang), duty.source.text(lang)) for duty in product.duties),
        errata=tuple(
            Remark(
                say("datasheet.erratum", lang, slip=each.slip, reading=each.reading), each.source.text(lang)
            )
            for each in product.errata
        ),
    )


def variant_rules(datasheet: Datasheet) -> list[Rules]:
    """The rules of each variant that has a table."""
    return list({table.rules.variant_id: table.rules for table in datasheet.tables}.values())


def _is_shipped(product: Product) -> bool:
    return product.id in shipped_ids() and load_product(product.id).content == product.content


def _facts(datasheet: Datasheet, recomputed: bool) -> Iterator[tuple[str, list[object]]]:
    product, basis = datasheet.product, datasheet.basis
    if recomputed and product.manufacturer:
        yield "product_of", [product.manufacturer]
    if basis.name == "datasheet" and (edition := _document(basis)):
        yield "edition", edition
    yield "approval", _document(product.approval) if product.approval else [Message("common.not_stated")]
    thicknesses = [
        Message("datasheet.mm_unapproved" if t in product.unapproved_thicknesses else "datasheet.mm", value=t)
        for t in product.thicknesses
    ]
    yield "thicknesses" if len(thicknesses) > 1 else "thickness", list(thicknesses)


def _reference(datasheet: Datasheet) -> Iterator[Wordable]:
    basis, approval = datasheet.basis, datasheet.product.approval
    if basis.name == "datasheet" and (edition := basis.edition or basis.issued):
        yield Message("datasheet.list", items=[edition])
    if approval and approval.number:
        yield Phrase(approval.number)


def _document(basis: Basis) -> list[object]:
    parts: list[object] = [part for part in (basis.number, basis.title, basis.edition) if part]
    dates = {"issued": basis.issued, "valid_from": basis.valid_from, "valid_until": basis.valid_until}
    return parts + [Message(f"datasheet.{name}", day=day) for name, day in dates.items() if day]


def _formulas(datasheet: Datasheet) -> Iterator[tuple[str, Node, Branch | None]]:
    """Each law's name, its equation and its branch, the same branch of several variants once."""
    variants = variant_rules(datasheet)
    for law, kind in LAWS.items():
        branches = (branch for rules in variants if _in_use(rules, law) for branch in rules.laws[law])
        for branch in {branch.key: branch for branch in branches}.values():
            sides = Name(kind.symbol), branch.formula.tree
            if branch.cap is None or (not branch.formula.names and branch.formula.value({}) <= branch.cap):
                yield law, Comparison(sides, ("=",)), branch
            else:
                cap = Number(branch.cap, len(format_number(branch.cap).partition(".")[2]))
                yield law, Comparison((*sides, cap), ("=", "<=")), branch
        if law == "sigma_Rd" and any(table.kind == "strip" for table in datasheet.tables):
            yield "F_Rd", _STRIP_RESISTANCE, None


def _in_use(rules: Rules, law: str) -> bool:
    """Geometry that every product has is shown only for the shapes of this one."""
    shape = next((shape for shape in ("rectangle", "strip", "round") if shape in law.split("_")), None)
    if law not in rules.laws or (shape and shape not in rules.product.shapes):
        return False
    return not law.startswith("S_") or uses_shape_factor(rules)


def uses_shape_factor(rules: Rules) -> bool:
    branches = (branch.names for branch in rules.laws.get("sigma_Rd", ()))
    return any("S" in names for names in (*branches, *(limit.condition.names for limit in rules.limits)))


def _formula(law: str, equation: Node, branch: Branch | None, notation: Text) -> Formula:
    lang = notation.lang
    return Formula(
        label=say(f"law.{law}" if branch else "datasheet.strip_resistance", lang),
        math=notation.render(equation),
        unit=LAWS[law].unit if branch else "kN/m",
        when=notation.render(branch.when.tree) if branch and branch.when else "",
        scope=say("datasheet.variant", lang, id=branch.variant) if branch and branch.variant else "",
        source=(branch.source if branch else Message("product.geometry")).text(lang),
    )


def _stated_limits(variants: list[Rules]) -> list[Limit]:
    """The implied ones need no line: the thicknesses are among the facts, and each formula has its range."""
    limits = (limit for rules in variants for limit in rules.limits if limit.kind == "stated")
    return list(dict.fromkeys(limits))


def _limit(limit: Limit, notation: Text) -> Formula:
    lang = notation.lang
    scope = [Message(f"datasheet_shape.{shape}") for shape in limit.shapes]
    scope += [Message("datasheet.variant", id=limit.variant)] if limit.variant else []
    scope += [Message("datasheet.with_holes")] if limit.condition.names & HOLE_VARIABLES else []
    label = say("datasheet.list", lang, items=scope or [Message("datasheet.every_bearing")])
    condition = notation.render(limit.condition.tree)
    return Formula(label[:1].upper() + label[1:], condition, "", "", "", limit.source.text(lang))


def _by_label(limits: list[Formula]) -> tuple[Formula, ...]:
    labels = [limit.label for limit in limits]
    return tuple(sorted(limits, key=lambda limit: labels.index(limit.label)))


def _names(trees: Iterable[Node]) -> list[str]:
    names = {node.name for tree in trees for node in walk(tree) if isinstance(node, Name)} - {"pi"}
    # As in a standard's list of symbols: Latin letters first, then Greek.
    return sorted(
        names, key=lambda name: (name.startswith(("alpha", "sigma")), name.lower(), name.swapcase())
    )


def _guide(datasheet: Datasheet) -> Iterator[Message]:
    yield Message(f"datasheet.rounded_{datasheet.product.tables.rounding.replace('-', '_')}")
    if any("alpha" in table.quantities for table in datasheet.tables):
        yield Message("datasheet.guide_rotation")


def caption(table: Table) -> list[Wordable]:
    """The parts of the line above a table."""
    product = table.rules.product
    parts: list[Wordable] = [Message(f"datasheet.caption_{table.kind}", thickness=table.thicknesses[0])]
    if table.rules.variant:
        parts.append(Message("datasheet.variant", id=table.rules.variant.id))
    if table.lengths and table.thicknesses[0] in product.unapproved_thicknesses:
        parts.append(Message("datasheet.no_approval"))
    if table.kind == "strip" and (strip := product.tables.strip):
        if strip.elements_above is not None:
            parts.append(Message("datasheet.elements_above", count=strip.elements_above))
        if strip.derived:
            parts.append(Message("datasheet.derived"))
    return parts


def caption_text(parts: Iterable[Wordable], lang: Language) -> str:
    return ", ".join(part.text(lang) for part in parts)


def footnotes(table: Table, lang: Language) -> list[str]:
    """What a table's dashes mean, and the conditions under which it holds."""
    product, notes = table.rules.product, []
    if limits := [cited(limit) for limit in table.broken_limits]:
        notes.append(Message("datasheet.dash", limits="; ".join(limit.text(lang) for limit in limits)))
    if (table.cells["exact"].is_null() & table.cells["limit"].is_null()).any():
        notes.append(Message("datasheet.dash_no_formula"))
    if unapproved := [t for t in table.thicknesses if t in product.unapproved_thicknesses]:
        notes.append(Message("datasheet.unapproved", thicknesses=unapproved))
    if table.kind == "elements":
        notes.append(Message("datasheet.elements_note"))
    if table.kind == "strip" and (strip := product.tables.strip):
        if strip.elements_above is not None:
            notes.append(Message("datasheet.elements_above_note", count=strip.elements_above))
        if strip.derived:
            notes.append(Message("datasheet.derived_note"))
    if "alpha" not in table.rules.laws:
        notes.append(Message("datasheet.not_stated", law=Message("law.alpha")))
    return [note.text(lang) for note in notes]


def cited(limit: Limit) -> Message:
    return Message("datasheet.cited", text=limit, source=limit.source)


def formula_line(formula: Formula, lang: Language) -> str:
    """A formula of a plain-text view on one line, without its label and source."""
    text = f"{formula.math} [{formula.unit}]" if formula.unit else formula.math
    conditions = ", ".join(filter(None, (formula.scope, formula.when)))
    return say("datasheet.formula_for", lang, formula=text, conditions=conditions) if conditions else text


def outline(content: Content, lang: Language) -> Iterator[tuple[str, list[tuple[str, str, str]]]]:
    """A plain-text view as headings, each with its lines of a label, a text and a source.

    Remarks have no label, and not every line has a source.
    """
    parts = {
        "formulas": [(each.label, formula_line(each, lang), each.source) for each in content.formulas],
        "legend": [(each.math, each.meaning, "") for each in content.legend],
        "limits": [(each.label, each.math, each.source) for each in content.limits],
        "notes": [
            ("", note, "") for note in (content.units, content.guide, *content.not_stated, *content.notes)
        ],
        "duties": [("", each.text, each.source) for each in content.duties],
        "errata": [("", each.text, each.source) for each in content.errata],
    }
    return ((say(f"datasheet_heading.{name}", lang), lines) for name, lines in parts.items() if lines)


def variant_title(variant: Variant | None, lang: Language) -> str:
    return say("datasheet.variant_title", lang, id=variant.id, name=variant.name) if variant else ""
