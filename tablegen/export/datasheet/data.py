"""The datasheet for other programs: CSV with one value a row, and JSON. The cells never leave polars."""

import io
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path

import polars as pl

from tablegen.catalog.model import Basis, Product
from tablegen.catalog.plan import SIZES
from tablegen.cells import KEY, UNITS
from tablegen.export.datasheet.blocks import DASH
from tablegen.export.datasheet.brand import Brand
from tablegen.export.datasheet.content import describe, outline
from tablegen.export.datasheet.headings import caption, footnotes
from tablegen.files import csv_line
from tablegen.formula.typeset import Text
from tablegen.generate.tables import Datasheet, Table, side_by_side
from tablegen.numbers import Language, format_number
from tablegen.wording import say

# German Excel splits at semicolons, as the comma is its decimal mark.
_DELIMITER = {"en": ",", "de": ";"}
# Excel knows no comments: it splits such a line too, and would compute a part that begins like a formula.
_STARTS_FORMULA = re.compile(r'(?<=[,;\t])(?=[-+=@"])')
_STARTS_AS_FORMULA = re.compile(r"^(?=[-+=@])")
_CONDITIONS = re.compile(r'"conditions":("[{][^}]*[}]")')


def render_csv(datasheet: Datasheet, lang: Language, brand: Brand) -> bytes:
    """UTF-8 with a byte order mark, without which Excel garbles σ and ä."""
    comments = (
        _STARTS_FORMULA.sub(" ", line)
        for text in _comments(datasheet, lang, brand)
        for line in text.splitlines()
    )
    file = io.BytesIO()
    file.write("".join(f"# {line}\n" for line in comments).encode("utf-8-sig", "replace"))
    further = _further_columns(datasheet)
    for number, rows in enumerate(
        side_by_side(lambda table: _csv_rows(table, further, lang), datasheet.tables)
    ):
        rows.write_csv(file, separator=_DELIMITER[lang], include_header=number == 0, quote_style="never")
    return file.getvalue()


def _comments(datasheet: Datasheet, lang: Language, brand: Brand) -> Iterator[str]:
    content = describe(datasheet, Text(lang), brand, audited=False)
    yield from filter(None, (content.title, content.publisher, content.basis, *content.notices))
    yield from (f"{fact.label}: {fact.text}" for fact in content.facts)
    for heading, entries in outline(content, lang):
        yield f"{heading}:"
        for label, text, source in entries:
            yield "  " + (f"{label}: " if label else "") + text + (f" ({source})" if source else "")
    for table in datasheet.tables:
        yield from (f"{caption(table, lang)}: {note}" for note in footnotes(table, lang))
    yield say("datasheet.csv_states", lang)


def _further_columns(datasheet: Datasheet) -> list[str]:
    """Those that only some products need. They come last, so that the others keep their places."""
    plans = [table.plan for table in datasheet.tables]
    needed = {
        "diameter": any(plan.axis("diameter") for plan in plans),
        "conditions": any(set(plan.inputs) - set(SIZES) for plan in plans),
        "concept": datasheet.product.concept != "design",
    }
    return [name for name, due in needed.items() if due]


def _csv_rows(table: Table, further: list[str], lang: Language) -> pl.DataFrame:
    def quoted(name: str) -> pl.Expr:
        texts = table.cells[name].unique().drop_nulls()
        fields = pl.Series(
            [csv_line([_STARTS_AS_FORMULA.sub(" ", text)], _DELIMITER[lang]) for text in texts],
            dtype=pl.String,
        )
        return pl.col(name).replace_strict(texts, fields, default=None, return_dtype=pl.String)

    def written(name: str, decimals: int | None = None) -> pl.Expr:
        # A million cells hold only a few hundred different numbers.
        values = table.cells[name].unique().drop_nulls()
        texts = pl.Series([format_number(value, decimals, lang) for value in values], dtype=pl.String)
        return pl.col(name).replace_strict(values, texts, default=None, return_dtype=pl.String)

    value = pl.lit(DASH)
    for decimals in table.cells["decimals"].unique():
        printed = pl.col("printed").is_not_null() & (pl.col("decimals") == decimals)
        value = pl.when(printed).then(written("printed", decimals)).otherwise(value)
    return table.cells.select(
        "quantity",
        "layout",
        "variant",
        "axes",
        written("thickness"),
        written("width"),
        written("length"),
        value.alias("value"),
        quoted("unit"),
        "state",
        *(written(name) if name in SIZES else quoted(name) for name in further),
    )


def render_json(datasheet: Datasheet, lang: Language, brand: Brand) -> bytes:
    """docs/manufacturers.md lists the keys."""
    product, content = datasheet.product, describe(datasheet, Text(lang), brand, audited=False)
    head = {
        "schema": 1,
        "product": product.id,
        "name": content.title,
        "manufacturer": content.publisher or product.manufacturer,
        "basis": datasheet.basis.name,
        "inferred": product.inferred,
        "unconfirmed": product.unconfirmed,
        "concept": product.concept if product.is_bearing else None,
        "rounding": product.tables.rounding,
        "units": _units(datasheet),
        "notices": content.notices,
        "datasheet": _document(product.datasheet, lang),
        "approval": _document(product.approval, lang),
        "variants": {variant.id: variant.name.text(lang) for variant in product.variants},
        "formulas": [
            {"name": each.label, "formula": each.math, "unit": each.unit, "when": each.when}
            | {"scope": each.scope, "source": each.source}
            for each in content.formulas
        ],
        "limits": [
            {"condition": each.math, "scope": each.label, "source": each.source} for each in content.limits
        ],
        "notes": [*content.notes, *content.not_stated],
        "duties": [asdict(duty) for duty in content.duties],
        "errata": [asdict(erratum) for erratum in content.errata],
        "tables": [_table(table, lang) for table in datasheet.tables],
    }
    opening = json.dumps(head, indent=1, default=str).removesuffix("\n}")
    lines = pl.concat(_json_cells(table) for table in datasheet.tables).write_ndjson()
    # The conditions are JSON already, and are not to stay a string.
    lines = _CONDITIONS.sub(lambda found: f'"conditions":{json.loads(found[1])}', lines)
    cells = lines.rstrip().replace("\n", ",\n")
    return f'{opening},\n "cells": [\n{cells}\n]\n}}\n'.encode()


def _units(datasheet: Datasheet) -> dict[str, str]:
    """Each quantity's unit in the first table that has it. A cell names its own."""
    usual = UNITS if datasheet.product.is_bearing else {}
    tables = [table for table in reversed(datasheet.tables) if not table.plan.derived]
    own = {name: table.plan.units[name] for table in tables for name in table.quantities}
    return usual | own | {name: each.unit for name, each in datasheet.product.inputs.items()}


def _document(basis: Basis | None, lang: Language) -> dict[str, object] | None:
    if basis is None:
        return None
    shared = {"title": basis.title and basis.title.text(lang), "issued": basis.issued}
    if basis.name == "datasheet":
        return {"edition": basis.edition and basis.edition.text(lang), **shared}
    return {
        "number": basis.number,
        **shared,
        "valid_from": basis.valid_from,
        "valid_until": basis.valid_until,
    }


def _table(table: Table, lang: Language) -> dict[str, object]:
    return {
        "kind": table.kind,
        "caption": caption(table, lang),
        "variant": table.rules.variant_id,
        "thicknesses": table.thicknesses,
        "cap": table.cap,
        "derived": table.plan.derived,
        "footnotes": footnotes(table, lang),
    }


def _json_cells(table: Table) -> pl.DataFrame:
    return table.cells.select("table", *KEY, "unit", "concept", "state", "printed", "exact")


def written_json(files: Iterable[Path], skipped: Iterable[Product]) -> dict[str, object]:
    """What `generate --json` prints."""
    return {"schema": 1, "files": [str(file) for file in files], "skipped": [each.id for each in skipped]}
