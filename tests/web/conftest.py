import json
import tempfile
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tablegen.web.server import serving
from tablegen.web.site import Site
from tablegen.web.store import Store
from tablegen.web.workers import Workers

UPLOAD_BYTES = 1_000_000

# SPEBA 4200's published stress formula, with sizes chosen for these tests.
PRODUCT = """
format = 1
id = "pad"
name = "Pad <b>4200</b> & Co"
thicknesses = [10]

[[datasheet.sigma_Rd]]
formula = "1.2 * S^2 + 4 * S"
cap = 31.875
source = "datasheet"

[[tables.grid]]
widths = [80, 100, 120]
lengths = [80, 100, 120]
"""


@pytest.fixture(scope="package")
def scratch(tmp_path_factory):
    """Where the server keeps its temporary files."""
    folder = tmp_path_factory.mktemp("server")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tempfile, "tempdir", str(folder))
        yield folder


@pytest.fixture(scope="package")
def address(scratch):
    with serving(0, Site(Workers(2, 120), Store(600), UPLOAD_BYTES)) as served:
        yield served


@pytest.fixture
def tab(page):
    """A page on which a script's error or a breach of the security policy fails the test."""
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda entry: "Security Policy" in entry.text and faults.append(entry.text))
    page.set_default_timeout(60_000)
    yield page
    assert not faults


def file(name, content):
    data = content.encode() if isinstance(content, str) else content
    return {"name": name, "mimeType": "application/octet-stream", "buffer": data}


def send(url, upload=None, fields=None, headers=None, method=None):
    """Status, headers and body. `upload` is a name and its bytes."""
    body, headers = None, dict(headers or {})
    if upload:
        parts = [(f'name="{name}"', value.encode()) for name, value in (fields or {}).items()]
        parts.append((f'name="file"; filename={json.dumps(upload[0], ensure_ascii=False)}', upload[1]))
        heads = (
            f"--part\r\nContent-Disposition: form-data; {head}\r\n\r\n".encode() + data
            for head, data in parts
        )
        body = b"\r\n".join([*heads, b"--part--\r\n"])
        headers["Content-Type"] = "multipart/form-data; boundary=part"
    try:
        response = build_opener(ProxyHandler({})).open(Request(url, body, headers, method=method))
    except HTTPError as refusal:
        response = refusal
    with response:
        return response.status, response.headers, response.read().decode(errors="replace")
