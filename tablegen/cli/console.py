"""Text on a terminal of any width and encoding. What a document says is shown, never obeyed."""

import codecs
import io
import json
import re
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TextIO

from tablegen.errors import TablegenError
from tablegen.numbers import Language
from tablegen.wording import say

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_STYLES = {"error": "red", "warning": "yellow", "note": "cyan", "pass": "green", "heading": "bold"}
_SPELLED = {
    "σ": "sigma_",
    "α": "alpha",
    "π": "pi",
    "ε": "eps",
    "η": "eta",
    "‰": "o/oo",
    "√": "sqrt",
    "Δ": "delta ",
}
_SPELLED |= {"≤": "<=", "≥": ">=", "≠": "!=", "×": "x", "·": "*", "²": "^2", "³": "^3", "→": "->", "…": "..."}
_SPELLED |= {"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss", "°": " deg"}
_SPELLED |= dict.fromkeys("−–—", "-") | dict.fromkeys("“”„", '"') | {"Ø": "D", "≈": "~", "∞": "inf"}


def prepare_streams() -> None:
    """Spell out what the console's code page lacks, so that ≤ never becomes a question mark."""
    codecs.register_error("spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell")


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    spelled = (
        _SPELLED.get(sign) or unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode() or "?"
        for sign in error.object[error.start : error.end]
    )
    return "".join(spelled), error.end


def width() -> int:
    """Only a terminal gets wrapped lines; a file or a pipe keeps each message on one."""
    return max(shutil.get_terminal_size().columns - 1, 30) if sys.stdout.isatty() else sys.maxsize


def show(text: str = "", indent: int = 0, style: str | None = None, stream: TextIO | None = None) -> None:
    """A paragraph. `style` is error, warning, note, pass or heading."""
    margin = " " * indent
    for paragraph in _CONTROL.sub("?", text).split("\n"):
        lines = [margin + paragraph]
        if len(lines[0]) > width():
            wrapper = textwrap.TextWrapper(
                width(), margin, margin, break_long_words=False, break_on_hyphens=False
            )
            lines = wrapper.wrap(paragraph)
        _write("\n".join(lines).rstrip(), style, stream or sys.stdout)


def show_table(rows: Iterable[Sequence[str]], indent: int = 0, right: Sequence[int] = ()) -> None:
    """Aligned columns; those in `right` flush right. Where they do not fit, each row becomes a paragraph."""
    table = [[_CONTROL.sub("?", cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    fits = indent + sum(widths) + 2 * (len(widths) - 1) <= width()
    for row in table:
        padded = (
            cell.rjust(widths[i]) if i in right else cell.ljust(widths[i]) for i, cell in enumerate(row)
        )
        show("  ".join(padded if fits else filter(None, row)), indent)


def show_json(document: object) -> None:
    """ASCII, so that it is the same JSON in every code page."""
    sys.stdout.write(json.dumps(document, allow_nan=False) + "\n")


def show_error(error: TablegenError, lang: Language, *, as_json: bool = False) -> None:
    show(say("cli.error", lang, message=error.message), style="error", stream=sys.stderr)
    if as_json:
        show_json({"schema": 1, "error": error.text(lang)})


def _write(text: str, style: str | None, stream: TextIO) -> None:
    if style and stream.isatty():
        from rich.console import Console  # knows what each Windows console can do, and honours NO_COLOR

        Console(file=stream, soft_wrap=True).out(text, style=_STYLES[style], highlight=False)
    else:
        print(text, file=stream)
