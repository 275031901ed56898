"""What the Look up and check page shows for one bearing."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from tablegen.catalog.loader import parse_product
from tablegen.catalog.model import Product
from tablegen.design.check import Check, check
from tablegen.design.interpolation import Reading
from tablegen.design.lookup import Lookup, lookup
from tablegen.export.calculation import calculation_html, calculation_pdf
from tablegen.export.datasheet.blocks import Block, whole_table
from tablegen.export.markup import render_html
from tablegen.export.sheet import sheet_of
from tablegen.formula.typeset import MathML
from tablegen.generate.axes import with_axes
from tablegen.generate.tables import Table, generate
from tablegen.numbers import Language, format_number
from tablegen.web.inputs import Inputs

_MOST_CELLS = 5_000  # a larger table would hold up typing; only its cells used are shown


class UsedTable(NamedTuple):
    block: Block
    weights: dict[tuple[int, int], float]  # by row and column, the share of each cell that was read


def answer_markup(product: Product, inputs: Inputs, form: list[tuple[str, str]], lang: Language) -> str:
    result = _result(product, inputs)
    bearing = result.bearing if isinstance(result, Check) else result
    sheet = sheet_of(result, lang, MathML)
    return render_html(
        "web/answer.html",
        lang,
        sheet=sheet,
        values=sheet_of(bearing, lang, MathML) if isinstance(result, Check) else sheet,
        verifications=result.verifications if isinstance(result, Check) else None,
        load_missing=bool(inputs.actions) and bearing is result and bearing.permitted,
        tables=list(_used_tables(bearing, lang)),
        nearest=_nearest(bearing, lang),
        form=form,
    )


def calculation_sheet(product: Product, inputs: Inputs, kind: str, lang: Language) -> bytes:
    result = _result(product, inputs)
    return calculation_pdf(result, lang) if kind == "pdf" else calculation_html(result, lang).encode()


def _result(product: Product, inputs: Inputs) -> Lookup | Check:
    if inputs.actions.keys() & {"load", "permanent"}:
        return check(product, **inputs.actions, **inputs.bearing)
    return lookup(product, **inputs.bearing)


def _nearest(bearing: Lookup, lang: Language) -> dict[str, str]:
    """The fields that would make the nearest permitted size. Another shape would change the load's unit."""
    size = bearing.nearest
    if size is None or size.shape != bearing.size.shape:
        return {}
    numbers = {"diameter" if size.shape == "round" else "width": size.width, "length": size.length}
    numbers |= {"elements": size.elements, "holes": size.holes, "hole": size.hole_diameter}
    numbers |= {"hole_edge": size.hole_edge, "hole_spacing": size.hole_spacing}
    return {name: format_number(value, None, lang) if value else "" for name, value in numbers.items()}


def _used_tables(bearing: Lookup, lang: Language) -> Iterator[UsedTable]:
    rules, size, readings = bearing.rules, bearing.size, bearing.interpolated.readings
    product = rules.product
    if product.tables.plans or not readings:
        return  # the answer then lists the cells alone
    for table in _tables(product.content, product.path, rules.basis.name, size.thickness):
        if table.rules.variant_id == rules.variant_id and (table.kind == "strip") == (size.shape == "strip"):
            own = [reading for reading in readings if reading.quantity in table.quantities]
            if own and table.cells.height <= _MOST_CELLS:
                block = whole_table(table, lang)
                yield UsedTable(block, _weights(own, table, block))


def _weights(readings: list[Reading], table: Table, block: Block) -> dict[tuple[int, int], float]:
    columns = {(column.quantity, column.length): position for position, column in enumerate(block.columns)}
    return {
        (table.widths.index(cell.width), columns[reading.quantity, cell.length]): cell.weight
        for reading in readings
        for cell in reading.cells
    }


@lru_cache(maxsize=32)
def _tables(content: bytes, path: Path, basis: str, thickness: float) -> tuple[Table, ...]:
    """By the product file's content, because a product cannot be a key."""
    return generate(with_axes(parse_product(content, path), thicknesses=[thickness]), basis).tables
