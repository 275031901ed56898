"""Every rule in turn. Each sets its suspects aside, so that one cause gives one finding."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from tablegen.findings.report import SEVERITIES
from tablegen.lint.cell_rules import cells_out_of_line, dents
from tablegen.lint.grid import Grid, Index
from tablegen.lint.line_rules import axis_order, broken_columns, copied_lines, displaced_columns
from tablegen.lint.shifts import shifted_runs
from tablegen.lint.size_rules import asymmetry, shape_factor
from tablegen.lint.survey import Survey
from tablegen.lint.suspects import Suspicion


def examine(grids: Sequence[Grid]) -> tuple[list[Grid], list[Suspicion]]:
    """The grids that are design tables, and what is suspect in them."""
    examined, surveys, found = [], [], []
    for grid in grids:
        ordered, columns = axis_order(grid)
        turned, rows = axis_order(ordered.transposed)
        survey = Survey(turned.transposed)
        if survey.is_design_table():
            examined.append(grid)
            surveys.append(survey)
            found += columns + rows
    found = list({_labels(suspicion): suspicion for suspicion in reversed(found)}.values())[::-1]
    found += copied_lines(surveys)
    for survey in surveys:
        found += [*shifted_runs(survey), *shifted_runs(survey.transposed)]
        found += [*broken_columns(survey), *broken_columns(survey.transposed)]
    single = list(shape_factor([survey.grid for survey in surveys]))
    for survey in surveys:
        single += asymmetry(survey)
        found += [*displaced_columns(survey), *displaced_columns(survey.transposed)]
        single += [*cells_out_of_line(survey), *dents(survey), *dents(survey.transposed)]
    return examined, [*found, *_runs(single)]


def _labels(suspicion: Suspicion) -> tuple[object, ...]:
    """Several grids share an axis, and each would report its fault."""
    grid = suspicion.grid
    return grid.table, *(grid.columns.labels[each.at[1]] for each in suspicion.suspects)


def _runs(suspicions: list[Suspicion]) -> Iterator[Suspicion]:
    """Neighbours in a row or column that are all wrong have one cause, such as a value left out."""
    yield from (suspicion for suspicion in suspicions if len(suspicion.suspects) > 1)
    alone = {(id(each.grid), each.suspects[0].at): each for each in suspicions if len(each.suspects) == 1}
    for grid, start in sorted(alone, key=lambda key: key[1]):
        if (grid, start) not in alone:
            continue
        runs: list[list[Index]] = []
        for down, right in ((0, 1), (1, 0)):
            runs.append(run := [start])
            # Within a longer run, one value may be right by chance.
            for distance in count(1):
                if (grid, at := (start[0] + down * distance, start[1] + right * distance)) in alone:
                    run.append(at)
                elif len(run) == 1 or run[-1] != (at[0] - down, at[1] - right):
                    break
        members = [alone.pop((grid, at)) for at in max(runs, key=len)]
        worst = min(members, key=lambda member: SEVERITIES.index(member.severity))
        suspects = tuple(member.suspects[0] for member in members)
        if len(members) == 1:
            yield worst
        elif not _is_steep_edge(members):
            yield replace(worst, suspects=suspects, sentence="run", witness=None)


def _is_steep_edge(run: list[Suspicion]) -> bool:
    """Most of an outer line keeps the direction and is steeper than the rest, as it is near a pole."""
    shape = run[0].grid.values.shape
    return all(member.rule == "spike" for member in run) and any(
        {member.suspects[0].at[side] for member in run} in ({0}, {shape[side] - 1})
        and len(run) >= max(3, 0.75 * shape[1 - side])
        for side in (0, 1)
    )
