"""One value, with the witnesses for and against it: `trend-break` and `spike`."""

from typing import NamedTuple

import numpy as np

from tablegen.findings.report import Severity
from tablegen.lint.lines import ALONE, FEWEST_RATIOS
from tablegen.lint.sheets import BRANCH_JUMP, LARGE, Bools, Floats, Ints, Sheet, Suspicion
from tablegen.lint.witnesses import Kind, Testimony, Word

# A witness accuses a value that it misses by this many times its roughness.
MARGIN = 3.0
# A line's smoothness is judged within so many places of the value.
REACH = 4
# In a range of products, a size may be off the curve by this share, as when it is set less deep.
CATALOGUE_SPREAD = 0.3
# Kinks that cross, and limits that set in, move a value by less than this share.
CLEAR = 0.12
_DOUBLE, _TREBLE = float(np.log(2)), float(np.log(2.8))
# A witness that is this rough foretells nothing.
_ERRATIC = 0.3
# One witness for a value outweighs this many against it.
_DEFENCE = 3
# A value that is level with its neighbour in more places than this is a limit wherever it stands.
_LEVEL = 4


class Verdict(NamedTuple):
    suspicion: Suspicion
    off: float  # how far the value lies outside what its accusers expect
    against: float  # and how far outside the order of its neighbours
    neighbours: Ints  # in its accusers' lines
    pools: Ints  # of those lines


class Case:
    """Its arrays have one place for each of the cell's `own` entries in the testimony."""

    def __init__(
        self, sheet: Sheet, heard: Testimony, cell: int, own: Ints, rough: Floats, trusted: Bools
    ) -> None:
        self.sheet, self.heard, self.cell, self.own, self.rough = sheet, heard, cell, own, rough
        self.kind, self.miss, self.lines = heard.kind[own], heard.miss[own], heard.lines.only(own)
        self.word = Word._make(part[own] for part in heard.word)
        self.alone = self.lines.partner == ALONE
        self.by_choice = self.alone & ~self.lines.is_measure
        margin = BRANCH_JUMP + MARGIN * rough + (CATALOGUE_SPREAD + 2 * self.lines.noise) * self.by_choice
        above, below = -self.word.most > margin, self.word.least > margin
        self.accusing = (above if above.sum() >= below.sum() else below) & trusted & (rough < _ERRATIC)
        self.accusing &= (self.kind == Kind.ORDER) | (not self._is_limit())
        self.accusers = self._count(self.accusing)
        self.breaks = self.accusing & (self.kind == Kind.ORDER)
        self.tied = np.array(
            [is_accusing and self._is_fixed(at) for at, is_accusing in zip(own, self.accusing, strict=True)],
            bool,
        )

    def verdict(self) -> Verdict | None:
        if not self.accusers:
            return None
        off = float(np.median(self.miss[self.accusing]))
        if abs(off) < self._needed(off):
            return None
        on_scale = self.own[self.accusing & (self.kind != Kind.FACTOR)]
        lines = self.heard.lines
        is_tied = self.tied.sum() >= min(self.accusers, 2) or (self.tied & (self.kind == Kind.FACTOR)).any()
        return Verdict(
            self._suspicion(off),
            # A fixed factor holds however uneven the table is.
            np.inf if is_tied else abs(off),
            float(np.abs(self.miss[self.breaks & self.lines.is_measure]).max(initial=0)),
            lines.cell.take([*(on_scale - 1), *(on_scale + 1)], mode="clip"),
            lines.pool[on_scale],
        )

    def _count(self, chosen: Bools) -> int:
        """A witness counts once for each line through the cell, and for each cell that it is divided by."""
        return len(set(zip(self.lines.partner[chosen], (self.lines.way * self.alone)[chosen], strict=True)))

    def _needed(self, off: float) -> float:
        """The fewer witnesses agree, and the less they see, the further out the value must be."""
        accusing, enclosed, curve = self.accusing, self.word.enclosed, self.kind == Kind.CURVE
        # At the end of a scale a limit may set in, which a fixed factor knows nothing of.
        at_edge = (self.lines.is_measure & ~enclosed).any()
        firm = self._count(accusing & enclosed & ~((self.kind == Kind.FACTOR) & at_edge))
        defenders = self._defenders(off)
        # Where only ratios object, it may as well be the other value that is odd.
        if not (accusing & self.alone).any() and ((defenders and not firm) or not self._is_corroborated()):
            return np.inf
        if self.accusers <= _DEFENCE * defenders:
            return np.inf
        # A ratio bends where the parallel line runs into a plateau.
        divisors = self.heard.lines.divisor.take(self.own[accusing] + [[-1], [1]], mode="clip")
        is_bent = (divisors == self.lines.divisor[accusing]).any()
        if is_bent and firm and not (accusing & self.alone).any() and not self.tied.any():
            return CLEAR
        if self.by_choice[accusing].all():
            return _DOUBLE if firm or off > 0 else _TREBLE
        # A value that recurs may come from a list of sizes, whose steps are uneven.
        if firm > 1 and (self.breaks.any() or (self.sheet.values == self.sheet.values[self.cell]).sum() < 3):
            return 2 * BRANCH_JUMP if self.accusers > 2 and (accusing & curve & enclosed).any() else LARGE
        if firm or (self.breaks.any() and self.accusers > 1):
            unopposed = firm == 1 and self.tied.any() and not (enclosed & curve & ~accusing).any()
            return LARGE if unopposed or (np.abs(self.miss[self.breaks]) > LARGE).any() else CLEAR
        if off > 0:
            return CLEAR if self.accusers > 1 else 2 * CLEAR
        # A further limit may lower a value at the edge.
        return 3 * CLEAR if self.breaks.any() else _TREBLE

    def _defenders(self, off: float) -> float:
        """Those that expect the value, and not one that would content the accusers. An end counts half."""
        near = self.rough + BRANCH_JUMP / 2
        refuting = (-off < self.word.low - near) | (-off > self.word.high + near)
        defending = ~self.accusing & (np.sign(off) * self.miss <= near) & refuting
        return (self._count(defending) + self._count(defending & self.word.enclosed)) / 2

    def _is_corroborated(self) -> bool:
        """One ratio alone must be a factor between two columns. Rows, or equal columns, may well differ."""
        is_factor = np.abs(self.lines.y + self.word.likely) > BRANCH_JUMP
        return self.accusers > 1 or bool((self.tied & is_factor & (self.lines.way % 2 == 0)).any())

    def _is_fixed(self, entry: int) -> bool:
        """Whether the other values of the entry's line follow from their partners by one factor."""
        kind, lines, word, _ = self.heard
        if kind[entry] != Kind.RATIO:
            return bool(kind[entry] == Kind.FACTOR and word.enclosed[entry])
        near = np.arange(max(entry - 2 * REACH, 0), min(entry + 2 * REACH, len(kind)))
        near = near[(lines.line[near] == lines.line[entry]) & (near != entry)]
        y, noise = lines.y[near], lines.noise[near]
        return len(set(lines.divisor[near])) > FEWEST_RATIOS and bool((y - noise).max() <= (y + noise).min())

    def _is_limit(self) -> bool:
        """Whether the value is a cap, a least size or a step of a staircase: it makes a plateau."""
        lines, values = self.heard.lines, self.sheet.values
        same = (self.heard.kind == Kind.ORDER) & (values[lines.cell] == values[self.cell])
        level = np.flatnonzero(same[1:] & same[:-1] & (np.diff(lines.line) == 0))
        return len(level) > (1 if self.cell in lines.cell[[*level, *(level + 1)]] else _LEVEL)

    def _suspicion(self, off: float) -> Suspicion:
        word, sheet, cell = self.word, self.sheet, self.cell
        vagueness = (word.high - word.low + 4 * self.rough + 1e-4) * np.where(word.enclosed, 1, 3)
        weights = np.where(self.accusing & ~np.isnan(word.likely), vagueness, np.inf) ** -2.0
        implied = float(np.nansum(weights * word.likely) / weights.sum()) if weights.any() else -off
        is_sure = (self.accusers > 1 and abs(implied) >= LARGE) or -implied >= _DOUBLE
        severity: Severity = "error" if is_sure else "warning"
        suspects = {cell: float(sheet.values[cell] * np.exp(implied)) if weights.any() else None}
        if self.breaks.any():
            return Suspicion("trend-break", severity, sheet, suspects, self._trend(self.own[self.breaks][0]))
        if (other := int(self.lines.partner[self.tied].max(initial=-1))) < 0:
            return Suspicion("spike", severity, sheet, suspects, "spike")
        if self.accusers > 1:
            return Suspicion("spike", severity, sheet, suspects, "factor", (sheet, [other]))
        severity = "error" if abs(implied) >= _DOUBLE else "warning"
        return Suspicion("spike", severity, sheet, {cell: None, other: None}, "factor_undecided")

    def _trend(self, entry: int) -> str:
        _, lines, word, _ = self.heard
        if word.low[entry] == word.high[entry]:
            return "dent"
        values = self.sheet.values[lines.cell[(lines.line == lines.line[entry]) & (lines.cell != self.cell)]]
        return f"{('column', 'row')[lines.way[entry] % 2]}_{'rises' if values[-1] > values[0] else 'falls'}"
