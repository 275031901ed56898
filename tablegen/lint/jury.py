"""Which values their witnesses agree against. A witness counts by how well it foretells the other values."""

from collections.abc import Iterator, Sequence

import numpy as np

from tablegen.lint.case import CATALOGUE_SPREAD, CLEAR, MARGIN, REACH, Case, Verdict
from tablegen.lint.lines import ALONE
from tablegen.lint.sheets import BRANCH_JUMP, LARGE, Bools, Floats, Ints, Sheet, Suspicion
from tablegen.lint.witnesses import Kind, Testimony, testimony

# A witness's roughness is what it misses this share of the table's other values by at most.
_USUAL = 0.85
# A witness that was tried on few values may have been lucky. This, divided by their number, is added.
_UNTRIED = 0.1
# Two wrong neighbours hide each other until one is set aside.
_ROUNDS = 4
_MOST_RETRIED = 30
# So many misprints may be left in a table that is otherwise calm.
_FEW = 4
# A value counts as examined if it would be noticed at this many times its size.
_NOTICED = 3


def cells_out_of_line(sheet: Sheet, heard: Testimony) -> Iterator[Suspicion]:
    """A value is reported if the table is calm without it, both beside it and as a whole."""
    verdicts: list[Verdict] = []
    printed = sheet.values.copy()
    for _ in range(_ROUNDS):
        if not (fresh := list(_verdicts(sheet, heard))):
            break
        verdicts += fresh
        sheet.set_aside(cell for verdict in fresh for cell in verdict.suspicion.suspects)
        heard = testimony(sheet)
    cleared: list[int] = []
    for first in verdicts:
        # It was judged by neighbours that may since have proved wrong themselves.
        verdict = (
            _retried(sheet, list(first.suspicion.suspects), printed)
            if 1 < len(verdicts) < _MOST_RETRIED
            else first
        )
        if verdict and (
            verdict.off > _unrest(sheet, heard, np.isin(heard.lines.pool, verdict.pools), verdict.neighbours)
            or verdict.against
            > max(_unrest(sheet, heard, heard.kind == Kind.ORDER, verdict.neighbours), LARGE)
        ):
            yield verdict.suspicion
        else:
            cleared += first.suspicion.suspects
    sheet.values[cleared] = printed[cleared]


def examined(heard: Testimony) -> set[int]:
    room = heard.word.most + _slack(heard) + CATALOGUE_SPREAD * ~heard.lines.is_measure
    return set(heard.lines.cell[room < np.log(_NOTICED)].tolist())


def _verdicts(sheet: Sheet, heard: Testimony) -> Iterator[Verdict]:
    """The worst first, so that its neighbours are not blamed for it."""
    cells, miss = heard.lines.cell, np.nan_to_num(heard.miss)
    outside = np.maximum(heard.word.least, -heard.word.most) > _slack(heard)
    weights = np.sign(miss) * np.sqrt(np.minimum(np.abs(miss), 1)) * np.where(heard.word.enclosed, 1, 0.5)
    score = np.abs(np.bincount(cells, weights))
    trusted = ~np.isnan(heard.miss)  # until it rests on a value that looks worse than its own
    for cell in sorted(set(cells[outside].tolist()), key=lambda cell: (-score[cell], cell)):
        if (outside & trusted & (cells == cell)).any():
            resting = _resting_on(heard, cell)
            if verdict := _judged(sheet, heard, cell, resting, trusted):
                yield verdict
            else:  # an acquitted value does not excuse a neighbour that is several times off
                resting &= np.abs(miss) < np.log(_NOTICED)
            trusted &= ~resting


def _retried(sheet: Sheet, cells: list[int], printed: Floats) -> Verdict | None:
    sheet.values[cells] = printed[cells]
    heard = testimony(sheet)
    verdict = _judged(sheet, heard, cells[0], _resting_on(heard, cells[0]), ~np.isnan(heard.miss))
    sheet.set_aside(cells)
    return verdict


def _judged(sheet: Sheet, heard: Testimony, cell: int, resting: Bools, trusted: Bools) -> Verdict | None:
    speaks = ~np.isnan(heard.miss)
    own, others = np.flatnonzero((heard.lines.cell == cell) & speaks), speaks & ~resting
    beside = others & np.isin(heard.lines.cell, heard.lines.partner[own])
    rows, columns = np.divmod(heard.lines.cell, sheet.width)
    crossing = others & (rows == cell // sheet.width), others & (columns == cell % sheet.width)
    rough = np.array([_roughness(heard, entry, others, beside, crossing) for entry in own.tolist()])
    return Case(sheet, heard, cell, own, rough, trusted[own]).verdict()


def _resting_on(heard: Testimony, cell: int) -> Bools:
    """The entries whose word depends on the cell."""
    lines, found = heard.lines, np.zeros(len(heard.miss), bool)
    direct = np.flatnonzero((lines.cell == cell) | (lines.partner == cell))[:, None]
    near = np.clip(direct + np.arange(-3, 4), 0, len(found) - 1)
    reach = np.where(heard.kind[near] == Kind.FACTOR, 0, np.where(heard.word.enclosed[near], 1, 3))
    found[near[(lines.line[near] == lines.line[direct]) & (np.abs(near - direct) <= reach)]] = True
    return found


def _roughness(
    heard: Testimony, entry: int, others: Bools, beside: Bools, crossing: Sequence[Bools]
) -> float:
    """How far the entry's witness misses the `others`: those near it in its line, and most in its pool."""
    lines, enclosed = heard.lines, heard.word.enclosed
    pool = slice(*np.searchsorted(lines.pool, [lines.pool[entry], lines.pool[entry] + 1]))
    # Where a range of products changes its design, several properties jump, and some do so each time.
    misses = [
        np.sort(np.abs(heard.miss[pool][line[pool]])) for line in crossing if not lines.is_measure[entry]
    ]
    jumps = max((float(each[-2]) / 2 for each in misses if len(each) > 1), default=0)
    if heard.kind[entry] == Kind.FACTOR:
        return 0 if enclosed[entry] else jumps
    near = slice(max(entry - REACH, 0), entry + REACH + 1)
    own = heard.miss[near][(lines.line[near] == lines.line[entry]) & others[near] & enclosed[near]]
    pooled = np.sort(np.abs(heard.miss[pool][others[pool] & (enclosed[pool] == enclosed[entry])]))
    usual = max(pooled[int(_USUAL * len(pooled))] if len(pooled) else 0, jumps)
    if lines.partner[entry] == ALONE:
        # A hump or a step that a parallel line has at the same place is the table's shape.
        shared = heard.miss[pool][beside[pool]] * np.sign(heard.miss[entry])
        usual = max(usual, shared.max(initial=0) / 2)
    return float(np.abs(own).max(initial=usual) + _UNTRIED / (1 + len(pooled) + len(own)))


def _slack(heard: Testimony) -> Floats:
    """A quick margin for every entry. It is lenient, as it leaves out each pool's worst misses."""
    pool, sizes = 2 * heard.lines.pool + heard.word.enclosed, np.abs(heard.miss)
    count, missed = (
        np.bincount(pool, ~np.isnan(sizes)),
        np.flatnonzero((sizes > 0) & (heard.kind != Kind.FACTOR)),
    )
    usual = np.zeros(len(count))
    rank = ((1 - _USUAL) * count).astype(int) + _FEW
    for each in np.flatnonzero(np.bincount(pool[missed], minlength=len(count)) > rank):
        usual[each] = np.sort(sizes[missed[pool[missed] == each]])[-1 - rank[each]]
    return BRANCH_JUMP + MARGIN * usual[pool]


def _unrest(sheet: Sheet, heard: Testimony, counted: Bools, neighbours: Ints) -> float:
    """What a miss must exceed to stand out from those of the counted witnesses at the other cells."""
    counted = counted & heard.word.enclosed & ~np.isnan(heard.miss)
    cell = heard.lines.cell[counted]
    total, count = (np.bincount(cell, each, len(sheet.values)) for each in (heard.miss[counted], None))
    misses = np.abs(total) / np.maximum(count, 1)
    usual = np.sort(misses)[::-1][: _FEW + len(sheet.entries) // 100][-1]
    return float(max(min(2 * MARGIN * usual, CLEAR), MARGIN * usual, 2 * misses[neighbours].max(initial=0)))
