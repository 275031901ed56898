"""Values as words give them: in other units, as multiples of a size, in lists, and as pairs of sides."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from tablegen.formula.tree import Binary, Name, Node, Number
from tablegen.numbers import may_be_thousands
from tablegen.statements.chains import Chain, Item, names_in
from tablegen.statements.legend import is_article
from tablegen.statements.model import Figure, Side
from tablegen.statements.trees import figures_in, number

LENGTHS = {"a", "b", "t", "D", "d", "e_h", "s_h"}
SIZES = LENGTHS | {"S", "n", "n_h", "A"}
WORDED_LENGTHS = LENGTHS | {"width", "length", "side", "size", "r"}
MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000}
SQUARE_MILLIMETRES = {f"{unit}²": factor**2 for unit, factor in MILLIMETRES.items()}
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


def with_values(items: Sequence[Item]) -> Iterator[Item]:
    """Numbers in words, multiples and fractions of a size, and per cent, each as one value."""
    rest = [item for at, item in enumerate(items) if not _is_idle(item, items[at + 1 : at + 2])][::-1]
    while rest:
        item = spelt = rest.pop()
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
        case _, Binary("*", Figure() as first, Figure() as second) if subject in WORDED_LENGTHS:
            pair = (replace(each, unit=each.unit or second.unit) for each in (first, second))
            for name, figure in zip("ab", sorted(pair, key=lambda each: each.value), strict=True):
                yield Side(Name(name)), Side(figure)
        case "size" | "side", _:
            yield Side(Name("a" if ">" in relation else "b")), value
        case "r", _:
            yield Side(Binary("/", Name("D"), Number(2, 0))), value
        case "hole_area", Figure() as share:
            yield Side(_AREA_OF_HOLES), Side(Binary("*", _as_fraction(share), Name("A")))
        case _:
            yield Side(Name(_VARIABLES.get(subject, subject))), value
