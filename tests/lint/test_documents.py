"""Whole files through the command. What is planted in the samples comes from their key files."""

import csv
import json

import pytest

from benchmarks.lint_recall import score_key
from tablegen.catalog.loader import shipped_ids
from tablegen.lint.linter import lint_file
from tablegen.read.reader import read_document
from tests.lint.tables import alarms, rows_of, write
from tests.lint.test_rules import SLAB

SIZE = ("quantity", "layout", "thickness", "width", "length")


def test_silent_on_the_clean_sample_and_on_public_documents(shared):
    for path in [shared / "samples/s65-ruled-clean.pdf", *sorted((shared / "public-pdfs").glob("*.pdf"))]:
        assert alarms(lint_file(path)) == [], path


@pytest.mark.parametrize("product", shipped_ids())
def test_silent_on_our_own_tables(run, tmp_path, product):
    assert run("generate", product, "--out", tmp_path, "--format", "html,csv", "--lang", "de")[0] == 0
    for path in tmp_path.iterdir():
        report = lint_file(path)
        assert report.findings == ()
        assert len(report.cells) >= report.document.cells["printed"].count()


@pytest.mark.parametrize(
    "name", ["s65-ruled.pdf", "s65-unruled-de.pdf", "s65-workbook.xlsx", "core-sideways-bold.pdf"]
)
def test_finds_the_planted_stresses_and_blames_nothing_else(shared, name):
    path = shared / "samples" / name
    with path.with_suffix(".key.csv").open(encoding="utf-8") as file:
        keys = [row for row in csv.DictReader(file) if row["wrong"] == "1"]
    planted = {
        (*(row[n] for n in SIZE[:2]), *(float(row[n]) if row[n] else None for n in SIZE[2:])) for row in keys
    }
    report = lint_file(path)
    suspects = report.cells.filter(status="suspect").select("table", "row", "column")
    found = set(report.document.cells.join(suspects, on=suspects.columns).select(SIZE).rows())
    assert len(found) == len(suspects)
    assert found <= planted
    # The one exception is 0.1 too high, in a row that has no mirror image.
    assert len({size for size in planted - found if size[0] == "sigma_Rd"}) <= 1


def test_the_moved_run_of_the_published_datasheet_is_one_finding(shared):
    """domain.md: t = 15, width 70, lengths 110 to 350; up to 4.7 % too high."""
    report = lint_file(shared / "sources/s65-datasheet.txt")
    (finding,) = (finding for finding in report.findings if finding.severity == "error")
    assert finding.place.text().endswith("row “70”, columns “110” to “350”")
    assert finding.percent == pytest.approx(4.7, abs=0.05)
    assert report.statuses["unread"] == 11


def test_a_reference_table_gives_the_findings_of_its_source(shared, tmp_path):
    from tablegen.read.reference import dump

    source = shared / "samples/core-sideways-bold.pdf"
    reference = tmp_path / "core.csv"
    reference.write_text(dump(read_document(source)), encoding="utf-8")
    assert alarms(lint_file(reference)) == alarms(lint_file(source)) != []


def test_json_reports_and_exit_status(run, tmp_path):
    slab = rows_of(SLAB)
    assert run("lint", write(tmp_path / "right.csv", slab))[0] == 0
    slab[1][7] = "385"
    status, out, _ = run("lint", write(tmp_path / "slab.csv", slab), "--json", "--out", tmp_path / "reports")
    (finding,) = json.loads(out)["documents"][0]["findings"]
    assert (status, finding["rule"], finding["severity"]) == (1, "trend-break", "error")
    assert {"page": 1, "row": 1, "column": 7, "text": "385"}.items() <= finding["cells"][0].items()
    assert "breaks the trend" in (tmp_path / "reports/slab.report.html").read_text(encoding="utf-8")
    assert "Zeile „120“, Spalte „6.0“" in run("lint", tmp_path / "slab.csv", "--lang", "de")[1]


def test_every_verdict_gives_the_share_examined(run, tmp_path):
    path = write(tmp_path / "slab.csv", rows_of(SLAB), rows_of("Type | Weight\nLight | 12\nHeavy | 31"))
    said = "examined 28 of the 30 numbers in tables (93 %)"
    assert said in " ".join(run("lint", path, "--out", tmp_path)[1].split())
    assert said in (tmp_path / "slab.report.html").read_text(encoding="utf-8")
    assert json.loads(run("lint", path, "--json")[1])["documents"][0]["share"] == {
        "examined": 28,
        "numbers": 30,
    }


def test_a_file_in_which_nothing_was_examined_says_so(run, tmp_path):
    path = write(tmp_path / "list.csv", rows_of("Type | Weight\nLight | 12\nHeavy | 31"))
    assert "NOTHING EXAMINED" in run("lint", path, "--out", tmp_path)[1]
    page = (tmp_path / "list.report.html").read_text(encoding="utf-8")
    assert "Nothing examined" in page
    assert "Nothing suspicious" not in page


@pytest.mark.parametrize("name", ["boise-stringer.pdf", "fag-gen-c.pdf", "floor-truss.pdf"])
def test_the_keyed_pages_of_real_catalogues(shared, name):
    """The short ones. benchmarks/lint_recall.py has all twelve."""
    key = json.loads((shared / "real-tables/key.json").read_text(encoding="utf-8"))[name]
    tally = score_key(read_document(shared / "real-tables" / name, prose=False), key)
    assert (tally["false"], tally["errors found"], tally["plants found"]) == (0, len(key["errors"]), 3)


def test_a_file_without_a_table_is_not_a_pass(run, tmp_path):
    path = tmp_path / "letter.txt"
    path.write_text("Dear colleague,\nthe tables follow tomorrow.\n", encoding="utf-8")
    status, _, err = run("lint", path)
    assert status == 2
    assert "no table was found" in err


def test_the_documents_own_law_clears_a_kink_and_accuses_a_misprint(run, tmp_path):
    (product := tmp_path / "pad.toml").write_text(
        'format = 1\nid = "pad"\nname = "Pad"\nthicknesses = [10, 15, 20]\n'
        'datasheet.sigma_Rd = { formula = "4.9 * S", cap = 20, source = "d" }\n'
        'datasheet.limits = [{ condition = "a >= 5 * t", source = "d" }]\n'
        "tables.strip.widths = { from = 60, to = 200, step = 20 }\n",
        encoding="utf-8",
    )
    run("generate", product, "--format", "html", "--out", tmp_path)
    page = tmp_path / "pad.html"
    assert alarms(lint_file(page)) == []
    # 4.9 · 120 / (2 · 20) · 120 = 1764
    page.write_text(page.read_text(encoding="utf-8").replace(">1764<", ">2146<"), encoding="utf-8")
    assert alarms(lint_file(page)) == [("off-law", "2146")]
