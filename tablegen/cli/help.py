"""Help as plain text under headings. Typer's boxes cut flags short on a narrow console."""

import inspect
import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from typer.core import TyperArgument, TyperCommand, TyperGroup

from tablegen.cli.wildcards import expand
from tablegen.wording import german_help

Entry = tuple[str, str, str]  # the heading, what is typed, and what it does


Translate = Callable[[str], str]


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # Help is shown before the options have their values, and of a repeated one only the last is kept.
        ctx.meta["arguments"] = [*args]
        return super().parse_args(ctx, args)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write_help(self, ctx, formatter)

    def invoke(self, ctx: Any) -> Any:
        # Typer's own expansion would also reach option values, such as a password.
        for argument in (each for each in self.params if isinstance(each, TyperArgument)):
            name = str(argument.name)
            if argument.nargs == -1 and ctx.params[name]:
                ctx.params[name] = tuple(expand(map(str, ctx.params[name])))
            elif ctx.params[name] and len(found := expand([str(ctx.params[name])])) == 1:
                ctx.params[name] = found[0]
        return super().invoke(ctx)

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = (each for each in self.params if isinstance(each, TyperArgument))
        names = (str(each.metavar) if each.required else f"[{each.metavar}]" for each in arguments)
        return [*names, "[OPTIONS]"]


class Group(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.meta["arguments"] = [*args]
        return super().parse_args(ctx, args)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write_help(self, ctx, formatter)


def _write_help(command: Any, ctx: Any, formatter: Any) -> None:
    """In the language that --lang or TABLEGEN_LANG asks for."""
    words = _translator(ctx.meta.get("arguments", ()))
    formatter.write_text(usage_line(command, ctx))
    formatter.write_paragraph()
    with formatter.indentation():
        paragraphs = inspect.cleandoc(command.help).split("\n\n")
        formatter.write_text("\n\n".join(_paragraph(each, words) for each in paragraphs))
    entries = [
        (words(each.rich_help_panel), name, words(each.help.split("\n")[0]))
        for name, each in getattr(command, "commands", {}).items()
    ]
    _write(formatter, [*entries, *(_entry(each, words) for each in command.get_params(ctx))], words)


def usage_line(command: Any, ctx: Any) -> str:
    words = _translator(ctx.meta.get("arguments", ()))
    pieces = " ".join(command.collect_usage_pieces(ctx)).replace("OPTIONS", words("OPTIONS"))
    return f"{words('Usage:')} {ctx.command_path} {pieces}"


def asks_for_german(arguments: Iterable[str]) -> bool:
    asked: list[str] = re.findall(r"(?:^| )--lang[ =](\w+)", " ".join(arguments))
    return (asked or [os.environ.get("TABLEGEN_LANG", "")])[-1].lower() == "de"


def _translator(arguments: Iterable[str]) -> Translate:
    if not asks_for_german(arguments):
        return str
    return lambda text: german_help().get(" ".join(text.split()), text)


def _paragraph(text: str, words: Translate) -> str:
    """Of the examples, which are marked not to be wrapped, only the heading is translated."""
    if not text.startswith("\b"):
        return words(text)
    mark, heading, *examples = text.split("\n")
    return "\n".join([mark, words(heading), *examples])


def _entry(parameter: Any, words: Translate) -> Entry:
    if isinstance(parameter, TyperArgument):
        return words("Arguments"), str(parameter.metavar), words(parameter.help or "")
    typed, text = ", ".join(sorted(parameter.opts, key=len)), [words(parameter.help)]
    if not parameter.is_flag:
        typed += f" {parameter.metavar or '|'.join(parameter.type.choices)}"
        if parameter.required:
            text.append(words("Required."))
        elif parameter.default is not None:
            text.append(words("Default: {value}.").format(value=parameter.default))
    if parameter.envvar:
        text.append(words("Set {variable} to change the default.").format(variable=parameter.envvar))
    return words(parameter.rich_help_panel or "Options"), typed, " ".join(text)


def _write(formatter: Any, entries: Iterable[Entry], words: Translate) -> None:
    sections = defaultdict(list)
    for heading, typed, text in entries:
        sections[heading].append((typed, text))
    # The general options come last, after those that the command is about.
    first, last = words("Arguments"), words("Options")
    for heading in sorted(sections, key=lambda heading: (heading != first, heading == last)):
        with formatter.section(heading):
            formatter.write_dl(sections[heading], col_max=min(26, formatter.width // 4))
