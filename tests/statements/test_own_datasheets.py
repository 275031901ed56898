"""The datasheets that tablegen writes, read back by what they print."""

import pytest

from tablegen import generate_tables, load_product, verify_file, write_datasheet
from tablegen.catalog.rules import rules_for
from tests.statements.conftest import rules

# For each product, a formula that no table shows, changed to the unsafe side.
CHANGES = {
    "s65": ("0.6 * (t - 2)", "0.7 * (t - 2)"),
    "core": ("(2 * t * (a + b) + n_h * pi * d * t)", "(2 * t * (a + b) + n_h * d * t)"),
    "pyramid": ("625 / a", "525 / a"),
    "cibatur": ("2.67 *", "2.37 *"),
}
CASES = [
    *(("s65", form, lang) for form in ("pdf", "xlsx", "html") for lang in ("en", "de")),
    ("core", "pdf", "de"),
    ("core", "xlsx", "en"),
    ("pyramid", "pdf", "en"),
    ("cibatur", "html", "de"),
]


def verified(product, against, form, lang, folder):
    tables = generate_tables(product, thicknesses=load_product(product).thicknesses[-1:])
    (path,) = write_datasheet(tables, folder, formats=[form], lang=lang)
    return verify_file(path, against)


@pytest.mark.parametrize(("name", "form", "lang"), CASES)
def test_every_statement_is_read_and_one_changed_formula_fails(name, form, lang, write, tmp_path):
    product, report = load_product(name), verified(name, name, form, lang, tmp_path)
    assert {each.status for each in report.statements} == {"confirmed"}
    read = {each.reading.label.text() for each in report.statements}
    stated = rules_for(product, None, product.variant_ids[0]).basis.laws
    assert {product.law_label(law).text() for law in stated} | {"Size limit", "Thicknesses"} <= read

    changed = write("changed.toml", product.content.decode().replace(*CHANGES[name], 1))
    assert "printed-formula" in rules(verified(changed, name, form, lang, tmp_path), "error")
