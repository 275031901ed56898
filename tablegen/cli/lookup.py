"""`tablegen lookup`."""

from tablegen.cli import bearing
from tablegen.cli.options import (
    AsOfOption,
    BasisOption,
    JsonOption,
    LangOption,
    ProductArgument,
    VariantOption,
    day,
)


def command(
    product: ProductArgument,
    width: bearing.Width = None,
    length: bearing.Length = None,
    strip: bearing.Strip = False,
    diameter: bearing.Diameter = None,
    thickness: bearing.Thickness = None,
    elements: bearing.Elements = None,
    holes: bearing.Holes = None,
    hole: bearing.Hole = None,
    hole_edge: bearing.HoleEdge = None,
    hole_spacing: bearing.HoleSpacing = None,
    variant: VariantOption = None,
    basis: BasisOption = None,
    as_of: AsOfOption = None,
    report: bearing.Report = None,
    lang: LangOption = "en",
    as_json: JsonOption = False,
) -> int:
    """Give the design values of any permitted size, by formula and from the printed table.

    A size that is not permitted gets exit status 1, the limit that it breaks and the nearest permitted size.

    \b
    Examples:
      tablegen lookup s65 --width 165 --length 240 --thickness 15
      tablegen lookup s65 --diameter 200 --thickness 15 --holes 1 --hole 20
      tablegen lookup pyramid --variant 40 --width 120 --strip
    """
    from tablegen.design.lookup import lookup
    from tablegen.export.design_json import lookup_json

    given = bearing.numbers(
        lang, width=width, length=length, diameter=diameter, thickness=thickness, elements=elements
    )
    given |= bearing.numbers(lang, holes=holes, hole=hole, hole_edge=hole_edge, hole_spacing=hole_spacing)
    result = lookup(product, strip=strip, variant=variant, basis=basis, as_of=day(as_of), **given)
    bearing.present(result, lookup_json if as_json else None, report, lang)
    return 0 if result.permitted else 1
