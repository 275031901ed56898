"""The routes of the Verify page."""

from functools import partial

from flask import Blueprint, Response, jsonify

from tablegen.web.acceptance import given_accepted, held_review
from tablegen.web.checking import Options, check_upload, drafted_product, fit_upload
from tablegen.web.products import chosen_product, offered_products, uploaded_products
from tablegen.web.sealing import seal
from tablegen.web.site import (
    Upload,
    day,
    field,
    in_worker,
    language,
    optional_upload,
    page,
    password,
    site,
    upload,
)
from tablegen.web.store import Result, new_token

routes = Blueprint("verify", __name__)


@routes.get("/verify")
def form() -> str:
    return page("verify", products=offered_products(), minutes=site().store.seconds / 60)


@routes.post("/verify")
def check() -> str:
    options = Options(
        product=chosen_product() if field("product") else None,
        uploaded=tuple(uploaded_products().values()),
        approval=optional_upload("approval") or _held("approval_token"),
        basis=field("basis"),
        variant=field("variant"),
        as_of=day("as_of"),
        password=_password(),
        complete=bool(field("complete")),
        cross_check=bool(field("cross_check")),
        fail_on="warning" if field("fail_on") == "warning" else "error",
        lint=bool(field("lint")),
        accepted=given_accepted(),
    )
    token, (sealed, key) = new_token(), seal(options.password)
    result = in_worker(partial(check_upload, _file(), options, sealed, token, language()))
    site().store.put(token, result)
    return result.shown(token + key, language())


@routes.post("/fit")
def fit() -> str:
    token = new_token()
    result = in_worker(partial(fit_upload, _file(), _password(), token, language()))
    site().store.put(token, result)
    return result.markup[language()]


@routes.post("/draft")
def draft() -> Response:
    """Transcribes a checked document and its approval, for the Product page to open."""
    review = held_review(field("token"))
    uploads = [each for each in (review.file, review.approval) if each]
    product = in_worker(partial(drafted_product, uploads, review.password, language()))
    site().store.put(token := new_token(), Result(product=product))
    return jsonify(product=token)


def _file() -> Upload:
    return _held("file_token") or upload("file")


def _password() -> str | None:
    """As typed, or that with which the file was opened before."""
    held = (held_review(token).password for token in map(field, ("file_token", "approval_token")) if token)
    return password() or next(filter(None, held), None)


def _held(name: str) -> Upload | None:
    """After a reload the browser no longer has a file, and names the result that holds it."""
    return held_review(field(name)).file if field(name) else None
