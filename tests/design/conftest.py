"""Products that are not shipped, to show that nothing depends on those that are."""

import json

import pytest

# Calenberg S 70 in its DIN 4141-3 edition: a stress, a rotation, and no allowances or limits.
PLAIN = """
format = 1
id = "plain"
name = "Plain <b>#panic()</b> pad"
thicknesses = [10]

[datasheet.sigma_Rd]
formula = "(S^2 + S + 1) / 0.85"
cap = 15
source = "datasheet"

[datasheet.alpha]
formula = "200 * t / a"
source = "datasheet"

[[tables.grid]]
widths = [50, 100, 200]
lengths = [100, 200]
"""


@pytest.fixture
def plain(tmp_path):
    path = tmp_path / "plain.toml"
    path.write_text(PLAIN, encoding="utf-8")
    return path


@pytest.fixture
def run_json(run):
    """Run a command, given as one text and then any paths, with --json."""

    def command(text, *more):
        status, out, _ = run(*text.split(), *more, "--json")
        return status, json.loads(out)

    return command


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (path := tmp_path / "list.csv").write_bytes(text.encode(encoding))
        return path

    return save
