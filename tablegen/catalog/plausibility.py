"""Formulas that are valid, and hardly what their author meant."""

import math
from collections.abc import Iterator

from tablegen.catalog.model import Branch, Product
from tablegen.wording import Message

# A shape factor over loaded area / free area. A round pad's inscribed square gives 0.71, and a long side
# that counts only up to 2a gives 0.67. A forgotten or a doubled 2 lies outside.
_PLAUSIBLE = 0.6, 1.6
_SLENDERNESS = 10, 20, 5  # the short side over the thickness, of the pads that are tried


def doubts(product: Product) -> Iterator[Message]:
    """One for each shape factor that is far from loaded area over free area."""
    for basis in product.bases.values():
        for law, branches in basis.laws.items():
            if law.startswith("S_") and law not in product.quantities:
                yield from filter(None, (_doubt(product, law, branch) for branch in branches))


def _doubt(product: Product, law: str, branch: Branch) -> Message | None:
    for values in _pads(product, law):
        if branch.when and not branch.when.holds(values):
            continue
        found, usual = branch.formula.value(values), _geometric(law, values)
        if not _PLAUSIBLE[0] <= found / usual <= _PLAUSIBLE[1]:
            at = [Message("product.variable", name=name, value=values[name]) for name in sorted(branch.names)]
            shown = round(found, 2) if math.isfinite(found) else "–"
            facts = {"file": product.path.name, "key": branch.key, "at": at or "–", "usual": usual}
            return Message("product.odd_shape_factor", found=shown, **facts)
    return None


def _pads(product: Product, law: str) -> Iterator[dict[str, float]]:
    for t in product.thicknesses:
        for a in (t * ratio for ratio in _SLENDERNESS):
            for holes in (1, 2) if law.endswith("_holes") else (0,):
                yield {"t": t, "a": a, "b": 1.5 * a, "D": a, "n_h": holes, "d": a / 10}


def _geometric(law: str, pad: dict[str, float]) -> float:
    a, b, t, holes, hole = (pad[name] for name in ("a", "b", "t", "n_h", "d"))
    if law == "S_strip":
        return a / (2 * t)
    area, rim = (math.pi * a * a / 4, math.pi * a) if "round" in law else (a * b, 2 * (a + b))
    return (area - holes * math.pi * hole**2 / 4) / (t * (rim + holes * math.pi * hole))
