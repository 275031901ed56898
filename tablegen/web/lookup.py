"""The routes of the Look up and check page. Its whole state is in the address."""

from functools import partial

from flask import Blueprint, Response, request

from tablegen.catalog.loader import shipped_products
from tablegen.numbers import format_number
from tablegen.web.answer import Question
from tablegen.web.inputs import BEARING, Inputs, read_with_actions, shape_of
from tablegen.web.products import chosen_bearing, is_shipped, offered_products
from tablegen.web.site import Upload, file_response, in_worker, language, page

routes = Blueprint("lookup", __name__)

_SIDES = {"rectangle": ("width", "length"), "strip": ("width",), "round": ("diameter",)}


@routes.get("/lookup")
def form() -> str:
    return page("lookup", products=offered_products(having="bearing"), example=_example())


@routes.get("/lookup/answer")
def answer() -> str:
    product, inputs = chosen_bearing(), _inputs()
    return inputs.unanswered() or answer_to(Question("lookup", product, inputs))


@routes.get("/lookup/calculation.<any(html, pdf):kind>")
def calculation(kind: str) -> Response:
    return sheet_for(Question("lookup", chosen_bearing(), _inputs().complete()), kind)


def answer_to(question: Question) -> str:
    job = partial(question.markup, [*request.args.items(multi=True)], language())
    return job() if is_shipped() else in_worker(job)


def sheet_for(question: Question, kind: str) -> Response:
    job = partial(question.sheet, kind, language())
    content = job() if is_shipped() and kind == "html" else in_worker(job)
    # With its position in front, one sheet does not take another's name.
    name = "-".join(
        filter(None, (question.inputs.block.position.strip(), question.product.id, "calculation"))
    )
    return file_response(Upload(f"{name}.{kind}", content).path.name, content, download=kind == "pdf")


def _inputs() -> Inputs:
    shape = shape_of(request.args)
    inputs = read_with_actions(request.args, _SIDES[shape], BEARING)
    inputs.given["strip"] = shape == "strip"
    return inputs


def _example() -> dict[str, str]:
    """The inputs of the first worked example among the shipped products."""
    product = next(product for product in shipped_products() if product.example)
    given = {name: value for name, value in vars(product.example).items() if value is not None}
    for name, value in given.items():
        if isinstance(value, float):
            # An option's value has a point in every language.
            given[name] = format_number(value, None, "en" if name == "thickness" else language())
    return {"product": product.id, **given}
