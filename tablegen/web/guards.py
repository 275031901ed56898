"""Only this computer's browser, on our own pages, gets an answer."""

from flask import Response, abort, request

HOST = "127.0.0.1"

_PAGE_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
# A datasheet carries its style and its calculator within it. The sandbox keeps it away from our pages.
DOCUMENT_POLICY = (
    "sandbox allow-scripts allow-modals; default-src 'none'; script-src 'unsafe-inline'; "
    "style-src 'unsafe-inline'; img-src data:; form-action 'none'; base-uri 'none'; frame-ancestors 'self'"
)
_HEADERS = {
    "Content-Security-Policy": _PAGE_POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def refuse_strangers() -> None:
    """A foreign Host is a web site whose name was pointed here; a foreign Origin is one that posts here."""
    port = request.environ["SERVER_PORT"]
    own = [name if port == "80" else f"{name}:{port}" for name in (HOST, "localhost")]
    host = request.headers.get("Host", "").lower()
    if host not in own or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        abort(403)
    # A link in an e-mail may open a page. Nothing else may come from another site.
    followed_link = request.method == "GET" and request.headers.get("Sec-Fetch-Dest") == "document"
    if request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site") and not followed_link:
        abort(403)


def add_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response
