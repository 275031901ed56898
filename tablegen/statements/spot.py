"""A value's place in its sentence, and the relation that the words around it give."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from tablegen.statements.chains import Chain, Item
from tablegen.statements.trees import OPPOSITE

_COMPARATORS = {"least": ">=", "most": "<=", "above": ">", "below": "<", "or_more": ">=", "or_less": "<="}


class Spot(NamedTuple):
    """The items from `first` to `last` are a value, or a list of values."""

    items: Sequence[Item]
    fresh: int  # the words from here on have not been used for another value
    first: int
    last: int

    @property
    def words(self) -> Sequence[Item]:
        return self.items[self.fresh : self.first]

    @property
    def after(self) -> Sequence[Item]:
        return self.items[self.last + 1 :]

    @property
    def previous(self) -> Item | None:
        """The value or formula before `words`."""
        return self.items[self.fresh - 1] if self.fresh else None

    def extended(self, count: int) -> "Spot":
        return self._replace(last=self.last + count)


def any_means(items: Sequence[Item], *names: str) -> bool:
    return any(item.means(*names) for item in items)


def any_chain(items: Sequence[Item]) -> bool:
    return any(isinstance(item, Chain) for item in items)


def is_comparator(item: Item) -> bool:
    return item.means(*_COMPARATORS)


def comparator(words: Sequence[Item]) -> str | None:
    """The relation that the last comparing word gives. "The largest side is at least" has two."""
    found = [at for at, word in enumerate(words) if is_comparator(word)]
    if not found:
        return "<=" if any_means(words[-1:], "to") else None
    at = found[-1]
    relation = _COMPARATORS[words[at].name]
    if relation not in {"<", ">"}:
        return relation
    if any_means(words[: at + 2], "not"):
        return OPPOSITE[relation]
    return relation if at == len(words) - 1 else None  # "the rotation over the side of 370 mm"


def comparator_after(spot: Spot) -> tuple[str | None, Spot]:
    """ "70 mm or more", "600 mm shall not be exceeded", and "darf 70 mm nicht unterschreiten"."""
    for count, item in enumerate(spot.after[:4], 1):
        words, rest = spot.after[:count], spot.after[count:]
        is_denied = item.means("above", "below") and any_means(words, "not") and not any_chain(rest[:1])
        closes = item.means("most", "least") and not any_chain(rest)
        if is_denied or closes or item.means("or_more", "or_less"):
            return comparator(words), spot.extended(count)
        if not (item.means("not", "required") or item.kind == "quantities"):
            break
    return None, spot


def sets_ceiling(items: Sequence[Item]) -> bool:
    """Whether a sentence bounds something from above, in whatever order its words come."""
    # "Über die Seite" compares nothing.
    above = any(
        item.means("above") and after.kind != "quantities" for item, after in pairwise([*items, *items[-1:]])
    )
    denies = above and any_means(items, "not", "forbidden")
    return (denies or any_means(items, "most", "limit", "lesser")) and not any_means(items, "least", "below")
