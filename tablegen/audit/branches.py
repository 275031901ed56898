"""Faults of one law on its own: jumps, gaps and overlaps between its branches, and sizes without a value."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from tablegen.audit.places import bearing, equations, in_variant, law_name, values_at
from tablegen.audit.result import Jump
from tablegen.audit.sample import THICKNESS, Sample
from tablegen.catalog.laws import LAWS
from tablegen.catalog.model import BasisName, Branch
from tablegen.findings.report import Finding, Severity
from tablegen.formula.array import Array
from tablegen.wording import Message

_SAME_VALUE = 1e-5  # branches that meet differ by less than this just beside their boundary
_SLIGHT_JUMP = 0.01  # constants printed to three digits leave steps of up to about this share


@dataclass(frozen=True)
class StatedLaw:
    """One basis's own law for one quantity, over the samples of one variant."""

    samples: list[Sample]
    basis: BasisName
    quantity: str

    @property
    def branches(self) -> tuple[Branch, ...]:
        return self.samples[0].family.bases[self.basis].laws[self.quantity]

    @property
    def variant(self) -> str | None:
        return self.samples[0].family.rules.variant_id

    def at(self, sample: Sample, index: int, pair: tuple[int, int]) -> dict[str, float]:
        """The variables that decide between two branches, at one size."""
        names = {name for number in pair if (when := self.branches[number].when) for name in when.names}
        return values_at(sample, self.basis, self.quantity, names, index)

    def finding(self, rule: str, severity: Severity, sentence: Message, branch: int = 0) -> Finding:
        name, basis = (
            law_name(self.quantity, self.samples[0].family.rules.product),
            Message(f"common.{self.basis}"),
        )
        place = in_variant(Message("audit.law_place", quantity=name, basis=basis), self.variant)
        return Finding(rule, severity, (sentence,), place, clause=self.branches[branch].source)


def jumps(law: StatedLaw) -> Iterator[tuple[Jump, Finding]]:
    """The largest step between each two branches that share a boundary."""
    largest: dict[frozenset[int], tuple[float, Jump]] = {}
    for sample, last, first in _changes(law):
        values = sample.law(law.basis, law.quantity)
        last = last[first == last + 1]
        before, after = values.branch[last], values.branch[last + 1]
        # Elements are whole, so the branches may meet on either side of the change.
        steps = [
            _difference(values.each[before, side], values.each[after, side]) for side in (last, last + 1)
        ]
        step, index = np.fmin(*steps), last + (steps[1] < steps[0])
        for pair in set(zip(before.tolist(), after.tolist(), strict=True)):
            worst = np.where((before == pair[0]) & (after == pair[1]), np.nan_to_num(step), 0).argmax()
            if step[worst] > largest.get(frozenset(pair), (_SAME_VALUE,))[0]:
                at, both = law.at(sample, index[worst], pair), values.each[pair, index[worst]].tolist()
                largest[frozenset(pair)] = step[worst], Jump(law.basis, law.quantity, law.variant, at, *both)
    for numbers, (step_size, jump) in sorted(largest.items(), key=lambda item: sorted(item[0])):
        sentence = Message(
            "audit.jump_up" if jump.after > jump.before else "audit.jump_down",
            at=equations(jump.at),
            before=jump.before,
            after=jump.after,
            decimals=max(2, 1 - int(np.floor(np.log10(abs(jump.after - jump.before)))) - 1),
            unit=LAWS[law.quantity].unit,
            percent=100 * step_size,
        )
        yield (
            jump,
            law.finding("jump", "warning" if step_size > _SLIGHT_JUMP else "note", sentence, min(numbers)),
        )


def gaps(law: StatedLaw) -> Iterator[Finding]:
    """Sizes within the limits that lie between two ranges, or of a thickness that no range includes."""
    seen: set[frozenset[int]] = set()
    for sample, last, first in _changes(law):
        branch = sample.law(law.basis, law.quantity).branch
        for start, end in zip(last[first > last + 1], first[first > last + 1], strict=True):
            pair = int(branch[start]), int(branch[end])
            if frozenset(pair) not in seen:
                seen.add(frozenset(pair))
                low, high = (equations(law.at(sample, index, pair)) for index in (start + 1, end - 1))
                sentence = Message("audit.gap_at" if low == high else "audit.gap", low=low, high=high)
                yield law.finding("gap", "warning", sentence, pair[0])
    offered, covered = set(), set()
    for sample in law.samples:
        thickness = sample.sizes[:, THICKNESS]
        stated = sample.law(law.basis, law.quantity).branch >= 0
        offered |= set(np.unique(thickness[sample.within_limits]).tolist())
        covered |= set(np.unique(thickness[sample.within_limits & stated]).tolist())
    if offered - covered:
        yield law.finding(
            "gap", "warning", Message("audit.gap_thickness", thicknesses=sorted(offered - covered))
        )


def _changes(law: StatedLaw) -> Iterator[tuple[Sample, Array, Array]]:
    """Along each line, within the limits: the last size of one branch's stretch and the first of the next."""
    for sample in law.samples:
        branch = sample.law(law.basis, law.quantity).branch
        covered = np.flatnonzero(sample.within_limits & (branch >= 0))
        last, first = covered[:-1], covered[1:]
        outside = np.cumsum(~sample.within_limits)
        joined = (sample.line[last] == sample.line[first]) & (outside[last] == outside[first])
        changed = joined & ((branch[last] != branch[first]) | (first > last + 1))
        yield sample, last[changed], first[changed]


def overlaps(law: StatedLaw) -> Iterator[Finding]:
    """Two ranges that both hold and give different values. A branch without a range means "otherwise"."""
    ranged = [number for number, branch in enumerate(law.branches) if branch.when]
    for pair in combinations(ranged, 2):
        for sample in law.samples:
            values = sample.law(law.basis, law.quantity)
            both = sample.permitted & (values.branch == pair[0]) & values.holds[pair[1]]
            difference = np.where(both, np.nan_to_num(_difference(*values.each[list(pair)])), 0)
            if difference[index := int(difference.argmax())] > _SAME_VALUE:
                first, second = (law.branches[number].when for number in pair)
                used, other = values.each[pair, index].tolist()
                facts = {"at": equations(law.at(sample, index, pair)), "unit": LAWS[law.quantity].unit}
                sentence = Message(
                    "audit.overlap", first=first, second=second, used=used, other=other, **facts
                )
                yield law.finding("overlap", "warning", sentence, pair[0])
                break


def without_value(law: StatedLaw) -> Iterator[Finding]:
    def fails(sample: Sample) -> Array:
        values = sample.law(law.basis, law.quantity)
        result: Array = sample.permitted & (values.branch >= 0) & ~(values.value >= 0)
        return result

    if sample := next((sample for sample in law.samples if fails(sample).any()), None):
        example = sample.example(fails)
        sentence = Message("audit.no_value", bearing=bearing(example.size))
        yield law.finding("no-value", "warning", sentence, example.law(law.basis, law.quantity).branch[0])


def _difference(first: Array, second: Array) -> Array:
    """As a share of the first."""
    result: Array = np.abs(second - first) / np.where(first == 0, np.nan, np.abs(first))
    return result
