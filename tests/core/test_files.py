import pickle
from pathlib import Path

import pytest

from tablegen.errors import OutputError, ReadError
from tablegen.files import decode, read_bytes, write_atomic


def test_an_input_is_never_overwritten_under_any_name(tmp_path):
    source = write_atomic(tmp_path / "in.csv", "data")
    with pytest.raises(OutputError, match="is an input"):
        write_atomic(tmp_path / ".." / tmp_path.name / "in.csv", "other", [source])
    assert source.read_bytes() == b"data"


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    target = write_atomic(tmp_path / "out.xlsx", "old")

    def locked(*_):
        raise PermissionError

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(OutputError, match="Close it"):
        write_atomic(target, "new")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("out.xlsx", b"old")]


def test_a_file_over_the_limit_is_refused_and_the_error_crosses_processes(tmp_path):
    with pytest.raises(ReadError) as refusal:
        read_bytes(write_atomic(tmp_path / "big", bytes(1_000_001)), limit=1_000_000)
    assert "limit of 1 MB" in str(pickle.loads(pickle.dumps(refusal.value)))


def test_a_stray_byte_is_marked_and_garbles_nothing_else():
    assert decode("Länge;Größe;1".encode() + b"\xa05", Path("a.csv")) == "Länge;Größe;1\ufffd5"
    assert decode("Länge;Maß‰".encode("cp1252"), Path("a.csv")) == "Länge;Maß‰"


@pytest.mark.parametrize("locked", ["s65.csv", "s65.json", "core.json"])
def test_a_locked_output_leaves_every_file_as_it_was(run, tmp_path, monkeypatch, locked):
    before = dict.fromkeys(["s65.csv", "s65.json", "core.json"], b"old")
    for name, content in before.items():
        (tmp_path / name).write_bytes(content)
    replace = Path.replace

    def as_on_windows(source, target):
        if target.name == locked:
            raise PermissionError
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    status, _, error = run("generate", "s65", "core", "--format", "csv,json", "--out", tmp_path)
    assert (status, locked in error) == (2, True)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before
