"""What the calculators of the workbook and the page ask for and answer, and the case they start with."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from tablegen.catalog.laws import PRINTED
from tablegen.catalog.model import Limit, Product, Shape
from tablegen.catalog.rules import Rules, Size
from tablegen.catalog.units import Precision
from tablegen.cells import unpack_conditions
from tablegen.errors import ProductError
from tablegen.export.datasheet.arithmetic import Arithmetic, Entry, entry_of
from tablegen.export.datasheet.example import typical_bearing
from tablegen.export.datasheet.formulas import uses_shape_factor, variant_rules
from tablegen.export.datasheet.headings import named, subscripted
from tablegen.formula.excel import Excel
from tablegen.formula.javascript import JavaScript
from tablegen.generate.tables import Datasheet
from tablegen.numbers import Language
from tablegen.wording import say, texts


class Field(NamedTuple):
    """A number to be typed. A round pad's diameter is typed as its width."""

    name: str
    label: str  # with its subscripts marked
    unit: str
    entry: Entry
    value: float | None


class Result(NamedTuple):
    name: str  # a quantity, S, or alpha_length
    label: str
    unit: str  # of a pad
    precision: Precision  # a digit finer than the tables
    value: float | None  # of the case that is filled in


@dataclass(frozen=True)
class Form:
    variants: list[Rules]
    shapes: list[Shape]  # for a product that is no bearing, one that is never shown
    fields: list[Field]
    results: list[Result]
    rules: Rules  # of the case that is filled in
    size: Size | None

    @property
    def product(self) -> Product:
        return self.rules.product

    @property
    def shape(self) -> Shape:
        return self.size.shape if self.size else "rectangle"

    def meets(self, limit: Limit) -> bool:
        """Whether the case that is filled in does, with the shape factor of the limit's own document."""
        rules = self.rules.approval if self.rules.approval and limit.basis == "approval" else self.rules
        own = {each.name: each.value or 0 for each in self.fields if each.name in self.product.inputs}
        return limit.condition.holds((rules.variables(self.size) if self.size else {}) | own)

    def arithmetic(
        self, language: Excel | JavaScript, rules: Rules, shape: Shape, inputs: Mapping[str, str]
    ) -> Arithmetic:
        own = {name: source for name, source in inputs.items() if name != "length" or shape == "rectangle"}
        return Arithmetic(language, rules, shape, own)


def source_of(result: str, case: Arithmetic) -> str | None:
    """None for the rotation about a length that this shape does not have."""
    if result == "S" and case.rules.product.is_bearing:
        return case.names.get("S", case.language.undefined)
    if result == "alpha_length":
        return case.turned().governing("alpha") if "length" in case.inputs else None
    return case.load(case.governing("sigma_Rd")) if result == "F_Rd" else case.governing(result)


def calculator_word(product: Product, key: str, lang: Language) -> str:
    """Permissible values, and products that are no bearings, have some words of their own."""
    words = texts(lang)["datasheet_calculator"]
    return str(words.get(f"{key}_{product.concept if product.is_bearing else 'other'}", words[key]))


def calculator_form(datasheet: Datasheet, lang: Language) -> Form:
    product, variants = datasheet.product, variant_rules(datasheet)
    rules, size = typical_bearing(datasheet) if product.is_bearing else (variants[0], None)
    own = _typical_inputs(datasheet)
    fields = list(_bearing_fields(product, size, lang)) if size else []
    fields += [
        Field(name, named(each, lang), each.unit, "any_number", own[name])
        for name, each in product.inputs.items()
    ]
    shapes = list(dict.fromkeys(product.shapes)) or ["rectangle"]
    return Form(variants, shapes, fields, list(_results(variants, rules, size, own, lang)), rules, size)


def _typical_inputs(datasheet: Datasheet) -> dict[str, float]:
    """The product's own, from a cell in the middle of each table that has a value."""
    inputs = dict.fromkeys(datasheet.product.inputs, 1.0)
    for table in reversed(datasheet.tables if inputs else ()):
        if texts := table.cells.drop_nulls("exact")["conditions"].drop_nulls().to_list():
            given = unpack_conditions(texts[len(texts) // len(table.quantities) // 2])
            inputs |= {name: float(value) for name, value in given.items() if name in inputs}
    return inputs


def _bearing_fields(product: Product, size: Size, lang: Language) -> Iterator[Field]:
    def field(name: str, label: str, unit: str, value: float | None) -> Field:
        return Field(name, say(f"datasheet_calculator.{label}", lang), unit, entry_of(name), value)

    shapes = set(product.shapes)
    side = "width" if "round" not in shapes else "width_or_diameter" if len(shapes) > 1 else "diameter"
    yield field("width", side, "mm", size.width)
    if "rectangle" in shapes:
        yield field("length", "length_of_rectangle" if len(shapes) > 1 else "length", "mm", size.length)
    if product.counts_elements:
        yield field("elements", "elements", "", size.elements)
    if size.rotation is not None:
        yield field("rotation", "rotation", "‰", size.rotation)


def _results(
    variants: list[Rules], rules: Rules, size: Size | None, own: dict[str, float], lang: Language
) -> Iterator[Result]:
    product = rules.product

    def result(name: str, unit: str, value: float | None, precision: Precision | None = None) -> Result:
        decimals, significant = precision or product.tables.precisions[name.removesuffix("_length")]
        finer = Precision(None if decimals is None else decimals + 1, significant and significant + 1)
        if name in product.quantities:
            return Result(name, named(product.quantities[name], lang), unit, finer, value)
        return Result(name, subscripted(calculator_word(product, name, lang)), unit, finer, value)

    def value(quantity: str, size: Size | None = size) -> float | None:
        return _value(rules, quantity, size, own)

    if size:
        if any(map(uses_shape_factor, variants)):
            yield result("S", "", rules.variables(size).get("S"), Precision(1))
        yield result("sigma_Rd", "N/mm²", value("sigma_Rd"))
        yield result("F_Rd", "kN", value("F_Rd"), Precision(0))
        yield result("alpha", "‰", value("alpha"))
        if "rectangle" in product.shapes:
            turned = size.length and value("alpha", replace(size, width=size.length, length=size.width))
            yield result("alpha_length", "‰", turned)
        if any("shear" in each.laws for each in variants):
            yield result("u", "mm", value("u"))
    yield from (result(name, each.unit, value(name)) for name, each in product.quantities.items())


def _value(rules: Rules, quantity: str, size: Size | None, own: dict[str, float]) -> float | None:
    """Of a bearing's own quantities, the lower of the datasheet's value and its approval's."""
    bases = filter(None, (rules, rules.approval if quantity in PRINTED else None))
    values = (_on_basis(each.for_shape(size.shape) if size else each, quantity, size, own) for each in bases)
    return min((value for value in values if value is not None), default=None)


def _on_basis(rules: Rules, quantity: str, size: Size | None, own: dict[str, float]) -> float | None:
    known = (rules.variables(size) if size else {}) | own
    for law in ("sigma_Rd", *rules.product.quantities):
        with suppress(ProductError):  # the calculator shows that there is no value
            known |= {law: outcome.value} if (outcome := rules.evaluate(law, known)) else {}
    if size and quantity in {"alpha", "u"}:
        outcome = rules.evaluate(
            PRINTED[quantity], known | ({"a": size.width} if quantity == "alpha" else {})
        )
        return outcome and outcome.value
    if size and quantity == "F_Rd" and "sigma_Rd" in known:
        area = rules.evaluate("area_round", known) if size.shape == "round" else None
        return known["sigma_Rd"] * (
            size.width if size.shape == "strip" else (area.value if area else known["A"]) / 1000
        )
    return known.get(quantity)
