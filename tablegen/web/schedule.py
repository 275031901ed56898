"""The routes of the Schedule page. The server holds the file, and the address holds everything else."""

from functools import partial
from pathlib import Path

from flask import Blueprint, Response, request

from tablegen.design.actions import ACTION_NAMES
from tablegen.errors import InputError
from tablegen.web.inputs import BEARING, ROOM, read_with_actions, shape_of
from tablegen.web.products import chosen_bearing, offered_products
from tablegen.web.scheduling import Order
from tablegen.web.site import Upload, field, file_response, in_worker, language, page, site, upload
from tablegen.web.store import Result, new_token
from tablegen.wording import say

routes = Blueprint("schedule", __name__)


@routes.get("/schedule")
def form() -> str:
    products, minutes = offered_products(having="bearing"), site().store.seconds / 60
    return page("schedule", products=products, minutes=minutes, actions=ACTION_NAMES)


@routes.get("/schedule/example.csv")
def example() -> Response:
    name, text = (say(f"web_schedule.{key}", language()) for key in ("example_file", "example_rows"))
    return file_response(name, text.encode("utf-8-sig"), download=True)


@routes.post("/schedule")
def keep() -> Response:
    token = new_token()
    site().store.put(token, Result(schedule=upload("file")))
    return Response(token, mimetype="text/plain")


@routes.get("/schedule/answer")
def answer() -> str:
    order = _order()
    return order.inputs.unanswered() or in_worker(partial(order.markup, [*request.args.items(multi=True)]))


@routes.get("/schedule/results.<any(csv, xlsx, pdf):kind>")
def results(kind: str) -> Response:
    order = _order()
    order.inputs.complete()
    name = f"{order.file.path.stem}-checked.{kind}"
    return file_response(name, in_worker(partial(order.results, Path(name))), download=True)


def _order() -> Order:
    store, sizing = site().store, bool(field("size_missing"))
    if (file := store.get(field("schedule") or "").schedule) is None:
        raise InputError("web_error.no_file")
    numbers = ("width", "length", "diameter", *BEARING, *(ROOM if sizing else ()))
    inputs = read_with_actions(request.args, (), numbers)
    strip, round_pad = bool(field("strip")), sizing and shape_of(request.args) == "round"
    if strip and round_pad:
        raise InputError("sizing.one_shape")
    inputs.given.update(size_missing=sizing, strip=strip, round=round_pad)
    product = chosen_bearing() if field("product") else None
    return Order(Upload(*file), product, inputs, _by_column("column:"), _by_column("unit:"), language())


def _by_column(prefix: str) -> dict[str, str]:
    fields = request.args.items()
    return {name.removeprefix(prefix): value for name, value in fields if name.startswith(prefix) and value}
