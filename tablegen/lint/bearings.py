"""What holds in bearing tables only: `asymmetry`, `shape-factor` and `off-law`."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np
import polars as pl

from tablegen.errors import ReadError
from tablegen.findings.report import Severity
from tablegen.fit.fitter import fit_document
from tablegen.lint.series import SHORTEST
from tablegen.lint.sheets import BRANCH_JUMP, LARGE, Sheet, Spot, Suspicion
from tablegen.lint.witnesses import Kind, testimony
from tablegen.numbers import settle
from tablegen.read.document import Document

Places = Mapping[Spot, tuple[Sheet, int]]

# A law accuses a cell only if it gives this share of the quantity's values exactly.
_NEARLY_ALL = 0.9
# With a greater share of contradictions, a table does not follow the rule.
_EXCEPTIONS = 0.2
_FEWEST_SIZES = 10
_SPOT = ("table", "row", "column")
_testimony = lru_cache(maxsize=1)(testimony)


class Law(NamedTuple):
    """What the formula that `fit` finds says of the cells."""

    follows: set[Spot]
    expected: dict[Spot, float]  # for the exceptions


class _Pad(NamedTuple):
    factor: float  # the shape factor, but for the thickness
    sides: frozenset[float]
    value: float
    step: float
    spot: Spot


def law_of(document: Document) -> Law:
    try:
        cells = fit_document(document).cells.drop_nulls("printed")
    except ReadError:  # no bearing tables
        return Law(set(), {})
    explained = pl.col("status") == "explained"
    trusted = explained.mean().over("variant", pl.col("quantity") == "alpha") >= _NEARLY_ALL
    odd = cells.filter(trusted, status="unexplained").drop_nulls("expected").select(*_SPOT, "expected")
    return Law(set(cells.filter(explained).select(_SPOT).rows()), {row[:3]: row[3] for row in odd.rows()})


def contradictions(document: Document, law: Law, places: Places) -> Iterator[Suspicion]:
    """a × b differs from b × a; a stress differs at an equal shape factor, or is lower at a larger one."""
    tables: dict[tuple[object, ...], list[_Pad]] = defaultdict(list)
    for cell in document.cells.drop_nulls(["width", "length", "printed"]).rows(named=True):
        a, b, spot = cell["width"], cell["length"], (cell["table"], cell["row"], cell["column"])
        key = cell["quantity"], cell["axes"], cell["variant"], cell["conditions"], cell["thickness"]
        if spot in places and min(a, b, cell["printed"]) > 0:
            step = float(places[spot][0].steps[places[spot][1]])
            tables[key].append(_Pad(settle(a * b / (a + b)), frozenset((a, b)), cell["printed"], step, spot))
    for kind, pads in tables.items():
        pads.sort(key=lambda pad: pad.factor)
        by_factor = kind[:2] == ("sigma_Rd", "mm") and len(pads) >= _FEWEST_SIZES
        most = int(_EXCEPTIONS * len(pads))
        found = list(islice(_blamed(pads, law, places, by_factor=by_factor), most + 1))
        if not by_factor or len(found) > most:
            found = list(_blamed(pads, law, places, by_factor=False))
            mirrored = len(pads) - len({pad.sides for pad in pads})
            found *= len(found) <= max(_EXCEPTIONS * mirrored, mirrored > SHORTEST)
        yield from found


def _blamed(pads: Sequence[_Pad], law: Law, places: Places, *, by_factor: bool) -> Iterator[Suspicion]:
    """Of the pads that contradict each other, those off the law, and those with the most against them."""
    factors, values, steps = np.array([(pad.factor, pad.value, pad.step) for pad in pads]).T
    shorter = np.array([min(pad.sides) for pad in pads])
    equal, rise = (
        factors[:, None] == factors,
        np.sign(factors[:, None] - factors) * (values[:, None] - values),
    )
    clash = equal & (values[:, None] != values) & (by_factor | (shorter[:, None] == shorter))
    clash |= by_factor & (rise < -0.75 * steps)
    open_to_blame = np.array([pad.spot not in law.follows for pad in pads])
    calm = ~clash.any(axis=1) | ~open_to_blame
    between = (
        np.interp(factors, factors[calm], values[calm], np.nan, np.nan) if calm.any() else values * np.nan
    )
    odd = np.array(
        [0 if is_calm else _oddness(*places[pad.spot]) for pad, is_calm in zip(pads, calm, strict=True)]
    )
    while (counts := clash.sum(axis=1) * open_to_blame).any():
        worst = int(np.argmax(counts + odd / (1 + odd)))
        cited = min(
            np.flatnonzero(clash[worst]).tolist(),
            key=lambda at: (
                abs(factors[at] - factors[worst]),
                pads[at].sides != pads[worst].sides,
                not calm[at],
            ),
        )
        pad, other = pads[worst], pads[cited]
        right = law.expected.get(pad.spot, other.value if pad.factor == other.factor else between[worst])
        undecided = counts[worst] == counts[cited] and odd[worst] - odd[cited] < pad.step / pad.value / 2
        clash[worst] = clash[:, worst] = False
        if suspicion := _accuse(pad, other, float(right), bool(undecided), places):
            yield suspicion


def _oddness(sheet: Sheet, cell: int) -> float:
    """By what share a value differs from what the lines through it suggest."""
    heard = _testimony(sheet)
    suggested = heard.word.likely[
        (heard.lines.cell == cell) & (heard.kind != Kind.ORDER) & ~np.isnan(heard.miss)
    ]
    return abs(float(np.median(suggested))) if len(suggested) else 0


def _accuse(pad: _Pad, other: _Pad, right: float, undecided: bool, places: Places) -> Suspicion | None:
    (sheet, cell), (there, cited) = places[pad.spot], places[other.spot]
    difference = abs(pad.value - (other.value if np.isnan(right) else right))
    suspects = {cell: None if np.isnan(right) else right}
    is_clear = difference > 1.5 * pad.step and difference >= BRANCH_JUMP * pad.value
    severity: Severity = "error" if is_clear else "warning"
    rule, sentence = "shape-factor", "equal_factor"
    if pad.sides == other.sides:
        rule = sentence = "asymmetry"
        if undecided and there is sheet:
            suspects, sentence = {cell: None, cited: None}, "asymmetry_undecided"
    elif pad.factor != other.factor:
        # A formula's branches may not quite meet.
        if difference < BRANCH_JUMP / 3 * pad.value:
            return None
        sentence = "larger_factor" if other.factor > pad.factor else "smaller_factor"
        severity = "error" if is_clear and difference >= LARGE * pad.value else "warning"
    # A tie may be rounded either way.
    if rule != "asymmetry" and difference < 1.5 * pad.step:
        severity = "note"
    return Suspicion(rule, severity, sheet, suspects, sentence, (there, [cited]))


def off_law(law: Law, places: Places) -> Iterator[Suspicion]:
    """Single cells only. Several together, or a low one at the edge, may be where a further limit governs."""
    # A value that another rule has set aside is NaN, and so is neither off nor clear.
    values = (
        {spot: float(sheet.values[cell]) for spot, (sheet, cell) in places.items()} if law.expected else {}
    )
    off = {spot: values[spot] - right for spot, right in law.expected.items() if spot in values}
    clear = {
        spot
        for spot, excess in off.items()
        if abs(excess) > max(1.5 * places[spot][0].steps[places[spot][1]], BRANCH_JUMP * law.expected[spot])
    }
    for spot, excess in off.items():
        (sheet, cell), (table, row, column), right = places[spot], spot, law.expected[spot]
        around = [(table, row + r, column + c) for r, c in ((-1, 0), (1, 0), (0, -1), (0, 1))]
        pairs = [pair for pair in (around[:2], around[2:]) if law.follows.issuperset(pair)]
        # Rounding moves all the values of a plateau alike.
        is_dent = any(all(values.get(at) == right for at in pair) for pair in pairs)
        if abs(excess) > 0 and clear.isdisjoint(around) and (excess > 0 or pairs or spot not in clear):
            severity: Severity = "error" if abs(excess) >= LARGE * right else "warning"
            # A tie may be rounded either way.
            severity = severity if is_dent or spot in clear else "note"
            yield Suspicion("off-law", severity, sheet, {cell: right}, "off_law")
