"""A product file, or a shipped product's id, to a `Product`. docs/product-file.md describes the format."""

import os
import re
from functools import cache
from pathlib import Path
from typing import get_args

from tablegen import limits
from tablegen.catalog.load_basis import read_basis
from tablegen.catalog.load_tables import read_axis, read_tables, read_thicknesses
from tablegen.catalog.model import Axis, Duty, EndplateMethod, Erratum, Example, Product, Shape, Variant
from tablegen.errors import ProductError
from tablegen.files import read_bytes
from tablegen.tomlfile import Section, parse_toml
from tablegen.wording import Message

FORMAT = 1
SHIPPED = Path(__file__).parent / "products"

# An id becomes a file name, and a variant's id is read back from captions.
_ID = re.compile(r"[A-Za-z0-9]([A-Za-z0-9_.-]{0,62}[A-Za-z0-9])?")
_KEYS = (
    *("format", "id", "name", "manufacturer", "aliases", "inferred", "thicknesses", "unapproved_thicknesses"),
    *(
        "shapes",
        "variants",
        "datasheet",
        "approval",
        "tables",
        "notes",
        "errata",
        "duties",
        "example",
        "endplate",
    ),
)

ProductLike = Product | str | os.PathLike[str]


def shipped_ids() -> list[str]:
    return sorted(path.stem for path in SHIPPED.glob("*.toml"))


def shipped_products() -> list[Product]:
    """The products that come with tablegen."""
    return [_shipped(name) for name in shipped_ids()]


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
    top = parse_toml(content, path, FORMAT, ProductError).only(*_KEYS)
    thicknesses = read_axis(top, "thicknesses")
    variants = _variants(top, thicknesses)
    variant_ids = [variant.id for variant in variants]
    tables = read_tables(top.section("tables"), thicknesses)
    shapes: list[Shape] = [entry.choice(key, get_args(Shape)) for entry, key in top.items("shapes")]
    product = Product(
        id=_id(top),
        name=top.phrase("name"),
        manufacturer=top.text("manufacturer") if "manufacturer" in top else None,
        aliases=tuple(entry.text(key) for entry, key in top.items("aliases")),
        inferred=top.flag("inferred"),
        thicknesses=thicknesses,
        unapproved_thicknesses=read_thicknesses(top, "unapproved_thicknesses", thicknesses, default=()),
        shapes=tuple(shapes) or (("rectangle", "strip") if tables.strip else ("rectangle",)),
        variants=variants,
        datasheet=read_basis(top, "datasheet", variant_ids),
        approval=read_basis(top, "approval", variant_ids),
        tables=tables,
        notes=tuple(entry.phrase(key) for entry, key in top.items("notes")),
        errata=tuple(_erratum(entry) for entry in top.sections("errata")),
        duties=tuple(_duty(entry) for entry in top.sections("duties")),
        example=_example(top.section("example"), variant_ids) if "example" in top else None,
        endplate=_endplate(top.section("endplate")) if "endplate" in top else None,
        path=path,
        content=content,
    )
    _check_whole(product, top)
    return product


def _check_whole(product: Product, top: Section) -> None:
    """Faults that lie between sections."""
    tables = product.tables
    if not product.bases:
        raise top.fault("datasheet.sigma_Rd", Message("product.no_formulas"))
    if product.inferred and "approval" in product.bases:
        raise top.fault("inferred", Message("product.inferred_approval"))
    if product.approval and product.approval.limits and not product.approval.has_formulas:
        raise top.fault("approval.limits", Message("product.limits_without_formulas"))
    if tables.strip and "strip" not in product.shapes:
        raise top.fault("shapes", Message("product.strip_not_a_shape"))
    if tables.strip and product.counts_elements and tables.strip.elements_above is None:
        raise top.fault("tables.strip.elements_above", Message("toml.missing"))
    if product.counts_elements != bool(tables.elements_across):
        raise top.fault("tables.elements", Message("product.elements_table"))
    for name, basis in product.bases.items():
        covered = {branch.variant for branch in basis.laws.get("sigma_Rd", ())}
        if covered and None not in covered and (lacking := set(product.variant_ids) - covered):
            raise top.fault(f"{name}.sigma_Rd", Message("product.variant_uncovered", variant=lacking.pop()))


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
    entry.only("source", "slip", "reading")
    return Erratum(entry.phrase("source"), entry.phrase("slip"), entry.phrase("reading"))


def _duty(entry: Section) -> Duty:
    return Duty(entry.only("text", "source").phrase("text"), entry.phrase("source"))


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
