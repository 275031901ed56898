"""`tablegen-web`: the page, by double-click. On Windows it has no console, and its streams are None.

Only the standard library and the wording are imported up here, so that a broken installation is reported too.
"""

import argparse
import html
import locale
import os
import sys
import tempfile
import threading
import time
import traceback
import webbrowser
from contextlib import ExitStack, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import BinaryIO

from tablegen.errors import TablegenError
from tablegen.numbers import Language
from tablegen.wording import say

_PORT = 8765
# For another launcher that is just starting or ending. A virus scanner can make a first start this slow.
_PATIENCE_SECONDS = 120


def main() -> int:
    lang = _language()
    parser = argparse.ArgumentParser("tablegen-web", description=say("web_launcher.about", lang))
    parser.add_argument("--port", type=int, default=_PORT, help=say("web_launcher.port", lang))
    port = parser.parse_args().port
    try:
        _launch(port, lang)
    except KeyboardInterrupt:
        pass
    except Exception as fault:  # noqa: BLE001 (nothing else would show it)
        is_ours = isinstance(fault, TablegenError)
        cause = fault.text(lang) if isinstance(fault, TablegenError) else repr(fault)
        _alert(say("web_launcher.failed", lang, cause=cause), "" if is_ours else traceback.format_exc())
        return 2
    return 0


def _launch(port: int, lang: Language) -> None:
    """Whoever holds the lock serves, and notes the address. The system frees the lock however that ends."""
    folder = _own_folder()
    note, deadline = folder / "address", time.monotonic() + _PATIENCE_SECONDS
    with (folder / "lock").open("ab") as lock:
        while not _locked(lock):
            time.sleep(0.2)  # a launcher that has just got the lock removes the last one's note first
            with suppress(FileNotFoundError):
                if address := note.read_text(encoding="utf-8"):
                    return _open(address, lang)
            if time.monotonic() > deadline:
                raise TablegenError("web_launcher.stuck")
        note.unlink(missing_ok=True)
        return _serve(port, note, folder / "tablegen-web.log", lang)


def _serve(port: int, note: Path, log: Path, lang: Language) -> None:
    console = sys.stdout

    def tell() -> None:
        note.write_text(address, encoding="utf-8")
        print(say("web.serving", lang, address=address), file=console, flush=True)
        # Some browsers do not return until they are closed.
        threading.Thread(target=_open, args=(address, lang), daemon=True).start()

    with ExitStack() as stack:
        written = stack.enter_context(log.open("w", encoding="utf-8", buffering=1))
        stack.enter_context(redirect_stderr(written))
        stack.enter_context(redirect_stdout(console or written))
        from tablegen.web.server import new_site, serving, wait_for_end

        site = new_site(log)
        try:
            address = stack.enter_context(serving(port, site))
        except TablegenError:  # something else has that port
            address = stack.enter_context(serving(0, site))
        stack.callback(note.unlink, missing_ok=True)
        wait_for_end(site, tell)


def _own_folder() -> Path:
    """The user's own, since a colleague on the same computer has a page of their own."""
    cache = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    folder = Path(cache or Path.home() / ".cache") / "tablegen"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _locked(file: BinaryIO) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _open(address: str, lang: Language) -> None:
    if not webbrowser.open(address):
        _alert(say("web_launcher.no_browser", lang, address=address))


def _alert(text: str, details: str = "") -> None:
    """In the terminal if there is one, else in a message box or, where there is none, in the browser."""
    whole = f"{text}\n\n{details}".strip()
    if sys.__stderr__:
        print(whole, file=sys.__stderr__, flush=True)
        if sys.__stderr__.isatty():
            return
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, whole, "tablegen", 0x30)  # with a warning sign
    else:
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".html", delete=False) as page:
            page.write('<!doctype html><meta charset="utf-8"><title>tablegen</title><h1>tablegen</h1>')
            page.write(f"<p>{html.escape(text)}</p><pre>{html.escape(details)}</pre>")
        webbrowser.open(Path(page.name).as_uri())


def _language() -> Language:
    """Windows calls it German_Germany, and the others de_DE."""
    name = os.environ.get("TABLEGEN_LANG", "")
    with suppress(ValueError):
        name = name or locale.getlocale()[0] or ""
    return "de" if name.lower().startswith(("de", "german")) else "en"


if __name__ == "__main__":
    sys.exit(main())
