"""Typer's complaints about a command line, in German. It has no translations of its own."""

import re
import sys
from collections.abc import Sequence
from typing import Any

from tablegen.cli.console import show, show_error
from tablegen.cli.help import asks_for_german, usage_line
from tablegen.errors import InputError
from tablegen.wording import say, texts


def show_complaint(complaint: Any, arguments: Sequence[str]) -> None:
    context = getattr(complaint, "ctx", None)
    if not (arguments and asks_for_german(arguments)):  # without arguments, the complaint is the help
        complaint.show()
        return
    if context:
        show(usage_line(context.command, context), stream=sys.stderr)
        show(say("usage.try_help", "de", command=context.command_path) + "\n", stream=sys.stderr)
    show_error(InputError("usage.complaint", text=_german(complaint.format_message())), "de")


def _german(english: str) -> str:
    """The English texts of [usage] are Typer's own, and so serve as patterns. Any other stays as it is."""
    for name, template in texts("en")["usage"].items():
        if found := re.fullmatch(re.sub(r"\\{(\w+)\\}", r"(?P<\1>.+?)", re.escape(template)), english):
            facts = {
                fact: _german(text) if fact == "cause" else re.sub("'(.*?)'", r"„\1“", text)
                for fact, text in found.groupdict().items()
            }
            return say(f"usage.{name}", "de", **facts)
    return english
