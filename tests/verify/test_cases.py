"""The workbooks, pages and lists of ../shared/cases, which show one thing and store another."""

import csv

from tablegen import read_document

SIZE = ("thickness", "width", "length")


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def test_each_case_gets_what_it_wants(shared, run):
    folder = shared / "cases"
    cases = [case for case in rows(folder / "cases.csv") if case["file"].startswith(("xlsx", "html", "csv"))]
    assert len(cases) >= 12
    for case in cases:
        path = folder / case["file"]
        if case["want"] == "read":
            key = {
                (*(float(row[name]) for name in SIZE), float(row["printed"]))
                for row in rows(path.with_suffix(".key.csv"))
            }
            assert set(read_document(path).cells.select(*SIZE, "printed").rows()) == key, path.name
        else:
            assert (run("verify", path, "--product", "s65")[0] == 0) == (case["want"] == "pass"), path.name
