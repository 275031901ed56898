"""`tablegen endplate`."""

from typing import Annotated

import typer

from tablegen.cli import bearing
from tablegen.cli.bearing import typed
from tablegen.cli.options import AsOfOption, JsonOption, LangOption, ProductOption, VariantOption


def command(
    context: typer.Context,
    plate_height: Annotated[str, typed("MM", "The end plate's height.", "Joint")],
    plate_width: Annotated[str, typed("MM", "The end plate's width.", "Joint")],
    thickness: Annotated[str, typed("MM", "The layer's thickness.", "Joint")],
    bolts: Annotated[str, typed("N", "The number of bolts.", "Joint")],
    hole: Annotated[str, typed("MM", "The diameter of each hole.", "Joint")],
    bolt_spacing: Annotated[str, typed("MM", "The vertical distance between the bolt rows.", "Joint")],
    moment: Annotated[str, typed("KNM", "The design moment. A negative one mirrors the plate.", "Actions")],
    axial: Annotated[str, typed("KN", "The design axial force; compression is negative.", "Actions")],
    preload: Annotated[str, typed("KN", "The preload of one bolt.", "Actions")],
    edge: Annotated[
        str | None, typed("MM", "From the plate's edge to the layer. Default: its thickness.", "Joint")
    ] = None,
    product: ProductOption = None,
    variant: VariantOption = None,
    as_of: AsOfOption = None,
    report: bearing.Report = None,
    project: bearing.Project = None,
    position: bearing.Position = None,
    author: bearing.Author = None,
    date: bearing.Date = None,
    lang: LangOption = "en",
    as_json: JsonOption = False,
) -> int:
    """Check the pressure on the elastomer layer in a bolted end plate.

    The product is the shipped one whose datasheet gives the method, unless --product names another.

    \b
    Example, to be typed on one line:
      tablegen endplate --plate-height 340 --plate-width 150 --edge 10
        --thickness 10 --bolts 4 --hole 21 --bolt-spacing 210
        --moment 42 --axial -28 --preload 80 --report joint.pdf
    """
    from tablegen.design.endplate import check_endplate
    from tablegen.export.design_json import endplate_json

    result = check_endplate(product, **bearing.given(context))
    bearing.present(result, endplate_json, context)
    return 0 if result.passed else 1
