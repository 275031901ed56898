"""A mistake gives one message and status 2, and writes nothing."""

import pytest

from tests.datasheet.products import FILES, HEAD

OWN = HEAD + FILES["one-row"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "own.toml": OWN,
        "twin.toml": OWN.replace('"own"', '"OWN"'),
        "example.toml": f"{OWN}[example]\nthickness = 12\nwidth = 100\nlength = 100\nload = 50\n",
        "text.png": "no picture",
        "text.svg": "<svg",
        "typst/datasheet.typ": "#unknown()",
        "jinja/datasheet.html": "{% if %}",
        "misnamed/mine.typ": "Hello",
        "sums/datasheet.html": "{{ view.content.title + 1 }}",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("s66", "s66"),
        ("own.toml --format csv,docx", "“docx” is not a format"),
        ("own.toml --basis approval", "approval"),
        ("own.toml --thicknesses 12", "12"),
        ("own.toml --widths 1.200", "--widths"),
        ("own.toml --widths 1:300:1 --lengths 1:300:1", "90000 cells"),
        ("own.toml --lengths 1:17000:1 --format xlsx", "room for 16320 columns"),
        ("own.toml --colour teal", "“teal” is not a colour"),
        ("own.toml --manufacturer=", "name is empty"),
        ("own.toml --logo none.png", "none.png"),
        ("own.toml --logo text.png", "text.png: the logo"),
        ("own.toml --logo text.svg", "text.svg: the logo"),
        ("own.toml --templates none", "no such folder"),
        ("own.toml --templates misnamed", "datasheet.typ"),
        ("own.toml --templates typst", "unknown"),
        ("own.toml --templates jinja", "datasheet.html"),
        ("own.toml --templates sums", "sums"),
        ("own.toml twin.toml", "one would overwrite the other"),
        ("example.toml", "example"),
    ],
)
def test_a_mistake_is_named(arguments, said, run, folder):
    status, out, err = run("generate", *arguments.split(), "--out", "out")
    assert (status, out) == (2, "")
    assert said in " ".join(err.split())
    assert "Traceback" not in err
    assert not (folder / "out").exists()


def test_a_file_in_the_place_of_the_folder_is_kept(run, folder):
    status, _, err = run("generate", "own.toml", "--format", "csv", "--out", "twin.toml")
    assert status == 2
    assert "twin.toml" in err
    assert "OWN" in (folder / "twin.toml").read_text(encoding="utf-8")


def test_products_without_the_basis_are_skipped_only_when_none_is_named(run, folder):
    status, out, _ = run("generate", "--basis", "approval", "--format", "json", "--out", "out")
    assert status == 0
    assert "Skipped: core" in out
    assert sorted(path.stem for path in (folder / "out").iterdir()) == ["cibatur", "pyramid", "s65"]
