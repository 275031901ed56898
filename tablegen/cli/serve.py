"""`tablegen serve`."""

import sys
from typing import Annotated

import typer

from tablegen.cli.options import JsonOption, LangOption


def command(
    port: Annotated[
        int, typer.Option("--port", min=0, max=65535, metavar="PORT", help="0 takes any free port.")
    ] = 8765,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    lang: LangOption = "en",
    as_json: JsonOption = False,
) -> int:
    """Verify, look up, check and generate in the browser.

    The page is served to this computer alone, in the browser's language, until you press Ctrl+C.

    \b
    Examples:
      tablegen serve
      tablegen serve --port 0 --no-browser
    """
    import signal
    import threading
    import time
    import webbrowser
    from contextlib import suppress

    from tablegen.cli.console import show, show_json
    from tablegen.web.server import serving
    from tablegen.wording import say

    with suppress(KeyboardInterrupt), serving(port) as address:
        # Being told to end removes the workers and their files, as Ctrl+C does.
        for ending in (signal.SIGINT, signal.SIGTERM):
            signal.signal(ending, signal.default_int_handler)
        if as_json:
            show_json({"schema": 1, "url": address})
        else:
            show(say("web.serving", lang, address=address))
        sys.stdout.flush()
        if not no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        while True:
            time.sleep(1)  # unlike a wait on a lock, Ctrl+C interrupts this on Windows too
    return 0
