"""Which of a datasheet's formulas give more than its approval, by the audit's own search."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

import numpy as np

from tablegen.audit.auditor import families
from tablegen.audit.sample import Family, Sample
from tablegen.audit.sweep import HOLE_COUNTS, sweep
from tablegen.catalog.loader import parse_product
from tablegen.catalog.model import Product
from tablegen.formula.tree import TOLERANCE


def formulas_above_approval(product: Product) -> dict[str, float]:
    """By each branch's key in the product file, its greatest excess in per cent."""
    return _search(product.content, product.path) if len(product.bases) > 1 and product.is_bearing else {}


@lru_cache(maxsize=8)
def _search(content: bytes, path: Path) -> dict[str, float]:
    """By the file's content, because a product cannot be a key, and each format of a datasheet asks."""
    product, found = parse_product(content, path), dict[str, float]()
    compared = (
        each for variant in product.variant_ids for each in families(product, variant) if each.compared
    )
    for family in compared:
        counts = _own_hole_counts(family) if family.holes else HOLE_COUNTS
        for key, percent in _excesses(sweep(family, counts).sample) if counts else ():
            found[key] = max(percent, found.get(key, 0))
    return found


def _own_hole_counts(family: Family) -> list[int]:
    """The numbers of holes that the datasheet's own shape factor may cover. No other can earn a warning."""
    law = family.rules.shape_factor_law(family.shape, holes=True) or ""
    conditions = [branch.when for branch in family.rules.basis.laws.get(law, ())]
    return [
        count
        for count in HOLE_COUNTS
        if any(not when or when.names != {"n_h"} or when.holds({"n_h": count}) for when in conditions)
    ]


def _excesses(sample: Sample) -> Iterator[tuple[str, float]]:
    family = sample.family
    for quantity in family.compared:
        ratio = sample.ratio(quantity)
        above = ratio > 1 + TOLERANCE
        # With holes, only the shape factor adds a difference.
        blamed = {} if family.holes else {quantity: above}
        if quantity == "sigma_Rd" and (
            law := family.rules.shape_factor_law(family.shape, holes=family.holes)
        ):
            own, approved = (sample.law(basis, law).value for basis in ("datasheet", "approval"))
            blamed[law] = above & (own > approved + TOLERANCE)
        for law, where in blamed.items():
            used = sample.law("datasheet", law).branch
            for position in np.unique(used[where]) if family.states("datasheet", law) else ():
                branch = family.bases["datasheet"].laws[law][position]
                yield branch.key, 100 * (float(ratio[where & (used == position)].max()) - 1)
