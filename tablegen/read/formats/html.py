"""HTML to raw tables: what a browser shows without running a script."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from lxml import etree

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.read.formats.blocks import Block, assemble, rectangle
from tablegen.read.notation import is_number, tidy
from tablegen.read.raw import RawCell, RawDocument

Element = etree._Element

_UNSEEN = {
    "script",
    "style",
    "template",
    "noscript",
    "select",
    "textarea",
    "annotation",
    "desc",
    "del",
    "s",
    "svg",
}
_INLINE = {
    "a",
    "abbr",
    "b",
    "code",
    "em",
    "font",
    "i",
    "ins",
    "label",
    "mark",
    "nobr",
    "small",
    "span",
    "strong",
}
_INLINE |= {"sub", "sup", "u", "var", "wbr", "time", "data", "output", "bdi", "big", "tt"}
_HIDING = re.compile(r"display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse)", re.IGNORECASE)
_SIMPLE_SELECTOR = re.compile(r"[a-z0-9]*[.#][\w-]+", re.IGNORECASE)
_BREAK = "\0"


def read_html(text: str, path: Path) -> RawDocument:
    return assemble(html_blocks(text, path))


def html_blocks(text: str, path: Path, first_line: int = 1) -> list[Block]:
    """The lines of prose and the tables, in order."""
    if text.count("<") > 3 * limits.CELLS_READ:
        raise ReadError("read.too_many_cells", file=path, limit=limits.CELLS_READ)
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    root = etree.fromstring(text.encode("utf-8", "replace"), parser)
    for entry in parser.error_log:
        if entry.level_name == "FATAL":
            raise ReadError("read.damaged_html", file=path, line=entry.line + first_line - 1)
    if root is None:
        return []
    markup = re.sub(r"(?is)<!--.*?(?:-->|\Z)|<script\b.*?(?:</script|\Z)", "", text).lower()
    if markup.rfind("<table") > markup.rfind("</table") and "</html" not in markup:
        raise ReadError("read.cut_off", file=path, line=text.count("\n") + first_line)
    return _Page(path, first_line - 1, _hiding_selectors(root)).blocks(root)


def _hiding_selectors(root: Element) -> set[str]:
    """The plain class and id selectors that the page's own style sheets hide on every medium."""
    css = re.sub(r"(?s)/\*.*?(?:\*/|\Z)", "", "".join(style.text or "" for style in root.iter("style")))
    hiding: set[str] = set()
    depth, selectors = 0, ""
    for text, brace in re.findall(r"([^{}]*)([{}]|\Z)", css):
        if brace == "{" and depth == 0:
            selectors = text
        elif brace == "}" and depth == 1 and _HIDING.search(text):
            hiding |= {
                name for name in map(str.strip, selectors.split(",")) if _SIMPLE_SELECTOR.fullmatch(name)
            }
        depth = max(0, depth + (1 if brace == "{" else -1))
    return hiding


def _span(cell: Element, name: str, most: int) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", cell.get(name) or "")
    span = int(digits[1]) if digits else 1
    return min(span or (most if name == "rowspan" else 1), most)


@dataclass
class _Page:
    path: Path
    offset: int
    hiding: set[str]
    positions: int = field(default=0, init=False)

    def blocks(self, root: Element) -> list[Block]:
        blocks: list[Block] = []
        words: list[str] = []
        for piece in [*self._pieces(root, tables=True), _BREAK]:
            if isinstance(piece, str) and piece != _BREAK:
                words.append(piece)
                continue
            blocks += [tidy("".join(words)), *([] if isinstance(piece, str) else [piece])]
            words = []
        return blocks

    def _is_hidden(self, element: Element) -> bool:
        if (
            element.tag in _UNSEEN
            or element.get("hidden") is not None
            or _HIDING.search(element.get("style") or "")
        ):
            return True
        if not self.hiding:
            return False
        names = [f".{name}" for name in (element.get("class") or "").split()] + [f"#{element.get('id')}"]
        return any(name in self.hiding or f"{element.tag}{name}" in self.hiding for name in names)

    def _pieces(self, root: Element, tables: bool = False) -> Iterator[Block]:
        """The visible text in and under `root`, with a break at each edge of a block."""
        walker = etree.iterwalk(root, events=("start", "end"))
        for event, element in walker:
            tag = str(element.tag)
            if tag not in _INLINE and not (tag.startswith("m") and tag not in ("main", "menu")):
                yield _BREAK
            if event == "end":
                yield (element.tail or "") if element is not root else ""
            elif self._is_hidden(element):
                walker.skip_subtree()
            elif tables and tag == "table" and element.find(".//table") is None:
                yield from self._table(element)
                walker.skip_subtree()
            else:
                yield element.text or ""

    def _text(self, element: Element) -> str:
        return tidy("".join(map(str, self._pieces(element))).replace(_BREAK, " "))

    def _visible_rows(self, table: Element) -> list[Element]:
        rows = [
            row
            for row in table.iter("tr")
            if not any(map(self._is_hidden, [row, *row.iterancestors("thead", "tbody", "tfoot")]))
        ]
        return sorted(rows, key=lambda row: next(row.iterancestors("tfoot"), None) is not None)

    def _table(self, table: Element) -> Iterator[Block]:
        for caption in table.iter("caption"):
            yield from self._pieces(caption)
        elements = self._visible_rows(table)
        placed: list[dict[int, RawCell]] = [{} for _ in elements]
        for index, element in enumerate(elements):
            column = 0
            for child in element.iter("td", "th"):
                if self._is_hidden(child) and "visibility" not in (child.get("style") or ""):
                    continue
                while column in placed[index]:
                    column += 1
                self._place(self._cell(child, len(elements) - index), placed[index:], column)
        self._count(len(placed) * max((max(row, default=0) for row in placed), default=0))
        rows = [
            [
                row.get(column) or RawCell(line=self._line(element))
                for column in range(max(row, default=0) + 1)
            ]
            for row, element in zip(placed, elements, strict=True)
        ]
        if rows:
            yield rectangle(rows, "html", self.path)

    def _place(self, cell: RawCell, rows: list[dict[int, RawCell]], column: int) -> None:
        self._count(cell.row_span * cell.column_span - 1)
        for row in rows[: cell.row_span]:
            for covered in range(column, column + cell.column_span):
                row.setdefault(covered, RawCell(line=cell.line))
        rows[0][column] = cell

    def _count(self, positions: int) -> None:
        self.positions += positions
        if self.positions > limits.CELLS_READ:
            raise ReadError("read.too_many_cells", file=self.path, limit=limits.CELLS_READ)

    def _line(self, element: Element) -> int | None:
        line: int | None = element.sourceline  # type: ignore[assignment]
        return line and line + self.offset

    def _cell(self, element: Element, rows_left: int) -> RawCell:
        cell = RawCell(
            self._text(element), _span(element, "rowspan", rows_left), _span(element, "colspan", 1000)
        )
        cell.line = self._line(element)
        raised = [sup for sup in element.iter("sup") if not self._is_hidden(sup)]
        if raised and cell.text[:1].isdigit():
            # Joined to its number, a footnote mark would pass for a digit.
            mark = "".join(map(self._text, raised))
            for sup in raised:
                sup.set("hidden", "")
            if is_number(bare := self._text(element)):
                cell.text, cell.mark = bare, mark
        return cell
