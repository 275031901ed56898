"""The routes of the Look up and check page. Its whole state is in the address."""

from functools import partial

from flask import Blueprint, Response, request

from tablegen.catalog.loader import shipped_products
from tablegen.export.markup import render_html
from tablegen.numbers import format_number
from tablegen.web.answer import answer_markup, calculation_sheet
from tablegen.web.inputs import read_inputs
from tablegen.web.products import chosen_product, is_shipped, offered_products
from tablegen.web.site import file_response, in_worker, language, page

routes = Blueprint("lookup", __name__)


@routes.get("/lookup")
def form() -> str:
    return page("lookup", products=offered_products(), example=_example())


@routes.get("/lookup/answer")
def answer() -> str:
    """Faulty and missing inputs are answers too: they come with every other keystroke."""
    product, inputs = chosen_product(), read_inputs(request.args)
    if inputs.faults or inputs.missing:
        return render_html("web/unanswered.html", language(), inputs=inputs)
    job = partial(answer_markup, product, inputs, [*request.args.items(multi=True)], language())
    return job() if is_shipped() else in_worker(job)


@routes.get("/lookup/calculation.<any(html, pdf):kind>")
def calculation(kind: str) -> Response:
    product, inputs = chosen_product(), read_inputs(request.args)
    for fault in inputs.faults.values():
        raise fault
    job = partial(calculation_sheet, product, inputs, kind, language())
    content = job() if is_shipped() and kind == "html" else in_worker(job)
    return file_response(f"{product.id}-calculation.{kind}", content, download=kind == "pdf")


def _example() -> dict[str, str]:
    """The inputs of the first worked example among the shipped products."""
    product = next(product for product in shipped_products() if product.example)
    given = {name: value for name, value in vars(product.example).items() if value is not None}
    for name, value in given.items():
        if isinstance(value, float):
            # An option's value has a point in every language.
            given[name] = format_number(value, None, "en" if name == "thickness" else language())
    return {"product": product.id, **given}
