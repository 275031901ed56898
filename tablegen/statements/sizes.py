"""Where a sentence has thicknesses beside size limits: which are lists, and which go with which limit."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from tablegen.read.passages.passage import CELL_BREAK
from tablegen.statements.chains import names_in
from tablegen.statements.conditions import Group, Scope, add_limits
from tablegen.statements.model import Figure, Formula, SizeLimit, Statement, Thicknesses, Unclear
from tablegen.statements.sentences import Sentence
from tablegen.statements.spot import any_means
from tablegen.statements.trees import comparisons


def read_limits(
    limits: list[SizeLimit], sentence: Sentence, groups: list[Group], leading: Sequence[Group], scope: Scope
) -> list[Statement]:
    """In a row, or each with limits of its own, a thickness says for which bearings they hold.

    The limits are added to `limits`. The thicknesses, and what is in doubt, are returned.
    """
    required = [group for group in groups if not group.guard and not group.selects]
    # In "a ≥ 70 mm (for t = 10 mm: a ≥ 50 mm)", the condition holds within its brackets.
    opening = next((at for at, item in enumerate(sentence.items) if item.kind == "open"), 0)
    outer = [group for group in groups if group.at < opening]
    if outer and outer == required[: len(outer)] != required and len(groups) == len(required) + 1:
        add_limits(limits, outer, leading, scope)
        groups, required = groups[len(outer) :], required[len(outer) :]
    guards = [group for group in groups if group not in required]
    listing = [group for group in guards if not group.guard]
    found: list[Statement] = [*thicknesses_in(listing)]
    if any(_is_ambiguous(listed, limit, sentence) for listed in listing for limit in required):
        found.append(Unclear(sentence.place(), "limit"))
    # Several thicknesses without a limit between them say only which there are.
    is_list = listing[1].at < required[0].at if listing[1:] else any(each.parts[1:] for each in listing)
    if is_list and CELL_BREAK not in sentence.passage.text:
        guards = [group for group in guards if group not in listing]
    if len(guards) < 2 or len({frozenset(names_in(guard.tree)) for guard in guards}) > 1:
        add_limits(limits, required, [*leading, *guards], scope)
        return found
    # Each thickness has its own limits, which all follow it or all precede it.
    ahead = guards[0].at < required[0].at
    ends = [guard.at for guard in guards]
    for guard, other in zip(
        guards, [*ends[1:], len(sentence.items)] if ahead else [-1, *ends[:-1]], strict=True
    ):
        low, high = sorted((guard.at, other))
        add_limits(limits, [each for each in required if low < each.at < high], [*leading, guard], scope)
    return found


def stands_apart(group: Group, formulas: Sequence[tuple[int, Formula | Unclear]], sentence: Sentence) -> bool:
    """No condition: the thicknesses or sizes beside a headline, and a column of least widths."""
    if group.guard or not names_in(group.tree) <= {"a", "b", "t"}:
        return False
    in_row = sentence.column(group.at) < sentence.column(formulas[0][0])
    if (
        all(
            isinstance(each, Formula) and each.upper_bound and not names_in(each.tree) for _, each in formulas
        )
        and not in_row
        and (len(group.parts) > 1 or not group.selects)
    ):
        return True
    words = takewhile(lambda item: not item.end and item.kind != "cell", reversed(sentence.items[: group.at]))
    return "t" not in names_in(group.tree) and any_means(list(words), "least", "most")


def by_thickness(groups: list[Group]) -> list[Group]:
    """In "10 mm for a ≥ 50 mm and 20 mm for a ≥ 100 mm", each width is a limit."""
    picks = [group.selects and names_in(group.tree) == {"t"} for group in groups]
    if len(groups) < 4 or picks != [True, False] * (len(groups) // 2):
        return groups
    return [group if group.selects else group._replace(guard=False) for group in groups]


def _is_ambiguous(listed: Group, limit: Group, sentence: Sentence) -> bool:
    """The bracket in "10, 20 mm (a ≥ 100 mm)" may be meant for all, or for the last."""
    bracketed = limit.at == listed.at + 2 and sentence.items[limit.at - 1].kind == "open"
    return bracketed and len(listed.parts) > 1 and "t" not in names_in(limit.tree)


def thicknesses_in(groups: Sequence[Group]) -> Iterator[Thicknesses]:
    for group in groups:
        values = tuple(
            each for link in comparisons(group.tree) if isinstance(each := link.operands[1], Figure)
        )
        if group.selects and names_in(group.tree) == {"t"} and values and group.place.end:
            yield Thicknesses(group.place, values)
