"""Which quantity each column of values holds. A column whose meaning is unknown is never given another's."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from tablegen.read.labelled.figures import Kind, kind_of
from tablegen.read.labelled.model import Column, Label
from tablegen.read.labels import Sense
from tablegen.read.meaning.coverage import gap_at, quote, stray_gap
from tablegen.read.meaning.inputs import LOADS, PLAN, SHAPES, UNITS, Facts, facts_in, is_doubted
from tablegen.read.meaning.roles import Roles
from tablegen.read.raw import Gap
from tablegen.wording import Message

# Values such as ± 4,8, ≤ 15 or 1.2E+02 look like names to the step that finds the stubs.
_DRESSED = re.compile(r"(?:[^\w\s]{1,3} ?|ca\. ?)?\d[\d.,]*(?:[eE][-+]?\d+)?")


@dataclass(slots=True, eq=False)
class Output:
    """A column of values."""

    column: Column
    senses: list[Sense]  # of the labels that lead to it, nearest first
    quantity: str | None  # None where each row names its own
    facts: Facts
    is_named: bool  # by a label of its own, and not by the caption


def find_outputs(roles: Roles, assumed: str | None) -> tuple[list[Output], list[Column]]:
    """The columns of values, and those without a meaning. `assumed` holds where no quantity is named."""
    outputs, strays = [], []
    for column in roles.columns:
        if column.position in roles.inputs:
            continue
        senses, head = roles.senses(column.labels), roles.heads[column.position]
        if not (head.tells or head.foreign):
            head = next((s for s in senses if s.tells and (s.quantities or not s.dimensions)), head)
        if head.other and not head.quantity and not head.hints:
            roles.set_aside(column)
            continue
        facts = _facts(column, senses, roles)
        if facts is not None and _holds_values(column, head, facts, roles):
            outputs.append(Output(column, senses, head.quantity, facts, bool(head.quantity)))
        else:
            strays.append(column)
    if unnamed := [output for output in outputs if not output.is_named]:
        quantity, senses = _shared(roles, outputs, strays, assumed)
        for output in unnamed:
            output.quantity = quantity
            output.senses += senses
    return outputs, strays


def _facts(column: Column, senses: list[Sense], roles: Roles) -> Facts | None:
    """The inputs that the column's labels give. None if one of them is illegible."""
    facts = facts_in(senses)
    for label in column.labels:
        if is_doubted(label.cell):
            return None
        if kind_of(label.cell) is Kind.FIGURE and label.row not in roles.axes and not facts:
            facts |= (
                roles.input(("size",), []).read(label.cell, label.row.mark) if "/" not in label.text else {}
            )
        if label.row in roles.axes and kind_of(label.cell) is not Kind.WORD:
            if not (given := roles.axes[label.row].read(label.cell, label.row.mark)):
                return None
            facts |= given
    return facts


def _holds_values(column: Column, head: Sense, facts: Facts, roles: Roles) -> bool:
    if column.position in roles.stubs:
        kinds = roles.kinds(column.position)
        has_values = set(kinds) == {Kind.FILLER} or kinds.count(Kind.WORD) < kinds.count(Kind.NUMBER)
        texts = [row.shown[column.position].text for row in roles.block.rows]
        has_values |= 2 * sum(map(bool, map(_DRESSED.fullmatch, texts))) > len(texts)
        return bool(head.quantity or head.value) and has_values
    if head.quantity or head.value:
        return True
    # In a table on its side, the rows name the inputs and the quantities.
    is_turned = not roles.inputs and not roles.block.header
    return is_turned or (
        bool(facts) and not any(_is_unknown(label, column, roles) for label in column.labels)
    )


def _heads_grid(sense: Sense, roles: Roles) -> bool:
    """Whatever its words, what is in N/mm² over widths one way and lengths the other is the stress."""
    across = {name for axis in roles.axes.values() for name in axis.names}
    return sense.suggested == ("sigma_Rd",) and roles.names >= set(PLAN) and not across.isdisjoint(PLAN)


def _is_unknown(label: Label, column: Column, roles: Roles) -> bool:
    """Whether a heading means nothing to us, and stands where the quantity would."""
    sense = roles.words(label.text)
    if kind_of(label.cell) is not Kind.WORD or label.row in roles.value_rows:
        return False
    if _heads_grid(sense, roles):
        return False
    if sense.foreign or sense.tells or facts_in([sense]):
        return sense.foreign and not sense.quantities
    if label is column.labels[-1]:
        return label.text[0] not in "[("
    beside = (label.row.cells[other.position].text for other in roles.block.columns)
    return label.cell.column_span > 1 and any(roles.words(text).quantity for text in beside)


def _shared(
    roles: Roles, outputs: list[Output], strays: list[Column], assumed: str | None
) -> tuple[str | None, list[Sense]]:
    """The quantity of the columns that are headed by a size alone, and the labels that say so."""
    block = roles.block
    apart = [*(output.column for output in outputs if output.is_named), *strays]
    lowest = [column.labels[-1] for column in apart if column.labels and column.position not in roles.stubs]
    own = [*roles.senses(lowest), *(sense for row in roles.value_rows for sense in roles.corner(row))]
    own += [sense for output in outputs if output.is_named and not output.facts for sense in output.senses]
    # Converters break a long heading into the cells under it.
    positions = [output.column.position for output in outputs if output.facts]
    broken = (
        "".join(row.cells[at].text for at in positions) for row in block.header if row not in block.axes
    )
    near = [
        sense for sense in [*roles.header, *map(roles.words, broken)] if sense not in own and not sense.other
    ]
    senses = [*near, *roles.caption.senses]
    # Of the design values, only loads depend on both sides.
    is_grid = roles.names.union(*(output.facts for output in outputs)) >= set(PLAN)
    has_load = is_grid and any(LOADS.intersection(sense.quantities) for sense in senses)
    for at, sense in enumerate(senses):
        if (
            named := LOADS.intersection(sense.quantities)
            if has_load
            else sense.quantities[: bool(sense.quantity)]
        ):
            return max(named), [sense, *(other for other in senses[: at + 2] if not other.quantities)]
        if _heads_grid(sense, roles):
            return "sigma_Rd", [sense]
        if sense.foreign or (sense.other and not sense.dimensions and (at <= len(near) or sense.thicknesses)):
            return None, []
    is_design = is_grid and any(sense.value or sense.quantity == "alpha" for sense in roles.everywhere)
    return assumed or ("sigma_Rd" if is_design else None), [sense for sense in senses if not sense.quantities]


def sift(roles: Roles, outputs: list[Output], strays: list[Column]) -> tuple[list[Output], list[Gap]]:
    """The outputs that are beyond doubt, and a gap for every other column of numbers."""
    terms = roles.words.terms
    if twice := list(_inputs_given_twice(roles)):
        return [], twice
    names = roles.names.union(*(output.facts for output in outputs))
    is_bearing = bool(names & SHAPES) or names.isdisjoint(terms)
    needed: dict[str | None, set[str]] = {}
    for output in outputs:
        needed.setdefault(output.quantity, set()).update(output.facts.keys() - {"variant"})
    first: dict[object, Output] = {}
    dropped, gaps = list(strays), []
    # Of two columns that may hold the same, the one called permissible or a design value does.
    for output in sorted(outputs, key=lambda o: (not o.is_named, not any(s.concept for s in o.senses))):
        units = next((sense.units for sense in output.senses if sense.units and output.quantity in UNITS), ())
        twin = first.setdefault(
            (output.quantity, units * output.is_named, *sorted(output.facts.items())), output
        )
        is_twin = _heading(twin.column) != _heading(output.column) and (twin.is_named or bool(output.facts))
        if is_twin and output.quantity in terms:
            gaps.append(_question(roles, output.quantity, [twin.column, output.column]))
            dropped += [twin.column, output.column]
        elif (
            is_twin
            or output.facts.keys() < needed[output.quantity]
            or (output.quantity in UNITS and not is_bearing)
        ):
            dropped.append(output.column)
    found = names | {output.quantity for output in outputs}
    for column in sorted(set(dropped), key=lambda column: column.position):
        hints = [name for sense in roles.senses(column.labels) for name in sense.hints if name not in found]
        is_worded = (
            bool(column.labels) and kind_of(last := column.labels[-1].cell) is Kind.WORD and not last.doubt
        )
        if hints:
            gaps.append(_question(roles, hints[0], [column]))
        # A product that is no bearing need not declare every column of a table.
        elif (is_bearing or not is_worded) and not roles.heads[column.position].other:
            gaps += stray_gap(column, roles.block)
        else:
            roles.set_aside(column)
    return [output for output in outputs if output.column not in dropped], gaps


def _inputs_given_twice(roles: Roles) -> Iterator[Gap]:
    first: dict[str, Column] = {}
    for column in roles.columns:
        for name in roles.inputs[column.position].names if column.position in roles.inputs else ():
            if (other := first.setdefault(name, column)) is not column:
                yield _question(roles, name, [other, column])


def _heading(column: Column) -> str:
    return next((label.text for label in reversed(column.labels) if label.text[:1] not in "[("), "")


def _question(roles: Roles, name: str, columns: list[Column]) -> Gap:
    """A gap that names the headings in doubt, and what to add to the product file."""
    headings = [Message("coverage.heading", text=quote(_heading(column))) for column in columns]
    row = (roles.block.header or roles.block.rows)[-1 if roles.block.header else 0]
    if name not in roles.words.terms:
        return gap_at(row, Message("coverage.twice", headings=headings))
    section = "inputs" if roles.words.terms[name].role == "input" else "quantities"
    key = "coverage.ambiguous" if len(columns) > 1 else "coverage.unsettled"
    return gap_at(
        row, Message(key, name=name, section=section, headings=headings, first=_heading(columns[0]))
    )
