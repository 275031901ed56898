"""The routes of the Product page. The browser holds the file's text and what was typed since."""

import json
import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, jsonify

from tablegen import limits
from tablegen.catalog.loader import parse_product
from tablegen.catalog.model import Product
from tablegen.errors import InputError, TablegenError
from tablegen.export.markup import environment, on_web_page, render_html, subscripts
from tablegen.export.pivot import Pivot, pivots
from tablegen.files import decode
from tablegen.generate.tables import generate
from tablegen.numbers import LANGUAGES, Language
from tablegen.tomledit import comments
from tablegen.web.checking import draft_text
from tablegen.web.editor.draft import BLANK, Draft
from tablegen.web.logo import kept_logo
from tablegen.web.products import chosen_product, offer, offered_products
from tablegen.web.site import (
    Upload,
    field,
    in_worker,
    language,
    offer_file,
    optional_upload,
    page,
    password,
    upload,
    uploads,
)
from tablegen.wording import Message, say

routes = Blueprint("editor", __name__)

_UNNAMED = "product.toml"
_CHECKSUM = re.compile(r" \(SHA-256 \w+\)")
_MOST_CELLS = 6_000  # shown while typing


@dataclass(frozen=True)
class State:
    text: str
    file: str
    edits: dict[str, str]

    def draft(self, lang: Language = "en") -> Draft:
        draft = Draft(self.text, Upload(self.file or _UNNAMED, b"").path.with_suffix(".toml"))
        draft.type_in(self.edits, lang)
        return draft


def _state() -> State:
    content = upload("file").content
    try:
        state = State(**json.loads(content))
        "".join([state.text, state.file, *state.edits, *state.edits.values()]).encode()
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        raise InputError("web_error.no_file") from error
    if len(content) > limits.SETTINGS_FILE_BYTES:
        raise InputError("web_error.too_large", limit=limits.SETTINGS_FILE_BYTES / limits.MEGABYTE)
    return state


@routes.get("/product")
def editor() -> str:
    return page("product", products=offered_products(), logo=kept_logo())


@routes.post("/product/start")
def start() -> Response:
    if file := optional_upload("file"):
        return jsonify(in_worker(partial(_from_file, file, language())))
    if documents := uploads("documents"):
        return jsonify(in_worker(partial(_from_documents, documents, password(), language())))
    state = State(BLANK, "", {})
    if field("product"):
        product = chosen_product()
        state = State(decode(product.content, product.path), product.path.name, {})
    return jsonify(in_worker(partial(_form, state, language())))


def _from_file(file: Upload, lang: Language) -> dict[str, Any]:
    if len(file.content) > limits.SETTINGS_FILE_BYTES:
        raise InputError("file.too_large", file=file.path, limit=limits.SETTINGS_FILE_BYTES / limits.MEGABYTE)
    return _form(State(decode(file.content, file.path), file.path.name, {}), lang)


def _from_documents(documents: list[Upload], secret: str | None, lang: Language) -> dict[str, Any]:
    name, text = draft_text(documents, secret, lang)
    return _form(State(text, name, {}), lang)


@routes.post("/product/form")
def reshape() -> Response:
    job = partial(_form, _state(), language(), field("add"), field("name") or "", field("remove"))
    return jsonify(in_worker(job))


def _form(
    state: State, lang: Language, add: str | None = None, name: str = "", remove: str | None = None
) -> dict[str, Any]:
    draft = state.draft()
    added = draft.add(add, name) if add else None
    if remove:
        draft.remove(remove)
    form = draft.form
    # A draft's comments say what is left to resolve.
    marked = form.data.get("inferred") or form.data.get("unconfirmed")
    remarks = [each.lstrip("# ") for each in comments(draft.text)] if marked else []
    for_editors = {say("transcript.mark", each) for each in LANGUAGES}  # the form has a tick for that
    remarks = [_CHECKSUM.sub("", each) for each in remarks if each not in for_editors]
    markup = render_html("web/product_form.html", lang, None, form=form, remarks=remarks)
    return {"text": draft.text, "file": state.file, "markup": markup, "added": added}


@routes.post("/product/preview")
def preview() -> Response:
    return jsonify(in_worker(partial(_preview, _state(), language())))


def _preview(state: State, lang: Language) -> dict[str, Any]:
    draft = state.draft(lang)
    formulas, product = draft.formulas(), draft.product()
    shown: dict[str, Any] = {"tables": [], "warnings": [], "left_out": 0}
    try:
        shown |= _tables(product, lang) if product else {}
    except TablegenError as error:
        product = None
        draft.mistakes[draft.form.nearest(str(error.message.facts.get("key", ""))) or ""] = error.message
    typeset = environment(lang).filters["math"]
    return {
        "text": draft.text,
        "formulas": {name: typeset(each) for name, each in formulas.items()},
        "mistakes": {name: subscripts(_worded(each, lang)) for name, each in draft.mistakes.items() if name},
        "markup": render_html(
            "web/product_tables.html", lang, None, product=product, mistakes=draft.mistakes, **shown
        ),
    }


def _worded(mistake: Message, lang: Language) -> str:
    """Beside its field, a mistake needs no word about quotes and keys."""
    if mistake.key in ("toml.missing", "product.empty_axis"):
        return say("web_product.missing", lang)
    text = on_web_page(mistake, lang)
    return text[:1].upper() + text[1:] if text[:2].isascii() and text[:2].isalpha() else text


def _tables(product: Product, lang: Language) -> dict[str, Any]:
    datasheet = generate(product)
    tables: list[Pivot] = []
    room = _MOST_CELLS
    for table in datasheet.tables:
        if (room := room - table.cells.height) >= 0:
            tables += pivots(table.cells, lang)
    return {"tables": tables, "warnings": datasheet.warnings, "left_out": len(datasheet.tables) - len(tables)}


@routes.post("/product/file")
def save() -> Response:
    name, text = in_worker(partial(_saved, _state()))
    return offer_file(name, text.encode())


def _saved(state: State) -> tuple[str, str]:
    """Also a file with mistakes, as unfinished work."""
    draft = state.draft()
    product = draft.product()
    return f"{product.id}.toml" if product and not state.file else draft.file.name, draft.saved()


@routes.post("/product/use")
def use() -> Response:
    return offer(in_worker(partial(_finished, _state())))


def _finished(state: State) -> Product:
    name, text = _saved(state)
    return parse_product(text.encode(), Path(name))
