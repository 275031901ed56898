"""Every row of a schedule, checked. A bad row gets its message, and the others go on."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from datetime import date
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from tablegen.catalog.loader import ProductLike, load_product, shipped_products
from tablegen.catalog.model import Product
from tablegen.catalog.rules import Rules, Size, rules_for
from tablegen.design.check import Check, check_bearing
from tablegen.design.inputs import Actions, actions_of, size_of
from tablegen.design.lookup import Lookup, look_up_size
from tablegen.design.permission import Breach
from tablegen.design.resistance import force_unit
from tablegen.design.schedule.columns import squeezed, vocabulary
from tablegen.design.schedule.layout import Layout, find_layout
from tablegen.design.schedule.sheets import Line, Worktable, read_sheets
from tablegen.errors import InputError, TablegenError
from tablegen.wording import Message

Force = tuple[str, str]  # symbol and unit

_ACTIONS = tuple(each.name for each in fields(Actions))
# Schedules repeat a few sizes many times. One that does not must not fill the memory with their working.
_SIZES_REMEMBERED = 4096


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


class CheckedSheet(NamedTuple):
    sheet: Worktable
    layout: Layout
    rows: Mapping[int, Row]  # by line number
    passed_over: tuple[int, ...]  # the lines with text and no input, such as subheadings


@dataclass(frozen=True)
class Schedule:
    path: Path
    sheets: tuple[CheckedSheet, ...]
    sheets_left_out: tuple[str, ...]  # hidden, or without a schedule's headings

    @property
    def rows(self) -> Iterator[Row]:
        return (row for sheet in self.sheets for row in sheet.rows.values())

    @property
    def counts(self) -> Counter[str]:
        """The number of rows by status."""
        return Counter(row.status for row in self.rows)

    @property
    def passed(self) -> bool:
        return all(row.status == "passed" for row in self.rows)


def check_schedule(
    path: str | os.PathLike[str],
    product: ProductLike | None = None,
    *,
    as_of: date | None = None,
    **given: Any,
) -> Schedule:
    """Check each row of a CSV file or workbook. `product` and the keywords of `check` fill empty cells."""
    path = Path(path)
    if unknown := given.keys() - vocabulary()["columns"].keys():
        raise TypeError(f"check_schedule() got an unexpected keyword argument {unknown.pop()!r}")
    defaults = {name: value for name, value in given.items() if value is not None and value is not False}
    checker = _Checker(
        path, None if product is None else load_product(product), defaults, as_of or date.today()
    )
    supplied = [*defaults] if product is None else [*defaults, "product"]
    checked, left_out = [], []
    for sheet in read_sheets(path):
        where = Message("schedule.in_sheet", file=path, sheet=sheet.name) if sheet.name else path
        if layout := None if sheet.hidden else find_layout(sheet, where, supplied):
            checked.append(checker.sheet(sheet, layout))
        elif sheet.lines:
            left_out.append(sheet.name)
    if not checked:
        raise InputError("schedule.no_headings", file=path)
    if not any(sheet.rows for sheet in checked):
        raise InputError("schedule.no_rows", file=path)
    return Schedule(path, tuple(checked), tuple(left_out))


class _Checker:
    def __init__(self, path: Path, product: Product | None, defaults: dict[str, Any], as_of: date) -> None:
        self.path, self.product, self.defaults, self.as_of = path, product, defaults, as_of
        self.rules = cache(self._rules)
        self.look_up = lru_cache(_SIZES_REMEMBERED)(self._look_up)

    def sheet(self, sheet: Worktable, layout: Layout) -> CheckedSheet:
        rows, passed_over = {}, []
        for line in sheet.lines[layout.first_row :]:
            if not layout.is_filler(line):
                rows[line.number] = self._row(line, layout)
            elif any(line.cells):
                passed_over.append(line.number)
        return CheckedSheet(sheet, layout, rows, tuple(passed_over))

    def _row(self, line: Line, layout: Layout) -> Row:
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
        inputs = self.defaults | stated
        for name in ("basis", "variant"):
            inputs.pop(name, None)
        if not rules.product.counts_elements and not stated.get("elements"):
            inputs.pop("elements", None)
        actions = {name: inputs.pop(name) for name in _ACTIONS if name in inputs}
        bearing = self.look_up(choice, size_of(rules, **inputs), "thickness" not in inputs)
        return check_bearing(bearing, actions_of(bearing.size.shape, **actions))

    def _look_up(self, choice: tuple[str | None, ...], size: Size, thickness_assumed: bool) -> Lookup:
        return look_up_size(self.rules(*choice), size, self.as_of, thickness_assumed=thickness_assumed)

    def _rules(self, name: str | None, basis: str | None, variant: str | None) -> Rules:
        product = self._product(name)
        words = vocabulary()["words"]
        basis = next((each for each in product.bases if squeezed(basis or "") in words[each]), basis)
        # In a schedule of several products, a default variant concerns only those that have variants.
        variant = variant or (self.defaults.get("variant") if product.variants else None)
        return rules_for(product, basis or self.defaults.get("basis"), variant)

    def _product(self, name: str | None) -> Product:
        """By id, by name in either language, or by the path of its file from the schedule's folder."""
        if name is None:
            if self.product is None:
                raise InputError("given.missing", name=Message("given_name.product"), option="PRODUCT")
            return self.product
        for product in filter(None, (self.product, *shipped_products())):
            names = (product.id, product.name.text("en"), product.name.text("de"), *product.aliases)
            if squeezed(name) in map(squeezed, names):
                return product
        if name.lower().endswith(".toml"):
            return load_product(self.path.parent / name)
        raise InputError("product.unknown", product=name[:60], known=[each.id for each in shipped_products()])


def _load_unit_doubts(unit: str, size: Size) -> tuple[Message, ...]:
    """One column often holds kN for pads and kN/m for strips, and is headed kN. The reverse is an error."""
    per_metre, is_strip = unit.endswith("/m"), size.shape == "strip"
    if per_metre and not is_strip and unit.count("n") == 1:
        raise InputError("schedule.per_metre")
    return (Message("caution.strip_load"),) if is_strip and unit and not per_metre else ()
