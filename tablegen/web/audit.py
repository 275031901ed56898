"""The routes of the Audit page."""

import json
from datetime import date
from functools import partial

from flask import Blueprint

from tablegen.audit.auditor import audit_product
from tablegen.catalog.model import Product
from tablegen.export.audit import audit_html, audit_json
from tablegen.export.markup import render_html
from tablegen.numbers import Language
from tablegen.web.products import chosen_product, offered_products
from tablegen.web.site import day, in_worker, language, page, site
from tablegen.web.store import Result, new_token

routes = Blueprint("audit", __name__)


@routes.get("/audit")
def form() -> str:
    return page("audit", products=offered_products())


@routes.post("/audit")
def run() -> str:
    token = new_token()
    result = in_worker(partial(_audited, chosen_product(), day("as_of"), token, language()))
    site().store.put(token, result)
    return result.markup[language()]


def _audited(product: Product, as_of: date | None, token: str, lang: Language) -> Result:
    audit, stem = audit_product(product, as_of=as_of), f"{product.id}-audit"
    files = {
        f"{stem}.html": audit_html(audit, lang).encode(),
        f"{stem}.json": json.dumps(audit_json(audit, lang), indent=1).encode(),
    }
    markup = render_html("web/framed.html", lang, None, token=token, stem=stem, gist=audit.summary, query="")
    return Result(files, {lang: markup})
