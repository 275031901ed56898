"""Laws are those of published datasheets, or drawn at random; the tables are computed in tables.py."""

import csv
import json
import math
import random
import tomllib
from decimal import ROUND_DOWN, Decimal

import pytest

from tablegen.audit.auditor import audit_product
from tablegen.catalog.loader import load_product
from tablegen.catalog.rules import Size, rules_for
from tablegen.export.fit.draft import draft_toml, write_draft
from tablegen.fit.fitter import fit_file
from tablegen.verify.verifier import verify_file
from tests.fit.tables import Sheet

THICKNESSES = (10, 15, 20)
STRIP = (None,)


def keys(cells):
    return set(cells.select("quantity", "thickness", "width", "length").rows())


def laws(fit):
    return [(p.law.formula.written, p.law.cap) if p.law else None for p in fit.parts]


def flagged(fit, folder):
    """The cells that `verify` finds wrong with the draft. No error may concern another that was read."""
    report = verify_file(fit.document.path, write_draft(fit, folder / "draft.toml"))
    wrong = keys(report.cells.filter(report.cells["status"].is_in(["above", "below"])))
    for finding in report.findings:
        if finding.severity == "error" and finding.rule != "unread":
            assert finding.cells and keys(report.cells[list(finding.cells)]) <= wrong, finding.rule
    return wrong


def linear():
    return Sheet().stress(lambda s, t: min(4 * s, 14), THICKNESSES)


def test_the_s65_text(shared, tmp_path):
    fit = fit_file(shared / "sources/s65-datasheet.txt")
    assert laws(fit) == [("4 * S", 14), ("450 * t / a", 40)] and fit.rounding == "half-up"
    moved = {("sigma_Rd", 15, 70, b) for b in (110, 120, 130, 140, 150, 175, 200, 225, 250, 275, 300, 350)}
    assert keys(fit.unexplained) == moved == flagged(fit, tmp_path)


def test_the_core_text(shared):
    fit = fit_file(shared / "sources/core-datasheet.txt")
    assert laws(fit) == [("16.2 * S^0.75", 42), ("34.2 * S^0.7", 63)]
    assert [part.thicknesses for part in fit.parts] == [(10, 15), (20,)]
    assert keys(fit.unexplained) == {("sigma_Rd", 20, 160, 225)}


def test_an_unknown_product(shared, tmp_path):
    with (shared / "samples/unknown-product.key.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["wrong"] == "1"]
    planted = {("sigma_Rd", *(float(row[name]) for name in ("thickness", "width", "length"))) for row in rows}
    assert flagged(fit_file(shared / "samples/unknown-product.pdf"), tmp_path) == planted


def test_sandwich_q_has_six_truncated_cells(shared, run, tmp_path):
    status, out, _ = run(
        "fit", shared / "data/sandwich-q-rotation.csv", "--out", tmp_path / "q.toml", "--json"
    )
    result = json.loads(out)
    assert (status, result["explained"], result["printed"]) == (0, 154, 160)
    assert [law["formula"] for law in result["laws"]] == ["(150 * t - 500) / a"]
    named = {(cell["thickness"], cell["width"]) for cell in result["unexplained"] if cell["truncated"]}
    assert named == {(10, 60), (20, 60), (30, 60), (10, 70), (20, 80), (20, 90)}
    assert load_product(tmp_path / "q.toml").inferred


def s70():
    sheet = Sheet().stress(lambda s, t: min((s * s + s + 1) / 0.85, 15), THICKNESSES)
    return sheet.rotation(lambda a, t: 200 * t / a, THICKNESSES)


def speba():
    def law(s, t):
        return min(1.2 * s * s + 4 * s, 31.875)

    return Sheet().stress(law, THICKNESSES).stress(law, THICKNESSES, lengths=STRIP)


def bi_trapez():
    stress, rotation = {5: 15, 10: 10, 15: 7, 20: 5}, {5: 1500, 10: 3000, 15: 5000, 20: 6500}
    return Sheet().stress(lambda s, t: stress[t], stress).rotation(lambda a, t: rotation[t] / a, rotation)


def strips_alone():
    return Sheet().stress(lambda s, t: min(4 * s, 14), THICKNESSES, range(50, 260, 10), STRIP)


def cut_off():
    return Sheet(rounding=ROUND_DOWN).stress(lambda s, t: min(4 * s, 14), THICKNESSES)


BI_TRAPEZ = ("15", "10", "7", "5", "1500 / a", "3000 / a", "5000 / a", "6500 / a")


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (s70, [("(S^2 + S + 1) / 0.85", 15), ("200 * t / a", None)]),
        (speba, [("1.2 * S^2 + 4 * S", 31.875)]),
        (bi_trapez, [(formula, None) for formula in BI_TRAPEZ]),
        (strips_alone, [("4 * S", 14)]),
        (cut_off, [("4 * S", 14)]),
    ],
)
def test_other_products_with_misprints(make, expected, tmp_path):
    sheet = make()
    planted = sheet.corrupt(0.02, seed=1)
    fit = fit_file(sheet.write(tmp_path / "sheet.txt"))
    assert laws(fit) == expected and fit.rounding == ("down" if make is cut_off else "half-up")
    assert keys(fit.unexplained) == planted == flagged(fit, tmp_path)


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        (lambda a, t: min(625 * t / a, 40), ("625 * t / a", 40)),  # below the cap at 300 mm only
        (lambda a, t: min(2250 / a, 40), ("2250 / a", 40)),  # at the cap at 50 mm only
    ],
)
def test_a_rotation_that_barely_leaves_or_reaches_its_cap(law, expected, tmp_path):
    fit = fit_file(Sheet().rotation(law, [17]).write(tmp_path / "sheet.txt"))
    assert laws(fit) == [expected] and fit.unexplained.is_empty()


def random_sheet(seed):
    chance = random.Random(seed)
    k, p, q = (
        round(chance.uniform(1, 9), chance.choice([1, 2])),
        round(chance.uniform(0.5, 1.8), 2),
        chance.randint(1, 40) / 10,
    )
    form = chance.choice(
        [lambda s: k * s, lambda s: k * s + q, lambda s: k * s**p, lambda s: q * s * s + k * s]
    )
    cap, turn, turn_cap = (
        round(form(chance.uniform(3, 7))),
        chance.randrange(150, 700, 10),
        chance.choice([40, 999]),
    )
    sheet = Sheet(decimals=chance.choice([1, 2])).stress(lambda s, t: min(form(s), cap), THICKNESSES)
    return sheet.rotation(lambda a, t: min(turn * t / a, turn_cap), THICKNESSES)


@pytest.mark.parametrize("seed", range(6))
def test_random_laws(seed, tmp_path):
    sheet = random_sheet(seed)
    planted = sheet.corrupt(0.1 if seed % 2 else 0.02, seed)
    fit = fit_file(sheet.write(tmp_path / "sheet.txt"))
    assert fit.verdict == "complete" and keys(fit.unexplained) == planted


def test_a_plateau_that_does_not_meet_its_branch(tmp_path):
    sheet = Sheet().stress(lambda s, t: 4.03 * s**1.16 if s <= 4 else 22.5, THICKNESSES)
    planted = sheet.corrupt(0.02, seed=2)
    fit = fit_file(sheet.write(tmp_path / "sheet.txt"))
    assert laws(fit) == [("4.03 * S^1.16", 22.5)] and fit.parts[0].law.plateau_above == 4
    assert flagged(fit, tmp_path) == planted and "does not meet" in draft_toml(fit)


def test_one_size_too_many_at_the_cap_is_no_plateau(tmp_path):
    sheet = linear()
    highest = max(value for value in sheet.cells.values() if value < 14)
    key = next(key for key, value in sheet.cells.items() if value == highest)
    sheet.cells[key] = Decimal("14.0")
    assert keys(fit_file(sheet.write(tmp_path / "sheet.txt")).unexplained) == {key}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("pyramid", {("40", "1.3 * S^1.65", 22.04), ("51", "2.51 * S^1.55", 31.79)}),
        ("cibatur", {("40", "0.17", None), ("56", "0.9 * n^0.21", 1.77), ("50", "0.7", None)}),
    ],
)
def test_variants(name, expected, run, tmp_path):
    assert run("generate", name, "--out", tmp_path, "--format", "html")[0] == 0
    fit = fit_file(tmp_path / f"{name}.html")
    stresses = [part for part in fit.parts if part.quantity == "sigma_Rd"]
    assert {(part.variant, part.law.formula.written, part.law.cap) for part in stresses} == expected
    assert fit.unexplained.is_empty() and not flagged(fit, tmp_path)


@pytest.mark.parametrize(
    "law",
    [
        lambda s, chance: chance.uniform(5, 20),
        lambda s, chance: 4 * s + chance.uniform(-0.2, 0.2),
        lambda s, chance: 14 if s > 2.2 else chance.uniform(5, 14),
        lambda s, chance: 9 * math.log(1 + s),
        lambda s, chance: 4 * s if s < 5 else 10 + 2 * s,
    ],
    ids=["noise", "noisy line", "noise below a cap", "logarithm", "two slopes"],
)
def test_no_law_is_made_up(law, run, tmp_path):
    chance = random.Random(3)
    path = Sheet().stress(lambda s, t: law(s, chance), [10]).write(tmp_path / "sheet.txt")
    status, _, err = run("fit", path, "--out", tmp_path / "draft.toml")
    assert status == 2 and "no law fits" in err and not (tmp_path / "draft.toml").exists()


def test_a_quadratic_that_only_imitates_a_curve_accuses_no_cell(tmp_path):
    sheet = Sheet().stress(lambda s, t: 30 * s / (s + 6), THICKNESSES)
    assert fit_file(sheet.write(tmp_path / "sheet.txt")).verdict == "none"


def test_it_says_which_part_has_no_law(run, tmp_path):
    chance = random.Random(4)
    sheet = Sheet().stress(lambda s, t: chance.uniform(5, 14) if t == 20 else min(4 * s, 14), THICKNESSES)
    status, out, _ = run("fit", sheet.write(tmp_path / "sheet.txt"), "--out", tmp_path / "draft.toml")
    assert status == 1 and "t = 10 and 15 mm: 4 · S ≤ 14" in out and "t = 20 mm: no law fits" in out
    rules = rules_for(load_product(tmp_path / "draft.toml"))
    assert rules.breaches(Size("rectangle", 20, 100, 100)) and not rules.breaches(
        Size("rectangle", 15, 100, 100)
    )


def test_the_draft_keeps_to_the_printed_sizes_and_gives_the_dashes(tmp_path):
    sheet = linear()
    stray = ("sigma_Rd", 15, 120, 200)
    for key in sheet.cells:
        a, b = sorted(key[2:])
        if key == stray or a < 5 * key[1] or (a < 70 and b < 100):
            sheet.cells[key] = None
    fit = fit_file(sheet.write(tmp_path / "sheet.txt"))
    assert keys(fit.unexplained) == {stray} and not flagged(fit, tmp_path)
    product = load_product(tmp_path / "draft.toml")
    rules = rules_for(product)
    for key, value in sheet.cells.items():
        assert bool(rules.breaches(Size("rectangle", *key[1:]))) == (value is None and key != stray)
    for beyond in ((10, 301, 301), (10, 100, 501), (10, 49, 200), (12, 100, 100)):
        assert rules.breaches(Size("rectangle", *beyond))
    audit = audit_product(product)
    assert product.approval is None and audit.verdict == "not-compared" and "inferred" in audit.summary.text()


def test_only_a_draft_is_replaced(run, tmp_path):
    path, out = linear().write(tmp_path / "sheet.txt"), tmp_path / "product.toml"
    assert run("fit", path, "--out", out)[0] == 0 and run("fit", path, "--out", out, "--lang", "de")[0] == 0
    reviewed = out.read_text(encoding="utf-8").replace("inferred = true", "")
    assert "Entwurf" in reviewed
    out.write_text(reviewed, encoding="utf-8")
    status, _, err = run("fit", path, "--out", out)
    assert status == 2 and "not replaced" in err and out.read_text(encoding="utf-8") == reviewed
    source = linear().write(tmp_path / "tables.toml")
    assert run("fit", source, "--out", source)[0] == 2 and source.read_bytes() == path.read_bytes()


def test_a_file_name_stays_text(tmp_path):
    name = "Größe 'x' # [approval] = 1"
    draft = tomllib.loads(draft_toml(fit_file(linear().write(tmp_path / f"{name}.txt"))))
    assert (draft["name"], draft["id"], draft["inferred"]) == (name, "groe-x-approval-1", True)
