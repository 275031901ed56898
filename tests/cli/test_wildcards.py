"""The shells of Windows pass *.pdf on as it was typed."""

import json

from tests.verify.sheet import correct, write


def test_patterns_in_file_arguments_are_expanded(run, tmp_path, monkeypatch):
    folder = tmp_path / "sheets [2026]"
    folder.mkdir()
    for name in ("b.csv", "a.csv", "~$a.csv", "c.txt"):
        write(folder / name, correct([10]))
    monkeypatch.chdir(tmp_path)
    status, out, _ = run("verify", "sheets [2026]/*.csv", "--json")
    assert (status, [each["file"][-5:] for each in json.loads(out)["documents"]]) == (0, ["a.csv", "b.csv"])
    assert run("extract", "sheets [2026]/b*")[0] == 0


def test_a_pattern_that_fits_nothing_is_no_pass(run, tmp_path):
    status, _, error = run("verify", tmp_path / "*.pdf")
    assert (status, "*.pdf" in error) == (2, True)
