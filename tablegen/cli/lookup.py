"""`tablegen lookup`."""

from typing import Annotated

import typer

from tablegen.cli import bearing
from tablegen.cli.options import (
    AsOfOption,
    BasisOption,
    JsonOption,
    LangOption,
    ProductArgument,
    VariantOption,
)


def command(
    context: typer.Context,
    product: ProductArgument,
    width: bearing.Width = None,
    length: bearing.Length = None,
    strip: bearing.Strip = False,
    diameter: bearing.Diameter = None,
    thickness: bearing.Thickness = None,
    elements: bearing.Elements = None,
    rotation: Annotated[
        str | None,
        bearing.typed("PERMILLE", "The whole rotation, where the stress depends on it.", "Bearing"),
    ] = None,
    holes: bearing.Holes = None,
    hole: bearing.Hole = None,
    hole_edge: bearing.HoleEdge = None,
    hole_spacing: bearing.HoleSpacing = None,
    variant: VariantOption = None,
    basis: BasisOption = None,
    as_of: AsOfOption = None,
    report: bearing.Report = None,
    project: bearing.Project = None,
    position: bearing.Position = None,
    author: bearing.Author = None,
    date: bearing.Date = None,
    lang: LangOption = "en",
    as_json: JsonOption = False,
) -> int:
    """Give the resistances of any permitted size, by formula and from the printed table.

    A size that is not permitted gets exit status 1, the limit that it breaks and the nearest permitted size.

    \b
    Examples:
      tablegen lookup s65 --width 165 --length 240 --thickness 15
      tablegen lookup s65 --diameter 200 --thickness 15 --holes 1 --hole 20
      tablegen lookup pyramid --variant 40 --width 120 --strip
    """
    from tablegen.design.lookup import lookup
    from tablegen.export.design_json import lookup_json

    result = lookup(product, strip=strip, basis=basis, **bearing.given(context))
    bearing.present(result, lookup_json, context)
    return 0 if result.permitted else 1
