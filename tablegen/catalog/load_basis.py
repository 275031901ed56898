"""The `[datasheet]` and `[approval]` sections of a product file."""

from collections.abc import Callable, Collection
from decimal import Decimal
from typing import get_args

from tablegen.catalog.laws import LAWS, LIMIT_VARIABLES
from tablegen.catalog.model import Basis, BasisName, Branch, Limit, Shape
from tablegen.errors import ProductError
from tablegen.formula.expression import Expression, parse_condition, parse_value
from tablegen.tomlfile import Section
from tablegen.wording import Message

_OWN_KEYS = {"datasheet": ("edition",), "approval": ("number", "valid_from", "valid_until")}


def read_basis(top: Section, name: BasisName, variant_ids: list[str]) -> Basis | None:
    if name not in top:
        return None
    section = top.section(name).only("title", "issued", *_OWN_KEYS[name], "limits", *LAWS)
    basis = Basis(
        name=name,
        title=section.phrase("title") if "title" in section else None,
        issued=section.day("issued"),
        laws={law: _law(section, law, variant_ids) for law in LAWS if section.sections(law)},
        limits=tuple(_limit(entry, name, variant_ids) for entry in section.sections("limits")),
        number=section.text("number") if name == "approval" else None,
        valid_from=section.day("valid_from"),
        valid_until=section.day("valid_until"),
        edition=section.phrase("edition") if "edition" in section else None,
    )
    if basis.valid_from and basis.valid_until and basis.valid_until < basis.valid_from:
        raise section.fault("valid_until", Message("product.dates_reversed"))
    return basis


def _law(section: Section, name: str, variant_ids: list[str]) -> tuple[Branch, ...]:
    branches: list[Branch] = []
    for entry in section.sections(name):
        branch = _branch(entry, LAWS[name].variables, variant_ids)
        for earlier in branches:
            if earlier.when is None and earlier.variant in {None, branch.variant}:
                raise entry.fault("", Message("product.unreachable", earlier=earlier.key))
        branches.append(branch)
    return tuple(branches)


def _branch(entry: Section, variables: Collection[str], variant_ids: list[str]) -> Branch:
    entry.only("formula", "when", "cap", "variant", "source")
    cap = entry.positive("cap") if "cap" in entry else None
    if cap is not None and "formula" not in entry:
        formula = _constant(cap)
    elif type(entry.data.get("formula")) in {int, float}:
        formula = _constant(entry.positive("formula"))
    else:
        formula = _expression(entry, "formula", parse_value, variables)
    when = _expression(entry, "when", parse_condition, variables) if "when" in entry else None
    return Branch(formula, when, cap, _variant(entry, variant_ids), entry.phrase("source"), entry.place)


def _constant(value: float) -> Expression:
    return parse_value(f"{Decimal(repr(value)).normalize():f}", ())


def _limit(entry: Section, basis: BasisName, variant_ids: list[str]) -> Limit:
    entry.only("condition", "shapes", "variant", "source")
    condition = _expression(entry, "condition", parse_condition, LIMIT_VARIABLES)
    shapes = tuple(item.choice(key, get_args(Shape)) for item, key in entry.items("shapes"))
    return Limit(condition, entry.phrase("source"), basis, shapes, _variant(entry, variant_ids))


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
        raise entry.fault(key, error.message) from error
