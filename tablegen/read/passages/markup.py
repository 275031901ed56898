"""Passages of HTML, as its style sheets set it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from tablegen import limits
from tablegen.read.formats.html import shown_tree
from tablegen.read.formats.styles import Element, Style
from tablegen.read.passages.mathml import from_mathml
from tablegen.read.passages.passage import CELL_BREAK, UNKNOWN, Passage
from tablegen.read.passages.rows import LINE_BREAK, row_texts
from tablegen.read.passages.spelling import RELATION, finished, fraction, script
from tablegen.read.passages.text import written

_LATEX = re.compile(r"\$.*[\\^_=].*\$|\\[(\[]")
# The classes of formulas that are pieced together from positioned spans.
_BUILT_UP = re.compile(r"frac|bruch|sqrt|radic|wurzel|overline")
_MOST_SPAN = 100


def html_passages(text: str, path: Path, first_line: int = 1) -> Iterator[Passage]:
    if shown := shown_tree(text, path):
        yield from _Page(shown[1], first_line - 1).passages(shown[0])


@dataclass
class _Page:
    style: Callable[[Element], Style]
    offset: int

    def passages(self, top: Element, depth: int = 0) -> Iterator[Passage]:
        """Those in and under an element. Tables are read as such only at the top."""
        text, line, heading = "", 0, False
        walker = etree.iterwalk(top, events=("start", "end"))
        for event, element in walker:
            tag = str(element.tag)
            if element is top or self._ends_line(element, event):
                yield from (Passage(each, line=line, heading=heading) for each in _lines(text))
                text, heading = "", event == "start" and bool(re.fullmatch(r"h\d", tag))
            if event == "end":
                text += "" if element is top else element.tail or ""
                continue
            if not text or text.isspace():
                line = self._line(element)
            elif tag == "dd" or self._is_cell(element):
                text += CELL_BREAK
            if tag == "table" and not depth and not _is_layout(element):
                yield from self._table(element)
                walker.skip_subtree()
            elif element is not top and (whole := self._whole(element, text, depth + 1)) is not None:
                text += whole
                walker.skip_subtree()
            else:
                text += element.text or ""

    def _line(self, element: Element) -> int:
        line: int | None = element.sourceline  # type: ignore[assignment]
        return (line or 1) + self.offset

    def _ends_line(self, element: Element, event: str) -> bool:
        if (element.tag, event) in (("dt", "end"), ("dd", "start")):
            return False
        return not (self.style(element).inline or element.tag == "svg") or element.get("display") == "block"

    def _is_cell(self, element: Element) -> bool:
        parent = element.getparent()
        return parent is not None and bool(re.search("flex|grid", self.style(parent)["display"]))

    def _text(self, element: Element, depth: int, separator: str = " ") -> str:
        if not len(element):
            return separator.join(_lines(element.text or ""))
        if depth > limits.FORMULA_DEPTH:
            return UNKNOWN
        return separator.join(passage.text for passage in self.passages(element, depth))

    def _whole(self, element: Element, before: str, depth: int) -> str | None:
        """The text of an element that is a formula or a part of one."""
        if element.tag == "math":
            return from_mathml(element)
        if element.tag in ("sub", "sup"):
            return script("_" if element.tag == "sub" else "^", self._text(element, depth))
        style = self.style(element)
        if not style.inline and element.tag != "svg":
            return None
        stacked = [
            self.style(part)
            for part in element
            if "column" in style["flex-direction"] or not self.style(part).inline
        ]
        if len(stacked) == len(element) == 2 and (stacked[0]["border-bottom"] or stacked[1]["border-top"]):
            return fraction(*(self._text(part, depth) for part in element))
        is_unknown = (
            element.tag in ("img", "svg")
            or (len(stacked) > 1 and style.boxed)
            or "overline" in style["text-decoration"]
            or _BUILT_UP.search(element.get("class", ""))
        )
        return UNKNOWN if is_unknown and RELATION.search(before) else None

    def _table(self, table: Element) -> Iterator[Passage]:
        for caption in table.iter("caption"):
            yield from self.passages(caption, 1)
        elements = list(table.iter("tr"))
        rows: list[dict[int, str]] = [{} for _ in elements]
        for index, element in enumerate(elements):
            column = 0
            for cell in element.iter("td", "th"):
                while column in rows[index]:
                    column += 1
                # A tall cell belongs to each of its rows.
                text = self._text(cell, 1, LINE_BREAK)
                for row in rows[index : index + _span(cell, "rowspan")]:
                    row[column] = text
                column += _span(cell, "colspan")
        texts = [[row.get(column, "") for column in range(max(row, default=0) + 1)] for row in rows]
        for index, text in row_texts(texts):
            yield Passage(text, line=self._line(elements[index]), table=id(table))


def _lines(text: str) -> list[str]:
    if _LATEX.search(text := " ".join(text.split())):
        return written(text)
    return [finished(text)] if text else []


def _is_layout(table: Element) -> bool:
    return next(table.iterdescendants("table", "h1", "h2", "h3"), None) is not None


def _span(cell: Element, name: str) -> int:
    digits = re.match(r"[1-9][0-9]{0,3}", cell.get(name, ""))
    return min(int(digits[0]), _MOST_SPAN) if digits else 1
