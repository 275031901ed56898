"""A raw table's header, stub and body, told apart by where its numbers stand. No label is understood."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

from tablegen.lint.series import Label, Level, Series, find_series, read_label
from tablegen.read.notation import Mark, Number, decimal_mark, is_dash, parse_number, tidy
from tablegen.read.raw import RawTable

# A number in brackets, or followed by a footnote mark or a short unit.
_DRESSED = re.compile(
    r"[(\[€$£]? ?([-−+]?\d[\d.,'’ ]*?)[)\]]?"
    r"(?: ?(?:[*†‡¹²³⁴⁵⁶⁷⁸⁹]+[⁾)]?|[%‰€°]|[^\W\d]{1,4}(?:/[^\W\d]{1,3})?\)?)| \d\))?"
)
# 12' 6", 12'-6" or 12-6, as American span tables print them.
_FEET = re.compile(r"(\d\d?)(?: ?['′’] ?-?|[-–]) ?(1[01]|0?\d) ?(?:[\"″”]|'')?")
# The axis of a table whose columns are named in words stands within this many columns of the left edge.
_WIDEST_STUB = 3
_NARROWEST_TABLE = 3  # columns
# Dollar signs in pairs enclose a formula.
_MONEY = re.compile(
    r"[€£¥₽₹]|^[^$]*\$[^$]*$|\b(?:EUR|USD|GBP|CHF|PLN|CZK|SEK|NOK|DKK|zł|Kč)\b"
    r"|(?i:\b(?:price|prix|precio|prezz|prijs|preço|cenn?[aiy]|цен[аы])|preis(?:e|liste)?\b)"
)


@dataclass(frozen=True)
class Block:
    """Rows of values under one header. A raw table has several where headings interrupt it."""

    sheet: "Sheet"
    columns: range
    header: tuple[int, ...]
    rows: tuple[int, ...]
    titles: tuple[str, ...]  # the headings that interrupt the table above these rows

    @cached_property
    def header_levels(self) -> list[Level]:
        levels = [[self.sheet.label(row, column) for column in self.columns] for row in self.header]
        # Without merged cells, a heading over several columns is followed by blanks.
        filled = [*map(_filled, levels[:-1]), *levels[-1:]]
        blank = [Label("", "", (), self.rows[0], column) for column in self.columns]
        return [dict(zip(self.columns, level, strict=True)) for level in filled or [blank]]

    @cached_property
    def stub_levels(self) -> list[Level]:
        return [self.stub_level(column) for column in self.stub]

    @cached_property
    def stub(self) -> range:
        """The columns on the left that label the rows."""
        return range(self.columns.start, self._first_of_body())

    def _first_of_body(self) -> int:
        numeric = [column for column in self.numeric_columns if column > self.columns.start]
        if not numeric:
            return self.columns.start + 1
        if starts := [s.positions[0] for s in find_series(numeric, self.header_levels) if s.axis]:
            return min(starts)
        for column in range(self.columns.start, numeric[-1])[:_WIDEST_STUB]:
            if any(series.axis for series in find_series(self.rows, [self.stub_level(column)])):
                return max(column + 1, numeric[0])
        return numeric[0]

    @cached_property
    def numeric_columns(self) -> list[int]:
        sheet = self.sheet
        return [
            column
            for column in self.columns
            if sum((row, column) in sheet.numbers for row in self.rows)
            > sum(sheet.is_word(row, column) for row in self.rows)
            # A size whose cells are all blank may stand for a cap.
            or (
                self.header_levels[-1][column].pattern == "#"
                and not any(sheet.texts[r][column] for r in self.rows)
            )
        ]

    def row_series(self) -> list[Series]:
        return find_series(self.rows, self.stub_levels)

    def column_series(self) -> list[Series]:
        columns = [column for column in self.numeric_columns if column not in self.stub]
        return find_series(columns, self.header_levels) if columns else []

    def shows_money(self, columns: Sequence[int]) -> bool:
        """Whether the columns are prices, which are set by hand. A caption counts unless it has a force."""
        sheet = self.sheet
        heads = [level[column].text for level in self.header_levels for column in columns]
        caption = " ".join([*sheet.table.above[-1:], *self.titles, self.corner])
        values = [sheet.texts[row][column] for row in self.rows for column in columns]
        return (
            2 * sum(bool(_MONEY.search(text)) for text in values) > len(values)
            or sum(bool(_MONEY.search(text)) for text in heads) >= len(columns)
            or bool(
                _MONEY.search(caption) and not re.search(r"\b(?:k|M|da)?Nm?\b", " ".join([caption, *heads]))
            )
        )

    @property
    def corner(self) -> str:
        """What the rows are."""
        return " ".join(level[self.stub[-1]].text for level in self.header_levels).strip()

    def stub_level(self, column: int) -> Level:
        return dict(
            zip(self.rows, _filled([self.sheet.label(row, column) for row in self.rows]), strict=True)
        )


class Sheet:
    """A raw table with its numbers parsed."""

    def __init__(self, table: RawTable, index: int, document_mark: Mark | None = None) -> None:
        self.table = table
        self.index = index
        self.texts = [[tidy(cell.text) for cell in row] for row in table.rows]
        self.width = len(table.rows[0]) if table.rows else 0
        self.mark = (
            decimal_mark(text for row in self.texts for text in row) or document_mark or self._guess_mark()
        )
        self.numbers: dict[tuple[int, int], Number] = {}
        self._merged: dict[tuple[int, int], tuple[int, int]] = {}
        filled = [text for row in self.texts for text in row if text]
        in_feet = 3 * sum(map(is_in_feet, filled)) > len(filled)
        for row, cells in enumerate(table.rows):
            for column, cell in enumerate(cells):
                text = self.texts[row][column]
                if in_feet and (feet := _FEET.fullmatch(text)):
                    self.numbers[row, column] = Number(12.0 * int(feet[1]) + int(feet[2]), 0)
                elif number := _value(text, "." if cell.stored else self.mark):
                    self.numbers[row, column] = number
                if cell.row_span * cell.column_span > 1:
                    rows, columns = range(row, row + cell.row_span), range(column, column + cell.column_span)
                    self._merged |= {(r, c): (row, column) for r in rows for c in columns}

    def label(self, row: int, column: int) -> Label:
        row, column = self._merged.get((row, column), (row, column))
        mark = "." if self.table.rows[row][column].stored else self.mark
        return read_label(self.texts[row][column], mark, row, column)

    def is_word(self, row: int, column: int) -> bool:
        text = self.texts[row][column]
        return (row, column) not in self.numbers and any(map(str.isalnum, text))

    def blocks(self) -> Iterator[Block]:
        starts = [0]
        for column in range(self.width - _NARROWEST_TABLE + 1):
            if column - starts[-1] >= _NARROWEST_TABLE and self._starts_a_table(column, starts[-1]):
                starts.append(column)
        for ends in pairwise([*starts, self.width]):
            yield from _Strip(self, range(*ends)).blocks()

    def _starts_a_table(self, column: int, left: int) -> bool:
        """Whether another table has its stub here: the one at `left` again, or its own after a gap."""
        rows = range(len(self.texts))
        for row, texts in enumerate(self.texts):
            if (
                self.is_word(row, column)
                and texts[left] == texts[column] != texts[column + 1] == texts[left + 1]
            ):
                return True
        first = next((row for row in rows if (row, column + 1) in self.numbers), None)
        after_gap = not any(texts[column - 1] for texts in self.texts)
        return after_gap and first is not None and self.is_word(first, column)

    def _guess_mark(self) -> Mark:
        """Where every separator is followed by three digits, it groups thousands if some numbers lack it."""
        texts = [text for row in self.texts[1:] for text in row[1:] if parse_number(text, ".")]
        commas = any("," in text for text in texts)
        grouping = any(len(text) == 3 and text.isdigit() for text in texts)
        return "," if commas != grouping else "."


class _Strip:
    """The columns of a sheet that one table takes up, or several tables below each other."""

    def __init__(self, sheet: Sheet, columns: range) -> None:
        self.sheet, self.columns = sheet, columns
        self.texts = [row[columns.start : columns.stop] for row in sheet.texts]

    def blocks(self) -> Iterator[Block]:
        header: list[int] = []
        headings: list[int] = []
        body: list[int] = []
        for row in range(len(self.texts)):
            if not any(self.texts[row]):
                continue
            if self._has_values(row) and not self._is_axis(row, header, headings, bool(body)):
                body.append(row)
                continue
            if body:
                yield (block := self._block(header, headings, body))
                header, headings, body = list(block.header), [], []
            headings.append(row)
        if body:
            yield self._block(header, headings, body)

    def _block(self, earlier: list[int], headings: list[int], body: list[int]) -> Block:
        own = [row for row in headings if any(self.texts[row][1:])]
        titles = [row for row in headings if row not in own]
        if earlier and all(sum(map(bool, self.texts[row])) == 1 for row in own):
            own, titles = earlier, headings
        named = tuple("".join(self.texts[row]) for row in titles)
        return Block(self.sheet, self.columns, tuple(own), tuple(body), named)

    def _has_values(self, row: int) -> bool:
        sheet, (left, *columns) = self.sheet, self.columns
        values = sum((row, c) in sheet.numbers or is_dash(sheet.texts[row][c]) for c in columns)
        if (row, left) in sheet.numbers or not values:  # a size's cells may all be blank, or say "on request"
            return (row, left) in sheet.numbers
        words = [c for c in columns if sheet.is_word(row, c)]
        first = next((c for c in columns if (row, c) in sheet.numbers), None)
        return values >= len(words) or (first is not None and values > sum(c > first for c in words))

    def _is_axis(self, row: int, header: list[int], headings: list[int], in_body: bool) -> bool:
        """Whether a row of numbers labels the columns."""
        sheet, left, first = self.sheet, self.columns.start, self.texts[row][0]
        columns = [c for c in self.columns[1:] if (row, c) in sheet.numbers]
        if not columns or (row, left) in sheet.numbers:
            return False
        known = header if not in_body else [r for r in headings if any(self.texts[r][1:])] or header
        if any(self.texts[row][1:] == self.texts[earlier][1:] for earlier in known):
            return True
        below = range(row + 1, min(row + 4, len(self.texts)))
        # Words stand where the rows below have their sizes.
        corner = [
            c for c in range(left, columns[0]) if sheet.is_word(row, c) and not sheet.label(row, c).numbers
        ]
        if below and any(all((r, c) in sheet.numbers for r in below) for c in corner):
            return True
        if in_body or (header and all(sum(map(bool, self.texts[r])) == 1 for r in headings)):
            return bool(first) and any(first == self.texts[earlier][0] for earlier in known)
        # The rows above do not yet tell the columns apart; for a row with a label, not even neighbours.
        above = [_filled([sheet.label(r, c) for c in columns]) for r in headings]
        names = [tuple(label.text for label in labels) for labels in zip(*above, strict=True)]
        return len(list(groupby(names)) if first else set(names)) <= len(columns) * 2 / 3


def read_sheets(tables: Sequence[RawTable]) -> list[Sheet]:
    mark = decimal_mark(cell.text for table in tables for row in table.rows for cell in row)
    return [Sheet(table, index, mark) for index, table in enumerate(tables)]


def is_in_feet(text: str) -> bool:
    """Whether the text gives feet and inches. Its number is then in inches."""
    return _FEET.fullmatch(tidy(text)) is not None


def _value(text: str, mark: Mark) -> Number | None:
    if not text:
        return None
    if number := parse_number(text, mark):
        return number
    dressed = _DRESSED.fullmatch(text)
    return parse_number(dressed[1], mark) if dressed else None


def _filled(labels: Sequence[Label]) -> list[Label]:
    """Each blank label replaced by the one before it."""
    filled: list[Label] = []
    for label in labels:
        filled.append(label if label.text or not filled else filled[-1])
    return filled
