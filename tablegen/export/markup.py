"""HTML from `templates/`, with everything escaped that is not markup of our own."""

import re
from collections.abc import Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from tablegen.errors import InputError, TablegenError
from tablegen.files import shipped
from tablegen.formula.expression import Expression
from tablegen.formula.typeset import MathML
from tablegen.numbers import Language, format_number
from tablegen.version import __version__
from tablegen.wording import Message, Wordable, texts, without_flags

# The symbols that our own wording writes in plain text, and pages set with a real subscript.
_SUBSCRIPTED = re.compile(r"(σ)([RE]d|perm|zul)\b|\b([FGHQZAuncehsασ])_([A-Za-z]{1,4})\b")


def render_html(
    template: str, lang: Language, /, own_templates: Path | None = None, **context: object
) -> str:
    """A template filled in. A file in `own_templates` takes the place of ours of the same name."""
    pages = environment(lang, own_templates, web=template.startswith("web/"))
    try:
        return pages.get_template(template).render(context)
    except jinja2.TemplateError as error:
        if own_templates is None:
            raise
        where = getattr(error, "filename", None) or own_templates
        raise InputError("markup.bad_template", file=where, cause=str(error)) from error


@cache
def environment(
    lang: Language, own_templates: Path | None = None, *, web: bool = False
) -> jinja2.Environment:
    """Templates get `lang`, `version`, `say(key, …)`, `symbol(name)` and the filters `number` and `math`.

    `{{ x }}` puts a message, a phrase or a formula into the page's language. `say` sets subscripts and so
    returns markup; `plain` is the same for attributes and titles.
    """
    worded = partial(_worded, lang=lang, web=web)
    folders = [folder for folder in (own_templates, shipped("templates")) if folder]
    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, str) else worded(value),
    )
    pages.globals |= {
        "lang": lang,
        "version": __version__,
        "say": lambda key, /, **facts: subscripts(str(worded(Message(key, **facts)))),
        "plain": lambda key, /, **facts: worded(Message(key, **facts)),
        "symbol": lambda name: Markup(f"<math>{MathML(lang).variable(name)}</math>"),
    }
    pages.filters |= {
        "number": lambda value, decimals=None: format_number(value, decimals, lang),
        "math": partial(_math, lang=lang),
        "subscripts": lambda value: subscripts(str(worded(value))),
        "day": lambda day: Message("markup.day", day=day).text(lang),
    }
    return pages


def subscripts(text: str) -> Markup:
    """Escaped text in which σRd and F_Rd have real subscripts."""
    return Markup(_SUBSCRIPTED.sub(r"\1\3<sub>\2\4</sub>", str(escape(text))))


def on_web_page(value: Wordable, lang: Language) -> str:
    """For people with a form in front of them. Advice that names a command has a text in [web_instead]."""
    own = _without_commands(value.message if isinstance(value, TablegenError) else value)
    return without_flags(own.text(lang))


def _without_commands(value: Any) -> Any:
    if type(value) in (list, tuple):
        return [*map(_without_commands, value)]
    if not isinstance(value, Message):
        return value
    name = value.key.replace(".", "_")
    facts = {fact: _without_commands(each) for fact, each in value.facts.items()}
    return Message(f"web_instead.{name}" if name in texts("en")["web_instead"] else value.key, **facts)


def _worded(value: object, lang: Language, web: bool) -> object:
    if not (isinstance(value, Wordable) and callable(value.text)):
        return value
    return on_web_page(value, lang) if web else value.text(lang)


def _math(expression: Expression, numbers: Mapping[str, str] | None = None, *, lang: Language) -> Markup:
    return Markup(f'<math displaystyle="true">{MathML(lang, numbers).render(expression.tree)}</math>')
