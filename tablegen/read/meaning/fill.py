"""The cells of a block: each value's inputs from its row, its column and the caption."""

from collections.abc import Iterator
from functools import cached_property

from tablegen.cells import pack_conditions
from tablegen.read.labelled.figures import Kind
from tablegen.read.labelled.model import Row
from tablegen.read.labels import WORDED
from tablegen.read.meaning.coverage import gap_at, lost_rows, quote
from tablegen.read.meaning.inputs import BUILT_IN, PLAN, SHAPES, UNITS, Facts, facts_in
from tablegen.read.meaning.lines import ILLEGIBLE, Line, read_lines
from tablegen.read.meaning.outputs import Output, find_outputs, sift
from tablegen.read.meaning.roles import Roles
from tablegen.read.meaning.units import unit_and_concept
from tablegen.read.meaning.values import Cell, cap_in, read_value
from tablegen.read.notation import Number
from tablegen.read.raw import Gap
from tablegen.wording import Message

_NOT_CONDITIONS = {*BUILT_IN, *WORDED} - {"rotation"}
_ROW_WITHOUT_SIZE = Message("coverage.row")
# Two numbers beside a label are an example or a calculator's input, and no axis.
_FEWEST_ON_AN_AXIS = 3


class Filled:
    def __init__(self, roles: Roles, assumed: str | None) -> None:
        self.roles = roles
        self.cells: list[Cell] = []
        self.gaps: list[Gap] = []
        self.lone: list[tuple[Row, Number]] = []  # numbers alone on a row without a size
        self._units: dict[object, tuple[str | None, str | None] | Message] = {}
        outputs, strays = find_outputs(roles, assumed)
        lines = read_lines(roles, outputs, strays) if outputs else []
        self._by_row = any(line.quantity for line in lines)
        is_banded = any(sense.quantity for line in lines for sense in line.senses)
        self.outputs = [output for output in outputs if output.quantity or is_banded]
        self.names = roles.names.union(
            *(output.facts for output in self.outputs), *(line.facts for line in lines)
        )
        self.is_understood = self._is_understood(lines)
        if not self.is_understood:
            return
        unnamed = [row for row in roles.block.axes if row not in roles.axes and row not in roles.value_rows]
        if fault := roles.fault or (
            Message("coverage.axis", text=quote(unnamed[0].text())) if unnamed else None
        ):
            self.gaps.append(gap_at(roles.block.rows[0], fault))
            return
        strays += [output.column for output in outputs if output not in self.outputs]
        self.outputs, self.gaps = sift(roles, self.outputs, strays)
        self.gaps += lost_rows(roles.block, roles.inputs, roles.words)
        self._fill(lines)
        self._name_layout()

    def _is_understood(self, lines: list[Line]) -> bool:
        kinds = [line.row.kinds[output.column.position] for line in lines[:20] for output in self.outputs]
        if not lines or not self.outputs or kinds.count(Kind.WORD) > max(kinds.count(Kind.NUMBER), 1):
            return False
        columns = {tuple(output.facts.items()) for output in self.outputs}
        rows = {tuple(line.facts.items()) for line in lines[:20]}
        if not self.roles.inputs and len(columns) < _FEWEST_ON_AN_AXIS and len(rows) < 2:
            return False
        quantities = {output.quantity for output in self.outputs} | {line.quantity for line in lines}
        if quantities & self.roles.words.terms.keys():
            return bool(self.names.difference(WORDED))
        return bool(self.names & SHAPES) or (quantities - {None} == {"u"} and "thickness" in self.names)

    def _facts_of_all(self) -> Facts:
        """What the caption states, and the header for no column in particular."""
        roles = self.roles
        stated = {fact for sense in roles.header for fact in facts_in([sense]).items()}
        names = [name for name, _ in stated]
        single: Facts = {name: value for name, value in stated if names.count(name) == 1 and name not in PLAN}
        if roles.block.borrowed:
            for name in single.keys() & roles.caption.facts.keys():
                single.pop(name)
                for output in self.outputs:
                    output.facts.pop(name, None)
        # A size in the caption is that of an example, if the table has its own.
        own = (
            {"diameter", *self.names} if self.names & set(PLAN) else {*PLAN} if self.names & SHAPES else set()
        )
        own -= {"thickness", "variant"}
        return {name: value for name, value in roles.caption.facts.items() if name not in own} | single

    def _fill(self, lines: list[Line]) -> None:
        shared = self._facts_of_all()
        columns = [(output, shared | output.facts) for output in self.outputs]
        thicknesses = {at for at, given in self.roles.inputs.items() if given.names == ("thickness",)}
        faults: dict[Message, Gap] = {}
        for line in lines:
            row = line.row
            if not line.is_whole and (number := self._lone_number(row)):
                self.lone.append((row, number))
            elif self._is_set_aside(line):
                names = [label.text for label in row.labels if self.roles.words(label.text).other]
                self.roles.aside.append(
                    gap_at(row, Message("coverage.heading", text=(names or [row.text()])[-1]))
                )
            else:
                for fault in dict.fromkeys(self._add(line, columns)):
                    if fault is not _ROW_WITHOUT_SIZE:
                        faults.setdefault(fault, gap_at(row, fault))
                    elif set(row.filled()) - thicknesses:
                        self.gaps.append(gap_at(row, Message("coverage.row", text=quote(row.text()))))
        self.gaps += faults.values()

    def _lone_number(self, row: Row) -> Number | None:
        """The cap, if it has a row of the grid to itself. A row's only value would be its first."""
        filled = row.filled()
        in_grid = [output.column.position for output in self.outputs if output.facts.keys() & PLAN]
        is_alone = len(filled) == 1 and filled[0] in in_grid[1:] and not row.cells[filled[0]].doubt
        return cap_in(row.cells[filled[0]].text, row.mark) if is_alone else None

    def _is_set_aside(self, line: Line) -> bool:
        """Whether the row is named as something else than a design value, such as a deflection."""
        if line.quantity or not any(sense.other for sense in line.senses):
            return False
        return not line.is_whole or self._by_row or any(s.other for s in self.roles.senses(line.row.bands))

    def _add(self, line: Line, columns: list[tuple[Output, Facts]]) -> Iterator[Message]:
        """Add the row's cells. Gives the reasons why positions gave none."""
        banded = next((sense.quantity for sense in line.senses if sense.quantity), None)
        for output, facts in columns:
            quantity = line.quantity or (output.quantity if output.is_named else banded or output.quantity)
            key = facts | line.facts
            # A row of rotations needs no length, and one of shear deformations no size at all.
            if not line.is_whole and not (
                line.quantity == "u" or (line.quantity == "alpha" and key.keys() & SHAPES)
            ):
                yield _ROW_WITHOUT_SIZE
            elif not quantity or (self._by_row and line.is_strange and not line.quantity):
                yield Message("coverage.row_quantity", text=quote(line.row.text()))
            elif isinstance(made := self._cell(quantity, key, line, output), Message):
                yield made
            else:
                self.cells.append(made)

    def _cell(self, quantity: str, key: Facts, line: Line, output: Output) -> Cell | Message:
        which = (quantity, output, written := str(key.get("unit", "")), line.senses)
        if (found := self._units.get(which)) is None:
            leading = line.senses if line.quantity else (*line.senses, *output.senses)
            found = self._units[which] = unit_and_concept(quantity, leading, written, self.roles)
        if isinstance(found, Message):
            return found
        unit, concept = found
        if unit is None:
            unit = "kN" if quantity == "F_Rd" and key.keys() & {"length", "diameter"} else UNITS[quantity][0]
        if fault := _fault(quantity, unit, key, output):
            return fault
        is_strip = key.get("layout") == "strip" or (quantity == "F_Rd" and unit == "kN/m")
        if is_strip or (quantity == "alpha" and "layout" not in key and self._is_list_of_stresses):
            key.pop("length", None)
        further = key.keys() - _NOT_CONDITIONS
        cell = Cell(
            quantity,
            "strip" if is_strip else "grid",
            key.get("variant"),
            "elements" if key.get("axes") == "elements" or self.roles.in_elements else "mm",
            key.get("thickness"),
            key.get("width"),
            key.get("length"),
            key.get("diameter"),
            pack_conditions({name: key[name] for name in further}) if further else None,
            unit,
            key["concept"] if key.get("concept") in ("design", "permissible") else concept,
            line.row,
            output.column.position,
        )
        read_value(cell, signed=quantity not in UNITS)
        if cell.state == "number" and key.get("state") == "cap":
            cell.state = "cap"
        return cell

    @cached_property
    def _is_list_of_stresses(self) -> bool:
        """In such a list, with a column for each side, a rotation belongs to the width as in a grid."""
        has_column = any(given.names == ("length",) for given in self.roles.inputs.values())
        return has_column and all(output.quantity in ("sigma_Rd", "alpha", None) for output in self.outputs)

    def _name_layout(self) -> None:
        """Values by the width alone are a strip's beside loads per metre, or under such a title."""
        if "layout" in self.names or any(cell.length or cell.diameter for cell in self.cells):
            return
        is_titled = self.roles.caption.strip or any(sense.strip for sense in self.roles.header)
        if is_titled or "section" in self.names or any(cell.layout == "strip" for cell in self.cells):
            for cell in self.cells:
                cell.layout = "strip" if cell.width else cell.layout


def _fault(quantity: str, unit: str, key: Facts, output: Output) -> Message | None:
    """Why a position gives no cell."""
    if key.get("thickness") == ILLEGIBLE:
        return Message("coverage.no_thickness")
    if quantity not in UNITS:
        return None
    is_round = "diameter" in key
    has_area = is_round or "length" in key
    if (is_round == ("width" in key) and (is_round or quantity != "u")) or (unit == "kN" and not has_area):
        return Message("coverage.no_size")
    if unit == "kN/m" and (is_round or "length" in output.facts):
        return Message("coverage.unexpected")
    return None
