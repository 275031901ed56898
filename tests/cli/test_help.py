import os
import re
import shlex
import subprocess
import sys

import pytest

from tablegen.cli import COMMANDS
from tablegen.wording import german_help

NAMES = [name for names in COMMANDS.values() for name in names]


def tablegen(*arguments, **environment):
    command = [sys.executable, "-m", "tablegen", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


def test_the_first_screen_lists_every_command(run):
    status, out, _ = run("--help")
    assert status == 0
    assert re.findall(r"^  ([a-z]+)  ", out, re.MULTILINE) == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_help_has_an_example_whose_flags_all_exist(run, monkeypatch, name):
    monkeypatch.setenv("COLUMNS", "50")
    status, out, _ = run(name, "-h")
    assert status == 0
    examples = re.findall(rf"^    tablegen {name}\b(.*(?:\n      --.*)*)", out, re.MULTILINE)
    offered = set(re.findall(r"^  (--[a-z-]+)", out, re.MULTILINE))
    assert examples
    assert {word for line in examples for word in shlex.split(line) if word.startswith("--")} <= offered
    assert "--lang" in offered


def test_a_misspelt_flag_is_status_2_with_a_suggestion(run):
    status, out, err = run("lookup", "s65", "--widht", "100")
    assert (status, out) == (2, "")
    assert "--width" in err


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("tablegen ver", ["verify"]),
        ("tablegen lookup c", ["cibatur", "core"]),
        ("tablegen verify --product s", ["s65"]),
        ("tablegen check --rot", ["--rotation", "--rotation-length"]),
        ("tablegen generate --basis a", ["approval"]),
    ],
)
def test_the_shell_completes_commands_flags_and_products(typed, offered):
    words = {"COMP_WORDS": typed, "COMP_CWORD": str(len(typed.split()) - 1)}
    assert tablegen(_TABLEGEN_COMPLETE="complete_bash", **words).stdout.decode().split() == offered


@pytest.mark.parametrize("encoding", ["ascii", "cp850", "cp1252"])
def test_a_console_without_our_signs_gets_them_spelled_out(encoding):
    size = ("s65", "--thickness", 15, "--length", 200, "--lang", "de")
    refused = tablegen("lookup", *size, "--width", 70, PYTHONIOENCODING=encoding)
    answered = tablegen("lookup", *size, "--width", 100, PYTHONIOENCODING=encoding)
    assert (refused.returncode, answered.returncode) == (1, 0)
    assert "t <= a / 5" in refused.stdout.decode(encoding)
    assert "sigma_Rd" in answered.stdout.decode(encoding)
    assert b"?" not in refused.stdout + answered.stdout
    assert tablegen("--help", PYTHONIOENCODING=encoding).returncode == 0


@pytest.mark.parametrize(
    "command",
    ["products", "products s65", "size s65 --load 500", "lookup s65 --width 90 --strip --thickness 10"],
)
def test_a_narrow_terminal_loses_nothing(run, monkeypatch, command):
    _, wide, _ = run(*command.split())
    monkeypatch.setattr("tablegen.cli.console.width", lambda: 39)
    _, narrow, _ = run(*command.split())
    # A path stays whole, so that it can be copied.
    assert all(len(line) <= 39 or len(line.split()) == 1 for line in narrow.splitlines())
    assert narrow.count("\n") > wide.count("\n")
    assert narrow.split() == wide.split()


def test_all_help_comes_in_german_and_no_translation_is_left_over(run, monkeypatch):
    german, asked = german_help(), set()

    class Watched(dict):
        def get(self, english, default):
            asked.add(english)
            return german.get(english, default)

    monkeypatch.setattr("tablegen.cli.help.german_help", Watched)
    for command in ([], *([name] for name in NAMES)):
        status, out, _ = run(*command, "--help", "--lang", "de")
        assert (status, out[:7], "Optionen:" in out) == (0, "Aufruf:", True)
    assert asked == set(german)


def test_the_language_may_stand_before_the_command_or_in_the_environment(run, monkeypatch):
    assert "Compactlager" in run("--lang", "de", "products")[1]
    monkeypatch.setenv("TABLEGEN_LANG", "de")
    assert run("lookup", "-h")[1].startswith("Aufruf:")
    assert run("lookup", "-h", "--lang=en")[1].startswith("Usage:")


@pytest.mark.parametrize(
    ("typed", "german"),
    [
        ("lookup", "Die Angabe „PRODUCT“ fehlt."),
        ("generate", "Die Option „--out“ fehlt."),
        ("lookup s65 --widt 3", "Die Option --widt gibt es nicht. Ähnlich sind: "),
        ("lookup s65 -x", "Die Option -x gibt es nicht."),
        ("lookup s65 --width", "Hinter „--width“ fehlt der Wert."),
        ("audit mein lager.toml", "Überzählige Angabe: lager.toml."),
        ("verify x --json=1", "Die Option „--json“ nimmt keinen Wert an."),
        ("verify x --fail-on nie", "„--fail-on“: „nie“ gibt es nicht. Möglich sind „error“, „warning“"),
        ("serve --port acht", "„acht“ ist keine ganze Zahl."),
        ("serve --port 99999", "99999 liegt nicht zwischen 0 und 65535."),
        ("verfy", "Den Befehl „verfy“ gibt es nicht. Meinten Sie „verify“?"),
        ("xyz", "Den Befehl „xyz“ gibt es nicht."),
    ],
)
def test_a_mistyped_command_line_is_explained_in_the_language_asked_for(run, typed, german):
    status, out, err = run("--lang", "de", *typed.split())
    assert (status, out) == (2, "") and german in err and "Error" not in err and "Usage" not in err
    status, out, err = run(*typed.split())
    assert (status, out) == (2, "") and "Error: " in err
