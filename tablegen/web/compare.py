"""The routes of the page that compares two editions."""

import json
from functools import partial

from flask import Blueprint

from tablegen.catalog.model import Product
from tablegen.diff.editions import diff_documents
from tablegen.export.diff import diff_html, diff_json, verdict
from tablegen.export.markup import render_html
from tablegen.numbers import LANGUAGES, Language
from tablegen.read.reader import read_document
from tablegen.web.products import chosen_product, offered_products
from tablegen.web.site import Upload, field, in_worker, language, page, password, saved_apart, site, upload
from tablegen.web.store import Result, new_token

routes = Blueprint("compare", __name__)


@routes.get("/compare")
def form() -> str:
    return page("compare", products=offered_products())


@routes.post("/compare")
def run() -> str:
    token, product = new_token(), chosen_product() if field("product") else None
    job = partial(_compared, upload("old"), upload("new"), product, password(), token, language())
    site().store.put(token, result := in_worker(job))
    return result.markup[language()]


def _compared(
    old: Upload, new: Upload, product: Product | None, secret: str | None, token: str, asked: Language
) -> Result:
    """In both languages, since the browser no longer has the files once it has changed to the other."""
    read = partial(read_document, password=secret, prose=False, terms=product.terms if product else ())
    diff = diff_documents(*map(read, saved_apart(old=old, new=new)))
    files, markup = {}, {}
    for lang in LANGUAGES:
        folder, query = ("", "") if lang == asked else (f"{lang}/", f"lang={lang}")
        files[f"{folder}diff.html"] = diff_html(diff, lang).encode()
        files[f"{folder}diff.json"] = json.dumps(diff_json(diff, lang), ensure_ascii=False).encode()
        context = {"token": token, "stem": "diff", "gist": verdict(diff), "query": query}
        markup[lang] = render_html("web/framed.html", lang, None, **context)
    return Result(files, markup)
