import pytest

from tablegen.catalog.loader import load_product
from tablegen.errors import TablegenError
from tablegen.generate.tables import generate

# Format 1 as released. It must load unchanged in every later release.
MINIMAL = """
format = 1
id = "pad"
name = "Prüflager"
thicknesses = [10, 20]

[datasheet.sigma_Rd]
formula = "4 * S"
cap = 14
source = "page 1"

[[tables.grid]]
widths = [100, 200]
lengths = [100, 300]
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_notepad_saves_it(tmp_path, encoding):
    path = tmp_path / "pad.toml"
    path.write_bytes(MINIMAL.replace("\n", "\r\n").encode(encoding))
    product = load_product(path)
    assert product.name.text("de") == "Prüflager"
    # 4 · ab / (2t(a + b)) ≤ 14, by hand
    assert generate(product).cells["printed"].to_list() == [10, 14, 13.3, 14, 5, 7.5, 6.7, 12]


@pytest.mark.parametrize(
    ("old", "new", "key", "cause"),
    [
        ("format = 1", "", "format", "Begin the file with"),
        ("format = 1", "format = 3", "format", "newer tablegen"),
        ("cap = 14", "kap = 14", "datasheet.sigma_Rd.kap", "not known here"),
        ("cap = 14", 'cap = "14"', "datasheet.sigma_Rd.cap", "without quotes"),
        ("cap = 14", "cap = nan", "datasheet.sigma_Rd.cap", "finite"),
        ("cap = 14", "cap = -1", "datasheet.sigma_Rd.cap", "above zero"),
        ("cap = 14", "cap = 14,5", "line 9", "not valid TOML"),
        ("cap = 14", 'variant = "40"', "datasheet.sigma_Rd.variant", "declares no"),
        ("cap = 14", 'when = "S"', "datasheet.sigma_Rd.when", "expected a condition"),
        ("4 * S", "4 * s", "datasheet.sigma_Rd.formula", "“s” is not known"),
        ("4 * S", "4 / (t - 10)", "datasheet.sigma_Rd", "no finite value"),
        ("4 * S", "S - 3", "datasheet.sigma_Rd", "gives -0.5"),
        ("4 * S", "0.2 * n", "tables.elements", "depends on n"),
        ('source = "page 1"', "", "datasheet.sigma_Rd.source", "missing"),
        ('"pad"', '"../pad"', "id", "letters from a to z, digits"),
        ("[10, 20]", "[10,8]", "thicknesses", "8 follows 10"),
        ("[100, 200]", '[100, "200"]', "tables.grid[1].widths[2]", "number"),
        ("[100, 200]", "{ from = 1, to = 1e9, step = 1 }", "tables.grid[1].widths", "at most"),
        ("widths", "thicknesses = [15]\nwidths", "tables.grid[1].thicknesses", "not among"),
        (
            "[[tables.grid]]",
            '[tables]\nrounding = "up"\n[[tables.grid]]',
            "tables.rounding",
            '"half-up" or "down"',
        ),
        ("datasheet.sigma_Rd", "approval.sigma_Rd", "approval.number", "missing"),
        ("datasheet.sigma_Rd", "datasheet.sigma", "datasheet.sigma", "sigma_Rd"),
        (
            "[datasheet.sigma_Rd]",
            '[[datasheet.sigma_Rd]]\nformula = "1"\nsource = "x"\n[[datasheet.sigma_Rd]]',
            "datasheet.sigma_Rd[2]",
            "never used",
        ),
        (
            "[datasheet.sigma_Rd]",
            'inferred = true\n[approval]\nnumber = "Z"\n[approval.sigma_Rd]',
            "inferred",
            "never count as an approval",
        ),
    ],
)
def test_a_mistake_is_reported_with_its_key_and_cause(tmp_path, old, new, key, cause):
    path = tmp_path / "pad.toml"
    path.write_text(MINIMAL.replace(old, new), encoding="utf-8")
    with pytest.raises(TablegenError) as refusal:
        generate(load_product(path))
    assert all(part in str(refusal.value) for part in ("pad.toml", key, cause))
    assert key.removeprefix("line ") in refusal.value.text("de")


def test_an_unknown_id_lists_the_known_ones(run):
    status, out, err = run("products", "s66")
    assert (status, out) == (2, "")
    assert "cibatur, core, pyramid or s65" in err


def test_products_shows_formulas_sources_and_what_is_not_stated(run):
    assert all(name in run("products")[1] for name in ("s65", "core", "pyramid", "cibatur"))
    assert "σRd = 4,03 · S^1,16 N/mm²" in run("products", "s65", "--lang", "de")[1]
    assert "Allowable rotation: not stated" in run("products", "core")[1]
