"""A product described: as JSON, and as headed lists of plain text."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from tablegen.catalog.model import Basis, Branch, Curve, Declared, Erratum, Limit, Product
from tablegen.catalog.units import Precision
from tablegen.formula.typeset import Text
from tablegen.numbers import Language
from tablegen.wording import Message, Wordable, say


def product_json(product: Product, lang: Language = "en") -> dict[str, Any]:
    return {
        "id": product.id,
        "name": product.name.text(lang),
        "manufacturer": product.manufacturer,
        "inferred": product.inferred,
        "thicknesses": product.thicknesses,
        "unapproved_thicknesses": product.unapproved_thicknesses,
        "shapes": product.shapes,
        "variants": [
            {"id": variant.id, "name": variant.name.text(lang), "thicknesses": variant.thicknesses}
            for variant in product.variants
        ],
        "bases": list(product.bases),
        "datasheet": product.datasheet and _basis_json(product, product.datasheet, lang),
        "approval": product.approval and _basis_json(product, product.approval, lang),
        "rounding": product.tables.rounding,
        "notes": [note.text(lang) for note in product.notes],
        "errata": [erratum_json(each, lang) for each in product.errata],
        "concept": product.concept if product.is_bearing else None,
        "unconfirmed": product.unconfirmed,
        "warnings": [warning.text(lang) for warning in product.warnings],
        "inputs": [_declared_json(own, lang) for own in product.inputs.values()],
        "quantities": [_declared_json(own, lang) for own in product.quantities.values()],
        "curves": [
            {"name": curve.name, "points": curve.points, "when": curve.when and curve.when.written}
            | {"variant": curve.variant, "source": curve.source.text(lang)}
            for curve in product.curves
        ],
    }


def erratum_json(erratum: Erratum, lang: Language) -> dict[str, str]:
    return {name: getattr(erratum, name).text(lang) for name in ("source", "slip", "reading")}


def _declared_json(own: Declared, lang: Language) -> dict[str, Any]:
    rounding = own.precision._asdict() if own.precision else dict.fromkeys(Precision._fields)
    label = own.label and own.label.text(lang)
    return {
        "name": own.name,
        "label": label,
        "symbol": own.symbol,
        "unit": own.unit,
        "headings": own.headings,
        **rounding,
    }


def _basis_json(product: Product, basis: Basis, lang: Language) -> dict[str, Any]:
    days: dict[str, date | None] = {
        "issued": basis.issued,
        "valid_from": basis.valid_from,
        "valid_until": basis.valid_until,
    }
    return {
        "number": basis.number,
        "edition": basis.edition and basis.edition.text(lang),
        **{name: day and day.isoformat() for name, day in days.items()},
        "formulas": [
            {
                "name": name,
                "unit": product.law_kind(name).unit,
                "formula": branch.formula.written,
                "when": branch.when and branch.when.written,
                "cap": branch.cap,
                "variant": branch.variant,
                "shapes": branch.shapes,
                "source": branch.source.text(lang),
            }
            for name, law in basis.laws.items()
            for branch in law
        ],
        "limits": [
            {
                "condition": limit.condition.written,
                "shapes": limit.shapes,
                "variant": limit.variant,
                "source": limit.source.text(lang),
            }
            for limit in basis.limits
        ],
    }


def overview(product: Product, lang: Language) -> list[str]:
    """One row of the list of products."""
    columns = (
        product.name,
        Message("products.list", values=product.thicknesses),
        Message("products.list", values=[variant.id for variant in product.variants] or ["–"]),
        Message("products.list", values=[Message(f"common.{name}") for name in product.bases]),
    )
    return [product.id, *(column.text(lang) for column in columns)]


def description(product: Product, lang: Language) -> Iterator[tuple[str, list[str]]]:
    """Headings, each with its lines."""
    sections: list[tuple[Wordable, list[Wordable]]] = [
        (Message("products.title", name=product.name, id=product.id), list(_facts(product)))
    ]
    for basis in filter(None, (product.datasheet, product.approval)):
        lines: list[Wordable] = [
            _formula(product, name, branch, lang) for name, law in basis.laws.items() for branch in law
        ]
        lines += map(_limit, basis.limits)
        sections.append((_document(basis), lines or [Message("products.not_on_record")]))
    errata = [
        Message("products.erratum", source=e.source, slip=e.slip, reading=e.reading) for e in product.errata
    ]
    sections += [
        (Message("products.inputs"), [_declared(own) for own in product.inputs.values()]),
        (Message("products.quantities"), [_declared(own) for own in product.quantities.values()]),
        (Message("products.curves"), [_curve(curve) for curve in product.curves]),
    ]
    sections += [(Message("products.notes"), list(product.notes)), (Message("products.errata"), list(errata))]
    return ((heading.text(lang), [line.text(lang) for line in lines]) for heading, lines in sections if lines)


def _facts(product: Product) -> Iterator[Wordable]:
    yield from (Message("terminal.warning", text=warning) for warning in product.warnings)
    if product.inferred:
        yield Message("products.inferred")
    if product.manufacturer:
        yield Message("products.manufacturer", name=product.manufacturer)
    if product.is_bearing:
        yield from _bearing_facts(product)
    for variant in product.variants:
        key = "products.variant" if product.is_bearing else "products.plain_variant"
        yield Message(key, id=variant.id, name=variant.name, values=variant.thicknesses)
    yield Message("products.file", file=product.path)


def _bearing_facts(product: Product) -> Iterator[Wordable]:
    yield Message(f"products.{product.concept}")
    yield Message("products.thicknesses", values=product.thicknesses)
    if product.unapproved_thicknesses:
        yield Message("products.unapproved", values=product.unapproved_thicknesses)
    yield Message("products.shapes", values=[Message(f"products.{shape}") for shape in product.shapes])
    for law in ("sigma_Rd", "alpha", "shear"):
        if not any(law in basis.laws for basis in product.bases.values()):
            yield Message("products.not_stated", law=product.law_label(law))


def _document(basis: Basis) -> Message:
    unknown = Message("common.not_stated")
    if basis.name == "approval":
        days = {"first": basis.valid_from or unknown, "last": basis.valid_until or unknown}
        return Message(
            "products.approval" if basis.valid_until else "products.approval_undated",
            number=basis.number,
            **days,
        )
    return Message(
        "products.datasheet", edition=list(filter(None, (basis.edition, basis.issued))) or [unknown]
    )


def _formula(product: Product, name: str, branch: Branch, lang: Language) -> Message:
    kind = product.law_kind(name)
    capped = branch.cap is not None and branch.formula.names
    cap = say("products.cap", lang, cap=branch.cap) if capped else ""
    formula = f"{Text(lang).variable(kind.symbol)} = {branch.formula.text(lang)}{cap} {kind.unit}".rstrip()
    scope = _variant(branch.variant) + [Message(f"products.{shape}") for shape in branch.shapes]
    scope += [Message("products.when", when=branch.when)] if branch.when else []
    return Message(
        "products.line", name=product.law_label(name), parts=[formula, *scope], source=branch.source
    )


def _declared(own: Declared) -> Message:
    parts = [part for part in (own.label, own.unit, *(f"“{heading}”" for heading in own.headings)) if part]
    return Message("products.declared", name=own.name, parts=parts or ["–"])


def _curve(curve: Curve) -> Message:
    span = Message(
        "products.curve", count=len(curve.points), low=curve.points[0][0], high=curve.points[-1][0]
    )
    scope = _variant(curve.variant) + ([Message("products.when", when=curve.when)] if curve.when else [])
    name = Message(f"products.{curve.name}")
    return Message("products.line", name=name, parts=[span, *scope], source=curve.source)


def _limit(limit: Limit) -> Message:
    scope = _variant(limit.variant) + [Message(f"products.{shape}") for shape in limit.shapes]
    return Message(
        "products.line", name=Message("products.limit"), parts=[limit, *scope], source=limit.source
    )


def _variant(variant: str | None) -> list[Message]:
    return [Message("place.variant", variant=variant)] if variant else []
