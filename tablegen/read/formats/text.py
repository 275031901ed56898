"""Plain text, converter text, Markdown and CSV to raw tables."""

import re
from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.read.formats.aligned import split_aligned
from tablegen.read.formats.blocks import Block, assemble, rectangle, split_sheet
from tablegen.read.formats.delimited import Delimited, find_delimiter, split_rows
from tablegen.read.formats.markdown import Markup, unmarked
from tablegen.read.formats.realign import realign
from tablegen.read.notation import is_number, tidy
from tablegen.read.raw import Origin, RawCell, RawDocument, RawTable

Line = tuple[int, str]

_RULE = re.compile(r"^(?=.*\|)(?=.*(?:--|:-|-:))[ |]*:?-+:?(?: *\| *:?-+:?)*[ |]*$", re.MULTILINE)
_PIPE = re.compile(r"(?<!\\)\|")
_HTML_BLOCK = re.compile(r"<(table|style|svg|script)\b|^ {0,3}<(?:div|link|iframe|figure|picture)\b")
# What parts two cells in a table that is set with spaces.
_SPACED = re.compile(r" (?<=[-\d] ) *(?=[-\d])|  (?<=[^\s\d-]  )(?= *\S)")


def is_markdown(text: str) -> bool:
    return _RULE.search(text) is not None


def is_delimited(text: str) -> bool:
    """Whether the text has rows of numbers that are set apart by semicolons or commas."""
    delimiter = find_delimiter(text)
    # Decimal commas divide a lone number too, and numbers that are set apart by spaces.
    lines = text[:100_000].replace('"', "").split("\n")
    lines = [line for line in lines if not is_number(line) and not re.search(r"\d\s+\d", line)]
    rows = [[field for field in line.split(delimiter) if len(field.strip()) > 1] for line in lines]
    return delimiter in ";," and sum(len(row) > 1 and all(map(is_number, row)) for row in rows) > 1


def read_csv(text: str, path: Path) -> RawDocument:
    delimited = split_rows(text, path)
    _refuse_cut_off(delimited, text, path)
    rows = [[RawCell(field, line=row.line) for field in row.fields] for row in delimited.rows]
    for row in rows:
        if len(row) == 1:
            row[0].text = row[0].text.lstrip("# ")
    return assemble(split_sheet(rows, "csv", path))


def read_text(text: str, path: Path, origin: Origin) -> RawDocument:
    """Tables set with tabs, pipes, spaces or HTML tags, in any mixture, and the prose between them."""
    room = limits.CELLS_READ - sum(map(text.count, "\t|\n"))
    if room < 0 or (text.count(" ") > room and next(islice(_SPACED.finditer(text), room, None), None)):
        raise ReadError("read.too_many_cells", file=path, limit=limits.CELLS_READ)
    text = re.sub(r"<!--.*?(?:-->|\Z)", lambda comment: "\n" * comment[0].count("\n"), text, flags=re.DOTALL)
    lines = list(enumerate(text.split("\n"), start=1))
    kinds = _kinds([line for _, line in lines])
    blocks: list[Block] = []
    markup = Markup(path)
    markup.add_styles(text)
    for kind, run in groupby(lines, key=lambda line: kinds[line[0] - 1]):
        blocks += _blocks(kind, list(run), origin, markup)
    document = assemble(unmarked(block) if isinstance(block, str) else block for block in blocks)
    document.gaps = markup.gaps()
    for table in document.tables:
        realign(table)
    return document


def _refuse_cut_off(delimited: Delimited, text: str, path: Path) -> None:
    """A spreadsheet ends its last row, and makes it as long as those before."""
    if text.endswith("\n") or len(delimited.rows) < 4:
        return
    *before, last = delimited.rows[-4:]
    lengths = {len(row.fields) for row in before}
    is_values = any(map(is_number, last.fields[:3])) and len(last.fields) > 1
    if len(lengths) == 1 and len(last.fields) < lengths.pop() and is_values:
        raise ReadError("read.cut_off", file=path, line=last.line)


def _kinds(lines: list[str]) -> list[str]:
    """How each line is set. An empty line goes with the one before it, unless that ends a Markdown table."""
    kinds: list[str] = []
    html_end = None  # a closing tag, or nothing for a block that an empty line ends
    for index, line in enumerate(lines):
        previous = kinds[-1] if kinds else "spaces"
        following = lines[index + 1] if index + 1 < len(lines) else ""
        if not html_end and (opened := _HTML_BLOCK.search(line.lower())):
            html_end = f"</{opened[1]}" if opened[1] else ""
        elif html_end == "" and line.strip()[:1] in ("", "|"):
            html_end = None
        if html_end is not None:
            kinds.append("html")
            html_end = None if html_end and html_end in line.lower() else html_end
        elif "|" in line and (previous == "pipes" or line.lstrip()[0] == "|" or _RULE.match(following)):
            kinds.append("pipes")
        elif "\t" in line.strip() or (previous == "tabs" and _stays_in_tabs(line)):
            kinds.append("tabs")
        else:
            kinds.append("tabs" if "\t" in line and "  " not in line.strip() else "spaces")
    return kinds


def _stays_in_tabs(line: str) -> bool:
    return not line.strip() or "\t" in line or is_number(line)


def _blocks(kind: str, lines: list[Line], origin: Origin, markup: Markup) -> Iterator[Block]:
    path = markup.path
    if kind == "tabs":
        rows = [
            [RawCell(_unquoted(field), line=number) for field in line.split("\t")] for number, line in lines
        ]
        yield from split_sheet(rows, origin, path)
    elif kind == "pipes":
        yield from _pipe_table(lines, origin, markup)
    elif kind == "html":
        yield from markup.html.blocks("\n".join(line for _, line in lines), first_line=lines[0][0])
    else:
        yield from split_aligned([(n, markup.line(line, n)) for n, line in lines], origin, path)


def _unquoted(field: str) -> str:
    text = tidy(field)
    return text[1:-1].replace('""', '"').strip() if len(text) > 1 and text[0] == text[-1] == '"' else text


def _pipe_table(lines: list[Line], origin: Origin, markup: Markup) -> Iterator[RawTable]:
    rows = []
    for number, line in lines:
        if not _RULE.match(line.strip()):
            fields = _PIPE.split(line.strip().removeprefix("|").removesuffix("|"))
            rows.append([markup.cell(field, number) for field in fields])
    if rows:
        yield rectangle(rows, origin, markup.path)
