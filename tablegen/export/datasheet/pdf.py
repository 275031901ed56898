"""The datasheet as an A4 PDF, from templates/datasheet.typ."""

from dataclasses import fields, is_dataclass

from tablegen.export.datasheet.brand import Brand, own_templates, read_logo
from tablegen.export.datasheet.view import build_view
from tablegen.export.typesetting import render_pdf
from tablegen.formula.typeset import Typst
from tablegen.generate.tables import Datasheet
from tablegen.numbers import Language


def render(datasheet: Datasheet, lang: Language, brand: Brand) -> bytes:
    attachments = {}
    if logo := read_logo(brand):
        attachments = {"logo.svg": logo.svg} if logo.svg else {"logo.png": logo.png}
    view = build_view(datasheet, Typst(lang), brand)
    data = {
        "lang": lang,
        "words": view.content.titles,
        "logo": next(iter(attachments), None),
        "view": _plain(view),
    }
    return render_pdf("datasheet.typ", data, own_templates(brand), attachments)


def _plain(value: object) -> object:
    """As JSON can hold it, with the fields' names."""
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return {name: _plain(item) for name, item in value._asdict().items()}
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value
