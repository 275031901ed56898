import multiprocessing
import os
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest

from tablegen.errors import ReadError, TablegenError
from tablegen.files import read_bytes
from tablegen.web import store, workers
from tablegen.web.store import ExpiredError, Result, Store


@pytest.fixture
def pool(scratch):
    own = workers.Workers(1, seconds=60)
    yield own
    own.close()
    assert not list(scratch.glob("tablegen-*"))


def test_a_job_is_killed_at_the_limit_and_the_next_gets_a_new_worker(pool):
    first = pool.run(os.getpid)
    pool.seconds = 0.3
    with pytest.raises(TablegenError, match="was stopped"):
        pool.run(partial(time.sleep, 600))
    pool.seconds = 60
    assert pool.run(os.getpid) not in (first, os.getpid())
    assert first not in [child.pid for child in multiprocessing.active_children()]


def test_a_job_that_nobody_waits_for_is_stopped(pool, monkeypatch):
    monkeypatch.setattr(workers, "_GRACE_SECONDS", 0)
    gone = iter([False, True])
    with pytest.raises(TablegenError, match="The work was stopped"):
        pool.run(partial(time.sleep, 600), lambda: next(gone))


def test_each_way_to_fail_is_an_error_and_the_pool_goes_on(pool):
    with pytest.raises(TablegenError, match="broke off"):
        pool.run(partial(os._exit, 1))
    with pytest.raises(TablegenError, match=r"itself failed \(ValueError\)"):
        pool.run(partial(int, "x"))
    with pytest.raises(ReadError, match="no such file"):
        pool.run(partial(read_bytes, Path("absent.pdf")))


def test_jobs_share_a_bounded_number_of_workers_and_no_folder(pool):
    with ThreadPoolExecutor(6) as threads:
        assert len(set(threads.map(pool.run, [os.getpid] * 6))) == 1
    pool.run(partial(Path("upload.pdf").write_bytes, b"x"))
    assert pool.run(os.listdir) == []


def test_a_result_expires_unless_it_is_used():
    now = [0]
    results = Store(60, lambda: now[0])
    for token in ("used", "unused"):
        results.put(token, Result())
    now[0] = 59
    results.get("used")
    now[0] = 61
    assert results.find("used")
    with pytest.raises(ExpiredError):
        results.get("unused")


def test_the_longest_unused_result_makes_room(monkeypatch):
    monkeypatch.setattr(store, "MOST_BYTES", 25)
    results = Store(60)
    for token in "abac":
        results.put(token, Result({"file": bytes(10)}))
    assert [token for token in "abc" if results.find(token)] == ["a", "c"]
