"""The Flask application: its routes, and what every response has in common."""

import re
from functools import partial

from flask import Flask, Response, abort, make_response, redirect, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from tablegen import limits
from tablegen.errors import TablegenError
from tablegen.export.markup import on_web_page, render_html
from tablegen.files import shipped
from tablegen.web import (
    acceptance,
    audit,
    batch,
    compare,
    endplate,
    generate,
    guards,
    logo,
    lookup,
    products,
    schedule,
    size,
    verify,
)
from tablegen.web.editor import routes as editor
from tablegen.web.site import (
    LANGUAGE_COOKIE,
    MEDIA_TYPES,
    Site,
    file_response,
    in_worker,
    language,
    page,
    refuse_large_files,
    site,
    too_large,
)
from tablegen.web.store import ExpiredError
from tablegen.wording import Message, say

_MOST_DOCUMENTS = 2  # in one request: a datasheet and its approval, or two editions
_YEAR_SECONDS = 365 * 24 * 3600


def create_app(own: Site) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.extensions["tablegen"] = own
    app.config["MAX_CONTENT_LENGTH"] = _MOST_DOCUMENTS * own.upload_bytes + limits.SETTINGS_FILE_BYTES
    app.before_request(guards.refuse_strangers)
    app.before_request(refuse_large_files)
    app.before_request(_prolong_visit)
    app.after_request(guards.add_headers)
    app.after_request(_remember_language)
    app.register_error_handler(TablegenError, _refusal)
    app.register_error_handler(HTTPException, _http_error)
    pages = (verify, compare, audit, lookup, size, schedule, endplate, generate, editor)
    for module in (*pages, acceptance, batch, products, logo):
        app.register_blueprint(module.routes)
    app.get("/")(_home)
    app.post("/end")(_end)
    app.get("/style.css")(_style)
    app.get("/scripts/<name>")(_script)
    app.get("/results/<token>")(_result)
    app.delete("/results/<token>")(_forget)
    app.get("/results/<token>/<name>")(_result_file)
    return app


def _home() -> ResponseReturnValue:
    return redirect(f"/verify?lang={language()}" if "lang" in request.args else "/verify")


def _end() -> Response:
    response = Response(say("web.ended", language()), mimetype="text/plain")
    response.call_on_close(site().ended.set)
    return response


def _style() -> Response:
    return Response(render_html("web/style.css", "en"), mimetype=MEDIA_TYPES[".css"])


def _script(name: str) -> Response:
    scripts = {path.name: path for path in (shipped("templates") / "web").glob("*.js")}
    if name not in scripts:
        abort(404)
    return Response(scripts[name].read_bytes(), mimetype=MEDIA_TYPES[".js"])


def _result(token: str) -> str:
    return site().store.get(token).shown(token, language()) or abort(404)


def _forget(token: str) -> ResponseReturnValue:
    site().store.remove(token)
    return "", 204


def _result_file(token: str, name: str) -> Response:
    result = site().store.get(token)
    content = result.files.get(f"{request.args.get('lang')}/{name}") or result.files.get(name) or abort(404)
    if not isinstance(content, bytes):
        content = in_worker(partial(content, acceptance.held_review(token)) if result.review else content)
    return file_response(name, content, download="show" not in request.args)


def _prolong_visit() -> None:
    """A logo and the loaded products last while any page is in use, and not only one that shows them."""
    logo.kept_logo()
    products.uploaded_products()


def _remember_language(response: Response) -> Response:
    if "lang" in request.args and request.headers.get("Sec-Fetch-Dest") == "document":
        response.set_cookie(LANGUAGE_COOKIE, language(), _YEAR_SECONDS, httponly=True, samesite="Lax")
    return response


def _refusal(error: TablegenError) -> ResponseReturnValue:
    status = 404 if isinstance(error, ExpiredError) else 413 if error.message == too_large().message else 422
    response = make_response(_problem(on_web_page(error, language()), status, error.message.key))
    named = error.message.facts.get("name")
    if isinstance(named, Message) and (found := re.search(r"given_name[._](\w+)", named.key)):
        response.headers["Tablegen-Field"] = found[1]  # for the form to mark
    return response


def _http_error(error: HTTPException) -> ResponseReturnValue:
    if error.code == 413:
        return _refusal(too_large())
    if error.code == 403:
        address = f"http://{guards.HOST}:{request.environ['SERVER_PORT']}/"
        return Response(say("web_error.stranger", language(), address=address), 403, mimetype="text/plain")
    key = "web_error.server" if error.code == 500 else "web_error.no_page"
    return _problem(say(key, language()), error.code or 500, key)


def _problem(text: str, status: int, key: str) -> ResponseReturnValue:
    """A page where the browser went there itself; plain text for our scripts, which show it in place."""
    if key in ("web_error.server", "web_error.crashed"):
        where = "log" if site().log else "window"
        text += " " + say(f"web_error.details_in_{where}", language(), file=site().log)
    if request.headers.get("Sec-Fetch-Dest") == "document":
        return page("problem", text=text), status
    return Response(text, status, {"Tablegen-Error": key}, mimetype="text/plain")
