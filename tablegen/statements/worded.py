"""Relations that are put in words, as chains: "the short side shall be at least five times the thickness"."""

from collections.abc import Sequence

from tablegen.formula.tree import Binary, Name, Node, Number
from tablegen.statements.chains import Chain, Item, names_in
from tablegen.statements.legend import symbol_of
from tablegen.statements.model import Figure, Side
from tablegen.statements.tokens import Token
from tablegen.statements.trees import OPPOSITE, figures_in
from tablegen.statements.values import (
    LENGTHS,
    MILLIMETRES,
    SIZES,
    SQUARE_MILLIMETRES,
    WORDED_LENGTHS,
    as_list,
    as_sides,
    lone,
    parted,
    quantity_of,
    unit_of,
    with_denials,
    with_values,
)

_ROTATIONS = {"alpha", "obliquity", "unevenness"}
# What a value in each unit can be a value of.
_SUBJECTS = {
    **dict.fromkeys(MILLIMETRES, WORDED_LENGTHS | {"shear"}),
    **{unit: {"A"} for unit in SQUARE_MILLIMETRES},
    **dict.fromkeys(("‰", "rad"), _ROTATIONS),
    "N/mm²": {"sigma_Rd", "sigma_Ek", "sigma_Ed"},
    "%": {"hole_area", "variant"},
    "": {"S", "n", "n_h", "variant"},
}
_COMPARATORS = {"least": ">=", "most": "<=", "above": ">", "below": "<", "or_more": ">=", "or_less": "<="}
_THICKEST = 45  # mm
_CAPPED = {"sigma_Rd": "sigma_Rd", "alpha": "alpha", "rotation": "alpha"}
_ACTING = {"alpha": "rotation"}


def with_relations(items: Sequence[Item]) -> list[Item]:
    """The items of a sentence, with each value that the words relate to a quantity as a chain."""
    sentence = _Sentence(list(with_denials(list(with_values(items)))))
    while sentence.at < len(sentence.items):
        sentence.step()
    return sentence.done


class _Sentence:
    def __init__(self, items: list[Item]) -> None:
        self.items, self.at = items, 0
        self.done: list[Item] = []
        self.fresh = 0  # the words from here on have not been used for a value
        self.value: Node = Number(0, 0)  # that of the chain at hand
        self.ranged = False  # the last values were the ends of a range
        self.carried: str | None = None  # "minimum width 70 mm, length 100 mm": the comparator serves both
        # In such a sentence, one side that is too short or too long is enough.
        self.rules_out = any(item.means("forbidden") for item in items)

    def ahead(self, count: int = 1) -> Item | None:
        return self.items[self.at + count] if self.at + count < len(self.items) else None

    def step(self) -> None:
        item, first = self.items[self.at], self.at
        self.value = item.sides[0].tree if isinstance(item, Chain) and item.sides else self.value
        found = self.related(item) if isinstance(item, Chain) and item.sides else []
        if not found:
            self.at = first
        if len(found) == 2 and self.rules_out and found[0].relations == found[1].relations:
            self.done += [found[0], Token("words", "or", 0, 0), found[1]]  # "sizes above 450 × 600 mm"
        else:
            self.done += found or [*self.shared(item), item]
        self.at += 1
        if found or (isinstance(item, Chain) and not isinstance(lone(item), Name)):
            self.fresh = self.at

    def shared(self, chain: Item) -> list[Chain]:
        """The limit on a in "a, b ≥ 70 mm"."""
        if not isinstance(chain, Chain) or chain.kind != "chain" or symbol_of(chain) not in LENGTHS:
            return []
        other, link = [None, None, *self.items[: self.at]][-2:]
        if (
            not (other and link and chain.relations and link.name in {",", "and", "or"})
            or "=" in chain.relations
        ):
            return []
        tree = lone(other)
        if not isinstance(tree, Name) or tree.name not in LENGTHS - chain.names:
            return []
        return [chain._replace(sides=(Side(tree), *chain.sides[1:]), start=other.start)]

    def labelled_formula(self, chain: Chain, words: list[Item]) -> list[Chain]:
        """ "Resistance: 4 · S ≤ 14" has no symbol on its left."""
        formula, cap = chain.sides[0].tree, chain.sides[-1].tree
        named = [name for name in map(quantity_of, words) if name]
        law = {"rotation": "alpha"}.get(named[-1], named[-1]) if named else ""
        if chain.relations != ("<=",) or not isinstance(cap, Figure) or isinstance(formula, Name):
            return []
        if (
            law not in {"sigma_Rd", "alpha", "shear"}
            or not names_in(formula)
            or not self.is_labelled(words, named[-1])
        ):
            return []
        return [chain._replace(sides=(Side(Name(law)), *chain.sides), relations=("=", "<="), kind="worded")]

    def related(self, chain: Chain) -> list[Chain]:
        words = self.items[self.fresh : self.at]
        if words and words[-1].means("reference"):
            return []
        if (
            len(chain.sides) == 2
            and chain.relations == ("=",)
            and isinstance(head := chain.sides[0].tree, Name)
        ):
            return self.equation(chain, head.name, words)
        if _is_greatest_rotation(chain) and all(
            word.means("and") or word.name in {",", ";"} for word in words
        ):
            return [chain._replace(sides=(Side(Name("alpha")), chain.sides[1]))]
        if len(chain.sides) > 1:
            return self.labelled_formula(chain, words)
        side = chain.sides[0]
        if law := self.lesser_of(side, words):
            return [chain._replace(sides=(Side(Name(law)), side), relations=("<=",), kind="worded")]
        if isinstance(side.tree, Name) and not (
            side.tree.name in LENGTHS and words and _is_comparator(words[-1])
        ):
            return []
        if (
            isinstance(side.tree, Name)
            and side.tree.name != "t"
            and not any(w.means("required") for w in words)
        ):
            return []
        if not figures_in(side.tree) and not isinstance(side.tree, Name) and not _comparator(words):
            return []
        values = self.values(side)
        subjects = self.subjects(unit_of(values) or self.stated_unit(side), side)
        if not subjects and _is_offer(words, values):
            return as_list(chain._replace(end=self.items[self.at].end), values)
        if ratio := self.ratio(words) if not unit_of(values) else None:
            relations = self.relations(chain, words, values, "")
            bounds = zip(relations, values, strict=False) if "=" not in relations else ()
            whole = chain._replace(start=ratio.start, end=self.items[self.at].end)
            return [whole._replace(sides=(*ratio.sides, value), relations=(sign,)) for sign, value in bounds]
        if not subjects:
            return []
        start = min([chain.start, *(word.start for word in words if word.end and _is_telling(word))])
        relations = self.relations(chain, words, values, subjects[0])
        chain = chain._replace(start=start, end=self.items[self.at].end, kind="worded")
        if relations == ["="] and subjects == ["t"]:
            return as_list(chain, values)
        if not relations or len(relations) != len(values):
            return []
        return [
            chain._replace(sides=sides, relations=(relation,))
            for relation, value in zip(relations, values, strict=True)
            for subject in subjects
            for sides in as_sides(
                subject, OPPOSITE.get(relation, relation) if self.rules_out else relation, value
            )
        ]

    def equation(self, chain: Chain, name: str, words: list[Item]) -> list[Chain]:
        """A list of thicknesses, or "maximum number of holes: n = 4"."""
        base, _, subscript = name.partition("_")
        relation = {"min": ">=", "max": "<="}.get(subscript) if base in SIZES else None
        name = base if relation else name
        relation = relation or _comparator(words)
        if name == "t" and not relation:
            values = self.values(chain.sides[1])
            if len(values) == 2 and self.ranged:
                sides = values[0], chain.sides[0], values[1]
                return [Chain(sides, ("<=", "<="), chain.start, self.items[self.at].end)]
            return as_list(chain._replace(end=self.items[self.at].end), values)
        named = [each for each in map(quantity_of, words) if each in {"d", "n_h"}]
        name = named[-1] if named and name in {"D", "n"} else name
        if relation and name in SIZES | {"sigma_Rd", "alpha"} and isinstance(chain.sides[1].tree, Figure):
            return [
                chain._replace(sides=(Side(Name(name)), chain.sides[1]), relations=(relation,), kind="worded")
            ]
        return []

    def values(self, side: Side) -> list[Side]:
        """The value, and those that are listed after it or end its range."""
        values = list(parted(side))
        self.ranged = isinstance(side.tree, Binary) and side.tree.operator == "-" and len(values) == 2
        while (link := self.ahead()) and (link.name in {",", ";", "and", "or", "to"}) and link.kind != "word":
            following = self.ahead(2)
            if (
                not isinstance(following, Chain)
                or not following.is_value
                or bool(names_in(following.sides[0].tree)) != bool(names_in(side.tree))
            ):
                break
            if len({unit_of(values), unit_of(following.sides)} & {"mm", "N/mm²"}) > 1:
                break  # "18 N/mm² for t = 10 mm and 15 N/mm² for t = 20 mm"
            if (after := self.ahead(3)) and after.means("not", "above", "below"):
                break
            self.ranged |= link.name == "to"
            values += parted(following.sides[0])
            self.at += 2
        return values

    def ratio(self, words: list[Item]) -> Chain | None:
        """The a/t of "a/t: 5 to 30", which stands before these words."""
        before = self.items[self.fresh - 1] if self.fresh and not any(map(quantity_of, words)) else None
        match lone(before):
            case Binary("/", Name(first), Name(second)) if (
                isinstance(before, Chain) and {first, second} <= LENGTHS
            ):
                return before
        return None

    def stated_unit(self, side: Side) -> str:
        """For a value without one: the unit beside its label, or the one that its variables imply."""
        units = [item.name for item in self.items[self.fresh : self.at] if item.kind == "unit"]
        following = self.ahead()
        if following and following.kind == "unit":
            return following.name
        return units[-1] if units else "?" if names_in(side.tree) else ""

    def lesser_of(self, side: Side, words: list[Item]) -> str | None:
        """The law that is capped in "the resistance is 3 · S or 18 N/mm², whichever is smaller"."""
        if len(words) != 1 or len(self.done) < 2 or not words[0].means("and", "or") or names_in(side.tree):
            return None
        is_lesser = any(item.means("lesser") for item in self.items)
        return _CAPPED.get(symbol_of(self.done[-2]) or "") if is_lesser else None

    def capped_law(self) -> str | None:
        """In "α = 0.4 · t/a, at most 0.04", the number has the unit of the formula before it."""
        words, formula = self.items[self.fresh : self.at], self.items[self.fresh - 1]
        following = self.ahead()
        if not self.fresh or any(map(quantity_of, words)) or _comparator(words) != "<=":
            return None
        if following and following.kind in {"word", "quantities"}:
            return None
        return _CAPPED.get(symbol_of(formula) or "")

    def subjects(self, unit: str, side: Side) -> list[str]:
        """What the value is a value of: the nearest quantity that can have its unit."""
        if not unit and (law := self.capped_law()):
            return [law]
        possible = _SUBJECTS.get(unit, set())
        if names_in(side.tree):
            bounds = any(
                _is_comparator(each) or each.means("between") for each in self.items[self.fresh :]
            ) or bool(self.carried)
            possible = _ROTATIONS | {"sigma_Rd", "shear"} | (WORDED_LENGTHS if bounds else {"S"})
            possible -= names_in(side.tree)
        following = [item for item in self.items[self.at + 1 : self.at + 3] if not item.means("from")]
        if (
            "alpha" in possible
            and "rotation" in map(quantity_of, self.items[self.fresh : self.at])
            and names_in(side.tree)
        ):
            return ["alpha"]
        if any(item.means("foreign") for item in self.items[self.at + 1 : self.at + 3]):
            return []
        named = following[0].name if following and following[0].kind == "quantities" else ""
        if named in possible - {"sigma_Rd", "size"} and not any(
            isinstance(each, Chain) for each in following[1:]
        ):
            foreign = any(item.means("foreign") for item in self.items[: self.at])
            return [] if foreign else [named]  # "four holes", "70 mm wide", "10 ‰ from obliquity"
        for at in range(self.at - 1, -1, -1):
            if self.items[at].means("foreign"):
                return []
            if (name := quantity_of(self.items[at])) in possible:
                before = self.items[max(at - 2, 0) : at]
                if before and before[-1].means("foreign"):
                    return []
                both = (
                    len(before) == 2 and before[1].means("and", "or") and quantity_of(before[0]) in possible
                )
                names = [name or "", *[quantity_of(before[0]) or ""] * both] if both else [name or ""]
                # Two lengths share a limit, but two rotations add up.
                return names if not both or set(names) <= WORDED_LENGTHS else []
        words = self.items[self.fresh : self.at]
        goes_on = _comparator(words) == "<=" or any(word.means("otherwise") for word in words)
        goes_on = goes_on or any(item.means("most") for item in self.items[self.at + 1 : self.at + 2])
        # "Der Wert darf 16 N/mm² nicht überschreiten"
        goes_on |= (
            any(word.means("value") for word in words)
            and _comparator(self.items[self.at + 1 : self.at + 3]) == "<="
        )
        return {"N/mm²": ["sigma_Rd"], "‰": ["alpha"], "rad": ["alpha"]}.get(unit, []) if goes_on else []

    def relations(self, chain: Chain, words: list[Item], values: list[Side], subject: str) -> list[str]:
        if chain.relations:
            last = [word for word in words if word.kind not in {"cell", "unit"} and word.name != ":"][-1:]
            return list(chain.relations) if not subject or any(map(quantity_of, last)) else []
        if len(values) == 2 and (self.ranged or (words and words[-1].means("between"))):
            return [">" if words and words[-1].means("above") else ">=", "<="]
        if relation := _comparator(words) or self.comparator_after():
            order = [_is_comparator(word) for word in words if _is_comparator(word) or quantity_of(word)]
            order += [False] * (quantity_of(self.ahead()) in {"width", "length"})  # "up to 450 mm wide"
            self.carried = relation if order[:1] == [True] and not order[-1] else None
            return [relation]
        if self.carried and subject != "t" and subject != "variant":
            return [self.carried]
        return ["="] if self.is_labelled(words, subject) else []

    def comparator_after(self) -> str | None:
        """ "70 mm or more", and the German "darf 70 mm nicht unterschreiten"."""
        passive = self.items[self.at + 1 : self.at + 4]  # "a length of 600 mm shall not be exceeded"
        if len(passive) == 3 and passive[0].means("required") and passive[1].means("not"):
            ends = not any(isinstance(each, Chain) for each in self.items[self.at + 4 : self.at + 5])
            if ends and passive[2].means("above", "below"):
                self.at += 3
                return _comparator(passive)
        for distance, item in enumerate(self.items[self.at + 1 : self.at + 4], 1):
            words = self.items[self.at + 1 : self.at + distance + 1]
            closes = item.means("most") and not any(
                isinstance(each, Chain) for each in self.items[self.at + 1 :]
            )
            if (
                closes
                or item.means("or_more", "or_less")
                or (item.means("above", "below") and words[0].means("not"))
            ):
                self.at += distance
                return _comparator(words)
            if not (item.means("not") or item.kind == "quantities"):
                break
        return None

    def is_labelled(self, words: list[Item], subject: str) -> bool:
        """Whether the value follows its quantity as in a list of data, and is not merely mentioned."""
        named = [
            at
            for at, word in enumerate(words)
            if quantity_of(word) in {subject, _ACTING.get(subject, subject)}
        ]
        between = words[named[-1] + 1 :] if named else None
        if between is None and subject == "sigma_Rd":
            return any(word.means("otherwise") for word in words)
        if between is None:
            return subject in {"t", "obliquity", "unevenness"} and subject in map(
                quantity_of, self.items[self.at + 1 : self.at + 3]
            )
        if (
            subject == "alpha"
            and not names_in(self.value)
            and not any(word.means("allowable") for word in words)
        ):
            return False  # the rotation for which a table holds
        set_off = any(word.name in {":", "is"} or word.kind == "cell" for word in between)
        if subject in {"t", "variant", "obliquity", "unevenness"}:
            return set_off or all(word.kind not in {"word", "quantities"} for word in between)
        # "A load capacity of 25 N/mm²" is a claim, and "at a stress of 5 N/mm²" is not.
        plain = all(word.means("from") or lone(word) for word in between)
        incidental = any(word.means("for", "if", "below", "where") or word.name == "at" for word in words)
        return set_off or (subject == "sigma_Rd" and plain and not incidental)


def _is_comparator(item: Item) -> bool:
    return item.means(*_COMPARATORS)


def _is_greatest_rotation(chain: Chain) -> bool:
    bounded = symbol_of(chain) == "rotation" and chain.relations == ("<=",)
    return bounded and isinstance(chain.sides[1].tree, Figure)


def _is_offer(words: Sequence[Item], values: Sequence[Side]) -> bool:
    """ "Available in 10, 15 and 20 mm" can only mean thicknesses."""
    thin = all(isinstance(tree, Figure) and tree.value <= _THICKEST for tree, _ in values)
    return (
        len(values) > 1
        and thin
        and unit_of(values) == "mm"
        and any(word.means("available") for word in words)
    )


def _is_telling(item: Item) -> bool:
    return _is_comparator(item) or item.kind == "quantities"


def _comparator(words: Sequence[Item]) -> str | None:
    """The relation that the last comparing word gives. "The largest side is at least" has two."""
    if words and words[-1].means("to") and not any(map(_is_comparator, words)):
        return "<="
    found = [at for at, word in enumerate(words) if _is_comparator(word)]
    if not found:
        return None
    relation = _COMPARATORS[words[found[-1]].name]
    denied = relation in {"<", ">"} and any(word.means("not") for word in words[: found[-1]])
    if relation in {"<", ">"} and not denied and found[-1] < len(words) - 1:
        return None  # "the rotation over the side of 370 mm"
    return OPPOSITE[relation] if denied else relation
