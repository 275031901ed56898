import json
import os

import pytest

from tablegen.findings.batch import check_files
from tablegen.findings.report import Failure
from tablegen.verify.verifier import verify_file
from tests.verify.sheet import correct, write


@pytest.mark.parametrize(
    ("printed", "statuses"),
    [(5.0, (0, 0, 0)), (4.8, (0, 1, 0)), (5.2, (1, 1, 0))],
    ids=["right", "low", "high"],
)
def test_exit_status(tmp_path, run, printed, statuses):
    sheet = write(tmp_path / "a.csv", correct() | {(30, 150, 150): printed})
    for fail_on, status in zip(("error", "warning", "never"), statuses, strict=True):
        assert run("verify", sheet, "--as-of", "2025-01-01", "--fail-on", fail_on)[0] == status


def test_a_file_without_a_table_is_never_a_pass(tmp_path, run):
    (tmp_path / "letter.txt").write_text("Compact Bearing S 65 is very good.", encoding="utf-8")
    status, out, err = run("verify", tmp_path / "letter.txt", "--fail-on", "never")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "letter.txt" in err


def test_an_empty_folder_is_never_a_pass(tmp_path, run):
    status, _, err = run("verify", tmp_path)
    assert (status, "holds no datasheet" in err) == (2, True)


def test_an_unknown_product_points_to_lint_and_fit(tmp_path, run):
    status, _, err = run("verify", write(tmp_path / "a.csv", correct(), "Pad"))
    assert status == 2
    assert all(hint in err for hint in ("--product", "tablegen lint", "tablegen fit"))


def test_a_bad_file_does_not_stop_a_folder(tmp_path, run):
    (tmp_path / "more").mkdir()
    for number in range(4):
        write(tmp_path / f"more/{number}.CSV", correct() | {(30, 150, 150): 5 + number})
    (tmp_path / "broken.pdf").write_bytes(b"%PDF-1.7 cut short")
    (tmp_path / "~$open.xlsx").write_bytes(b"lock")
    for _ in range(2):  # the reports of the first run are not inputs of the second
        status, out, err = run("verify", tmp_path, "--json", "--out", tmp_path / "reports")
        broken, *others = json.loads(out)["documents"]
        assert (status, broken["passed"], "broken.pdf" in err) == (2, False, True)
        assert [each["summary"]["above"] for each in others] == [0, 1, 1, 1]


def dies_on_one(path):
    if path.stem == "2":
        os._exit(1)
    return verify_file(path)


def test_a_worker_that_dies_loses_only_its_file(tmp_path):
    paths = [write(tmp_path / f"{number}.csv", correct([30])) for number in range(4)]
    results = check_files(paths, dies_on_one, workers=2)
    assert [isinstance(result, Failure) for result in results] == [False, False, True, False]


def test_an_error_under_json_is_json(tmp_path, run):
    status, out, _ = run("verify", tmp_path, "--json", "--as-of", "soon", "--lang", "de")
    assert (status, "kein Datum" in json.loads(out)["error"]) == (2, True)


@pytest.mark.parametrize("complete", [[], ["--complete"]])
def test_the_verdict_says_how_much_it_covers(run, tmp_path, complete):
    # The published datasheet has 1,725 cells. Its t = 30 grid has the widths 150 and 160, and not 155.
    path = write(tmp_path / "part.csv", correct([30], [150, 155, 160], [150, 175, 200, 225]))
    status, out, _ = run("verify", path, *complete)
    assert (
        "compared 8 of the 1725 cells that the product tabulates, and 4 others"
        in out.strip().splitlines()[-1]
    )
    (document,) = json.loads(run("verify", path, "--json", *complete)[1])["documents"]
    assert document["coverage"] == {"compared": 8, "tabulated": 1725, "further": 4}
    errors = [each["rule"] for each in document["findings"] if each["severity"] == "error"]
    assert (status, errors) == ((1, ["incomplete"]) if complete else (0, []))


@pytest.mark.parametrize("product", ["core", "pyramid", "cibatur"])
def test_a_generated_datasheet_is_complete_until_a_value_is_lost(run, tmp_path, product):
    run("generate", product, "--format", "csv", "--out", tmp_path)
    path = tmp_path / f"{product}.csv"
    assert run("verify", path, "--complete")[0] == 0
    path.write_text("\n".join(path.read_text(encoding="utf-8").splitlines()[:-1]), encoding="utf-8")
    assert (run("verify", path)[0], run("verify", path, "--complete")[0]) == (0, 1)
