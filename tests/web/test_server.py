import json
import os
import re
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode, urlsplit

import pytest

from tablegen.files import sha256
from tests.reports.conftest import LENGTHS, WIDTHS, write_pdf, write_text
from tests.web.conftest import PRODUCT, UPLOAD_BYTES, send


def test_twenty_simultaneous_uploads_each_get_their_own_result(address, scratch, tmp_path):
    sizes = [(width, length) for width in WIDTHS for length in LENGTHS][:20]
    planted = [{size: (f"{40 + number}.1", "")} for number, size in enumerate(sizes)]
    contents = [write_pdf(tmp_path / "sheet.pdf", planted=each).read_bytes() for each in planted]
    with ThreadPoolExecutor(20) as pool:
        answers = list(pool.map(lambda content: send(address + "verify", ("sheet.pdf", content)), contents))
    for number, ((width, length), content, (status, _, markup)) in enumerate(
        zip(sizes, contents, answers, strict=True)
    ):
        assert status == 200 and sha256(content) in markup
        wrong = re.findall(r"<title>.*?width (\d+) mm, length (\d+) mm: Printed ([\d.]+),", markup)
        assert wrong == [(str(width), str(length), f"{40 + number}.1")]
        assert sha256(content) in send(address + re.search(r'href="/(results/.*?\.html)"', markup)[1])[2]
    assert not list(scratch.glob("tablegen-*"))


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "localhost:{port}", "Origin": "http://localhost:{port}"}, 200),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 200),
        ({"Host": "other.example:{port}"}, 403),
        ({"Host": "127.0.0.1"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}, 403),
    ],
)
def test_only_our_own_page_is_answered(address, headers, status):
    port = urlsplit(address).port
    got, sent, _ = send(
        address + "lookup", headers={name: text.format(port=port) for name, text in headers.items()}
    )
    assert got == status
    assert "default-src 'none'" in sent["Content-Security-Policy"]
    assert "unsafe" not in sent["Content-Security-Policy"]


@pytest.mark.parametrize("excess", [1, 3 * UPLOAD_BYTES])
def test_the_server_limits_uploads_itself(address, excess):
    status, _, text = send(address + "verify", ("big.txt", bytes(UPLOAD_BYTES + excess)))
    assert status == 413 and "limit of 1 MB" in text


def test_a_product_is_never_a_path(address, tmp_path):
    (tmp_path / "pad.toml").write_text(PRODUCT, encoding="utf-8")
    fields = {"product": str(tmp_path / "pad.toml"), "width": "100", "length": "100"}
    answers = [
        send(f"{address}{path}?{urlencode(fields)}") for path in ("lookup/answer", "lookup/calculation.html")
    ]
    answers += [send(address + path, ("a.txt", b"text"), fields) for path in ("verify", "generate")]
    assert all(status == 422 and "not available" in text for status, _, text in answers)


@pytest.mark.parametrize(
    "name", ["{folder}/kept.txt", "C:\\Daten\\neu.txt", "CON.txt", "..", "ä" * 300 + ".txt"]
)
def test_an_uploads_name_is_never_a_path(address, scratch, tmp_path, name):
    content = write_text(tmp_path / "sheet.txt").read_bytes()
    status, _, markup = send(address + "verify", (name.format(folder=tmp_path), content))
    assert status == 200 and "24 of 24" in markup and str(scratch) not in markup
    assert [path.name for path in tmp_path.iterdir()] == ["sheet.txt"]


def test_only_the_scripts_are_served_from_the_templates(address):
    assert send(address + "scripts/page.js")[1]["Content-Type"].startswith("text/javascript")
    assert send(address + "scripts/base.html")[0] == 404


def test_a_port_in_use_gets_a_clear_message(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, error = run("serve", "--port", taken.getsockname()[1], "--no-browser")
    assert status == 2 and "is in use" in error and "--port 0" in error


@pytest.mark.skipif(os.name == "nt", reason="Windows has no signal that asks a process to end")
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_the_command_prints_its_address_and_ends_quietly(ending):
    command = [sys.executable, "-m", "tablegen", "serve", "--port", "0", "--no-browser", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as server:
        try:
            url = json.loads(server.stdout.readline())["url"]
            assert url.startswith("http://127.0.0.1:") and "Verify datasheets" in send(url)[2]
            server.send_signal(ending)
            # This returns only once the workers, which share the pipes, have ended too.
            assert server.communicate(timeout=60) == (b"", b"") and server.returncode == 0
        finally:
            server.kill()
