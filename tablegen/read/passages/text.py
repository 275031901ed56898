"""Passages of plain text, Markdown, and what converters make of a PDF."""

import html
import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from tablegen.read.passages.latex import from_latex
from tablegen.read.passages.passage import UNKNOWN, Passage
from tablegen.read.passages.rows import LINE_BREAK, body_rows, row_texts
from tablegen.read.passages.spelling import finished, script

Line = tuple[int, str]

_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
# What may run over several lines, and is read as a whole.
_BLOCK = re.compile(
    r"(?is)\$\$(?:(?!\n\n).){1,2000}?\$\$|\\\[(?:(?!\n\n|\\\[).){1,2000}?\\\]|<table\b.*?(?:</table>|\Z)"
)
_MATH = re.compile(
    r"\$\$(.+?)\$\$|(?<!\\)\$(.+?)(?<!\\)\$|\\\(((?:(?!\\\().)+?)\\\)"
    r"|\\\[(?=[^\]]{0,500}?[=^_])((?:(?!\\\[).)+?)\\\]"
)
_LEAD = re.compile(r"\s*(?:#{1,6} |> (?=\D)|[-*+•] )+")
_EMPHASIS = re.compile(
    r"\*\*(?=[^\W\d]|\d[\d.]* )(.+?)\*\*(?!\d)|(?<![\w)*])\*([^\W\d][^*]*?\S)\*(?![\w(])|`(.+?)`"
)
_TAG = re.compile(r"</?(?:b|i|u|em|strong|span|p|div|li|ul)\b[^<>]*>|!\[[^\[\]]*\]\([^()]*\)")
_STRUCK = re.compile(r"~~.+?~~|<(s|del)>[^<]*</\1>")
_SCRIPT = re.compile(r" ?<(su[bp])>([^<]*)</\1>")
# A command that has lost its dollars.
_BARE_COMMAND = re.compile(r"\\[a-zA-Z]{2,}(?:\{(?:[^{}]|\{[^{}]*\})*\})*")
_MARKUP = re.compile(r"[$\\<*`~&!]")
_PIPE_RULE = re.compile(r"[\s|:]*-[-\s|:]*")


def text_passages(text: str, path: Path) -> Iterator[Passage]:
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    for kind, run in groupby(_lines(text), key=lambda line: _kind(line[1])):
        lines = list(run)
        if kind == "html":
            from tablegen.read.passages.markup import html_passages

            for number, line in lines:
                yield from html_passages(line, path, first_line=number)
        elif kind == "prose":
            for _, paragraph in groupby(lines, key=lambda line: bool(line[1].strip())):
                yield from _prose(list(paragraph))
        else:
            yield from _table([line for line in lines if not _PIPE_RULE.fullmatch(line[1])], kind)


def written(text: str) -> list[str]:
    """The lines that a stretch of Markdown and LaTeX shows."""
    if not _MARKUP.search(text):
        return [line for line in map(finished, text.split("\n")) if line]
    parts: list[str] = []
    start = 0
    for formula in _MATH.finditer(text):
        parts += _unmarked(text[start : formula.start()]), from_latex(formula[formula.lastindex or 0])
        start = formula.end()
    parts.append(_unmarked(text[start:]))
    # Two formulas side by side are two statements, and no product.
    shown = "".join(
        "\n" if 0 < n < len(parts) - 1 and part.isspace() else part for n, part in enumerate(parts)
    )
    return [line for line in map(finished, shown.split("\n")) if line]


def written_cell(text: str) -> str:
    return LINE_BREAK.join(written(text))


def _unmarked(text: str) -> str:
    text = _TAG.sub("", _STRUCK.sub(UNKNOWN, re.sub(r"<br ?/?>", "\n", text)))
    text = _EMPHASIS.sub(lambda match: match[match.lastindex or 0], text)
    text = _SCRIPT.sub(lambda match: script("_" if match[1] == "sub" else "^", match[2]), text)
    text = _BARE_COMMAND.sub(lambda match: from_latex(match[0]), re.sub(r"\\([-|*._#%\[\]()])", r"\1", text))
    return html.unescape(text)


def _lines(text: str) -> Iterator[Line]:
    """With a block of several lines as one."""
    text = _BLOCK.sub(lambda block: block[0].replace("\n", "\0"), text)
    number = 1
    for line in text.split("\n"):
        yield number, line.replace("\0", "\n" if _kind(line) == "html" else " ")
        number += 1 + line.count("\0")


def _kind(line: str) -> str:
    if "<table" in line.lower():
        return "html"
    if "\t" in line.strip():
        return "tabs"
    return "pipes" if " | " in line or line.rstrip().endswith("|") or "-|-" in line else "prose"


def _prose(lines: list[Line]) -> Iterator[Passage]:
    body = body_rows([line.split() for _, line in lines])
    for index, (number, line) in enumerate(lines):
        if index not in body and line.strip():
            lead = _LEAD.match(line)
            for text in written(re.sub(r"(?<=\S) {3,}(?=\S)", " | ", line[lead.end() if lead else 0 :])):
                yield Passage(text, line=number, heading=line.startswith("#"))


def _table(lines: list[Line], kind: str) -> Iterator[Passage]:
    for index, text in row_texts([_fields(line, kind) for _, line in lines], written_cell):
        yield Passage(text, line=lines[index][0], table=lines[0][0])


def _fields(line: str, kind: str) -> list[str]:
    if kind == "tabs":
        return [field.strip() for field in line.split("\t")]
    # A bar within a formula is no border.
    line = _MATH.sub(lambda formula: formula[0].replace("|", r"\|"), line.strip())
    return [field.strip() for field in re.split(r"(?<!\\)\|", line.removeprefix("|"))]
