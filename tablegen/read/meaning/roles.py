"""Which columns and header rows of a block give inputs: a size, a thickness, a rotation or a declared one."""

import re
from collections.abc import Iterable
from dataclasses import replace

from tablegen.read.labelled.figures import NUMERIC, Kind, kind_of
from tablegen.read.labelled.model import Block, Column, Label, Row
from tablegen.read.labels import WORDED, Sense, plain, scale
from tablegen.read.meaning.captions import TITLE_LINES, Caption
from tablegen.read.meaning.inputs import COMPOUND, LOADS, PLAN, SHAPES, SIZE_UNITS, Input, facts_in
from tablegen.read.meaning.vocabulary import Vocabulary
from tablegen.read.raw import Gap
from tablegen.wording import Message

_COUNTED = {"across": "width", "along": "length"}
# Several thicknesses repeat their sizes, but every table has half this many different ones.
_FEW_SIZES = 12
# A column is an input if the rows differ this much more often with it than without. A misprint adds one.
_TELLS_APART = 1.5


class Roles:
    def __init__(self, block: Block, caption: Caption, words: Vocabulary) -> None:
        self.block, self.caption, self.words = block, caption, words
        self.inputs: dict[int, Input] = {}  # by position
        self.axes: dict[Row, Input] = {}
        self.fault: Message | None = None  # why none of the block can be read
        self.aside: list[Gap] = []
        self.in_elements = False
        self._spent: Sense | None = None  # names a row of rotations, and so no quantity
        self.columns = sorted([*block.stubs, *block.columns], key=lambda column: column.position)
        self.stubs = [column.position for column in block.stubs]
        self.header = [words(cell.text) for row in reversed(block.header) for cell in row.cells if cell.text]
        self.everywhere = [*self.header, *caption.senses]
        self._has_load = any(LOADS.intersection(sense.quantities) or sense.value for sense in self.everywhere)
        self.value_rows = [row for row in block.axes if self._holds_values(row)]
        self.heads = {column.position: self._heading(column) for column in self.columns}
        for column in self.columns:
            self._find_input(column)
        self._find_sizes()
        self._find_letters()
        self._find_rotation()
        self._name_axes()
        self.header = [sense for sense in self.header if sense is not self._spent]
        self.everywhere = [*self.header, *caption.senses]

    @property
    def names(self) -> set[str]:
        """The inputs that the block's own rows and columns give."""
        return {name for each in (*self.inputs.values(), *self.axes.values()) for name in each.names}

    def senses(self, labels: Iterable[Label]) -> list[Sense]:
        """What the labels say, the last first. The lines of a wrapped one count singly and together."""
        return [
            self.words(text)
            for label in reversed(list(labels))
            if label.row not in self.value_rows and kind_of(label.cell) is not Kind.NUMBER
            for text in dict.fromkeys((*reversed(label.lines), label.text.replace("- ", "")))
            if self.words(text) is not self._spent
        ]

    def set_aside(self, column: Column) -> None:
        """Note a column of numbers that holds something else, so that a pass can say what it leaves out."""
        if column.labels and column.position not in self.stubs and Kind.NUMBER in self.kinds(column.position):
            words = [
                label
                for label in column.labels
                if label.text[:1] not in "[(" and self.words(label.text).other
            ]
            label = (words or column.labels)[-1]
            message = Message("coverage.heading", text=label.text)
            self.aside.append(Gap(message, label.row.source.page, label.cell.line, label.cell.box))

    def corner(self, row: Row) -> list[Sense]:
        return [self.words(row.cells[at].text) for at, kind in enumerate(row.kinds) if kind is Kind.WORD]

    def kinds(self, position: int) -> list[Kind]:
        return [kind_of(row.shown[position]) for row in self.block.rows]

    def input(self, names: tuple[str, ...], senses: list[Sense]) -> Input:
        """An input with the unit that its labels give it. A size has that of the others, if it has none."""
        self.in_elements |= names[0] in _COUNTED
        names = tuple(_COUNTED.get(name, name) for name in names)
        is_rotation = names == ("rotation",)
        units = [unit for sense in senses if is_rotation or not sense.quantities for unit in sense.units]
        if term := self.words.terms.get(names[0]):
            if units and not any(self.words.is_unit_of(term.name, written) for _, written in units):
                self.fault = Message("coverage.unit", unit=units[0][1], expected=term.unit)
            return Input(names, term.unit)
        if not is_rotation:
            shared = [sense for sense in self.header if sense.dimensions or not sense.quantities]
            shared += [s for s in self.caption.senses[: TITLE_LINES + 1] if not s.other and s.quantity != "u"]
            units += [unit for sense in shared for unit in sense.units]
            units = [unit for unit in units if unit[0] in SIZE_UNITS]
        if units and names[0] not in WORDED and not scale(names[0], units[0][0]):
            self.fault = Message("coverage.unit", unit=units[0][1], expected="‰" if is_rotation else "mm")
            return Input(names)
        return Input(names, units[0][0] if units else "")

    def _is_given_rotation(self, sense: Sense) -> bool:
        """Whether a rotation may be one that the loads depend on, and not the one that the bearing allows."""
        return sense.quantity == "alpha" and not (sense.concept or sense.dimensions) and self._has_load

    def _holds_values(self, row: Row) -> bool:
        """Whether a row of numbers inside the header is named as a quantity, as the rotations may be."""
        corner = self.corner(row)
        if not corner or any(sense.dimensions or sense.quantity in (None, *LOADS) for sense in corner):
            return False
        return len(self.block.axes) > 1 and not (
            self._is_given_rotation(corner[0]) and "0" in row.text().split()
        )

    def _heading(self, column: Column) -> Sense:
        """The lowest label over a column that says what it holds. A column under a number has none."""
        labels = [label for label in column.labels if label.row not in self.value_rows]
        if any(label.row in self.block.axes and kind_of(label.cell) in NUMERIC for label in labels):
            return Sense()
        own = [line for label in labels if label.cell.column_span == 1 for line in label.lines]
        joined = self.words(" ".join(own).replace("- ", ""))
        # A corner that names both sides may break at its stroke, and "shear deformation" at its space.
        if joined.quantity == "u" or any(line.strip("/\\") != line for line in own):
            return joined
        # A unit alone tells less than a word above it.
        worded = [self.words(line) for line in reversed(own) if line[:1] not in "[("]
        worded = [sense for sense in worded if not sense.is_unit]
        senses = [*worded, joined, *self.senses(label for label in labels if label.cell.column_span > 1)]
        declared = (
            sense for sense in senses if self.words.terms.keys() & {*sense.dimensions, *sense.quantities}
        )
        return next(declared, None) or next((sense for sense in senses if sense.tells), joined)

    def _find_input(self, column: Column) -> None:
        position = column.position
        head = (self._beside(position) if position in self.stubs else None) or self.heads[position]
        # A corner may name the stress too. With a rotation, it is two headings that have run together.
        is_corner = position in self.stubs and self.block.axes and "alpha" not in head.quantities
        if not head.dimensions or head.other or (head.quantities and not is_corner):
            return
        kinds = self.kinds(position)
        numbers, figures, words = map(kinds.count, (Kind.NUMBER, Kind.FIGURE, Kind.WORD))
        names = head.dimensions if figures > numbers else head.dimensions[:1]
        if names == ("length",) and self._is_breite(position):
            names = ("width",)
        if words > numbers + figures and names[0] not in WORDED:
            cells = (row.shown[position] for row in self.block.rows)
            if not any(Input(names).read(cell, None) for cell in cells):
                return
        if not (names[0] in COMPOUND and numbers > figures):
            self.inputs[position] = self.input(names, [head, *self.senses(column.labels)])

    def _beside(self, position: int) -> Sense | None:
        """A stub's name may stand in a band above its numbers, or in a tall cell beside them."""
        row = next((row for row in self.block.rows if row.kinds[position] is Kind.NUMBER), None)
        if row is None or position != self.stubs[-1]:
            return None
        outer = (label for at, label in row.stubs.items() if at < position and at not in self.inputs)
        return next((s for s in self.senses([*row.bands, *outer]) if s.dimensions and not s.quantities), None)

    def _is_breite(self, position: int) -> bool:
        """Our b is the length, but beside an L it is the width."""
        letters = {
            (at == position, plain(cell.text).lower().partition(" ")[0])
            for row in self.block.header
            for at, cell in enumerate(row.cells)
        }
        return {(True, "b"), (False, "l")} <= letters

    def _find_sizes(self) -> None:
        """Under any heading, such as "Type", cells like 100 × 150 × 10 or Ø 200 × 15 are the sizes."""
        if self.words.terms or self.names & {"thickness", *SHAPES} or not self._has_load:
            return
        for column in self.block.stubs:
            read = (Input(("size",)).read(row.shown[column.position], row.mark) for row in self.block.rows)
            if 2 * sum("thickness" in facts for facts in read) > len(self.block.rows):
                self.inputs[column.position] = self.input(("size",), self.senses(column.labels))
                return

    def _find_letters(self) -> None:
        """Where nothing else gives them, D is the diameter, and d or h beside a size is the thickness."""
        if self.words.terms:
            return
        for letters, name in (("D", "diameter"), ("dh", "thickness")):
            known = {*self.names, *self.caption.facts, *facts_in(self.header)}
            known |= {each for sense in self.header for each in sense.dimensions}
            if name in known or bool(known & SHAPES) != (name == "thickness") or not self._has_load:
                continue
            for column in self.columns:
                text = " ".join(label.text for label in column.labels)
                if re.fullmatch(rf"[{letters}] (?:in |[\[(])?[cm]m[\])]?", text):
                    self.inputs[column.position] = self.input((name,), self.senses(column.labels))

    def _find_rotation(self) -> None:
        """A stub of rotations is an input if rows of one size differ in it."""
        rows = self.block.rows
        for column in self.block.stubs:
            if self._is_given_rotation(self.heads[column.position]) and self._unheaded_stub() is None:
                sizes = [(row.bands, *(_text(row, position) for position in self.inputs)) for row in rows]
                turns = [_text(row, column.position) for row in rows]
                if len(set(zip(turns, sizes, strict=True))) > _TELLS_APART * len(set(sizes)):
                    self.inputs[column.position] = self.input(("rotation",), self.senses(column.labels))

    def _unheaded_stub(self) -> int | None:
        """The innermost stub, if it has no name and its numbers can be sizes."""
        position = next((at for at in reversed(self.stubs) if Kind.NUMBER in self.kinds(at)), None)
        if position is None or position in self.inputs:
            return None
        head = self.heads[position]
        texts = [row.cells[position].text for row in self.block.rows if row.kinds[position] is Kind.NUMBER]
        are_sizes = 2 * len({text for text in texts if text.isdecimal()}) >= min(len(texts), _FEW_SIZES)
        return position if are_sizes and head.quantity != "alpha" and not head.other else None

    def _name_axes(self) -> None:
        """Each row of numbers gives the nearest input that nothing else claims."""
        header = self.block.header
        axes = [row for row in self.block.axes if row not in self.value_rows]
        titles = [sense for sense in self.caption.senses[:TITLE_LINES] if sense.dimensions]
        # Two lines that each name a side do not say which of them runs across.
        titles = [] if sum(sense.names_size for sense in titles) > 1 else titles
        start = 0
        for row in axes:
            above, start = header[start : header.index(row)], header.index(row)
            paths = [
                c.labels
                for c in self.block.columns
                if any(label.row is row and label.numbers for label in c.labels)
            ]
            over = self.senses(dict.fromkeys(label for path in paths for label in path if label.row in above))
            # A heading in the corner that stands over a column of values is that column's.
            corner = [self.words(row.shown[at].text) for at in self.stubs]
            if found := self._named([*over, *corner], titles) or self._implied(is_last=row is axes[-1]):
                self.axes[row] = found
        missing = set(PLAN) - self.names
        is_across = any(axis.names[0] in PLAN for axis in self.axes.values())
        if is_across and len(missing) == 1 and (position := self._unheaded_stub()) is not None:
            self.inputs[position] = self.input((missing.pop(),), [])

    def _named(self, near: list[Sense], titles: list[Sense]) -> Input | None:
        taken = {*WORDED, *COMPOUND, *self.names}
        for sense in [*near, *self.header, *titles]:
            if sense in near and self._is_given_rotation(sense) and "rotation" not in taken:
                self._spent = sense
                return self.input(("rotation",), [sense])
            names = [name for name in reversed(sense.dimensions) if _COUNTED.get(name, name) not in taken]
            if names and not sense.other and "alpha" not in sense.quantities:
                name = min(names, key=lambda name: name == "thickness")
                units = tuple(unit for unit in sense.units if unit[0] in SIZE_UNITS or not sense.quantities)
                return self.input((name,), [replace(sense, quantities=(), units=units)])
        return None

    def _implied(self, *, is_last: bool) -> Input | None:
        """Over rows of one side, numbers without a label are the other side, or the thickness."""
        names = self.names
        sides = [side for side in PLAN if side not in names]
        if not is_last or (len(sides) != 1 and "diameter" not in names):
            return None
        senses = [*self.header, *self.caption.senses[:1]]
        is_strip = any(sense.quantity == "F_Rd" and ("kN", "kn") not in sense.units for sense in senses)
        has_groups = len({sense.quantity for sense in self.header} - {None}) > 1 and not any(
            self.heads[column.position].quantity for column in self.block.columns
        )
        has_thickness = "thickness" in {*names, *self.caption.facts, *facts_in(self.header)}
        if (is_strip or has_groups or "diameter" in names) and not has_thickness and "length" in sides:
            return self.input(("thickness",), [])
        return None if "diameter" in names else self.input((sides[0],), [])


def _text(row: Row, position: int) -> str:
    return (row.stubs.get(position) or row.shown[position]).text
