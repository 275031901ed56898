"""A chain that defines something, as a formula in a product file's laws and units."""

from collections.abc import Iterator, Sequence

from tablegen.catalog.laws import LAWS
from tablegen.formula.scalar import as_function
from tablegen.formula.tree import Binary, Call, Comparison, Name, Node, Number
from tablegen.statements.chains import Chain, Item, names_in
from tablegen.statements.model import Figure, Formula, Place, Side, Topic, Unclear
from tablegen.statements.sentences import Sentence
from tablegen.statements.subjects import LAW_BY_UNIT
from tablegen.statements.trees import figures_in, scaled, substituted
from tablegen.statements.values import SIZES

_ROTATIONS = {"alpha", "alpha_resultant", "obliquity", "unevenness"}
_PRESSURES = ({"sigma_Rd"}, {"sigma_Ek"}, {"sigma_Ed"})
_AREA = Binary("*", Name("a"), Name("b"))
_OF_A_RECTANGLE = {
    "A": _AREA,
    "A_E": _AREA,
    "U": Binary("*", Number(2, 0), Binary("+", Name("a"), Name("b"))),
}
# A law has one name for the load, whether its values are design or permissible ones.
_IN_A_LAW = {"rotation": Name("alpha"), "F_Ek": Name("F_Ed"), "sigma_Ek": Name("sigma_Ed")}
_PER_MILLE = {"‰": 1, "%": 10, "rad": 1000}
# No bearing turns by more than this many ‰, or allows less than 1 ‰: that tells % from ‰, and radians from ‰.
_MOST_ROTATION = 100
_TYPICAL = {"a": 200.0, "b": 300.0, "t": 15.0, "D": 200.0, "S": 4.0}
# An upper limit on what acts is a formula for what the bearing allows.
_LIMITING = {"rotation": "alpha", "u": "shear", "sigma_Ed": "sigma_Rd"}


def label_of(before: Sequence[Item]) -> str | None:
    """What the words before a chain name: "Rotation from unevenness" names the unevenness."""
    named = []
    for item in reversed(before):
        if isinstance(item, Chain) and item.relations and not item.names <= SIZES:
            break
        named += [item.name] * (item.kind == "quantities" and item.name in {*LAWS, "S"})
    return next((name for name in named if name in {"obliquity", "unevenness"}), named[-1] if named else None)


def formulas_in(sentence: Sentence, caption: Sentence | None) -> Iterator[tuple[int, Formula | Unclear]]:
    """Each with its position among the sentence's items. `caption` is the line of words above."""
    if sentence.has("unevenness") and sentence.has("halved") and not sentence.chains:
        yield 0, Formula(sentence.place(), "unevenness_factor", Number(0.5, 1))
    for at, chain in enumerate(sentence.items):
        if not isinstance(chain, Chain) or not chain.sides:
            continue
        before, place = sentence.items[:at], sentence.place(chain)
        label = label_of(before) or (label_of(caption.items) if caption else None)
        if _is_least_pressure(chain) and sentence.has("sliding", "required"):
            yield at, Formula(place, "min_pressure", chain.sides[1].tree)
        elif (head := head_of(chain, label)) and _says_something(*head):
            units = [item.name for item in before[-2:] if item.kind == "unit"]
            yield from ((at, each) for each in _read(*head, place, units[-1] if units else ""))


def _is_least_pressure(chain: Chain) -> bool:
    return chain.relations == (">=",) and len(chain.sides) == 2 and chain.names in _PRESSURES


def _says_something(name: str, chain: Chain) -> bool:
    """Not a setting such as γ = 1.16, and not the bare demand that a load stay below a resistance."""
    trees = [side.tree for side in chain.sides[1:]]
    if all(isinstance(tree, Name) for tree in trees):
        return name in LAWS and names_in(trees[-1]) <= SIZES
    return any(map(names_in, trees)) or (name in {*LAWS, "utilisation"} and chain.relations[0] in {"=", "<="})


def head_of(chain: Chain, label: str | None) -> tuple[str, Chain] | None:
    """What the chain defines, and the chain from that symbol on. `label` is what the words before it name."""
    sides, relations = chain.sides, chain.relations
    if len(sides) > 2 and relations[0] == "<=" and all(isinstance(side.tree, Name) for side in sides[:2]):
        return head_of(chain._replace(sides=sides[1:], relations=relations[1:]), label)  # σEd ≤ σRd = …
    if len(sides) < 2 or len(sides) == len(relations):
        return None
    head, right = sides[0].tree, sides[1]
    if head == Binary("/", Name("sigma_Ed"), Name("sigma_Rd")) and relations == ("<=",):
        return "utilisation", chain
    if isinstance(head, Call) and head.function == "abs":
        head = head.arguments[0]
    match head:
        case Binary("*", Name("sigma_Rd" | "alpha" | "rotation") as symbol, Name("S" | "a" | "t")):
            head = symbol  # σRd(S)
    if not isinstance(head, Name):
        return None
    name, used = head.name, names_in(right.tree)
    if name in SIZES and (name not in {"S", "A"} or relations[0] != "=" or not used):
        return None
    if relations[0] in {"=", "<="} and used and used <= SIZES:
        name = _LIMITING.get(name, name)
        # A characteristic value, f_Rk, is no design resistance.
        if name not in LAWS and name[0] not in "FSA" and not name.endswith("k", 2):
            by_unit = LAW_BY_UNIT.get(sides[-1].unit)
            name = label if label in {"sigma_Rd", "alpha", "S", "shear"} else by_unit or name
            name = "sigma_Rd" if used == {"S"} and name not in LAWS else name
        if name == "alpha" and label in {"obliquity", "unevenness"}:
            name = label
    return name, chain


def _read(name: str, chain: Chain, place: Place, unit: str) -> Iterator[Formula | Unclear]:
    """`unit` is one that stands in the column's heading."""
    sides, relations = list(chain.sides[1:]), list(chain.relations[1:])
    if "<=" in relations and sides[(at := relations.index("<=")) + 1].tree == Name(name):
        # "≤ σmax = 15" has its cap at hand, and after "≤ σmax" alone it follows as a constant.
        del sides[at + 1], relations[-1]
    cap = sides.pop() if relations[-1:] == ["<="] and isinstance(sides[-1].tree, Figure) else None
    relations = relations[: len(sides) - 1]
    if name == "alpha_resultant" and _is_resultant(sides[0].tree) and cap:
        sides, cap = [cap], None
    if chain.relations[0] not in {"=", "<="} or (chain.relations[0] != "=" and name not in LAWS):
        name += "_bound" if name != "utilisation" else ""
    if set(relations) - {"="}:
        yield Unclear(place, topic_of(name))
        return
    for side in sides:
        if len(sides) == 1 or not isinstance(side.tree, Name):
            found = _formula(name, side, cap, place, unit)
            yield (
                found._replace(upper_bound=chain.relations[0] == "<=")
                if isinstance(found, Formula)
                else found
            )


def topic_of(name: str) -> Topic:
    if (
        name in {"sigma_Rd", "sigma_Rd_bound", "S", "S_rectangle"}
        or name[:1] in {"σ", "R"}
        or ("_R" in name[:3] and name[0] != "F")
    ):
        return "resistance"
    return "limit" if name in SIZES else "rotation" if name == "alpha" else "other"


def _is_resultant(tree: Node) -> bool:
    match tree:
        case Call("sqrt", (Binary("+", Binary("^", Name(), Number(2)), Binary("^", Name(), Number(2))),)):
            return True
    return False


def _formula(name: str, side: Side, cap: Side | None, place: Place, unit: str) -> Formula | Unclear:
    tree, unit = side.tree, side.unit or unit
    if cap is None:
        tree, cap = _without_cap(tree, unit)
    when = None
    if {"d_1", "d_2"} & names_in(tree):
        count = Number(len({"d_1", "d_2"} & names_in(tree)), 0)
        tree, when = substituted(tree, dict.fromkeys(("d_1", "d_2"), Name("d"))), _equal("n_h", count)
    if name == "S" and "U" in names_in(tree):
        tree = substituted(tree, _OF_A_RECTANGLE)
    if name == "S" and "d" in names_in(tree) and names_in(tree) <= SIZES:
        tree = substituted(tree, {"n": Name("n_h")})
        when = when or (None if "n_h" in names_in(tree) else _equal("n_h", Number(1, 0)))
    if name == "alpha" and "a" not in names_in(tree):
        tree = substituted(tree, {"b": Name("a")})
    if name in LAWS:
        tree = substituted(tree, _IN_A_LAW)
    law = _law(name, names_in(tree))
    if law in LAWS and not names_in(tree) <= set(LAWS[law].variables):
        return Unclear(place, topic_of(law))
    limit, misprint = cap.tree.value if cap and isinstance(cap.tree, Number) else None, ""
    if law in _ROTATIONS:
        if "°" in {unit, cap and cap.unit}:
            return Unclear(place, topic_of(law))
        factor, misprint = rotation_factor(tree, unit)
        tree = scaled(tree, factor)
        if cap and limit:
            factor, misprint = rotation_factor(cap.tree, cap.unit)
            limit *= factor
    elif law.startswith("Z_") and unit != "kN" and _gives_newtons(tree):
        tree = scaled(tree, 1 / 1000)
    elif law == "sigma_Rd" and (printed := (cap and cap.unit) or unit) not in {"", "N/mm²"}:
        if printed not in {"mm²", "mm"}:
            return Unclear(place, "resistance")
        misprint = printed
    return Formula(place, law, tree, limit, when, misprinted_unit=misprint)


def rotation_factor(tree: Node, unit: str) -> tuple[float, str]:
    """What turns a printed rotation into ‰, and its unit if that cannot be meant."""
    value = as_function(tree)(_TYPICAL) if names_in(tree) <= _TYPICAL.keys() else _MOST_ROTATION
    if unit == "%" and value * _PER_MILLE[unit] > _MOST_ROTATION:
        return 1, unit
    if unit in {"%", "rad"}:
        return _PER_MILLE[unit], ""
    return (_PER_MILLE["rad"] if value < 1 and (names_in(tree) or not unit) else 1), ""


def _equal(name: str, value: Node) -> Node:
    return Comparison((Name(name), value), ("=",))


def _without_cap(tree: Node, unit: str) -> tuple[Node, Side | None]:
    match tree:
        case Call("min", (Figure() as cap, rest) | (rest, Figure() as cap)):
            return rest, Side(cap, cap.unit or unit)
    return tree, None


def _gives_newtons(tree: Node) -> bool:
    return "F_Ed" not in names_in(tree) and all(figure.value != 1000 for figure in figures_in(tree))


def _law(name: str, used: set[str]) -> str:
    """Its variables tell which shape a shape factor is for."""
    if name == "S" and used <= SIZES:
        shape = "round" if "D" in used else "rectangle" if "b" in used else "strip"
        return f"S_{shape}_holes" if "d" in used else f"S_{shape}"
    if name == "A_E" and used == {"D"}:
        return "area_round"
    return "Z_element" if name == "Z_round" and "n" in used else name
