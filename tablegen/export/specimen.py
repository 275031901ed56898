"""A generated datasheet with misprints planted in it, so that the demo has a PDF to find them in."""

from dataclasses import replace

import polars as pl

from tablegen.catalog.model import Product
from tablegen.generate.tables import Datasheet, generate_tables
from tablegen.wording import Phrase, say

_RUN = 4  # values that are moved one column to the left


def specimen(product: Product) -> Datasheet:
    """The thickest grid gets a moved run, two swapped neighbours and a misprinted digit."""
    warned = Phrase(*(say("demo.specimen_name", lang, name=product.name) for lang in ("en", "de")))
    datasheet = generate_tables(replace(product, id="misprinted", name=warned))
    tables = list(datasheet.tables)
    position = max(position for position, table in enumerate(tables) if table.kind == "grid")
    table = tables[position]
    stresses = table.cells.with_row_index().filter(quantity="sigma_Rd", state="number")
    moved, swapped, raised = (stresses.filter(width=width)["index"] for width in table.widths[1:6:2])
    right = table.cells["printed"].to_list()
    misprints = {cell: right[cell + 1] for cell in moved[2 : 2 + _RUN]}
    misprints |= {swapped[4]: right[swapped[5]], swapped[5]: right[swapped[4]]}
    misprints[raised[1]] = right[raised[1]] + 1
    printed = pl.Series([misprints.get(cell, value) for cell, value in enumerate(right)], dtype=pl.Float64)
    tables[position] = replace(table, cells=table.cells.with_columns(printed=printed))
    return replace(datasheet, tables=tuple(tables))
