"""A parsed web page: the text that each element shows, and the files that the page links to."""

import base64
import binascii
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from urllib.parse import unquote, unquote_to_bytes

import tinycss2
from lxml import etree

from tablegen import files, limits
from tablegen.errors import ReadError, TablegenError
from tablegen.read.formats.runs import Run, cell_of
from tablegen.read.formats.styles import Cascade, Element, Style, pixels
from tablegen.read.raw import RawCell

BREAK = Run(" ")
FOREIGN = ("img", "svg", "canvas", "iframe", "frame", "object", "embed")
_FIELDS = ("input", "select", "textarea")
_NO_TEXT = ("hidden", "checkbox", "radio", "range", "color", "file", "password")
# Pixels. A smaller picture only holds a cell open.
_SPACER = 2
_PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".svg")


def parse(text: str, path: Path, first_line: int = 1) -> Element | None:
    lowered = text.lower()
    # Counted before parsing: the cells by their tags, and boxes of any kind by their numbers.
    tagged, numbered = lowered.count("<td") + lowered.count("<th"), len(re.findall(r">\s*[0-9]", text))
    if max(tagged, numbered, text.count("<") // 3) > limits.CELLS_READ:
        raise ReadError("read.too_many_cells", file=path, limit=limits.CELLS_READ)
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    root: Element | None = etree.fromstring(text.encode("utf-8", "replace"), parser)
    for entry in parser.error_log:
        if entry.level_name == "FATAL":
            raise ReadError("read.damaged_html", file=path, line=entry.line + first_line - 1)
    markup = re.sub(r"(?s)<!--.*?(?:-->|\Z)|<script\b.*?(?:</script|\Z)", "", lowered)
    if markup.rfind("<table") > markup.rfind("</table") and "</html" not in markup:
        raise ReadError("read.cut_off", file=path, line=text.count("\n") + first_line)
    for cell in () if root is None else list(root.iter("td", "th")):
        _give_row(cell)
    return root


def _give_row(cell: Element) -> None:
    """A browser makes a row for cells that have none."""
    parent, previous = cell.getparent(), cell.getprevious()
    if parent is not None and parent.tag in ("table", "thead", "tbody", "tfoot"):
        if previous is None or previous.get("implied") is None:
            previous = etree.Element("tr", implied="")
            cell.addprevious(previous)
        previous.append(cell)


class WebPage:
    """One file's HTML, which Markdown gives in several pieces."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.cascade = Cascade(self._style_sheet)
        self.styles: dict[tuple[Element, str | None], Style] = {}
        self.sheets: dict[str, bool] = {}  # the linked ones, and whether each could be read

    def take(self, root: Element) -> None:
        try:
            self.cascade.add_sheets(root)
            self.styles = self.cascade.styles(root)
        except RecursionError as error:
            raise ReadError("read.damaged_html", file=self.path, line=1) from error

    def style(self, element: Element) -> Style:
        return self.styles[element, None]

    def children(self, element: Element) -> list[Element]:
        return [child for child in element if not self.style(child).removed]

    def linked(self, address: str, suffixes: tuple[str, ...] = _PICTURES) -> bytes | None:
        """What the address holds itself, or a file in or under the page's folder. Nothing is downloaded."""
        try:
            if inline := re.match(r"\s*data:([^,]*),", address):
                content = unquote_to_bytes(address[inline.end() :])
                return base64.b64decode(content) if inline[1].endswith("base64") else content
            name = unquote(re.split(r"[?#]", address.strip())[0]).replace("\\", "/")
            if not re.search(r"^/|:|(?:^|/)\.\./|\x00", name) and name.lower().endswith(suffixes):
                return files.read_bytes(self.path.parent / name)
        except (binascii.Error, TablegenError):
            pass
        return None

    def _style_sheet(self, address: str) -> str:
        # A font service's sheet holds only typefaces.
        if address in self.sheets or re.match(r"(?:https?:)?//fonts\.", address):
            return ""
        data = self.linked(address, (".css",))
        self.sheets[address] = data is not None
        return (data or b"").decode("utf-8-sig", "replace")

    def pieces(
        self, root: Element, is_read: Callable[[Element], bool] | None = None
    ) -> Iterator[Run | Element]:
        """The runs in and under `root`, with a break at each edge of a block, and each element as it begins.

        What is in an element that `is_read` is left out.
        """
        walker = etree.iterwalk(root, events=("start", "end"))
        for event, element in walker:
            style = self.style(element)
            if not style.removed and (style.boxed or not style.inline):
                yield Run(" ") if style.inline else BREAK
            if event == "end":
                yield from self.generated(element, "after")
                if element.tail and element is not root:
                    yield Run(element.tail, self.style(element.getparent()).kind)
            elif style.removed:
                walker.skip_subtree()
            elif is_read and is_read(element):
                yield from (BREAK, element)
                walker.skip_subtree()
            else:
                yield element
                yield from self.generated(element, "before")
                if element.tag in FOREIGN or element.tag in _FIELDS:
                    walker.skip_subtree()
                yield Run(_own_text(element), style.kind)

    def generated(self, element: Element, pseudo: str) -> Iterator[Run]:
        style = self.styles.get((element, pseudo))
        if style is None or style.removed or style["content"] in ("", "none", "normal"):
            return
        text, doubt = "", "styled" if self._may_cover(style) else None
        for token in tinycss2.parse_component_value_list(style.own["content"]):
            if token.type == "string":
                text += token.value
            elif token.type == "function" and token.lower_name == "attr":
                text += element.get(tinycss2.serialize(token.arguments).strip().lower(), "")
            elif token.type in ("function", "url") and style.kind != "raised":
                doubt = "styled"  # a counter or a picture
            elif token == "/":
                break  # the rest is for screen readers
        yield Run(text if style.inline and not style.boxed else f" {text} ", style.kind, doubt)

    def cell(self, element: Element) -> RawCell:
        """What a table's cell shows, or why that is in doubt."""
        runs, doubts = [], []
        for piece in self.pieces(element):
            if isinstance(piece, Run):
                runs.append(piece)
            elif doubt := self._doubt(piece, piece is element):
                doubts.append(doubt)
        cell = cell_of(runs)
        # Two boxes align a column on its decimal mark.
        cell.text = re.sub(r"^(\d+) ([.,]\d+)$", r"\1\2", cell.text)
        # Beside words, an icon or an ornament changes nothing.
        if cell.text and not cell.text[0].isdigit() and cell.doubt == "styled":
            cell.doubt = None
        elif doubts and (not cell.text or cell.text[0].isdigit()):
            cell.doubt = doubts[0]
        return cell

    def _doubt(self, element: Element, is_cell: bool) -> str | None:
        style = self.style(element)
        if element.tag in FOREIGN or style.picture:
            return None if 0 < min(size or 0 for size in self.size(element)) <= _SPACER else "drawn"
        if not is_cell and element.tag == "table" and len(self.filled_cells(element)) > 1:
            return "nested"
        if not is_cell and self._may_cover(style):
            return "covered"
        is_reordered = "override" in style["unicode-bidi"] or "reverse" in style["flex-direction"]
        return "styled" if is_reordered or style["order"] else None

    def filled_cells(self, table: Element) -> list[Element]:
        return [cell for cell in table.iter("td", "th") if "".join(map(str, cell.itertext())).strip()]

    def size(self, element: Element) -> tuple[float | None, float | None]:
        width, height = (self.style(element)[name] for name in ("width", "height"))
        return None if "%" in width else pixels(width), None if "%" in height else pixels(height)

    @staticmethod
    def _may_cover(style: Style) -> bool:
        return style["position"] in ("absolute", "fixed") and style.kind != "invisible"


def _own_text(element: Element) -> str:
    """The text before an element's first child; of a form field, its value."""
    if element.tag == "input":
        return (
            ""
            if element.get("type", "").lower() in _NO_TEXT
            else element.get("value") or element.get("placeholder", "")
        )
    if element.tag == "select":
        options = sorted(element.iter("option"), key=lambda option: option.get("selected") is None)
        return (options[0].text or "") if options else ""
    return "" if element.tag in FOREIGN else element.text or ""
