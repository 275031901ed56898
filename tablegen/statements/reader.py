"""A document's passages to its statements, in reading order."""

from collections.abc import Iterator, Sequence

from tablegen.catalog.laws import LAWS
from tablegen.formula.tree import Comparison, Name, Node, Number
from tablegen.read.passages.passage import UNKNOWN, Passage
from tablegen.statements.chains import Chain, Item, names_in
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
from tablegen.statements.examples import example_numbers, is_sum, read_allowance, read_sums
from tablegen.statements.formulas import head_of, read_formulas, topic_of
from tablegen.statements.headlines import settle_constants
from tablegen.statements.model import (
    Figure,
    Formula,
    Place,
    SizeLimit,
    Statement,
    Thicknesses,
    Topic,
    Unclear,
)
from tablegen.statements.sentences import Sentence, read_sentences
from tablegen.statements.trees import comparisons, figures_in, joined, negated
from tablegen.statements.worded import SIZES

# A line of at most this many words is a caption for what follows, even without a colon.
_CAPTION_WORDS = 8
_SIZE_WORDS = ("a", "b", "t", "D", "r", "width", "length", "side", "size", "S", "A")
_COMPARING = ("least", "most", "above", "below", "between", "forbidden", "or_more", "or_less")


def read_statements(passages: Sequence[Passage]) -> tuple[Statement, ...]:
    sentences = list(_without_errata(read_sentences(passages)))
    reader = _Reader(sentences)
    for at, example in enumerate(example_numbers(sentences)):
        reader.read(at, example)
    found = [*settle_constants(reader.found), *reader.limits, *read_numbers(passages), *read_dates(passages)]
    order = {id(passage): at for at, passage in enumerate(passages)}
    return tuple(sorted(found, key=lambda each: (order[id(each.place.passage)], each.place.start)))


def _without_errata(sentences: Sequence[Sentence]) -> Iterator[Sentence]:
    """A list of errata quotes slips, and does not state them."""
    quoting = False
    for sentence in sentences:
        if sentence.passage.heading or _is_caption(sentence):
            quoting = sentence.has("errata") or (quoting and not sentence.passage.heading)
        if not quoting:
            yield sentence


def _is_caption(sentence: Sentence) -> bool:
    text = sentence.passage.text
    return len(text.split()) <= _CAPTION_WORDS and not text.endswith(".") and not sentence.chains


def _label(before: Sequence[Item]) -> str | None:
    """What the words before a chain name: "Rotation from unevenness" names the unevenness."""
    named = []
    for item in reversed(before):
        if isinstance(item, Chain) and item.relations and not is_comparison(item):
            break
        named += [item.name] * (item.kind == "quantities" and item.name in {*LAWS, "S"})
    return next((name for name in named if name in {"obliquity", "unevenness"}), named[-1] if named else None)


class _Reader:
    """Goes through the sentences, and keeps what leads in to the next ones."""

    def __init__(self, sentences: list[Sentence]) -> None:
        self.sentences = sentences
        self.found: list[Statement] = []
        self.limits: list[SizeLimit] = []
        self.lead = Scope()
        self.caption: Sentence | None = None  # the last line of words alone
        self.banded = False  # that line runs across a table, between two of its rows
        self.previous = Passage("")
        self.unfinished: list[Group] = []  # of a sentence that breaks off after "if"
        self.about_sizes = False  # the heading speaks of dimensions
        self.last_formulas: range = range(0)  # in `found`, those of the previous sentence

    def read(self, at: int, example: int | None) -> None:
        sentence, count = self.sentences[at], len(self.found)
        if sentence.passage.heading or (
            sentence.passage.clause and _is_caption(sentence) and sentence.passage.text[0].isdigit()
        ):
            self.about_sizes = sentence.has("size")
        sums = [chain for chain in sentence.chains if is_sum(chain, example is not None)]
        self.found += read_sums(sentence, sums, example, self.caption)
        if example is not None:
            self.found += read_allowance(sentence, example, self.caption)
        rest = Sentence(sentence.passage, [item for item in sentence.items if item not in sums])
        self.found += self.unclear(rest)
        own = scope_of(sentence)
        scope = own.within(self.lead)
        groups = groups_of(rest, scope.holes and "round" not in scope.shapes) if rest.items else []
        formulas = list(self.formulas(rest))
        if formulas:
            self.found += self.with_conditions(formulas, groups, scope, rest, at)
        elif groups and example is None:
            self.comparisons(rest, groups, own, at)
        elif sentence.has("unevenness") and sentence.has("halved"):
            self.found.append(Formula(sentence.place(), "unevenness_factor", Number(0.5, 1)))
        elif not sentence.chains:
            self.words(sentence, own)
        self.previous = sentence.passage
        self.last_formulas = range(count, len(self.found)) if formulas else range(0)

    def words(self, sentence: Sentence, own: Scope) -> None:
        if any(item.kind != "cell" for item in sentence.items):
            leads = sentence.items[-1].name == ":" or _is_caption(sentence)
            self.lead, self.caption = (own if leads else Scope()), sentence
            between = " | " in self.previous.text and not sentence.passage.text.endswith((".", ":"))
            self.banded = between and not sentence.passage.heading and not sentence.has("reference")

    def formulas(self, sentence: Sentence) -> Iterator[tuple[int, Formula | Unclear]]:
        for at, chain in enumerate(sentence.items):
            if not isinstance(chain, Chain) or not chain.sides:
                continue
            before = sentence.items[:at]
            label = _label(before) or (_label(self.caption.items) if self.caption else None)
            if chain.relations == (">=",) and sentence.has("sliding", "required") and _is_pressure(chain):
                yield at, Formula(sentence.place(chain), "min_pressure", chain.sides[1].tree)
            elif (head := head_of(chain, label)) and _says_something(*head):
                units = [item.name for item in before[-2:] if item.kind == "unit"]
                unit = "".join(units[-1:])
                yield from ((at, each) for each in read_formulas(*head, sentence.place(chain), unit))

    def with_conditions(
        self,
        formulas: list[tuple[int, Formula | Unclear]],
        groups: list[Group],
        scope: Scope,
        sentence: Sentence,
        at: int,
    ) -> Iterator[Statement]:
        """Conditions all come before their formulas, or all after them."""
        positions = sorted({position for position, _ in formulas})
        leading = bool(groups) and groups[0].at < positions[0]
        foreign = [chain for chain in sentence.chains if _is_foreign_condition(chain, sentence)]
        for position, formula in formulas:
            rank = positions.index(position)
            low = (positions[rank - 1] if rank else -1) if leading else position
            high = position if leading and len(positions) > 1 else [*positions, len(sentence.items)][rank + 1]
            own = [group for group in groups if low < group.at < high] or self.above(sentence, position, at)
            if isinstance(formula, Unclear):
                yield (
                    formula._replace(topic="other") if scope.holes or scope.shapes == ("round",) else formula
                )
            elif foreign and formula.law == "sigma_Rd":
                yield Unclear(formula.place, "resistance")
            else:
                yield self.conditioned(formula, own or list(self.lead.groups), scope, sentence, position)
        if self.lead.groups and not groups:
            self.lead = self.lead._replace(groups=() if self.lead.groups[0].at < 0 else self.lead.groups)

    def above(self, sentence: Sentence, position: int, at: int) -> list[Group]:
        """In a table with its ranges across the top, the one above the formula."""
        row = self.sentences[at - 1]
        if (
            not at
            or len(self.lead.groups) < 2
            or self.lead.groups[0].parts[0].place.passage is not row.passage
        ):
            return []
        return [group for group in self.lead.groups if _column(row, group.at) == _column(sentence, position)]

    def conditioned(
        self, formula: Formula, groups: list[Group], scope: Scope, sentence: Sentence, at: int
    ) -> Formula:
        known = set(LAWS[formula.law].variables) if formula.law in LAWS else SIZES
        groups = [group for group in groups if names_in(group.tree) <= known or formula.law == "sigma_Rd"]
        conditions = [*filter(None, [formula.when]), *(group.tree for group in groups)]
        if not conditions and sentence.has("otherwise"):
            earlier = [
                each for each in self.found[-1:] if isinstance(each, Formula) and each.law == formula.law
            ]
            conditions = [_beyond(each.when) for each in earlier if each.when]
        place = formula.place
        for group in groups:
            place = place.joined(group.place) if group.place.end else place
        band = self.caption.passage if self.caption else None
        banded = band and self.banded and " | " in place.passage.text and " | " not in band.text.strip(" |")
        is_round = scope.shapes == ("round",) and formula.law in {"sigma_Rd", "alpha", "shear"}
        if formula.law == "S_strip" and sentence.has("square"):
            formula = formula._replace(law="S_square")
        return formula._replace(
            place=place,
            when=joined("and", conditions) if conditions else None,
            variant=scope.variant,
            shapes=scope.shapes
            if is_round or (scope.shapes == ("strip",) and formula.law == "sigma_Rd")
            else (),
            proviso=Place(band, 0, len(band.text.rstrip(" |"))) if band and banded else None,
        )

    def comparisons(self, sentence: Sentence, groups: list[Group], own: Scope, at: int) -> None:
        """A sentence without a formula: limits, thicknesses, or the conditions of a formula nearby."""
        if self.unfinished:
            groups = self.unfinished + [group._replace(guard=True) for group in groups]
        last, self.unfinished = sentence.items[-1], []
        if last.means("if"):
            self.unfinished = groups
            return
        if sentence.has("forbidden") and not all(group.selects for group in groups):
            groups = [
                *(group for group in groups if group.selects),
                *forbidding([g for g in groups if not g.selects]),
            ]
        required = [group for group in groups if not group.guard and not group.selects]
        if self.last_formulas and last.name != ":" and not required and self.adds_conditions(groups):
            return
        if self.leads_in(sentence, groups, required, at):
            self.lead = own._replace(groups=tuple(groups))
            if not required and not any(group.guard for group in groups):
                self.found += _thicknesses(groups, sentence)
        elif required:
            guards = [group for group in groups if group not in required]
            listing = [group for group in guards if not group.guard and not self.lead.groups]
            self.found += _thicknesses(listing, sentence)
            if not any(item.kind == "cell" for item in sentence.items):
                guards = [group for group in guards if group not in listing]
            add_limits(self.limits, required, [*self.lead.groups, *guards], own.within(self.lead))
        elif self.about_sizes and any(not group.selects for group in groups):
            self.found.append(Unclear(sentence.place(), "limit"))
        else:
            self.found += _thicknesses(groups, sentence)
            self.lead = self.lead._replace(groups=())

    def adds_conditions(self, groups: list[Group]) -> bool:
        """A line such as "for t ≤ 15 mm" under a formula that has no condition yet."""
        formulas = [(at, each) for at in self.last_formulas if isinstance(each := self.found[at], Formula)]
        if not groups[0].guard or self.lead.groups or any(formula.when for _, formula in formulas):
            return False
        for at, formula in formulas:
            self.found[at] = formula._replace(when=joined("and", (group.tree for group in groups)))
        return True

    def leads_in(self, sentence: Sentence, groups: list[Group], required: list[Group], at: int) -> bool:
        if not required and sentence.items[-1].name == ":":
            return True
        following = self.sentences[at + 1 : at + 2]
        chains = [chain for each in following for chain in each.chains]
        if not any(head_of(chain, None) for chain in chains) or any(map(is_comparison, chains)):
            return False
        selecting = all(names_in(group.tree) <= {"S", "n", "n_h"} for group in required)
        return selecting and not sentence.has("required", "forbidden") and not self.about_sizes

    def unclear(self, sentence: Sentence) -> Iterator[Unclear]:
        """Broken mathematics, and numbers that the words seem to make a limit or a resistance of."""
        for at, item in enumerate(sentence.items):
            if not isinstance(item, Chain):
                continue
            before = sentence.items[:at]
            if topic := self.doubt(item, before, sentence):
                loose = item.is_value and len(sentence.chains) == 0
                yield Unclear(sentence.place() if loose else sentence.place(item), topic)
                if loose:
                    return

    def doubt(self, chain: Chain, before: Sequence[Item], sentence: Sentence) -> Topic | None:
        label = _label(before)
        if not chain.sides:
            text = sentence.place(chain).text
            if not (UNKNOWN in text or (chain.name and (chain.relations or chain.name in SIZES))):
                return None
            if chain.name == "S" and chain.relations[:1] != ("=",):
                return "limit" if self.about_sizes else "resistance"
            topic = topic_of(chain.name)
            if topic == "other" and (self.about_sizes or label == "sigma_Rd"):
                return "limit" if self.about_sizes else "resistance"
            return (
                "other"
                if topic == "resistance" and chain.name == "S" and scope_of(sentence).within(self.lead).holes
                else topic
            )
        figures = [figure for side in chain.sides for figure in figures_in(side.tree)]
        if not figures or sentence.has("foreign") or (before and before[-1].means("reference")):
            return None
        if len(chain.sides) > 1:
            unplaced = not is_comparison(chain) and chain.sides[0].tree != Name("variant")
            if unplaced and (self.about_sizes or chain.names & SIZES) and not head_of(chain, label):
                return "limit" if self.about_sizes or "=" not in chain.relations else "other"
            return "limit" if unplaced and self.about_sizes and "=" not in chain.relations else None
        if "S" in chain.names or (sentence.has("sigma_Rd") and sentence.has("changed", "halved")):
            return "resistance"
        if sentence.passage.heading or not before:
            return None
        compares = sentence.has(*_COMPARING) or bool(chain.relations)
        if sentence.has("sigma_Rd") and compares and sentence.has("required") and figures[0].unit == "N/mm²":
            return "resistance"
        length = figures[-1].unit in {"mm", "cm", "m", "mm²", "m²"} or bool(chain.names & SIZES)
        if self.about_sizes and (length or (compares and sentence.has(*_SIZE_WORDS))):
            return "limit"
        return (
            "limit"
            if compares and sentence.has("required", "forbidden") and sentence.has(*_SIZE_WORDS)
            else None
        )


def _says_something(name: str, chain: Chain) -> bool:
    """Not a setting such as γ = 1.16, and not the bare demand that a load stay below a resistance."""
    trees = [side.tree for side in chain.sides[1:]]
    if all(isinstance(tree, Name) for tree in trees):
        return name in LAWS and names_in(trees[-1]) <= SIZES
    return name in {*LAWS, "utilisation"} or any(map(names_in, trees))


def _is_pressure(chain: Chain) -> bool:
    return chain.sides[0].tree in {Name("sigma_Rd"), Name("sigma_Ek"), Name("sigma_Ed")} and not names_in(
        chain.sides[1].tree
    )


def _is_foreign_condition(chain: Chain, sentence: Sentence) -> bool:
    at = sentence.items.index(chain)
    introduced = any(item.means("for", "if") for item in sentence.items[max(at - 2, 0) : at])
    return not chain.sides or (
        introduced and not is_comparison(chain) and "variant" not in chain.names and not head_of(chain, None)
    )


def _column(sentence: Sentence, position: int) -> int:
    return sum(item.kind == "cell" for item in sentence.items[:position])


def _beyond(when: Node) -> Node:
    """ "Otherwise" after 1 ≤ S ≤ 6 means above 6: below its range, a formula never gives way to a plateau."""
    last = [*comparisons(when)][-1]
    ranged = isinstance(when, Comparison) and len(when.relations) > 1
    return negated(last if ranged else when)


def _thicknesses(groups: Sequence[Group], sentence: Sentence) -> Iterator[Thicknesses]:
    for group in groups:
        links = list(comparisons(group.tree))
        values = tuple(value for link in links if isinstance(value := link.operands[1], Figure))
        if group.selects and names_in(group.tree) == {"t"} and values and group.place.end:
            yield Thicknesses(group.place, values)
