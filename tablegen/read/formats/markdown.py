"""Markdown's marks within a line. Those that change what is shown are read as HTML."""

import re
from functools import cached_property
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.read.notation import tidy
from tablegen.read.raw import Gap, RawCell

if TYPE_CHECKING:
    from tablegen.read.formats.html import HtmlReader

_EMPHASIS = re.compile(r"\*\*|__|`|^#{1,6} |^> ")
_STRESSED = re.compile(r"^([*_])(.+)\1(?=$|\[\^|<sup)")
# Text up to two spaces, unless these stand inside a mark.
_STRETCH = re.compile(
    r"(?:~~.{1,200}?~~|<(\w+)[^<>]*>.{0,200}?</\1>|<\w[^<>]*>|!\[[^\[\]]*\]|\S| (?=\S)(?<=\S ))+"
)
_AS_HTML = [
    (re.compile(r"~~(?=\S)(.+?)~~"), r"<s>\1</s>"),
    (re.compile(r"(?<![\w~])~([0-9][0-9.,]*)~"), r"<s>\1</s>"),
    (re.compile(r"\[\^(\w+)\](?!:)"), r"<sup>\1</sup>"),
    (re.compile(r"(?<=\d)\^([^\s^]{1,4})\^"), r"<sup>\1</sup>"),
    (re.compile(r"(?<=\d) ?\$\^\{?([\w*)]{1,3})\}?\$"), r"<sup>\1</sup>"),
]
_PICTURE = re.compile(r"!\[([^\[\]]*)\](?:\(<?([^\s()>]*)[^()]*\)|\[[^\[\]]*\])")
_LINK = re.compile(r"\[([^\[\]]+)\]\((?:https?:|#|[\w./-]+\.[a-z]{2,4}\b)[^()]*\)")
_TAGS = (
    "a|b|i|u|s|p|em|strong|su[bp]|span|div|del|ins|strike|small|big|mark|code|font|br|img|svg|input|select"
    "|iframe|canvas|object|embed|center"
)
# A comparison such as a<b is no tag.
_HTML = re.compile(
    rf"</?(?:{_TAGS})(?: +[\w-]+(?:=(?:\"[^\"]*\"|'[^']*'|[^\s>]+))?)* */?>|&#?\w+;", re.IGNORECASE
)


class Markup:
    def __init__(self, path: Path) -> None:
        self.path = path

    @cached_property
    def html(self) -> "HtmlReader":
        from tablegen.read.formats.html import HtmlReader  # plain text need not pay for it

        return HtmlReader(self.path)

    def add_styles(self, text: str) -> None:
        """A style sheet holds for the whole file, wherever it stands."""
        for sheet in re.findall(r"(?is)<style\b.*?(?:</style>|\Z)", text):
            self.html.blocks(sheet)

    def gaps(self) -> tuple[Gap, ...]:
        return self.html.gaps() if "html" in vars(self) else ()

    def cell(self, text: str, line: int) -> RawCell:
        text = _as_html(_STRESSED.sub(r"\2", _EMPHASIS.sub("", tidy(text))))
        cell = self.html.cell(text, line) if _HTML.search(text) else RawCell(text, line=line)
        cell.text = unmarked(cell.text)
        return cell

    def line(self, text: str, number: int) -> str:
        """A line of prose, or of a table that is set with spaces, as it is shown."""
        html = _as_html(text)
        if not _HTML.search(html):
            return text
        # Each stretch keeps its place, and with it its column.
        return _STRETCH.sub(lambda part: self._stretch(part[0], number), text)

    def _stretch(self, text: str, number: int) -> str:
        cell = self.cell(text, number)
        # Where a value is taken back, something must stand that is no number.
        shown = "?" if cell.doubt and cell.text[:1].isdigit() else "" if cell.doubt else cell.text
        return shown.ljust(len(text))


def unmarked(text: str) -> str:
    return re.sub(r"\\([-|*.\[\]])", r"\1", _EMPHASIS.sub("", text)).strip()


def _as_html(text: str) -> str:
    if re.search(r"[~^\[]", text):
        text = _PICTURE.sub(
            lambda found: f'<img alt="{escape(found[1])}" src="{escape(found[2] or "")}">', text
        )
        for mark, html in [*_AS_HTML, (_LINK, r"<a>\1</a>")]:
            text = mark.sub(html, text)
    return text
