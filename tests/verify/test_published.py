"""The published datasheets and the look-alike samples. Right answers: domain.md and each sample's key."""

import csv
import json
from collections import Counter

import pytest

from tablegen.files import shipped


@pytest.fixture(params=["reference table", "text"])
def published(request, run):
    def verified(name):
        path = shipped("reference_tables") / f"{name}.csv"
        if request.param == "text":
            path = request.getfixturevalue("shared") / f"sources/{name}-datasheet.txt"
        status, out, _ = run("verify", path, "--json", "--as-of", "2026-12-01")
        (document,) = json.loads(out)["documents"]
        assert (status, document["product"]) == (1, name)
        return document

    return verified


def sizes(cells, status=None):
    return [
        (c["thickness"], c["width"], c["length"]) for c in cells if status is None or c["status"] == status
    ]


def test_s65(published):
    document = published("s65")
    cells, findings = document["cells"], document["findings"]
    assert Counter((c["layout"], c["quantity"]) for c in cells) == {
        ("grid", "sigma_Rd"): 1429,
        ("grid", "alpha"): 86,
        ("strip", "F_Rd"): 105,
        ("strip", "alpha"): 105,
    }
    moved = [(15, 70, length) for length in (110, 120, 130, 140, 150, 175, 200, 225, 250, 275, 300, 350)]
    assert (sizes(cells, "above"), sizes(cells, "below")) == (moved, [])
    cut = [(t, width, length) for t, width in ((15, 70), (20, 100), (25, 125)) for length in (400, 450, 500)]
    assert sizes(cells, "unread") == [(10, 50, 450), (10, 50, 500), *cut]

    assert Counter(finding["rule"] for finding in findings) == {
        "shifted-run": 1,
        "outside-approval": 3,
        "unread": 4,
        "strip-conflict": 1,
        "approval-expired": 1,
    }
    run = findings[0]
    assert (sizes(run["cells"]), run["line"], "converter" in run["caveat"]) == (moved, 110, True)
    assert run["message"].startswith(
        "12 values each belong one column to the right: 5.7 is missing at 110 mm. "
        "All are too high, by up to 4.7 % (150 mm: printed 6.7, formula 6.4)."
    )
    outside = {len(f["cells"]): f["message"] for f in findings if f["rule"] == "outside-approval"}
    assert outside.keys() == {24, 19, 3}
    assert "2 also break S ≥ 1.25" in outside[19]


def test_core(published):
    cells = published("core")["cells"]
    assert Counter(cell["status"] for cell in cells) == {"match": 671, "above": 1}
    assert sum(cell["state"] == "number" for cell in cells) == 327
    (blank,) = (cell for cell in cells if cell["status"] == "above")
    assert (*sizes([blank]), blank["printed"], blank["expected"]) == ((20, 160, 225), 63, 62.0)


@pytest.mark.parametrize("name", ["s65", "core"])
def test_the_reference_tables_are_what_extract_writes(shared, run, tmp_path, name):
    assert run("extract", shared / f"sources/{name}-datasheet.txt", "--out", tmp_path / "again.csv")[0] == 0
    again, kept = (
        path.read_text("utf-8")
        for path in (tmp_path / "again.csv", shipped("reference_tables") / f"{name}.csv")
    )
    assert again == kept


def against_key(run, path):
    """Each cell's (printed, flagged) from the verifier and from the key."""
    (document,) = json.loads(run("verify", path, "--json")[1])["documents"]
    which = ("thickness", "width", "length")
    ours = {
        (c["quantity"], c["layout"], *(c[name] for name in which)): (
            c["printed"],
            c["status"] in {"above", "below"},
        )
        for c in document["cells"]
        if c["status"] != "unread"
    }
    with path.with_suffix(".key.csv").open(encoding="utf-8") as file:
        rows = [
            {
                name: text if name in {"quantity", "layout"} else float(text) if text else None
                for name, text in row.items()
            }
            for row in csv.DictReader(file)
        ]
    key = {
        (r["quantity"], r["layout"], *(r[name] for name in which)): (r["printed"], bool(r["wrong"]))
        for r in rows
    }
    assert len(document["cells"]) == len(key)
    assert "not-understood" not in {finding["rule"] for finding in document["findings"]}
    return ours, key


@pytest.mark.parametrize(
    "name",
    [
        "s65-ruled.pdf",
        "s65-ruled-clean.pdf",
        "s65-unruled-de.pdf",
        "s65-workbook.xlsx",
        "core-sideways-bold.pdf",
    ],
)
def test_a_sample_matches_its_key(shared, run, name):
    ours, key = against_key(run, shared / "samples" / name)
    assert ours == key


def test_the_scan_is_read_right_or_not_at_all(shared, ocr, run):
    ours, key = against_key(run, shared / "samples/s65-scan.pdf")
    assert ours.items() <= key.items()
    assert len(ours) >= 0.98 * len(key)
