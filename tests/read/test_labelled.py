"""Labelled values. Each expectation is what the test's own table prints, or the key of a real catalogue."""

import io
import json
import unicodedata
from pathlib import Path

import pypdfium2
import pytest

from tablegen.read.labelled.blocks import find_blocks
from tablegen.read.labelled.figures import read_number
from tablegen.read.pages.pdf import read_pdf

PRIMES = str.maketrans("’”⁄", "'\"/")


def paths(document):
    """Each printed value's labels, by its text."""
    return {value.text: [label.text for label in value.labels] for value in document.labelled if value.text}


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("6'-3\"", 6.25, "ft"),
        ("23’6”", 23.5, "ft"),
        ("12'", 12, "ft"),
        ("6'-1 1/2\"", 6.125, "ft"),
        ("3 1/8", 3.125, ""),
        ('11-7/8"', 11.875, "in"),
        ('9½"⁽²⁾', 9.5, "in"),
        ("4 550", 4550, ""),
        ("2,019", 2019, ""),
        ("10.5 kN/m²", 10.5, "kN/m²"),
        ("13.3*", 13.3, ""),
    ],
)
def test_numbers(text, value, unit):
    number = read_number(text, ".")
    assert (number.value, number.unit) == (value, unit)


@pytest.mark.parametrize("text", ["1.5/3.5", "2/5", "2x6", "6000-C", "7.2 LIBRARY", "1975-79", "≤10'", "8.G"])
def test_names_and_pairs_are_no_numbers(text):
    assert read_number(text, ".") is None


def test_header_rows_of_any_depth_without_merged_cells(read):
    found = paths(read(";Dry;;;;Wet;;;\n;A;;B;;A;;B;\nSpan;2;3;2;3;2;3;2;3\n10;11;12;13;14;15;16;17;18\n"))
    assert (found["11"], found["14"], found["16"]) == (
        ["10", "Dry", "A", "2"],
        ["10", "Dry", "B", "3"],
        ["10", "Wet", "A", "3"],
    )


@pytest.mark.parametrize("place", [0, 1, 2])
def test_a_label_governs_its_three_rows_wherever_it_stands(read, place):
    rows = [
        f"{span * (at == place)};{name};{span}{at}1;{span}{at}2"
        for span in "68"
        for at, name in enumerate(["Live", "Total", "Bearing"])
    ]
    found = paths(read("\n".join(["Span;Condition;14;16", *rows])))
    assert (found["622"], found["801"]) == (["6", "Bearing", "16"], ["8", "Live", "14"])


def test_rows_in_twos_without_names_take_turns(read):
    document = read("Span;14;16\n6;1.1;1.2\n;51;52\n8;2.1;2.2\n;61;62\n10;3.1;3.2\n;71;72\n")
    value = next(value for value in document.labelled if value.text == "62")
    assert ([label.text for label in value.labels], value.row.turn) == (["8", "16"], 1)


def test_bands_nest_and_replace_each_other(read):
    rows = ["ULS||", "Pressure||", "60|1.1|1.2", "Suction||", "60|2.1|2.2", "80|3.1|3.2"]
    found = paths(read("".join(f"|{row}|\n" for row in ["Depth|2.0|2.5", "-|-|-", *rows]), "a.md"))
    assert (found["1.2"], found["3.1"]) == (["ULS", "Pressure", "60", "2.5"], ["ULS", "Suction", "80", "2.0"])


def test_a_later_block_under_an_earlier_header(read):
    document = read(
        "Table 3: Loads [kN]\n\nSpan;A;B\n2;1.1;1.2\n3;2.1;2.2\n\nPage 2\n\n4;3.1;3.2\n5;4.1;4.2\n"
    )
    value = document.labelled[-1]
    assert (paths(document)["3.1"], value.block.caption, value.unit) == (
        ["4", "A"],
        "Table 3: Loads [kN]",
        "kN",
    )


@pytest.mark.parametrize(
    "table",
    ["Fir;110;120;130\nOak;130;140;150\n", "Wood;A;B;C\nFir;110;120;130\nOak;NP;NP;NP\nAsh;1;2;3\n"],
)
def test_a_data_row_is_never_a_header(read, table):
    assert paths(read(table))["110"][0] == "Fir"
    assert not any({"110", "NP"} & set(labels) for labels in paths(read(table)).values())


def test_names_with_numbers_lie_on_a_scale_only_with_their_like(read):
    rows = read("Series;1.9;2.4\n87 V;3250;3200\n87 E;3460;3400\n105 V;3700;3600\n").blocks[0].rows
    assert [(row.labels[0].form, row.labels[0].numbers) for row in rows] == [
        ("# V", (87,)),
        ("# E", (87,)),
        ("# V", (105,)),
    ]


def test_values_among_the_stubs_are_values(read):
    found = paths(read("t;turn;a;100;200\n10;40.0;50;1.1;1.2\n;37.5;60;1.3;1.4\n;30.5;70;1.5;1.6\n"))
    assert (found["37.5"], found["1.6"]) == (["10", "60", "turn"], ["10", "70", "200"])


def test_extract_shows_and_writes_labelled_values(run, tmp_path):
    (tmp_path / "a.csv").write_text("Depth;Span (m);\n;2.6;2.8\n60;2.97;-\n80;=1+1;3.10\n", "utf-8")
    status, out, _ = run("extract", tmp_path / "a.csv", "--labelled", "--json", "--out", tmp_path / "b.csv")
    first = json.loads(out)["values"][0]
    assert (status, first["text"], first["value"], first["labels"]) == (
        0,
        "2.97",
        2.97,
        ["60", "Span (m)", "2.6"],
    )
    assert "'=1+1" in (tmp_path / "b.csv").read_text("utf-8-sig")
    assert "Span (m) › 2.8" in run("extract", tmp_path / "a.csv", "--labelled")[1]
    assert run("extract", tmp_path / "a.csv", "--labelled", "--raw")[0] == 2


def test_probes_of_real_catalogues(shared):
    """The key is model-labelled. Only the pages that it lists are read."""

    def plain(text):
        return "".join(unicodedata.normalize("NFKC", text).translate(PRIMES).lower().split())

    missed = []
    for name, key in json.loads((shared / "real-tables/key.json").read_text("utf-8")).items():
        pages, file = pypdfium2.PdfDocument.new(), io.BytesIO()
        pages.import_pages(
            pypdfium2.PdfDocument(shared / "real-tables" / name), [n - 1 for n in key["pages"]]
        )
        pages.save(file)
        raw = read_pdf(file.getvalue(), Path(name), None, parser="pdfium")
        values = [value for block in find_blocks(raw.tables, raw.text) for value in block.values]
        for probe in key["probes"]:
            found = [
                [plain(label.text) for label in value.labels]
                for value in values
                if key["pages"][value.page - 1] == probe["page"] and plain(value.text) == plain(probe["text"])
            ]
            if not any(all(any(plain(k) in each for each in path) for k in probe["keys"]) for path in found):
                missed.append(probe)
    assert missed == []


def test_a_unit_that_several_columns_share_begins_no_new_table(read):
    found = paths(read("Depth;Turn;Span;Load;\n[mm];[‰];[mm];2;3\n10;4.5;100;1.1;1.2\n10;3.5;200;1.3;1.4\n"))
    assert found["1.4"] == ["10", "200", "Load", "3"]


def test_columns_of_pairs_under_a_scale_are_values(read):
    found = paths(read("Span;h = 8;h = 9;h = 10\n4;9/6;12/8;15/10\n5;6/4;7.5/5;10.5/7\n"))
    assert found["9/6"] == ["4", "h = 8"]


def test_sizes_and_ranges_in_tall_cells_are_a_stub(read):
    rows = (
        '<td rowspan="3">45<td rowspan="2">200–240<td>HU7<td>7.9',
        "<td>HU9<td>11.9",
        "<td>300<td>HU11<td>14.6",
        '<td rowspan="2">90<td>200<td>HH4<td>18.7',
        "<td>300<td>HH6<td>25.1",
    )
    page = f"<html><table><tr><th>Width<th>Depth<th>Hanger<th>Load<tr>{'<tr>'.join(rows)}</table>"
    assert paths(read(page))["11.9"] == ["45", "200–240", "HU9", "Load"]


def test_rising_numbers_over_falling_rows_are_their_header(read):
    found = paths(read("Joist span;6;8;10;12;14\nScrew;24;18;14;12;11\nBolt;28;21;16;15;13\n"))
    assert found["21"] == ["Bolt", "8"]
