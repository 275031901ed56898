"""The products that a request can name: those shipped, and those that this browser has uploaded."""

from functools import partial

from flask import Blueprint, Response, jsonify, request

from tablegen.catalog.loader import load_product, shipped_ids, shipped_products
from tablegen.catalog.model import Product
from tablegen.catalog.rules import require_bearing
from tablegen.errors import InputError
from tablegen.numbers import Language, format_number
from tablegen.web.site import Upload, field, in_worker, language, site, upload
from tablegen.web.store import Result, new_token
from tablegen.wording import say

routes = Blueprint("products", __name__)

_COOKIE = "tablegen_products"
_MOST_UPLOADED = 10


def chosen_product() -> Product:
    """The field is an id or an upload's token. It is looked up, and never opened as a path."""
    name = field("product") or ""
    if name in shipped_ids():
        return load_product(name)
    if (result := site().store.find(name)) and result.product:
        return result.product
    raise InputError("web_error.no_product")


def chosen_bearing() -> Product:
    require_bearing(product := chosen_product())
    return product


def is_shipped() -> bool:
    return field("product") in shipped_ids()


def offered_products(having: str | None = None) -> list[dict[str, object]]:
    """A form starts with the first, so those with a worked example lead. `having` is a trait."""
    shipped = sorted(shipped_products(), key=lambda product: product.example is None)
    products = {product.id: product for product in shipped} | uploaded_products()
    products = {name: each for name, each in products.items() if not having or _traits(each).get(having)}
    # A link may name a file that has been loaded again since.
    if (linked := site().store.find(name := field("product") or "")) and linked.product:
        products[name] = linked.product
    return [_describe(value, product, language()) for value, product in products.items()]


@routes.post("/products")
def add_product() -> Response:
    return offer(in_worker(partial(_parse, upload("file"))))


def offer(product: Product) -> Response:
    """Adds a product to this browser's list, and describes it."""
    token = new_token()
    site().store.put(token, Result(product=product))
    # A file that is loaded again, after an edit, takes its earlier self's place in the list.
    kept = [other for other, each in uploaded_products().items() if each.path != product.path]
    response = jsonify(_describe(token, product, language()))
    response.set_cookie(_COOKIE, ".".join([*kept, token][-_MOST_UPLOADED:]), httponly=True, samesite="Lax")
    return response


def _parse(file: Upload) -> Product:
    return load_product(file.saved())


def uploaded_products() -> dict[str, Product]:
    results = {token: site().store.find(token) for token in request.cookies.get(_COOKIE, "").split(".")}
    return {token: result.product for token, result in results.items() if result and result.product}


def _traits(product: Product) -> dict[str, bool]:
    """A part of a form that is marked `data-needs` is shown for the products that have that trait."""
    return {
        "bearing": product.is_bearing,
        product.concept: True,
        "elements": product.counts_elements,
        "endplate": product.endplate is not None,
        "rotation": product.depends_on_rotation,
        "round": product.is_bearing and "round" in product.shapes and not product.counts_elements,
    }


def _describe(value: str, product: Product, lang: Language) -> dict[str, object]:
    """What a form needs to offer only this product's choices."""
    name = product.name.text(lang)
    if value != product.id:
        name = say(
            "web.inferred_file" if product.inferred else "web.own_file", lang, name=name, file=product.path
        )
    thicknesses = {each.id: each.thicknesses for each in product.variants} or {"": product.thicknesses}
    return {
        "value": value,
        "name": name,
        "basis": [(basis, say(f"web_choice.{basis}", lang)) for basis in product.bases],
        "variant": [
            (each.id, say("product.variant", lang, id=each.id, name=each.name)) for each in product.variants
        ],
        "thickness": {
            variant: [(format_number(t), f"{format_number(t, None, lang)} mm") for t in axis]
            for variant, axis in thicknesses.items()
        },
        "traits": [name for name, has in _traits(product).items() if has],
    }
