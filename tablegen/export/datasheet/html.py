"""The datasheet as one web page that needs nothing else, from templates/datasheet.html."""

import base64
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from tablegen.errors import InputError
from tablegen.export.datasheet.brand import Brand, own_templates, read_logo
from tablegen.export.datasheet.form import Form, calculator_form, calculator_word, source_of
from tablegen.export.datasheet.headings import LOWERED, cited
from tablegen.export.datasheet.view import build_view
from tablegen.export.markup import render_html
from tablegen.formula.javascript import PRELUDE, JavaScript
from tablegen.formula.typeset import MathML
from tablegen.generate.tables import Datasheet
from tablegen.numbers import Language
from tablegen.wording import texts

_IDENTIFIERS = {"thickness": "t", "width": "width", "length": "length", "elements": "n"}


class Case(NamedTuple):
    """One variant in one shape, as JavaScript in t, width, length, n and, for further inputs, `given`."""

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
    form = calculator_form(datasheet, lang)
    words = {
        key: calculator_word(datasheet.product, key, lang) for key in texts(lang)["datasheet_calculator"]
    }
    fill_in = partial(
        render_html,
        "datasheet.html",
        lang,
        own_templates(brand),
        view=build_view(datasheet, MathML(lang), brand),
        logo=address,
        product=datasheet.product,
        start=form,
        lowered=LOWERED,
        cases=list(_cases(form, lang)),
        prelude=PRELUDE,
        words=words | {"not_stated": texts(lang)["common"]["not_stated"]},
    )
    try:
        return fill_in().encode("utf-8", "replace")
    except (ArithmeticError, LookupError, RecursionError, TypeError, ValueError) as error:
        # A template's expressions are Python's, and fail as they do.
        if (folder := own_templates(brand)) is None:
            raise
        raise InputError("markup.bad_template", file=folder, cause=str(error)) from error


def _cases(form: Form, lang: Language) -> Iterator[Case]:
    script = JavaScript()
    names = ("thickness", *(field.name for field in form.fields))
    inputs = {name: _IDENTIFIERS.get(name, f"given.{name}") for name in names}
    for rules in form.variants:
        for shape in form.shapes:
            case = form.arithmetic(script, rules, shape, inputs)
            values = {
                result.name: source_of(result.name, case) or script.undefined for result in form.results
            }
            values |= {"area": case.load("1000")} if form.size else {}
            limits = [
                (met, cited(limit).text(lang), limit.kind == "range")
                for limit, met in case.conditions().items()
            ]
            title = f"{rules.variant.id}: {rules.variant.name.text(lang)}" if rules.variant else ""
            yield Case(rules.variant_id or "", title, shape, values, limits)
