"""What is doubtful about a product file is said by every command that uses it."""

import json

import pytest

from tablegen.catalog.loader import SHIPPED

PAD = ("--width", "150", "--length", "200", "--thickness", "10")
PLATE = "--plate-height 320 --plate-width 130 --thickness 10 --bolts 4 --hole 21 --bolt-spacing 210"
COMMANDS = {
    "products": ("products", "pad.toml"),
    "generate": ("generate", "pad.toml", "--format", "csv", "--out", "out"),
    "verify": ("verify", "core.csv", "--product", "pad.toml"),
    "audit": ("audit", "pad.toml"),
    "lookup": ("lookup", "pad.toml", *PAD),
    "check": ("check", "pad.toml", *PAD, "--load", "100"),
    "schedule": ("check", "pad.toml", "--schedule", "schedule.csv"),
    "size": ("size", "pad.toml", "--load", "100"),
    "endplate": (
        "endplate",
        "--product",
        "pad.toml",
        *PLATE.split(),
        "--moment",
        "30",
        "--axial",
        "-20",
        "--preload",
        "80",
    ),
}


@pytest.mark.parametrize("name", COMMANDS)
def test_a_slipped_bracket_and_an_unconfirmed_transcription(name, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (
        (SHIPPED / "core.toml")
        .read_text(encoding="utf-8")
        .replace('id = "core"', 'id = "pad"\nunconfirmed = true')
    )
    slip = '[datasheet.S_rectangle]\nformula = "a * b / 2 * t * (a + b)"\nsource = "x"\n'
    (tmp_path / "pad.toml").write_text(text + slip, encoding="utf-8")
    (tmp_path / "schedule.csv").write_text(
        "position,width,length,thickness,load\n1,150,200,10,100\n", "utf-8"
    )
    run("generate", "core", "--format", "csv", "--out", ".")
    _, out, err = run(*COMMANDS[name])
    as_json = json.dumps(json.loads(run(*COMMANDS[name], "--json")[1]), ensure_ascii=False)
    for said in (out + err, as_json):
        assert "loaded area over free area" in said
        assert "unconfirmed transcription" in said
