"""The calculation sheet of a lookup, a check or an end plate, as one HTML page or a PDF."""

import os
from dataclasses import fields
from datetime import date
from pathlib import Path

from tablegen.errors import InputError
from tablegen.export.filing import Filing, TitleBlock, filing_of
from tablegen.export.given import Result
from tablegen.export.markup import render_html
from tablegen.export.sheet import Sheet, sheet_of
from tablegen.files import write_atomic
from tablegen.formula.typeset import MathML, Typst
from tablegen.numbers import Language
from tablegen.wording import say

_HEADINGS = ("given", "conditions", "cells", "warnings", "notes", "to_verify", "basis", "condition")
_FILING_HEADINGS = ("sources", "prepared", "checked", "signature", "page")
_BLANK = TitleBlock()


def write_calculation(
    result: Result,
    path: str | os.PathLike[str],
    *,
    lang: Language = "en",
    project: str = "",
    position: str = "",
    author: str = "",
    day: date | None = None,
) -> Path:
    """Write the sheet as HTML or PDF, whichever the extension says. It is dated `day`, or else today."""
    path, block = Path(path), TitleBlock(project, position, author, day)
    if path.suffix.lower() == ".pdf":
        return write_atomic(path, calculation_pdf(result, lang, block))
    if path.suffix.lower() in {".html", ".htm"}:
        return write_atomic(path, calculation_html(result, lang, block))
    raise InputError("calculation.extension", file=path)


def calculation_html(result: Result, lang: Language = "en", block: TitleBlock = _BLANK) -> str:
    sheet, filing = sheet_of(result, lang, MathML), filing_of(result, block, lang)
    return render_html("calculation.html", lang, sheet=sheet, filing=filing)


def calculation_pdf(result: Result, lang: Language = "en", block: TitleBlock = _BLANK) -> bytes:
    from tablegen.export.typesetting import render_pdf

    sheet = sheet_data(sheet_of(result, lang, Typst), filing_of(result, block, lang))
    return render_pdf("calculation.typ", {"sheet": sheet, "lang": lang, "words": sheet_words(lang)})


def sheet_data(sheet: Sheet, filing: Filing) -> dict[str, object]:
    """What calculation_parts.typ takes for one sheet."""
    return {each.name: _plain(getattr(sheet, each.name)) for each in fields(Sheet)} | filing._asdict()


def sheet_words(lang: Language) -> dict[str, str]:
    words = {key: say(f"calculation.{key}", lang) for key in _HEADINGS} | {
        "sketch": say("sketch.about", lang)
    }
    return words | {key: say(f"filing.{key}", lang) for key in _FILING_HEADINGS}


def _plain(value: object) -> object:
    """Named tuples as dictionaries, since JSON would drop their names."""
    if hasattr(value, "_asdict"):
        return {name: _plain(each) for name, each in value._asdict().items()}
    return [_plain(each) for each in value] if isinstance(value, list) else value
