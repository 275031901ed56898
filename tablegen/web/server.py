"""The application on a loopback port, served by waitress."""

import errno
import logging
import os
import signal
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from waitress import wasyncore
from waitress.server import create_server

from tablegen import limits
from tablegen.errors import InputError
from tablegen.web.app import create_app
from tablegen.web.guards import HOST
from tablegen.web.site import Site
from tablegen.web.store import Store
from tablegen.web.workers import Workers

JOB_SECONDS = 180
RESULT_SECONDS = 3600

_WORKERS = min(max(os.cpu_count() or 1, 2), 4)
# An upload holds a thread while it waits for a worker, and lookups must still get one.
_THREADS = 48
_POLL_SECONDS = 0.2


def new_site(log: Path | None = None) -> Site:
    return Site(Workers(_WORKERS, JOB_SECONDS), Store(RESULT_SECONDS), log=log)


def wait_for_end(site: Site, tell: Callable[[], None]) -> None:
    """Calls `tell`, and returns once the page, Ctrl+C or the system ends tablegen."""
    with suppress(KeyboardInterrupt):
        for ending in (signal.SIGINT, signal.SIGTERM):
            signal.signal(ending, signal.default_int_handler)
        tell()
        while not site.ended.is_set():
            time.sleep(_POLL_SECONDS)  # unlike a wait on a lock, Ctrl+C interrupts this on Windows too


@contextmanager
def serving(port: int, site: Site | None = None) -> Iterator[str]:
    """The page's address, for as long as it is served. Port 0 takes any free one."""
    listener = _listen(port)
    site = site or new_site()
    site.workers.warm_up(["tablegen.web.checking"])
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # waiting uploads are no cause for alarm
    channels: dict[int, socket.socket] = {}
    server = create_server(
        create_app(site),
        map=channels,
        sockets=[listener],
        threads=_THREADS,
        ident="tablegen",
        # Up to here an oversized upload gets our own explanation; beyond, the connection is closed.
        max_request_body_size=site.upload_bytes + limits.FILE_BYTES,
        channel_request_lookahead=1,  # lets a job learn that its browser has gone
    )
    stop = threading.Event()

    def loop() -> None:
        while not stop.is_set():
            wasyncore.loop(_POLL_SECONDS, map=channels, count=1)
            site.store.sweep()

    thread = threading.Thread(target=loop, daemon=True)
    thread.start()
    try:
        yield f"http://{HOST}:{listener.getsockname()[1]}/"
    finally:
        site.workers.close()
        server.task_dispatcher.shutdown()
        stop.set()
        thread.join()
        wasyncore.close_all(channels)


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        key = "port_in_use" if error.errno == errno.EADDRINUSE else "port_refused"
        address, cause = f"http://{HOST}:{port}/", os.strerror(error.errno or 0)
        raise InputError(f"web_error.{key}", port=port, address=address, cause=cause) from error
