"""The routes of the End plate page. Its whole state is in the address."""

from flask import Blueprint, Response, request

from tablegen.design.endplate import SYMBOLS
from tablegen.web.answer import Question
from tablegen.web.inputs import Inputs, read_inputs
from tablegen.web.lookup import answer_to, sheet_for
from tablegen.web.products import chosen_product, offered_products
from tablegen.web.site import page

routes = Blueprint("endplate", __name__)


@routes.get("/endplate")
def form() -> str:
    return page("endplate", products=offered_products(having="endplate"))


@routes.get("/endplate/answer")
def answer() -> str:
    product, inputs = chosen_product(), _inputs()
    return inputs.unanswered() or answer_to(Question("endplate", product, inputs))


@routes.get("/endplate/calculation.<any(html, pdf):kind>")
def calculation(kind: str) -> Response:
    return sheet_for(Question("endplate", chosen_product(), _inputs().complete()), kind)


def _inputs() -> Inputs:
    return read_inputs(request.args, [name for name in SYMBOLS if name != "edge"], ["edge"], ["variant"])
