"""The README and docs/, run as a reader would run them.

In a `console` block, each line after `$` is a command, and the lines below it must be in its output, in
their order; `...` skips some. A `python` block is run. A block after a line that ends in `name.ext`: is
saved under that name. The commands of one page share a folder, which holds the examples and
the reference tables.
"""

import re
import shlex
import shutil

import pytest

from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:`([\w.-]+\.\w+)`:\n\n?)?^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
RUNNABLE = [page for page in PAGES if re.search("```(console|python)", page.read_text(encoding="utf-8"))]


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_commands_do_what_the_page_shows(page, run, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    shutil.copytree(ROOT / "docs/examples", tmp_path, dirs_exist_ok=True)
    shutil.copytree(ROOT / "reference_tables", tmp_path / "reference_tables")
    monkeypatch.chdir(tmp_path)
    for name, language, body in BLOCK.findall(text):
        if language == "console":
            for command, *shown in (part.splitlines() for part in re.split(r"^\$ ", body, flags=re.M)[1:]):
                check_command(run, command, shown)
        elif language == "python":
            exec(compile(body, page.name, "exec"), {})
        elif name:
            (tmp_path / name).write_text(body, encoding="utf-8")


def check_command(run, command, shown):
    program, *arguments = shlex.split(command, comments=True)
    status, out, err = run(*arguments)
    assert program == "tablegen"
    assert (status == 2) == "".join(shown).startswith("error:"), f"{command}\n{err}"
    rest = squeezed(out + err)
    for piece in filter(None, map(squeezed, re.split(r"\.\.\.|\n", "\n".join(shown)))):
        assert piece in rest, f"{command}\n{out}{err}"
        rest = rest[rest.index(piece) + len(piece) :]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
