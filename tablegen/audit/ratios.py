"""The datasheet's value over the approval's: where it is highest, where lowest, and where above 1."""

from collections.abc import Iterator

import numpy as np

from tablegen.audit.places import bearing, extent, in_variant, law_name
from tablegen.audit.result import Comparison, Extreme
from tablegen.audit.sample import THICKNESS, Sample
from tablegen.catalog.laws import LAWS
from tablegen.catalog.model import Product
from tablegen.findings.report import Finding
from tablegen.formula.array import Array
from tablegen.formula.tree import TOLERANCE
from tablegen.wording import Message

_SAME_RATIO = 1e-6  # a size just beside a boundary reaches the ratio that the boundary does


def compare(samples: list[Sample], quantity: str) -> Comparison | None:
    """Over the samples of one variant. None where no permitted size has a value on both bases."""
    samples = [sample for sample in samples if np.isfinite(sample.ratio(quantity)).any()]
    if not samples:
        return None
    family = samples[0].family
    highest, lowest = (_extreme(samples, quantity, sign) for sign in (1, -1))
    return Comparison(quantity, family.rules.variant_id, family.holes, highest, lowest)


def _extreme(samples: list[Sample], quantity: str, sign: int) -> Extreme:
    best = max(float(np.nanmax(sign * sample.ratio(quantity))) for sample in samples)
    # The example of an excess must itself exceed, however slight the excess is.
    slack = min(_SAME_RATIO, (best - 1) / 2) if best > 1 + 2 * TOLERANCE else _SAME_RATIO

    def reaches(sample: Sample) -> Array:
        return sign * sample.ratio(quantity) >= best - slack

    parts = [(sample, chosen) for sample in samples if (chosen := reaches(sample)).any()]
    example = parts[0][0].example(reaches)
    datasheet, approval = (
        float(example.law(basis, quantity).value[0]) for basis in ("datasheet", "approval")
    )
    variables = example.variables("approval", quantity)
    shape_factor = float(variables["S"][0]) if "S" in variables else None
    return Extreme(example.size, shape_factor, datasheet, approval, extent(parts, quantity))


def comparison_findings(samples: list[Sample], comparison: Comparison) -> Iterator[Finding]:
    quantity, highest, lowest = comparison.quantity, comparison.highest, comparison.lowest
    place = subject(comparison, samples[0].family.rules.product)
    if highest.ratio > 1 + TOLERANCE:
        yield _excess(samples, comparison, place)
    if lowest.ratio < 1 - _SAME_RATIO and not comparison.holes:
        unused = Message("audit.unused", percent=100 * (1 - lowest.ratio), extreme=describe(lowest, quantity))
        yield Finding("unused-capacity", "note", (unused,), place)


def _excess(samples: list[Sample], comparison: Comparison, place: Message) -> Finding:
    quantity, worst = comparison.quantity, comparison.highest
    parts = [(sample, above) for sample in samples if (above := sample.ratio(quantity) > 1 + TOLERANCE).any()]
    thicknesses = sorted(
        {float(t) for sample, above in parts for t in np.unique(sample.sizes[above, THICKNESS])}
    )
    sample, above = parts[0]
    branch = sample.law("approval", quantity).branch[above][sample.ratio(quantity)[above].argmax()]
    where = Message("audit.excess", extent=extent(parts, quantity), thicknesses=thicknesses)
    sentences = (where, Message("audit.worst", extreme=describe(worst, quantity)))
    return Finding(
        "holes-exceed-approval" if comparison.holes else "exceeds-approval",
        "warning" if comparison.holes else "error",
        (Message("audit.holes_differ"), *sentences) if comparison.holes else sentences,
        place,
        clause=sample.family.bases["approval"].laws[quantity][branch].source,
        correction=Message("audit.holes_correction" if comparison.holes else "audit.excess_correction"),
        percent=100 * (worst.ratio - 1),
    )


def subject(comparison: Comparison, product: Product) -> Message:
    name = law_name(comparison.quantity, product)
    return in_variant(
        Message("audit.holes_place", quantity=name) if comparison.holes else name, comparison.variant
    )


def describe(extreme: Extreme, quantity: str) -> Message:
    """With enough decimals that a slight difference does not read as none."""
    difference = abs(extreme.ratio - 1)
    further = max(0, int(-np.log10(difference)) - 2) if difference > TOLERANCE else 0
    return Message(
        "audit.extreme",
        percent=100 * extreme.ratio,
        percent_decimals=1 + further,
        place=extreme.place,
        bearing=bearing(extreme.size),
        datasheet=extreme.datasheet,
        approval=extreme.approval,
        decimals=2 + further,
        unit=LAWS[quantity].unit,
    )
