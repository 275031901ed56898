"""What an engineer states about a bearing, refused where it is impossible."""

from dataclasses import replace

from tablegen.catalog.model import Shape
from tablegen.catalog.rules import Rules, Size
from tablegen.design.holes import holes_fit
from tablegen.design.ranges import not_negative, positive, whole
from tablegen.errors import InputError
from tablegen.wording import Message, Phrase, Wordable


def size_of(
    rules: Rules,
    *,
    width: float | None = None,
    length: float | None = None,
    strip: bool = False,
    diameter: float | None = None,
    thickness: float | None = None,
    **details: float | None,
) -> Size:
    """A bearing that could be made, whether or not the documents permit it."""
    shape = _shape(width, length, strip, diameter)
    width = positive("diameter", diameter) if shape == "round" else positive("width", width)
    length = positive("length", length) if shape == "rectangle" else None
    blank = blank_size(rules, shape, thickness=thickness_of(rules, thickness), **details)
    size = replace(blank, width=width, length=length)
    if size.hole_spacing is not None and size.hole_spacing < (size.hole_diameter or 0):
        raise InputError("given.holes_overlap", spacing=size.hole_spacing, hole=size.hole_diameter)
    if size.holes and not holes_fit(size):
        raise InputError("given.holes_too_large", count=size.holes, hole=size.hole_diameter)
    return size


def blank_size(
    rules: Rules,
    shape: Shape,
    *,
    thickness: float | None = None,
    elements: float | None = None,
    holes: float | None = None,
    hole: float | None = None,
    hole_edge: float | None = None,
    hole_spacing: float | None = None,
) -> Size:
    """A bearing whose sides, and perhaps thickness, are still to be found: they are 0."""
    count = holes_of(holes, hole, hole_edge, hole_spacing)
    return Size(
        shape,
        width=0,
        thickness=0 if thickness is None else thickness_of(rules, thickness),
        elements=elements_of(rules, elements),
        holes=count,
        hole_diameter=positive("hole", hole) if count else None,
        hole_edge=None if hole_edge is None else not_negative("hole_edge", hole_edge),
        hole_spacing=None if hole_spacing is None or count < 2 else positive("hole_spacing", hole_spacing),
    )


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
        raise InputError(f"given.{key}", product=rules.product.name)
    return None if elements is None else whole("elements", elements)


def holes_of(holes: float | None, *details: float | None) -> int:
    count = 0 if holes is None else whole("holes", holes, least=0)
    if not count and any(details):
        raise InputError("given.holes_missing")
    return count


def named(rules: Rules, *, by_id: bool = False) -> Wordable:
    """The product's name, or the id that a command takes, with its variant."""
    product = Phrase(rules.product.id) if by_id else rules.product.name
    if rules.variant is None:
        return product
    return Message("design.with_variant", product=product, variant=rules.variant.id)
