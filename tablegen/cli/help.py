"""Help as plain text under headings. Typer's boxes cut flags short on a narrow console."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from typer.core import TyperArgument, TyperCommand, TyperGroup

from tablegen.cli.wildcards import expand

Entry = tuple[str, str, str]  # the heading, what is typed, and what it does


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # The parser keeps only the last value of an option that is repeated.
        ctx.meta["arguments"] = [*args]
        return super().parse_args(ctx, args)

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

    def format_options(self, ctx: Any, formatter: Any) -> None:
        _write(formatter, map(_entry, self.get_params(ctx)))


class Group(TyperGroup):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        commands: dict[str, Any] = dict(self.commands)
        entries = [(each.rich_help_panel, name, each.help.split("\n")[0]) for name, each in commands.items()]
        _write(formatter, [*entries, *map(_entry, self.get_params(ctx))])


def _entry(parameter: Any) -> Entry:
    if isinstance(parameter, TyperArgument):
        return "Arguments", str(parameter.metavar), parameter.help or ""
    typed, text = ", ".join(sorted(parameter.opts, key=len)), [parameter.help]
    if not parameter.is_flag:
        typed += f" {parameter.metavar or '|'.join(parameter.type.choices)}"
        if parameter.required:
            text.append("Required.")
        elif parameter.default is not None:
            text.append(f"Default: {parameter.default}.")
    if parameter.envvar:
        text.append(f"Set {parameter.envvar} to change the default.")
    return parameter.rich_help_panel or "Options", typed, " ".join(text)


def _write(formatter: Any, entries: Iterable[Entry]) -> None:
    sections = defaultdict(list)
    for heading, typed, text in entries:
        sections[heading].append((typed, text))
    # The general options come last, after those that the command is about.
    for heading in sorted(sections, key=lambda heading: (heading != "Arguments", heading == "Options")):
        with formatter.section(heading):
            formatter.write_dl(sections[heading], col_max=min(26, formatter.width // 4))
