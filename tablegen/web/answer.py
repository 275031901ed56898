"""What the Look up and check page shows for one bearing, and the End plate page for one joint."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

from tablegen.catalog.loader import parse_product
from tablegen.catalog.model import Product
from tablegen.catalog.rules import Size
from tablegen.design.actions import ACTION_NAMES
from tablegen.design.check import Check, check
from tablegen.design.concept import term
from tablegen.design.endplate import EndPlate, check_endplate
from tablegen.design.interpolation import Reading
from tablegen.design.lookup import Lookup, lookup
from tablegen.design.steps import Verification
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


class Question(NamedTuple):
    page: Literal["lookup", "endplate"]
    product: Product
    inputs: Inputs

    def result(self) -> Lookup | Check | EndPlate:
        given = self.inputs.given
        if self.page == "endplate":
            return check_endplate(self.product, **given)
        if given.keys() & {"load", "permanent", "variable"}:
            return check(self.product, **given)
        return lookup(self.product, **{name: given[name] for name in given.keys() - self.awaiting_load()})

    def awaiting_load(self) -> set[str]:
        """The actions given that only a check can use."""
        used = {"rotation"} if self.product.depends_on_rotation else set()
        return (self.inputs.given.keys() & ACTION_NAMES) - used

    def markup(self, form: list[tuple[str, str]], lang: Language) -> str:
        result = self.result()
        bearing = (
            result.bearing if isinstance(result, Check) else None if isinstance(result, EndPlate) else result
        )
        sheet = sheet_of(result, lang, MathML)
        return render_html(
            "web/answer.html",
            lang,
            page=self.page,
            sheet=sheet,
            values=bearing and (sheet if bearing is result else sheet_of(bearing, lang, MathML)),
            verifications=_verifications(result),
            load_missing=isinstance(result, Lookup) and result.permitted and bool(self.awaiting_load()),
            load=term("given_name.load", self.product.concept),
            tables=list(_used_tables(bearing, lang)) if bearing else [],
            nearest=_nearest(bearing, lang) if bearing else {},
            form=form,
        )

    def sheet(self, kind: str, lang: Language) -> bytes:
        result, block = self.result(), self.inputs.block
        return (
            calculation_pdf(result, lang, block)
            if kind == "pdf"
            else calculation_html(result, lang, block).encode()
        )


def _verifications(result: Lookup | Check | EndPlate) -> tuple[Verification, ...]:
    if isinstance(result, EndPlate):
        return (result.verification,) if result.verification else ()
    return result.verifications if isinstance(result, Check) else ()


def _nearest(bearing: Lookup, lang: Language) -> dict[str, str]:
    """The fields that would make the nearest permitted size. Another shape would change the load's unit."""
    size = bearing.nearest
    return size_fields(size, lang) if size and size.shape == bearing.size.shape else {}


def size_fields(size: Size, lang: Language) -> dict[str, str]:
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
