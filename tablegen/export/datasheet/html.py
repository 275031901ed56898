"""The datasheet as one web page that needs nothing else, from templates/datasheet.html."""

import base64

from tablegen.export.datasheet.brand import Brand, own_templates, read_logo
from tablegen.export.datasheet.view import build_view
from tablegen.export.markup import render_html
from tablegen.formula.typeset import MathML
from tablegen.generate.tables import Datasheet
from tablegen.numbers import Language


def render(datasheet: Datasheet, lang: Language, brand: Brand) -> bytes:
    address = None
    if logo := read_logo(brand):
        # In an <img>, an SVG runs no script and fetches nothing.
        kind, content = ("svg+xml", logo.svg) if logo.svg else ("png", logo.png)
        address = f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
    view = build_view(datasheet, MathML(lang), brand)
    page = render_html("datasheet.html", lang, own_templates(brand), view=view, logo=address)
    return page.encode("utf-8", "replace")
