"""`tablegen endplate`."""

from typing import Annotated

from tablegen.cli import bearing
from tablegen.cli.bearing import typed
from tablegen.cli.options import AsOfOption, JsonOption, LangOption, ProductOption, VariantOption, day


def command(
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
    lang: LangOption = "en",
    as_json: JsonOption = False,
) -> int:
    """Check the elastomer layer that separates a bolted end plate thermally.

    The product is the shipped one whose datasheet gives the method, unless --product names another.

    \b
    Example, to be typed on one line:
      tablegen endplate --plate-height 340 --plate-width 150 --edge 10
        --thickness 10 --bolts 4 --hole 21 --bolt-spacing 210
        --moment 42 --axial -28 --preload 80 --report joint.pdf
    """
    from tablegen.design.endplate import check_endplate
    from tablegen.export.design_json import endplate_json

    given = bearing.numbers(
        lang, plate_height=plate_height, plate_width=plate_width, edge=edge, thickness=thickness
    )
    given |= bearing.numbers(lang, bolts=bolts, hole=hole, bolt_spacing=bolt_spacing)
    given |= bearing.numbers(lang, moment=moment, axial=axial, preload=preload)
    result = check_endplate(product, variant=variant, as_of=day(as_of), **given)
    bearing.present(result, endplate_json if as_json else None, report, lang)
    return 0 if result.passed else 1
