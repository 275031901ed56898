"""The `[inputs]` and `[quantities]` sections of a product file: names of the product's own."""

import re

from tablegen.catalog.laws import BEARING_VARIABLES, LAWS, LIMIT_VARIABLES, PRINTED
from tablegen.catalog.load_basis import OWN_KEYS
from tablegen.catalog.load_plans import TABLE_KEYS, read_precision
from tablegen.catalog.model import Declared
from tablegen.catalog.plan import BEARING_INPUTS
from tablegen.formula.tree import FUNCTIONS
from tablegen.tomlfile import Section
from tablegen.wording import Message

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,31}")
# A symbol is set in formulas, so it holds nothing that markup could take for its own.
_SYMBOL = re.compile(r"[^\W\d_][\w,]{0,31}")
_CALCULATOR = ("variant", "elements", "alpha_length")
_RESERVED = {
    *FUNCTIONS,
    "pi",
    "and",
    "or",
    *LAWS,
    *PRINTED,
    *BEARING_INPUTS,
    *TABLE_KEYS,
    *_CALCULATOR,
    "limits",
}.union(*OWN_KEYS.values())


def read_declared(top: Section, *, bearing: bool) -> tuple[dict[str, Declared], dict[str, Declared]]:
    """The inputs and the quantities, by name."""
    taken = _RESERVED | ({*BEARING_VARIABLES, *LIMIT_VARIABLES} if bearing else set())
    found: dict[str, dict[str, Declared]] = {"inputs": {}, "quantities": {}}
    for role, declared in found.items():
        section = top.section(role)
        for name in section.data:
            if not _NAME.fullmatch(name):
                raise section.fault(name, Message("product_table.bad_name"))
            if name in taken:
                raise section.fault(name, Message("product_table.name_taken", name=name))
            declared[name] = _declared(section.section(name), name)
            if role == "quantities" and declared[name].precision is None:
                raise section.fault(name, Message("product_table.no_precision"))
            taken = taken | {name}
    return found["inputs"], found["quantities"]


def _declared(entry: Section, name: str) -> Declared:
    entry.only("name", "symbol", "unit", "headings", "decimals", "significant")
    if not _SYMBOL.fullmatch(symbol := entry.text("symbol", name)):
        raise entry.fault("symbol", Message("product_table.bad_symbol"))
    return Declared(
        name=name,
        symbol=symbol,
        unit=entry.text("unit") if entry.data.get("unit", "") != "" else "",
        label=entry.phrase("name") if "name" in entry else None,
        headings=tuple(item.text(key) for item, key in entry.items("headings")),
        precision=read_precision((entry, "decimals"), (entry, "significant")),
    )
