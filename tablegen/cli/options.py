"""Arguments that several commands share, so that each is spelled and explained once."""

from collections.abc import Iterable
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Literal, overload

import typer

from tablegen.errors import InputError
from tablegen.numbers import Language, parse_typed


def _complete_product(incomplete: str) -> Iterable[str]:
    from tablegen.catalog.loader import shipped_ids

    return [name for name in shipped_ids() if name.startswith(incomplete)]


_PRODUCT_HELP = "A product's id (see 'tablegen products'), or the path of a product file."

ProductArgument = Annotated[
    str, typer.Argument(metavar="PRODUCT", help=_PRODUCT_HELP, autocompletion=_complete_product)
]
OptionalProductArgument = Annotated[
    str | None, typer.Argument(metavar="PRODUCT", help=_PRODUCT_HELP, autocompletion=_complete_product)
]
ProductArguments = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="PRODUCT...", help=f"{_PRODUCT_HELP} Default: all.", autocompletion=_complete_product
    ),
]
ProductOption = Annotated[
    str | None,
    typer.Option("--product", metavar="PRODUCT", help=_PRODUCT_HELP, autocompletion=_complete_product),
]
BasisOption = Annotated[
    str | None,
    typer.Option(
        "--basis",
        metavar="datasheet|approval",
        help="Whose formulas to use. Default: the datasheet's, where there is one.",
        autocompletion=lambda: ["datasheet", "approval"],
    ),
]
VariantOption = Annotated[
    str | None, typer.Option("--variant", metavar="ID", help="The variant, for products that have several.")
]
# Name the parameters `lang` and `as_json`: errors are then worded and wrapped to match.
LangOption = Annotated[
    Language,
    typer.Option("--lang", envvar="TABLEGEN_LANG", case_sensitive=False, help="The output's language."),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
PasswordOption = Annotated[
    str | None, typer.Option("--password", metavar="TEXT", help="The password of an encrypted PDF.")
]
FilesArgument = Annotated[
    list[Path], typer.Argument(metavar="FILE_OR_DIR...", help="Datasheets, or folders that hold them.")
]
ReportsOption = Annotated[
    Path | None,
    typer.Option(
        "--out", metavar="DIR", help="Write reports here: HTML, annotated PDF, Excel and JUnit XML."
    ),
]
FailOnOption = Annotated[
    Literal["error", "warning", "never"], typer.Option("--fail-on", help="Which findings give exit status 1.")
]
CrossCheckOption = Annotated[
    bool,
    typer.Option("--cross-check", help="Read each PDF with a second parser too, and report differences."),
]
AsOfOption = Annotated[
    str | None,
    typer.Option(
        "--as-of", metavar="DATE", help="The day on which the approval must be valid. Default: today."
    ),
]


@overload
def number(text: str, option: str) -> float: ...
@overload
def number(text: None, option: str) -> None: ...
def number(text: str | None, option: str) -> float | None:
    """The finite number typed for an option, with a decimal point or comma."""
    if text is None:
        return None
    if (value := parse_typed(text)) is None:
        raise InputError("cli.not_a_number", option=option, text=text)
    return value


def day(text: str | None, option: str = "--as-of") -> date | None:
    """The date typed for an option, as 2026-05-21 or 21.05.2026."""
    if text is None:
        return None
    try:
        return datetime.strptime(text.strip(), "%d.%m.%Y" if "." in text else "%Y-%m-%d").date()
    except ValueError as error:
        raise InputError("cli.not_a_date", option=option, text=text) from error
