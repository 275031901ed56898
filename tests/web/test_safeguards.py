"""Walks the map of routes, so that a new route is held to the safeguards as soon as it exists."""

import io
import json
import pickle
import re
import sys
from contextlib import chdir
from tempfile import TemporaryDirectory

import pytest
from flask import Request
from PIL import Image
from werkzeug.datastructures import FileStorage, MultiDict

from tablegen.errors import TablegenError
from tablegen.web.app import create_app
from tablegen.web.site import Site
from tablegen.web.store import Store
from tests.reports.conftest import write_text
from tests.web.conftest import PRODUCT

LIMIT = 100_000
MARKUP = "<img src=x>"


class Desk:
    """Workers in this process, where a test sees which files they open."""

    stopped = False

    def run(self, job, abandoned):
        if self.stopped:
            raise TablegenError("web_error.too_slow", seconds=1)
        with TemporaryDirectory() as folder, chdir(folder):
            return pickle.loads(pickle.dumps(job))()


class Noted(MultiDict):
    def __init__(self, given, names):
        super().__init__(given)
        self.names = names

    def __getitem__(self, name):
        self.names.add(name)
        return super().__getitem__(name)

    def getlist(self, name, *how):
        self.names.add(name)
        return super().getlist(name, *how)


ROUTES = [
    (method, rule.rule)
    for rule in create_app(Site(Desk(), Store(1))).url_map.iter_rules()
    for method in sorted(rule.methods - {"HEAD", "OPTIONS"})
]
every_route = pytest.mark.parametrize(("method", "rule"), ROUTES)
every_post = pytest.mark.parametrize("rule", [rule for method, rule in ROUTES if method == "POST"])


class Visit:
    """Sends each route what it can work with, and notes which fields and files it asks for."""

    def __init__(self, folder):
        self.now, self.desk, self.fields, self.files = 0, Desk(), set(), set()
        self.store = Store(60, lambda: self.now)
        self.sheet = write_text(folder / "sheet.txt").read_bytes()
        app = create_app(Site(self.desk, self.store, LIMIT))
        app.request_class = self._noting()
        self.client = app.test_client()
        self.given = {"width": "100", "length": "100", "thickness": "10", "load": "50", "reason": "Seen"}
        self.uploads = {}
        markup = self.client.post("/verify", data={"file": (io.BytesIO(self.sheet), "sheet.txt")}).text
        self.given |= dict(re.findall(r'data-(token|key)="(\w+)"', markup))
        own = self.client.post("/products", data={"file": (io.BytesIO(PRODUCT.encode()), "pad.toml")})
        self.given["product"] = own.json["value"]

    def _noting(self):
        asked = dict.fromkeys(("args", "form", "values"), self.fields) | {"files": self.files}

        class Noting(Request):
            def __getattribute__(self, name):
                found = super().__getattribute__(name)
                return Noted(found, asked[name]) if name in asked else found

        return Noting

    def send(self, method, rule, fields=None, *, name="sheet.txt", **how):
        given = self.given | (fields or {})
        path = re.sub("<(.*?)>", lambda part: given.get(part[1], "sheet.report.html"), rule)
        if method != "POST":
            return self.client.open(path, method=method, query_string=given, **how)
        state = json.dumps({"text": PRODUCT, "file": name, "edits": {}}).encode()
        contents = dict.fromkeys(("file", "old", "new"), self.sheet) | {"accepted": b"format = 1"}
        contents |= {"file": state} if re.match("/product/(?!start)", rule) else {}
        files = {key: FileStorage(io.BytesIO(data), name) for key, data in (contents | self.uploads).items()}
        return self.client.post(path, data=given | files, **how)


@pytest.fixture
def visit(tmp_path):
    made = Visit(tmp_path)
    made.fields.clear()
    made.files.clear()
    return made


@pytest.fixture(scope="module")
def opened():
    """The files named "secret" that this process opens. Such a hook cannot be removed, and costs little."""
    paths = []
    sys.addaudithook(
        lambda event, facts: event == "open" and "secret" in str(facts[0]) and paths.append(facts[0])
    )
    return paths


@every_route
def test_a_stranger_gets_no_answer(method, rule):
    client = create_app(Site(Desk(), Store(1))).test_client()
    for headers in ({"Host": "other.example"}, {"Origin": "null"}, {"Sec-Fetch-Site": "cross-site"}):
        assert client.open(re.sub("[<>]", "", rule), method=method, headers=headers).status_code == 403


@every_post
def test_a_file_over_the_limit_is_refused_under_any_name(rule):
    client = create_app(Site(Desk(), Store(1), LIMIT)).test_client()
    for size in (LIMIT + 1, 30 * LIMIT):
        answer = client.post(re.sub("[<>]", "", rule), data={"any": (io.BytesIO(bytes(size)), "big.txt")})
        assert (answer.status_code, answer.headers["Tablegen-Error"]) == (413, "web_error.too_large")


@every_post
def test_no_upload_is_read_without_a_worker_and_its_time_limit(visit, rule):
    visit.desk.stopped = True
    answer = visit.send("POST", rule)
    only_kept = visit.store.find(answer.text)  # unread, for a later request
    assert not visit.files or only_kept or answer.headers.get("Tablegen-Error") == "web_error.too_slow"


@every_route
def test_no_field_is_a_path_or_markup_and_every_answer_has_its_policy(visit, opened, tmp_path, method, rule):
    (secret := tmp_path / "secret.toml").write_text(PRODUCT, encoding="utf-8")
    assert opened  # so the hook works
    opened.clear()
    answers = [visit.send(method, rule, name=f"{MARKUP}.txt")]
    for field in sorted(visit.fields):
        answers += [visit.send(method, rule, {field: text}) for text in (str(secret), MARKUP)]
    assert not opened
    for answer in answers:
        policy = answer.headers["Content-Security-Policy"]
        assert answer.status_code < 500 and answer.headers["X-Content-Type-Options"] == "nosniff"
        assert "default-src 'none'" in policy and ("unsafe" not in policy or policy.startswith("sandbox"))
        if answer.mimetype in ("text/html", "application/json"):
            assert MARKUP not in (answer.json.get("markup", "") if answer.is_json else answer.text)


@every_post
def test_no_route_keeps_a_password(visit, rule):
    answer = visit.send("POST", rule, {"password": "Kennwort"})
    held = pickle.dumps(visit.store._results)
    assert b"sheet.txt" in held and b"Kennwort" not in held + answer.data
    for key in re.findall(r"\b[0-9a-f]{32}([0-9a-f]{32})/", answer.text):
        assert key.encode() not in held


def test_a_logo_and_a_loaded_product_last_as_long_as_the_visit(visit):
    Image.new("RGB", (30, 10)).save(logo := io.BytesIO(), "PNG")
    visit.client.post("/logo", data={"file": (io.BytesIO(logo.getvalue()), "mark.png")})
    for pause, kept in ((50, True), (61, False)):
        visit.now += 50
        visit.client.get("/style.css")
        visit.now += pause
        page = visit.client.get("/generate").text
        assert ("mark.png" in page, "pad.toml" in page) == (kept, kept)


@every_post
def test_whatever_a_route_keeps_expires(visit, rule):
    tokens = {visit.given["token"], *re.findall(r"\b[0-9a-f]{32}\b", visit.send("POST", rule).text)}
    visit.now += 61
    for token in tokens:
        assert visit.client.get(f"/results/{token}").headers["Tablegen-Error"] == "web_error.expired"
    visit.send("POST", rule)
    assert not any(map(visit.store.find, tokens))
