"""Relations that are put in words, as chains: "the short side shall be at least five times the thickness"."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tablegen.formula.tree import Binary, Name, Node, Number
from tablegen.statements.chains import Chain, Item, names_in
from tablegen.statements.legend import is_article, symbol_of
from tablegen.statements.model import Figure, Side
from tablegen.statements.trees import OPPOSITE, figures_in, number

LENGTHS = {"a", "b", "t", "D", "d", "e_h", "s_h"}
SIZES = LENGTHS | {"S", "n", "n_h", "A"}
_WORDED_LENGTHS = LENGTHS | {"width", "length", "side", "size", "r"}
_MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000}
_ROTATIONS = {"alpha", "obliquity", "unevenness"}
# What a value in each unit can be a value of.
_SUBJECTS = {
    **dict.fromkeys(_MILLIMETRES, _WORDED_LENGTHS | {"shear"}),
    **dict.fromkeys(("‰", "rad"), _ROTATIONS),
    "N/mm²": {"sigma_Rd", "sigma_Ek", "sigma_Ed"},
    "%": {"hole_area", "variant"},
    "": {"S", "n", "n_h", "variant"},
}
_COMPARATORS = {"least": ">=", "most": "<=", "above": ">", "below": "<", "or_more": ">=", "or_less": "<="}
_AREA_OF_HOLES = Binary(
    "/",
    Binary("*", Binary("*", Name("n_h"), Name("pi")), Binary("^", Name("d"), Number(2, 0))),
    Number(4, 0),
)
_THICKEST = 45  # mm
_ACTING = {"alpha": "rotation"}
_VARIABLES = {"width": "a", "length": "b", "side": "a"}


def with_relations(items: Sequence[Item]) -> list[Item]:
    """The items of a sentence, with each value that the words relate to a quantity as a chain."""
    sentence = _Sentence(list(_with_values(items)))
    while sentence.at < len(sentence.items):
        sentence.step()
    return sentence.done


def in_millimetres(tree: Node) -> Node:
    if isinstance(tree, Figure) and tree.unit in {"cm", "m"}:
        return replace(tree, value=number(tree.value * _MILLIMETRES[tree.unit]).value, decimals=0, unit="mm")
    return tree


def _value(tree: Node, unit: str, first: Item, last: Item) -> Chain:
    return Chain((Side(tree, unit),), (), first.start, last.end)


def _lone(item: Item | None) -> Node | None:
    return item.sides[0].tree if isinstance(item, Chain) and item.is_value else None


def _quantity(item: Item | None) -> str | None:
    """What a word, or a symbol that stands alone, names."""
    if item and item.kind == "quantities":
        return item.name
    return tree.name if isinstance(tree := _lone(item), Name) else None


def _with_values(items: Sequence[Item]) -> Iterator[Item]:
    """Numbers in words, multiples and fractions of a size, and per cent, each as one value."""
    rest = [item for at, item in enumerate(items) if not _is_idle(item, items[at + 1 : at + 2])][::-1]
    while rest:
        item = spelt = rest.pop()
        if item.kind in {"numbers", "multiples", "fractions"}:
            kind, item = item.kind, _value(Figure(float(item.name), 0, item.name), "", item, item)
        else:
            kind = "numbers"
        figure = _lone(item)
        if isinstance(figure, Figure) and rest and rest[-1].means("percent"):
            item = _value(replace(figure, unit="%"), "%", item, rest.pop())
        elif isinstance(figure, Figure) and rest and rest[-1].means("times"):
            kind, item = "multiples", item._replace(end=rest.pop().end)
        elif isinstance(figure, Binary) and figure.operator == "/" and not names_in(figure):
            kind = "multiples"  # 1/5 of the short side
        if kind != "numbers" and figure and rest and (size := _quantity(rest[-1])) in _WORDED_LENGTHS | {"S"}:
            name, last = Name(_VARIABLES.get(size or "", size or "")), rest.pop()
            if rest and _lone(rest[-1]) == name:
                last = rest.pop()
            tree = Binary("/", name, figure) if kind == "fractions" else Binary("*", figure, name)
            item = _value(tree, "" if size == "S" else "mm", item, last)
        elif spelt.kind in {"multiples", "fractions"}:
            item = spelt  # "twice a year"
        yield item


def _is_idle(item: Item, following: Sequence[Item]) -> bool:
    """The hyphen of "5-fach", the "one" of "one fifth", and the article "a"."""
    if not following:
        return False
    if is_article(item, following):
        return True
    return (item.name == "-" and following[0].means("times")) or (item.name, following[0].kind) == (
        "one",
        "fractions",
    )


class _Sentence:
    def __init__(self, items: list[Item]) -> None:
        self.items, self.at = items, 0
        self.done: list[Item] = []
        self.fresh = 0  # the words from here on have not been used for a value
        self.ranged = False  # the last values were the ends of a range
        self.carried: str | None = None  # "minimum width 70 mm, length 100 mm": the comparator serves both

    def ahead(self, count: int = 1) -> Item | None:
        return self.items[self.at + count] if self.at + count < len(self.items) else None

    def step(self) -> None:
        item, first = self.items[self.at], self.at
        found = self.related(item) if isinstance(item, Chain) and item.sides else []
        if not found:
            self.at = first
        self.done += found or [*self.shared(item), item]
        self.at += 1
        if found or (isinstance(item, Chain) and not isinstance(_lone(item), Name)):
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
        tree = _lone(other)
        if not isinstance(tree, Name) or tree.name not in LENGTHS - chain.names:
            return []
        return [chain._replace(sides=(Side(tree), *chain.sides[1:]), start=other.start)]

    def labelled_formula(self, chain: Chain, words: list[Item]) -> list[Chain]:
        """ "Resistance: 4 · S ≤ 14" has no symbol on its left."""
        formula, cap = chain.sides[0].tree, chain.sides[-1].tree
        named = [name for name in map(_quantity, words) if name]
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
        if len(chain.sides) > 1:
            return self.labelled_formula(chain, words)
        side = chain.sides[0]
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
        subjects = self.subjects(_unit_of(values) or self.stated_unit(side), side)
        if not subjects and _is_offer(words, values):
            return _listed(chain._replace(end=self.items[self.at].end), values)
        if ratio := self.ratio(words) if not _unit_of(values) else None:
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
            return _listed(chain, values)
        if not relations or len(relations) != len(values):
            return []
        return [
            chain._replace(sides=sides, relations=(relation,))
            for relation, value in zip(relations, values, strict=True)
            for subject in subjects
            for sides in _sides(subject, relation, value)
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
            return _listed(chain._replace(end=self.items[self.at].end), values)
        named = [each for each in map(_quantity, words) if each in {"d", "n_h"}]
        name = named[-1] if named and name in {"D", "n"} else name
        if relation and name in SIZES | {"sigma_Rd", "alpha"} and isinstance(chain.sides[1].tree, Figure):
            return [
                chain._replace(sides=(Side(Name(name)), chain.sides[1]), relations=(relation,), kind="worded")
            ]
        return []

    def values(self, side: Side) -> list[Side]:
        """The value, and those that are listed after it or end its range."""
        values = list(_parted(side))
        self.ranged = isinstance(side.tree, Binary) and side.tree.operator == "-" and len(values) == 2
        while (link := self.ahead()) and (link.name in {",", ";", "and", "or", "to"}) and link.kind != "word":
            following = self.ahead(2)
            if (
                not isinstance(following, Chain)
                or not following.is_value
                or bool(names_in(following.sides[0].tree)) != bool(names_in(side.tree))
            ):
                break
            if (after := self.ahead(3)) and after.means("not", "above", "below"):
                break
            self.ranged |= link.name == "to"
            values += _parted(following.sides[0])
            self.at += 2
        return values

    def ratio(self, words: list[Item]) -> Chain | None:
        """The a/t of "a/t: 5 to 30", which stands before these words."""
        before = self.items[self.fresh - 1] if self.fresh and not any(map(_quantity, words)) else None
        match _lone(before):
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

    def subjects(self, unit: str, side: Side) -> list[str]:
        """What the value is a value of: the nearest quantity that can have its unit."""
        possible = _SUBJECTS.get(unit, set())
        if names_in(side.tree):
            bounds = any(
                _is_comparator(each) or each.means("between") for each in self.items[self.fresh :]
            ) or bool(self.carried)
            possible = _ROTATIONS | {"sigma_Rd", "shear"} | (_WORDED_LENGTHS if bounds else {"S"})
            possible -= names_in(side.tree)
        following = [item for item in self.items[self.at + 1 : self.at + 3] if not item.means("from")]
        if (
            "alpha" in possible
            and "rotation" in map(_quantity, self.items[self.fresh : self.at])
            and names_in(side.tree)
        ):
            return ["alpha"]
        if any(item.means("foreign") for item in self.items[self.at + 1 : self.at + 3]):
            return []
        named = following[0].name if following and following[0].kind == "quantities" else ""
        if named in possible - {"sigma_Rd", "size"} and not any(
            isinstance(each, Chain) for each in following[1:]
        ):
            return [following[0].name]  # "four holes", "70 mm wide", "10 ‰ from obliquity"
        for at in range(self.at - 1, -1, -1):
            if self.items[at].means("foreign"):
                return []
            if (name := _quantity(self.items[at])) in possible:
                before = self.items[max(at - 2, 0) : at]
                if before and before[-1].means("foreign"):
                    return []
                both = len(before) == 2 and before[1].means("and", "or") and _quantity(before[0]) in possible
                names = [name or "", *[_quantity(before[0]) or ""] * both] if both else [name or ""]
                # Two lengths share a limit, but two rotations add up.
                return names if not both or set(names) <= _WORDED_LENGTHS else []
        words = self.items[self.fresh : self.at]
        goes_on = _comparator(words) == "<=" or any(word.means("otherwise") for word in words)
        return ["sigma_Rd"] if unit == "N/mm²" and goes_on else []

    def relations(self, chain: Chain, words: list[Item], values: list[Side], subject: str) -> list[str]:
        if chain.relations:
            last = [word for word in words if word.kind not in {"cell", "unit"} and word.name != ":"][-1:]
            return list(chain.relations) if not subject or any(map(_quantity, last)) else []
        if len(values) == 2 and (self.ranged or (words and words[-1].means("between"))):
            return [">" if words and words[-1].means("above") else ">=", "<="]
        if relation := _comparator(words) or self.comparator_after():
            order = [_is_comparator(word) for word in words if _is_comparator(word) or _quantity(word)]
            self.carried = relation if order[:1] == [True] and not order[-1] else None
            return [relation]
        if self.carried and subject != "t" and subject != "variant":
            return [self.carried]
        return ["="] if self.is_labelled(words, subject) else []

    def comparator_after(self) -> str | None:
        """ "70 mm or more", and the German "darf 70 mm nicht unterschreiten"."""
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
            at for at, word in enumerate(words) if _quantity(word) in {subject, _ACTING.get(subject, subject)}
        ]
        between = words[named[-1] + 1 :] if named else None
        if between is None and subject == "sigma_Rd":
            return any(word.means("otherwise") for word in words)
        if between is None:
            return subject in {"t", "obliquity", "unevenness"} and subject in map(
                _quantity, self.items[self.at + 1 : self.at + 3]
            )
        parted = any(word.name in {":", "is"} or word.kind == "cell" for word in between)
        if subject in {"t", "variant", "obliquity", "unevenness"}:
            return parted or all(word.kind not in {"word", "quantities"} for word in between)
        return parted


def _is_comparator(item: Item) -> bool:
    return item.means(*_COMPARATORS)


def _is_offer(words: Sequence[Item], values: Sequence[Side]) -> bool:
    """ "Available in 10, 15 and 20 mm" can only mean thicknesses."""
    thin = all(isinstance(tree, Figure) and tree.value <= _THICKEST for tree, _ in values)
    return (
        len(values) > 1
        and thin
        and _unit_of(values) == "mm"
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


def _parted(side: Side) -> Iterator[Side]:
    """ "10 mm / 15 mm" and "10 – 30" are no arithmetic."""
    match side.tree:
        case Binary("/" | "-", left, Figure() as right) if not names_in(left) and _is_row(side.tree):
            yield from _parted(Side(left, side.unit))
            yield Side(right, right.unit or side.unit)
        case Figure(unit=unit):
            yield Side(side.tree, unit or side.unit)
        case _:
            yield side


def _is_row(tree: Node) -> bool:
    return isinstance(tree, Figure) or (
        isinstance(tree, Binary) and tree.operator in "/-" and _is_row(tree.left) and _is_row(tree.right)
    )


def _unit_of(values: Sequence[Side]) -> str:
    last = values[-1]
    if names_in(last.tree):
        return last.unit
    return last.unit or next((figure.unit for figure in figures_in(last.tree) if figure.unit), "")


def _listed(chain: Chain, values: list[Side]) -> list[Chain]:
    if not all(isinstance(value.tree, Figure) for value in values):
        return []
    unit = _unit_of(values)
    figures = (
        in_millimetres(replace(tree, unit=tree.unit or unit))
        for tree, _ in values
        if isinstance(tree, Figure)
    )
    return [
        chain._replace(
            sides=(Side(Name("t")), *(Side(each, "mm") for each in figures)),
            relations=("=",),
            kind="list",
        )
    ]


def _sides(subject: str, relation: str, value: Side) -> Iterator[tuple[Side, Side]]:
    """A worded quantity and its value in a product file's variables."""
    match subject, value.tree:
        case _, Binary("*", Figure() as first, Figure() as second) if subject in _WORDED_LENGTHS:
            pair = (replace(each, unit=each.unit or second.unit) for each in (first, second))
            for name, figure in zip("ab", sorted(pair, key=lambda each: each.value), strict=True):
                yield Side(Name(name)), Side(figure)
        case "size" | "side", _:
            yield Side(Name("a" if ">" in relation else "b")), value
        case "r", _:
            yield Side(Binary("/", Name("D"), Number(2, 0))), value
        case "hole_area", Figure(value=share) as figure:
            part = replace(figure, value=share / 100, decimals=number(share / 100).decimals, unit="")
            yield Side(_AREA_OF_HOLES), Side(Binary("*", part, Name("A")))
        case _:
            yield Side(Name(_VARIABLES.get(subject, subject))), value
