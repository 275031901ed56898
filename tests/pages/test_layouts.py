"""Random tables in random layouts read back as they were set. The expectations are the typesetter's input."""

from pathlib import Path

import pytest

from tablegen.read.pages.pdf import read_pdf
from tablegen.read.reader import read_document
from tests.pages.typeset import random_sample

SEEDS = range(60)


def check_raw(sample, document):
    assert not document.gaps
    assert len(document.tables) == len(sample.parts)
    for part in sample.parts:
        table = next((table for table in document.tables if _body(table, part) == _expected(part)), None)
        assert table, f"no table has the rows {_expected(part)}"
        assert not any(cell.doubt for row in table.rows for cell in row)
        texts = [cell.text for row in table.rows[-len(part.rows) :] for cell in row]
        texts += [overlay.text for overlay in table.overlays]
        assert not part.table.tall or part.table.tall in texts
        assert not any(r in part.rows for r, _ in part.table.capped) or part.table.cap in texts
        header = " ".join(cell.text for row in table.rows[: -len(part.rows)] for cell in row)
        assert all(text.replace("_", "") in header for row in part.header for text, _ in row)
        assert part.rows[0] > 0 or table.above[-1] == part.table.caption
        if sample.style.kind == "strip" and part.headed:
            assert [cell.column_span for cell in table.rows[0] if cell.text] == [2] * (
                len(table.rows[0]) // 2
            )


def _expected(part):
    return [row[bool(part.table.tall) :] for row in part.body]


def _body(table, part):
    """The last rows, without the thickness's column and the cap's number."""
    skip = len(table.rows[0]) - len(_expected(part)[0])
    if not 0 <= skip <= bool(part.table.tall):
        return None
    return [
        [
            "" if cell.text == part.table.cap and (r, c) in part.table.capped else cell.text
            for c, cell in enumerate(row[skip:], bool(part.table.tall))
        ]
        for r, row in zip(part.rows, table.rows[-len(part.rows) :], strict=False)
    ]


@pytest.mark.parametrize("seed", SEEDS)
def test_raw_tables_read_back(seed):
    sample = random_sample(seed)
    check_raw(sample, read_pdf(sample.pdf, Path("random.pdf")))


def check_cells(sample, document):
    expected = {key: value for table in sample.tables for key, value in table.cells.items()}
    rows = document.cells.select(
        "quantity", "layout", "thickness", "width", "length", "printed", "state"
    ).rows()
    assert not document.gaps
    assert "unread" not in {row[6] for row in rows}
    assert len(rows) == len(expected)
    assert {row[:5]: row[5] for row in rows} == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_cells_read_back(seed, tmp_path):
    sample = random_sample(1000 + seed)
    (tmp_path / "random.pdf").write_bytes(sample.pdf)
    check_cells(sample, read_document(tmp_path / "random.pdf"))


def test_a_short_rotation_row_alone_on_the_next_page_is_read(tmp_path):
    # This layout sets the last grid's seven rotations on page 2, and nothing else.
    sample = random_sample(911158)
    (tmp_path / "random.pdf").write_bytes(sample.pdf)
    check_cells(sample, read_document(tmp_path / "random.pdf"))
