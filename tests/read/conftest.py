import textwrap

import pytest

from tablegen.read.reader import read_document


@pytest.fixture
def read(tmp_path):
    """Read a file with this content: `read("Width;100", "sheet.csv")`."""

    def reader(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(
            textwrap.dedent(content).lstrip("\n").encode() if isinstance(content, str) else content
        )
        return read_document(path)

    return reader
