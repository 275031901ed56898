"""`tablegen size`."""

from typing import TYPE_CHECKING, Annotated

import typer

from tablegen.cli import bearing
from tablegen.cli.bearing import flag
from tablegen.cli.console import show, show_json, show_table
from tablegen.cli.options import (
    AsOfOption,
    BasisOption,
    JsonOption,
    LangOption,
    OptionalProductArgument,
    VariantOption,
)
from tablegen.errors import InputError
from tablegen.numbers import Language
from tablegen.wording import say

if TYPE_CHECKING:
    from tablegen.design.sizing import Sizing


def command(
    context: typer.Context,
    product: OptionalProductArgument = None,
    load: bearing.Load = None,
    permanent: bearing.Permanent = None,
    variable: bearing.Variable = None,
    gamma_g: bearing.GammaG = None,
    gamma_q: bearing.GammaQ = None,
    rotation: bearing.Rotation = None,
    rotation_length: bearing.RotationLength = None,
    shear: bearing.Shear = None,
    shear_length: bearing.ShearLength = None,
    min_load: bearing.MinLoad = None,
    horizontal: bearing.Horizontal = None,
    halve_unevenness: bearing.HalveUnevenness = False,
    member_edge: bearing.MemberEdge = None,
    member_edge_length: bearing.MemberEdgeLength = None,
    deflection: bearing.Deflection = None,
    max_width: bearing.MaxWidth = None,
    max_length: bearing.MaxLength = None,
    step: bearing.Step = None,
    strip: bearing.Strip = False,
    round_pad: Annotated[bool, flag("--round", "A round pad.", "Bearing")] = False,
    thickness: bearing.Thickness = None,
    elements: bearing.Elements = None,
    holes: bearing.Holes = None,
    hole: bearing.Hole = None,
    variant: VariantOption = None,
    basis: BasisOption = None,
    as_of: AsOfOption = None,
    lang: LangOption = "en",
    as_json: JsonOption = False,
) -> int:
    """Find the smallest bearings that pass, in one product or, without PRODUCT, in all.

    Each variant and thickness gives its smallest bearing, ranked by area. Exit status 1: none passes.

    \b
    Examples:
      tablegen size s65 --load 826 --rotation 19 --shear 6,2 --max-width 200 --max-length 400
      tablegen size --load 1500 --strip
    """
    from tablegen.design.sizing import find_sizes
    from tablegen.export.design_json import sizing_json

    if strip and round_pad:
        raise InputError("sizing.one_shape")
    result = find_sizes(
        product,
        shape="strip" if strip else "round" if round_pad else "rectangle",
        halve_unevenness=halve_unevenness,
        basis=basis,
        **bearing.given(context),
    )
    if as_json:
        show_json(sizing_json(result, lang))
    else:
        _show(result, lang)
    return 0 if result.options else 1


def _show(result: "Sizing", lang: Language) -> None:
    from tablegen.export.ranking import ranking_notes, ranking_rows, ranking_warnings

    room = {"width": result.max_width, "length": result.max_length, "step": result.step}
    show(say(f"sizing.searched_{result.shape}", lang, **room), style="heading")
    show()
    if result.options:
        show_table(ranking_rows(result, lang), right=(0, 3, 4, 5))
        show()
    bearing.show_remarks(ranking_notes(result, lang), ranking_warnings(result, lang), lang)
    if not result.options:
        show(say("sizing.nothing", lang), style="error")
