"""What an engineer states about a bearing and its actions, refused where it is impossible."""

from dataclasses import dataclass, replace
from numbers import Real

from tablegen.catalog.model import Shape
from tablegen.catalog.rules import Rules, Size
from tablegen.design.holes import holes_fit
from tablegen.errors import InputError
from tablegen.wording import Message, Phrase, Wordable

# Far outside any bearing in mm, kN or ‰, and well inside what floating point can square and divide.
SMALLEST = 0.001
LARGEST = 1_000_000


@dataclass(frozen=True)
class Actions:
    """Design actions by magnitude. None means not given, and so not asked for."""

    load: float  # kN; for a strip kN/m
    rotation: float | None = None  # ‰, tilting the width
    rotation_length: float | None = None  # ‰, tilting the length
    shear: float | None = None  # mm
    min_load: float | None = None  # the least characteristic load, against sliding
    stiffness: float | None = None  # c_s in kN/mm
    halve_unevenness: bool = False  # the adjacent members are steel or in-situ concrete


def signed(name: str, value: float | None) -> float:
    return _within(name, value, -LARGEST, "not_finite")


def positive(name: str, value: float | None) -> float:
    return _within(name, value, SMALLEST, "not_positive")


def not_negative(name: str, value: float | None) -> float:
    return _within(name, value, 0, "negative")


def whole(name: str, value: float | None, least: int = 1) -> int:
    number = _within(name, value, least, "not_whole")
    if not number.is_integer():
        raise InputError("given.not_whole", name=label(name), value=number, least=least, most=LARGEST)
    return int(number)


def label(name: str) -> Message:
    return Message(f"given_name.{name}")


def _within(name: str, value: object, least: float, fault: str) -> float:
    if value is None:
        raise InputError("given.missing", name=label(name), option=f"--{name.replace('_', '-')}")
    if isinstance(value, float | int | Real) and not isinstance(value, bool):
        if least <= value <= LARGEST:  # type: ignore[operator]
            return float(value)
        # Written out, a huge number would fill the screen, and a tiny one would read as 0.
        value = value if value == 0 or SMALLEST <= abs(value) < 1e12 else str(value)[:24]  # type: ignore[operator]
    else:
        value = repr(value)
    raise InputError(f"given.{fault}", name=label(name), value=value, least=least, most=LARGEST)


def size_of(
    rules: Rules,
    *,
    width: float | None = None,
    length: float | None = None,
    strip: bool = False,
    diameter: float | None = None,
    thickness: float | None = None,
    elements: float | None = None,
    holes: float | None = None,
    hole: float | None = None,
    hole_edge: float | None = None,
    hole_spacing: float | None = None,
) -> Size:
    """A bearing that could be made, whether or not the documents permit it."""
    shape = _shape(width, length, strip, diameter)
    size = Size(
        shape,
        width=positive("diameter", diameter) if shape == "round" else positive("width", width),
        length=positive("length", length) if shape == "rectangle" else None,
        thickness=thickness_of(rules, thickness),
        elements=elements_of(rules, elements),
        holes=(count := holes_of(holes, hole, hole_edge, hole_spacing)),
        hole_diameter=positive("hole", hole) if count else None,
        hole_edge=None if hole_edge is None else not_negative("hole_edge", hole_edge),
        hole_spacing=None if hole_spacing is None or count < 2 else positive("hole_spacing", hole_spacing),
    )
    if count and size.hole_spacing is not None and size.hole_spacing < (size.hole_diameter or 0):
        raise InputError("given.holes_overlap", spacing=size.hole_spacing, hole=size.hole_diameter)
    if count and not holes_fit(size):
        raise InputError("given.holes_too_large", count=count, hole=size.hole_diameter)
    return size


def _shape(width: float | None, length: float | None, strip: bool, diameter: float | None) -> Shape:
    if diameter is not None and width is None and length is None and not strip:
        return "round"
    if diameter is None and width is not None and (length is None) == bool(strip):
        return "strip" if strip else "rectangle"
    raise InputError("given.shape")


def thickness_of(rules: Rules, thickness: float | None) -> float:
    """It can be left out where there is one only, or where σRd does not depend on it: then the thinnest."""
    allowed = rules.thicknesses
    if thickness is None and (len(allowed) == 1 or rules.product.counts_elements):
        return min(allowed)
    if thickness is None:
        raise InputError("given.thickness_missing", product=named(rules), allowed=allowed)
    if thickness not in allowed:
        shown = thickness if isinstance(thickness, float | int) and abs(thickness) < 1e12 else str(thickness)
        raise InputError("given.unknown_thickness", product=named(rules), thickness=shown, allowed=allowed)
    return float(thickness)


def elements_of(rules: Rules, elements: float | None) -> int | None:
    if rules.product.counts_elements == (elements is None):
        key = "elements_missing" if elements is None else "elements_unused"
        raise InputError(f"given.{key}", product=rules.product.id)
    return None if elements is None else whole("elements", elements)


def holes_of(holes: float | None, *details: float | None) -> int:
    count = 0 if holes is None else whole("holes", holes, least=0)
    if not count and any(details):
        raise InputError("given.holes_missing")
    return count


def named(rules: Rules) -> Wordable:
    """The product's id, with its variant."""
    if rules.variant is None:
        return Phrase(rules.product.id)
    return Message("design.with_variant", product=rules.product.id, variant=rules.variant.id)


def actions_of(
    shape: Shape,
    *,
    load: float | None = None,
    rotation: float | None = None,
    rotation_length: float | None = None,
    shear: float | None = None,
    min_load: float | None = None,
    stiffness: float | None = None,
    halve_unevenness: bool = False,
) -> Actions:
    actions = Actions(
        positive("load", load),
        None if rotation is None else abs(signed("rotation", rotation)),
        None if rotation_length is None else abs(signed("rotation_length", rotation_length)),
        None if shear is None else abs(signed("shear", shear)),
        None if min_load is None else not_negative("min_load", min_load),
        None if stiffness is None else positive("stiffness", stiffness),
        bool(halve_unevenness),
    )
    if actions.min_load is not None and actions.min_load > actions.load:
        raise InputError("given.min_load_above", min_load=actions.min_load, load=actions.load)
    if stiffness is not None and shear is None:
        raise InputError("given.stiffness_alone")
    if shape == "strip" and actions.rotation_length:
        raise InputError("given.strip_has_no_length")
    return replace(actions, rotation_length=None) if shape == "strip" else actions
