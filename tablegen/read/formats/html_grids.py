"""Which elements of a web page are tables, and where their cells lie: by tag, by role, or by their layout."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tablegen.read.formats.styles import Element
from tablegen.read.formats.webpage import WebPage
from tablegen.read.notation import is_dash, is_number

_TAGS = {"table": "table", "tr": "row", "td": "cell", "th": "cell"}
_ROLES = {
    **dict.fromkeys(("table", "grid", "treegrid", "inline-table"), "table"),
    **dict.fromkeys(("row", "table-row"), "row"),
    **dict.fromkeys(("cell", "gridcell", "columnheader", "rowheader", "table-cell"), "cell"),
}
_WIDEST_SPAN = 1000
# Boxes in rows and columns are a table if they hold this many numbers, and mostly numbers.
FEWEST_NUMBERS = 4
_PLACED = ("order", "grid-area", "grid-row-start", "grid-column-start", "grid-column-end", "grid-row-end")


class Slot(NamedTuple):
    element: Element
    rows: int = 1
    columns: int = 1


def table_rows(page: WebPage, element: Element) -> list[list[Slot]]:
    """The rows of cells, if the element is a table."""
    if not len(element):
        return []
    if _part(page, element) == "table":
        rows = _marked_rows(page, element)
        return [] if _is_layout(page, rows) else rows
    rows = _grid_rows(page, element) if "grid" in page.style(element)["display"] else _box_rows(page, element)
    texts = [text for row in rows for slot in row if (text := page.cell(slot.element).text)]
    numbers = sum(is_number(text) or is_dash(text) for text in texts)
    return rows if len(rows) > 1 and numbers >= max(FEWEST_NUMBERS, len(texts) / 2) else []


def _part(page: WebPage, element: Element) -> str | None:
    display = page.style(element)["display"]
    by_display = _ROLES.get(display) if "table" in display else None
    return _TAGS.get(str(element.tag)) or _ROLES.get(element.get("role", "")) or by_display


def _parts(page: WebPage, parent: Element, wanted: str) -> Iterator[Element]:
    """A table's own rows or a row's own cells, through whatever wraps them."""
    waiting = page.children(parent)[::-1]
    while waiting:
        element = waiting.pop()
        if (part := _part(page, element)) == wanted:
            yield element
        elif part is None:
            waiting += page.children(element)[::-1]


def _marked_rows(page: WebPage, table: Element) -> list[list[Slot]]:
    order = {"thead": -1, "tfoot": 1}
    groups = [(row.getparent(), row) for row in _parts(page, table, "row")]
    groups.sort(key=lambda each: order.get(getattr(each[0], "tag", ""), 0))
    # No cell reaches beyond its group of rows.
    ends = {group: index for index, (group, _) in enumerate(groups, start=1)}
    return [
        [
            Slot(cell, _span(cell, "rowspan", ends[group] - index), _span(cell, "colspan", _WIDEST_SPAN))
            for cell in _parts(page, row, "cell")
        ]
        for index, (group, row) in enumerate(groups)
    ]


def _span(cell: Element, name: str, most: int) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", cell.get(name) or cell.get(f"aria-{name}") or "")
    span = int(digits[1]) if digits else 1
    return min(span or (most if name == "rowspan" else 1), most)


def _is_layout(page: WebPage, rows: list[list[Slot]]) -> bool:
    """Whether a table only arranges other tables, and has no numbers of its own."""
    cells = [slot.element for row in rows for slot in row]
    holders = {cell for cell in cells if len(cell) and next(inner_tables(page, cell), None) is not None}
    return (
        bool(holders)
        and sum(is_number(page.cell(cell).text) for cell in cells if cell not in holders) < FEWEST_NUMBERS
    )


def inner_tables(page: WebPage, cell: Element) -> Iterator[Element]:
    """The outermost tables in a cell that are more than a frame round one text."""
    for table in _parts(page, cell, "table"):
        if table.tag != "table" or len(page.filled_cells(table)) > 1:
            yield table


def _box_rows(page: WebPage, element: Element) -> list[list[Slot]]:
    """Rows of boxes side by side. Only their count tells the columns, so it must be the same."""
    lines = page.children(element)
    rows = [
        [Slot(box) for box in page.children(line)] if _is_row(page, line) else [Slot(line)] for line in lines
    ]
    counts = {len(row) for row in rows} - {1}
    holds_more = any(
        len(slot.element) and slot.element.find("*/*/*") is not None for row in rows for slot in row
    )
    if len(counts) != 1 or 0 in counts or holds_more or element.find(".//table") is not None:
        return []
    width = counts.pop()
    return [row if len(row) > 1 else [row[0]._replace(columns=width)] for row in rows]


def _is_row(page: WebPage, line: Element) -> bool:
    style, boxes = page.style(line), [page.style(box) for box in page.children(line)]
    if any(box[name] for box in boxes for name in (*_PLACED, "grid-column")) or (line.text or "").strip():
        return False
    if "flex" in style["display"]:
        return not re.search("column|reverse", style["flex-direction"])
    if "grid" in style["display"]:
        return _columns(style["grid-template-columns"]) == len(boxes)
    return len(boxes) > 1 and all(
        box["float"] == "left" or box["display"] in ("inline-block", "table-cell") for box in boxes
    )


def _columns(template: str) -> int:
    """The number of tracks, or 0 if that depends on the window."""
    tracks = re.sub(r"\[[^\]]*\]", " ", re.sub(r"(?:minmax|fit-content|calc)\([^()]*\)", "x", template))
    tracks = re.sub(r"repeat\( *(\d{1,3}) *,([^()]*)\)", lambda each: f" {each[2]} " * int(each[1]), tracks)
    return 0 if "(" in tracks else len(tracks.split())


def _grid_rows(page: WebPage, grid: Element) -> list[list[Slot]]:
    """A CSS grid whose items follow each other, row by row. One that places them is not read."""
    style = page.style(grid)
    width = _columns(style["grid-template-columns"])
    if width < 2:
        return _box_rows(page, grid)
    items = [
        item
        for child in page.children(grid)
        for item in (page.children(child) if page.style(child)["display"] == "contents" else [child])
    ]
    rows: list[list[Slot]] = []
    taken: dict[int, int] = {}  # by row
    for item in items:
        own = page.style(item)
        whole = own["grid-column"].replace(" ", "") == "1/-1"
        down, across = (
            re.fullmatch(r"(?:span ([1-9]\d?))?", own[name]) for name in ("grid-row", "grid-column")
        )
        if not down or not (across or whole) or any(own[name] for name in _PLACED) or style["grid-auto-flow"]:
            return []
        slot = Slot(item, int(down[1] or 1), int(across[1] or 1) if across else width)
        while not rows or taken.get(len(rows) - 1, 0) + min(slot.columns, width) > width:
            rows.append([])
        rows[-1].append(slot)
        for row in range(len(rows) - 1, len(rows) - 1 + slot.rows):
            taken[row] = taken.get(row, 0) + slot.columns
    return rows
