"""Everything that a datasheet says in words and formulas. Every format shows this one view."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from tablegen.catalog.loader import load_product, shipped_ids
from tablegen.catalog.model import Basis, Product, Variant
from tablegen.export.datasheet.brand import Brand
from tablegen.export.datasheet.formulas import Formula, Formulary, Symbol, variant_rules
from tablegen.formula.typeset import Text
from tablegen.generate.tables import Datasheet
from tablegen.numbers import Language
from tablegen.wording import Message, Phrase, Wordable, say, texts


@dataclass(frozen=True)
class Fact:
    label: str
    text: str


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
    titles: Mapping[str, str]  # of the sections
    end_plate: tuple[Formula, ...]
    end_plate_lead: str
    end_plate_legend: tuple[Symbol, ...]


def describe(datasheet: Datasheet, notation: Text, brand: Brand, *, audited: bool = True) -> Content:
    """The datasheet's text, in the notation's language. Unless `audited`, no formula gets a warning."""
    product, lang = datasheet.product, notation.lang
    recomputed = not brand.manufacturer and _is_shipped(product)
    notices = [name for name, due in (("inferred", product.inferred), ("recomputed", recomputed)) if due]
    marks = ["unconfirmed"] * product.unconfirmed + ["doubtful"] * bool(product.doubts) + notices
    formulary = Formulary(datasheet, notation, _excesses(datasheet) if audited else {})
    kind = product.concept if product.is_bearing else "other"
    words = texts(lang)["datasheet_heading"]
    return Content(
        title=product.name.text(lang),
        subtitle=say(f"datasheet.subtitle_{kind}", lang),
        publisher=(brand.manufacturer or ("" if recomputed else product.manufacturer) or "").strip(),
        basis=say("datasheet.basis", lang, basis=Message(f"common.{datasheet.basis.name}")),
        facts=tuple(
            Fact(say(f"datasheet.{name}", lang), say("datasheet.list", lang, items=parts))
            for name, parts in _facts(datasheet, recomputed)
        )
        + tuple(_variant(variant, lang) for variant in product.variants),
        reference=" · ".join(part.text(lang) for part in _reference(datasheet)),
        notices=(
            *(each.text(lang) for each in product.warnings),
            *(say(f"datasheet.{name}", lang) for name in notices),
        ),
        footer=" · ".join(say(f"datasheet.{name}_short", lang) for name in marks),
        formulas=formulary.formulas(),
        not_stated=tuple(
            say("datasheet.not_stated", lang, law=product.law_label(law))
            for law in ("sigma_Rd", "alpha", "shear")
            if product.is_bearing and not any(law in rules.laws for rules in variant_rules(datasheet))
        ),
        units=" ".join(sentence.text(lang) for sentence in _conventions(datasheet, formulary)),
        legend=formulary.legend(),
        limits=formulary.limits(),
        guide=" ".join(sentence.text(lang) for sentence in _guide(datasheet)),
        notes=tuple(note.text(lang) for note in product.notes),
        duties=tuple(Remark(duty.text.text(lang), duty.source.text(lang)) for duty in product.duties),
        errata=tuple(
            Remark(
                say("datasheet.erratum", lang, slip=each.slip, reading=each.reading), each.source.text(lang)
            )
            for each in product.errata
        ),
        titles={name: words.get(f"{name}_{kind}", title) for name, title in words.items()},
        end_plate=formulary.end_plate(),
        end_plate_lead=say("datasheet_endplate.lead", lang, factor=product.endplate.load_factor)
        if product.endplate
        else "",
        end_plate_legend=formulary.end_plate_legend(),
    )


def _excesses(datasheet: Datasheet) -> Mapping[str, float]:
    if datasheet.tables[0].rules.approval is None:
        return {}
    from tablegen.audit.excess import formulas_above_approval  # it brings numpy, which only this needs

    return formulas_above_approval(datasheet.product)


def _is_shipped(product: Product) -> bool:
    return product.id in shipped_ids() and load_product(product.id).content == product.content


def _facts(datasheet: Datasheet, recomputed: bool) -> Iterator[tuple[str, list[object]]]:
    product, basis = datasheet.product, datasheet.basis
    if recomputed and product.manufacturer:
        yield "product_of", [product.manufacturer]
    if basis.name == "datasheet" and (edition := _document(basis)):
        yield "edition", edition
    if product.approval or product.is_bearing:
        yield "approval", _document(product.approval) if product.approval else [Message("common.not_stated")]
    thicknesses = [
        Message("datasheet.mm_unapproved" if t in product.unapproved_thicknesses else "datasheet.mm", value=t)
        for t in product.thicknesses
    ]
    if thicknesses:
        yield "thicknesses" if len(thicknesses) > 1 else "thickness", list(thicknesses)


def _variant(variant: Variant, lang: Language) -> Fact:
    label = say("datasheet.variant", lang, id=variant.id)
    return Fact(label[0].upper() + label[1:], variant.name.text(lang))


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


def _conventions(datasheet: Datasheet, formulary: Formulary) -> Iterator[Message]:
    """What one must know to use the formulas."""
    product = datasheet.product
    if product.is_bearing:
        yield Message("datasheet.units")
        # A file of format 1 does not say which kind its values are.
        if product.format > 1:
            yield Message(f"datasheet.values_{product.concept}")
        laws = {law for rules in variant_rules(datasheet) for law in rules.laws}
        if "alpha" in laws:
            yield Message("datasheet.tilting_side")
        if laws & {"obliquity", "unevenness"}:
            yield Message("datasheet.allowances")
        holes = any(law.endswith("_holes") for law in laws if law not in product.quantities)
        apart = (
            "holes_apart" if any(not each.governing for each in formulary.limits()) else "holes_apart_alone"
        )
        yield Message(f"datasheet.{apart if holes else 'no_holes'}")
    if product.endplate:
        yield Message("datasheet.end_plate_follows")
    if formulary.has_fallback:
        yield Message("datasheet.first_applies")


def _guide(datasheet: Datasheet) -> Iterator[Message]:
    yield Message(f"datasheet.rounded_{datasheet.product.tables.rounding.replace('-', '_')}")
    yield Message("datasheet.between" if datasheet.product.is_bearing else "datasheet.between_other")
    if any("alpha" in table.quantities and table.widths for table in datasheet.tables):
        yield Message("datasheet.guide_rotation")


def formula_line(formula: Formula, lang: Language) -> str:
    """A formula of a plain-text view on one line, without its label and source."""
    text = f"{formula.math} [{formula.unit}]" if formula.unit else formula.math
    conditions = ", ".join(filter(None, (formula.scope, formula.when)))
    return say("datasheet.formula_for", lang, formula=text, conditions=conditions) if conditions else text


def _formula_lines(formulas: tuple[Formula, ...], lang: Language) -> Iterator[tuple[str, str, str]]:
    for each in formulas:
        yield each.label, formula_line(each, lang), each.source
        if each.warning:
            yield "", each.warning, ""


def outline(content: Content, lang: Language) -> Iterator[tuple[str, list[tuple[str, str, str]]]]:
    """A plain-text view as headings, each with its lines of a label, a text and a source.

    Remarks have no label, and not every line has a source.
    """
    parts = {
        "formulas": list(_formula_lines(content.formulas, lang)),
        "legend": [(each.math, each.meaning, "") for each in content.legend],
        "limits": [(each.label, each.math, each.source) for each in content.limits],
        "notes": [
            ("", note, "")
            for note in (content.units, content.guide, *content.not_stated, *content.notes)
            if note
        ],
        "end_plate": [
            *[("", content.end_plate_lead, "")] * bool(content.end_plate),
            *_formula_lines(content.end_plate, lang),
            *((each.math, each.meaning, "") for each in content.end_plate_legend),
        ],
        "duties": [("", each.text, each.source) for each in content.duties],
        "errata": [("", each.text, each.source) for each in content.errata],
    }
    return ((content.titles[name], lines) for name, lines in parts.items() if lines)


def variant_title(variant: Variant | None, lang: Language) -> str:
    return say("datasheet.variant_title", lang, id=variant.id, name=variant.name) if variant else ""
