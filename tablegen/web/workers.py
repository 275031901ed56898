"""Processes that do whatever a file could make slow or fatal, and are killed at a time limit."""

import importlib
import os
import signal
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterable
from contextlib import chdir, suppress
from multiprocessing import get_context, parent_process
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple, TypeVar

from tablegen.errors import TablegenError

Answer = TypeVar("Answer")

_POLL_SECONDS = 0.25
# A job that nobody waits for may run this long, since a new worker would take as long to start.
_GRACE_SECONDS = 3


class _Crash(NamedTuple):
    """A fault of ours. The server shows its details, since a worker may have nowhere to write to."""

    cause: str
    details: str


class Workers:
    """At most `count` processes. Further jobs wait, and their time starts when they do."""

    def __init__(self, count: int, seconds: float) -> None:
        self.seconds = seconds
        self._slots = threading.Semaphore(count)
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._closed = False

    def warm_up(self, modules: Iterable[str]) -> None:
        """Start one worker now, so that the first file does not wait for its imports."""
        with self._lock:
            self._idle.append(_Worker(tuple(modules)))

    def run(self, job: Callable[[], Answer], abandoned: Callable[[], bool] = lambda: False) -> Answer:
        """The result of a picklable job. It runs in an empty folder, which is removed however it ends."""
        with self._slots, tempfile.TemporaryDirectory(prefix="tablegen-") as folder:
            worker = self._take(abandoned)
            reusable = False
            try:
                answer = worker.run(job, folder, self.seconds, abandoned)
                reusable = True
            finally:
                self._give_back(worker, reusable)
        if isinstance(answer, _Crash):
            print(answer.details, file=sys.stderr)
            raise TablegenError("web_error.crashed", cause=answer.cause)
        if isinstance(answer, TablegenError):
            raise answer
        return answer

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in (*self._idle, *self._busy):
                worker.kill()

    def _take(self, abandoned: Callable[[], bool]) -> "_Worker":
        with self._lock:
            if self._closed or abandoned():
                raise TablegenError("web_error.stopped")
            self._idle = [worker for worker in self._idle if worker.process.is_alive()]
            worker = self._idle.pop() if self._idle else _Worker()
            self._busy.add(worker)
        return worker

    def _give_back(self, worker: "_Worker", reusable: bool) -> None:
        with self._lock:
            self._busy.remove(worker)
            if reusable:
                self._idle.append(worker)
            else:
                worker.kill()
                worker.pipe.close()


class _Worker:
    def __init__(self, modules: tuple[str, ...] = ()) -> None:
        context = get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve_jobs, args=(far_end, modules), daemon=True)
        self.process.start()
        far_end.close()

    def run(
        self, job: Callable[[], Answer], folder: str, seconds: float, abandoned: Callable[[], bool]
    ) -> Answer | TablegenError | _Crash:
        """Returns the job's own error, and raises one if this worker is of no further use."""
        try:
            self.pipe.send((job, folder))
            start = time.monotonic()
            while not self.pipe.poll(_POLL_SECONDS):
                elapsed = time.monotonic() - start
                if elapsed > seconds:
                    raise TablegenError("web_error.too_slow", seconds=seconds)
                if elapsed > _GRACE_SECONDS and abandoned():
                    raise TablegenError("web_error.stopped")
            answer: Answer | TablegenError | _Crash = self.pipe.recv()
        except (EOFError, OSError) as error:
            raise TablegenError("web_error.worker_died") from error
        return answer

    def kill(self) -> None:
        self.process.kill()
        self.process.join()


def _serve_jobs(pipe: Connection, modules: tuple[str, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the server's to act on
    if sys.stdout is None or sys.stderr is None:  # without a console; libraries write all the same
        sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    threading.Thread(target=_end_with_parent, daemon=True).start()
    for module in modules:
        importlib.import_module(module)
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send(_attempt(*pipe.recv()))


def _attempt(job: Callable[[], object], folder: str) -> object:
    tempfile.tempdir = folder  # a library's scratch files go with the folder too
    try:
        with chdir(folder):
            return job()
    except TablegenError as error:
        return error
    except Exception as fault:  # noqa: BLE001 (a fault of ours is reported as one, never as a result)
        return _Crash(type(fault).__name__, traceback.format_exc())


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)
