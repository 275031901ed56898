"""The page does what the commands do, and never sends its user to one of them."""

import io
import json
import re
from pathlib import Path
from zipfile import ZipFile

import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter
from typer.main import get_command

from tablegen.cli import _application
from tablegen.errors import TablegenError
from tablegen.export.markup import on_web_page
from tablegen.web.app import create_app
from tablegen.web.site import Site
from tablegen.web.store import Store
from tablegen.wording import Message, texts, without_flags
from tests.reports.conftest import PLANTED, write_pdf, write_text
from tests.web.test_safeguards import Desk

PAGES = {"verify": "verify", "lint": "verify", "extract": "verify", "fit": "verify", "draft": "product"}
PAGES |= {"diff": "compare", "check": "lookup schedule"}
PAGES |= {name: name for name in ("audit", "generate", "lookup", "size", "endplate")}
# Options whose field has another name, or which are a download.
FIELDS = {"--strip": "shape", "--round": "shape", "--color": "colour"}
OTHERWISE = {"--out", "--report", "--format", "--raw", "--labelled", "--debug", "--lang", "--logo"}
OTHERWISE |= {"--approval", "--accepted", "--column"}

COMMAND = re.compile(rf"tablegen (products|{'|'.join(PAGES)})\b|(?<![\w-])--[a-z]|pip install")
# Said only on a terminal or in a file.
NOT_ON_THE_PAGE = re.compile(
    r"(cli|usage|summary|extract|products)\.|web_error\.port_|finding\.draft|fit\.next|diff\.more"
    r"|given\.rotation_unused|labelled\.one_view|transcript\.not_written"
    r"|schedule\.(needs_product|column_option|position_unused|\w+_alone)"
)


@pytest.fixture
def client():
    return create_app(Site(Desk(), Store(60))).test_client()


def checked(client, path, name=None, **fields):
    """The result's token and markup."""
    markup = client.post(
        "/verify", data={"file": (io.BytesIO(path.read_bytes()), name or path.name), **fields}
    )
    return re.search(r'data-token="(\w+)"', markup.text)[1], markup.text


@pytest.mark.parametrize("command", PAGES)
def test_each_option_has_its_field_or_its_line_in_the_manual(client, command):
    manual = (Path(__file__).parents[2] / "docs/web.md").read_text(encoding="utf-8")
    left_out = set(re.findall(r"--[a-z-]+", manual.split("## Only on the command line")[1].split("\n## ")[0]))
    markup = "".join(client.get(f"/{page}").text for page in PAGES[command].split())
    options = get_command(_application(command)).commands[command].params
    for flag in {each.opts[0] for each in options if each.opts[0].startswith("--")} - OTHERWISE:
        assert f'name="{FIELDS.get(flag, flag[2:].replace("-", "_"))}"' in markup or flag in left_out, flag


@pytest.mark.parametrize("lang", ["en", "de"])
def test_no_text_of_the_page_names_a_command_or_a_flag(lang):
    instead = texts(lang)["web_instead"]
    own = {
        f"{section}.{name}": text for section, names in texts(lang).items() for name, text in names.items()
    }
    assert instead.keys() <= {key.replace(".", "_") for key in own}
    shown = {key: str(instead.get(key.replace(".", "_"), text)) for key, text in own.items()}
    named = [key for key, text in shown.items() if COMMAND.search(without_flags(text))]
    assert named and [key for key in named if not NOT_ON_THE_PAGE.match(key)] == []


def test_a_message_within_another_is_reworded_too():
    error = TablegenError("report.list", items=[Message("finding.regenerate")])
    assert "tablegen generate" in error.text("de")
    assert on_web_page(error, "de") == "Die Werte durch die unter „Erzeugen“ ersetzen."


def test_warnings_fail_the_verdict_and_the_reports_on_request(client, tmp_path):
    too_low = write_text(tmp_path / "sheet.txt", {(120, 150): PLANTED[120, 150]})
    for fields, verdict, failures in (
        ({}, "Passed with warnings", False),
        ({"fail_on": "warning"}, "Failed", True),
    ):
        token, markup = checked(client, too_low, **fields)
        assert f'data-verdict="{verdict}"' in markup
        assert verdict in client.get(f"/results/{token}/sheet.report.html").text
        assert ("<failure" in client.get(f"/results/{token}/junit.xml").text) == failures


def test_the_list_comes_as_one_archive_whose_index_names_what_was_not_checked(client, tmp_path):
    faulty, _ = checked(client, write_pdf(tmp_path / "sheet.pdf"))
    clean, _ = checked(client, write_pdf(tmp_path / "clean.pdf", planted={}), "sheet.pdf")
    fields = {"token": [clean, faulty], "name": "empty.pdf", "problem": "<b>Empty</b>"}
    archive = ZipFile(io.BytesIO(client.get(client.post("/reports", data=fields).json["address"]).data))
    index = archive.read("index.html").decode()
    assert index.index("&lt;b&gt;Empty") < index.index('href="2-sheet/') < index.index('href="1-sheet/')
    links = set(re.findall(r'href="(\d[^"]+)"', index))
    assert len(links) == 6 and links < set(archive.namelist())
    documents = json.loads(archive.read("findings.json"))["documents"]
    wrong = [
        [cell["printed"] for cell in each["cells"] if cell["status"] != "match"] for each in documents[:2]
    ]
    assert wrong == [[], [9.4, 2.3]] and documents[2]["file"] == "empty.pdf"


def test_an_encrypted_file_opens_with_its_token_and_not_with_the_servers_part(client, tmp_path):
    writer = PdfWriter(clone_from=write_pdf(tmp_path / "open.pdf"))
    writer.encrypt("Kennwört", algorithm="AES-256")
    writer.write(tmp_path / "sheet.pdf")
    token, _ = checked(client, tmp_path / "sheet.pdf", password="Kennwört")
    assert f"/results/{token}/sheet.pages.zip" in client.post("/accepted/apply", data={"token": token}).text
    copy = PdfReader(io.BytesIO(client.get(f"/results/{token}/sheet.annotated.pdf").data))
    assert copy.is_encrypted and copy.decrypt("Kennwört")
    pictures = ZipFile(io.BytesIO(client.get(f"/results/{token}/sheet.pages.zip").data))
    assert Image.open(pictures.open("sheet-page-1.png")).width > 600
    assert client.post("/verify", data={"file_token": token}).status_code == 200
    refusal = client.get(f"/results/{token[:32]}/sheet.annotated.pdf")
    assert refusal.headers["Tablegen-Error"] == "pages.password_needed"


def test_the_form_fills_whatever_a_schedule_leaves_out(client):
    token = client.post("/schedule", data={"file": (io.BytesIO(b"Position;Load\nA1;826\n"), "list.csv")}).text
    given = {"schedule": token, "product": "s65", "width": 160, "length": 370, "thickness": 15}
    # The S 65 datasheet's example: 826 of 828.8 kN, and 7.8 mm of shear are allowed.
    assert "0.997" in client.get("/schedule/answer", query_string=given).text
    assert "1.026" in client.get("/schedule/answer", query_string=given | {"shear": 8}).text
