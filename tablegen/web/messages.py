"""The library's messages for people who have a form, and no flags, in front of them."""

from tablegen.errors import TablegenError
from tablegen.numbers import Language
from tablegen.wording import say, texts, without_flags


def error_text(error: TablegenError, lang: Language) -> str:
    """A message whose advice is for the command line has another wording in [web_instead]."""
    name = error.message.key.replace(".", "_")
    if name in texts(lang)["web_instead"]:
        return say(f"web_instead.{name}", lang, **error.message.facts)
    return without_flags(error.text(lang))
