"""Third-party PDFs. The expected rows are the model-labelled ones of ../shared/public-pdfs/expected.json."""

import json


def test_public_rows_are_read_exactly(shared, run):
    folder = shared / "public-pdfs"
    missed, total = [], 0
    for name, expected in json.loads((folder / "expected.json").read_text("utf-8")).items():
        status, out, _ = run("extract", folder / name, "--raw", "--json")
        tables = [table for table in json.loads(out)["tables"] if table["page"] == expected["page"]]
        rows = [row for table in tables for row in table["rows"]]
        assert status == 0
        total += len(expected["rows"])
        missed += [(name, row) for row in expected["rows"] if row not in rows]
    assert (total, missed) == (28, [])
