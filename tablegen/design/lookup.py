"""The resistances of one bearing: from the formulas, and beside them from the printed tables."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from tablegen.catalog.loader import ProductLike, load_product
from tablegen.catalog.model import Limit
from tablegen.catalog.rules import Rules, Size, require_bearing, rules_for
from tablegen.design.concept import term
from tablegen.design.inputs import size_of
from tablegen.design.interpolation import Interpolation, greatest_rotation, interpolate
from tablegen.design.permission import Breach, breaches, longest_length, nearest_permitted, other_thicknesses
from tablegen.design.ranges import signed
from tablegen.design.resistance import allowable_rotation, force_unit, load_capacity, safer, sides_of
from tablegen.design.steps import Step, Working
from tablegen.errors import InputError, ProductError
from tablegen.formula.tree import TOLERANCE
from tablegen.numbers import round_printed
from tablegen.wording import Message


class Piece(NamedTuple):
    """The longest rectangle that a strip can be cut as: mm, kN and kN/m."""

    length: float
    F_Rd: float
    per_metre: float


@dataclass(frozen=True)
class Lookup:
    """Unrounded values in N/mm², kN (kN/m for a strip) and ‰; None where not stated or not permitted."""

    rules: Rules
    size: Size
    breaches: tuple[Breach, ...]
    cautions: tuple[Message, ...]  # the warnings that do not concern interpolation
    steps: tuple[Step, ...] = ()  # to F_Rd
    rotations: tuple[Step | None, ...] = (None, None)  # the allowable, tilting the width and the length
    longest_piece: Piece | None = None  # of a strip, where the documents limit the length
    standing: tuple[Message, ...] = ()  # those of the cautions that do not come from the working

    @property
    def permitted(self) -> bool:
        return not self.breaches

    def step(self, symbol: str) -> Step | None:
        return next((step for step in self.steps if step.symbol == symbol), None)

    @property
    def S(self) -> float | None:
        return _value(self.step("S"))

    @property
    def sigma_Rd(self) -> float | None:
        return _value(self.step("sigma_Rd"))

    @property
    def F_Rd(self) -> float | None:
        return _value(self.step("F_Rd"))

    @property
    def alpha(self) -> float | None:
        """The allowable rotation that tilts the width, as in a table's row."""
        return _value(self.rotations[0])

    @property
    def alpha_length(self) -> float | None:
        return _value(self.rotations[1])

    # A search or a schedule of many bearings needs little of what follows, so it is worked out on demand.

    @cached_property
    def further(self) -> tuple[Step, ...]:
        """The allowable shear deformation, and the quantities that the product file declares."""
        return tuple(_further_steps(self)) if self.permitted else ()

    @property
    def u(self) -> float | None:
        return _value(next((step for step in self.further if step.symbol == "u_max"), None))

    @cached_property
    def interpolated(self) -> Interpolation:
        return interpolate(self.rules, self.size) if self.permitted else Interpolation()

    @cached_property
    def nearest(self) -> Size | None:
        """For a size that is not permitted, the nearest that is."""
        return nearest_permitted(self.rules, self.size) if self._breaks_a_limit else None

    @property
    def other_thicknesses(self) -> tuple[float, ...]:
        return other_thicknesses(self.rules, self.size) if self._breaks_a_limit else ()

    @property
    def _breaks_a_limit(self) -> bool:
        return any(breach.reason.key != "breach.rotation" for breach in self.breaches)

    @cached_property
    def open_limits(self) -> tuple[Message, ...]:
        """The limits that need an input which was not given, and are the engineer's to verify."""
        unchecked = self.rules.unchecked(self.size) if self.permitted else ()
        return tuple(map(_open_limit, unchecked))

    @property
    def warnings(self) -> tuple[Message, ...]:
        exact = {"sigma_Rd": self.sigma_Rd, "F_Rd": self.F_Rd, "alpha": self.alpha, "u": self.u}
        units = {"sigma_Rd": "N/mm²", "F_Rd": force_unit(self.size), "alpha": "‰", "u": "mm"}
        return self.cautions + tuple(
            Message(
                "caution.interpolation_above" if len(reading.cells) > 1 else "caution.rounded_above",
                name=term(f"step.{reading.quantity}", self.rules.product.concept),
                table=round_printed(reading.value, 4),
                formula=round_printed(value, 4),
                unit=units[reading.quantity],
            )
            for reading in self.interpolated.readings
            if (value := exact[reading.quantity]) is not None and reading.value > value + TOLERANCE
        )


def lookup(
    product: ProductLike,
    *,
    width: float | None = None,
    length: float | None = None,
    strip: bool = False,
    diameter: float | None = None,
    thickness: float | None = None,
    variant: str | None = None,
    basis: str | None = None,
    elements: float | None = None,
    holes: float | None = None,
    hole: float | None = None,
    hole_edge: float | None = None,
    hole_spacing: float | None = None,
    rotation: float | None = None,
    as_of: date | None = None,
    doubts: Sequence[Message] = (),
) -> Lookup:
    """The resistances of a rectangle (`width`, `length`), a strip (`width`, `strip`) or a round pad.

    Lengths are mm. `holes` counts drilled holes of the diameter `hole`; `hole_edge` runs from a hole's rim
    and `hole_spacing` between axes. `elements` counts spring elements, in a strip those of one metre.
    `rotation` (‰, allowances included) tilts the width, for a product whose stress depends on it.
    `doubts` about how the inputs were read become warnings of the result.
    """
    rules = bearing_rules(product, basis, variant)
    if rotation is not None and not rules.product.depends_on_rotation:
        raise InputError("given.rotation_unused", product=rules.product.id)
    size = size_of(
        rules,
        width=width,
        length=length,
        strip=strip,
        diameter=diameter,
        thickness=thickness,
        elements=elements,
        holes=holes,
        hole=hole,
        hole_edge=hole_edge,
        hole_spacing=hole_spacing,
    )
    size = size if rotation is None else replace(size, rotation=abs(signed("rotation", rotation)))
    return look_up_size(rules, size, as_of, thickness_assumed=thickness is None, doubts=doubts)


def bearing_rules(product: ProductLike, basis: str | None, variant: str | None) -> Rules:
    require_bearing(loaded := load_product(product))
    return rules_for(loaded, basis, variant)


def look_up_size(
    rules: Rules,
    size: Size,
    as_of: date | None = None,
    *,
    thickness_assumed: bool = False,
    doubts: Sequence[Message] = (),
) -> Lookup:
    standing = [*doubts, *product_warnings(rules, size.thickness, as_of)]
    if thickness_assumed and len(rules.thicknesses) > 1:
        standing.append(Message("caution.thickness_assumed", thickness=size.thickness))
    return _resistances(rules.for_shape(size.shape), size, tuple(standing), size.width)


def at_rotation(bearing: Lookup, rotation: float, side: float) -> Lookup:
    """The same bearing with a side of this length tilted, for a product whose stress depends on that."""
    return _resistances(bearing.rules, replace(bearing.size, rotation=rotation), bearing.standing, side)


def _resistances(rules: Rules, size: Size, standing: tuple[Message, ...], tilted: float) -> Lookup:
    cautions = [*standing, *_rotation_warnings(rules, size)]
    if rules.product.depends_on_rotation and size.rotation is None:
        size = replace(size, rotation=0)
    working = Working(rules, {})
    if not (broken := breaches(rules, size)):
        working.values |= rules.variables(size) | {"w": tilted}
        broken = _rotated_too_far(working)
    if broken:
        return Lookup(rules, size, broken, standing, standing=standing)
    load_capacity(working, size)
    steps = working.take()
    rotations = [allowable_rotation(working, side) for side in sides_of(size)]
    if piece := _longest_piece(rules, size):
        cautions.append(Message("caution.strip_pieces", width=size.width, **piece._asdict()))
    cautions += working.warnings
    return Lookup(rules, size, (), tuple(cautions), steps, (*rotations, None)[:2], piece, standing)


def _rotation_warnings(rules: Rules, size: Size) -> Iterator[Message]:
    if rules.product.depends_on_rotation and size.rotation is None:
        yield Message("caution.stress_without_rotation")
    elif (
        size.rotation and (most := greatest_rotation(rules)) is not None and size.rotation > most + TOLERANCE
    ):
        yield Message("caution.beyond_tables", rotation=size.rotation, most=most)


def _rotated_too_far(working: Working) -> tuple[Breach, ...]:
    """A stress that falls with the rotation ends at zero. That is a limit, and no faulty formula."""
    if rotation := working.values.get("alpha"):
        for rules in filter(None, (working.rules, working.rules.approval)):
            if (stress := rules.evaluate("sigma_Rd", working.values)) and stress.value <= 0:
                return (Breach(Message("breach.rotation", rotation=rotation), stress.branch.source),)
    return ()


def _further_steps(bearing: Lookup) -> Iterator[Step]:
    working, product = Working(bearing.rules, bearing.steps[-1].values), bearing.rules.product
    for law in ("shear", *product.quantities):
        # A formula may need what a lookup does not have, such as an input of the product's own.
        with suppress(ProductError):
            if step := safer(working, law, product.law_kind(law).symbol):
                yield step if law == "shear" else step._replace(label=product.law_label(law))


def _longest_piece(rules: Rules, strip: Size) -> Piece | None:
    """A strip's formula is that of an endless one, and a piece has a lower shape factor."""
    if strip.shape != "strip" or strip.elements or (length := longest_length(rules, strip)) is None:
        return None
    force = look_up_size(rules, replace(strip, shape="rectangle", length=length)).F_Rd
    return None if force is None else Piece(length, force, 1000 * force / length)


def product_warnings(rules: Rules, thickness: float, as_of: date | None) -> list[Message]:
    """What stands between these formulas and a valid approval."""
    product, approval, warnings = rules.product, rules.product.approval, [*rules.product.warnings]
    if product.inferred:
        warnings.append(Message("caution.inferred"))
    if thickness in product.unapproved_thicknesses:
        warnings.append(Message("caution.unapproved_thickness", thickness=thickness))
    if approval and approval.valid_until and approval.valid_until < (as_of or date.today()):
        warnings.append(Message("caution.approval_expired", number=approval.number, day=approval.valid_until))
    if approval and approval.valid_from and approval.valid_from > (as_of or date.today()):
        warnings.append(Message("caution.approval_not_yet", number=approval.number, day=approval.valid_from))
    return warnings


def _open_limit(limit: Limit) -> Message:
    names = limit.condition.names
    kind = "hole_edge" if "e_h" in names else "hole_spacing" if "s_h" in names else "limit"
    return Message(f"remark.open_{kind}", limit=limit, source=limit.source)


def _value(step: Step | None) -> float | None:
    return step.value if step else None
