"""The command line: arguments in, results out. Each command is the function `command` of its own module."""

import functools
import gc
import importlib
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from tablegen.cli.console import prepare_streams, show_error
from tablegen.cli.help import Command, Group
from tablegen.cli.options import LangOption
from tablegen.errors import TablegenError
from tablegen.version import __version__

COMMANDS = {
    "Start here": ("demo", "serve", "products"),
    "Manufacturers": ("generate", "draft", "fit"),
    "Quality assurance": ("verify", "audit", "lint", "diff", "extract"),
    "Engineers": ("lookup", "check", "size", "endplate"),
}
# At Python's 700, the collector takes a tenth of a short command's time, and finds next to nothing.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main() -> None:
    prepare_streams()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        status = run(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader of a pipe has left, as `head` does. Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 2
    except Exception as fault:
        if os.environ.get("TABLEGEN_DEBUG"):
            raise
        # Python's own status would be 1, which says that the job was done and found errors.
        show_error(TablegenError("cli.crash", cause=repr(fault)), "en")
        status = 2
    gc.freeze()  # spares the collection at exit
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """Run one command. 0 passed, 1 found errors or a failed check, 2 could not do the job."""
    # A language that stands before the command is the command's.
    ahead = (
        2 if "".join(arguments[:1]) == "--lang" else 1 if "".join(arguments[:1]).startswith("--lang=") else 0
    )
    if ahead:
        arguments = [*arguments[ahead : ahead + 1], *arguments[:ahead], *arguments[ahead + 1 :]]
    application = _application(arguments[0] if arguments else "")
    try:
        return int(application(list(arguments), prog_name="tablegen", standalone_mode=False) or 0)
    except SystemExit as ending:
        return int(ending.code or 0)
    except typer.TyperException as complaint:
        from tablegen.cli.usage import show_complaint

        show_complaint(complaint, arguments)
        return 2


def _application(wanted: str) -> typer.Typer:
    application = typer.Typer(
        cls=Group,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    application.callback()(_about)
    panels = {name: panel for panel, names in COMMANDS.items() for name in names}
    # Building every command would cost a lookup more than its arithmetic does.
    for name in [wanted] if wanted in panels else panels:
        command = importlib.import_module(f"tablegen.cli.{name}").command
        application.command(name, cls=Command, rich_help_panel=panels[name])(_with_exit_status(command))
    return application


def _with_exit_status(command: Callable[..., int]) -> Callable[..., None]:
    @functools.wraps(command)
    def wrapper(**options: Any) -> None:
        try:
            status = command(**options)
        except TablegenError as error:
            show_error(error, options.get("lang", "en"), as_json=options.get("as_json", False))
            status = 2
        raise typer.Exit(status)

    return wrapper


def _show_version(asked: bool) -> None:
    if asked:
        print(f"tablegen {__version__}")
        raise typer.Exit


def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
    lang: LangOption = "en",
) -> None:
    """Generate and verify the design tables of elastomeric bearings.

    Lengths are mm, forces kN, moments kNm and rotations ‰. Decimal commas are welcome.

    Exit status: 0 passed, 1 found errors or a failed check, 2 could not do the job.

    For a command's options and examples, add --help to it.
    """
