"""The datasheet as one web page that needs nothing else, from templates/datasheet.html."""

import base64
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from tablegen.errors import InputError
from tablegen.export.datasheet.arithmetic import Arithmetic
from tablegen.export.datasheet.brand import Brand, own_templates, read_logo
from tablegen.export.datasheet.content import cited, variant_rules
from tablegen.export.datasheet.example import typical_bearing
from tablegen.export.datasheet.view import build_view
from tablegen.export.markup import render_html
from tablegen.formula.javascript import PRELUDE, JavaScript
from tablegen.formula.typeset import MathML
from tablegen.generate.tables import Datasheet
from tablegen.numbers import Language
from tablegen.wording import texts


class Case(NamedTuple):
    """One variant in one shape, as JavaScript in the variables t, width, length and n."""

    variant: str
    title: str  # the variant's
    shape: str
    values: dict[str, str]
    limits: list[tuple[str, str, bool]]  # whether it is met, its text, and whether it is a formula's range


def render(datasheet: Datasheet, lang: Language, brand: Brand) -> bytes:
    address = None
    if logo := read_logo(brand):
        # In an <img>, an SVG runs no script and fetches nothing.
        kind, content = ("svg+xml", logo.svg) if logo.svg else ("png", logo.png)
        address = f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
    fill_in = partial(
        render_html,
        "datasheet.html",
        lang,
        own_templates(brand),
        view=build_view(datasheet, MathML(lang), brand),
        logo=address,
        product=datasheet.product,
        start=typical_bearing(datasheet),
        cases=list(_cases(datasheet, lang)),
        prelude=PRELUDE,
        words=texts(lang)["datasheet_calculator"] | {"not_stated": texts(lang)["common"]["not_stated"]},
    )
    try:
        return fill_in().encode("utf-8", "replace")
    except (ArithmeticError, LookupError, RecursionError, TypeError, ValueError) as error:
        # A template's expressions are Python's, and fail as they do.
        if (folder := own_templates(brand)) is None:
            raise
        raise InputError("markup.bad_template", file=folder, cause=str(error)) from error


def _cases(datasheet: Datasheet, lang: Language) -> Iterator[Case]:
    product, script = datasheet.product, JavaScript()
    for rules in variant_rules(datasheet):
        for shape in dict.fromkeys(product.shapes):
            length, elements = (
                "length" if shape == "rectangle" else None,
                "n" if product.counts_elements else None,
            )
            bearing = Arithmetic(script, rules, shape, "t", "width", length, elements)
            values = {
                "S": bearing.names.get("S", script.undefined),
                "sigma_Rd": bearing.governing("sigma_Rd"),
                "area": bearing.area(),
                "alpha": bearing.governing("alpha"),
                "alpha_length": bearing.turned().governing("alpha") if length else script.undefined,
            }
            limits = [
                (met, cited(limit).text(lang), limit.kind == "range")
                for limit, met in bearing.conditions().items()
            ]
            title = f"{rules.variant.id}: {rules.variant.name.text(lang)}" if rules.variant else ""
            yield Case(rules.variant_id or "", title, shape, values, limits)
