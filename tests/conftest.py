"""What tests need from outside: each skips with its reason when it is missing, and fails instead in CI."""

import importlib.util
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def require(found, what):
    if found:
        return found
    if os.environ.get("CI") == "true":
        pytest.fail(f"{what} is missing, and CI must have it")
    return pytest.skip(f"{what} is missing")


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    require((folder / "sources").is_dir(), "the folder ../shared")
    return folder


@pytest.fixture(scope="session")
def libreoffice():
    return require(shutil.which("soffice") or shutil.which("libreoffice"), "LibreOffice")


@pytest.fixture(scope="session")
def ocr():
    require(importlib.util.find_spec("rapidocr"), "the ocr extra")


@pytest.fixture(scope="session")
def browser():
    path = require(shutil.which("chromium") or shutil.which("chromium-browser"), "Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    context = browser.new_context()
    yield context.new_page()
    context.close()


@pytest.fixture
def run(capsys):
    """Run a command in this process: `status, out, err = run("verify", path, "--json")`."""
    from tablegen.cli import run as run_command

    def command(*arguments):
        capsys.readouterr()
        status = run_command([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return command
