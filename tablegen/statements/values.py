"""Values as words give them: in other units, as multiples of a size, in lists, and as pairs of sides."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial, reduce
from itertools import pairwise, takewhile

from tablegen.formula.tree import Binary, Name, Node, Number
from tablegen.numbers import may_be_thousands
from tablegen.statements.chains import Chain, Item, names_in
from tablegen.statements.legend import is_article
from tablegen.statements.model import Figure, Side
from tablegen.statements.tokens import Token
from tablegen.statements.trees import figures_in, number

LENGTHS = {"a", "b", "t", "D", "d", "e_h", "s_h"}
SIZES = LENGTHS | {"S", "n", "n_h", "A"}
WORDED_LENGTHS = LENGTHS | {"width", "length", "side", "size", "r"}
MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000}
SQUARE_MILLIMETRES = {f"{unit}²": factor**2 for unit, factor in MILLIMETRES.items()}
THICKEST = 45  # mm; a length above this is taken for a thickness only if it is called one
_SIZE_LABELS = [set(letters) for letters in ("ab", "abt", "bl", "blh", "blt", "bld")]
_BY = {"by", "times"}
_NARROWEST = 25  # mm; "4 × 20" is no bearing
_AREA_OF_HOLES = Binary(
    "/",
    Binary("*", Binary("*", Name("n_h"), Name("pi")), Binary("^", Name("d"), Number(2, 0))),
    Number(4, 0),
)
_VARIABLES = {"width": "a", "length": "b", "side": "a"}
_SHARED_OUT = {"a", "b", "t", "width", "length"}


def in_millimetres(tree: Node) -> Node:
    if (
        isinstance(tree, Figure)
        and tree.unit in {"mm", "mm²"}
        and tree.decimals == 3
        and may_be_thousands(tree.text)
    ):
        return replace(tree, value=round(tree.value * 1000), decimals=0)  # no size is given to a thousandth
    if isinstance(tree, Figure) and tree.unit in {"cm", "m"}:
        return replace(tree, value=number(tree.value * MILLIMETRES[tree.unit]).value, decimals=0, unit="mm")
    if isinstance(tree, Figure) and tree.unit in {"cm²", "m²"}:
        area = number(tree.value * SQUARE_MILLIMETRES[tree.unit])
        return replace(tree, value=area.value, decimals=0, unit="mm²")
    return tree


def _value(tree: Node, unit: str, first: Item, last: Item) -> Chain:
    return Chain((Side(tree, unit),), (), first.start, last.end)


def lone(item: Item | None) -> Node | None:
    return item.sides[0].tree if isinstance(item, Chain) and item.is_value else None


def quantity_of(item: Item | None) -> str | None:
    """What a word, or a symbol that stands alone, names."""
    if item and item.kind == "quantities":
        return item.name
    return tree.name if isinstance(tree := lone(item), Name) else None


def _factors(tree: Node, operator: str) -> list[Node]:
    if isinstance(tree, Binary) and tree.operator == operator:
        return [*_factors(tree.left, operator), tree.right]
    return [tree]


def size_in(tree: Node | None, operator: str = "*") -> dict[str, Figure]:
    """The a, b and perhaps t of "150 × 300 × 20 mm"."""
    factors = _factors(tree, operator) if tree else []
    figures = [each for each in factors if isinstance(each, Figure) and each.unit in {"", *MILLIMETRES}]
    if len(figures) != len(factors) or len(figures) not in {2, 3}:
        return {}
    sizes = [in_millimetres(replace(each, unit=each.unit or figures[-1].unit)) for each in figures]
    ordered = sorted((each for each in sizes if isinstance(each, Figure)), key=lambda each: -each.value)
    if ordered[1].value < _NARROWEST or any(each.value > 2 * THICKEST for each in ordered[2:]):
        return {}
    return dict(sorted(zip("bat", ordered, strict=False)))


def with_sizes(items: Sequence[Item]) -> list[Item]:
    """ "150 by 300 mm", "150/300/20 mm" and "a × b = 150 × 300" as a product, and "a × b" as a word."""
    done: list[Item] = []
    for item in items:
        tree, before = lone(item), lone(done[-2]) if len(done) > 1 and done[-1].name in _BY else None
        if before and isinstance(tree, Figure) and size_in(Binary("*", before, tree)):
            item = _value(Binary("*", before, tree), tree.unit, done[-2], item)
            del done[-2:]
        elif isinstance(item, Chain) and len(item.sides) > len(item.relations):
            item = _as_size(item, done)
        done.append(item)
    return done


def _as_size(chain: Chain, done: list[Item]) -> Item:
    head, last = chain.sides[0].tree, chain.sides[-1]
    operator = head.operator if isinstance(head, Binary) and head.operator in {"*", "/"} else "*"
    named = _factors(head, operator)
    is_label = (
        len(named) == len(names_in(head)) > 1 and {name.lower() for name in names_in(head)} in _SIZE_LABELS
    )
    word = Token("quantities", "size", chain.start, chain.end if chain.is_value else chain.start)
    if is_label and chain.is_value and operator == "*" and any(each.name == "size" for each in done[-2:]):
        return word
    size = size_in(last.tree) or size_in(last.tree, "/")
    if (
        is_label
        and len(chain.sides) == 2
        and len(size) == len(named)
        and (operator == "*" or unit_of([last]))
    ):
        done.append(word)
        relations = tuple(sign for sign in chain.relations if sign != "=")
    elif chain.is_value and len(size) == 3 and unit_of([last]) and size["a"].value > THICKEST:
        relations = ()
    else:
        return chain
    factors: list[Node] = [*size.values()]
    product = reduce(partial(Binary, "*"), factors)
    return chain._replace(sides=(Side(product, "mm"),), relations=relations)


def with_values(items: Sequence[Item]) -> Iterator[Item]:
    """Numbers in words, multiples and fractions of a size, and per cent, each as one value."""
    rest = [item for at, item in enumerate(items) if not _is_idle(item, items[at + 1 : at + 2])][::-1]
    while rest:
        item = spelt = rest.pop()
        if item.means("quotient") and (ratio := _quotient(item, rest)):
            yield ratio
            continue
        if item.kind in {"numbers", "multiples", "fractions"}:
            kind, item = item.kind, _value(Figure(float(item.name), 0, item.name), "", item, item)
        else:
            kind = "numbers"
        figure = lone(item)
        if isinstance(figure, Figure) and rest and rest[-1].means("percent"):
            item = _value(replace(figure, unit="%"), "%", item, rest.pop())
        elif isinstance(figure, Figure) and rest and rest[-1].means("times"):
            kind, item = "multiples", item._replace(end=rest.pop().end)
        elif isinstance(figure, Binary) and figure.operator == "/" and not names_in(figure):
            kind = "multiples"  # 1/5 of the short side
        elif isinstance(figure, Figure) and figure.unit == "%" and rest and rest[-1].name in _SHARED_OUT:
            kind, figure = "multiples", _as_fraction(figure)  # 20 % of the short side
        if kind == "multiples" and rest and rest[-1].means("and", "to"):
            rest += _shared_size(rest[::-1])
        if (
            kind != "numbers"
            and figure
            and rest
            and (size := quantity_of(rest[-1])) in WORDED_LENGTHS | {"S"}
        ):
            name, last = Name(_VARIABLES.get(size or "", size or "")), rest.pop()
            if rest and lone(rest[-1]) == name:
                last = rest.pop()
            tree = Binary("/", name, figure) if kind == "fractions" else Binary("*", figure, name)
            item = _value(tree, "" if size == "S" else "mm", item, last)
        elif spelt.kind in {"multiples", "fractions"}:
            item = spelt  # "twice a year"
        yield item


def _quotient(word: Item, rest: list[Item]) -> Chain | None:
    """ "The ratio of the short side to the thickness" as a/t. Its words are taken off the end of `rest`."""
    words = list(takewhile(lambda item: quantity_of(item) or item.means("of", "to"), reversed(rest)))
    names = list(dict.fromkeys(_VARIABLES.get(name, name) for name in map(quantity_of, words) if name))
    if len(names) != 2 or not set(names) <= LENGTHS:
        return None
    del rest[-len(words) :]
    return _value(Binary("/", Name(names[0]), Name(names[1])), "", word, words[-1])


def _as_fraction(percentage: Figure) -> Figure:
    share = percentage.value / 100
    return replace(percentage, value=share, decimals=number(share).decimals, unit="")


def _shared_size(following: Sequence[Item]) -> list[Item]:
    """In "at least 5 times and at most 30 times the thickness", the first multiple has no size of its own."""
    for word, size in pairwise(following[:5]):
        if word.means("times") and quantity_of(size):
            return [size._replace(start=following[0].start, end=following[0].start)]
    return []


def with_denials(items: Sequence[Item]) -> Iterator[Item]:
    """ "Not shorter than 70 mm or longer than 600 mm" denies both."""
    denied = compared = False
    for at, item in enumerate(items):
        if (
            compared
            and item.means("or")
            and any(each.means("above", "below") for each in items[at + 1 : at + 3])
        ):
            yield from (item._replace(name="and"), item._replace(name="not"))
            continue
        denied |= item.means("not")
        compared |= denied and item.means("above", "below")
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


def parted(side: Side) -> Iterator[Side]:
    """ "10 mm / 15 mm" and "10 – 30" are no arithmetic."""
    match side.tree:
        case Binary("/" | "-", left, Figure() as right) if not names_in(left) and _is_row(side.tree):
            yield from parted(Side(left, side.unit))
            yield Side(right, right.unit or side.unit)
        case Figure(unit=unit):
            yield Side(side.tree, unit or side.unit)
        case _:
            yield side


def _is_row(tree: Node) -> bool:
    return isinstance(tree, Figure) or (
        isinstance(tree, Binary) and tree.operator in "/-" and _is_row(tree.left) and _is_row(tree.right)
    )


def unit_of(values: Sequence[Side]) -> str:
    last = values[-1]
    if names_in(last.tree):
        return last.unit
    return last.unit or next((figure.unit for figure in figures_in(last.tree) if figure.unit), "")


def as_list(chain: Chain, values: list[Side]) -> list[Chain]:
    if not all(isinstance(value.tree, Figure) for value in values):
        return []
    unit = unit_of(values)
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


def as_sides(subject: str, relation: str, value: Side) -> Iterator[tuple[Side, Side]]:
    """A worded quantity and its value in a product file's variables."""
    match subject, value.tree:
        case _, tree if subject in WORDED_LENGTHS and (size := size_in(tree)):
            yield from ((Side(Name(name)), Side(figure)) for name, figure in size.items())
        case "aspect", Figure(value=ratio):
            yield from [(Side(Binary("/", Name("b"), Name("a"))), value)] * (ratio > 1)  # not the 1 of 1:4
        case "size" | "side", _:
            yield Side(Name("a" if ">" in relation else "b")), value
        case "r", _:
            yield Side(Binary("/", Name("D"), Number(2, 0))), value
        case "hole_area", Figure() as share:
            yield Side(_AREA_OF_HOLES), Side(Binary("*", _as_fraction(share), Name("A")))
        case _:
            yield Side(Name(_VARIABLES.get(subject, subject))), value
