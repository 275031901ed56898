"""Every datasheet that we write passes our own verifier, by what it prints."""

import io
import json
import re
import zipfile

import pytest

from tablegen import Brand, generate_tables, verify_file
from tablegen.export.datasheet.write import render_datasheet
from tablegen.files import shipped
from tests.datasheet.outputs import PRINTED, assert_round_trip, saved, shipped_file, shipped_tables
from tests.datasheet.products import FILES, HEAD, SHAPES, SHIPPED, own, shaped


@pytest.mark.parametrize("format", PRINTED)
@pytest.mark.parametrize("lang", ["en", "de"])
@pytest.mark.parametrize(("product", "basis"), SHIPPED)
def test_a_shipped_product_verifies_without_being_named(product, basis, lang, format, tmp_path):
    path = saved(tmp_path, format, shipped_file(product, basis, format, lang))
    report = assert_round_trip(shipped_tables(product, basis), path)
    if product == "s65":
        assert report.cells.height == 1725  # as many as the published datasheet has


@pytest.mark.parametrize(("number", "name"), list(enumerate(FILES)))
def test_another_makers_product_verifies(number, name, tmp_path):
    product = own(FILES[name])
    datasheet, lang = generate_tables(product), ("en", "de")[number % 2]
    for format in PRINTED:
        content = render_datasheet(datasheet, format, lang, Brand("Muster Lager GmbH"))
        assert_round_trip(datasheet, saved(tmp_path, format, content), product)


@pytest.mark.parametrize("lang", ["en", "de"])
@pytest.mark.parametrize("name", SHAPES)
def test_every_shape_verifies(name, lang, tmp_path):
    product = shaped(name)
    datasheet = generate_tables(product)
    for format in PRINTED:
        assert_round_trip(
            datasheet, saved(tmp_path, format, render_datasheet(datasheet, format, lang)), product
        )


def reprinted_workbook(content, old, new):
    """With a number typed over one formula."""
    cell, changed, done = re.compile(rf"<f>[^<]*</f><v>{re.escape(old)}</v>"), io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            part = source.read(name).decode()
            if not done:
                part, done = cell.subn(f"<v>{new}</v>", part, count=1)
            target.writestr(name, part)
    return changed.getvalue()


def misprinted(folder, format, old, new):
    """The core bearing's datasheet with one number changed where it is printed, and nowhere else."""
    content = shipped_file("core", "datasheet", format, "en")
    if format == "pdf":
        ours = (shipped("templates") / "datasheet.typ").read_text(encoding="utf-8")
        (folder / "datasheet.typ").write_text(f'#show "{old}": "{new}"\n{ours}', encoding="utf-8")
        content = render_datasheet(shipped_tables("core", "datasheet"), "pdf", brand=Brand(templates=folder))
    elif format == "xlsx":
        content = reprinted_workbook(content, old, new)
    else:
        content = re.sub(rf"(?<=[>,]){re.escape(old)}(?=[<,])", new, content.decode(), count=1).encode()
    return saved(folder, format, content)


def wrong_cells(run, path):
    status, out, _ = run("verify", path, "--json")
    cells = json.loads(out)["documents"][0]["cells"]
    return status, [cell for cell in cells if cell["status"] not in ("match", "withheld")]


@pytest.mark.parametrize("format", PRINTED)
def test_one_changed_value_fails(format, run, tmp_path):
    # The published datasheet prints 23.8 for 100 × 100 × 15, and nowhere else.
    status, (cell,) = wrong_cells(run, misprinted(tmp_path, format, "23.8", "23.9"))
    assert status == 1
    found = [cell[name] for name in ("thickness", "width", "length", "printed", "expected", "status")]
    assert found == [15, 100, 100, 23.9, 23.8, "above"]


@pytest.mark.parametrize("format", ["pdf", "html"])
def test_a_changed_large_number_fails_its_whole_staircase(format, run, tmp_path):
    status, cells = wrong_cells(run, misprinted(tmp_path, format, "63.0", "66.0"))
    grid = shipped_tables("core", "datasheet").cells.filter(thickness=20, state="cap")
    assert status == 1
    assert {(cell["thickness"], cell["printed"], cell["status"]) for cell in cells} == {(20, 66, "above")}
    assert len(cells) == grid.height


def test_the_commands_make_and_pass_a_folder_of_datasheets(run, tmp_path):
    status, out, _ = run("generate", "core", "--out", tmp_path, "--json")
    assert status == 0
    assert json.loads(out)["files"] == [
        str(tmp_path / f"core.{format}") for format in ("xlsx", "html", "pdf", "csv", "json")
    ]
    assert run("verify", tmp_path / "core.pdf", "--product", "core")[0] == 0


def test_a_list_of_stresses_and_rotations_is_complete(tmp_path):
    laws = 'sigma_Rd = { formula = "4 * S", source = "x" }, alpha = { formula = "400 * t / a", source = "x" }'
    table = 'quantities = ["sigma_Rd", "alpha"], down = ["width", "length"], rows = [[100, 150], [100, 200]]'
    product = own(
        f"thicknesses = [10]\ndatasheet = {{ {laws} }}\ntable = [{{ {table} }}]", HEAD.replace("1", "2")
    )
    path = saved(tmp_path, "html", render_datasheet(generate_tables(product), "html"))
    assert verify_file(path, product, complete=True).passed
