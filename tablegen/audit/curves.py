"""σRd of each basis over the shape factor, or over the number of spring elements, for a chart."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from tablegen.audit.result import Curves
from tablegen.audit.sample import ELEMENTS, LENGTH, ROTATION, THICKNESS, WIDTH, Sample
from tablegen.catalog.model import BasisName
from tablegen.formula.array import Array

_PAST_LAST_BEND = 1.35  # shows that a curve has levelled, and leaves most of the chart to where it rises
_USUAL_END = {"S": 10.0, "n": 40.0}  # for a curve that never levels
_POINTS = 150


def curves(samples: list[Sample]) -> Iterator[Curves]:
    """One chart for each group of thicknesses with the same formulas, from the samples of one variant."""
    sample = next((each for each in samples if "sigma_Rd" in each.family.quantities), None)
    if sample is None:
        return
    rules = sample.family.rules
    variable: Literal["S", "n"] = "n" if rules.product.counts_elements else "S"
    laws = [branch for each in sample.family.bases.values() for branch in each.laws.get("sigma_Rd", ())]
    squares_only = any(branch.names & {"a", "b", "w", "D"} for branch in laws)
    by_thickness = squares_only or any("t" in branch.formula.names for branch in laws)
    bases = [basis for basis in sample.family.bases if sample.family.states(basis, "sigma_Rd")]
    # With formulas in S alone, every size lies on the one curve.
    shown = sample.permitted & (sample.sizes[:, ROTATION] == 0)
    if squares_only and sample.family.shape == "rectangle":
        shown = shown & np.isclose(sample.sizes[:, WIDTH], sample.sizes[:, LENGTH])
    groups: dict[object, list[float]] = {}
    for thickness in rules.thicknesses:
        if (own := shown & (sample.sizes[:, THICKNESS] == thickness)).any():
            used = tuple(tuple(np.unique(sample.law(basis, "sigma_Rd").branch[own])) for basis in bases)
            ranged = any("t" in branch.names for branch in laws)
            groups.setdefault(thickness if by_thickness else used if ranged else None, []).append(thickness)
    for thicknesses in groups.values():
        chosen = replace(sample, sizes=sample.sizes[shown & np.isin(sample.sizes[:, THICKNESS], thicknesses)])
        x = chosen.sizes[:, ELEMENTS] if variable == "n" else chosen.variables(bases[-1])["S"]
        end = min(x.max(), _end(chosen, bases, x, variable))
        runs = {basis: tuple(_runs(chosen, basis, x, end)) for basis in bases}
        yield Curves(rules.variant_id, tuple(thicknesses), variable, squares_only, runs)


def _end(sample: Sample, bases: list[BasisName], x: Array, variable: str) -> float:
    bends = [x.min() * _PAST_LAST_BEND]
    for basis in bases:
        value = sample.law(basis, "sigma_Rd").value
        changing = x[~np.isclose(value, value[x.argmax()])]
        last = changing.max(initial=x.min())
        bends.append(last if last < x.max() / _PAST_LAST_BEND else _USUAL_END[variable] / _PAST_LAST_BEND)
    return float(max(bends) * _PAST_LAST_BEND)


def _runs(
    sample: Sample, basis: BasisName, x: Array, end: float
) -> Iterator[tuple[tuple[float, float], ...]]:
    """Each branch apart, so that a jump shows. Of each short stretch, the highest point is kept."""
    law = sample.law(basis, "sigma_Rd")
    order = np.flatnonzero((x <= end) & np.isfinite(law.value))
    order = order[np.argsort(x[order].round(9), kind="stable")]
    for run in np.split(order, np.flatnonzero(np.diff(law.branch[order])) + 1) if len(order) else ():
        stretches = np.split(run, np.flatnonzero(np.diff((x[run] / end * _POINTS).astype(int))) + 1)
        kept = [run[0], *(stretch[law.value[stretch].argmax()] for stretch in stretches), run[-1]]
        yield tuple((float(x[index]), float(law.value[index])) for index in kept)
