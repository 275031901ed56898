"""The five published texts against the shipped products, and the pairs against their keys."""

import json
import random
from datetime import date
from itertools import product as combinations

import pytest

from tablegen import TablegenError, draft_product, load_product, lookup, verify_file
from tablegen.catalog.rules import Size, rules_for
from tests.statements import slips
from tests.statements.conftest import message, rules

IN_FORCE = date(2022, 1, 1)


@pytest.mark.parametrize("name", slips.LINES)
def test_the_published_texts_give_only_notes(shared, name):
    found = slips.findings(shared / "sources" / f"{name}.txt")
    assert {each.severity for each in found} <= {"note"}
    # The converter lost the minus sign of h_e = h_p − 2·d_r.
    unclear = [each.line for each in found if each.rule == "printed-not-understood"]
    assert unclear == ([303] if name == "core-datasheet" else [])


def test_one_changed_number_is_found_at_its_line(shared, tmp_path):
    chance, every = random.Random(1), list(slips.all_slips(shared / "sources"))
    drawn = chance.sample(every, 120)
    missed = list(slips.unnoticed(drawn, shared / "sources", tmp_path, chance))
    assert len(missed) <= 0.05 * len(drawn), missed


@pytest.mark.parametrize(
    ("printed", "changed", "rule", "severity", "line"),
    [
        (r"4 \cdot S \leq 14", r"5 \cdot S \leq 14", "printed-formula", "error", 18),
        (r"4 \cdot S \leq 14", r"3 \cdot S \leq 14", "printed-formula", "warning", 18),
        (r"1,5 \cdot F_d \cdot t / b", r"1,2 \cdot F_d \cdot t / b", "printed-formula", "error", 18),
        ("{R,d} = 14 ", "{R,d} = 24 ", "printed-headline", "error", 9),
        ("828,8", "882,8", "printed-sum", "error", 310),
        ("828,8", "818,8", "printed-sum", "warning", 310),
        ("= 32,9", "= 23,9", "printed-sum", "error", 326),
        ("Thicknesses: 20 and 25mm", "Thicknesses: 20 and 35mm", "printed-thickness", "error", 141),
    ],
)
def test_unsafe_is_an_error_and_the_message_quotes_the_print(
    shared, write, printed, changed, rule, severity, line
):
    text = (shared / "sources" / "s65-datasheet.txt").read_text(encoding="utf-8")
    (finding,) = slips.findings(write("s65-datasheet.txt", text.replace(printed, changed, 1)))
    assert (finding.rule, finding.severity, finding.line) == (rule, severity, line)
    number = next(new for old, new in zip(printed.split(), changed.split(), strict=True) if old != new)
    assert number in finding.sentences[0].text()


def test_another_spelling_is_no_finding(shared, write):
    text = (shared / "sources" / "s65-datasheet.txt").read_text(encoding="utf-8")
    text = text.replace(r"4 \cdot S \leq 14", r"\min(14; 2ab/(t(a+b)))").replace(r"4 \cdot \sqrt{2}", "5,66")
    assert slips.findings(write("s65-datasheet.txt", text)) == ()


def test_an_erratum_does_not_hide_a_second_slip_in_its_formula(shared, write):
    text = (shared / "sources" / "s65-approval.txt").read_text(encoding="utf-8")
    found = slips.findings(write("s65-approval.txt", text.replace(r"{450 \cdot t}", r"{540 \cdot t}")))
    assert {each.rule for each in found if each.line == 260} == {"printed-formula", "printed-erratum"}


def test_a_product_file_against_its_approval(shared, write, run):
    approval, text = shared / "sources" / "s65-approval.txt", load_product("s65").content.decode()
    assert verify_file(approval, as_of=IN_FORCE).passed
    for right, wrong in ("S^1.16", "S^1.61"), ("t <= a / 5", "t <= a / 4"), ("2026-05-21", "2026-05-12"):
        text = text.replace(right, wrong)
    product = write("p.toml", text.replace("[10, 15, 20, 25, 30]", "[10, 15, 20, 25, 30, 35]"))
    status, out, _ = run("verify", approval, "--product", product, "--json")
    statements = json.loads(out)["documents"][0]["statements"]
    differing = [(each["kind"], each["line"]) for each in statements if each["status"] == "differing"]
    assert (status, differing) == (1, [("date", 25), ("limit", 75), ("formula", 223)])
    assert "35 mm" in [each["reading"] for each in statements if each["status"] == "not-found"]
    assert "not found  Thicknesses: 35 mm" in run("verify", approval, "--product", product)[1]


def design_values(rules, size):
    if rules.breaches(size):
        return None
    stress = rules.evaluate("sigma_Rd", rules.variables(size))
    rotation = rules.evaluate("alpha", {"a": size.width, "t": size.thickness})
    return round(stress.value, 9), round(rotation.value, 9)


@pytest.mark.parametrize("name", ["s65", "pyramid", "cibatur"])
def test_a_draft_gives_the_shipped_values_and_limits(shared, tmp_path, name):
    draft = draft_product(shared / "sources" / f"{name}-approval.txt", tmp_path / "draft.toml")
    drafted, shipped = load_product(draft.path), load_product(name)
    assert draft.complete
    assert (drafted.thicknesses, drafted.variant_ids) == (shipped.thicknesses, shipped.variant_ids)
    assert (drafted.approval.number, drafted.approval.valid_until) == (
        shipped.approval.number,
        shipped.approval.valid_until,
    )
    sides, outcomes = [*range(45, 135, 5), 69, 99, 128, 149, 150, 300, 301, 450, 751, 900, 901], set()
    for variant in shipped.variant_ids:
        ours, theirs = (rules_for(each, "approval", variant) for each in (drafted, shipped))
        counts = (3, 4, 15, 16, 25, 26) if name == "cibatur" else (None,)
        for t, a, b, n in combinations(theirs.thicknesses, sides, sides[::3], counts):
            expected = design_values(theirs, size := Size("rectangle", t, a, b, n))
            assert design_values(ours, size) == expected
            outcomes.add(expected is None)
    assert outcomes == {True, False}
    # That the third variant is for two layers is said only in words.
    assert ("offset manner" in draft.text) == (name == "cibatur")


@pytest.mark.parametrize("name", ["k50", "p20"])
def test_the_pairs_give_their_keys(shared, tmp_path, name):
    folder = shared / "pairs"
    key = json.loads((folder / f"{name}.key.json").read_text(encoding="utf-8"))
    report = verify_file(
        folder / f"{name}-datasheet.pdf", approval=folder / f"{name}-approval.pdf", as_of=date(2025, 1, 1)
    )
    rows = report.cells.with_row_index("at").filter(quantity="sigma_Rd").to_dicts()
    flagged = {
        rule: {at for each in report.findings if each.rule == rule for at in each.cells}
        for rule in rules(report)
    }
    found = [
        {name: row[name] for name in ("thickness", "width", "length", "printed")}
        | {"wrong": row["status"] != "match", "outside": row["at"] in flagged.get("outside-approval", ())}
        | {"above_approval": row["at"] in flagged.get("above-approval", ())}
        for row in rows
    ]
    assert found == key["cells"]
    (printed,) = (each for each in report.findings if each.rule.startswith("printed-"))
    assert printed.box and key["statements"][0] in message(report, printed.rule)
    draft = draft_product(folder / f"{name}-approval.pdf", tmp_path / "draft.toml")
    for point in key["approval"]:
        result = lookup(draft.path, **{name: point[name] for name in ("width", "length", "thickness")})
        values = (result.sigma_Rd, result.alpha) if result.permitted else (None, None)
        assert values == pytest.approx((point["sigma_Rd"], point["alpha"]))


@pytest.mark.parametrize("name", ["spit-hsbr", "ses-seco"])
def test_a_catalogue_of_another_product_is_not_taken_for_an_approval(shared, name):
    with pytest.raises(TablegenError, match=name):
        verify_file(shared / "real-tables" / f"{name}.pdf", "s65")
