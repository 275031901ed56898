"""The manufacturer's logo, kept until the browser is closed or the server has not been used for a while."""

from functools import partial

from flask import Blueprint, Response, request

from tablegen.export.datasheet.brand import Brand, read_logo
from tablegen.web.site import Upload, in_worker, site, upload
from tablegen.web.store import Result, new_token

routes = Blueprint("logo", __name__)

_COOKIE = "tablegen_logo"


def kept_logo() -> Upload | None:
    result = site().store.find(request.cookies.get(_COOKIE, ""))
    return Upload(*result.logo) if result and result.logo else None


@routes.post("/logo")
def keep() -> Response:
    logo, token = upload("file"), new_token()
    in_worker(partial(_check, logo))
    forget()
    site().store.put(token, Result(logo=logo))
    response = Response(logo.path.name, mimetype="text/plain")
    response.set_cookie(_COOKIE, token, httponly=True, samesite="Lax")
    return response


def _check(logo: Upload) -> None:
    read_logo(Brand(logo=logo.saved()))


@routes.delete("/logo")
def forget() -> tuple[str, int]:
    site().store.remove(request.cookies.get(_COOKIE, ""))
    return "", 204
