"""HTML to raw tables: what a browser shows without running a script. What cannot be read is a gap."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from pathlib import Path

from lxml import etree

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.read.formats.aligned import split_aligned
from tablegen.read.formats.blocks import Block, assemble, rectangle
from tablegen.read.formats.html_grids import FEWEST_NUMBERS, Slot, inner_tables, table_rows
from tablegen.read.formats.pictures import has_logo_size, may_be_table, svg_may_be_table
from tablegen.read.formats.runs import Run, cell_of, is_mostly_numbers, line_of
from tablegen.read.formats.styles import Element as Element
from tablegen.read.formats.styles import Style
from tablegen.read.formats.webpage import BREAK, FOREIGN, WebPage, parse
from tablegen.read.notation import is_dash, is_number
from tablegen.read.raw import Gap, RawCell, RawDocument
from tablegen.wording import Message

_SHIFTED = {"raised": "sup", "lowered": "sub"}
_UNIT = re.compile(r"(?<=[\d ])(?:N/mm[2²]|MPa|kN(?:/m)?|mm|‰)")
# Fewer whole numbers are a list of thicknesses, or of pages.
_FEWEST_WHOLE = 12
_LONGEST_ADDRESS = 80
# Tables in tables that go deeper are left as unread cells.
_DEEPEST = 20


def read_html(text: str, path: Path) -> RawDocument:
    reader = HtmlReader(path)
    document = assemble(reader.blocks(text))
    document.gaps = reader.gaps()
    return document


def shown_tree(text: str, path: Path) -> tuple[Element, Callable[[Element], Style]] | None:
    """The page and its styles, without unseen or struck-out text, and with shifted text as `sup` or `sub`."""
    if (root := parse(text, path)) is None:
        return None
    page = WebPage(path)
    page.take(root)
    for element in list(root.iter()):
        style, parent = page.style(element), element.getparent()
        if style.removed or style.kind in ("struck", "invisible"):
            element.text = None
            for child in element:
                child.tail = None
        if style.removed and parent is not None:
            element.tag = "removed"
        elif style.kind in _SHIFTED and parent is not None and page.style(parent).kind != style.kind:
            element.tag = _SHIFTED[style.kind]
    etree.strip_elements(root, "removed", with_tail=False)
    return root, page.style


class HtmlReader:
    """Reads a page, or the pieces of HTML in a Markdown file, and keeps what it could not read."""

    def __init__(self, path: Path) -> None:
        self.page = WebPage(path)
        self.offset = 0
        self.positions = 0
        self.unread: dict[tuple[str, int | None], Gap] = {}

    def gaps(self) -> tuple[Gap, ...]:
        missing = [address[:_LONGEST_ADDRESS] for address, is_read in self.page.sheets.items() if not is_read]
        return (*(Gap(Message("unseen.style_sheet", name=name)) for name in missing), *self.unread.values())

    def blocks(self, text: str, first_line: int = 1) -> list[Block]:
        """The lines of prose and the tables, in order."""
        if (root := self._root(text, first_line)) is None:
            return []
        self._report_scripted(root)
        return list(self._blocks(root, 0))

    def cell(self, text: str, line: int) -> RawCell:
        """What a piece of a line shows."""
        root = self._root(f"<div>{text}</div>", line)
        return RawCell(line=line) if root is None else self._cell(Slot(root))

    def _root(self, text: str, first_line: int) -> Element | None:
        self.offset = first_line - 1
        if (root := parse(text, self.page.path, first_line)) is not None:
            self.page.take(root)
        return root

    def _line(self, element: Element) -> int | None:
        line: int | None = element.sourceline  # type: ignore[assignment]
        return line and line + self.offset

    def _report(self, kind: str, element: Element) -> None:
        line = self._line(element)
        place = Message("unseen.line", line=line or 1)
        self.unread.setdefault((kind, line), Gap(Message(f"unseen.{kind}", place=place), line=line))

    def _blocks(self, root: Element, depth: int) -> Iterator[Block]:
        """Lines and tables. Boxes that each hold a number, in an order that was not understood, are a gap."""
        for _, group in groupby(self._placed_blocks(root, depth), lambda each: bool(_values(each[0]))):
            found = list(group)
            if _may_be_cells([value for block, _ in found for value in _values(block)]):
                self._report("boxes", found[0][1])
            yield from (block for block, _ in found)

    def _placed_blocks(self, root: Element, depth: int) -> Iterator[tuple[Block, Element]]:
        runs: list[Run] = []
        last = root
        tables: dict[Element, list[Block]] = {}
        for piece in self.page.pieces(root, lambda element: self._is_table(element, tables, depth)):
            if not isinstance(piece, Run):
                last = piece
                yield from ((block, piece) for block in tables.pop(piece, []))
            elif piece is not BREAK:
                runs.append(piece)
            elif runs:
                if line := line_of(cell_of(runs)):
                    yield line, last
                runs = []

    def _is_table(self, element: Element, tables: dict[Element, list[Block]], depth: int) -> bool:
        """Whether the element is one. If so, it is read into `tables`."""
        self._report_foreign(element)
        style = self.page.style(element)
        if element.tag == "pre":
            runs = (piece for piece in self.page.pieces(element) if isinstance(piece, Run))
            text = "".join(run.text if run.kind == "plain" else " " * len(run.text) for run in runs)
            lines = list(enumerate(text.split("\n"), start=self._line(element) or 1))
            tables[element] = list(split_aligned(lines, "html", self.page.path))
        elif rows := table_rows(self.page, element):
            tables[element] = list(self._table(element, rows, depth))
        elif style["position"] in ("absolute", "fixed") and is_mostly_numbers(
            line_of(self.page.cell(element))
        ):
            self._report("floating", element)
        return element in tables

    def _report_foreign(self, element: Element) -> None:
        style = self.page.style(element)
        if style.lasting == "invisible":
            return
        if element.tag in ("img", "svg"):
            if not self._is_logo(element) and (
                svg_may_be_table(element)
                if element.tag == "svg"
                else may_be_table(self.page.linked(element.get("src", "")), *self.page.size(element))
            ):
                self._report("picture", element)
        elif element.tag in FOREIGN:
            self._report("object", element)
        # Behind text, a picture is an ornament. Alone, it is what the element shows.
        elif (
            style.picture
            and not self.page.cell(element).text
            and may_be_table(self.page.linked(style.picture), *self.page.size(element))
        ):
            self._report("picture", element)

    def _is_logo(self, picture: Element) -> bool:
        """Whether the page calls it one, and shows it no larger."""
        names = " ".join(picture.get(name, "")[:_LONGEST_ADDRESS] for name in ("src", "alt", "class", "id"))
        is_named = re.search("(?i)(?<!cat[aá])logo", names) is not None or bool(
            list(picture.iterancestors("header", "nav"))
        )
        return is_named and has_logo_size(*self.page.size(picture))

    def _report_scripted(self, root: Element) -> None:
        """Tables that a script fills, or that a click brings out."""
        scripts = [script for script in root.iter("script") if "json" not in script.get("type", "")]
        for script in scripts:
            if re.search(r"document\.write|<t[dr]\b|insertCell|createElement\(.t[dr].\)", script.text or ""):
                self._report("script", script)
        for table in root.iter("table") if scripts or self.page.cascade.shows_on_demand else ():
            texts = ["".join(map(str, cell.itertext())) for cell in table.iter("td")]
            if self.page.style(table).removed:
                if sum(map(is_number, texts)) >= FEWEST_NUMBERS:
                    self._report("folded", table)
            elif scripts and not any(map(str.strip, texts)) and table.find(".//img") is None:
                self._report("script", table)

    def _table(self, table: Element, slots: list[list[Slot]], depth: int) -> Iterator[Block]:
        self._count(sum(slot.rows * slot.columns for row in slots for slot in row))
        above, below = self._beside_cells(table, slots, depth)
        yield from above
        placed: list[dict[int, RawCell]] = [{} for _ in slots]
        for index, row in enumerate(slots):
            column = 0
            for slot in row:
                while column in placed[index]:
                    column += 1
                cell = self._cell(slot._replace(rows=min(slot.rows, len(slots) - index)))
                for covered in placed[index : index + cell.row_span]:
                    for position in range(column, column + cell.column_span):
                        covered.setdefault(position, RawCell(line=cell.line))
                placed[index][column] = cell
        width = max(max(row, default=0) for row in placed) + 1
        self._count(width * len(placed) - sum(map(len, placed)))
        lines = [self._line(row[0].element if row else table) for row in slots]
        rows = [
            [row.get(column) or RawCell(line=line) for column in range(width)]
            for row, line in zip(placed, lines, strict=True)
        ]
        yield rectangle(rows, "html", self.page.path)
        yield from below

    def _beside_cells(
        self, table: Element, slots: list[list[Slot]], depth: int
    ) -> tuple[list[Block], list[Block]]:
        """What stands in a table and in none of its cells, such as the caption; and the tables in them."""
        if depth > _DEEPEST:
            return [], []
        cells = [slot.element for row in slots for slot in row]
        frames = {frame for cell in cells for frame in cell.iterancestors()}
        taken = {*frames, *cells}
        strays = [e for e in table.iterdescendants() if e not in taken and e.getparent() in frames]
        inner = [each for cell in cells if len(cell) for each in inner_tables(self.page, cell)]
        above, below = (
            [b for each in part for b in self._blocks(each, depth + 1)] for part in (strays, inner)
        )
        return above, below

    def _count(self, positions: int) -> None:
        self.positions += positions
        if self.positions > limits.CELLS_READ:
            raise ReadError("read.too_many_cells", file=self.page.path, limit=limits.CELLS_READ)

    def _cell(self, slot: Slot) -> RawCell:
        cell = self.page.cell(slot.element)
        cell.row_span, cell.column_span, cell.line = slot.rows, slot.columns, self._line(slot.element)
        for element in slot.element.iter(*FOREIGN) if len(slot.element) else ():
            if not self.page.style(element).removed:
                self._report_foreign(element)
        return cell


def _values(block: Block) -> list[str]:
    """Those of a line that has at most a label to every three."""
    words = _UNIT.sub(" ", block).split() if isinstance(block, str) else []
    values = [word for word in words if is_number(word) or is_dash(word)]
    return values if 4 * len(values) >= 3 * len(words) else []


def _may_be_cells(values: list[str]) -> bool:
    has_decimals = any(re.search(r"[.,]", value) for value in values)
    return len(values) >= (FEWEST_NUMBERS if has_decimals else _FEWEST_WHOLE)
