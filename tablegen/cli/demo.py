"""`tablegen demo`."""

from pathlib import Path
from typing import Annotated

import typer

from tablegen.cli import options
from tablegen.cli.console import show
from tablegen.wording import say


def command(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")] = Path("tablegen-demo"),
    lang: options.LangOption = "en",
) -> int:
    """Generate every product, verify two published datasheets, and link it all on one page.

    The published tables do have findings. The demo shows them, and still ends with status 0.

    \b
    Examples:
      tablegen demo
      tablegen demo --out vorschau --lang de
    """
    from tablegen.cli.findings import show_cells
    from tablegen.export.demo import write_demo

    demo = write_demo(out, lang)
    show(say("demo.done", lang, count=demo.datasheets))
    for report in demo.reports:
        show(say("demo.published", lang, product=report.product and report.product.name))
        show_cells(report, lang, indent=2)
    show(f"\n{say('demo.open', lang, file=demo.page.resolve())}", style="heading")
    return 0
