"""A document's passages to its statements, in reading order."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from tablegen.catalog.laws import LAWS
from tablegen.formula.tree import Comparison, Node
from tablegen.read.passages.passage import CELL_BREAK, Passage
from tablegen.statements.caps import is_waiver, uncapped, with_caps
from tablegen.statements.chains import Chain, names_in
from tablegen.statements.conditions import (
    Group,
    Scope,
    add_limits,
    forbidding,
    groups_of,
    is_comparison,
    scope_of,
)
from tablegen.statements.dates import read_dates, read_numbers
from tablegen.statements.doubts import unclear_in
from tablegen.statements.examples import example_numbers, gives_sides, is_sum, read_sums, read_unnamed
from tablegen.statements.formulas import formulas_in, head_of
from tablegen.statements.headlines import settle_constants
from tablegen.statements.legend import symbol_of
from tablegen.statements.model import Formula, Place, SizeLimit, Statement, Unclear
from tablegen.statements.sentences import Sentence, read_sentences
from tablegen.statements.sizes import by_thickness, read_limits, stands_apart, thicknesses_in
from tablegen.statements.spot import sets_ceiling
from tablegen.statements.trees import comparisons, joined, negated
from tablegen.statements.values import SIZES

_LAWS_BY_SHAPE: dict[tuple[str, ...], set[str]] = {
    ("round",): {"sigma_Rd", "alpha", "shear"},
    ("strip",): {"sigma_Rd"},
}


def read_statements(passages: Sequence[Passage]) -> tuple[Statement, ...]:
    sentences = list(_stating(read_sentences(passages)))
    reader = _Reader()
    for at, example in enumerate(example_numbers(sentences)):
        reader.read(sentences[at], example, sentences[at + 1 : at + 2])
    found = [*settle_constants(reader.found), *reader.limits, *read_numbers(passages), *read_dates(passages)]
    order = {id(passage): at for at, passage in enumerate(passages)}
    return tuple(sorted(found, key=lambda each: (order[id(each.place.passage)], each.place.start)))


def _stating(sentences: Sequence[Sentence]) -> Iterator[Sentence]:
    """A list of errata quotes slips, and a workbook's calculator shows one bearing's values."""
    quoting, calculator = False, None
    for sentence in sentences:
        text = sentence.passage.text
        if sentence.passage.address and sentence.items[0].means("calculator"):
            calculator = sentence.passage.page
        if sentence.passage.heading or (
            sentence.is_caption and text.lstrip("# ")[:1].isalpha() and CELL_BREAK not in text
        ):
            quoting = sentence.has("errata")
        if not quoting and sentence.passage.page != calculator:
            yield sentence


class _Reader:
    """Goes through the sentences, and keeps what leads in to the next ones."""

    def __init__(self) -> None:
        self.found: list[Statement] = []
        self.limits: list[SizeLimit] = []
        self.lead = Scope()
        self.led: str | None = None  # the law that the lead's conditions have been given to
        self.caption: Sentence | None = None  # the last line of words alone
        self.band: Place | None = None  # that line, if it runs across a table between two of its rows
        self.previous = Sentence(Passage(""), [])
        self.unfinished: list[Group] = []  # of a sentence that breaks off after "if"
        self.about_sizes = False  # the heading speaks of dimensions
        self.one_size = False  # the table's caption gives a width and a length
        self.last_formulas = range(0)  # in `found`, those of the previous sentence

    def read(self, whole: Sentence, example: int | None, following: Sequence[Sentence]) -> None:
        passage = whole.passage
        if passage.heading or (
            passage.clause and whole.is_caption and passage.text.startswith(passage.clause)
        ):
            self.about_sizes = whole.has("size") and not whole.has("example")
        if CELL_BREAK not in passage.text:
            self.one_size = whole.is_caption and gives_sides(whole)
        if example is None and is_waiver(whole):
            self.found.append(Unclear(whole.place(), "other"))
            return
        sums = [chain for chain in whole.chains if is_sum(chain, example is not None)]
        self.found += read_sums(whole, sums, example, self.caption)
        sentence = Sentence(passage, [item for item in whole.items if item not in sums])
        formulas = list(formulas_in(sentence, self.caption))
        if example is None:
            nearby = [*self.formulas_before(sentence), *(each for _, each in formulas)]
            capped, doubts = with_caps(sentence, uncapped(nearby))
            if capped is not sentence:
                sentence, formulas = capped, list(formulas_in(capped, self.caption))
            self.found += [*doubts, *unclear_in(sentence, self.about_sizes)]
        else:
            self.found += read_unnamed(whole, example, self.caption)
            self.found += (
                Unclear(sentence.place(each), "other") for each in sentence.chains if not each.sides
            )
        own = scope_of(whole)
        scope = own.within(self.lead)
        groups = groups_of(sentence, scope.holes and "round" not in scope.shapes)
        count = len(self.found)
        if formulas:
            apart = [group for group in groups if stands_apart(group, formulas, sentence)]
            conditions = [group for group in groups if group not in apart]
            if example is None:
                self.found += thicknesses_in([group for group in groups if not group.guard])
            if required := [group for group in apart if not group.selects]:
                add_limits(self.limits, required, [group for group in conditions if group.selects], scope)
            count = len(self.found)
            self.found += self.with_conditions(formulas, conditions, scope, sentence)
        elif groups and example is None:
            self.comparisons(sentence, groups, own, following)
        elif not whole.chains or own.variant:
            self.words(whole, own)
        self.previous, self.last_formulas = whole, range(count, len(self.found) if formulas else count)

    def formulas_before(self, sentence: Sentence) -> list[Statement]:
        """Those of the previous sentence; for one that makes a demand, all of its clause."""
        if sets_ceiling(sentence.items) or any(symbol_of(each) == "rotation" for each in sentence.chains):
            return [each for each in self.found if each.place.passage.clause == sentence.passage.clause]
        return [self.found[at] for at in self.last_formulas]

    def words(self, sentence: Sentence, own: Scope) -> None:
        if all(item.kind == "cell" for item in sentence.items):
            return
        text = sentence.passage.text.rstrip(" |")
        leads = sentence.items[-1].name == ":" or sentence.is_caption
        self.lead, self.caption = (own if leads else Scope()), sentence
        between = CELL_BREAK in self.previous.passage.text and CELL_BREAK not in text and text[-1:].isalpha()
        is_band = (
            between
            and " " in text
            and not sentence.passage.heading
            and not sentence.has("reference", "sigma_Rd")
        )
        self.band = Place(sentence.passage, 0, len(text)) if is_band else None

    def with_conditions(
        self,
        formulas: list[tuple[int, Formula | Unclear]],
        groups: list[Group],
        scope: Scope,
        sentence: Sentence,
    ) -> Iterator[Statement]:
        """Conditions all come before their formulas, or all after them."""
        positions = sorted({position for position, _ in formulas})
        leading = bool(groups) and groups[0].at < positions[0]
        of_row = [group for group in groups if sentence.column(group.at) < sentence.column(positions[0])]
        foreign = any(_is_foreign_condition(chain, sentence) for chain in sentence.chains)
        for position, formula in formulas:
            rank = positions.index(position)
            low = (positions[rank - 1] if rank else -1) if leading else position
            high = position if leading and len(positions) > 1 else [*positions, len(sentence.items)][rank + 1]
            own = [group for group in groups if low < group.at < high] or of_row
            if isinstance(formula, Unclear):
                yield (
                    formula._replace(topic="other") if scope.holes or scope.shapes == ("round",) else formula
                )
            elif not names_in(formula.tree) and any(
                g.selects and names_in(g.tree) & {"a", "b", "D"} for g in own
            ):
                continue  # the value for one size, in a small table
            elif not names_in(formula.tree) and self.one_size and CELL_BREAK in sentence.passage.text:
                yield Unclear(formula.place, "other")
            elif formula.law == "sigma_Rd" and (
                foreign or _clash(own) or self.is_point(own or self.lead.groups)
            ):
                yield Unclear(formula.place, "resistance")
            else:
                if not own and not sentence.has("otherwise"):
                    own = self.leading(formula.law, sentence, position)
                yield self.conditioned(formula, own, scope, sentence)

    def is_point(self, groups: Sequence[Group]) -> bool:
        """A resistance for S = 2 is a point of a curve, which a product file cannot hold."""
        return any(group.selects and names_in(group.tree) == {"S"} for group in groups)

    def leading(self, law: str, sentence: Sentence, position: int) -> list[Group]:
        """The conditions above a formula. They hold for one law, or for one column of the next row."""
        groups, row = self.lead.groups, self.previous
        if self.led not in {None, law}:
            groups, self.lead = (), self.lead._replace(groups=())
        self.led = law
        if len(groups) > 1 and groups[0].place.passage is row.passage and CELL_BREAK in row.passage.text:
            return [group for group in groups if row.column(group.at) == sentence.column(position)]
        return list(groups)

    def conditioned(self, formula: Formula, groups: list[Group], scope: Scope, sentence: Sentence) -> Formula:
        known = set(LAWS[formula.law].variables) if formula.law in LAWS else SIZES
        groups = [group for group in groups if names_in(group.tree) <= known or formula.law == "sigma_Rd"]
        conditions = [*filter(None, [formula.when]), *(group.tree for group in groups)]
        earlier = self.found[-1] if self.found else None
        if not conditions and sentence.has("otherwise") and isinstance(earlier, Formula) and earlier.when:
            conditions = [_beyond(earlier.when)] * (earlier.law == formula.law)
        place = formula.place
        for group in groups:
            place = place.joined(group.place) if group.place.end else place
        return formula._replace(
            place=place,
            law="S_square" if formula.law == "S_strip" and sentence.has("square") else formula.law,
            when=joined("and", conditions) if conditions else None,
            variant=scope.variant,
            shapes=scope.shapes if formula.law in _LAWS_BY_SHAPE.get(scope.shapes, ()) else (),
            proviso=self.band if formula.law == "sigma_Rd" and CELL_BREAK in place.passage.text else None,
        )

    def comparisons(
        self, sentence: Sentence, groups: list[Group], own: Scope, following: Sequence[Sentence]
    ) -> None:
        """A sentence without a formula: limits, thicknesses, or the conditions of a formula nearby."""
        if self.unfinished:
            groups = self.unfinished + [group._replace(guard=True) for group in groups]
        last, self.unfinished = sentence.items[-1], []
        if last.means("if"):
            self.unfinished = groups
            return
        about_s = all(names_in(group.tree) == {"S"} for group in groups)
        if about_s and (
            sentence.has("taken") or (_clash(groups) and CELL_BREAK not in sentence.passage.text)
        ):
            # "For S > 6, S = 6 shall be used" changes the formula, and limits no size.
            self.found.append(Unclear(sentence.place(), "resistance"))
            return
        groups = by_thickness(groups)
        if sentence.has("forbidden") and not sentence.has("other") and all(each.selects for each in groups):
            self.found.append(Unclear(sentence.place(), "limit"))  # "25 mm is not approved" offers nothing
            return
        if sentence.has("forbidden"):
            groups = [group if group.selects else forbidding(group) for group in groups]
        required = [group for group in groups if not group.guard and not group.selects]
        # "Für t ≤ 15 mm gilt" needs no colon to lead in to the formula below it.
        announces = last.name == ":" or (
            sentence.has("valid", "is") and not sentence.passage.text.endswith(".")
        )
        announces &= last.name == ":" or self.leads_in(sentence, required, following)
        if not (announces or required) and self.adds_conditions(groups):
            return
        if self.leads_in(sentence, required, following):
            self.lead, self.led = own._replace(groups=tuple(groups)), None
            self.found += thicknesses_in([group for group in groups if not group.guard])
        elif required:
            leading = self.lead.groups if self.led is None else ()
            self.found += read_limits(self.limits, sentence, groups, leading, own.within(self.lead))
        elif any(self.may_limit(group, sentence) for group in groups):
            self.found.append(Unclear(sentence.place(), "limit"))
        else:
            self.found += thicknesses_in(groups)
            self.lead = self.lead._replace(groups=())

    def may_limit(self, group: Group, sentence: Sentence) -> bool:
        if group.selects:
            return self.about_sizes and bool(names_in(group.tree) & {"a", "b"})
        return self.about_sizes or sentence.has("approval")

    def adds_conditions(self, groups: list[Group]) -> bool:
        """A line such as "for t ≤ 15 mm" under a formula that has no condition yet."""
        formulas = [(at, each) for at in self.last_formulas if isinstance(each := self.found[at], Formula)]
        if not formulas or not groups[0].guard or any(formula.when for _, formula in formulas):
            return False
        for at, formula in formulas:
            self.found[at] = formula._replace(when=joined("and", (group.tree for group in groups)))
        return True

    def leads_in(self, sentence: Sentence, required: list[Group], following: Sequence[Sentence]) -> bool:
        if not required and sentence.items[-1].name == ":":
            return True
        chains = [chain for each in following for chain in each.chains]
        if not any(head_of(chain, None) for chain in chains) or any(map(is_comparison, chains)):
            return False
        if not required:
            heads = sentence.passage.heading and not sentence.has("sigma_Rd")  # "Thickness 10 mm"
            cells = [each.passage.text.count(CELL_BREAK) for each in (sentence, *following)]
            return heads or sentence.has("for", "if") or 0 < cells[0] == cells[1]
        selecting = all(names_in(group.tree) <= {"S", "n", "n_h"} for group in required)
        return selecting and not sentence.has("required", "forbidden") and not self.about_sizes


def _clash(groups: Sequence[Group]) -> bool:
    """Such as t = 10 and t = 20, which cannot both be conditions of one formula."""
    return any(
        names_in(first.tree) == names_in(second.tree) and first.tree != second.tree and second.selects
        for first, second in combinations(groups, 2)
    )


def _is_foreign_condition(chain: Chain, sentence: Sentence) -> bool:
    """One on something that a product file has no variable for, such as the temperature."""
    at = sentence.items.index(chain)
    introduced = any(item.means("for", "if") for item in sentence.items[max(at - 2, 0) : at])
    known = is_comparison(chain) or "variant" in chain.names or chain.names & LAWS.keys()
    return not chain.sides or (introduced and not known)


def _beyond(when: Node) -> Node:
    """After 1 ≤ S ≤ 6, "otherwise" means above 6: below its range, a formula never gives way to a plateau."""
    ranged = isinstance(when, Comparison) and len(when.relations) > 1
    return negated([*comparisons(when)][-1] if ranged else when)
