"""The routes of the Verify page."""

from datetime import date
from functools import partial

from flask import Blueprint, request

from tablegen.errors import InputError
from tablegen.web.checking import Options, check_upload, fit_upload
from tablegen.web.products import chosen_product, offered_products, uploaded_products
from tablegen.web.site import field, in_worker, language, page, site, upload
from tablegen.web.store import new_token

routes = Blueprint("verify", __name__)


@routes.get("/verify")
def form() -> str:
    return page("verify", products=offered_products(), minutes=site().store.seconds / 60)


@routes.post("/verify")
def check() -> str:
    options = Options(
        product=chosen_product() if field("product") else None,
        uploaded=tuple(uploaded_products().values()),
        basis=field("basis"),
        variant=field("variant"),
        as_of=_day(field("as_of")),
        password=_password(),
    )
    token = new_token()
    result = in_worker(partial(check_upload, upload("file"), options, token, language()))
    site().store.put(token, result)
    return result.markup[language()]


@routes.post("/fit")
def fit() -> str:
    token = new_token()
    result = in_worker(partial(fit_upload, upload("file"), _password(), token, language()))
    site().store.put(token, result)
    return result.markup[language()]


def _password() -> str | None:
    return request.form.get("password") or None  # its spaces count


def _day(text: str | None) -> date | None:
    try:
        return date.fromisoformat(text) if text else None
    except ValueError as error:
        raise InputError("web_error.not_a_date", text=text) from error
