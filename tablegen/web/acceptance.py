"""The routes for accepted findings. The browser holds the file, and sends it with each request."""

from dataclasses import replace
from functools import partial

from flask import Blueprint, Response, abort, jsonify

from tablegen.export.markup import render_html
from tablegen.numbers import Language
from tablegen.web.accepted_file import AcceptedFile
from tablegen.web.review import Review, with_accepted
from tablegen.web.sealing import unseal
from tablegen.web.site import field, in_worker, language, optional_upload, site, upload

routes = Blueprint("acceptance", __name__)


def given_accepted() -> AcceptedFile | None:
    file = optional_upload("accepted")
    return AcceptedFile.of(file) if file else None


def held_review(token: str | None) -> Review:
    """With its password, for this request."""
    review = site().store.get(token or "").review or abort(404)
    return replace(review, password=unseal(review.sealed_password, token or ""))


@routes.post("/accepted")
def load() -> Response:
    return jsonify(in_worker(partial(_listed, AcceptedFile.of(upload("accepted")), language())))


@routes.post("/accepted/add")
def add() -> Response:
    file, review = given_accepted() or AcceptedFile.new(language()), held_review(field("token"))
    job = partial(_added, file, review, field("key") or "", field("reason") or "", language())
    return jsonify(in_worker(job))


@routes.post("/accepted/undo")
def undo() -> Response:
    job = partial(_undone, AcceptedFile.of(upload("accepted")), field("key") or "", language())
    return jsonify(in_worker(job))


@routes.post("/accepted/apply")
def apply() -> str:
    """A document's result and its downloads under the given file, or under none."""
    review, accepted = held_review(field("token")), given_accepted()
    if accepted != review.accepted and (changed := in_worker(partial(with_accepted, review, accepted))):
        site().store.put(review.token, changed)
    return site().store.get(review.token).shown(field("token") or "", language())


def _added(file: AcceptedFile, review: Review, key: str, reason: str, lang: Language) -> dict[str, str]:
    return _listed(file.accepting(review.report(), key, reason, lang), lang)


def _undone(file: AcceptedFile, key: str, lang: Language) -> dict[str, str]:
    return _listed(file.with_reason(key, ""), lang)


def _listed(file: AcceptedFile, lang: Language) -> dict[str, str]:
    entries = {key: entry for key, entry in file.entries() if entry.reason}
    markup = render_html("web/accepted.html", lang, None, entries=entries)
    return {"name": file.path.name, "text": file.text, "markup": markup}
