"""What the columns of a section mean: which give a row's size, and which hold values of what."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from tablegen.read.labels import Label, label
from tablegen.read.meaning.captions import Caption
from tablegen.read.meaning.sections import Row, Section
from tablegen.read.meaning.values import is_blank, shows_number, size_in
from tablegen.read.notation import Mark

Facts = dict[str, float | str]  # thickness, width, length, variant

_COUNTED = {"across": "width", "along": "length"}
_OPPOSITE = {"width": "length", "length": "width"}


@dataclass(slots=True)
class Column:
    index: int
    quantity: str | None  # None where each row names its own
    facts: Facts
    units: tuple[tuple[str, str], ...] = field(default=(), compare=False)


@dataclass(slots=True)
class Panel:
    """Columns that share their row labels. Tables set side by side are several panels."""

    span: range
    stubs: dict[str, int]  # the column that gives each row's thickness, width, length or variant
    columns: list[Column]
    axes: str
    strays: list[int] = field(compare=False)  # columns whose heading was not understood
    strip: bool = field(compare=False)
    size_units: tuple[tuple[str, str], ...] = field(compare=False)

    @property
    def is_grid(self) -> bool:
        return any("width" in column.facts or "length" in column.facts for column in self.columns)


def find_panels(section: Section, caption: Caption, quantity: str | None, mark: Mark | None) -> list[Panel]:
    """The panels of design values in a section. `quantity` is assumed where nothing names one."""
    headings = section.headings
    if not headings:
        return []
    on_axis = {index for row in section.axes for index, cell in enumerate(row.shown) if shows_number(cell)}
    width = len(headings[0].cells)
    heads = [Label() if index in on_axis else _head(headings, index) for index in range(width)]
    stubs = {
        index: head.dimensions[0]
        for index, head in enumerate(heads)
        if head.dimensions and not head.quantities and _is_stub(section, index, head)
    }
    reader = _PanelReader(section, caption, quantity, mark, heads, on_axis)
    found = (reader.read(span, {i: stubs[i] for i in span if i in stubs}) for span in _spans(stubs, width))
    return [panel for panel in found if panel is not None]


def _head(headings: list[Row], index: int) -> Label:
    """The lowest label over a column that says what it holds, or its texts read as one broken label."""
    own = [row.cells[index] for row in headings if row.cells[index].column_span == 1]
    labels = [label(cell.text) for cell in reversed(own)]
    joined = label(" ".join(cell.text for cell in own if cell.text).replace("- ", ""))
    covering = [
        label(row.shown[index].text) for row in reversed(headings) if row.shown[index].column_span > 1
    ]
    # A unit alone tells less than a word above it.
    worded = [found for found, cell in zip(labels, reversed(own), strict=True) if cell.text[:1] not in "[("]
    for found in [*worded, joined, *covering]:
        if found.dimensions or found.quantities or found.value or found.other:
            return found
    return joined


def _is_stub(section: Section, index: int, head: Label) -> bool:
    if head.other:
        return False
    if head.names_size:
        return any(shows_number(row.shown[index]) for row in section.body)
    # The thickness may stand on another page of the table, and a variant need not be a number.
    return True


def _spans(stubs: dict[int, str], width: int) -> list[range]:
    """A new panel begins where the row labels begin again."""
    starts = [0]
    seen: set[str] = set()
    for index, dimension in stubs.items():
        if dimension in seen and index - 1 not in stubs:
            starts.append(index)
            seen = set()
        seen.add(dimension)
    return [range(start, end) for start, end in zip(starts, [*starts[1:], width], strict=True)]


def _labels(rows: Iterable[Row], columns: Iterable[int]) -> list[Label]:
    """The labels in these columns, lowest first."""
    return [
        label(row.cells[index].text)
        for row in reversed(list(rows))
        for index in columns
        if row.cells[index].text
    ]


def _units(labels: Iterable[Label]) -> tuple[tuple[str, str], ...]:
    return tuple(unit for found in labels for unit in found.units)


def _spread(marks: dict[int, float | str], row: Row, columns: list[Column]) -> None | dict[int, float | str]:
    """The value for each column, from labels that each head a group of columns."""
    places = list(marks)
    size, rest = divmod(len(columns), len(places))
    groups = [columns[start : start + size] for start in range(0, len(columns), size or 1)]
    pattern = [column.quantity for column in groups[0]]
    # Without rules, a label centred over its group lands in any of the group's columns.
    if size and not rest and len(set(pattern)) == size:
        fits = (
            [column.quantity for column in group] == pattern
            and place <= group[-1].index
            and place + row.cells[place].column_span > group[0].index
            for place, group in zip(places, groups, strict=True)
        )
        if all(fits):
            return {c.index: marks[place] for place, group in zip(places, groups, strict=True) for c in group}
    spread: dict[int, float | str] = {}
    current = None
    taken: set[object] = set()
    for column in columns:
        # A group ends at the next text, or where its columns begin to repeat.
        start = next((place for place in places if row.cells[place] is row.shown[column.index]), None)
        if start is not None and start != current:
            current, taken = start, set()
        key = (column.quantity, *column.facts.items())
        if start is None and (key in taken or not is_blank(row.shown[column.index])):
            current = None
        taken.add(key)
        if current is not None:
            spread[column.index] = marks[current]
    return spread


@dataclass
class _PanelReader:
    section: Section
    caption: Caption
    assumed: str | None
    mark: Mark | None
    heads: list[Label]
    on_axis: set[int]

    def read(self, span: range, stub_columns: dict[int, str]) -> Panel | None:
        section = self.section
        labels = _labels(section.headings, span)
        named = list(stub_columns.values())
        stubs = {_COUNTED.get(name, name): index for index, name in reversed(stub_columns.items())}
        axis = [index for index in span if index in self.on_axis]
        dimensions = [self._dimension(row, axis, span, stubs) for row in section.axes] if axis else []
        named += [name for name in dimensions if name]
        dimensions = [_COUNTED.get(name, name) if name else None for name in dimensions]
        if axis:
            self._infer_stub(axis[0], span, dimensions, stubs)
        if len(dimensions) == 1 and dimensions[0] is None and len(stubs.keys() & _OPPOSITE.keys()) == 1:
            dimensions = ["length" if "width" in stubs else "width"]
        known = {*stubs, *dimensions}
        if None in dimensions or "width" not in known or not (stubs or len(axis) > 2):
            return None
        columns, strays = self._columns(span, stubs, axis, is_grid="length" in known)
        if not columns:
            return None
        for row, dimension in reversed(list(zip(section.axes, dimensions, strict=False))):
            strays += self._apply_axis(row, str(dimension), columns)
        self._apply_groups(span, columns)
        sized = [found for found in labels if found.dimensions or not found.quantities]
        return Panel(
            span,
            stubs,
            columns,
            axes="elements" if any(name in _COUNTED for name in named) else "mm",
            strays=sorted(strays),
            strip=self.caption.strip or any(found.strip for found in labels),
            size_units=_units(sized) or _units(found for found in self.caption.labels[:3] if not found.other),
        )

    def _dimension(self, row: Row, axis: list[int], span: range, stubs: dict[str, int]) -> str | None:
        """What a row of numbers measures: the nearest label that the rows do not claim."""
        above = [heading for heading in self.section.header if heading.index < row.index]
        earlier = max((other.index for other in self.section.axes if other.index < row.index), default=-1)
        nearest = [heading for heading in above if heading.index > earlier]
        candidates = [
            *_labels(nearest, range(axis[0], span.stop)),
            *_labels([row], span),
            *_labels(self.section.headings, span),
            *self.caption.labels[:2],
        ]
        for found in candidates:
            free = [name for name in found.dimensions if _COUNTED.get(name, name) not in stubs]
            if free and not found.other:
                return free[-1] if free[-1] != "variant" else None
        return None

    def _infer_stub(
        self, first: int, span: range, dimensions: list[str | None], stubs: dict[str, int]
    ) -> None:
        """Take the unheaded numbers just left of the axis for the size that nothing else gives."""
        index = first - 1
        known = {*stubs, *dimensions}
        missing = [name for name in _OPPOSITE if name not in known]
        if (
            index not in span
            or index in stubs.values()
            or len(missing) != 1
            or stubs.keys() & _OPPOSITE.keys()
        ):
            return
        head = self.heads[index]
        if (
            head.quantity != "alpha"
            and not head.other
            and any(shows_number(r.cells[index]) for r in self.section.body)
        ):
            stubs[missing[0]] = index

    def _columns(
        self, span: range, stubs: dict[str, int], axis: list[int], is_grid: bool
    ) -> tuple[list[Column], list[int]]:
        section = self.section
        free = [index for index in span if index not in stubs.values()]
        headed = [
            index
            for index in free
            if index not in axis
            and (self.heads[index].quantity or self.heads[index].value)
            and (not axis or not axis[0] < index < axis[-1] or self._is_grouped(axis, span))
            and any(
                not is_blank(row.cells[index]) and not label(row.cells[index].text).quantities
                for row in section.body
            )
        ]
        shared, shared_units = self._shared_quantity(span, headed, is_grid)
        by_row = any(label(row.cells[i].text).quantity for row in section.body for i in free if i not in axis)
        columns, strays = [], []
        for index in free:
            own = _units(_labels(section.headings, [index]))
            if index in headed:
                columns.append(Column(index, self.heads[index].quantity, {}, own + self.heads[index].units))
            elif index in axis and self._is_grouped(axis, span):
                head = _head(section.header, index)
                columns.append(Column(index, head.quantity, {}, own + head.units))
            elif (index in axis or self._heads_group(index)) and (shared or by_row):
                columns.append(Column(index, shared, {}, shared_units))
            elif (not self.heads[index].other and not self.heads[index].dimensions) or (axis and index > axis[0] and not self.heads[index].other):
                strays.append(index)
        return (columns if by_row or any(column.quantity for column in columns) else []), strays

    def _heads_group(self, index: int) -> bool:
        return not self.heads[index].other and any(
            label(row.shown[index].text).thicknesses or label(row.shown[index].text).variants
            for row in self.section.header[-2:]
        )

    def _is_grouped(self, axis: Sequence[int], span: range) -> bool:
        """Whether the quantities are named under the axis, column by column."""
        last = self.section.axes[-1].index
        under = [row for row in self.section.header if row.index > last]
        return sum(bool(found.quantities) for found in _labels(under, range(axis[0], span.stop))) > 1

    def _shared_quantity(
        self, span: range, headed: list[int], is_grid: bool
    ) -> tuple[str | None, tuple[tuple[str, str], ...]]:
        """The quantity, and its units, of the columns that have no heading but a size."""
        rest = [index for index in span if index not in headed]
        headings = self.section.headings
        # Converters break a long heading into the cells under it.
        joined = [
            label("".join(row.cells[index].text for index in rest)) for row in reversed(self.section.header)
        ]
        labels = [*_labels(headings, rest), *joined, *self.caption.labels]
        if is_grid and any("sigma_Rd" in found.quantities for found in labels):
            labels = [
                found for found in labels if "alpha" not in found.quantities or "sigma_Rd" in found.quantities
            ]
        for position, found in enumerate(labels):
            if found.quantity or (is_grid and "sigma_Rd" in found.quantities):
                unit_only = [
                    near for near in labels[: position + 2] if not near.dimensions and not near.quantities
                ]
                return found.quantity or "sigma_Rd", found.units or _units(unit_only)
            if found.other and not found.dimensions and position < len(labels) - len(self.caption.labels) + 2:
                return None, ()
        return self.assumed, _units(found for found in labels if not found.dimensions)

    def _apply_axis(self, row: Row, dimension: str, columns: list[Column]) -> list[int]:
        """Give the columns their size from a row of numbers. Those whose number is illegible are taken out."""
        under = [column for column in columns if column.index >= min(self.on_axis)]
        marks: dict[int, float | str] = {
            column.index: size
            for column in under
            if (size := size_in(row.cells[column.index], self.mark)) is not None
        }
        innermost = row is self.section.axes[-1] and len({column.quantity for column in under}) == 1
        spread = marks if innermost or not marks else _spread(marks, row, under) or {}
        lost = []
        for column in under:
            if column.index in spread:
                column.facts[dimension] = spread[column.index]
            elif column.index in self.on_axis:
                columns.remove(column)
                lost.append(column.index)
        return lost

    def _apply_groups(self, span: range, columns: list[Column]) -> None:
        """Give the columns the thickness and variant that labels such as “t = 10 mm” state above them."""
        for row in reversed(self.section.headings):
            labels = {index: label(row.cells[index].text) for index in span if row.cells[index].text}
            stated: dict[str, dict[int, float | str]] = {
                "thickness": {
                    i: found.thicknesses[0] for i, found in labels.items() if len(found.thicknesses) == 1
                },
                "variant": {i: found.variants[0] for i, found in labels.items() if len(found.variants) == 1},
            }
            for name, marks in stated.items():
                keys = {(column.quantity, *column.facts.items()) for column in columns}
                if len(marks) == 1 and len(keys) == len(columns):
                    spread = dict.fromkeys((column.index for column in columns), *marks.values())
                else:
                    spread = (_spread(marks, row, columns) if marks else None) or {}
                for column in columns:
                    if column.index in spread:
                        column.facts.setdefault(name, spread[column.index])
