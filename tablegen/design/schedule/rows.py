"""A schedule's lines, checked position by position. A bad line gets its message, and the others go on."""

import math
import re
from collections.abc import Iterator, Mapping
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from tablegen.catalog.loader import load_product, shipped_products
from tablegen.catalog.model import Concept, Product
from tablegen.catalog.rules import Rules, Size
from tablegen.design.actions import ACTION_NAMES, Actions, Combination, actions_of
from tablegen.design.check import check_bearing
from tablegen.design.contact import at_greatest_deflection
from tablegen.design.inputs import blank_size, size_of
from tablegen.design.lookup import Lookup, bearing_rules, look_up_size
from tablegen.design.resistance import force_unit
from tablegen.design.schedule.columns import is_design_load, squeezed, vocabulary
from tablegen.design.schedule.layout import Layout
from tablegen.design.schedule.results import Row, severity
from tablegen.design.schedule.sheets import Line
from tablegen.design.schedule.stated import Stated, read_line
from tablegen.design.sizing import smallest_for_all
from tablegen.errors import InputError, TablegenError
from tablegen.wording import Message

Choice = tuple[str | None, ...]  # product, basis and variant, as a line states them

_CHOICES = ("product", "basis", "variant")
_PLAN = ("width", "length", "diameter")
_ROOM = ("max_width", "max_length", "step")
# What belongs to the joint, and so holds for each of its load cases.
_OF_THE_JOINT = ("halve_unevenness", "member_edge", "member_edge_length")
_QUANTITY = re.compile(r"(\d{1,6})(?:[.,]0{1,2})? ?(?:x|×|pcs\.?|St(?:k|ck|ück)?\.?)?", re.IGNORECASE)


class Defaults(NamedTuple):
    """What holds where a row says nothing."""

    product: Product | None
    basis: str | None
    variant: str | None
    inputs: dict[str, Any]  # further keywords of `check`
    as_of: date
    folder: Path | None  # where the path of a product file starts; None where no file may be opened
    size_missing: bool = False
    doubts: tuple[Message, ...] = ()


class _Case(NamedTuple):
    """A line, understood."""

    stated: Stated
    choice: Choice
    size: Size  # with a width of 0 if it is still to be found
    thickness_assumed: bool
    room: tuple[tuple[str, float], ...]
    loadings: Mapping[str, Actions]  # by the heading of the load, if there are several
    notes: tuple[Message, ...]


def check_positions(layout: Layout, defaults: Defaults, positions: list[list[Line]]) -> list[Row]:
    checker = _Checker(layout, defaults)
    return [row for lines in positions for row in checker.rows(lines)]


class _Checker:
    """Schedules repeat a few products and sizes many times, so both are remembered."""

    def __init__(self, layout: Layout, defaults: Defaults) -> None:
        self.layout, self.defaults = layout, defaults
        sides = {column.field for column in layout.columns} & {*_PLAN, "size"}
        self.only_diameters = sides == {"diameter"}
        self.rules = cache(self._rules)
        self.look_up = cache(self._look_up)
        self.smallest = cache(self._smallest)

    def rows(self, lines: list[Line]) -> Iterator[Row]:
        cases = dict(enumerate(self._cases(lines)))
        rows = {n: Row(0, "error", case) for n, case in cases.items() if isinstance(case, Message)}
        bearings: dict[object, dict[int, _Case]] = {}
        for n, case in cases.items():
            if isinstance(case, _Case):
                rules = self.rules(*case.choice)
                bearing = rules.product.path, rules.basis.name, rules.variant_id, case.size
                bearings.setdefault(bearing, {})[n] = case
        has_faults = bool(rows)
        for alike in bearings.values():
            rows.update(zip(alike, self._bearing_rows([*alike.values()], has_faults), strict=True))
        # Load cases are meant for one bearing, so a second one is more likely a slip.
        differ = len(bearings) > 1 and any(self.layout.label(line, "load_case") for line in lines)
        for n, line in enumerate(lines):
            if (row := rows[n]).rules and differ:
                row = row._replace(warnings=(*row.warnings, Message("caution.several_bearings")))
            yield row._replace(
                line=line.number,
                position=self.layout.label(lines[0], "position"),
                case=", ".join(filter(None, (self.layout.label(line, "load_case"), row.case))),
                quantity=_quantity(self.layout.label(line, "quantity")),
                first_line=lines[0].number,
            )

    def _cases(self, lines: list[Line]) -> Iterator[_Case | Message]:
        """A line without a size continues the bearing above it. A message stands for a faulty line."""
        above: dict[str, Any] | None = {}
        for line in lines:
            inherited, above = above, None
            try:
                stated = read_line(self.layout, line)
                if any(name in stated.inputs for name in _PLAN) or _turns_round(stated, inherited):
                    inherited = {}
                elif inherited is None:
                    raise InputError("schedule.faulty_above")
                inputs = inherited | stated.inputs
                above = {k: v for k, v in inputs.items() if k not in ACTION_NAMES or k in _OF_THE_JOINT}
                continued = any(name in inherited for name in _PLAN)
                yield self._case(stated, inputs, (Message("remark.size_from_above"),) if continued else ())
            except TablegenError as error:
                yield error.message

    def _case(self, stated: Stated, own: dict[str, Any], notes: tuple[Message, ...]) -> _Case:
        choice = tuple(own.pop(name, None) for name in _CHOICES)
        rules = self.rules(*choice)
        inputs = self.defaults.inputs | own
        if not rules.product.counts_elements and not own.get("elements"):
            inputs.pop("elements", None)
        actions = {name: inputs.pop(name) for name in ACTION_NAMES if name in inputs}
        room = tuple((name, inputs.pop(name)) for name in _ROOM if name in inputs)
        is_round = inputs.pop("round", self.only_diameters)
        if any(name in inputs for name in _PLAN):
            if own.get("round") and "diameter" not in inputs:
                raise InputError("given.shape")
            size = size_of(rules, **inputs)
        elif self.defaults.size_missing:
            if (is_strip := inputs.pop("strip", False)) and own.get("round"):
                raise InputError("given.shape")
            size = blank_size(rules, "strip" if is_strip else "round" if is_round else "rectangle", **inputs)
        else:
            raise InputError("schedule.no_size")
        concept = rules.product.concept
        loadings = {
            name: actions_of(size.shape, concept, **each)
            for name, each in _loadings(stated, actions, concept)
        }
        return _Case(
            stated, choice, size, "thickness" not in inputs and size.width > 0, room, loadings, notes
        )

    def _bearing_rows(self, cases: list[_Case], position_has_faults: bool) -> list[Row]:
        """The load cases of one bearing share its greatest deflection, and a size that is to be found."""
        first, loadings = cases[0], tuple(actions for case in cases for actions in case.loadings.values())
        try:
            if not (size := first.size).width:
                if position_has_faults:
                    raise InputError("schedule.faulty_above")
                # Where its lines differ in the room that they allow, the least holds.
                room = dict(sorted((each for case in cases for each in case.room), reverse=True))
                size = self.smallest(first.choice, size, loadings, tuple(room.items()))
            bearing = self.look_up(first.choice, size, any(case.thickness_assumed for case in cases))
            deeper = at_greatest_deflection(bearing, loadings)
        except TablegenError as error:
            return [Row(0, "error", error.message)] * len(cases)
        return [self._row(case, size, bearing, deeper) for case in cases]

    def _row(self, case: _Case, size: Size, bearing: Lookup, deeper: Mapping[Actions, Actions]) -> Row:
        notes = case.notes
        if sized := not case.size.width:
            notes += (Message("remark.sized"),)
        loadings = case.loadings
        if deeper and any(actions in deeper for actions in loadings.values()):
            loadings = {name: deeper.get(actions, actions) for name, actions in loadings.items()}
            notes += (Message("remark.greatest_deflection"),)
        try:
            results = {name: check_bearing(bearing, actions) for name, actions in loadings.items()}
            doubts = (*self.defaults.doubts, *case.stated.doubts, *_load_unit_doubts(case.stated, size))
        except TablegenError as error:
            return Row(0, "error", error.message)
        name, result = max(results.items(), key=lambda entry: severity(entry[1]))
        if sized and size.elements:
            doubts += (Message("caution.elements_assumed", count=size.elements),)
        governing, bearing = result.governing, result.bearing
        return Row(
            0,
            result.status,
            product=bearing.rules.product,
            breaches=bearing.breaches,
            sigma_Rd=bearing.sigma_Rd,
            F_Rd=bearing.F_Rd,
            force_unit=force_unit(size),
            utilisation=governing.utilisation if governing else None,
            governing=governing.name if governing else None,
            utilisations={each.name: each.utilisation for each in result.verifications},
            forces={(step.symbol, step.unit): step.value for step in result.forces},
            warnings=result.warnings + doubts,
            notes=notes + result.notes + bearing.open_limits,
            rules=bearing.rules,
            size=size,
            actions=result.actions,
            sized=sized,
            case=name if len(results) > 1 else "",
        )

    def _smallest(
        self, choice: Choice, blank: Size, cases: tuple[Actions, ...], room: tuple[tuple[str, float], ...]
    ) -> Size:
        return smallest_for_all(self.rules(*choice), blank, cases, self.defaults.as_of, **dict(room))

    def _look_up(self, choice: Choice, size: Size, thickness_assumed: bool) -> Lookup:
        return look_up_size(
            self.rules(*choice), size, self.defaults.as_of, thickness_assumed=thickness_assumed
        )

    def _rules(self, name: str | None, basis: str | None, variant: str | None) -> Rules:
        product = self._product(name)
        words = vocabulary()["words"]
        basis = next((each for each in product.bases if squeezed(basis or "") in words[each]), basis)
        # In a schedule of several products, a default variant concerns only those that have variants.
        variant = (variant or "").rstrip("% ") or (self.defaults.variant if product.variants else None)
        return bearing_rules(product, basis or self.defaults.basis, variant)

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
        if self.defaults.folder and name.lower().endswith(".toml"):
            return load_product(self.defaults.folder / name)
        raise InputError("product.unknown", product=name[:60], known=[each.id for each in shipped_products()])


def _turns_round(stated: Stated, above: dict[str, Any] | None) -> bool:
    """A line that asks for a round pad does not continue a rectangle or a strip."""
    return bool(stated.inputs.get("round") and above and "width" in above)


def _loadings(
    stated: Stated, actions: dict[str, Any], concept: Concept
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each whole load of a line, and its combination, with the other actions. Its own displace a default.

    A load that its heading calls a design load, or a characteristic one, serves only such products.
    """
    rest = {name: value for name, value in actions.items() if name not in ("load", *Combination._fields)}
    unused = {"load"} if concept == "design" else {"load", "gamma_g", "gamma_q"}
    combined = {name: value for name, value in actions.items() if name not in unused}
    loads = [
        (column.heading, value)
        for column, value in stated.loads
        if (column.field == "load" if concept == "design" else not is_design_load(column))
    ]
    # A characteristic load that is passed over must be covered by the design load beside it.
    highest = max(stated.loads, key=lambda load: (load[1], load[0].field == "load"), default=None)
    if concept == "design" and loads and highest and highest[0].field != "load":
        raise InputError("schedule.characteristic_above", heading=highest[0].heading)
    yield from ((heading, rest | {"load": value}) for heading, value in loads)
    if stated.inputs.keys() & {"permanent", "variable"}:
        yield "G + Q", combined
    elif stated.loads and not loads:
        raise InputError(f"schedule.not_for_{concept}", heading=stated.loads[0][0].heading)
    elif not loads:
        yield (
            "",
            combined if actions.keys() & {"permanent", "variable"} else rest | {"load": actions.get("load")},
        )


def _quantity(text: str) -> float | None:
    return None if not text else float(found[1]) if (found := _QUANTITY.fullmatch(text)) else math.nan


def _load_unit_doubts(stated: Stated, size: Size) -> tuple[Message, ...]:
    """One column often holds kN for pads and kN/m for strips, and is headed kN. The reverse is an error."""
    units, is_strip = stated.force_units, size.shape == "strip"
    if not is_strip and any(unit.endswith("/m") and unit.count("n") == 1 for unit in units):
        raise InputError("schedule.per_metre")
    is_whole = is_strip and any(unit and not unit.endswith("/m") for unit in units)
    return (Message("caution.strip_load"),) if is_whole else ()
