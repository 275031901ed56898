"""A raw table's rows, divided into sections: header rows, and the rows of values under them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from tablegen.read.labels import SIZES, WORDED, Label, label
from tablegen.read.meaning.values import is_blank, shows_number
from tablegen.read.notation import is_dash, parse_number
from tablegen.read.raw import Gap, RawCell, RawTable
from tablegen.wording import Message

# A misprinted number is short, and holds a digit.
_LONGEST_MISPRINT = 7
_LONGEST_QUOTE = 60


@dataclass(slots=True)
class Row:
    source: RawTable
    table: int
    index: int
    cells: list[RawCell]
    shown: list[RawCell]  # at each position, the cell that covers it
    columns: Sequence[int]  # the raw table's column for each position

    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells if cell.text)

    def gap(self, message: Message) -> Gap:
        """A gap that points at this row."""
        boxes = [cell.box for cell in self.cells if cell.box]
        box = boxes[0]._replace(x1=boxes[-1].x1) if boxes else None
        line = next((cell.line for cell in self.cells if cell.line), None)
        return Gap(message, self.source.page, line, box)


@dataclass(slots=True)
class Section:
    header: list[Row] = field(default_factory=list)  # words only
    axes: list[Row] = field(default_factory=list)  # header rows of numbers, such as the lengths
    body: list[Row] = field(default_factory=list)
    above: tuple[str, ...] = ()
    below: tuple[str, ...] = ()

    @property
    def headings(self) -> list[Row]:
        return sorted(self.header + self.axes, key=lambda row: (row.table, row.index))


def quote(text: str) -> str:
    """The beginning of a text, for a message."""
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"


def split_sections(rows: list[Row], above: tuple[str, ...], below: tuple[str, ...]) -> list[Section]:
    """Most tables are one section. A repeated header or a caption between the rows begins another."""
    sections = [Section(above=above)]
    for row, following in zip(rows, [*rows[1:], None], strict=False):
        section = sections[-1]
        if section.body and _is_heading(row, section) and not _names_stub_late(row, section):
            section = Section()
            sections.append(section)
        if not _has_values(row):
            section.header.append(row)
        elif _is_rotation_row(row, section, following):
            section.body.append(row)
        elif (not section.body or _names_stub_late(row, section)) and _is_axis(row, section):
            section.axes.append(row)
        else:
            section.body.append(row)
    if len(sections) > 1 and not sections[-1].body:
        notes = sections.pop().headings
        sections[-1].below = tuple(row.text() for row in notes)
    last = sections[-1]
    if len(last.body) > 1 and _is_afterthought(*last.body[-2:]):
        last.below = (last.body.pop().text(), *last.below)
    last.below += below
    return sections


def _is_afterthought(previous: Row, row: Row) -> bool:
    """Whether the last row is one number with decimals at the margin, and no further size: the cap."""
    number, above = (parse_number(each.cells[0].text) for each in (row, previous))
    if number is None or not number.decimals or not all(map(is_blank, row.cells[1:])):
        return False
    return above is None or number.value < above.value or not above.decimals


def rows_of(table: RawTable, number: int) -> Iterator[Row]:
    """The rows that are not empty. Dashes alone, even for the size, are a rule or say "no unit"."""
    shown = [list(cells) for cells in table.rows]
    for index, cells in enumerate(table.rows):
        for column, cell in enumerate(cells):
            if (cell.row_span > 1 or cell.column_span > 1) and not is_blank(cell):
                for covered in shown[index : index + cell.row_span]:
                    for position in range(column, min(column + cell.column_span, len(covered))):
                        if is_blank(covered[position]):
                            covered[position] = cell
        if not all(map(is_blank, cells)) and not all(is_dash(cell.text) for cell in cells):
            yield Row(table, number, index, cells, shown[index], range(len(cells)))


def _is_value(cell: RawCell) -> bool:
    if not cell.text:
        return not is_blank(cell)
    if shows_number(cell) or is_dash(cell.text):
        return True
    return len(cell.text) <= _LONGEST_MISPRINT and cell.text[0].isdigit()


def _has_values(row: Row) -> bool:
    """Whether the row holds numbers. An illegible text or a dash for "no unit" does not make a header one."""
    if any(map(shows_number, row.cells)):
        return True
    filled = [cell for cell in row.cells if not is_blank(cell)]
    return sum(map(_is_value, filled)) * 2 > len(filled)


def _words(row: Row) -> Iterator[tuple[int, RawCell]]:
    return ((column, cell) for column, cell in enumerate(row.cells) if cell.text and not _is_value(cell))


def _labels(row: Row, section: Section) -> list[Label]:
    """What the row's words say. Under a heading such as "variant" they are names, and say nothing."""
    top = section.header[-1].cells if section.header else None
    return [
        label(cell.text)
        for column, cell in _words(row)
        if not top or set(WORDED).isdisjoint(label(top[column].text).dimensions)
    ]


def _first_number(row: Row) -> int:
    return next((column for column, cell in enumerate(row.cells) if shows_number(cell)), len(row.cells))


def _has_stub_number(row: Row, section: Section) -> bool:
    return bool(section.axes) and any(map(_is_value, row.cells[: _first_number(section.axes[-1])]))


def _is_heading(row: Row, section: Section) -> bool:
    if not _has_values(row):
        return True
    return any(found.names_size for found in _labels(row, section)) and not _has_stub_number(row, section)


def _is_rotation_label(row: Row) -> bool:
    labels = {column: label(cell.text) for column, cell in _words(row)}
    last = max((column for column, cell in enumerate(row.cells) if _is_value(cell)), default=len(row.cells))
    names_rotation = any(found.quantity == "alpha" for column, found in labels.items() if column < last)
    return names_rotation and not any(found.dimensions for found in labels.values())


def _is_rotation_row(row: Row, section: Section, following: Row | None) -> bool:
    if not _is_rotation_label(row):
        return False
    return bool(section.axes) or (following is not None and _is_heading(following, section))


def _names_stub_late(row: Row, section: Section) -> bool:
    """A rotation row may stand between the header's rows."""
    return len(section.body) == 1 and _is_rotation_label(section.body[0]) and _is_heading(row, section)


def _is_further_axis(row: Row, section: Section) -> bool:
    """Whether a second row of numbers heads the columns too, as lengths do under thicknesses."""
    first = _first_number(section.axes[-1])
    named = [label(cell.text) for column, cell in _words(row) if column < first]
    if _has_stub_number(row, section) or any(found.quantities or found.thicknesses for found in named):
        return False
    names = {
        name
        for heading in [*section.headings, row]
        for _, c in _words(heading)
        for name in label(c.text).dimensions
    }
    # Otherwise it is the first row of values, and has lost its size.
    return len(names) > len(section.axes) + 1 and all(c.text.isdigit() for c in row.cells[first:] if c.text)


def _is_axis(row: Row, section: Section) -> bool:
    """Whether a row of numbers heads the columns: it has no number where the rows have their size."""
    if section.axes:
        return _is_further_axis(row, section)
    if any(found.dimensions for found in _labels(row, section)):
        return True
    stubs = [
        (not set(found.dimensions) & set(SIZES), column)
        for heading in section.header
        for column, cell in _words(heading)
        if (found := label(cell.text)).dimensions
    ]
    first = _first_number(row)
    if stubs and not _is_value(row.cells[min(stubs)[1]]):
        return min(stubs)[1] < first
    # With an empty corner, the one label stands over the axis.
    sizes = {column for is_thickness, column in stubs if not is_thickness}
    if first == 0 or len(sizes) > 1 or any(column < first for column in sizes):
        return False
    # Beside a thickness, the label may as well head the rows. Other headings then follow it.
    over = [[column for column, _ in _words(heading) if column >= first] for heading in section.header]
    lowest = next(filter(None, reversed(over)), [])
    return all(column >= first for _, column in stubs) or (bool(sizes) and lowest == [*sizes])
