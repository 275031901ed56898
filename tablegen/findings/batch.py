"""Many files, on several cores. A bad file becomes a `Failure`, and the rest go on."""

import gc
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from tablegen.errors import ReadError, TablegenError
from tablegen.findings.report import Failure, Report
from tablegen.read.reader import SUFFIXES

Check = Callable[[Path], Report]
Progress = Callable[[int, int], None]

# Starting a worker costs about as much as checking this many datasheets.
_FILES_A_WORKER = 3
# These may be datasheets too, so a folder must not pass without a word about them.
_UNSUPPORTED = (".xls", ".xlsb", ".ods", ".doc", ".docx", ".odt", ".rtf", ".tif", ".tiff", ".bmp")
_REPORT = re.compile(r"index(-\d+)?\.html|.+\.(report\.html|report\.xlsx|annotated\.pdf)")


def check_files(
    paths: Iterable[str | os.PathLike[str]],
    check: Check,
    on_done: Progress | None = None,
    *,
    workers: int | None = None,
    skip: Path | None = None,
) -> list[Report | Failure]:
    """One result a file, in order; folders are searched with their subfolders.

    An earlier run's reports in the folder `skip` are passed over.
    `check` must be picklable. `on_done` gets the files done and their total. `workers` defaults to all cores.
    """
    listed = list(dict.fromkeys(file for path in paths for file in _files(Path(path), skip)))
    workers = min(workers or _cores(), -(-len(listed) // _FILES_A_WORKER))
    results: dict[Path, Report | Failure] = {}
    for path, result in (
        _in_workers(listed, check, workers) if workers > 1 else ((p, _attempt(check, p)) for p in listed)
    ):
        results[path] = result
        if on_done:
            on_done(len(results), len(listed))
    return [results[path] for path in listed]


def _cores() -> int:
    available = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(available, 61)  # Windows waits for no more processes than this


def _files(path: Path, reports: Path | None) -> list[Path]:
    """A folder without a datasheet stays in the list, and fails."""
    if not os.path.isdir(path):  # noqa: PTH112 (never raises)
        return [path]
    return [
        file
        for file in sorted(path.rglob("*"))
        if file.suffix.lower() in (*SUFFIXES, *_UNSUPPORTED)
        and not file.is_dir()
        # Hidden files, and the lock files of open workbooks.
        and not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
        and not (reports and _REPORT.fullmatch(file.name) and file.parent.resolve() == reports.resolve())
    ] or [path]


def _attempt(check: Check, path: Path) -> Report | Failure:
    if os.path.isdir(path):  # noqa: PTH112
        return Failure(path, ReadError("verify.empty_folder", file=path, suffixes=sorted(SUFFIXES)))
    try:
        return check(path)
    except TablegenError as error:
        return Failure(path, error)
    except Exception as fault:
        if os.environ.get("TABLEGEN_DEBUG"):
            raise
        # A fault of ours is reported as one, and never as a result.
        return Failure(path, TablegenError("verify.crashed", file=path, cause=repr(fault)))


def _in_workers(paths: Sequence[Path], check: Check, workers: int) -> Iterator[tuple[Path, Report | Failure]]:
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
    from multiprocessing import get_context

    lost = []
    # The workers collect garbage as seldom as this process does.
    pool = ProcessPoolExecutor(workers, get_context("spawn"), gc.set_threshold, gc.get_threshold())
    try:
        futures = {pool.submit(_attempt, check, path): path for path in paths}
        for future in as_completed(futures):
            if isinstance(future.exception(), BrokenExecutor):
                lost.append(futures[future])
            else:
                yield futures[future], future.result()
    finally:
        pool.shutdown(cancel_futures=True)
    if len(paths) == len(lost) == 1:
        yield lost[0], Failure(lost[0], ReadError("verify.worker_died", file=lost[0]))
    elif lost:
        # A worker that dies takes the pool with it. Halving what is left finds the file that killed it.
        for half in filter(None, (lost[: len(lost) // 2], lost[len(lost) // 2 :])):
            yield from _in_workers(half, check, min(workers, len(half)))
