"""CSV and TSV to rows of text, whichever delimiter the spreadsheet chose."""

import csv
import io
import re
from collections import Counter
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.read.notation import tidy

# Decimal commas make any German table look comma-separated, so the comma comes last.
_DELIMITERS = "\t;|,"
_DECLARED = re.compile(r'\s*"?sep=([^\w"\n])"?[;,\t ]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_COMMENT = re.compile(r"#(?: |#|$)")
_SAMPLE_LINES = 2_000


class Row(NamedTuple):
    line: int  # from 1
    fields: list[str]  # without surrounding spaces; a comment line ("# ...") is one field


class Delimited(NamedTuple):
    rows: list[Row]  # empty ones included
    delimiter: str


def find_delimiter(text: str) -> str:
    """The delimiter that a `sep=` line declares, or else the one that divides the most lines."""
    if declared := _DECLARED.match(text):
        return declared[1]
    counts: Counter[str] = Counter()
    for line in islice(filter(str.strip, io.StringIO(text)), _SAMPLE_LINES):
        if not _COMMENT.match(line):
            # A tab that only pads a field divides nothing.
            bare = re.sub(r"\t*([;,])\t*", r"\1", _QUOTED.sub("x", line).strip())
            counts.update(delimiter for delimiter in _DELIMITERS if delimiter in bare)
    most = max(counts.values(), default=0)
    return next((delimiter for delimiter in _DELIMITERS if counts[delimiter] * 2 > most), ";")


def split_rows(text: str, path: Path) -> Delimited:
    """The rows of decoded text (see `files.decode`). A `sep=` line is obeyed and left out."""
    delimiter = find_delimiter(text)
    declared = _DECLARED.match(text)
    skipped = declared[0].count("\n") if declared else 0
    if text.count(delimiter) + text.count("\n") > limits.CELLS_READ:
        raise ReadError("read.too_many_cells", file=path, limit=limits.CELLS_READ)
    lines = text.removesuffix("\n").split("\n")[skipped:]
    reader = csv.reader((f"{line}\n" for line in [*lines, ""]), delimiter=delimiter, skipinitialspace=True)
    rows: list[Row] = []
    start = 0
    try:
        for fields in islice(reader, len(lines)):
            if reader.line_num > len(lines):
                raise ReadError("read.open_quote", file=path, line=skipped + start + 1)
            if _COMMENT.match(lines[start]) and reader.line_num == start + 1:
                fields = [lines[start].rstrip(delimiter)]
            rows.append(Row(skipped + start + 1, [tidy(field) for field in fields]))
            start = reader.line_num
            if start == len(lines):
                break
    except csv.Error as error:
        raise ReadError("read.open_quote", file=path, line=skipped + start + 1) from error
    return Delimited(rows, delimiter)
