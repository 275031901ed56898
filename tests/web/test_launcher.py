"""The launcher without streams, as Windows starts it, in its own home and with a browser that takes notes."""

import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest

from tests.web.conftest import send

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in for the browser is a shell script")

# As the installed script is. A spawned worker imports it again, and so has no streams either.
SCRIPT = """
import sys
sys.stdout = sys.stderr = sys.__stdout__ = sys.__stderr__ = None
{prelude}
from tablegen.web.launcher import main
if __name__ == "__main__":
    sys.exit(main())
"""


@pytest.fixture
def launch(tmp_path):
    browser = tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" >> "{tmp_path}/opened"\n', encoding="utf-8")
    browser.chmod(0o700)
    own = {"XDG_CACHE_HOME": tmp_path, "TMPDIR": tmp_path, "BROWSER": browser, "TABLEGEN_LANG": "en"}
    with ExitStack() as stack:

        def start(port=0, prelude=""):
            (tmp_path / "start.py").write_text(SCRIPT.format(prelude=prelude), encoding="utf-8")
            command = [sys.executable, tmp_path / "start.py", "--port", str(port)]
            process = stack.enter_context(subprocess.Popen(command, env=os.environ | own))
            stack.callback(process.kill)
            return process

        yield start


def opened(folder, count):
    notes = folder / "opened"
    for _ in range(900):
        if notes.exists() and len(addresses := notes.read_text(encoding="utf-8").split()) >= count:
            return addresses
        time.sleep(0.1)
    pytest.fail("No browser was opened")


def test_it_takes_another_port_is_found_again_and_is_ended_by_its_page(launch, tmp_path, tab):
    (tmp_path / "tablegen").mkdir()
    (tmp_path / "tablegen" / "address").write_text("left by a launcher that was killed", encoding="utf-8")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        first = launch(port)
        (address,) = opened(tmp_path, 1)
        assert urlsplit(address).port not in (port, None)
        assert launch(port).wait(60) == 0 and opened(tmp_path, 2) == [address, address]
    assert "First choice" in send(address + "size/answer?product=s65&load=100&thickness=10")[2]  # by a worker

    assert send(address + "end")[0] == 405
    assert send(address + "end", method="POST", headers={"Origin": "null"})[0] == 403
    tab.goto(address)
    tab.once("dialog", lambda question: question.dismiss())
    tab.press("#end", "Enter")
    assert send(address)[0] == 200
    tab.once("dialog", lambda question: question.accept())
    tab.press("#end", "Enter")
    assert "tablegen has ended" in tab.inner_text("#ended .pass") and tab.is_hidden("main")
    assert first.wait(60) == 0 and not (tmp_path / "tablegen" / "address").exists()


def test_a_fault_is_in_the_log_that_the_page_names(launch, tmp_path):
    launch(prelude="import tablegen.design.sizing; tablegen.design.sizing.find_sizes = None")
    text = send(opened(tmp_path, 1)[0] + "size/answer?load=100")[2]
    log = tmp_path / "tablegen" / "tablegen-web.log"
    assert str(log) in text and "window" not in text
    assert "not callable" in log.read_text(encoding="utf-8")


def test_a_failure_to_start_is_shown(launch, tmp_path):
    assert launch(prelude="sys.modules['waitress'] = None").wait(60) == 2
    page = Path(url2pathname(urlsplit(opened(tmp_path, 1)[0]).path)).read_text(encoding="utf-8")
    assert "tablegen could not start" in page and "waitress" in page
