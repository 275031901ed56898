"""The calculation sheet of a lookup, a check or an end plate, as one HTML page or a PDF."""

import os
from dataclasses import fields
from pathlib import Path

from tablegen.design.check import Check
from tablegen.errors import InputError
from tablegen.export.sheet import Result, Sheet, sheet_of
from tablegen.files import sha256, write_atomic
from tablegen.formula.typeset import MathML, Typst
from tablegen.numbers import Language
from tablegen.version import __version__
from tablegen.wording import say

_HEADINGS = ("given", "conditions", "cells", "warnings", "notes", "to_verify", "basis", "condition")


def write_calculation(result: Result, path: str | os.PathLike[str], *, lang: Language = "en") -> Path:
    """Write the sheet as HTML or PDF, whichever the extension says."""
    path = Path(path)
    if path.suffix.lower() == ".pdf":
        return write_atomic(path, calculation_pdf(result, lang))
    if path.suffix.lower() in {".html", ".htm"}:
        return write_atomic(path, calculation_html(result, lang))
    raise InputError("calculation.extension", file=path)


def calculation_html(result: Result, lang: Language = "en") -> str:
    from tablegen.export.markup import render_html

    sheet = sheet_of(result, lang, MathML)
    return render_html("calculation.html", lang, sheet=sheet, origin=_origin(result, lang))


def calculation_pdf(result: Result, lang: Language = "en") -> bytes:
    from tablegen.export.typesetting import render_pdf

    sheet = sheet_of(result, lang, Typst)
    data = {each.name: _plain(getattr(sheet, each.name)) for each in fields(Sheet)}
    words = {key: say(f"calculation.{key}", lang) for key in _HEADINGS}
    return render_pdf(
        "calculation.typ", data | {"lang": lang, "words": words, "origin": _origin(result, lang)}
    )


def _origin(result: Result, lang: Language) -> str:
    """The program and the product file, so that a checking engineer can repeat the calculation."""
    product = (result.bearing if isinstance(result, Check) else result).rules.product
    checksum = sha256(product.content)[:16]
    return say("calculation.origin", lang, version=__version__, file=product.path.name, checksum=checksum)


def _plain(value: object) -> object:
    """Named tuples as dictionaries, since JSON would drop their names."""
    if hasattr(value, "_asdict"):
        return {name: _plain(each) for name, each in value._asdict().items()}
    return [_plain(each) for each in value] if isinstance(value, list) else value
