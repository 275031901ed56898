"""What the labels of a row say: its inputs, and its quantity where the rows take turns."""

from dataclasses import dataclass

from tablegen.read.labelled.figures import Kind, is_blank, kind_of
from tablegen.read.labelled.model import Column, Label, Row
from tablegen.read.labels import WORDED, Sense
from tablegen.read.meaning.inputs import Facts, facts_in, is_doubted
from tablegen.read.meaning.outputs import Output
from tablegen.read.meaning.roles import Roles

# Stands for a thickness that is there and cannot be read, so that the caption's is not taken instead.
ILLEGIBLE = 0.0


@dataclass(slots=True)
class Line:
    row: Row
    facts: Facts
    senses: tuple[Sense, ...]  # of its own words, and then of its bands
    quantity: str | None  # by its own words
    is_whole: bool  # whether it has every input that the table has a column for
    is_strange: bool  # whether it has a name that means nothing to us


def read_lines(roles: Roles, outputs: list[Output], strays: list[Column]) -> list[Line]:
    """The rows of values. Those that give an input instead add it to the outputs."""
    first = outputs[0].column.position
    beside = [column.position for column in strays]
    is_listed = "layout" in roles.names
    lines = []
    for row in roles.block.rows:
        named = [label for at, label in row.stubs.items() if _is_name(label, roles, at)]
        words = [at for at in beside if row.kinds[at] is Kind.WORD and at not in row.stubs]
        own = (
            _senses([*named, *(row.label(at) for at in words if at < first)], roles) if named or words else []
        )
        if own and not roles.inputs and _gives_input(own[0], roles):
            given = roles.axes[row] = roles.input(own[0].dimensions[:1], own[:1])
            for output in outputs:
                output.facts |= given.read(row.shown[output.column.position], row.mark)
            continue
        # A unit may follow a single value.
        after = (roles.words(row.cells[at].text) for at in words if at > first)
        units = [sense for sense in after if sense.units and not sense.other]
        senses = (*own, *units, *(roles.senses(row.bands) if row.bands else ()))
        facts = facts_in(senses)
        is_whole = _add_inputs(facts, row, roles, is_listed=is_listed)
        is_whole &= not any(is_doubted(label.cell) for label in (*named, *row.bands))
        quantity = next((sense.quantity for sense in own if sense.quantity), None)
        is_strange = bool(own) and not any(sense.dimensions or facts_in([sense]) for sense in own)
        lines.append(Line(row, facts, senses, quantity, is_whole, is_strange))
    shared: Facts = {
        name: value for line in lines[:1] for name, value in line.facts.items() if name == "thickness"
    }
    corners = {row: tuple(roles.corner(row)) for row in roles.value_rows}
    return [*(Line(row, shared, own, own[0].quantity, False, False) for row, own in corners.items()), *lines]


def _senses(labels: list[Label], roles: Roles) -> list[Sense]:
    """A unit in a column of its own is read together with the name before it."""
    senses = roles.senses(labels)
    if len(labels) > 1 and senses and senses[0].is_unit:
        senses[0] = roles.words(f"{labels[-2].text} [{senses[0].units[0][1]}]")
    return senses


def _is_name(label: Label, roles: Roles, position: int) -> bool:
    given = roles.inputs.get(position)
    return kind_of(label.cell) in (Kind.WORD, Kind.FILLER) and not (given and given.names[0] in WORDED)


def _gives_input(sense: Sense, roles: Roles) -> bool:
    return bool(sense.dimensions) and not (
        sense.quantities or sense.other or sense.dimensions[0] in roles.names
    )


def _add_inputs(facts: Facts, row: Row, roles: Roles, *, is_listed: bool) -> bool:
    """Add the row's inputs, and say whether it has all. Our own list leaves out those that do not apply."""
    is_whole = True
    for position, given in roles.inputs.items():
        cell, label, name = row.shown[position], row.stubs.get(position), given.names[0]
        is_thickness = given.names == ("thickness",)
        # A row with the labels of the row above has lost its own.
        if label and not is_listed and (is_thickness or not row.turn):
            cell = label.cell
        if found := given.read(cell, row.mark):
            facts |= found
        elif is_thickness and not is_blank(cell) and not roles.words(cell.text).quantities:
            facts[name] = ILLEGIBLE
        elif not is_thickness and not (is_blank(cell) and (is_listed or name in WORDED)):
            is_whole = False
    return is_whole
