"""A product file, or a shipped product's id, to a `Product`. docs/product-file.md describes the format."""

import os
import re
import tomllib
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import get_args

from tablegen import limits
from tablegen.catalog.laws import LAWS, ROTATION_VARIABLES
from tablegen.catalog.load_basis import read_basis, read_curves, read_shapes, vocabulary
from tablegen.catalog.load_declared import read_declared
from tablegen.catalog.load_plans import read_plan
from tablegen.catalog.load_tables import read_axis, read_tables, read_thicknesses
from tablegen.catalog.model import (
    Axis,
    Concept,
    Duty,
    EndplateMethod,
    Erratum,
    Example,
    Product,
    Shape,
    Variant,
)
from tablegen.catalog.plausibility import doubts
from tablegen.errors import ProductError
from tablegen.files import read_bytes
from tablegen.tomlfile import Section, parse_toml
from tablegen.wording import Message

FORMAT = 2
SHIPPED = Path(__file__).parent / "products"

# An id becomes a file name, and a variant's id is read back from captions.
_ID = re.compile(r"[A-Za-z0-9]([A-Za-z0-9_.-]{0,62}[A-Za-z0-9])?")
_KEYS = (
    *("format", "id", "name", "manufacturer", "aliases", "inferred", "unconfirmed", "variants"),
    *("inputs", "quantities", "datasheet", "approval", "tables", "table", "notes", "errata", "duties"),
)
_BEARING_KEYS = (
    "thicknesses",
    "unapproved_thicknesses",
    "shapes",
    "concept",
    "curves",
    "example",
    "endplate",
)
_SINCE_FORMAT_2 = ("unconfirmed", "inputs", "quantities", "table", "concept", "curves")

ProductLike = Product | str | os.PathLike[str]


def shipped_ids() -> list[str]:
    return sorted(path.stem for path in SHIPPED.glob("*.toml"))


def shipped_products() -> list[Product]:
    """The products that come with tablegen."""
    return [_shipped(name) for name in shipped_ids()]


@cache
def shipped_names(product: str) -> tuple[str, ...]:
    """What a shipped product is called, from the head of its file. Loading it takes ten times as long."""
    head = tomllib.loads((SHIPPED / f"{product}.toml").read_text(encoding="utf-8").partition("\n[")[0])
    name = head["name"]
    return (*([name] if isinstance(name, str) else name.values()), *head.get("aliases", ()))


def load_product(product: ProductLike) -> Product:
    """The product with this id, or in the TOML file at this path."""
    if isinstance(product, Product):
        return product
    if isinstance(product, str) and product.strip().lower() in shipped_ids():
        return _shipped(product.strip().lower())
    path = Path(product)
    if not path.suffix and len(path.parts) <= 1 and not os.path.isfile(path):  # noqa: PTH113 (never raises)
        raise ProductError("product.unknown", product=str(product), known=shipped_ids())
    return parse_product(read_bytes(path, limits.SETTINGS_FILE_BYTES), path)


@cache
def _shipped(name: str) -> Product:
    return load_product(SHIPPED / f"{name}.toml")


def parse_product(content: bytes, path: Path) -> Product:
    top = parse_toml(content, path, FORMAT, ProductError).only(*_KEYS, *_BEARING_KEYS)
    bearing = _is_bearing(top)
    thicknesses = read_axis(top, "thicknesses") if bearing else ()
    variants = _variants(top, thicknesses)
    variant_ids = [variant.id for variant in variants]
    inputs, quantities = read_declared(top, bearing=bearing)
    known = vocabulary(inputs, quantities, variant_ids, bearing=bearing)
    product = Product(
        id=_id(top),
        name=top.phrase("name"),
        manufacturer=top.text("manufacturer") if "manufacturer" in top else None,
        aliases=tuple(entry.text(key) for entry, key in top.items("aliases")),
        inferred=top.flag("inferred"),
        thicknesses=thicknesses,
        unapproved_thicknesses=read_thicknesses(top, "unapproved_thicknesses", thicknesses, default=()),
        shapes=read_shapes(top),
        variants=variants,
        datasheet=read_basis(top, "datasheet", known),
        approval=read_basis(top, "approval", known),
        tables=read_tables(top.section("tables"), thicknesses, quantities),
        notes=tuple(entry.phrase(key) for entry, key in top.items("notes")),
        errata=tuple(_erratum(entry) for entry in top.sections("errata")),
        duties=tuple(_duty(entry) for entry in top.sections("duties")),
        example=_example(top.section("example"), variant_ids) if "example" in top else None,
        endplate=_endplate(top.section("endplate")) if "endplate" in top else None,
        path=path,
        content=content,
        format=top.data["format"],
        concept=top.choice("concept", get_args(Concept), "design"),
        unconfirmed=top.flag("unconfirmed"),
        inputs=inputs,
        quantities=quantities,
        curves=read_curves(top, variant_ids),
    )
    if product.format == 1:
        _check_format_1(product, top)
    _check_formulas(product, top)
    plans = tuple(read_plan(entry, product) for entry in top.sections("table"))
    product = replace(product, tables=replace(product.tables, plans=plans), doubts=tuple(doubts(product)))
    product = replace(product, shapes=product.shapes or _usual_shapes(product))
    _check_tables(product, top)
    return product


def _is_bearing(top: Section) -> bool:
    """Any product but one that declares its quantities and uses nothing of a bearing's."""
    laws = (law for name in ("datasheet", "approval") for law in top.section(name).data)
    return "quantities" not in top or any(key in top for key in _BEARING_KEYS) or any(map(LAWS.get, laws))


def _usual_shapes(product: Product) -> tuple[Shape, ...]:
    """Those that are tabulated. The short forms have always implied the rectangle."""
    tables = product.tables
    shapes = {plan.shape for plan in tables.plans} | ({"strip"} if tables.strip else set())
    if tables.grids or tables.strip or tables.elements_across or not shapes:
        shapes.add("rectangle")
    return tuple(shape for shape in get_args(Shape) if shape in shapes and product.is_bearing)


def _check_format_1(product: Product, top: Section) -> None:
    """A file that calls itself format 1 must open in the release that knows no other."""
    newer = [key for key in _SINCE_FORMAT_2 if key in top]
    newer += ["errata" for erratum in product.errata if erratum.printed]
    newer += ["duties" for duty in product.duties if duty.check]
    newer += [
        branch.key
        for basis in filter(None, (product.datasheet, product.approval))
        for law, branches in basis.laws.items()
        for branch in branches
        if branch.shapes or law == "horizontal_limit" or branch.names & {*ROTATION_VARIABLES}
    ]
    if newer:
        raise top.fault(newer[0], Message("product.needs_format_2"))
    if not (product.tables.grids or product.tables.strip or product.tables.elements_across):
        raise top.fault("tables.grid", Message("product.no_tables"))


def _check_formulas(product: Product, top: Section) -> None:
    for name in product.quantities:
        if not any(name in basis.laws for basis in product.bases.values()):
            raise top.fault(f"quantities.{name}", Message("product_table.no_formula", law=name))
    if not product.bases:
        raise top.fault("datasheet.sigma_Rd", Message("product.no_formulas"))
    if product.inferred and "approval" in product.bases:
        raise top.fault("inferred", Message("product.inferred_approval"))
    if product.approval and product.approval.limits and not product.approval.has_formulas:
        raise top.fault("approval.limits", Message("product.limits_without_formulas"))
    for name, basis in product.bases.items():
        covered = {branch.variant for branch in basis.laws.get("sigma_Rd", ())}
        if covered and None not in covered and (lacking := set(product.variant_ids) - covered):
            raise top.fault(f"{name}.sigma_Rd", Message("product.variant_uncovered", variant=lacking.pop()))


def _check_tables(product: Product, top: Section) -> None:
    tables = product.tables
    tabulated = [*(["strip"] if tables.strip else []), *(plan.shape for plan in tables.plans)]
    if product.is_bearing and (foreign := [shape for shape in tabulated if shape not in product.shapes]):
        raise top.fault("shapes", Message("product.not_a_shape", shape=foreign[0]))
    if tables.strip and product.counts_elements and tables.strip.elements_above is None:
        raise top.fault("tables.strip.elements_above", Message("toml.missing"))
    short = bool(tables.grids or tables.strip or tables.elements_across)
    if short and product.counts_elements != bool(tables.elements_across):
        raise top.fault("tables.elements", Message("product.elements_table"))
    if product.depends_on_rotation and (tables.strip or any(grid.lengths for grid in tables.grids)):
        raise top.fault("tables", Message("product_table.short_form_rotation"))


def _id(section: Section) -> str:
    if not _ID.fullmatch(name := section.text("id")):
        raise section.fault("id", Message("product.bad_id"))
    return name


def _variants(top: Section, thicknesses: Axis) -> tuple[Variant, ...]:
    variants: dict[str, Variant] = {}
    for entry in top.sections("variants"):
        if (name := _id(entry.only("id", "name", "thicknesses"))) in variants:
            raise entry.fault("id", Message("product.twice", value=name))
        own = read_thicknesses(entry, "thicknesses", thicknesses, default=thicknesses)
        variants[name] = Variant(name, entry.phrase("name"), own)
    return tuple(variants.values())


def _erratum(entry: Section) -> Erratum:
    entry.only("source", "slip", "reading", "printed", "corrected")
    quoted = map(entry.text, ("printed", "corrected") if "printed" in entry or "corrected" in entry else ())
    return Erratum(entry.phrase("source"), entry.phrase("slip"), entry.phrase("reading"), *quoted)


def _duty(entry: Section) -> Duty:
    entry.only("text", "source", "check")
    check = entry.choice("check", ("edge_contact",)) if "check" in entry else None
    return Duty(entry.phrase("text"), entry.phrase("source"), check)


def _example(entry: Section, variant_ids: list[str]) -> Example:
    entry.only("thickness", "width", "length", "load", "rotation", "shear", "variant", "elements")
    return Example(
        thickness=entry.positive("thickness"),
        width=entry.positive("width"),
        length=entry.positive("length"),
        load=entry.positive("load"),
        rotation=entry.number("rotation") if "rotation" in entry else None,
        shear=entry.number("shear") if "shear" in entry else None,
        variant=entry.choice("variant", variant_ids) if variant_ids or "variant" in entry else None,
        elements=entry.whole("elements", range(1, 1_000_001)) if "elements" in entry else None,
    )


def _endplate(entry: Section) -> EndplateMethod:
    return EndplateMethod(entry.only("load_factor", "source").positive("load_factor"), entry.phrase("source"))
