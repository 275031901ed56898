"""`tablegen generate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from tablegen.cli.console import show, show_json
from tablegen.cli.options import BasisOption, JsonOption, LangOption, ProductArguments
from tablegen.wording import say


def _axis(name: str, about: str) -> Any:
    return typer.Option(name, metavar="SIZES", help=about, rich_help_panel="Axes, in mm")


def _brand(names: str, metavar: str, about: str) -> Any:
    return typer.Option(*names.split(), metavar=metavar, help=about, rich_help_panel="Branding")


def command(
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder for DIR/<id>.<format>.")],
    products: ProductArguments = None,
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", metavar="LIST", help="Any of xlsx,html,pdf,csv,json. Default: all."),
    ] = None,
    basis: BasisOption = None,
    widths: Annotated[str | None, _axis("--widths", "The rows of every grid.")] = None,
    lengths: Annotated[str | None, _axis("--lengths", "The columns of every grid.")] = None,
    thicknesses: Annotated[str | None, _axis("--thicknesses", "Only these thicknesses.")] = None,
    strip_widths: Annotated[str | None, _axis("--strip-widths", "The rows of the strip table.")] = None,
    diameters: Annotated[str | None, _axis("--diameters", "The rows of the tables of round pads.")] = None,
    derived: Annotated[
        list[str] | None,
        typer.Option(
            "--derived", metavar="LIST", help="Add derived tables: loads (in kN), round (by diameter)."
        ),
    ] = None,
    manufacturer: Annotated[
        str | None, _brand("--manufacturer", "NAME", "Who publishes the datasheet.")
    ] = None,
    logo: Annotated[Path | None, _brand("--logo", "FILE", "A PNG, JPEG or SVG file.")] = None,
    colour: Annotated[
        str | None, _brand("--colour --color", "HEX", "The accent colour, such as 1f4e6b.")
    ] = None,
    templates: Annotated[Path | None, _brand("--templates", "DIR", "Templates that replace ours.")] = None,
    lang: LangOption = "en",
    as_json: JsonOption = False,
) -> int:
    """Write a product's datasheet as Excel, HTML, PDF, CSV and JSON.

    SIZES is a list (100,150,200), a range with its step (100:500:50), or both. With decimal commas,
    separate the sizes by semicolons: "62,5; 75".

    \b
    Examples:
      tablegen generate --out datasheets
      tablegen generate s65 --basis approval --format pdf --lang de --out datasheets
      tablegen generate s65 --derived loads,round --out datasheets
      tablegen generate s65 --thicknesses 10,15 --widths 100:300:25 --lengths 100,150,200 --out datasheets
    """
    from tablegen.export.datasheet.brand import Brand
    from tablegen.export.datasheet.data import written_json
    from tablegen.export.datasheet.typed_axes import parse_axis
    from tablegen.export.datasheet.write import ALL, choose_products, write_datasheets
    from tablegen.generate.axes import with_axes
    from tablegen.generate.derived import with_derived
    from tablegen.generate.tables import generate

    brand = Brand(manufacturer, logo, colour, templates)
    axes = {
        "widths": parse_axis(widths, "--widths"),
        "lengths": parse_axis(lengths, "--lengths"),
        "thicknesses": parse_axis(thicknesses, "--thicknesses"),
        "strip_widths": parse_axis(strip_widths, "--strip-widths"),
        "diameters": parse_axis(diameters, "--diameters"),
    }
    chosen, skipped = choose_products(products or (), basis)
    # Of all the shipped products, each gets those derived tables that it can have.
    chosen = [with_derived(product, derived or (), where_possible=not products) for product in chosen]
    datasheets = [generate(with_axes(product, **axes), basis) for product in chosen]
    files = write_datasheets(datasheets, out, formats=formats or ALL, lang=lang, brand=brand)
    warnings = [warning.text(lang) for datasheet in datasheets for warning in datasheet.warnings]
    if as_json:
        show_json(written_json(files, skipped) | {"warnings": warnings})
        return 0
    for product in skipped:
        show(say("datasheet.skipped", lang, product=product.id, basis=basis), style="note")
    for file in files:
        show(say("cli.written", lang, file=file))
    for warning in warnings:
        show(say("terminal.warning", lang, text=warning), style="warning")
    return 0
