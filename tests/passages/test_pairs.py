"""The two-document check on invented pairs. pairs.py computes their tables, and each slip is made here."""

from datetime import date

import pytest
from lxml import html

import tablegen
from tablegen.export.reports.write import write_reports
from tests.passages.pairs import browser_pair, office_pair, typst_pair


def verified(pair):
    return tablegen.verify_file(pair[0], approval=pair[1], as_of=date(2026, 1, 1))


def rules(pair):
    return {finding.rule for finding in verified(pair).findings if finding.severity != "note"}


@pytest.mark.parametrize(
    ("slips", "wanted"),
    [
        ({}, set()),
        ({"bis 15 N": "bis 51 N"}, {"printed-headline"}),
        ({"10 und 20 mm": "10 und 25 mm"}, {"printed-thickness"}),
        ({"(350 dot t)": "(530 dot t)"}, {"printed-above-approval"}),
        ({'"9,5" "N': '"9,9" "N'}, {"printed-sum"}),
        ({"[8,7]": "[7,8]"}, {"transposed-digits"}),
    ],
)
def test_a_german_pair_from_typst(tmp_path, slips, wanted):
    assert rules(typst_pair(tmp_path, slips)) == wanted


def test_an_english_pair_from_a_browser(page, tmp_path):
    assert rules(browser_pair(page, tmp_path, {})) == set()
    assert "printed-formula" in rules(browser_pair(page, tmp_path, {"2 (S + 1)": "3 (S + 1)"}))


def test_converter_text_against_an_approval_from_libreoffice(libreoffice, tmp_path):
    assert rules(office_pair(libreoffice, tmp_path, {})) == set()


def test_a_draft_gives_the_approvals_values(tmp_path):
    tablegen.draft_product(typst_pair(tmp_path, {}), out=tmp_path / "draft.toml")
    # 160 × 160 × 10 has S = 4, so 6 √S + S = 16.
    bearing = tablegen.lookup(tmp_path / "draft.toml", width=160, length=160, thickness=10, basis="approval")
    assert (bearing.sigma_Rd, bearing.alpha) == pytest.approx((16, 350 * 10 / 160))


def test_the_report_begins_with_each_formula_beside_its_original(tmp_path):
    report = verified(typst_pair(tmp_path, {"[8,7]": "[7,8]"}))
    page = html.parse(write_reports([report], tmp_path / "out").documents[0].html)
    assert page.xpath("//h2/@id")[:2] == ["statements", "findings"]
    approval, datasheet = page.xpath("//table[@class='statements']")
    assert approval.xpath(".//tr[.//msqrt]//img/@alt")[0].startswith("The original: R_{⊥d} = cases(6 sqrt(S)")
    assert all(row.xpath(".//img") for table in (approval, datasheet) for row in table.xpath(".//tr[td]"))
