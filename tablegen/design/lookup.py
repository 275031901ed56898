"""The design values of one bearing: from the formulas, and beside them from the printed tables."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from tablegen.catalog.loader import ProductLike, load_product
from tablegen.catalog.model import Limit
from tablegen.catalog.rules import Rules, Size, rules_for
from tablegen.design.inputs import size_of
from tablegen.design.interpolation import Interpolation, interpolate
from tablegen.design.permission import Breach, breaches, nearest_permitted, other_thicknesses
from tablegen.design.resistance import allowable_rotation, force_unit, load_capacity, sides_of
from tablegen.design.steps import Step, Working
from tablegen.formula.tree import TOLERANCE
from tablegen.numbers import round_printed
from tablegen.wording import Message


@dataclass(frozen=True)
class Lookup:
    """Unrounded values in N/mm², kN (kN/m for a strip) and ‰; None where not stated or not permitted."""

    rules: Rules
    size: Size
    breaches: tuple[Breach, ...]
    cautions: tuple[Message, ...]  # the warnings that do not concern interpolation
    steps: tuple[Step, ...] = ()  # to F_Rd
    rotations: tuple[Step | None, ...] = (None, None)  # the allowable, tilting the width and the length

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
    def interpolated(self) -> Interpolation:
        return interpolate(self.rules, self.size) if self.permitted else Interpolation()

    @cached_property
    def nearest(self) -> Size | None:
        """For a size that is not permitted, the nearest that is."""
        return None if self.permitted else nearest_permitted(self.rules, self.size)

    @property
    def other_thicknesses(self) -> tuple[float, ...]:
        return () if self.permitted else other_thicknesses(self.rules, self.size)

    @cached_property
    def open_limits(self) -> tuple[Message, ...]:
        """The limits that need an input which was not given, and are the engineer's to verify."""
        unchecked = self.rules.unchecked(self.size) if self.permitted else ()
        return tuple(map(_open_limit, unchecked))

    @property
    def warnings(self) -> tuple[Message, ...]:
        exact = {"sigma_Rd": self.sigma_Rd, "F_Rd": self.F_Rd, "alpha": self.alpha}
        units = {"sigma_Rd": "N/mm²", "F_Rd": force_unit(self.size), "alpha": "‰"}
        return self.cautions + tuple(
            Message(
                "caution.interpolation_above" if len(reading.cells) > 1 else "caution.rounded_above",
                name=Message(f"step.{reading.quantity}"),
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
    as_of: date | None = None,
) -> Lookup:
    """The design values of a rectangle (`width`, `length`), a strip (`width`, `strip`) or a round pad.

    Lengths are mm. `holes` counts drilled holes of the diameter `hole`; `hole_edge` runs from a hole's rim
    and `hole_spacing` between axes. `elements` counts spring elements, in a strip those of one metre.
    """
    rules = rules_for(load_product(product), basis, variant)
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
    return look_up_size(rules, size, as_of, thickness_assumed=thickness is None)


def look_up_size(
    rules: Rules, size: Size, as_of: date | None = None, *, thickness_assumed: bool = False
) -> Lookup:
    cautions = product_warnings(rules, size.thickness, as_of)
    if thickness_assumed and len(rules.thicknesses) > 1:
        cautions.append(Message("caution.thickness_assumed", thickness=size.thickness))
    if broken := breaches(rules, size):
        return Lookup(rules, size, broken, tuple(cautions))
    working = Working(rules, rules.variables(size))
    load_capacity(working, size)
    steps = working.take()
    rotations = [allowable_rotation(working, side) for side in sides_of(size)]
    return Lookup(rules, size, (), (*cautions, *working.warnings), steps, (*rotations, None)[:2])


def product_warnings(rules: Rules, thickness: float, as_of: date | None) -> list[Message]:
    """What stands between these formulas and a valid approval."""
    product, approval, warnings = rules.product, rules.product.approval, []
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
