"""Where the datasheet and the approval permit different sizes."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from tablegen.audit.places import bearing, in_variant, law_name
from tablegen.audit.sample import Sample
from tablegen.catalog.model import BasisName, Limit
from tablegen.findings.report import Finding
from tablegen.formula.array import Array
from tablegen.wording import Message


def differing_limits(samples: list[Sample]) -> Iterator[Finding]:
    """Over the samples of one variant of a product that has formulas on both bases."""
    family = samples[0].family
    place = in_variant(Message("audit.limits_place"), family.rules.variant_id)
    own, approved = _limits(samples, "datasheet"), _limits(samples, "approval")
    if approved and not own:
        yield Finding("limits-not-stated", "note", (Message("audit.no_own_limits", limits=approved),), place)
    for limit in own:
        if example := _example(samples, partial(_withholds, limit)):
            sentence = Message("audit.narrower", limit=limit, bearing=example)
            yield Finding("narrower-limit", "note", (sentence,), place, clause=limit.source)
        for other in approved:
            related = (limit.condition.names & other.condition.names) - {"t"}
            if related and (example := _reaches_past(samples, limit, other)):
                sentence = Message("audit.wider", limit=limit, other=other, bearing=example)
                correction = Message("audit.wider_correction")
                yield Finding(
                    "wider-limit", "warning", (sentence,), place, clause=other.source, correction=correction
                )
    for quantity in dict.fromkeys(name for sample in samples for name in sample.family.compared):
        name = law_name(quantity, family.rules.product)
        own_samples = [sample for sample in samples if quantity in sample.family.compared]
        if example := _example(own_samples, partial(_only_stated_by, "datasheet", "approval", quantity)):
            sentence = Message("audit.beyond", quantity=name, bearing=example)
            clause = own_samples[0].family.bases["approval"].laws[quantity][0].source
            yield Finding("wider-limit", "warning", (sentence,), place, clause=clause)
        if example := _example(own_samples, partial(_only_stated_by, "approval", "datasheet", quantity)):
            yield Finding(
                "narrower-limit", "note", (Message("audit.short", quantity=name, bearing=example),), place
            )


def _limits(samples: list[Sample], basis: BasisName) -> list[Limit]:
    return list(dict.fromkeys(limit for sample in samples for limit in sample.limits(basis)))


def _example(samples: list[Sample], shows: Callable[[Sample], Array]) -> Message | None:
    return next((bearing(sample.example(shows).size) for sample in samples if shows(sample).any()), None)


def _withholds(limit: Limit, sample: Sample) -> Array:
    if limit not in sample.limits("datasheet"):
        return np.zeros(len(sample.sizes), dtype=bool)
    result: Array = sample.within("approval") & ~sample.meets(limit)
    return result


def _reaches_past(samples: list[Sample], limit: Limit, other: Limit) -> Message | None:
    """A size that the datasheet admits and `other` forbids, between the two limits' boundaries.

    A datasheet that is silent on a limit leaves it to the approval. It contradicts the approval only where
    a line leaves first the approval's limit and then its own: a ≥ 60 against a ≥ 70, and not a ≤ 1200.
    """
    for sample in samples:
        if limit not in sample.limits("datasheet") or other not in sample.limits("approval"):
            continue
        admitted, approved = sample.within("datasheet"), sample.meets(other)
        between = admitted & ~approved
        stretch = np.cumsum(np.diff(between, prepend=False) | (np.diff(sample.line, prepend=-1) != 0))
        beside = [set[int](), set[int]()]
        for here, there in ((slice(1, None), slice(-1)), (slice(-1), slice(1, None))):
            edge = between[here] & (sample.line[here] == sample.line[there])
            beside[0] |= set(stretch[here][edge & approved[there]].tolist())
            beside[1] |= set(stretch[here][edge & ~sample.meets(limit)[there]].tolist())
        if both := beside[0] & beside[1]:
            found = Sample(sample.family, sample.sizes[np.isin(stretch, list(both))])
            return _example([found], lambda sizes: sizes.within("datasheet") & ~sizes.meets(other))
    return None


def _only_stated_by(basis: BasisName, other: BasisName, quantity: str, sample: Sample) -> Array:
    sizes = sample.within_limits if quantity == "sigma_Rd" else sample.permitted
    result: Array = sizes & (sample.law(basis, quantity).value > 0) & ~(sample.law(other, quantity).value > 0)
    return result
