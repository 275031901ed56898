"""`wrong-label`: a row or column whose values are right for another size than the one that heads it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from tablegen.catalog.planning import planned_tables
from tablegen.catalog.rules import Rules
from tablegen.cells import input_columns
from tablegen.findings.naming import input_name
from tablegen.findings.report import Finding
from tablegen.formula.tree import TOLERANCE
from tablegen.numbers import excess, format_number
from tablegen.read.document import Document
from tablegen.read.notation import parse_number
from tablegen.read.raw import RawCell
from tablegen.verify.compare import Cell, RulesByVariant, expected_values
from tablegen.verify.describe import about, caveat, grouped
from tablegen.wording import Message

# Among so many candidates, one size fits fewer wrong values than this by chance.
_TELLING = 3
_ROUND_SIZES = tuple(map(float, range(5, 2001, 5)))
# With more suspect lines than this, a table follows another formula, and searching each would take long.
_MOST_LINES = 6


def wrong_labels(
    cells: Sequence[Cell], rules: RulesByVariant, document: Document
) -> Iterator[tuple[Finding, list[Cell]]]:
    """Each finding, with all the cells under its label. No other rule has anything to say of those."""
    faulty = {(cell.table, cell.variant) for cell in cells if _is_off(cell)}
    tables = grouped((c for c in cells if (c.table, c.variant) in faulty), lambda c: (c.table, c.variant))
    for (_, variant), table in tables.items():
        explained: set[int] = set()
        suspects = list(_suspect_lines(table))
        for axis, line in suspects if len(suspects) <= _MOST_LINES else ():
            own = [cell for cell in line if cell.number not in explained]
            if axis == "thickness" and _is_wrong_thickness(line, table, rules[variant]):
                continue
            labels = [*dict.fromkeys(cell.inputs.get(axis) for cell in table)]
            if _mostly_off(own) and (home := _home(axis, own, labels, rules[variant])) is not None:
                explained.update(cell.number for cell in own)
                yield _finding(axis, own, home, document), own


def _is_off(cell: Cell) -> bool:
    return cell.status in ("above", "below")


def _mostly_off(line: Sequence[Cell]) -> bool:
    """The cap is the same for many sizes, and so says nothing where it matches."""
    off = sum(map(_is_off, line))
    return off >= 2 and off >= sum(cell.status == "match" and not cell.capped for cell in line)


def _is_wrong_thickness(line: list[Cell], table: list[Cell], rules: Rules) -> bool:
    """`wrong-thickness` judges all the values of a thickness, and so misses one that is printed twice."""
    first = line[0]
    times = sum(cell.quantity == first.quantity and cell.inputs == first.inputs for cell in table)
    return first.thickness in rules.product.thicknesses and times == 1


def _suspect_lines(table: Sequence[Cell]) -> Iterator[tuple[str, list[Cell]]]:
    """The cells under each label: those of a printed row or column that share a numeric input."""
    rows, columns = grouped(table, lambda cell: cell.row), grouped(table, lambda cell: cell.column)
    for line in (*rows.values(), *columns.values()):
        if _mostly_off(line):
            for axis, label in line[0].inputs.items():
                shared = not isinstance(label, str) and all(c.inputs.get(axis) == label for c in line)
                # What the whole table shares stands in its caption.
                if shared and any(cell.inputs.get(axis, label) != label for cell in table):
                    yield axis, line


def _home(axis: str, line: list[Cell], labels: list[float | str | None], rules: Rules) -> float | None:
    """The size for which every printed value of the line is right."""
    label = float(line[0].inputs[axis])
    printed = sorted((cell for cell in line if cell.printed is not None), key=_is_off, reverse=True)
    sizes = [size for size in labels if isinstance(size, int | float)]
    if axis == "thickness":
        sizes += rules.product.thicknesses
    candidates = [*sizes, *_tabulated(rules, axis)]
    if len({cell.printed for cell in printed if _is_off(cell)}) >= _TELLING:
        candidates += [*_misprints_of(label), *_ROUND_SIZES]
    homes = [size for size in dict.fromkeys(candidates) if size != label]
    for part in (printed[:1], printed[1:]):  # one cell rules out most
        homes = _fitting(axis, part, homes, rules) if homes else []
    # A line that repeats its neighbour under labels that are in order has the wrong values: `shifted-lines`.
    neighbours = {each for pair in pairwise(sizes) if label in pair for each in pair}
    if not homes or (sizes == sorted(sizes) and set(homes) <= neighbours):
        return None
    return min(homes, key=lambda size: size in labels)


def _tabulated(rules: Rules, axis: str) -> list[float]:
    return [size for plan in planned_tables(rules) for size in plan.axis(axis)]


def _misprints_of(label: float) -> list[float]:
    """What a label was before a digit was changed, added, lost or swapped."""
    text, digits = format_number(label), "0123456789"
    cuts = [(text[:at], text[at:]) for at in range(len(text) + 1)]
    edits = [
        *(
            head + digit + tail[skip:]
            for head, tail in cuts
            for digit in ("", *digits, ".")
            for skip in (0, 1)
        ),
        *(head + tail[1] + tail[0] + tail[2:] for head, tail in cuts if len(tail) > 1),
    ]
    return [float(edit) for edit in edits if edit.strip("0.") and edit.count(".") < 2 and "-" not in edit[1:]]


def _fitting(axis: str, cells: Sequence[Cell], sizes: Sequence[float], rules: Rules) -> list[float]:
    moved = [cell._replace(**input_columns(cell.inputs | {axis: size})) for size in sizes for cell in cells]
    values = iter(expected_values(rules, moved))
    fits = ([_prints(cell, next(values)) for cell in cells] for _ in sizes)
    return [size for size, own in zip(sizes, fits, strict=True) if all(own)]


def _prints(cell: Cell, value: float | None) -> bool:
    return cell.printed is not None and value is not None and abs(cell.printed - value) <= TOLERANCE


def _finding(axis: str, line: list[Cell], home: float, document: Document) -> Finding:
    off, label = list(filter(_is_off, line)), float(line[0].inputs[axis])
    names = {
        key: input_name(axis, [size], 1, line[0].axes) for key, size in (("label", label), ("home", home))
    }
    count = sum(cell.printed is not None for cell in line)
    finding = about(
        off,
        "wrong-label",
        "error",
        Message("diagnosis.wrong_label", count=count, **names),
        correction=Message("finding.relabel", **names),
        percent=max((excess(cell.printed, cell.expected) for cell in off), key=abs),
    )
    finding = replace(finding, caveat=caveat(line))
    if heading := _heading(line, label, document):
        return replace(finding, box=heading.box, line=heading.line, address=heading.address)
    return finding


def _heading(line: list[Cell], label: float, document: Document) -> RawCell | None:
    """The cell that prints the label, before the line's first value."""
    first = min(line, key=lambda cell: cell.number)
    if not document.tables or first.row is None or first.column is None:
        return None
    rows = document.tables[first.table].rows
    if all(cell.row == first.row for cell in line):
        taken = {cell.column for cell in line}
        before = [cell for at, cell in enumerate(rows[first.row]) if at not in taken]
    else:
        before = [row[first.column] for row in rows[: first.row]][::-1]
    return next((c for c in before if (number := parse_number(c.text)) and number.value == label), None)
