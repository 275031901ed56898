"""The `[datasheet]`, `[approval]` and `[curves]` sections of a product file."""

from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple, get_args

from tablegen.catalog.laws import BEARING_VARIABLES, LAWS, LIMIT_VARIABLES, ROTATION_VARIABLES
from tablegen.catalog.model import Basis, BasisName, Branch, Curve, CurveName, Limit, Shape
from tablegen.errors import ProductError
from tablegen.formula.expression import Expression, parse_condition, parse_value
from tablegen.tomlfile import Section, excerpt
from tablegen.wording import Message

OWN_KEYS = {
    "datasheet": ("title", "issued", "edition"),
    "approval": ("title", "issued", "number", "valid_from", "valid_until"),
}
_CURVE_VARIABLES = ("a", "b", "t", "S", "D", "n")


class Vocabulary(NamedTuple):
    """What the formulas and limits of one file can name."""

    laws: Mapping[str, tuple[str, ...]]  # each with its variables
    limits: tuple[str, ...]
    variants: list[str]
    bearing: bool


def vocabulary(
    inputs: Collection[str], quantities: Collection[str], variants: list[str], *, bearing: bool
) -> Vocabulary:
    """A declared quantity can use those declared before it, so that no formula goes round in a circle."""
    laws = {name: kind.variables for name, kind in LAWS.items()} if bearing else {}
    known = (*(BEARING_VARIABLES if bearing else ()), *inputs)
    for name in quantities:
        laws[name], known = known, (*known, name)
    sizes = (*LIMIT_VARIABLES, *ROTATION_VARIABLES) if bearing else ()
    return Vocabulary(laws, (*sizes, *inputs), variants, bearing)


def read_basis(top: Section, name: BasisName, known: Vocabulary) -> Basis | None:
    if name not in top:
        return None
    section = top.section(name).only(*OWN_KEYS[name], "limits", *known.laws)
    basis = Basis(
        name=name,
        title=section.phrase("title") if "title" in section else None,
        issued=section.day("issued"),
        laws={law: _law(section, law, known) for law in known.laws if section.sections(law)},
        limits=tuple(_limit(entry, name, known) for entry in section.sections("limits")),
        number=section.text("number") if name == "approval" else None,
        valid_from=section.day("valid_from"),
        valid_until=section.day("valid_until"),
        edition=section.phrase("edition") if "edition" in section else None,
    )
    if basis.valid_from and basis.valid_until and basis.valid_until < basis.valid_from:
        raise section.fault("valid_until", Message("product.dates_reversed"))
    return basis


def _law(section: Section, name: str, known: Vocabulary) -> tuple[Branch, ...]:
    branches: list[Branch] = []
    for entry in section.sections(name):
        branch = _branch(entry, name, known)
        for earlier in branches:
            covers = not earlier.shapes or (branch.shapes and set(branch.shapes) <= set(earlier.shapes))
            if earlier.when is None and earlier.variant in {None, branch.variant} and covers:
                cause = "product.unreachable" if earlier.shapes == branch.shapes else "product.shape_first"
                raise entry.fault("", Message(cause, earlier=earlier.key))
        branches.append(branch)
    return tuple(branches)


def _branch(entry: Section, law: str, known: Vocabulary) -> Branch:
    entry.only("formula", "when", "cap", *["shapes"] * known.bearing, "variant", "source")
    variables = known.laws[law]
    cap = entry.positive("cap") if "cap" in entry else None
    if cap is not None and "formula" not in entry:
        formula = _constant(cap)
    elif type(entry.data.get("formula")) in {int, float}:
        formula = _constant(entry.positive("formula"))
    else:
        formula = _expression(entry, "formula", parse_value, variables)
    when = _expression(entry, "when", parse_condition, variables) if "when" in entry else None
    shapes = read_shapes(entry)
    # Only a round pad has a diameter. The other laws that know D are those of one shape in any case.
    serves_all = law in {"sigma_Rd", "alpha", "shear"} or law not in LAWS
    if known.bearing and serves_all and "D" in formula.names | (when.names if when else set()):
        if set(shapes) - {"round"}:
            raise entry.fault("shapes", Message("product.diameter_is_round"))
        shapes = ("round",)
    variant = _variant(entry, known.variants)
    return Branch(formula, when, cap, variant, entry.phrase("source"), entry.place, shapes)


def read_shapes(section: Section) -> tuple[Shape, ...]:
    return tuple(item.choice(key, get_args(Shape)) for item, key in section.items("shapes"))


def read_curves(top: Section, variant_ids: list[str]) -> tuple[Curve, ...]:
    section = top.section("curves").only(*get_args(CurveName))
    return tuple(
        _curve(entry, name, variant_ids) for name in get_args(CurveName) for entry in section.sections(name)
    )


def _curve(entry: Section, name: CurveName, variant_ids: list[str]) -> Curve:
    entry.only("points", "when", "variant", "source")
    points = []
    for item, key in entry.items("points"):
        pair = [part.number(place) for part, place in item.items(key)]
        if len(pair) != 2 or min(pair) < 0:
            raise item.fault(key, Message("product.not_a_point"))
        points.append((pair[0], pair[1]))
    if len(points) < 2:
        raise entry.fault("points", Message("product.too_few_points"))
    for (before, _), (after, _) in pairwise(points):
        if after <= before:
            raise entry.fault("points", Message("product.axis_order", before=before, after=after))
    when = _expression(entry, "when", parse_condition, _CURVE_VARIABLES) if "when" in entry else None
    return Curve(name, tuple(points), when, _variant(entry, variant_ids), entry.phrase("source"), entry.place)


def _constant(value: float) -> Expression:
    return parse_value(f"{Decimal(repr(value)).normalize():f}", ())


def _limit(entry: Section, basis: BasisName, known: Vocabulary) -> Limit:
    entry.only("condition", *["shapes"] * known.bearing, "variant", "source")
    condition = _expression(entry, "condition", parse_condition, known.limits)
    variant = _variant(entry, known.variants)
    return Limit(condition, entry.phrase("source"), basis, read_shapes(entry), variant)


def _variant(entry: Section, variant_ids: list[str]) -> str | None:
    if "variant" in entry and not variant_ids:
        raise entry.fault("variant", Message("product.variants_undeclared"))
    return entry.choice("variant", variant_ids) if "variant" in entry else None


def _expression(
    entry: Section, key: str, parse: Callable[[str, Collection[str]], Expression], variables: Collection[str]
) -> Expression:
    text = entry.text(key)
    try:
        return parse(text, variables)
    except ProductError as error:
        raise entry.fault(key, Message("toml.quoted", cause=error.message, line=excerpt(text))) from error
