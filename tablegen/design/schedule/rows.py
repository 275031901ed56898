"""A schedule's rows, checked. A bad row gets its message, and the others go on."""

from collections.abc import Mapping
from dataclasses import fields
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from tablegen.catalog.loader import load_product, shipped_products
from tablegen.catalog.model import Product
from tablegen.catalog.rules import Rules, Size, rules_for
from tablegen.design.check import Check, check_bearing
from tablegen.design.inputs import Actions, actions_of, size_of
from tablegen.design.lookup import Lookup, look_up_size
from tablegen.design.permission import Breach
from tablegen.design.resistance import force_unit
from tablegen.design.schedule.columns import squeezed, vocabulary
from tablegen.design.schedule.layout import Layout
from tablegen.design.schedule.sheets import Line
from tablegen.errors import InputError, TablegenError
from tablegen.wording import Message

Force = tuple[str, str]  # symbol and unit

_ACTIONS = tuple(each.name for each in fields(Actions))


class Row(NamedTuple):
    """The outcome of one line, without its working. `status` is that of a `Check`, or "error"."""

    line: int
    status: str
    error: Message | None = None
    product: Product | None = None
    breaches: tuple[Breach, ...] = ()
    sigma_Rd: float | None = None
    F_Rd: float | None = None
    force_unit: str | None = None
    utilisation: float | None = None
    governing: str | None = None
    utilisations: Mapping[str, float | None] = {}  # by verification; None where it has no formula
    forces: Mapping[Force, float] = {}
    warnings: tuple[Message, ...] = ()
    notes: tuple[Message, ...] = ()


class Defaults(NamedTuple):
    """What holds where a row says nothing."""

    product: Product | None
    basis: str | None
    variant: str | None
    inputs: dict[str, Any]  # further keywords of `check`
    as_of: date
    folder: Path  # where the path of a product file starts


def check_lines(layout: Layout, defaults: Defaults, lines: list[Line]) -> list[Row]:
    checker = _Checker(defaults)
    return [checker.row(line, layout) for line in lines]


class _Checker:
    """Schedules repeat a few products and sizes many times, so both are remembered."""

    def __init__(self, defaults: Defaults) -> None:
        self.defaults = defaults
        self.rules = cache(self._rules)
        self.look_up = cache(self._look_up)

    def row(self, line: Line, layout: Layout) -> Row:
        try:
            stated = layout.inputs(line)
            load_unit = stated.pop("load_unit", "").casefold()
            result = self._check(stated)
            doubts = _load_unit_doubts(load_unit, result.bearing.size)
        except TablegenError as error:
            return Row(line.number, "error", error.message)
        bearing, governing = result.bearing, result.governing
        return Row(
            line.number,
            result.status,
            product=bearing.rules.product,
            breaches=bearing.breaches,
            sigma_Rd=bearing.sigma_Rd,
            F_Rd=bearing.F_Rd,
            force_unit=force_unit(bearing.size),
            utilisation=governing.utilisation if governing else None,
            governing=governing.name if governing else None,
            utilisations={each.name: each.utilisation for each in result.verifications},
            forces={(step.symbol, step.unit): step.value for step in result.forces},
            warnings=result.warnings + doubts,
            notes=result.notes + bearing.open_limits,
        )

    def _check(self, stated: dict[str, Any]) -> Check:
        choice = tuple(stated.pop(name, None) for name in ("product", "basis", "variant"))
        rules = self.rules(*choice)
        inputs = self.defaults.inputs | stated
        if not rules.product.counts_elements and not stated.get("elements"):
            inputs.pop("elements", None)
        actions = {name: inputs.pop(name) for name in _ACTIONS if name in inputs}
        bearing = self.look_up(choice, size_of(rules, **inputs), "thickness" not in inputs)
        return check_bearing(bearing, actions_of(bearing.size.shape, **actions))

    def _look_up(self, choice: tuple[str | None, ...], size: Size, thickness_assumed: bool) -> Lookup:
        return look_up_size(
            self.rules(*choice), size, self.defaults.as_of, thickness_assumed=thickness_assumed
        )

    def _rules(self, name: str | None, basis: str | None, variant: str | None) -> Rules:
        product = self._product(name)
        words = vocabulary()["words"]
        basis = next((each for each in product.bases if squeezed(basis or "") in words[each]), basis)
        # In a schedule of several products, a default variant concerns only those that have variants.
        variant = (variant or "").rstrip("% ") or (self.defaults.variant if product.variants else None)
        return rules_for(product, basis or self.defaults.basis, variant)

    def _product(self, name: str | None) -> Product:
        """By id, by name in either language, or by the path of its file from the schedule's folder."""
        if name is None:
            if self.defaults.product is None:
                raise InputError("given.missing", name=Message("given_name.product"), option="PRODUCT")
            return self.defaults.product
        for product in filter(None, (self.defaults.product, *shipped_products())):
            names = (product.id, product.name.text("en"), product.name.text("de"), *product.aliases)
            maker = squeezed((product.manufacturer or "").partition(" ")[0])
            if any(squeezed(name) in (each, maker + each) for each in map(squeezed, names)):
                return product
        if name.lower().endswith(".toml"):
            return load_product(self.defaults.folder / name)
        raise InputError("product.unknown", product=name[:60], known=[each.id for each in shipped_products()])


def _load_unit_doubts(unit: str, size: Size) -> tuple[Message, ...]:
    """One column often holds kN for pads and kN/m for strips, and is headed kN. The reverse is an error."""
    per_metre, is_strip = unit.endswith("/m"), size.shape == "strip"
    if per_metre and not is_strip and unit.count("n") == 1:
        raise InputError("schedule.per_metre")
    return (Message("caution.strip_load"),) if is_strip and unit and not per_metre else ()
