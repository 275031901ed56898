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
    import threading
    import webbrowser
    from contextlib import suppress

    from tablegen.cli.console import show, show_json
    from tablegen.web.server import new_site, serving, wait_for_end
    from tablegen.wording import say

    def tell() -> None:
        if as_json:
            show_json({"schema": 1, "url": address})
        else:
            show(say("web.serving", lang, address=address))
        sys.stdout.flush()
        if not no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    site = new_site()
    with suppress(KeyboardInterrupt), serving(port, site) as address:
        wait_for_end(site, tell)
    return 0
