"""Printed formulas that are no law of a product file: plain statics, and the end-plate method."""

import math
from collections.abc import Iterator

from tablegen.catalog import endplate
from tablegen.catalog.model import Product
from tablegen.formula.parser import parse_tree
from tablegen.formula.scalar import as_function
from tablegen.formula.tree import Comparison, Name, Node
from tablegen.statements.chains import names_in
from tablegen.statements.model import Formula
from tablegen.statements.reading import law_reading, quoted
from tablegen.statements.trees import comparisons, number, substituted
from tablegen.statements.vocabulary import variable_of
from tablegen.verify.printed.verdicts import Verdict, differing, not_compared
from tablegen.wording import Message

_AREAS = ("A_E", "A", "a * b")
_STATICS = {
    "utilisation": ["1"],
    "S_square": ["a / (4 * t)"],
    "A": ["a * b", "pi * D^2 / 4"],
    "A_E": ["a * b"],
    "F_Rd": ["sigma_Rd * a", *(f"sigma_Rd * {area}" for area in _AREAS)],
    "sigma_Ed": [f"F_Ed / ({area})" for area in _AREAS],
}
_CHARACTERISTIC = {"M_y": "M_y_d / gamma_F", "N": "N_d / gamma_F"}
_VARIABLES = {*endplate.VARIABLES, "a", "b", "D", "A", "A_E", "sigma_Rd", "F_Ed", "M_y_d", "N_d"}
# A formula may be written for N or for kN.
_SCALES = (1, 1000, 1 / 1000)


def check_method(formula: Formula, product: Product) -> Verdict:
    printed = substituted(formula.tree, {"n_h": Name("n")})
    alike = [
        tree for name, tree in _known(product) if name == formula.law and names_in(tree) == names_in(printed)
    ]
    if not alike:
        return not_compared(formula)
    scales = _SCALES if names_in(printed) else _SCALES[:1]
    scales = (
        _SCALES[:1]
        if formula.law in map(variable_of, (each.symbol for each in product.quantities.values()))
        else scales
    )
    if any(_same(printed, tree, scale) for tree in alike for scale in scales):
        return Verdict(formula, "confirmed")
    carried = law_reading(formula.law, alike[0], None, None, None, ())
    sentence = Message("printed.method", text=quoted(formula.place), carried=carried)
    return differing(formula, "printed-formula", True, sentence, carried=carried)


def _known(product: Product) -> Iterator[tuple[str, Node]]:
    yield from ((name, parse_tree(text, _VARIABLES)) for name, texts in _STATICS.items() for text in texts)
    yield from _declared(product)
    if product.endplate is None:
        return
    lines = [(line.symbol, line.formula) for line in endplate.METHOD]
    for name, text in (*lines, ("S", endplate.S_ONE_ROW), *_CHARACTERISTIC.items()):
        tree = parse_tree(text, _VARIABLES)
        yield name, tree
        yield name, substituted(tree, {"gamma_F": number(product.endplate.load_factor)})
    for when in {line.when for line in endplate.METHOD if line.when}:
        match parse_tree(when, _VARIABLES):
            case Comparison((Name(name), bound)):
                yield f"{name}_bound", bound


def _declared(product: Product) -> Iterator[tuple[str, Node]]:
    """The formulas and limits of the product's own quantities, in the symbols by which they are read."""
    own = {**product.inputs, **product.quantities}
    read_as = {name: variable_of(each.symbol) for name, each in own.items()}
    symbols: dict[str, Node] = {name: Name(symbol) for name, symbol in read_as.items()}
    for basis in product.bases.values():
        for name in basis.laws.keys() & own.keys():
            yield from (
                (read_as[name], substituted(branch.formula.tree, symbols)) for branch in basis.laws[name]
            )
        for link in (link for limit in basis.limits for link in comparisons(limit.condition.tree)):
            match substituted(link, symbols):
                case Comparison((Name(name), bound)):
                    yield f"{name}_bound", bound


def _same(first: Node, second: Node, scale: float) -> bool:
    names = sorted(names_in(first))
    points = ({name: 3 + math.sqrt(7 * at + seed) for at, name in enumerate(names)} for seed in (2, 5, 31))
    return all(math.isclose(as_function(first)(each) * scale, as_function(second)(each)) for each in points)
