"""What the columns of a section mean: which give a row's size, and which hold values of what."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from tablegen.read.labels import WORDED, Label, label, plain
from tablegen.read.meaning.captions import Caption
from tablegen.read.meaning.headings import Column, Units, heading_of, labels_in, spread, units_of
from tablegen.read.meaning.sections import Row, Section
from tablegen.read.meaning.values import are_sizes, is_blank, shows_number, size_in
from tablegen.read.notation import Mark

_COUNTED = {"across": "width", "along": "length"}
_PLAN = {"width", "length"}


@dataclass(slots=True)
class Panel:
    """Columns that share their row labels. Tables set side by side are several panels."""

    span: range
    stubs: dict[str, int]  # the column that gives each row's thickness, width, length or variant
    columns: list[Column]
    axes: str
    strays: list[int] = field(compare=False)  # columns whose heading was not understood
    strip: bool = field(compare=False)
    size_units: Units = field(compare=False)

    @property
    def is_grid(self) -> bool:
        return any(column.size for column in self.columns)

    @property
    def has_both_sides(self) -> bool:
        return {*self.stubs, *(name for column in self.columns for name in column.facts)} >= _PLAN

    @property
    def is_list(self) -> bool:
        """Whether each row is one bearing."""
        return self.stubs.keys() >= _PLAN


def find_panels(
    section: Section, caption: Caption, assumed: str | None, mark: Mark | None
) -> Iterator[Panel]:
    """The panels of design values in a section. The quantity `assumed` holds where nothing names one."""
    headings = section.headings
    if not headings:
        return
    on_axis = {index for row in section.axes for index, cell in enumerate(row.shown) if shows_number(cell)}
    heads = [Label() if i in on_axis else heading_of(headings, i) for i in range(len(headings[0].cells))]
    stubs = {index: head.dimensions[0] for index, head in enumerate(heads) if _is_stub(section, index, head)}
    stubs |= {
        index: "width" for index, name in stubs.items() if name == "length" and _is_breite(section, index)
    }
    for span in _spans(stubs, len(heads)):
        axis = [index for index in span if index in on_axis]
        reader = _PanelReader(section, caption, mark, heads, span, axis)
        if panel := reader.read({index: stubs[index] for index in span if index in stubs}, assumed):
            yield panel


def _is_stub(section: Section, index: int, head: Label) -> bool:
    if not head.dimensions or head.other:
        return False
    # A corner may name the stress too. With a rotation, it is two headings that have run together.
    if head.quantities and not (section.axes and head.names_size and "alpha" not in head.quantities):
        return False
    # The thickness may stand on another page of the table, and a variant need not be a number.
    if not head.names_size or any(shows_number(row.shown[index]) for row in section.body):
        return True
    # A list that begins with rotations has no lengths yet.
    is_empty = all(is_blank(row.shown[index]) for row in section.body)
    return is_empty and not section.axes and head.dimensions == ("length",)


def _is_breite(section: Section, index: int) -> bool:
    """Our b is the length, but beside an L it is the width."""
    letters = {
        (column == index, plain(cell.text).lower().partition(" ")[0])
        for row in section.headings
        for column, cell in enumerate(row.cells)
    }
    return {(True, "b"), (False, "l")} <= letters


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


def _sized(name: str) -> str:
    return _COUNTED.get(name, name)


@dataclass
class _PanelReader:
    section: Section
    caption: Caption
    mark: Mark | None
    heads: list[Label]
    span: range
    axis: list[int]  # the columns under a number

    def read(self, stub_columns: dict[int, str], assumed: str | None) -> Panel | None:
        stubs = {_sized(name): index for index, name in reversed(stub_columns.items())}
        measured = self._measured(stubs)
        dimensions = list(map(_sized, measured))
        if self.axis and not stubs.keys() & _PLAN:
            stubs |= self._unheaded_stub(_PLAN - set(dimensions), stubs)
        known = {*stubs, *dimensions}
        # Two numbers beside a label are an example or a calculator's input, and no axis.
        if "" in known or "width" not in known or not (stubs or len(self.axis) > 2):
            return None
        columns = self._columns(stubs, assumed, is_grid="length" in known)
        for row, dimension in reversed(list(zip(self.section.axes, dimensions, strict=False))):
            columns = self._under_axis(row, dimension, columns)
        if not columns:
            return None
        self._apply_groups(columns)
        labels = labels_in(self.section.headings, self.span)
        used = {*stubs.values(), *(column.index for column in columns)}
        size_units = units_of(found for found in labels if found.dimensions or not found.quantities)
        return Panel(
            self.span,
            stubs,
            columns,
            axes="elements" if _COUNTED.keys() & {*measured, *stub_columns.values()} else "mm",
            strays=[index for index in self.span if index not in used and not self.heads[index].other],
            strip=self.caption.strip or any(found.strip for found in labels),
            size_units=size_units or units_of(found for found in self.caption.labels[:3] if not found.other),
        )

    def _measured(self, stubs: dict[str, int]) -> list[str]:
        """What each row of numbers measures: the nearest label that nothing else claims, or "" for none."""
        section, taken = self.section, {*WORDED, *stubs}
        measured: list[str] = []
        start = -1
        for row in section.axes if self.axis else []:
            above = [heading for heading in section.header if start < heading.index < row.index]
            labels = [
                *labels_in(above, range(self.axis[0], self.span.stop)),
                *labels_in([row], self.span),
                *labels_in(section.headings, self.span),
                *self._sizes_in_caption(),
            ]
            labels = [found for found in labels if not found.other and "alpha" not in found.quantities]
            names = (name for found in labels for name in reversed(found.dimensions))
            # Over rows of one side of the bearing, numbers without a label are the other side.
            sides = _PLAN - taken
            default = sides.pop() if len(sides) == 1 and row is section.axes[-1] else ""
            if default == "length" and "thickness" not in taken and self._is_strip():
                default = "thickness"
            measured.append(next((name for name in names if _sized(name) not in taken), default))
            taken.add(_sized(measured[-1]))
            start = row.index
        return measured

    def _is_strip(self) -> bool:
        labels = [*labels_in(self.section.headings, self.span), *self.caption.labels[:1]]
        return self.caption.thickness is None and any(found.quantity == "F_Rd" for found in labels)

    def _sizes_in_caption(self) -> list[Label]:
        """Two lines that each name a side do not say which of them runs across."""
        named = [found for found in self.caption.labels[:2] if found.dimensions]
        return [] if sum(found.names_size for found in named) > 1 else named

    def _unheaded_stub(self, missing: set[str], stubs: dict[str, int]) -> dict[str, int]:
        """The numbers just left of the axis, as the one size that nothing else gives."""
        index = self.axis[0] - 1
        if len(missing) != 1 or index not in self.span or index in stubs.values():
            return {}
        head = self.heads[index]
        sizes = [size for row in self.section.body if (size := size_in(row.cells[index], self.mark))]
        is_sizes = bool(sizes) and are_sizes(sizes) and head.quantity != "alpha" and not head.other
        return {missing.pop(): index} if is_sizes else {}

    def _columns(self, stubs: dict[str, int], assumed: str | None, is_grid: bool) -> list[Column]:
        free = [index for index in self.span if index not in stubs.values()]
        keyed = self.axis or [index for index in free if self._is_under_group(index)]
        headed = {index: self.heads[index] for index in free if index not in keyed and self._is_headed(index)}
        # Of the design values, only the stress depends on both sides.
        is_design = any(
            found.value or found.quantity == "alpha" for found in [*self.heads, *self.caption.labels]
        )
        assumed = assumed or ("sigma_Rd" if is_grid and is_design else None)
        shared = self._shared_label([index for index in self.span if index not in headed], assumed, is_grid)
        own = {index: heading_of(self.section.header, index) for index in keyed}
        if len({found.quantity for found in own.values()} - {None}) > 1:
            # Each quantity's label holds up to the next.
            headed |= {index: (shared := own[index] if own[index].quantity else shared) for index in keyed}
        else:
            headed |= dict.fromkeys(keyed, shared)
        labelling = [index for index in free if index not in headed]
        by_row = any(
            label(row.cells[index].text).quantity for row in self.section.body for index in labelling
        )
        if not by_row and not keyed:
            headed = {index: found if found.quantity else shared for index, found in headed.items()}
        return [
            Column(index, found.quantity, {}, self._own_units(index) or found.units)
            for index, found in sorted(headed.items())
            if found.quantity or by_row
        ]

    def _own_units(self, index: int) -> Units:
        units = units_of(labels_in(self.section.header, [index])[:2])
        return tuple(unit for unit in units if "size" not in unit[0])

    def _is_under_group(self, index: int) -> bool:
        labels = (label(row.shown[index].text) for row in self.section.header[-2:])
        return not self.heads[index].other and any(found.thicknesses or found.variants for found in labels)

    def _is_headed(self, index: int) -> bool:
        """Whether a column has a quantity of its own. Over a grid, that label is for all its columns."""
        head = self.heads[index]
        if not head.quantity and not head.value:
            return False
        if self.axis and index > self.axis[0] and head.quantity == "sigma_Rd":
            return False
        cells = (row.cells[index] for row in self.section.body)
        return any(not is_blank(cell) and not label(cell.text).quantities for cell in cells)

    def _shared_label(self, columns: list[int], assumed: str | None, is_grid: bool) -> Label:
        """The quantity and units of the columns that are headed by a size alone."""
        header = self.section.header
        # Converters break a long heading into the cells under it.
        joined = [label("".join(row.cells[index].text for index in columns)) for row in reversed(header)]
        near = [*labels_in(self.section.headings, columns), *joined]
        labels = [*near, *self.caption.labels]
        is_stress = is_grid and any("sigma_Rd" in found.quantities for found in labels)
        for position, found in enumerate(labels):
            if "sigma_Rd" in found.quantities if is_stress else found.quantity:
                beside = (
                    other for other in labels[: position + 2] if not other.dimensions and not other.quantities
                )
                quantities = ("sigma_Rd",) if is_stress else found.quantities
                return Label(quantities=quantities, units=found.units or units_of(beside))
            if found.other and not found.dimensions and (position <= len(near) or found.thicknesses):
                return Label()
        units = units_of(found for found in labels if not found.dimensions)
        return Label(quantities=(assumed,) if assumed else (), units=units)

    def _under_axis(self, row: Row, dimension: str, columns: list[Column]) -> list[Column]:
        """The columns with their size from a row of numbers, and without those whose number is illegible."""
        under = [column for column in columns if column.index >= self.axis[0]]
        marks = {c.index: size for c in under if (size := size_in(row.cells[c.index], self.mark))}
        is_innermost = row is self.section.axes[-1] and dimension in _PLAN
        sizes = marks if is_innermost else spread(marks, row, under)
        for column in under:
            if column.index in sizes:
                column.facts[dimension] = sizes[column.index]
        return [column for column in columns if column.index in sizes or column.index not in self.axis]

    def _apply_groups(self, columns: list[Column]) -> None:
        """Give the columns the thickness and variant that labels such as “t = 10 mm” state above them."""
        for row in reversed(self.section.headings):
            labels = {index: label(row.cells[index].text) for index in self.span}
            stated: dict[str, dict[int, float | str]] = {
                "thickness": {
                    i: found.thicknesses[0] for i, found in labels.items() if len(found.thicknesses) == 1
                },
                "variant": {i: found.variants[0] for i, found in labels.items() if len(found.variants) == 1},
            }
            for name, marks in stated.items():
                if len(marks) == 1 and len({column.meaning for column in columns}) == len(columns):
                    values = {column.index: value for column in columns for value in marks.values()}
                else:
                    values = spread(marks, row, columns)
                for column in columns:
                    if column.index in values:
                        column.facts.setdefault(name, values[column.index])
