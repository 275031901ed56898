"""What every route needs: the workers, the results, the language, and a request's fields and files."""

import dataclasses
import os
import re
import threading
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import NamedTuple, TypeVar
from urllib.parse import quote

from flask import Response, current_app, jsonify, request

from tablegen import limits
from tablegen.errors import InputError
from tablegen.export.markup import render_html
from tablegen.files import write_atomic
from tablegen.numbers import LANGUAGES, Language
from tablegen.web.guards import DOCUMENT_POLICY
from tablegen.web.store import Result, Store, new_token
from tablegen.web.workers import Workers

Answer = TypeVar("Answer")

LANGUAGE_COOKIE = "tablegen_lang"

# Python's own table asks the Windows registry, which often calls a script plain text.
MEDIA_TYPES = {
    ".css": "text/css",
    ".csv": "text/csv",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".pdf": "application/pdf",
    ".png": "image/png",
    ".toml": "application/toml",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".xml": "application/xml",
    ".zip": "application/zip",
}

_NOT_IN_A_NAME = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f]')
_WINDOWS_DEVICE = re.compile(r"(?i)(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))")
_NAME_BYTES = 150


@dataclasses.dataclass(frozen=True)
class Site:
    workers: Workers
    store: Store
    upload_bytes: int = 50 * limits.MEGABYTE
    log: Path | None = None  # where faults are written, if there is no window to show them
    ended: threading.Event = dataclasses.field(default_factory=threading.Event)  # the page has asked for it


class Upload(NamedTuple):
    name: str  # as the browser gave it
    content: bytes

    @property
    def path(self) -> Path:
        """A name without folders that any system can store. It keeps the extension."""
        name = _NOT_IN_A_NAME.sub("_", self.name).encode(errors="replace")[-_NAME_BYTES:]
        plain = name.decode(errors="ignore").strip(" .")
        return Path(f"_{plain}" if not plain or _WINDOWS_DEVICE.match(plain) else plain)

    def saved(self) -> Path:
        """In a worker's folder. The path is relative, so messages and reports show the name alone."""
        return write_atomic(self.path, self.content)


def saved_apart(**files: Upload | None) -> list[Path]:
    """Two editions often have one name. Each then goes into a folder, named as its argument is."""
    given = {folder: file for folder, file in files.items() if file}
    if len({file.path.name.casefold() for file in given.values()}) == len(given):
        return [file.saved() for file in given.values()]
    return [write_atomic(folder / file.path, file.content) for folder, file in given.items()]


def site() -> Site:
    current: Site = current_app.extensions["tablegen"]
    return current


def language() -> Language:
    """That of the address, else the one last switched to, else the browser's."""
    accepted = (tag[:2].lower() for tag, quality in request.accept_languages if quality)
    wishes = (request.args.get("lang"), request.cookies.get(LANGUAGE_COOKIE), *accepted)
    return next((lang for wish in wishes for lang in LANGUAGES if lang == wish), "en")


def field(name: str) -> str | None:
    """None where it was left empty."""
    return request.values.get(name, "").strip() or None


def password() -> str | None:
    return request.form.get("password") or None  # its spaces count


def day(name: str) -> date | None:
    text = field(name)
    try:
        return date.fromisoformat(text) if text else None
    except ValueError as error:
        raise InputError("web_error.not_a_date", text=text) from error


def uploads(name: str) -> list[Upload]:
    return [Upload(file.filename, file.read()) for file in request.files.getlist(name) if file.filename]


def optional_upload(name: str) -> Upload | None:
    return next(iter(uploads(name)), None)


def refuse_large_files() -> None:
    """Before any route, so that none can forget it."""
    for _, file in request.files.items(multi=True):
        if file.stream.seek(0, os.SEEK_END) > site().upload_bytes:
            raise too_large()
        file.stream.seek(0)


def upload(name: str) -> Upload:
    if (given := optional_upload(name)) is None:
        raise InputError("web_error.no_file")
    return given


def too_large() -> InputError:
    return InputError("web_error.too_large", limit=site().upload_bytes / limits.MEGABYTE)


def in_worker(job: Callable[[], Answer]) -> Answer:
    return site().workers.run(job, request.environ.get("waitress.client_disconnected", lambda: False))


def page(name: str, /, **context: object) -> str:
    """A whole page, with the navigation."""
    current = site()
    shared = {"upload_bytes": current.upload_bytes, "too_large": too_large(), "given": request.args}
    return render_html(f"web/{name}.html", language(), None, current=name, **shared, **context)


def offer_file(name: str, content: bytes) -> Response:
    """The address from which a script can have the browser download it."""
    site().store.put(token := new_token(), Result({name: content}))
    return jsonify(address=f"/results/{token}/{quote(name)}")


def file_response(name: str, content: bytes, *, download: bool) -> Response:
    """A file that tablegen made. Shown in the browser, it can load nothing."""
    response = Response(content, mimetype=MEDIA_TYPES[Path(name).suffix])
    if not download:
        response.headers["Content-Security-Policy"] = DOCUMENT_POLICY
    disposition = "attachment" if download else "inline"
    response.headers["Content-Disposition"] = f"{disposition}; filename*=UTF-8''{quote(name)}"
    return response
