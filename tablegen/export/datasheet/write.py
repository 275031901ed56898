"""Datasheets as bytes and as files."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from tablegen.catalog.loader import ProductLike, load_product, shipped_products
from tablegen.catalog.model import Product
from tablegen.errors import InputError
from tablegen.export.datasheet import data
from tablegen.export.datasheet.brand import Brand, own_templates
from tablegen.files import write_all
from tablegen.generate.tables import Datasheet
from tablegen.numbers import LANGUAGES, Language

ALL = ("xlsx", "html", "pdf", "csv", "json")

# Some fifty pages of tables, and as many live formulas as Excel opens without a wait.
_MOST_CELLS = {"pdf": 40_000, "html": 40_000, "xlsx": 100_000}


def render_datasheet(
    datasheet: Datasheet, format: str, lang: Language = "en", brand: Brand | None = None
) -> bytes:
    """One of the formats in `ALL`. The same input gives the same bytes."""
    _check(datasheet, format, lang)
    # Each of these libraries takes longer to import than a CSV takes to write.
    if format == "pdf":
        from tablegen.export.datasheet.pdf import render
    elif format == "html":
        from tablegen.export.datasheet.html import render
    elif format == "xlsx":
        from tablegen.export.datasheet.workbook import render
    else:
        render = data.render_csv if format == "csv" else data.render_json
    return render(datasheet, lang, brand or Brand())


def write_datasheet(
    datasheet: Datasheet,
    folder: str | os.PathLike[str],
    *,
    formats: str | Iterable[str] = ALL,
    lang: Language = "en",
    brand: Brand | None = None,
) -> list[Path]:
    """Write `folder/<id>.<format>` in each format. All files are written, or none."""
    return write_datasheets([datasheet], folder, formats=formats, lang=lang, brand=brand)


def write_datasheets(
    datasheets: Sequence[Datasheet],
    folder: str | os.PathLike[str],
    *,
    formats: str | Iterable[str] = ALL,
    lang: Language = "en",
    brand: Brand | None = None,
) -> list[Path]:
    """`write_datasheet` for several products."""
    chosen = _format_names(formats)
    _refuse_shared_ids([datasheet.product for datasheet in datasheets])
    jobs = {Path(folder, f"{each.product.id}.{name}"): (each, name) for each in datasheets for name in chosen}
    for job in jobs.values():
        _check(*job, lang)
    files = {path: render_datasheet(*job, lang, brand) for path, job in jobs.items()}
    inputs = [datasheet.product.path for datasheet in datasheets]
    if brand and (templates := own_templates(brand)):
        inputs += templates.glob("datasheet*")
    return write_all(files, inputs)


def choose_products(named: Iterable[ProductLike], basis: str | None) -> tuple[list[Product], list[Product]]:
    """Those to generate, and those skipped: with none named, the shipped ones that lack the basis."""
    if products := [load_product(name) for name in named]:
        return list({product.content: product for product in products}.values()), []
    shipped = shipped_products()
    # A misspelt basis suits none, and is left for the generator to refuse.
    suited = [product for product in shipped if basis in product.bases] or shipped
    return suited, [product for product in shipped if product not in suited]


def _format_names(formats: str | Iterable[str]) -> list[str]:
    typed = formats if isinstance(formats, str) else ",".join(formats)
    names = [name.lower().lstrip(".") for name in typed.replace(",", " ").replace(";", " ").split()]
    return list(dict.fromkeys(names)) or [typed]


def _refuse_shared_ids(products: list[Product]) -> None:
    # On Windows, S65.pdf is s65.pdf.
    seen: dict[str, Product] = {}
    for product in products:
        if earlier := seen.get(product.id.lower()):
            raise InputError(
                "datasheet_error.same_id", id=product.id, first=earlier.path, second=product.path
            )
        seen[product.id.lower()] = product


def _check(datasheet: Datasheet, format: str, lang: str) -> None:
    if format not in ALL:
        raise InputError("datasheet_error.format", text=format, allowed=ALL)
    if lang not in LANGUAGES:
        raise InputError("datasheet_error.language", text=lang, allowed=LANGUAGES)
    count = sum(table.cells.height for table in datasheet.tables)
    if count > (limit := _MOST_CELLS.get(format, count)):
        facts = {"product": datasheet.product.id, "format": format, "count": count, "limit": limit}
        raise InputError("datasheet_error.too_large", **facts)
