"""The routes of the Generate page."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from flask import Blueprint, request

from tablegen.catalog.model import Product
from tablegen.export.datasheet.brand import Brand
from tablegen.export.datasheet.typed_axes import parse_axis
from tablegen.export.datasheet.write import render_datasheet
from tablegen.export.markup import render_html
from tablegen.generate.axes import with_axes
from tablegen.generate.derived import with_derived
from tablegen.generate.tables import Datasheet, generate
from tablegen.numbers import LANGUAGES, Language
from tablegen.web.logo import kept_logo
from tablegen.web.products import chosen_product, offered_products
from tablegen.web.site import Upload, field, in_worker, language, optional_upload, page, site
from tablegen.web.store import Result, new_token
from tablegen.wording import Message, say

routes = Blueprint("generate", __name__)

_FORMATS = ("pdf", "xlsx", "html", "csv", "json")
_AXES = ("thicknesses", "widths", "lengths", "strip_widths", "diameters")


@dataclass(frozen=True)
class Order:
    """Everything that decides a datasheet, so that each download is the one that was previewed."""

    product: Product
    derived: list[str]
    axes: dict[str, Any]
    basis: str | None
    lang: Language
    manufacturer: str | None
    colour: str | None
    logo: Upload | None

    def datasheet(self) -> Datasheet:
        return generate(with_axes(with_derived(self.product, self.derived), **self.axes), self.basis)

    def render(self, format: str) -> bytes:
        brand = Brand(self.manufacturer, self.logo.saved() if self.logo else None, self.colour)
        return render_datasheet(self.datasheet(), format, self.lang, brand)

    def preview(self) -> tuple[bytes, list[Message]]:
        return self.render("html"), self.datasheet().warnings


@routes.get("/generate")
def form() -> str:
    return page("generate", products=offered_products(), axes=_AXES, logo=kept_logo())


@routes.post("/generate")
def preview() -> str:
    axes = {name: parse_axis(field(name), say(f"web_generate.{name}", language())) for name in _AXES}
    order = Order(
        product=chosen_product(),
        derived=request.values.getlist("derived"),
        axes=axes,
        basis=field("basis"),
        lang=next((lang for lang in LANGUAGES if lang == field("sheet_lang")), language()),
        manufacturer=field("manufacturer"),
        colour=field("colour"),
        logo=optional_upload("logo") or kept_logo(),
    )
    names, token = {kind: f"{order.product.id}.{kind}" for kind in _FORMATS}, new_token()
    jobs = {name: partial(order.render, kind) for kind, name in names.items()}
    shown, warnings = in_worker(order.preview)
    site().store.put(token, Result({**jobs, names["html"]: shown}))
    context = {"token": token, "names": names, "product": order.product, "warnings": warnings}
    return render_html("web/preview.html", language(), None, **context)
