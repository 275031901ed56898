"""Which rows of a table are headers, bands and values. A misread header is mended here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise, takewhile

from tablegen.read.labelled.figures import (
    NUMERIC,
    Kind,
    is_blank,
    is_rising,
    kind_of,
    numerals,
    read_number,
    restarts,
)
from tablegen.read.labelled.model import Label, Row
from tablegen.read.notation import Mark, is_dash
from tablegen.read.raw import RawTable

# A row is compared with this many rows of values under it.
_SAMPLE = 8
# No header is deeper, so a taller cell stands beside values too.
_DEEPEST_HEADER = 6
_LONGEST_MISPRINT = 4
# Neighbouring rows of values seldom differ by more than this factor.
_NEAR = 2


@dataclass(slots=True, eq=False)
class Section:
    """A header and the rows under it. Most tables are one section."""

    header: list[Row] = field(default_factory=list)
    body: list[Row] = field(default_factory=list)
    titles: tuple[Label, ...] = ()
    above: tuple[str, ...] = ()
    below: tuple[str, ...] = ()
    borrowed: bool = False


def rows_of(table: RawTable, number: int, mark: Mark | None) -> Iterator[Row]:
    """The rows that are not empty. Dashes alone, even in the stub, are a rule or say "no unit"."""
    shown = [list(cells) for cells in table.rows]
    for index, cells in enumerate(table.rows):
        for column, cell in enumerate(cells):
            if (cell.row_span > 1 or cell.column_span > 1) and not is_blank(cell):
                for covered in shown[index : index + cell.row_span]:
                    for position in range(column, min(column + cell.column_span, len(covered))):
                        if is_blank(covered[position]):
                            covered[position] = cell
        if not all(map(is_blank, cells)) and not all(is_dash(cell.text) for cell in cells):
            kinds = list(map(kind_of, cells))
            yield Row(table, number, index, cells, shown[index], range(len(cells)), kinds, mark)


def split_sections(rows: list[Row], above: tuple[str, ...], below: tuple[str, ...]) -> list[Section]:
    valued = [row for row in rows if has_values(row)]
    # A row may be empty but for a label that other rows have beside their values.
    known = {
        (position, numerals(row.cells[position].text)[0])
        for row in valued
        if len(filled := row.filled()) > 1
        for position in filled[:3]
    }
    sections = [Section(above=above)]
    pending: list[Row] = []
    bands: tuple[Label, ...] = ()
    passed, key = 0, _key_column(valued[: 5 * _SAMPLE])
    for row, following in zip(rows, [*rows[1:], *rows[-1:]], strict=True):
        is_valued = passed < len(valued) and valued[passed] is row
        passed += is_valued
        section, ahead = sections[-1], _Ahead(valued, passed, key)
        if _is_lone(row):
            is_under_header = bool(section.body or pending) or Kind.WORD not in following.kinds
            is_data = not _is_beside_corner(row, pending, key) and _is_empty_row(row, known, is_under_header)
        elif section.body:
            is_data = not (_heads_again if is_valued else _words_head_again)(row, pending, section, ahead)
        else:
            is_data = is_valued and not _heads(row, pending, ahead)
        if not is_data:
            pending.append(row)
            continue
        if pending:
            bands = _open(sections, pending, bands)
            pending = []
        row.bands = bands
        sections[-1].body.append(row)
    if pending and (not sections[-1].body or any(map(has_values, pending))):
        _open(sections, pending, ())
    else:
        below = (*(row.text() for row in pending), *below)
    sections[-1].below = below
    for section in sections:
        _settle_first_band(section)
    _take_afterthought(sections[-1])
    return sections


def _take_afterthought(section: Section) -> None:
    """One number with decimals at the margin, which does not go on from the labels above it, is a note."""
    if len(section.body) > 1 and section.body[-1].filled() == [0]:
        above, last = (read_number(row.cells[0].text, row.mark) for row in section.body[-2:])
        if last and last.decimals and (above is None or last.value < above.value or not above.decimals):
            section.below = (section.body.pop().text(), *section.below)


def has_values(row: Row) -> bool:
    """Whether the row holds numbers. An illegible text or a dash for "no unit" does not make a header one."""
    kinds = row.kinds
    return Kind.NUMBER in kinds or Kind.FIGURE in kinds or kinds.count(Kind.FILLER) > kinds.count(Kind.WORD)


def first_number(row: Row) -> int:
    return next((position for position, kind in enumerate(row.kinds) if kind in NUMERIC), len(row.kinds))


@dataclass(slots=True)
class _Ahead:
    """The next rows of values."""

    valued: list[Row]
    start: int
    key: int

    @property
    def rows(self) -> list[Row]:
        return self.valued[self.start : self.start + _SAMPLE]

    def is_numeric(self, position: int) -> bool:
        kinds = [kind_of(row.shown[position]) for row in self.rows]
        return sum(kind in NUMERIC for kind in kinds) >= max(kinds.count(Kind.WORD), 1)

    def is_titled(self, row: Row) -> bool:
        """Whether words begin the row where the others have a number."""
        corner = row.shown[: first_number(row)]
        return any(
            kind_of(cell) is Kind.WORD
            and (cell.row_span == 1 or cell is row.cells[at])
            and self.is_numeric(at)
            for at, cell in enumerate(corner)
        )


def _key_column(rows: list[Row]) -> int:
    """The first column in which nearly every row of values shows something."""
    for position in range(len(rows[0].kinds) if rows else 0):
        if sum(not is_blank(row.shown[position]) for row in rows) * 3 >= len(rows) * 2:
            return position
    return 0


def _is_lone(row: Row) -> bool:
    return len(row.kinds) - row.kinds.count(Kind.BLANK) == 1


def _is_empty_row(row: Row, known: set[tuple[int, str]], is_under_header: bool) -> bool:
    """Whether a row of one text is a row of values, and no band or heading."""
    position = row.filled()[0]
    cell, kind = row.cells[position], row.kinds[position]
    form = numerals(cell.text)[0]
    is_misprint = kind is Kind.FIGURE and len(cell.text) <= _LONGEST_MISPRINT and (position, "#") in known
    if kind is Kind.FILLER or ((form == "#" or is_misprint) and (position > 0 or cell.column_span == 1)):
        return is_under_header and (cell.column_span == 1 or cell.row_span > 1 or kind is Kind.FILLER)
    return is_under_header and cell.column_span == 1 and (position, form) in known


def _is_beside_corner(row: Row, header: list[Row], key: int) -> bool:
    """Whether the stub's tall heading reaches down to this row."""
    corner = row.shown[key]
    return corner.row_span <= _DEEPEST_HEADER and any(corner is above.shown[key] for above in header)


def _heads(row: Row, header: list[Row], ahead: _Ahead) -> bool:
    """Whether a row with numbers belongs to the header that has begun with `header`."""
    key, first = ahead.key, first_number(row)
    numbers = [position for position, kind in enumerate(row.kinds) if kind in NUMERIC]
    words = {
        row.cells[at].text for at, kind in enumerate(row.kinds) if kind is Kind.WORD and ahead.is_numeric(at)
    }
    corner = row.shown[key]
    if _is_beside_corner(row, header, key):
        return True
    if not numbers:
        return Kind.WORD in row.kinds and not header
    is_open, is_titled = not _tells_apart(header, numbers), ahead.is_titled(row)
    if is_open and is_titled:
        return True
    if kind_of(corner) in NUMERIC and ahead.is_numeric(key):
        # A number in the stub makes it a row of values, unless it is a name such as 87 V above plain numbers.
        is_named = len(words) > len(numbers) or _has_other_forms(row, ahead)
        return is_named and all(map(_is_lone, header))
    is_unheaded = all(is_blank(above.shown[key]) for above in header)
    if is_titled:
        return not any(map(_rises, header)) and (is_unheaded or _rises(row))
    if len(words) > len(numbers) or (is_open and len(words) > 1) or _counts_columns(row):
        return True
    if is_blank(corner) and first > key and ahead.rows:
        # A line of a wrapped heading, such as "(10" of "(10 N/m)", leaves its bracket open.
        is_wrapped = all(row.cells[at].text.count("(") > row.cells[at].text.count(")") for at in numbers)
        return is_open or is_unheaded or is_wrapped
    if not is_open or not ahead.rows:
        return is_open and len(numbers) > 2 and first > 0 and _rises(row)
    # Under a name, as the rows of values are: it must be in order, and either announced or unlike them.
    is_announced = any(above.filled() != [0] for above in header)
    begins_group = is_announced and ahead.rows[0].shown[key] is corner
    return _is_axis(row) and not begins_group and (is_announced or _stands_out(row, ahead))


def _heads_again(row: Row, pending: list[Row], section: Section, ahead: _Ahead) -> bool:
    """Whether a row with numbers, below rows of values, is part of a new header."""
    first = first_number(row)
    if first == 0:
        return False
    if any(not _is_lone(above) for above in pending):
        return _heads(row, pending, ahead)
    stub = _texts(row)[:first]
    if any(stub == _texts(above)[:first] for above in section.header if has_values(above)):
        if any(_texts(row) == _texts(above) for above in section.header):
            return True
        if any(stub) and _is_axis(row):
            return True
    if not pending or not _rises(row) or any(stub == _texts(r)[:first] for r in section.body if any(stub)):
        return False
    return ahead.is_titled(row) or (first > ahead.key and not any(stub) and _stands_out(row, ahead))


def _words_head_again(row: Row, pending: list[Row], section: Section, ahead: _Ahead) -> bool:
    """Whether a row of words, below rows of values, is a header, and no row that says "n/a" or "steel"."""
    filled = row.filled()
    texts = {row.cells[position].text for position in filled}
    if any(not _is_lone(above) for above in pending):
        return True
    if any(len(texts & set(_texts(above))) * 2 > len(texts) for above in section.header):
        return True
    last = section.body[-1]
    words = [at for at in filled if row.kinds[at] is Kind.WORD]
    over_numbers = {row.cells[at].text for at in words if last.kinds[at] in NUMERIC or ahead.is_numeric(at)}
    return len(over_numbers) > 1 or (filled[0] in words and last.kinds[filled[0]] in NUMERIC)


def _texts(row: Row) -> list[str]:
    return [cell.text for cell in row.cells]


def _tells_apart(header: list[Row], positions: list[int]) -> bool:
    """Whether the header gives each of these columns labels of its own."""
    paths: dict[int, list[str]] = {position: [] for position in positions}
    for row in header:
        text = ""
        for position in range(positions[0], positions[-1] + 1):
            text = row.shown[position].text or text
            paths.get(position, []).append(text)
    return len({tuple(path) for path in paths.values() if any(path)}) == len(positions)


def _numbers(row: Row) -> list[float]:
    return [number.value for cell in row.cells if cell.text and (number := read_number(cell.text, row.mark))]


def _rises(row: Row) -> bool:
    """Whether the row's numbers rise, once or in each group of columns."""
    numbers = _numbers(row)
    starts = [0, *restarts([str(number) for number in numbers]), len(numbers)]
    steps = [b > a for start, end in pairwise(starts) for a, b in pairwise(numbers[start:end])]
    return bool(steps) and sum(steps) >= 0.85 * len(steps) and len(steps) * 2 >= len(numbers)


def _falls(row: Row) -> bool:
    return not is_rising(_numbers(row))


def _is_axis(row: Row) -> bool:
    """Whether the row's numbers are in order, or are names that differ."""
    texts = [cell.text for cell, kind in zip(row.cells, row.kinds, strict=True) if kind in NUMERIC]
    numbers = _numbers(row)
    if len({numerals(text)[0] for text in texts}) > 1 or len(numbers) < len(texts):
        return len(set(texts)) > 1 and all(a != b for a, b in pairwise(texts))
    return _rises(row) or (len(numbers) > 2 and all(a > b for a, b in pairwise(numbers)))


def _counts_columns(row: Row) -> bool:
    return len(row.cells) > 2 and all(
        cell.text.lstrip("([").startswith(str(number)) for number, cell in enumerate(row.cells, 1)
    )


def _has_other_forms(row: Row, ahead: _Ahead) -> bool:
    forms = [{numerals(cell.text)[0] for cell in each.cells if cell.text} for each in (row, *ahead.rows[:1])]
    return len(row.filled()) > 2 and len(forms) > 1 and forms[0].isdisjoint(forms[1]) and "#" not in forms[0]


def _stands_out(row: Row, ahead: _Ahead) -> bool:
    """Whether most of the row's numbers differ from those under them in notation, magnitude or direction."""
    if len(ahead.rows) > 1 and len(_numbers(row)) > 3 and _rises(row) and all(map(_falls, ahead.rows)):
        return True
    unlike = []
    for under in islice(ahead.rows, 1):
        for cell, other, kind in zip(row.cells, under.cells, row.kinds, strict=True):
            if kind in NUMERIC and kind_of(other) in NUMERIC:
                a, b = (read_number(each.text, ".") for each in (cell, other))
                if a and b:
                    is_near = a.value <= _NEAR * b.value and b.value <= _NEAR * a.value
                    unlike.append(not is_near or (a.unit, bool(a.decimals)) != (b.unit, bool(b.decimals)))
                else:
                    unlike.append(bool(a or b))
    return sum(unlike) * 3 > len(unlike) * 2


def _open(sections: list[Section], pending: list[Row], bands: tuple[Label, ...]) -> tuple[Label, ...]:
    """Take the rows that stand before a row of values as a header, as bands, or both. Returns the bands."""
    last = sections[-1]
    new = _labels(list(takewhile(_is_lone, reversed(pending)))[::-1])
    header = pending[: len(pending) - len(new)]
    if not header:
        return (*bands[: max(len(bands) - len(new), 0)], *new)
    titles = _labels(list(takewhile(lambda row: _is_title(row, bool(last.body)), header)))
    header = header[len(titles) :]
    if last.body:
        last.below = tuple(title.text for title in titles)
        sections.append(Section())
        header = _completed(header, last)
    sections[-1].header, sections[-1].titles = header, titles
    sections[-1].above += tuple(title.text for title in titles)
    return new


def _labels(rows: Sequence[Row]) -> tuple[Label, ...]:
    return tuple(row.label(row.filled()[0]) for row in rows)


def _is_title(row: Row, is_between_rows: bool) -> bool:
    """A word or two in the corner are the first line of the stub's heading."""
    cell = row.cells[0]
    is_long = len(cell.text.split()) > 2 or cell.column_span * 2 > len(row.cells)
    return _is_lone(row) and bool(cell.text) and cell.row_span == 1 and (is_long or is_between_rows)


def _completed(header: list[Row], earlier: Section) -> list[Row]:
    """A header that only names other groups keeps the rest of the earlier one."""
    positions = [p for p, kind in enumerate(earlier.body[0].kinds) if kind in NUMERIC][1:]
    if not positions or _tells_apart(header, positions):
        return header
    if len(header) >= len(earlier.header):
        # A row or two of values may stand between the scale and the words that head the other rows.
        is_one = len(earlier.body) <= 2 and all(map(has_values, earlier.header)) and len(positions) > 1
        return [*earlier.header, *header] if is_one and not any(map(has_values, header)) else header
    replacing = {tuple(row.filled()): row for row in header}
    kept = [replacing.pop(tuple(row.filled()), row) for row in earlier.header]
    return header if len(header) > 1 and replacing else [*replacing.values(), *kept]


def _settle_first_band(section: Section) -> None:
    """A row of one text over the first row of values is a band if others follow, and else ends the header."""
    first = section.body[0].bands if section.body else ()
    later = {band.position for row in section.body for band in row.bands if band not in first}
    ending = list(takewhile(lambda band: _ends_header(band, later), first))
    if ending:
        section.header += [band.row for band in ending]
        for row in section.body:
            row.bands = tuple(band for band in row.bands if band not in ending)


def _ends_header(band: Label, later: set[int]) -> bool:
    is_wide = band.position == 0 and band.cell.column_span * 2 > len(band.row.cells)
    return band.position not in later and not is_wide and not (band.position == 0 and band.numbers)
