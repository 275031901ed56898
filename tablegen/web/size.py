"""The routes of the Size page. Each result leads on to its check and its sheet."""

from functools import partial
from urllib.parse import urlencode

from flask import Blueprint, request

from tablegen.catalog.model import Product
from tablegen.design.actions import ACTION_NAMES
from tablegen.design.check import Check
from tablegen.design.doubts import input_name, reservations
from tablegen.design.sizing import fails_other_side, find_sizes
from tablegen.export.markup import render_html
from tablegen.export.ranking import ranking_notes, ranking_rows, ranking_warnings
from tablegen.export.verdict import product_name
from tablegen.numbers import Language, format_number
from tablegen.web.answer import size_fields
from tablegen.web.inputs import FILING, ROOM, Inputs, read_with_actions, shape_of
from tablegen.web.products import chosen_bearing, offered_products
from tablegen.web.site import field, in_worker, language, page
from tablegen.wording import without_flags

routes = Blueprint("size", __name__)


@routes.get("/size")
def form() -> str:
    return page("size", products=offered_products(having="bearing"))


@routes.get("/size/answer")
def answer() -> str:
    product, shape = chosen_bearing() if field("product") else None, shape_of(request.args)
    inputs = read_with_actions(request.args, (), (*ROOM, "thickness", "elements", "holes", "hole"))
    if not inputs.given.keys() & {"load", "permanent", "variable"}:
        inputs.missing.append(input_name("load"))
    inputs.given["shape"] = shape
    if shape == "round" and "max_width" in inputs.given:  # the form has one field for the diameter
        inputs.given.setdefault("max_length", inputs.given["max_width"])
    # As they were typed, so that the check has the same doubts about them.
    carried = [pair for pair in request.args.items(multi=True) if pair[0] in (*ACTION_NAMES, *FILING)]
    return inputs.unanswered() or in_worker(
        partial(_ranking, product, field("product"), inputs, carried, language())
    )


def _ranking(
    product: Product | None, named: str | None, inputs: Inputs, carried: list[tuple[str, str]], lang: Language
) -> str:
    result = find_sizes(product, **inputs.given)
    return render_html(
        "web/ranking.html",
        lang,
        result=result,
        rows=ranking_rows(result, lang) if result.options else [],
        products=[product_name(option.bearing.rules) for option in result.options],
        links=[urlencode([*_fields(option, named, lang).items(), *carried]) for option in result.options],
        doubtful=[fails_other_side(each) or bool(reservations(each.warnings)) for each in result.options],
        warnings=[*map(without_flags, ranking_warnings(result, lang))],
        notes=[*map(without_flags, ranking_notes(result, lang))],
    )


def _fields(option: Check, named: str | None, lang: Language) -> dict[str, str]:
    """The bearing, as the Look up and check page takes it."""
    rules, size = option.bearing.rules, option.bearing.size
    choices = {"product": named or rules.product.id, "variant": rules.variant_id, "basis": rules.basis.name}
    fields = (
        choices | {"thickness": format_number(size.thickness), "shape": size.shape} | size_fields(size, lang)
    )
    return {name: text for name, text in fields.items() if text}
