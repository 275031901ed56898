"""Seeded random datasheets read back to the values that were typeset."""

import random

import pytest

from tablegen.errors import ReadError
from tablegen.read.reference import dump
from tests.read.typesetter import FORMATS, Datasheet


@pytest.mark.parametrize("name", FORMATS)
def test_random_datasheet_reads_back(read, name):
    for seed in range(60):
        sheet = Datasheet(seed, merges=name.endswith(("html", "xlsx")))
        document = read(FORMATS[name](sheet.blocks), name)
        columns = ("quantity", "layout", "variant", "thickness", "width", "length", "printed", "state")
        found = {
            row[:6]: "unread" if row[7] == "unread" else row[6]
            for row in document.cells.select(columns).rows()
        }
        assert (found, document.gaps) == (sheet.cells, ()), seed


@pytest.mark.parametrize("name", [*FORMATS, "reference.csv"])
def test_damaged_file_is_read_or_refused_and_never_crashes(read, name):
    junk = [
        b"",
        b"\t",
        b"\n",
        b";",
        b'"',
        b"|",
        b"-",
        b"0",
        b"<",
        b"  ",
        b",",
        b"t = 0",
        b"9" * 400,
        b"Width",
    ]
    outcomes = set()
    for seed in range(40):
        pick = random.Random(seed)
        data = FORMATS.get(name, FORMATS["tabs.txt"])(Datasheet(seed, merges=False).blocks)
        data = bytearray(data if name in FORMATS else dump(read(data, "tabs.txt")).encode())
        for _ in range(pick.randint(0, 6)):
            at = pick.randrange(len(data))
            data[at : at + pick.choice([0, 1, 3, 30])] = pick.choice(junk)
        try:
            document = read(bytes(data), name)
        except ReadError as error:
            assert name in str(error)
            outcomes.add("refused")
        else:
            assert document.cells.select("thickness", "width").null_count().row(0) == (0, 0)
            assert all(gap.message.text("de") for gap in document.gaps)
            outcomes.add("read")
    assert "read" in outcomes
