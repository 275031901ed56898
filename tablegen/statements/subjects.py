"""What a value in a sentence is a value of."""

from collections.abc import Sequence

from tablegen.statements.chains import Chain, Item, names_in
from tablegen.statements.legend import symbol_of
from tablegen.statements.model import Figure, Side
from tablegen.statements.spot import Spot, any_chain, any_means, comparator, is_comparator
from tablegen.statements.values import (
    MILLIMETRES,
    SQUARE_MILLIMETRES,
    THICKEST,
    WORDED_LENGTHS,
    lone,
    quantity_of,
    size_in,
    unit_of,
)

_ROTATIONS = {"alpha", "obliquity", "unevenness"}
# What a value in each unit can be a value of.
_SUBJECTS = {
    **dict.fromkeys(MILLIMETRES, WORDED_LENGTHS | {"shear"}),
    **{unit: {"A"} for unit in SQUARE_MILLIMETRES},
    **dict.fromkeys(("‰", "rad"), _ROTATIONS),
    "N/mm²": {"sigma_Rd", "sigma_Ek", "sigma_Ed"},
    "kN": {"F_Rd", "F_Ed"},
    "%": {"hole_area", "variant"},
    "": {"S", "n", "n_h", "variant", "aspect"},
}
LAW_BY_UNIT = {"N/mm²": "sigma_Rd", "‰": "alpha", "rad": "alpha"}
CAPPED = {"sigma_Rd": "sigma_Rd", "alpha": "alpha", "rotation": "alpha"}
_SIDES = {"a", "b", "side"}


def subjects(spot: Spot, values: Sequence[Side], bounded: bool = False) -> list[str]:
    """The nearest quantity that can have the value's unit. `bounded`: an earlier comparator serves it too."""
    unit, names = unit_of(values) or _stated_unit(spot), names_in(values[0].tree)
    possible = _SUBJECTS.get(unit, set())
    if names:
        if "rotation" in map(quantity_of, spot.words):
            return ["alpha"]
        bounded |= any(is_comparator(each) or each.means("between") for each in spot.items[spot.fresh :])
        possible = (_ROTATIONS | {"sigma_Rd", "shear"} | (WORDED_LENGTHS if bounded else {"S"})) - names
    if any_means(spot.after[:2], "foreign"):
        return []
    named = _named_after(spot.after)
    # In "both sides are 70 mm long", the last word names nothing.
    is_idle = named in {"width", "length"} and _SIDES & set(map(quantity_of, spot.words))
    # "18 N/mm² design stress" is a claim only where it begins the sentence.
    if named in possible - {"size", "sigma_Rd" if spot.first else ""} and not is_idle:
        # "On concrete" says where the bearing lies, and names nothing else that has a size.
        start = 2 if spot.items[0].name.lower() in {"on", "auf"} else 0
        return [] if any_means(spot.items[start : spot.first], "foreign") else [named]
    if (found := _named_before(spot, possible)) is not None:
        return found
    last = symbol_of(spot.previous) if spot.previous and comparator(spot.words) else None
    if last in {"a", "b", "D"} and unit == "mm" and not any(map(quantity_of, spot.words)):
        return [last]  # "a ≥ 5 · t, but at least 70 mm"
    if size_in(values[0].tree) and comparator(spot.words):
        return ["size"]  # "the smallest pad is 80 × 100 mm"
    goes_on = comparator(spot.words) == "<=" or any_means(spot.words, "otherwise")
    return [LAW_BY_UNIT[unit]] if goes_on and unit in LAW_BY_UNIT else []


def _stated_unit(spot: Spot) -> str:
    """For a value without one: the unit after it, or that beside its label."""
    units = [item.name for item in (*spot.words, *spot.after[:1]) if item.kind == "unit"]
    return units[-1] if units else ""


def _named_after(after: Sequence[Item]) -> str:
    """ "Four holes", "70 mm wide", "10 ‰ from obliquity"; but not the label of the next value."""
    following = [item for item in after[:2] if not item.means("from", "of") and item.name != "in"]
    is_named = following and following[0].kind == "quantities" and not any_chain(following[1:])
    return following[0].name if is_named else ""


def _named_before(spot: Spot, possible: set[str]) -> list[str] | None:
    items = spot.items
    for at in range(spot.first - 1, -1, -1):
        name, before = quantity_of(items[at]), items[max(at - 2, 0) : at]
        if items[at].means("foreign") or (name in possible and any_means(before[-1:], "foreign")):
            return []
        # The "thick" of "10 mm thick, 100 mm …" belongs to the value before it.
        if name not in possible or (_is_measure(before[-1:]) and items[at + 1].name in {",", ";", "and"}):
            continue
        sides = [each for each in map(quantity_of, items[spot.fresh : at]) if each in _SIDES]
        if name == "length" and sides and not any_means(items[spot.fresh : at], "and", "or"):
            return [sides[-1] or ""]  # "each side has a length of"
        other = quantity_of(before[0]) if any_means(before[1:], "and", "or") else None
        if name and other and other in possible:
            # Two lengths share a limit, but two rotations add up.
            return [name, other] if {name, other} <= WORDED_LENGTHS else []
        return [name or ""]
    return None


def _is_measure(items: Sequence[Item]) -> bool:
    return any(isinstance(tree := lone(item), Figure) and tree.unit == "mm" for item in items)


def is_labelled(spot: Spot, subject: str, value: Side) -> bool:
    """Whether the value follows its quantity as in a list of data, and is not merely mentioned."""
    words = spot.words
    named = [
        at
        for at, word in enumerate(words)
        if subject in {(name := quantity_of(word)), CAPPED.get(name or "")}
    ]
    if not named:
        trails = subject in {"t", "obliquity", "unevenness"} and subject in map(quantity_of, spot.after[:2])
        return trails or (subject == "sigma_Rd" and (any_means(words, "otherwise") or not spot.first))
    if subject == "alpha" and not names_in(value.tree) and not any_means(words, "allowable"):
        return False  # the rotation for which a table holds
    between = words[named[-1] + 1 :]
    if any(word.name in {":", "is"} or word.kind == "cell" for word in between):
        return True
    if subject in {"t", "variant", "obliquity", "unevenness"}:
        return all(word.kind not in {"word", "quantities"} for word in between)
    # "A load capacity of 25 N/mm²" is a claim, and "at a stress of 5 N/mm²" is not.
    plain = all(word.means("from", "of") or lone(word) for word in between)
    incidental = any_means(words, "for", "if", "below", "where") or any(word.name == "at" for word in words)
    return subject == "sigma_Rd" and plain and not incidental


def are_thicknesses(spot: Spot, values: Sequence[Side], named: Sequence[str], done: Sequence[Item]) -> bool:
    """Lengths that only a thickness can have, where the sentence offers them or goes on with a list."""
    thin = all(isinstance(tree, Figure) and tree.value <= THICKEST for tree, _ in values)
    if not thin or unit_of(values) != "mm" or any_means(spot.items, "foreign"):
        return False
    closes = any(map(is_comparator, spot.after[:1])) and not any_chain(spot.after[1:2])
    if list(named) not in ([], ["t"]) or comparator(spot.words[-1:]) or closes:
        return False
    listed = any(isinstance(item, Chain) and item.kind == "list" for item in done)
    goes_on = listed and not any(word.kind == "word" for word in spot.words)
    # "For 10 mm pads, σ = …", and "σ = … (10 mm)"
    chosen = any(word.name in {"for", "("} for word in spot.words[-1:])
    chosen &= any((symbol_of(item) or item.name) in CAPPED for item in spot.items)
    offers = any_means(spot.words, "available") and not any(map(quantity_of, spot.words[-2:]))
    return goes_on or chosen or offers or (bool(named) and len(values) > 1)
